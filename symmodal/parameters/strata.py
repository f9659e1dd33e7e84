"""A stratum: some parameters solved for, and sign conditions on the rest. A wall cuts it into smaller ones."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp
from sympy import Add, Eq, Expr, Ne, Poly, S, Symbol
from sympy.logic.boolalg import Boolean

from symmodal.exact.sampling import as_real, sign
from symmodal.parameters.cells import open_points
from symmodal.parameters.walls import Point, as_root_object, cannot_split, ordered, real_roots, sign_at, walls_of

Signs = frozenset[int]
Literal = tuple[Expr, Signs]  # An expression, and the signs that it may have.

ZERO, POSITIVE, NEGATIVE = frozenset({0}), frozenset({1}), frozenset({-1})
NONZERO, ANY = POSITIVE | NEGATIVE, frozenset({-1, 0, 1})
_RELATIONS = {ZERO: Eq, NONZERO: Ne, POSITIVE: sp.Gt, NEGATIVE: sp.Lt, POSITIVE | ZERO: sp.Ge, NEGATIVE | ZERO: sp.Le}


def relation(expression: Expr, signs: Signs) -> Boolean:
    """With its negative terms, or its constant, on the right: c² < 4km, a = 2/3."""
    terms = Add.make_args(expression)
    right = -Add(*(term for term in terms if term.is_number or term.could_extract_minus_sign()))
    left = expression + right
    if left.is_number and not right.is_number:
        return relation(-expression, frozenset(-s for s in signs))
    scale, rest = left.as_coeff_Mul()
    return _RELATIONS[signs](*((rest, right / scale) if right.is_number else (left, right)))


def signs_in(part: Boolean) -> Signs:
    """Those that a relation allows its left side minus its right."""
    return next(signs for signs, kind in _RELATIONS.items() if isinstance(part, kind))


def assumed_signs(symbol: Expr) -> Signs:
    return frozenset(
        s for s, fact in ((-1, symbol.is_negative), (0, symbol.is_zero), (1, symbol.is_positive)) if fact is not False
    )


@dataclass(frozen=True)
class Stratum:
    """`literals` describe it in the user's symbols; `constraints` are what is left of them in the `free` ones."""

    free: tuple[Symbol, ...]
    values: tuple[tuple[Symbol, Expr], ...] = ()
    literals: tuple[Literal, ...] = ()
    constraints: tuple[Literal, ...] = ()

    @cached_property
    def substitution(self) -> Point:
        return dict(self.values)

    def restricted(self, expression: Expr, signs: Signs) -> Stratum:
        literal = (expression, signs)
        return replace(self, literals=(*self.literals, literal), constraints=(*self.constraints, literal))

    @cached_property
    def excluded(self) -> set[Expr]:
        """Walls that surely do not meet it."""
        known = (walls_of(x) for x, signs in self.constraints if 0 not in signs)
        return {wall for walls in known if walls.exact for wall in walls.zeros}

    @property
    def sign_walls(self) -> list[Expr]:
        return [wall for x, signs in self.constraints if not signs >= NONZERO for wall in walls_of(x).signs]

    @property
    def own_walls(self) -> list[Expr]:
        return [wall for x, _ in self.constraints for wall in walls_of(x).zeros]

    def holds_near(self, point: Point) -> bool:
        """For a point off the `sign_walls`. A condition ≠ 0 removes nothing that is open."""
        return all(signs >= NONZERO or sign_at(x, point) in signs for x, signs in self.constraints)

    @property
    def is_empty(self) -> bool:
        """True is sure. With a condition such as ≥ 0 that holds only on a wall, it says False."""
        if any(0 in signs and not signs >= NONZERO for _, signs in self.constraints):
            return False
        return not any(map(self.holds_near, open_points(self.sign_walls, self.free)))

    def solved(self, x: Symbol, value: Expr, *literals: Literal) -> Iterator[Stratum]:
        """The part where x has this value, unless there is none."""
        change, constraints = {x: as_root_object(value)}, []
        if value.is_number and any(
            getattr(x, f"is_{fact}") and getattr(value, f"is_{fact}") is False for fact in _WHOLE
        ):
            return
        for expression, signs in self.constraints:
            new = expression.xreplace(change)
            if new.has(S.NaN, S.ComplexInfinity):
                return
            if new.is_number or walls_of(new).is_zero or not walls_of(new).signs:
                if sign_at(new, dict.fromkeys(new.free_symbols, S.One)) not in signs:
                    return
            else:
                constraints.append((new, signs))
        values = (*((y, tidy(old.xreplace(change))) for y, old in self.values), (x, change[x]))
        yield Stratum(tuple(y for y in self.free if y != x), values, (*self.literals, *literals), tuple(constraints))

    def where_zero(self, expression: Expr) -> Iterator[Stratum]:
        """Disjoint strata that together are the part on which an expression vanishes."""
        expression = expression.xreplace(self.substitution)
        if walls_of(expression).is_zero:
            yield self
            return
        rest = self
        for wall in walls_of(expression).zeros:
            for part in rest.on_wall(wall):
                yield from [part] if walls_of(expression).exact else part.where_zero(expression)
            rest = rest.restricted(wall, NONZERO)

    def on_wall(self, wall: Expr) -> Iterator[Stratum]:
        real = as_real(wall)
        if wall in self.excluded or real.is_positive or real.is_negative:
            return
        symbols = ordered(wall.free_symbols)
        if len(symbols) == 1:
            for root in real_roots(wall, symbols[0]):
                yield from self.solved(symbols[0], root, (symbols[0] - root, ZERO))
            return

        def cost(x: Symbol) -> tuple[int, int]:
            polynomial = Poly(wall, x)
            return polynomial.degree(), len(set(walls_of(polynomial.LC()).zeros) - self.excluded)

        x = min(reversed(symbols), key=cost)
        lead, *others = Poly(wall, x).all_coeffs()
        if len(others) > 2:
            raise cannot_split(wall, "it has degree 3 or more in each parameter")
        general = self if lead.is_number else self.restricted(lead, NONZERO)
        if len(others) == 1:
            yield from general.solved(x, tidy(-others[0] / lead), (wall, ZERO))
        else:
            yield from general._on_conic(wall, x, lead, *others)
        for part in self.where_zero(lead):
            yield from part.where_zero(wall)

    def _on_conic(self, wall: Expr, x: Symbol, a: Expr, b: Expr, c: Expr) -> Iterator[Stratum]:
        discriminant = sp.expand(b * b - 4 * a * c)
        constant, factors = sp.factor_list(discriminant)
        outside = sp.Mul(*(f ** (e // 2) for f, e in factors))
        inside = constant * sp.Mul(*(f for f, e in factors if e % 2))
        if sign(inside) != -1:
            two = self.restricted(discriminant, POSITIVE)
            for side in (-1, 1):
                branch = (sp.expand((2 * a * x + b) * outside), frozenset({side}))
                yield from two.solved(x, (-b + side * outside * sp.sqrt(inside)) / (2 * a), (wall, ZERO), branch)
        for part in self.where_zero(discriminant):
            yield from part.where_zero(2 * a * x + b)


_WHOLE = ("integer", "rational", "even", "odd", "prime")


def tidy(value: Expr) -> Expr:
    return sp.factor(value) if value.is_rational_function(*value.free_symbols) and not value.is_number else value
