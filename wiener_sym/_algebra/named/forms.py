"""From scalars back to SymPy, factored and grouped as a careful author would. These forms hold for any parameters."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import combinations

import sympy as sp

from wiener_sym._algebra.named.constant import Constant, Gain, Row
from wiener_sym._algebra.named.wrappers import Held, RealPart
from wiener_sym._algebra.numeric.conjugates import conjugated, is_complex_formula
from wiener_sym._algebra.scalars.field import MAX_DEGREE_TO_FACTOR, ONE, Element, Scalar, plain_expr
from wiener_sym._algebra.scalars.fractions import common_factor, denominator_of, numerator_of
from wiener_sym._algebra.scalars.inspection import (
    factors_of,
    generators_of,
    is_algebraic,
    is_complex,
    parameters_of,
    sign_of,
    squared_modulus,
)
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._symbols import VARIABLES

# Past this many terms, searching for the best grouping costs more than it gives.
MAX_TERMS_TO_GROUP = 40


def compact(value: Scalar) -> sp.Expr:
    return plain_expr(value) if is_algebraic(value) else in_radicals(factored_expr(value))


def row_of(values: Iterable[Scalar]) -> Row:
    """Write scalars as the data of a named constant."""
    return tuple(compact(value) if parameters_of(value) else in_radicals(plain_expr(value)) for value in values)


def in_few_square_roots(number: sp.Expr, most: int = 3) -> bool:
    """Say whether a number is cheap to take back into exact arithmetic."""
    roots = {power for power in number.atoms(sp.Pow) if power.exp.is_Rational and not power.exp.is_Integer}
    angles = {f.args[0] for f in number.atoms(sp.cos, sp.sin, sp.exp) if f.has(sp.pi)}
    square = all(power.exp.q == 2 for power in roots)
    return square and len({power.base for power in roots}) + 2 * len(angles) <= most and not number.has(Constant)


def outer_atoms(value: sp.Basic, *kinds: type) -> set[sp.Expr]:
    """Collect atoms, but not from the rows of named constants, which nest and would be walked again at each use."""
    found = {value} if isinstance(value, kinds) else set()
    return found.union(*(outer_atoms(part, *kinds) for part in (() if isinstance(value, Constant) else value.args)))


def may_have_imaginary_roots(value: sp.Basic) -> bool:
    """Imaginary roots come from a quadratic's poles, and so only where poles are raised to a symbolic power."""
    powers = value.atoms(sp.Pow)
    has_roots = value.has(sp.I) or any(map(is_root_of_letters, powers))
    return has_roots and any(power.exp.free_symbols for power in powers)


def has_high_power(value: sp.Basic) -> bool:
    """Say whether a letter has a high power. SymPy is slow to factor such a formula, and to put a fraction into it."""
    powers = (p for p in value.atoms(sp.Pow) if p.exp.is_Integer and p.base.free_symbols - VARIABLES)
    return any(abs(power.exp) > MAX_DEGREE_TO_FACTOR for power in powers)


def is_root_of_letters(value: sp.Basic) -> bool:
    return bool(value.is_Pow and value.exp.is_Rational and not value.exp.is_Integer and value.base.free_symbols)


def as_one_atom(expr: sp.Expr) -> Scalar:
    """Return a scalar that stands for the formula, which the arithmetic then leaves whole."""
    return scalar(expr if expr.is_Rational else Held.named(0, [expr]))


def as_real(value: Scalar) -> Scalar:
    """Mark a value that is known to be real, but may be written in complex constants."""
    if not is_complex(value) or not is_named(value):
        return value
    return scalar(RealPart.named(0, row_of([value])))


def has_constants(*values: Scalar) -> bool:
    return any(isinstance(generator, Constant) for generator in _unconjugated(*values))


def _unconjugated(*values: Scalar) -> Iterator[sp.Expr]:
    return (g.args[0] if isinstance(g, sp.conjugate) else g for g in generators_of(*values))


def is_named(value: Scalar) -> bool:
    """Say whether the value is in constants that square roots do not express."""
    return any(
        isinstance(g, Constant) and not isinstance(g, Held) and not (isinstance(g, Gain) and g.has_radicals)
        for g in _unconjugated(value)
    )


