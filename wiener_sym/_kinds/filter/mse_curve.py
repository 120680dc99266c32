"""The MSE of the FIR filter against its number of taps."""

from collections.abc import Iterator

from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.numeric.toeplitz import innovations, with_guard_bits
from wiener_sym._algebra.scalars.inspection import plain_balls, scalar_ball
from wiener_sym._algebra.systems.support import Support
from wiener_sym._errors import ModelError, UnsupportedError
from wiener_sym._extras import Axes, Figure, require_no_parameters
from wiener_sym._limits import TAPS
from wiener_sym._plots.canvas import GREEN, RED, axes_for, channel_colour, finished, label, whole_ticks
from wiener_sym._plots.traces import FLOAT_BITS
from wiener_sym._records import FilterKind
from wiener_sym._theory.filters.fir import solve_fir
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.problem import Problem

_MAX_MARKED_TAPS = 60
_WIDEST_LINEAR_RATIO = 100
_LIMITS: tuple[tuple[FilterKind, str, str], ...] = (("causal", RED, "--"), ("noncausal", GREEN, ":"))


def plot_mse(problem: Problem, max_taps: int, ax: Axes | None) -> Figure:
    require_no_parameters(problem.parameters, "A plot", "in the model")
    problem.require_stationary("An FIR filter")
    errors, limits = _fir_errors(problem, max_taps), list(_limits(problem))
    (ax,) = axes_for(ax)
    earlier = sum(line.get_label() == "FIR" for line in ax.lines)
    marker = "o" if max_taps <= _MAX_MARKED_TAPS else ""
    ax.plot(range(1, max_taps + 1), errors, marker=marker, markersize=4, color=channel_colour(earlier), label="FIR")
    for name, error, colour, style in limits:
        ax.axhline(error, color=colour, linestyle=style, label=f"{name} limit, {error:.4g}")
    shown = errors + [error for _, error, _, _ in limits]
    if max(shown) > _WIDEST_LINEAR_RATIO * min(shown) > 0:
        ax.set_yscale("log")
    whole_ticks(ax)
    across = "number of taps" if problem.has_one_channel else "taps on each channel"
    label(ax, "Error against filter length", across, "MSE")
    ax.legend(fontsize="small")
    return finished(ax)


def _limits(problem: Problem) -> Iterator[tuple[str, float, str, str]]:
    for name, colour, style in _LIMITS:
        try:
            error = solve(problem, name).mse
        except (ModelError, UnsupportedError):
            # With no rational spectrum, or no stable optimum, the curve has no line to approach.
            continue
        yield name, float(evaluate(error, 17)), colour, style


def _fir_errors(problem: Problem, max_taps: int) -> list[float]:
    """One pass of Schur's recursion gives all the errors: each new tap takes its own share off the error."""
    conditions, lags = problem.conditions.copy(), range(max_taps)
    power = problem.known_desired.at_zero(conditions)
    errors: list[float] = []
    TAPS.check(max_taps * len(problem.channels))

    def attempt() -> bool:
        observed, cross = map(plain_balls, exact)
        error = scalar_ball(power).real
        for place, (order, weight) in enumerate(innovations(observed, cross)):
            error -= abs(weight) * abs(weight) * order.pivot
            if place == len(errors):
                if not (order.pivot > 0 and error > 0 and error.rel_accuracy_bits() >= FLOAT_BITS):
                    return False
                errors.append(float(error))
        return True

    if problem.has_one_channel and problem.observed.matrix is None:
        exact = problem.observed.values(lags, conditions, "R_x"), problem.cross.values(lags, conditions, "R_dx")
        if with_guard_bits(max_taps, attempt, bool):
            return errors
    # Balls cannot prove a zero. The exact solver does, or says why the longer filters do not exist.
    while len(errors) < max_taps:
        if errors and errors[-1] == 0:
            solve_fir(problem, Support.of(lags, len(problem.channels)))
            return errors + [0.0] * (max_taps - len(errors))
        support = Support.of(lags[: len(errors) + 1], len(problem.channels))
        errors.append(float(evaluate(solve(problem, "fir", support).mse, 17)))
    return errors
