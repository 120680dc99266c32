"""The causal filter whose lag is a letter. Its terms cannot be listed, so the page goes straight to the error."""

import sympy as sp

from wiener_sym._derivation import alphabet
from wiener_sym._derivation.identities import TransformPair
from wiener_sym._derivation.labels import MSE, process_at
from wiener_sym._derivation.models import statistic
from wiener_sym._derivation.working.answers import show_answer
from wiener_sym._derivation.working.errors import show_error
from wiener_sym._derivation.working.factorization import causal_factor_of, factor_label
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.posing import pose
from wiener_sym._derivation.working.spectra import spectrum_of
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Summed, terms
from wiener_sym._symbols import n
from wiener_sym._theory.filters.causal import SymbolicSmoother
from wiener_sym._theory.filters.noncausal import noncausal_error
from wiener_sym._theory.transforms.inverse import sequence_of

_NONCAUSAL = Label("MSE_nc", r"\text{MSE}_\text{nc}")


def smoothing_route(page: Page, solution: SymbolicSmoother) -> None:
    problem = solution.problem
    names = pose(page, solution, "causal filter")
    page.step("Spectra")
    spectrum_of(page, names.x, names.x, problem.observed)
    spectrum_of(page, names.d, names.x, problem.cross)
    causal_factor_of(page, names.x, solution.factorization)
    F = page.alphabet.standing(alphabet.FUNCTION).at("z")
    f = F.as_sequence()
    page.own(F, f, _NONCAUSAL)
    page.step("Causal part")
    page.say("Dividing by {} turns {} into white noise of variance 1.", factor_label(names.x, "+"), process_at(names.x))
    page.say("The cross-spectrum of {} with that noise is", process_at(names.d))
    page.show(F, statistic("S", names.d, names.x) / factor_label(names.x, "-"))
    page.say("By partial fractions, its sequence is")
    sequence = sequence_of(solution.G, page.conditions.copy(), n + problem.cross.horizon)
    page.show(f, solution.factorization.gain * sequence)
    page.claim(TransformPair(f, F))
    page.say("The filter keeps the samples at n >= 0, and divides their transform by {}.", factor_label(names.x, "+"))
    if problem.desired is not None:
        _error(page, solution, f)
        show_answer(page, {MSE: solution.mse})


def _error(page: Page, solution: SymbolicSmoother, f: Label) -> None:
    page.step("Error")
    least = page.write(noncausal_error(solution.problem, solution.ratio, page.conditions.copy()))
    page.say("The noncausal filter keeps all of {}. Its error does not depend on the lag:", f)
    page.show(_NONCAUSAL, least)
    page.say("Each sample that is dropped adds its square to that, and the sum is geometric:")
    show_error(page, solution, Rule(terms(_NONCAUSAL, Summed(f**2, n, -sp.oo, sp.S.NegativeOne))), solution.mse)
