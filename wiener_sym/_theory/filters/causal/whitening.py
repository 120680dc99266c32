"""The two divisions of the causal filter. They cancel whole factors, which multiplying out would hide."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, NoReturn

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import as_one_atom
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.scalars.field import ONE, Scalar, plain_expr, within_budget
from wiener_sym._algebra.scalars.fractions import common_factor
from wiener_sym._algebra.scalars.inspection import algebraic_degree, factors_of, is_algebraic, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided, beyond, degree_of, gathered, multiplied
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._symbols import Time
from wiener_sym._theory.filters.solution import pole_on_circle
from wiener_sym._theory.spectra.factorization import Factorization

_MAX_DEGREE_TO_CANCEL, _MAX_DEGREE_TO_CANCEL_WITH_LETTERS = 40, 3
_MAX_TERMS_TO_DIVIDE = 400


class Whitened(NamedTuple):
    """``ratio`` is S_dx / S_x, and G is M times that. Both leave out the factor z^m of a symbolic ``horizon``.

    As far as x wanders at z = 1, H agrees with the ratio there: in so many ``known_terms``.
    """

    ratio: RationalFunction
    horizon: sp.Expr
    factorization: Factorization
    G: TwoSided
    known_terms: int

    @property
    def sigma_squared(self) -> Scalar:
        return self.factorization.sigma_squared

    def scaled(self, weight: Scalar) -> Whitened:
        return self._replace(ratio=self.ratio.scaled(weight), G=self.G.scaled(weight))


class FactoredFilter(NamedTuple):
    """H = rest * whitening_zeros. Those zeros are the poles of S_x+, kept apart so as not to be found again."""

    rest: TwoSided
    whitening_zeros: tuple[Factor, ...] = ()

    def multiplied_out(self) -> TwoSided:
        return replace(self.rest, top=self.rest.top * multiplied(self.whitening_zeros))

    @property
    def poles_at_origin(self) -> int:
        return self.rest.poles_at_origin + degree_of(self.whitening_zeros)

    def with_whole_coefficients(self, conditions: Conditions) -> FactoredFilter:
        """Hold each coefficient of a predictor whole, if it has square roots beside the horizon.

        The zero of c0 + c1 w is -c1/c0, and that division would otherwise multiply by all the conjugates of c0.
        """
        H = self.rest
        if H.top.degree < 1 or algebraic_degree(H.top[0]) == 1:
            return self
        top = H.top.scaled(H.scale)
        common = within_budget(_MAX_TERMS_TO_DIVIDE, lambda: common_factor(top)) or ONE
        scale = common / factors_of(common)[0] if algebraic_degree(common) == 1 else ONE
        whole = Poly(as_one_atom(written(c / scale, conditions)) for c in top)
        return self._replace(rest=replace(H, top=whole, scale=scale))


def divide_by_minus(ratio: RationalFunction, factorization: Factorization, sorter: RootSorter) -> TwoSided:
    """Return G = S_dx / (sigma S_x-), as M times the ratio S_dx / S_x, which is in lowest terms already."""
    sided, poles_on_circle = factorization.domain.sided.apart_from_circle(sorter.with_poles_paired(ratio), sorter.sides)
    top, scale, poles_of_M = sided.top, sided.scale, []
    for pole in factorization.pole_factors:
        # Cancel the pole's whole irreducible factor from the numerator, then put back its roots outside the circle.
        assert pole.parent is not None
        sides = sorter.sides(pole.parent)
        top, left = top.cancelled(pole.parent, pole.power)
        top *= sides.outside_as_given ** (pole.power - left)
        scale *= sides.scale ** (pole.power - left)
        poles_of_M.append(replace(pole, power=left))
    causal_poles = gathered([*sided.causal_poles, *poles_of_M])
    causal_poles, zeros_inside = _in_lowest_terms(causal_poles, factorization.zeros_inside)
    poles_on_circle, zeros_on_circle = _in_lowest_terms(poles_on_circle, factorization.zeros_on_circle)
    top *= multiplied(zeros_inside + zeros_on_circle)
    G = replace(sided, top=top, delay=sided.delay + factorization.delay, causal_poles=causal_poles, scale=scale)
    # A pole at s = 0 is on the axis. G may have those of M, which the second division takes out again.
    at_origin = factorization.domain.boundary_poles_at_origin
    if poles_on_circle or at_origin(G) > max(at_origin(factorization), 0):
        raise ModelError(pole_on_circle("causal", G.time))
    return G


def divide_by_plus(G_plus: TwoSided, factorization: Factorization) -> FactoredFilter:
    """Return H = [G]+ / M, in lowest terms."""
    if not G_plus.top:
        return FactoredFilter(G_plus)
    top = G_plus.top
    if factorization.zeros_on_circle:
        on_circle = multiplied(factorization.zeros_on_circle)
        top = top.divided_by(on_circle) or _refuse_pole_on_circle(top % on_circle, G_plus.time)
    poles = gathered(G_plus.causal_poles + factorization.zeros_inside)
    poles, zeros = _in_lowest_terms(poles, factorization.pole_factors)
    rest = with_poles_cancelled(replace(G_plus, top=top, delay=G_plus.delay - factorization.delay, causal_poles=poles))
    H = FactoredFilter(rest, zeros)
    if (left := factorization.domain.boundary_poles_at_origin(H)) > 0:
        _refuse_pole_on_circle(top.reversed().truncated(left), rest.time)
    return H


def with_poles_cancelled(H: TwoSided) -> TwoSided:
    """Cancel causal poles against the numerator, as far as that is short enough to try."""
    top, kept = H.top, []
    for pole in H.causal_poles:
        most_degree = _MAX_DEGREE_TO_CANCEL if all(map(is_algebraic, top)) else _MAX_DEGREE_TO_CANCEL_WITH_LETTERS
        top, left = top.cancelled(pole.poly, pole.power) if top.degree <= most_degree else (top, pole.power)
        kept.append(replace(pole, power=left))
    return replace(H, top=top, causal_poles=gathered(kept))


def _in_lowest_terms(
    first: tuple[Factor, ...], second: tuple[Factor, ...]
) -> tuple[tuple[Factor, ...], tuple[Factor, ...]]:
    net = beyond(first, second)
    return tuple(f for f in net if f.power > 0), tuple(replace(f, power=-f.power) for f in net if f.power < 0)


def _refuse_pole_on_circle(remainder: Poly, time: Time) -> NoReturn:
    if any(parameters_of(c) or not accurate_ball(plain_expr(c), 16).contains(0) for c in remainder):
        raise ModelError(pole_on_circle("causal", time))
    raise UndecidedError(f"Whether the observed spectrum's zero on {time.boundary} cancels cannot be proved.")
