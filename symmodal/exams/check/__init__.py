"""Marks answers. Any valid answer is correct, and a wrong one gets feedback on the first thing that is wrong."""

from symmodal.exams.check.bases import diagonalize, jordan_chains, jordan_form
from symmodal.exams.check.models import (
    canonical_form,
    controllability,
    observability,
    realization,
    similarity_transform,
)
from symmodal.exams.check.motions import expm, matrix_power, response

__all__ = [
    "canonical_form",
    "controllability",
    "diagonalize",
    "expm",
    "jordan_chains",
    "jordan_form",
    "matrix_power",
    "observability",
    "realization",
    "response",
    "similarity_transform",
]
