"""The inverse Laplace transform: impulses at t = 0, and the modes of each pole on its side."""

from itertools import combinations

import sympy as sp

from wiener_sym._algebra.axis.real_parts import abscissa
from wiener_sym._algebra.axis.two_sided import AxisSided, in_s
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import as_one_atom, outer_atoms
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.sided.roots import Factor, centre_and_spread
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._progress import announce
from wiener_sym._records import Strip
from wiener_sym._theory.transforms.exclusions import exclude_zero
from wiener_sym._theory.transforms.inverse import resultant
from wiener_sym._theory.transforms.leads import direction_of


def function_of(sided: TwoSided, conditions: Conditions, time: sp.Expr) -> sp.Expr:
    function = in_s(sided)
    if not function.top:
        return sp.S.Zero
    announce("Inverting the Laplace transform")
    moment = sp.Dummy(real=True)
    right, impulses = function.right_side(moment, conditions), impulses_of(function, conditions, time)
    if parity := _parity(function):
        in_exponents = right.xreplace({e: e.xreplace({moment: sp.Abs(moment)}) for e in outer_atoms(right, sp.exp)})
        if parity == 1:
            return impulses + right.xreplace({moment: sp.Abs(time)}).xreplace(_without_bars(right, moment, time))
        if in_exponents.xreplace({moment: -moment}) == -in_exponents:
            return impulses + in_exponents.xreplace({moment: time})
    left = function.time_reversed().right_side(-time, conditions)
    return impulses + right.xreplace({moment: time}) * sp.Heaviside(time, 1) + left * sp.Heaviside(-time, 0)


def _without_bars(right: sp.Expr, moment: sp.Dummy, time: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Map each cosine of |t| to the cosine of t, which is the same."""
    waves = (wave for wave in outer_atoms(right, sp.cos) if wave.has(moment))
    return {wave.xreplace({moment: sp.Abs(time)}): wave.xreplace({moment: time}) for wave in waves}


def _parity(function: AxisSided) -> int:
    """Return 1 for an even function, -1 for an odd one, and 0 for any other."""
    right, left = ({f.poly: f.power for f in side} for side in (function.causal_poles, function.anticausal_poles))
    is_balanced = right == left and function.top.is_even and function.poles_at_origin <= 0
    return (-1) ** (function.delay % 2) if is_balanced else 0


def impulses_of(function: AxisSided, conditions: Conditions, time: sp.Expr) -> sp.Expr:
    shapes = (sp.DiracDelta(time, order) if order else sp.DiracDelta(time) for order in range(1 - function.delay))
    terms = zip(function.impulses, shapes, strict=False)
    return sp.Add(*(written(weight, conditions) * shape for weight, shape in terms))


def without_impulses(function: sp.Expr) -> sp.Expr:
    impulses = outer_atoms(function, sp.DiracDelta)
    return function.xreplace(dict.fromkeys(impulses, sp.S.Zero)) if impulses else function


def value_at(sided: TwoSided, time: sp.Expr, conditions: Conditions) -> Scalar:
    """Return the time function's value without its impulses. At a jump that is the middle."""
    function, direction = in_s(sided), direction_of(time, conditions)
    if direction == 0:
        return function.mean_on_boundary()
    side = function if direction > 0 else function.time_reversed()
    return as_one_atom(side.right_side(direction * time, conditions))


def exclude_coincidences(sided: TwoSided, conditions: Conditions) -> None:
    """The terms of two poles each grow without bound as the poles meet, so such values are ruled out."""
    function = in_s(sided)
    if not parameters_of(*function.coefficients):
        return
    for side in (function, function.time_reversed()):
        polys = [factor.poly for factor in side.causal_poles]
        gaps = [resultant(a, b) for a, b in combinations(polys, 2)]
        gaps += [centre_and_spread(poly)[1] for poly in polys if poly.degree == 2]
        gaps += [poly.leading for poly in polys if side.causal_at_origin]
        for gap in gaps:
            exclude_zero(gap, conditions, "the formula for the time function needs distinct poles")


def strip_of(sided: TwoSided, conditions: Conditions) -> Strip:
    function = in_s(sided)
    origin_is_causal = function.origin_is_causal if function.poles_at_origin > 0 else None
    return strip_between(function.causal_poles, function.anticausal_poles, origin_is_causal, conditions)


def strip_between(
    causal: tuple[Factor, ...], anticausal: tuple[Factor, ...], origin_is_causal: bool | None, conditions: Conditions
) -> Strip:
    """Return the strip between the poles. ``origin_is_causal`` is None if there is no pole at s = 0."""
    left = abscissa(causal, conditions, with_origin=origin_is_causal is True)
    return Strip(left, -abscissa(anticausal, conditions, with_origin=origin_is_causal is False))
