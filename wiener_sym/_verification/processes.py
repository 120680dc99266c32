"""What is claimed of the statistics of a process. They are rebuilt from its sources and filters."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from wiener_sym._records import ProcessRecord
from wiener_sym._symbols import k, n, z
from wiener_sym._verification.circle import integrated_samples
from wiener_sym._verification.claims import same_function, same_sequence
from wiener_sym._verification.contours import clearance, gaps_across_circle, value_at_one
from wiener_sym._verification.effort import mp
from wiener_sym._verification.laurent import Laurent, laurent_product
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Check, Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath

_LAGS = range(-12, 13)


def process_checks(record: ProcessRecord) -> Iterator[Check]:
    if (spectrum := record.spectrum) is not None:
        yield Check("spectrum", lambda: same_function(ratio_of(spectrum), sum(_spectra(record), Ratio(Laurent(0, ())))))
    if (autocorrelation := record.autocorrelation) is None:
        yield Check("the variance is infinite", partial(_has_pole_on_circle, record))
    else:
        yield Check("autocorrelation", partial(_autocorrelation, record, autocorrelation))
        variance = partial(samples_of, autocorrelation, k, [0])
        yield Check("variance", lambda: Comparison([to_mpmath(record.variance)], variance(), detail="lag 0"))
    if (mean := record.mean) is not None and record.from_constant != 0:
        yield Check("mean", lambda: Comparison([to_mpmath(mean)], [value_at_one(record.from_constant)]))


def _gain(left: sp.Expr, right: sp.Expr) -> Ratio:
    return ratio_of(left) * ratio_of(right).mirrored()


def _spectra(record: ProcessRecord) -> list[Ratio]:
    return [_gain(left, right) * ratio_of(shared.spectrum) for left, right, shared in record.paths]


def _has_pole_on_circle(record: ProcessRecord) -> Finding:
    """The spectrum's sequence then depends on the side on which the pole is passed."""
    gains = [gain for left, right, _ in record.paths for gain in (left, right.xreplace({z: 1 / z}))]
    distance, terms = clearance(*gains, *(shared.spectrum for _, _, shared in record.paths)), _spectra(record)
    lags = range(sum(term.order for term in terms) + 1)
    gaps, _, size = gaps_across_circle(terms, distance, lags)
    return Finding(largest_size(gaps) > mp.ldexp(size, -mp.prec // 3))


def _autocorrelation(record: ProcessRecord, claimed: sp.Expr) -> Comparison:
    """What has no rational spectrum is checked by the difference equation of the filters that it passes."""
    if record.spectrum is not None:
        return same_sequence(claimed.xreplace({k: n}), record.spectrum)
    lags = _LAGS if record.lags is None else record.lags
    others = [(_gain(left, right), shared.extra) for left, right, shared in record.paths if shared.extra != 0]
    bottom, left, right = laurent_product([gain.bottom for gain, _ in others]), [], []
    span = range(min(lags) - bottom.last, max(lags) + 1)
    rational = [integrated_samples(spectrum, span) for spectrum in _spectra(record)]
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
