"""Partial fractions: the form with unknown weights, and each weight by covering up its bracket."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

import sympy as sp

from wiener_sym._derivation.identities import OneSided, just_outside
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.brackets import Bracket, Product
from wiener_sym._derivation.transforms.modes import Expansion, Mode
from wiener_sym._derivation.transforms.modes_in_s import expansion_type
from wiener_sym._derivation.transforms.roots import roots_in
from wiener_sym._derivation.transforms.sides import has_met_circle, is_anticausal
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, kept, plain, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import part_of
from wiener_sym._symbols import z

MAX_IMPULSES = 6
_MAX_WEIGHTS_IN_LINES = 3
_UNCOVERED = ("Y", "V", "U")


def with_roots_showing(page: Page, product: Product, *, anticausal_too: bool = True) -> Product:
    """Its denominator, whose brackets must be sided, with one bracket for each root."""
    for bracket, power in product.below:
        is_mirrored = is_anticausal(page, bracket)
        if anticausal_too or not is_mirrored:
            roots = roots_in(page, bracket.mirrored() if is_mirrored else bracket)
            linear = Product.of(*(Bracket.with_root(root, page.time) for root in roots))
            if is_mirrored:
                linear = linear.mirrored()
                page.memory.update({("right", own): True for own, _ in linear.brackets})
            product *= (Product.of(bracket) / linear) ** power
    return product


def expand(page: Page, label: Label, product: Product, *, causal_only: bool = False) -> Expansion:
    """Shows the expansion of the function ``label``. With ``causal_only``, long anticausal terms stay unworked."""
    first, last = product.ends
    outside = sum(bracket.degree * power for bracket, power in product.below if is_anticausal(page, bracket))
    in_s, kind = page.time.is_continuous, expansion_type(page.time)
    is_whole = not causal_only or (outside < 2 and (first >= 0 or in_s) and product.advance.is_Integer)
    key = "expansion", product.tidied, is_whole
    if key in page.memory:
        page.say("The partial fractions of {} are those in {}.", label, page.memory[key][1])
        return page.memory[key][0]
    linear = with_roots_showing(page, product, anticausal_too=is_whole)
    blanks = [
        kind.mode(sp.S.One, -(bracket.time_reversed() if late else bracket).coefficients[1], order, late, not late)
        for late in ((False, True) if is_whole else (False,))
        for bracket, power in linear.below
        for order in range(power, 0, -1)
        if is_anticausal(page, bracket) == late
    ]
    ends = [range(first, 1)] if in_s else [range(last, -1, -1), range(first, 0) if is_whole else range(0)]
    if sum(map(len, ends)) > MAX_IMPULSES:
        raise CannotWork
    lags = sorted(lag for end in ends for lag in end)
    letters = page.alphabet.indexed(alphabet.IMPULSE, [-lag for lag in lags] if in_s else lags)
    modes, formulas = _named(page, linear, blanks)
    found = kind(tuple(modes), dict(zip(lags, letters, strict=True)))
    if not lags and not in_s and any(mode.is_mirrored for mode in modes):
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
        page.claim(OneSided(rest, False, just_outside(page.time) if has_met_circle(page) else None))
        page.say(page.words.rest_of_fractions, rest)
    _show_weights(page, linear, modes, formulas)
    for end in filter(None, ends):
        rising, variable = end.step < 0, page.time.variable
        what = "constant is the first term" if list(end) == [0] else f"powers of {variable} are the first terms"
        page.say(f"The {what} of the long division in {'rising' if rising else 'falling'} powers of {variable}:")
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
    is_shared = [mode.order for mode in own] == [1, 1] and own[1].is_mirrored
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
    highest = dict(linear.below)[mode.bracket]
    covered, point = linear * Product.of(mode.bracket) ** highest, mode.pole
    if mode.order == highest:
        return covered.at(point)
    if mode.order == highest - 1:
        # The product rule. It never divides by a bracket of the numerator, which may be zero there.
        above = (factors(power * b.slope_at(point), (covered / Product.of(b)).at(point)) for b, power in covered.above)
        below = (-power * b.slope_at(point) / b.at(point) for b, power in covered.below)
        shift = sp.S.Zero if mode.time.is_continuous else covered.advance - int(mode.is_mirrored)
        growth = factors(weights[replace(mode, order=highest)], terms(shift, *below))
        return terms(*above, growth) * (-1 if mode.is_mirrored else 1)
    # The Taylor series of what is left, in powers of the bracket.
    bracket, steps = sp.Dummy(), highest - mode.order
    left = mode.in_powers_of(bracket, plain(covered.formula))
    return left.diff(bracket, steps).xreplace({bracket: sp.S.Zero}) / factorial(steps)


def _explain_repeated(page: Page, linear: Product, mode: Mode, *, goes_lower: bool) -> None:
    highest = dict(linear.below)[mode.bracket]
    left = page.alphabet.letter(_UNCOVERED)
    variable = page.time.variable
    slope = Label(f"{left.name}'", f"{{{left.tex}}}'").of(variable)
    page.say("For {} that gives the weight of the highest power. Covering it up leaves", mode.bracket.formula)
    page.show(left.of(variable), (linear * Product.of(mode.bracket) ** highest).formula)
    if page.time.is_continuous:
        formula = -slope if mode.is_mirrored else slope
    else:
        formula = terms(left.of(z), -factors(z, slope)) if mode.is_mirrored else factors(z, slope)
    page.say("The next weight comes from its slope against that bracket.")
    page.say("It is {} at the same {}, by the product rule.", formula, variable)
    if goes_lower:
        page.say("The lower ones are the further coefficients of its Taylor series in powers of the bracket.")


def _show_weights(page: Page, linear: Product, modes: list[Mode], formulas: dict[Label, tuple[Mode, sp.Expr]]) -> None:
    if not formulas:
        return
    highest = {(mode.root, mode.is_mirrored): mode.order for mode in modes[::-1]}
    lower = {letter: highest[m.root, m.is_mirrored] - m.order for letter, (m, _) in formulas.items()}
    if len(formulas) == 1:
        mode = modes[0]
        pole = sp.Eq(page.time.variable, mode.pole if mode.is_mirrored else mode.root, evaluate=False)
        page.say("Multiplying by {} and putting {} gives", mode.bracket.formula, pole)
    else:
        page.say(
            f"For each weight, cover up its denominator and put in the {page.time.variable} at which that is zero."
        )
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
        page.say("The second bracket, at {}, gives the same.", sp.Eq(page.time.variable, modes[1].pole, evaluate=False))
