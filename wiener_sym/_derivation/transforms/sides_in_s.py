"""Parts a polynomial in s at the imaginary axis: by matching coefficients up to order two, and else by its roots.

A sided bracket with its roots on the right is the mirror image of one that starts at 1, and the page remembers it.
"""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.identities import Equal, Inside
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.transforms.brackets import Bracket, in_s
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import bracket_for, roots_in, tabulate_roots
from wiener_sym._derivation.transforms.siding import FACTORS_SIDED, ON_BOUNDARY, Gain, Piece, SideRules, is_on_boundary
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Terms, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import s

# The sided brackets that are mirror images of causal ones. In s their form does not show that.
ANTICAUSAL = Topic[Bracket, bool]()


class SidesInS(SideRules):
    def is_anticausal(self, bracket: Bracket) -> bool:
        return bracket in self.page.memory[ANTICAUSAL]

    def sided_spectrum(self, spectrum: Product, sigma: Label, label: Label) -> Product:
        product = self.sided(spectrum)
        left = [(b, m) for b, m in product.brackets if not self.is_anticausal(b)]
        half = Product(brackets=tuple((b, m // 2 if is_on_boundary(self.page, b) else m) for b, m in left))
        plus = replace(half, scale=sigma)
        self.page.claim(Equal(label, ordinary((plus * plus.mirrored()).formula)))
        return replace(half, scale=product.scale * half.mirrored().scale)

    def with_boundary_causal(self, product: Product) -> Product:
        return product

    def _factors_come_first(self, bracket: Bracket) -> bool:
        return True

    def _without_fractions(self, factor: Poly) -> tuple[Poly, Product]:
        whole = cleared(factor)
        whole = whole.scaled(self.page.conditions.usual_sign(whole.leading) or 1)
        return whole, Product.of(Bracket.of(whole, self.page.conditions))

    def _by_roots(
        self, bracket: Bracket, pieces: list[Piece], role: Sequence[str], gain: Gain | None, whole: Product
    ) -> Product:
        # A piece with roots on both sides comes alone, because the factors come first.
        page, first, is_new = self.page, pieces[0], self._is_new(pieces)
        is_off_axis = not any(piece.sides.circle.degree for piece in pieces)
        if is_new and bracket.is_symmetric and is_off_axis and bracket.degree <= 4:
            if first.is_parted:
                half = _left_half(page, bracket, role)
                page.memory[FACTORS_SIDED][first.factor] = ONE, Product.of(half) * _mirror_of(page, half)
            product, _ = _assembled(page, bracket, pieces)
            if bracket.degree == 2:
                _show(page, bracket, product, "As a difference of two squares,")
            elif not product.formula.has(Label):
                _show(page, bracket, product, "So" if first.is_parted else "Factoring gives")
            else:
                page.note((bracket.formula, product.formula))
            return product
        product, units = _assembled(page, bracket, pieces)
        if not bracket.formula.free_symbols - {s} and any(unit.degree > 1 for unit in units):
            _show_with_roots(page, bracket, product, pieces, units, role)
        else:
            _show(page, bracket, product, "Factoring gives")
        return product


def _assembled(page: Page, bracket: Bracket, pieces: list[Piece]) -> tuple[Product, list[Bracket]]:
    """Return the bracket in sided ones, and the brackets whose roots are new to the page."""
    product, units, known = Product(bracket.coefficients[0]), list[Bracket](), page.memory[FACTORS_SIDED]
    for factor, power, sides in pieces:
        if factor not in known:
            left, on_axis, right = (bracket_for(page, own) for own in sides.factors(factor, 1))
            if on_axis.degree:
                page.memory[ON_BOUNDARY][on_axis] = True
            page.memory[ANTICAUSAL][left.mirrored()] = True
            units += [unit for unit in (left, on_axis, right) if unit.degree]
            known[factor] = ONE, Product.of(left, on_axis) * _mirror_of(page, right)
        product *= known[factor][1] ** power
    return product, list(dict.fromkeys(units))


def _mirror_of(page: Page, unit: Bracket) -> Product:
    """Return the polynomial that starts at 1 and has the negatives of the bracket's roots."""
    page.memory[ANTICAUSAL][unit.mirrored()] = True
    return Product(sp.Integer(-1) ** unit.degree) * Product.of(unit.mirrored())


def _show_with_roots(
    page: Page, bracket: Bracket, product: Product, pieces: list[Piece], units: list[Bracket], role: Sequence[str]
) -> None:
    if bracket.degree == 2 and not pieces[0].is_parted:
        if pieces[0].sides.inside.degree:
            page.say(
                "The roots of {} lie in the left half-plane, since its coefficients have one sign.", bracket.formula
            )
    elif bracket.degree == 2:
        roots_in(page, bracket, role)
    elif all(unit.degree <= 2 for unit in units) and not any(piece.is_parted for piece in pieces):
        _show(page, bracket, product, "Factoring gives")
        return
    else:
        tabulate_roots(page, units, role, bracket.formula if bracket.is_symmetric else None)
    _show(page, bracket, product, "Multiplying out the factors on each side gives" if bracket.degree > 2 else "So")


def _show(page: Page, bracket: Bracket, product: Product, sentence: str) -> None:
    if product != Product.of(bracket):
        page.lead_in(sentence)
        page.show(bracket.formula, product.formula)


def _left_half(page: Page, bracket: Bracket, role: Sequence[str]) -> Bracket:
    """Write a bracket in s as a constant times B(s) B(-s), and return the monic B with its roots on the left."""
    first, *_, last = bracket.coefficients
    if bracket.degree == 2:
        formula = sp.sqrt(numbers_apart(last) / numbers_apart(-first))
        value = page.exact(formula)
        if value is not None and page.is_plain(value) and not (value.is_Mul and value.is_number):
            return in_s(sp.S.One, value)
        rate = page.alphabet.letter(role)
        page.say("The roots of {} are {} and {}, with", bracket.formula, -rate, rate)
        if page.has_parameters:
            page.show(rate, sp.sqrt(Terms(sp.expand(page.write(scalar(-last / first))))))
        else:
            page.define(rate, formula, in_full=True)
        page.claim(Inside(-rate))
        return in_s(sp.S.One, rate)
    slope, constant = page.alphabet.family(alphabet.COEFFICIENT, (1, 0))
    half, middle = in_s(sp.S.One, slope, constant), numbers_apart(bracket.coefficients[2])
    square = terms(s**4, factors(terms(2 * constant, -(slope**2)), s**2), constant**2)
    page.say("Write")
    page.show_rule(bracket.formula, factors(first, half.formula, half.mirrored().formula), factors(first, square))
    page.say("with {} and {} positive, so that the first factor has its roots in the left half-plane.", slope, constant)
    page.say("Matching coefficients gives")
    page.define(constant, sp.sqrt(numbers_apart(last) / numbers_apart(first)), in_full=True)
    page.define(
        slope,
        sp.sqrt(terms(factors(sp.Integer(2), constant), -middle / numbers_apart(first))),
        in_full=True,
        joins=True,
    )
    page.claim(Inside(-slope), Inside(-constant))
    in_values = in_s(sp.S.One, page.simplest(slope), page.simplest(constant))
    return half if in_values.formula.has(Label) else in_values
