"""A causal filter in floating point, for NumPy, SciPy and python-control."""

import math
import sys
import traceback
import warnings
from collections.abc import Mapping
from itertools import dropwhile, takewhile
from types import ModuleType
from typing import Any

import sympy as sp
from flint import acb, acb_poly, ctx

from wiener_sym._algebra.axis import sides as axis
from wiener_sym._algebra.circle.sides import Side, sides_of_roots
from wiener_sym._algebra.numeric.balls import Floats, ball, evaluate
from wiener_sym._algebra.scalars.factoring import irreducible_factors
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._errors import UnsupportedError
from wiener_sym._extras import TransferFunction, dlti, lti, ndarray, optional_module, require_no_parameters
from wiener_sym._homes import PACKAGE
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.solution import Solution

_DIGITS = 20
_MOST_CHANGE, _FREQUENCIES, _BITS = 1e-6, 32, 512


def to_ba(solution: Solution, branch: Branch) -> tuple[ndarray, ndarray]:
    """In powers of z^-1, as ``lfilter`` reads them: a delay is leading zeros in b. Or in falling powers of s."""
    _require_causal(solution)
    above, below = branch.coefficients
    require_no_parameters(sp.Tuple(*above.values(), *below.values()).free_symbols, "Export")
    numpy = optional_module("numpy", "export")
    if solution.time.is_continuous:
        b, a = (_floats_in_s(side, max(*below, *above, 0)) for side in (above, below))
    else:
        b, a = (_floats(side, complex if solution.is_complex else float) for side in (above, below))
    if _is_destabilised(solution, a):
        _warn(f"has moved a pole onto or past {solution.time.boundary}, so the exported filter is not stable")
    elif (change := _change_in_response(solution, branch, b, a, numpy)) > _MOST_CHANGE:
        _warn(f"has changed the frequency response by {100 * change:.2g} % of its peak")
    return numpy.array(b), numpy.array(a)


def to_scipy(solution: Solution, branch: Branch) -> dlti | lti:
    numerator, denominator = _in_falling_powers(solution, branch)
    signal = optional_module("scipy.signal", "export")
    system = (signal.lti if solution.time.is_continuous else signal.dlti)([1.0], denominator)
    # The constructor would drop leading coefficients below 1e-14, however small the others are.
    system.num = numerator
    return system


def to_control(solution: Solution) -> TransferFunction:
    tops, bottoms = zip(*(_in_falling_powers(solution, branch) for branch in solution.branches), strict=True)
    if any(value.imag for row in (*tops, *bottoms) for value in row):
        raise UnsupportedError("python-control takes real coefficients only. Use to_ba() or to_dlti().")
    rows = ([[[value.real for value in row] for row in side]] for side in (tops, bottoms))
    return optional_module("control", "export").TransferFunction(*rows, dt=0 if solution.time.is_continuous else True)


def _require_causal(solution: Solution) -> None:
    if solution.kind == "noncausal" and solution.time.is_continuous:
        raise UnsupportedError(
            "Only a causal filter can be exported, and the noncausal filter may use the future. "
            "Use causal(), or take samples(times)."
        )
    if any(isinstance(branch, FixedLagBranch) for branch in solution.branches):
        raise UnsupportedError(
            "Only a rational filter can be exported, and a smoother in continuous time holds a delay. "
            "Take samples(times) of its impulse response, or evaluate its transfer."
        )
    if solution.kind == "noncausal":
        raise UnsupportedError(
            "Only a causal filter can be exported, and the noncausal filter may use future samples. "
            "Use causal(), with a delayed desired process to come close to it, or take samples(lags)."
        )
    if solution.support and (lead := -min(lag for _, lag in solution.support.unknowns)) > 0:
        raise UnsupportedError(
            f"Only a causal filter can be exported, and this one has the negative lag {-lead}. "
            f"For the same taps, delay the desired process by {lead} and add {lead} to each lag."
        )


