"""Holds a claimed power, which may be infinite, against the integral of a spectrum."""

import sympy as sp

from wiener_sym._verification.boundary import Power
from wiener_sym._verification.effort import mp
from wiener_sym._verification.rows import Comparison, Finding, Measurement
from wiener_sym._verification.values import largest_size, to_mpmath


def same_power(claimed: sp.Expr, power: Power) -> Measurement:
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
