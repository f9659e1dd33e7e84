import random
from itertools import pairwise, product

import mpmath
import pytest
import sympy as sp
from sympy import Eq, Ne, Rational, cos, exp, sqrt

import symmodal as sm
from tests.support import close, companion, disguised, k, mat, numeric, reference_expm, reference_power, s, t

a, b, c, zeta, alpha, beta, gamma = sp.symbols("a b c zeta alpha beta gamma")


def test_damping():
    found = {str(case.condition): case.result[0, 1] for case in sm.cases(sm.expm, "[0 1; -1 -2*zeta]")}
    assert found.pop("(zeta > -1) & (zeta < 1)") == exp(-t * zeta) * sp.sin(t * sqrt(1 - zeta**2)) / sqrt(1 - zeta**2)
    assert (found.pop("Eq(zeta, 1)"), found.pop("Eq(zeta, -1)")) == (t * exp(-t), t * exp(t))
    assert list(found) == ["(zeta > 1) | (zeta < -1)"]
    assert {type(f) for f in found.popitem()[1].atoms(sp.Function)} == {exp}


def test_damping_with_positive_symbols():
    m, c, k = sp.symbols("m c k", positive=True)
    found = {case.condition: case.result for case in sm.cases(sm.expm, sp.Matrix([[0, 1], [-k / m, -c / m]]))}
    assert set(found) == {c**2 < 4 * k * m, Eq(c**2, 4 * k * m), c**2 > 4 * k * m}
    assert found[c**2 < 4 * k * m].has(cos) and not found[c**2 > 4 * k * m].has(cos, sp.cosh)


def test_ranks_that_drop_while_the_eigenvalues_stay():
    A = "[2 a 0; 0 2 a-1; 0 0 2]"
    found = [(case.condition, case.result[0].block_sizes) for case in sm.cases(sm.spectrum, A)]
    assert found == [(Ne(a, 0) & Ne(a, 1), (3,)), (Eq(a, 0) | Eq(a, 1), (2, 1))]
    assert [case.condition for case in sm.cases(sm.jordan_form, A)] == [Ne(a, 0) & Ne(a, 1), Eq(a, 0), Eq(a, 1)]
    assert [case.condition for case in sm.cases(sm.expm, A)] == [sp.true]


def test_three_poles():
    found = sm.cases(sm.spectrum, companion((s + alpha) * (s + beta) * (s + gamma)))
    assert sorted(sorted(e.index for e in case.result) for case in found) == [[1, 1, 1], [1, 2], [1, 2], [1, 2], [3]]


def test_controllability():
    found = sm.cases(sm.controllability, sm.StateSpace("[1 2; 3 0]", "[b; 1]"))
    assert {case.condition: case.result.hidden_eigenvalues for case in found} == {
        Ne(b, 1) & Ne(b, Rational(-2, 3)): (),
        Eq(b, 1): (-2,),
        Eq(b, Rational(-2, 3)): (3,),
    }


def test_stability():
    assert sm.cases(sm.stability, "[0 1; -a -b]") == (
        ((a > 0) & (b > 0), "asymptotically stable"),
        ((Eq(a, 0) & (b > 0)) | (Eq(b, 0) & (a > 0)), "marginally stable"),
        ((a < 0) | (b < 0) | (Eq(a, 0) & Eq(b, 0)), "unstable"),
    )


def test_a_transfer_function_loses_poles():
    found = sm.cases(sm.minimal_realization, "(s + a)/((s + 1)(s + 2))")
    assert {case.condition: case.result.A.rows for case in found} == {Ne(a, 1) & Ne(a, 2): 2, Eq(a, 1): 1, Eq(a, 2): 1}
    stable = sm.cases(sm.stability, "(s - 1)/(s^2 + (a - 1)s - a)")
    assert stable[0] == (a > 0, "asymptotically stable")


def test_assumptions_and_the_domain_limit_the_cases():
    n, p = sp.Symbol("n", integer=True), sp.Symbol("p", nonnegative=True)
    assert len(sm.cases(sm.minimal_polynomial, sp.diag(2 * n, 1))) == 1
    assert [x.result for x in sm.cases(sm.stability, sp.Matrix([[-p]]))] == [
        "asymptotically stable",
        "marginally stable",
    ]
    assert [x.condition for x in sm.cases(sm.stability, "[1/a]")] == [a < 0, a > 0]
    assert sm.cases(sm.stability, "[2]") == ((sp.true, "unstable"),)


