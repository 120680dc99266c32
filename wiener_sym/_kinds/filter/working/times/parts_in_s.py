"""The causal part in continuous time: partial fractions, cut at t = 0 after any lead or lag."""

from dataclasses import replace

import sympy as sp

from wiener_sym._derivation.page.memory import Topic
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.modes_in_s import ExpansionInS
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, set_aside
from wiener_sym._derivation.transforms.shifts import shifted
from wiener_sym._derivation.transforms.sides import poles_of
from wiener_sym._kinds.filter.working.times.causal_part import CausalPart, of_terms, show_all, show_nothing
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import terms
from wiener_sym._summaries.labels import part_of
from wiener_sym._symbols import s, t
from wiener_sym._theory.transforms.leads import direction_of

# The label and the terms of a function without its lead, by its label, its product, and whether only its causal terms
# were asked for.
_UNSHIFTED = Topic[tuple[Label, Product, bool], tuple[Label, Expansion]]()


def causal_part_in_s(page: Page, F: Label, product: Product, *, both_sides: bool, is_exact: bool) -> CausalPart:
    """Work out the causal part. ``both_sides`` asks for the anticausal terms too.

    If the problem ``is_exact``, the noncausal filter makes no error.
    """
    direction, causal = direction_of(product.lead, page.conditions), part_of(F, "+")
    late, over = poles_of(page, product, causal=False), poles_of(page, product, causal=True)
    if product.scale == 0:
        return show_nothing(page, F, "So its causal part is", "Nothing is left:")
    if direction >= 0 and not over.brackets and (direction > 0 or product.ends[0] > 0):
        reason = "It has no pole on the left, so its time function is zero for t >= 0:"
        return show_nothing(page, F, reason, "Nothing is left:")
    if direction <= 0 and not late.brackets:
        reason = "It has no pole on the right, so it is causal already:"
        return show_all(page, F, product, reason, dropped=[] if is_exact else None)
    found = page.attempt_optional(lambda: _unshifted_terms(page, F, product)) if both_sides else None
    found = found or _unshifted_terms(page, F, product, causal_only=direction >= 0)
    if direction == 0:
        ending = ", and the polynomial:" if found.impulses else ":"
        page.say("The causal part has the poles that are not on the right" + ending)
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


def _unshifted_terms(page: Page, F: Label, product: Product, *, causal_only: bool = False) -> Expansion:
    """Return the partial fractions of F without its lead."""
    core, key, known = product / product.shift, (F, product, causal_only), page.memory[_UNSHIFTED]
    if key not in known or not page.is_defined(known[key][0]):
        if product.lead != 0:
            page.say("First set aside the factor {}, which is a shift in time:", sp.exp(s * product.lead))
        label = F if product.lead == 0 else set_aside(page, F, core, -product.lead)
        known[key] = label, expanded(page, label, core, is_even=False, causal_only=causal_only)
    return known[key][1]


def dropped_energy_in_s(page: Page, F: Label, whole: Product) -> list[sp.Expr]:
    """Return the terms of the integral of f^2 over t < 0."""
    found, direction = _unshifted_terms(page, F, whole), direction_of(whole.lead, page.conditions)
    early = shifted(page, F, found, whole.lead) if direction < 0 else found.side(causal=False)
    if early.modes:
        page.say("The terms with poles on the right give {} at t < 0.", early.modes_at(t))
        page.say("We integrate their square term by term.")
    if direction <= 0:
        return early.energy(page)
    page.say("The lead also moves the causal terms between t = 0 and {} to t < 0.", whole.lead)
    if found.side(causal=True).modes:
        page.say("Before the lead, they add up to {}.", found.side(causal=True).modes_at(t))
    assert isinstance(found, ExpansionInS)
    return [*early.energy(page), *found.energy_until(page, whole.lead)]
