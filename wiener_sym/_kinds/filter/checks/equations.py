"""What is claimed of a Wiener filter."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from wiener_sym._kinds.factor.checks import causality, factor_checks
from wiener_sym._kinds.filter.checks.attributes import attribute_checks
from wiener_sym._kinds.filter.checks.fir import error_with_no_filter, fir_error, keeps_to_its_lags, normal_equations
from wiener_sym._records import ChannelRecord, FilterRecord, StatisticRecord
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.effort import mp
from wiener_sym._verification.errors import detour_for, error_power, same_power
from wiener_sym._verification.rows import Check, Comparison, Finding
from wiener_sym._verification.values import to_mpmath


def filter_checks(record: FilterRecord, boundary: Boundary, digits: int) -> Iterator[Check]:
    for place, channel in enumerate(record.channels):
        for name, measure in _channel_checks(record, boundary, place):
            yield Check(name if len(record.channels) == 1 else f"{name}, channel {channel.name}", measure)
    if record.desired is not None and record.mse is not None:
        yield Check("MSE", partial(_mse, record, boundary, record.desired))
    if record.desired is not None and record.unfiltered_mse is not None:
        yield Check("unfiltered MSE", partial(_unfiltered_mse, record, boundary, record.desired))
    if record.channels[0].kalman_gain is not None:
        yield Check("Kalman gain", partial(_first_values, record, boundary))
    if any(mean != 0 for mean in _means(record)):
        yield Check("offset", partial(_offset, record, boundary))
    if record.attributes is not None:
        yield from attribute_checks(record, record.attributes, boundary)
    if (factor := record.factor) is not None:
        spectra = factor.spectrum, record.channels[0].correlations[0].spectrum
        yield Check("S is the observed spectrum", lambda: boundary.same_function(*map(boundary.read, spectra)))
        yield from factor_checks(factor, boundary, digits)


def _channel_checks(record: FilterRecord, boundary: Boundary, place: int) -> Iterator[Check]:
    channel = record.channels[place]
    if record.kind != "fir":
        yield Check("Wiener-Hopf equation", partial(_wiener_hopf, record, boundary, place))
    elif channel.lags:
        yield Check("Wiener-Hopf equation", partial(normal_equations, record, place))
    yield _support(record, boundary, channel)
    response = channel.impulse_response, record.time.instant, channel.transfer
    yield Check("impulse response", partial(boundary.same_response, *response))


def _support(record: FilterRecord, boundary: Boundary, channel: ChannelRecord) -> Check:
    if record.kind == "fir":
        return Check("H keeps to its lags", partial(keeps_to_its_lags, channel))
    if record.kind == "noncausal":
        return Check("H is stable", partial(boundary.is_stable, channel.transfer))
    # In continuous time, a filter may integrate what it observes to follow a process that wanders.
    return causality("H", channel.transfer, boundary, stable=record.is_stationary or not record.time.is_continuous)


def _wiener_hopf(record: FilterRecord, boundary: Boundary, place: int) -> Comparison:
    """With poles on the boundary, it says that the error is uncorrelated with the increments of x."""
    own, read, filters = record.channels[place], boundary.read, [channel.transfer for channel in record.channels]
    outputs = [read(channel.transfer) * read(channel.correlations[place].spectrum) for channel in record.channels]
    terms, observed = [read(own.cross.spectrum), *outputs], own.correlations[place].spectrum
    (right, *parts), size, unit, detail = boundary.equation(
        terms, filters, observed, detour_for(record), causal=record.kind == "causal"
    )
    left = list(map(mp.fsum, zip(*parts, strict=True)))
    # Both sides may be zero on all the support, as for a noise reference, and then need a yardstick.
    has_own_size = record.is_stationary and len(filters) == 1 and not record.time.is_continuous
    known = [] if has_own_size else [unit or size]
    return Comparison(known + left, known + right, size, unit, detail)


def _mse(record: FilterRecord, boundary: Boundary, desired: StatisticRecord) -> Comparison | Finding:
    if record.kind == "fir" and record.is_stationary:
        return same_power(record.mse, fir_error(record, desired))
    return same_power(record.mse, error_power(record, boundary, desired, [c.transfer for c in record.channels]))


def _unfiltered_mse(record: FilterRecord, boundary: Boundary, desired: StatisticRecord) -> Comparison | Finding:
    bias = boundary.gain_for_constants(sp.Add(record.desired_mean, -record.channels[0].mean, evaluate=False))
    if record.unfiltered_mse is sp.oo and abs(bias) > mp.ldexp(1, mp.prec // 2):
        return Finding(True, "the mean of the error grows without bound")
    if record.kind == "fir" and record.is_stationary:
        return same_power(record.unfiltered_mse, error_with_no_filter(record, desired, bias))
    return same_power(record.unfiltered_mse, error_power(record, boundary, desired, [sp.S.One], bias))


def _first_values(record: FilterRecord, boundary: Boundary) -> Comparison:
    values, sizes = zip(*(boundary.first_value(boundary.read(c.transfer)) for c in record.channels), strict=True)
    # A smoother's response can start at exp(-1000) of its peak, so it is measured against that peak.
    known = [max(sizes)] if record.time.is_continuous else []
    return Comparison([*known, *(to_mpmath(c.kalman_gain) for c in record.channels)], [*known, *values], max(sizes))


def _means(record: FilterRecord) -> list[sp.Expr]:
    return [record.desired_mean, *(channel.mean for channel in record.channels)]


def _offset(record: FilterRecord, boundary: Boundary) -> Comparison:
    passed = (-channel.mean * channel.transfer for channel in record.channels)
    measured = boundary.gain_for_constants(sp.Add(record.desired_mean, *passed, evaluate=False))
    size = max(boundary.size_of(boundary.read(mean)) for mean in _means(record))
    return Comparison([to_mpmath(record.offset)], [measured], size, detail="the error has mean 0")
