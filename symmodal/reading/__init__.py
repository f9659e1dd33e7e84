"""Text, files and arrays to exact SymPy objects."""

from symmodal.reading.api import matrix, read_assignments, read_expression, read_matrix, read_square
from symmodal.reading.files import decode, read_text

__all__ = ["decode", "matrix", "read_assignments", "read_expression", "read_matrix", "read_square", "read_text"]
