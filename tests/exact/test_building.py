import random

import pytest
import sympy as sp
from sympy import I, Rational, cos, exp, pi, sin, sqrt

import symmodal as sm
from symmodal.exact import building
from symmodal.modal.analysis import Analysis
from tests.support import planted, s, t

a, b = sp.symbols("a b")
VALUES = [*map(sp.S, (0, 1, -1, 3, Rational(-1, 3))), sqrt(2), -3 * sqrt(5), 1 + sqrt(2), I, pi, a, -a * b, 2 - a]
VALUES += [(a + b) / 3, 2 * a * (a + b), sp.Mul(2, a + b, b), exp(a), 1 / (a - b), cos(a), sp.log(2), 2 * pi * I]


def test_the_shortcuts_give_what_sympy_gives():
    for x in VALUES:
        for number in (sp.S.Zero, sp.S.One, -sp.S.One, Rational(3), Rational(-1, 3), Rational(1, 2)):
            assert building.times_rational(number, x) == number * x
        for factor in (sp.S.One, t, t**2 * cos(2 * t), exp(a * t)):
            assert building.times_unrelated(x, factor) == x * factor
        for function in (exp, cos, sin):
            assert building.of_time(function, x, t) == function(x * t)
    for seed in range(100):
        terms = [x * f for x, f in zip(random.Random(seed).sample(VALUES, 4), (1, t, t**2, sin(t)), strict=True)]
        assert building.sum_of_unlike(terms) == sp.Add(*terms)


@pytest.mark.parametrize("A", ["[0 1 2; -5 -2 1; 0 0 0]", "[a 1 0; 0 a 1; 0 0 sqrt(2)]", "[0 1; -a -b]", "[1 1; 1 0]"])
def test_results_are_in_sympys_own_form(A):
    def rebuilt(x):
        return x.func(*map(rebuilt, x.args)) if x.args else x

    for result in (sm.expm(A), sm.matrix_power(A)):
        assert [rebuilt(x) for x in result] == list(result)


def test_an_unlucky_vector_does_not_lower_the_minimal_polynomial(monkeypatch):
    A = planted([(2, 3), (2, 2), *[(-1, 2)] * 6], 1)
    right = sm.expm(A)
    assert sp.Mul(*(f.expression(s) ** e for f, e in Analysis(A).resolvent.denominator)) == (s - 2) ** 3 * (s + 1) ** 2
    assert right.subs(t, 0) == sp.eye(17) and (right[:, 0].diff(t) - A * right[:, 0]).expand().is_zero_matrix
    monkeypatch.setattr(Analysis, "_annihilator", lambda self: [(f, 1) for f, _ in self.characteristic])
    assert sm.expm(A) == right
