"""What MATLAB and Octave print: a common scale factor, and wide matrices in several parts."""

import re

from symmodal.errors import InputError
from symmodal.reading.grids import Grid, check_shape
from symmodal.reading.limits import check_order
from symmodal.reading.splitting import split_at_spaces, split_rows

_SCALE = re.compile(r"\s*(1(?:\.0*)?e[-+][0-9]+) +\* *\n")
_COLUMNS = re.compile(r"^ *Columns? ([0-9]{1,9})(?: (?:through|and|to) ([0-9]{1,9}))?:? *$", re.MULTILINE)


def read_printed(text: str) -> Grid | None:
    scale = _SCALE.match(text)
    head, *parts = _COLUMNS.split(text[scale.end() :] if scale else text)
    if not scale and not parts:
        return None
    factors = [scale[1]] if scale else []
    if not parts:
        return Grid(_rows(head), factors=factors)
    if head.strip():
        raise InputError('there are entries before the first "Columns" line. Paste the whole output.')
    rows: list[list[str]] = []
    for first, last, part in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        start, stop, block = int(first), int(last or first), _rows(part)
        check_order(0, stop)
        done = len(rows[0]) if rows else 0
        if start != done + 1:
            raise InputError(f"column {done + 1} should come next, but column {start} does. Paste the whole output.")
        if not block or len(block[0]) != stop - start + 1 or (rows and len(block) != len(rows)):
            raise InputError(f"the part with columns {start} to {stop} is incomplete. Paste the whole output.")
        rows = [left + right for left, right in zip(rows, block, strict=True)] if rows else block
    return Grid(rows, factors=factors)


def _rows(text: str) -> list[list[str]]:
    rows = [split_at_spaces(row) for row in split_rows(text)]
    check_shape(rows)
    return rows
