"""The property by which each characterized formula is known."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, ImmutableMatrix, KroneckerDelta

from symmodal.document import nodes as n
from symmodal.document.scope import Scope, derivative, is_matrix


def has_property(scope: Scope, subject: n.Characterized, claimed: ImmutableMatrix) -> bool:
    A = scope.value(subject.args[0])
    A = A if is_matrix(A) else ImmutableMatrix([A])
    identity = ImmutableMatrix.eye(A.rows)
    if isinstance(subject, n.MinimalPolynomial):
        return _is_minimal(scope, A, subject.args[1], claimed)
    claimed = claimed if is_matrix(claimed) else ImmutableMatrix([claimed])
    if claimed.shape != A.shape:
        return False
    if isinstance(subject, n.Inverse):
        return scope.equal(claimed * A, identity)
    if isinstance(subject, n.Adjugate):
        determinant = scope.value(n.Determinant(subject.args[0]))
        return scope.rank(determinant) == 1 and scope.equal(A * claimed, determinant * identity)
    if isinstance(subject, n.Exponential):
        t = subject.args[1]
        return scope.equal(claimed.xreplace({t: sp.S.Zero}), identity) and scope.equal(
            derivative(claimed, t), A * claimed
        )
    k = subject.args[1]
    return scope.equal(claimed.xreplace({k: sp.S.Zero}), identity) and is_zero_sequence(
        scope, claimed.xreplace({k: k + 1}) - A * claimed, k
    )


def is_zero_sequence(scope: Scope, sequence: ImmutableMatrix, k: Expr, start: Expr = sp.S.Zero) -> bool:
    """For k ≥ start: one at a time while a delta or a step can act, and as a formula from then on."""
    switches = [x for x in sequence.atoms(KroneckerDelta, sp.Heaviside) if x.has(k)]
    places = [(x.args[0] - x.args[1] if isinstance(x, KroneckerDelta) else x.args[0]) for x in switches]
    last = max((-place.xreplace({k: start}) / place.diff(k) for place in places), default=-1)
    later = sequence.xreplace({x: sp.Integer(isinstance(x, sp.Heaviside)) for x in switches})
    early = (sequence.xreplace({k: start + j}) for j in range(int(last) + 1))
    return scope.equal(later, sp.S.Zero) and all(scope.equal(term, sp.S.Zero) for term in early)


def _is_minimal(scope: Scope, A: ImmutableMatrix, variable: Expr, polynomial: Expr) -> bool:
    """Monic and zero at A, and the lower powers of A are independent."""
    identity = ImmutableMatrix.eye(A.rows)
    at_A, lead, degree = identity, sp.S.One, 0
    for factor in sp.Mul.make_args(polynomial):
        base, exponent = factor.as_base_exp() if factor.has(variable) else (factor, sp.S.One)
        if not (exponent.is_Integer and exponent > 0):
            return False
        coefficients = sp.Poly(base, variable).all_coeffs()
        value = coefficients[0] * identity
        for c in coefficients[1:]:
            value = scope.compact(value * A + c * identity)
        for _ in range(exponent):
            at_A = scope.compact(at_A * value)
        lead, degree = lead * coefficients[0] ** exponent, degree + exponent * (len(coefficients) - 1)
    powers = [identity]
    for _ in range(degree - 1):
        powers.append(scope.compact(powers[-1] * A))
    flattened = ImmutableMatrix([power.flat() for power in powers])
    return scope.equal(lead, sp.S.One) and scope.equal(at_A, sp.S.Zero) and scope.rank(flattened) == degree
