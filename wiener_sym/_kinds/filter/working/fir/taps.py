"""The FIR filter: correlations at a few lags, and a linear system that is solved as by hand."""

import sympy as sp

from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.systems.support import are_consecutive
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, matrix_times
from wiener_sym._derivation.statistics.correlations import show_correlation, tabulate
from wiener_sym._derivation.statistics.spectra import crossed
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.errors import power_of_desired, show_error
from wiener_sym._kinds.filter.working.fir.levinson import solve_by_levinson
from wiener_sym._kinds.filter.working.fir.system import System, fits_on_line, list_taps, values_by_pair
from wiener_sym._kinds.filter.working.responses import show_offset
from wiener_sym._printing.document import Paragraph, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.rendering import sentence_text
from wiener_sym._printing.unworked import At, Factors, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries.labels import Names, equation, marks, tap_label
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.normal_equations import NormalEquations
from wiener_sym._theory.filters.solution import Solution

_MAX_ORDER_WRITTEN_OUT, _MAX_ORDER_IN_LONG_LABELS = 6, 4
_MAX_WEIGHTS_IN_ANSWER = 24
_MAX_ELIMINATED, _MAX_ELIMINATED_IN_BLOCKS = 4, 6
_LONGEST_MULTIPLE = 14


def fir_route(page: Page, solution: FirSolution, names: Names) -> WorkedFilter:
    system = show_correlations(page, solution, names, solution.equations, solution.h)
    page.step("Wiener-Hopf equations")
    show_equations(page, system)
    page.step("Solution")
    solve(page, system)
    return WorkedFilter(from_taps(page, solution, names), lambda: error_from_taps(page, solution, system))


def show_correlations(
    page: Page, solution: Solution, names: Names, equations: NormalEquations, h: list[Scalar]
) -> System:
    """Write the step for the correlations in R and p, and return the system for the taps h."""
    problem, support = solution.problem, equations.support
    page.step("Correlations")
    values, x = values_by_pair(page, names, equations), names.channels
    known = {(x[a], x[b]): problem.correlation(a, b) for a, b in support.needed if equations.matrix is None}
    known |= {(names.d, name): cross for name, cross in zip(x, problem.crosses, strict=True)}
    for pair, own in values.items():
        if pair in known:
            show_correlation(page, pair, known[pair], own)
    tabulate(page, {pair: own for pair, own in values.items() if pair not in page.model.listed})
    subscripts = marks(x)
    taps = [tap_label(lag, *subscripts[channel]) for channel, lag in support.unknowns]
    page.mark_as_local(*taps)
    matrix = [list(map(solution.write, row)) for row in equations.matrix or ()]
    return System(page, names, support, values, taps, list(map(solution.write, h)), matrix or None)


def from_taps(page: Page, solution: Solution, names: Names) -> dict[sp.Basic, sp.Expr]:
    """Show the offset of a filter whose taps the page has, and return the formulas for the answer."""
    assert solution.support is not None
    subscripts, shift = marks(names.channels), solution.problem.domain.shift
    filters: dict[sp.Basic, sp.Expr] = {
        page.transfer_of(*mark): terms(*(tap_label(lag, *mark) * shift(-lag) for lag in lags))
        for mark, lags in zip(subscripts, solution.support.lags, strict=True)
    }
    page.note(*filters.items())
    branches = [PageBranch(branch, None, mark) for branch, mark in zip(solution.branches, subscripts, strict=True)]
    show_offset(page, solution, names, branches)
    taps = [tap_label(lag, *subscripts[channel]) for channel, lag in solution.support.unknowns]
    # In letters each tap is a long formula.
    if page.time.is_continuous or (page.has_parameters and len(taps) <= _MAX_WEIGHTS_IN_ANSWER):
        page.claim(*(Equal(label, branch.transfer) for label, branch in zip(filters, solution.branches, strict=True)))
        return {tap: tap for tap in taps[:_MAX_WEIGHTS_IN_ANSWER]}
    return filters


