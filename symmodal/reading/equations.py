"""A linear differential or difference equation with constant coefficients, read as its two polynomials."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

import sympy as sp
from sympy import Add, Derivative, Eq, Expr, Symbol
from sympy.core.function import AppliedUndef

from symmodal.errors import InputError
from symmodal.reading.api import read_expression

_NAME = r"(?P<name>[A-Za-z])"
_ARGUMENT = r"(?:\s*\(\s*t\s*\))?"
_SHIFT = r"\s*(?P<index>[kn])\s*(?P<shift>[-+]\s*\d{1,3})?\s*"
# Each pattern finds one signal, and its order in the group `order`, `marks` or `shift`.
_FORMS = [
    rf"\\frac\s*\{{\s*d(?:\^\{{?(?P<order>\d{{1,3}})\}}?)?\s*{_NAME}\s*\}}\s*\{{\s*dt(?:\^\{{?\d+\}}?)?\s*\}}",
    rf"d(?:\^?(?P<order>\d{{1,3}}))?\s*{_NAME}{_ARGUMENT}\s*/\s*dt(?:\^?\d+)?",
    rf"\\(?P<marks>d{{1,4}})ot\s*(?:\{{\s*|\s){_NAME}\s*\}}?{_ARGUMENT}",
    rf"{_NAME}(?P<marks>'+){_ARGUMENT}",
    rf"{_NAME}\^(?:\{{\s*\(|\()\s*(?P<order>\d{{1,3}})\s*\)\s*\}}?{_ARGUMENT}",
    rf"{_NAME}\s*(?:\[|\(|_\{{|_\(){_SHIFT}[\])}}]",
    rf"{_NAME}_(?P<index>[kn])\b(?P<shift>)",
    rf"{_NAME}\s*\(\s*t\s*\)(?P<marks>)",
]
_PRIMES = str.maketrans(
    {"′": "'", "″": "''", "‴": "'''", "’": "'", '"': "''", "\u0307": "'", "\u0308": "''", "\u20db": "'''", "−": "-"}
)
_INPUTS = "urfFxv"
_WORDS = {"mu", "nu", "tau", "exp", "max"}  # They end in the letter of a signal, and are not a product.


class LinearEquation(NamedTuple):
    """Σ left[i]·y⁽ⁱ⁾ = Σ right[i]·u⁽ⁱ⁾; in discrete time i counts steps from the earliest."""

    left: list[Expr]
    right: list[Expr]
    discrete: bool


def is_equation(source: object) -> bool:
    """Whether it relates signals. "G(s) = 1/s" only gives a function a name."""
    if not isinstance(source, str):
        return isinstance(source, Eq)
    return source.count("=") == 1 and not re.match(r"\s*\$?\s*[A-Z]\w*\s*(\(\s*[sz]\s*\))?\s*=[^']*$", source)


def read_equation(source: str | Eq) -> LinearEquation:
    balance, signals, discrete = _from_text(source) if isinstance(source, str) else _from_sympy(source)
    names = list(dict.fromkeys(name for name, _ in signals.values()))
    if len(names) != 2:
        raise InputError(
            f"The equation has the signals {', '.join(names) or 'none'}. It needs one output and one input, "
            "as in y'' + 3y' + 2y = u or y[k+1] - 0.5y[k] = u[k]."
        )
    output = "y" if "y" in names else names[names[0] == "u"]
    lowest = min(order for _, order in signals.values()) if discrete else 0
    sides: list[dict[int, Expr]] = [{}, {}]
    for symbol, (name, order) in signals.items():
        sides[name != output][order - lowest] = balance.diff(symbol) * (1 if name == output else -1)
    time = {"k", "n"} if discrete else {"t"}
    for coefficient in (*sides[0].values(), *sides[1].values()):
        if coefficient.has(*signals) or time & {x.name for x in coefficient.free_symbols}:
            raise InputError("The equation must be linear, with coefficients that do not depend on time.")
    rest = sp.expand(balance.xreplace(dict.fromkeys(signals, sp.S.Zero)))
    if rest != 0:
        raise InputError(f"The equation has the term {-rest}, which holds neither signal. Make it part of the input.")
    left, right = ([side.get(i, sp.S.Zero) for i in range(max(side) + 1)] for side in sides)
    return LinearEquation(left, right, discrete)


def _from_text(source: str) -> tuple[Expr, dict[Symbol, tuple[str, int]], bool]:
    text = unicodedata.normalize("NFD", source.strip().strip("$")).translate(_PRIMES)
    found: list[tuple[str, int]] = []
    kinds: set[bool] = set()

    def placeholder(name: str, order: int) -> str:
        found.append((name, order))
        return f" ⟦{len(found) - 1}⟧ "

    def replace(match: re.Match[str]) -> str:
        groups = match.groupdict()
        kinds.add("shift" in groups)
        if "shift" in groups:
            return placeholder(match["name"], int(re.sub(r"\s", "", match["shift"] or "0")))
        return placeholder(match["name"], len(match["marks"]) if "marks" in groups else int(match["order"] or 1))

    text = re.sub(
        "|".join(f"(?:{re.sub(r'[(][?]P<[a-z]+>', '(?:', form)})" for form in _FORMS),
        lambda m: _first_form(m[0], replace),
        text,
    )
    if len(kinds) > 1:
        raise InputError("The equation mixes derivatives and time steps.")
    names = {name for name, _ in found}
    plain = {word[-1] for word in re.findall(r"[A-Za-z]+\b", text) if word not in _WORDS}
    if len(names) < 2:
        names |= set(
            [name for name in "y" + _INPUTS if name in plain - names][: 2 - len(names)]
            if "y" not in names
            else [name for name in _INPUTS if name in plain][:1]
        )

    def bare(match: re.Match[str]) -> str:
        word = match[0]
        return word[:-1] + placeholder(word[-1], 0) if word[-1] in names and word not in _WORDS else word

    text = re.sub(r"[A-Za-z]+\b", bare, text)
    signals = {Symbol(f"signal_{found.index(signal)}"): signal for signal in found}
    text = re.sub(
        r"(?P<before>[\w)}]\s*)?⟦(\d+)⟧",
        lambda m: f"{m['before'] + '*' if m['before'] else ''}signal_{found.index(found[int(m[2])])}",
        text,
    )
    try:
        left, right = (read_expression(side, "equation") for side in text.split("="))
    except InputError as error:
        raise InputError(re.sub(r"\*?signal_(\d+)", lambda m: found[int(m[1])][0], str(error))) from None
    return left - right, signals, kinds == {True}


def _first_form(text: str, replace: object) -> str:
    match = next(m for form in _FORMS if (m := re.fullmatch(form, text)))
    return replace(match)  # type: ignore[operator]


def _from_sympy(equation: Eq) -> tuple[Expr, dict[Symbol, tuple[str, int]], bool]:
    balance = Add(equation.lhs, -equation.rhs)
    discrete = not balance.has(Derivative)
    signals: dict[Symbol, tuple[str, int]] = {}
    replacements = {}
    for x in sp.ordered(balance.atoms(Derivative, AppliedUndef)):
        function = x.expr if isinstance(x, Derivative) else x
        order = x.derivative_count if isinstance(x, Derivative) else function.args[0].as_coeff_Add()[0]
        if not isinstance(function, AppliedUndef) or not order.is_Integer or (order and not discrete and x is function):
            raise InputError(f"The equation holds {x}, which is no derivative or whole time step of a signal.")
        replacements[x] = sp.Dummy()
        signals[replacements[x]] = (function.func.__name__, int(order))
    return read_expression(balance.xreplace(replacements), "equation"), signals, discrete
