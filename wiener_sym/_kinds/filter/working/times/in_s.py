"""A filter's working in continuous time, where it differs from that in discrete time."""

from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import degree_of
from wiener_sym._derivation.identities import TransformPair
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.modes_in_s import ExpansionInS
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, in_polar_form, invert, name_pairs, set_aside, shifted
from wiener_sym._derivation.transforms.sides import poles_of
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.times.interface import MAX_POLES_INVERTED, CausalPart, FilterRules, inverted
from wiener_sym._printing.labels import Label, subscripted
from wiener_sym._printing.unworked import Terms, factors, terms
from wiener_sym._summaries.labels import JUST_AFTER_ZERO, part_of
from wiener_sym._symbols import s, t, tau
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.causal.continuous_error import has_finite_power
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.transforms.leads import direction_of

# The label and the terms of a function without its lead, by its label, its product, and whether only its causal terms
# were asked for.
_UNSHIFTED = Topic[tuple[Label, Product, bool], tuple[Label, Expansion]]()


def _show_response(page: Page, solution: Solution, branch: PageBranch) -> sp.Expr | None:
    pieces = branch.pieces
    if pieces is not None and pieces[0].degree_below <= MAX_POLES_INVERTED:
        formula = page.attempt(lambda: _smoother_response(page, *pieces))
    else:
        formula = inverted(page, branch)
    if formula is None:
        page.begin_outline()
        if (count := degree_of(branch.solved.H.denominators)) > MAX_POLES_INVERTED:
            page.say(f"The impulse response has a term for each of the {count} poles, and is too long to write out.")
            return None
        formula = branch.solved.impulse_response
        page.say("Partial fractions of {} give the impulse response", branch.transfer)
        page.show(branch.response, formula)
    page.claim(TransformPair(branch.response, branch.in_lowest_terms))
    return formula


def _starts_from_power(solution: CausalSolution, part: CausalPart | None) -> bool:
    # After a lag, the part that is dropped is the shorter.
    is_late = isinstance(solution.only_branch, FixedLagBranch)
    is_whole = part is not None and part.energy is None and not part.is_a_sum
    return has_finite_power(solution.problem) and not (is_late or is_whole)


def _tap_gives_error(solution: Solution, noise: RationalFunction, delay: int) -> bool:
    # A power of 1/s is no shift, so the noise must have none, and S_dx must be S_d itself.
    return solution.kind != "causal" and not (delay or noise.delay or solution.problem.cross.has_impulses)


def _smoother_response(page: Page, late: Product, correction: Product) -> sp.Expr:
    """Work out the impulse response of the delayed noncausal filter less its correction."""
    if correction.scale == 0:
        return invert(page, page.transfer, late, page.response, t)
    first, second, own = subscripted("H", "1").of(s), subscripted("H", "2").of(s), subscripted("h", "1").of(t)
    page.mark_as_local(first, second, own)
    difference = terms(late.shift.formula * first, -second)
    page.say("For the impulse response, write {} as {}, with", page.transfer, difference)
    page.show_together([(first, (late / late.shift).formula), (second, correction.formula)])
    noncausal = invert(page, first, late / late.shift, own, t)
    page.claim(TransformPair(own, first))
    page.say("Since h is zero for t < 0, only the causal terms of {} are needed.", second)
    found = expanded(page, second, correction, is_even=False, causal_only=True).side(causal=True)
    polars = in_polar_form(page, found)
    name_pairs(page, found)
    modes = (-mode.at(t, polars.get(mode)) for mode in found.modes if not mode.is_twin)
    delayed = noncausal.xreplace({t: t + late.lead})
    parts = delayed.args if isinstance(delayed, Terms) else [delayed]
    # An impulse takes no step.
    impulses, others = sp.sift(parts, lambda part: part.has(sp.DiracDelta), binary=True)
    smooth = factors(terms(*others, *modes), sp.Heaviside(t, 1))
    page.open_paragraph("So")
    formula = terms(*impulses, -replace(found, modes=()).sequence(t, {}), smooth)
    page.show(page.response, formula)
    return formula


