"""The working of what comes out of a filter: the spectrum of its error, and the ratios of powers."""

from collections.abc import Sequence
from itertools import chain, count, product

import sympy as sp

from wiener_sym._derivation.endings import arrive, show_value
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.routes import Work
from wiener_sym._derivation.statistics import correlations
from wiener_sym._derivation.statistics.pairs import show_on_boundary
from wiener_sym._derivation.statistics.powers import Parts, show_ratio, show_snr, signal_and_noise
from wiener_sym._derivation.statistics.spectra import spectrum, spectrum_of
from wiener_sym._derivation.transforms.products import Product, common_denominator, sum_of
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._derivation.transforms.siding import are_poles_sided, has_pole_on_boundary
from wiener_sym._kinds.filter.extras.outputs import OUTPUT_SNR, PREDICTION_GAIN, OutputQuantities, input_snr_label
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.errors import error_name, error_spectrum_label, power_of_desired
from wiener_sym._kinds.filter.working.extras.filters import MAX_DEGREE, as_product, branches_of
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, terms
from wiener_sym._summaries.labels import ERROR_FILTER, MSE, equation, marks, tap_label
from wiener_sym._theory.filters.fir import FirBranch
from wiener_sym._theory.filters.solution import Solution

# A filter and the process that passes it.
_Input = tuple[PageBranch, str]
_MAX_TAPS_IN_MATRIX = 4


def _new_process(page: Page, *names: str) -> str:
    """Return the first name whose statistics the page has not defined. They are local to this part."""
    numbered = chain(names, (f"{names[0]}{number}" for number in count(2)))
    name = next(own for own in numbered if (own, own) not in page.model.lines and not page.is_defined(page.S(own, own)))
    page.mark_as_local(page.S(name, name), page.R(name, name))
    return name


def _spectrum(page: Page, a: str, b: str) -> tuple[sp.Expr, Product]:
    """Return S_ab in labels and as a product, from S_ba if the page has only that."""
    if a != b and page.is_defined(page.S(b, a)):
        return page.mirror(page.S(b, a)), spectrum(page, b, a).mirrored()
    return page.S(a, b), spectrum(page, a, b)


def _as_factored(page: Page, value: Product) -> Product:
    """Return a spectrum in the factors that the page has found for it, so that they cancel with the filter's."""
    sided = with_poles_sided(page, value) if are_poles_sided(page, value) else value
    return value if has_pole_on_boundary(page, sided) else sided


def _passed(page: Page, left: Sequence[_Input], right: Sequence[_Input] | str) -> tuple[sp.Expr, Product]:
    """Return the cross-spectrum of a sum of filtered processes with another such sum, or with one process."""
    named, values, is_alone = [], [], len(left) == 1

    def gain(branch: PageBranch) -> Product:
        # Only one term can stay in letters, since a sum of them would hide what cancels.
        return as_product(page, branch, in_letters=is_alone)

    for (first, a), (second, b) in product(left, [(None, right)] if isinstance(right, str) else right):
        if not page.model.are_correlated(a, b):
            continue
        label, value = _spectrum(page, a, b)
        value = _as_factored(page, value) if is_alone else value
        named.append(factors(first.transfer, page.mirror(second.transfer) if second else sp.S.One, label))
        values.append(gain(first) * (gain(second).mirrored() if second else Product()) * value)
    return terms(*named), values[0].tidied if is_alone and values else sum_of(values, page.conditions)


def error_spectrum(page: Page, solution: Solution) -> None:
    (_, value, _), *others = OutputQuantities.error_spectrum.lines(solution)
    e, label = error_name(page), error_spectrum_label(page, is_own=True)
    if page.has_shown(label):
        arrive(page, label, value)
    elif not page.succeeds(lambda: arrive(page, label, value, *_error_by_terms(page, solution, e))):
        page.say("The error {} has the spectrum", page.process_at(e))
        show_value(page, label, value)
    show_on_boundary(page, [(label, value, None), *others])


def _error_by_terms(page: Page, solution: Solution, e: str) -> list[sp.Expr]:
    """Lead to the spectrum of the error, and return its forms."""
    d, channels = page.names
    estimate, S_d = f"{d}_hat", page.S(d, d)
    page.say("The error is {}.", equation(page.process_at(e), terms(page.process_at(d), -page.process_at(estimate))))
    desired = spectrum_of(page, d, d, solution.problem.known_desired)
    if page.is_defined(ERROR_FILTER):
        A = Product.read(1 - solution.only_branch.transfer, page.conditions)
        page.say(f"It is the output of {{}} in {page.cite(ERROR_FILTER)}, so", ERROR_FILTER)
        return [factors(ERROR_FILTER, page.mirror(ERROR_FILTER), S_d), (A * A.mirrored() * desired).formula]
    inputs = list(zip(branches_of(page, solution), channels, strict=True))
    own, shared = page.S(estimate, estimate), page.S(estimate, d)
    page.mark_as_local(own, shared)
    lines = {own: _passed(page, inputs, inputs), shared: _passed(page, inputs, d)}
    used = [*(branch.transfer for branch, _ in inputs), *(page.S(a, x) for x in channels for a in (d, x))]
    page.say(f"{page.by(*used)} the estimate has the spectra")
    for label, (named, value) in lines.items():
        page.show(label, named, value.formula)
    power, cross = (value for _, value in lines.values())
    desired = _as_factored(page, desired) if len(inputs) == 1 else desired
    if page.agree(own, shared):
        page.say("The two are equal, so")
        return [terms(S_d, -own), *_over_one_denominator([(1, desired), (-1, power)])]
    page.say("So")
    parts = [(1, desired), (-1, cross), (-1, cross.mirrored()), (1, power)]
    return [terms(S_d, -shared, -page.mirror(shared), own), *_over_one_denominator(parts)]


