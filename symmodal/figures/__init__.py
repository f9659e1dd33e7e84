"""Plots and diagrams of a system, each described once and drawn by TikZ or by matplotlib."""

from symmodal.figures.complex_plane import eigenvalues
from symmodal.figures.dots import chains
from symmodal.figures.dots import dot_diagram as dot_diagram
from symmodal.figures.figure import Figure

__all__ = ["Figure", "chains", "eigenvalues"]
