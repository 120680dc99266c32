"""The terms of a partial-fraction expansion in s, their time functions, and the integrals of their products."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import comb, factorial, inf

import sympy as sp

from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.transforms.modes import POLAR_FORMS, Expansion, Mode, Polar
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import is_anticausal
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, TransformOf, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import CONTINUOUS, s, t


class ModeInS(Mode):
    """The term weight/(s - root)^order, or if it ``is_mirrored`` the same at -s, which is anticausal."""

    time = CONTINUOUS

    @property
    def formula(self) -> sp.Expr:
        return self.weight / self.bracket.formula**self.order

    @property
    def pole(self) -> sp.Expr:
        return numbers_apart(-self.root if self.is_mirrored else self.root)

    @property
    def region(self) -> sp.Rel:
        sides = (sp.re(part) for part in (s, self.pole))
        return (sp.Gt if self.causal else sp.Lt)(*sides, evaluate=False)

    def in_powers_of(self, bracket: sp.Symbol, covered: sp.Expr) -> sp.Expr:
        return covered.xreplace({s: (self.root + bracket) * (-1 if self.is_mirrored else 1)})

    def at(self, time: sp.Expr, polar: Polar | None = None) -> sp.Expr:
        time = -time if self.is_mirrored else time
        growth = time ** (self.order - 1) / factorial(self.order - 1)
        if polar is not None:
            wave = sp.cos(polar.angle * time + polar.phase, evaluate=False)
            return sp.Mul(2 * self._sign, polar.amplitude, growth, sp.exp(polar.modulus * time), wave)
        return sp.Mul(self._sign, self.weight, growth, sp.exp(self.root * time))

    def next_weight(self, covered: Label, slope: Label) -> sp.Expr:
        return -slope if self.is_mirrored else slope

    def slope_of_advance(self, advance: sp.Expr) -> sp.Expr:
        return sp.S.Zero


class ExpansionInS(Expansion):
    """No power of 1/s in ``impulses`` is positive: they stand for an impulse at t = 0 and its derivatives."""

    mode = ModeInS
    root_sign, subscript_sign, first_causal_lag = -1, -1, -inf
    step_back = sp.Heaviside(-t, 0)

    def sample(self, lag: int) -> sp.Expr:
        assert lag == 0
        return terms(*(mode.weight for mode in self.modes if mode.causal and mode.order == 1))

    def _spikes(self, time: sp.Expr) -> list[sp.Expr]:
        impulses = sorted(self.impulses.items())
        return [weight * (sp.DiracDelta(time, -lag) if lag else sp.DiracDelta(time)) for lag, weight in impulses]

    def energy(self, page: Page) -> list[sp.Expr]:
        """All the modes count, and they must decay on one side of t = 0."""
        return [
            weight * comb(a.order + b.order - 2, a.order - 1) / _decay(a, b) ** (a.order + b.order - 1)
            for a, b, weight in _products(self)
        ]

    def energy_until(self, page: Page, end: sp.Expr) -> list[sp.Expr]:
        """Return the terms of the energy of the causal modes from t = 0 to the end. They need not decay."""
        integrals = []
        for a, b, weight in _products(self.side(causal=True)):
            power, decay = a.order + b.order - 2, _decay(a, b)
            if page.agree(a.root, -b.root):
                share = sp.Rational(1, factorial(a.order - 1) * factorial(b.order - 1) * (power + 1))
                integrals.append(factors(share, weight, numbers_apart(end) ** (power + 1)))
                continue
            series = terms(*(factors(decay, numbers_apart(end)) ** j / factorial(j) for j in range(power + 1)))
            left = terms(sp.S.One, -factors(series, sp.exp(-factors(decay, numbers_apart(end)))))
            integrals.append(factors(sp.Integer(comb(power, a.order - 1)), weight, left) / decay ** (power + 1))
        return integrals

    @staticmethod
    def as_wave(page: Page, label: sp.Expr, product: Product, time: sp.Expr) -> sp.Expr | None:
        """A causal term of order two needs only its square completed, unless its poles are known to be real."""
        if [(b.degree, power) for b, power in product.below] != [(2, 1)]:
            return None
        ((bracket, _),) = product.below
        _, slope, constant = bracket.coefficients
        spread = page.number(constant - slope**2 / 4)
        is_real = spread is not None and not accurate_ball(spread, 64).real > 0
        if product.degree_above > 1 or is_anticausal(page, bracket) or is_real or page.agree(4 * constant, slope**2):
            return None
        rate, frequency = page.alphabet.letter(alphabet.RATE), page.alphabet.letter(alphabet.DAMPED)
        square = terms(Factors(s + rate) ** 2, frequency**2)
        page.say("To invert {}, write its denominator as {}, with", label, square)
        page.define(rate, numbers_apart(slope) / Factors(2))
        page.define(frequency, sp.sqrt(terms(numbers_apart(constant), -(rate**2))), joins=True)
        *high, low = (factors(numbers_apart(product.scale), numbers_apart(c)) for c in product.numerator.coefficients)
        weight = page.alphabet.letter(alphabet.RESIDUE)
        cosine = high[0] if high else sp.S.Zero
        page.say("and its numerator as {}, with", terms(factors(cosine, s + rate), factors(weight, frequency)))
        sine = sp.S.Zero if page.agree(low, factors(cosine, rate)) else weight
        page.define(weight, Factors(terms(low, -factors(cosine, rate))) / frequency, *[sine] * (sine == 0))

        def wave(even: sp.Expr, odd: sp.Expr, time: sp.Expr) -> sp.Expr:
            waves = terms(factors(even, sp.cos(frequency * time)), factors(odd, sp.sin(frequency * time)))
            decay, step = sp.exp(-rate * time), sp.Heaviside(time, 1)
            if even != 0 and odd != 0:
                return factors(decay, waves, step)
            return factors(even + odd, decay, (sp.cos if odd == 0 else sp.sin)(frequency * time), step)

        page.say("A table of transforms has")
        pairs = (
            (wave(sp.S.One, sp.S.Zero, t), Factors(s + rate), cosine),
            (wave(sp.S.Zero, sp.S.One, t), frequency, sine),
        )
        for place, (function, top, _) in enumerate(pair for pair in pairs if pair[2] != 0):
            page.show_rule(TransformOf(function, s), top / square, joins=place > 0)
        if spread is None and not page.agree(frequency, sp.Abs(frequency, evaluate=False)):
            page.say("These hold also where {} is imaginary.", frequency)
        page.say("So")
        return wave(cosine, sine, time)

    @staticmethod
    def impulse_runs(product: Product, *, is_whole: bool) -> list[range]:
        return [range(product.ends[0], 1)]

    @staticmethod
    def centred(page: Page, product: Product) -> tuple[Product, sp.Expr, bool]:
        core = product / product.shift
        return core, -product.lead, page.agree(core.formula, core.time_reversed().formula)

    @classmethod
    def from_table(cls, page: Page, product: Product, *, is_even: bool) -> Expansion | None:
        if product.above or any(bracket.degree > 1 for bracket, _ in product.below):
            return None
        (bracket, power), *others = product.below
        root, is_late = -bracket.coefficients[1], is_anticausal(page, bracket)
        if not others:
            return cls((ModeInS(product.scale, root, power, is_late, not is_late),))
        if is_even and product.degree_below == 2:
            weight = numbers_apart(product.scale) / factors(sp.Integer(2), numbers_apart(-root))
            return cls((ModeInS(ordinary(weight) if page.has_parameters else weight, root),), is_even=True)
        return None

    @staticmethod
    def even_pair(letter: sp.Expr, time: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return sp.exp(-letter * abs(time)), 2 * letter / ((s + letter) * (letter - s))

    @classmethod
    def define_roots(cls, page: Page, roots: list[sp.Expr]) -> None:
        letters = (page.alphabet.letters(role, len(roots)) for role in (alphabet.RATE, alphabet.ANGLE))
        for root, rate, frequency in zip(roots, *letters, strict=True):
            page.define(rate, sp.re(root, evaluate=False), joins=True)
            page.define(frequency, sp.im(root, evaluate=False), joins=True)
            page.memory[POLAR_FORMS][root] = page.simplest(rate), page.simplest(frequency)


def _products(found: Expansion) -> Iterator[tuple[Mode, Mode, sp.Expr]]:
    """Yield the terms of the expansion's square: two modes, and the weight of their product."""
    for a, b in combinations_with_replacement(found.modes, 2):
        first, second = numbers_apart(a.weight), numbers_apart(b.weight)
        yield a, b, first**2 if a is b else factors(sp.Integer(2), first, second)


def _decay(a: Mode, b: Mode) -> sp.Expr:
    if a.root == b.root:
        return factors(sp.Integer(2), numbers_apart(-a.root))
    return Factors(terms(numbers_apart(-a.root), numbers_apart(-b.root)))