def show_equations(page: Page, system: System) -> None:
    """Show the Wiener-Hopf equations as a matrix, in labels and then in values."""
    size, has_one_channel = len(system.taps), system.support.has_one_channel
    most = _MAX_ORDER_WRITTEN_OUT if has_one_channel and not page.is_complex else _MAX_ORDER_IN_LONG_LABELS
    a, b = system.names.channels[:2] if not has_one_channel else system.auto
    twin = equation(page.lag_label((b, a), -page.time.lag), page.conjugate(At(page.R(a, b), page.time.lag)))
    if size == 1:
        page.say("There is one equation,")
    elif size <= most:
        page.say(
            "In matrix form, and with {}, the equations are" if system.matrix is None else "In matrix form,",
            *[twin] * (system.matrix is None),
        )
    else:
        page.say(f"The matrix of the {size} equations holds these values, with {{}}.", twin)
    if size <= most and system.matrix is None:
        rows, right = system.rows(page.lag_label), system.right(page.lag_label)
        page.show(
            *(
                (matrix_times(rows, system.taps), sp.ImmutableMatrix(right))
                if size > 1
                else (rows[0][0] * system.taps[0], right[0])
            )
        )
    values = [value for own in system.values.values() for value in own.values()]
    is_readable = 1 < size <= _MAX_ORDER_WRITTEN_OUT and all(v.is_number or sp.count_ops(v) < 5 for v in values)
    if (is_readable and fits_on_line(page, system.rows(system.exact))) or system.matrix is not None:
        rows, right = system.rows(system.exact), sp.ImmutableMatrix(system.right(system.exact))
        if not page.is_in_paragraph:
            page.say("or in numbers" if not page.has_parameters else "that is,")
        page.show(matrix_times(rows, system.taps), right if size <= _MAX_ORDER_WRITTEN_OUT else Rule(right))
    if size > most or system.matrix is not None:
        first_row = system.matrix[0] if system.matrix else system.row(page.lag_label, *system.support.unknowns[0])
        page.note((system.right(page.lag_label)[0], sp.Add(*map(sp.Mul, system.taps, first_row))))


def error_from_taps(page: Page, solution: Solution, system: System) -> sp.Expr:
    """Show the MSE as the power of d less the taps times their cross-correlations, and return its formula."""
    power, d = power_of_desired(page, solution, system.names), system.names.d
    page.say("With these taps,")
    labels, values = (map(page.conjugate, system.right(form)) for form in (page.lag_label, system.value))
    labelled = terms(page.lag_label((d, d), 0), *(-factors(*pair) for pair in zip(system.taps, labels, strict=True)))
    if page.has_parameters or not all(map(page.is_plain, system.solved)):
        products = map(factors, values, system.taps)
    else:
        products = map(factors, map(numbers_apart, system.solved), values)
    formula = terms(power, *(-product for product in products))
    show_error(page, solution, labelled, formula)
    return formula


def solve(page: Page, system: System) -> None:
    count, has_one_channel = len(system.taps), system.support.has_one_channel
    is_listed = has_one_channel and system.matrix is None
    most = (
        _MAX_ELIMINATED if (has_one_channel or page.has_parameters) and not page.method else _MAX_ELIMINATED_IN_BLOCKS
    )
    is_toeplitz = is_listed and not page.time.is_continuous and are_consecutive(system.lags)
    if count == 1:
        page.say("Dividing gives")
        page.define(system.taps[0], system.right(system.value)[0] / system.rows(system.value)[0][0])
    elif is_toeplitz and (page.method == "levinson" or (count > 2 and page.method != "elimination")):
        solve_by_levinson(page, system)
    elif count == 2 and system.matrix is None:
        _two_taps(page, system)
    elif count <= most:
        eliminate(page, system.rows(system.value), system.right(system.value), system.taps)
    else:
        page.begin_outline()
        page.say("Gaussian elimination gives")
        list_taps(page, system.taps, system.solved)
    if page.time.is_continuous:
        sums = (
            sp.Add(*map(sp.Mul, system.row(page.lag_label, 0, i), system.taps))
            for i in system.lags[:_MAX_ORDER_WRITTEN_OUT]
        )
        page.claim(*map(Equal, sums, system.right(page.lag_label)))
    elif is_listed:
        page.claim(system.as_claim())
    page.claim(*map(Equal, system.taps, system.solved))


