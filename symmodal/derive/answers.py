"""A result alone, checked but without its working. It has no limit on the order beyond the plain function's."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from symmodal.derive.derivation import Derivation
from symmodal.derive.page import Page
from symmodal.derive.sections.eigenvalues import Eigenvalues
from symmodal.derive.sections.presentation import rounded_modes, sum_of_modes
from symmodal.derive.transition import clock_for
from symmodal.document import nodes as n
from symmodal.document.claims import Approximation, Checked, Definition, Equation
from symmodal.document.notation import Notation
from symmodal.exact import symbols
from symmodal.exact.modes import assemble, sums_for
from symmodal.exact.rounding import rounded
from symmodal.modal.analysis import Analysis
from symmodal.modal.functions import power_of, read_exponential, read_power
from symmodal.modal.jordan import JordanBasis, require_diagonalizable
from symmodal.reading import read_square

_A = n.matrix_name("A")


def _started(source: Any, analysis: Analysis, notation: Notation | None, digits: int | None) -> Eigenvalues:
    page = Page("", [source], notation, "brief", None, digits)
    page.check(page.given(_A, analysis.A))
    eigenvalues = Eigenvalues(page, analysis, _A, symbols.s)
    eigenvalues.assume_distinct()
    with page.hiding(bool(digits) and not analysis.ground.parameters):
        eigenvalues.introduce_names()
    return eigenvalues


def form_answer(
    A: Any, *, diagonal: bool, real: bool, order: Any, digits: int | None, notation: Notation | None
) -> Derivation:
    analysis = Analysis(read_square(A))
    if diagonal:
        require_diagonalizable(analysis)
    basis = JordanBasis(analysis, real=real, order=order)
    eigenvalues = _started(A, analysis, notation, digits)
    page = eigenvalues.page
    if real and not digits:
        eigenvalues.name_parts()
    P, J = n.matrix_name("P"), n.name("D", kind="diagonal") if diagonal else n.matrix_name("J")
    exact = [Definition(P, basis.P), Definition(J, n.Ruled(basis.J, basis.sizes, basis.sizes))]
    page.check(Equation(n.Product(_A, P), n.Product(P, J)), Checked(analysis.n, n.Rank(P)))
    if digits:
        page.check(*exact)
        modal, form = rounded((basis.P, basis.J), page.document.digits)
        page.key(Approximation(P, modal), Approximation(J, n.Ruled(form, basis.sizes, basis.sizes)))
    else:
        page.key(*exact)
    return page.finish(None)


def transition_answer(
    A: Any, time: Any, *, discrete: bool, digits: int | None, notation: Notation | None
) -> Derivation:
    sources = [A, time]
    matrix, time = (read_power if discrete else read_exponential)(A, time)
    analysis = Analysis(matrix)
    eigenvalues = _started(sources, analysis, notation, digits)
    page = eigenvalues.page
    clock = clock_for(page, matrix, time, discrete)
    with page.hiding(bool(digits) or time.is_number):
        clock.name_angles(eigenvalues)
    page.check(Equation(clock.transition(_A), sum_of_modes(page, clock.modes(analysis.residues), matrix.shape)))
    target = clock.transition(_A, time)
    modes = replace(clock, time=time).modes(analysis.residues, sums_for(digits) if digits else "always")
    if discrete and time.is_Integer:
        value = power_of(analysis, time, digits)
        target = n.Power(_A, time) if time > 0 else target
    elif digits and time.is_number:
        value = rounded(analysis.square(assemble(modes, analysis.n**2)), digits)
    else:
        value = sum_of_modes(page, rounded_modes(modes, page.document.digits) if digits else modes, matrix.shape)
    extra = [clock.time, int(discrete)] if time == clock.time else []
    page.key(Approximation(target, value, *extra) if digits else Equation(target, value))
    return page.finish(None)
