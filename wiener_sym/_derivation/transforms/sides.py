"""Rewrites brackets so that each has its roots on one side: inside the circle if it is in 1/z, and outside if in z.

In s, a bracket with its roots on the right is the mirror image of one that starts at 1, and the page remembers it.
"""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.circle.sorting import Sides
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.low_order_factors import has_short_cut
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, factored
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms import sides_in_s
from wiener_sym._derivation.transforms.brackets import ORIGIN, Bracket, Product
from wiener_sym._derivation.transforms.roots import mirrored_roots, roots_in, tabulate_roots, unit_of
from wiener_sym._printing.document import Inline
from wiener_sym._printing.notation import factors, kept, plain
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import z
from wiener_sym._theory.transforms.domain import domain_of

_Pieces = list[tuple[Poly, int, Sides]]


def sided(page: Page, product: Product, *, zeros_too: bool = True, gain: tuple[sp.Expr, str] | None = None) -> Product:
    """Without ``zeros_too``, a bracket of the numerator is left alone unless the page knows one of its factors.

    ``gain`` is the symbol for the scale that the numerator's one bracket leaves, and what to call that bracket.
    """
    result = replace(product, scale=kept(product.scale), brackets=())
    for bracket, power in sorted(product.brackets, key=lambda pair: (pair[1] < 0, _opens_in_z(pair[0]))):
        if bracket == ORIGIN:
            page.memory["sided", bracket] = Product.of(bracket)
        if ("sided", bracket) not in page.memory:
            if power > 0 and not zeros_too and not _shares_a_factor(page, bracket):
                result *= Product(brackets=((bracket, power),))
                continue
            _remember(page, bracket, _worked(page, bracket, power > 0, gain if power > 0 else None, product))
        result *= page.memory["sided", bracket] ** power
    return result


def _opens_in_z(bracket: Bracket) -> bool:
    return bracket.coefficients[0].could_extract_minus_sign() if bracket.time.is_continuous else bracket.lowest < 0


def is_anticausal(page: Page, bracket: Bracket) -> bool:
    """Of a sided bracket."""
    return ("right", bracket) in page.memory if page.time.is_continuous else bracket.lowest < 0


def is_on_circle(page: Page, bracket: Bracket) -> bool:
    return ("circle", bracket) in page.memory or bracket == ORIGIN


def has_met_circle(page: Page) -> bool:
    return any(isinstance(key, tuple) and key[0] == "circle" for key in page.memory)


