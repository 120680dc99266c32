"""The spectral factorization, on its own and as a step of the filters."""

from dataclasses import replace

import sympy as sp

from wiener_sym._derivation.identities import Equal, OneSided, just_outside
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import letters_in
from wiener_sym._derivation.statements import factor_lines
from wiener_sym._derivation.statistics.spectra import show_model, spectrum, spectrum_of, state_model
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.sides import balanced, causal_half, is_on_circle, sided
from wiener_sym._kinds.filter.working.answers import show_answer
from wiener_sym._kinds.filter.working.posing import say_complex, say_not_stationary, say_notes
from wiener_sym._printing.labels import Label, plain_label
from wiener_sym._printing.notation import Mirror, factors, plain
from wiener_sym._summaries import alphabet
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.domain import poles_on_boundary


def factored_spectrum(page: Page, name: str) -> tuple[Product, Label]:
    """The spectrum of the process, which the page has, as sigma^2 times the brackets of its causal half, and sigma."""
    if ("factored", name) not in page.memory:
        label, given = page.statistic("S", name, name), spectrum(page, name, name)
        sigma = page.alphabet.letter(alphabet.DEVIATION)
        product = balanced(page, sided(page, given, gain=_role_of_numerator(page, given, sigma, label)))
        product = causal_half(page, product)
        if not page.has_shown(sigma):
            if rewritten := _rewritten_brackets(page, given):
                page.say(f"Put {page.cite(*rewritten)} into {page.cite(label)}, and gather the constants.")
            page.say(f"The constant that is left in front of {{}} is the innovation {page.words.level}:", label)
            page.define(sigma**2, product.scale, in_full=True)
        if page.time.is_continuous:
            half = replace(product, scale=sigma)
            page.claim(Equal(label, plain((half * half.mirrored()).formula)))
        page.memory["factored", name] = replace(product, scale=sigma**2), sigma
    return page.memory["factored", name]


def _rewritten_brackets(page: Page, given: Product) -> list[sp.Expr]:
    return [bracket.formula for bracket, _ in given.brackets if page.has_shown(bracket.formula)]


def causal_factor(page: Page, name: str) -> Product:
    """S+ of the process. Its scale is sigma."""
    if ("plus", name) in page.memory:
        return page.memory["plus", name]
    page.step("Factorization")
    product, sigma = factored_spectrum(page, name)
    brackets = product.brackets
    plus = Product(sp.S.One if page.exact(sigma) == 1 else sigma, brackets=brackets)
    used = [*_rewritten_brackets(page, spectrum(page, name, name)), *filter(page.has_shown, letters_in(plus.formula))]
    opening = page.by(page.statistic("S", name, name), sigma, *used)
    page.say(f"{opening} {page.words.causal_factor}", sigma)
    has_circle = any(is_on_circle(page, bracket) for bracket, _ in brackets)
    page.say(page.words.inside + (" or, shared equally, on it:" if has_circle else ":"))
    _show_factors(page, name, plus)
    if plus.scale == sigma and page.number(sigma) is not None:
        page.show(sigma, *page.evaluated(sigma), joins=True)
    return plus


def _show_factors(page: Page, name: str, plus: Product) -> None:
    plus_label, minus_label = page.factor_label(name, "+"), page.factor_label(name, "-")
    page.show(plus_label, plus.formula)
    page.show(minus_label, page.mirror(plus_label), joins=True)
    roc = (
        just_outside(page.time)
        if poles_on_boundary(page.memory["spectrum", name, name].exact, page.conditions)
        else None
    )
    page.claim(Equal(plus_label * minus_label, page.statistic("S", name, name)), OneSided(plus_label, True, roc))
    page.memory["plus", name] = plus


def causal_factor_of(page: Page, name: str, known: Factorization) -> Product:
    """As ``causal_factor``. Where the working does not reach, the solver's factor is stated."""
    if page.attempt(lambda: causal_factor(page, name)) is None:
        page.step("Factorization")
        page.say(
            f"The causal factor takes the roots of {{}} {page.words.inside}, and half of",
            page.statistic("S", name, name),
        )
        page.say(f"those on it. The square of its gain is the innovation {page.words.level}:")
        sigma = page.alphabet.letter(alphabet.DEVIATION)
        page.define(sigma**2, known.innovation_variance)
        _show_factors(page, name, Product(sigma) * Product.read(known.monic, page.conditions))
    return page.memory["plus", name]


def _role_of_numerator(page: Page, given: Product, sigma: Label, label: Label) -> tuple[sp.Expr, str] | None:
    """Where the numerator is one bracket that leaves all of the gain, that gain is sigma^2 from the start."""
    starts_at_one = all(
        1 in (b.coefficients[0], b.coefficients[-1]) and 0 in (b.lowest, b.highest) for b, _ in given.below
    )
    if page.time.is_continuous or given.scale != 1 or not starts_at_one or [power for _, power in given.above] != [1]:
        return None
    if not given.above[0][0].is_symmetric:
        return None
    if plain(balanced(page, sided(page, Product(brackets=tuple(given.below)) ** -1)).scale) != 1:
        return None
    return sigma**2, f"{'the numerator of' if given.below else 'the right side of'} {page.cite(label)}"


def factor_route(page: Page, factor: Factorization) -> None:
    name, lines = factor_lines(factor)
    new, names = state_model(page, lines)
    name = names.get(name, name)
    label, plus_label, minus_label = (
        page.statistic("S", name, name),
        page.factor_label(name, "+"),
        page.factor_label(name, "-"),
    )
    page.step("Problem")
    product = factors(plus_label, minus_label)
    page.say(
        "Write the spectrum of {} as {}," if name else "Write {} as {},", plain_label(name) if name else label, product
    )
    kind = "and stable, and has no zero" if factor.is_stationary else "and has no pole or zero"
    page.say(f"where the first factor is causal {kind} {page.words.outside}.")
    say_notes(page)
    show_model(page, new)
    if factor.is_complex:
        say_complex(page, "process")
    if not factor.is_stationary:
        say_not_stationary(page, [name] if name else [])
    if page.has_shown(plus_label):
        page.say(f"The factors were found in {page.cite(plus_label)}.")
    page.step("Spectrum")
    spectrum_of(page, name, name, Correlation(factor.S))
    plus = causal_factor_of(page, name, factor)
    show_answer(page, {plus_label: plus.formula, minus_label: plus.mirrored().formula})
    page.claim(
        Equal(plus_label, factor.plus),
        Equal(minus_label, page.mirror(plus_label) if page.time.is_continuous else Mirror(plus_label)),
    )
