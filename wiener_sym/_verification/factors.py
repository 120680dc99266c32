"""What is claimed of a spectral factorization."""

from collections.abc import Iterator, Sequence
from functools import partial

import sympy as sp

from wiener_sym._records import FactorRecord
from wiener_sym._verification.circle import geometric_mean
from wiener_sym._verification.claims import is_right_sided, same_function
from wiener_sym._verification.contours import clearance
from wiener_sym._verification.effort import mp
from wiener_sym._verification.laurent import Laurent, laurent_product
from wiener_sym._verification.ratios import Ratio, ratio_of, written_factors
from wiener_sym._verification.rows import Check, Comparison, Finding, bits_for
from wiener_sym._verification.values import Number, largest_size, to_mpmath

_SPARE_DOUBLINGS = 16
_ROUNDING_BITS = 24


def factor_checks(record: FactorRecord, digits: int) -> Iterator[Check]:
    plus, minus = partial(ratio_of, record.plus), partial(ratio_of, record.minus)
    yield Check("S+ S- = S", lambda: same_function(plus() * minus(), ratio_of(record.spectrum)))
    yield Check(
        "S-(z) = S+*(1/z*)" if record.spectrum.has(sp.I) else "S-(z) = S+(1/z)",
        lambda: same_function(minus(), plus().mirrored()),
    )
    if record.is_stationary:
        yield Check("S+ is causal and stable", lambda: is_right_sided(plus()))
    else:
        name = "S+ is causal, with no pole outside"
        yield Check(name, lambda: is_right_sided(plus().on_circle(1 + clearance(record.plus))))
    yield Check("S+ is minimum-phase", partial(_minimum_phase, record, digits))
    yield Check("zeros and poles of S+", partial(_listed_roots, record))
    yield Check("innovation variance", partial(_innovation_variance, record, digits))


def kolmogorov_integral(function: sp.Expr, most_doublings: int) -> Number:
    """exp of the mean of log|function| over the unit circle."""
    return mp.fprod(geometric_mean(factor, most_doublings) ** power for factor, power in written_factors(function))


def _doublings(digits: int) -> int:
    """It grows with the precision, so that comparing two precisions measures the rule's error as well."""
    return bits_for(digits) + _SPARE_DOUBLINGS + mp.prec // 8


def _at_infinity(function: Ratio) -> Number:
    return function.top.at(0) / function.bottom.at(0)


def _minimum_phase(record: FactorRecord, digits: int) -> Comparison | Finding:
    """Jensen's formula: the geometric mean of |S+| exceeds S+(oo) by the moduli of the zeros outside."""
    if largest_size([to_mpmath(zero) for zero in record.zeros]) > 1 + mp.ldexp(1, _ROUNDING_BITS - mp.prec):
        return Finding(False, "a listed zero lies outside the unit circle")
    return Comparison([_at_infinity(ratio_of(record.plus))], [kolmogorov_integral(record.plus, _doublings(digits))])


def with_roots(roots: Sequence[sp.Expr]) -> Laurent:
    return laurent_product([Laurent.of(-1, [mp.one, -to_mpmath(root)]) for root in roots])


def _listed_roots(record: FactorRecord) -> Comparison:
    plus = ratio_of(record.plus)
    gain = Laurent.of(0, [_at_infinity(plus)])
    return same_function(Ratio.of(gain * with_roots(record.zeros), with_roots(record.poles)), plus)


def _innovation_variance(record: FactorRecord, digits: int) -> Comparison:
    measured = kolmogorov_integral(record.spectrum, _doublings(digits))
    return Comparison([to_mpmath(record.innovation_variance)], [measured], detail="Kolmogorov's integral")
