"""The characteristic polynomial and the eigenvalues, and the names under which the working goes on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import sympy as sp
from sympy import Basic, Expr, ImmutableMatrix, Symbol
from sympy.polys.matrices import DomainMatrix

from symmodal.derive.page import Page, listing
from symmodal.document import nodes as n
from symmodal.document.blocks import Level
from symmodal.document.claims import Approximation, Checked, Claim, Definition, Equation, Formula, RootName
from symmodal.document.nodes import Name, name
from symmodal.exact.domain import Element
from symmodal.exact.ground import GroundField
from symmodal.exact.partial_fractions import Factored, expand, factored_expression, resultant
from symmodal.exact.root_objects import ImaginaryPart, RealPart, Root, polynomial_in
from symmodal.exact.roots import Factor, FactorRoot
from symmodal.exact.rounding import guarded_digits, rounded
from symmodal.modal.analysis import Analysis

_LONG_RADICAL = 0.11  # Of a line.


@dataclass(frozen=True, eq=False)
class Subject:
    """A root that is worked on. It stands for its conjugate too, or with `polynomial` for all of a factor's."""

    root: FactorRoot
    label: Name
    multiplicity: int
    polynomial: n.Of | None = None

    @property
    def factor(self) -> Factor:
        return self.root.factor

    @property
    def value(self) -> Expr:
        return self.root.value

    @property
    def index(self) -> str:
        return self.label.parts[1] or (self.polynomial.args[0].parts[1] if self.polynomial else "")

    def matrix(self, matrix: DomainMatrix) -> ImmutableMatrix:
        return ImmutableMatrix(*matrix.shape, [self.root.express(x) for x in matrix.to_list_flat()])

    def vector(self, entries: Sequence[Element]) -> ImmutableMatrix:
        return ImmutableMatrix([self.root.express(x) for x in entries])

    def named(self, target: Name) -> Basic:
        """What belongs to a generic root is a function of it."""
        return n.Of(target, self.polynomial.args[1]) if self.polynomial else target

    def summed(self, formula: Basic) -> Basic:
        return n.OverRoots(self.polynomial, formula) if self.polynomial else formula

    def mention(self) -> tuple[str, tuple[Basic, ...]]:
        if self.polynomial:
            return "each root {} of {}", (self.polynomial.args[1], self.polynomial.args[0])
        return "{}", (Equation(self.label, self.value),)


