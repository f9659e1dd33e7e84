"""Changes each displayed number of a document in turn."""

from dataclasses import replace

import sympy as sp

from symmodal.document.blocks import Display, Level, Paragraph, Table
from symmodal.document.claims import Checked, Claim, Formula, Given
from symmodal.document.nodes import Node


def _altered(x):
    """Every copy of a formula with one number changed."""
    if isinstance(x, sp.ImmutableMatrix):
        entries = x.flat()
        for i, entry in enumerate(entries):
            yield from (sp.ImmutableMatrix(*x.shape, [*entries[:i], new, *entries[i + 1 :]]) for new in _altered(entry))
    elif x.is_Number:
        yield x + 1 if x != -1 else x - 1
    elif not isinstance(x, Given) and not (x.is_Pow and not x.exp.is_Integer and x.exp.is_number):
        for i, argument in enumerate(x.args):
            hidden = isinstance(x, Node) and i in x.labels
            if not hidden and (not isinstance(x, Formula) or isinstance(argument, Checked)):
                yield from (x.func(*x.args[:i], new, *x.args[i + 1 :]) for new in _altered(argument))


def _in_turn(items):
    for i, item in enumerate(items):
        if isinstance(item, Claim):
            yield from (((*items[:i], new, *items[i + 1 :]), new) for new in _altered(item) if new != item)


def corruptions(document):
    """Pairs of a corrupted document and its changed claim."""
    for b, block in enumerate(document.blocks):
        changed = []
        if isinstance(block, Paragraph):
            changed = [(replace(block, parts=parts), new) for parts, new in _in_turn(block.parts)]
        elif isinstance(block, Display) and block.level != Level.HIDDEN:
            changed = [(replace(block, claims=claims), new) for claims, new in _in_turn(block.claims)]
        elif isinstance(block, Table):
            rows = block.rows
            changed = [
                (replace(block, rows=(*rows[:r], cells, *rows[r + 1 :])), new)
                for r, row in enumerate(rows)
                for cells, new in _in_turn(row)
            ]
        for new_block, claim in changed:
            yield (replace(document, blocks=(*document.blocks[:b], new_block, *document.blocks[b + 1 :])), claim)
