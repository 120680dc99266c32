"""The time function of a causal second-order term in s, by completing the square. It needs no complex number."""

import sympy as sp

from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import is_anticausal
from wiener_sym._printing.notation import Factors, factors, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import s, t


def damped_wave(page: Page, label: sp.Expr, product: Product, time: sp.Expr) -> sp.Expr | None:
    """Work out the time function. Return None for any other product, and where the poles are known to be real."""
    if [(b.degree, power) for b, power in product.below] != [(2, 1)]:
        return None
    ((bracket, _),) = product.below
    _, slope, constant = bracket.coefficients
    spread = page.number(constant - slope**2 / 4)
    is_real = spread is not None and not accurate_ball(spread, 64).real > 0
    if product.degree_above > 1 or is_anticausal(page, bracket) or is_real or page.agree(4 * constant, slope**2):
        return None
    rate, frequency = page.alphabet.letter(alphabet.RATE), page.alphabet.letter(alphabet.ANGLE)
    square = terms(Factors(s + rate) ** 2, frequency**2)
    page.say("Complete the square, so that the denominator of {} is {}:", label, square)
    page.define(rate, kept(slope) / Factors(2))
    page.define(frequency, sp.sqrt(terms(kept(constant), -(rate**2))), joins=True)
    *high, low = (factors(kept(product.scale), kept(c)) for c in product.numerator.coefficients)
    weight = page.alphabet.letter(alphabet.RESIDUE)
    cosine = high[0] if high else sp.S.Zero
    page.say("Then its numerator is {}, with", terms(factors(cosine, s + rate), factors(weight, frequency)))
    page.define(weight, Factors(terms(low, -factors(cosine, rate))) / frequency)

    sine = sp.S.Zero if page.exact(weight) == 0 else weight
    page.claim(Equal(weight, sine))

    def wave(even: sp.Expr, odd: sp.Expr, time: sp.Expr) -> sp.Expr:
        waves = terms(factors(even, sp.cos(frequency * time)), factors(odd, sp.sin(frequency * time)))
        return factors(waves, sp.exp(-rate * time), sp.Heaviside(time, 1))

    if spread is None:
        page.say("What follows holds also where {} is imaginary.", frequency)
    page.say("Over that square, {} is the transform of {},", s + rate, wave(sp.S.One, sp.S.Zero, t))
    page.say("and {} that of {}. So", frequency, wave(sp.S.Zero, sp.S.One, t))
    return wave(cosine, sine, time)
