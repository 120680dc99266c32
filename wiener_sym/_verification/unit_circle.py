"""The unit circle, as the checks see it."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._records import Region
from wiener_sym._symbols import z
from wiener_sym._verification.boundary import Boundary, Detour, Equation, Power
from wiener_sym._verification.circle import geometric_mean, integrated_samples, mean_of, winding_of
from wiener_sym._verification.claims import described, is_right_sided, same_function, same_sequence, telling_lags
from wiener_sym._verification.contours import clearance, gaps_across_circle, value_at_one
from wiener_sym._verification.effort import Unresolved, mp
from wiener_sym._verification.laurent import Laurent, laurent_product
from wiener_sym._verification.ratios import Ratio, ratio_of, written_factors
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, to_mpmath

_ROUGH_DOUBLINGS = 8


class Circle(Boundary[Ratio]):
    beyond, mirror = "outside", "S+(1/z)"
    supports = "n >= 0", "n <= -1"
    innermost, steady = sp.S.Zero, 1

    def read(self, formula: sp.Expr) -> Ratio:
        return ratio_of(formula)

    def with_roots(self, gain: Number, zeros: Sequence[Number], poles: Sequence[Number]) -> Ratio:
        top, bottom = (laurent_product([Laurent.of(-1, [mp.one, -root]) for root in roots]) for roots in (zeros, poles))
        return Ratio.of(Laurent.of(0, [gain]) * top, bottom)

    def same_function(self, claimed: Ratio, measured: Ratio) -> Comparison:
        return same_function(claimed, measured)

    def same_response(
        self, response: sp.Expr, index: sp.Symbol, formula: sp.Expr, region: Region | None = None
    ) -> Comparison:
        return same_sequence(response, index, formula, 1 if region is None else _radius_within(region))

    def is_stable(self, formula: sp.Expr) -> Finding:
        """The count of poles on each side settles only if none is on the circle."""
        return Finding(True, evidence=winding_of(ratio_of(formula).bottom))

    def is_causal(self, formula: sp.Expr, *, stable: bool) -> Finding:
        return is_right_sided(ratio_of(formula) if stable else ratio_of(formula).on_circle(1 + clearance(formula)))

    def keeps_to_its_side(self, formula: sp.Expr, region: Region, digits: int, *, causal: bool) -> Finding:
        part, edge = (ratio_of(formula), region[0]) if causal else (ratio_of(formula).mirrored(), 1 / region[1])
        radius, first_lag = to_mpmath(edge) * (1 + mp.mpf(10) ** -digits), 0 if causal else 1
        if radius:
            return is_right_sided(part.on_circle(radius), first_lag)
        if part.top and part.order:
            return Finding(False, "it has a pole in the region of convergence")
        return is_right_sided(part, first_lag)

    def equation(
        self,
        terms: Sequence[Ratio],
        filters: Sequence[sp.Expr],
        observed: sp.Expr,
        detour: Detour | None,
        *,
        causal: bool,
    ) -> Equation:
        if detour is not None:
            radius = 1 - _clearance(detour)
            terms = [term.on_circle(radius) for term in terms]
        lags = telling_lags(terms)
        rows = [integrated_samples(term, lags) for term in terms]
        unit = weight_of(observed, [tap for H in filters for tap in integrated_samples(ratio_of(H), lags)])
        support = slice(-lags.start if causal else 0, None)
        return Equation([row[support] for row in rows], max(map(largest_size, rows)), unit, described(lags[support]))

    def power(self, terms: Sequence[Ratio], detour: Detour | None) -> Power:
        """With a detour they are integrated just inside and just outside. The two differ unless the poles cancel."""
        if detour is None:
            means = list(map(mean_of, terms))
            return Power(mp.fsum(means), [], largest_size(means))
        # The difference obeys a recurrence of at most this order.
        lags = range(sum(term.order for term in terms) + 1)
        gaps, first, size = gaps_across_circle(terms, _clearance(detour), lags)
        return Power(first, gaps, size, "the poles on the circle cancel")

    def first_value(self, function: Ratio) -> tuple[Number, Number]:
        return self.leading(function), self.size_of(function) / abs(function.bottom.at(0))

    def gain_for_constants(self, formula: sp.Expr) -> Number:
        return value_at_one(formula)

    def size_of(self, function: Ratio) -> Number:
        return largest_size(function.top.coefficients)

    def leading(self, function: Ratio) -> Number:
        return function.top.at(0) / function.bottom.at(0)

    def place_of(self, root: Number) -> Number:
        return abs(root)

    def lies_beyond(self, root: Number, margin: Number) -> bool:
        return abs(root) > 1 + margin

    def jensen(self, formula: sp.Expr, doublings: int) -> tuple[Number, Number]:
        return self.leading(ratio_of(formula)), _kolmogorov_integral(formula, doublings)

    def innovation(self, spectrum: sp.Expr, doublings: int) -> tuple[Number, str]:
        return _kolmogorov_integral(spectrum, doublings), "Kolmogorov's integral"


CIRCLE = Circle()


def weight_of(spectrum: sp.Expr, taps: Sequence[Number]) -> Number:
    """Roughly how much the taps weigh in the equation: far less than R_dx, if S_x has a sharp peak."""
    return 0 if spectrum == 0 else largest_size(taps) * _kolmogorov_integral(spectrum, _ROUGH_DOUBLINGS)


def _kolmogorov_integral(function: sp.Expr, most_doublings: int) -> Number:
    """exp of the mean of log|function| over the unit circle."""
    return mp.fprod(geometric_mean(factor, most_doublings) ** power for factor, power in written_factors(function))


def _clearance(detour: Detour) -> Number:
    return clearance(*detour.filters, *(H.xreplace({z: 1 / z}) for H in detour.filters), *detour.spectra)


def _radius_within(roc: Region) -> Number:
    inner, outer = to_mpmath(roc[0]), mp.inf if roc[1] is sp.oo else to_mpmath(roc[1])
    if not inner < outer:
        raise Unresolved
    if inner and outer < mp.inf:
        return mp.sqrt(inner * outer)
    # Close to the edge, so that the weight radius^-n does not hide the later samples.
    margin = mp.mpf(65) / 64
    return max(inner * margin, mp.one) if outer == mp.inf else min(outer / margin, mp.one)
