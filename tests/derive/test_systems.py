import pytest

import symmodal as sm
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
    ],
)
def test_remarks(solution, remark):
    assert remark in " ".join(str(solution()).split())
