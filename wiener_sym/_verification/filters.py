"""What is claimed of a Wiener filter."""

from collections.abc import Iterator, Sequence
from functools import partial

import sympy as sp

from wiener_sym._records import FilterRecord, StatisticRecord
from wiener_sym._symbols import k
from wiener_sym._verification.circle import integrated_samples, mean_of, winding_of
from wiener_sym._verification.claims import described, is_right_sided, same_function, same_sequence, telling_lags
from wiener_sym._verification.contours import value_at_one
from wiener_sym._verification.effort import Meaningless, mp, per_precision
from wiener_sym._verification.factors import factor_checks, kolmogorov_integral
from wiener_sym._verification.laurent import UNIT, Laurent, convolution
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Check, Comparison, Finding
from wiener_sym._verification.steady_state import clearance_of, has_infinite_error, steady_error, steady_mse
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath

_ROUGH_DOUBLINGS = 8


def filter_checks(record: FilterRecord, digits: int) -> Iterator[Check]:
    equation = _normal_equations if record.kind == "fir" else _wiener_hopf
    yield Check("Wiener-Hopf equation", partial(equation, record))
    name, support = _SUPPORTS[record.kind]
    yield Check(name, partial(support, record))
    yield Check("impulse response", partial(same_sequence, record.impulse_response, record.transfer))
    if record.desired is not None and record.mse is not None:
        yield Check("MSE", partial(_mse if record.is_stationary else steady_mse, record, record.desired))
    if record.desired is not None and record.unfiltered_mse is not None:
        yield Check("unfiltered MSE", partial(_unfiltered_mse, record, record.desired))
    if record.kalman_gain is not None:
        gain = record.kalman_gain
        yield Check("Kalman gain", lambda: _first_sample(gain, record.transfer))
    if any(mean != 0 for mean in record.means):
        yield Check("offset", partial(_offset, record))
    if (factor := record.factor) is not None:
        yield Check(
            "S is the observed spectrum",
            lambda: same_function(ratio_of(factor.spectrum), ratio_of(record.observed.spectrum)),
        )
        yield from factor_checks(factor, digits)


def correlations(statistic: StatisticRecord, lags: Sequence[int]) -> list[Number]:
    if statistic.table is not None:
        if min(lags) < 0 or max(lags) >= len(statistic.table):
            raise Meaningless("a correlation is needed at a lag that its list does not have")
        return [to_mpmath(statistic.table[lag]) for lag in lags]
    span = range(min(lags), max(lags) + 1)
    rational, extra = integrated_samples(ratio_of(statistic.spectrum), span), samples_of(statistic.extra, k, lags)
    return [rational[lag - span.start] + value for lag, value in zip(lags, extra, strict=True)]


def _at_zero(statistic: StatisticRecord) -> Number:
    return correlations(statistic, [0])[0]


def _peak(spectrum: sp.Expr) -> Number:
    """The size of the largest samples, which sets that of the rounding errors in all the others."""
    function = ratio_of(spectrum)
    return largest_size(integrated_samples(function, telling_lags([function])))


def _unit(record: FilterRecord, taps: Sequence[Number]) -> Number:
    """Roughly how much the taps weigh in the equation: far less than R_dx, if S_x has a sharp peak."""
    spectrum = record.observed.spectrum
    return 0 if spectrum == 0 else largest_size(taps) * kolmogorov_integral(spectrum, _ROUGH_DOUBLINGS)


def _wiener_hopf(record: FilterRecord) -> Comparison:
    """Poles on the circle count as anticausal here: the error is then uncorrelated with the differences of x."""
    transfer, cross = ratio_of(record.transfer), ratio_of(record.cross.spectrum)
    output = transfer * ratio_of(record.observed.spectrum)
    if not record.is_stationary:
        radius = 1 - clearance_of(record)
        output, cross = output.on_circle(radius), cross.on_circle(radius)
    lags = telling_lags([output, cross])
    left, right = integrated_samples(output, lags), integrated_samples(cross, lags)
    unit = _unit(record, integrated_samples(transfer, lags))
    support = slice(-lags.start if record.kind == "causal" else 0, None)
    size = largest_size(left + right)
    # Inside the circle both sides may be zero on all the support, and then need a yardstick.
    known = [] if record.is_stationary else [unit or size]
    return Comparison(known + left[support], known + right[support], size, unit, described(lags[support]))


