"""The ways to the causal part of the whitened cross-spectrum in discrete time, and to the energy that it drops."""

from dataclasses import replace

import sympy as sp

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.fractions import MAX_IMPULSES, divide
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.modes_in_z import ExpansionInZ, ModeInZ
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, name_pairs, set_aside
from wiener_sym._derivation.transforms.sides import poles_of
from wiener_sym._kinds.filter.working.times.causal_part import CausalPart, of_terms, show_all, show_nothing
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Factors, Summed, factors, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation, part_of
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.causal.prediction import earliest

_MAX_LISTED = 4
_AFTER_FIRST = "The samples that were moved come first, and the rest is summed as before the delay:"


def causal_part_in_z(page: Page, F: Label, product: Product, *, by_subtraction: bool) -> CausalPart:
    """Work out the causal part. ``by_subtraction`` allows a way that gives only the energy that is dropped."""
    first, last = product.ends
    over = poles_of(page, product, causal=True)
    is_one_sided = over.below == product.below
    if product.scale == 0 or (last < 0 and not over.brackets):
        return show_nothing(page, F, "Its sequence is zero for n >= 0, so", "No sample is left:")
    if not product.advance.is_Integer:
        if last >= 0:
            raise CannotWork
    elif is_one_sided and by_subtraction and first >= -MAX_IMPULSES:
        return _less_first_samples(page, F, product, over)
    elif not over.brackets and last < MAX_IMPULSES:
        return _by_division(page, F, product)
    elif last >= 0:
        return _delayed(page, F, product, over, min(first, last + 1) if first > MAX_IMPULSES else last + 1)
    found = expanded(page, F, product, is_even=False, causal_only=True)
    if any(not mode.causal for mode in found.modes):
        page.say("The last term has its pole outside the circle, so it is a geometric series in z with no constant.")
    page.say("The causal part is")
    page.show(part_of(F, "+"), found.side(causal=True).formula)
    return of_terms(page, found.side(causal=True), over)


def _less_first_samples(page: Page, F: Label, product: Product, over: Product) -> CausalPart:
    """Take the positive powers of z away from a function that has no pole outside the circle."""
    lags = range(product.ends[0], 0)
    if not lags:
        return show_all(page, F, product, "This is causal already:", dropped=[])
    letters = page.alphabet.indexed(alphabet.IMPULSE, lags)
    early = ExpansionInZ((), dict(zip(lags, letters, strict=True)))
    page.say("It has no pole outside the circle, so only its positive powers of z are not causal:")
    page.show(part_of(F, "+"), terms(F, *(-part for part in early.parts)))
    page.say("Long division in falling powers of z gives them:")
    divide(page, product, letters, rising=False)
    top = product.numerator
    own = enumerate(top.coefficients, top.lowest - int(product.advance))
    columns = {lag: [kept(product.scale) * kept(c)] for lag, c in own}
    for lag, letter in early.impulses.items():
        for power, c in enumerate(over.denominator.coefficients, lag):
            columns.setdefault(power, []).append(-letter * kept(c))
    numerator = [terms(*columns.get(lag, ())) for lag in range(max(columns) + 1)]
    return CausalPart(numerator, over, dropped=list(map(page.square, letters)))


def _by_division(page: Page, F: Label, product: Product) -> CausalPart:
    """Find the causal samples, which are few, of a function that has no pole inside the circle."""
    lags = range(max(product.ends[0], 0) if not product.below else 0, product.ends[1] + 1)
    letters = page.alphabet.indexed(alphabet.IMPULSE, lags)
    page.say("It has no pole inside the circle, so long division in rising powers of z gives its samples.")
    page.say("Those up to the constant are the causal part:")
    page.show(part_of(F, "+"), ExpansionInZ((), dict(zip(lags, letters, strict=True))).formula)
    divide(page, product, letters[::-1], rising=True)
    numerator = [*[sp.S.Zero] * lags.start, *letters]
    return CausalPart(
        numerator, Product(), list(map(page.square, letters)), is_a_sum=False, how_summed="The sum is finite:"
    )


