import pickle
import subprocess
import sys

import control
import numpy as np
import pytest
import scipy.signal
import sympy as sp
from sympy.physics import control as sympy_control

import symmodal as sm
from tests.support import close, expr, mat, numeric, s, same, t, unimodular, z
from tests.systems.drawn import at, drawn_system, transfer_at

FORMS = ["controllable", "observable", "jordan", "real", "lure"]


@pytest.mark.parametrize("seed", range(12))
def test_a_change_of_basis_keeps_what_it_should(seed):
    system = drawn_system(seed, dt=[None, True][seed % 2])
    P = unimodular(system.A.rows, seed + 50)
    new = sm.similarity_transform(system, P=P)
    assert P.inv() * system.A * P == new.A and new == sm.similarity_transform(system, T=P.inv())
    assert at(sm.transfer_function(system)) == transfer_at(system)
    assert sm.transfer_function(new) == sm.transfer_function(system)
    assert sm.modes(new.A) == sm.modes(system.A)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("form", FORMS)
def test_canonical_forms(seed, form):
    system = sm.minimal_realization(drawn_system(seed, inputs=1, outputs=1))
    (A, B, C, D), (new, P) = system, sm.canonical_form(system, form)
    n = A.rows
    assert same(A * P, P * new.A) and same(B, P * new.B) and same(C * P, new.C) and new.D == D
    assert P.to_DM().to_field().rank() == n
    if form == "controllable":
        assert new.A[:-1, :] == sp.eye(n)[1:, :] and sp.eye(n)[:, -1] == new.B
    elif form == "observable":
        assert new.A[:, :-1] == sp.eye(n)[:, 1:] and sp.eye(n)[-1, :] == new.C
    else:
        assert new.A == sm.jordan_form(A, real=form == "real").J
        assert form != "lure" or sp.ones(n, 1) == new.B


@pytest.mark.parametrize(
    "G",
    [
        "(2*s**2 + 1)/(3*s**2 + 9*s + 6)",
        "(s + 3)/((s + 1)**3*(s**2 + 2*s + 5)**2)",
        "K/((s + a)**2*(s + b))",
        "1/(s**2 - 2)",
        "(z + 1)/(z**2*(z - 1/2))",
        "s/(s**3 + s + 1)",
    ],
)
@pytest.mark.parametrize("form", FORMS)
def test_realization_and_transfer_function_undo_each_other(G, form):
    point = {expr("K"): 2, expr("a"): 3, expr("b"): 5}
    for residues in ("output", "input"):
        system = sm.realization(G, form, residues=residues)
        A, B, C, D = (numeric(x, point) for x in system)
        assert close(C * (numeric(7 * sp.eye(A.rows)) - A) ** -1 * B + D, numeric(at(mat(f"[{G}]")), point), 10)
        assert (system.dt is True) == ("z" in G)
        assert form != "real" or not sp.Tuple(*system).has(sp.I)
    assert same(sm.transfer_function(system)[0], expr(G))


@pytest.mark.parametrize("seed", range(8))
def test_transfer_matrices(seed):
    system = drawn_system(seed, inputs=2, outputs=2)
    G, (A, B, C, _) = sm.transfer_function(system), system
    hankel = sp.BlockMatrix([[C * A ** (i + j) * B for j in range(A.rows)] for i in range(A.rows)])
    minimal = sm.minimal_realization(G)
    assert minimal.A.rows == sp.Matrix(hankel).rank()
    assert all(
        transfer_at(x) == transfer_at(system) for x in [minimal, *(sm.realization(G, form) for form in FORMS[:4])]
    )


y, u = sp.Function("y"), sp.Function("u")


