"""Rows of entries to a matrix: the shape is checked first, and each error gets its row and column."""

from collections.abc import Callable, Sequence
from typing import Any

from sympy import Expr, ImmutableMatrix

from symmodal.errors import InputError, SymmodalError
from symmodal.reading.limits import check_order
from symmodal.reading.messages import cell, placed


def check_shape(rows: Sequence[Sequence[Any]], hint: str = "") -> None:
    check_order(len(rows), max(map(len, rows), default=0))
    for number, row in enumerate(rows[1:], 2):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {number} is {'shorter' if len(row) < len(rows[0]) else 'longer'} than row 1: "
                f"it has {len(row)} {'entry' if len(row) == 1 else 'entries'}, not {len(rows[0])}. {hint}".strip()
            )


def build(rows: Sequence[Sequence[Any]], read: Callable[[Any], Expr]) -> ImmutableMatrix:
    check_shape(rows)
    entries = []
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            try:
                entries.append(read(entry))
            except SymmodalError as error:
                raise placed(error, cell(i, j)) from None
    return ImmutableMatrix(len(rows), len(rows[0]) if rows else 0, entries)
