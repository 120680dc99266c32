"""One function's roots and samples, as floats."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import sympy as sp
from flint import ctx

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.balls import accurate_ball, are_sharp, evaluate, refine
from wiener_sym._algebra.scalars.inspection import plain_balls
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.roots import Factor, listed_roots
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._extras import optional_module
from wiener_sym._theory.filters.branch import factors_of_numerator

FLOAT_BITS = 56
_BITS_FOR_A_ZERO = 2048
_FADED = 0.01
_SHORTEST_TAIL, _LONGEST_TAIL = 6, 400
_MARGIN = 2
UNFADING_LAGS = 25
# Beyond this, isolating the zeros with a proof takes far longer than a picture is worth.
_MAX_DEGREE_FOR_EXACT_ZEROS = 40

# Each with its multiplicity.
Roots = list[tuple[complex, int]]


@dataclass(frozen=True)
class Trace:
    """``symbol`` names the sequence, which is ``scale`` times that of the function. ``name`` is its channel's.

    ``given`` has samples that no function yields. Without ``zero_factors``, the zeros are found in floats.
    """

    symbol: str
    function: TwoSided
    scale: sp.Expr = sp.S.One
    name: str = ""
    fades: bool = True
    given_lags: Sequence[int] | None = None
    given: Callable[[Sequence[int]], Sequence[sp.Expr]] | None = None
    zero_factors: Callable[[], Iterable[Factor]] | None = None
    has_zeros: bool = True

    @cached_property
    def poles(self) -> Roots:
        at_origin = max(self.function.poles_at_origin, 0)
        return _counted(listed_roots(self.function.pole_factors, at_origin, Conditions()))

    @cached_property
    def zeros(self) -> Roots:
        if not self.has_zeros:
            return []
        top, at_origin = self.function.top, -self.function.poles_at_origin
        if self.zero_factors is not None:
            return _counted(listed_roots(self.zero_factors(), max(at_origin, 0) if top else 0, Conditions()))
        return [(root, 1) for root in approximate_roots(top)] + ([(0j, at_origin)] if at_origin > 0 and top else [])

    @property
    def roc(self) -> tuple[float, float]:
        """Counted rather than compared with 1, since a pole may round onto the circle."""
        moduli = sorted(abs(pole) for pole, count in self.poles for _ in range(count))
        inside = len(moduli) - self.function.series.anticausal.degree
        return max(moduli[:inside], default=0.0), min(moduli[inside:], default=math.inf)

    @property
    def lags(self) -> Sequence[int]:
        """Until the sequence has faded on both sides."""
        if self.given_lags is not None:
            return self.given_lags
        function, (inner, outer) = self.function, self.roc
        first = function.delay - (_tail(1 / outer) if function.anticausal_poles else _MARGIN)
        tail = _tail(inner) if self.fades else UNFADING_LAGS
        last = function.delay + max(function.top.degree, 0) + (tail if function.causal_poles else _MARGIN)
        return range(min(first, -_MARGIN), max(last, _MARGIN) + 1)

    def samples(self, lags: Sequence[int]) -> list[complex]:
        if self.given is not None:
            return [complex(evaluate(value, 17)) for value in self.given(lags)]
        gain = complex(accurate_ball(self.scale, FLOAT_BITS))
        return [gain * value for value in self.function.floats_at(lags)]


def exact_zeros(
    top: Poly, factors: Callable[[], Iterable[Factor]] | None = None
) -> Callable[[], Iterable[Factor]] | None:
    """A way to them, unless the numerator is too long for it."""
    return (factors or partial(factors_of_numerator, top)) if top.degree <= _MAX_DEGREE_FOR_EXACT_ZEROS else None


def _tail(decay: float) -> int:
    length = math.log(_FADED) / math.log(decay) if 0 < decay < 1 else _LONGEST_TAIL * decay
    return max(_SHORTEST_TAIL, min(math.ceil(length), _LONGEST_TAIL))


def _counted(roots: Iterable[sp.Expr]) -> Roots:
    return list(Counter(complex(accurate_ball(root, FLOAT_BITS)) for root in roots).items())


def approximate_roots(polynomial: Poly) -> list[complex]:
    """The variable is scaled so that the two end coefficients are equal in size, as floats need."""

    def attempt() -> list[complex] | None:
        values = plain_balls(polynomial.coefficients)
        # A named coefficient can be zero with no proof of it.
        while ctx.prec > _BITS_FOR_A_ZERO and values and (values[0].contains(0) or values[-1].contains(0)):
            values.pop(0 if values[0].contains(0) else -1)
        if len(values) < 2:
            return []
        if min(values[0].rel_accuracy_bits(), values[-1].rel_accuracy_bits()) < FLOAT_BITS:
            return None
        radius = abs(values[-1] / values[0]).root(len(values) - 1)
        scaled = [value / values[0] / radius**lag for lag, value in enumerate(values)]
        if not are_sharp(scaled, FLOAT_BITS):
            return None
        peak = max(abs(value.mid()) for value in scaled)
        roots = optional_module("numpy", "plot").roots([complex(value / peak) for value in scaled])
        return [complex(root) * float(radius) for root in roots]

    return refine(attempt) or []
