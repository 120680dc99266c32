"""The causal error as the noncausal one plus the energy of the samples that the causal part drops.

It needs no power of the desired process, which a pole on the unit circle makes infinite.
"""

from dataclasses import replace

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.modes import Expansion, Mode
from wiener_sym._derivation.transforms.sequences import expanded, set_aside
from wiener_sym._kinds.filter.working.errors import show_error
from wiener_sym._kinds.filter.working.noncausal import least_error_from_spectrum
from wiener_sym._kinds.filter.working.times.parts_in_s import dropped_energy
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Summed, factors, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, Names
from wiener_sym._symbols import n
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.causal.prediction import earliest
from wiener_sym._theory.filters.noncausal import noncausal_error

NONCAUSAL = Label("MSE_nc", r"\text{MSE}_\text{nc}")
_MAX_LISTED = 4


def error_from_dropped_samples(
    page: Page, solution: CausalSolution, names: Names, F: Label, whole: Product | None
) -> sp.Expr:
    """``whole`` is F with its poles sided, if the page has that."""
    f = F.as_sequence(page.time)
    page.own(NONCAUSAL)
    least = page.write(noncausal_error(solution.problem, [solution.ratio], page.conditions.copy()))
    page.say(f"Write {{}} for the {page.words.sequence} of {{}}.", f, F)
    page.say(page.words.from_noncausal)
    formula = page.attempt(lambda: least_error_from_spectrum(page, solution, names, least))
    if formula is None:
        explained = factors(page.statistic("S", names.d, names.x), page.mirror(page.statistic("S", names.d, names.x)))
        spectrum = terms(page.statistic("S", names.d, names.d), -explained / page.statistic("S", names.x, names.x))
        page.say(f"Its error is the {page.words.at_lag} of {{}} at lag 0:", spectrum)
    page.define(NONCAUSAL, least if formula is None else formula)
    page.claim(Equal(NONCAUSAL, least))
    rule = Rule(terms(NONCAUSAL, page.total_before_zero(page.square(f))))
    page.say(page.words.adds_dropped)
    formula = None if whole is None else page.attempt(lambda: _with_dropped(page, solution, F, whole))
    if formula is None:
        page.say(page.words.sum_dropped_stated)
        page.note((MSE, solution.mse))
        show_error(page, solution, rule)
        return solution.mse
    show_error(page, solution, rule, formula)
    return formula


def _with_dropped(page: Page, solution: CausalSolution, F: Label, whole: Product) -> sp.Expr:
    parts = (dropped_energy if page.time.is_continuous else _dropped_samples)(page, F, whole)
    page.open_paragraph("So")
    page.require_agreement(formula := terms(NONCAUSAL, *parts), solution.mse)
    return formula


def _dropped_samples(page: Page, F: Label, whole: Product) -> list[sp.Expr]:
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
    modes = tuple(Mode(mode.weight * kept(mode.root) ** start, mode.root) for mode in early.modes)
    impulses = {-lag - start: weight for lag, weight in early.impulses.items()}
    parts = Expansion(modes, impulses).energy(page)
    if start > 1:
        page.say("Putting the delay back moves its last samples before n = 0 to the causal side, so we sum")
        page.say("from {} down.", sp.Eq(n, -start, evaluate=False))
    if early.modes:
        page.say("The terms in z have their samples at n < 0, and their squares sum as geometric series.")
    if late.parts and not (ahead.is_Integer and ahead <= 0):
        page.say("The advance by {} moves as many samples of the causal terms to n < 0.", ahead)
        i = page.alphabet.standing(alphabet.INDEX)
        sample = terms(*(mode.at(i) for mode in late.modes))
        if not sample.has(i):
            parts.append(factors(ahead, page.square(sample)))
        elif ahead.is_Integer and ahead <= _MAX_LISTED:
            parts += [page.square(late.sample(lag)) for lag in range(ahead)]
        else:
            parts.append(Summed(page.square(sample), i, sp.S.Zero, ahead - 1))
    return parts
