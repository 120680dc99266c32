"""Finds the roots of a bracket: by a quadratic at orders one and two, and in a table beyond."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.facts.signs import NEGATIVE, NONPOSITIVE
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._algebra.scalars.inspection import is_complex
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor, in_order, roots_of
from wiener_sym._derivation.identities import Equal, Inside
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.brackets import Bracket, Product
from wiener_sym._printing.document import Approximately, Inline
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Factors, factors, kept, over_twice, terms
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import z

MAX_ROOTS_NAMED = 8
_U, _SUM = Label("u", "u"), ("u",)
_LONGEST_COEFFICIENT = 6


def unit_of(page: Page, factor: Factor) -> Bracket:
    """The bracket for a factor that is split no further."""
    bracket = Bracket.of(factor.poly, page.conditions)
    page.memory.setdefault(("factor", bracket), factor)
    return bracket


def roots_in(page: Page, bracket: Bracket, role: Sequence[str] = alphabet.POLE) -> tuple[sp.Expr, ...]:
    """Of a bracket in 1/z, with the working unless the page has it. A conjugate follows its root."""
    if bracket.degree == 1:
        return (-bracket.coefficients[1] / bracket.coefficients[0],)
    if ("roots", bracket) not in page.memory:
        # The discriminant of complex constants may lie on the cut of the square root, where no ball can place it.
        is_named = bracket.is_complex and bracket.formula.has(Constant) and ("factor", bracket) in page.memory
        if bracket.degree == 2 and not is_named:
            page.say(f"The roots of {{}} are those of a quadratic in {page.time.variable}:", bracket.formula)
            a, b, c = bracket.coefficients
            found = solve_quadratic(page, a, b, c, role)
            page.claim(*(Equal(*_sides_at(bracket, root)) for root in found))
            page.memory["roots", bracket] = (
                found if isinstance(found[1], sp.conjugate) else tuple(map(page.simplest, found))
            )
        else:
            tabulate_roots(page, [bracket], role)
    if page.memory.get(("roots", bracket)) is None:
        raise CannotWork
    return page.memory["roots", bracket]


def _sides_at(bracket: Bracket, root: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """That the bracket is zero there, as an equation between two values that are not."""
    first, *others = (c * root**-power for power, c in enumerate(bracket.coefficients))
    return first, -sp.Add(*others)


def solve_quadratic(page: Page, a: sp.Expr, b: sp.Expr, c: sp.Expr, role: Sequence[str]) -> tuple[sp.Expr, sp.Expr]:
    # A u below the real axis belongs to a root above it, whose angle is then positive.
    upper = role != _SUM

    def one_letter() -> Label:
        return page.alphabet.letter(role) if upper else page.alphabet.family(role, [1])[0]

    discriminant = scalar(b**2 - 4 * a * c)
    is_real = not any(map(is_complex_formula, (a, b, c)))
    root = sp.sqrt(terms(kept(b) ** 2, -4 * kept(a) * kept(c)))
    if not is_real and not is_complex(discriminant):
        # Worked out first, since no ball could tell on which side of the root's cut it lies.
        root = sp.sqrt(Factors(page.write(discriminant)))
    formulas = [over_twice(terms(-kept(b), sign * root), a) for sign in (1, -1)]
    if discriminant == 0:
        page.define(double := one_letter(), over_twice(-kept(b), a), in_full=True)
        page.say("This root is double.")
        return double, double
    if is_real and _is_negative(page, b**2 - 4 * a * c):
        page.define(letter := one_letter(), formulas[a.could_extract_minus_sign() == upper])
        page.say("The other root is its conjugate, {}.", sp.conjugate(letter))
        return letter, sp.conjugate(letter)
    first, second = page.alphabet.letters(role, 2)
    page.define(first, formulas[0], in_full=True)
    page.define(second, formulas[1], in_full=True, joins=True)
    return first, second


def _is_negative(page: Page, value: sp.Expr) -> bool:
    if value.has(Label) and (number := page.number(value)) is not None:
        return bool(accurate_ball(number, 64).real < 0)
    return page.conditions.proves(scalar(value), NONPOSITIVE if page.has_parameters else NEGATIVE)


def tabulate_roots(page: Page, units: Sequence[Bracket], role: Sequence[str], subject: sp.Expr | None = None) -> None:
    """``subject`` is the polynomial that the brackets come from, where they have only half of its roots."""
    if any(unit.formula.free_symbols - {page.time.variable} for unit in units):
        return
    found = {unit: in_order(roots_of(page.memory["factor", unit], page.conditions)) for unit in units}
    heights = {(u, root): 0 if u.is_complex else accurate_ball(root, 64).imag for u in units for root in found[u]}
    values = [(unit, root) for unit, roots in found.items() for root in roots if not heights[unit, root] < 0]
    few = sum(map(len, found.values())) <= MAX_ROOTS_NAMED
    letters = page.alphabet.letters(role, len(values)) if few else []
    rows: list[tuple[Inline, ...]] = []
    named: dict[Bracket, list[sp.Expr]] = {unit: [] for unit in units}
    for place, (unit, root) in enumerate(values[-MAX_ROOTS_NAMED:]):
        is_pair = bool(heights[unit, root] > 0)
        size_of_root = "" if page.time.is_continuous else Approximately(sp.Abs(root, evaluate=False))
        rows.append((letters[place] if few else "", Approximately(root), "and its conjugate" * is_pair, size_of_root))
        page.claim(Equal(*_sides_at(unit, root)))
        if few:
            page.note((letters[place], root))
            named[unit] += [root] if unit.degree == 1 else [letters[place], *[sp.conjugate(letters[place])] * is_pair]
    if subject is None:
        page.say("Found numerically, the roots of {} are:", Product.of(*units).formula)
    elif page.time.is_continuous:
        page.say("The roots of {} come in pairs, each the negative of the other.", subject)
        page.say("Found numerically, the one of each pair that is not right of the axis is:")
    else:
        other = "conjugate of the other's reciprocal" if page.is_complex else "reciprocal of the other"
        page.say(f"The roots of {{}} come in pairs, each the {other}.", subject)
        page.say("Found numerically, the one of each pair that is nearer to 0 is:")
    page.table(("", "Root", "", "Modulus"), rows)
    if len(values) > len(rows):
        page.say(
            f"These are the largest {len(rows)} of {len(values)}"
            + ("." if page.is_complex else ", counting conjugates as one.")
        )
    page.memory.update({("roots", unit): tuple(roots) if few else None for unit, roots in named.items()})


def mirrored_roots(page: Page, bracket: Bracket, gain: sp.Expr, role: Sequence[str], name: Inline) -> list[sp.Expr]:
    """Writes a symmetric bracket of order one or two as the gain times (1 - a/z)(1 - a z) for each root a."""
    return (_first_order if bracket.degree == 2 else _second_order)(page, bracket, gain, role, name)


def _both_sides(*roots: sp.Expr) -> Product:
    half = Product.of(*map(Bracket.with_root, roots))
    return half * half.mirrored()


def _first_order(page: Page, bracket: Bracket, gain: sp.Expr, role: Sequence[str], name: Inline) -> list[sp.Expr]:
    root = page.alphabet.letter(role, is_real=not bracket.is_complex)
    side, middle = -bracket.coefficients[2], bracket.coefficients[1]
    on_circle = end_product(bracket.poly) == 0
    bound = (sp.Le if on_circle else sp.Lt)(sp.Abs(root), 1, evaluate=False)
    page.say("Write {} as {}, with {}.", name, gain * _both_sides(root).formula, bound)
    page.say(f"Matching the constants, and the coefficients of {'1/z' if bracket.is_complex else 'z'}, gives")
    has_letters = bool(middle.free_symbols | side.free_symbols)
    short = page.alphabet.letter(alphabet.IMPULSE) if has_letters and size(middle) > _LONGEST_COEFFICIENT else None
    page.show(
        gain * terms(sp.S.One, page.square(root)) if bracket.is_complex else gain * (1 + root**2), short or middle
    )
    page.show(gain * root, side, joins=True)
    if short is not None:
        page.show(short, middle, joins=True)
        middle = short
    sign = -1 if page.conditions.usual_sign(scalar(bracket.coefficients[1])) < 0 else 1
    spread = sign * sp.sqrt(terms(kept(middle) ** 2, -4 * page.square(kept(side))))
    if has_letters or bracket.is_complex:
        quadratic = sp.Eq(terms(gain**2, -middle * gain, page.square(side)), 0, evaluate=False)
        page.say("Eliminating {} leaves {}. Its larger root puts {} inside the circle:", root, quadratic, root)
        if has_letters:
            page.show(gain, over_twice(terms(middle, spread)))
            page.show(root, side / gain, joins=True)
        else:
            page.define(gain, over_twice(terms(kept(middle), spread)), in_full=True)
            page.define(root, kept(side) / gain, joins=True)
    else:
        turn = -1 if side.could_extract_minus_sign() else 1
        quadratic = sp.Eq(terms(turn * side * root**2, -turn * middle * root, turn * side), 0, evaluate=False)
        which = "It has a double root:" if on_circle else "Of its two roots, the one inside the circle is"
        page.say("Dividing one by the other leaves {}. " + which, quadratic)
        page.define(root, over_twice(terms(kept(turn * middle), -turn * spread), turn * side), in_full=True)
        page.define(gain, kept(side) / root, joins=True)
    page.claim(Inside(root))
    return [root]


def _second_order(page: Page, bracket: Bracket, gain: sp.Expr, role: Sequence[str], name: Inline) -> list[sp.Expr]:
    outer, inner, middle = bracket.coefficients[:3]
    constant = page.write(scalar(middle - 2 * outer))
    page.note((_U, z + 1 / z))
    substitution, square = (
        sp.Eq(*sides, evaluate=False) for sides in ((_U, z + 1 / z), (z**2 + z**-2, terms(_U**2, -2)))
    )
    quadratic = terms(outer * _U**2, inner * _U, constant)
    page.say("Put {}, so that {}. Then {} is {}, which is zero at", substitution, square, name, quadratic)
    page.note((Bracket(bracket.coefficients, -2).formula, quadratic))
    sums = solve_quadratic(page, outer, inner, constant, _SUM)
    roots = _halves(page, sums, role)
    factored = gain * Product.of(*map(Bracket.with_root, roots)).formula
    page.say("So {} is {} times the same brackets at 1/z. The coefficients of {} must match:", name, factored, z**2)
    page.define(gain, kept(outer) / (roots[0] * roots[1]))
    page.claim(*map(Inside, roots))
    return roots


def _halves(page: Page, sums: tuple[sp.Expr, sp.Expr], role: Sequence[str]) -> list[sp.Expr]:
    """For each value of z + 1/z, the z that is not outside the circle."""
    first, second = sums
    quadratic = sp.Eq(terms(z**2, -_U * z, sp.S.One), 0, evaluate=False)
    page.say("For each such value, {} has two roots that are reciprocals.", quadratic)
    value = page.number(first)
    if first == second and value is not None and abs(accurate_ball(value, 64)) < 2:
        page.say("Here they are conjugates on the circle, and each factor takes the pair once:")
        page.define(root := page.alphabet.letter(role), over_twice(terms(first, sp.I * sp.sqrt(4 - first**2))))
        return [root, sp.conjugate(root)]
    page.say("With the square root whose real part is not negative, the one inside the circle is")
    distinct = [first] if second in (first, sp.conjugate(first)) else [first, second]
    letters = page.alphabet.letters(role, len(distinct))
    for place, (letter, u) in enumerate(zip(letters, distinct, strict=True)):
        page.define(letter, over_twice(factors(u, terms(sp.S.One, -sp.sqrt(1 - 4 / u**2)))), joins=place > 0)
    return [letters[0], sp.conjugate(letters[0]) if second == sp.conjugate(first) else letters[-1]]
