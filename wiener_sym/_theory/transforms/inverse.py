"""The inverse z-transform: a few impulses, and a term n^j p^n for each pole from where the impulses end.

A sequence is tried from each lag at which it could start with no impulses, unless that divides by a pole that may be
zero. The shortest form is kept.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import geometric_ratio
from wiener_sym._algebra.circle.sides import largest_modulus, moduli
from wiener_sym._algebra.circle.two_sided import CircleSided, Sample, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.facts.writing import reciprocal_expr, written
from wiener_sym._algebra.named.forms import as_one_atom, has_constants, is_named, shortest
from wiener_sym._algebra.scalars.field import Element, Scalar
from wiener_sym._algebra.scalars.inspection import algebraic_degree, factors_of, is_algebraic, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.roots import Factor, in_order, roots_round_centre
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of
from wiener_sym._progress import announce
from wiener_sym._records import Roc
from wiener_sym._theory.transforms.exclusions import exclude_zero
from wiener_sym._theory.transforms.pole_terms import (
    has_quadratic_terms,
    is_long_quadratic,
    rebased,
    sum_of_terms,
    terms_of_poles,
)

# Up to this many impulses are found by long division, so that the exponentials can start at n = 0.
_MAX_DIVIDED = 8
# Up to this order the sequence is written in more than one way, and the shortest is kept.
_MAX_ORDER_TO_COMPARE = 8


def sequence_of(sided: TwoSided, conditions: Conditions, time: sp.Expr) -> sp.Expr:
    function = in_z(sided)
    if not function.top:
        return sp.S.Zero
    if not (function.causal_poles or function.anticausal_poles):
        values = dict(enumerate(function.top.scaled(function.scale), function.delay))
        return _impulse_terms(values, time, conditions)
    announce("Inverting the z-transform")
    if not _has_pole_terms(function):
        return written(function.scale, conditions) * Sample.named(time, *function.rows)
    usual = _around(function, _centre(function), conditions, time)
    if degree_of(function.denominators) > _MAX_ORDER_TO_COMPARE or has_constants(*function.coefficients):
        return usual
    if not all(f.in_radicals for f in function.denominators) or algebraic_degree(*function.coefficients) > 8:
        return usual
    if function.causal_poles and function.anticausal_poles:
        return shortest([usual, *_odd_forms(function, conditions, time)])
    if function.causal_poles:
        starts = _other_starts(function, 0, conditions) - {_centre(function)}
        return shortest([*(_around(function, start, conditions, time) for start in sorted(starts)), usual])
    mirror = function.time_reversed()
    starts = _other_starts(mirror, 1, conditions) - {1}
    return shortest([usual, *(_around(mirror, start, conditions, -time) for start in sorted(starts))])


def _other_starts(function: CircleSided, usual: int, conditions: Conditions) -> set[int]:
    """Find the lags at which a right-sided formula can start with no impulses. It is zero from there to the delay.

    That gives n^2 u(n) for (n - 1 + 1)^2 u(n - 1), and sin(w n) u(n) for a sum of two products.
    """
    earliest, latest = _first_lag_without_impulses(function), function.delay
    if earliest > latest:
        return set()
    starts = {usual} if earliest <= usual <= latest else {earliest, latest}
    return {start for start in starts if not _divides_by_a_pole(function.delayed(-start), conditions)}


def _divides_by_a_pole(function: CircleSided, conditions: Conditions) -> bool:
    """Say whether the terms of a repeated pole divide by a parameter, as n a^(n-1) does at n = 0."""
    for factor in function.causal_poles:
        if factor.power <= max(-function.series.poles_at_origin, 1):
            continue
        poly = factor.poly
        parts = [part for part, power in factors_of(poly.leading)[1] if power > 0 and parameters_of(part)]
        for part in (part for part in parts if not conditions.proves(part, NONZERO)):
            if poly.degree == 2:
                # The discriminant is kept from zero in any case.
                is_safe = _has_factor(poly[1] ** 2 - 4 * poly[2], part)
            else:
                weights = function.series.mode_weights(-poly[1], factor.power)
                is_safe = not any(_has_factor(1 / (w * function.scale), part) for w in weights if w != 0)
            if not is_safe:
                return True
    return False


def _has_factor(value: Scalar, part: Scalar) -> bool:
    return any(power > 0 and not isinstance(factor / part, Element) for factor, power in factors_of(value)[1])


def _odd_forms(function: CircleSided, conditions: Conditions, time: sp.Expr) -> Iterator[sp.Expr]:
    """Yield an odd sequence as one formula, such as n a^|n|, if the sign of n is in all but its exponents."""
    top, causal, anticausal, _ = function.series
    if top.degree % 2 or top != -top.reversed() or causal != anticausal:
        return
    centre, lag = function.delay + top.degree // 2, sp.Dummy(integer=True)
    if centre != _centre(function):
        return
    impulses, tail, start = _causal_side(function.delayed(-centre), 0, lag, conditions)
    time -= centre
    powers = (p for p in tail.atoms(sp.Pow, sp.exp) if p.exp.has(lag))
    tail = tail.xreplace({p: p.xreplace({lag: sp.Abs(time)}) for p in powers})
    if start == 0 and not impulses and tail.xreplace({lag: -lag}) == -tail:
        yield tail.xreplace({lag: time})


def window_of(sided: TwoSided, conditions: Conditions, time: sp.Expr) -> sp.Expr | None:
    """Write the sequence as c p^n (u(n) - u(n - N)), if it is such a window."""
    function = in_z(sided)
    if function.denominators or (ratio := geometric_ratio(function.top)) is None:
        return None
    base, since = written(ratio, conditions), time - function.delay
    weight, exponent = rebased(written(function.scale * function.top[0], conditions), base, since)
    return weight * base**exponent * (sp.Heaviside(since, 1) - sp.Heaviside(since - function.top.degree - 1, 1))


def _around(function: CircleSided, centre: int, conditions: Conditions, time: sp.Expr) -> sp.Expr:
    """Write the sequence as a formula in time - centre."""
    function, time = function.delayed(-centre), time - centre
    impulses, tail, start = _causal_side(function, 0, sp.Abs(time) if _is_even(function) else time, conditions)
    if _is_even(function):
        impulses |= {-lag: value for lag, value in impulses.items()}
        # A cosine is even, so cos(w |n|) is cos(w n).
        plain = (c for c in tail.atoms(sp.cos) if not (c.args[0] / sp.Abs(time)).has(*time.free_symbols))
        tail = tail.xreplace({c: sp.cos(c.args[0] / sp.Abs(time) * time) for c in plain if time.free_symbols})
        step = sp.Heaviside(sp.Abs(time) - start, 1) if start else 1
        return _impulse_terms(impulses, time, conditions) + tail * step
    left_impulses, left_tail, left_start = _causal_side(function.time_reversed(), 1, -time, conditions)
    impulses |= {-lag: value for lag, value in left_impulses.items()}
    steps = tail * sp.Heaviside(time - start, 1) + left_tail * sp.Heaviside(-time - left_start, 1)
    return _impulse_terms(impulses, time, conditions) + steps


def _with_long_coefficients_held(function: CircleSided, conditions: Conditions) -> CircleSided:
    """Where a quadratic's coefficients are long formulas in square roots, they are not multiplied out further."""

    def whole(poly: Poly) -> Poly:
        return Poly(as_one_atom(written(c, conditions)) if has_constants(c) or is_algebraic(c) else c for c in poly)

    def simplified(factors: tuple[Factor, ...], *, in_roots: bool) -> Iterator[Factor]:
        for factor in factors:
            if in_roots and factor.has_long_letters:
                roots = roots_round_centre(factor.poly, conditions)
                yield from (Factor(Poly([1, -as_one_atom(root)]), factor.power) for root in roots)
            else:
                yield replace(factor, poly=whole(factor.poly)) if factor.in_radicals else factor

    long = list(filter(is_long_quadratic, function.denominators))
    if all(has_quadratic_terms(function, factor, conditions) for factor in long):
        return function
    # Only the causal poles give terms. The other factors are just evaluated at them, which needs no roots.
    causal = tuple(simplified(function.causal_poles, in_roots=True))
    anticausal = tuple(simplified(function.anticausal_poles, in_roots=False))
    if any(map(is_named, function.top)):
        return replace(function, causal_poles=causal, anticausal_poles=anticausal)
    # Held apart, the scale could vanish where the top is infinite.
    return CircleSided(whole(function.top.scaled(function.scale)), function.delay, causal, anticausal)


