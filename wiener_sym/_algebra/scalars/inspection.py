"""What can be read off a scalar: its generators, its size, its factors and its value."""

from collections.abc import Iterable, Sequence
from math import prod

import sympy as sp
from flint import acb, ctx, fmpq, fmpq_mpoly

from wiener_sym._algebra.numeric.balls import MAX_PRECISION, Ball, ball, conjugate_ball, proved_sign
from wiener_sym._algebra.numeric.conjugates import conjugated, is_complex_formula
from wiener_sym._algebra.scalars.field import Element, Field, Scalar, Term, has_high_degree, in_one_field, plain_expr
from wiener_sym._effort import product_cost, spend

_COST_OF_A_TERM = 12


def height_of(value: Scalar) -> int:
    """Count the bits of the longest whole number in a scalar."""
    numbers = [*value.top.coeffs(), *value.bottom.coeffs()] if isinstance(value, Element) else [value]
    return max(int(number.height_bits()) for number in numbers)


def degree_in(value: Element, generator: sp.Expr) -> int:
    """Return the higher of the numerator's and the denominator's degree in a generator."""
    index = value.field.generators.index(generator)
    return int(max(value.top.degrees()[index], value.bottom.degrees()[index]))


def generators_of(*values: Scalar) -> set[sp.Expr]:
    return {v.field.generators[i] for v in values if isinstance(v, Element) for i in v.indices}


def parameters_of(*values: Scalar) -> set[sp.Symbol]:
    return {symbol for generator in generators_of(*values) for symbol in generator.free_symbols}


def is_algebraic(value: Scalar) -> bool:
    """Say whether the value is a number whose form is canonical, so that a nonzero form means a nonzero value."""
    if not isinstance(value, Element):
        return True
    return all(index in value.field.relations for index in closure(value.field, value.indices))


def algebraic_degree(*values: Scalar) -> int:
    """Return the degree, over the free generators, of the field that holds the values."""
    elements = [value for value in in_one_field(values) if isinstance(value, Element)]
    if not elements:
        return 1
    field = elements[0].field
    used = closure(field, (index for element in elements for index in element.indices))
    return prod(int(field.relations[index].degrees()[index]) for index in used if index in field.relations)


def closure(field: Field, indices: Iterable[int]) -> list[int]:
    """Return the generators given, and those that their defining relations mention."""
    found = set(indices)
    for index, relation in sorted(field.all_relations.items()):
        if index in found:
            found.update(i for i, degree in enumerate(relation.degrees()) if degree > 0)
    return sorted(found)


def is_complex(*values: Scalar) -> bool:
    """Say whether any value is complex by its form, which for a named constant does not rule out a real value."""
    elements = (value for value in values if isinstance(value, Element) and value.field.complex_indices)
    return any(not value.field.complex_indices.isdisjoint(value.indices) for value in elements)


def conjugates(values: Sequence[Scalar]) -> list[Scalar]:
    """Conjugate scalars or balls."""
    if any(g is not sp.I and is_complex_formula(g) for g in generators_of(*filter(is_complex, values))):
        return next(filter(is_complex, values)).field.read(conjugated(plain_expr(value)) for value in values)
    return [_with_unit_negated(value) if is_complex(value) else conjugate_ball(value) for value in values]


def _with_unit_negated(value: Element) -> Scalar:
    field = value.field
    index = field.generators.index(sp.I)
    return Element(field, 2 * value.top.subs({index: 0}) - value.top, value.bottom)


def conjugate(value: Scalar) -> Scalar:
    return conjugates([value])[0] if is_complex(value) else conjugate_ball(value)


def squared_modulus(value: Scalar) -> Scalar:
    return value * conjugate(value)


def plain_balls(values: Sequence[Scalar]) -> list[Ball]:
    """Enclose the values, in real balls if all are real."""
    balls = list(map(scalar_ball, values))
    return balls if is_complex(*values) else [each.real for each in balls]


def scalar_ball(value: Scalar, point: dict[sp.Symbol, sp.Rational] | None = None) -> acb:
    if not isinstance(value, Element):
        return acb(value)
    balls = {index: ball(value.field.generators[index].xreplace(point or {})) for index in value.indices}

    def enclose(terms: list[Term]) -> acb:
        spend(len(terms) * (2 + len(balls)) * (1 + 4 * product_cost(ctx.prec)))
        return sum((prod((balls[i] ** power for i, power in powers), start=acb(c)) for c, powers in terms), acb(0))

    top, bottom = value.terms
    return enclose(top) / enclose(bottom)


def sign_of(value: Scalar) -> int:
    """Return the proved sign of a real number."""
    if not isinstance(value, Element):
        return (value > 0) - (value < 0)
    most = 8 * MAX_PRECISION if is_algebraic(value) else 8192
    return proved_sign(lambda: scalar_ball(value), lambda: value, most)


def factors_of(value: Scalar) -> tuple[fmpq, list[tuple[Element, int]]]:
    """Return a rational, and irreducible polynomials with their exponents, which are negative for the denominator.

    A polynomial of a very high degree is only made square-free.
    """
    if not isinstance(value, Element):
        return value, []
    if value.factored is None:
        value.factored = _factors(value)
    return value.factored[0], list(value.factored[1])


def _factors(value: Element) -> tuple[fmpq, list[tuple[Element, int]]]:
    (top_scale, tops), (bottom_scale, bottoms) = _factored(value.top), _factored(value.bottom)
    powers = [*tops, *((factor, -power) for factor, power in bottoms)]
    factors = [(value.field.fraction(factor), int(power)) for factor, power in powers]
    # A polynomial in a kept radical may be rational.
    content = prod((f**power for f, power in factors if not isinstance(f, Element)), start=top_scale / bottom_scale)
    return content, [(f, power) for f, power in factors if isinstance(f, Element)]


def factoring_cost(polynomial: fmpq_mpoly) -> float:
    generators = sum(degree > 0 for degree in polynomial.degrees())
    return len(polynomial) * (_COST_OF_A_TERM + generators**2 / 10)


def _factored(polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    spend(factoring_cost(polynomial))
    return polynomial.factor_squarefree() if has_high_degree(polynomial) else polynomial.factor()


def step_cost(value: Scalar) -> float:
    """Estimate the work of a product and a sum with such a number. An ``Element`` counts its own work."""
    if isinstance(value, fmpq):
        return 0.5 + value.height_bits() / 50
    return 0.5 if isinstance(value, Element) else 1 + product_cost(ctx.prec)
