"""Parts a polynomial at the unit circle: by matching coefficients up to order two, and else by its roots.

A sided bracket in 1/z has its roots inside the circle, and one in z has them outside.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import lcm

import sympy as sp

from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.low_order_factors import end_product, has_short_cut
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import Sides
from wiener_sym._derivation.identities import Equal, Inside
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.transforms.brackets import Bracket, BracketInZ
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import ROOTS, SUM, bracket_for, roots_in, solve_quadratic, tabulate_roots
from wiener_sym._derivation.transforms.seasons import period_of
from wiener_sym._derivation.transforms.siding import FACTORS_SIDED, ON_BOUNDARY, Gain, Piece, SideRules, is_on_boundary
from wiener_sym._printing.document import Inline, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, ordinary, over_twice, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation
from wiener_sym._symbols import DISCRETE, z
from wiener_sym._theory.transforms.domain import domain_of

_LONGEST_COEFFICIENT = 6


class SidesInZ(SideRules):
    def is_anticausal(self, bracket: Bracket) -> bool:
        return bracket.lowest < 0

    def sided_spectrum(self, spectrum: Product, sigma: Label, label: Label) -> Product:
        self.side_zeros(spectrum, sigma, label)
        product = _balanced(self.page, self.sided(spectrum))
        return replace(product.causal_half, scale=product.scale)

    def side_zeros(self, spectrum: Product, sigma: Label, label: Label) -> None:
        name = ("the numerator of ", label) if spectrum.below else (label,)
        self.sided(spectrum.top, gain=Gain(sigma**2, name) if self._numerator_leaves_gain(spectrum) else None)

    def _numerator_leaves_gain(self, spectrum: Product) -> bool:
        """Return whether the numerator is one symmetric bracket whose own gain is all of the innovation variance."""
        poles = spectrum.bottom.causal_half
        if spectrum.scale != 1 or [(b.is_symmetric, power) for b, power in spectrum.above] != [(True, 1)]:
            return False
        if (spectrum.bottom / poles / poles.mirrored()).brackets or any(b.coefficients[0] != 1 for b, _ in poles.above):
            return False
        return not domain_of(DISCRETE).just_outside((poles**-1).exact, self.page.conditions.copy()).anticausal_poles

    def with_boundary_causal(self, product: Product) -> Product:
        brackets = tuple((b, m) for b, m in product.brackets if is_on_boundary(self.page, b.mirrored()))
        on_circle = Product(brackets=brackets)
        return product / on_circle * self.sided(on_circle).tidied

    def _sided_mirror(self, unit: Bracket) -> Product:
        if not is_on_boundary(self.page, unit):
            return super()._sided_mirror(unit)
        return Product(conjugated(unit.coefficients[-1]), sp.Integer(unit.degree)) * Product.of(unit)

    def _factors_come_first(self, bracket: Bracket) -> bool:
        # In letters a root cannot be told from another.
        return _has_parameters(bracket)

    def _without_fractions(self, factor: Poly) -> tuple[Poly, Product]:
        whole, middle = cleared(factor), factor.degree // 2 if factor.is_self_reciprocal else 0
        whole = whole.scaled(self.page.conditions.usual_sign(whole[middle]) or 1)
        centred = Product.of(Bracket.of(whole, self.page.conditions, -middle))
        return whole, Product(advance=sp.Integer(-middle)) * centred

    def _by_roots(
        self, bracket: Bracket, pieces: list[Piece], role: Sequence[str], gain: Gain | None, whole: Product
    ) -> Product:
        page, is_new, name = self.page, self._is_new(pieces), gain.name if gain else (bracket.formula,)
        # A filter's bracket with simple roots on the circle is symmetric too, but is no spectrum.
        is_spectrum = bracket.is_symmetric and all(power % 2 == 0 for _, power, sides in pieces if sides.circle.degree)
        needs_roots = any(piece.is_parted for piece in pieces) or not _has_parameters(bracket)
        if is_new and is_spectrum and has_short_cut(bracket.poly) and needs_roots:
            scale = gain or Gain(page.alphabet.letter(alphabet.SCALE), name)
            product = _by_matching(page, bracket, pieces, role, scale)
            if gain is None:
                page.say("so")
                page.show(bracket.formula, _balanced(page, product).tidied.formula)
            return product
        product = _assembled(page, bracket, pieces)
        _explain(page, bracket, product, role, whole, name if is_new else None)
        return product


def _has_parameters(bracket: Bracket) -> bool:
    return bool(parameters_of(*bracket.poly.normalised()))


def _balanced(page: Page, product: Product) -> Product:
    """Return the product with half of the brackets whose roots are on the circle written in z."""
    for bracket, power in product.brackets:
        if is_on_boundary(page, bracket):
            turned = Product(bracket.coefficients[-1], sp.Integer(-bracket.degree)) * Product.of(bracket.mirrored())
            product *= (turned / Product.of(bracket)) ** (power // 2)
    return product


def _by_matching(page: Page, bracket: Bracket, pieces: list[Piece], role: Sequence[str], gain: Gain) -> Product:
    """Write a symmetric bracket as the gain times (1 - a/z)(1 - a z) for each of its roots a inside the circle."""
    parted = [piece for piece in pieces if piece.is_parted]
    if bracket.degree == 2:
        roots = _first_order(page, bracket, gain.symbol, role, gain.name)
    else:
        units = (bracket_for(page, Factor(p.sides.inside, 1, p.factor)) for p in pieces if p.sides.inside.degree == 2)
        roots = _second_order(page, bracket, gain, role, None if parted else next(units, None))
    for piece in parted:
        if piece.factor.is_self_reciprocal:
            _side_in_letters(page, piece, roots)
    if bracket.degree == 2 and not parted and isinstance(gain.symbol, sp.Pow):
        _keep_letter(page, pieces, roots[0])
    product = _assembled(page, bracket, pieces)
    if all(piece.factor.is_self_reciprocal for piece in parted):
        half = _balanced(page, replace(product, scale=sp.S.One))
        value = page.simplest(gain.symbol)
        scale = gain.symbol if value.is_number and not value.is_Rational else numbers_apart(value)
        product = replace(product, scale=scale / half.scale)
    page.claim(Equal(bracket.formula, ordinary(product.formula)))
    return product


def _keep_letter(page: Page, pieces: list[Piece], root: sp.Expr) -> None:
    """Among decimals a root such as 1/3 makes clumsy formulas, so the two linear factors keep its letter."""
    value = page.exact(root)
    if value is None or not value.is_Rational or not page.style.decimals or page.style.as_decimal(value):
        return
    half = Product.of(BracketInZ.with_root(root))
    for piece in pieces:
        mirror = Product(-1 / root, sp.S.NegativeOne) * half.mirrored()
        page.memory[FACTORS_SIDED][piece.factor] = ONE, half if piece.sides.inside.degree else mirror


def _side_in_letters(page: Page, piece: Piece, roots: list[sp.Expr]) -> None:
    """Record a self-reciprocal factor in the letters of those roots that are its own."""
    order, own = piece.factor.degree // 2, roots
    if order != len(roots):
        own = [root for root in roots if page.agree(root, page.write(-piece.sides.inside[1]))][:order]
    if len(own) == 2 and (page.has_parameters or own[1] == sp.conjugate(own[0])):
        first, second = page.alphabet.letters(alphabet.COEFFICIENT, 2)
        unit = BracketInZ((sp.S.One, first, second))
        page.say("The two causal factors multiply out to {}, with", unit.formula)
        page.define_together([(first, -sp.Add(*own)), (second, own[0] * own[1])])
        page.memory[ROOTS][unit] = tuple(own)
        half = Product.of(unit)
    else:
        half = Product.of(*map(BracketInZ.with_root, own))
    front = Product(1 / sp.Mul(*(-conjugated(root) for root in own)), sp.Integer(-len(own)))
    page.memory[FACTORS_SIDED][piece.factor] = ONE, front * half * half.mirrored()


def _assembled(page: Page, bracket: Bracket, pieces: list[Piece]) -> Product:
    product, scale = Product(advance=bracket.advance), bracket.poly[0]
    for factor, power, sides in pieces:
        own_scale, own = page.memory[FACTORS_SIDED].setdefault(factor, _from_sides(page, factor, sides))
        product, scale = product * own**power, scale * own_scale**power
    return Product(numbers_apart(page.write(scale))) * product


def _from_sides(page: Page, factor: Poly, sides: Sides) -> tuple[Scalar, Product]:
    inside = bracket_for(page, Factor(sides.inside, 1, factor))
    circle = bracket_for(page, Factor(sides.circle, 1, factor, sides.inside.degree))
    outside = bracket_for(page, Factor(sides.outside.conjugated(), 1, factor.mirrored()))
    if circle.degree:
        page.memory[ON_BOUNDARY][circle] = True
    return sides.scale, Product(advance=sp.Integer(-outside.degree)) * Product.of(inside, circle, outside.mirrored())


def _explain(
    page: Page, bracket: Bracket, product: Product, role: Sequence[str], whole: Product, name: Sequence[Inline] | None
) -> None:
    """Show where the bracket's roots lie, unless ``name`` is None because that is known, and what it becomes."""
    units = list(dict.fromkeys(unit if unit.lowest == 0 else unit.mirrored() for unit, _ in product.brackets))
    has_letters = bool(bracket.formula.free_symbols - {z})
    shows_roots = name is not None and not has_letters and bracket.degree > 1
    # Rational roots show in the factors.
    shows_roots &= any(unit.degree > 1 or not unit.coefficients[1].is_Rational for unit in units)
    if shows_roots and bracket in (units[0], units[0].mirrored()) and _is_conjugate_pair(units[0]):
        where = "on the unit circle" if is_on_boundary(page, units[0]) else page.words.inside
        sentence = f"The roots of {{}} are a complex pair whose product is {{}}, so they lie {where}."
        page.say(sentence, units[0].formula, units[0].coefficients[2])
        shows_roots = False
    elif shows_roots and bracket.degree > 2 and all(map(period_of, units)):
        page.say("The roots of {} are roots of unity, so they lie on the unit circle.", bracket.formula)
        shows_roots = False
    elif shows_roots and bracket.degree == 2:
        roots_in(page, bracket if bracket.highest > 0 else bracket.mirrored(), role)
    elif shows_roots:
        tabulate_roots(page, units, role, bracket.formula if bracket.is_symmetric else None)
    shown, first = (_balanced(page, product) if bracket.is_symmetric else product).tidied, units[0]
    if bracket in (first, first.mirrored()) and (shown == Product.of(bracket) or is_on_boundary(page, first)):
        if shows_roots:
            page.say(f"They lie {'on the unit circle' if is_on_boundary(page, first) else page.words.inside}.")
        return
    if ordinary(shown.formula) == bracket.formula and all(map(period_of, units)):
        return
    is_reflected = bracket.lowest == 0 and _has_bracket_in_z(product) and not bracket.is_symmetric
    if is_reflected:
        page.say("The factor {} has a root outside the unit circle, which this identity reflects:", bracket.formula)
    elif shows_roots and bracket.is_symmetric and bracket.degree > 2:
        highest = bracket.coefficients[0] * z**-bracket.lowest
        page.say("Multiplying out the factors with these roots, and matching the term {}, gives", highest)
    else:
        page.lead_in("So" if shows_roots else "Factoring gives")
    page.show(bracket.formula, shown.formula)
    if is_reflected and bracket.mirrored() in dict(whole.brackets):
        page.show(factors(bracket.formula, bracket.mirrored().formula), (shown * shown.mirrored()).formula)


