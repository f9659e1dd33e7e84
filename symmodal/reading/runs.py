"""Factors that stand side by side, as in ``2t cos ωt``: where each one ends, if people agree on that."""

from itertools import pairwise

from symmodal.errors import InputError
from symmodal.reading.messages import quoted
from symmodal.reading.names import GREEK_NAMES
from symmodal.reading.parser import Node, base_of, first_token, mentions, unsigned, word_of

_BRACKETED = ("group", "brace")
_SIGNALS = {"u": "heaviside", "H": "heaviside", "theta": "heaviside", "delta": "dirac"}


def ambiguous(source: str, advice: str) -> InputError:
    return InputError(f"{quoted(source)} can be read in two ways. {advice}")


def ends_in_bare_call(node: Node) -> bool:
    """Whether a run ends in a function whose argument has no brackets."""
    rules = [base_of(part).rule for part in node.parts] if node.rule == "run" else []
    if "function" not in rules:
        return False
    argument = rules[len(rules) - rules[::-1].index("function") :]
    return bool(argument) and argument[0] not in _BRACKETED


def split_run(parts: list[Node], source: str) -> list[list[Node]]:
    """The factors of a run, each one node or a function with its argument.

    An argument without brackets reaches to the next function or exponential.
    """
    factors = [[parts[0]]]
    in_bare_argument = False
    for before, part in pairwise(parts):
        rule = base_of(part).rule
        if base_of(before).rule == "function":
            in_bare_argument = rule not in _BRACKETED
            factors[-1].append(part)
            continue
        _check_neighbors(before, part, source)
        if in_bare_argument and rule != "function" and not _is_exponential(part):
            stands_apart = (
                first_token(part).spaced and word_of(before) and word_of(part) not in ("t", "k") and rule != "symbol"
            )
            if rule == "group" or stands_apart:
                raise ambiguous(source, "Put the function's argument in brackets.")
            factors[-1].append(part)
        else:
            in_bare_argument = False
            factors.append([part])
    return factors


def _is_exponential(node: Node) -> bool:
    return node.rule == "power" and (word_of(base_of(node)) == "e" or base_of(node).rule == "constant")


def _check_neighbors(left: Node, right: Node, source: str) -> None:
    """Refuse two factors that may not be meant as a product."""
    tight = not first_token(right).spaced
    if right.rule == "number" and left.rule != "group":
        number = quoted(first_token(right).text)
        raise InputError(f"cannot read {quoted(source)}: a separator or a sign is missing before {number}.")
    is_fraction = right.rule == "fraction" and all(part.parts[1].rule == "number" for part in right.parts)
    if left.rule == "number" and is_fraction:
        raise ambiguous(source, "Write a mixed number as a sum, and a product with a times sign.")
    if tight and _is_exponential(left) and unsigned(left.parts[2]).rule not in _BRACKETED:
        raise ambiguous(source, "Put the exponent in brackets: e^(2t) or e^(2)t.")
    is_bare_root = left.rule == "root" and left.parts[1].rule in ("number", "name")
    if tight and is_bare_root and word_of(base_of(right)) not in (None, "i", "j"):
        raise ambiguous(source, "Show how far the root reaches: √(2a) or √2*a.")
    last = unsigned(left.parts[2]) if left.rule == "power" else left
    if (word := word_of(last)) and base_of(right).rule == "group":
        _check_not_a_call(word, base_of(right), source)


def _check_not_a_call(word: str, group: Node, source: str) -> None:
    """s(s + 1) is a product, but f(x), u(t - 1) and floor(a + b) are calls."""
    is_signal = word in _SIGNALS and any(mentions(group, variable) for variable in "tkn")
    # SymPy writes the step as θ(t - 1), but θ is far more often an angle.
    if is_signal and (word != "theta" or first_token(group.parts[1]).text == "t"):
        raise ambiguous(source, f"Write {_SIGNALS[word]}(...) for the signal, or {word}*(...) for a product.")
    is_word = len(word) > 2 and word.isalpha() and word[1:].islower() and word not in GREEK_NAMES
    is_simple = len(group.parts) > 2 or group.parts[1].rule in ("name", "number")
    if is_word or word in ("re", "im", "Re", "Im") or (is_simple and not group.parts[0].spaced):
        raise InputError(f"{quoted(word)} is not a known function. For a product, write {word}*(...).")
