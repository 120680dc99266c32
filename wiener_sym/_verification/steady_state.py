"""The error of a filter whose spectra have poles on the unit circle."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._records import FilterRecord, StatisticRecord
from wiener_sym._symbols import k, z
from wiener_sym._verification.contours import clearance, gaps_across_circle
from wiener_sym._verification.effort import mp
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath


def clearance_of(record: FilterRecord) -> Number:
    statistics = [each for channel in record.channels for each in (*channel.correlations, channel.cross)]
    spectra = (each.spectrum for each in filter(None, (*statistics, record.desired)))
    return clearance(*(H for c in record.channels for H in (c.transfer, c.transfer.xreplace({z: 1 / z}))), *spectra)


def error_terms(record: FilterRecord, H: Sequence[Ratio]) -> list[Ratio]:
    """Those of the error's spectrum, apart from S_d. H may stop short of the last channels."""
    terms = []
    for channel, own in zip(record.channels, H, strict=False):
        shared = own.mirrored() * ratio_of(channel.cross.spectrum)
        shared = Ratio(-shared.top, shared.bottom)
        pairs = zip(H, channel.correlations, strict=False)
        terms += [shared, shared.mirrored(), *(other.mirrored() * own * ratio_of(R.spectrum) for other, R in pairs)]
    return terms


def steady_error(
    record: FilterRecord, desired: StatisticRecord, H: Sequence[Ratio], claimed: sp.Expr, bias: Number = 0
) -> Comparison:
    """The error's spectrum is integrated just inside and just outside. The two differ unless its poles cancel."""
    own = ratio_of(desired.spectrum)
    # The poles on the circle leave a difference that obeys a recurrence of at most this order.
    orders = (ratio_of(c.correlations[place].spectrum).order for place, c in enumerate(record.channels))
    lags = range(own.order + max(orders) + 1)
    gaps, first, size = gaps_across_circle([own, *error_terms(record, H)], clearance_of(record), lags)
    power, value = first + samples_of(desired.extra, k, [0])[0] + abs(bias) ** 2, to_mpmath(claimed)
    measured = [power, *(value + gap for gap in gaps)]
    return Comparison([value] * len(measured), measured, size, detail="the poles on the circle cancel")


def steady_mse(record: FilterRecord, desired: StatisticRecord) -> Comparison:
    return steady_error(record, desired, [ratio_of(channel.transfer) for channel in record.channels], record.mse)


def has_infinite_error(record: FilterRecord, desired: StatisticRecord, H: Sequence[Ratio], bias: Number) -> Finding:
    found = steady_error(record, desired, H, sp.S.Zero)
    is_left = largest_size(found.measured[1:]) > mp.ldexp(found.size, -mp.prec // 3)
    return Finding(is_left or abs(bias) > mp.ldexp(1, mp.prec // 2), "a pole on the circle is left in the error")