def _has_bracket_in_z(product: Product) -> bool:
    return any(bracket.lowest < 0 for bracket, _ in product.brackets)


def _is_conjugate_pair(unit: Bracket) -> bool:
    is_plain = unit.degree == 2 and all(c.is_Rational for c in unit.coefficients)
    return is_plain and bool(unit.coefficients[1] ** 2 < 4 * unit.coefficients[0] * unit.coefficients[2])


def _first_order(
    page: Page, bracket: Bracket, gain: sp.Expr, role: Sequence[str], name: Sequence[Inline]
) -> list[sp.Expr]:
    root = page.alphabet.letter(role, is_real=not bracket.is_complex)
    side, middle = -bracket.coefficients[2], bracket.coefficients[1]
    is_on_circle = end_product(bracket.poly) == 0
    bound = (sp.Le if is_on_circle else sp.Lt)(sp.Abs(root), 1, evaluate=False)
    half = Product.of(BracketInZ.with_root(root))
    page.say_pieces("Write ", *name, " as ", factors(gain, (half * half.mirrored()).formula), ", with ", bound, ".")
    page.say("Matching coefficients gives")
    has_letters = bool(middle.free_symbols | side.free_symbols)
    constant = gain * terms(sp.S.One, page.square(root)) if bracket.is_complex else gain * (1 + root**2)
    if has_letters and size(middle) > _LONGEST_COEFFICIENT:
        short = page.alphabet.letter(alphabet.IMPULSE)
        page.show_together([(constant, short), (factors(gain, root), side), (short, middle)])
        middle = short
    else:
        page.show_together([(constant, middle), (factors(gain, root), side)])
    sign = -1 if page.conditions.usual_sign(scalar(bracket.coefficients[1])) < 0 else 1

    def spread(middle: sp.Expr, side: sp.Expr) -> sp.Expr:
        four_sides = factors(sp.Integer(4), page.square(numbers_apart(side)))
        return sign * sp.sqrt(terms(numbers_apart(middle) ** 2, -four_sides))

    if has_letters or bracket.is_complex:
        quadratic = equation(terms(gain**2, -middle * gain, page.square(side)), 0)
        page.say("Eliminating {} leaves {}, whose larger root gives {}:", root, quadratic, bound)
        if has_letters:
            page.show_together([(gain, over_twice(terms(middle, spread(middle, side)))), (root, side / gain)])
        else:
            page.define(gain, over_twice(terms(numbers_apart(middle), spread(middle, side))), in_full=True)
            page.define(root, numbers_apart(side) / gain, joins=True)
    else:
        turn = -1 if side.could_extract_minus_sign() else 1
        fractions = [c for c in (side, middle) if c.is_Rational and not page.style.as_decimal(c)]
        # Whole numbers, or the decimals that were typed, read better than fractions.
        whole = lcm(side.q, middle.q) if side.is_Rational and middle.is_Rational and fractions else 1
        given, side, middle = side, side * whole, middle * whole
        quadratic = equation(terms(turn * side * root**2, -turn * middle * root, turn * side), 0)
        which = "which has a double root:" if is_on_circle else "whose root inside the unit circle is"
        page.say("Eliminating {} leaves {}, " + which, gain, quadratic)
        page.define(
            root,
            over_twice(terms(numbers_apart(turn * middle), -turn * spread(middle, side)), turn * side),
            in_full=True,
        )
        page.define(gain, numbers_apart(given) / root, joins=True)
    page.claim(Inside(root))
    return [root]