def _impulse_terms(values: dict[int, Scalar], time: sp.Expr, conditions: Conditions) -> sp.Expr:
    offset, variable = time.as_coeff_Add()
    # Evaluating is slow, and only a symbol with assumptions could gain from it.
    evaluate = not (variable.is_Symbol and variable.is_positive is None)
    weights = ((written(value, conditions), lag - offset) for lag, value in values.items() if value != 0)
    return sp.Add(*(weight * sp.KroneckerDelta(lag, variable, evaluate=evaluate) for weight, lag in weights))


def _has_pole_terms(function: CircleSided) -> bool:
    """With parameters, the terms of the poles are spelled out up to order two only."""
    return not parameters_of(*function.coefficients) or all(factor.in_radicals for factor in function.denominators)


def _is_even(function: CircleSided) -> bool:
    top, causal, anticausal, delay = function.series
    return 2 * delay == -top.degree and top == top.reversed() and causal == anticausal


def _centre(function: CircleSided) -> int:
    """Choose the lag that the formula is written around: z^-3/(1 - a/z) gives a^(n-3) u(n-3)."""
    delay, degree = function.delay, function.top.degree
    if _is_even(function.delayed(-(middle := delay + degree // 2))):
        return middle
    if not function.anticausal_poles and (delay > 0 or degree == 0):
        return delay
    return delay if abs(delay) > _MAX_DIVIDED + degree else 0


def _first_lag_without_impulses(function: CircleSided) -> int:
    return function.series.poles_at_origin + 1


def _exponent_origin(function: CircleSided, first: int) -> int:
    """Choose the m in p^(n - m). It is 0 as in books, unless that divides by a pole that may be 0, or gets long."""
    denominator, impulses_end = function.series.causal, _first_lag_without_impulses(function)
    product_of_poles = denominator.leading
    may_divide = not parameters_of(product_of_poles) or product_of_poles.top.is_constant()
    stays_short = impulses_end <= (_MAX_DIVIDED if denominator.flint is not None else first)
    is_plain = function.causal_poles and not has_constants(*function.coefficients)
    return 0 if is_plain and may_divide and stays_short else max(impulses_end, 0)


def _causal_side(
    function: CircleSided, first: int, time: sp.Expr, conditions: Conditions
) -> tuple[dict[int, Scalar], sp.Expr, int]:
    """Describe the samples from lag ``first`` on: impulses, a formula, and the lag at which the formula starts."""
    function = _with_long_coefficients_held(function, conditions)
    impulses_end, origin = max(_first_lag_without_impulses(function), first), _exponent_origin(function, first)
    start = max(origin, first)
    if start < impulses_end:
        # The exponentials start early, so the impulses are only what long division takes off.
        part = function.causal_part()
        quotient = (part.top.shifted(part.delay) // function.series.causal).scaled(part.scale)
        impulses = {lag: quotient[lag] for lag in range(first, impulses_end)}
    else:
        impulses = dict(enumerate(function.samples(range(first, impulses_end)), first))
    shifted, since = function.delayed(-origin), time - origin
    terms = [term for factor in function.causal_poles for term in terms_of_poles(shifted, factor, since, conditions)]
    return impulses, sum_of_terms(terms), start


def exclude_coincidences(sided: TwoSided, conditions: Conditions) -> None:
    """The terms of two poles each grow without bound as the poles meet, so such values are ruled out."""
    function = in_z(sided)
    if not parameters_of(*function.coefficients) or not _has_pole_terms(function):
        return
    centred = function.delayed(-_centre(function))
    for side, first in ((centred, 0), (centred.time_reversed(), 1)):
        gaps = [resultant(a.poly, b.poly) for a, b in combinations(side.causal_poles, 2)]
        gaps += [f.poly[1] ** 2 - 4 * f.poly[2] for f in side.causal_poles if f.poly.degree == 2]
        # The terms of a repeated pole divide by it, unless enough zeros at the origin cancel that.
        zeros_at_origin = _exponent_origin(side, first) - side.series.poles_at_origin
        gaps += [f.poly.leading for f in side.causal_poles if f.power > max(zeros_at_origin, 1)]
        for gap in gaps:
            exclude_zero(gap, conditions, "the formula for the sequence needs distinct poles")


def resultant(a: Poly, b: Poly) -> Scalar:
    """Return a value that is zero just when two polynomials share a root. The first has degree one or two."""
    rest = b.reversed() % a.reversed()
    return rest[0] if a.degree == 1 else rest[0] ** 2 - a[1] * rest[0] * rest[1] + a[2] * rest[1] ** 2


def region_of(function: TwoSided, conditions: Conditions) -> Roc:
    inner = largest_modulus(function.causal_poles, conditions)
    if not function.anticausal_poles:
        return Roc(inner, sp.oo)
    outside = [factor.time_reversed() for factor in function.anticausal_poles]
    if all(f.poly.degree == 1 for f in outside) and not parameters_of(*(f.poly[1] for f in outside)):
        # From the pole itself, so that the edge is written as the pole is.
        return Roc(inner, in_order([modulus for f in outside for modulus in moduli(f, conditions)])[0])
    return Roc(inner, reciprocal_expr(largest_modulus(function.anticausal_poles, conditions), conditions))


def sample_ahead(function: CircleSided, lag: sp.Expr, conditions: Conditions) -> sp.Expr:
    """Return the sample at a lag that holds the horizon's letter, which is a positive integer."""
    (symbol,) = lag.free_symbols
    positive = sp.Symbol(symbol.name, integer=True, positive=True)
    formula = sequence_of(function, conditions, lag.xreplace({symbol: positive}))
    open_steps = {step: sp.S.One for step in formula.atoms(sp.Heaviside) if step.args[0].is_nonnegative}
    return formula.xreplace(open_steps).xreplace({positive: symbol})
