import re
import unicodedata

import pytest

import symmodal as sm
from symmodal.cli.main import main
from tests.derive.system_corpus import SYSTEM_GROUPS, calls


@pytest.mark.parametrize("group", ["lagrange", "hidden", "discrete", SYSTEM_GROUPS[-1]])
def test_results_are_those_of_the_plain_functions(group):
    for name, arguments, options in calls(group):
        plain = {key: value for key, value in options.items() if key != "method"}
        assert getattr(sm.derive, name)(*arguments, **options).result == getattr(sm, name)(*arguments, **plain)


@pytest.mark.parametrize(
    ("solution", "remark"),
    [
        (lambda: sm.derive.realization("y'' + 3y' + 2y = u' + u"), "The common factor s + 1 cancels"),
        (lambda: sm.derive.controllability(sm.StateSpace("[2 0; 0 3]", [1, 1])), "Vandermonde matrix"),
        (lambda: sm.derive.controllability(sm.StateSpace("[2 0; 0 2]", [1, 1]), method="jordan"), "A single input"),
        (lambda: sm.derive.canonical_form(sm.StateSpace("[1 2; 3 0]", [1, 1]), "diagonal"), "is not controllable"),
        (lambda: sm.derive.similarity_transform("[1 2; 3 4]", T="[0 1; 1 0]"), "only reorders the states"),
        (lambda: sm.derive.response(sm.StateSpace(-1, 1), "Heaviside(t - T)"), "assumes T > 0"),
        (lambda: sm.derive.impulse_response("(s + 2)/(s + 1)"), "D δ(t)"),
        (lambda: sm.derive.realization("[1/(s+1), 1/(s+2)]", "diagonal"), "det(sI - A_m) = (s + 1)(s + 2),"),
        (lambda: sm.derive.realization("[1/(s+1), 1/(s+2)]", "diagonal"), "D\u0302 = [0 0]"),
        (lambda: sm.derive.matrix_power("[0 1; 0 0]", method="z-transform"), "↦ δ[k - j]"),
        (lambda: sm.derive.jordan_form("[i 1; 0 i]"), "chains of length j"),
        (lambda: sm.derive.jordan_form("[i 1; 0 i]", notation=sm.Notation(imaginary="j")), "chains of length i"),
    ],
)
def test_remarks(solution, remark):
    assert remark in " ".join(str(solution()).split())


@pytest.mark.parametrize("form", ["diagonal", "jordan", "real"])
def test_the_answer_of_a_realization_is_its_four_matrices(form, capsys):
    assert main(["realize", "[1/(s+1), 1/(s+2)]", "--form", form, "--answer"]) == 0
    assert re.findall(r"(\w)\W? =", unicodedata.normalize("NFD", capsys.readouterr().out)) == list("ABCD")


def test_sampling_gives_an_output_matrix_only_where_one_was_given():
    assert "C_d" not in str(sm.derive.discretize(sm.StateSpace("[0 1; 0 0]", [0, 1]), "T"))
    assert "C_d" in str(sm.derive.discretize(sm.StateSpace("[0 1; 0 0]", [0, 1], "[1 0]"), "T"))
