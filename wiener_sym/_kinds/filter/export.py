"""A causal filter in floating point, for NumPy, SciPy and python-control."""

import math
import sys
import traceback
import warnings
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import dropwhile, takewhile
from typing import Any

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
from wiener_sym._symbols import CONTINUOUS, DISCRETE
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.solution import Solution

_DIGITS = 20
_MOST_CHANGE, _FREQUENCIES, _BITS = 1e-6, 32, 512

_Row = list[sp.Expr]


class _Convention(ABC):
    """How other libraries hold a filter in one kind of time."""

    scipy_class: str
    control_dt: int
    noncausal_advice: str

    @abstractmethod
    def rows(self, above: Mapping[int, sp.Expr], below: Mapping[int, sp.Expr]) -> tuple[_Row, _Row]:
        """Put coefficients that are given by their powers of 1/z or 1/s in the order of b and a."""

    @abstractmethod
    def floats(self, row: _Row, kind: type[float | complex]) -> list[Any]: ...

    @abstractmethod
    def in_falling_powers(self, b: list[Any], a: list[Any]) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def is_stable(self, factor: Poly) -> bool: ...

    @abstractmethod
    def is_marginal(self, solution: Solution) -> bool:
        """Say whether the exact filter has a pole on the boundary already."""

    @abstractmethod
    def points(self, poles: ndarray) -> list[acb]:
        """Return places on the boundary, among them those that are nearest to the poles."""

    @abstractmethod
    def polynomial(self, row: Sequence[Any]) -> acb_poly:
        """Return the polynomial that gives the value of b or a at one of the ``points``."""


class _InZ(_Convention):
    """The powers of z^-1 rise, as ``lfilter`` reads them. A delay is leading zeros in b."""

    scipy_class, control_dt = "dlti", True
    noncausal_advice = (
        "future samples. Use causal(), with a delayed desired process to come close to it, or take samples(lags)."
    )

    def rows(self, above: Mapping[int, sp.Expr], below: Mapping[int, sp.Expr]) -> tuple[_Row, _Row]:
        return _row(above, 0, max(above, default=0)), _row(below, 0, max(below))

    def floats(self, row: _Row, kind: type[float | complex]) -> list[Any]:
        values = [evaluate(value, _DIGITS) for value in row]
        floats = list(map(kind, values))
        if any(value != 0 for value in values) and not _is_in_range(max(map(abs, floats))):
            raise UnsupportedError("The coefficients are outside the range of floats. Rescale the processes.")
        return floats

    def in_falling_powers(self, b: list[Any], a: list[Any]) -> tuple[Floats, Floats]:
        """Padding both to one length multiplies them by the same power of z."""
        b, a = b + [0.0] * (len(a) - len(b)), a + [0.0] * (len(b) - len(a))
        return list(dropwhile(lambda value: value == 0, b)) or b[-1:], a

    def is_stable(self, factor: Poly) -> bool:
        return set(circle.sides_of_roots(factor)) == {Side.INSIDE}

    def is_marginal(self, solution: Solution) -> bool:
        return False

    def points(self, poles: ndarray) -> list[acb]:
        numpy = optional_module("numpy", "export")
        angles = (*numpy.linspace(-math.pi, math.pi, _FREQUENCIES + 1), *numpy.angle(poles))
        return [acb(0, -float(angle)).exp() for angle in angles]

    def polynomial(self, row: Sequence[Any]) -> acb_poly:
        return acb_poly(list(row))


