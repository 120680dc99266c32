"""What is claimed of a Wiener filter."""

from collections.abc import Iterator, Sequence
from functools import partial

import sympy as sp

from wiener_sym._records import ChannelRecord, FilterRecord, StatisticRecord
from wiener_sym._symbols import k
from wiener_sym._verification.circle import integrated_samples, mean_of, winding_of
from wiener_sym._verification.claims import described, is_right_sided, same_function, same_sequence, telling_lags
from wiener_sym._verification.contours import value_at_one
from wiener_sym._verification.effort import Meaningless, mp, per_precision
from wiener_sym._verification.factors import factor_checks, kolmogorov_integral
from wiener_sym._verification.laurent import UNIT, Laurent, convolution
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Check, Comparison, Finding
from wiener_sym._verification.steady_state import (
    clearance_of,
    error_terms,
    has_infinite_error,
    steady_error,
    steady_mse,
)
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath

_ROUGH_DOUBLINGS = 8


def filter_checks(record: FilterRecord, digits: int) -> Iterator[Check]:
    def named(claim: str, channel: ChannelRecord) -> str:
        return claim if len(record.channels) == 1 else f"{claim}, channel {channel.name}"

    equation, (support, keeps_to_it) = (
        _normal_equations if record.kind == "fir" else _wiener_hopf,
        _SUPPORTS[record.kind],
    )
    for place, channel in enumerate(record.channels):
        if channel.lags or record.kind != "fir":
            yield Check(named("Wiener-Hopf equation", channel), partial(equation, record, place))
        yield Check(named(support, channel), partial(keeps_to_it, channel))
        yield Check(
            named("impulse response", channel), partial(same_sequence, channel.impulse_response, channel.transfer)
        )
    if record.desired is not None and record.mse is not None:
        yield Check("MSE", partial(_mse if record.is_stationary else steady_mse, record, record.desired))
    if record.desired is not None and record.unfiltered_mse is not None:
        yield Check("unfiltered MSE", partial(_unfiltered_mse, record, record.desired))
    if record.channels[0].kalman_gain is not None:
        yield Check("Kalman gain", partial(_first_samples, record))
    if any(mean != 0 for mean in _means(record)):
        yield Check("offset", partial(_offset, record))
    if (factor := record.factor) is not None:
        observed = record.channels[0].correlations[0].spectrum
        yield Check("S is the observed spectrum", lambda: same_function(ratio_of(factor.spectrum), ratio_of(observed)))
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


def _unit(spectrum: sp.Expr, taps: Sequence[Number]) -> Number:
    """Roughly how much the taps weigh in the equation: far less than R_dx, if S_x has a sharp peak."""
    return 0 if spectrum == 0 else largest_size(taps) * kolmogorov_integral(spectrum, _ROUGH_DOUBLINGS)


def _wiener_hopf(record: FilterRecord, place: int) -> Comparison:
    """Poles on the circle count as anticausal here: the error is then uncorrelated with the differences of x."""
    own, filters = record.channels[place], [ratio_of(channel.transfer) for channel in record.channels]
    outputs = [H * ratio_of(c.correlations[place].spectrum) for H, c in zip(filters, record.channels, strict=True)]
    terms = [ratio_of(own.cross.spectrum), *outputs]
    if not record.is_stationary:
        radius = 1 - clearance_of(record)
        terms = [term.on_circle(radius) for term in terms]
    lags = telling_lags(terms)
    right, *parts = (integrated_samples(term, lags) for term in terms)
    left = list(map(mp.fsum, zip(*parts, strict=True)))
    unit = _unit(own.correlations[place].spectrum, [tap for H in filters for tap in integrated_samples(H, lags)])
    support = slice(-lags.start if record.kind == "causal" else 0, None)
    size = max(map(largest_size, (right, *parts)))
    # Both sides may be zero on all the support, as for a noise reference, and then need a yardstick.
    known = [] if record.is_stationary and len(filters) == 1 else [unit or size]
    return Comparison(known + left[support], known + right[support], size, unit, described(lags[support]))


@per_precision(32)
def _taps(channel: ChannelRecord) -> Laurent:
    span = range(min(channel.lags, default=0), max(channel.lags, default=-1) + 1)
    values, lags = integrated_samples(ratio_of(channel.transfer), span), set(channel.lags)
    return Laurent(
        span.start, tuple(value if lag in lags else mp.zero for lag, value in zip(span, values, strict=True))
    )


