"""Magnitudes on the unit circle or the imaginary axis, in ball arithmetic: floats lose every digit at high orders."""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import sympy as sp
from flint import acb, acb_poly, arb

from wiener_sym._algebra.numeric.balls import ball, refine
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._symbols import Time

_EVEN_STEPS = 512
_FINEST_STEP = 1e-9
_BITS_SHOWN = 12
_MAX_BITS = 2048
_LOGARITHMIC_STEPS = 800
# The band shown reaches this many decades past the roots.
_DECADES_BEYOND = 1.5


class Magnitude(NamedTuple):
    """The product of the moduli of polynomials in 1/z or 1/s, each to a power."""

    factors: Sequence[tuple[Sequence[Scalar] | Poly, float]]

    def decibels(self, angles: Sequence[float], time: Time) -> list[float]:
        """10 log10 of it at each angle, and -inf at a zero."""
        levels = [
            [power * level for level in _levels(partial(_on_boundary, poly, time), angles)]
            for poly, power in self.factors
        ]
        return [sum(column) for column in zip(*levels, strict=True)]


class ShiftedSum(NamedTuple):
    """The squared modulus of a sum of functions of s, each times exp(s lead). A smoother is one."""

    terms: Sequence[tuple[sp.Expr, TwoSided]]

    def decibels(self, angles: Sequence[float], time: Time) -> list[float]:
        def in_balls() -> Callable[[float], acb]:
            terms = [_shifted(lead, function, time) for lead, function in self.terms]
            return lambda angle: sum((term(angle) for term in terms), acb(0))

        return [2 * level for level in _levels(in_balls, angles)]


def _on_boundary(poly: Sequence[Scalar] | Poly, time: Time) -> Callable[[float], acb]:
    """As a function of the frequency, at the working precision."""
    polynomial = acb_poly([scalar_ball(value) for value in poly])
    return lambda angle: polynomial(1 / acb(0, angle) if time.is_continuous else acb(0, -angle).exp())


def _shifted(lead: sp.Expr, function: TwoSided, time: Time) -> Callable[[float], acb]:
    top, causal, anticausal = (_on_boundary(poly, time) for poly in function.series[:3])
    scale, shift = scalar_ball(function.scale), ball(lead)

    def value(angle: float) -> acb:
        s = acb(0, angle)
        return scale * (s * shift).exp() * top(angle) / (s**function.delay * causal(angle) * anticausal(-angle))

    return value


def frequencies(roots: Iterable[complex], lowest: float) -> list[float]:
    """From 0 or -pi up to pi, with more of them round each root that is sharp enough to fall between two."""
    step = math.pi / _EVEN_STEPS
    angles = {step * i for i in range(-_EVEN_STEPS, _EVEN_STEPS + 1)}
    for root in roots:
        width = max(abs(abs(root) - 1), _FINEST_STEP)
        if width < 2 * step:
            offsets = (0, *(sign * scale for sign in (-1, 1) for scale in (width, math.sqrt(width * step))))
            angles |= {cmath.phase(root) + offset for offset in offsets}
    return sorted(angle for angle in angles if lowest <= angle <= math.pi)


def frequencies_in_s(roots: Iterable[complex]) -> list[float]:
    """Evenly spaced in the logarithm over a band that holds the roots, with more of them round each sharp one."""
    roots = list(filter(None, roots))
    decades = [math.log10(abs(root)) for root in roots] or [0.0]
    low, high = min(decades) - _DECADES_BEYOND, max(decades) + _DECADES_BEYOND
    step = (high - low) / _LOGARITHMIC_STEPS
    found = {10 ** (low + step * i) for i in range(_LOGARITHMIC_STEPS + 1)}
    for root in roots:
        width, gap = max(abs(root.real) / abs(root), _FINEST_STEP), step * math.log(10)
        if width < 4 * gap:
            # One exactly on the axis is passed on both sides, where the level is finite.
            offsets = (width / 8, width / 2, width, 2 * width, math.sqrt(width * gap))
            found |= {abs(root) * math.exp(sign * offset) for sign in (-1, 1) for offset in offsets}
    return sorted(found)


def _levels(in_balls: Callable[[], Callable[[float], acb]], angles: Sequence[float]) -> list[float]:
    levels: dict[float, float] = {}

    def attempt() -> bool | None:
        function = in_balls()
        for angle in set(angles) - set(levels):
            size = abs(function(angle))
            if size.is_zero():
                levels[angle] = -math.inf
            elif size.rel_accuracy_bits() >= _BITS_SHOWN:
                levels[angle] = float(10 * size.log() / arb(10).log())
        return len(levels) == len(angles) or None

    refine(attempt, most=_MAX_BITS)
    return [levels.get(angle, -math.inf) for angle in angles]
