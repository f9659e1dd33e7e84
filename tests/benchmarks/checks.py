"""Whether a timed result is right, by mpmath alone."""

import mpmath
import sympy as sp

from tests.support import close, numeric, point_for, reference_expm, t

HALF = sp.Rational(1, 2)


def is_exponential(A, result):
    """A large result is compared on one mixture of its columns, with the power series."""
    point = point_for(A)
    if A.rows <= 12:
        return close(numeric(result, {**point, t: HALF}), reference_expm(A, HALF, point), 15)
    matrix, term = (A / 2).to_DM(sp.QQ), sp.Matrix(range(1, A.rows + 1))
    found = numeric((result.xreplace({t: HALF}) * term).expand())
    total = term = term.to_DM(sp.QQ)
    for j in range(1, 80):
        term = matrix * term * sp.QQ(1, j)
        total += term
    return close(found, numeric(total.to_Matrix()), 15)


def is_jordan_form(A, result):
    point = point_for(A)
    P, J, A = (numeric(x, point) for x in (*result, A))
    bidiagonal = all(
        J[i, j] in ((0, 1) if j == i + 1 else (0,)) for i in range(J.rows) for j in range(J.rows) if i != j
    )
    with mpmath.workdps(50):
        return bidiagonal and close(P * J * P**-1, A, 10)


def terms_in(result):
    return sum(len(sp.Add.make_args(sp.expand_mul(x))) for x in result.values())