def _floats(by_lag: Mapping[int, sp.Expr], kind: type[float | complex]) -> list[Any]:
    values = [kind(evaluate(by_lag.get(lag, sp.S.Zero), _DIGITS)) for lag in range(max(by_lag, default=0) + 1)]
    if (
        any(evaluate(value, 3) != 0 for value in by_lag.values())
        and not sys.float_info.min <= max(map(abs, values)) < math.inf
    ):
        raise UnsupportedError("The coefficients are outside the range of floats. Rescale the processes.")
    return values


def _floats_in_s(by_power: Mapping[int, sp.Expr], last: int) -> list[float]:
    """From powers of 1/s, multiplied by s^last. Each rules some band of frequencies, so none may round to zero."""
    values = [evaluate(by_power.get(power, sp.S.Zero), _DIGITS) for power in range(min(by_power, default=0), last + 1)]
    if any(value != 0 and not sys.float_info.min <= abs(float(value)) < math.inf for value in values):
        raise UnsupportedError("The coefficients are outside the range of floats. Rescale time or the processes.")
    return [float(value) for value in dropwhile(lambda value: value == 0, values)] or [0.0]


def _is_destabilised(solution: Solution, denominator: Floats) -> bool:
    """In continuous time the exact filter may have a pole on the axis already."""
    rounded = Poly(scalars(sp.Rational(value.real) + sp.I * sp.Rational(value.imag) for value in denominator))
    sides_of = axis.sides_of_roots if solution.time.is_continuous else sides_of_roots
    if all(set(sides_of(factor)) == {Side.INSIDE} for factor, _ in irreducible_factors(rounded)):
        return False
    return not (solution.time.is_continuous and solution.roc[0] == 0)


def _change_in_response(solution: Solution, branch: Branch, b: Floats, a: Floats, numpy: ModuleType) -> float:
    """Relative to its peak. It is sought at the poles' frequencies, where the denominator is a small difference."""
    if len(a) < 2 or (solution.time.is_continuous and solution.roc[0] == 0):
        return 0.0
    poles = numpy.roots(a)
    exact = list(branch.coefficients)
    with ctx.workprec(_BITS):
        if solution.time.is_continuous:
            points = [acb(0, abs(float(part))) for part in (0, *abs(poles), *poles.imag)]
            last = max(*exact[0], *exact[1], 0)
            exact, b, a = [{last - power: c for power, c in side.items()} for side in exact], b[::-1], a[::-1]
        else:
            angles = (*numpy.linspace(-math.pi, math.pi, _FREQUENCIES + 1), *numpy.angle(poles))
            points = [acb(0, -float(angle)).exp() for angle in angles]
        top, bottom = (
            acb_poly([ball(side.get(i, sp.S.Zero)) for i in range(max(side, default=0) + 1)]) for side in exact
        )
        rounded_top, rounded_bottom = acb_poly(list(b)), acb_poly(list(a))
        values = [top(point) / bottom(point) for point in points]
        gaps = (rounded_top(point) / rounded_bottom(point) - value for point, value in zip(points, values, strict=True))
        peak = max(abs(value).mid() for value in values)
        return float(max(abs(gap).mid() for gap in gaps) / peak) if peak else 0.0


def _warn(effect: str) -> None:
    """At the first caller that is not this package."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    is_ours = (frame.f_globals.get("__name__", "").partition(".")[0] == PACKAGE for frame in frames)
    message = f"Rounding the coefficients to floats {effect}. samples() gives the exact filter's impulse response."
    warnings.warn(message, RuntimeWarning, stacklevel=1 + len(list(takewhile(bool, is_ours))))


def _in_falling_powers(solution: Solution, branch: Branch) -> tuple[Floats, Floats]:
    """Of s or z. Padding both to one length multiplies them by the same power of z."""
    b, a = (side.tolist() for side in to_ba(solution, branch))
    if solution.time.is_continuous:
        return b, a
    b, a = b + [0.0] * (len(a) - len(b)), a + [0.0] * (len(b) - len(a))
    first = next((i for i, value in enumerate(b) if value), len(b) - 1)
    return b[first:], a
