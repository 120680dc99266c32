"""Partial fractions: the form with unknown weights, and each weight by covering up its bracket."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

import sympy as sp

from wiener_sym._derivation.identities import OneSided
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._derivation.transforms.brackets import BRACKETS, Bracket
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
from wiener_sym._printing.unworked import Evaluated, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation, part_of
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

MAX_IMPULSES = 6
_MAX_WEIGHTS_IN_LINES = 3
_UNCOVERED = ("Q", "M", "L")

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
        page.say(f"The partial fractions of {{}} are those in ({line}).", label)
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
    page.say("In partial fractions,")
    page.memory[_EXPANDED][key] = found, page.last_number + 1
    if is_whole:
        page.show(label, found.formula)
    else:
        _show_with_rest(page, label, found)
    _show_weights(page, label, linear, modes, formulas)
    for run in filter(None, runs):
        rising, variable = run.step < 0, page.time.variable
        page.say(f"Long division in {'rising' if rising else 'falling'} powers of {variable} gives")
        divide(page, product, [found.impulses[lag] for lag in run], rising=rising)
    return found


def _has_short_anticausal_part(page: Page, product: Product) -> bool:
    if poles_of(page, product, causal=False).degree_below > 1 or not product.advance.is_Integer:
        return False
    if product.ends[0] < EXPANSIONS[page.time].first_causal_lag:
        return False
    if any(bracket.degree > 1 for bracket, _ in product.below):
        return not poles_of(page, product, causal=False).brackets
    # Its term is worth writing only if it needs no residue of its own.
    modes = [mode for causal in (True, False) for mode in _blank_modes(page, product, causal=causal)]
    return modes[-1].causal or _share_residue(page, product, modes)


def _share_residue(page: Page, linear: Product, modes: list[Mode]) -> bool:
    is_pair = [mode.order for mode in modes] == [1, 1] and modes[1].is_mirrored
    return is_pair and page.agree(*(_weight(linear, mode, {}) for mode in modes))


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
    page.say("where {} is the anticausal part.", rest)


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
    if _share_residue(page, linear, own):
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


def _point(page: Page, mode: Mode) -> sp.Expr:
    """Return the value of z or s at which the mode has its pole."""
    value = ordinary(mode.pole)
    return value if value.is_Rational and page.is_plain(value) else mode.pole if mode.is_mirrored else mode.root


def _residue_rules(page: Page, label: Label, linear: Product, modes: dict[Label, Mode]) -> dict[Label, sp.Expr]:
    """Return the general formula for each residue. A repeated pole first gets the function that it leaves."""
    variable, powers, left = page.time.variable, dict(linear.below), dict[Bracket, Label]()
    rules: dict[Label, sp.Expr] = {}
    for letter, mode in modes.items():
        highest, point = powers[mode.bracket], (variable, _point(page, mode))
        function = factors(mode.bracket.formula**highest, label)
        if highest > 1 and mode.bracket not in left:
            left[mode.bracket] = page.alphabet.capital(_UNCOVERED).of(variable)
            page.say("For the repeated pole at {}, write", equation(*point))
            page.show(left[mode.bracket], Rule(function), (linear * Product.of(mode.bracket) ** highest).formula)
        function = left.get(mode.bracket, function)
        if mode.order == highest:
            rules[letter] = Evaluated(function, *point)
        elif mode.order == highest - 1:
            name, tex = (text.rpartition("(")[0] for text in (function.name, function.tex))
            rules[letter] = Evaluated(mode.next_weight(function, Label(f"{name}'", f"{{{tex}}}'").of(variable)), *point)
        else:
            page.say_once("Its Taylor series in powers of {} gives the coefficients.", mode.bracket.formula)
    return rules


def _show_weights(
    page: Page, label: Label, linear: Product, modes: list[Mode], formulas: dict[Label, tuple[Mode, sp.Expr]]
) -> None:
    if not formulas:
        return
    rules = _residue_rules(page, label, linear, {letter: mode for letter, (mode, _) in formulas.items()})
    are_simple = all(mode.order == 1 for mode in modes)
    if len(formulas) > _MAX_WEIGHTS_IN_LINES and not page.has_parameters and are_simple:
        page.say(
            "The first residue is {}, and the others are found in the same way:", equation(*next(iter(rules.items())))
        )
        page.note(*((letter, formula) for letter, (_, formula) in formulas.items()))
        page.table(("", "Factor", "Residue"), ((w, m.bracket.formula, page.cell(w)) for w, (m, _) in formulas.items()))
        return
    several = len(formulas) > 1
    follows = are_simple and not page.is_in_paragraph
    noun = ("residue" if are_simple else "coefficient") + "s" * several
    page.say(f"with the {noun}" if follows else f"The {noun} {'are' if several else 'is'}")
    for place, (letter, (_, formula)) in enumerate(formulas.items()):
        if letter in rules:
            page.define(letter, Rule(rules[letter]), formula, joins=place > 0)
        else:
            page.note((letter, formula))
            page.show(letter, *(page.evaluated(letter, in_full=True) or [Rule(formula)]), joins=True)
    if len(formulas) == 1 < len(modes) and not modes[1].is_twin:
        second = Evaluated(factors(modes[1].bracket.formula, label), page.time.variable, _point(page, modes[1]))
        page.say("The second residue, {}, is also {}.", second, *formulas)
