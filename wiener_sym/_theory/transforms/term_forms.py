"""How the terms of a sequence are written once their weights are known: as a table of transforms has them."""

from collections.abc import Iterator
from math import prod

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import has_constants, shortest, size
from wiener_sym._algebra.named.waves import sum_of_waves, with_hyperbolic_pairs
from wiener_sym._algebra.scalars.factoring import formal_factors
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.fractions import common_factor, is_polynomial, numerator_of
from wiener_sym._algebra.scalars.inspection import algebraic_degree, conjugate, is_algebraic
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.quadratics import Pair

_MAX_DEGREE_TO_FACTOR = 12
_MAX_PHASES = 4


def polynomial_in_time(weights: Poly, time: sp.Expr, conditions: Conditions) -> tuple[sp.Expr, sp.Expr]:
    """Write the sum of w_j time^j as a constant and a shape such as (n + 1)(n + 2)."""
    scale = weights.leading
    if weights.degree > 0 and not all(map(is_algebraic, weights.scaled(1 / scale))):
        scale = ONE
    shape = _sum(weights.scaled(1 / scale), time, conditions)
    if shape.could_extract_minus_sign() or (shape.is_Add and time.could_extract_minus_sign() and weights.degree % 2):
        scale, shape = -scale, -shape
    forms = [(written(scale, conditions), shape)]
    if 0 < weights.degree <= _MAX_DEGREE_TO_FACTOR and algebraic_degree(*weights) == 1 and not has_constants(*weights):
        forms.insert(0, _factored(weights, time, conditions))
    products = [sp.Mul(*form, evaluate=False) for form in forms]
    return forms[products.index(shortest(products))]


def _sum(poly: Poly, variable: sp.Expr, conditions: Conditions) -> sp.Expr:
    return sp.Add(*(written(c, conditions) * variable**j for j, c in enumerate(poly)))


def _factored(weights: Poly, time: sp.Expr, conditions: Conditions) -> tuple[sp.Expr, sp.Expr]:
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


def single_wave(cosine: Scalar, sine: Scalar, pair: Pair, time: sp.Expr, conditions: Conditions) -> sp.Expr | None:
    """Write cosine cos(w time) + sine sin(w time) as one wave, if its phase is w or an angle in the weights."""
    for phase, c, s in _phases(cosine, sine, pair, conditions):
        turned = {sp.cos: cosine * c - sine * s, sp.sin: cosine * s + sine * c}
        for wave, other, first in ((sp.cos, sp.sin, c), (sp.sin, sp.cos, s)):
            if _vanishes(turned[other]):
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
    angles = sorted(
        {w.args[0] for w in waves if not w.has(sp.pi) or w.free_symbols} - {pair.angle}, key=sp.default_sort_key
    )
    for angle in angles[:_MAX_PHASES]:
        c, s = scalars([sp.cos(angle), sp.sin(angle)])
        yield from ((angle, c, s), (-angle, c, -s))
    unit = pair.root / scalar(pair.radius)
    c, s = (unit + conjugate(unit)) / 2, (conjugate(unit) - unit) * scalar(sp.I) / 2
    yield from ((pair.angle, c, s), (-pair.angle, c, -s))


def _vanishes(value: Scalar) -> bool:
    return value == 0 or sum_of_waves(numerator_of(value)) == 0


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