@pytest.mark.parametrize(
    ("source", "G"),
    [
        ("(s+3)/(s^2+3s+2)", "(s + 3)/(s**2 + 3*s + 2)"),
        ("G(s) = 5 / (s (s + 2))", "5/(s*(s + 2))"),
        (([1, 3], [2, 6, 4]), "(s + 3)/(2*s**2 + 6*s + 4)"),
        ((1, [1, 0.5]), "2/(2*s + 1)"),
        ("1/(1 - 0.5z^-1)", "2*z/(2*z - 1)"),
        ("7", "7"),
        ("y'' + 3y' + 2y = u' + u", "1/(s + 2)"),
        ("my'' + cy' + ky = f", "1/(m*s**2 + c*s + k)"),
        ("tau y'(t) + y(t) = mu u(t)", "mu/(tau*s + 1)"),
        (r"\ddot{x} + 2\dot{x} = 3u", "3/(s**2 + 2*s)"),
        ("d^2y/dt^2 = -4y + du/dt", "s/(s**2 + 4)"),
        ("y^(4) - y = 2(u' - 3u)", "(2*s - 6)/(s**4 - 1)"),
        ("J theta'' + b theta' = tau", "1/(J*s**2 + b*s)"),
        ("RC vo' + vo = vi", "1/(RC*s + 1)"),
        ("x1' + x1 = 2Ku", "2*K/(s + 1)"),
        (([1, 2], [1, 3]), "(s + 2)/(s + 3)"),
        ("ÿ + ẏ = u", "1/(s**2 + s)"),
        ("y[k+2] - y[k+1] - y[k] = u[k]", "1/(z**2 - z - 1)"),
        ("y(n) = 0.5y(n-1) + x(n) + x(n-1)", "(z + 1)/(z - 1/2)"),
        (sp.Eq(y(t).diff(t, 2) + 4 * y(t), u(t).diff(t)), "s/(s**2 + 4)"),
        (control.tf([1, 3], [1, 3, 2]), "(s + 3)/(s**2 + 3*s + 2)"),
        (control.tf([1], [1, -0.5], 0.1), "1/(z - 1/2)"),
        (control.ss([[-2]], [[1]], [[3]], [[1]]), "(s + 5)/(s + 2)"),
        (scipy.signal.lti([1], [1, 2]), "1/(s + 2)"),
        (scipy.signal.lti([-1], [-2, -3], 4), "4*(s + 1)/((s + 2)*(s + 3))"),
        (scipy.signal.dlti([[0.5]], [[1]], [[1]], [[0]]), "1/(z - 1/2)"),
        (sympy_control.TransferFunction(1, t + 2, t), "1/(s + 2)"),
        (
            sympy_control.TransferFunction(1, s + 2, s) * sympy_control.TransferFunction(s, s + 1, s),
            "s/((s + 1)*(s + 2))",
        ),
        (sympy_control.StateSpace(*(sp.Matrix([x]) for x in (-2, 1, 3, 0))), "3/(s + 2)"),
    ],
    ids=lambda x: x if isinstance(x, str) else type(x).__name__,
)
def test_every_way_to_give_a_system(source, G):
    assert same(sm.transfer_function(sm.realization(source))[0], expr(G))
    if not (isinstance(source, str) and source == "7"):
        assert same(sm.transfer_function(source)[0], expr(G))


def test_transfer_matrices_of_other_packages():
    expected = sp.Matrix([[1 / (s + 1), 2 / (s + 3)]])
    theirs = sympy_control.TransferFunctionMatrix.from_Matrix(expected, s)
    assert (
        sm.transfer_function(control.tf([[[1], [2]]], [[[1, 1], [1, 3]]])) == sm.transfer_function(theirs) == expected
    )


def test_conversions():
    system = sm.StateSpace("[0 1; -2 -0.3]", [0, 1], [1, 0], 2)
    for convert in (sm.StateSpace.to_control, sm.StateSpace.to_scipy, sm.StateSpace.to_sympy):
        assert np.allclose(np.array(convert(system).A, dtype=float), [[0, 1], [-2, -0.3]])
        assert sm.similarity_transform(convert(system), P=sp.eye(2)) == system
    assert sm.StateSpace(1, 1, dt="0.1").to_control().dt == sm.StateSpace(1, 1, dt="0.1").to_scipy().dt == 0.1
    assert pickle.loads(pickle.dumps(system)) == system
    assert system._repr_markdown_().startswith("$$\n\\begin{aligned} \\dot{x} &= \\begin{bmatrix}0 & 1")


