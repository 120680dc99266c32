"""The causal part in continuous time: partial fractions, cut at t = 0 after any lead or lag."""

from dataclasses import replace
from math import factorial

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.modes_in_s import ExpansionInS
from wiener_sym._derivation.transforms.sequences import expanded, name_pairs, set_aside
from wiener_sym._derivation.transforms.sides import is_anticausal
from wiener_sym._kinds.filter.working.times.parts_in_z import CausalPart, of_terms
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, kept, plain, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import part_of, words
from wiener_sym._symbols import s, t
from wiener_sym._theory.transforms.leads import direction_of

_TERM = words("shifted term")


def causal_part_in_s(page: Page, F: Label, product: Product, *, both_sides: bool, is_exact: bool) -> CausalPart:
    """``both_sides`` asks for the anticausal terms too. With ``is_exact``, the noncausal filter makes no error."""
    direction, causal = direction_of(product.lead, page.conditions), part_of(F, "+")
    late, over = (
        Product(brackets=tuple((b, -m) for b, m in product.below if is_anticausal(page, b) == side))
        for side in (True, False)
    )
    if product.scale == 0:
        page.say("So its causal part is")
        page.show(causal, sp.S.Zero)
        return CausalPart([], Product(), [], how_summed="Nothing is left:")
    if direction >= 0 and not over.brackets and (direction > 0 or product.ends[0] > 0):
        page.say("It has no pole on the left, so its time function is zero for t >= 0:")
        page.show(causal, sp.S.Zero)
        return CausalPart([], Product(), [], how_summed="Nothing is left:")
    if direction <= 0 and not late.brackets:
        page.say("It has no pole on the right, so it is causal already:")
        page.show(causal, F)
        return CausalPart(
            [kept(product.scale)], replace(product, scale=sp.S.One), None, [] if is_exact else None, False
        )
    found = page.attempt_aside(lambda: unshifted_terms(page, F, product)) if both_sides else None
    found = found or unshifted_terms(page, F, product, causal_only=direction >= 0)
    if direction == 0:
        page.say(
            "The causal part has the poles that are not on the right"
            + (", and the polynomial:" if found.impulses else ":")
        )
        page.show(causal, found.side(causal=True).formula)
        return of_terms(page, found.side(causal=True), over)
    if direction > 0:
        if late.brackets or found.impulses:
            page.say("A lead moves the time function earlier, so only the terms with poles on the left reach t >= 0.")
        kept_terms = shifted(page, F, found, product.lead)
        page.say("So the causal part is")
        page.show(causal, kept_terms.formula)
        return of_terms(page, kept_terms, over)
    page.say("A lag moves the time function later, so only the terms with poles on the right reach t < 0.")
    tail = shifted(page, F, found, product.lead)
    page.say("The causal part is the whole less the transform of this tail:")
    page.show(causal, terms(F, *(-part for part in tail.parts)))
    return replace(of_terms(page, tail, late), energy=None, samples=None, is_complement=True)


def unshifted_terms(page: Page, F: Label, product: Product, *, causal_only: bool = False) -> Expansion:
    """The partial fractions of F without its lead."""
    core, key = product / product.shift, ("unshifted", F, product, causal_only)
    if key not in page.memory or not page.is_defined(page.memory[key][0]):
        if product.lead != 0:
            page.say("First set aside the factor {}, which is a shift in time:", sp.exp(s * product.lead))
        label = F if product.lead == 0 else set_aside(page, F, core, -product.lead)
        page.memory[key] = label, expanded(page, label, core, is_even=False, causal_only=causal_only)
    found: Expansion = page.memory[key][1]
    return found


def shifted(page: Page, whole: sp.Expr, found: Expansion, lead: sp.Expr) -> Expansion:
    """The causal part of ``whole``, which is ``found`` with a lead, or for a negative lead its anticausal part."""
    is_ahead = direction_of(lead, page.conditions) > 0
    own = replace(found.side(causal=is_ahead), impulses={})
    if not own.modes or (key := ("shifted", own.modes, lead)) in page.memory:
        return page.memory[key] if own.modes else own
    if [(mode.root, mode.order) for mode in own.modes] == [(0, 1)]:
        page.say("The term {} stands for a constant, which the shift leaves as it is.", own.formula)
        page.memory[key] = own
        return own
    name_pairs(page, own, goes_on=False)
    # A term of higher order brings in all the lower ones.
    every = (replace(mode, weight=sp.S.One, order=j) for mode in own.modes for j in range(mode.order, 0, -1))
    blanks = list(dict.fromkeys(every))
    first = [mode for mode in blanks if not mode.is_twin]
    weights = dict(zip(first, page.alphabet.letters(alphabet.RESIDUE, len(first)), strict=True))
    twins = {mode: sp.conjugate(weights[replace(mode, root=mode.root.args[0])]) for mode in blanks if mode.is_twin}
    page.memory[key] = moved = replace(own, modes=tuple(replace(m, weight=(weights | twins)[m]) for m in blanks))
    before, after = (terms(*(m.at(time) for m in each.modes)) for each, time in ((own, t + lead), (moved, t)))
    page.say("The shift puts {} for t. So for", t + lead)
    page.say(f"{page.words.future if is_ahead else page.words.past} the time function of {{}} is", whole)
    page.show(whole.as_sequence(page.time) if isinstance(whole, Label) else _TERM, Rule(before), Rule(after))
    page.claim(Equal(plain(before), plain(after)))
    page.say("with the weight" + "s" * (len(weights) > 1))
    for place, (blank, letter) in enumerate(weights.items()):
        step = kept(-lead if blank.is_mirrored else lead)
        same = (m for m in own.modes if (m.root, m.is_mirrored) == (blank.root, blank.is_mirrored))
        parts = (factors(kept(m.weight), step**j / factorial(j)) for m in same if (j := m.order - blank.order) >= 0)
        page.define(letter, factors(terms(*parts), sp.exp(kept(blank.root) * step)), joins=place > 0)
    return moved


def dropped_energy(page: Page, F: Label, whole: Product) -> list[sp.Expr]:
    """The terms of the integral of f^2 over t < 0."""
    found, direction = unshifted_terms(page, F, whole), direction_of(whole.lead, page.conditions)
    early = shifted(page, F, found, whole.lead) if direction < 0 else found.side(causal=False)
    if early.modes:
        page.say("The terms with poles on the right give {} at t < 0.", terms(*(m.at(t) for m in early.modes)))
        page.say("We integrate their square term by term.")
    if direction <= 0:
        return early.energy(page)
    page.say("The lead also moves the causal terms between t = 0 and {} to t < 0.", whole.lead)
    if found.side(causal=True).modes:
        page.say(
            "Before the lead, they add up to {}.",
            terms(*(mode.at(page.time.instant) for mode in found.side(causal=True).modes)),
        )
    assert isinstance(found, ExpansionInS)
    return [*early.energy(page), *found.energy_until(page, whole.lead)]
