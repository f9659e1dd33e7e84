"""What a worked solution asserts. Each claim holds what is displayed, and can check itself."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy import Basic, ImmutableMatrix, S

from symmodal.document import nodes as n
from symmodal.document.intervals import agrees, inverts
from symmodal.document.properties import as_matrix, has_property, is_zero_sequence, same_values
from symmodal.document.scope import Scope, derivative, is_matrix
from symmodal.document.switching import same_signal
from symmodal.exact.sampling import nonzero_somewhere, sign


class Claim(n.Node):
    def declare(self, scope: Scope) -> None:
        """Enter what this claim defines."""

    def checks(self, scope: Scope) -> Iterator[bool]:
        """One truth value for each thing asserted."""
        raise NotImplementedError


class Formula(Claim):
    """Theory, quoted in general terms: formulas, signs and words in turn.

    It holds no computed number, except inside a claim of its own.
    """

    def checks(self, scope: Scope) -> Iterator[bool]:
        return (holds for part in self.args if isinstance(part, Checked) for holds in part.checks(scope))


def _subject(side: Basic) -> n.Characterized | None:
    side = side.args[-1] if isinstance(side, n.Called | n.Unseen) else side
    return side if isinstance(side, n.Characterized) else None


class Equation(Claim):
    """Its sides are all equal."""

    @property
    def sides(self) -> tuple[Basic, ...]:
        return self.args

    def declare(self, scope: Scope) -> None:
        if len(self.sides) > 1 and (subject := _subject(self.sides[0])) is not None:
            scope.state(subject, self.sides[-1])

    def checks(self, scope: Scope) -> Iterator[bool]:
        *others, last = self.sides
        for side in others:
            subject = _subject(side)
            if subject is not None and scope.is_first_statement(subject, last):
                yield has_property(scope, subject, scope.value(last))
            else:
                yield same_values(scope, scope.value(side), scope.value(last))


class Definition(Equation):
    """A new name, and sides that all equal it."""

    @property
    def sides(self) -> tuple[Basic, ...]:
        return self.args[1:]

    def declare(self, scope: Scope) -> None:
        scope.define(self.args[0], self.args[-1])
        super().declare(scope)


class Given(Definition):
    """The user's own data. It is never shown rounded."""


class Checked(Equation):
    """Shows its first argument only; the second says what that number is."""

    labels = (1,)

    @property
    def sides(self) -> tuple[Basic, ...]:
        return self.args[::-1]


class Count(Checked):
    """A `Checked` whole number that is written as a word."""


class Unequal(Claim):
    """The two sides differ, at least for generic values of the parameters."""

    def checks(self, scope: Scope) -> Iterator[bool]:
        first, second = (scope.value(side) for side in self.args)
        gap = first if second == 0 else first - second
        yield any(map(nonzero_somewhere, gap.values() if is_matrix(gap) else [gap]))


class Inequality(Claim):
    """A side, "<" or ">", and a side; then symbols that are known to be positive."""

    labels = (3,)

    def checks(self, scope: Scope) -> Iterator[bool]:
        gap = scope.compact(ImmutableMatrix([scope.value(self.args[0]) - scope.value(self.args[2])]))[0]
        forms = (scope.value(self.args[0]) - scope.value(self.args[2]), sp.factor(gap) if not gap.is_number else gap)
        positive = {x: sp.Dummy(positive=True) for x in self.args[3]} | scope.point
        yield any(sign(form.xreplace(positive)) == (1 if str(self.args[1]) == ">" else -1) for form in forms)


class Witness(Claim):
    """Pairs of a parameter and a value inside the case at hand, at which its inequalities are checked."""

    labels = (0,)

    def declare(self, scope: Scope) -> None:
        scope.point = dict(self.args[0])

    def checks(self, scope: Scope) -> Iterator[bool]:
        return iter(())


class SameSignal(Claim):
    """Two ways to write an input agree from a start on: the two, the time, the start, and whether it is discrete."""

    labels = (0, 2, 3, 4)

    def checks(self, scope: Scope) -> Iterator[bool]:
        given, written, time, start, discrete = (scope.value(x) for x in self.args)
        yield same_signal(scope, as_matrix(given), as_matrix(written), time, start, bool(discrete))


class Approximation(Claim):
    """An exact formula ≈ a rounded one; then, for functions of time, the time, whether discrete, and its start."""

    labels = (2, 3, 4)

    def checks(self, scope: Scope) -> Iterator[bool]:
        subject, rounded = self.args[0], scope.value(self.args[1])
        if isinstance(subject, n.Inverse):
            yield inverts(scope.value(subject.args[0]), rounded)
            return
        exact = scope.value(subject)
        time, discrete, start = (*self.args[2:], S.Zero)[:3] if len(self.args) > 2 else (None, False, S.Zero)
        entries = [x.flat() if is_matrix(x) else [x] for x in (exact, rounded)]
        yield len(entries[0]) == len(entries[1]) and agrees(
            entries[0], entries[1], time, start, discrete=bool(discrete)
        )


