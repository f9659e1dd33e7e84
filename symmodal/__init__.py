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
from symmodal.systems.forms import canonical_form, similarity_transform
from symmodal.systems.realization import realization, transfer_function
from symmodal.systems.response import discretize, impulse_response, response, step_response
from symmodal.systems.stability import stability
from symmodal.systems.statespace import StateSpace
from symmodal.systems.structure import controllability, kalman_decomposition, minimal_realization, observability
from symmodal.version import __version__

__all__ = [
    "Derivation",
    "InexactFloatWarning",
    "InputError",
    "LimitError",
    "NotDiagonalizableError",
    "Notation",
    "StateSpace",
    "SymmodalError",
    "UndefinedError",
    "UnsupportedError",
    "VerificationError",
    "__version__",
    "canonical_form",
    "characteristic_polynomial",
    "controllability",
    "derive",
    "diagonalize",
    "discretize",
    "expm",
    "impulse_response",
    "jordan_chains",
    "jordan_form",
    "k",
    "kalman_decomposition",
    "matrix",
    "matrix_power",
    "minimal_polynomial",
    "minimal_realization",
    "modes",
    "nullity_table",
    "observability",
    "possible_jordan_forms",
    "realization",
    "resolvent",
    "response",
    "s",
    "similarity_transform",
    "spectral_decomposition",
    "spectrum",
    "stability",
    "step_response",
    "sylvester_coefficients",
    "t",
    "transfer_function",
    "vandermonde",
    "vandermonde_inverse",
    "vandermonde_solve",
    "z",
]
