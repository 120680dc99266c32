"""The error of a filter whose spectra have poles on the unit circle."""

import sympy as sp

from wiener_sym._records import FilterRecord, StatisticRecord
from wiener_sym._symbols import k, z
from wiener_sym._verification.contours import clearance, samples_on
from wiener_sym._verification.effort import mp
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath


def clearance_of(record: FilterRecord) -> Number:
    statistics = filter(None, (record.observed, record.cross, record.desired))
    return clearance(record.transfer, record.transfer.xreplace({z: 1 / z}), *(each.spectrum for each in statistics))


def steady_error(
    record: FilterRecord, desired: StatisticRecord, H: Ratio, claimed: sp.Expr, bias: Number = 0
) -> Comparison:
    """The error's spectrum is integrated just inside and just outside. The two differ unless its poles cancel."""
    shared = H.mirrored() * ratio_of(record.cross.spectrum)
    output = H.mirrored() * H * ratio_of(record.observed.spectrum)
    terms = [ratio_of(desired.spectrum), output, shared, shared.mirrored()]
    # The poles on the circle leave a difference that obeys a recurrence of at most this order.
    lags, distance = range(terms[0].order + ratio_of(record.observed.spectrum).order + 1), clearance_of(record)
    sides = [samples_on(1 + side * distance, terms, lags) for side in (-1, 1)]
    inside, outside = ([a + b - c - d for a, b, c, d in zip(*side, strict=True)] for side in sides)
    power = outside[0] + samples_of(desired.extra, k, [0])[0] + bias**2
    size = largest_size([value for side in sides for row in side for value in row])
    value = to_mpmath(claimed)
    gaps = [value + a - b for a, b in zip(inside, outside, strict=True)]
    return Comparison([value] * (len(gaps) + 1), [power, *gaps], size, detail="the poles on the circle cancel")


def steady_mse(record: FilterRecord, desired: StatisticRecord) -> Comparison:
    return steady_error(record, desired, ratio_of(record.transfer), record.mse)


def has_infinite_error(record: FilterRecord, desired: StatisticRecord, H: Ratio, bias: Number) -> Finding:
    found = steady_error(record, desired, H, sp.S.Zero)
    is_left = largest_size(found.measured[1:]) > mp.ldexp(found.size, -mp.prec // 3)
    return Finding(is_left or abs(bias) > mp.ldexp(1, mp.prec // 2), "a pole on the circle is left in the error")
