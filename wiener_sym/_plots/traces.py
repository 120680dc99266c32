"""One function's roots and samples, as floats."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import sympy as sp
from flint import ctx

from wiener_sym._algebra.circle.two_sided import in_z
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
UNFADING_LAGS = 25
# Beyond this, isolating the zeros with a proof takes far longer than a picture is worth.
_MAX_DEGREE_FOR_EXACT_ZEROS = 40

# Each root stands with its multiplicity.
Roots = list[tuple[complex, int]]


@dataclass(frozen=True, kw_only=True)
class Trace:
    """One function. ``symbol`` names its inverse transform, in the ``variable``, and ``name`` is its channel's."""

    symbol: str
    variable: sp.Symbol
    function: TwoSided
    name: str = ""
    # Without these factors, the zeros are found in floats.
    zero_factors: Callable[[], Iterable[Factor]] | None = None
    has_zeros: bool = True

    # Discrete time draws ``scale`` times the function's samples, unless they are ``given``.
    scale: sp.Expr = sp.S.One
    fades: bool = True
    given_lags: Sequence[int] | None = None
    given: Callable[[Sequence[int]], Sequence[sp.Expr]] | None = None

    # Continuous time draws the ``formula``, which is smooth but at the ``breaks``. Between two of them it may hold
    # ``other_modes``, whose poles the whole does not have.
    formula: Callable[[], sp.Expr] | None = None
    breaks: tuple[sp.Expr, ...] = (sp.S.Zero,)
    other_modes: tuple[complex, ...] = ()

    @cached_property
    def poles(self) -> Roots:
        at_origin = max(self.function.poles_at_origin, 0)
        return _counted(listed_roots(self.function.pole_factors, at_origin, Conditions.for_numbers()))

    @cached_property
    def zeros(self) -> Roots:
        if not self.has_zeros:
            return []
        top = self.function.top
        at_origin = max(-self.function.poles_at_origin, 0) if top else 0
        if self.zero_factors is not None:
            return _counted(listed_roots(self.zero_factors(), at_origin, Conditions.for_numbers()))
        return [(root, 1) for root in approximate_roots(top)] + ([(0j, at_origin)] if at_origin else [])

    def poles_by_side(self, place: Callable[[complex], float]) -> tuple[list[complex], list[complex]]:
        """Return the causal poles, and the others. They are counted off, since one may round onto the boundary."""
        poles = sorted((pole for pole, count in self.poles for _ in range(count)), key=place)
        causal = len(poles) - self.function.series.anticausal.degree
        return poles[:causal], poles[causal:]

    def samples(self, lags: Sequence[int]) -> list[complex]:
        if self.given is not None:
            return [complex(evaluate(value, 17)) for value in self.given(lags)]
        gain = complex(accurate_ball(self.scale, FLOAT_BITS))
        return [gain * value for value in in_z(self.function).floats_at(lags)]


def exact_zeros(
    top: Poly, factors: Callable[[], Iterable[Factor]] | None = None
) -> Callable[[], Iterable[Factor]] | None:
    """Return a way to the factors of a numerator, unless it is too long for that."""
    return (factors or partial(factors_of_numerator, top)) if top.degree <= _MAX_DEGREE_FOR_EXACT_ZEROS else None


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