# Long formulas share their parts, which would otherwise be walked again at each use.
@lru_cache(maxsize=16384)
def size(expr: sp.Expr) -> int:
    if isinstance(expr, Constant):
        return 8
    return 1 + sum(map(size, expr.args)) if expr.args else int(expr != -1)


def shortest(forms: Iterable[sp.Expr]) -> sp.Expr:
    """Return the first form with the fewest letters and numbers. Signs do not count, so x and -x look alike."""
    forms = list(forms)
    return min(forms, key=leaves) if len(forms) > 1 else forms[0]


def times(weight: sp.Expr, other: sp.Expr) -> sp.Expr:
    """SymPy multiplies a number into a sum. This takes it out again: -2 (a + b) z, not (-2 a - 2 b) z."""
    if not weight.is_Add or other.is_Rational:
        return weight * other
    numbers = [term.as_coeff_Mul()[0] for term in weight.args]
    sign = -1 if all(number < 0 for number in numbers) else 1
    content = sign * (weight.primitive()[0] if weight.free_symbols and all(x.is_Integer for x in numbers) else 1)
    return sp.Mul(content, weight / content, other)


def reads_negative(expr: sp.Expr) -> bool:
    """Say whether a formula looks negative, as -a b and a - 1 do. That says nothing of its value."""
    return bool((expr.as_coeff_Add() if expr.is_Add else expr.as_coeff_Mul())[0] < 0)


@lru_cache(maxsize=16384)
def leaves(expr: sp.Expr) -> int:
    """Count the letters and numbers in a formula."""
    if isinstance(expr, Constant):
        return 4
    parts = expr.args if expr.is_Add else [part for part in expr.args if part != -1]
    return max(sum(map(leaves, parts)), 1)


def in_radicals(expr: sp.Expr) -> sp.Expr:
    if isinstance(expr, Held):
        return expr.rows[0][0]
    if isinstance(expr, Gain) and expr.has_radicals:
        return _gain_in_radicals(expr.rows[0])
    if isinstance(expr, Constant) or not expr.args:
        return expr
    arguments = tuple(map(in_radicals, expr.args))
    return expr if all(new is old for new, old in zip(arguments, expr.args, strict=True)) else expr.func(*arguments)


