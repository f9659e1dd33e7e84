import control
import numpy as np
import pytest
import sympy as sp
from sympy import DiracDelta, Heaviside, KroneckerDelta, Piecewise, Rational, cos, exp, pi, sin

import symmodal as sm
from tests.support import k, same, t
from tests.systems.drawn import drawn_system

a, T, w = sp.symbols("a T w")
LAG = sm.StateSpace(-1, 1, 1)
SMOOTH = [
    3,
    t**2,
    exp(-2 * t),
    t * exp(-3 * t),
    sin(2 * t),
    exp(-t) * cos(t + pi / 3),
    t * sin(t) ** 2,
    sp.cosh(t) + 2**t,
    cos(w * t + a),
]
SEQUENCES = [
    2,
    k**2,
    2**k,
    k * (-3) ** k,
    sin(pi * k / 2),
    k * cos(k + 1) / 2**k,
    KroneckerDelta(k, 0),
    KroneckerDelta(k, 2) + Heaviside(k - 3, 1) * k,
    Piecewise((k, k < 2), (5, k <= 4), (0, True)),
]


def vanishes(matrix, values):
    return all(abs(x) < 1e-20 for x in matrix.subs({a: Rational(1, 3), w: 5}).subs(values).evalf(40))


@pytest.mark.parametrize("seed", range(18))
def test_a_response_solves_the_state_equation(seed):
    system, t0 = drawn_system(seed), [0, 1, Rational(-1, 2)][seed % 3]
    A, B, C, D = system
    u = sp.Matrix([SMOOTH[(seed + 4 * i) % len(SMOOTH)] for i in range(B.cols)])
    x0 = sp.Matrix(range(1, A.rows + 1))
    r = sm.response(system, u, x0, t0=t0)
    assert not sp.Tuple(*r).has(sp.I, Heaviside, sp.Integral, sp.Float)
    assert vanishes(r.x - x0, {t: t0}) and vanishes(r.x_forced, {t: t0})
    residuals = [r.x.diff(t) - A * r.x - B * u, r.x_free.diff(t) - A * r.x_free, r.x - r.x_free - r.x_forced]
    residuals += [r.y - C * r.x - D * u, r.y_free - C * r.x_free, r.y - r.y_free - r.y_forced]
    assert all(vanishes(x, {t: Rational(13, 7)}) for x in residuals)


@pytest.mark.parametrize("seed", range(18))
def test_a_discrete_response_follows_the_recurrence(seed):
    system, start = drawn_system(seed, dt=True), seed % 2
    A, B, C, D = system
    u = sp.Matrix([SEQUENCES[(seed + 4 * i) % len(SEQUENCES)] for i in range(B.cols)])
    x = sp.Matrix(range(1, A.rows + 1))
    r = sm.response(system, u, x, t0=start)
    for j in range(start, 7):
        assert vanishes(r.x - x, {k: j}) and vanishes(r.y - C * x - D * u, {k: j})
        x = A * x + B * u.subs(k, j)


@pytest.mark.parametrize(
    ("u", "expected"),
    [
        ("e^(-t)", t * exp(-t)),
        ("1(t)", 1 - exp(-t)),
        ("impulse", exp(-t)),
        ("Heaviside(t)", 1 - exp(-t)),
        (Heaviside(t + 4), 1 - exp(-t)),
        (DiracDelta(t), exp(-t)),
        (t * DiracDelta(2 * t - 6) + DiracDelta(t + 1), 3 * exp(3 - t) * Heaviside(t - 3) / 2),
        (Heaviside(t - T), (1 - exp(T - t)) * Heaviside(t - T)),
        (Heaviside(2 - t), 1 - exp(-t) - (1 - exp(2 - t)) * Heaviside(t - 2)),
        (Piecewise((t, t < 1), (1, True)), t - 1 + exp(-t) - (t - 2 + exp(1 - t)) * Heaviside(t - 1)),
        (
            Piecewise((1, (t >= 1) & (t < 3)), (0, True)),
            (1 - exp(1 - t)) * Heaviside(t - 1) - (1 - exp(3 - t)) * Heaviside(t - 3),
        ),
    ],
    ids=str,
)
def test_steps_and_impulses(u, expected):
    assert same(sm.response(LAG, u).y[0], expected)


