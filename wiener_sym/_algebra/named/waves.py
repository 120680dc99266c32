"""Sines, cosines and exponentials as tables have them.

The arithmetic keeps cos(3 w) as a polynomial in cos(w), and cosh(a) as a fraction in exp(a). This is the way back.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import prod

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_poly

from wiener_sym._algebra.named.forms import compact, factored_expr, has_constants
from wiener_sym._algebra.scalars.field import ONE, ZERO, Element, Field, Scalar, plain_expr
from wiener_sym._algebra.scalars.inspection import conjugate, degree_in, factors_of, generators_of, is_complex
from wiener_sym._algebra.scalars.tower import scalar

# A polynomial that would turn into more waves than this is left as it is.
_MAX_WAVES = 10_000
_MAX_TURNS, _MAX_GENERATORS_TO_TURN = 24, 10


def wave_forms(value: Element) -> Iterator[sp.Expr]:
    """Yield other ways to write the value. Each divides by just what the value divides by."""
    if _has(value, sp.cos, sp.sin) and all(_is_small(part, value.field) for part in (value.top, value.bottom)):
        rest, top, bottom = _parted(value, sp.cos, sp.sin)
        scales, sums = zip(*(sum_of_waves(part).primitive() for part in (top, bottom)), strict=True)
        sign = -1 if sums[0].could_extract_minus_sign() else 1
        if sums[1] != 0:
            yield sp.Mul(sign * scales[0] / scales[1], factored_expr(rest), sign * sums[0], 1 / sums[1])
    if is_complex(value):
        yield from _polar_forms(value)
    if _has(value, sp.exp) and len(value.bottom) == 1 < len(value.top) <= 4 and not has_constants(value):
        rest, top, bottom = _parted(value, sp.exp)
        terms = (sp.powsimp(term / compact(bottom), combine="exp") for term in sp.Add.make_args(plain_expr(top)))
        yield factored_expr(rest) * with_hyperbolic_pairs(sp.Add(*terms))


def _polar_forms(value: Element) -> Iterator[sp.Expr]:
    """Yield the form r exp(I m w), for a real r and an angle w of the value's field."""
    own = generators_of(value)
    for sine in (g for g in own if isinstance(g, sp.sin) and len(own) <= _MAX_GENERATORS_TO_TURN):
        unit = scalar(sp.exp(sp.I * sine.args[0]))
        reach = sum(degree_in(value, g) for g in own if isinstance(g, sp.cos | sp.sin) and g.args == sine.args)
        for turns in (sign * turns for turns in range(1, min(reach, _MAX_TURNS) + 1) for sign in (1, -1)):
            if not is_complex(radius := value * (conjugate(unit) if turns > 0 else unit) ** abs(turns)):
                yield compact(radius) * sp.exp(sp.I * turns * sine.args[0])
                return


def _has(value: Scalar, *kinds: type[sp.Function]) -> bool:
    return any(isinstance(generator, kinds) for generator in generators_of(value))


def _parted(value: Element, *kinds: type[sp.Function]) -> tuple[Scalar, Scalar, Scalar]:
    """Return rest, top and bottom in value = rest top/bottom, where no factor of the rest holds such a function."""
    rest, factors = factors_of(value)
    top = bottom = value.field.one
    for factor, power in factors:
        if not _has(factor, *kinds):
            rest *= factor**power
        elif power > 0:
            top *= factor.top**power
        else:
            bottom *= factor.top**-power
    return rest, value.field.fraction(top), value.field.fraction(bottom)


def _places_by_angle(field: Field) -> dict[sp.Expr, dict[type, int]]:
    places: dict[sp.Expr, dict[type, int]] = defaultdict(dict)
    for index, generator in enumerate(field.generators):
        if isinstance(generator, sp.cos | sp.sin):
            places[generator.args[0]][type(generator)] = index
    return places


def _is_small(polynomial: fmpq_mpoly, field: Field) -> bool:
    degrees = polynomial.degrees()
    spans = (1 + sum(int(degrees[i]) for i in pair.values()) for pair in _places_by_angle(field).values())
    return len(polynomial) * prod(spans) <= _MAX_WAVES


def sum_of_waves(polynomial: Scalar) -> sp.Expr:
    """Turn every product of sines and cosines into a sum: cos(a) cos(b) + sin(a) sin(b) is cos(a - b)."""
    if not (_has(polynomial, sp.cos, sp.sin) and _is_small(polynomial.top, polynomial.field)):
        return compact(polynomial)
    field, angles = polynomial.field, _places_by_angle(polynomial.field)
    places = {index for pair in angles.values() for index in pair.values()}
    weights: dict[tuple[int, tuple[int, ...]], fmpq_mpoly] = defaultdict(lambda: field.context.constant(0))
    for powers, c in polynomial.top.terms():
        rest = field.context.from_dict({tuple(0 if i in places else p for i, p in enumerate(powers)): c})
        counts = [[int(powers[pair[f]]) if f in pair else 0 for f in (sp.cos, sp.sin)] for pair in angles.values()]
        sines = sum(count[1] for count in counts)
        for choice in product(*(_harmonics(*count) for count in counts)):
            multiples, shares = zip(*choice, strict=True)
            weights[sines % 2, multiples] += rest * prod(shares, start=ONE) * (-1) ** (sines // 2)
    # Angles that are numbers can coincide here, even where the field took them as unrelated.
    waves: dict[sp.Expr, Scalar] = defaultdict(lambda: ZERO)
    for (is_sine, multiples), weight in weights.items():
        if weight:
            angle = sp.Add(*(multiple * base for multiple, base in zip(multiples, angles, strict=True)))
            factor, wave = (sp.sin if is_sine else sp.cos)(angle).as_coeff_Mul()
            waves[wave] += field.fraction(weight * fmpq(factor.p, factor.q))
    return sp.Add(*(compact(weight) * wave for wave, weight in waves.items()))


def _harmonics(cosines: int, sines: int) -> list[tuple[int, fmpq]]:
    """Return the j and c of the terms c exp(I j w) in cos(w)^cosines (I sin(w))^sines."""
    half = fmpq(1, 2)
    shares = (fmpq_poly([half, half]) ** cosines * fmpq_poly([-half, half]) ** sines).coeffs()
    return [(2 * j - cosines - sines, share) for j, share in enumerate(shares) if share]


def with_hyperbolic_pairs(total: sp.Expr) -> sp.Expr:
    """Write c exp(u) + c exp(-u) as 2 c cosh(u), and their difference as 2 c sinh(u)."""
    weights: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(total):
        exponent, rest = _exponent_and_rest(term)
        weights[exponent] += rest
    for exponent, weight in weights.items():
        twin = weights.get(-exponent) if exponent != 0 and not exponent.could_extract_minus_sign() else None
        if len(weights) == 2 and twin in (weight, -weight):
            return 2 * weight * (sp.cosh if twin == weight else sp.sinh)(sp.factor_terms(exponent))
    return total


def _exponent_and_rest(term: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return u and c in c exp(u). A power of r exp(a) counts as one of r times one of exp(a)."""
    exponent, rest = sp.S.Zero, sp.S.One
    for factor in sp.Mul.make_args(term):
        base, power = factor.as_base_exp()
        rates, others = sp.sift(sp.Mul.make_args(base), lambda part: part.as_base_exp()[0] is sp.E, binary=True)
        exponent += sp.Add(*(rate.as_base_exp()[1] for rate in rates)) * power
        rest *= sp.Mul(*others) ** power if rates else factor
    return sp.expand_mul(exponent), rest