@lru_cache(maxsize=256)
def _gain_in_radicals(row: Row) -> sp.Expr:
    """Write ``gain_by_square_roots`` as a formula, grouped so that the first root stands as seldom as it can."""
    spectrum = Poly(scalars(row))
    outer = spectrum[0] if len(row) == 5 else 0
    middle = spectrum[len(row) // 2] - 2 * outer
    weight, radicand = without_rational_square(end_product(spectrum))
    common = common_factor([weight, factors_of(middle)[0]])
    total = compact(middle / common) + plain_expr(weight / common) * sp.sqrt(compact(radicand))
    if len(row) == 5:
        total, common = total + sp.sqrt(total**2 - compact((4 * outer / common) ** 2)), common / 2
    return total if common == 2 else sp.Mul(plain_expr(common / 2), total, evaluate=False)


def without_rational_square(value: Scalar) -> tuple[Scalar, Scalar]:
    """Return a positive rational c, and the rest v, in value = c^2 v."""
    weight = scalar(sp.sqrt(plain_expr(abs(factors_of(value)[0]) or ONE)).as_coeff_Mul()[0])
    return weight, value / weight**2


def factored_expr(value: Scalar, depth: int = 0) -> sp.Expr:
    if not isinstance(value, Element) or is_algebraic(value):
        return plain_expr(value)
    if len(value.top) + len(value.bottom) > 10 * MAX_TERMS_TO_GROUP:
        return value.expr
    return _factored(Key(value), min(depth, 1))


class Key:
    """An element as the key of a cache. The same values are written again and again, as parts of larger ones."""

    def __init__(self, value: Element) -> None:
        self.value, self.parts = value, (value.field, str(value.top), str(value.bottom))

    def __hash__(self) -> int:
        return hash(self.parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Key) and self.parts == other.parts


@lru_cache(maxsize=4096)
def _factored(key: Key, depth: int) -> sp.Expr:
    value = key.value
    content, factors = factors_of(value)
    factors = _with_pairs_joined(factors)
    for place, (factor, power) in enumerate(factors):
        if reads_better_negated(factor):
            factors[place], content = (-factor, power), content * (-1) ** (power % 2)
    factors = _with_gain_divided_in(factors)
    for place, (factor, power) in enumerate(factors):
        if not factor.bottom.is_one() and reads_negative(_grouped(factor, depth)):
            factors[place], content = (-factor, power), content * (-1) ** (power % 2)
    odd = next((place for place, (f, power) in enumerate(factors) if power % 2 and _has_either_sign(f)), None)
    if content < 0 and odd is not None and not _has_constant(factors[odd][0]):
        factors[odd], content = (-factors[odd][0], factors[odd][1]), -content
    parts = [_grouped(factor, depth) ** power for factor, power in factors]
    product, generators = sp.Mul(plain_expr(content), *parts), generators_of(value)
    sines = {1 - g**2: sp.sin(g.args[0]) ** 2 for g in generators if isinstance(g, sp.cos)}
    product = product.xreplace(sines) if sines else product
    if any(g.is_Pow and is_complex_formula(g) for g in generators):
        product = product.replace(lambda part: part.is_Mul, _with_conjugate_powers_joined)
    has_powers = any(g.is_Pow and g.base.is_Symbol and g.exp.free_symbols for g in generators)
    return sp.powsimp(product, combine="exp") if has_powers else product


def _with_conjugate_powers_joined(product: sp.Mul) -> sp.Expr:
    """p^m (p*)^m is (|p|^2)^m."""
    parts = list(product.args)
    for power in product.args:
        if power.is_Pow and power in parts and (twin := conjugated(power)) != power and twin in parts:
            parts.remove(twin)
            parts[parts.index(power)] = compact(squared_modulus(scalar(power.base))) ** power.exp
    return sp.Mul(*parts)


def _has_either_sign(factor: Element) -> bool:
    """Say whether a factor reads as well negated, as a - b does."""
    is_plain = factor.bottom.is_one() and _gain_in_divisor(factor) is None
    return is_plain and len({c > 0 for c in factor.top.coeffs()}) == 2


def _has_constant(polynomial: Element) -> bool:
    return not any(polynomial.top.monoms()[-1])


def reads_better_negated(polynomial: Element) -> bool:
    """The term of lowest degree is written positive: 1 - a^2, not a^2 - 1. A gain comes first of all: g - a r."""
    if (gain := _gain_in_divisor(polynomial)) is not None:
        return sign_of(polynomial_in(polynomial, gain)[1]) < 0
    return bool(min(polynomial.top.terms(), key=lambda term: sum(term[0]))[1] < 0)


def _with_pairs_joined(factors: list[tuple[Element, int]]) -> list[tuple[Element, int]]:
    """(1 - a)(1 + a) is shorter as 1 - a^2."""
    for (i, (a, power)), (j, (b, other_power)) in combinations(enumerate(factors), 2):
        if power == other_power and min(len(a.top), len(b.top)) > 1 and len(a.top) + len(b.top) < 12:
            joined = a * b
            if isinstance(joined, Element) and (len(joined.top) == 2 or _is_shorter(joined, a, b)):
                rest = [pair for place, pair in enumerate(factors) if place not in (i, j)]
                return _with_pairs_joined([*rest, (joined, power)])
    return factors


def _is_shorter(joined: Element, a: Element, b: Element) -> bool:
    """Say whether conjugates u + v and u - v are shorter as their product, which is a difference of squares."""
    if a.top.monoms() != b.top.monoms() or list(map(abs, a.top.coeffs())) != list(map(abs, b.top.coeffs())):
        return False
    return leaves(_grouped(joined, 0)) + 1 < leaves(_grouped(a, 0)) + leaves(_grouped(b, 0))


def _with_gain_divided_in(factors: list[tuple[Element, int]]) -> list[tuple[Element, int]]:
    """(g - r)/g is written 1 - r/g, and (g - r)/(g - s) is 1 + (s - r)/(g - s). That spells out the radicals once."""
    for i in sorted(range(len(factors)), key=lambda place: len(factors[place][0].top)):
        divisor, power = factors[i]
        if power < 0 and (gain := _gain_in_divisor(divisor)) is not None:
            for j, (factor, own) in enumerate(factors):
                degree = polynomial_in(factor, gain).degree if own > 0 and factor.bottom.is_one() else 0
                if 0 < degree * own <= -power and (degree == 1 or divisor.expr == gain):
                    factors[i], factors[j] = (divisor, power + degree * own), (factor / divisor**degree, own)
                    break
    return factors


def _gain_in_divisor(divisor: Element) -> Gain | None:
    """Return the gain g, if the divisor is g, or c g + s with a number c and a g that is written in radicals."""
    gains = [g for g in generators_of(divisor) if isinstance(g, Gain)]
    if len(gains) != 1 or not (gains[0].has_radicals or len(divisor.top) == 1):
        return None
    line = polynomial_in(divisor, gains[0])
    return gains[0] if line.degree == 1 and not isinstance(line[1], Element) else None


def _divided(value: Element, depth: int) -> sp.Expr:
    """Write a fraction from ``_with_gain_divided_in`` as a sum."""
    top, bottom = numerator_of(value), denominator_of(value)
    (gain,) = (g for g in generators_of(bottom) if isinstance(g, Gain))
    above, below = polynomial_in(top, gain), polynomial_in(bottom, gain)
    if len(value.bottom) == 1:
        return sp.Add(*(factored_expr(c, depth + 1) * gain ** (j - below.degree) for j, c in enumerate(above)))
    quotient, remainder = divmod(above, below)
    return factored_expr(quotient[0], depth + 1) + factored_expr(remainder[0] / bottom, depth + 1)


def _grouped(value: Element, depth: int) -> sp.Expr:
    """Collect a polynomial in whichever generator leaves the shortest coefficients."""
    if not value.bottom.is_one():
        return _divided(value, depth)
    generators = generators_of(value)
    if len(value.top) < 3 or not 1 < len(generators) < 10:
        return value.expr
    collections = [(polynomial_in(value, g), g) for g in generators]
    collections.sort(key=lambda pair: (pair[0].degree, pair[1].sort_key()))
    tries = 4 if depth == 0 and len(value.top) <= MAX_TERMS_TO_GROUP else 1
    forms = [
        sp.Add(*(times(factored_expr(c, depth + 1), g**j) for j, c in enumerate(collected)))
        for collected, g in collections[:tries]
    ]
    return min([value.expr, *forms], key=size)


def square_part(value: Scalar) -> tuple[list[tuple[Element, int]], Scalar]:
    """Return the factors that come out of a square root, with their exponents halved, and what is left under it."""
    halves = [(factor, power // 2 if power > 0 else -(-power // 2)) for factor, power in factors_of(value)[1]]
    for factor, power in halves:
        value = value / factor ** (2 * power)
    return [(factor, power) for factor, power in halves if power], value


def algebraic_root(value: Scalar) -> Scalar:
    """Return the square root of a positive number, with whole numbers under the root sign."""
    if not isinstance(value, Element):
        return scalar(sp.sqrt(plain_expr(value)))
    content, primitive = value.expr.primitive()
    outside, inside = sp.sqrt(content).as_coeff_Mul()
    return scalar(outside * sp.sqrt(inside**2 * primitive))


def like_terms(expr: sp.Expr, is_number: Callable[[sp.Expr], bool]) -> dict[tuple[sp.Expr, ...], sp.Expr]:
    """Map each product of factors that are not numbers to the sum of the numbers that multiply it."""
    weights: dict[tuple[sp.Expr, ...], list[sp.Expr]] = {}
    for term in sp.Add.make_args(expr):
        numbers, others = sp.sift(sp.Mul.make_args(term), is_number, binary=True)
        weights.setdefault(tuple(others), []).append(sp.Mul(*numbers))
    return {others: sp.Add(*numbers) for others, numbers in weights.items()}
