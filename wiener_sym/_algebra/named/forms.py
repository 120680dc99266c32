"""From scalars back to SymPy, factored and grouped as a careful author would. These forms hold for any parameters."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import combinations

import sympy as sp

from wiener_sym._algebra.named.constant import Constant, Gain, Row
from wiener_sym._algebra.named.wrappers import Held
from wiener_sym._algebra.scalars.field import (
    Element,
    Scalar,
    factors_of,
    generators_of,
    is_algebraic,
    parameters_of,
    plain_expr,
)
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar, scalars

# Past this many terms, searching for the best grouping costs more than it gives.
MAX_TERMS_TO_GROUP = 40


def compact(value: Scalar) -> sp.Expr:
    return plain_expr(value) if is_algebraic(value) else in_radicals(factored_expr(value))


def row_of(values: Iterable[Scalar]) -> Row:
    """Scalars as the data of a named constant."""
    return tuple(compact(value) if parameters_of(value) else in_radicals(plain_expr(value)) for value in values)


def in_few_square_roots(number: sp.Expr, most: int = 3) -> bool:
    """Whether it is cheap to take back into exact arithmetic."""
    roots = {power for power in number.atoms(sp.Pow) if power.exp.is_Rational and not power.exp.is_Integer}
    angles = {f.args[0] for f in number.atoms(sp.cos, sp.sin, sp.exp) if f.has(sp.pi)}
    square = all(power.exp.q == 2 for power in roots)
    return square and len({power.base for power in roots}) + 2 * len(angles) <= most and not number.has(Constant)


def may_have_imaginary_roots(value: sp.Basic) -> bool:
    """They come from the poles of a quadratic, and so only where poles are raised to a symbolic power."""
    powers = value.atoms(sp.Pow)
    has_roots = value.has(sp.I) or any(map(is_root_of_letters, powers))
    return has_roots and any(power.exp.free_symbols for power in powers)


def is_root_of_letters(value: sp.Basic) -> bool:
    return bool(value.is_Pow and value.exp.is_Rational and not value.exp.is_Integer and value.base.free_symbols)


def held(expr: sp.Expr) -> Scalar:
    return scalar(expr if expr.is_Rational else Held.named(0, [expr]))


def has_constants(*values: Scalar) -> bool:
    return any(isinstance(generator, Constant) for generator in generators_of(*values))


def is_named(value: Scalar) -> bool:
    """Whether the value is in constants that square roots do not express."""
    return any(
        isinstance(g, Constant) and not isinstance(g, Held) and not (isinstance(g, Gain) and g.has_radicals)
        for g in generators_of(value)
    )


def size(expr: sp.Expr) -> int:
    if isinstance(expr, Constant):
        return 8
    return 1 + sum(map(size, expr.args)) if expr.args else int(expr != -1)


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
    """``gain_by_square_roots`` as a formula, grouped so that the first root is written as few times as it can be."""
    spectrum = Poly(scalars(row))
    middle = spectrum[len(row) // 2]
    root_of_ends = sp.sqrt(compact(end_product(spectrum)))
    if len(row) == 3:
        return sp.Mul(sp.S.Half, compact(middle) + root_of_ends, evaluate=False)
    twice = compact(middle - 2 * spectrum[0]) + root_of_ends
    return sp.Mul(sp.S.Half**2, twice + sp.sqrt(twice**2 - compact(16 * spectrum[0] ** 2)), evaluate=False)


def factored_expr(value: Scalar, depth: int = 0) -> sp.Expr:
    if not isinstance(value, Element) or is_algebraic(value):
        return plain_expr(value)
    if len(value.top) + len(value.bottom) > 10 * MAX_TERMS_TO_GROUP:
        return value.expr
    content, factors = factors_of(value)
    factors = _with_pairs_joined(factors)
    for place, (factor, power) in enumerate(factors):
        if _reads_better_negated(factor):
            factors[place], content = (-factor, power), content * (-1) ** (power % 2)
    odd = next((place for place, (f, power) in enumerate(factors) if power % 2 and _has_both_signs(f)), None)
    if content < 0 and odd is not None and not _has_constant(factors[odd][0]):
        factors[odd], content = (-factors[odd][0], factors[odd][1]), -content
    parts = [_grouped(factor, depth) ** power for factor, power in _with_gain_divided_in(factors)]
    product, generators = sp.Mul(plain_expr(content), *parts), generators_of(value)
    sines = {1 - g**2: sp.sin(g.args[0]) ** 2 for g in generators if isinstance(g, sp.cos)}
    product = product.xreplace(sines) if sines else product
    has_powers = any(g.is_Pow and g.base.is_Symbol and g.exp.free_symbols for g in generators)
    return sp.powsimp(product, combine="exp") if has_powers else product


def _has_both_signs(polynomial: Element) -> bool:
    return len({c > 0 for c in polynomial.top.coeffs()}) == 2


def _has_constant(polynomial: Element) -> bool:
    return not any(polynomial.top.monoms()[-1])


def _reads_better_negated(polynomial: Element) -> bool:
    """The term of lowest degree is written positive: 1 - a^2, not a^2 - 1."""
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
    """For conjugates u + v and u - v, whose product is a difference of squares."""
    if a.top.monoms() != b.top.monoms() or list(map(abs, a.top.coeffs())) != list(map(abs, b.top.coeffs())):
        return False
    return size(_grouped(joined, 0)) < size(_grouped(a, 0)) + size(_grouped(b, 0))


def _with_gain_divided_in(factors: list[tuple[Element, int]]) -> list[tuple[Element, int]]:
    """(g - r)/g is written 1 - r/g, which spells out the radicals of g once."""
    for i, (gain, power) in enumerate(factors):
        if power < 0 and isinstance(gain.expr, Gain):
            for j, (factor, own) in enumerate(factors):
                degree = polynomial_in(factor, gain.expr).degree
                if own == 1 and 0 < degree <= -power and factor.bottom.is_one():
                    factors[i], factors[j] = (gain, power + degree), (factor / gain**degree, 1)
                    break
    return factors


def _grouped(value: Element, depth: int) -> sp.Expr:
    """A polynomial collected in whichever generator leaves the shortest coefficients."""
    if not value.bottom.is_one():
        gain = value.field.fraction(value.bottom)
        (generator,) = generators_of(gain)
        collected, degree = polynomial_in(value * gain, generator), polynomial_in(gain, generator).degree
        return sp.Add(*(factored_expr(c, depth + 1) * generator ** (j - degree) for j, c in enumerate(collected)))
    generators = generators_of(value)
    if len(value.top) < 3 or not 1 < len(generators) < 10:
        return value.expr
    collections = sorted(
        ((polynomial_in(value, g), g) for g in generators), key=lambda p: (p[0].degree, p[1].sort_key())
    )
    tries = 4 if depth == 0 and len(value.top) <= MAX_TERMS_TO_GROUP else 1
    forms = [
        sp.Add(*(factored_expr(c, depth + 1) * g**j for j, c in enumerate(collected)))
        for collected, g in collections[:tries]
    ]
    return min([value.expr, *forms], key=size)


def square_part(value: Scalar) -> tuple[list[tuple[Element, int]], Scalar]:
    """Factors with their exponents halved, and what is left under the root."""
    halves = [(factor, power // 2 if power > 0 else -(-power // 2)) for factor, power in factors_of(value)[1]]
    for factor, power in halves:
        value = value / factor ** (2 * power)
    return [(factor, power) for factor, power in halves if power], value


def algebraic_root(value: Scalar) -> Scalar:
    """The square root of a positive number, with whole numbers under the root sign."""
    if not isinstance(value, Element):
        return scalar(sp.sqrt(plain_expr(value)))
    content, primitive = value.expr.primitive()
    outside, inside = sp.sqrt(content).as_coeff_Mul()
    return scalar(outside * sp.sqrt(inside**2 * primitive))


def like_terms(expr: sp.Expr, is_number: Callable[[sp.Expr], bool]) -> dict[tuple[sp.Expr, ...], sp.Expr]:
    """For each product of factors that are not numbers, the sum of the numbers that multiply it."""
    weights: dict[tuple[sp.Expr, ...], list[sp.Expr]] = {}
    for term in sp.Add.make_args(expr):
        numbers, others = sp.sift(sp.Mul.make_args(term), is_number, binary=True)
        weights.setdefault(tuple(others), []).append(sp.Mul(*numbers))
    return {others: sp.Add(*numbers) for others, numbers in weights.items()}
