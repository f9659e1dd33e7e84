"""A document as a run of headings, sentences and displays that fit one medium. Every format starts here."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from symmodal.document.blocks import Display, Document, Drawing, Heading, Illustration, Paragraph, Table
from symmodal.errors import SymmodalError
from symmodal.render import layout as L
from symmodal.render.fitting import Fitter, Medium, fits
from symmodal.render.formulas import Typesetter
from symmodal.render.layout import Layout
from symmodal.render.measure import EM_IN_MM

_TALLEST_FIGURE = 190  # Millimeters.


class Section(NamedTuple):
    number: int
    title: str


class Sentences(NamedTuple):
    parts: tuple[str | Layout, ...]


class Shown(NamedTuple):
    layout: Layout
    beside: Drawing | None = None


class Picture(NamedTuple):
    figure: Drawing


Item = Section | Sentences | Shown | Picture


def flow(document: Document, medium: Medium) -> list[Item]:
    typesetter = Typesetter(document)
    fitter = Fitter(medium, typesetter.unused_letters())
    items: list[Item] = []
    sections = 0
    for block in document.shown():
        if isinstance(block, Heading):
            sections += 1
            items.append(Section(sections, block.text))
        elif isinstance(block, Paragraph):
            items += _paragraph(block, typesetter, fitter)
        elif isinstance(block, Display):
            items += _items(fitter.display([typesetter.formula(c) for c in block.claims], block.end, block.boxed))
        elif isinstance(block, Table):
            items += _with_figure(
                list(_table(block, typesetter, fitter)), _drawn(document, block.beside, medium), medium
            )
        elif (figure := _drawn(document, block, medium)) is not None:
            items.append(Picture(figure))
    merged: list[Item] = []
    for item in items:
        if merged and isinstance(item, Sentences) and isinstance(merged[-1], Sentences):
            merged[-1] = Sentences((*merged[-1].parts, " ", *item.parts))
        else:
            merged.append(item)
    return merged


def _drawn(document: Document, illustration: Illustration | None, medium: Medium) -> Drawing | None:
    """A figure only adds to a solution. One that is too large, or needs values for parameters, is left out."""
    if illustration is None or not document.figures or illustration.level > document.detail:
        return None
    try:
        figure = illustration.draw()
    except SymmodalError:
        return None
    return figure if figure.width <= medium.width * EM_IN_MM and figure.height <= _TALLEST_FIGURE else None


def _with_figure(table: list[Item], figure: Drawing | None, medium: Medium) -> list[Item]:
    if figure is None:
        return table
    if (
        len(table) == 1
        and isinstance(table[0], Shown)
        and medium.measure(table[0].layout) + 2 + figure.width / EM_IN_MM < medium.width
    ):
        return [table[0]._replace(beside=figure)]
    return [*table, Picture(figure)]


def _items(displays: list[Layout | str]) -> Iterator[Item]:
    return (Sentences((x,)) if isinstance(x, str) else Shown(x) for x in displays)


def _paragraph(paragraph: Paragraph, typesetter: Typesetter, fitter: Fitter) -> Iterator[Item]:
    """A formula too large for a line of text is displayed, and takes the punctuation after it along."""
    parts: list[str | Layout] = []
    pending = list(paragraph.parts)
    while pending:
        part = pending.pop(0)
        if (
            isinstance(part, str)
            or ((part := typesetter.word(part) or typesetter.formula(part)) and isinstance(part, str))
            or (fitter.measure(part) <= 0.45 * fitter.medium.width and not _has_array(part))
        ):
            parts.append(part)
        else:
            after = pending.pop(0) if pending and isinstance(pending[0], str) else ""
            end = after[0] if after[:1] in tuple(",.:;") else ""
            if any(not isinstance(x, str) or x.strip() for x in parts):
                yield Sentences(tuple(parts))
            yield from _items(fitter.display([part], end, False))
            parts = [after[len(end) :].lstrip()]
    if any(not isinstance(x, str) or x.strip() for x in parts):
        yield Sentences(tuple(parts))


def _has_array(layout: Layout) -> bool:
    return any(isinstance(item, L.Array) and len(item.rows) > 1 for item in L.items_of(layout))


def _table(table: Table, typesetter: Typesetter, fitter: Fitter) -> Iterator[Item]:
    """A table too wide or too long is cut into several, each with the first row and column."""
    head, *body = [[typesetter.formula(cell) for cell in line] for line in table.rows]
    step = max(int(fitter.medium.height / 2.2), 2) if table.header else len(table.rows)
    for start in range(0, len(body) or 1, step):
        lines = [head, *body[start : start + step]]

        def array(columns: list[int], lines: list[list[Layout]] = lines) -> L.Array:
            cells = tuple(tuple(line[j] for j in columns) for line in lines)
            return L.Array(cells, "", "", (1,) * table.header, (1,), "l" * (len(columns) if table.prose else 1))

        groups = [[0]]
        for j in range(1, len(head)):
            if len(groups[-1]) > 1 and not fits(array([*groups[-1], j]), fitter.medium):
                groups.append([0])
            groups[-1].append(j)
        if all(fits(array(group), fitter.medium) for group in groups):
            yield from (Shown(array(group)) for group in groups)
            continue
        for line in lines if not table.header else ():
            yield from _items(fitter.display([x for x in line if x != L.EMPTY], "", False))
        for line in lines[1:] if table.header else ():
            cells = [L.row(label, L.Glyph(":", ":", 0.84), L.QUAD, x) for label, x in zip(head, line, strict=True)]
            yield from _items(fitter.display(cells, "", False))
