"""The causal filter: H = [S_dx / S_x-]+ / S_x+.

With S_x = g M(z) M(1/z) this is H = [G]+ / M for G = (S_dx / S_x) M, which has no square root of g in it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import two_sided_expr
from wiener_sym._algebra.circle.roots import Factor
from wiener_sym._algebra.circle.sides import RootSorter
from wiener_sym._algebra.circle.two_sided import TwoSided, gathered, multiplied
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import held, is_named
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.scalars import series
from wiener_sym._algebra.scalars.field import ONE, ZERO, Element, Scalar, is_algebraic, parameters_of, plain_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._records import FilterRecord
from wiener_sym._theory.filters.noncausal import noncausal_error, pole_on_circle, spectral_ratio
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution, factors_of_numerator
from wiener_sym._theory.spectra.factorization import Factorization, factorize
from wiener_sym._theory.transforms.inverse import exclude_coincidences, sequence_of

_MOST_DEGREE_TO_CANCEL = 40
_LONG_DELAY = 8


@dataclass(frozen=True)
class CausalSolution(Solution):
    """``function`` is ``head`` times ``known_zeros``, and ``whitened`` is G.

    Where ``direct`` is not zero, H was found as that FIR filter plus the best filter for the rest, ``residual``.
    """

    kind = "causal"

    head: TwoSided
    known_zeros: tuple[Factor, ...]
    ratio: RationalFunction
    factorization: Factorization
    whitened: TwoSided
    direct: RationalFunction
    residual: TwoSided

    def resolved(self, problem: Problem) -> CausalSolution:
        return solve_causal(problem)

    @cached_property
    def transfer(self) -> sp.Expr:
        return two_sided_expr(self.head, self.solved_under, self.known_zeros)

    def zero_factors(self) -> list[Factor]:
        return [*factors_of_numerator(self.head.top), *self.known_zeros]

    def least_error(self) -> Scalar:
        problem, conditions, variance = self.problem, self.solved_under.copy(), self.factorization.variance
        # What the causal part drops is often the shorter sum: always so after a long delay.
        if problem.cross.horizon == 0 and (not self.whitened.outer or self.whitened.delay > _LONG_DELAY):
            lost = self.whitened.mirrored().delayed(-1).causal_energy()
            return noncausal_error(problem, self.ratio, conditions) + variance * lost
        return problem.error_of(self.direct, conditions) - variance * self.residual.causal_energy()

    @property
    def record(self) -> FilterRecord:
        return replace(super().record, factor=self.factorization.record)


def solve_causal(problem: Problem) -> CausalSolution:
    conditions, observed, horizon = (
        problem.conditions.copy(),
        problem.observed.spectrum,
        problem.cross.horizon,
    )
    ratio = spectral_ratio(problem, conditions)
    sorter = RootSorter(conditions, [observed, ratio], textbook=True)
    factorization = factorize(observed, sorter, beside=problem.cross.spectrum)
    noncausal = TwoSided.of(ratio, sorter.sides)
    residual = whitened = _whitened(noncausal, factorization, sorter)
    direct = RationalFunction(Poly())
    zeros: tuple[Factor, ...] = ()
    if horizon != 0:
        residual = _predicted(whitened, horizon, conditions)
    if horizon == 0 and not (noncausal.outer or noncausal.circle) and noncausal.delay >= 0:
        head = noncausal
    elif horizon == 0 and (quotient := _by_division(ratio, factorization, whitened, sorter)):
        head, direct, residual = TwoSided(quotient.top, quotient.delay), quotient, TwoSided(Poly())
    elif horizon == 0 and (shortcut := _by_subtraction(problem, ratio, factorization, whitened, sorter)):
        direct, residual, head = shortcut
    else:
        head, zeros = _unwhitened(residual.causal_part(), factorization)
    function = replace(head, top=head.top * multiplied(zeros))
    return CausalSolution(problem, conditions, function, head, zeros, ratio, factorization, whitened, direct, residual)


def _less(factors: tuple[Factor, ...], others: tuple[Factor, ...]) -> tuple[tuple[Factor, ...], tuple[Factor, ...]]:
    """Both products with their common factors cancelled."""
    net = gathered([*factors, *(replace(factor, power=-factor.power) for factor in others)])
    return tuple(f for f in net if f.power > 0), tuple(replace(f, power=-f.power) for f in net if f.power < 0)


def _whitened(ratio: TwoSided, factorization: Factorization, sorter: RootSorter) -> TwoSided:
    """The ratio times M."""
    top, gain, below = ratio.top, ratio.gain, []
    for factor in factorization.below:
        assert factor.parent is not None
        sides, power = sorter.sides(factor.parent), factor.power
        cofactors = []
        while power and (quotient := top.divided_by(factor.parent)) is not None:
            top, power = quotient, power - 1
            cofactors.append(Factor(sides.outside.reversed()))
            gain *= sides.gain
        top *= multiplied(cofactors)
        below.append(replace(factor, power=power))
    inner, inside = _less(gathered([*ratio.inner, *below]), factorization.inside)
    unstable, on_circle = _less(ratio.circle, factorization.circle)
    if unstable:
        raise pole_on_circle("causal")
    return TwoSided(top * multiplied(inside + on_circle), ratio.delay, inner, ratio.outer, (), gain)


def _unwhitened(part: TwoSided, factorization: Factorization) -> tuple[TwoSided, tuple[Factor, ...]]:
    """The causal part over M, in lowest terms, with the zeros that M's poles give kept apart."""
    if not part.top:
        return part, ()
    top = part.top
    if factorization.circle:
        circle = multiplied(factorization.circle)
        top = top.divided_by(circle) or _refuse_pole_on_circle(top % circle)
    poles, zeros = _less(gathered(part.inner + factorization.inside), factorization.below)
    kept = []
    for factor in poles:
        power = factor.power
        while power and _is_cheap_to_divide(top) and (quotient := top.divided_by(factor.poly)) is not None:
            top, power = quotient, power - 1
        kept.append(replace(factor, power=power))
    return replace(part, top=top, inner=gathered(kept)), zeros


