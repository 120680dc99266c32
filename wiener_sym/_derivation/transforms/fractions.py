"""Partial fractions: the form with unknown weights, and each weight by covering up its bracket."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

import sympy as sp

from wiener_sym._derivation.identities import OneSided
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._derivation.transforms.modes import Expansion, Mode
from wiener_sym._derivation.transforms.modes_in_s import ExpansionInS
from wiener_sym._derivation.transforms.modes_in_z import ExpansionInZ
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import roots_in
from wiener_sym._derivation.transforms.sides import is_anticausal, poles_of
from wiener_sym._derivation.transforms.sides_in_s import ANTICAUSAL
from wiener_sym._derivation.transforms.siding import ON_BOUNDARY
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation, part_of
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

MAX_IMPULSES = 6
_MAX_WEIGHTS_IN_LINES = 3
_UNCOVERED = ("Y", "V", "U")

EXPANSIONS: dict[Time, type[Expansion]] = {DISCRETE: ExpansionInZ, CONTINUOUS: ExpansionInS}
# The expansion of a product, in whole or only in its causal terms, and the number of the line that shows it.
_EXPANDED = Topic[tuple[Product, bool], tuple[Expansion, int]]()


def with_roots_showing(page: Page, product: Product, *, anticausal_too: bool = True) -> Product:
    """Return the product with one bracket for each root of its denominator, which must be sided."""
    for bracket, power in product.below:
        is_mirrored = is_anticausal(page, bracket)
        if anticausal_too or not is_mirrored:
            roots = roots_in(page, bracket.mirrored() if is_mirrored else bracket)
            linear = Product.of(*map(BRACKETS[page.time].with_root, roots))
            if is_mirrored:
                linear = linear.mirrored()
                page.memory[ANTICAUSAL].update({own: True for own, _ in linear.brackets})
            product *= (Product.of(bracket) / linear) ** power
    return product


def expand(page: Page, label: Label, product: Product, *, causal_only: bool = False) -> Expansion:
    """Show the expansion of the function ``label``. With ``causal_only``, long anticausal terms stay unworked."""
    kind = EXPANSIONS[page.time]
    is_whole = not causal_only or _has_short_anticausal_part(page, product)
    key = product.tidied, is_whole
    if key in page.memory[_EXPANDED]:
        found, line = page.memory[_EXPANDED][key]
        page.say("The partial fractions of {} are those in {}.", label, f"({line})")
        return found
    linear = with_roots_showing(page, product, anticausal_too=is_whole)
    runs = kind.impulse_runs(product, is_whole=is_whole)
    if sum(map(len, runs)) > MAX_IMPULSES:
        raise CannotWork
    lags = sorted(lag for run in runs for lag in run)
    letters = page.alphabet.indexed(alphabet.IMPULSE, [kind.subscript_sign * lag for lag in lags])
    blanks = _blank_modes(page, linear, causal=True) + (_blank_modes(page, linear, causal=False) if is_whole else [])
    modes, formulas = _named(page, linear, blanks)
    found = kind(tuple(modes), dict(zip(lags, letters, strict=True)))
    if found.lacks_constant:
        page.say("In partial fractions, write each term so that it is 0 at z = 0.")
        page.say("Since {} is 0 there too, no constant is left:", label)
    else:
        page.say("In partial fractions,")
    page.memory[_EXPANDED][key] = found, page.last_number + 1
    if is_whole:
        page.show(label, found.formula)
    else:
        _show_with_rest(page, label, found)
    _show_weights(page, linear, modes, formulas)
    for run in filter(None, runs):
        rising, variable = run.step < 0, page.time.variable
        what = "constant is the first term" if list(run) == [0] else f"powers of {variable} are the first terms"
        page.say(f"The {what} of the long division in {'rising' if rising else 'falling'} powers of {variable}:")
        divide(page, product, [found.impulses[lag] for lag in run], rising=rising)
    return found


def _has_short_anticausal_part(page: Page, product: Product) -> bool:
    if poles_of(page, product, causal=False).degree_below > 1 or not product.advance.is_Integer:
        return False
    return product.ends[0] >= EXPANSIONS[page.time].first_causal_lag


def _blank_modes(page: Page, linear: Product, *, causal: bool) -> list[Mode]:
    """Return the terms for the poles on this side, each with the weight 1."""
    mode = EXPANSIONS[page.time].mode
    return [
        mode(sp.S.One, -(bracket if causal else bracket.time_reversed()).coefficients[1], order, not causal, causal)
        for bracket, power in poles_of(page, linear, causal=causal).below
        for order in range(power, 0, -1)
    ]


def _show_with_rest(page: Page, label: Label, causal_terms: Expansion) -> None:
    rest = part_of(label, "-")
    page.mark_as_local(rest)
    page.note((rest, label - ordinary(causal_terms.formula)))
    page.show(label, terms(*causal_terms.parts, rest))
    # On the circle itself, a pole that has cancelled is still 0/0 in the labels.
    page.claim(OneSided(rest, False, page.habits.just_outside if page.memory[ON_BOUNDARY] else None))
    page.say(page.words.rest_of_fractions, rest)


def divide(page: Page, product: Product, letters: Sequence[sp.Expr], *, rising: bool) -> None:
    """Define the letters as the first coefficients of the product's series, in rising or in falling powers."""
    top, bottom = (side.coefficients[:: -1 if rising else 1] for side in (product.numerator, product.denominator))
    for place, letter in enumerate(letters):
        own = numbers_apart(product.scale) * numbers_apart(top[place]) if place < len(top) else sp.S.Zero
        earlier = (-numbers_apart(c) * known for c, known in zip(bottom[1:], letters[:place][::-1], strict=False))
        page.define(letter, terms(own, *earlier) / numbers_apart(bottom[0]), joins=place > 0)


