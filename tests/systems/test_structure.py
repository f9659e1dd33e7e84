import random

import pytest
import sympy as sp

import symmodal as sm
from tests.support import companion, disguised, expr, s, unimodular
from tests.systems.drawn import transfer_at

POLES = [[-1, -2], [3, 4], [-5, 6], [7, -8]]


def planted_parts(seed):
    """A system with known parts, disguised. Distinct eigenvalues keep the parts from merging."""
    rng = random.Random(seed)
    sizes = (rng.randint(1, 2), *(rng.randint(0, 2) for _ in range(3)))
    parts = [part for part, size in enumerate(sizes) for _ in range(size)]
    n = len(parts)
    A = sp.diag(*(x for poles, size in zip(POLES, sizes, strict=True) for x in poles[:size]))
    B = sp.Matrix(n, 1 + seed % 2, lambda i, j: rng.randint(1, 3) * (parts[i] < 2))
    C = sp.Matrix(1 + seed // 2 % 2, n, lambda i, j: rng.randint(1, 3) * (parts[j] % 2 == 0))
    P = unimodular(n, seed)
    return sm.StateSpace(P * A * P.inv(), P * B, C * P.inv()), sizes, parts


@pytest.mark.parametrize("seed", range(16))
def test_planted_parts_are_recovered(seed):
    system, sizes, parts = planted_parts(seed)
    new, P, found = sm.kalman_decomposition(system)
    assert found == sizes
    assert (system.A * P, system.B, system.C * P) == (P * new.A, P * new.B, new.C)
    for i, row in enumerate(parts):
        assert row < 2 or new.B[i, :].is_zero_matrix
        assert row % 2 == 0 or new.C[:, i].is_zero_matrix
        assert all(new.A[i, j] == 0 for j, column in enumerate(parts) if row // 2 > column // 2 or row % 2 < column % 2)
    minimal = sm.minimal_realization(system)
    assert minimal.A.rows == sizes[0] and transfer_at(minimal, 11) == transfer_at(system, 11)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("test", ["controllability", "observability"])
def test_the_three_tests_agree(seed, test):
    system, sizes, _ = planted_parts(seed)
    hidden = {x for part in ((2, 3) if test == "controllability" else (1, 3)) for x in POLES[part][: sizes[part]]}
    plain = getattr(sm, test)(system)
    assert set(plain.hidden_eigenvalues) == hidden and plain.rank == sum(sizes) - len(hidden)
    assert bool(plain) is not bool(hidden)
    for method in ("rank", "pbh", "jordan"):
        solution = getattr(sm.derive, test)(system, method=method)
        assert solution.result == plain and solution.verify()


def test_nothing_is_left_of_a_system_that_passes_nothing():
    static = sm.minimal_realization(sm.StateSpace("[1 0; 0 2]", [1, 0], [0, 1], 5))
    assert static.A.shape == (0, 0)
    assert sm.transfer_function(static)[0] == sm.step_response(static)[0] == 5
    assert sm.stability(static) == "asymptotically stable" and sm.controllability(static)


STABLE, MARGINAL, UNSTABLE = "asymptotically stable", "marginally stable", "unstable"


@pytest.mark.parametrize(
    ("polynomials", "dt", "expected"),
    [
        (["s**3 + 2*s**2 + 3*s + 5"], None, STABLE),
        (["s**3 + s**2 + s + 2"], None, UNSTABLE),
        (["s**3 + s**2 + s + 1 - 1/10**40"], None, STABLE),
        (["s**3 + s**2 + s + 1 + 1/10**40"], None, UNSTABLE),
        (["s**6 + 5*s**4 + 6*s**2 + 1", "s"], None, MARGINAL),
        (["s**4 + s**2 + 1/2"], None, UNSTABLE),
        (["s**4 + s**3 + 2*s**2 + 2*s + 3"], None, UNSTABLE),
        (["s**2 + 4", "s**2 + 4"], None, MARGINAL),
        (["(s**2 + 4)**2"], None, UNSTABLE),
        (["s**2"], None, UNSTABLE),
        (["s + pi - sqrt(10)"], None, UNSTABLE),
        (["s + a", "s - 2"], None, UNSTABLE),
        (["s - I", "s + 1 + I"], None, MARGINAL),
        (["(s - I)**2"], None, UNSTABLE),
        (["s**2", "s + 1/2"], True, STABLE),
        (["s + 1", "s - 1", "s**4 + s**3 + s**2 + s + 1"], True, MARGINAL),
        (["(s + 1)**2"], True, UNSTABLE),
        (["s**2 - 6*s/5 + 1"], True, MARGINAL),
        (["s**4 - s**3 - s**2 - s + 1"], True, UNSTABLE),
        (["s**3 - s/2 + 1/4"], True, STABLE),
        (["s**2 - 2*cos(1)*s + 1"], True, MARGINAL),
    ],
)
def test_stability(polynomials, dt, expected):
    system = sm.StateSpace(disguised(sp.diag(*(companion(expr(p)) for p in polynomials)), 1), dt=dt)
    assert sm.stability(system) == expected
    solution = sm.derive.stability(system)
    assert solution.result == expected and solution.verify()


def test_stability_with_parameters():
    m, c, k = sp.symbols("m c k", positive=True)
    assert sm.stability(companion(s**2 + c / m * s + k / m)) == STABLE
    assert sm.stability("[0 w; -w 0]") == MARGINAL
    with pytest.raises(sm.UndefinedError, match=r"sign of b.*sm\.cases"):
        sm.stability("[0 1; -1 -b]")
