"""The error of a recursive filter, from its spectrum. That may have poles on the boundary, or be white."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from wiener_sym._records import FilterRecord, StatisticRecord
from wiener_sym._verification.boundary import Boundary, Detour, Power
from wiener_sym._verification.effort import mp
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath


def detour_for(record: FilterRecord) -> Detour | None:
    if record.is_stationary:
        return None
    statistics = [each for channel in record.channels for each in (*channel.correlations, channel.cross)]
    spectra = [each.spectrum for each in filter(None, (*statistics, record.desired))]
    return Detour([channel.transfer for channel in record.channels], spectra)


def error_power(
    record: FilterRecord, boundary: Boundary, desired: StatisticRecord, filters: Sequence[sp.Expr], bias: Number = 0
) -> Power:
    """Integrate S_d - 2 Re(S_dx H*) + H S_x H*, for any filters. They may stop short of the last channels."""
    read, H = boundary.read, list(map(boundary.read, filters))
    terms: list[Any] = [read(desired.spectrum)]
    for channel, own in zip(record.channels, H, strict=False):
        shared, pairs = -own.mirrored() * read(channel.cross.spectrum), zip(H, channel.correlations, strict=False)
        terms += [shared, shared.mirrored(), *(other.mirrored() * own * read(R.spectrum) for other, R in pairs)]
    power = boundary.power(terms, detour_for(record))
    given = desired.table[0] if desired.table else desired.extra
    rest = samples_of(given, record.time.lag, [0])[0] + abs(bias) ** 2
    return power._replace(value=power.value + rest, size=max(power.size, abs(rest)))


def same_power(claimed: sp.Expr, power: Power) -> Comparison | Finding:
    if claimed is sp.oo:
        return is_infinite(power)
    value = to_mpmath(claimed)
    measured = [power.value, *(value + gap for gap in power.gaps)]
    return Comparison([value] * len(measured), measured, power.size, detail=power.detail)


def is_infinite(power: Power) -> Finding:
    """What is only rounding differs in size between two precisions, and so is not believed."""
    gap = largest_size(power.gaps)
    if gap > mp.ldexp(power.size, -mp.prec // 3):
        return Finding(True, "the integral diverges", mp.mag(gap * mp.euler))
    return Finding(False, "the integral is finite")
