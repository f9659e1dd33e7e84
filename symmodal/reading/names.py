"""The words that the reader knows: functions, constants and Greek letters."""

from collections.abc import Callable

import sympy
from sympy import Expr

_TRIGONOMETRIC = [f + h for f in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")]

INVERSES: dict[str, str] = {name: f"a{name}" for name in _TRIGONOMETRIC}

FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{name: getattr(sympy, name) for name in _TRIGONOMETRIC},
    **{a + name: getattr(sympy, f"a{name}") for name in _TRIGONOMETRIC for a in ("a", "arc")},
    **{f"ar{name}": getattr(sympy, f"a{name}") for name in _TRIGONOMETRIC if name.endswith("h")},
    "exp": sympy.exp,
    "log": sympy.log,
    "ln": sympy.log,
    "abs": sympy.Abs,
    "atan2": sympy.atan2,
    "binomial": sympy.binomial,
    "heaviside": sympy.Heaviside,
    "unitstep": sympy.Heaviside,
    "dirac": sympy.DiracDelta,
    "diracdelta": sympy.DiracDelta,
    "kroneckerdelta": sympy.KroneckerDelta,
}
ROOTS = {"sqrt": 2, "cbrt": 3}
LOGARITHMS = {"log10": 10, "log2": 2}
QUOTIENTS = {"rational", "fraction"}
# Calls that only give a number its type, as NumPy prints them and SymPy users write them.
WRAPPERS = {"float16", "float32", "float64", "int32", "int64", "complex128", "integer"}

ARGUMENT_COUNTS = {
    "log": (1, 2),
    "kroneckerdelta": (1, 2),
    "heaviside": (1, 2),
    "dirac": (1, 2),
    "diracdelta": (1, 2),
    **dict.fromkeys(["atan2", "binomial", *QUOTIENTS], (2,)),
}

_CALLABLE = {*FUNCTIONS, *ROOTS, *LOGARITHMS, *QUOTIENTS, *WRAPPERS}

NOT_NUMBERS = {"nan", "inf", "infinity", "complexinfinity", "indeterminate", "oo", "zoo", "none", "null"}

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
GREEK |= {letter.upper(): name.capitalize() for letter, name in GREEK.items()}
GREEK_NAMES = {*GREEK.values(), "varepsilon", "vartheta", "varphi", "varrho", "varsigma", "varkappa", "varpi"}


def is_function(word: str) -> bool:
    """Whether a word names a function, in any capitals: Sqrt, ArcTan, DiracDelta."""
    # Asin is A times sin, and Ln or Sec may well be parameters.
    return word.lower() in _CALLABLE and (word.islower() or word[1:] not in INVERSES)
