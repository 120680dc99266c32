"""Partial fractions: the form with unknown weights, and each weight by covering up its bracket."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

import sympy as sp

from wiener_sym._derivation import alphabet
from wiener_sym._derivation.identities import JUST_OUTSIDE, OneSided
from wiener_sym._derivation.working.brackets import Bracket, Product
from wiener_sym._derivation.working.modes import Expansion, Mode
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.roots import roots_in
from wiener_sym._derivation.working.sides import has_met_circle
from wiener_sym._derivation.working.values import CannotWork
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, kept, plain, terms
from wiener_sym._symbols import z

MAX_IMPULSES = 6
_MAX_WEIGHTS_IN_LINES = 3
_UNCOVERED = ("Y", "V", "U")


def part_of(label: Label, sign: str) -> Label:
    return Label(f"[{label.name}]_{sign}", f"[{label.tex}]_{sign}")


def with_roots_showing(page: Page, product: Product, *, in_z_too: bool = True) -> Product:
    """Its denominator, whose brackets must be sided, with one bracket for each root."""
    for bracket, power in product.below:
        is_in_z = bracket.lowest < 0
        if in_z_too or not is_in_z:
            linear = Product.of(*map(Bracket.with_root, roots_in(page, bracket.mirrored() if is_in_z else bracket)))
            product *= (Product.of(bracket) / (linear.mirrored() if is_in_z else linear)) ** power
    return product


def expand(page: Page, label: Label, product: Product, *, causal_only: bool = False) -> Expansion:
    """Shows the expansion of the function ``label``. With ``causal_only``, long anticausal terms stay unworked."""
    first, last = product.ends
    outside = sum(bracket.degree * power for bracket, power in product.below if bracket.lowest < 0)
    is_whole = not causal_only or (outside < 2 and first >= 0 and product.advance.is_Integer)
    key = "expansion", product.tidied, is_whole
    if key in page.memory:
        page.say("The partial fractions of {} are those in {}.", label, page.memory[key][1])
        return page.memory[key][0]
    linear = with_roots_showing(page, product, in_z_too=is_whole)
    blanks = [
        Mode(sp.S.One, -bracket.coefficients[bracket.lowest == 0], order, bracket.lowest < 0, bracket.lowest == 0)
        for bracket, power in sorted(linear.below, key=lambda pair: pair[0].lowest < 0)
        for order in range(power, 0, -1)
        if is_whole or bracket.lowest == 0
    ]
    ends = [range(last, -1, -1), range(first, 0) if is_whole else range(0)]
    if sum(map(len, ends)) > MAX_IMPULSES:
        raise CannotWork
    lags = sorted(lag for end in ends for lag in end)
    letters = page.alphabet.indexed(alphabet.IMPULSE, lags)
    modes, formulas = _named(page, linear, blanks)
    found = Expansion(tuple(modes), dict(zip(lags, letters, strict=True)))
    if not lags and any(mode.in_z for mode in modes):
        page.say("In partial fractions, write each term so that it is 0 at z = 0.")
        page.say("Since {} is 0 there too, no constant is left:", label)
    else:
        page.say("In partial fractions,")
    page.memory[key] = found, f"({page.last_number + 1})"
    if is_whole:
        page.show(label, found.formula)
    else:
        page.own(rest := part_of(label, "-"))
        page.note((rest, label - plain(found.formula)))
        page.show(label, terms(*found.parts, rest))
        # On the circle itself, a pole that has cancelled is still 0/0 in the labels.
        page.claim(OneSided(rest, False, JUST_OUTSIDE if has_met_circle(page) else None))
        page.say("where {} holds the poles outside the circle and any positive powers of z.", rest)
    _show_weights(page, linear, modes, formulas)
    for end in filter(None, ends):
        rising = end.step < 0
        what = "constant is the first term" if list(end) == [0] else "powers of z are the first terms"
        page.say(f"The {what} of the long division in {'rising' if rising else 'falling'} powers of z:")
        divide(page, product, [found.impulses[lag] for lag in end], rising=rising)
    return found


def divide(page: Page, product: Product, letters: Sequence[sp.Expr], *, rising: bool) -> None:
    """Defines the letters as the first coefficients of the product's series in powers of z."""
    top, bottom = (side.coefficients[:: -1 if rising else 1] for side in (product.numerator, product.denominator))
    for place, letter in enumerate(letters):
        own = kept(product.scale) * kept(top[place]) if place < len(top) else sp.S.Zero
        earlier = (-kept(c) * known for c, known in zip(bottom[1:], letters[:place][::-1], strict=False))
        page.define(letter, terms(own, *earlier) / kept(bottom[0]), joins=place > 0)


