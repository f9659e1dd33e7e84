import pickle
import subprocess
import sys

import pytest
import sympy as sp
from sympy import I, Rational, cos, exp, sin, sqrt

import symmodal as sm
from tests.support import close, companion, k, mat, numeric, planted, reference_expm, s, same, t

a, b, c = sp.symbols("a b c")


def test_order_of_eigenvalues():
    A = planted([(1 + 2 * I, 1), (-3, 1), (2, 1), (I, 1), (0, 1)], 1)
    assert [e.value for e in sm.spectrum(A)] == [0, 2, -3, I, -I, 1 + 2 * I, 1 - 2 * I]
    assert list(sm.jordan_form(A, order=[-3, "1-2i"]).J.diagonal())[:3] == [-3, 1 - 2 * I, 0]
    assert sm.jordan_form(A, real=True, order=["1-2i"]).J[:2, :2] == mat("[1, 2; -2, 1]")


def test_a_repeated_pair_has_an_identity_above_the_diagonal():
    J = sm.jordan_form(planted([(-1 + 2 * I, 2)], 1), real=True).J
    assert mat("[-1, 2, 1, 0; -2, -1, 0, 1; 0, 0, -1, 2; 0, 0, -2, -1]") == J


def test_an_eigenvalue_is_found_however_it_is_written():
    assert sm.nullity_table("[1 1; 1 0]", "2/(sqrt(5) - 1)").alpha == (1,)
    A = companion(s**3 - s - 1)
    ((v,),) = sm.jordan_chains(A, sp.CRootOf(s**3 - s - 1, 0))
    assert close(numeric(A * v), numeric(sp.CRootOf(s**3 - s - 1, 0) * v))


def test_time_in_its_many_forms():
    A, own = mat("[0, 1; -4, 0]"), sp.Symbol("t", positive=True)
    expected = sp.ImmutableMatrix([[cos(2 * t), sin(2 * t) / 2], [-2 * sin(2 * t), cos(2 * t)]])
    assert sm.expm(A * t) == expected
    assert sm.expm(A * own) == expected.subs(t, own)
    assert sm.expm(A, "0.5") == expected.subs(t, Rational(1, 2))
    assert sm.expm(A, 0) == sp.eye(2)
    assert same(sm.expm(A, t - a), expected.subs(t, t - a))


def test_a_name_is_reserved_only_where_it_is_the_variable():
    assert sm.expm("[0 1; -k 0]")[0, 0] == cos(sqrt(k) * t)
    assert sm.expm("[s]")[0] == exp(s * t)
    assert sm.matrix_power("[k]", a)[0] == k**a
    assert sm.derive.expm("[s 1; 0 2]", method="laplace").verify()


@pytest.mark.parametrize("zeta", [Rational(1, 2), 3, -2])
def test_an_open_discriminant_is_right_for_both_signs(zeta):
    for A in (mat("[0, 1; -1, -2*a]"), mat("[0, a - 1; 1, 2]")):
        value = sm.expm(A).subs({a: zeta, t: 1}).evalf(30)
        assert not value.has(I)
        assert close(numeric(value), reference_expm(A, 1, {a: zeta}))


def test_whole_powers():
    A = mat("[1, 1; 1, 0]")
    assert sm.matrix_power(A, 10)[0, 1] == 55
    assert sm.matrix_power(A, -2) * A**2 == sp.eye(2)
    assert sm.matrix_power("[a 1; 0 a]").subs({k: 1}).subs(a, 0) == mat("[0, 1; 0, 0]")


def test_modes():
    assert sm.modes(planted([(3, 3), (3, 1), (-1 + 2 * I, 1)], 1)) == (
        exp(3 * t), t * exp(3 * t), t**2 * exp(3 * t), exp(-t) * cos(2 * t), exp(-t) * sin(2 * t),
    )  # fmt: skip


@pytest.mark.parametrize("layout", ["rows", "columns"])
@pytest.mark.parametrize(
    "nodes", [[2], [2, -3, 5], [2, 2, 2, -3, -3], [3, -1, 3], [a, a, b], [a, a, b, b, c], [I, I, -I]], ids=str
)
def test_vandermonde(nodes, layout):
    n, x = len(nodes), sp.Dummy()
    orders = [nodes[:i].count(node) for i, node in enumerate(nodes)]
    V = sp.Matrix(n, n, lambda i, j: (x**j).diff(x, orders[i]).subs(x, nodes[i]))
    V = V if layout == "rows" else (sp.diag(*(1 / sp.factorial(j) for j in orders)) * V).T
    point, right = {a: 2, b: -5, c: Rational(1, 3)}, sp.Matrix([exp(i * t) for i in range(n)])
    assert sm.vandermonde(nodes, layout=layout) == V
    assert same((sm.vandermonde_inverse(nodes, layout=layout) * V).subs(point), sp.eye(n))
    assert same((V * sm.vandermonde_solve(nodes, right, layout=layout)).subs(point), right)


