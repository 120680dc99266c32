"""What is claimed of a linear predictor, beyond its being an FIR Wiener filter."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from wiener_sym._kinds.filter.checks.equations import filter_checks
from wiener_sym._kinds.filter.checks.fir import correlations, stepped_up
from wiener_sym._records import PredictorRecord
from wiener_sym._verification.circle import integrated_samples
from wiener_sym._verification.claims import same_function
from wiener_sym._verification.effort import mp
from wiener_sym._verification.ratios import ratio_of
from wiener_sym._verification.rows import Check, Comparison
from wiener_sym._verification.unit_circle import CIRCLE
from wiener_sym._verification.values import to_mpmath


def predictor_checks(record: PredictorRecord, digits: int) -> Iterator[Check]:
    yield from filter_checks(replace(record.filter, unfiltered_mse=None), CIRCLE, digits)
    yield Check("error filter", partial(_error_filter, record))
    yield Check("reflection coefficients and errors", partial(_stages, record))
    if record.zeros is not None:
        yield Check("zeros", partial(_zeros, record, record.zeros))


def _error_filter(record: PredictorRecord) -> Comparison:
    """It is 1 less the filter that was checked, whose taps are the coefficients."""
    A, H, lags = (
        ratio_of(record.error_filter),
        ratio_of(record.filter.channels[0].transfer),
        range(len(record.coefficients) + 2),
    )
    measured = [int(lag == 0) - tap for lag, tap in enumerate(integrated_samples(H, lags))]
    listed = [mp.one, *(-to_mpmath(c) for c in record.coefficients), mp.zero]
    return Comparison([*integrated_samples(A, lags), *listed], measured * 2)


def _stages(record: PredictorRecord) -> Comparison:
    """The filter that k_1 to k_m step up to leaves an error of power P_m, which is uncorrelated with x(n - m)."""
    R = correlations(record.filter.channels[0].correlations[0], range(len(record.errors)))
    stages = list(stepped_up(record.reflection_coefficients, R))
    claimed, measured = list(map(to_mpmath, record.errors)), [R[0], *(power for power, _ in stages)]
    missed = [gap for _, gap in stages]
    return Comparison([*claimed, *[mp.zero] * len(missed)], [*measured, *missed], detail="every order")


def _zeros(record: PredictorRecord, zeros: Sequence[sp.Expr]) -> Comparison:
    listed = CIRCLE.with_roots(mp.one, list(map(to_mpmath, zeros)), [mp.zero] * len(zeros))
    return same_function(listed, ratio_of(record.error_filter))