def _taps(record: FilterRecord) -> list[Number]:
    span = range(min(record.lags), max(record.lags) + 1)
    values = integrated_samples(ratio_of(record.transfer), span)
    return [values[lag - span.start] for lag in record.lags]


@per_precision(4)
def _matrix_times_taps(record: FilterRecord) -> list[Number]:
    lags = record.lags
    if (matrix := record.observed.matrix) is not None:
        taps = _taps(record)
        return [mp.fdot(taps, (to_mpmath(matrix[i][j]) for j in lags)) for i in lags]
    span = range(min(lags), max(lags) + 1)
    distances = sorted({abs(i - j) for i in lags for j in lags})
    known = dict(zip(distances, correlations(record.observed, distances), strict=True))
    observed = Laurent.of(1 - len(span), [known.get(abs(i), mp.zero) for i in range(1 - len(span), len(span))])
    by_lag = dict(zip(lags, _taps(record), strict=True))
    products = convolution(Laurent.of(span.start, [by_lag.get(i, mp.zero) for i in span]), observed, span)
    return [products[lag - span.start] for lag in lags]


def _normal_equations(record: FilterRecord) -> Comparison:
    left, right = _matrix_times_taps(record), correlations(record.cross, record.lags)
    size = max(_peak(record.cross.spectrum), largest_size(_taps(record)) * abs(_at_zero(record.observed)))
    return Comparison(left, right, size, _unit(record, _taps(record)), "every lag of the filter")


def _mse(record: FilterRecord, desired: StatisticRecord) -> Comparison:
    """The mean of S_d - 2 Re(H* S_dx) + |H|^2 S_x, which is the error of any filter, best or not."""
    if record.kind == "fir":
        taps = _taps(record)
        shared = mp.fdot(taps, correlations(record.cross, record.lags))
        output = mp.fdot(taps, _matrix_times_taps(record))
    else:
        transfer = ratio_of(record.transfer)
        shared = mean_of(transfer.mirrored() * ratio_of(record.cross.spectrum))
        output = mean_of(transfer.mirrored() * transfer * ratio_of(record.observed.spectrum))
    return _error(record.mse, _at_zero(desired), shared, output)


def _first_sample(claimed: sp.Expr, transfer: sp.Expr) -> Comparison:
    """Of a causal filter, it is the value at z = oo."""
    H = ratio_of(transfer)
    first = H.bottom.at(0)
    return Comparison([to_mpmath(claimed)], [H.top.at(0) / first], largest_size(H.top.coefficients) / abs(first))


def _offset(record: FilterRecord) -> Comparison:
    desired, observed = record.means
    measured = value_at_one(sp.Add(desired, -observed * record.transfer, evaluate=False))
    size = max(largest_size(ratio_of(mean).top.coefficients) for mean in record.means)
    return Comparison([to_mpmath(record.offset)], [measured], size, detail="the error has mean 0")


def _unfiltered_mse(record: FilterRecord, desired: StatisticRecord) -> Comparison | Finding:
    bias = value_at_one(sp.Add(record.means[0], -record.means[1], evaluate=False))
    if record.unfiltered_mse is sp.oo:
        return has_infinite_error(record, desired, Ratio(UNIT), bias)
    if not record.is_stationary:
        return steady_error(record, desired, Ratio(UNIT), record.unfiltered_mse, bias)
    return _error(record.unfiltered_mse, _at_zero(desired) + bias**2, _at_zero(record.cross), _at_zero(record.observed))


def _error(claimed: sp.Expr, power: Number, shared: Number, output: Number) -> Comparison:
    return Comparison([to_mpmath(claimed)], [power - 2 * shared + output], largest_size([power, shared, output]))


def _keeps_to_its_lags(record: FilterRecord) -> Finding:
    transfer = ratio_of(record.transfer)
    used = {lag for lag, tap in enumerate(transfer.top.coefficients, transfer.top.first) if tap}
    if transfer.order:
        return Finding(False, "the filter is recursive")
    stray = used - set(record.lags)
    return Finding(not stray, f"a tap at lag {min(stray)}" if stray else "")


def _is_stable(record: FilterRecord) -> Finding:
    """The count of poles on each side settles only if none is on the circle."""
    return Finding(True, evidence=winding_of(ratio_of(record.transfer).bottom))


_SUPPORTS = {
    "fir": ("H keeps to its lags", _keeps_to_its_lags),
    "noncausal": ("H is stable", _is_stable),
    "causal": ("H is causal and stable", lambda record: is_right_sided(ratio_of(record.transfer))),
}