def _is_cheap_to_divide(top: Poly) -> bool:
    return top.degree <= (_MOST_DEGREE_TO_CANCEL if all(map(is_algebraic, top)) else 3)


def _refuse_pole_on_circle(remainder: Poly) -> Poly:
    if any(parameters_of(c) or not accurate_ball(plain_expr(c), 16).contains(0) for c in remainder):
        raise pole_on_circle("causal")
    raise UndecidedError("Whether the observed spectrum's zero on the unit circle cancels cannot be proved.")


def _predicted(whitened: TwoSided, horizon: sp.Expr, conditions: Conditions) -> TwoSided:
    """[z^m G]+ for a symbolic m >= 1: its samples are g(m), g(m + 1), ..., over the same denominator."""
    (symbol,) = horizon.free_symbols if len(horizon.free_symbols) == 1 else (None,)
    if symbol is None or not (horizon.coeff(symbol).is_positive):
        raise UnsupportedError(
            "A causal filter takes a symbolic horizon for prediction only. With a symbolic delay it would have "
            "an unknown number of terms: give the delay as a number."
        )
    exclude_coincidences(whitened, conditions)
    whole = sp.Symbol(symbol.name, integer=True, positive=True)
    time, earliest = horizon.xreplace({symbol: whole}), int(horizon.xreplace({symbol: sp.S.One}))
    length = series.causal_length(whitened.top, whitened.inner_product, whitened.delay - earliest)
    samples = [sequence_of(whitened, conditions, time + lag).xreplace({whole: symbol}) for lag in range(length)]
    top = (Poly(map(held, samples)) * whitened.inner_product).truncated(length)
    return TwoSided(top, 0, whitened.inner)


def _by_division(
    ratio: RationalFunction, factorization: Factorization, whitened: TwoSided, sorter: RootSorter
) -> RationalFunction | None:
    """The ratio's polynomial part, if the rest is beyond any causal filter. Named constants would hide that."""
    if whitened.inner or not any(is_named(c) for factor in factorization.inside for c in factor.poly):
        return None
    quotient = RationalFunction.ratio(ratio.top.shifted(ratio.delay) // ratio.bottom)
    if not quotient:
        return None
    rest = _whitened(TwoSided.of(ratio - quotient, sorter.sides), factorization, sorter)
    return quotient if not rest.inner and rest.delay + rest.top.degree < 0 else None


def _by_subtraction(
    problem: Problem,
    ratio: RationalFunction,
    factorization: Factorization,
    whitened: TwoSided,
    sorter: RootSorter,
) -> tuple[RationalFunction, TwoSided, TwoSided] | None:
    """For a signal in white noise, estimate the noise and subtract it: H = 1 - r/(g M) has no long terms.

    The same holds for a shifted signal, with an FIR filter in the place of 1.
    """
    numerator, denominator = multiplied(factorization.inside), multiplied(factorization.below)
    in_constants = any(map(is_named, numerator))
    if all(map(is_algebraic, numerator)) or factorization.circle or whitened.inner_product != denominator:
        return None
    direct = _matching_shift(problem.cross.spectrum, ratio, denominator, predicting=not in_constants)
    if direct is None:
        return None
    residual = _whitened(TwoSided.of(ratio - direct, sorter.sides), factorization, sorter)
    part = None if residual.inner else residual.written_out(lambda: series.causal_numerator(*residual.parts))
    if part is None:
        return None
    top = direct.top.shifted(direct.delay) * numerator + part.scaled(residual.gain) * denominator
    # The terms past this length cancel by the constants' defining equation, which the arithmetic does not know.
    top = top.truncated(series.causal_length(whitened.top, denominator, whitened.delay))
    return direct, residual, TwoSided(top.shifted(-top.valuation), top.valuation, factorization.inside)


def _leading_term(ratio: RationalFunction) -> RationalFunction | None:
    """A moving average has no poles to match. Its ratio is 1 - r/S_x, which starts and ends with that 1."""
    rest = ratio - RationalFunction.constant(ONE).delayed(ratio.delay)
    return ratio - rest if ratio.delay >= 0 and rest.top.degree == 0 else None


def _matching_shift(
    cross: RationalFunction, ratio: RationalFunction, modulus: Poly, *, predicting: bool
) -> RationalFunction | None:
    """A causal FIR filter equal to the ratio at the roots of the modulus, if there that is c z^-d."""
    span = cross.top.degree - cross.bottom.degree
    delay = cross.delay + span // 2
    if span % 2 or (delay < 0 and not predicting) or any(map(is_named, modulus)):
        return None
    if modulus.degree == 0:
        return _leading_term(ratio)
    gap = ratio.delay - delay
    above, below = ratio.top.shifted(max(gap, 0)) % modulus, ratio.bottom.shifted(max(-gap, 0)) % modulus
    scale = above.leading / below.leading if below else ZERO
    if scale == 0 or above != below.scaled(scale) or (isinstance(scale, Element) and not scale.bottom.is_one()):
        return None
    taps = Poly([scale])
    for _ in range(-delay):
        taps = (taps - modulus.scaled(taps[0])).shifted(-1)
    return RationalFunction.ratio(taps, delay=max(delay, 0))
