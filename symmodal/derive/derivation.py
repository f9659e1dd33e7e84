"""The worked solution that users hold."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from symmodal.document.answers import answer_only
from symmodal.document.blocks import Document
from symmodal.document.verification import verify
from symmodal.errors import InputError, UnsupportedError
from symmodal.render import latex
from symmodal.render.files import write_whole
from symmodal.render.markdown import markdown
from symmodal.render.pdf import compile_latex
from symmodal.render.text import formula_text, text

SUFFIXES = (".tex", ".md", ".txt", ".pdf")


def suffix_of(path: Path) -> str:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"Cannot tell the format of {path}: end its name with one of {', '.join(SUFFIXES)}.")
    return path.suffix.lower()


@dataclass(frozen=True, repr=False)
class Derivation:
    """A worked solution. It prints as text, and shows typeset in a notebook.

    Attributes
    ----------
    result
        What the plain function of the same name returns.

    Examples
    --------
    >>> import symmodal as sm
    >>> solution = sm.derive.expm("[-1 1; 0 -2]")
    >>> solution.result == sm.expm("[-1 1; 0 -2]")
    True
    >>> solution.verify() > 0
    True
    """

    result: Any
    _document: Document

    def verify(self) -> int:
        """Check every displayed claim again, without the engine, and return how many were checked.

        Raises `VerificationError` on the first that does not hold.
        """
        return verify(self._document, partial(formula_text, self._document))

    def to_latex(self, standalone: bool = False) -> str:
        """A fragment that needs only amsmath and amssymb, or with `standalone` a whole file."""
        body = latex.fragment(self._document)
        return latex.standalone(body) if standalone else body

    def to_markdown(self) -> str:
        return markdown(self._document)

    def to_text(self, width: int = 100) -> str:
        """Terminal text with two-dimensional matrices, at most `width` columns wide."""
        return text(self._document, width)

    def save(self, path: str | Path) -> None:
        """Verify, then write a .tex, .md, .txt or .pdf file, whole or not at all.

        If TeX is missing or fails, the source of a .pdf is written beside it as .tex, and the error says so.
        """
        path = Path(path)
        suffix = suffix_of(path)
        self.verify()
        if suffix == ".pdf":
            save_pdf(self.to_latex(standalone=True), path)
        else:
            writers: dict[str, Callable[[], str]] = {
                ".tex": partial(self.to_latex, True),
                ".md": self.to_markdown,
                ".txt": self.to_text,
            }
            write_whole(path, writers[suffix]())

    def _answer(self) -> Derivation:
        return Derivation(self.result, answer_only(self._document))

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()


def save_pdf(source: str, path: Path) -> None:
    try:
        compiled = compile_latex(source)
    except UnsupportedError as error:
        # The user did not ask for a .tex file, so one of their own must not be replaced.
        spare, count = path.with_suffix(".tex"), 1
        while spare.exists() and (not spare.is_file() or spare.read_bytes() != source.encode()):
            count += 1
            spare = path.with_name(f"{path.stem}-{count}.tex")
        write_whole(spare, source)
        raise UnsupportedError(f"{error}\nThe LaTeX source is in {spare}.") from None
    write_whole(path, compiled.pdf)
