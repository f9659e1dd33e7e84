"""Worked solutions. Each takes the arguments of the plain function of its name, and returns a `Derivation`."""

from symmodal.derive.interpolation import vandermonde_inverse, vandermonde_solve
from symmodal.derive.jordan import diagonalize, jordan_chains, jordan_form, minimal_polynomial, nullity_table
from symmodal.derive.possible_forms import possible_jordan_forms
from symmodal.derive.resolvents import resolvent, spectral_decomposition
from symmodal.derive.transition import expm, matrix_power

__all__ = [
    "diagonalize",
    "expm",
    "jordan_chains",
    "jordan_form",
    "matrix_power",
    "minimal_polynomial",
    "nullity_table",
    "possible_jordan_forms",
    "resolvent",
    "spectral_decomposition",
    "vandermonde_inverse",
    "vandermonde_solve",
]