def _delayed(page: Page, F: Label, product: Product, over: Product, delay: int) -> CausalPart:
    """Set aside a delay, which brings the last samples of the anticausal terms to n >= 0."""
    core = product * Product(advance=sp.Integer(delay))
    page.say("First set aside a delay of " + (f"{delay} samples:" if delay > 1 else "one sample:"))
    label = set_aside(page, F, core, sp.Integer(delay))
    found = expanded(page, label, core, is_even=False)
    early, late = found.side(causal=False), found.side(causal=True)
    name_pairs(page, replace(early, impulses={}), goes_on=False)
    if delay == 1:
        page.say("The delay moves the sample at n = -1 to n = 0, which is causal too. So")
    else:
        page.say(f"The delay moves the last {delay} samples before n = 0 to n >= 0, which is causal too. So")
    tail = z**-delay * (Factors(late.formula) if len(late.parts) > 1 else late.formula)
    whole = of_terms(page, late, over)
    if delay > MAX_IMPULSES:
        return _with_sum_of_moved(page, F, early, tail, whole, delay)
    samples = [early.sample(lag - delay) for lag in range(delay)]
    has_letters = len(early.parts) > 1
    shown = page.alphabet.indexed(alphabet.IMPULSE, range(delay)) if has_letters else samples
    page.show(part_of(F, "+"), terms(*(c * z**-lag for lag, c in enumerate(shown)), tail))
    if has_letters:
        page.define_together(zip(shown, samples, strict=True))
    assert whole.numerator is not None
    head = ExpansionInZ((), dict(enumerate(shown))).over_common_denominator(over**-1)
    columns = zip([*head, *[sp.S.Zero] * len(whole.numerator)], [*[sp.S.Zero] * delay, *whole.numerator], strict=False)
    energy = None if whole.energy is None else [*(page.square(kept(sample)) for sample in shown), *whole.energy]
    return CausalPart([terms(*column) for column in columns], over, energy, how_summed=_AFTER_FIRST)


def _with_sum_of_moved(
    page: Page, F: Label, early: Expansion, tail: sp.Expr, rest: CausalPart, delay: int
) -> CausalPart:
    """Show the causal part with the samples that the delay moves as a sum, since they are too many to list."""
    if early.impulses:
        raise CannotWork
    i = page.alphabet.standing(alphabet.INDEX)
    moved, ends = early.modes_at(i - delay), (i, sp.S.Zero, sp.Integer(delay - 1))
    page.show(part_of(F, "+"), terms(Summed(moved * z**-i, *ends), tail) if early.modes else terms(tail))
    energy = rest.energy
    if energy is not None and early.modes:
        energy = [Summed(page.square(moved), *ends), *energy]
    return CausalPart(None, rest.over, energy, how_summed=_AFTER_FIRST)


def dropped_energy_in_z(page: Page, F: Label, whole: Product) -> list[sp.Expr]:
    """Return the terms of the sum of the squared samples of F at n < 0."""
    steps, horizon = whole.advance.as_coeff_Add()
    first, last = replace(whole, advance=steps).ends
    # The least shift that leaves the fewest impulses.
    delay = max(min(first, 0), last + 1)
    core, ahead = whole * Product(advance=delay - horizon), horizon - delay
    if ahead != 0:
        page.say("To find them, set aside the shift:")
    found = expanded(page, F if ahead == 0 else set_aside(page, F, core, -ahead), core, is_even=False)
    early, late = found.side(causal=False), found.side(causal=True)
    if any(mode.order > 1 for mode in early.modes) or not (ahead.is_Integer or earliest(ahead) >= 0):
        raise CannotWork
    # Read backwards in time, from the first sample that is dropped.
    start = 1 + max(-int(ahead), 0) if ahead.is_Integer else 1
    modes = tuple(ModeInZ(mode.weight * kept(mode.root) ** start, mode.root) for mode in early.modes)
    impulses = {-lag - start: weight for lag, weight in early.impulses.items()}
    parts = ExpansionInZ(modes, impulses).energy(page)
    if start > 1:
        page.say("Putting the delay back moves its last samples before n = 0 to the causal side, so we sum")
        page.say("from {} down.", equation(n, -start))
    if early.modes:
        page.say("The terms in z have their samples at n < 0, and their squares sum as geometric series.")
    if late.parts and not (ahead.is_Integer and ahead <= 0):
        page.say("The advance by {} moves as many samples of the causal terms to n < 0.", ahead)
        i = page.alphabet.standing(alphabet.INDEX)
        sample = late.modes_at(i)
        if not sample.has(i):
            parts.append(factors(ahead, page.square(sample)))
        elif ahead.is_Integer and ahead <= _MAX_LISTED:
            parts += [page.square(late.sample(lag)) for lag in range(ahead)]
        else:
            parts.append(Summed(page.square(sample), i, sp.S.Zero, ahead - 1))
    return parts
