"""A function of continuous time as floats: its curve, on times that suit its poles, and its impulses."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._errors import UnsupportedError
from wiener_sym._plots.traces import Trace
from wiener_sym._theory.transforms.inverse_laplace import without_impulses

_DIGITS = 12
_FADED_TIME_CONSTANTS = 5
# A wave that rings for longer is cut off, and one that never fades is cut off sooner.
_MOST_RADIANS, _UNFADING_RADIANS = 200, 25
_RADIANS_PER_STEP = 0.2
_FEWEST_STEPS, _MOST_STEPS_PER_POLE = 120, 1000
_MARGIN = 0.12
# Rates and shifts up to this size, and down to its reciprocal, leave floats room for what lies round them.
_LARGEST_SCALE = 1e100
# Further from t = 0, in time constants, floats could not tell the times of the curve apart.
_LONGEST_SHIFT = 1e12


class Impulse(NamedTuple):
    """An impulse, which is ``weight`` times the derivative of delta of that ``order``."""

    time: float
    order: int
    weight: float


def require_within_floats(trace: Trace, roots: Sequence[complex]) -> None:
    """``roots`` are all those that the figure shows."""
    shift, rates = abs(_float(trace.breaks[-1])), [abs(pole) for pole, _ in trace.poles if pole]
    sizes = [*map(abs, filter(None, roots)), *([shift] if trace.breaks[-1] != 0 else [])]
    has_underflow = dict(trace.poles).get(0j, 0) != max(trace.function.poles_at_origin, 0)
    if has_underflow or not all(1 / _LARGEST_SCALE < size < _LARGEST_SCALE for size in sizes):
        raise UnsupportedError("A pole, a zero or a shift is too large or too small to be drawn. Rescale time.")
    if shift * min(rates, default=0) > _LONGEST_SHIFT:
        raise UnsupportedError("The shift is too long, beside the filter's time constants, to be drawn.")


def impulses_of(formula: sp.Expr, variable: sp.Symbol) -> list[Impulse]:
    found, unit = [], sp.Dummy()
    for delta in formula.atoms(sp.DiracDelta):
        argument, order = delta.args[0], delta.args[1] if delta.args[1:] else 0
        slope = argument.diff(variable)
        time = -argument.xreplace({variable: sp.S.Zero}) / slope
        weight = formula.xreplace({delta: unit}).diff(unit) / (slope**order * abs(slope))
        found.append(Impulse(_float(time), int(order), _float(weight.xreplace({variable: time}))))
    return sorted(found)


def curve_of(formula: sp.Expr, trace: Trace) -> tuple[list[float], list[float]]:
    """Return times and values, with no impulses. A jump has a point on each side of it."""
    smooth, times = without_impulses(formula), list(_times(trace))
    return list(map(_float, times)), [_float(_at(smooth, trace.variable, time)) for time in times]


def _times(trace: Trace) -> Iterator[sp.Expr]:
    causal, anticausal = trace.poles_by_side(lambda pole: pole.real)
    first, last = trace.breaks[0], trace.breaks[-1]
    after, before, between = _duration(causal), _duration(anticausal), _float(last - first)
    # With no pole but at the origin, nothing sets a scale of time.
    whole = after + before + between or abs(_float(first)) or 1.0
    after, before = (
        max(own, whole * _MARGIN) if own or not poles else whole
        for own, poles in ((after, causal), (before, anticausal))
    )
    yield from (first - offset for offset in _offsets(anticausal, before)[::-1])
    for start, end in pairwise(trace.breaks):
        offsets = _offsets([*causal, *trace.other_modes], _float(end - start) / 2)
        yield from (start + offset for offset in offsets)
        yield from (end - offset for offset in offsets[-2::-1])
    yield from (last + offset for offset in _offsets(causal, after))


def _float(number: sp.Expr) -> float:
    return float(sp.re(evaluate(number, _DIGITS)))


def _at(formula: sp.Expr, variable: sp.Symbol, value: sp.Expr) -> sp.Expr:
    """Put the value in with nothing simplified. SymPy would spend far longer on that than balls do on the value."""
    if not formula.has_free(variable):
        return formula
    if isinstance(formula, sp.Add | sp.Mul | sp.exp | sp.cos | sp.sin):
        return formula.func(*(_at(part, variable, value) for part in formula.args), evaluate=False)
    return formula.xreplace({variable: value})


def _life(pole: complex) -> float:
    return _FADED_TIME_CONSTANTS / abs(pole.real) if pole.real else math.inf


def _duration(poles: Sequence[complex]) -> float:
    """Return the time until the slowest mode has faded. Each of the other poles delays it."""
    poles = sorted(filter(None, poles), key=abs)
    lives = (min(_life(pole), (_MOST_RADIANS if pole.real else _UNFADING_RADIANS) / abs(pole)) for pole in poles)
    return max(lives, default=0.0) + 1.5 * sum(abs((1 / pole).real) for pole in poles[1:])


def _offsets(poles: Sequence[complex], length: float) -> list[sp.Rational]:
    """Return times from just past 0 to the length, in steps that follow the fastest mode that is still alive."""
    if not poles:
        return [sp.Rational(length * 1e-9), sp.Rational(length)]
    lives = [(min(_life(pole), length), abs(pole)) for pole in poles if pole]
    steps = [(life, max(_RADIANS_PER_STEP / rate, life / _MOST_STEPS_PER_POLE)) for life, rate in lives]
    steps.append((length, length / _FEWEST_STEPS))
    offsets = [1e-9 * min(step for _, step in steps)]
    while offsets[-1] < length:
        offsets.append(min(offsets[-1] + min(step for life, step in steps if offsets[-1] < life), length))
    return list(map(sp.Rational, offsets))