@per_precision(32)
def _matrix_times_taps(record: FilterRecord, place: int) -> list[Number]:
    """The correlation of the estimate with that channel, at its lags."""
    lags, parts = record.channels[place].lags, []
    for other, channel in enumerate(record.channels):
        statistic, taps = channel.correlations[place], _taps(channel)
        if statistic.matrix is not None:
            return [mp.fdot(taps.over(lags), (to_mpmath(statistic.matrix[i][j]) for j in lags)) for i in lags]
        if channel.lags:
            apart = sorted({abs(i - j) if other == place else i - j for i in lags for j in channel.lags})
            known = dict(zip(apart, correlations(statistic, apart), strict=True))
            known = {-lag: value.conjugate() for lag, value in known.items() if other == place} | known
            table = Laurent(min(known), tuple(known.get(lag, mp.zero) for lag in range(min(known), max(known) + 1)))
            products = convolution(taps, table, range(lags[0], lags[-1] + 1))
            parts.append([products[lag - lags[0]] for lag in lags])
    return list(map(mp.fsum, zip(*parts, strict=True)))


def _normal_equations(record: FilterRecord, place: int) -> Comparison:
    own, taps = record.channels[place], [tap for channel in record.channels for tap in _taps(channel).coefficients]
    left, right = _matrix_times_taps(record, place), correlations(own.cross, own.lags)
    size = max(_peak(own.cross.spectrum), largest_size(taps) * abs(_at_zero(own.correlations[place])))
    known = [size] * (len(record.channels) > 1)
    unit = _unit(own.correlations[place].spectrum, taps)
    return Comparison(known + left, known + right, size, unit, "every lag of the filter")


def _mse(record: FilterRecord, desired: StatisticRecord) -> Comparison:
    """The mean of S_d - 2 Re(S_dx H*) + H S_x H*, which is the error of any filter, best or not."""
    if record.kind != "fir":
        terms = list(map(mean_of, error_terms(record, [ratio_of(channel.transfer) for channel in record.channels])))
        return _error(record.mse, [_at_zero(desired), *terms])
    terms = [_at_zero(desired)]
    for place, channel in enumerate(record.channels):
        if taps := _taps(channel).over(channel.lags):
            shared = mp.fdot(correlations(channel.cross, channel.lags), taps, conjugate=True)
            terms += [-2 * mp.re(shared), mp.fdot(_matrix_times_taps(record, place), taps, conjugate=True)]
    return _error(record.mse, terms)


def _first_samples(record: FilterRecord) -> Comparison:
    """Of a causal filter, it is the value at z = oo."""
    filters = [ratio_of(channel.transfer) for channel in record.channels]
    size = max(largest_size(H.top.coefficients) / abs(H.bottom.at(0)) for H in filters)
    claimed = [to_mpmath(channel.kalman_gain) for channel in record.channels]
    return Comparison(claimed, [H.top.at(0) / H.bottom.at(0) for H in filters], size)


def _means(record: FilterRecord) -> list[sp.Expr]:
    return [record.desired_mean, *(channel.mean for channel in record.channels)]


def _offset(record: FilterRecord) -> Comparison:
    passed = (-channel.mean * channel.transfer for channel in record.channels)
    measured = value_at_one(sp.Add(record.desired_mean, *passed, evaluate=False))
    size = max(largest_size(ratio_of(mean).top.coefficients) for mean in _means(record))
    return Comparison([to_mpmath(record.offset)], [measured], size, detail="the error has mean 0")


def _unfiltered_mse(record: FilterRecord, desired: StatisticRecord) -> Comparison | Finding:
    first = record.channels[0]
    bias = value_at_one(sp.Add(record.desired_mean, -first.mean, evaluate=False))
    if record.unfiltered_mse is sp.oo:
        return has_infinite_error(record, desired, [Ratio(UNIT)], bias)
    if not record.is_stationary:
        return steady_error(record, desired, [Ratio(UNIT)], record.unfiltered_mse, bias)
    terms = [_at_zero(desired), abs(bias) ** 2, -2 * mp.re(_at_zero(first.cross)), _at_zero(first.correlations[0])]
    return _error(record.unfiltered_mse, terms)


def _error(claimed: sp.Expr, terms: list[Number]) -> Comparison:
    return Comparison([to_mpmath(claimed)], [mp.fsum(terms)], largest_size(terms))


def _keeps_to_its_lags(channel: ChannelRecord) -> Finding:
    transfer = ratio_of(channel.transfer)
    used = {lag for lag, tap in enumerate(transfer.top.coefficients, transfer.top.first) if tap}
    if transfer.order:
        return Finding(False, "the filter is recursive")
    stray = used - set(channel.lags)
    return Finding(not stray, f"a tap at lag {min(stray)}" if stray else "")


def _is_stable(channel: ChannelRecord) -> Finding:
    """The count of poles on each side settles only if none is on the circle."""
    return Finding(True, evidence=winding_of(ratio_of(channel.transfer).bottom))


_SUPPORTS = {
    "fir": ("H keeps to its lags", _keeps_to_its_lags),
    "noncausal": ("H is stable", _is_stable),
    "causal": ("H is causal and stable", lambda channel: is_right_sided(ratio_of(channel.transfer))),
}
