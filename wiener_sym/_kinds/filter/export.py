"""A causal filter in floating point, for NumPy, SciPy and python-control."""

import math
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import dropwhile, takewhile
from typing import Any, NamedTuple

import sympy as sp
from flint import acb, acb_poly, ctx

from wiener_sym._algebra.axis import sides as axis
from wiener_sym._algebra.circle import sides as circle
from wiener_sym._algebra.numeric.balls import Floats, ball, evaluate
from wiener_sym._algebra.scalars.factoring import irreducible_factors
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._errors import UnsupportedError
from wiener_sym._extras import TransferFunction, dlti, lti, ndarray, optional_module, require_no_parameters
from wiener_sym._homes import PACKAGE
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.solution import Solution

_DIGITS = 20
_MOST_CHANGE, _FREQUENCIES, _BITS = 1e-6, 32, 512

_Row = list[sp.Expr]


class _Convention(NamedTuple):
    """How other libraries hold a filter in one kind of time, and what is said of one that they cannot hold."""

    scipy_class: str
    control_dt: int
    sides_of_roots: Callable[[Poly], Iterable[Side]]
    noncausal_advice: str


_ADVICE_IN_Z = (
    "future samples. Use causal(), with a delayed desired process to come close to it, or take samples(lags)."
)
_CONVENTIONS = {
    DISCRETE: _Convention("dlti", True, circle.sides_of_roots, _ADVICE_IN_Z),
    CONTINUOUS: _Convention("lti", 0, axis.sides_of_roots, "the future. Use causal(), or take samples(times)."),
}


def to_ba(solution: Solution, branch: Branch) -> tuple[ndarray, ndarray]:
    """The powers of s fall. Those of z^-1 rise, as ``lfilter`` reads them, so a delay is leading zeros in b."""
    _require_causal(solution)
    time, (above, below) = solution.time, branch.coefficients
    require_no_parameters(sp.Tuple(*above.values(), *below.values()).free_symbols, "Export")
    numpy, kind = optional_module("numpy", "export"), complex if solution.is_complex else float
    if time.is_continuous:
        exact = [_row(side, min(side, default=0), max(*above, *below, 0)) for side in (above, below)]
        b, a = (_floats_in_s(row, kind) for row in exact)
    else:
        exact = [_row(side, 0, max(side, default=0)) for side in (above, below)]
        b, a = (_floats_in_z(row, kind) for row in exact)
    # In continuous time the exact filter may have a pole on the axis already.
    if len(a) > 1 and not (time.is_continuous and solution.roc[0] == 0):
        if not _is_stable(a, time):
            _warn(f"has moved a pole onto or past {time.boundary}, so the exported filter is not stable")
        elif (change := _change_in_response(exact, b, a, time)) > _MOST_CHANGE:
            _warn(f"has changed the frequency response by {100 * change:.2g} % of its peak")
    return numpy.array(b), numpy.array(a)


def to_scipy(solution: Solution, branch: Branch) -> dlti | lti:
    numerator, denominator = _in_falling_powers(solution, branch)
    system_class = getattr(optional_module("scipy.signal", "export"), _CONVENTIONS[solution.time].scipy_class)
    system = system_class([1.0], denominator)
    # The constructor would drop leading coefficients below 1e-14, however small the others are.
    system.num = numerator
    return system


def to_control(solution: Solution) -> TransferFunction:
    tops, bottoms = zip(*(_in_falling_powers(solution, branch) for branch in solution.branches), strict=True)
    if any(value.imag for row in (*tops, *bottoms) for value in row):
        raise UnsupportedError("python-control takes real coefficients only. Use to_ba() or to_dlti().")
    rows = ([[[value.real for value in row] for row in side]] for side in (tops, bottoms))
    return optional_module("control", "export").TransferFunction(*rows, dt=_CONVENTIONS[solution.time].control_dt)


