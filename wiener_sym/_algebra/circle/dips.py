"""How far a function that is meant as a spectrum goes below zero. This is for a message, and decides nothing."""

from itertools import pairwise

from flint import acb, acb_poly, arb, ctx

from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.unit_circle import zeros_on_circle

_BITS = 512
_STEPS_BETWEEN_ZEROS = 16
# Coefficients that are printed to three digits can be off by this share of their size.
_ROUNDING = 0.005


def describe_dip(spectrum: RationalFunction) -> str:
    """Describe the depth of a dip below zero and its likely cause. The text is empty if the depth is no number."""
    if spectrum.parameters:
        return ""
    with ctx.workprec(_BITS):
        top, bottom = (acb_poly(list(map(scalar_ball, side))) for side in (spectrum.top, spectrum.bottom))

        def value(angle: arb) -> arb:
            delay = acb(0, -angle).exp().mid()
            return (top(delay) * delay**spectrum.delay / bottom(delay)).real.mid()

        lowest = min(_telling_angles(spectrum), key=value)
        depth = -value(lowest)
        if not depth > 0:
            return ""
        # No coefficient of the numerator has to move by more than this share of itself to fill the dip.
        share = abs(top(acb(0, -lowest).exp().mid())) / sum(map(abs, top.coeffs()))
        size = f" It dips to about -{depth.str(2, radius=False)} at omega = {float(lowest):.4g}."
        if not share < _ROUNDING:
            return size
    return (
        f"{size} So small a dip is likely a rounding error in the coefficients, beside a zero on the circle. "
        "Give them exactly, or as noise through a filter, or add a little more white noise than that depth."
    )


def _telling_angles(spectrum: RationalFunction) -> list[arb]:
    """List angles, with several between any two zeros on the circle. A real spectrum needs none below 0."""
    zeros = [root.mid().arg().mid() for factor, _ in spectrum.zeros for root in zeros_on_circle(factor)]
    first = -arb.pi().mid() if spectrum.is_complex else arb(0)
    edges = sorted([first, *(angle for angle in zeros if angle >= first), arb.pi().mid()])
    steps = range(_STEPS_BETWEEN_ZEROS + 1)
    return [low + (high - low) * step / _STEPS_BETWEEN_ZEROS for low, high in pairwise(edges) for step in steps]
