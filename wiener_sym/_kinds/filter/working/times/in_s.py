"""Impulse responses that only continuous time has: a smoother's, and one that is too long to work out."""

from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.sided.two_sided import degree_of
from wiener_sym._derivation.identities import TransformPair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.sequences import expanded, in_polar_form, invert, name_pairs
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._printing.labels import subscripted
from wiener_sym._printing.notation import Terms, factors, terms
from wiener_sym._symbols import s, t


def smoother_response(page: Page, late: Product, correction: Product) -> sp.Expr:
    """Of the delayed noncausal filter less its correction."""
    if correction.scale == 0:
        return invert(page, page.transfer, late, page.response, t)
    first, second = (subscripted("H", place).of(s) for place in "12")
    page.own(first, second, own := subscripted("h", "1").of(t))
    page.say(
        "For the impulse response, write {} as {}, with", page.transfer, terms(late.shift.formula * first, -second)
    )
    page.show(first, (late / late.shift).formula)
    page.show(second, correction.formula, joins=True)
    noncausal = invert(page, first, late / late.shift, own, t)
    page.claim(TransformPair(own, first))
    page.say("Since h is zero for t < 0, only the causal terms of {} are needed.", second)
    found = expanded(page, second, correction, is_even=False, causal_only=True).side(causal=True)
    polars = in_polar_form(page, found)
    name_pairs(page, found)
    modes = (-mode.at(t, polars.get(mode)) for mode in found.modes if not mode.is_twin)
    delayed = noncausal.xreplace({t: t + late.lead})
    # An impulse takes no step.
    impulses, others = sp.sift(delayed.args if isinstance(delayed, Terms) else [delayed], _is_impulse, binary=True)
    smooth = factors(terms(*others, *modes), sp.Heaviside(t, 1))
    page.open_paragraph("Term by term,")
    page.show(page.response, formula := terms(*impulses, -replace(found, modes=()).sequence(t, {}), smooth))
    return formula


def _is_impulse(term: sp.Expr) -> bool:
    return bool(term.has(sp.DiracDelta))


def stated_response(page: Page, branch: PageBranch, most_poles: int) -> sp.Expr | None:
    H = branch.solved.H
    if (count := degree_of(H.denominators)) > most_poles:
        page.say(f"The impulse response has a term for each of {count} poles. The result's attributes hold it.")
        return None
    page.say("Partial fractions of {} give the impulse response", branch.transfer)
    page.show(branch.response, branch.solved.impulse_response)
    return branch.solved.impulse_response
