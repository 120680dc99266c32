"""The terms n^j p^n that the poles of one factor add to a sequence, written as a table of transforms has them.

A conjugate pair is a damped cosine.
"""

from collections.abc import Iterator
from itertools import zip_longest
from math import prod

import sympy as sp

from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.named.constant import has_complex_values
from wiener_sym._algebra.named.forms import has_constants, is_named, shortest, size
from wiener_sym._algebra.named.modes import Amplitude, Phase
from wiener_sym._algebra.named.waves import sum_of_waves, with_hyperbolic_pairs
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.scalars.factoring import formal_factors
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.fractions import common_factor, is_polynomial, numerator_of
from wiener_sym._algebra.scalars.inspection import (
    algebraic_degree,
    conjugate,
    is_algebraic,
    is_complex,
    parameters_of,
    sign_of,
)
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import (
    Angle,
    Factor,
    Pair,
    Root,
    centre_and_spread,
    low_order_roots,
    roots_of,
    signed_cosine,
)
from wiener_sym._algebra.sided.two_sided import degree_of
from wiener_sym._limits import ORDER

_MAX_DEGREE_TO_FACTOR = 12
_MAX_PHASES = 4
_MAX_ORDER_IN_LETTERS = 5


def is_long_quadratic(factor: Factor) -> bool:
    """Say whether a quadratic's coefficients hold so many square roots that its own roots are best left unexpanded."""
    poly = factor.poly
    return poly.degree == 2 and factor.in_radicals and (has_constants(*poly) or algebraic_degree(*poly) > 4)


def has_quadratic_terms(function: CircleSided, factor: Factor, conditions: Conditions) -> bool:
    """Say whether a long quadratic's terms can be worked out modulo it. With letters that pays in a damped cosine."""
    if factor.power > 1 or all(map(is_algebraic, function.coefficients)):
        return factor.power == 1
    is_plain = factor.has_long_letters and not function.is_complex and not any(map(is_named, function.coefficients))
    is_low = degree_of(function.denominators) <= _MAX_ORDER_IN_LETTERS
    return is_plain and is_low and conditions.proves(centre_and_spread(factor.poly)[1], NONNEGATIVE)