def _second_order(
    page: Page, bracket: Bracket, scale: Gain, role: Sequence[str], unit: Bracket | None
) -> list[sp.Expr]:
    """``unit`` is the factor with both roots inside the circle, if its coefficients need no root."""
    gain, name = scale
    outer, inner, middle = bracket.coefficients[:3]
    constant = page.write(scalar(middle - 2 * outer))
    u = page.alphabet.standing(SUM)
    page.note((u, z + 1 / z))
    substitution, square = equation(u, z + 1 / z), equation(z**2 + z**-2, terms(u**2, -2))
    quadratic = terms(outer * u**2, inner * u, constant)
    page.say("Put {}, so that {}.", substitution, square)
    page.say_pieces("Then ", *name, " is zero where ", equation(quadratic, 0), ", at")
    page.note((BracketInZ(bracket.coefficients, -2).formula, quadratic))
    roots = _halves(page, solve_quadratic(page, outer, inner, constant, SUM), role)
    half = [BracketInZ.with_root(root) for root in roots]
    mirrors = (own.time_reversed() for own in half)
    factors_shown = [own.formula for own in (*half, *mirrors)]
    if unit is not None:
        page.say("The two causal factors multiply out to")
        page.show_rule(
            factors(*factors_shown[:2]), BracketInZ((sp.S.One, -sp.Add(*roots), sp.Mul(*roots))).formula, unit.formula
        )
        page.claim(Equal(sp.Mul(*factors_shown[:2]), unit.formula))
        page.memory[ROOTS][unit], factors_shown = tuple(roots), [unit.formula, unit.mirrored().formula]
    page.say("So")
    page.show_rule(bracket.formula, factors(gain, *factors_shown))
    page.say("and the coefficients of {} give", z**2)
    product = roots[0] * roots[1] if unit is None else numbers_apart(unit.coefficients[2])
    page.define(gain, numbers_apart(outer) / product)
    page.claim(*map(Inside, roots))
    return roots