class RootName(Claim):
    """Names root number `args[2]` of the polynomial `args[1]`. Only the name is displayed."""

    labels = (1, 2)

    def declare(self, scope: Scope) -> None:
        scope.define_root(self.args[0], self.args[1], int(self.args[2]))

    def checks(self, scope: Scope) -> Iterator[bool]:
        return iter(())


class Chain(Claim):
    """An operator N and definitions of vectors, each N times the one before; N sends the last to zero."""

    def declare(self, scope: Scope) -> None:
        for link in self.args[1:]:
            link.declare(scope)

    def checks(self, scope: Scope) -> Iterator[bool]:
        operator = scope.value(self.args[0])
        vectors = [scope.value(link.args[-1]) for link in self.args[1:]]
        for before, after in pairwise([*vectors, S.Zero]):
            yield scope.equal(operator * before, after)
        yield scope.rank(vectors[-1]) == 1


def _coefficients(scope: Scope, equations: Any, unknowns: Any) -> ImmutableMatrix:
    """The augmented matrix [M | b] of linear equations, each a pair of sides."""
    rows = []
    for left, right in equations:
        form = scope.value(left) - scope.value(right)
        rows.append([*(derivative(form, x) for x in unknowns), -form.xreplace(dict.fromkeys(unknowns, S.Zero))])
    return ImmutableMatrix(rows)


def _augmented(scope: Scope, matrix: Basic, right: Basic) -> ImmutableMatrix:
    M, b = scope.value(matrix), scope.value(right)
    return M.row_join(b if is_matrix(b) else ImmutableMatrix([b] * M.rows))


def _same_rows(scope: Scope, first: ImmutableMatrix, second: ImmutableMatrix) -> bool:
    return scope.rank(first) == scope.rank(second) == scope.rank(first.col_join(second))


class System(Claim):
    """The rows of Mx = b written out: M, b, the unknowns and the equations. Only the equations are displayed."""

    labels = (0, 1, 2)

    def checks(self, scope: Scope) -> Iterator[bool]:
        source = _augmented(scope, *self.args[:2])
        shown = _coefficients(scope, self.args[3], self.args[2])
        for row in shown.tolist():
            yield any(_proportional(scope, row, other) for other in source.tolist())
        for other in source.tolist():
            yield all(map(scope.algebra.is_zero, other)) or any(
                _proportional(scope, row, other) for row in shown.tolist()
            )


def _proportional(scope: Scope, first: list[Any], second: list[Any]) -> bool:
    zero = scope.algebra.is_zero
    lead = next((i for i, x in enumerate(first) if not zero(x)), None)
    if lead is None or zero(second[lead]):
        return False
    return all(scope.equal(x * second[lead], y * first[lead]) for x, y in zip(first, second, strict=True))


class Solution(Claim):
    """The general solution of Mx = b: M, b, the unknowns, and each bound unknown in terms of the free ones."""

    labels = (0, 1, 2)

    def checks(self, scope: Scope) -> Iterator[bool]:
        source, unknowns = _augmented(scope, *self.args[:2]), self.args[2]
        bound = {x: scope.value(value) for x, value in self.args[3]}
        vector = ImmutableMatrix([*(bound.get(x, x) for x in unknowns), -1])
        yield scope.equal(source * vector, S.Zero) and not any(value.has(*bound) for value in bound.values())
        yield scope.rank(source[:, :-1]) == len(bound)


class RowReduction(Claim):
    """Matrices that all have the same row space."""

    def checks(self, scope: Scope) -> Iterator[bool]:
        for first, second in pairwise(map(scope.value, self.args)):
            yield _same_rows(scope, first, second)


class Implies(Claim):
    """Claims that follow from each other, shown with arrows between them."""

    def checks(self, scope: Scope) -> Iterator[bool]:
        for claim in self.args:
            yield from claim.checks(scope)


class Continued(Implies):
    """Claims that read on as one chain, such as x = 2 and then > 0."""


class Stacked(Implies):
    """Claims under one brace."""


class Mode(Claim):
    """A function solves the equation of a polynomial, and is none of the other modes.

    The arguments are the function, the polynomial, its variable, the time, whether it is discrete, and the others.
    """

    labels = (1, 2, 3, 4, 5)

    def checks(self, scope: Scope) -> Iterator[bool]:
        function, polynomial, variable, time, discrete, others = self.args
        f, terms = scope.value(function), []
        for c in reversed(sp.Poly(scope.value(polynomial), variable).all_coeffs()):
            terms.append(c * f)
            f = f.xreplace({time: time + 1}) if discrete else derivative(f, time)
        residual = ImmutableMatrix([sp.Add(*terms)])
        yield is_zero_sequence(scope, residual, time) if discrete else scope.equal(residual, S.Zero)
        yield function not in others