@pytest.mark.parametrize(
    ("function", "subject", "error", "message"),
    [
        (sm.spectrum, "[a^3*b + b^3 + a 1; 0 a^4 + b^5]", sm.UnsupportedError, r"a\*\*4.*degree 3 or more"),
        (sm.spectrum, "[cos(q) 1; 0 q - 1]", sm.UnsupportedError, r"cos\(q\).* = 0"),
        (sm.resolvent, "[a]", sm.InputError, "one of the functions"),
    ],
)
def test_refusals(function, subject, error, message):
    with pytest.raises(error, match=message):
        sm.cases(function, subject)


def values_of(things):
    return sorted(
        (complex(mpmath.chop(mpmath.mpmathify(x.evalf(30)), 1e-20)) for x in things),
        key=lambda z: (round(z.real, 9), round(z.imag, 9)),
    )


def is_right(name, result, member, point):
    """Against mpmath where it can say, and otherwise against the plain function at that point."""
    if name in ("expm", "matrix_power"):
        if name == "expm":
            return close(numeric(result, {**point, t: Rational(1, 2)}), reference_expm(member, Rational(1, 2)), 15)
        return all(close(numeric(result.subs(point), {k: j}), reference_power(member, j), 15) for j in (0, 1, 3))
    if name in ("jordan_form", "diagonalize"):
        if name == "diagonalize" and any(e.index > 1 for e in sm.spectrum(member)):
            return result is None
        P, J = (numeric(x, point) for x in result)
        with mpmath.workdps(50):
            return abs(mpmath.det(P)) > 1e-12 and close(P * J * P**-1, numeric(member), 12)
    plain = getattr(sm, name)(member)
    if name == "spectrum":
        keys = [
            sorted(
                (
                    e.block_sizes,
                    str([round(p, 9) + 0 for z in values_of([e.value.subs(point)]) for p in (z.real, z.imag)]),
                )
                for e in x
            )
            for x in (result, plain)
        ]
        return keys[0] == keys[1]
    if name == "minimal_polynomial":
        return abs((result.subs(point) - plain).subs(s, Rational(17, 3)).evalf(30)) < 1e-20
    if name == "minimal_realization":
        gains = [
            (x.C * (sp.Rational(17, 3) * sp.eye(x.A.rows) - x.A).evalf(30).inv() * x.B) if x.A.rows else 0 * x.D
            for x in (result.subs(point), plain)
        ]
        return result.A.rows == plain.A.rows and close(*map(numeric, gains), 12)
    if name == "stability":
        return result == plain
    hidden = values_of(x.subs(point) for x in result.hidden_eigenvalues)
    return result.rank == plain.rank and hidden == pytest.approx(values_of(plain.hidden_eigenvalues))


def check_family(name, subject, points, **options):
    """Exactly one case holds at each point, its result is right there, and no case goes unused."""
    found, used = sm.cases(getattr(sm, name), subject, **options), set()
    symbols = sorted(sp.Tuple(*(subject if isinstance(subject, sm.StateSpace) else [subject])).free_symbols, key=str)
    if len(symbols) == 1:
        special = sorted({r.rhs for case in found for r in case.condition.atoms(sp.Rel)}, key=float)
        between = [Rational(str((float(x) + float(y)) / 2)).limit_denominator(10**4) for x, y in pairwise(special)]
        points = [*points, *((x,) for x in [*special, *between, 50, -50])]
    for values in points:
        point = dict(zip(symbols, map(sp.S, values), strict=True))
        truths = [case.condition.subs(point) for case in found]
        assert sorted(truths, key=bool) == [sp.false] * (len(found) - 1) + [sp.true], point
        used.add(truths.index(sp.true))
        assert is_right(name, found[truths.index(sp.true)].result, subject.subs(point), point), point
    assert len(symbols) > 1 or len(used) == len(found)


