"""Magnitudes on the unit circle, in ball arithmetic: floats lose every digit at high orders."""

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import acb, acb_poly, arb

from wiener_sym._algebra.numeric.balls import refine
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly

_EVEN_STEPS = 512
_FINEST_STEP = 1e-9
_BITS_SHOWN = 12
_MAX_BITS = 2048


class Magnitude(NamedTuple):
    """The product of the moduli of polynomials in 1/z, each to a power."""

    factors: Sequence[tuple[Sequence[Scalar] | Poly, float]]

    def decibels(self, angles: Sequence[float]) -> list[float]:
        """10 log10 of it at each angle, and -inf at a zero."""
        levels = [[power * level for level in _levels(list(poly), angles)] for poly, power in self.factors]
        return [sum(column) for column in zip(*levels, strict=True)]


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


def _levels(coefficients: list[Scalar], angles: Sequence[float]) -> list[float]:
    levels: dict[float, float] = {}

    def attempt() -> bool | None:
        polynomial = acb_poly([scalar_ball(value) for value in coefficients])
        for angle in set(angles) - set(levels):
            size = abs(polynomial(acb(0, -angle).exp()))
            if size.is_zero():
                levels[angle] = -math.inf
            elif size.rel_accuracy_bits() >= _BITS_SHOWN:
                levels[angle] = float(10 * size.log() / arb(10).log())
        return len(levels) == len(angles) or None

    refine(attempt, most=_MAX_BITS)
    return [levels.get(angle, -math.inf) for angle in angles]
