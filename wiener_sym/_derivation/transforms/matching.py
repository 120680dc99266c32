"""Factors a symmetric bracket of order one or two into its two mirror images, by matching coefficients."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.identities import Inside
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Bracket, BracketInZ, in_s
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import SUM, solve_quadratic
from wiener_sym._printing.document import Inline
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, kept, over_twice, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation
from wiener_sym._symbols import s, z

_U = Label("u", "u")
_LONGEST_COEFFICIENT = 6


def mirrored_roots(page: Page, bracket: Bracket, gain: sp.Expr, role: Sequence[str], name: Inline) -> list[sp.Expr]:
    """Write a bracket in z, called ``name``, as the gain times (1 - a/z)(1 - a z) for each returned root a."""
    return (_first_order if bracket.degree == 2 else _second_order)(page, bracket, gain, role, name)


def _first_order(page: Page, bracket: Bracket, gain: sp.Expr, role: Sequence[str], name: Inline) -> list[sp.Expr]:
    root = page.alphabet.letter(role, is_real=not bracket.is_complex)
    side, middle = -bracket.coefficients[2], bracket.coefficients[1]
    is_on_circle = end_product(bracket.poly) == 0
    bound = (sp.Le if is_on_circle else sp.Lt)(sp.Abs(root), 1, evaluate=False)
    half = Product.of(BracketInZ.with_root(root))
    page.say("Write {} as {}, with {}.", name, gain * (half * half.mirrored()).formula, bound)
    page.say(f"Matching the constants, and the coefficients of {'1/z' if bracket.is_complex else 'z'}, gives")
    has_letters = bool(middle.free_symbols | side.free_symbols)
    constant = gain * terms(sp.S.One, page.square(root)) if bracket.is_complex else gain * (1 + root**2)
    if has_letters and size(middle) > _LONGEST_COEFFICIENT:
        short = page.alphabet.letter(alphabet.IMPULSE)
        page.show_together([(constant, short), (gain * root, side), (short, middle)])
        middle = short
    else:
        page.show_together([(constant, middle), (gain * root, side)])
    sign = -1 if page.conditions.usual_sign(scalar(bracket.coefficients[1])) < 0 else 1
    spread = sign * sp.sqrt(terms(kept(middle) ** 2, -4 * page.square(kept(side))))
    if has_letters or bracket.is_complex:
        quadratic = equation(terms(gain**2, -middle * gain, page.square(side)), 0)
        page.say("Eliminating {} leaves {}. Its larger root puts {} inside the circle:", root, quadratic, root)
        if has_letters:
            page.show_together([(gain, over_twice(terms(middle, spread))), (root, side / gain)])
        else:
            page.define(gain, over_twice(terms(kept(middle), spread)), in_full=True)
            page.define(root, kept(side) / gain, joins=True)
    else:
        turn = -1 if side.could_extract_minus_sign() else 1
        quadratic = equation(terms(turn * side * root**2, -turn * middle * root, turn * side), 0)
        which = "It has a double root:" if is_on_circle else "Of its two roots, the one inside the circle is"
        page.say("Dividing one by the other leaves {}. " + which, quadratic)
        page.define(root, over_twice(terms(kept(turn * middle), -turn * spread), turn * side), in_full=True)
        page.define(gain, kept(side) / root, joins=True)
    page.claim(Inside(root))
    return [root]


def _second_order(page: Page, bracket: Bracket, gain: sp.Expr, role: Sequence[str], name: Inline) -> list[sp.Expr]:
    outer, inner, middle = bracket.coefficients[:3]
    constant = page.write(scalar(middle - 2 * outer))
    page.note((_U, z + 1 / z))
    substitution, square = equation(_U, z + 1 / z), equation(z**2 + z**-2, terms(_U**2, -2))
    quadratic = terms(outer * _U**2, inner * _U, constant)
    page.say("Put {}, so that {}. Then {} is {}, which is zero at", substitution, square, name, quadratic)
    page.note((BracketInZ(bracket.coefficients, -2).formula, quadratic))
    sums = solve_quadratic(page, outer, inner, constant, SUM)
    roots = _halves(page, sums, role)
    factored = gain * Product.of(*map(BracketInZ.with_root, roots)).formula
    page.say("So {} is {} times the same brackets at 1/z. The coefficients of {} must match:", name, factored, z**2)
    page.define(gain, kept(outer) / (roots[0] * roots[1]))
    page.claim(*map(Inside, roots))
    return roots


def _halves(page: Page, sums: tuple[sp.Expr, sp.Expr], role: Sequence[str]) -> list[sp.Expr]:
    """Return, for each value of z + 1/z, the z that is not outside the circle."""
    first, second = sums
    quadratic = equation(terms(z**2, -_U * z, sp.S.One), 0)
    page.say("For each such value, {} has two roots that are reciprocals.", quadratic)
    value = page.number(first)
    if first == second and value is not None and abs(accurate_ball(value, 64)) < 2:
        page.say("Here they are conjugates on the circle, and each factor takes the pair once:")
        root = page.alphabet.letter(role)
        page.define(root, over_twice(terms(first, sp.I * sp.sqrt(4 - first**2))))
        return [root, sp.conjugate(root)]
    page.say("With the square root whose real part is not negative, the one inside the circle is")
    distinct = [first] if second in (first, sp.conjugate(first)) else [first, second]
    letters = page.alphabet.letters(role, len(distinct))
    for place, (letter, u) in enumerate(zip(letters, distinct, strict=True)):
        page.define(letter, over_twice(factors(u, terms(sp.S.One, -sp.sqrt(1 - 4 / u**2)))), joins=place > 0)
    return [letters[0], sp.conjugate(letters[0]) if second == sp.conjugate(first) else letters[-1]]


def left_half(page: Page, bracket: Bracket, role: Sequence[str]) -> Bracket:
    """Write a bracket in s as a constant times B(s) B(-s), and return the monic B with its roots on the left."""
    first, *_, last = bracket.coefficients
    if bracket.degree == 2:
        formula = sp.sqrt(kept(last) / kept(-first))
        value = page.exact(formula)
        if value is not None and page.is_plain(value) and not (value.is_Mul and value.is_number):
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
