"""The worked spectral factorization, on its own and as a step of the filters."""

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.endings import arrive
from wiener_sym._derivation.identities import Equal, OneSided
from wiener_sym._derivation.page import CannotWork, Page, Topic, letters_in, show_answer
from wiener_sym._derivation.routes import Route
from wiener_sym._derivation.statements import factor_lines
from wiener_sym._derivation.statistics.opening import remark_on_process, show_model, state_model
from wiener_sym._derivation.statistics.spectra import spectrum, spectrum_of
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import side_rules
from wiener_sym._derivation.transforms.siding import is_on_boundary
from wiener_sym._kinds.factor.result import SpectralFactorization
from wiener_sym._printing.document import Approximately
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import factors
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, words
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.domain import poles_on_boundary


class CausalFactor(NamedTuple):
    """A spectrum is ``apart`` times the product ``plus`` times its mirror image, and these have the two labels.

    For a monic factor ``apart`` is sigma squared. Otherwise it is 1, and sigma is the scale of the product.
    """

    label: Label
    minus: sp.Expr
    plus: Product
    apart: sp.Expr
    sigma: Label

    @property
    def front(self) -> sp.Expr:
        """What multiplies the monic factor in all that is left of the spectrum without its anticausal factor."""
        return self.apart * self.plus.scale

    @property
    def monic(self) -> Product:
        return replace(self.plus, scale=sp.S.One)


# By process: the letter sigma, the letter of its monic factor, and the causal brackets of its spectrum.
_SIGMAS, _MONIC_LABELS, _FACTORED = Topic[str, Label](), Topic[str, Label](), Topic[str, Product]()
_CAUSAL_FACTORS = Topic[Label, CausalFactor]()


def work(page: Page, factor: Factorization) -> None:
    name, lines = factor_lines(factor)
    new, names = state_model(page, lines)
    name = names.get(name, name)
    page.names = Names(name, (name,))
    label, minus, apart = labels_of_factor(page, name)
    page.step("Problem")
    page.say("Factor {} as {}, where {} is", page.S(name, name), factors(apart, label, minus), label)
    kind = "causal and stable, and has no zero" if factor.is_stationary else "causal, and has no pole or zero"
    page.say(f"{'monic, ' * (apart != 1)}{kind} {page.words.outside}.")
    show_model(page, new)
    remark_on_process(page, name, is_complex=factor.is_complex, is_stationary=factor.is_stationary)
    if page.has_shown(label):
        page.say(f"The factors were found in {page.cite(label)}.")
    page.step("Spectrum")
    spectrum_of(page, name, name, Correlation(factor.S))
    found = causal_factor(page, name, factor)
    if apart == 1:
        show_answer(page, "The two factors are", {label: found.plus.formula, minus: found.plus.mirrored().formula})
        page.claim(Equal(label, factor.plus), Equal(minus, page.habits.general_mirror(label)))
    else:
        opening = f"The innovation {page.words.level} and the monic factor are"
        show_answer(page, opening, {apart: apart, label: found.plus.formula}, {apart: factor.innovation_variance})
        page.claim(Equal(label, factor.monic))


def sigma_of(page: Page, name: str) -> Label:
    """Return the letter for the root of the innovation variance of a process."""
    if name not in page.memory[_SIGMAS]:
        page.memory[_SIGMAS][name] = page.alphabet.letter(alphabet.DEVIATION)
    return page.memory[_SIGMAS][name]


def labels_of_factor(page: Page, name: str) -> tuple[Label, sp.Expr, sp.Expr]:
    """Return the two factors of a spectrum by the page's method, and the constant that is kept apart from them."""
    if page.method != "monic":
        return page.factor_label(name, "+"), page.factor_label(name, "-"), sp.S.One
    if name not in page.memory[_MONIC_LABELS]:
        page.memory[_MONIC_LABELS][name] = page.alphabet.letter(alphabet.MONIC_FACTOR, is_real=True).of(
            page.time.variable
        )
    label = page.memory[_MONIC_LABELS][name]
    return label, page.mirror(label), sigma_of(page, name) ** 2


def causal_factor(page: Page, name: str, known: Factorization) -> CausalFactor:
    """Return the factor of the process. Where the working does not reach, state the solver's."""
    label, minus, apart = labels_of_factor(page, name)
    sigma, found = sigma_of(page, name), page.memory[_CAUSAL_FACTORS]
    if label in found:
        return found[label]
    page.step("Factorization")
    monic = page.attempt(lambda: _factored_spectrum(page, name))
    is_stated = monic is None
    if monic is None:
        monic = Product.read(known.monic, page.conditions)
        page.note((sigma**2, known.innovation_variance))
    value = page.exact(sigma)
    scale = sp.S.One if apart != 1 else value if value is not None and value.is_Rational else sigma
    factor = found[label] = CausalFactor(label, minus, Product(scale) * monic, apart, sigma)
    _show_factor(page, name, factor, is_stated=is_stated)
    return factor


