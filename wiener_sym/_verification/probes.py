"""The samples of a z-transform, by integration, for checking the steps of a derivation."""

from collections.abc import Iterable
from itertools import compress

import sympy as sp

from wiener_sym._errors import UndecidedError
from wiener_sym._verification.circle import integrated_samples
from wiener_sym._verification.claims import telling_lags
from wiener_sym._verification.effort import Exhausted, Meaningless, Unresolved, budget, mp
from wiener_sym._verification.ratios import ratio_of
from wiener_sym._verification.rows import GUARD_BITS, bits_for, digits_between, precisions
from wiener_sym._verification.values import Number, largest_size, to_mpmath

_SPARE_DIGITS = 5
_MAX_EXTRA_BITS = 8192
# A sequence that falls by more than this many bits a sample may have its far samples taken for zeros.
_BITS_PER_LAG = 4


def sequence_samples(function: sp.Expr, radius: sp.Expr, lags: Iterable[int], digits: int) -> list[sp.Expr]:
    """The coefficients of z^-n on that circle, as SymPy floats. One lost in rounding beside the others is 0."""
    wanted, digits = list(lags), digits + _SPARE_DIGITS
    silent_bits = 2 * bits_for(digits) + _BITS_PER_LAG * max(map(abs, wanted), default=0)
    try:
        with budget():
            for bits in precisions(digits):
                if bits > 2 * silent_bits + _MAX_EXTRA_BITS:
                    break
                values = _settled(function, sp.S.One * radius, wanted, digits, bits, silent_bits)
                if values is not None:
                    return values
    except (Exhausted, Meaningless, ZeroDivisionError):
        pass
    raise UndecidedError(f"The integral of {str(function)[:200]} round |z| = {radius} did not converge.")


def _weighted(function: sp.Expr, radius: sp.Expr, lags: list[int]) -> tuple[list[Number], Number]:
    ratio = ratio_of(function).stretched(to_mpmath(radius))
    span = telling_lags([ratio], lags)
    values = integrated_samples(ratio, span)
    return [values[lag - span.start] for lag in lags], largest_size(values)


def _settled(
    function: sp.Expr, radius: sp.Expr, lags: list[int], digits: int, bits: int, silent_bits: int
) -> list[sp.Expr] | None:
    try:
        with mp.workprec(bits):
            coarse, coarse_peak = _weighted(function, radius, lags)
        with mp.workprec(bits + GUARD_BITS):
            fine, peak = _weighted(function, radius, lags)
    except Unresolved:
        return None
    values = []
    with mp.workprec(bits + GUARD_BITS):
        if digits_between([coarse_peak], [peak], peak, digits) < digits:
            return None
        known = [v and digits_between([r], [v], abs(v), digits) >= digits for r, v in zip(coarse, fine, strict=True)]
        floors = [mp.ldexp(value, -2 * bits_for(digits)) for value in map(abs, compress(fine, known))]
        negligible = max([*floors, *[mp.ldexp(peak, -silent_bits)] * (bits > silent_bits)], default=-1)
        for lag, rough, value, is_known in zip(lags, coarse, fine, known, strict=True):
            if is_known:
                values.append(_as_float(value * to_mpmath(radius) ** lag, digits))
            elif largest_size([rough, value]) <= negligible:
                values.append(sp.S.Zero)
            else:
                return None
    return values


def _as_float(value: Number, digits: int) -> sp.Expr:
    noise = abs(value) / mp.mpf(10) ** digits
    real, imaginary = (sp.Float(x, digits) if abs(x) > noise else sp.S.Zero for x in (value.real, value.imag))
    return real + sp.I * imaginary