def _named(page: Page, linear: Product, blanks: list[Mode]) -> tuple[list[Mode], dict[Label, tuple[Mode, sp.Expr]]]:
    """Return the modes with their weights, and the formula for each letter. Equal weights share one letter."""
    own = [mode for mode in blanks if not mode.is_twin]
    is_shared = [mode.order for mode in own] == [1, 1] and own[1].is_mirrored
    if is_shared and page.agree(*(_weight(linear, mode, {}) for mode in own)):
        own.pop()
    letters = dict(zip(own, page.alphabet.letters(alphabet.RESIDUE, len(own)), strict=True))
    weights: dict[Mode, sp.Expr] = dict(letters)
    for mode in blanks:
        if mode.is_twin:
            weights[mode] = sp.conjugate(weights[mode.partner])
        weights.setdefault(mode, weights[own[0]])
    formulas = {letter: (mode, _weight(linear, mode, weights)) for mode, letter in letters.items()}
    return [replace(mode, weight=weights[mode]) for mode in blanks], formulas


def _weight(linear: Product, mode: Mode, weights: dict[Mode, sp.Expr]) -> sp.Expr:
    """Return the formula for a mode's weight. That for a repeated root may use the ``weights`` of higher powers."""
    highest = dict(linear.below)[mode.bracket]
    covered, point = linear * Product.of(mode.bracket) ** highest, mode.pole
    if mode.order == highest:
        return covered.at(point)
    if mode.order == highest - 1:
        # The product rule. It never divides by a bracket of the numerator, which may be zero there.
        above = (factors(power * b.slope_at(point), (covered / Product.of(b)).at(point)) for b, power in covered.above)
        below = (-power * b.slope_at(point) / b.at(point) for b, power in covered.below)
        growth = factors(weights[replace(mode, order=highest)], terms(mode.slope_of_advance(covered.advance), *below))
        return terms(*above, growth) * (-1 if mode.is_mirrored else 1)
    # The Taylor series of what is left, in powers of the bracket.
    bracket, steps = sp.Dummy(), highest - mode.order
    left = mode.in_powers_of(bracket, ordinary(covered.formula))
    return left.diff(bracket, steps).xreplace({bracket: sp.S.Zero}) / factorial(steps)


def _explain_repeated(page: Page, linear: Product, mode: Mode) -> None:
    highest, left, variable = dict(linear.below)[mode.bracket], page.alphabet.letter(_UNCOVERED), page.time.variable
    slope = Label(f"{left.name}'", f"{{{left.tex}}}'").of(variable)
    page.say("For {} that gives the weight of the highest power. Covering it up leaves", mode.bracket.formula)
    page.show(left.of(variable), (linear * Product.of(mode.bracket) ** highest).formula)
    page.say("The next weight comes from its slope against that bracket.")
    page.say("It is {} at the same {}, by the product rule.", mode.next_weight(left.of(variable), slope), variable)
    if mode.order > 1:
        page.say("The lower ones are the further coefficients of its Taylor series in powers of the bracket.")


def _show_weights(page: Page, linear: Product, modes: list[Mode], formulas: dict[Label, tuple[Mode, sp.Expr]]) -> None:
    if not formulas:
        return
    variable, highest = page.time.variable, {(mode.root, mode.is_mirrored): mode.order for mode in modes[::-1]}
    lower = {letter: highest[m.root, m.is_mirrored] - m.order for letter, (m, _) in formulas.items()}
    if len(formulas) == 1:
        mode = modes[0]
        pole = equation(variable, mode.pole if mode.is_mirrored else mode.root)
        page.say("Multiplying by {} and putting {} gives", mode.bracket.formula, pole)
    else:
        page.say(f"For each weight, cover up its denominator and put in the {variable} at which that is zero.")
    for letter, (mode, _) in formulas.items():
        if lower[letter] == 1:
            _explain_repeated(page, linear, mode)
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
        page.say("The second bracket, at {}, gives the same.", equation(variable, modes[1].pole))
