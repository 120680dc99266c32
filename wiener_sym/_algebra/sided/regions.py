"""Which side of a given region of convergence a root is on. The region is an annulus or a strip."""

from collections.abc import Iterable, Sequence

import sympy as sp
from flint import ctx

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NEGATIVE, NONNEGATIVE
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.numeric.balls import accurate_ball, evaluate
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._records import Region, Roc

_MAX_SIZE_TO_COMPARE = 20


def describe_region(region: Region) -> str:
    return f"{region[0]} < {'|z|' if isinstance(region, Roc) else 'Re(s)'} < {region[1]}"


def refuse_poles_within(places: Iterable[sp.Expr], region: Region) -> None:
    """Refuse a region that holds a pole. ``places`` are the poles' moduli, or their real parts."""
    for place in places:
        value, low, high = (None if x.is_infinite else accurate_ball(x, 1000).real for x in (place, *region))
        with ctx.workprec(1024):
            within = (low is None or value > low) and (high is None or value < high)
        if within:
            which = "of modulus" if isinstance(region, Roc) else "with real part"
            raise ModelError(
                f"A pole {which} {evaluate(place, 10)} lies within {describe_region(region)}. "
                "A region of convergence holds no pole: move its edge to the pole or past it."
            )


def side_between(factor: Poly, least: sp.Expr, greatest: sp.Expr, region: Region, conditions: Conditions) -> Side:
    """Place a factor whose roots reach from ``least`` to ``greatest``, in modulus or in real part."""
    (low, high), named = region, describe_region(region)
    # The prover does not know that a maximum is as large as each of its arguments.
    if isinstance(low, sp.Max) and sp.Max.make_args(greatest) <= set(low.args):
        return Side.INSIDE
    options = []
    if low != (0 if isinstance(region, Roc) else -sp.oo):
        options.append((scalar(low - greatest), Side.INSIDE))
    if high != sp.oo:
        options.append((scalar(least - high), Side.OUTSIDE))
    possible = [(gap, side) for gap, side in options if conditions.allows([gap], NONNEGATIVE)]
    possible = possible or [(gap, side) for gap, side in options if not conditions.proves(gap, NEGATIVE)]
    certain = [(gap, side) for gap, side in possible if not conditions.allows([gap], NEGATIVE)]
    if not possible and factor.degree > 1:
        raise UndecidedError(
            f"The poles of one factor do not all lie on one side of {named}, so each one's "
            "side depends on the parameters. Give numbers for them."
        )
    if not possible:
        raise ModelError(f"A pole lies within {named}, and a region of convergence holds none.")
    if not certain and len(possible) > 1:
        raise UndecidedError(
            f"A pole may lie on either side of {named}. Say which with assume= (--assume), "
            f'for example assume="{greatest} <= {low}".'
        )
    gap, side = (certain or possible)[0]
    conditions.require(gap, NONNEGATIVE, "a region of convergence holds no pole")
    return side


def greatest_of(ordered: Sequence[sp.Expr], conditions: Conditions) -> sp.Expr:
    """Return the greatest of some values, among which the numbers are in rising order."""
    candidates = [*[v for v in ordered if v.is_number][-1:], *(v for v in ordered if not v.is_number)]
    for candidate in list(candidates):
        if any(other != candidate and _is_at_least(other, candidate, conditions) for other in candidates):
            candidates.remove(candidate)
    return sp.Max(*candidates, evaluate=False) if len(candidates) > 1 else candidates[0]


def _is_at_least(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    """Only short moduli with no roots are compared, as a proof about the others is slow and seldom found."""
    pair = sp.Tuple(first, second)
    if size(pair) > _MAX_SIZE_TO_COMPARE or pair.has(Constant) or any(not p.exp.is_Integer for p in pair.atoms(sp.Pow)):
        return False
    return conditions.proves(scalar(first - second), NONNEGATIVE)
