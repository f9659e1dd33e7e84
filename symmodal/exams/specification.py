"""An exam file, read and checked. A mistake names its problem and its key."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from symmodal.document.notation import Notation, check_keys, notation_from, read_toml
from symmodal.errors import InputError, SymmodalError
from symmodal.exams.asks import ASKS, arguments_of
from symmodal.modal.options import choose
from symmodal.render.letters import text_to_latex

# Each kind of data, by the key that gives it, with the keys that may come along.
DATA = {
    "A": ("B", "C", "D", "dt"),
    "blocks": ("max_entry", "inputs", "outputs", "uncontrollable", "unobservable", "dt"),
    "G": ("dt",),
    "poles": ("max_residue", "dt"),
    "nodes": (),
    "characteristic": (),
}
_SUITS = {
    "A": ("A", "blocks"),
    "system": ("A", "blocks", "G", "poles"),
    "G": ("G", "poles"),
    "nodes": ("nodes",),
    "characteristic": ("characteristic",),
}
_PART_KEYS = ["ask", "points", "space", "text"]
_TOP_KEYS = ["title", "subtitle", "instructions", "paper", "seed", "notation", "problem"]
_TALLEST_SPACE = 22  # Centimeters.


@dataclass(frozen=True)
class Part:
    place: str
    ask: str
    points: float
    space: float
    text: str
    options: dict[str, Any]


@dataclass(frozen=True)
class Problem:
    place: str
    title: str
    text: str
    kind: str
    data: dict[str, Any]
    parts: tuple[Part, ...]


@dataclass(frozen=True)
class Exam:
    title: str
    subtitle: str
    instructions: str
    paper: str
    seed: int | str
    notation: Notation
    problems: tuple[Problem, ...]


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except SymmodalError as error:
        raise type(error)(f"{place}: {error}") from None


def _text(table: Mapping[str, Any], key: str, place: str, default: str | None = "") -> str:
    value = table.get(key, default)
    if not isinstance(value, str):
        raise InputError(
            f'{place}: "{key}" is missing.' if value is None else f'{place}: "{key}" must be text in quotes.'
        )
    if re.search(r"[\t\b\f\r][a-z]", value):
        raise InputError(f'{place}: "{key}" seems to hold a LaTeX command. It is plain text: type θ, not \\theta.')
    if odd := next((c for c in value if "U+" in text_to_latex(c)), None):
        raise InputError(f'{place}: "{odd}" in "{key}" cannot be printed with the standard TeX fonts.')
    return value


def _tables(table: Mapping[str, Any], key: str, place: str, header: str) -> list[dict[str, Any]]:
    found = table.get(key)
    if not isinstance(found, list) or not found or not all(isinstance(x, dict) for x in found):
        raise InputError(f"{place}: start each {key} with a line [[{header}]].")
    return found


def read_exam(source: Any) -> Exam:
    """From a TOML file, or from a dict with the same content."""
    place = "the exam" if isinstance(source, Mapping) else str(source)
    if not isinstance(source, Mapping | str | Path):
        raise InputError("Give the exam as a TOML file, or as a dict with the same content.")
    table = (
        {key: x for key, x in source.items() if key != "format"}
        if isinstance(source, Mapping)
        else read_toml(Path(source))
    )
    check_keys(table, _TOP_KEYS, place)
    notation, seed = table.get("notation", {}), table.get("seed", 0)
    if isinstance(seed, bool) or not isinstance(seed, int | str):
        raise InputError(f'{place}: "seed" must be a whole number or text.')
    with at(place):
        notation = notation if isinstance(notation, Notation) else notation_from(notation, "notation")
        paper = choose("paper", table.get("paper", "a4"), ("a4", "letter"))
    problems = tuple(
        _problem(x, f"{place}, problem {i}") for i, x in enumerate(_tables(table, "problem", place, "problem"), 1)
    )
    return Exam(
        _text(table, "title", place, None),
        _text(table, "subtitle", place),
        _text(table, "instructions", place),
        paper,
        seed,
        notation,
        problems,
    )


def _problem(table: dict[str, Any], place: str) -> Problem:
    kinds = [kind for kind in DATA if kind in table]
    if len(kinds) != 1:
        if not kinds:
            check_keys(
                table,
                [
                    "title",
                    "part",
                    *DATA,
                    *_PART_KEYS,
                    *(p.name for ask in ASKS for p in arguments_of(ask)),
                    *(x for keys in DATA.values() for x in keys),
                ],
                place,
            )
        raise InputError(
            f"{place}: give its data by exactly one of the keys {', '.join(DATA)}"
            + (f"; it has {' and '.join(kinds)}." if kinds else ".")
        )
    own = ["title", "text", kinds[0], *DATA[kinds[0]]]
    if "part" in table:
        check_keys(table, [*own, "part"], place)
        listed = _tables(table, "part", place, "problem.part")
        if len(listed) > 26:
            raise InputError(f"{place}: it has {len(listed)} parts, and they are lettered from a to z.")
        parts = [_part(x, f"{place}, part {chr(ord('a') + i)}", kinds[0], []) for i, x in enumerate(listed)]
    else:
        parts = [_part(table, place, kinds[0], own)]
    data = {key: table[key] for key in own[2:] if key in table}
    if str(data.get("dt")).lower() in ("true", "false", "yes", "no") and isinstance(data["dt"], str):
        raise InputError(
            f'{place}: "dt" is in quotes, so it would be the name of a period. Write dt = true, or leave it out.'
        )
    for part in parts:
        if part.ask == "expm" and data.get("dt"):
            raise InputError(f'{part.place}: "dt" makes the time discrete, so ask for "matrix_power" and not "expm".')
        if part.ask == "response" and kinds[0] != "blocks" and not part.options.keys() & {"u", "x0"}:
            raise InputError(f'{part.place}: a response needs "u" or "x0"; without both it is zero.')
    return Problem(place, _text(table, "title", place), _text(table, "text", place), kinds[0], data, tuple(parts))


def _part(table: dict[str, Any], place: str, kind: str, others: list[str]) -> Part:
    if "ask" not in table:
        check_keys(table, [*_PART_KEYS, *others, *(p.name for ask in ASKS for p in arguments_of(ask))], place)
    ask = _text(table, "ask", place, None)
    with at(place):
        choose("ask", ask, ASKS)
    subject, *arguments = (p for p in arguments_of(ask) if p.name != "dt")
    if kind not in _SUITS[subject.name]:
        raise InputError(
            f'{place}: ask = "{ask}" needs {" or ".join(_SUITS[subject.name])}, and the problem has {kind}.'
        )
    check_keys(table, [*_PART_KEYS, *(p.name for p in arguments), *others], place)
    for p in arguments:
        if p.default is inspect.Parameter.empty and p.name not in table:
            raise InputError(f'{place}: "{p.name}" is missing, and ask = "{ask}" needs it.')
        if isinstance(p.default, bool) and not isinstance(table.get(p.name, False), bool):
            raise InputError(f'{place}: "{p.name}" must be true or false.')
    points = table.get("points")
    if isinstance(points, bool) or not isinstance(points, int | float) or not 0 < points <= 1000 or points * 2 % 1:
        raise InputError(
            f'{place}: "points" is {"missing" if points is None else repr(points)}. '
            "Give a whole or half number, without quotes."
        )
    space = table.get("space", min(3 + points, 16))
    if isinstance(space, bool) or not isinstance(space, int | float) or not 0 <= space <= _TALLEST_SPACE:
        raise InputError(
            f'{place}: "space" is {space!r}. Give the room to write in centimeters, up to {_TALLEST_SPACE}.'
        )
    options = {p.name: table[p.name] for p in arguments if p.name in table}
    return Part(place, ask, points, space, "" if others else _text(table, "text", place), options)
