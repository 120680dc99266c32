"""The inverse z-transform: a few impulses, and a term n^j p^n for each pole from where the impulses end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import sympy as sp

from wiener_sym._algebra import recursions
from wiener_sym._algebra.balls import accurate_ball
from wiener_sym._algebra.conditions import Conditions
from wiener_sym._algebra.constants import Amplitude, Angle, Phase, Root, Sample
from wiener_sym._algebra.field import (
    ONE,
    Element,
    Scalar,
    algebraic_degree,
    conjugate,
    is_algebraic,
    parameters_of,
    sign_of,
)
from wiener_sym._algebra.forms import (
    has_constants,
    held,
    is_named,
    reciprocal_expr,
    size,
    square_root,
    written,
)
from wiener_sym._algebra.polynomial import Poly
from wiener_sym._algebra.roots import Factor, Pair, largest, low_order_roots, moduli, roots_of
from wiener_sym._algebra.signs import NONZERO, factors_of
from wiener_sym._algebra.tower import scalar
from wiener_sym._algebra.two_sided import TwoSided
from wiener_sym._progress import announce
from wiener_sym._records import Roc

# Up to this many impulses are found by long division, so that the exponentials can start at n = 0.
_MOST_DIVIDED = 8


def sequence_of(function: TwoSided, conditions: Conditions, time: sp.Expr) -> sp.Expr:
    if not function.top:
        return sp.S.Zero
    if not (function.inner or function.outer):
        values = dict(enumerate(function.top.scaled(function.gain), function.delay))
        return _impulses(values, time, conditions)
    announce("Inverting the z-transform")
    if not _has_modes(function):
        return written(function.gain, conditions) * Sample.named(time, *function.rows)
    centre = _centre(function)
    function, time = _in_held_poles(function, conditions).delayed(-centre), time - centre
    head, tail, start = _right_side(function, 0, sp.Abs(time) if _is_even(function) else time, conditions)
    if _is_even(function):
        head |= {-lag: value for lag, value in head.items()}
        plain = (c for c in tail.atoms(sp.cos) if not (c.args[0] / sp.Abs(time)).has(*time.free_symbols))
        tail = tail.xreplace({c: sp.cos(c.args[0] / sp.Abs(time) * time) for c in plain if time.free_symbols})
        return _impulses(head, time, conditions) + tail * (sp.Heaviside(sp.Abs(time) - start, 1) if start else 1)
    left_head, left_tail, left_start = _right_side(function.mirrored(), 1, -time, conditions)
    head |= {-lag: value for lag, value in left_head.items()}
    steps = tail * sp.Heaviside(time - start, 1) + left_tail * sp.Heaviside(-time - left_start, 1)
    return _impulses(head, time, conditions) + steps


def _is_long_quadratic(factor: Factor) -> bool:
    return (
        factor.poly.degree == 2
        and factor.in_radicals
        and (has_constants(*factor.poly) or algebraic_degree(*factor.poly) > 4)
    )


def _in_held_poles(function: TwoSided, conditions: Conditions) -> TwoSided:
    """Where a quadratic's coefficients are long formulas in square roots, they are not multiplied out further."""

    def whole(poly: Poly) -> Poly:
        return Poly(held(written(c, conditions)) if has_constants(c) or is_algebraic(c) else c for c in poly)

    def simplified(factors: tuple[Factor, ...]) -> Iterator[Factor]:
        for factor in factors:
            if factor.poly.degree == 2 and parameters_of(*factor.poly) and has_constants(*factor.poly):
                middle, last = (written(c, conditions) for c in factor.poly.coefficients[1:])
                roots = ((-middle + sign * sp.sqrt(middle**2 - 4 * last)) / 2 for sign in (1, -1))
                yield from (Factor(Poly([1, -held(root)]), factor.power) for root in roots)
            else:
                yield replace(factor, poly=whole(factor.poly)) if factor.in_radicals else factor

    long = list(filter(_is_long_quadratic, function.inner + function.outer))
    if not long or (all(f.power == 1 for f in long) and all(map(is_algebraic, function.coefficients))):
        return function
    inner, outer = tuple(simplified(function.inner)), tuple(simplified(function.outer))
    if any(map(is_named, function.top)):
        return replace(function, inner=inner, outer=outer)
    return TwoSided(whole(function.top), function.delay, inner, outer, gain=whole(Poly([function.gain]))[0])


