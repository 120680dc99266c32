"""The working of R and p, and of the error surface."""

from collections.abc import Callable
from itertools import product
from typing import Any

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statistics.correlations import show_correlation, tabulate
from wiener_sym._kinds.filter.extras.normal_equations import MATRIX, RIGHT_SIDE, normal_equations
from wiener_sym._kinds.filter.extras.normal_equations import NormalEquationQuantities as Quantities
from wiener_sym._kinds.filter.extras.surface import SURFACE, surface_terms, tap_symbols
from wiener_sym._kinds.filter.working.errors import power_of_desired
from wiener_sym._kinds.filter.working.extras import eigenvalues
from wiener_sym._kinds.filter.working.fir.system import System, values_by_pair
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import factors, numbers_apart, ordinary, terms
from wiener_sym._theory.filters.solution import Solution

_MAX_TAPS_PUT_IN, _MAX_TAPS_CLAIMED = 3, 12
_Work = Callable[[Page, Any], None]


def _system(page: Page, solution: Solution) -> System:
    """Give the equations in labels. Several channels that were summed have yet to get their correlations."""
    equations, problem, x = normal_equations(solution), solution.problem, page.names.channels
    if not problem.has_one_channel:
        known = {(x[a], x[b]): problem.correlation(a, b) for a, b in equations.support.needed}
        known |= {(page.names.d, name): cross for name, cross in zip(x, problem.crosses, strict=True)}
        values = values_by_pair(page, page.names, equations)
        new = {pair: own for pair, own in values.items() if not page.is_known(page.lag_label(pair, min(own)))}
        for pair, own in new.items():
            show_correlation(page, pair, known[pair], own)
        tabulate(page, new)
    return System(page, page.names, equations.support, {}, [], ())


def _show_entries(page: Page, name: Label, labels: list[list[sp.Expr]], value: sp.ImmutableMatrix) -> None:
    pairs = dict.fromkeys(zip((label for row in labels for label in row), value.flat(), strict=True))
    page.say("With the values above," if not (cited := page.cite(*(label for label, _ in pairs))) else f"By {cited},")
    page.mark_as_local(name)
    page.show(name, Rule(sp.ImmutableMatrix(labels)), Rule(value))
    page.claim(*(Equal(*pair) for pair in pairs))


def show_matrix(page: Page, solution: Solution) -> None:
    if page.has_shown(MATRIX):
        return
    R, system = Quantities.R.whole(solution), _system(page, solution)
    if normal_equations(solution).matrix is not None or R.rows > _MAX_TAPS_CLAIMED:
        is_given = normal_equations(solution).matrix is not None
        page.say(
            "The matrix was given:" if is_given else "The matrix of the Wiener-Hopf equations has the values above:"
        )
        page.mark_as_local(MATRIX)
        page.show(MATRIX, Rule(R))
        return
    page.say("Write {} for the correlation matrix of the samples.", MATRIX)
    _show_entries(page, MATRIX, system.rows(page.lag_label), R)


def show_right_side(page: Page, solution: Solution) -> None:
    if not page.has_shown(RIGHT_SIDE):
        labels = _system(page, solution).right(page.lag_label)
        page.say("Write {} for the correlations of {} with the samples.", RIGHT_SIDE, page.process_at(page.names.d))
        _show_entries(page, RIGHT_SIDE, [[label] for label in labels], Quantities.p.whole(solution))


def _surface(page: Page, solution: Solution) -> None:
    show_right_side(page, solution)
    h, R, p = tap_symbols(solution), Quantities.R.whole(solution), Quantities.p.whole(solution)
    power, is_complex = power_of_desired(page, solution, page.names), solution.problem.has_complex_values
    twins, name = list(map(sp.conjugate, h)) if is_complex else h, page.lag_label((page.names.d,) * 2, 0)
    vector = Label(letter := h[0].name.partition("_")[0], rf"\mathbf{{{letter}}}")
    row, p_row = (transposed(each, is_complex) for each in (vector, RIGHT_SIDE))
    linear = [-factors(p_row, vector), -factors(row, RIGHT_SIDE)] if is_complex else [-factors(2, p_row, vector)]
    page.say("Let {} be the column of any taps {}.", vector, sp.Tuple(*h))
    page.say(f"{page.by(MATRIX, RIGHT_SIDE)} their mean-square error is")
    forms = [
        terms(name, *linear, factors(row, MATRIX, vector)),
        terms(*surface_terms(solution, normal_equations(solution))),
    ]
    if len(h) <= _MAX_TAPS_PUT_IN:
        once = terms(*map(factors, map(numbers_apart, p), twins))
        back = terms(*map(factors, map(numbers_apart, map(page.conjugate, p)), h))
        square = (factors(numbers_apart(R[i, j]), twins[i] * h[j]) for i, j in product(range(len(h)), repeat=2))
        forms.insert(1, terms(power, *([-factors(back, 1), -once] if is_complex else [-factors(2, once)]), *square))
        taps = {tap: sp.Rational(place + 2, 7) + sp.I / (place + 3) * int(is_complex) for place, tap in enumerate(h)}
        page.claim(Equal(*(ordinary(form).xreplace(taps) for form in forms[1:])))
    page.mark_as_local(SURFACE)
    page.show(SURFACE, *map(Rule, forms))


def transposed(label: Label, is_complex: bool) -> Label:
    return label.marked("H" if is_complex else "T")


def _after(*steps: _Work) -> _Work:
    """Let a piece of working follow those that it rests on. Each of them shows nothing twice."""

    def work(page: Page, solution: Solution) -> None:
        for step in steps:
            step(page, solution)

    return work


WORKING: dict[str, _Work] = {
    "R": show_matrix,
    "p": show_right_side,
    "eigenvalues": _after(show_matrix, eigenvalues.show_eigenvalues),
    "eigenvectors": _after(show_matrix, eigenvalues.show_eigenvalues, eigenvalues.show_eigenvectors),
    "eigenvalue_spread": _after(show_matrix, eigenvalues.show_eigenvalues, eigenvalues.show_spread),
    "error_surface": _after(show_matrix, _surface),
}
