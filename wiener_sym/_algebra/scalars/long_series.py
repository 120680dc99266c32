"""The first terms of top/bottom, where bottom starts with 1, by methods that suit many terms."""

from collections.abc import Sequence

from flint import ctx, fmpq, fmpq_poly, fmpz

from wiener_sym._algebra.numeric.balls import Ball, polynomial_type
from wiener_sym._effort import fraction_cost, product_cost, spend


def rational_series(top: fmpq_poly, bottom: fmpq_poly, count: int) -> list[fmpq]:
    """Work in whole numbers, by stretching w until the denominator has no fraction. That saves a gcd at every step."""
    stretch = fmpz(1)
    for power, c in enumerate(bottom.coeffs()):
        stretch *= c.q // c.q.gcd(stretch**power)
    feedback = [(lag, (c * stretch**lag).p) for lag, c in enumerate(bottom.coeffs()) if lag and c]
    inputs, scale = top.numer(), fmpz(1)
    wholes: list[fmpz] = []
    values: list[fmpq] = []
    for i in range(count):
        wholes.append(inputs[i] * scale - sum(c * wholes[i - lag] for lag, c in feedback if lag <= i))
        bits = wholes[-1].bit_length()
        spend(fraction_cost(bits) + len(feedback) * (0.2 + product_cost(bits) / 4))
        values.append(fmpq(wholes[-1], top.denom() * scale))
        scale *= stretch
    return values


def series_in_balls(top: Sequence[Ball], bottom: Sequence[Ball], count: int) -> list[Ball]:
    """Double the length at each step. Term by term, a ball would grow even where the true errors die away."""
    spend(12 * count * product_cost(4 * ctx.prec))
    kind = polynomial_type(top, bottom)
    denominator, inverse, length = kind(list(bottom)), kind([1]), 1
    while length < count:
        excess = (denominator * inverse).right_shift(length).truncate(length)
        inverse -= (inverse * excess).truncate(length).left_shift(length)
        length *= 2
    series = kind(list(top[:count])) * inverse.truncate(count)
    return [series[i] for i in range(count)]
