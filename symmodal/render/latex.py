"""A document as LaTeX: a fragment that needs only amsmath and amssymb, or a whole file."""

from __future__ import annotations

from collections.abc import Sequence

from symmodal.document.blocks import Document
from symmodal.render import layout as L
from symmodal.render.fitting import PAGE, Medium
from symmodal.render.flow import Item, Section, Sentences, flow
from symmodal.render.latex_math import aligned_rows, to_latex
from symmodal.render.letters import text_to_latex

HEADINGS = ("section", "subsection", "subsubsection", "paragraph", "subparagraph")
# The group keeps these settings out of the document that takes the fragment in.
OPEN_GROUP = r"\begingroup\allowdisplaybreaks\setlength{\emergencystretch}{\linewidth}"
CLOSE_GROUP = r"\par\endgroup"


def item_to_latex(item: Item, level: int) -> str:
    if isinstance(item, Section):
        return f"\n\\{HEADINGS[level]}*{{{item.number}\\quad {text_to_latex(item.title)}}}"
    if isinstance(item, Sentences):
        return "".join(text_to_latex(x) if isinstance(x, str) else f"${to_latex(x, True)}$" for x in item.parts)
    if isinstance(item.layout, L.Lines):
        return "\\begin{align*}\n" + aligned_rows(item.layout.rows, "\n") + "\n\\end{align*}"
    return rf"\[ {to_latex(item.layout)} \]"


def fragment(document: Document, level: int = 1, medium: Medium = PAGE) -> str:
    """`level` 1 gives the title a section and the steps subsections."""
    title = [rf"\{HEADINGS[level - 1]}*{{{text_to_latex(document.title)}}}"] if document.title else []
    body = [item_to_latex(item, level) for item in flow(document, medium)]
    return "\n".join([OPEN_GROUP, *title, *body, CLOSE_GROUP]) + "\n"


def standalone(body: str, paper: str = "a4", packages: Sequence[str] = ()) -> str:
    preamble = [
        rf"\documentclass[11pt,{paper}paper]{{article}}",
        r"\usepackage[margin=25mm]{geometry}",
        r"\usepackage{amsmath,amssymb}",
        *packages,
        r"\setlength{\parindent}{0pt}",
    ]
    return "\n".join([*preamble, r"\begin{document}", "", body, r"\end{document}"]) + "\n"
