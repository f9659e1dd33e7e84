"""Exact modal analysis of linear systems, with worked solutions."""

from symmodal import derive
from symmodal.derive.derivation import Derivation
from symmodal.document.notation import Notation
from symmodal.errors import (
    InexactFloatWarning,
    InputError,
    LimitError,
    NotDiagonalizableError,
    SymmodalError,
    UndefinedError,
    UnsupportedError,
    VerificationError,
)
from symmodal.exact.symbols import k, s, t, z
from symmodal.modal.functions import (
    expm,
    matrix_power,
    modes,
    resolvent,
    spectral_decomposition,
    sylvester_coefficients,
)
from symmodal.modal.jordan import diagonalize, jordan_form
from symmodal.modal.possible_forms import possible_jordan_forms
from symmodal.modal.spectrum import (
    characteristic_polynomial,
    jordan_chains,
    minimal_polynomial,
    nullity_table,
    spectrum,
)
from symmodal.modal.vandermonde import vandermonde, vandermonde_inverse, vandermonde_solve
from symmodal.reading import matrix
from symmodal.version import __version__

__all__ = [
    "Derivation",
    "InexactFloatWarning",
    "InputError",
    "LimitError",
    "NotDiagonalizableError",
    "Notation",
    "SymmodalError",
    "UndefinedError",
    "UnsupportedError",
    "VerificationError",
    "__version__",
    "characteristic_polynomial",
    "derive",
    "diagonalize",
    "expm",
    "jordan_chains",
    "jordan_form",
    "k",
    "matrix",
    "matrix_power",
    "minimal_polynomial",
    "modes",
    "nullity_table",
    "possible_jordan_forms",
    "resolvent",
    "s",
    "spectral_decomposition",
    "spectrum",
    "sylvester_coefficients",
    "t",
    "vandermonde",
    "vandermonde_inverse",
    "vandermonde_solve",
    "z",
]
