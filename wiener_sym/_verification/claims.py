"""Claims about functions of z and their sequences."""

from collections.abc import Iterable

import sympy as sp

from wiener_sym._verification.circle import integrated_samples, winding_of
from wiener_sym._verification.effort import mp, spend
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, turning_points

_SPARE_LAGS = 8
_COST_OF_A_LAG = 500


def same_function(claimed: Ratio, measured: Ratio) -> Comparison:
    """Cross-multiplied, so that every coefficient is compared and no point can be unlucky."""
    left, right = claimed.top * measured.bottom, measured.top * claimed.bottom
    lags = range(min(left.first, right.first), max(left.last, right.last) + 1)
    gap = largest_size([left.at(lag) - right.at(lag) for lag in lags])
    return Comparison([mp.zero], [gap], size=largest_size(left.coefficients + right.coefficients))


def telling_lags(functions: Iterable[Ratio], landmarks: Iterable[int] = ()) -> range:
    """Beyond these lags, the functions' sequences follow by recursion from their values within them."""
    margin, ends = _SPARE_LAGS, [0, *landmarks]
    for function in functions:
        margin += function.order
        ends += [function.top.first, function.top.last] if function.top else []
    spend(_COST_OF_A_LAG * (max(ends) - min(ends)))
    return range(min(ends) - margin, max(ends) + margin + 1)


def described(lags: range) -> str:
    return f"lags {lags[0]} to {lags[-1]}" if len(lags) > 1 else f"lag {lags[0]}"


def same_sequence(sequence: sp.Expr, index: sp.Symbol, function: sp.Expr, radius: Number) -> Comparison:
    """Both sides are weighted by radius^-n, which makes them die away in both directions."""
    radius = mp.mpf(radius)
    ratio = ratio_of(function).on_circle(radius)
    lags = telling_lags([ratio], turning_points(sequence, index))
    claimed = [value / radius**lag for lag, value in zip(lags, samples_of(sequence, index, lags), strict=True)]
    return Comparison(claimed, integrated_samples(ratio, lags), detail=described(lags))


def is_right_sided(function: Ratio, first_lag: int = 0) -> Finding:
    """Whether the sequence on the unit circle is summable and has nothing before that lag."""
    if not function.top:
        return Finding(True)
    winding = winding_of(function.bottom)
    if winding.roots_outside:
        return Finding(False, f"poles on the wrong side: {winding.roots_outside}", winding)
    if function.top.first < first_lag:
        return Finding(False, "a sample lies outside the support", winding)
    return Finding(True, evidence=winding)
