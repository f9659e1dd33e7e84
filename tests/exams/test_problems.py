import math
from hashlib import sha256

import pytest
import sympy as sp

import symmodal as sm
from tests.support import expr, s, z

STRUCTURES = [
    {3: [2]},
    {-1: [1], 4: [1]},
    {"-1+2*I": [1]},
    {2: [2, 1]},
    {-2: [2], 3: [1]},
    {3: [3, 1]},
    {0: [2, 2]},
    {"-1+I": [2]},
    {"2*I": [1, 1]},
    {"I": [1], 2: [3], -1: [1]},
]


@pytest.mark.parametrize("blocks", STRUCTURES, ids=str)
def test_matrices(blocks):
    drawn = [sm.random_matrix(blocks, seed=seed) for seed in range(5)]
    assert len(set(drawn)) == 5
    for A in drawn:
        n = A.rows
        assert all(x.is_Integer and abs(x) <= 9 for x in A)
        assert len(A.strongly_connected_components()) == 1
        assert n == sum(sum(sizes) * (1 + expr(str(value)).has(sp.I)) for value, sizes in blocks.items())
        for value, sizes in blocks.items():
            N = (A - expr(str(value)) * sp.eye(n)).to_DM().to_field()
            assert [n - (N**i).rank() for i in range(1, 5)] == [sum(min(i, x) for x in sizes) for i in range(1, 5)]
        P = sm.derive.jordan_form(A, real=True).result.P
        denominator = math.lcm(*(x.q for x in P.inv()))
        assert denominator <= 5 and max(map(abs, [*P, *(P.inv() * denominator)])) <= 9


def test_seeds_are_kept():
    """Users store seeds. If this fails, their exams have changed: mend the code, never these values."""
    assert sm.random_matrix({3: [3, 1]}, seed=7).tolist() == [
        [1, -2, -2, 2],
        [0, 3, 1, 0],
        [1, 1, 3, -1],
        [-2, -2, -1, 5],
    ]
    drawn = [sm.random_matrix(blocks, seed=seed).tolist() for blocks in STRUCTURES for seed in (0, 11, "Zoë")]
    drawn += [
        [x.tolist() for x in (*system, x0)]
        for system, x0 in (sm.random_system(x, seed=3, inputs=2, outputs=2) for x in STRUCTURES)
    ]
    drawn += [sm.random_transfer_function([-1, -2, -2, "3i"], seed=seed).subs(s, 1) for seed in range(5)]
    assert sha256(str(drawn).encode()).hexdigest()[:16] == "ae880343fcc70380"


def test_the_way_a_structure_is_written_does_not_matter():
    assert sm.random_matrix({2: [1, 2], "1-i": 1}, seed=4) == sm.random_matrix({1 + 1j: [1], "2": (2, 1)}, seed=4)


@pytest.mark.parametrize("seed", range(6))
def test_systems_hide_what_was_asked(seed):
    blocks = [{-1: [2], 2: [1], "I": [1]}, {-1: [1], 2: [1]}, {-1: [1, 1], 2: [2]}][seed % 3]
    count = 1 + (seed % 3 == 2)
    (A, B, C, _), x0 = sm.random_system(
        blocks, seed=seed, inputs=count, outputs=count, uncontrollable=[-1], unobservable=2
    )
    assert all(x.is_Integer and abs(x) <= 9 for x in [*B, *C, *x0]) and any(x0)
    for value in blocks:
        N = A - expr(str(value)) * sp.eye(A.rows)
        ranks = [x.to_DM().to_field().rank() for x in (N.row_join(B), N.col_join(C))]
        assert [rank < A.rows for rank in ranks] == [value == -1, value == 2]


@pytest.mark.parametrize("seed", range(6))
def test_transfer_functions(seed):
    G = sm.random_transfer_function({-1: 1, -3: 2, "-1+2i": 1}, seed=seed)
    top, below = sp.fraction(sp.cancel(G))
    assert below == sp.expand((s + 1) * (s + 3) ** 2 * (s**2 + 2 * s + 5)) and sp.degree(top, s) < 5
    assert all(
        x.is_Integer and abs(x) <= 5
        for x in (sp.residue(G, s, -1), sp.residue(G, s, -3), sp.cancel(G * (s + 3) ** 2).subs(s, -3))
    )
    assert sm.random_transfer_function([2], seed=seed, dt=True).free_symbols == {z}


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sm.random_matrix({2: [1, 1]}, seed=1), sm.UndefinedError, "Only 2·I"),
        (lambda: sm.random_matrix({20: [2], 30: [1]}, seed=1), sm.UndefinedError, "adds up to 70"),
        (lambda: sm.random_matrix({"40i": [1]}, seed=1), sm.UndefinedError, "too large"),
        (lambda: sm.random_matrix({17: [1], -17: [1]}, seed=1), sm.UndefinedError, "too large"),
        (
            lambda: sm.random_matrix({2: [1], -1: [1], 1: [1]}, seed=1, max_entry=1),
            sm.UnsupportedError,
            "Raise max_entry",
        ),
        (lambda: sm.random_matrix({"1/2": [2]}, seed=1), sm.UndefinedError, "no integer matrix"),
        (lambda: sm.random_matrix({"i": [1], "-i": [2]}, seed=1), sm.UndefinedError, "given twice"),
        (lambda: sm.random_matrix({1: [13]}, seed=1), sm.LimitError, "13"),
        (lambda: sm.random_matrix({1: [0]}, seed=1), sm.InputError, "whole number"),
        (lambda: sm.random_matrix({1: [2]}, seed=0.5), sm.InputError, "seed"),
        (lambda: sm.random_system({1: [2, 1]}, seed=1), sm.UndefinedError, "always uncontrollable"),
        (lambda: sm.random_system({1: [2]}, seed=1, unobservable=[3]), sm.InputError, "not among"),
    ],
)
def test_impossible_requests(call, error, message):
    with pytest.raises(error, match=message):
        call()
