"""The unit circle, as the checks see it."""

from collections.abc import Callable, Mapping, Sequence
from operator import mul, sub

import sympy as sp

from wiener_sym._records import Region, Roc
from wiener_sym._symbols import k, z
from wiener_sym._verification.boundary import Boundary, Detour, Equation, Formulas, Power
from wiener_sym._verification.circle.claims import clearance, is_right_sided, telling_lags, weighted_samples
from wiener_sym._verification.effort import Unresolved, mp
from wiener_sym._verification.integrals import geometric_mean, integrated_samples, winding_of
from wiener_sym._verification.laurent import rough_product, span_of
from wiener_sym._verification.ratios import Ratio, from_roots, ratio_of, written_factors
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath, turning_points

_ROUGH_DOUBLINGS = 8
_NEAR_ONE = sp.Rational(127, 128)


class Circle(Boundary[Ratio]):
    beyond, mirror, complex_mirror = "outside", "S+(1/z)", "S+*(1/z*)"
    supports = "n >= 0", "n <= -1"
    time_function, recursion = "sequence", "difference equation"
    innermost, steady = sp.S.Zero, 1
    probe_instants = (tuple(map(sp.Integer, range(-6, 7))),)
    step_digits, most_step_digits = 30, 30
    # A quotient of spectra can be 0/0 on the unit circle. A true pole there would fail on one side of it.
    regions_beside = Roc(_NEAR_ONE, sp.S.One), Roc(sp.S.One, 1 / _NEAR_ONE)

    def read(self, formula: sp.Expr) -> Ratio:
        return ratio_of(formula)

    def with_roots(self, gain: Number, zeros: Sequence[Number], poles: Sequence[Number]) -> Ratio:
        return from_roots(gain, zeros, poles, z)

    def same_function(self, claimed: Ratio, measured: Ratio) -> Comparison:
        """The two are cross-multiplied, so that every coefficient is compared and no point can be unlucky."""
        left, right = rough_product(claimed.top, measured.bottom), rough_product(measured.top, claimed.bottom)
        gap = largest_size([left.at(lag) - right.at(lag) for lag in span_of(left, right)])
        return Comparison([mp.zero], [gap], size=largest_size(left.coefficients + right.coefficients))

    def same_response(
        self, response: sp.Expr, index: sp.Symbol, formula: sp.Expr, region: Region | None = None
    ) -> Comparison:
        radius = _radius_within(region)
        measured = weighted_samples(formula, radius, turning_points(response, index))
        lags = list(measured)
        claimed = [value / radius**lag for lag, value in zip(lags, samples_of(response, index, lags), strict=True)]
        return Comparison(claimed, list(measured.values()), detail=_described(lags))

    def same_samples(self, claimed: Mapping[int, sp.Expr], formula: sp.Expr, region: Region | None) -> Comparison:
        radius = _radius_within(region)
        samples = weighted_samples(formula, radius, claimed)
        weighted = [to_mpmath(value) / radius**lag for lag, value in claimed.items()]
        # Rounding is relative to the largest sample, so that is the yardstick.
        peak = largest_size(list(samples.values()))
        return Comparison([peak, *weighted], [peak, *(samples[lag] for lag in claimed)])

    def is_one_sided(self, formula: sp.Expr, region: Region | None, *, causal: bool) -> Comparison:
        samples = weighted_samples(formula, _radius_within(region))
        other = [value for lag, value in samples.items() if (lag < 0) == causal]
        return Comparison([mp.zero] * len(other), other, largest_size(list(samples.values())))

    def same_variance(self, claimed: sp.Expr, autocorrelation: sp.Expr, power: Callable[[], Power]) -> Comparison:
        return Comparison([to_mpmath(claimed)], samples_of(autocorrelation, k, [0]), detail="lag 0")

    def is_stable(self, formula: sp.Expr) -> Finding:
        """The count of poles on each side settles only if none is on the circle."""
        return Finding(True, evidence=winding_of(ratio_of(formula).bottom))

    def is_causal(self, formula: sp.Expr, *, stable: bool) -> Finding:
        return is_right_sided(ratio_of(formula) if stable else ratio_of(formula).stretched(1 + clearance(formula)))

    def keeps_to_its_side(self, formula: sp.Expr, region: Region, digits: int, *, causal: bool) -> Finding:
        if causal:
            part, edge, first_lag = ratio_of(formula), region[0], 0
        else:
            part, edge, first_lag = ratio_of(formula).mirrored(), 1 / region[1], 1
        radius = to_mpmath(edge) * (1 + mp.mpf(10) ** -digits)
        if radius:
            return is_right_sided(part.stretched(radius), first_lag)
        if part.top and part.order:
            return Finding(False, "it has a pole in the region of convergence")
        return is_right_sided(part, first_lag)

    def equation(
        self,
        terms: Sequence[Ratio],
        filters: Formulas,
        observed: sp.Expr,
        detour: Detour | None,
        *,
        causal: bool,
        excluded: Sequence[int] = (),
    ) -> Equation:
        if detour is not None:
            radius = 1 - _clearance(detour)
            terms = [term.stretched(radius) for term in terms]
        lags = telling_lags(terms, excluded)
        rows = [integrated_samples(term, lags) for term in terms]
        unit = weight_of(observed, [tap for H in filters for tap in integrated_samples(ratio_of(H), lags)])
        used = sorted(set(lags[-lags.start if causal else 0 :]).difference(excluded))
        detail = _described(used) + ", but for those excluded" * bool(excluded)
        on_support = [[row[lag - lags.start] for lag in used] for row in rows]
        return Equation(on_support, max(map(largest_size, rows)), unit, detail)

    def power(self, terms: Sequence[Ratio], detour: Detour | None) -> Power:
        """With a detour, the terms are integrated just inside and outside. The two differ unless the poles cancel."""
        if detour is None:
            means = [integrated_samples(term, range(1))[0] for term in terms]
            return Power(mp.fsum(means), [], largest_size(means))
        # The difference obeys a recurrence of at most this order.
        lags, distance = range(sum(term.order for term in terms) + 1), _clearance(detour)
        sides = [_samples_on(1 + side * distance, terms, lags) for side in (-1, 1)]
        inside, outside = (list(map(mp.fsum, zip(*side, strict=True))) for side in sides)
        size = largest_size([value for side in sides for row in side for value in row])
        return Power(outside[0], list(map(sub, inside, outside)), size, "the poles on the circle cancel")

    def first_value(self, function: Ratio) -> tuple[Number, Number]:
        return self.leading(function), self.size_of(function) / abs(function.bottom.at(0))

    def gain_for_constants(self, formula: sp.Expr) -> Number:
        order = -min((power.exp for power in formula.atoms(sp.Pow) if power.base == 1 - 1 / z), default=0)
        step = mp.ldexp(1, -mp.prec) if order > 0 else 0
        with mp.workprec(mp.prec * (2 * int(order) + 2) if order > 0 else mp.prec):
            near = ratio_of(formula).stretched(mp.one + step)
            return mp.fsum(near.top.coefficients) / mp.fsum(near.bottom.coefficients)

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