def _impulses(values: dict[int, Scalar], time: sp.Expr, conditions: Conditions) -> sp.Expr:
    offset, variable = time.as_coeff_Add()
    # Evaluating is slow, and only a symbol with assumptions could gain from it.
    evaluate = not (variable.is_Symbol and variable.is_positive is None)
    return sp.Add(
        *(
            written(value, conditions) * _impulse(lag - offset, variable, evaluate)
            for lag, value in values.items()
            if value != 0
        )
    )


def _impulse(lag: sp.Expr, variable: sp.Expr, evaluate: bool) -> sp.Expr:
    return sp.KroneckerDelta(lag, variable, evaluate=evaluate)


def _has_modes(function: TwoSided) -> bool:
    """With parameters, the terms of the poles are spelled out up to order two only."""
    factors = function.inner + function.outer
    return not parameters_of(*function.coefficients) or all(factor.in_radicals for factor in factors)


def _is_even(function: TwoSided) -> bool:
    mirror = function.mirrored()
    return function.delay == mirror.delay and function.top == mirror.top and function.parts[1] == function.parts[2]


def _centre(function: TwoSided) -> int:
    """The lag that the formula is written around: z^-3/(1 - a/z) gives a^(n-3) u(n-3)."""
    delay, degree = function.delay, function.top.degree
    if _is_even(function.delayed(-(middle := delay + degree // 2))):
        return middle
    if not function.outer and (delay > 0 or degree == 0):
        return delay
    return delay if abs(delay) > _MOST_DIVIDED + degree else 0


def _layout(function: TwoSided, first: int) -> tuple[int, int]:
    """The lag from which the exponentials hold alone, and the lag from which their exponent counts."""
    inner = function.inner_product
    alone = function.delay + function.top.degree - inner.degree + 1
    last = inner.leading
    plain = not has_constants(*function.coefficients)
    never_zero = not parameters_of(last) or last.top.is_constant()
    divides = plain and never_zero and alone <= _MOST_DIVIDED and (inner.flint is not None or alone <= first)
    return max(alone, first), 0 if divides and function.inner else max(alone, 0)


def _right_side(
    function: TwoSided, first: int, time: sp.Expr, conditions: Conditions
) -> tuple[dict[int, Scalar], sp.Expr, int]:
    """The samples from lag ``first`` on: impulses, a formula, and the lag at which the formula starts."""
    alone, origin = _layout(function, first)
    start = max(origin, first)
    if start < alone:
        part = function.causal_part()
        quotient = (part.top.shifted(part.delay) // function.inner_product).scaled(part.gain)
        head = {lag: quotient[lag] for lag in range(first, alone)}
    else:
        head = dict(enumerate(function.samples(range(first, alone)), first))
    shifted = function.delayed(-origin)
    terms = [term for factor in function.inner for term in _terms(shifted, factor, time - origin, conditions)]
    return head, sp.Add(*terms), start


def _terms(function: TwoSided, factor: Factor, time: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    if factor.power == 1 and _is_long_quadratic(factor) and all(map(is_algebraic, function.coefficients)):
        return _quadratic_terms(function, factor, time, conditions)
    if factor.in_radicals:
        found = low_order_roots(factor.poly, conditions)
        poles = [found.root] if isinstance(found, Pair) else found

        def weigh() -> list[list[Scalar]]:
            return [recursions.mode_weights(*function.parts, pole, factor.power) for pole in poles]

        weights = weigh() if parameters_of(*function.coefficients) else function.written_out(weigh)
        if weights is not None:
            scaled = [Poly(row).scaled(function.gain) for row in weights]
            if isinstance(found, Pair):
                return [_damped_cosine(scaled[0], found, time, conditions)]
            return [_exponential(row, pole, time, conditions) for row, pole in zip(scaled, poles, strict=True)]
    return _named_terms(function, factor, time, conditions)


def _quadratic_terms(function: TwoSided, factor: Factor, time: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    """The residue at the root centre + s is even + odd s, so that s itself never enters the arithmetic."""
    above, below = _residue_modulo(function, factor)
    modulus, centre = factor.poly.reversed(), -factor.poly[1] / 2
    residue = (above * below.inverse_modulo(modulus) % modulus).scaled(function.gain)
    square = centre * centre - factor.poly[2]
    even, odd, middle = (written(value, conditions) for value in (residue(centre), residue[1], centre))
    if sign_of(square) > 0:
        spread = sp.sqrt(written(square, conditions))
        return [(even + sign * odd * spread) * (middle + sign * spread) ** time for sign in (1, -1)]
    radius, height = (sp.sqrt(written(value, conditions)) for value in (factor.poly[2], -square))
    angle = sp.acos(middle / radius, evaluate=False) * time
    return [radius**time * (2 * even * sp.cos(angle) - 2 * odd * height * sp.sin(angle))]


def _exponential(weights: Poly, pole: Scalar, time: sp.Expr, conditions: Conditions) -> sp.Expr:
    scale = weights.leading
    shape = sp.Add(*(written(w / scale, conditions) * time**j for j, w in enumerate(weights)))
    if weights.degree > 0 and not all(map(is_algebraic, weights.scaled(1 / scale))):
        scale, shape = ONE, sp.Add(*(written(w, conditions) * time**j for j, w in enumerate(weights)))
    if shape.could_extract_minus_sign() or (shape.is_Add and time.could_extract_minus_sign() and weights.degree % 2):
        scale, shape = -scale, -shape
    base = written(pole, conditions)
    term = sp.Mul(written(scale, conditions), shape, _power(base, time, pole, conditions))
    return sp.powsimp(term, combine="exp") if base.is_Symbol or (1 / base).is_Symbol else term


def _power(base: sp.Expr, time: sp.Expr, value: Scalar, conditions: Conditions) -> sp.Expr:
    """On the left side, 4^n reads better than (1/4)^-n."""
    if time.as_coeff_Add()[1].could_extract_minus_sign() and not time.has(sp.Abs):
        inverse = written(1 / value, conditions)
        if size(inverse) <= size(base):
            return inverse**-time
    return base**time


def _damped_cosine(weights: Poly, pair: Pair, time: sp.Expr, conditions: Conditions) -> sp.Expr:
    waves = []
    for j, weight in enumerate(weights):
        cosine, sine = weight + conjugate(weight), (weight - conjugate(weight)) * scalar(sp.I)
        if cosine != 0 and sine != 0 and is_algebraic(cosine) and is_algebraic(sine):
            amplitude = sign_of(cosine) * square_root(cosine * cosine + sine * sine, conditions)
            lag = sign_of(sine / cosine)
            phase = lag * _arctangent(written(lag * sine / cosine, conditions))
            wave = [amplitude * sp.cos(pair.angle * time - phase)]
        else:
            wave = [written(w, conditions) * f(pair.angle * time) for w, f in ((cosine, sp.cos), (sine, sp.sin))]
        waves += [part * time**j for part in wave]
    return pair.radius**time * sp.Add(*waves)


def _arctangent(value: sp.Expr) -> sp.Expr:
    """SymPy would pull a minus sign out of a positive sum."""
    angle = sp.atan(value)
    return sp.atan(value, evaluate=False) if angle.has(sp.atan) else angle


def _named_terms(function: TwoSided, factor: Factor, time: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    function = function.folded
    terms, common = [], _common_weight(function, factor)
    gain = written(function.gain * (ONE if common is None else common), conditions)
    for pole in roots_of(factor, conditions):
        height = accurate_ball(pole, 64).imag
        if height < 0:
            continue
        rows = (*function.rows[:3], (sp.Integer(function.delay), pole, sp.Integer(factor.power)))
        for j in range(factor.power):
            amplitude, phase = Amplitude.named(j, *rows), Phase.named(j, *rows)
            if common is not None:
                amplitude, phase = sp.Integer(2 if height > 0 else 1), sp.S.Zero
            if height > 0:
                radius, angle = _polar(pole, factor, conditions)
                terms.append(gain * amplitude * time**j * radius**time * sp.cos(angle * time + phase))
            else:
                terms.append(gain * amplitude * time**j * pole**time)
    return terms


def _polar(pole: sp.Expr, factor: Factor, conditions: Conditions) -> tuple[sp.Expr, sp.Expr]:
    """Of a pole above the real axis."""
    if isinstance(pole, Root):
        return sp.Abs(pole), Angle.named(pole.index, *pole.rows)
    if factor.in_radicals:
        radius = square_root(factor.poly[2], conditions)
        return radius, sp.acos(written(-factor.poly[1] / 2, conditions) / radius)
    turns = [f.exp / sp.I for f in sp.Mul.make_args(pole) if isinstance(f, sp.exp) and f.has(sp.I)]
    return sp.Abs(pole), turns[0] if turns else sp.pi / 2


def _spare_power(function: TwoSided) -> int:
    return function.inner_product.degree - function.top.degree - function.delay - 1


def _residue_modulo(function: TwoSided, factor: Factor) -> tuple[Poly, Poly]:
    """Two polynomials whose ratio at each root of a simple factor is that root's weight, less the gain."""
    (top, inner, outer, _), power, modulus = function.parts, _spare_power(function), factor.poly.reversed()
    above = top.reversed().shifted(max(power, 0)) % modulus
    return above, (inner.reversed() * outer).derivative().shifted(max(-power, 0)) % modulus


def _common_weight(function: TwoSided, factor: Factor) -> Scalar | None:
    """The residue, if it is the same at every root of the factor, as in 1/(1 - c z^-5)."""
    if factor.power > 1 or abs(_spare_power(function)) > 200 or not all(map(is_algebraic, function.coefficients)):
        return None
    above, below = _residue_modulo(function, factor)
    ratio = above.leading / below.leading
    return ratio if above == below.scaled(ratio) else None


def exclude_coincidences(function: TwoSided, conditions: Conditions) -> None:
    """The terms of two poles each grow without bound as the poles meet, so such values are ruled out."""
    if not parameters_of(*function.coefficients) or not _has_modes(function):
        return
    centred = function.delayed(-_centre(function))
    for side, first in ((centred, 0), (centred.mirrored(), 1)):
        gaps = [_resultant(a.poly, b.poly) for a, b in combinations(side.inner, 2)]
        gaps += [f.poly[1] ** 2 - 4 * f.poly[2] for f in side.inner if f.poly.degree == 2]
        spare = side.inner_product.degree - side.top.degree - side.delay + _layout(side, first)[1]
        gaps += [f.poly.leading for f in side.inner if f.power > max(spare, 1)]
        for gap in gaps:
            for factor, power in factors_of(gap)[1] if isinstance(gap, Element) else ():
                if power > 0 and parameters_of(factor):
                    conditions.require(factor, NONZERO, "the formula for the sequence needs distinct poles")


def _resultant(a: Poly, b: Poly) -> Scalar:
    rest = b.reversed() % a.reversed()
    return rest[0] if a.degree == 1 else rest[0] ** 2 - a[1] * rest[0] * rest[1] + a[2] * rest[1] ** 2


def region_of(function: TwoSided, conditions: Conditions) -> Roc:
    inner = largest(m for factor in function.inner for m in moduli(factor, conditions))
    outers = [m for factor in function.outer for m in moduli(factor, conditions)]
    if not outers:
        return Roc(inner, sp.oo)
    return Roc(inner, reciprocal_expr(largest(outers), conditions))
