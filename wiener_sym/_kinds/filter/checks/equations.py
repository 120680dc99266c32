"""The equations that fix a filter, and its errors."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import sympy as sp

from wiener_sym._kinds.factor.checks import CHECKS as FACTOR_CHECKS
from wiener_sym._kinds.factor.checks import causality
from wiener_sym._kinds.filter.checks.fir import (
    FilterAudit,
    error_with_no_filter,
    fir_error,
    keeps_to_its_lags,
    normal_equations,
)
from wiener_sym._kinds.filter.checks.overall import forces_zeros
from wiener_sym._records import StatisticRecord
from wiener_sym._verification.axis.responses import impulses_of
from wiener_sym._verification.axis.transforms import transform_of
from wiener_sym._verification.boundary import Detour, Power
from wiener_sym._verification.effort import mp
from wiener_sym._verification.errors import same_power
from wiener_sym._verification.rows import Check, Comparison, Finding
from wiener_sym._verification.values import Number, samples_of, to_mpmath

_DRIFTS = Finding(True, "the mean of the error grows without bound")


def response(audit: FilterAudit) -> Iterator[Check]:
    for place in range(len(audit.givens.channels)):
        yield from (check._replace(name=row_name(check.name, audit, place)) for check in _of_channel(audit, place))


def row_name(name: str, audit: FilterAudit, place: int) -> str:
    channels = audit.givens.channels
    return name if len(channels) == 1 else f"{name}, channel {channels[place].name}"


def _of_channel(audit: FilterAudit, place: int) -> Iterator[Check]:
    lags, H, boundary = audit.givens.channels[place].lags, audit["transfer"][place], audit.boundary
    if given := audit.givens.given_transfers:
        yield Check("H is the given filter", lambda: boundary.same_function(*map(boundary.read, (H, given[place]))))
    elif audit.givens.forces_zeros:
        yield Check("zero-forcing equations", partial(forces_zeros, audit))
    elif audit.givens.kind != "fir" or lags:
        equation = normal_equations if audit.givens.kind == "fir" else _wiener_hopf
        yield Check("Wiener-Hopf equation", partial(equation, audit, place))
    if audit.givens.kind != "fir":
        yield from _support(audit, place)
    elif not audit.time.is_continuous:
        yield Check("H keeps to its lags", partial(keeps_to_its_lags, H, lags))
    h = audit["impulse_response"][place]
    yield Check("impulse response", partial(boundary.same_response, h, audit.time.instant, H))


def _is_causal(audit: FilterAudit, place: int) -> bool:
    return audit.givens.kind == "causal" or audit.givens.channels[place].lacks_future


def _support(audit: FilterAudit, place: int) -> Iterator[Check]:
    own, transfer, boundary = audit.givens.channels[place], audit["transfer"][place], audit.boundary
    if _is_causal(audit, place):
        stable = boundary.filter_must_be_stable(is_stationary=audit.givens.is_stationary)
        yield causality("H", transfer, boundary, stable=stable)
    else:
        yield Check("H is stable", partial(boundary.is_stable, transfer))
    if own.excluded:
        zeros = dict.fromkeys(own.excluded, sp.S.Zero)
        yield Check("excluded taps are zero", partial(boundary.same_samples, zeros, transfer, None))


def _wiener_hopf(audit: FilterAudit, place: int) -> Comparison:
    """With poles on the boundary, the equation says that the error is uncorrelated with the increments of x."""
    givens, read, filters = audit.givens, audit.boundary.read, audit["transfer"]
    own = givens.channels[place]
    outputs = [read(H) * read(x.correlations[place].spectrum) for H, x in zip(filters, givens.channels, strict=True)]
    terms, observed = [read(own.cross.spectrum), *outputs], own.correlations[place].spectrum
    (right, *parts), size, unit, detail = audit.boundary.equation(
        terms, filters, observed, _detour(audit), causal=_is_causal(audit, place), excluded=own.excluded
    )
    left = list(map(mp.fsum, zip(*parts, strict=True)))
    # Both sides may be zero on all the support, as for a noise reference, and then need a yardstick.
    has_own_size = givens.is_stationary and len(filters) == 1
    known = audit.boundary.yardsticks(unit or size) if has_own_size else [unit or size]
    return Comparison(known + left, known + right, size, unit, detail)


def _detour(audit: FilterAudit) -> Detour | None:
    givens = audit.givens
    if givens.is_stationary:
        return None
    statistics = [each for channel in givens.channels for each in (*channel.correlations, channel.cross)]
    return Detour(audit["transfer"], [each.spectrum for each in filter(None, (*statistics, givens.desired))])


def error_terms(audit: FilterAudit, filters: Sequence[sp.Expr]) -> list[Any]:
    """Give the terms of S_d - 2 Re(S_dx H*) + H S_x H*, for any filters. They may stop short of the last channels."""
    read, H, desired = audit.boundary.read, list(map(audit.boundary.read, filters)), audit.givens.known_desired
    terms: list[Any] = [read(desired.spectrum)]
    for channel, own in zip(audit.givens.channels, H, strict=False):
        shared, pairs = -own.mirrored() * read(channel.cross.spectrum), zip(H, channel.correlations, strict=False)
        terms += [shared, shared.mirrored(), *(other.mirrored() * own * read(R.spectrum) for other, R in pairs)]
    return terms


def _error_power(audit: FilterAudit, filters: Sequence[sp.Expr], bias: Number = 0) -> Power:
    power, desired = audit.boundary.power(error_terms(audit, filters), _detour(audit)), audit.givens.known_desired
    given = desired.table[0] if desired.table else desired.extra
    rest = samples_of(given, audit.time.lag, [0])[0] + abs(bias) ** 2 + _of_tones(audit, filters)
    return power._replace(value=power.value + rest, size=max(power.size, abs(rest)))


def _of_tones(audit: FilterAudit, filters: Sequence[sp.Expr]) -> Number:
    """Add up what the sinusoids in the channels bring to the error. Each passes with the gain at its frequency."""

    def tones(statistic: StatisticRecord, *formulas: sp.Expr) -> Iterator[list[Number]]:
        for term in filter(None, sp.Add.make_args(sp.expand(statistic.extra.rewrite(sp.exp)))):
            weight, later = samples_of(term, audit.time.lag, [0, 1])
            yield [weight, *(samples_of(H, audit.time.variable, [later / weight])[0] for H in formulas)]

    total = mp.zero
    for channel, H in zip(audit.givens.channels, () if audit.time.is_continuous else filters, strict=False):
        total -= 2 * mp.re(mp.fsum(weight * mp.conj(gain) for weight, gain in tones(channel.cross, H)))
        for other, R in zip(filters, channel.correlations, strict=False):
            total += mp.fsum(weight * own * mp.conj(gain) for weight, own, gain in tones(R, H, other))
    return total


def _goes_by_lags(audit: FilterAudit) -> bool:
    """Tell whether the error is a finite sum of correlations. White noise in continuous time has none at lag 0."""
    givens = audit.givens
    own = (givens.known_desired, givens.channels[0].correlations[0]) if audit.time.is_continuous else ()
    return givens.kind == "fir" and givens.is_stationary and not any(impulses_of(transform_of(R.spectrum)) for R in own)


def _mean_error(audit: FilterAudit) -> Number:
    givens = audit.givens
    passed = (-channel.mean * H for channel, H in zip(givens.channels, audit["transfer"], strict=True))
    return audit.boundary.gain_for_constants(sp.Add(givens.desired_mean, *passed, evaluate=False))


def error(audit: FilterAudit) -> Comparison | Finding:
    if audit["mse"] is sp.oo and abs(_bias(audit)) > mp.ldexp(1, mp.prec // 2):
        return _DRIFTS
    return same_power(audit["mse"], error_power(audit))


def _bias(audit: FilterAudit) -> Number:
    """Only a given filter has one, since the offset of any other takes it away."""
    return 0 if audit.givens.given_offset is None else _mean_error(audit) - to_mpmath(audit["offset"])


def error_power(audit: FilterAudit) -> Power:
    bias = _bias(audit)
    return fir_error(audit, bias) if _goes_by_lags(audit) else _error_power(audit, audit["transfer"], bias)


def unfiltered_power(audit: FilterAudit, bias: Number = 0) -> Power:
    return error_with_no_filter(audit, bias) if _goes_by_lags(audit) else _error_power(audit, [sp.S.One], bias)


def unfiltered_error(audit: FilterAudit) -> Comparison | Finding:
    givens, claimed = audit.givens, audit["unfiltered_mse"]
    bias = audit.boundary.gain_for_constants(sp.Add(givens.desired_mean, -givens.channels[0].mean, evaluate=False))
    if claimed is sp.oo and abs(bias) > mp.ldexp(1, mp.prec // 2):
        return _DRIFTS
    return same_power(claimed, unfiltered_power(audit, bias))


def first_values(audit: FilterAudit) -> Comparison:
    boundary = audit.boundary
    values, sizes = zip(*(boundary.first_value(boundary.read(H)) for H in audit["transfer"]), strict=True)
    # A smoother's response can start at exp(-1000) of its peak, so it is measured against that peak.
    known = boundary.yardsticks(max(sizes))
    return Comparison([*known, *map(to_mpmath, audit["kalman_gain"])], [*known, *values], max(sizes))


def offset(audit: FilterAudit) -> Iterator[Check]:
    givens, boundary = audit.givens, audit.boundary
    means = [givens.desired_mean, *(channel.mean for channel in givens.channels)]

    def measure() -> Comparison:
        if givens.given_offset is not None:
            return Comparison([mp.one, to_mpmath(audit["offset"])], [mp.one, to_mpmath(givens.given_offset)])
        size = max(boundary.size_of(boundary.read(mean)) for mean in means)
        return Comparison([to_mpmath(audit["offset"])], [_mean_error(audit)], size, detail="the error has mean 0")

    if any(value != 0 for value in (*means, audit["offset"], givens.given_offset or 0)):
        yield Check("offset", measure)


def factor(audit: FilterAudit) -> Iterator[Check]:
    """Check the factorization of S_x that a causal filter was found with."""
    if (record := audit.givens.factor) is not None:
        spectra, boundary = (record.givens.spectrum, audit.givens.channels[0].correlations[0].spectrum), audit.boundary
        yield Check("S is the observed spectrum", lambda: boundary.same_function(*map(boundary.read, spectra)))
        own = (checks_of for name, checks_of in FACTOR_CHECKS.items() if name != "whitening")
        yield from (check for checks_of in own for check in checks_of(audit.of(record)))