def test_resonance():
    assert same(sm.response(sm.StateSpace("[0 1; -4 0]", [0, 1], [1, 0]), "cos(2t)").y[0], t * sin(2 * t) / 4)


def test_the_general_solution():
    c1, c2 = sp.symbols("c1 c2")
    assert same(sm.response("[0 1; -1 0]", x0="[c1 c2]").x[0], c1 * cos(t) + c2 * sin(t))


def test_other_inputs_give_the_integral():
    y = sm.response(LAG, 1 + 1 / (1 + t), 2).y[0]
    tau = sp.Symbol("tau")
    assert y == 1 + exp(-t) + sp.Integral(exp(tau - t) / (1 + tau), (tau, 0, t))
    total = sm.response(sm.StateSpace(2, 1, 1, dt=True), 1 / (k + 1)).y[0]
    assert total.subs(k, 3).doit() == 4 + 1 + Rational(1, 3)


def floats(matrix):
    return np.array(matrix.evalf(), dtype=float)


@pytest.mark.parametrize("seed", range(8))
def test_against_python_control(seed):
    system = drawn_system(seed)
    theirs, times = control.ss(*map(floats, system)), np.linspace(0, 1, 3)
    assert np.allclose(
        floats(sm.step_response(system).subs(t, 1)),
        control.step_response(theirs, times, squeeze=False).outputs[..., -1],
    )
    sampled, expected = sm.discretize(system, "0.25"), control.c2d(theirs, 0.25)
    assert sampled.dt == Rational(1, 4)
    assert np.allclose(floats(sampled.A), expected.A) and np.allclose(floats(sampled.B), expected.B)
    assert np.allclose(floats(sm.discretize(system, T).B.subs(T, 0.25)), expected.B)
    pulse = control.impulse_response(control.ss(*map(floats, system), True), np.arange(4), squeeze=False).outputs
    ours = sm.impulse_response(sm.StateSpace(*system, dt=True))
    assert all(np.allclose(floats(ours.subs(k, j)), pulse[..., j]) for j in range(4))
    assert same(sm.impulse_response(system), system.C * sm.expm(system.A) * system.B + system.D * DiracDelta(t))


def test_a_sampled_system_can_be_worked_on():
    sampled = sm.discretize(sm.StateSpace("[0 1; -2 -3]", [0, 1], [1, 0]), T)
    assert sm.stability(sampled) == "asymptotically stable"
    assert vanishes(sm.step_response(sampled) - sp.Matrix([(1 - exp(-k * T)) ** 2 / 2]), {T: 1, k: 3})
    assert not sm.controllability(sm.discretize(sm.StateSpace("[0 1; -1 0]", [0, 1]), pi))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sm.response(LAG, [1, 2]), sm.InputError, "u is 1×2, but B is 1×1"),
        (lambda: sm.response("[1 0; 0 1]", x0=[1, 2, 3]), sm.InputError, "x0 is 1×3, but A is 2×2"),
        (lambda: sm.response(LAG, x0="t"), sm.InputError, "x0 contains t"),
        (lambda: sm.response(sm.StateSpace(1, 1, dt=True), "sin(t)"), sm.InputError, "written in t"),
        (lambda: sm.response(sm.StateSpace(1, 1, dt=True), t0="1/2"), sm.InputError, "whole number"),
        (lambda: sm.response(sm.StateSpace(1, 1, dt=True), "0.5^n"), sm.InputError, "written in n"),
        (lambda: sm.response(sm.StateSpace(1, "[1 1]"), "t e^(-2t)"), sm.InputError, "product or several"),
        (lambda: sm.step_response("[1 0; 0 1]"), sm.UndefinedError, "no input"),
        (lambda: sm.discretize(LAG, -1), sm.InputError, "positive"),
        (lambda: sm.discretize(sm.StateSpace(1, dt=True), 1), sm.UndefinedError, "already discrete"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
