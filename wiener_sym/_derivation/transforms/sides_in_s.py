"""Parts a polynomial in s at the imaginary axis: by matching coefficients up to order two, and else by its roots."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.circle.sorting import Sides
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._derivation.identities import Inside
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Bracket, Product, in_s
from wiener_sym._derivation.transforms.roots import roots_in, tabulate_roots, unit_of
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import s

_Pieces = list[tuple[Poly, int, Sides]]


def worked(page: Page, bracket: Bracket, pieces: _Pieces, role: Sequence[str], *, is_new: bool) -> Product:
    """``pieces`` are its irreducible factors. One with roots on both sides comes alone."""
    factor, _, sides = pieces[0]
    is_off_axis = not any(own.circle.degree for _, _, own in pieces)
    is_matched = is_new and bracket.is_symmetric and is_off_axis and bracket.degree <= 4
    if is_matched and sides.inside.degree and sides.outside.degree:
        half = _matched(page, bracket, role)
        page.memory["piece", factor] = Product.of(half) * _mirror_of(page, half)
    elif is_matched and bracket.degree == 4:
        _matched(page, bracket, role)
    product, units = Product(bracket.coefficients[0]), list[Bracket]()
    for factor, power, sides in pieces:
        if ("piece", factor) not in page.memory:
            page.memory["piece", factor] = _from_sides(page, factor, sides, units)
        product *= page.memory["piece", factor] ** power
    has_numbers = not bracket.formula.free_symbols - {s}
    is_solved = is_new and has_numbers and not is_matched and any(unit.degree > 1 for unit in units)
    if is_solved and bracket.degree == 2:
        roots_in(page, bracket, role)
        if not _is_parted(sides):
            side = "on" if sides.circle.degree else "left of" if sides.inside.degree else "right of"
            page.say(f"So they lie {side} the axis.")
    elif is_solved and all(unit.degree <= 2 for unit in units) and not any(_is_parted(own) for *_, own in pieces):
        _show(page, bracket, product, "As multiplying out confirms,")
        for unit in dict.fromkeys(units):
            roots_in(page, unit, role)
        return product
    elif is_solved:
        tabulate_roots(page, list(dict.fromkeys(units)), role, bracket.formula if bracket.is_symmetric else None)
    _show(page, bracket, product, _how(bracket, pieces, is_matched=is_matched, is_solved=is_solved))
    return product


def _is_parted(sides: Sides) -> bool:
    return bool(sides.inside.degree and sides.outside.degree)


def _how(bracket: Bracket, pieces: _Pieces, *, is_matched: bool, is_solved: bool) -> str:
    if is_matched:
        return "That is," if bracket.degree > 2 else "As a difference of two squares,"
    if is_solved and bracket.is_symmetric:
        return "Multiply out the brackets s - p for these roots, and take the same at -s:"
    if not any(sides.outside.degree for _, _, sides in pieces):
        return "In brackets that start at 1, and as multiplying out confirms,"
    return "With a bracket in s for the roots on the left, and one in -s for those on the right,"


def _show(page: Page, bracket: Bracket, product: Product, sentence: str) -> None:
    if product != Product.of(bracket):
        page.say(sentence)
        page.show(bracket.formula, product.formula)


def _mirror_of(page: Page, unit: Bracket) -> Product:
    """The bracket that starts at 1 and has the negatives of its roots."""
    page.memory["right", unit.mirrored()] = True
    return Product(sp.Integer(-1) ** unit.degree) * Product.of(unit.mirrored())


def _from_sides(page: Page, factor: Poly, sides: Sides, units: list[Bracket]) -> Product:
    left, on_axis, right = (unit_of(page, own) for own in sides.factors(factor, 1))
    if on_axis.degree:
        page.memory["circle", on_axis] = True
    for unit in (left, right):
        page.memory["right", unit.mirrored()] = True
    units += [unit for unit in (left, on_axis, right) if unit.degree]
    return Product.of(left, on_axis) * _mirror_of(page, right)


def _matched(page: Page, bracket: Bracket, role: Sequence[str]) -> Bracket:
    """The B that starts at 1 and has its roots on the left, where the bracket is a constant times B(s) B(-s)."""
    first, *_, last = bracket.coefficients
    if bracket.degree == 2:
        formula = sp.sqrt(kept(last) / kept(-first))
        if (
            (value := page.exact(formula)) is not None
            and page.is_plain(value)
            and not (value.is_Mul and value.is_number)
        ):
            return in_s(sp.S.One, value)
        rate = page.alphabet.letter(role)
        page.say("The roots of {} are {} and {}, with", bracket.formula, -rate, rate)
        page.define(rate, formula, in_full=True)
        page.claim(Inside(-rate))
        return in_s(sp.S.One, rate)
    slope, constant = page.alphabet.family(alphabet.COEFFICIENT, (1, 0))
    half, middle = in_s(sp.S.One, slope, constant), bracket.coefficients[2]
    square = terms(s**4, factors(terms(2 * constant, -(slope**2)), s**2), constant**2)
    page.say("Write {} as {} times the same bracket at -s.", bracket.formula, factors(first, half.formula))
    page.say("This bracket has its roots on the left if its coefficients are positive.")
    page.say("The two multiply out to {}, and matching coefficients gives", square)
    page.define(constant, sp.sqrt(kept(last) / kept(first)), in_full=True)
    page.define(slope, sp.sqrt(terms(2 * constant, -kept(middle) / kept(first))), in_full=True, joins=True)
    page.claim(Inside(-slope), Inside(-constant))
    in_values = in_s(sp.S.One, page.simplest(slope), page.simplest(constant))
    return half if in_values.formula.has(Label) else in_values
