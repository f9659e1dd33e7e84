"""A matrix from text."""

import re

from sympy import ImmutableMatrix

from symmodal.errors import InputError
from symmodal.reading.evaluate import Scope
from symmodal.reading.grids import build
from symmodal.reading.scalars import read_typed


def read_text_matrix(text: str, scope: Scope, suffix: str = "") -> ImmutableMatrix:
    body = re.sub(r"\]\s*,?\s*\[", ";", text).strip().strip("[]")
    body = re.sub(r"\s+([-+*/])\s+", r"\1", body)
    rows = [re.split(r"[\s,]+", row.strip()) for row in re.split("[;\n]", body) if row.strip()]
    if not rows:
        raise InputError("it is empty.")
    return build(rows, lambda entry: read_typed(entry, scope))
