"""A short cut for the factorization: a spectrum of order one or two is factored without finding its roots.

N(z) = r0 + r1 (z + 1/z) + r2 (z^2 + 1/z^2) = g B(1/z) B(z) has N(1) = g B(1)^2 and N(-1) = g B(-1)^2. Unlike the
quadratic formula, what follows from that holds for either sign of a pole, and never divides by one.

A complex spectrum has N(z) = r0 + r1/z + r1* z at order one, where the same holds with |r1| for r1. At order two its
factor needs the root of a cubic, so there is no short cut.
"""

from collections.abc import Callable
from math import prod

from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import Poly


def ends(spectrum: Poly) -> list[Scalar]:
    """Return N(1) and N(-1). The middle coefficient of the polynomial is that of z^0."""
    return [spectrum(ONE), spectrum(-ONE) * (-1) ** (spectrum.degree // 2)]


def end_product(spectrum: Poly) -> Scalar:
    """Return N(1) N(-1). At order one, it is the product of the largest and the smallest value on the circle."""
    return spectrum[1] ** 2 - 4 * spectrum[0] * spectrum[2] if spectrum.degree == 2 else prod(ends(spectrum))


def has_short_cut(spectrum: Poly) -> bool:
    return spectrum.degree <= (2 if spectrum.is_complex else 4)


def gain_by_square_roots(spectrum: Poly, root: Callable[[Scalar], Scalar]) -> Scalar:
    """g is the larger root of g^2 - h g + r2^2, where h = (r0 + sqrt(N(1) N(-1)))/2 - r2. At order one it is h."""
    order = spectrum.degree // 2
    h = (spectrum[order] + root(end_product(spectrum))) / 2 - (spectrum[0] if order == 2 else 0)
    return h if order == 1 else (h + root(h * h - 4 * spectrum[0] ** 2)) / 2


def factor_by_gain(spectrum: Poly, gain: Scalar) -> Poly:
    """Find B by matching coefficients: r2 = g b2 and r1 = g b1 (1 + b2)."""
    if spectrum.degree == 2:
        return Poly([1, spectrum[2] / gain])
    return Poly([1, spectrum[1] / (gain + spectrum[0]), spectrum[0] / gain])
