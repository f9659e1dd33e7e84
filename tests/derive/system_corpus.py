"""Varied worked solutions for systems, each with the plain function and the arguments that it answers."""

import sympy as sp
from sympy import DiracDelta, Heaviside, KroneckerDelta, Piecewise

import symmodal as sm
from tests.cases import TEXTBOOK
from tests.support import k, t

S = sm.StateSpace
SYSTEMS = {
    "lagrange": S("[-1 1; 0 -2]", [0, 1], [2, 1]),
    "pair": S(TEXTBOOK["companion-pair"]["A"], [0, 0, 1], [2, 0, 0], 3),
    "chain": S("[-2 1 0; 0 -2 1; 0 0 0]", [0, 1, 1], [1, 0, 1]),
    "two by two": S("[0 1 0; -4 0 0; 1 1 -1]", "[1 0; 0 1; 1 1]", "[1 0 0; 0 1 1]", "[0 1; 0 0]"),
    "hidden": S("[-1 1 0; 0 -2 0; 1 1 -3]", [1, -1, 0], [1, 1, 0]),
    "parameters": S(*(TEXTBOOK["lure-double"][name] for name in "ABC")),
    "spring": S("[0 1; -c/m -b/m]", ["0", "1/m"], [1, 0]),
    "cubic": S("[0 1 0; 0 0 1; -1 -2 -3]", [0, 0, 1], [1, 1, 0]),
    "motor": S("[-10 1; -0.02 -2]", [0, 2], [1, 0]),
    "scalar": S(-2, 3, 1),
    "discrete": S("[0 1; -1/6 5/6]", [0, 1], [1, 1], 1, dt=True),
    "discrete pair": S("[1 2 0; -2 1 0; 1 0 0]", [0, 1, 1], [1, 0, 1], dt=True),
}
INPUTS = [sp.exp(-2 * t) + sp.sin(2 * t), Piecewise((t, t < 1), (1, True)) + DiracDelta(t - 2), 1 / (1 + t) + 2]
SEQUENCES = [k + sp.cos(sp.pi * k / 3), KroneckerDelta(k, 1) + Heaviside(k - 3, 1) * 2**k, 1 / (1 + k) + 2]


def calls_for(system):
    n, m = system.B.shape
    single = system.D.shape == (1, 1) and sm.minimal_realization(system) == system
    smooth, switched, other = ([u] * m for u in (INPUTS if system.dt is None else SEQUENCES))
    calls = [
        (name, (system,), {})
        for name in ("transfer_function", "kalman_decomposition", "minimal_realization", "impulse_response")
    ]
    calls += [("similarity_transform", (system,), {name: sp.eye(n) + sp.ones(n)}) for name in "PT"]
    calls += [
        (name, (system,), {"method": x})
        for name in ("controllability", "observability")
        for x in ("rank", "pbh", "jordan")
    ]
    forms = ["jordan", "real", *(["controllable", "observable", "lure"] if single else [])]
    calls += [("canonical_form", (system, form), {}) for form in forms]
    calls += [
        ("realization", (sm.transfer_function(system), form), {}) for form in dict.fromkeys([*forms, "controllable"])
    ]
    for method in ("lagrange", "modal", "laplace"):
        calls.append(("response", (system, smooth, list(range(1, n + 1))), {"method": method}))
        calls.append(("step_response", (system,), {"method": method}))
    calls += [("response", (system, switched), {"t0": -1, "method": x}) for x in ("lagrange", "laplace")]
    calls.append(("response", (system, other), {}))
    calls += [("discretize", (system, "T"), {})] * (system.dt is None)
    return calls + [("stability", (system,), {})] * (not system.A.free_symbols)


OTHERS = [
    ("realization", (TEXTBOOK["jordan-realization"]["G"], "jordan"), {"residues": "input"}),
    ("realization", ("y'' + 3y' + 2y = u' + u",), {}),
    ("realization", ("y[k+2] - y[k+1] - y[k] = u[k+2]", "diagonal"), {"digits": 4}),
    ("realization", ("(2s^5 + 1)/((s + 1)(s^2 + 2s + 5)^2)", "real"), {}),
    ("realization", ("5",), {}),
    ("minimal_realization", ("[1/(s+1), 2/(s+1); 3/(s+1), 6/(s+2)]",), {}),
    ("minimal_realization", (S("[1 0; 0 2]", [1, 0], [0, 1]),), {}),
    ("canonical_form", (S(*(TEXTBOOK["lure-distinct"][name] for name in "ABC")), "lure"), {}),
    ("canonical_form", (S("[-3 1; 1 -3]", [1, 2], [2, 3]), "diagonal"), {"order": [-4]}),
    ("controllability", (S("[a 0; 0 b]", [1, 1]),), {}),
    ("controllability", (S("[a 0; 0 a]", "[b1; b2]"),), {"method": "jordan"}),
    ("response", ("[0 1; -1 0]", None, "[c1; c2]"), {"method": "modal"}),
    ("response", (S(-1, 1, 1), "Heaviside(t - T)"), {"digits": 3}),
    ("response", (SYSTEMS["lagrange"],), {"method": "laplace"}),
    ("response", (S("0.5", 1, dt=True), "sin(2k + 1) + sin(0.3k + 1)"), {}),
    ("stability", ("y'' - y = u' - u",), {}),
    ("impulse_response", ("(s + 2)/(s + 1)",), {"method": "laplace"}),
    ("discretize", (S("[0 1; 0 -0.5]", [0, 1]), "0.1"), {"digits": 4}),
    ("kalman_decomposition", (S("[1 0; 0 2]", C=[1, 0]),), {}),
]


def calls(group):
    return OTHERS if group == "other systems" else calls_for(SYSTEMS[group])


SYSTEM_GROUPS = [*SYSTEMS, "other systems"]