def _require_causal(solution: Solution) -> None:
    if solution.left_out.futures:
        raise UnsupportedError(
            "Only a causal filter can be exported, and the two-sided channels of this one may use future samples. "
            "Use apply(), or take samples(lags)."
        )
    if solution.kind == "noncausal":
        advice = _CONVENTIONS[solution.time].noncausal_advice
        raise UnsupportedError(f"Only a causal filter can be exported, and the noncausal filter may use {advice}")
    if any(isinstance(branch, FixedLagBranch) for branch in solution.branches):
        raise UnsupportedError(
            "Only a rational filter can be exported, and a smoother in continuous time holds a delay. "
            "Take samples(times) of its impulse response, or evaluate its transfer."
        )
    if (
        solution.support
        and solution.time == DISCRETE
        and (lead := -min(lag for _, lag in solution.support.unknowns)) > 0
    ):
        raise UnsupportedError(
            f"Only a causal filter can be exported, and this one has the negative lag {-lead}. "
            f"For the same taps, delay the desired process by {lead} and add {lead} to each lag."
        )


def _row(by_power: Mapping[int, sp.Expr], first: int, last: int) -> _Row:
    return [by_power.get(power, sp.S.Zero) for power in range(first, last + 1)]


def _floats_in_z(row: _Row, kind: type[float | complex]) -> list[Any]:
    values = [evaluate(value, _DIGITS) for value in row]
    floats = list(map(kind, values))
    if any(value != 0 for value in values) and not _is_in_range(max(map(abs, floats))):
        raise UnsupportedError("The coefficients are outside the range of floats. Rescale the processes.")
    return floats


def _floats_in_s(row: _Row, kind: type[float | complex]) -> list[Any]:
    """Each coefficient rules some band of frequencies, so none may round to zero."""
    values = [evaluate(value, _DIGITS) for value in row]
    if any(value != 0 and not _is_in_range(abs(kind(value))) for value in values):
        raise UnsupportedError("The coefficients are outside the range of floats. Rescale time or the processes.")
    return [kind(value) for value in dropwhile(lambda value: value == 0, values)] or [0.0]


def _is_in_range(size: float) -> bool:
    return sys.float_info.min <= size < math.inf


def _is_stable(denominator: Floats, time: Time) -> bool:
    rounded = Poly(scalars(sp.Rational(value.real) + sp.I * sp.Rational(value.imag) for value in denominator))
    sides_of_roots = _CONVENTIONS[time].sides_of_roots
    return all(set(sides_of_roots(factor)) == {Side.INSIDE} for factor, _ in irreducible_factors(rounded))


def _change_in_response(exact: Sequence[_Row], b: Floats, a: Floats, time: Time) -> float:
    """Return the change over the peak. It is sought near the poles, where the denominator is a small difference."""
    numpy = optional_module("numpy", "export")
    poles = numpy.roots(a)
    with ctx.workprec(_BITS):
        rows = [*(list(map(ball, row)) for row in exact), list(b), list(a)]
        if time.is_continuous:
            points = [acb(0, abs(float(part))) for part in (0, *abs(poles), *poles.imag)]
            rows = [row[::-1] for row in rows]
        else:
            angles = (*numpy.linspace(-math.pi, math.pi, _FREQUENCIES + 1), *numpy.angle(poles))
            points = [acb(0, -float(angle)).exp() for angle in angles]
        top, bottom, rounded_top, rounded_bottom = map(acb_poly, rows)
        values = [top(point) / bottom(point) for point in points]
        gaps = (rounded_top(point) / rounded_bottom(point) - value for point, value in zip(points, values, strict=True))
        peak = max(abs(value).mid() for value in values)
        return float(max(abs(gap).mid() for gap in gaps) / peak) if peak else 0.0


def _warn(effect: str) -> None:
    """Warn at the first caller that is not this package."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    is_ours = (frame.f_globals.get("__name__", "").partition(".")[0] == PACKAGE for frame in frames)
    message = f"Rounding the coefficients to floats {effect}. samples() gives the exact filter's impulse response."
    warnings.warn(message, RuntimeWarning, stacklevel=1 + len(list(takewhile(bool, is_ours))))


def _in_falling_powers(solution: Solution, branch: Branch) -> tuple[Floats, Floats]:
    b, a = (side.tolist() for side in to_ba(solution, branch))
    if solution.time.is_continuous:
        return b, a
    # Padding both to one length multiplies them by the same power of z.
    b, a = b + [0.0] * (len(a) - len(b)), a + [0.0] * (len(b) - len(a))
    return list(dropwhile(lambda value: value == 0, b)) or b[-1:], a