def _two_taps(page: Page, system: System) -> None:
    ((own, above), (below, last)), right = system.rows(system.value), system.right(system.value)
    first, second = system.taps
    multiple = page.simplest(ordinary(below) / ordinary(own))
    if (
        multiple.is_number
        and len(sentence_text(Paragraph(multiple), page.style)) <= _LONGEST_MULTIPLE
        and multiple != 0
    ):
        is_added = multiple.is_real and multiple < 0
        step = (
            "Add {} times the first equation to the second"
            if is_added
            else "Subtract {} times the first equation from the second"
        )
        shown = -multiple if is_added else multiple
        page.say(step.replace("{}", "({})" if shown.is_Add else "{}") + ", and substitute back:", shown)
        top, bottom = (terms(a, -factors(numbers_apart(multiple), b)) for a, b in ((right[1], right[0]), (last, above)))
        page.define(second, Factors(top) / Factors(bottom), in_full=True)
        page.define(first, Factors(terms(right[0], -factors(above, second))) / own, in_full=True, joins=True)
        return
    page.say("By Cramer's rule,")
    determinant = terms(own**2 if own == last else factors(own, last), -page.square(below))
    for tap, top in (
        (first, crossed((right[0], above), (right[1], last))),
        (second, crossed((own, right[0]), (below, right[1]))),
    ):
        page.define(tap, Factors(top) / Factors(determinant), in_full=True, joins=tap == second)


def eliminate(
    page: Page, left: list[list[sp.Expr]], right: list[sp.Expr], taps: list[Label], *, may_exchange: bool = False
) -> None:
    """Solve by hand. Only a matrix that is not definite needs its rows exchanged."""
    size, rows = len(taps), [list(map(ordinary, (*row, value))) for row, value in zip(left, right, strict=True)]
    for pivot in range(size - 1):
        if may_exchange and (place := next(i for i in range(pivot, size) if not page.agree(rows[i][pivot]))) != pivot:
            page.say(f"Row {pivot + 1} gets a zero pivot, so exchange it with row {place + 1}.")
            rows[pivot], rows[place] = rows[place], rows[pivot]
        for row in rows[pivot + 1 :]:
            multiple = row[pivot] / rows[pivot][pivot]
            columns = zip(row[pivot + 1 :], rows[pivot][pivot + 1 :], strict=True)
            row[pivot:] = [sp.S.Zero, *(_entry(page, a - multiple * b) for a, b in columns)]
    matrix = sp.ImmutableMatrix(rows)
    if size == 2 or fits_on_line(page, matrix[:, :-1].tolist()):
        page.say("Gaussian elimination reduces this to")
        page.show(sp.MatMul(matrix[:, :-1], sp.ImmutableMatrix(taps)), matrix[:, -1])
        page.say("and back substitution gives")
    else:
        page.say("Gaussian elimination and back substitution give")
    for place in reversed(range(size)):
        own, *later, side = map(numbers_apart, rows[place][place:])
        known = map(factors, later, taps[place + 1 :])
        page.define(taps[place], Factors(terms(side, *(-term for term in known))) / own, joins=place < size - 1)


def _entry(page: Page, formula: sp.Expr) -> sp.Expr:
    """Return a new entry of the matrix.

    A number is worked out however long it is, since it is printed in decimals and the next step builds on it.
    """
    if not formula.is_number:
        return page.simplest(formula)
    exact = page.exact(formula)
    return Guarded.named(0, [formula]) if exact is None else exact
