"""Rounds the numbers in a finished exact result, each one once."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import mpmath
from sympy import (
    Add,
    Basic,
    DiracDelta,
    Expr,
    Float,
    Heaviside,
    I,
    Integer,
    KroneckerDelta,
    MatrixBase,
    Mul,
    S,
    binomial,
)

from symmodal.errors import InputError, LimitError
from symmodal.exact.partial_fractions import Factored
from symmodal.exact.root_objects import AtRoot, Root, SumOverRoots

MAX_DIGITS = 1000
_CLOSE = 0.05  # Relative distance below which modes cancel enough to cost digits.


def check_digits(digits: Any) -> None:
    if digits is None:
        return
    if isinstance(digits, bool) or not hasattr(digits, "__index__") or digits < 1:
        raise InputError(f"digits is {digits!r}: give a whole number from 1 up, such as digits=4.")
    if digits > MAX_DIGITS:
        raise LimitError(f"digits is {digits}, and the limit is {MAX_DIGITS}.")


def guarded_digits(digits: int | None, factors: Factored) -> int | None:
    """`digits`, and as many more as close roots would otherwise cancel.

    Four digits of (e^{-t} - e^{-1.00001t})/0.00001 would leave zero.
    """
    check_digits(digits)
    if digits is None:
        return None
    roots = [(root, exponent) for factor, exponent in factors for root in factor.roots if root.value.is_number]
    lost = 0.0
    for root, _ in roots:
        size, gaps = abs(root.value.evalf(5)), []
        for other, exponent in roots:
            if size and other is not root and (root.kind == "single" or other is not root.conjugate()):
                gap = abs((root.value - other.value).evalf(5, maxn=4 * MAX_DIGITS)) / size
                gaps += [-float(mpmath.log10(gap))] * exponent if 0 < gap < _CLOSE else []
        lost = max(lost, sum(gaps))
    return int(digits) + math.ceil(lost)


def rounded(value: Any, digits: int | None) -> Any:
    """An expression, matrix or sequence with its numbers rounded. Small whole numbers stay as they are."""
    if digits is None:
        return value
    if isinstance(value, MatrixBase):
        return value.applyfunc(lambda entry: rounded(entry, digits))
    if isinstance(value, Sequence):
        return tuple(rounded(item, digits) for item in value)
    return _rounded(value, int(digits))


def _rounded(expression: Basic, digits: int) -> Basic:
    if isinstance(expression, Expr) and expression.is_number:
        return _number(expression, digits)
    if expression.is_Atom or isinstance(expression, Root | AtRoot | KroneckerDelta | binomial | Heaviside | DiracDelta):
        return expression
    if isinstance(expression, SumOverRoots):
        return SumOverRoots(expression.args[0], _rounded(expression.args[1], digits))
    if expression.is_Add or expression.is_Mul:
        operation = Add if expression.is_Add else Mul
        number = operation(*(x for x in expression.args if x.is_number))
        rest = [x for x in expression.args if not x.is_number]
        if expression.is_Mul and len(rest) == 1 and rest[0].is_Add:
            # SymPy would spread a rounded factor over the sum, and round a second time.
            return _rounded(Add(*(number * term for term in rest[0].args)), digits)
        return operation(_number(number, digits), *(_rounded(x, digits) for x in rest))
    if expression.is_Pow and expression.exp.is_Rational:
        return _rounded(expression.base, digits) ** expression.exp
    if expression.is_Pow and expression.base.is_number and expression.base.is_positive:
        scale, rest = expression.exp.as_content_primitive()
        return _number(expression.base**scale, digits) ** _rounded(rest, digits)
    return expression.func(*(_rounded(x, digits) for x in expression.args))


def _number(number: Expr, digits: int) -> Expr:
    if number.is_Integer and abs(number) < 10 ** max(digits, 6):
        return number
    if number.is_Add or number.is_Mul:
        real, imaginary = number.as_independent(I, as_Add=True)
        if imaginary != 0 and (imaginary / I).is_Rational and real.is_Rational:
            return _number(real, digits) + I * _number(imaginary / I, digits)
    if number is I or (not number.is_finite and number.is_finite is not None):
        return number
    parts = number.evalf(digits + 15, maxn=4 * MAX_DIGITS).as_real_imag()
    real, imaginary = (_decimal(part, digits) for part in parts)
    return real + I * imaginary


def _decimal(part: Expr, digits: int) -> Expr:
    # SymPy marks a sum that cancelled to nothing by giving it no correct bits.
    if not part.is_Float or part._prec <= 1 or not part:
        return Integer(part) if part.is_Integer else S.Zero
    return Float(mpmath.libmp.to_str(part._mpf_, digits), digits)