class Roots:
    """The roots of a factored polynomial, numbered and named on a page."""

    def __init__(
        self,
        page: Page,
        ground: GroundField,
        factors: Factored,
        variable: Symbol,
        order: Sequence[FactorRoot] | None = None,
    ) -> None:
        self.page, self.ground, self.factors, self.variable = page, ground, factors, variable
        self.roots = list(order or sorted((r for f, _ in factors for r in f.roots), key=lambda root: root.order))
        self.multiplicities = dict(factors)
        numbers = [""] if len(self.roots) == 1 else range(1, len(self.roots) + 1)
        self.labels = {root: page.fresh(name("lambda", i)) for root, i in zip(self.roots, numbers, strict=True)}
        self.factored = factored_expression(factors, variable)
        self.implicit = list(dict.fromkeys(root.factor for root in self.roots if root.factor.implicit))
        self.subjects: list[Subject] = []
        for root in self.roots:
            factor = root.factor
            if not factor.implicit and root.kind != "lower":
                self.subjects.append(Subject(root, self.labels[root], self.multiplicities[factor]))
            elif factor.implicit and all(subject.factor is not factor for subject in self.subjects):
                self.subjects.append(self._generic(factor))
        page.update(digits=max(guarded_digits(page.digits or 4, factors) or 4, page.document.digits))

    def _generic(self, factor: Factor) -> Subject:
        plain = isinstance(factor.roots[0].value, Root)
        generic = self.page.fresh(name("lambda" if plain else "mu"))
        number = self.implicit.index(factor) + 1 if len(self.implicit) > 1 else ""
        polynomial = n.Of(self.page.fresh(name("p", number)), generic)
        self.page.add_variables(generic)
        root = FactorRoot(factor, [generic**i for i in range(factor.degree)])
        return Subject(root, generic, self.multiplicities[factor], polynomial)

    @property
    def expanded(self) -> Expr:
        coefficients = expand(self.ground.domain, self.factors)
        return polynomial_in([self.ground.to_sympy(c) for c in coefficients], self.variable)

    def written(self, root: FactorRoot) -> Expr:
        """A root's value where that is short, and otherwise its name."""
        return root.value if root not in self.labels or self.page.share(root.value) < 0.12 else self.labels[root]

    def subject_of(self, root: FactorRoot) -> Subject:
        upper = root.conjugate() if root.kind == "lower" else root
        return next(s for s in self.subjects if s.root is upper or (s.polynomial and s.factor is root.factor))

    def introduce(self, noun: str = "eigenvalue", multiplicity: str = "algebraic multiplicity") -> None:
        """Goes on from a displayed polynomial that ends with a comma."""
        page, explicit = self.page, [root for root in self.roots if not root.factor.implicit]
        self.assume_distinct()
        repeated = any(count > 1 for count in self.multiplicities.values())
        if len(self.roots) == 1:
            (root,) = self.roots
            extra = [self._multiplicity(root, "")] if repeated else []
            sentence = f"so the only {noun} is {{}}" + (f", with {multiplicity} {{}}." if repeated else ".")
            page.say(sentence, Definition(self.labels[root], root.value), *extra)
            if not page.document.detail:
                page.key(Equation(self.labels[root], root.value))
        elif explicit:
            opening = f"so the {noun}s are" if not self.implicit else f"so the {noun}s include"
            page.say(opening)
            radicals = self._long_radicals()
            self._abbreviate(radicals)
            page.key(*(Definition(self.labels[root], root.value) for root in explicit), end="," if radicals else ".")
            self._define(radicals)
            self._say_multiplicities(explicit, multiplicity)
        for position, subject in enumerate(s for s in self.subjects if s.polynomial):
            self._introduce_implicit(subject, "where the factor" if not explicit and not position else "The factor")
        page.check(*(self._multiplicity(root, None) for root in explicit))

    def introduce_names(self) -> None:
        """Only what a bare answer needs."""
        for subject in self.subjects:
            if subject.polynomial:
                self._introduce_implicit(subject, "The polynomial")

    def name_parts(self) -> None:
        """σ and ω of each pair without a short form."""
        page, claims = self.page, []
        for root in (root for root in self.roots if root.kind == "upper" and root.factor.implicit):
            z, index = root.basis[1], self.labels[root].parts[1]
            for letter, part, operator in (("sigma", RealPart(z), n.Re), ("omega", ImaginaryPart(z), n.Im)):
                if letter == "omega" or not z.is_imaginary:
                    label = page.fresh(name(letter, index))
                    claims.append(Definition(label, operator(page.abbreviations.applied(z))))
                    page.abbreviations.names[part] = label
        if claims:
            page.say(f"Write {listing(len(claims))}.", *claims, level=Level.BRIEF)

    def _multiplicity(self, root: FactorRoot, index: object) -> Claim:
        meaning = n.Multiplicity(self.factored, self.variable, self.labels[root])
        count = self.multiplicities[root.factor]
        return Checked(count, meaning) if index is None else Equation(n.Called(name("nu", index), meaning), count)

    def _say_multiplicities(self, roots: list[FactorRoot], phrase: str) -> None:
        if any(self.multiplicities[root.factor] > 1 for root in roots):
            claims = [self._multiplicity(root, self.labels[root].parts[1]) for root in roots]
            listed = ", ".join(["{}"] * (len(claims) - 1)) + " and {}" if len(claims) > 1 else "{}"
            opening = f"Their {phrase[:-1]}ies are " if len(claims) > 1 else f"Its {phrase} is "
            self.page.say(opening + listed + ".", *claims)

    def _long_radicals(self) -> list[tuple[Name, Expr, Expr]]:
        """For each long square root in the eigenvalues: a name, what it names, and the radicand."""
        found: dict[Expr, tuple[str, Expr, bool]] = {}
        for root in self.roots:
            if root.factor.degree in (2, 4) and not root.factor.implicit and root.kind != "lower":
                paired = root.kind == "upper"
                spread = root.omega if paired else root.value - root.factor.center
                spread = -spread if spread.could_extract_minus_sign() else spread
                image = root.basis_parts[root.factor.degree // 2][1] if paired else root.basis[root.factor.degree // 2]
                radicals = [f for f in sp.Mul.make_args(image) if f.is_Pow and f.exp == sp.S.Half and f.base.is_Add]
                if len(radicals) == 1 and (self.page.share(radicals[0]) > _LONG_RADICAL or not spread.is_number):
                    letter = "omega" if paired else "delta"
                    if not (spread / radicals[0]).has(radicals[0].base):
                        found.setdefault(radicals[0].base, (letter, spread, paired and root.sigma != 0))
        letters = [letter for letter, _, _ in found.values()]
        named = []
        for position, (radicand, (letter, spread, damped)) in enumerate(found.items()):
            index: object = letters[: position + 1].count(letter) if letters.count(letter) > 1 else "d" * damped
            named.append((self.page.fresh(name(letter, index)), spread, radicand))
        inner = {
            f.base
            for root in self.roots
            if root.factor.degree == 4 and not root.factor.implicit
            for f in root.basis[1].atoms(sp.Pow)
            if f.exp == sp.S.Half and f.base.is_Add and not f.is_number and not f.base.has(*(r for _, _, r in named))
        }
        for position, radicand in enumerate(sorted(inner, key=sp.default_sort_key), 1):
            if self.page.share(sp.sqrt(radicand)) > _LONG_RADICAL:
                named.append(
                    (self.page.fresh(name("Delta", position if len(inner) > 1 else "")), sp.sqrt(radicand), radicand)
                )
        return named

    def _abbreviate(self, radicals: list[tuple[Name, Expr, Expr]]) -> None:
        for label, spread, radicand in radicals:
            self.page.abbreviations.radicals[radicand] = label / (spread / sp.sqrt(radicand))

    def _define(self, radicals: list[tuple[Name, Expr, Expr]]) -> None:
        if not radicals:
            return
        page, table = self.page, self.page.abbreviations.radicals
        whole, definitions = dict(table), []
        for label, spread, radicand in radicals:
            page.abbreviations.radicals = {key: value for key, value in whole.items() if key != radicand}
            definitions.append(Definition(label, page.abbreviations.applied(spread)))
        page.abbreviations.radicals = {}
        page.say("where")
        page.key(*definitions, end=".")
        page.abbreviations.radicals = table
        if any(root.factor.sign_open and not root.factor.implicit for root in self.roots):
            page.say("What follows holds for either sign under the root.")

    def _introduce_implicit(self, subject: Subject, opening: str) -> None:
        assert subject.polynomial is not None
        page, factor = self.page, subject.factor
        p, generic = subject.polynomial.args
        plain = subject.value == generic
        variable = self.variable if plain else generic
        definition = Definition(n.Of(p, variable), polynomial_in(factor.polynomial, variable))
        if plain:
            page.say(opening + " {} has no roots in short form.", definition, level=Level.BRIEF)
        else:
            page.say(
                opening.replace("polynomial", "factor")
                + " {} has the roots {}, where {} is a root of {}. These have no short form.",
                Formula(factor.expression(self.variable)),
                subject.value,
                generic,
                definition,
                level=Level.BRIEF,
            )
        page.check(RootName(generic, subject.polynomial, 0))
        page.check(Checked(subject.multiplicity, n.Multiplicity(self.factored, self.variable, subject.value)))
        page.abbreviations.polynomials[factor.polynomial] = subject.polynomial
        roots = [root for root in self.roots if root.factor is factor]
        names = [self.labels[root] if plain else page.fresh(name("mu", self.labels[root].parts[1])) for root in roots]
        page.add_variables(*names)
        page.check(
            *(RootName(x, subject.polynomial, root.basis[1].index) for x, root in zip(names, roots, strict=True))
        )
        page.abbreviations.names.update({root.basis[1]: x for x, root in zip(names, roots, strict=True)})
        if factor.polynomial.free_symbols:
            page.say("Call them " + ", ".join(["{}"] * len(names)) + ".", *names, level=Level.BRIEF)
            page.assumptions.phrases.append(("that the roots of ", p, " are distinct"))
        else:
            page.say("Call them", level=Level.BRIEF)
            values = [rounded(root.basis[1], page.document.digits) for root in roots]
            page.key(*(Approximation(x, value) for x, value in zip(names, values, strict=True)), end=".")
        if not plain:
            page.check(*(Definition(self.labels[root], root.value) for root in roots))
        if subject.multiplicity > 1:
            meaning = n.Multiplicity(self.factored, self.variable, subject.value)
            page.say("Each has multiplicity {}.", Equation(n.Called(name("nu"), meaning), subject.multiplicity))
        page.say("Write {} for any of them, and lower its powers by {}.", generic, Equation(subject.polynomial, 0))

    def assume_distinct(self) -> None:
        ground = self.ground
        if not ground.parameters:
            return
        factors = [factor for factor, _ in self.factors]
        conditions = [resultant(ground.domain, a.coefficients, b.coefficients) for a, b in combinations(factors, 2)]
        for factor in factors:
            if factor.degree > 1 and not factor.implicit:
                slope = [c * (factor.degree - i) for i, c in enumerate(factor.coefficients[:-1])]
                conditions.append(resultant(ground.domain, factor.coefficients, slope))
        self.page.assumptions.require(x for condition in conditions for x in ground.factors(condition))


class Eigenvalues(Roots):
    """The first section of most worked solutions."""

    def __init__(
        self, page: Page, analysis: Analysis, A: Name, variable: Symbol, order: Sequence[FactorRoot] | None = None
    ) -> None:
        super().__init__(page, analysis.ground, analysis.characteristic, page.variable(variable), order)
        self.analysis, self.A, self.n = analysis, A, analysis.n
        self.determinant = n.Characteristic(A, self.variable)

    def write(self, heading: str | None = "Eigenvalues") -> Eigenvalues:
        page, A = self.page, self.analysis.A
        if heading:
            page.heading(heading)
        if A.is_upper or A.is_lower:
            shape = "diagonal" if A.is_upper and A.is_lower else "triangular"
            page.say(f"Since {{}} is {shape}, its characteristic polynomial can be read off the diagonal:", self.A)
            page.key(Equation(self.determinant, self.factored), end=",")
        else:
            page.say("The characteristic polynomial is")
            written = [n.Determinant(self.variable * sp.eye(self.n) - A)] if page.full else []
            sides = dict.fromkeys([self.determinant, *written, self.expanded, self.factored])
            page.key(Equation(*sides), end=",")
        self.introduce()
        return self

    def shifted(self, subject: Subject) -> Basic:
        """A - λI, with the eigenvalue's name where its value is long."""
        short = subject.polynomial or (self.page.share(subject.value) < 0.09 and not subject.value.is_Add)
        return n.shifted(self.A, subject.value if short else subject.label, self.n)
