"""Lists, arrays and SymPy matrices, and the rules for floats."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from sympy import I, Matrix
from sympy import Rational as R

from symmodal.errors import InexactFloatWarning
from symmodal.reading import read_expression, read_matrix

pytestmark = pytest.mark.filterwarnings("error::symmodal.errors.InexactFloatWarning")

m = sp.Symbol("m", positive=True)


@pytest.mark.parametrize(
    ("source", "rows"),
    [
        ([[1, Fraction(1, 3)], [Decimal("0.1"), "2 sqrt(2)"]], [[1, R(1, 3)], [R(1, 10), 2 * sp.sqrt(2)]]),
        (((1, 2), (3, m)), [[1, 2], [3, m]]),
        ([1, 2], [[1, 2]]),
        (5, [[5]]),
        (m + 0.5, [[m + R(1, 2)]]),
        ([[0.5 - 2j]], [[R(1, 2) - 2 * I]]),
        (np.array([[1, 2], [3, 4]], dtype=np.uint8), [[1, 2], [3, 4]]),
        (np.array([0.1, 1 / 3], dtype=np.float32), [[R(1, 10), R(1, 3)]]),
        (np.array([[0.1 + 0.7j]], dtype=np.complex64), [[R(1, 10) + 7 * I / 10]]),
        (np.array([[True, False]]), [[1, 0]]),
        (np.array(2.5), [[R(5, 2)]]),
        ([np.array([1, 2]), np.array([3, 4])], [[1, 2], [3, 4]]),
        (Matrix([[0.25 * m, m**0.5]]), [[m / 4, sp.sqrt(m)]]),
        (Matrix([1, R(1, 2)]), [[1], [R(1, 2)]]),
        (sp.SparseMatrix([[1, 0], [0, 2]]), [[1, 0], [0, 2]]),
        (sp.Identity(2), [[1, 0], [0, 1]]),
    ],
)
def test_objects(source, rows):
    result = read_matrix(source)
    assert type(result) is sp.ImmutableMatrix
    assert result == Matrix(rows)


@pytest.mark.parametrize(
    ("number", "meant"),
    [
        (0.1, R(1, 10)),
        (0.1 + 0.2, R(3, 10)),
        (1 / 3, R(1, 3)),
        (-22 / 7, R(-22, 7)),
        (1 - 1 / 3, R(2, 3)),
        (1.1 * 1.1, R(121, 100)),
        (6.02214076e23, 602214076 * 10**15),
        (1e-300, R(1, 10**300)),
        (2.0**53, 2**53),
        (-0.0, 0),
        (sp.Float(1 / 3), R(1, 3)),
        (sp.Float("0.1", 40), R(1, 10)),
        (mpmath.mpf(1) / 7, R(1, 7)),
        (np.float16(0.1), R(1, 10)),
    ],
)
def test_a_float_near_a_simple_number_is_that_number(number, meant):
    assert read_expression(number, "x") == meant


@pytest.mark.parametrize(
    ("number", "decimal"),
    [
        (math.sqrt(2), "1.4142135623730951"),
        (math.pi, "3.141592653589793"),
        (math.cos(math.pi / 2), "6.123233995736766e-17"),
        (np.float32(math.pi), "3.1415927"),
    ],
)
def test_any_other_float_is_its_decimal_with_one_warning(number, decimal):
    with pytest.warns(InexactFloatWarning, match=f"B: the float {decimal}") as caught:
        assert read_matrix([[number, number]], "B") == Matrix([[R(decimal)] * 2])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_typed_decimal_is_never_rounded():
    assert read_expression("0.3333333333333333", "x") == R(3333333333333333, 10**16)
