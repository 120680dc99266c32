"""Finds the roots of a bracket: by a quadratic at orders one and two, and in a table beyond."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.facts.signs import NEGATIVE, NONPOSITIVE
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._algebra.scalars.inspection import is_complex
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor, in_order, roots_of
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._derivation.transforms.brackets import Bracket
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.document import Approximately, Inline
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, over_twice, terms
from wiener_sym._summaries import alphabet

MAX_ROOTS_NAMED = 8
# The role of the letters for the values of z + 1/z.
SUM = ("xi", "eta", "chi")

# The roots of a bracket, or None if they are too many to have letters.
ROOTS = Topic[Bracket, tuple[sp.Expr, ...] | None]()
_FACTORS = Topic[Bracket, Factor]()


def bracket_for(page: Page, factor: Factor) -> Bracket:
    """Return the bracket for a factor that is split no further, and remember the factor for its roots."""
    bracket = Bracket.of(factor.poly, page.conditions)
    page.memory[_FACTORS].setdefault(bracket, factor)
    return bracket


def roots_in(page: Page, bracket: Bracket, role: Sequence[str] = alphabet.POLE) -> tuple[sp.Expr, ...]:
    """Return the bracket's roots, with the working unless the page has it. A conjugate follows its root."""
    if bracket.degree == 1:
        return (-bracket.coefficients[1] / bracket.coefficients[0],)
    known = page.memory[ROOTS]
    if bracket not in known:
        # The discriminant of complex constants may lie on the cut of the square root, where no ball can place it.
        is_named = bracket.is_complex and bracket.formula.has(Constant) and bracket in page.memory[_FACTORS]
        if bracket.degree == 2 and not is_named:
            page.say("The roots of {} are", bracket.formula)
            a, b, c = bracket.coefficients
            found = solve_quadratic(page, a, b, c, role)
            page.claim(*(_vanishes_at(bracket, root) for root in found))
            known[bracket] = found if isinstance(found[1], sp.conjugate) else tuple(map(page.simplest, found))
        else:
            tabulate_roots(page, [bracket], role)
    if (roots := known.get(bracket)) is None:
        raise CannotWork
    return roots


def _vanishes_at(bracket: Bracket, root: sp.Expr) -> Equal:
    """Return the claim that the bracket is zero there, as an equation between two values that are not zero."""
    first, *others = (c * root**-power for power, c in enumerate(bracket.coefficients))
    return Equal(first, -sp.Add(*others))


def solve_quadratic(page: Page, a: sp.Expr, b: sp.Expr, c: sp.Expr, role: Sequence[str]) -> tuple[sp.Expr, sp.Expr]:
    """Give the two roots of a x^2 + b x + c letters of this role, and return those."""

    def letters(count: int) -> list[Label]:
        if role == SUM:
            return [page.alphabet.numbered(page.alphabet.standing(SUM)) for _ in range(count)]
        return page.alphabet.letters(role, count)

    discriminant = scalar(b**2 - 4 * a * c)
    is_real = not any(map(is_complex_formula, (a, b, c)))
    root = sp.sqrt(terms(numbers_apart(b) ** 2, _less_four_times(a, c)))
    if not is_real and not is_complex(discriminant):
        # Worked out first, since no ball could tell on which side of the root's cut it lies.
        root = sp.sqrt(Factors(page.write(discriminant)))
    plus, minus = (over_twice(terms(-numbers_apart(b), sign * root), a) for sign in (1, -1))
    if discriminant == 0:
        (double,) = letters(1)
        page.define(double, over_twice(-numbers_apart(b), a), in_full=True)
        page.say("which is a double root.")
        return double, double
    if is_real and _is_negative(page, b**2 - 4 * a * c):
        upper, lower = (minus, plus) if a.could_extract_minus_sign() else (plus, minus)
        (letter,) = letters(1)
        # A u below the real axis belongs to a root above it, whose angle is then positive.
        page.define(letter, lower if role == SUM else upper)
        page.say("and its conjugate {}.", sp.conjugate(letter))
        return letter, sp.conjugate(letter)
    first, second = letters(2)
    page.define_together([(first, plus), (second, minus)], in_full=True)
    return first, second


def _less_four_times(a: sp.Expr, c: sp.Expr) -> sp.Expr:
    if a.is_number and c.is_number:
        return -factors(sp.Integer(4), numbers_apart(a), numbers_apart(c))
    return -4 * numbers_apart(a) * numbers_apart(c)


def _is_negative(page: Page, value: sp.Expr) -> bool:
    if value.has(Label) and (number := page.number(value)) is not None:
        return bool(accurate_ball(number, 64).real < 0)
    return page.conditions.proves(scalar(value), NONPOSITIVE if page.has_parameters else NEGATIVE)


def tabulate_roots(page: Page, units: Sequence[Bracket], role: Sequence[str], whole: Inline | None = None) -> None:
    """Show the roots of these brackets in decimals, and give them letters if they are few.

    ``whole`` is the symmetric polynomial that the brackets come from, where they have only half of its roots.
    """
    if any(unit.formula.free_symbols - {page.time.variable} for unit in units):
        return
    found = {unit: in_order(roots_of(page.memory[_FACTORS][unit], page.conditions)) for unit in units}
    heights = {(u, root): 0 if u.is_complex else accurate_ball(root, 64).imag for u in units for root in found[u]}
    listed = [(unit, root) for unit, roots in found.items() for root in roots if not heights[unit, root] < 0]
    are_few = sum(map(len, found.values())) <= MAX_ROOTS_NAMED
    letters = page.alphabet.letters(role, len(listed)) if are_few else []
    rows: list[tuple[Inline, ...]] = []
    named: dict[Bracket, list[sp.Expr]] = {unit: [] for unit in units}
    for place, (unit, root) in enumerate(listed[-MAX_ROOTS_NAMED:]):
        is_pair, letter = bool(heights[unit, root] > 0), letters[place] if are_few else ""
        modulus = Approximately(sp.Abs(root, evaluate=False)) if page.habits.lists_moduli else ""
        rows.append((letter, Approximately(root), "and its conjugate" if is_pair else "", modulus))
        page.claim(_vanishes_at(unit, root))
        if are_few:
            page.note((letter, root))
            named[unit].append(root if unit.degree == 1 else letter)
            if is_pair:
                named[unit].append(sp.conjugate(letter))
    if whole is None:
        page.say("Found numerically, the roots of {} are:", Product.of(*units).formula)
    else:
        twin = page.words.complex_twin_root if page.is_complex else page.words.twin_root
        page.say(f"The roots of {{}} come in {twin}. Found numerically, those {page.words.inside} are:", whole)
    page.table(("", "Root", "", "Modulus"), rows)
    if len(listed) > len(rows):
        ending = "." if page.is_complex else ", counting conjugates as one."
        page.say(f"These are the largest {len(rows)} of {len(listed)}{ending}")
    page.memory[ROOTS].update({unit: tuple(roots) if are_few else None for unit, roots in named.items()})