def test_vandermonde_columns_are_the_chains_of_a_companion_matrix():
    V = sm.vandermonde({-2: 3, 3: 1}, layout="columns")
    assert companion((s + 2) ** 3 * (s - 3)) * V == V * sp.diag(sp.Matrix.jordan_block(3, -2), 3)


def test_possible_forms_with_a_minimal_polynomial():
    forms = sm.possible_jordan_forms("(x-2)^5 (x^2+1)", "(x-2)^2 (x^2+1)")
    assert [(J - 2 * sp.eye(7)).rank() for J in forms] == [4, 3]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sm.expm("[1 2 3; 4 5 6]"), sm.InputError, "2×3"),
        (lambda: sm.expm("[t 1; 0 t]"), sm.InputError, "row 1, column 2"),
        (lambda: sm.expm("[t^2]"), sm.InputError, "not a constant times t"),
        (lambda: sm.expm("[1]", digits=0), sm.InputError, "digits"),
        (lambda: sm.expm("[1/(sin(x)^2 + cos(x)^2 - 1)]"), sm.InputError, "(?i)division by zero"),
        (lambda: sm.matrix_power("[k]"), sm.InputError, "the exponent"),
        (lambda: sm.matrix_power("[2]", "1/2"), sm.InputError, "whole number"),
        (lambda: sm.matrix_power("[0 1; 0 0]", -1), sm.UndefinedError, "singular"),
        (lambda: sm.characteristic_polynomial("[s]"), sm.InputError, "contains s"),
        (lambda: sm.resolvent("[2]", 2), sm.UndefinedError, "eigenvalue"),
        (lambda: sm.nullity_table("[2 1; 0 3]", 5), sm.InputError, "eigenvalues are 2, 3"),
        (lambda: sm.jordan_form("[i 0; 0 1]", real=True), sm.UndefinedError, "complex entries"),
        (lambda: sm.vandermonde([1, 2], layout="row"), sm.InputError, "layout"),
        (lambda: sm.vandermonde_solve([1, 2], [1, 2, 3]), sm.InputError, "2 nodes"),
        (lambda: sm.possible_jordan_forms("(s-1)^2", "(s-1)^3"), sm.UndefinedError, "No matrix"),
        (lambda: sm.possible_jordan_forms("(s-1)^2", "(s-1)(s-2)"), sm.UndefinedError, "must divide"),
        (lambda: sm.possible_jordan_forms("1/s"), sm.InputError, "not a polynomial"),
        (lambda: sm.possible_jordan_forms("s^90"), sm.LimitError, "forms"),
        (lambda: sm.derive.expm(sp.eye(13)), sm.LimitError, "up to 12"),
        (lambda: sm.derive.expm("[1]", method="putzer"), sm.InputError, '"sylvester"'),
        (lambda: sm.derive.expm("[1 1 0; 0 2 1; 0 0 3]", method="series"), sm.UnsupportedError, "no simple sum"),
        (lambda: sm.derive.jordan_form("[2 1; 0 2]", P="[0 1; 1 0]"), sm.InputError, "column 1"),
        (lambda: sm.derive.jordan_form("[2 1; 0 2]", P="[1 0; 0 -1]"), sm.InputError, "column 2"),
        (lambda: sm.derive.jordan_form("[2 1; 0 2]", P="[1 1; 1 1]"), sm.InputError, "singular"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_records_pickle():
    A = "[1 1 0; 0 1 0; 0 0 2]"
    for value in (sm.spectrum(A), sm.jordan_form(A), sm.nullity_table(A, 1), sm.spectral_decomposition(A)):
        assert pickle.loads(pickle.dumps(value)) == value
    solution = sm.derive.expm(A)
    assert str(pickle.loads(pickle.dumps(solution))) == str(solution)


def test_the_same_bytes_in_every_run():
    program = (
        "import symmodal as sm\n"
        "for A in ('[a b 0; c d 0; 0 1 e]', '[cos(x) sqrt(2); 1 sin(y)]', '[0 1 0; 0 0 1; 1 1 0]'):\n"
        "    print(sm.derive.expm(A).to_latex(), sm.jordan_form(A), sm.matrix_power(A))"
    )
    runs = [{"PYTHONHASHSEED": "1"}, {"PYTHONHASHSEED": "2", "SYMPY_GROUND_TYPES": "python"}]
    first, second = (
        subprocess.run([sys.executable, "-c", program], env=env, capture_output=True, check=True).stdout for env in runs
    )
    assert first == second
