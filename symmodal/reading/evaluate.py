"""A syntax tree to a SymPy expression. Notation that people read in two ways is refused here."""

import re
from dataclasses import dataclass, field

from sympy import Abs, Expr, I, Integer, Rational, S, Symbol, binomial, log

from symmodal.errors import InputError
from symmodal.reading import names
from symmodal.reading.arithmetic import add, apply, multiply, power
from symmodal.reading.floats import exact_decimal, not_finite
from symmodal.reading.limits import MAX_NESTING, too_deep
from symmodal.reading.messages import quoted
from symmodal.reading.parser import Node, Token

_CONSTANTS = {"i": I, "j": I, "I": I, "pi": S.Pi, "Pi": S.Pi}
_ROOT_SIGNS = {"√": 2, "∛": 3, "∜": 4}
_FLAT_RULES = {"sum", "product", "run", "number", "name", "symbol", "constant"}
_SIGNALS = {"u": "heaviside", "H": "heaviside", "delta": "dirac"}


@dataclass
class Scope:
    """What the entries of one matrix share."""

    values: dict[str, Expr | None] = field(default_factory=dict)  # Assigned earlier; None for a matrix.
    variable: str | None = None
    inexact: list[str] = field(default_factory=list)
    known: dict[tuple[str, bool], Expr] = field(default_factory=dict)
    roles_of_e: set[str] = field(default_factory=set)


def _word(node: Node) -> str | None:
    return node.parts[0].text if node.rule == "name" else None


def _base(node: Node) -> Node:
    return node.parts[0] if node.rule == "power" else node


def _first_token(node: Node | Token) -> Token:
    while isinstance(node, Node):
        node = node.parts[0]
    return node


def _unsigned(node: Node) -> Node:
    while node.rule == "signed":
        node = node.parts[1]
    return node


def _mentions(node: Node, word: str) -> bool:
    return _word(node) == word or any(_mentions(part, word) for part in node.parts if isinstance(part, Node))


def _is_bare_call(node: Node) -> bool:
    """Whether a run ends in a function whose argument has no brackets."""
    factors = [_base(part).rule for part in node.parts] if node.rule == "run" else []
    if "function" not in factors:
        return False
    return factors[::-1].index("function") > 0 and not {"group", "brace"} & set(factors[-1:])


