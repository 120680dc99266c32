"""A short cut to partial fractions, for where ``apart`` is slow or leaves a factor with roots on both sides whole."""

from collections.abc import Iterator

from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.roots import Factor


def numerators_over(factor: Factor, top: Poly, bottom: Poly) -> Iterator[tuple[Poly, int]]:
    """With bottom = f^m g, the terms over f add up to A/f^m, where A = top/g modulo f^m.

    Writing A in powers of f gives each term's numerator, which comes with its power.
    """
    block = factor.poly**factor.power
    share = top * (bottom // block).inverse_modulo(block) % block
    for power in range(factor.power, 0, -1):
        share, digit = divmod(share, factor.poly)
        if digit:
            yield digit, power