class _InS(_Convention):
    """The powers of s fall."""

    scipy_class, control_dt = "lti", 0
    noncausal_advice = "the future. Use causal(), or take samples(times)."

    def rows(self, above: Mapping[int, sp.Expr], below: Mapping[int, sp.Expr]) -> tuple[_Row, _Row]:
        last = max(*above, *below, 0)
        return _row(above, min(above, default=0), last), _row(below, min(below), last)

    def floats(self, row: _Row, kind: type[float | complex]) -> list[Any]:
        """Each coefficient rules some band of frequencies, so none may round to zero."""
        values = [evaluate(value, _DIGITS) for value in row]
        if any(value != 0 and not _is_in_range(abs(kind(value))) for value in values):
            raise UnsupportedError("The coefficients are outside the range of floats. Rescale time or the processes.")
        return [kind(value) for value in dropwhile(lambda value: value == 0, values)] or [0.0]

    def in_falling_powers(self, b: list[Any], a: list[Any]) -> tuple[Floats, Floats]:
        return b, a

    def is_stable(self, factor: Poly) -> bool:
        return set(axis.sides_of_roots(factor)) == {Side.INSIDE}

    def is_marginal(self, solution: Solution) -> bool:
        return solution.roc[0] == 0

    def points(self, poles: ndarray) -> list[acb]:
        return [acb(0, abs(float(part))) for part in (0, *abs(poles), *poles.imag)]

    def polynomial(self, row: Sequence[Any]) -> acb_poly:
        return acb_poly(list(reversed(row)))


_CONVENTIONS = {DISCRETE: _InZ(), CONTINUOUS: _InS()}


def to_ba(solution: Solution, branch: Branch) -> tuple[ndarray, ndarray]:
    _require_causal(solution)
    convention, (above, below) = _CONVENTIONS[solution.time], branch.coefficients
    require_no_parameters(sp.Tuple(*above.values(), *below.values()).free_symbols, "Export")
    numpy, exact = optional_module("numpy", "export"), convention.rows(above, below)
    b, a = (convention.floats(row, complex if solution.is_complex else float) for row in exact)
    if len(a) > 1 and not convention.is_marginal(solution):
        if not _is_stable(a, convention):
            _warn(f"has moved a pole onto or past {solution.time.boundary}, so the exported filter is not stable")
        elif (change := _change_in_response(exact, (b, a), numpy.roots(a), convention)) > _MOST_CHANGE:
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
    if solution.kind == "noncausal":
        advice = _CONVENTIONS[solution.time].noncausal_advice
        raise UnsupportedError(f"Only a causal filter can be exported, and the noncausal filter may use {advice}")
    if any(isinstance(branch, FixedLagBranch) for branch in solution.branches):
        raise UnsupportedError(
            "Only a rational filter can be exported, and a smoother in continuous time holds a delay. "
            "Take samples(times) of its impulse response, or evaluate its transfer."
        )
    if solution.support and (lead := -min(lag for _, lag in solution.support.unknowns)) > 0:
        raise UnsupportedError(
            f"Only a causal filter can be exported, and this one has the negative lag {-lead}. "
            f"For the same taps, delay the desired process by {lead} and add {lead} to each lag."
        )


def _row(by_power: Mapping[int, sp.Expr], first: int, last: int) -> _Row:
    return [by_power.get(power, sp.S.Zero) for power in range(first, last + 1)]


def _is_in_range(size: float) -> bool:
    return sys.float_info.min <= size < math.inf


def _is_stable(denominator: Floats, convention: _Convention) -> bool:
    rounded = Poly(scalars(sp.Rational(value.real) + sp.I * sp.Rational(value.imag) for value in denominator))
    return all(convention.is_stable(factor) for factor, _ in irreducible_factors(rounded))


def _change_in_response(
    exact: Sequence[_Row], rounded: Sequence[Floats], poles: ndarray, convention: _Convention
) -> float:
    """Return the change over the peak. It is sought near the poles, where the denominator is a small difference."""
    with ctx.workprec(_BITS):
        points = convention.points(poles)
        top, bottom = (convention.polynomial(list(map(ball, row))) for row in exact)
        rounded_top, rounded_bottom = map(convention.polynomial, rounded)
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
    b, a = to_ba(solution, branch)
    return _CONVENTIONS[solution.time].in_falling_powers(b.tolist(), a.tolist())
