"""Matrices from public bug reports about other systems, and their neighbors."""

import mpmath
import pytest
import sympy as sp
from sympy import I, Rational, cos, exp, sin

import symmodal as sm
from tests.cases import HARD
from tests.support import close, expr, k, mat, numeric, point_for, reference_expm, reference_power, t

NEIGHBORS = {
    "reflection": "[cos(q), sin(q); sin(q), -cos(q)]",
    "two rotations": (
        "[cos(a)*cos(b), -sin(a), cos(a)*sin(b); sin(a)*cos(b), cos(a), sin(a)*sin(b); -sin(b), 0, cos(b)]"
    ),
    "double angle": "[cos(2*q), 1; 0, 1 - 2*sin(q)**2]",
    "boost": "[cosh(q), sinh(q); sinh(q), cosh(q)]",
    "phases": "[0, exp(I*q); exp(-I*q), cos(q)]",
    "exponentials": "[exp(q), 1; exp(2*q), exp(-q)]",
    "root of a parameter": "[sqrt(m + 1), 1; 0, -2]",
    "roots of unity": "[1, exp(2*pi*I/5); exp(4*pi*I/5), 1]",
    "fourier": "[1, 1, 1; 1, exp(2*pi*I/3), exp(4*pi*I/3); 1, exp(4*pi*I/3), exp(2*pi*I/3)]",
    "heptagon": "[cos(2*pi/7), 1; 1, cos(4*pi/7)]",
    "cube root": "[2**(1/3), 1; 4**(1/3), 0]",
    "cubic over a surd": "[sqrt(2), 1, 0; 0, 0, 1; 1, 1, 0]",
    "cubic over pi and a": "[sqrt(2), 1, 0; 0, pi, 1; 1, 0, a]",
    "complex cubic": "[I, 1, 0; 0, 0, 1; 1, 1, 0]",
    "scaled cubic": "[0, a, 0; 0, 0, a; a, a, 0]",
    "splits over its surd": "[a + sqrt(2), 1, 1; 1, a + sqrt(2), 1; 1, 1, a + sqrt(2)]",
    "two masses": "[0, 0, 1, 0; 0, 0, 0, 1; -(c + d)/m, d/m, 0, 0; d/n, -d/n, 0, 0]",
    "three masses": "[0,0,0,1,0,0; 0,0,0,0,1,0; 0,0,0,0,0,1; -2,1,0,0,0,0; 1,-2,1,0,0,0; 0,1,-1,0,0,0]",
    "even anharmonic": (
        "[a, sqrt(2)*a, sqrt(6)*a, 0; sqrt(2)*a, 3, sqrt(3), sqrt(10); "
        "sqrt(6)*a, sqrt(3), 1, sqrt(30); 0, sqrt(10), sqrt(30), 2]"
    ),
    "logarithms": "[log(2), 1; 0, log(3)]",
}
SLOW = ("two rotations", "cubic over pi and a", "even anharmonic", "three masses", "stiff-transition-matrix")
CASES = pytest.mark.parametrize("text", [pytest.param(x, id=name) for name, x in (HARD | NEIGHBORS).items()])


@CASES
def test_against_mpmath(text):
    A, time = mat(text), Rational(1, 50)
    point, Phi = point_for(A), sm.expm(text)
    value = Phi.subs({**point, t: time}).evalf(30)
    assert close(numeric(value), reference_expm(A, time, point))
    assert not Phi.has(sp.Float)
    assert A.has(I) or not (Phi.has(I) or value.has(I))
    assert close(numeric(sm.matrix_power(text), {**point, k: 3}), reference_power(A, 3, point), 18)
    P, J = (numeric(x, point) for x in sm.jordan_form(text))
    with mpmath.workdps(50):
        assert close(P * J * P**-1, numeric(A, point), 15)


@pytest.mark.parametrize(
    "text",
    [pytest.param(x, id=name, marks=[pytest.mark.slow] * (name in SLOW)) for name, x in (HARD | NEIGHBORS).items()],
)
def test_the_worked_solution_holds_and_names_its_roots(text):
    solution = sm.derive.expm(text)
    assert solution.verify()
    assert "Root" not in solution.to_latex()


