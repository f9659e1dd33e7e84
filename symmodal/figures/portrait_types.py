"""The type of a phase portrait, decided exactly from the trace and the determinant."""

from __future__ import annotations

from sympy import Expr, ImmutableMatrix

from symmodal.exact.ground import GroundField
from symmodal.exact.sampling import sign


def portrait_type(A: ImmutableMatrix, discrete: bool) -> str:
    """A is real, 2×2, and holds numbers only."""
    ground = GroundField(A.values())

    def sign_of(x: Expr) -> int:
        element = ground.convert(x)  # The field sees a zero that SymPy's arithmetic can miss.
        return (sign(ground.to_sympy(element)) or 0) if element else 0

    a, b, c, d = A
    trace, determinant = a + d, a * d - b * c
    discriminant = sign_of(trace**2 - 4 * determinant)
    scalar = not (sign_of(b) or sign_of(c) or sign_of(a - d))
    growth = sign_of(determinant**2 - 1 if discrete else trace)
    stability = "stable" if growth < 0 else "unstable"
    if discriminant < 0:
        return f"{stability} spiral" if growth else "center"
    # The product of the distances of the eigenvalues from the boundary of stability, with their signs.
    at_rest = sign_of(1 - trace + determinant if discrete else determinant)
    flipping = sign_of(1 + trace + determinant) if discrete else 1
    if not at_rest or not flipping:
        if not discriminant and scalar:
            return "plane of equilibria" if not at_rest else "plane of period-two points"
        if not at_rest and not flipping:
            return "reflection"
        line = "line of equilibria" if not at_rest else "line of period-two points"
        return f"{stability} {line}" if discriminant else f"{line} with shear"
    if at_rest * flipping < 0:
        return "saddle"
    if discrete and not sign_of(determinant) and not sign_of(trace):
        return "deadbeat node"
    return f"{stability} {'node' if discriminant else 'star' if scalar else 'improper node'}"
