import pytest
import sympy as sp
from sympy import I, Symbol, cos, exp, pi, sin, sqrt
from sympy import Rational as R

from symmodal.errors import InputError
from symmodal.reading import read_expression

a, b, e, k, s, t, A, K = sp.symbols("a b e k s t A K")
omega, theta = sp.symbols("omega theta")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-1+2i", -1 + 2 * I),
        ("1 -2", -1),
        ("(s-2)^4(s-3)", (s - 2) ** 4 * (s - 3)),
        ("(s+3)/(s^2+3s+2)", (s + 3) / (s**2 + 3 * s + 2)),
        ("(s+1)/(s^2-1)", (s + 1) / (s**2 - 1)),
        ("K/(s(s+1))", K / (s * (s + 1))),
        ("2e^(-t) sin(3t+pi/4)", 2 * exp(-t) * sin(3 * t + pi / 4)),
        ("te^{-2t}", t * exp(-2 * t)),
        ("t^2e^-t", t**2 * exp(-t)),
        ("Asin(ωt)", A * sin(omega * t)),
        ("asin(a)", sp.asin(a)),
        ("(1/2)^k", R(1, 2) ** k),
        ("-2^2", -4),
        ("2^-1", R(1, 2)),
        ("2**3**2", 512),
        ("a/b/k", a / (b * k)),
        ("a/b*k", a * k / b),
        ("2e3", 2000),
        ("-1/e", -1 / e),
        ("Ke^2", Symbol("Ke") ** 2),
        ("E^2", Symbol("E") ** 2),
        ("1/(1+I)", 1 / (1 + I)),
        ("sin(t)^2", sin(t) ** 2),
        ("sin^2(t) a/2", a * sin(t) ** 2 / 2),
        ("tan^-1(a)", sp.atan(a)),
        ("sin 2t cos t", sin(2 * t) * cos(t)),
        ("cbrt(-8)", -2),
        ("ln(a) + log10(100)", sp.log(a) + 2),
        ("2|a - b|", 2 * abs(a - b)),
        ("heaviside(t-1) + dirac(t)", sp.Heaviside(t - 1) + sp.DiracDelta(t)),
        ("KroneckerDelta(k, 0) + binomial(k, 2)", sp.KroneckerDelta(k, 0) + sp.binomial(k, 2)),
        (r"\cos^{2}\theta", cos(theta) ** 2),
        (r"\cos\omega t\,\sin\omega t", cos(omega * t) * sin(omega * t)),
        (r"\cos\frac{\sqrt{3}\,t}{2}", cos(sqrt(3) * t / 2)),
        (r"\sqrt[3]{2}", sp.cbrt(2)),
        ("2δ[k - 1]", 2 * sp.KroneckerDelta(k, 1)),
        (r"\delta\left[k\right]", sp.KroneckerDelta(k, 0)),
        (r"\sqrt2a", sqrt(2) * a),
        (r"\frac\pi2", pi / 2),
        (r"1.5 \times 10^{-7}", R(15, 10**8)),
        (r"\left(\tfrac{1}{2}\right)^{k}", R(1, 2) ** k),
        (r"\binom{k}{2}\,3^{k - 2}", sp.binomial(k, 2) * 3 ** (k - 2)),
        (r"\mathrm{e}^{\mathrm{i}\theta}", exp(I * theta)),
        (r"\omega^2_n", Symbol("omega_n") ** 2),
        (r"$ab$", a * b),
        (r"\frac{a}{\mathit{I}}", a / Symbol("I")),
    ],
)
def test_scalars(text, expected):
    assert read_expression(text, "u") == expected


@pytest.mark.parametrize(
    ("spellings", "name"),
    [
        (["alpha", "α", r"\alpha", r"\[Alpha]"], "alpha"),
        (["omega_n", "ω_n", "ωₙ", "ω_{n}", r"\omega_n", r"\omega_{\mathrm{n}}"], "omega_n"),
        (["R_1", "R₁", "$R_{1}$"], "R_1"),
        (["R1", r"\mathit{R1}", r"R_{\mathrm{1}}"], "R1"),
        (["RC", r"\mathit{RC}"], "RC"),
        (["mu", "μ", "µ"], "mu"),
        (["lambda", "λ", r"\lambda"], "lambda"),
        (["thetadot", r"\dot\theta"], "thetadot"),
    ],
)
def test_one_name_in_every_spelling(spellings, name):
    assert {read_expression(text, "u") for text in spellings} == {Symbol(name)}


def test_a_factor_above_and_below_is_not_canceled():
    above, below = sp.fraction(read_expression("(s+1)/((s+1)(s+2))", "G"))
    assert (above, below) == (s + 1, (s + 1) * (s + 2))


def test_sympy_input_keeps_its_functions_and_assumptions():
    m = Symbol("m", positive=True)
    given = sp.Piecewise((0.5 * m, t < 1.5), (sp.Heaviside(t - 0.25), True))
    expected = sp.Piecewise((m / 2, t < R(3, 2)), (sp.Heaviside(t - R(1, 4)), True))
    assert read_expression(given, "u") == expected


def test_a_name_that_ends_in_the_variable_is_refused():
    assert read_expression("1/(Ts+1)", "G") == 1 / (Symbol("Ts") + 1)
    with pytest.raises(InputError, match=r"G: .*Write T\*s"):
        read_expression("1/(Ts+1)", "G", variable="s")
