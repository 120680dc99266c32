"""A filter that is given, and the error of any filter. That has three terms, since it is not orthogonal to the data."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, repeat, starmap

import sympy as sp

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.systems.support import Support
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.statistics.correlations import value_of
from wiener_sym._derivation.statistics.spectra import spectrum, spectrum_of
from wiener_sym._derivation.transforms.products import Product, sum_of
from wiener_sym._derivation.transforms.sequences import expanded, invert, lead_to_first_sample
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._derivation.transforms.siding import has_pole_on_boundary
from wiener_sym._kinds.filter.summary import infinite_part
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.errors import error_name, error_spectrum_label, power_of_desired, show_error
from wiener_sym._kinds.filter.working.fir.system import System, list_taps
from wiener_sym._kinds.filter.working.fir.taps import show_correlations
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up, mean_of_error
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, name_tex
from wiener_sym._printing.unworked import At, Summed, at, factors, numbers_apart, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, OFFSET, Names, marks, mean_label, tap_label
from wiener_sym._theory.filters.fir import FirBranch, equations_of
from wiener_sym._theory.filters.given import GivenSolution
from wiener_sym._theory.filters.noncausal import DelaysBranch
from wiener_sym._theory.filters.offset import drift_in
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution
from wiener_sym._theory.spectra.model_lines import Pair

_MAX_TAPS_IN_SUMS, _MAX_TAPS_SUMMED = 5, 32


def given_route(page: Page, solution: GivenSolution, names: Names) -> WorkedFilter:
    page.step("Filter")
    page.say("The filter is")
    branches = [PageBranch(*own) for own in zip(solution.branches, repeat(None), marks(names.channels))]
    for place, branch in enumerate(branches):
        page.show(branch.transfer, branch.solved.transfer, joins=place > 0)
    if solution.given.offset != 0:
        page.show(OFFSET, solution.offset, joins=True)
    formulas: dict[sp.Basic, sp.Expr] = {}
    if solution.support is None:
        branches = [branch._replace(H=page.attempt_optional(partial(_sided, page, branch))) for branch in branches]
        formulas = follow_up(page, solution, names, branches, lambda: solution.mse).formulas
    elif solution.problem.desired is not None and _goes_by_lags(solution):
        support, h = _used(solution)
        page.say("Its taps are" if len(h) > 1 else "Its tap is")
        taps = [tap_label(lag, *branches[place].mark) for place, lag in support.unknowns]
        page.mark_as_local(*taps)
        list_taps(page, taps, list(map(page.write, h)), is_given=True)
    is_asked = solution.problem.desired is not None
    return WorkedFilter(formulas, prepare_error(page, solution, names, branches) if is_asked else lambda: MSE)


def _sided(page: Page, branch: PageBranch) -> Product:
    read = Product.read(branch.solved.transfer, page.conditions)
    if (H := with_poles_sided(page, read)).formula != read.formula:
        page.open_paragraph("With the denominator factored,")
        page.show(branch.transfer, H.formula)
    return H


def _goes_by_lags(solution: GivenSolution) -> bool:
    has_samples = solution.problem.is_stationary and not solution.problem.correlation(0, 0).has_impulses
    return solution.support is not None and has_samples and not solution.has_infinite_error and bool(_used(solution)[1])


def _used(solution: GivenSolution) -> tuple[Support, list[Scalar]]:
    """Return the taps that are not zero, with their support."""
    branches = (branch for branch in solution.branches if isinstance(branch, FirBranch))
    used = [{lag: tap for lag, tap in zip(own.lags, own.h, strict=True) if tap != 0} for own in branches]
    return Support(tuple(map(tuple, used))), [tap for own in used for tap in own.values()]


def prepare_error(
    page: Page, solution: GivenSolution, names: Names, branches: Sequence[PageBranch]
) -> Callable[[], sp.Expr]:
    """Write the step for the statistics that the error needs, and return what then works the error out."""
    problem, variance = solution.problem, None
    if _goes_by_lags(solution):
        (support, h), output = _used(solution), page.alphabet.stem(("y", "g")).name
        system = show_correlations(page, solution, names, equations_of(problem, support, page.conditions.copy()), h)
        variance = partial(_from_correlations, page, solution, system, output)
    elif problem.has_rational_spectra and not problem.power_only:
        spectra_of_problem(page, problem, names)
        spectrum_of(page, names.d, names.d, problem.known_desired)
        variance = partial(_from_spectra, page, solution, names, branches)

    def worked() -> sp.Expr:
        if variance is None:
            raise CannotWork
        bias = [] if solution.has_infinite_error else _squared_bias(page, solution, names, branches)
        *_, formula = forms = [terms(form, *bias) for form in variance()]
        if solution.has_infinite_error:
            page.show(MSE, sp.oo)
            return sp.oo
        page.require_agreement(formula, solution.mse)
        show_error(page, solution, *forms)
        return formula

    def error() -> sp.Expr:
        if (formula := page.attempt(worked)) is None:
            error = terms(page.sample(names.d), -page.sample(f"{names.d}_hat"))
            page.say("Expanding {} in the correlations gives", page.mean_of_product(error, error))
            page.note((MSE, solution.mse))
            page.show(MSE, *(page.solver_forms(solution.mse) or [solution.mse]))
        return solution.mse if formula is None else formula

    return error


def _squared_bias(page: Page, solution: GivenSolution, names: Names, branches: Sequence[PageBranch]) -> list[sp.Expr]:
    if not solution.has_offset or isinstance(solution, ZeroForcingSolution):
        return []
    if drift_in(solution.problem):
        raise CannotWork
    mean = mean_of_error(page, solution, names, branches) if any(solution.problem.means) else sp.S.Zero
    page.say("The mean of the error is")
    page.mark_as_local(bias := mean_label(error_name(page)))
    page.define(bias, terms(mean, -OFFSET if page.is_defined(OFFSET) else sp.S.Zero))
    page.say("Its square adds to the variance of the error.")
    return [page.square(value_of(page, bias))]


def _twice_real(page: Page, formula: sp.Expr) -> sp.Expr:
    return terms(formula, page.conjugate(formula)) if page.is_complex else factors(sp.Integer(2), formula)


def _summed(lags: Sequence[int], index: sp.Symbol, term: sp.Expr) -> sp.Expr:
    return Summed(term, index, sp.Integer(lags[0]), sp.Integer(lags[-1]))


def _from_correlations(page: Page, solution: GivenSolution, system: System, y: str) -> list[sp.Expr]:
    """Lead to R_d(0) - 2 h'p + h'R h, and return its forms. The output of the filter is called ``y``."""
    names = system.names
    power = power_of_desired(page, solution, names)
    shared, own = (Label(f"R_{a}{y}(0)", f"R_{{{name_tex(a)}{y}}}(0)") for a in (names.d, ""))
    page.mark_as_local(shared, own)
    numbers = system.taps if page.has_parameters else [numbers_apart(page.simplest(tap)) for tap in system.taps]
    sides = [(system.taps, page.lag_label), (numbers, system.value)][: 2 if len(system.taps) < 4 else 1]

    def with_desired(taps: Sequence[sp.Expr], form: Callable[[Pair, int], sp.Expr]) -> sp.Expr:
        return terms(*map(factors, map(page.conjugate, taps), system.right(form)))

    def with_itself(taps: Sequence[sp.Expr], form: Callable[[Pair, int], sp.Expr]) -> sp.Expr:
        rows = [list(map(numbers_apart, row)) for row in system.rows(form)] if system.matrix else system.rows(form)
        pairs = combinations(range(len(taps)), 2)
        mixed = (_twice_real(page, factors(page.conjugate(taps[i]), taps[j], rows[i][j])) for i, j in pairs)
        return terms(*(factors(page.square(tap), rows[i][i]) for i, tap in enumerate(taps)), *mixed)

    page.say(
        "Write {} for the filter's output. Its correlation with {}, and its power, are",
        *map(page.process_at, (y, names.d)),
    )
    if len(system.taps) <= _MAX_TAPS_IN_SUMS:
        page.define(shared, *starmap(with_desired, sides))
        page.define(own, *starmap(with_itself, sides))
    elif len(system.taps) <= _MAX_TAPS_SUMMED and system.support.has_one_channel and not page.time.is_continuous:
        i, j = page.alphabet.standing(alphabet.INDEX), page.time.lag
        over = partial(_summed, system.lags)
        tap, other = (At(system.taps[0], index) for index in (i, j))
        rules = (
            over(i, factors(page.conjugate(tap), page.lag_label(system.cross, i))),
            over(i, over(j, factors(page.conjugate(tap), other, page.lag_label(system.auto, i - j)))),
        )
        for label, rule, form in zip((shared, own), rules, (with_desired, with_itself), strict=True):
            page.note((label, form(system.taps, page.lag_label)))
            page.show(label, Rule(rule), *page.evaluated(label))
    else:
        raise CannotWork
    page.say("Expanding {} gives", page.mean_of_product(*[terms(page.sample(names.d), -page.sample(y))] * 2))
    labels = page.lag_label((names.d, names.d), 0), shared, own
    values = power, value_of(page, shared), value_of(page, own)
    return list(dict.fromkeys(terms(a, -_twice_real(page, b), c) for a, b, c in (labels, values)))


def _from_spectra(page: Page, solution: GivenSolution, names: Names, branches: Sequence[PageBranch]) -> list[sp.Expr]:
    """Lead to the power of the error's spectrum, and return its formula."""
    label, (named, parts) = error_spectrum_label(page, is_own=True), _terms_of_spectrum(page, names, branches)
    plain = sum_of(parts.pop(Product()), page.conditions)
    page.say("The error {} has the spectrum", terms(page.sample(names.d), -page.sample(f"{names.d}_hat")))
    page.show(label, named, *([] if parts else [plain.formula]))
    if solution.has_infinite_error:
        page.say(f"The error holds {infinite_part(solution.problem)}, so the integral of this diverges:")
        return [sp.oo]
    if not parts:
        return [_at_lag_zero(page, label, plain)]
    shifted = {
        shift: own for place, (shift, own) in enumerate(parts.items()) if shift.mirrored() in list(parts)[place:]
    }
    even, *others = (stem.of(page.time.variable) for stem in page.alphabet.family(("P", "Q"), range(len(shifted) + 1)))
    sums = dict(zip(others, (sum_of(own, page.conditions) for own in shifted.values()), strict=True))
    page.mark_as_local(even, *others)
    page.say("Collect the terms by their shifts:")
    page.show(label, terms(even, *(each for other in others for each in (other, page.mirror(other)))))
    page.show_together([(even, plain.formula), *((other, own.formula) for other, own in sums.items())])
    values = [_in_lower_case(even).at(0)]
    page.mark_as_local(*values)
    page.define(values[0], _at_lag_zero(page, even, plain))
    for other, own in sums.items():
        page.mark_as_local(sequence := _in_lower_case(other).of(page.time.instant))
        invert(page, other, _off_boundary(page, own), sequence, page.time.instant)
        values.append(_twice_real(page, at(sequence, 0)))
    page.say("A term and its mirror image both count at lag 0, so")
    return [terms(*values)]