def terms_of_poles(function: CircleSided, factor: Factor, time: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    if is_long_quadratic(factor) and has_quadratic_terms(function, factor, conditions):
        return _quadratic_terms(function, factor, time, conditions)
    if factor.in_radicals:
        found = low_order_roots(factor.poly, conditions)
        if isinstance(found, Pair):
            # In a real sequence, the conjugate pole has the conjugate weight.
            poles = [found.root, conjugate(found.root)] if function.is_complex else [found.root]
        else:
            poles = found

        def weigh() -> list[list[Scalar]]:
            return [function.series.mode_weights(pole, factor.power) for pole in poles]

        weights = weigh() if parameters_of(*function.coefficients) else function.if_short(weigh)
        if weights is not None:
            scaled = [Poly(row).scaled(function.scale) for row in weights]
            if isinstance(found, Pair):
                return [_damped_cosine(scaled, found, time, conditions)]
            # A pole that the numerator cancels has no weight.
            return [_exponential(row, pole, time, conditions) for row, pole in zip(scaled, poles, strict=True) if row]
    return _named_terms(function, factor, time, conditions)


def _quadratic_terms(function: CircleSided, factor: Factor, time: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    """The residue at the root centre + s is even + odd s, so that s itself never enters the arithmetic."""
    numerator, denominator = _residue_modulo(function, factor)
    modulus, centre = factor.poly.reversed(), -factor.poly[1] / 2
    residue = (numerator * denominator.inverse_modulo(modulus) % modulus).scaled(function.scale)
    square = centre * centre - factor.poly[2]
    if factor.has_long_letters:
        angle = sp.acos(signed_cosine(centre, factor.poly[2], conditions), evaluate=False) * time
        waves = written(2 * residue(centre), conditions) * sp.cos(angle)
        waves += _times_root(-2 * residue[1], -square, conditions) * sp.sin(angle)
        return [square_root(factor.poly[2], conditions) ** time * waves]
    even, odd, middle = (written(value, conditions) for value in (residue(centre), residue[1], centre))
    if sign_of(square) > 0:
        spread = sp.sqrt(written(square, conditions))
        return [(even + sign * odd * spread) * (middle + sign * spread) ** time for sign in (1, -1)]
    radius, height = (sp.sqrt(written(value, conditions)) for value in (factor.poly[2], -square))
    angle = sp.acos(middle / radius, evaluate=False) * time
    return [radius**time * (2 * even * sp.cos(angle) - 2 * odd * height * sp.sin(angle))]


def _times_root(weight: Scalar, square: Scalar, conditions: Conditions) -> sp.Expr:
    forms = [written(weight, conditions) * square_root(square, conditions)]
    if len(signs := conditions.signs(weight) - {0}) == 1:
        forms.append(min(signs) * square_root(weight * weight * square, conditions))
    return shortest(forms)


def _exponential(weights: Poly, pole: Scalar, time: sp.Expr, conditions: Conditions) -> sp.Expr:
    scale, shape = _polynomial_in_time(weights, time, conditions)
    base = written(pole, conditions)
    scale, exponent = rebased(scale, base, time)
    term = sp.Mul(scale, shape, _power(base, exponent, pole, conditions))
    return sp.powsimp(term, combine="exp") if base.is_Symbol or (1 / base).is_Symbol else term


def _power(base: sp.Expr, time: sp.Expr, value: Scalar, conditions: Conditions) -> sp.Expr:
    """On the left side, 4^n reads better than (1/4)^-n."""
    if time.as_coeff_Add()[1].could_extract_minus_sign() and not time.has(sp.Abs):
        inverse = written(1 / value, conditions)
        if size(inverse) <= size(base):
            return inverse**-time
    return base**time


def _damped_cosine(weights: list[Poly], pair: Pair, time: sp.Expr, conditions: Conditions) -> sp.Expr:
    """The ``weights`` are those of the root, and of its conjugate unless the sequence is real."""
    waves, twins = [], weights[1] if weights[1:] else weights[0].conjugated()
    for j, (weight, twin) in enumerate(zip_longest(weights[0], twins, fillvalue=ZERO)):
        cosine, sine = weight + twin, (weight - twin) * scalar(sp.I)
        waves += [part * time**j for part in _waves(cosine, sine, pair, time, conditions)]
    total, exponent = sp.Add(*waves), time
    if not total.is_Add:
        weight, wave = total.as_independent(*time.free_symbols, as_Add=False)
        weight, exponent = rebased(weight, pair.radius, time)
        total = weight * wave
    return pair.radius**exponent * total


def _waves(cosine: Scalar, sine: Scalar, pair: Pair, time: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    """Return the terms of cosine cos(w time) + sine sin(w time)."""
    if cosine != 0 and sine != 0 and is_algebraic(cosine) and is_algebraic(sine) and not is_complex(cosine, sine):
        direction = sign_of(sine / cosine)
        phase = direction * _arctangent(written(direction * sine / cosine, conditions))
        if phase.has(sp.atan) and (single := _single_wave(cosine, sine, pair, time, conditions)) is not None:
            return [single]
        amplitude = sign_of(cosine) * square_root(cosine * cosine + sine * sine, conditions)
        angle = pair.angle * time - phase
        return [amplitude * sp.cos(angle if angle.has(sp.acos) else shortest([angle, sp.expand_mul(angle)]))]
    if cosine != 0 and sine != 0 and (single := _single_wave(cosine, sine, pair, time, conditions)) is not None:
        return [single]
    return [written(w, conditions) * f(pair.angle * time) for w, f in ((cosine, sp.cos), (sine, sp.sin))]


def _arctangent(value: sp.Expr) -> sp.Expr:
    """SymPy would pull a minus sign out of a positive sum."""
    angle = sp.atan(value)
    return sp.atan(value, evaluate=False) if angle.has(sp.atan) else angle


def _named_terms(function: CircleSided, factor: Factor, time: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    function = function.with_scale_in_top
    terms, common = [], _common_weight(function, factor)
    scale = written(function.scale * (ONE if common is None else common), conditions)
    has_pairs = not any(map(has_complex_values, function.rows))
    for pole in roots_of(factor, conditions):
        height = accurate_ball(pole, 64).imag if has_pairs else 0
        if height < 0:
            continue
        rows = (*function.rows[:3], (sp.Integer(function.delay), pole, sp.Integer(factor.power)))
        for j in range(factor.power):
            amplitude, phase = Amplitude.named(j, *rows), Phase.named(j, *rows)
            if common is not None:
                amplitude, phase = sp.Integer(2 if height > 0 else 1), sp.S.Zero
            if height > 0:
                radius, angle = _polar(pole, factor, conditions)
                terms.append(scale * amplitude * time**j * radius**time * sp.cos(angle * time + phase))
            else:
                terms.append(scale * amplitude * time**j * pole**time)
    return terms


def _polar(pole: sp.Expr, factor: Factor, conditions: Conditions) -> tuple[sp.Expr, sp.Expr]:
    """Return the modulus and the angle of a pole above the real axis."""
    if isinstance(pole, Root):
        return sp.Abs(pole), Angle.named(pole.index, *pole.rows)
    if factor.in_radicals:
        radius = square_root(factor.poly[2], conditions)
        return radius, sp.acos(written(-factor.poly[1] / 2, conditions) / radius)
    turns = [f.exp / sp.I for f in sp.Mul.make_args(pole) if isinstance(f, sp.exp) and f.has(sp.I)]
    return sp.Abs(pole), turns[0] if turns else sp.pi / 2


def _residue_modulo(function: CircleSided, factor: Factor) -> tuple[Poly, Poly]:
    """Return two polynomials whose ratio at each root of a simple factor is that root's weight, without the scale."""
    top, causal, anticausal, _ = function.series
    power, modulus = -function.series.poles_at_origin - 1, factor.poly.reversed()
    numerator = top.reversed().shifted(max(power, 0)) % modulus
    return numerator, (causal.reversed() * anticausal).derivative().shifted(max(-power, 0)) % modulus


def _common_weight(function: CircleSided, factor: Factor) -> Scalar | None:
    """Return the residue, if it is the same at every root of the factor, as in 1/(1 - c z^-5)."""
    is_far = abs(function.series.poles_at_origin + 1) > 2 * ORDER.most
    if factor.power > 1 or is_far or not all(map(is_algebraic, function.coefficients)):
        return None
    numerator, denominator = _residue_modulo(function, factor)
    ratio = numerator.leading / denominator.leading
    return ratio if numerator == denominator.scaled(ratio) else None


def _polynomial_in_time(weights: Poly, time: sp.Expr, conditions: Conditions) -> tuple[sp.Expr, sp.Expr]:
    """Write the sum of w_j time^j as a constant and a shape such as (n + 1)(n + 2)."""
    scale = weights.leading
    if weights.degree > 0 and not all(map(is_algebraic, weights.scaled(1 / scale))):
        scale = ONE
    shape = _sum(weights.scaled(1 / scale), time, conditions)
    if shape.could_extract_minus_sign() or (shape.is_Add and time.could_extract_minus_sign() and weights.degree % 2):
        scale, shape = -scale, -shape
    forms = [(written(scale, conditions), shape)]
    if 0 < weights.degree <= _MAX_DEGREE_TO_FACTOR and algebraic_degree(*weights) == 1 and not has_constants(*weights):
        forms.insert(0, _factored_in_time(weights, time, conditions))
    products = [sp.Mul(*form, evaluate=False) for form in forms]
    return forms[products.index(shortest(products))]


def _sum(poly: Poly, variable: sp.Expr, conditions: Conditions) -> sp.Expr:
    return sp.Add(*(written(c, conditions) * variable**j for j, c in enumerate(poly)))


def _factored_in_time(weights: Poly, time: sp.Expr, conditions: Conditions) -> tuple[sp.Expr, sp.Expr]:
    """Factor the polynomial in n itself, where the time is such as n - 1 or -n."""
    offset, rest = time.as_coeff_Add()
    slope, variable = rest.as_coeff_Mul()
    poly = Poly(weights.taylor(scalar(offset), weights.degree + 1)).stretched(scalar(slope))
    factors = [(f.scaled(1 / common_factor(f.reversed())), power) for f, power in formal_factors(poly)]
    scale = poly.leading / prod((f.leading**power for f, power in factors), start=ONE)
    return written(scale, conditions), sp.Mul(*(_sum(f, variable, conditions) ** power for f, power in factors))


def rebased(weight: sp.Expr, base: sp.Expr, time: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Choose a weight and an exponent for weight base^time: p p^(n - 1) is p^n, if that leaves a simpler weight."""
    offset, variable = time.as_coeff_Add()
    if offset == 0 or variable == 0 or base.has(sp.Add) or base == 0:
        return weight, time
    other = weight * base**offset
    is_better = _complexity(other) < _complexity(weight) and _divisors(other) <= _divisors(weight)
    return (other, variable) if is_better else (weight, time)


def _complexity(weight: sp.Expr) -> tuple[int, int]:
    number, rest = weight.as_coeff_Mul(rational=True)
    return 0 if rest == 1 else size(rest), abs(number.p) * number.q


def _divisors(product: sp.Expr) -> set[sp.Expr]:
    return {part.base for part in sp.Mul.make_args(product) if part.is_Pow and part.exp.is_negative}


def _single_wave(cosine: Scalar, sine: Scalar, pair: Pair, time: sp.Expr, conditions: Conditions) -> sp.Expr | None:
    """Write cosine cos(w time) + sine sin(w time) as one wave, if its phase is w or an angle in the weights."""
    for phase, c, s in _phases(cosine, sine, pair, conditions):
        turned = {sp.cos: cosine * c - sine * s, sp.sin: cosine * s + sine * c}
        for wave, other, first in ((sp.cos, sp.sin, c), (sp.sin, sp.cos, s)):
            if turned[other] == 0 or sum_of_waves(numerator_of(turned[other])) == 0:
                amplitudes = [turned[wave]]
                if first != 0 and is_polynomial(quotient := cosine / first):
                    amplitudes.append(quotient)
                angle = pair.angle * time + phase
                angle = shortest([sp.expand_mul(angle), sp.factor_terms(sp.expand_mul(angle)), angle])
                return shortest(written(amplitude, conditions) for amplitude in amplitudes) * wave(angle)
    return None


def _phases(
    cosine: Scalar, sine: Scalar, pair: Pair, conditions: Conditions
) -> Iterator[tuple[sp.Expr, Scalar, Scalar]]:
    """Yield the angles to try as a phase, each with its cosine and sine."""
    if pair.angle.has(sp.acos) or has_constants(cosine, sine):
        return
    waves = sp.Tuple(written(cosine, conditions), written(sine, conditions)).atoms(sp.cos, sp.sin)
    angles = {w.args[0] for w in waves if not w.has(sp.pi) or w.free_symbols} - {pair.angle}
    for angle in sorted(angles, key=sp.default_sort_key)[:_MAX_PHASES]:
        c, s = scalars([sp.cos(angle), sp.sin(angle)])
        yield from ((angle, c, s), (-angle, c, -s))
    unit = pair.root / scalar(pair.radius)
    c, s = (unit + conjugate(unit)) / 2, (conjugate(unit) - unit) * scalar(sp.I) / 2
    yield from ((pair.angle, c, s), (-pair.angle, c, -s))


def sum_of_terms(terms: list[sp.Expr]) -> sp.Expr:
    """Add the terms, with the letters that all share in front, as in (a^n - b^n)/(a - b)."""
    total = sp.Add(*terms)
    if len(terms) < 2 or not total.is_Add:
        return total
    if len(terms) == 2 and total.has(sp.exp) and (joined := with_hyperbolic_pairs(total)) != total:
        return joined
    front, rests = [], [list(sp.Mul.make_args(term)) for term in total.args]
    for factor in [part for part in rests[0] if part.free_symbols]:
        base, power = factor.as_base_exp()
        twin = (-base) ** power if base.is_Add and power.is_odd else None
        if all(factor in rest or twin in rest for rest in rests):
            front.append(factor)
            for rest in rests:
                rest[rest.index(factor if factor in rest else twin)] = sp.S.One if factor in rest else -sp.S.One
    return sp.Mul(*front, sp.Add(*(sp.Mul(*rest) for rest in rests))) if front else total
