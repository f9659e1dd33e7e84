"""Each of these would take minutes or gigabytes if it were computed before it was measured."""

from decimal import Decimal
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
import sympy as sp

from symmodal.errors import LimitError
from symmodal.reading import read_expression, read_matrix

a, b = sp.symbols("a b")

PAST_A_LIMIT = {
    "digits": [
        "[9^9^9 0; 0 1]",
        "1e999999999",
        "1e-999999999",
        "1e" + "9" * 5000,
        "9" * 1001,
        "1" * 900_000,
        "10^1000",
        "10^600*10^600",
        "(1+i)^(10^9)",
        "2^(k+10^9)",
        "exp(10^9*log(9))",
        "exp(exp(exp(10)))",
        "sinh(atanh(1e999))",
        "sqrt(1e-999+i)",
        "sinh(sinh(sinh(9)))",
        "1e999*[1e999 1]",
        r"\begin{bmatrix} 9^{9^{9}} \end{bmatrix}",
        "a = 10^600; b = a*a; A = [b 1]",
        10**1000,
        Fraction(1, 10**1000),
        Decimal("1e999999999"),
        sp.Float(10) ** 10**9,
        sp.Matrix([[10**1000]]),
        sp.Pow(9, sp.Pow(9, 9, evaluate=False), evaluate=False),
    ],
    "degree": [
        "[(a+b)^100000 0; 0 1]",
        "a^60*(a+1)^60",
        "((a+1)^20+1)^20",
        "12^0.123456789",
        "12^(1/97)*12^(1/89)*12^(1/83)",
        sp.Matrix([[(a + b) ** 101]]),
        [[a**101.0]],
    ],
    "nesting": [
        "(" * 51 + "1" + ")" * 51,
        "[" * 500_000,
        "-" * 5000 + "a",
        "√" * 5000 + "a",
        "a**" * 5000 + "a",
        [["{" * 51 + "1" + "}" * 51]],
        reduce(lambda x, _: sp.sin(x), range(60), a),
    ],
    "rows": ["1\n" * 101, "1\n" * 400_000, "[" + "1;" * 400_000 + "]", [[1]] * 101, np.zeros((101, 1)), "eye(999)"],
    "columns": ["1 " * 400_000, "1,2;" + "1," * 101, [1] * 101, sp.zeros(1, 101), range(10**12)],
    "1 MB": [" " * 1_000_001, "α" * 500_001],
    "binomial": ["binomial(10^9, 10^8)"],
}


@pytest.mark.parametrize(
    ("limit", "source"),
    [
        pytest.param(limit, source, id=f"{limit}-{i}")
        for limit, sources in PAST_A_LIMIT.items()
        for i, source in enumerate(sources)
    ],
)
def test_past_a_limit(limit, source):
    with pytest.raises(LimitError, match=limit):
        read_matrix(source)


def test_at_the_limits():
    assert read_expression("9" * 1000, "x") == 10**1000 - 1
    assert read_expression("10^999", "x") == 10**999
    assert read_expression("(a+1)^100*b^100", "x") == (a + 1) ** 100 * b**100
    assert read_expression("(" * 50 + "a" + ")" * 50, "x") == a
    assert read_expression("sin(" * 50 + "a" + ")" * 50, "x") == reduce(lambda x, _: sp.sin(x), range(50), a)
    assert read_matrix(("1 " * 100 + "\n") * 100) == sp.ones(100, 100)