def balanced(page: Page, product: Product) -> Product:
    """With half of the brackets whose roots are on the circle written in z. In s they stay as they are."""
    if page.time.is_continuous:
        return product
    for bracket, power in product.brackets:
        if is_on_circle(page, bracket):
            turned = Product(bracket.coefficients[-1], sp.Integer(-bracket.degree)) * Product.of(bracket.mirrored())
            product *= (turned / Product.of(bracket)) ** (power // 2)
    return product


def causal_half(page: Page, spectrum: Product) -> Product:
    """Of a sided spectrum. Its scale is the innovation variance."""
    if not page.time.is_continuous:
        return replace(spectrum.causal_half, scale=spectrum.scale)
    left = [(b, m // 2 if is_on_circle(page, b) else m) for b, m in spectrum.brackets if not is_anticausal(page, b)]
    half = Product(brackets=tuple(left))
    return replace(half, scale=spectrum.scale * half.mirrored().scale)


def _remember(page: Page, bracket: Bracket, product: Product) -> None:
    page.memory["sided", bracket] = product
    mirror = product.mirrored()
    for unit, power in product.brackets:
        page.memory.setdefault(("sided", unit), Product.of(unit))
        turned = Product.of(unit.mirrored())
        if is_on_circle(page, unit) and not page.time.is_continuous:
            turned = Product(conjugated(unit.coefficients[-1]), sp.Integer(unit.degree)) * Product.of(unit)
            mirror *= (turned / Product.of(unit.mirrored())) ** power
        page.memory.setdefault(("sided", unit.mirrored()), turned)
    page.memory.setdefault(("sided", bracket.mirrored()), mirror)


def _factors_of(bracket: Bracket) -> Sequence[tuple[Poly, int]]:
    return factored(bracket.poly.normalised())


def _shares_a_factor(page: Page, bracket: Bracket) -> bool:
    return any(("piece", factor) in page.memory for factor, _ in _factors_of(bracket))


def _worked(page: Page, bracket: Bracket, is_zero: bool, gain: tuple[sp.Expr, str] | None, whole: Product) -> Product:
    poly, role = bracket.poly, alphabet.ZERO if is_zero else alphabet.POLE
    sorter = domain_of(page.time).sorter(page.conditions, [RationalFunction(poly, time=page.time)], presume=True)
    pieces = [(factor, power, sorter.sides(factor)) for factor, power in _factors_of(bracket)]
    is_new = any(("piece", factor) not in page.memory for factor, _, _ in pieces)
    parted = [factor for factor, _, sides in pieces if sides.inside.degree and sides.outside.degree]
    has_letters, name = bool(parameters_of(*poly.normalised())), gain[1] if gain else bracket.formula
    if (has_letters or page.time.is_continuous) and parted and (len(pieces) > 1 or pieces[0][1] > 1):
        return _by_factors(page, bracket, pieces, is_zero)
    if page.time.is_continuous:
        return sides_in_s.worked(page, bracket, pieces, role, is_new=is_new)
    # A filter's bracket with simple roots on the circle is symmetric too, but is no spectrum.
    is_spectrum = bracket.is_symmetric and all(power % 2 == 0 for _, power, sides in pieces if sides.circle.degree)
    if is_new and is_spectrum and has_short_cut(poly) and (parted or not has_letters):
        symbol = gain[0] if gain else page.alphabet.letter(alphabet.SCALE)
        roots = mirrored_roots(page, bracket, symbol, role, name)
        for factor, _, sides in pieces:
            if factor in parted and factor.is_self_reciprocal:
                _in_letters(page, factor, sides, roots)
        product = _assembled(page, bracket, pieces)
        if not parted or all(factor.is_self_reciprocal for factor in parted):
            half = balanced(page, replace(product, scale=sp.S.One))
            product = replace(product, scale=kept(page.simplest(symbol)) / half.scale)
        page.claim(Equal(bracket.formula, plain(product.formula)))
        if not gain:
            page.say("That is,")
            page.show(bracket.formula, balanced(page, product).tidied.formula)
        return product
    product = _assembled(page, bracket, pieces)
    _explain(page, bracket, product, role, whole, name if is_new else None)
    return product


def _by_factors(page: Page, bracket: Bracket, pieces: _Pieces, is_zero: bool) -> Product:
    """In letters a root cannot be told from another, so the factors come first."""
    in_s = page.time.is_continuous
    product, scale = Product(advance=sp.Integer(0 if in_s else -bracket.lowest)), bracket.poly[0]
    for factor, power, _ in pieces:
        whole, lowest = cleared(factor), 0 if in_s else -(factor.degree // 2) * factor.is_self_reciprocal
        whole = whole.scaled(page.conditions.usual_sign(whole.leading if in_s else whole[-lowest]) or 1)
        product *= (
            Product(advance=sp.Integer(lowest)) * Product.of(Bracket.of(whole, page.conditions, lowest))
        ) ** power
        scale /= whole[0] ** power
    product *= Product(page.write(scale))
    page.say("As multiplying out confirms,")
    page.show(bracket.formula, product.formula)
    return sided(page, product ** (1 if is_zero else -1)) ** (1 if is_zero else -1)


def _in_letters(page: Page, factor: Poly, sides: Sides, roots: list[sp.Expr]) -> None:
    own = (
        roots if factor.degree == 2 * len(roots) else [r for r in roots if page.agree(r, page.write(-sides.inside[1]))]
    )
    own = own[: factor.degree // 2]
    if len(own) == 2 and (page.has_parameters or own[1] == sp.conjugate(own[0])):
        first, second = page.alphabet.letters(alphabet.COEFFICIENT, 2)
        half = Product.of(unit := Bracket((sp.S.One, first, second)))
        page.say("The two brackets multiply out to {}, with", unit.formula)
        page.define(first, -sp.Add(*own))
        page.define(second, own[0] * own[1], joins=True)
        page.memory["roots", unit] = tuple(own)
    else:
        half = Product.of(*map(Bracket.with_root, own))
    front = Product(1 / sp.Mul(*(-conjugated(root) for root in own)), sp.Integer(-len(own)))
    page.memory["piece", factor] = ONE, front * half * half.mirrored()


def _assembled(page: Page, bracket: Bracket, pieces: _Pieces) -> Product:
    product, scale = Product(advance=sp.Integer(-bracket.lowest)), bracket.poly[0]
    for factor, power, sides in pieces:
        own_scale, own = page.memory.setdefault(("piece", factor), _from_sides(page, factor, sides))
        product, scale = product * own**power, scale * own_scale**power
    return Product(kept(page.write(scale))) * product


def _from_sides(page: Page, factor: Poly, sides: Sides) -> tuple[Scalar, Product]:
    inside, circle, outside = (
        unit_of(page, Factor(sides.inside, 1, factor)),
        unit_of(page, Factor(sides.circle, 1, factor, sides.inside.degree)),
        unit_of(page, Factor(sides.outside.conjugated(), 1, factor.mirrored())),
    )
    if circle.degree:
        page.memory["circle", circle] = True
    return sides.scale, Product(advance=sp.Integer(-outside.degree)) * Product.of(inside, circle, outside.mirrored())


def _explain(
    page: Page, bracket: Bracket, product: Product, role: Sequence[str], whole: Product, name: Inline | None
) -> None:
    """Shows where the bracket's roots lie, unless ``name`` is None because that is known, and what it becomes."""
    units = list(dict.fromkeys(unit if unit.lowest == 0 else unit.mirrored() for unit, _ in product.brackets))
    has_letters = bool(bracket.formula.free_symbols - {z})
    if name is not None and not has_letters and bracket.degree == 2:
        roots_in(page, bracket if bracket.highest > 0 else bracket.mirrored(), role)
    elif name is not None and not has_letters and bracket.degree > 2:
        tabulate_roots(page, units, role, name if bracket.is_symmetric else None)
    shown = balanced(page, product).tidied
    if bracket in (units[0], units[0].mirrored()) and (shown == Product.of(bracket) or is_on_circle(page, units[0])):
        if name is not None and not has_letters and bracket.degree > 1:
            where = f"they lie {'on' if is_on_circle(page, units[0]) else 'inside'} the unit circle."
            if bracket.degree == 2 and isinstance(page.memory["roots", units[0]][1], sp.conjugate):
                page.say("Their product is {}, so " + where, units[0].coefficients[2])
            else:
                page.say("So " + where)
        return
    is_reflected = (
        bracket.lowest == 0 and any(unit.lowest < 0 for unit, _ in product.brackets) and not bracket.is_symmetric
    )
    if is_reflected:
        page.say("The factor {} has a root outside the circle. Taking out a power of z", bracket.formula)
        page.say("leaves a bracket in z, whose mirror image has that root reflected to the inside:")
    elif has_letters:
        page.say("With each bracket starting at 1, and as multiplying out confirms,")
    elif name is not None and bracket.is_symmetric and bracket.degree > 2:
        twin = "their conjugates" if bracket.is_complex else "the same"
        page.say(f"Multiply out the brackets in 1/z that have these roots, and take {twin} in z.")
        page.say("To match the highest powers of z, the constant in front is {} divided by", bracket.coefficients[0])
        page.say("the last coefficient of the product in z:")
    elif any(unit.lowest < 0 for unit, _ in shown.brackets):
        page.say("With brackets in 1/z for the roots inside the circle, and in z for those outside,")
    else:
        page.say("In brackets that start at 1,")
    page.show(bracket.formula, shown.formula)
    if is_reflected and bracket.mirrored() in dict(whole.brackets):
        page.show(factors(bracket.formula, bracket.mirrored().formula), (shown * shown.mirrored()).formula)
