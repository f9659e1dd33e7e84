"""Finds the building blocks of some expressions, and the relations between their angles and exponents."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import reduce
from itertools import combinations

import sympy as sp
from sympy import Add, Expr, I, Matrix, Rational, S, default_sort_key, pi

from symmodal.exact.root_objects import AtRoot, ImaginaryPart, RealPart, Root

CIRCULAR = (sp.cos, sp.sin, sp.tan, sp.cot, sp.sec, sp.csc)
HYPERBOLIC = (sp.cosh, sp.sinh, sp.tanh, sp.coth, sp.sech, sp.csch)

# cos(1000x) beside cos(x) would make polynomials of degree 1000; such arguments stay unrelated.
_LARGEST_MULTIPLE = 12
_LARGEST_ROOT = 12

Multiples = dict[Expr, dict[Expr, int]]


def is_radical(expression: Expr) -> bool:
    return bool(expression.is_Pow and expression.exp.is_Rational and 1 < expression.exp.q <= _LARGEST_ROOT)


def is_tractable(root: Root) -> bool:
    """Whether a field that holds all the roots of its polynomial is small enough to compute in."""
    return len(root.coefficients) <= 5 and all(c.is_Rational for c in root.coefficients)


def atoms_of(expressions: Iterable[Expr]) -> list[Expr]:
    """What sums, products and whole powers are built from. The parts of a radical come before it."""
    found: dict[Expr, None] = {}

    def visit(expression: Expr) -> None:
        if expression.is_Rational or expression in found:
            return
        if expression.is_Add or expression.is_Mul:
            for argument in expression.args:
                visit(argument)
        elif expression.is_Pow and expression.exp.is_Integer:
            visit(expression.base)
        else:
            if is_radical(expression):
                visit(expression.base)
            found[expression] = None

    for expression in expressions:
        visit(expression)
    return sorted(found, key=lambda atom: (not atom.is_number, _depth(atom), default_sort_key(atom)))


def _depth(atom: Expr) -> int:
    return 1 + max(map(_depth, atom.args), default=0)


def standard_form(atom: Expr) -> Expr:
    """An equal expression whose relations to other atoms are easier to see."""
    if atom.is_Pow and atom.base == -1 and atom.exp.is_Rational:
        return _root_of_unity(atom.exp)
    if is_radical(atom):
        content, rest = atom.base.as_content_primitive()
        if atom.base.is_Add and content != 1 and not atom.base.is_number:
            return content**atom.exp * rest**atom.exp
    if isinstance(atom, sp.exp):
        turns, rest = split_constant(atom.args[0], I * pi)
        return _root_of_unity(turns) * sp.exp(rest) if turns else atom
    if isinstance(atom, CIRCULAR[:2]):
        turns, rest = split_constant(atom.args[0], pi)
        if turns and rest != 0:
            cos, sin = sp.cos(turns * pi), sp.sin(turns * pi)
            first, second = (cos, -sin) if isinstance(atom, sp.cos) else (sin, cos)
            return first * sp.cos(rest) + second * sp.sin(rest)
    if isinstance(atom, sp.log) and atom.args[0].is_Rational and atom.args[0].is_positive:
        return Add(*(e * sp.log(p) for p, e in sp.factorrat(atom.args[0], limit=10**4).items()))
    if isinstance(atom, sp.log):
        return sp.expand_log(atom)
    if isinstance(atom, AtRoot):
        return atom.doit()
    if isinstance(atom, RealPart | ImaginaryPart) and atom.is_number and all(map(is_tractable, atom.atoms(Root))):
        z = atom.args[0]
        mirror = z.xreplace({root: root.conjugate() for root in z.atoms(Root)})
        return (z + mirror) / 2 if isinstance(atom, RealPart) else (z - mirror) / (2 * I)
    if atom in (S.GoldenRatio, S.TribonacciConstant):
        return atom.rewrite(sp.sqrt)
    return atom


def _root_of_unity(half_turns: Rational) -> Expr:
    angle = half_turns * pi
    return sp.cos(angle) + I * sp.sin(angle) if half_turns.q in (1, 2, 3, 4, 6) else sp.exp(I * angle)


def split_constant(argument: Expr, unit: Expr) -> tuple[Rational, Expr]:
    """(q, rest) with the argument equal to q·unit + rest."""
    multiple = _terms(argument).get(unit, S.Zero)
    return multiple, sp.expand(argument - multiple * unit) if multiple else argument


def _terms(argument: Expr) -> dict[Expr, Rational]:
    terms: dict[Expr, Rational] = {}
    for term in Add.make_args(sp.expand(argument)):
        coefficient, rest = term.as_coeff_Mul(rational=True)
        terms[rest] = terms.get(rest, 0) + coefficient
    return terms


def whole_multiples(arguments: Iterable[Expr], apart: Collection[Expr] = ()) -> Multiples:
    """Write each argument as a sum of whole multiples of independent ones, its fellows if possible."""
    ordered = sorted(set(arguments), key=lambda a: (sp.count_ops(a), default_sort_key(a)))
    if alone := {argument: {argument: 1} for argument in ordered if argument in apart}:
        return whole_multiples(argument for argument in ordered if argument not in apart) | alone
    if len(ordered) <= 1:
        return {argument: {argument: 1} for argument in ordered}
    terms = [_terms(argument) for argument in ordered]
    units = sorted({unit for term in terms for unit in term}, key=default_sort_key)
    table = Matrix([[term.get(unit, 0) for term in terms] for unit in units])
    rank = table.rank()
    for tries, chosen in enumerate(combinations(range(len(ordered)), rank)):
        reduced, pivots = table[:, list(chosen)].row_join(table).rref()
        multiples = reduced[:rank, rank:]
        if pivots == tuple(range(rank)) and _small(multiples):
            return _named(ordered, [ordered[i] for i in chosen], multiples)
        if tries == 30:
            break
    steps = [reduce(sp.gcd, table.row(i)) for i in range(len(units))]
    multiples = sp.diag(*steps).inv() * table
    if _small(multiples):
        return _named(ordered, [step * unit for step, unit in zip(steps, units, strict=True)], multiples)
    return {argument: {argument: 1} for argument in ordered}


def _small(multiples: Matrix) -> bool:
    return all(m.is_Integer and abs(m) <= _LARGEST_MULTIPLE for m in multiples)


def _named(arguments: list[Expr], bases: list[Expr], multiples: Matrix) -> Multiples:
    return {
        argument: {base: int(multiples[i, j]) for i, base in enumerate(bases) if multiples[i, j]}
        for j, argument in enumerate(arguments)
    }
