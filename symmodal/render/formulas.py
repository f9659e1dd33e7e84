"""The nodes and claims of a document as layouts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate

from sympy import And, Basic, Expr, ImmutableMatrix, Pow, Rational, Symbol, Tuple
from sympy.core.symbol import Str

from symmodal.document import claims as c
from symmodal.document import nodes as n
from symmodal.document.blocks import Document
from symmodal.exact.rounding import rounded
from symmodal.render import layout as L
from symmodal.render import letters
from symmodal.render.expressions import MOST_DECIMALS, ExpressionPrinter, decimal_digits, juxtaposed, raised, signed_sum
from symmodal.render.latex_math import to_latex
from symmodal.render.layout import Array, Fence, Fraction, Glyph, Layout, Script, row
from symmodal.render.measure import width
from symmodal.render.text_math import to_line

_LONGEST_EXACT = 10**12  # For the product of a fraction's numerator and denominator.
SIGNALS = ("x", "y", "u", "z", "h", "transition")
_NOTHING = Glyph("", "", 0, "space")
_NUMBER_WORDS = [
    "no",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
]
_OPERATORS = {n.Determinant: "det", n.Rank: "rank", n.Nullity: "nullity", n.Adjugate: "adj", n.Re: "Re", n.Im: "Im"}


def parameters_of(formulas: Sequence[Basic]) -> set[Basic]:
    return {
        x
        for formula in formulas
        if isinstance(formula, c.Given)
        for x in formula.atoms(Symbol)
        if not isinstance(x, n.Name)
    }


class Typesetter(ExpressionPrinter):
    def __init__(self, document: Document) -> None:
        super().__init__(document, parameters_of(list(document.formulas())))
        self.digits = document.digits
        self.discrete = document.discrete
        self.delimiters = "[]" if document.notation.delimiters == "brackets" else "()"
        self._given_powers = {p for x in document.formulas() if isinstance(x, c.Given) for p in x.atoms(Pow)}
        self._exact = False
        self._was_rounded = False

    def word(self, part: Basic) -> str | None:
        """A count that a sentence spells out."""
        if not isinstance(part, c.Count):
            return None
        count = int(part.args[0])
        return _NUMBER_WORDS[count] if 0 <= count < len(_NUMBER_WORDS) else str(count)

    def _too_long(self, number: Rational) -> bool:
        if not self.decimal:
            return abs(number.p) * number.q >= _LONGEST_EXACT
        digits = decimal_digits(number)
        if digits is None:
            return abs(number.p) > 999 or number.q > 99
        return len(digits.as_tuple().digits) > MOST_DECIMALS

    def _has_surd(self, leaf: Basic) -> bool:
        """Among decimals, one that the user did not give."""
        powers = leaf.atoms(Pow) if self.decimal else ()
        return any(p.is_number and not p.exp.is_Integer and p not in self._given_powers for p in powers)

    def _readable(self, leaf: Basic) -> Basic:
        """Rounded as a whole if any of its exact numbers is too long to read."""
        if self._exact or not (any(map(self._too_long, leaf.atoms(Rational))) or self._has_surd(leaf)):
            return leaf
        self._was_rounded = True
        # The terms of a polynomial in a root cancel, so they need more digits than a final number.
        in_root = any(x.parts[0] in ("lambda", "mu") for x in leaf.atoms(n.Name))
        return rounded(leaf, self.digits + 4 * in_root)

    def formula(self, x: Basic) -> Layout:
        if isinstance(x, c.Claim):
            return self._claim(x)
        if isinstance(x, n.Node):
            return self._node(x)
        x = self._readable(x)
        if isinstance(x, ImmutableMatrix):
            return self._array([[self.expression(entry) for entry in line] for line in x.tolist()])
        return self.expression(x)

    def _array(
        self, cells: Sequence[Sequence[Layout]], row_rules: tuple[int, ...] = (), column_rules: tuple[int, ...] = ()
    ) -> Array:
        return Array(tuple(map(tuple, cells)), self.delimiters[0], self.delimiters[1], row_rules, column_rules)

    def _operand(self, x: Basic) -> Layout:
        layout = self.formula(x)
        return Fence(layout) if L.has_sign(layout) else layout

    def _tight(self, x: Basic) -> Layout:
        layout = self.formula(x)
        return Fence(layout) if isinstance(layout, L.Row) and not isinstance(x, n.Of) else row(L.TEXT_SPACE, layout)

    def _node(self, x: n.Node) -> Layout:
        args = x.args
        match x:
            case n.Of():
                fences = "[]" if self.discrete and args[0].parts[0] in SIGNALS else "()"
                return row(self.formula(args[0]), Fence(self.instant(self._readable(args[1])), fences[0], fences[1]))
            case n.Product():
                return self._product_of(args)
            case n.Sum():
                return signed_sum([self.formula(term) for term in args])
            case n.Minus():
                return row(L.NEGATIVE, self._operand(args[0]))
            case n.Quotient():
                top, below = (
                    self.expression(self._readable(a), not a.has(*self.order.variables))
                    if isinstance(a, Expr) and not a.is_Rational
                    else self.formula(a)
                    for a in args
                )
                return Fraction(top, below, all(a.is_Integer for a in args))
            case n.Power() | n.SymbolicPower():
                return raised(self.formula(args[0]), self.instant(args[1]))
            case n.Inverse():
                return raised(self.formula(args[0]), row(L.NEGATIVE, L.number("1")))
            case n.Transpose():
                return raised(self.formula(args[0]), Glyph(r"\mathsf{T}", "T", 0.7))
            case n.Identity():
                return self.name(n.matrix_name("I"))
            case n.Conjugate():
                return L.Accent(self.formula(args[0]), "overline")
            case n.Exponential():
                time = self.instant(args[1])
                factors = [self._operand(args[0]), Fence(time) if L.has_sign(time) else time]
                return self.exponential(juxtaposed(factors, _NOTHING))
            case n.Grid():
                return self._array([[self.formula(cell) for cell in line] for line in args])
            case n.Ruled():
                cells = [[self.expression(entry) for entry in line] for line in self._readable(args[0]).tolist()]
                return self._array(cells, _rules(args[1]), _rules(args[2]))
            case n.Characteristic():
                return self._node(n.Determinant(n.difference(n.Product(args[1], n.Identity(1)), args[0])))
            case n.Derivative():
                return self._derivative(*args)
            case n.Evaluated() if isinstance(args[0], n.Derivative) and isinstance(args[0].args[0], n.Of):
                function, _, order = args[0].args
                primes = Glyph("'" * int(order), "′" * int(order), 0.3 * int(order))
                return row(self.formula(function.args[0]), primes, Fence(self.formula(args[2])))
            case n.Evaluated():
                place = row(self.formula(args[1]), L.RELATIONS["="], self.expression(self._readable(args[2]), True))
                return Script(Fence(self.formula(args[0]), "[", "]"), place)
            case n.Called():
                return self.formula(args[0])
            case n.Primed():
                order = int(args[1])
                if order > 3:
                    return raised(self.formula(args[0]), Fence(self.formula(args[1])))
                return (
                    row(self.formula(args[0]), Glyph("'" * order, "'" * order, 0.3 * order))
                    if order
                    else self.formula(args[0])
                )
            case n.Modulus():
                return Fence(self.formula(args[0]), "|", "|")
            case n.Integral():
                body, variable, lower, upper = map(self.formula, args[:4])
                if args[4]:
                    return row(
                        Script(Glyph(r"\sum", "Σ", 1.6), row(variable, L.RELATIONS["="], lower), upper, True),
                        L.TEXT_SPACE,
                        body,
                    )
                return row(
                    Script(Glyph(r"\int", "∫", 1.2), lower, upper),
                    L.TEXT_SPACE,
                    body,
                    L.THIN,
                    letters.word("d"),
                    variable,
                )
            case n.Exact():
                return self._exactly(lambda: self.formula(args[0]))
            case n.Raised():
                return raised(self.formula(args[0]), self.formula(args[1]))
            case n.Binomial():
                top, below = map(self.formula, args)
                return Glyph(
                    rf"\tbinom{{{to_latex(top)}}}{{{to_latex(below)}}}",
                    f"C({to_line(top)}, {to_line(below)})",
                    1 + max(width(top), width(below)),
                )
            case n.Words() if str(args[0]) == "ones":
                return Glyph(r"\mathbf{1}", "𝟏", 0.58)
            case n.Words():
                return self._sign(str(args[0]))
            case n.JordanBlock():
                return row(self.name(n.matrix_name("J", args[0])), Fence(self.formula(args[1])))
            case n.Condition():
                given = And.make_args(args[1]) if len(args) > 1 else ()
                return self.condition(And(*(part for part in And.make_args(args[0]) if part not in given)))
            case n.OverRoots():
                return self.over_roots(args[0], self.formula(args[1]))
        if type(x) in _OPERATORS:
            return row(L.operator(_OPERATORS[type(x)]), self._tight(args[0]))
        return row(L.operator(type(x).__name__), Fence(L.joined(L.COMMA, map(self.formula, args))))

    def _product_of(self, factors: Sequence[Basic]) -> Layout:
        first, *rest = (self.formula(factor) for factor in factors)
        signed = any(L.role_of(item) == "sign" for item in L.items_of(first))
        parts = [Fence(first) if signed else first, *(Fence(f) if L.has_sign(f) else f for f in rest)]
        return juxtaposed(parts, _NOTHING if all(isinstance(p, Glyph | Fence) for p in parts) else L.TEXT_SPACE)

    def _derivative(self, formula: Basic, variable: Basic, order: Expr) -> Layout:
        if isinstance(formula, n.Of) and formula.args[1] == variable and variable in self.order.times and order == 1:
            letter, below, _, kind = formula.args[0].parts
            return self._node(n.Of(n.Name(f"{letter}|{below}|dot|{kind}"), variable))
        d, wrt = letters.word("d"), self.formula(variable)
        top, below = (d, wrt) if order == 1 else (raised(d, self.formula(order)), raised(wrt, self.formula(order)))
        return row(Fraction(top, row(d, below)), L.THIN, self._operand(formula))

    def _exactly(self, write: Callable[[], Layout]) -> Layout:
        before, self._exact = self._exact, True
        layout = write()
        self._exact = before
        return layout

    def _related(self, sides: Sequence[Basic], sign: str = "=") -> Layout:
        """= becomes ≈ beside a side that is shown rounded. A side that looks like the one before is left out."""
        parts: list[Layout] = []
        before = False
        for side in (side for side in sides if not isinstance(side, n.Unseen)):
            self._was_rounded = False
            layout = self.formula(side)
            if parts and layout == parts[-1] and len(sides) > 2:
                continue
            if parts:
                parts.append(L.RELATIONS["≈" if sign == "=" and (before or self._was_rounded) else sign])
            parts.append(layout)
            before = self._was_rounded
        return row(*parts)

    def _claim(self, claim: c.Claim) -> Layout:
        args = claim.args
        match claim:
            case c.Given():
                return self._exactly(lambda: self._related(args))
            case c.Checked() | c.RootName() | c.Mode():
                return self.formula(args[0])
            case c.Equation():
                return self._related(args)
            case c.Unequal():
                return self._related(args, "≠")
            case c.Approximation():
                return self._related(args[:2], "≈")
            case c.Inequality():
                left = L.EMPTY if isinstance(args[0], n.Unseen) else self.formula(args[0])
                return row(left, L.RELATIONS[str(args[1])], self.formula(args[2]))
            case c.SameSignal():
                return self._related(args[:2])
            case c.RowReduction():
                return row(*[L.RELATIONS["~"]] * isinstance(args[0], n.Unseen), self._related(args, "~"))
            case c.Continued():
                return row(*map(self.formula, args))
            case c.Stacked():
                return _braced([self.formula(x) for x in args])
            case c.Implies():
                return L.joined(L.RELATIONS["⟹"], map(self.formula, args))
            case c.Chain():
                label = self.formula(args[0])
                arrow = Glyph(
                    rf"\;\xrightarrow{{\;{to_latex(label)}\;}}\;",
                    f" ─{to_line(label)}→ ",
                    1.9 + width(label),
                    "relation",
                    label=label,
                )
                return L.joined(arrow, map(self.formula, args[1:]))
            case c.System():
                return _braced([self._related(equation) for equation in args[3]])
            case c.Solution():
                return self._solution(args[3])
        return row(*(self._sign(str(part)) if isinstance(part, Str) else self.formula(part) for part in args))

    def _sign(self, text: str) -> Layout:
        return (
            L.RELATIONS.get(text)
            or {
                ",": L.COMMA,
                "…": L.DOTS,
                "±": Glyph(r"\pm", "±", 0.78, "sign"),
                "+": L.PLUS,
                "-": L.MINUS,
                "!": Glyph("!", "!", 0.28),
            }.get(text)
            or letters.words(text)
        )

    def _solution(self, values: Tuple) -> Layout:
        zeros = [x for x, value in values if value == 0]
        lines = [self._related([*zeros, values[0][0] * 0])] if zeros else []
        lines += [self._related(pair) for pair in values if pair[1] != 0]
        return _braced(lines)


def _braced(lines: list[Layout]) -> Layout:
    return lines[0] if len(lines) == 1 else Array(tuple((line,) for line in lines), "{", "", align="l")


def _rules(sizes: Tuple) -> tuple[int, ...]:
    """Blocks that are all 1×1 need no rules."""
    return tuple(accumulate(int(size) for size in sizes if size))[:-1] if max(sizes) > 1 else ()
