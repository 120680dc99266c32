"""From scalars back to SymPy, in the shortest form that the conditions on the parameters allow."""

import sympy as sp
from flint import ctx

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE, NONZERO
from wiener_sym._algebra.named.constant import Constant, Gain, Row
from wiener_sym._algebra.named.forms import (
    MAX_TERMS_TO_GROUP,
    algebraic_root,
    compact,
    factored_expr,
    in_few_square_roots,
    in_radicals,
    is_named,
    size,
    square_part,
)
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.scalars.field import (
    ONE,
    Element,
    Scalar,
    factors_of,
    generators_of,
    is_algebraic,
    parameters_of,
    plain_expr,
    polynomial_expr,
    scalar_ball,
    sign_of,
)
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar, scalars


def written(value: Scalar, conditions: Conditions) -> sp.Expr:
    """The shortest form found that is finite wherever the conditions hold."""
    if not isinstance(value, Element):
        return plain_expr(value)
    if is_algebraic(value):
        return Guarded.named(0, [value.expr]) if _cancels_badly(value) else value.expr
    if is_named(value) and not parameters_of(value) and len(value.bottom) == 1:
        top, bottom = (polynomial_expr(part, value.field) for part in (value.top, value.bottom))
        total = in_radicals(sp.Add(*(term / bottom for term in sp.Add.make_args(top))))
        return Guarded.named(0, [total]) if len(value.top) > MAX_TERMS_TO_GROUP else total
    forms = [factored_expr(value)]
    if (reduced := _by_first_order_relation(value, conditions)) is not None:
        forms.append(reduced)
    return min((in_radicals(form) for form in forms), key=size)


def reciprocal_expr(value: sp.Expr, conditions: Conditions) -> sp.Expr:
    """With the denominator rationalised where that is short."""
    if value.is_number and in_few_square_roots(value):
        return written(1 / scalar(value), conditions)
    if isinstance(value, sp.Abs) and size(1 / value.args[0]) < size(value.args[0]):
        return sp.Abs(1 / value.args[0], evaluate=False)
    return sp.Pow(value, -1, evaluate=not (value.is_number and value.has(sp.I)))


def square_root(value: Scalar, conditions: Conditions) -> sp.Expr:
    """The root that is not negative, with squares taken out: sqrt((1 - a)^2) is 1 - a when a < 1."""
    if is_algebraic(value):
        denested = _denested(value)
        return written(algebraic_root(value), conditions) if denested is None else denested
    halves, rest = square_part(value)
    outside, bars = ONE, []
    for factor, power in factors_of(rest)[1]:
        if isinstance(gain := factor.expr, Gain) and gain.has_radicals and gain.free_symbols:
            rest /= factor**power
            bars.append(_root_of_gain(gain.rows[0]) ** power)
    for factor, power in halves:
        signs = conditions.signs(factor)
        if power % 2 == 0 or signs <= NONNEGATIVE or signs <= NONPOSITIVE:
            outside *= (-factor if signs <= NONPOSITIVE else factor) ** power
        else:
            bars.append(sp.Abs(compact(factor)) ** power)
    return sp.Mul(written(outside, conditions), *bars, sp.sqrt(written(rest, conditions)))


def _root_of_gain(row: Row) -> sp.Expr:
    spectrum = Poly(scalars(row))
    twice = sp.sqrt(compact(spectrum(ONE))) + sp.sqrt(compact(end_product(spectrum) / spectrum(ONE)))
    if len(row) == 3:
        return sp.Mul(sp.S.Half, twice, evaluate=False)
    return sp.Mul(sp.S.Half**2, twice + sp.sqrt(twice**2 - compact(16 * spectrum[0])), evaluate=False)


def _cancels_badly(value: Element) -> bool:
    with ctx.workprec(256):
        return scalar_ball(value).rel_accuracy_bits() < 64


def _by_first_order_relation(value: Element, conditions: Conditions) -> sp.Expr | None:
    """A first-order gain solves g^2 - r0 g + r1^2 = 0, so a ratio of polynomials in it is u + v sqrt(r0^2 - 4 r1^2).

    None if the value is not such a ratio, or if that form has a denominator that may vanish.
    """
    gains = [g for g in generators_of(value) if isinstance(g, Constant)]
    if len(gains) != 1 or not isinstance(gains[0], Gain) or len(gains[0].rows[0]) != 3:
        return None
    (gain,), field = gains, value.field
    if not gain.has_radicals or len(value.top) + len(value.bottom) > MAX_TERMS_TO_GROUP:
        return None
    side, middle, _ = scalars(gain.rows[0])
    relation, radicand = Poly([side * side, -middle, 1]), middle * middle - 4 * side * side
    top, bottom = (polynomial_in(field.fraction(part), gain) for part in (value.top, value.bottom))
    collected = top * bottom.inverse_modulo(relation) % relation
    u, v = collected[0] + collected[1] * middle / 2, collected[1] / 2
    for factor, power in factors_of(u)[1] + factors_of(v)[1]:
        familiar = _divides(factor, radicand * field.fraction(value.bottom))
        if power < 0 and not (familiar or conditions.proves(factor, NONZERO)):
            return None
    weight, root = sp.sqrt(compact(radicand)).as_coeff_Mul()
    v, radicand = v * scalar(weight), radicand / scalar(weight) ** 2
    spread = compact(u) + min(compact(v) * root, compact(v * radicand) / root, key=size)
    if not (isinstance(v, Element) and isinstance(ratio := u / v, Element) and ratio.bottom.is_one()):
        return spread
    return min(spread, compact(v) * (compact(ratio) + root), key=size)


def _divides(factor: Element, polynomial: Scalar) -> bool:
    quotient = polynomial / factor
    return not isinstance(quotient, Element) or bool(quotient.bottom.is_one())


def _denested(value: Scalar) -> sp.Expr | None:
    """sqrt(a + b sqrt(c)) as a sum of two plain roots, where a^2 - b^2 c is a square."""
    if not isinstance(value, Element) or len(value.top) != 2:
        return None
    whole, radical = value.expr.as_coeff_Add()
    gap = whole**2 - radical**2
    if not (gap.is_Rational and gap >= 0 and whole > 0 and (norm := sp.sqrt(gap)).is_Rational):
        return None
    return sp.sqrt((whole + norm) / 2) + sign_of(scalar(radical)) * sp.sqrt((whole - norm) / 2)
