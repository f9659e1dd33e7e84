"""A structure is planted, disguised by a change of basis, and must be recovered."""

import pickle
import random

import pytest
import sympy as sp
from sympy import I, Rational

import symmodal as sm
from tests.support import (
    close,
    companion,
    disguised,
    k,
    numeric,
    planted,
    point_for,
    reference_expm,
    reference_power,
    s,
    same,
    t,
)

a, b = sp.symbols("a b")
NAMED = {
    "one by one": [(-3, 1)],
    "zero": [(0, 1)] * 3,
    "nilpotent": [(0, 3), (0, 1)],
    "two equal blocks": [(2, 2), (2, 2)],
    "three lengths": [(-2, 3), (-2, 2), (-2, 1), (3, 1)],
    "fractions": [(Rational(-1, 2), 2), (Rational(7, 3), 1)],
    "repeated pair": [(-1 + 2 * I, 2)],
    "pair twice": [(2 + 3 * I, 1), (2 + 3 * I, 1), (-2, 2)],
    "parameters": [(a, 2), (a, 1), (1 / (b + 1), 1)],
    "pair with parameters": [(a + b * I, 2)],
}


def drawn(seed):
    rng = random.Random(seed)
    values = rng.sample([-3, -2, 0, 2, 4, Rational(1, 2), -1 + I, 3 * I], 2)
    return [(rng.choice(values), rng.choice([1, 1, 2, 3])) for _ in range(rng.randint(1, 3))]


STRUCTURES = pytest.mark.parametrize(
    "blocks",
    [pytest.param(x, id=name) for name, x in NAMED.items()] + [pytest.param(drawn(i), id=str(i)) for i in range(16)],
)


@STRUCTURES
def test_structure_and_basis(blocks):
    A, expected = planted(blocks, 1), {}
    for value, order in blocks:
        for member in {sp.S(value), sp.S(value).subs(I, -I)}:
            expected.setdefault(member, []).append(order)
    found = {e.value: list(e.block_sizes) for e in sm.spectrum(A)}
    assert found == {value: sorted(orders, reverse=True) for value, orders in expected.items()}
    for real in (False, True):
        P, J = sm.jordan_form(A, real=real)
        assert same(A * P, P * J)
        assert P.subs(point_for(A)).to_DM().to_field().rank() == A.rows
        assert not (real and (P.has(I) or J.has(I)))
    assert same(sm.minimal_polynomial(A), sp.prod((s - x) ** max(orders) for x, orders in expected.items()))


@STRUCTURES
def test_exponential_and_power(blocks):
    A = planted(blocks, 2)
    point, Phi, power = point_for(A), sm.expm(A), sm.matrix_power(A)
    assert same(Phi.diff(t), A * Phi)
    assert same(Phi.subs(t, 0), sp.eye(A.rows))
    assert not Phi.has(I)
    assert close(numeric(Phi, {**point, t: Rational(2, 3)}), reference_expm(A, Rational(2, 3), point))
    for j in range(5):
        assert close(numeric(power, {**point, k: j}), reference_power(A, j, point))


@STRUCTURES
def test_projectors_coefficients_and_resolvent(blocks):
    A = planted(blocks, 3)
    A = A.subs(point_for(A))
    identity, parts = sp.eye(A.rows), sm.spectral_decomposition(A)
    assert same(sum((c.value * c.projector + c.nilpotent for c in parts), 0 * A), A)
    assert all(
        same(c.projector**2, c.projector) and same(c.nilpotent, (A - c.value * identity) * c.projector) for c in parts
    )
    series = sum((beta * A**i for i, beta in enumerate(sm.sylvester_coefficients(A))), 0 * A)
    assert close(numeric(series, {t: Rational(1, 2)}), reference_expm(A, Rational(1, 2)))
    assert sm.resolvent(A).subs(s, 11) * (11 * identity - A) == identity


@pytest.mark.parametrize(
    "polynomial",
    [
        s**2 - s - 1,
        s**3 - 2,
        s**3 - s - 1,
        s**3 - 3 * s + 1,
        s**4 + 1,
        s**4 - 10 * s**2 + 1,
        s**5 - s - 1,
        pytest.param(s**6 + s**2 + 1, marks=pytest.mark.slow),
        s**2 - a,
        s**3 + a * s + 1,
    ],
    ids=str,
)
@pytest.mark.parametrize("orders", [(1,), (2,), (1, 1)], ids=str)
def test_irreducible_factors(polynomial, orders):
    A = disguised(sp.diag(*(companion(polynomial**order) for order in orders), -2), 4)
    degree, point = sp.degree(polynomial, s), point_for(A)
    assert sorted(e.block_sizes for e in sm.spectrum(A)) == sorted([(1,)] + [orders] * degree)
    Phi = sm.expm(A)
    assert not Phi.has(I, sp.Float)
    assert close(numeric(Phi[:2, :], {**point, t: Rational(1, 3)}), reference_expm(A, Rational(1, 3), point)[:2, :])
    assert close(numeric(sm.matrix_power(A)[:1, :], {**point, k: 4}), reference_power(A, 4, point)[:1, :])
    P, J = (numeric(x, point) for x in sm.jordan_form(A, real=True))
    assert close(P * J * P**-1, numeric(A, point), 8)
    assert pickle.loads(pickle.dumps(Phi[0, 0])) == Phi[0, 0]