@pytest.mark.parametrize(
    ("text", "structure"),
    [
        (HARD["blocks-3-and-1"], [(3, 1)]),
        (HARD["double-imaginary-pair"], [(2,), (2,)]),
        (HARD["cosine-gram"], [(1, 1), (1,), (1,)]),
        (HARD["cycle-walk-11"], [(1, 1)] * 5 + [(1,)]),
        (HARD["neuron-propagator"], [(2,)] * 3 + [(1,)]),
        (HARD["hidden-repeat-8"], [(1, 1)] + [(1,)] * 6),
        (NEIGHBORS["double angle"], [(2,)]),
        ("[sqrt(5 + 2*sqrt(6)), 1; 0, sqrt(2) + sqrt(3)]", [(2,)]),
        ("[log(6), 1; 0, log(2) + log(3)]", [(2,)]),
        ("[exp(I*q), 1; 0, cos(q) + I*sin(q)]", [(2,)]),
        ("[tan(q)**2 + 1, 1; 0, 1/cos(q)**2]", [(2,)]),
        ("[cosh(q) + sinh(q), 1; 0, exp(q)]", [(2,)]),
        ("[sqrt(4*m + 4), 1; 0, 2*sqrt(m + 1)]", [(2,)]),
        ("[1 + 2*cos(2*pi/7) + 2*cos(4*pi/7), 1; 0, -2*cos(6*pi/7)]", [(2,)]),
    ],
)
def test_one_eigenvalue_written_in_two_ways(text, structure):
    assert sorted((e.block_sizes for e in sm.spectrum(mat(text))), reverse=True) == structure


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[Abs(a), 1; 0, a]", r"Abs\(a\)"),
        ("[sqrt(a**2), 1; 0, a]", r"sqrt\(a\*\*2\)"),
        ("[atan(1/2) + atan(1/3), 1; 0, pi/4]", "atan"),
        ("[2, atan(1/2) + atan(1/3) - pi/4; 0, 2]", "atan"),
    ],
)
def test_what_cannot_be_decided_is_refused(text, named):
    with pytest.raises(sm.UnsupportedError, match=f"whether .*{named}.* is zero"):
        sm.jordan_form(mat(text))


def test_assumptions_decide():
    m, c = sp.symbols("m c", positive=True)
    assert sm.spectrum(sp.Matrix([[sp.sqrt(m**2), 1], [0, m]]))[0].block_sizes == (2,)
    assert sm.expm(sp.Matrix([[0, 1], [c / m, 0]])).has(exp(t * sp.sqrt(c) / sp.sqrt(m)))


def test_a_rotation():
    q = sp.Symbol("q")
    rotation = sp.ImmutableMatrix([[cos(q), -sin(q)], [sin(q), cos(q)]])
    assert sm.expm(rotation) == exp(t * cos(q)) * rotation.subs(q, t * sin(q))
    assert sm.matrix_power(rotation) == rotation.subs(q, k * q)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        (HARD["one-parameter-blowup"], {"x": 1}),
        (NEIGHBORS["root of a parameter"], {"m": 3}),
        ("[1/(1 + sqrt(m)), 1; 0, 0]", {"m": 1}),
        ("[1, 1; 0, -sin(q)]", {"q": sp.pi / 2}),
        (NEIGHBORS["reflection"], {"q": 0}),
    ],
)
def test_no_false_poles(text, point):
    A = mat(text)
    assert close(numeric(sm.expm(A), {**point, t: 1}), reference_expm(A, 1, point))


def test_nilpotent_power_at_the_first_steps():
    power = sm.matrix_power(HARD["nilpotent-power"])
    assert [power.subs(k, j) for j in range(3)] == [sp.eye(2), mat("[0, 1; 0, 0]"), sp.zeros(2)]


def test_a_markov_chain_has_its_limit():
    limit = sm.matrix_power(HARD["markov-power-limit"]).subs(k, 400)
    assert close(numeric(limit), numeric(sp.ones(3, 1) * mat("[4, 1, 6]") / 11))


def test_the_engineers_form():
    assert str(sm.expm("[0 1; -1.54 -0.6]", digits=4)[0, 1]) == "0.8305*exp(-0.3*t)*sin(1.204*t)"
    entry = sm.expm(HARD["markov-generator"], digits=4)[0, 0]
    assert {type(f) for f in entry.atoms(sp.Function)} == {exp, cos, sin}
    assert abs(entry.subs(t, 1) - reference_expm(mat(HARD["markov-generator"]), 1)[0, 0]) < 2e-4


@pytest.mark.parametrize(
    "text", ["[-1, 1; 0, -1.000001]", "[-1, 1, 0; 0, -1.001, 1; 0, 0, -1.002]", "[-1, 1, 0; 0, -1, 1; 1e-12, 0, -1]"]
)
def test_digits_hold_when_eigenvalues_are_close(text):
    rounded = sm.expm(text, digits=4)
    exactly = rounded.xreplace({x: expr(str(x)) for x in rounded.atoms(sp.Float)})
    assert close(numeric(exactly, {t: 1}), reference_expm(mat(text), 1), 3)