def test_no_other_package_is_imported():
    program = "import sys, symmodal as sm; sm.step_response('1/s'); "
    program += "print({'numpy', 'scipy', 'control', 'matplotlib'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "set()\n"


def test_what_a_system_is_taken_to_be():
    assert sm.stability("y'' - y = u' - u") == "unstable"
    assert sm.stability("A = [0.5]; B = 1; C = 1; D = 0; sys = ss(A, B, C, D, 0.1);") == "asymptotically stable"
    assert sm.transfer_function(("[-2]", 1, 3))[0] == 3 / (s + 2)
    assert sm.transfer_function("m x'' + c x' + k x = f")[0] == expr("1/(m*s**2 + c*s + k)")


def test_a_file_of_assignments(tmp_path):
    path = tmp_path / "plant.m"
    path.write_text("% plant\nm = 2;\nA = [0 1; -1/m 0]; B = [0; 1/m];\nC = [1 0];\nD = 0;\nTs = 0.1\n")
    assert same(sm.transfer_function(path)[0], 1 / (2 * z**2 + 1))


TWO = sm.StateSpace("[1 0; 0 2]", "[1 0; 0 1]")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sm.StateSpace(sp.eye(3), "[1; 2]"), sm.InputError, "B is 2×1, but A is 3×3"),
        (lambda: sm.StateSpace(sp.eye(3), C="[1 2]"), sm.InputError, "C is 1×2, but A is 3×3"),
        (lambda: sm.StateSpace(sp.eye(2), [1, 2], D=1), sm.InputError, "D is 1×1, but must be 2×1"),
        (lambda: sm.StateSpace("[t]"), sm.InputError, "A contains t"),
        (lambda: sm.StateSpace("[a]", 1).to_control(), sm.InputError, "parameters a"),
        (lambda: sm.similarity_transform(TWO), sm.InputError, "exactly one"),
        (lambda: sm.similarity_transform(TWO, T="[1 1; 1 1]"), sm.UndefinedError, "T is singular"),
        (lambda: sm.canonical_form(TWO, "controllable"), sm.UndefinedError, "needs one input"),
        (lambda: sm.canonical_form(TWO, "lure"), sm.UndefinedError, "needs one input"),
        (lambda: sm.canonical_form(TWO, "observable"), sm.UndefinedError, "needs one output"),
        (lambda: sm.canonical_form(sm.StateSpace(TWO.A, [1, 0]), "lure"), sm.UndefinedError, "eigenvalues: 2"),
        (lambda: sm.canonical_form("[1 1; 0 1]", "diagonal"), sm.NotDiagonalizableError, "multiplicity"),
        (lambda: sm.realization("s^2/(s+1)"), sm.UndefinedError, "improper"),
        (lambda: sm.realization("y[k] = u[k+1]"), sm.UndefinedError, "future inputs"),
        (lambda: sm.realization("e^(-s)/(s+1)"), sm.InputError, "not rational"),
        (lambda: sm.realization("1/(p+1)"), sm.InputError, "Write it in s"),
        (lambda: sm.realization("1/(s+1)^2", "diagonal"), sm.NotDiagonalizableError, "multiplicity 2"),
        (lambda: sm.realization("y y' = u"), sm.InputError, "linear"),
        (lambda: sm.realization("y' + t y = u"), sm.InputError, "time"),
        (lambda: sm.realization("y' + y = u + 3"), sm.InputError, "term 3"),
        (lambda: sm.realization("y'' + y = sin(t)"), sm.InputError, "one input"),
        (lambda: sm.realization("y' + y = u1 + 2u2"), sm.InputError, "which of u1, u2"),
        (lambda: sm.response("y' + y = u", x0=1), sm.InputError, "needs a state"),
        (lambda: sm.stability(control.frd([1, 2], [1, 2])), sm.InputError, "no state-space model"),
        (lambda: sm.realization("y' + y = 0"), sm.InputError, "one input"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
