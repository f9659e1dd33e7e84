import pytest

import symmodal as sm
from tests.cases import TEXTBOOK
from tests.support import expr, mat, same


def having(key):
    return pytest.mark.parametrize("case", [pytest.param(c, id=name) for name, c in TEXTBOOK.items() if key in c])


def system_in(case):
    return sm.StateSpace(case["A"], case.get("B"), case.get("C"))


def test_transfer_function():
    case = TEXTBOOK["companion-pair"]
    assert sm.transfer_function(system_in(case)).tolist() == [[expr(case["G"])]]
    assert sm.realization(case["G"]) == system_in(case)
    assert mat(case["J"]) == sm.canonical_form(system_in(case), "real").system.A


@having("realization")
def test_jordan_realization(case):
    assert list(sm.realization(case["G"], "jordan"))[:3] == [mat(case["realization"][name]) for name in "ABC"]


@having("lure")
def test_lure_form(case):
    new, P = sm.canonical_form(system_in(case), "lure")
    assert list(new.B) == [1, 1, 1]
    assert all(same(x, mat(case["lure"][name])) for name, x in {"P": P, "A": new.A, "C": new.C}.items())


@having("x0")
def test_response(case):
    found = sm.response(system_in(case), case["u"], case["x0"])._asdict()
    assert {name: found[name] for name in found if name in case} == {
        name: mat(case[name]) for name in found if name in case
    }


@having("transform")
def test_transformation(case):
    change = {name: x for name, x in case["transform"].items() if name in "PT"}
    assert list(sm.similarity_transform(system_in(case), **change))[:3] == [mat(case["transform"][x]) for x in "ABC"]


@having("controllable")
def test_controllability(case):
    test = sm.controllability(system_in(case))
    assert bool(test) is case["controllable"]
    assert test.hidden_eigenvalues == (() if test else (expr("alpha"),))
