"""One entry of SymPy's two-dimensional output, written on one line.

The picture is cut from left to right into pieces: a fraction, a root, a tall bracket or a character.
Each piece has a baseline, and a piece whose baseline is raised belongs to an exponent.
"""

import re
from itertools import groupby
from typing import NamedTuple

from symmodal.errors import InputError
from symmodal.reading.limits import MAX_NESTING, too_deep
from symmodal.reading.messages import cell


class Piece(NamedTuple):
    text: str
    baseline: int


class _Illegible(Exception):
    pass


def read_picture(lines: list[str], row: int, column: int) -> str:
    try:
        return _read(lines, 0).text
    except (_Illegible, IndexError):
        raise InputError(
            f"{cell(row, column)}: cannot read this drawn entry. Paste the output of print(A) instead."
        ) from None


def _read(lines: list[str], depth: int) -> Piece:
    if depth > MAX_NESTING:
        raise too_deep()
    pieces: list[Piece] = []
    x = 0
    while x < len(lines[0]):
        if any(line[x] != " " for line in lines):
            piece, x = _piece(lines, x, depth + 1)
            pieces.append(piece)
        else:
            pieces[-1:] = [Piece(piece.text + " ", piece.baseline) for piece in pieces[-1:]]
            x += 1
    return _join(pieces)


def _join(pieces: list[Piece]) -> Piece:
    baseline = pieces[0].baseline
    if any(piece.baseline > baseline for piece in pieces):
        raise _Illegible
    text = ""
    for raised, group in groupby(pieces, lambda piece: piece.baseline < baseline):
        if not raised:
            text += "".join(piece.text for piece in group)
            continue
        # SymPy draws no brackets around a fraction under an exponent, so a sign could be in or out.
        if re.search(r"-[0-9]+/[0-9]+$", text[-100:]):
            raise _Illegible
        text = re.sub(r"\b[0-9]++/[0-9]+$", r"(\g<0>)", text) + f"**({_join(list(group)).text})"
    return Piece(text.strip(), baseline)


def _piece(lines: list[str], x: int, depth: int) -> tuple[Piece, int]:
    """The piece that starts in column x, and the column after it."""

    def part(top: int, bottom: int, start: int, stop: int) -> Piece:
        inner = _read([line[start:stop] for line in lines[top:bottom]], depth)
        return Piece(inner.text, inner.baseline + top)

    column = "".join(line[x] for line in lines)
    bars = [(_bar_end(lines, x, y), y) for y, character in enumerate(column) if character in "─-"]
    stop, y = max(bars, default=(x, 0))
    if stop > x:
        return Piece(f"(({part(0, y, x, stop).text})/({part(y + 1, len(lines), x, stop).text}))", y), stop
    if "⎛" in column:
        top, bottom = column.index("⎛"), column.find("⎝") + 1
        stop = _closing(lines[top], x)
        inner = part(top, bottom, x + 1, stop)
        return Piece(f"({inner.text})", inner.baseline), stop + 1
    if "╲" in column:
        bottom = column.index("╲") + 1
        top, start = bottom - 1, x + 1
        while lines[top][start] == "╱" and top > 0:
            top, start = top - 1, start + 1
        stop = len(lines[top]) - len(lines[top][start:].lstrip("_"))
        index = "".join(line[x:start] for line in lines[top:bottom]).translate({ord(c): None for c in " ╲╱"})
        inner = part(top + 1, bottom, start, stop)
        return Piece(f"(({inner.text})**(1/({index or 2})))", inner.baseline), stop
    if len(column.strip()) > 1 or column.strip() in "_\\":
        raise _Illegible
    return Piece(column.strip(), column.index(column.strip())), x + 1


def _bar_end(lines: list[str], x: int, y: int) -> int:
    """Where a fraction bar ends. A dash with nothing above and below it is a minus sign."""
    stop = len(lines[y]) - len(lines[y][x:].lstrip(lines[y][x]))
    sides = (lines[:y], lines[y + 1 :])
    return stop if all(any(line[x:stop].strip() for line in side) for side in sides) else x


def _closing(line: str, x: int) -> int:
    depth = 0
    for match in re.compile("[⎛⎞]").finditer(line, x):
        depth += 1 if match[0] == "⎛" else -1
        if depth == 0:
            return match.start()
    raise _Illegible
