"""What is claimed of a spectral factorization."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from wiener_sym._records import FactorRecord
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.effort import mp
from wiener_sym._verification.rows import Check, Comparison, Finding, bits_for
from wiener_sym._verification.values import to_mpmath

_SPARE_DOUBLINGS = 16
_ROUNDING_BITS = 24


def factor_checks(record: FactorRecord, boundary: Boundary, digits: int) -> Iterator[Check]:
    plus, minus, same = (
        partial(boundary.read, record.plus),
        partial(boundary.read, record.minus),
        boundary.same_function,
    )
    yield Check("S+ S- = S", lambda: same(plus() * minus(), boundary.read(record.spectrum)))
    mirror = "S+*(1/z*)" if record.spectrum.has(sp.I) and not record.time.is_continuous else boundary.mirror
    yield Check(f"S-({record.time.variable}) = {mirror}", lambda: same(minus(), plus().mirrored()))
    yield causality("S+", record.plus, boundary, stable=record.is_stationary)
    yield Check("S+ is minimum-phase", partial(_minimum_phase, record, boundary, digits))
    yield Check("zeros and poles of S+", partial(_listed_roots, record, boundary))
    if (monic := record.monic) is not None:
        yield Check(
            "monic factor",
            lambda: same(boundary.read(monic) * boundary.with_roots(boundary.leading(plus()), [], []), plus()),
        )
    yield Check("innovation variance", partial(_innovation_variance, record, boundary, digits))


def causality(name: str, formula: sp.Expr, boundary: Boundary, *, stable: bool) -> Check:
    claim = "is causal and stable" if stable else f"is causal, with no pole {boundary.beyond}"
    return Check(f"{name} {claim}", partial(boundary.is_causal, formula, stable=stable))


def _doublings(digits: int) -> int:
    """It grows with the precision, so that comparing two precisions measures the rule's error as well."""
    return bits_for(digits) + _SPARE_DOUBLINGS + mp.prec // 8


def _minimum_phase(record: FactorRecord, boundary: Boundary, digits: int) -> Comparison | Finding:
    """Jensen's formula: each zero beyond the boundary raises the geometric mean of |S+| above its value there."""
    if any(boundary.lies_beyond(to_mpmath(zero), mp.ldexp(1, _ROUNDING_BITS - mp.prec)) for zero in record.zeros):
        return Finding(False, f"a listed zero lies beyond {record.time.boundary}")
    value, mean = boundary.jensen(record.plus, _doublings(digits))
    return Comparison([value], [mean])


def _listed_roots(record: FactorRecord, boundary: Boundary) -> Comparison:
    plus, (zeros, poles) = boundary.read(record.plus), (list(map(to_mpmath, r)) for r in (record.zeros, record.poles))
    return boundary.same_function(boundary.with_roots(boundary.leading(plus), zeros, poles), plus)


def _innovation_variance(record: FactorRecord, boundary: Boundary, digits: int) -> Comparison:
    measured, method = boundary.innovation(record.spectrum, _doublings(digits))
    return Comparison([to_mpmath(record.innovation_variance)], [measured], detail=method)
