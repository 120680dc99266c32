"""What is claimed of the statistics of a process. They are rebuilt from its sources and filters."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import sympy as sp

from wiener_sym._records import ProcessRecord
from wiener_sym._symbols import k
from wiener_sym._verification.boundary import Boundary, Detour, Power
from wiener_sym._verification.circle import integrated_samples
from wiener_sym._verification.effort import Meaningless, mp
from wiener_sym._verification.errors import is_infinite, same_power
from wiener_sym._verification.laurent import Laurent, laurent_product
from wiener_sym._verification.rows import Check, Comparison, Finding
from wiener_sym._verification.unit_circle import CIRCLE
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath

_LAGS = range(-12, 13)


def process_checks(record: ProcessRecord, boundary: Boundary) -> Iterator[Check]:
    if (spectrum := record.spectrum) is not None:
        yield Check("spectrum", partial(_spectrum, record, boundary, spectrum))
    if (autocorrelation := record.autocorrelation) is not None:
        yield Check("autocorrelation", partial(_autocorrelation, record, boundary, autocorrelation))
    if autocorrelation is None or record.variance is sp.oo:
        yield Check("the variance is infinite", partial(_is_infinite, record, boundary))
    elif record.time.is_continuous:
        yield Check("variance", lambda: same_power(record.variance, _power(record, boundary)))
    else:
        variance = partial(samples_of, autocorrelation, k, [0])
        yield Check("variance", lambda: Comparison([to_mpmath(record.variance)], variance(), detail="lag 0"))
    if (mean := record.mean) is not None and record.from_constant != 0:
        yield Check("mean", lambda: Comparison([to_mpmath(mean)], [boundary.gain_for_constants(record.from_constant)]))


def _gain(boundary: Boundary, left: sp.Expr, right: sp.Expr) -> Any:
    return boundary.read(left) * boundary.read(right).mirrored()


def _spectra(record: ProcessRecord, boundary: Boundary) -> list[Any]:
    return [_gain(boundary, left, right) * boundary.read(shared.spectrum) for left, right, shared in record.paths]


def _spectrum(record: ProcessRecord, boundary: Boundary, claimed: sp.Expr) -> Comparison:
    return boundary.same_function(boundary.read(claimed), sum(_spectra(record, boundary), boundary.read(sp.S.Zero)))


def _power(record: ProcessRecord, boundary: Boundary) -> Power:
    detour = Detour([gain for path in record.paths for gain in path[:2]], [path[2].spectrum for path in record.paths])
    return boundary.power(_spectra(record, boundary) or [boundary.read(sp.S.Zero)], detour)


def _is_infinite(record: ProcessRecord, boundary: Boundary) -> Finding:
    if record.variance is not sp.oo:
        return Finding(False, "a finite variance is claimed with no autocorrelation")
    return is_infinite(_power(record, boundary))


def _autocorrelation(record: ProcessRecord, boundary: Boundary, claimed: sp.Expr) -> Comparison:
    if record.spectrum is not None:
        return boundary.same_response(claimed, record.time.lag, record.spectrum)
    if record.time.is_continuous:
        raise Meaningless("the process has no rational spectrum")
    return _without_spectrum(record, claimed)


def _without_spectrum(record: ProcessRecord, claimed: sp.Expr) -> Comparison:
    """What has no rational spectrum is checked by the difference equation of the filters that it passes."""
    lags = _LAGS if record.lags is None else record.lags
    others = [(_gain(CIRCLE, left, right), shared.extra) for left, right, shared in record.paths if shared.extra != 0]
    bottom, left, right = laurent_product([gain.bottom for gain, _ in others]), [], []
    span = range(min(lags) - bottom.last, max(lags) + 1)
    rational = [integrated_samples(spectrum, span) for spectrum in _spectra(record, CIRCLE)]
    for lag in lags:
        left.append(_convolved(bottom, claimed, lag))
        total = mp.fsum(c * row[lag - i - span.start] for row in rational for i, c in enumerate(bottom.coefficients))
        for place, (gain, extra) in enumerate(others):
            rest = laurent_product([other.bottom for i, (other, _) in enumerate(others) if i != place])
            total += _convolved(gain.top * rest, extra, lag)
        right.append(total)
    return Comparison(left, right, detail=f"lags {lags[0]} to {lags[-1]}")


def _convolved(taps: Laurent, sequence: sp.Expr, lag: int) -> Number:
    """Taps that are zero ask for no sample, which may be unknown."""
    least = mp.ldexp(largest_size(taps.coefficients), 16 - mp.prec)
    used = {lag - i: tap for i, tap in enumerate(taps.coefficients, taps.first) if abs(tap) > least}
    return mp.fdot(used.values(), samples_of(sequence, k, list(used)))
