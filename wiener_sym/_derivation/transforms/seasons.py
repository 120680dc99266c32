"""A season's 1 - z^-12 has six factors. The working needs them apart, but a reader knows only their product."""

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp
from flint import fmpz_poly

from wiener_sym._derivation.transforms.brackets import Bracket, BracketInZ

_SHORTEST_SEASON = 4


@lru_cache(maxsize=1024)
def period_of(bracket: Bracket) -> int:
    """Return N if the bracket has just the primitive N-th roots of unity and the constant term 1, and else 0."""
    is_one_sided = isinstance(bracket, BracketInZ) and 0 in (bracket.lowest, bracket.highest)
    if not is_one_sided or bracket.coefficients[-bracket.lowest] != 1:
        return 0
    if not all(c.is_Integer for c in bracket.coefficients):
        return 0
    return int(fmpz_poly([int(c * bracket.coefficients[-1]) for c in bracket.coefficients]).is_cyclotomic())


def with_seasons_whole(powers: Iterable[tuple[Bracket, int]]) -> list[tuple[Bracket, int]]:
    left = dict(powers)
    for longest in sorted((own for own in left if period_of(own) >= _SHORTEST_SEASON), key=period_of, reverse=True):
        period, is_mirrored, side = period_of(longest), longest.looks_mirrored, sp.sign(left[longest])
        alike = (own for own in left if own.looks_mirrored == is_mirrored and left[own] * side > 0)
        parts = [own for own in alike if period_of(own) and period % period_of(own) == 0]
        if sum(own.degree for own in parts) == period:
            power = min((left[own] for own in parts), key=abs)
            left |= {own: left[own] - power for own in parts}
            season: Bracket = BracketInZ((sp.S.One, *[sp.S.Zero] * (period - 1), sp.S.NegativeOne))
            season = season.time_reversed() if is_mirrored else season
            left[season] = left.get(season, 0) + power
    return [(bracket, power) for bracket, power in left.items() if power]
