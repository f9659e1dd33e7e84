import pytest
import sympy as sp

import symmodal as sm
from tests.cases import TEXTBOOK
from tests.support import expr, mat, s, same


def having(key):
    return pytest.mark.parametrize("case", [pytest.param(c, id=name) for name, c in TEXTBOOK.items() if key in c])


@having("J")
def test_jordan_form(case):
    A = mat(case["A"])
    P, J = sm.jordan_form(case["A"], real=case.get("real", False))
    assert mat(case["J"]) == J
    assert A * P == P * J
    assert P.det() != 0


@pytest.mark.parametrize("name", [n for n, c in TEXTBOOK.items() if "P" in c and n != "triple-companion"])
def test_the_basis_is_the_one_a_person_picks(name):
    case = TEXTBOOK[name]
    assert mat(case["P"]) == sm.jordan_form(case["A"], real=case.get("real", False)).P


@having("P")
def test_the_basis_of_the_notes_is_accepted(case):
    solution = sm.derive.jordan_form(case["A"], P=case["P"], real=case.get("real", False))
    assert solution.result == (mat(case["P"]), mat(case["J"]))
    assert solution.verify()


@having("expm")
def test_exponential(case):
    assert same(sm.expm(case["A"]), mat(case["expm"]))


@having("sylvester")
def test_sylvester_coefficients(case):
    assert same(sp.Matrix(sm.sylvester_coefficients(case["A"])), sp.Matrix([expr(x) for x in case["sylvester"]]))


def test_table_and_minimal_polynomial():
    case = TEXTBOOK["two-chains"]
    table = sm.nullity_table(case["A"], case["table"]["eigenvalue"])
    assert [list(x) for x in table[1:]] == [case["table"][row] for row in ("alpha", "beta", "gamma")]
    assert sm.minimal_polynomial(case["A"]) == expr(case["minimal_polynomial"])


def test_adjugate_at_the_eigenvalue():
    case = TEXTBOOK["triple-companion"]
    adjugate = (sm.resolvent(case["A"]) * (s + 2) ** 3).applyfunc(sp.cancel)
    assert adjugate.subs(s, -2) == mat(case["adjugate_at_eigenvalue"])
    page = sm.derive.jordan_form(case["A"], method="adjugate").to_latex()
    assert r"Q(\lambda) = \begin{bmatrix} 4 & 4 & 1 \\ -8 & -8 & -2 \\ 16 & 16 & 4 \end{bmatrix}" in page


def test_five_structures():
    case = TEXTBOOK["five-structures"]
    forms = sm.possible_jordan_forms(case["characteristic"])
    assert len(set(forms)) == case["possible_forms"]
    assert all(same(J.charpoly(s).as_expr(), expr(case["characteristic"])) for J in forms)


def test_the_matrix_that_looks_diagonalizable():
    with pytest.raises(sm.NotDiagonalizableError, match=r"eigenvalue 1 .* multiplicity 2 .* multiplicity 1"):
        sm.diagonalize(TEXTBOOK["looks-diagonalizable"]["A"])
    solution = sm.derive.diagonalize(TEXTBOOK["looks-diagonalizable"]["A"])
    assert solution.result is None
    assert "is not diagonalizable" in str(solution)
