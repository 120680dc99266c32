"""Magnitudes on the unit circle or the imaginary axis, in ball arithmetic: floats lose every digit at high orders."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import sympy as sp
from flint import acb, acb_poly, arb

from wiener_sym._algebra.numeric.balls import ball, refine
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.two_sided import TwoSided

# Frequencies round a sharp root are no closer to it than this.
FINEST_STEP = 1e-9
_BITS_SHOWN = 12
_MAX_BITS = 2048

# A complex value at each frequency, at the working precision.
OnBoundary = Callable[[float], acb]


class Magnitude(NamedTuple):
    """The product of the moduli of polynomials in 1/z or 1/s, each to a power."""

    factors: Sequence[tuple[Sequence[Scalar] | Poly, float]]

    def decibels(self, frequencies: Sequence[float], point_at: OnBoundary) -> list[float]:
        """Return 10 log10 of the product at each frequency, and -inf at a zero."""
        levels = [
            [power * level for level in _levels(partial(_on_boundary, poly, point_at), frequencies)]
            for poly, power in self.factors
        ]
        return [sum(column) for column in zip(*levels, strict=True)]


class ShiftedSum(NamedTuple):
    """The squared modulus of a sum of functions of s, each times exp(s lead). A smoother is one."""

    terms: Sequence[tuple[sp.Expr, TwoSided]]

    def decibels(self, frequencies: Sequence[float], point_at: OnBoundary) -> list[float]:
        def in_balls() -> OnBoundary:
            terms = [_shifted(lead, function, point_at) for lead, function in self.terms]
            return lambda frequency: sum((term(frequency) for term in terms), acb(0))

        return [2 * level for level in _levels(in_balls, frequencies)]


def _on_boundary(poly: Sequence[Scalar] | Poly, point_at: OnBoundary) -> OnBoundary:
    polynomial = acb_poly([scalar_ball(value) for value in poly])
    return lambda frequency: polynomial(point_at(frequency))


def _shifted(lead: sp.Expr, function: TwoSided, point_at: OnBoundary) -> OnBoundary:
    top, causal, anticausal = (_on_boundary(poly, point_at) for poly in function.series[:3])
    scale, shift = scalar_ball(function.scale), ball(lead)

    def value(omega: float) -> acb:
        s = acb(0, omega)
        return scale * (s * shift).exp() * top(omega) / (s**function.delay * causal(omega) * anticausal(-omega))

    return value


def _levels(in_balls: Callable[[], OnBoundary], frequencies: Sequence[float]) -> list[float]:
    levels: dict[float, float] = {}

    def attempt() -> bool | None:
        function = in_balls()
        for frequency in set(frequencies) - set(levels):
            size = abs(function(frequency))
            if size.is_zero():
                levels[frequency] = -math.inf
            elif size.rel_accuracy_bits() >= _BITS_SHOWN:
                levels[frequency] = float(10 * size.log() / arb(10).log())
        return len(levels) == len(frequencies) or None

    refine(attempt, most=_MAX_BITS)
    return [levels.get(frequency, -math.inf) for frequency in frequencies]