def _terms_of_spectrum(
    page: Page, names: Names, branches: Sequence[PageBranch]
) -> tuple[sp.Expr, dict[Product, list[Product]]]:
    """Return S_d - H* S_dx - H S_xd + H S_x H* in labels, and its terms by their shifts."""
    d, x = names.d, names.channels
    pieces = (own.solved.terms if isinstance(own.solved, DelaysBranch) else [own.solved] for own in branches)
    H = [[Product.read(piece.transfer, page.conditions) for piece in own] for own in pieces]
    named, parts = [page.S(d, d)], [spectrum(page, d, d)]
    for a, own in enumerate(branches):
        cross = page.S(d, x[a])
        named += [-factors(page.mirror(own.transfer), cross), -factors(own.transfer, page.mirror(cross))]
        shared = [Product(sp.S.NegativeOne) * piece.mirrored() * spectrum(page, d, x[a]) for piece in H[a]]
        parts += [*shared, *map(Product.mirrored, shared)]
        for b, other in enumerate(branches):
            between = spectrum(page, x[a], x[b]) if a <= b else spectrum(page, x[b], x[a]).mirrored()
            S = page.S(x[a], x[b]) if a <= b else page.mirror(page.S(x[b], x[a]))
            named.append(factors(own.transfer, page.mirror(other.transfer), S))
            parts += [left * right.mirrored() * between for left in H[a] for right in H[b]]
    by_shift: dict[Product, list[Product]] = {Product(): []}
    for part in parts:
        by_shift.setdefault(part.shift, []).append(part)
    return terms(*named), by_shift


def _in_lower_case(function: Label) -> Label:
    """Return p_1 for P_1(z)."""
    return Label(function.name.partition("(")[0].lower(), function.tex.partition("(")[0].lower())


def _off_boundary(page: Page, product: Product) -> Product:
    if has_pole_on_boundary(page, sided := with_poles_sided(page, product)):
        raise CannotWork
    return sided


def _at_lag_zero(page: Page, label: Label, product: Product) -> sp.Expr:
    if product.scale == 0:
        return sp.S.Zero
    if (sided := _off_boundary(page, product)).formula != product.formula:
        page.open_paragraph("So")
        page.show(label, sided.formula)
    found = expanded(page, label, sided, is_even=True)
    page.say("Its power is the inverse transform of {} at lag 0.", label)
    lead_to_first_sample(page, found, label)
    return found.sample(0)