def _over_one_denominator(parts: Sequence[tuple[int, Product]]) -> list[sp.Expr]:
    """Return the signed sum as one fraction with nothing multiplied out, unless that is too long to help."""
    common = common_denominator([part for _, part in parts])
    if common.degree_above > MAX_DEGREE:
        return []
    return [Factors(terms(*(sign * (part * common).formula for sign, part in parts))) / common.formula]


def input_snr(page: Page, solution: Solution) -> None:
    channels = page.names.channels
    for x, mark, known in zip(channels, marks(channels), OutputQuantities.input_snr.whole(solution), strict=True):
        show_snr(page, input_snr_label(*mark), _parts(page, solution, x), known, None)


def _parts(page: Page, solution: Solution, x: str) -> Parts:
    if not solution.problem.mixtures:
        raise CannotWork
    return signal_and_noise(page, x, page.names.d)


def output_snr(page: Page, solution: Solution) -> None:
    branches = branches_of(page, solution)
    by_role = list(zip(*(_parts(page, solution, x) for x in page.names.channels), strict=True))
    signal, noise = (next(filter(None, names), None) for names in by_role)

    def power(first: str) -> sp.Expr:
        role = int(first != signal)
        inputs = [(branch, name) for branch, name in zip(branches, by_role[role], strict=True) if name]
        if solution.support is not None:
            return _quadratic_form(page, solution, inputs, "sv"[role])
        return _power_by_residues(page, inputs, "sv"[role])

    show_snr(page, OUTPUT_SNR, (signal, noise), OutputQuantities.output_snr.of(solution), power)


def _power_by_residues(page: Page, inputs: Sequence[_Input], role: str) -> sp.Expr:
    y = _new_process(page, f"y_{role}", f"q_{role}")
    for _, name in inputs[: len(inputs) == 1]:
        with_poles_sided(page, spectrum(page, name, name))
    named, value = _passed(page, inputs, inputs)
    what = "signal" if role == "s" else "noise"
    page.say(
        f"The {what} leaves the filter as {{}}. {page.by(*named.atoms(Label))} its spectrum is", page.process_at(y)
    )
    page.show(page.S(y, y), named, value.formula)
    is_in_letters = len(inputs) == 1 and value.formula.has(Label)
    correlations.invert_sided(page, (y, y), value if is_in_letters else with_poles_sided(page, value), [sp.S.Zero])
    power = page.lag_label((y, y), 0)
    if not page.is_defined(power):
        page.define(power, page.definition(page.R(y, y)).xreplace({page.time.lag: sp.S.Zero}), joins=True)
    return power


def _quadratic_form(page: Page, solution: Solution, inputs: Sequence[_Input], role: str) -> sp.Expr:
    """Show the power of an FIR filter's output, from the taps and the correlations of the samples that they weigh."""
    samples = [(own, name, lag) for own, name in inputs if isinstance(own.solved, FirBranch) for lag in own.solved.lags]
    if len(samples) > MAX_DEGREE:
        raise CannotWork
    taps = [tap_label(lag, *branch.mark) for branch, _, lag in samples]
    if missing := [
        (tap, own.solved.tap(lag)) for tap, (own, _, lag) in zip(taps, samples, strict=True) if not page.is_defined(tap)
    ]:
        page.mark_as_local(*taps)
        page.say("The taps are")
        page.define_together(missing)
    shifts = page.model.shifts
    cells = [
        [correlations.combination(page, shifts(b), shifts(a), sp.S(i - j)) for _, b, j in samples]
        for _, a, i in samples
    ]
    correlations.work_out(page, (key for row in cells for cell in row for key in cell))
    rows = [[page.simplest(correlations.in_labels(page, cell)) for cell in row] for row in cells]
    R, turned = Label(f"R_{role}", rf"\mathbf{{R}}_{role}"), "H" if page.is_complex else "T"
    power = Label(f"h^{turned} {R.name} h", rf"\mathbf{{h}}^{turned} {R.tex} \mathbf{{h}}")
    page.mark_as_local(R, power)
    vector = sp.Tuple(*(sp.Function(name)(page.time.instant - lag) for _, name, lag in samples))
    page.say("The samples {} have the correlation matrix {}, so", vector, R)
    if len(samples) <= _MAX_TAPS_IN_MATRIX:
        page.show(R, sp.ImmutableMatrix(rows))
    gathered: dict[sp.Expr, sp.Expr] = {}
    for (a, row), b in product(zip(taps, rows, strict=True), range(len(taps))):
        gathered[row[b]] = gathered.get(row[b], 0) + page.conjugate(a) * taps[b]
    parts = (factors(numbers_apart(entry), weight) for entry, weight in gathered.items() if entry != 0)
    page.define(power, terms(*parts))
    return power


def prediction_gain(page: Page, solution: Solution) -> None:
    known, d = OutputQuantities.prediction_gain.of(solution), page.names.d
    if known in (0, sp.oo):
        reason = (
            "The MSE is 0" if solution.mse == 0 else "The power of {} is infinite" if known else "The MSE is infinite"
        )
        page.say(reason + ", so", *[page.process_at(d)] * reason.count("{}"))
        show_value(page, PREDICTION_GAIN, known)
        return
    if not page.is_known(page.lag_label((d, d), 0)):
        power_of_desired(page, solution, page.names)
    show_ratio(page, PREDICTION_GAIN, page.lag_label((d, d), 0), MSE, known=known)


WORKING: dict[str, Work] = {work.__name__: work for work in (error_spectrum, input_snr, output_snr, prediction_gain)}
