"""Steepest descent on the error surface of an FIR filter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import sympy as sp

from wiener_sym._algebra.facts.signs import NEGATIVE, POSITIVE
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import ModelError, NotOfThisFilter, UndecidedError, at
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, require_discrete
from wiener_sym._interface.result import PlottedResult
from wiener_sym._kinds.descent.givens import DescentGivens
from wiener_sym._kinds.descent.kind import DESCENT
from wiener_sym._kinds.descent.solving import Descending, solve_descent
from wiener_sym._kinds.filter.any_length.result import needs_number
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._kinds.filter.summary import counted_taps, methods_of
from wiener_sym._printing.document import Approximately, Block, Inline, Paragraph, Table
from wiener_sym._printing.labels import Label, subscripted
from wiener_sym._printing.unworked import terms
from wiener_sym._publishing import entry_point, public
from wiener_sym._reading import Formula, channel_items, listed_items, read_list, read_scalar
from wiener_sym._results.declared import Stored
from wiener_sym._results.quantity import Checked, Quantity, Shown
from wiener_sym._results.traits import Meaning, Shape, Trait
from wiener_sym._summaries.labels import words
from wiener_sym._summaries.models import Line, as_posed, processes_of
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._symbols import DISCRETE, n
from wiener_sym._theory.filters.any_length.solution import AnyLength
from wiener_sym._theory.filters.fir import solve_fir
from wiener_sym._theory.filters.solution import Solution

MAX_TAPS_SHOWN, STEPS_SHOWN = 6, 3
LEARNING_CURVE, EXCESS = Label("MSE(n)", r"\text{MSE}(n)"), words("excess MSE")


def tap_labels(descent: Descending) -> list[Label]:
    return [subscripted("h", str(place)).of(n) for place in range(len(descent.start))]


def _is_short(descent: Descending) -> bool:
    return len(descent.start) <= MAX_TAPS_SHOWN


def _tap_lines(descent: Descending) -> Iterator[Line]:
    return ((label, tap, None) for label, tap in zip(tap_labels(descent), descent.taps_by(terms), strict=True))


def _error_lines(descent: Descending) -> Iterator[Line]:
    yield LEARNING_CURVE, descent.error_by(terms), None


def _as_filter(descent: Descending) -> WienerFilter:
    return WienerFilter(descent.fir)


def _stored_terms(descent: Descending) -> tuple[object, ...]:
    return descent.fir.problem, descent.fir.support.lags, descent.step, descent.start, descent.posed_under


@public
@dataclass(frozen=True, eq=False, repr=False)
class Descent(PlottedResult[Descending]):
    """The recursion h <- h + mu (p - R h). Its plots are "learning" and, for one or two taps, "surface"."""

    _kind = DESCENT
    _stored = Stored("descent", _stored_terms, solve_descent)

    taps = Quantity[Descending, tuple[sp.Expr, ...]](
        "The taps after n steps, as formulas in the symbol n, in the order of the rows of R.",
        Shape.SEQUENCE,
        check=Checked("taps", if_found=True),
        shown=Shown(1, when=_is_short, lines=_tap_lines),
        traits=(Trait.CONJUGATED_IN_BOOKS, Trait.COSTLY),
        aliases=("h", "w", "iterates"),
        meanings=(Meaning.FIRST_SAMPLE,),
    )
    mse = Quantity[Descending, sp.Expr](
        "The MSE after n steps: the learning curve.",
        Shape.SEQUENCE,
        check=Checked("error", when=lambda descent: descent.knows_power, if_found=True),
        shown=Shown(2, when=lambda descent: descent.knows_power and _is_short(descent), lines=_error_lines),
        traits=(Trait.COSTLY,),
        aliases=("J", "learning_curve"),
        meanings=(Meaning.MSE,),
    )
    step_limit = Quantity[Descending, sp.Expr](
        "2/lambda_max. The descent converges from every start just if the step is below it.",
        Shape.NUMBER,
        check=Checked("steps"),
        shown=Shown(3),
        aliases=("mu_max",),
    )
    best_step = Quantity[Descending, sp.Expr](
        "2/(lambda_max + lambda_min), at which the slowest mode is quickest.",
        Shape.NUMBER,
        check=Checked("steps"),
        shown=Shown(4),
        aliases=("mu_opt",),
    )
    time_constants = Quantity[Descending, tuple[sp.Expr, ...]](
        "-1/ln|1 - mu lambda| for each eigenvalue in rising order, in steps. It is negative for a mode that grows.",
        Shape.ROOTS,
        check=Checked("steps"),
        shown=Shown(5, when=_is_short),
        aliases=("tau",),
    )
    misadjustment = Quantity[Descending, sp.Expr](
        "mu tr(R)/2: the share by which LMS with this step, if it is small, stays above the least MSE.",
        Shape.NUMBER,
        check=Checked("noise"),
        shown=Shown(6),
        aliases=("M",),
    )
    excess_mse = Quantity[Descending, sp.Expr](
        "The misadjustment times the least MSE.",
        Shape.NUMBER,
        check=Checked("noise", when=lambda descent: descent.knows_power),
        label=lambda _: EXCESS,
        shown=Shown(7, when=lambda descent: descent.knows_power),
        aliases=("emse",),
        meanings=(Meaning.MSE,),
    )

    R = WienerFilter.R.borrowed(_as_filter)
    p = WienerFilter.p.borrowed(_as_filter)
    eigenvalues = WienerFilter.eigenvalues.borrowed(_as_filter)
    eigenvectors = WienerFilter.eigenvectors.borrowed(_as_filter)
    eigenvalue_spread = WienerFilter.eigenvalue_spread.borrowed(_as_filter)
    error_surface = WienerFilter.error_surface.borrowed(_as_filter)

    def _processes(self) -> Iterable[str]:
        return processes_of(self._solved.fir.problem)

    def _methods(self) -> tuple[str, ...]:
        return methods_of(self._solved.fir)

    def _title(self) -> str:
        return f"Steepest descent with {counted_taps(len(self._solved.start))}"

    def _given_lines(self) -> Iterator[Line]:
        yield words("step"), self._solved.step, None

    def _remarks(self) -> Iterator[Block]:
        descent = self._solved
        yield Paragraph(*convergence(descent), " The misadjustment is that of LMS with this step.")
        if not descent.parameters:
            yield first_steps(descent)
        yield from note_blocks(descent.conditions)

    def _introduction(self, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
        return as_posed(self._solved.fir.problem, stated, is_optimal=True)

    def _givens(self) -> DescentGivens:
        descent, fir = self._solved, _as_filter(self._solved)
        claims = fir._claims(["transfer", "mse"]) | {"eigenvalues": tuple(descent.eigenvalues)}
        return DescentGivens(fir._record(claims), descent.step, descent.start)

    def _is_long(self) -> bool:
        return len(self._solved.start) > 2 * MAX_TAPS_SHOWN


def first_steps(descent: Descending) -> Table:
    """Give the first iterates in decimals, with the MSE at each."""
    rows = []
    for count, h in enumerate(descent.iterates(STEPS_SHOWN + 1)):
        error = Approximately(descent.write(descent.error_at(h))) if descent.knows_power else ""
        rows.append((str(count), *(Approximately(descent.write(tap)) for tap in h[:MAX_TAPS_SHOWN]), error))
    return Table((n, *tap_labels(descent)[:MAX_TAPS_SHOWN], LEARNING_CURVE), tuple(rows)).without_empty_columns()


def convergence(descent: Descending) -> list[Inline]:
    """Say whether the descent converges. Past the limit, a start may yet miss the modes that do not decay."""

    def room(eigenvalue: sp.Expr) -> frozenset[int]:
        try:
            return descent.signs(2 - descent.step * eigenvalue)
        except UndecidedError:
            return frozenset({-1, 0, 1})

    signs = room(descent.eigenvalues[-1])
    if signs == POSITIVE:
        return ["The step is below the limit, so the descent converges."]
    if len(signs) > 1:
        return ["The descent converges from every start if and only if the step is below the limit."]
    place, fate = ("past", "diverges") if signs == NEGATIVE else ("at", "swings for ever")
    if not _is_short(descent) or descent.parameters or any(mode.energy.is_zero is None for mode in descent.modes):
        return [f"The step is {place} the limit, so the descent {fate}, unless its start misses the steepest modes."]
    least = min((min(room(mode.eigenvalue)) for mode in descent.modes), default=1)
    if least > 0:
        return [f"The step is {place} the limit. The descent converges only since its start misses the steepest modes."]
    return [f"The step is {place} the limit, so the descent {'diverges' if least else 'swings for ever'}."]


def _read_start(start: FormulaLike | None, size: int) -> list[Formula]:
    """Read a list of all the taps, or a list for each channel."""
    if start is None:
        return [Formula(sp.S.Zero)] * size
    lists = channel_items(start, time=DISCRETE) or [start]
    if all(listed_items(each) is None for each in lists):
        lists = [start]
    found = [f for each in lists for f in read_list(each, time=DISCRETE) or [read_scalar(each, time=DISCRETE)]]
    if len(found) != size:
        raise ModelError(f"It needs a value for each tap, which makes {size} and not {len(found)}.")
    return found


@entry_point
def descent_of(solution: Solution, step: FormulaLike, start: FormulaLike | None, assume: Assumptions) -> Descent:
    require_discrete(solution.time, "Steepest descent")
    if isinstance(solution, AnyLength):
        raise NotOfThisFilter(needs_number(solution, "Steepest descent"))
    if solution.support is None:
        raise NotOfThisFilter("Steepest descent needs the equations R h = p, which only an FIR filter has.")
    with at("step"):
        mu = read_scalar(step, time=DISCRETE)
        if extremes := {
            x for x in mu.expr.free_symbols - solution.parameters if x.name in ("lambda_min", "lambda_max")
        }:
            rising = WienerFilter.eigenvalues.whole(solution)
            values = {x: rising[0 if x.name == "lambda_min" else -1] for x in extremes}
            mu = replace(mu, expr=mu.expr.xreplace(values))
        if mu.expr == sp.Symbol("mu") and mu.expr in solution.parameters:
            raise ModelError('The problem has a mu of its own. Give the step another letter, such as "eta".')
        if is_complex_formula(mu.expr) or (mu.expr.is_number and mu.expr.is_positive is False):
            raise ModelError("It must be real and positive.")
    with at("start"):
        first = _read_start(start, len(solution.support))
    posed = conditions_for(assume, mu, *dict.fromkeys(first), given=solution.posed_under)
    posed.require(scalar(mu.expr), POSITIVE, "the step is positive")
    problem = replace(solution.problem, conditions=conditions_for(assume, given=solution.posed_under))
    if problem.desired_name in problem.observed_names:
        # A predictor has one name for both, and a filter's working needs two.
        problem = replace(problem, desired_name="y" if problem.desired_name == "d" else "d")
    return Descent(Descending(solve_fir(problem, solution.support), mu.expr, tuple(each.expr for each in first), posed))
