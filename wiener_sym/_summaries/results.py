"""What a result shows when it is printed."""

from collections.abc import Iterator, Sequence

import sympy as sp

from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._printing.document import (
    Approximately,
    Aside,
    Block,
    Display,
    Document,
    Heading,
    Inline,
    Paragraph,
    Table,
)
from wiener_sym._printing.labels import Label, region_formula, subscripted
from wiener_sym._printing.notation import Summed, factors
from wiener_sym._printing.number_style import NumberStyle
from wiener_sym._printing.printing import as_sympy
from wiener_sym._records import Region, Strip
from wiener_sym._summaries import alphabet, labels
from wiener_sym._summaries.labels import marks, part_of, response_label, tap_label, transfer_label, words
from wiener_sym._summaries.lettering import Lettering
from wiener_sym._summaries.models import Line, complex_remark, lines_of_process, not_stationary, remarks_on_process
from wiener_sym._summaries.parameter_lines import note_blocks, parameter_blocks
from wiener_sym._symbols import CONTINUOUS, DISCRETE, n, z
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import SmoothingBranch
from wiener_sym._theory.filters.fir import FirBranch
from wiener_sym._theory.filters.noncausal import RatioBranch
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.split import Split

# Past this order, h(n) as a sum over the poles is pages long, and its first samples say more.
MAX_POLES_SHOWN = 8
MAX_TAPS_SHOWN = 12
_MAX_ROWS, _FIRST_ROWS, _LAST_ROWS = 128, 24, 4
_LONGEST_REPEATED = 18
_WHERE_EXACT = "Some exact values are too long to print. They are in the result's attributes, and in --format json."


def transform_summary(expr: sp.Expr, roc: Region, conditions: Sequence[sp.Rel]) -> Document:
    time = CONTINUOUS if isinstance(roc, Strip) else DISCRETE
    displays = Display.of(Label("X", "X").of(time.variable), expr), Display.of(labels.ROC, region_formula(roc))
    parameters = parameter_blocks(expr.free_symbols - {time.variable}, conditions)
    return Document((NumberStyle(time=time), *displays, *parameters))


def result_summary(solved: Solved, lettering: Lettering | None = None) -> Document:
    """Results that share a document share its ``lettering``."""
    lettering = lettering or Lettering(map(str, solved.parameters))
    blocks = [*lettering.section(list(_lines(solved)), solved.conditions, solved.parameters), *_remarks(solved)]
    parameters = parameter_blocks(solved.parameters, solved.conditions.stated())
    heading = Heading(title_of(solved), fresh_names=True)
    return Document((heading, NumberStyle.of(solved.conditions), *blocks, *parameters, Aside(_WHERE_EXACT)))


def _lines(solved: Solved) -> Iterator[Line]:
    if isinstance(solved, Solution):
        return _filter_lines(solved)
    if isinstance(solved, Predictor):
        return _predictor_lines(solved)
    if isinstance(solved, Statistics):
        return _statistics_lines(solved)
    return _factor_lines(solved) if isinstance(solved, Factorization) else _split_lines(solved)


def _remarks(solved: Solved) -> Iterator[Block]:
    if solved.is_complex and not isinstance(solved, Statistics | Split):
        problem = None if isinstance(solved, Factorization) else solved.problem
        yield complex_remark("problem" if problem else "process", problem)
    if isinstance(solved, Solution):
        for branch, channel in zip(solved.branches, marks(solved.problem.observed_names), strict=True):
            if isinstance(branch, FirBranch) and len(branch.lags) > MAX_TAPS_SHOWN:
                titles = "n", tap_label("n", *channel).name
                yield from _table(titles, branch.lags, [branch.taps], "taps are in the result's samples()")
        if solved.problem.wandering:
            yield not_stationary(solved.problem.wandering, solved.time, is_filter=True)
        if solved.problem.desired is not None and solved.has_infinite_error:
            yield Paragraph("The error holds white noise that no such filter can remove, so its power is infinite.")
    elif isinstance(solved, Predictor) and solved.order > MAX_TAPS_SHOWN:
        header = ("m", "coefficient", "reflection coefficient", "error")
        columns = solved.coefficients, solved.reflection_coefficients, solved.errors[1:]
        yield from _table(header, solved.fir.lags, columns, "orders are in the result's attributes")
    elif isinstance(solved, Factorization) and not solved.is_stationary:
        yield not_stationary([solved.name] if solved.name else [], solved.time)
    elif isinstance(solved, Statistics):
        yield from remarks_on_process(solved.name, solved)
    if not isinstance(solved, Split):
        yield from note_blocks(solved.conditions)


def _table(
    header: tuple[str, ...], places: Sequence[int], columns: Sequence[Sequence[sp.Expr]], where: str
) -> list[Block]:
    rows: list[tuple[Inline, ...]] = [
        (str(place), *map(Approximately, values)) for place, *values in zip(places, *columns, strict=True)
    ]
    if len(rows) <= _MAX_ROWS:
        return [Table(header, tuple(rows))]
    table = Table(header, (*rows[:_FIRST_ROWS], ("...",) * len(header), *rows[-_LAST_ROWS:]))
    return [table, Paragraph(f"All {len(rows):,} {where}, and in --format json.")]


