"""Parameters inside exponentials, cosines and sines."""

from itertools import product

import pytest
import sympy as sp
from sympy import Eq, Ne, Rational, cos, exp, log, pi, sin

import symmodal as sm
from tests.parameters.test_cases import NAMES, SYSTEM_NAMES, is_right
from tests.support import mat

K, T, q = sp.symbols("K T q")
ANGLES = [0, pi / 3, pi / 2, 2 * pi / 3, pi, -pi / 2, pi / 4, 1]
EXPONENTS = [0, log(2), -log(2), log(3), 1, -1]


def sampled(A):
    return sm.discretize(sm.StateSpace(A, [0, 1], [1, 0]), "T")


def check(name, subject, symbols, points):
    """Exactly one case holds at each point, its result is right there, and each case is met."""
    found, used = sm.cases(name, subject), set()
    for values in points:
        point = dict(zip(symbols, map(sp.S, values), strict=True))
        truths = [case.condition.subs(point) for case in found]
        assert sorted(truths, key=bool) == [sp.false] * (len(found) - 1) + [sp.true], point
        used.add(truths.index(sp.true))
        assert is_right(name, found[truths.index(sp.true)].result, subject.subs(point), point), point
    assert len(used) == len(found)


@pytest.mark.parametrize(
    ("A", "values"),
    [
        ("[cos(q), -sin(q); sin(q), cos(q)]", ANGLES),
        ("[0, 1; -cos(q), 0]", ANGLES),
        ("[cos(2*q), 1; 0, cos(q)]", ANGLES),
        ("[exp(-q), 1; 0, 2*exp(-2*q)]", [*EXPONENTS, log(2) / 2]),
        ("[sinh(q), 1; 0, 0]", [*EXPONENTS, log(1 + sp.sqrt(2)), log(sp.sqrt(2) - 1), Rational(1, 2)]),
    ],
)
@pytest.mark.parametrize("name", [*NAMES, "stability"])
def test_one_parameter(name, A, values):
    check(name, mat(A), [q], [(x,) for x in values])


@pytest.mark.parametrize("name", SYSTEM_NAMES)
@pytest.mark.parametrize("A", ["[0 1; -1 0]", "[0 1; -2 -2]", "[0 1; -2 -3]", "[0 1; 0 -1]"])
def test_sampled_systems(name, A):
    check(name, sampled(A), [T], [(x,) for x in (pi / 2, pi, 2 * pi, 1)])


def test_sampling_hides_an_oscillation_at_multiples_of_half_its_period():
    assert [case.condition for case in sm.cases(sm.observability, sampled("[0 1; -4 0]"))] == [
        (T > 0) & Ne(sin(2 * T), 0),
        (T > 0) & Eq(sin(2 * T), 0),
    ]
    assert sm.cases(sm.stability, sampled("[0 1; -4 0]")) == ((T > 0, "marginally stable"),)


def test_a_gain_and_a_period():
    loop = sm.StateSpace(sp.Matrix([exp(-T) - K * (1 - exp(-T))]), dt=T)
    check("stability", loop, [K, T], product([-2, -1, 0, 2, 3, 4], [log(2), log(3), 1]))


def test_an_exponent_is_solved_for():
    assert [case.condition for case in sm.cases(sm.spectrum, "[exp(-q) 1; 0 1/2]")] == [Ne(q, log(2)), Eq(q, log(2))]


def test_a_value_at_the_end_of_a_range_keeps_the_real_form():
    (result,) = (x.result for x in sm.cases(sm.expm, "[0 1; -cos(q) 0]") if x.condition.subs(q, 0))
    assert result[0, 0].subs(q, 0) == cos(sm.t)


def test_no_case_holds_where_the_input_is_undefined():
    for A, point in [("[tan(q) 1; 0 0]", {q: pi / 2}), ("[exp(-T/q) 1; 0 1]", {q: 0, T: 1})]:
        assert [case.condition.subs(point) for case in sm.cases(sm.spectrum, A)] == [sp.false] * 2