class Evaluator:
    """One method for each rule of the grammar."""

    def __init__(self, source: str, scope: Scope) -> None:
        self.source = source
        self.scope = scope
        self.depth = 0

    def value(self, node: Node) -> Expr:
        nests = node.rule not in _FLAT_RULES
        self.depth += nests
        # A bracket may bring a sign and a power with it; brackets themselves are counted in the text.
        if self.depth > 2 * MAX_NESTING:
            raise too_deep()
        result = getattr(self, f"_{node.rule}")(*node.parts)
        self.depth -= nests
        return result

    def ambiguous(self, advice: str) -> InputError:
        return InputError(f"{quoted(self.source)} can be read in two ways. {advice}")

    def _number(self, token: Token) -> Expr:
        if re.match("0[0-9]+$", token.text):
            raise InputError(f"{quoted(token.text)} starts with a zero, like part of a date or of a decimal.")
        return exact_decimal(token.text)

    def _constant(self, token: Token) -> Expr:
        return S.Exp1

    def _symbol(self, token: Token) -> Expr:
        return Symbol(token.text)

    def _name(self, token: Token) -> Expr:
        word, variable = token.text, self.scope.variable
        if word in self.scope.values:
            value = self.scope.values[word]
            if value is None:
                raise InputError(f"{word} is a matrix and cannot stand in an entry. Write its entries out.")
            return value
        if word in _CONSTANTS:
            return _CONSTANTS[word]
        if word.lower() in names.NOT_NUMBERS or word in ("NA", "True", "False", "TRUE", "FALSE"):
            raise not_finite(word)
        if variable and word.endswith(variable) and (len(word) == 2 or word[:-1] in names.GREEK_NAMES):
            raise self.ambiguous(
                f"Write {word[:-1]}*{variable} for a product, or {word[:-1]}_{variable} for a name."
            )
        if word == "e":
            self._note_e("parameter")
        return Symbol(word)

    def _note_e(self, role: str) -> None:
        self.scope.roles_of_e.add(role)
        if len(self.scope.roles_of_e) > 1:
            raise InputError(
                "e stands both alone, as a parameter, and under a number, as the exponential. "
                "Write exp(1) and exp(2) for Euler's number, or rename the parameter."
            )

    def _function(self, token: Token) -> Expr:
        raise InputError(f"{token.text} is a function and needs an argument, as in {token.text}(x).")

    def _group(self, opening: Token, *items: Node) -> Expr:
        if len(items) > 1:
            raise InputError(f"cannot read {quoted(self.source)}: it holds a list where one value should be.")
        return self.value(items[0])

    _brace = _group

    def _sum(self, first: Node, *rest: Node | Token) -> Expr:
        pairs = zip(rest[::2], rest[1::2], strict=True)
        return add([self.value(first), *(self._signed(sign, term) for sign, term in pairs)])  # type: ignore[arg-type]

    def _signed(self, sign: Token, operand: Node) -> Expr:
        return -self.value(operand) if sign.text == "-" else self.value(operand)

    def _product(self, *parts: Node) -> Expr:
        factors = [self.value(parts[0])]
        for before, sign, operand in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            if _first_token(sign).type == "TIMES":
                factors.append(self.value(operand))
                continue
            if _is_bare_call(_unsigned(before)):
                raise self.ambiguous("Put the function's argument in brackets: sin(t/2) or sin(t)/2.")
            divisor = _unsigned(operand)
            if divisor.rule == "run" and len(self._factors(divisor.parts)) > 1:
                raise self.ambiguous("Show what is divided: 1/(2a) or (1/2)a.")
            factors.append(self._raise(operand, S.NegativeOne))
        return multiply(factors)

    def _fraction(self, above: Node, below: Node) -> Expr:
        return multiply([self.value(above), self._raise(below, S.NegativeOne)])

    def _raise(self, node: Node, exponent: Expr) -> Expr:
        base = self.value(node)
        if exponent.is_negative and "I" not in self.scope.values and _mentions(node, "I"):
            if not (base.is_number and base.is_Add):
                raise InputError(
                    "I in a denominator could be the imaginary unit or an inertia. "
                    "Write i for the imaginary unit, or call the inertia J or I_1."
                )
        return power(base, exponent)

    def _power(self, base: Node, sign: Token, exponent: Node) -> Expr:
        value = self.value(exponent)
        if _word(base) == "e" and "e" not in self.scope.values:
            if value.is_Integer:
                self._note_e("exponential")
            result = power(S.Exp1, value)
        else:
            result = self._raise(base, value)
        if _unsigned(exponent).rule == "power" and sign.text != "**":
            raise self.ambiguous("MATLAB and mathematics differ here: write (a^b)^c or a^(b^c).")
        return result

    def _root(self, sign: Token, operand: Node) -> Expr:
        return _root(self.value(operand), Integer(_ROOT_SIGNS[sign.text]))

    def _nth_root(self, index: Node, operand: Node) -> Expr:
        return _root(self.value(operand), self.value(index))

    def _absolute(self, operand: Node) -> Expr:
        return apply(Abs, [self.value(operand)])

    def _binomial(self, above: Node, below: Node) -> Expr:
        return apply(binomial, [self.value(above), self.value(below)])

    def _run(self, *parts: Node) -> Expr:
        factors = self._factors(list(parts))
        return multiply(
            [self._call(*factor) if len(factor) > 1 else self.value(factor[0]) for factor in factors]
        )

    def _factors(self, parts: list[Node]) -> list[list[Node]]:
        """Split a run into factors, each one node or a function with its argument."""
        factors: list[list[Node]] = []
        bare = False  # Inside an argument that has no brackets.
        for before, part in zip([None, *parts], parts, strict=False):
            rule = _base(part).rule
            if before is not None and _base(before).rule == "function":
                bare = rule not in ("group", "brace")
                factors[-1].append(part)
                continue
            if before is not None:
                self._check_neighbors(before, part)
            if bare and rule != "function" and not (part.rule == "power" and _word(_base(part)) == "e"):
                apart = _first_token(part).spaced and _word(before or part) and _word(part) not in ("t", "k")
                if rule == "group" or apart:
                    raise self.ambiguous("Put the function's argument in brackets.")
                factors[-1].append(part)
            else:
                bare = False
                factors.append([part])
        return factors

    def _check_neighbors(self, left: Node, right: Node) -> None:
        """Refuse two factors side by side that may not be meant as a product."""
        tight = not _first_token(right).spaced
        if right.rule == "number" and left.rule != "group":
            raise InputError(
                f"cannot read {quoted(self.source)}: a separator or a sign is missing "
                f"before {quoted(right.parts[0].text)}."
            )
        if left.rule == "number" and right.rule == "fraction":
            if all(part.parts[1].rule == "number" for part in right.parts):
                raise self.ambiguous("Write a mixed number as a sum, and a product with a times sign.")
        if left.rule == "power" and tight and _word(left.parts[0]) == "e" and left.parts[1].text != "{^}":
            if _unsigned(left.parts[2]).rule not in ("group", "brace"):
                raise self.ambiguous("Put the exponent in brackets: e^(2t) or e^(2)t.")
        if left.rule == "root" and left.parts[1].rule in ("number", "name") and tight:
            if _word(_base(right)) not in (None, "i", "j"):
                raise self.ambiguous("Show how far the root reaches: √(2a) or √2*a.")
        if (word := _word(left)) and right.rule in ("group", "power") and _base(right).rule == "group":
            self._check_not_a_call(word, _base(right))

    def _check_not_a_call(self, word: str, group: Node) -> None:
        """s(s + 1) is a product, but f(x), u(t - 1) and floor(a + b) are calls."""
        if word in _SIGNALS and any(_mentions(group, variable) for variable in "tkn"):
            raise self.ambiguous(
                f"Write {_SIGNALS[word]}(...) for the signal, or {word}*(...) for a product."
            )
        is_word = len(word) > 2 and word.isalpha() and word[1:].islower() and word not in names.GREEK_NAMES
        is_simple = len(group.parts) > 2 or group.parts[1].rule in ("name", "number")
        if is_word or (is_simple and not group.parts[0].spaced):
            raise InputError(f"{quoted(word)} is not a known function. For a product, write {word}*(...).")

    def _call(self, head: Node, first: Node, *rest: Node) -> Expr:
        word = _first_token(head).text
        exponents = [self.value(head.parts[2])] if head.rule == "power" else []
        if exponents == [-1] and word in names.INVERSES:
            word, exponents = names.INVERSES[word], []
        if _base(first).rule in ("group", "brace"):
            arguments = [self.value(item) for item in _base(first).parts[1:]]
            exponents += [self.value(first.parts[2])] if first.rule == "power" else []
        elif _base(first).rule == "function":
            raise self.ambiguous("Put the function's argument in brackets.")
        else:
            arguments = [multiply([self.value(part) for part in (first, *rest)])]
        result = _apply(word, arguments)
        for exponent in exponents:
            result = power(result, exponent)
        return result


def _root(radicand: Expr, index: Expr) -> Expr:
    exponent = power(index, S.NegativeOne)
    # On paper the cube root of -8 is -2, and not SymPy's principal root.
    if index.is_odd and radicand.is_number and radicand.is_negative:
        return -power(-radicand, exponent)
    return power(radicand, exponent)


def _apply(word: str, arguments: list[Expr]) -> Expr:
    counts = names.ARGUMENT_COUNTS.get(word, (1,))
    if len(arguments) not in counts:
        raise InputError(f"{word} takes {' or '.join(map(str, counts))} argument(s), not {len(arguments)}.")
    if word in names.ROOTS:
        return _root(arguments[0], Rational(names.ROOTS[word]))
    if word in names.LOGARITHMS:
        return apply(log, [arguments[0], Integer(names.LOGARITHMS[word])])
    if word in names.QUOTIENTS:
        return multiply([arguments[0], power(arguments[1], S.NegativeOne)])
    return arguments[0] if word in names.WRAPPERS else apply(names.FUNCTIONS[word], arguments)