def _causal_part(page: Page, solution: CausalSolution, F: Label, product: Product) -> CausalPart:
    problem, direction, causal = solution.problem, direction_of(product.lead, page.conditions), part_of(F, "+")
    late, over = poles_of(page, product, causal=False), poles_of(page, product, causal=True)
    if product.scale == 0:
        return CausalPart.show_nothing(page, F, "So its causal part is")
    if direction >= 0 and not over.brackets and (direction > 0 or product.ends[0] > 0):
        reason = "It has no pole in the left half-plane, so its inverse transform is zero for t >= 0:"
        return CausalPart.show_nothing(page, F, reason)
    if direction <= 0 and not late.brackets:
        reason = "It has no pole in the right half-plane, so it is causal already:"
        # The noncausal filter of an exact problem makes no error.
        is_exact = problem.desired is None or problem.is_determined
        return CausalPart.show_all(page, F, product, reason, dropped={} if is_exact else None)
    # An error that is worked from the part that is dropped needs the anticausal terms too.
    needs_error = problem.desired is not None and not (solution.has_infinite_error or problem.is_signal_in_white_noise)
    both_sides = needs_error and not (has_finite_power(problem) and problem.is_stationary)
    found = page.attempt_optional(lambda: _unshifted_terms(page, F, product)) if both_sides else None
    found = found or _unshifted_terms(page, F, product, causal_only=direction >= 0)
    if direction == 0:
        page.say("Dropping the poles in the right half-plane leaves")
        page.show(causal, found.side(causal=True).formula)
        return CausalPart.of_terms(page, found.side(causal=True), over)
    if direction > 0:
        if late.brackets:
            page.say("A term whose pole is in the right half-plane is zero for t > 0. The shift moves it")
            page.say("to still earlier times, so we drop it.")
        if found.impulses:
            page.say("The shift moves the impulses to t < 0.")
        kept_terms = shifted(page, F, found, product.lead)
        page.say("So the causal part is")
        page.show(causal, kept_terms.formula)
        return CausalPart.of_terms(page, kept_terms, over)
    page.say("It is shorter to find the part at t < 0. A term whose pole is in the left half-plane is zero there,")
    page.say("and the shift only delays it.")
    tail = shifted(page, F, found, product.lead)
    page.say("Subtracting its transform leaves the causal part,")
    page.show(causal, terms(F, *(-part for part in tail.parts)))
    return replace(CausalPart.of_terms(page, tail, late), energy=None, samples=None, is_complement=True)


def _unshifted_terms(page: Page, F: Label, product: Product, *, causal_only: bool = False) -> Expansion:
    """Return the partial fractions of F without its lead."""
    core, key, known = product / product.shift, (F, product, causal_only), page.memory[_UNSHIFTED]
    if key not in known or not page.is_defined(known[key][0]):
        if product.lead != 0:
            page.say("First set aside the factor {}, which is a shift in time:", sp.exp(s * product.lead))
        label = F if product.lead == 0 else set_aside(page, F, core, -product.lead)
        known[key] = label, expanded(page, label, core, is_even=False, causal_only=causal_only)
    return known[key][1]


def _dropped_energy(page: Page, F: Label, whole: Product) -> list[sp.Expr]:
    found, direction = _unshifted_terms(page, F, whole), direction_of(whole.lead, page.conditions)
    early = shifted(page, F, found, whole.lead) if direction < 0 else found.side(causal=False)
    if early.modes:
        page.say("For t < 0, the poles in the right half-plane give {}.", early.modes_at(t))
    if direction <= 0:
        return early.energy(page)
    page.say("The shift also drops the causal terms from t = 0 to {}.", whole.lead)
    if found.side(causal=True).modes:
        page.say("Their inverse transform is {}.", found.side(causal=True).modes_at(t))
    assert isinstance(found, ExpansionInS)
    return [*early.energy(page), *found.energy_until(page, whole.lead)]


IN_S = FilterRules(
    equation_kind="differential",
    accumulates="integrates",
    totals="integrals",
    far_from_causal_poles="for large s",
    moment_factor=sp.S.NegativeOne,
    causal_part=_causal_part,
    numerator_powers=lambda exact, rest: range(exact.delay - rest.ends[0], 1),
    show_response=_show_response,
    first_value=lambda response: JUST_AFTER_ZERO,
    signal=lambda process, power: process(t).diff(t, -power),
    convolution_index=lambda page: tau,
    accumulated_one=lambda times: t**times / sp.factorial(times),
    starts_from_power=_starts_from_power,
    dropped_energy=_dropped_energy,
    tap_gives_error=_tap_gives_error,
)
