"""Claims about functions of z and their sequences."""

from collections.abc import Iterable, Sequence

import sympy as sp

from wiener_sym._verification.effort import mp, spend
from wiener_sym._verification.integrals import integrated_samples, winding_of
from wiener_sym._verification.laurent import rough_product, span_of
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, turning_points

_SPARE_LAGS = 8
_COST_OF_A_LAG = 500


def same_function(claimed: Ratio, measured: Ratio) -> Comparison:
    """The two are cross-multiplied, so that every coefficient is compared and no point can be unlucky."""
    left, right = rough_product(claimed.top, measured.bottom), rough_product(measured.top, claimed.bottom)
    gap = largest_size([left.at(lag) - right.at(lag) for lag in span_of(left, right)])
    return Comparison([mp.zero], [gap], size=largest_size(left.coefficients + right.coefficients))


def telling_lags(functions: Iterable[Ratio], landmarks: Iterable[int] = ()) -> range:
    """Return lags beyond which the functions' sequences follow by recursion from their values within them."""
    margin, ends = _SPARE_LAGS, [0, *landmarks]
    for function in functions:
        margin += function.order
        ends += [function.top.first, function.top.last] if function.top else []
    spend(_COST_OF_A_LAG * (max(ends) - min(ends)))
    return range(min(ends) - margin, max(ends) + margin + 1)


def described(lags: Sequence[int]) -> str:
    return f"lags {lags[0]} to {lags[-1]}" if len(lags) > 1 else f"lag {lags[0]}"


def weighted_samples(function: sp.Expr, radius: Number, landmarks: Iterable[int] = ()) -> dict[int, Number]:
    """Return the sequence on that circle at its telling lags, times radius^-n so that it dies away on both sides."""
    ratio = ratio_of(function).stretched(radius)
    lags = telling_lags([ratio], landmarks)
    return dict(zip(lags, integrated_samples(ratio, lags), strict=True))


def same_sequence(sequence: sp.Expr, index: sp.Symbol, function: sp.Expr, radius: Number) -> Comparison:
    measured = weighted_samples(function, radius, turning_points(sequence, index))
    lags = list(measured)
    claimed = [value / radius**lag for lag, value in zip(lags, samples_of(sequence, index, lags), strict=True)]
    return Comparison(claimed, list(measured.values()), detail=described(lags))


def is_right_sided(function: Ratio, first_lag: int = 0) -> Finding:
    """Find whether the sequence on the unit circle is summable and has nothing before that lag."""
    if not function.top:
        return Finding(True)
    winding = winding_of(function.bottom)
    if winding.roots_outside:
        return Finding(False, f"poles on the wrong side: {winding.roots_outside}", winding)
    if function.top.first < first_lag:
        return Finding(False, "a sample lies outside the support", winding)
    return Finding(True, evidence=winding)
