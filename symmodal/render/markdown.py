"""A document as Markdown with $ and $$ mathematics."""

from __future__ import annotations

import re

from symmodal.document.blocks import Document
from symmodal.render.fitting import Medium
from symmodal.render.flow import Section, Sentences, flow
from symmodal.render.latex_math import to_latex

_SCREEN = Medium(44, 10_000)


def escaped(text: str) -> str:
    # Some front ends look for $ before they read Markdown's backslashes, so it gets an element of its own.
    text = re.sub(r"([\\`*_\[\]#|~])", r"\\\1", re.sub(r"\s", " ", text))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("$", "<span>&#36;</span>")


def markdown(document: Document, level: int = 2) -> str:
    blocks = [f"{'#' * level} {escaped(document.title)}"] if document.title else []
    for item in flow(document, _SCREEN):
        if isinstance(item, Section):
            blocks.append(f"{'#' * (level + 1)} {item.number}. {escaped(item.title)}")
        elif isinstance(item, Sentences):
            blocks.append("".join(escaped(x) if isinstance(x, str) else f"${to_latex(x, True)}$" for x in item.parts))
        else:
            blocks.append(f"$$\n{to_latex(item.layout)}\n$$")
    return "\n\n".join(blocks) + "\n"
