"""From scalars back to SymPy, in the shortest form that the conditions on the parameters allow.

A value is written in a few ways, and the one with the fewest letters and numbers is kept.
"""

import math
from collections.abc import Iterator

import sympy as sp
from flint import ctx, fmpq

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.readability import best_form, may_cancel
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE
from wiener_sym._algebra.named.constant import Constant, Gain, Row, has_complex_values
from wiener_sym._algebra.named.forms import (
    MAX_TERMS_TO_GROUP,
    algebraic_root,
    compact,
    factored_expr,
    has_constants,
    in_few_square_roots,
    in_radicals,
    is_named,
    leaves,
    reads_negative,
    shortest,
    size,
    square_part,
    times,
)
from wiener_sym._algebra.named.waves import wave_forms
from wiener_sym._algebra.named.wrappers import Guarded, HeldRoot, HeldWave, with_squares_worked_out
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar, plain_expr
from wiener_sym._algebra.scalars.fractions import denominator_of, numerator_of
from wiener_sym._algebra.scalars.inspection import (
    factors_of,
    generators_of,
    is_algebraic,
    is_complex,
    parameters_of,
    scalar_ball,
    sign_of,
    squared_modulus,
)
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._effort import spend

_COST_OF_A_TERM = 150
_MAX_TERMS_UNDER_ONE_ROOT = 8
_SHORT_ENOUGH = 4
# A number made of more irrational ones than this is printed as a decimal, whatever its form.
_MAX_NUMBERS = 2


def written(value: Scalar, conditions: Conditions) -> sp.Expr:
    """Return the shortest form found that is finite wherever the conditions hold."""
    if not isinstance(value, Element):
        return plain_expr(value)
    if len(value.top) == 1 == len(value.bottom) and isinstance(value.expr, Constant) and is_named(value):
        return in_radicals(value.expr)
    spend(_COST_OF_A_TERM * (len(value.top) + len(value.bottom)))
    if is_algebraic(value):
        if _cancels_badly(value):
            return Guarded.named(0, [value.expr])
        return shortest([*_turned(value), value.expr, *_as_atoms(value), *wave_forms(value)])
    is_held = any(isinstance(generator, HeldRoot | HeldWave) for generator in generators_of(value))
    form = shortest(_held_forms(value, conditions)) if is_held else _as_it_factors(value, conditions)
    if parameters_of(value) or len(_numbers_in(value)) <= _MAX_NUMBERS:
        is_plain = leaves(form) <= _SHORT_ENOUGH and not may_cancel(form)
        form = form if is_plain else best_form([form, *conditions.reasoning.short_forms(value)])
    # Time scales can differ by any factor, and then a gain is a small difference of large numbers.
    has_sum = conditions.time.is_continuous and not parameters_of(value) and form.has(sp.Add)
    return Guarded.named(0, [form]) if has_sum and _cancels_badly(value) else form


def _numbers_in(value: Element) -> set[sp.Expr]:
    rows = (g.rows[0] for g in generators_of(value) if isinstance(g, Gain) and g.has_radicals)
    return generators_of(value, *(number for row in rows for number in scalars(row)))


def _held_forms(value: Element, conditions: Conditions) -> Iterator[sp.Expr]:
    """Yield the value with the terms in each wave gathered, with squares worked out, or all under one root sign."""
    below = denominator_of(value)
    waves = [g for g in generators_of(value) if isinstance(g, HeldWave)]
    if waves and not set(waves) & set(generators_of(below)):
        wave = min(waves, key=lambda each: (not isinstance(each.rows[0][0], sp.exp), each.rows[0][0].sort_key()))
        terms = enumerate(polynomial_in(numerator_of(value), wave))
        yield sp.Add(*(signed_term(c / below, in_radicals(wave) ** power, conditions) for power, c in terms))
        return
    yield _as_it_factors(value, conditions)
    if (reduced := with_squares_worked_out(value)) != value:
        yield _as_it_factors(reduced, conditions) if isinstance(reduced, Element) else plain_expr(reduced)
    if (raised := _with_roots_above(reduced)) != reduced:
        yield _as_it_factors(raised, conditions) if isinstance(raised, Element) else plain_expr(raised)
    if len(value.top) + len(value.bottom) <= _MAX_TERMS_UNDER_ONE_ROOT and parameters_of(value):
        square = with_squares_worked_out(reduced * reduced)
        if not has_constants(square) and len(signs := conditions.signs(reduced) - {0}) == 1:
            yield min(signs) * square_root(square, conditions)


def _with_roots_above(value: Scalar) -> Scalar:
    """Take the roots that are factors out of the denominator, so that q/(r (q/r)^(5/6)) is (q/r)^(1/6)."""
    below = denominator_of(value)
    lacking = (f ** (f.expr.degree - power) for f, power in factors_of(below)[1] if isinstance(f.expr, HeldRoot))
    rest = math.prod(lacking, start=ONE)
    return with_squares_worked_out(numerator_of(value) * rest) / with_squares_worked_out(below * rest)


def signed_term(weight: Scalar, rest: sp.Expr, conditions: Conditions) -> sp.Expr:
    """Write weight times rest, so that a negative sum of numbers keeps its sign in front."""
    form = written(weight, conditions)
    is_negative = sign_of(weight) < 0 if is_algebraic(weight) else all(map(reads_negative, sp.Add.make_args(form)))
    if form.is_Add and rest != 1 and is_negative:
        return times(written(-weight, conditions), -rest)
    return times(form, rest)