def weight_of(spectrum: sp.Expr, taps: Sequence[Number]) -> Number:
    """Return roughly how much the taps weigh in the equation: far less than R_dx, if S_x has a sharp peak."""
    return 0 if spectrum == 0 else largest_size(taps) * _kolmogorov_integral(spectrum, _ROUGH_DOUBLINGS)


def _kolmogorov_integral(function: sp.Expr, most_doublings: int) -> Number:
    """Return exp of the mean of log|function| over the unit circle."""
    return mp.fprod(geometric_mean(factor, most_doublings) ** power for factor, power in written_factors(function))


def _described(lags: Sequence[int]) -> str:
    return f"lags {lags[0]} to {lags[-1]}" if len(lags) > 1 else f"lag {lags[0]}"


def _samples_on(radius: Number, functions: Sequence[Ratio], lags: range) -> list[list[Number]]:
    """Return each function's sequence on that circle."""
    weights = [radius**lag for lag in lags]
    return [list(map(mul, weights, integrated_samples(function.stretched(radius), lags))) for function in functions]


def _clearance(detour: Detour) -> Number:
    return clearance(*detour.filters, *(H.xreplace({z: 1 / z}) for H in detour.filters), *detour.spectra)


def _radius_within(roc: Region | None) -> Number:
    if roc is None:
        return mp.one
    inner, outer = to_mpmath(roc[0]), mp.inf if roc[1] is sp.oo else to_mpmath(roc[1])
    if not inner < outer:
        raise Unresolved
    if inner and outer < mp.inf:
        return mp.sqrt(inner * outer)
    # Close to the edge, so that the weight radius^-n does not hide the later samples.
    margin = mp.mpf(65) / 64
    return max(inner * margin, mp.one) if outer == mp.inf else min(outer / margin, mp.one)