def _named(page: Page, linear: Product, blanks: list[Mode]) -> tuple[list[Mode], dict[Label, tuple[Mode, sp.Expr]]]:
    """The modes with their weights, and the formula for each letter. A value that has a letter gets no second one."""
    own = [mode for mode in blanks if not mode.is_twin]
    is_shared = [mode.order for mode in own] == [1, 1] and own[1].in_z
    if is_shared and page.agree(*(_weight(linear, mode, {}) for mode in own)):
        own.pop()
    letters = dict(zip(own, page.alphabet.letters(alphabet.RESIDUE, len(own)), strict=True))
    weights: dict[Mode, sp.Expr] = dict(letters)
    for mode in blanks:
        if mode.is_twin:
            weights[mode] = sp.conjugate(weights[replace(mode, root=mode.root.args[0])])
        weights.setdefault(mode, weights[own[0]])
    formulas = {letter: (mode, _weight(linear, mode, weights)) for mode, letter in letters.items()}
    return [replace(mode, weight=weights[mode]) for mode in blanks], formulas


def _weight(linear: Product, mode: Mode, weights: dict[Mode, sp.Expr]) -> sp.Expr:
    highest, root = dict(linear.below)[mode.bracket], kept(mode.root)
    covered, point = linear * Product.of(mode.bracket) ** highest, 1 / root if mode.in_z else root
    if mode.order == highest:
        return covered.at(point)
    if mode.order == highest - 1:
        # The product rule. It never divides by a bracket of the numerator, which may be zero there.
        above = (factors(power * b.slope_at(point), (covered / Product.of(b)).at(point)) for b, power in covered.above)
        below = (-power * b.slope_at(point) / b.at(point) for b, power in covered.below)
        growth = factors(weights[replace(mode, order=highest)], terms(covered.advance - int(mode.in_z), *below))
        return terms(*above, growth) * (-1 if mode.in_z else 1)
    # The Taylor series of what is left, in powers of the bracket.
    bracket, steps = sp.Dummy(), highest - mode.order
    place = (1 - bracket) / mode.root if mode.in_z else mode.root / (1 - bracket)
    left = plain(covered.formula).xreplace({z: place}) / (1 - bracket if mode.in_z else 1)
    return left.diff(bracket, steps).xreplace({bracket: sp.S.Zero}) / factorial(steps)


def _explain_repeated(page: Page, linear: Product, mode: Mode, *, goes_lower: bool) -> None:
    highest = dict(linear.below)[mode.bracket]
    left = page.alphabet.letter(_UNCOVERED)
    slope = factors(z, Label(f"{left.name}'", f"{{{left.tex}}}'").at("z"))
    page.say("For {} that gives the weight of the highest power. Covering it up leaves", mode.bracket.formula)
    page.show(left.at("z"), (linear * Product.of(mode.bracket) ** highest).formula)
    formula = terms(left.at("z"), -slope) if mode.in_z else slope
    page.say(
        "The next weight comes from its slope against that bracket. It is {} at the same z, by the product rule.",
        formula,
    )
    if goes_lower:
        page.say("The lower ones are the further coefficients of its Taylor series in powers of the bracket.")


def _show_weights(page: Page, linear: Product, modes: list[Mode], formulas: dict[Label, tuple[Mode, sp.Expr]]) -> None:
    if not formulas:
        return
    highest = {(mode.root, mode.in_z): mode.order for mode in modes[::-1]}
    lower = {letter: highest[m.root, m.in_z] - m.order for letter, (m, _) in formulas.items()}
    if len(formulas) == 1:
        mode = modes[0]
        pole = sp.Eq(z, 1 / kept(mode.root) if mode.in_z else mode.root, evaluate=False)
        page.say("Multiplying by {} and putting {} gives", mode.bracket.formula, pole)
    else:
        page.say("For each weight, cover up its denominator and put in the z at which that is zero.")
    for letter, (mode, _) in formulas.items():
        if lower[letter] == 1:
            _explain_repeated(page, linear, mode, goes_lower=mode.order > 1)
    if len(formulas) > _MAX_WEIGHTS_IN_LINES and not page.has_parameters and not any(lower.values()):
        page.note(*((letter, formula) for letter, (_, formula) in formulas.items()))
        page.table(("", "Bracket", "Weight"), ((w, m.bracket.formula, page.cell(w)) for w, (m, _) in formulas.items()))
        return
    for place, (letter, (_, formula)) in enumerate(formulas.items()):
        if lower[letter] > 1:
            page.note((letter, formula))
            page.show(letter, *(page.evaluated(letter, in_full=True) or [Rule(formula)]), joins=True)
        else:
            page.define(letter, formula, joins=place > 0)
    if len(formulas) == 1 < len(modes) and not modes[1].is_twin:
        page.say("The second bracket, at {}, gives the same.", sp.Eq(z, 1 / kept(modes[1].root), evaluate=False))