def drawn_family(seed, symbols):
    rng = random.Random(seed)
    n = 2 + seed % 2
    A = sp.Matrix(n, n, lambda i, j: rng.choice([-1, 0, 0, 1, 2]) * int(bool(j >= i or seed % 4 < 2)))
    B, C = (sp.Matrix(*shape, lambda i, j: rng.choice([-1, 0, 1, 1])) for shape in ((n, 1), (1, n)))
    for x in symbols:
        A[rng.randrange(n), rng.randrange(n)] += x
    B[rng.randrange(n)] += symbols[-1] * int(seed % 3 == 0)
    return sm.StateSpace(A, B, C, dt=[None, True][seed // 2 % 2])


NAMES = ["spectrum", "jordan_form", "diagonalize", "minimal_polynomial", "expm", "matrix_power"]
SYSTEM_NAMES = ["controllability", "observability", "minimal_realization", "stability"]


@pytest.mark.parametrize("seed", range(12))
def test_families_with_one_parameter(seed):
    system, grid = drawn_family(seed, [a]), [(x,) for x in (-2, -1, 0, Rational(1, 2), 1, 3)]
    for name in NAMES + SYSTEM_NAMES:
        check_family(name, system if name in SYSTEM_NAMES else system.A, grid)


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 6, 7, 8, 11])
def test_families_with_two_parameters(seed):
    system, grid = drawn_family(seed, [a, b]), list(product([-2, -1, 0, 1, 2], [-1, 0, 1, 3]))
    for name in NAMES + SYSTEM_NAMES:
        check_family(name, system if name in SYSTEM_NAMES else system.A, grid)


@pytest.mark.parametrize("name", ["spectrum", "jordan_form", "expm"])
@pytest.mark.parametrize(
    ("A", "points"),
    [
        ("[a**2, 1; 0, 2]", []),
        ("[a**3 - a, 1; 0, 1]", []),
        ("[0, 1, 0; 0, 0, 1; 1, a, 0]", []),
        ("[0, 1, 0, 0; 0, 0, 1, 0; 0, 0, 0, 1; -1, 0, a, 0]", [(0,), (1,)]),
        ("[a, pi; 1, 0]", [(0,)]),
        ("[a, b; b, -a]", list(product([-1, 0, 2], repeat=2))),
        (
            "[0, 1; a**2 + b**2 - 1, 0]",
            [
                (0, 1),
                (1, 0),
                (-1, 0),
                (0, 0),
                (2, 1),
                (Rational(3, 5), Rational(-4, 5)),
                (Rational(-3, 5), Rational(4, 5)),
            ],
        ),
        ("[a**2, 1; 0, 2*b**2]", [(0, 0), (sqrt(2), 1), (sqrt(2), -1), (-sqrt(8), -2), (1, 1)]),
        ("[0, 1, 0; 0, 0, 1; b, a, 0]", [(0, 0), (3, 2), (3, -2), (1, 1), (-1, 0), (4, 0)]),
    ],
)
def test_irrational_and_curved_special_sets(name, A, points):
    check_family(name, mat(A), points)


def test_real_forms_follow_the_sign():
    A = disguised(companion(s**2 + a * s + 1), 1)
    check_family("jordan_form", A, [(0,)], real=True)
    for condition, result in sm.cases(sm.jordan_form, A, real=True):
        assert not any(result.P.subs(a, x).has(sp.I) for x in (-3, 0, 3) if condition.subs(a, x))


@pytest.mark.parametrize("dt", [None, True])
@pytest.mark.parametrize(
    "A",
    [
        "[0, 1; -a**3*b - b**3 - a, -a**3 - b**3*a - b]",
        pytest.param("[0, 1, 0; 0, 0, 1; -a**3 - b**4, -a*b, -a**3*b - b**3]", marks=pytest.mark.slow),
        "[0, 1, 0; 0, 0, 1; -a, -b, -c]",
        "[a**3 + b**3*a + b, 0; 0, a**3 + b**3*a + b]",
    ],
)
def test_stability_of_low_order_is_always_complete(A, dt):
    system = sm.StateSpace(mat(A), dt=dt)
    check_family("stability", system, list(product([-1, 0, Rational(1, 2), 1], repeat=len(system.A.free_symbols))))


def test_a_real_form_is_refused_where_it_is_not_known_which_roots_are_real():
    with pytest.raises(sm.UnsupportedError, match="complex form"):
        sm.cases(sm.jordan_form, "[0 1 0; 0 0 1; -K -2 -3]", real=True)


def test_no_case_holds_where_a_transfer_function_is_undefined():
    found = sm.cases(sm.stability, "(s + 1)/(a*s + b)")
    assert [case.condition.subs({a: 0, b: 0}) for case in found] == [sp.false] * 3