def in_letters_of_factor(page: Page, formula: sp.Expr) -> list[sp.Expr]:
    """Return the formula in the parameters and the letters of the causal factor alone, if that is worth showing."""
    factors_found = page.memory[_CAUSAL_FACTORS].values()
    kept = {letter for factor in factors_found for letter in (factor.sigma, *letters_in(factor.plus.formula))}
    return page.written_out(formula, kept) if kept and page.has_parameters else []


def _factored_spectrum(page: Page, name: str) -> Product:
    """Factor the spectrum of a process, which the page has, and return its causal brackets. This defines sigma."""
    if name not in page.memory[_FACTORED]:
        sigma = sigma_of(page, name)
        half = side_rules(page).sided_spectrum(spectrum(page, name, name), sigma, page.S(name, name))
        if not page.is_defined(sigma):
            page.note((sigma**2, half.scale))
        page.memory[_FACTORED][name] = Product(brackets=half.brackets)
    return page.memory[_FACTORED][name]


def _show_factor(page: Page, name: str, factor: CausalFactor, *, is_stated: bool) -> None:
    (label, minus, plus, apart, sigma), whole = factor, page.S(name, name)
    roc = (
        page.habits.just_outside
        if (on := poles_on_boundary(spectrum(page, name, name).exact, page.conditions))
        else None
    )
    touches = on or is_stated or any(is_on_boundary(page, bracket) for bracket, _ in plus.brackets)
    if not page.has_shown(sigma) and factor.front != 1:
        page.say("The gain in front of the factors of {} is", whole)
        page.define(sigma**2, page.simplest(page.definition(sigma) ** 2), in_full=True)
    half = f", and half of {'any' if is_stated else 'those'} on {page.words.boundary}" if touches else ""
    page.say(f"Collect the poles and zeros of {{}} {page.words.inside}{half}:", whole)
    page.show(label, plus.formula)
    if apart == 1:
        page.show(minus, page.mirror(label), joins=True)
    if plus.scale == sigma and (value := page.number(sigma)) is not None:
        page.show(sigma, Approximately(value), joins=True)
    page.claim(Equal(apart * label * minus, whole), OneSided(label, True, roc))


def _found_factor(page: Page) -> CausalFactor:
    if (found := page.memory[_CAUSAL_FACTORS].get(labels_of_factor(page, page.names.x)[0])) is None:
        raise CannotWork
    return found


def _plus(page: Page, factor: Factorization) -> None:
    found, label = _found_factor(page), page.factor_label(page.names.x, "+")
    if not any(line.lhs == label for step in page.steps() if step.title == "Answer" for line in step.equations):
        page.say(page.by(found.label))
        arrive(page, label, factor.plus, (Product(page.simplest(found.sigma)) * found.monic).formula)


def _monic(page: Page, factor: Factorization) -> None:
    found = _found_factor(page)
    page.say(page.by(found.label))
    arrive(page, words("monic factor"), factor.monic, found.label / found.plus.scale, found.monic.formula)


def _innovation(page: Page, factor: Factorization) -> None:
    found = _found_factor(page)
    page.say("This is the gain {} in front of the factors of {}:", found.sigma**2, page.S(page.names.x, page.names.x))
    arrive(page, words(f"innovation {page.words.level}"), factor.innovation_variance, found.sigma**2)


def _whitening(page: Page, factor: Factorization) -> None:
    found, ((W, value, _),) = _found_factor(page), SpectralFactorization.whitening.lines(factor)
    is_taken = page.is_defined(W) or W.name[0] in page.alphabet.taken
    W = page.alphabet.letter(("W", "V"), is_real=True).of(page.time.variable) if is_taken else W
    scale = found.plus.scale if found.apart == 1 else found.sigma
    page.say("The inverse of the causal factor turns {} into white noise:", page.process_at(page.names.x or "x"))
    arrive(page, W, value, found.plus.scale / scale / found.label, ((Product(scale) * found.monic) ** -1).formula)


_EXTRAS = {"plus": _plus, "monic": _monic, "innovation_variance": _innovation, "whitening": _whitening}
ROUTE = Route(work, needs_conjugates=lambda factor: factor.has_complex_values, extras=lambda: _EXTRAS)