def title_of(solved: Solved) -> str:
    if isinstance(solved, Solution):
        channels = "" if solved.problem.has_one_channel else f" on {len(solved.branches)} channels"
        if solved.support is None:
            return f"{solved.kind.capitalize()} Wiener filter{channels}"
        return f"FIR Wiener filter with {len(solved.support)} tap{'s' * (len(solved.support) > 1)}{channels}"
    if isinstance(solved, Predictor):
        return f"Linear predictor of order {solved.order}"
    if isinstance(solved, Statistics):
        return f"Statistics of {solved.name or 'the process'}"
    return "Spectral factorization" if isinstance(solved, Factorization) else "Causal and anticausal parts"


def _has_short_sequence(H: TwoSided) -> bool:
    return max(map(degree_of, (H.causal_poles, H.anticausal_poles))) <= MAX_POLES_SHOWN


def _first_order_form(branch: RatioBranch) -> sp.Expr | None:
    """A noncausal H(z) with its poles showing, if they come from quadratics that the plain form leaves whole."""
    poles = branch.H.denominators
    hidden = any(factor.parent != factor.poly for factor in poles)
    if not hidden or branch.H.time.is_continuous or any(factor.poly.degree > 1 for factor in poles):
        return None
    return z**branch.horizon * branch.domain.sided_expr(branch.H, branch.conditions)


def _branch_lines(branch: Branch, *channel: str) -> Iterator[Line]:
    time = branch.H.time
    transfer, response = transfer_label(*channel, time=time), response_label(*channel, time=time)
    lags = branch.lags if isinstance(branch, FirBranch) else ()
    factored = _first_order_form(branch) if isinstance(branch, RatioBranch) else None
    if len(lags) > _MAX_ROWS:
        yield transfer, Summed(factors(response, z**-n), n, *map(sp.Integer, (lags[0], lags[-1]))), None
    elif type(branch) is not SmoothingBranch:
        yield transfer, branch.transfer if factored is None else factored, ("h",) if lags else alphabet.GAIN
    if not _has_short_sequence(branch.H):
        yield from ((tap_label(lag, *channel), branch.tap(lag), None) for lag in range(0 if time.is_continuous else 3))
    elif len(lags) <= MAX_TAPS_SHOWN:
        yield response, branch.impulse_response, alphabet.RESIDUE


def _filter_lines(solution: Solution) -> Iterator[Line]:
    for branch, channel in zip(solution.branches, marks(solution.problem.observed_names), strict=True):
        yield from _branch_lines(branch, *channel)
    if solution.kind == "noncausal":
        yield labels.ROC, region_formula(solution.roc), None
    if solution.shows_kalman_gain:
        yield labels.KALMAN_GAIN, as_sympy(solution.kalman_gain), None
    if any(solution.problem.means):
        yield labels.OFFSET, solution.offset, None
    if solution.problem.desired is not None:
        yield labels.MSE, solution.mse, None
    if solution.has_fair_baseline:
        label, decibels = labels.REDUCTION, solution.reduction_db if _has_reduction(solution) else None
    else:
        label, decibels = labels.GAIN_OVER_POWER, solution.gain_over_power_db
    if decibels is not None:
        is_long = solution.parameters and size(solution.mse) > _LONGEST_REPEATED
        yield label, decibels.xreplace({solution.mse: labels.MSE} if is_long else {}), None


def _has_reduction(solution: Solution) -> bool:
    """In continuous time, white noise makes the error with no filter infinite in most problems."""
    if solution.has_infinite_error or not solution.has_unfiltered_error:
        return False
    return not (solution.time.is_continuous and solution.unfiltered_error is None)


def _predictor_lines(predictor: Predictor) -> Iterator[Line]:
    if predictor.order <= MAX_TAPS_SHOWN:
        yield words("coefficients"), sp.Tuple(*predictor.coefficients), None
        yield labels.ERROR_FILTER, predictor.error_filter, None
        yield words("reflection coefficients"), sp.Tuple(*predictor.reflection_coefficients), None
        yield words("errors"), sp.Tuple(*predictor.errors), None
    if any(predictor.problem.means):
        yield labels.OFFSET, predictor.offset, None
    yield labels.MSE, predictor.mse, None


def _statistics_lines(process: Statistics) -> Iterator[Line]:
    yield from lines_of_process(process.name, process, 2 * MAX_POLES_SHOWN)
    if process.has_mean and not process.mixture.mean:
        yield words("mean"), process.mean, None
    if process.known_lags(1):
        yield words("variance"), process.variance, None


def _factor_lines(factor: Factorization) -> Iterator[Line]:
    spectrum = subscripted("S", *([factor.name] if factor.name else []))
    yield spectrum.of(factor.time.variable), factor.spectrum, None
    yield spectrum.marked("+").of(factor.time.variable), factor.plus, alphabet.DEVIATION
    yield spectrum.marked("-").of(factor.time.variable), factor.minus, None
    yield labels.INNOVATION_LEVEL if factor.time.is_continuous else labels.VARIANCE, factor.innovation_variance, None
    yield words("zeros"), sp.Tuple(*factor.zeros), None
    yield words("poles"), sp.Tuple(*factor.poles), None


def _split_lines(split: Split) -> Iterator[Line]:
    transfer = transfer_label(time=split.H.time)
    yield transfer, split.as_given if split.H.time.is_continuous and split.as_given is not None else split.expr, None
    yield labels.ROC, region_formula(split.roc), None
    yield part_of(transfer, "+"), split.causal, alphabet.RESIDUE
    yield part_of(transfer, "-"), split.anticausal, alphabet.RESIDUE
    if _has_short_sequence(split.H):
        yield response_label(time=split.H.time), split.sequence, alphabet.RESIDUE