def _halves(page: Page, sums: tuple[sp.Expr, sp.Expr], role: Sequence[str]) -> list[sp.Expr]:
    """Return, for each value of z + 1/z, the z that is not outside the circle."""
    first, second = sums
    distinct = [first] if second in (first, sp.conjugate(first)) else [first, second]
    u = first if len(distinct) == 1 else page.alphabet.standing(SUM)
    quadratic, value = equation(terms(z**2, -u * z, sp.S.One), 0), page.number(first)
    if first == second and value is not None and abs(accurate_ball(value, 64)) < 2:
        page.say("The roots of {} are a conjugate pair on the unit circle, one of which is", quadratic)
        root = page.alphabet.letter(role)
        page.define(root, over_twice(terms(first, sp.I * sp.sqrt(4 - first**2))))
        return [root, sp.conjugate(root)]
    page.say(
        "Of the two reciprocal roots of {}, the principal square root gives the one inside the unit circle:", quadratic
    )
    letters = page.alphabet.letters(role, len(distinct))
    for place, (letter, u) in enumerate(zip(letters, distinct, strict=True)):
        root = sp.sqrt(1 - 4 / u**2)
        half, value = page.number(u / 2), page.number(root)
        put_in = (
            [] if half is None or value is None else [Rule(Factors(half, Factors(terms(sp.S.One, -Factors(value)))))]
        )
        page.define(letter, factors(over_twice(u), terms(sp.S.One, -root)), *put_in, joins=place > 0)
    return [letters[0], sp.conjugate(letters[0]) if second == sp.conjugate(first) else letters[-1]]