def _as_it_factors(value: Element, conditions: Conditions) -> sp.Expr:
    if is_named(value) and not parameters_of(value) and len(value.bottom) == 1:
        top, bottom = value.parts
        total = in_radicals(sp.Add(*(term / bottom for term in sp.Add.make_args(top))))
        return Guarded.named(0, [total]) if len(value.top) > MAX_TERMS_TO_GROUP else total
    # A gain of order two is written in the roots that the other values have.
    gains = (g for g in generators_of(value) if isinstance(g, Gain) and g.free_symbols and len(g.rows[0]) > 3)
    shared = {g: best_form(forms) for g in gains if (forms := conditions.reasoning.short_forms(scalar(g)))}
    return shortest(in_radicals(form.xreplace(shared)) for form in (factored_expr(value), *wave_forms(value)))


def reciprocal_expr(value: sp.Expr, conditions: Conditions) -> sp.Expr:
    """Write 1/value, with the denominator rationalised where that is short."""
    if value.is_number and in_few_square_roots(value):
        return written(1 / scalar(value), conditions)
    if isinstance(value, sp.Abs) and size(1 / value.args[0]) < size(value.args[0]):
        return sp.Abs(1 / value.args[0], evaluate=False)
    return sp.Pow(value, -1, evaluate=not (value.is_number and value.has(sp.I)))


def square_root(value: Scalar, conditions: Conditions) -> sp.Expr:
    """Write the root that is not negative, with squares taken out: sqrt((1 - a)^2) is 1 - a when a < 1."""
    if is_algebraic(value):
        denested = _denested(value)
        return written(algebraic_root(value), conditions) if denested is None else denested
    halves, rest = square_part(value)
    outside, bars = ONE, []
    for factor, power in factors_of(rest)[1]:
        if isinstance(gain := factor.expr, Gain) and gain.has_radicals and gain.free_symbols:
            if has_complex_values(gain.rows[0]):
                continue
            rest /= factor**power
            bars.append(_root_of_gain(gain.rows[0]) ** power)
    for factor, power in halves:
        signs = conditions.signs(factor)
        if power % 2 == 0 or signs <= NONNEGATIVE or signs <= NONPOSITIVE:
            outside *= (-factor if signs <= NONPOSITIVE else factor) ** power
        else:
            bars.append(sp.Abs(compact(factor)) ** power)
    root = sp.Mul(written(outside, conditions), *bars, sp.sqrt(written(rest, conditions)))
    return best_form([root, *conditions.reasoning.short_forms(value, of_root=True)])


def _root_of_gain(row: Row) -> sp.Expr:
    spectrum = Poly(scalars(row))
    twice = sp.sqrt(compact(spectrum(ONE))) + sp.sqrt(compact(end_product(spectrum) / spectrum(ONE)))
    if len(row) == 3:
        return sp.Mul(sp.S.Half, twice, evaluate=False)
    return sp.Mul(sp.S.Half**2, twice + sp.sqrt(twice**2 - compact(16 * spectrum[0])), evaluate=False)


def _turned(value: Element) -> Iterator[sp.Expr]:
    """Yield the form r exp(I pi m/12) with a rational r, where the two parts would need square roots."""
    if not is_complex(value) or len(value.top) > 4 or len(generators_of(value)) < 2:
        return
    with ctx.workprec(64):
        # The sign goes in front, so that a value and its negative look alike.
        sign = -1 if (centre := scalar_ball(value).mid()).real < 0 else 1
        angle = sp.pi * sp.Rational(round(float((sign * centre).arg()) * 12 / math.pi), 12)
    if abs(angle) != sp.pi / 2 and isinstance(square := squared_modulus(value), fmpq):
        radius = sign * sp.sqrt(plain_expr(square))
        if radius.is_Rational and scalar(radius * sp.exp(sp.I * angle)) == value:
            yield radius * sp.exp(sp.I * angle)


def _cancels_badly(value: Element) -> bool:
    with ctx.workprec(256):
        return scalar_ball(value).rel_accuracy_bits() < 64


def _as_atoms(value: Element) -> Iterator[sp.Expr]:
    """Of two nested roots the field keeps one, and has the other as a sum. This finds the other again."""
    for atom, image in value.field.images.items():
        is_sum = isinstance(image, Element) and len(image.top) == len(value.top) > 1
        if is_sum and atom.is_Pow and image.top.monoms() == value.top.monoms():
            ratio = value.top.leading_coefficient() / image.top.leading_coefficient()
            if image * ratio == value:
                yield plain_expr(ratio) * atom**1


def _denested(value: Scalar) -> sp.Expr | None:
    """Write sqrt(a + b sqrt(c)) as a sum of two plain roots, if a^2 - b^2 c is a square."""
    if not isinstance(value, Element) or len(value.top) != 2:
        return None
    whole, radical = value.expr.as_coeff_Add()
    gap = whole**2 - radical**2
    if not (gap.is_Rational and gap >= 0 and whole > 0 and (norm := sp.sqrt(gap)).is_Rational):
        return None
    return sp.sqrt((whole + norm) / 2) + sign_of(scalar(radical)) * sp.sqrt((whole - norm) / 2)
