"""Checks every claim of a document."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Basic, PolynomialError, ShapeError

from symmodal.document.blocks import Document
from symmodal.document.claims import Claim
from symmodal.document.scope import Scope
from symmodal.errors import SymmodalError, VerificationError
from symmodal.exact.progress import stage


def verify(document: Document, describe: Callable[[Basic], str] = str) -> int:
    """The number of checks made. Raises `VerificationError` on the first claim that cannot be confirmed."""
    stage("checking the solution")
    claims = [formula for formula in document.formulas() if isinstance(formula, Claim)]
    scope, count = Scope(), 0
    for claim in claims:
        claim.declare(scope)
    for claim in claims:
        try:
            for holds in claim.checks(scope):
                if not holds:
                    raise VerificationError("It does not hold.")
                count += 1
        except (SymmodalError, ZeroDivisionError, ShapeError, PolynomialError) as error:
            reason = str(error) if isinstance(error, SymmodalError) else "It cannot be evaluated."
            raise VerificationError(f"Cannot confirm this step:\n{describe(claim)}\n{reason}") from error
    return count
