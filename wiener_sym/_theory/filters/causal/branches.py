"""The formulas of a causal filter that was found by whitening."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, NoReturn

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import held
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._symbols import n
from wiener_sym._theory.filters.branch import Branch, factors_of_numerator
from wiener_sym._theory.filters.causal.smoothing import LONG_LAG, Tail
from wiener_sym._theory.filters.causal.whitening import FactoredFilter, divide_by_plus
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.means import near_one, rational_near_one
from wiener_sym._theory.transforms.domain import domain_of


class Whitened(NamedTuple):
    """``ratio`` is S_dx / S_x, and G is M times that. Both leave out the factor z^m of a symbolic ``horizon``.

    As far as x wanders at z = 1, H agrees with the ratio there: in so many ``known_terms``.
    """

    ratio: RationalFunction
    horizon: sp.Expr
    factorization: Factorization
    G: TwoSided
    known_terms: int

    def scaled(self, weight: Scalar) -> Whitened:
        return self._replace(ratio=self.ratio.scaled(weight), G=self.G.scaled(weight))


@dataclass(frozen=True, kw_only=True)
class CausalBranch(Branch):
    factored: FactoredFilter
    whitened: Whitened

    def scaled(self, weight: Scalar) -> Branch:
        if weight == 0:
            return Branch(H=self.H.scaled(weight), conditions=self.conditions)
        factored = self.factored._replace(rest=self.factored.rest.scaled(weight))
        return replace(self, H=self.H.scaled(weight), factored=factored, whitened=self.whitened.scaled(weight))

    @cached_property
    def tail(self) -> Tail | None:
        """What the causal part drops, for a long lag."""
        _, horizon, factorization, G, _ = self.whitened
        is_long = G.delay > LONG_LAG and not G.time.is_continuous
        if horizon != 0 or not is_long or not G.anticausal_poles or factorization.zeros_on_circle:
            return None
        return Tail.of(G, horizon, self.conditions.copy())

    @cached_property
    def transfer(self) -> sp.Expr:
        return self.domain.sided_expr(self.factored.rest, self.conditions, self.factored.whitening_zeros)

    @cached_property
    def impulse_response(self) -> sp.Expr:
        if self.tail is None:
            return super().impulse_response
        noncausal = Correlation(self.whitened.ratio, horizon=self.whitened.horizon)
        return self.tail.response(noncausal, self.whitened.factorization, self.conditions)

    def exclude_failures_of_response(self, conditions: Conditions) -> None:
        if self.tail is None:
            super().exclude_failures_of_response(conditions)
        else:
            Correlation(self.whitened.ratio).exclude_failures(conditions)
            self.domain.exclude_coincidences(self.tail.over_factor(self.whitened.factorization), conditions)

    def near_one(self, count: int) -> Poly:
        """The terms of the ratio need no roots, so that H(1) is plainly 1 for a filter that follows a walk."""
        own, known = self._own_near_one(count), min(self.whitened.known_terms, count)
        if not known:
            return own
        return own.shifted(-known).shifted(known) + rational_near_one(self.whitened.ratio, known, self.whitened.horizon)

    def _own_near_one(self, count: int) -> Poly:
        return super().near_one(count)

    def zero_factors(self) -> list[Factor]:
        return [*factors_of_numerator(self.factored.rest.top), *self.factored.whitening_zeros]


@dataclass(frozen=True, kw_only=True)
class SmoothingBranch(CausalBranch):
    """For a lag that is a letter. The numerator's length is unknown, so ``H`` has only the poles."""

    dropped: Tail

    @classmethod
    def of(cls, whitened: Whitened, conditions: Conditions) -> SmoothingBranch:
        if whitened.factorization.zeros_on_circle:
            raise UnsupportedError("With a zero of S_x on the unit circle, the lag must be given as a number.")
        G, factorization = whitened.G, whitened.factorization
        # In s, the delay is chosen to leave no pole at the origin.
        delay = factorization.delay - degree_of(factorization.pole_factors) if G.time.is_continuous else 0
        poles = divide_by_plus(type(G)(UNIT, delay, G.causal_poles), factorization).rest
        dropped = Tail.of(whitened.G, whitened.horizon, conditions)
        if not dropped.shape.top:
            # The filter is then the noncausal one, in which the zeros of S+ may have cancelled.
            own = domain_of(G.time).on_boundary(whitened.ratio, conditions.copy()).causal_poles
            poles = type(G)(UNIT, -degree_of(own) if G.time.is_continuous else 0, own)
        return cls(H=poles, conditions=conditions, factored=FactoredFilter(poles), whitened=whitened, dropped=dropped)

    def scaled(self, weight: Scalar) -> Branch:
        if weight == 0:
            return super().scaled(weight)
        dropped = self.dropped._replace(shape=self.dropped.shape.scaled(weight))
        return replace(self, whitened=self.whitened.scaled(weight), dropped=dropped)

    @cached_property
    def tail(self) -> Tail:
        return self.dropped

    def tap(self, lag: int) -> sp.Expr:
        return self.impulse_response.xreplace({n: sp.Integer(lag)})

    def _own_near_one(self, count: int) -> Poly:
        """Of z^-m S_dx/S_x - T/M."""
        ratio, horizon, factor, _, _ = self.whitened
        lost = near_one(self.tail.whitened(factor).scaled(held(self.tail.decay)), count)
        return rational_near_one(ratio, count, horizon) - lost

    def numerator_over(self, poles: tuple[Factor, ...]) -> NoReturn:
        self._refuse()

    def _refuse(self) -> NoReturn:
        raise UndecidedError(
            "With a symbolic lag, H(z) has an unknown number of terms. Give the lag with subs(). "
            "The MSE and the impulse response need no value for it."
        )

    transfer = poles_at_origin = property(_refuse)


@dataclass(frozen=True, kw_only=True)
class FixedLagBranch(SmoothingBranch):
    """In continuous time. H(s) has a formula, which is not rational: the poles of its two terms on the right cancel."""

    @classmethod
    def of(cls, whitened: Whitened, conditions: Conditions) -> SmoothingBranch:
        if whitened.factorization.has_zeros_on_boundary:
            raise UnsupportedError("Smoothing needs an observed spectrum with no zero on the imaginary axis.")
        return super().of(whitened, conditions)

    @cached_property
    def transfer(self) -> sp.Expr:
        ratio, horizon, factor, _, _ = self.whitened
        rest = replace(self.tail.whitened(factor), top=self.tail.shape.top).scaled(-ONE)
        lost = self.domain.sided_expr(rest, self.conditions, factor.pole_factors)
        return Correlation(ratio, horizon=horizon).spectrum_expr(self.conditions) + lost

    def tap(self, lag: int) -> sp.Expr:
        """h(0+)."""
        ratio, horizon, factor, _, _ = self.whitened
        late = self.domain.value_at(self.domain.on_boundary(ratio, self.conditions.copy()), horizon, self.conditions)
        return self.write(late - self.tail.whitened(factor).sample(lag))

    @property
    def poles_at_origin(self) -> int:
        return 0

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        self._refuse()

    def _refuse(self) -> NoReturn:
        raise UnsupportedError(
            "A smoother in continuous time holds a delay, so H(s) is not rational. It has no list of zeros, no "
            "differential equation and no finite state. Its transfer, impulse_response and mse are exact."
        )


def has_symbolic_lag(solution: object) -> bool:
    return isinstance(solution, Solution) and any(type(each) is SmoothingBranch for each in solution.branches)
