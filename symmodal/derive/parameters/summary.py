"""The table that ends a solution by cases, and names for special values that have no short form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Basic

from symmodal.derive.page import Page
from symmodal.document import nodes as n
from symmodal.document.blocks import Block, Display, Document, Level, Paragraph, Table
from symmodal.document.claims import Approximation, Definition, Equation, Formula, RootName
from symmodal.exact import symbols
from symmodal.exact.modes import continuous_modes, discrete_modes
from symmodal.exact.root_objects import AtRoot, Root, polynomial_in
from symmodal.exact.rounding import rounded
from symmodal.modal.analysis import Analysis
from symmodal.parameters.cases import Splitting
from symmodal.parameters.pieces import Piece
from symmodal.parameters.walls import as_root_object

CONCLUSIONS = ("So one answer holds for all values.", "This gives the following cases.")
_SEE_ABOVE = Formula("in roots without a short form")


def _listed(items: Iterable[Any]) -> list[Any]:
    return [part for item in items for part in (",", item)][1:]


def _outcome(name: str, result: Any, piece: Piece | None) -> Formula:
    if name == "stability":
        return Formula(result.value)
    if name in ("controllability", "observability"):
        quality = "controllable" if name == "controllability" else "observable"
        hidden = result.hidden_eigenvalues
        return Formula(quality) if result else Formula(f"not {quality}; hidden: ", *_listed(hidden))
    if name == "minimal_realization":
        return Formula(f"order {result.A.rows}")
    if name == "minimal_polynomial":
        return Formula(result)
    if name == "spectrum":
        return Formula(*_listed(n.JordanBlock(size, x.value) for x in result for size in x.block_sizes))
    if name in ("jordan_form", "diagonalize"):
        letter = n.matrix_name("J") if name == "jordan_form" else n.name("D", kind="diagonal")
        return Formula("not diagonalizable") if result is None else Formula(letter, "=", result[1])
    assert piece is not None
    with piece.entered():
        residues = Analysis(piece.member).residues
        modes = continuous_modes(residues, symbols.t) if name == "expm" else discrete_modes(residues, symbols.k)
    if any(mode.root.factor.implicit for mode in modes):
        return _SEE_ABOVE
    return Formula(*_listed(dict.fromkeys(mode.function for mode in modes if any(mode.coefficients))))


def case_rows(page: Page, label: Formula, condition: Basic, assumed: Basic, *others: Formula) -> list[list[Formula]]:
    """A long condition gets one row for each of its alternatives."""
    rest = sp.And(*(part for part in sp.And.make_args(condition) if part not in sp.And.make_args(assumed)))
    first, *more = sp.ordered(sp.Or.make_args(rest)) if page.share(n.Condition(rest)) > 0.4 else [rest]
    blanks = [Formula()] * len(others)
    return [
        [label, Formula(n.Condition(first)), *others],
        *([Formula(), Formula("or", n.Condition(x)), *blanks] for x in more),
    ]


def fits(page: Page, rows: list[list[Formula]]) -> bool:
    return sum(max(map(page.share, cells)) for cells in zip(*rows, strict=True)) < 0.9


def summarize(page: Page, splitting: Splitting) -> None:
    family, special = splitting.family, _special_values(splitting)
    page.add_times(*{"expm": [symbols.t], "matrix_power": [symbols.k]}.get(family.name, []))
    page.add_variables(*[symbols.s] * (family.name == "minimal_polynomial"))
    page.update(discrete=family.name == "matrix_power")
    page.check(page.given(n.matrix_name("A"), sp.ImmutableMatrix(family.parameters)))
    page.assumptions.parameters.clear()
    header = {"expm": "Modes", "matrix_power": "Modes", "spectrum": "Jordan blocks"}.get(family.name, "Result")
    rows = [[Formula("Case"), Formula("Condition"), Formula(header)]]
    pairs = []
    meanings, assumed = splitting.stand_ins.meanings if splitting.stand_ins else {}, splitting.assumed
    for number, (case, (condition, _)) in enumerate(zip(splitting.cases, splitting.answer, strict=True), 1):
        outcome = _outcome(family.name, case.result, splitting.groups[number - 1][0] if splitting.groups else None)
        outcome = outcome.xreplace({x: x.doit() for x in outcome.atoms(AtRoot)})
        outcome = _SEE_ABOVE if outcome.atoms(Root) - set(special) else outcome.xreplace(meanings)
        rows += case_rows(page, Formula(number), condition, assumed, outcome)
        pairs.append((n.Condition(condition, assumed), outcome))
    if fits(page, rows):
        page.table(rows, answer=True, prose=True)
        return
    for number, (condition, outcome) in enumerate(pairs, 1):
        lead = {"Modes": ", has the modes", "Jordan blocks": ", has the Jordan blocks"}.get(header, ":")
        page.say(f"Case {number}, where {{}}{lead}", condition, level=Level.ANSWER)
        page.answer(outcome)


def _special_values(splitting: Splitting) -> dict[Root, n.Name]:
    found: dict[Root, n.Name] = {}
    letter = next(x for x in ("r", "c", "rho", "kappa", "xi") if x not in map(str, splitting.family.parameters))
    pieces = (piece for group in splitting.groups for piece in group)
    for value in (value for piece in pieces for _, value in piece.stratum.values):
        if isinstance(value, Root) and value not in found:
            found[value] = n.name(letter, len(found) + 1)
    return found


def named_values(documents: Sequence[Document], splitting: Splitting) -> tuple[Document, ...]:
    """The first document says what each name is; the others only need it for their checks."""
    names, variable = _special_values(splitting), n.name("x", kind="node")
    if not names:
        return tuple(documents)
    polynomials = {c: n.Of(n.name("special", i), variable) for i, c in enumerate({root.coefficients for root in names})}
    definitions = [Definition(p, polynomial_in(c, variable)) for c, p in polynomials.items()]
    hidden = Display(
        (*definitions, *(RootName(x, polynomials[root.coefficients], root.index) for root, x in names.items())),
        level=Level.HIDDEN,
    )
    shown = [
        Paragraph(
            (
                "Write ",
                Approximation(x, rounded(root, 4)),
                " for the root of ",
                Equation(polynomial_in(root.coefficients, x), 0),
                " near that value.",
            ),
            Level.ANSWER,
        )
        for root, x in names.items()
    ]

    def renamed(formula: Any) -> Any:
        if isinstance(formula, str):
            return formula
        own: dict[Basic, Basic] = {x: names.get(as_root_object(x), x) for x in formula.atoms(sp.CRootOf)}
        return formula.xreplace({x: x.doit() for x in formula.atoms(AtRoot)}).xreplace({**names, **own})

    def within(block: Block) -> Block:
        if isinstance(block, Paragraph):
            return replace(block, parts=tuple(map(renamed, block.parts)))
        if isinstance(block, Display):
            return replace(block, claims=tuple(map(renamed, block.claims)))
        return (
            replace(block, rows=tuple(tuple(map(renamed, row)) for row in block.rows))
            if isinstance(block, Table)
            else block
        )

    first, *others = (replace(x, blocks=(hidden, *map(within, x.blocks))) for x in documents)
    at = next(i for i, x in enumerate(first.blocks) if isinstance(x, Paragraph) and x.parts[0] in CONCLUSIONS)
    return replace(first, blocks=(*first.blocks[:at], *shown, *first.blocks[at:])), *others
