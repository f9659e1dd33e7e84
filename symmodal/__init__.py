"""Exact modal analysis of linear systems, with worked solutions."""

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
