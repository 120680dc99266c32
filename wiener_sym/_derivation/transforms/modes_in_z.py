"""The terms of a partial-fraction expansion in z, their sequences, and the sums of their products."""

from dataclasses import replace
from itertools import combinations_with_replacement
from itertools import product as all_pairs
from math import comb, factorial

import sympy as sp

from wiener_sym._derivation.page import Page
from wiener_sym._derivation.transforms.modes import Expansion, Mode, Polar
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, terms
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import DISCRETE, n, z


class ModeInZ(Mode):
    """The term weight/(1 - root/z)^order, or if it ``is_mirrored`` weight root z/(1 - root z)^order."""

    time = DISCRETE

    @property
    def formula(self) -> sp.Expr:
        return self.weight * (self.root * z if self.is_mirrored else 1) / self.bracket.formula**self.order

    @property
    def pole(self) -> sp.Expr:
        return 1 / numbers_apart(self.root) if self.is_mirrored else numbers_apart(self.root)

    @property
    def region(self) -> sp.Rel:
        edge = 1 / abs(self.root) if self.is_mirrored else abs(self.root)
        return (sp.Gt if self.causal else sp.Lt)(sp.Abs(z, evaluate=False), edge, evaluate=False)

    def at(self, time: sp.Expr, polar: Polar | None = None) -> sp.Expr:
        start, power = (-time - 1, -time) if self.is_mirrored else (time, time)
        growth = sp.Mul(*(start + j for j in range(1, self.order))) / factorial(self.order - 1)
        if polar is not None:
            wave = sp.cos(polar.angle * power + polar.phase, evaluate=False)
            return sp.Mul(2 * self._sign, polar.amplitude, growth, polar.modulus**power, wave)
        root = numbers_apart(self.root) if time.is_Integer else self.root
        return sp.Mul(self._sign, self.weight, growth, root**power)

    def in_powers_of(self, bracket: sp.Symbol, covered: sp.Expr) -> sp.Expr:
        if self.is_mirrored:
            return covered.xreplace({z: (1 - bracket) / self.root}) / (1 - bracket)
        return covered.xreplace({z: self.root / (1 - bracket)})

    def next_weight(self, covered: Label, slope: Label) -> sp.Expr:
        return terms(covered, -factors(z, slope)) if self.is_mirrored else factors(z, slope)

    def slope_of_advance(self, advance: sp.Expr) -> sp.Expr:
        return advance - 1 if self.is_mirrored else advance


class ExpansionInZ(Expansion):
    mode = ModeInZ
    root_sign, subscript_sign, first_causal_lag = 1, 1, 0
    step_back = sp.Heaviside(-n - 1, 1)

    def sample(self, lag: int) -> sp.Expr:
        lag = abs(lag) if self.is_even else lag
        return terms(self.impulses.get(lag, sp.S.Zero), self.side(causal=lag >= 0).modes_at(sp.Integer(lag)))

    def energy(self, page: Page) -> list[sp.Expr]:
        """Only the causal samples count. Each two modes give a geometric series, which follow the impulses."""
        modes, sums = ExpansionInZ(self.modes), []
        for c, under in ((numbers_apart(c), modes.sample(lag)) for lag, c in self.impulses.items() if lag >= 0):
            if under == 0 or page.is_complex:
                sums.append(terms(page.square(terms(c, under)), -page.square(under)))
            else:
                sums.append(factors(c, terms(c, 2 * under)))
        causal = [mode for mode in self.modes if mode.causal]
        for a, b in all_pairs(causal, repeat=2) if page.is_complex else combinations_with_replacement(causal, 2):
            ratio, weight = (
                page.square(numbers_apart(x)) if a is b else numbers_apart(x) * page.conjugate(numbers_apart(y))
                for x, y in ((a.root, b.root), (a.weight, b.weight))
            )
            top = sp.Add(*(comb(a.order - 1, j) * comb(b.order - 1, j) * ratio**j for j in range(a.order)))
            weight = factors(sp.Integer(1 if a is b or page.is_complex else 2), weight)
            sums.append(weight * top / Factors(1 - ratio) ** (a.order + b.order - 1))
        return sums

    def _spikes(self, time: sp.Expr) -> list[sp.Expr]:
        impulses = dict(self.impulses)
        if self.is_even:
            impulses = {sign * lag: weight for lag, weight in impulses.items() if lag >= 0 for sign in (1, -1)}
        return [weight * sp.KroneckerDelta(time, lag) for lag, weight in sorted(impulses.items())]

    @staticmethod
    def impulse_runs(product: Product, *, is_whole: bool) -> list[range]:
        first, last = product.ends
        return [range(last, -1, -1), range(first, 0)] if is_whole else [range(last, -1, -1)]

    @staticmethod
    def centred(page: Page, product: Product) -> tuple[Product, sp.Expr, bool]:
        whole, symbolic = product.advance.as_coeff_Add()
        product = replace(product, advance=whole)
        first, last = product.ends
        delay = (first + last) // 2
        middle = product * Product(advance=sp.Integer(delay))
        is_even = (first + last) % 2 == 0 and page.agree(middle.formula, middle.time_reversed().formula)
        if not is_even:
            # Any delay from first to last + 1 leaves the fewest impulses. This is the one nearest to 0.
            low, high = sorted((first, last + 1))
            delay = min(max(0, low), high)
        return product * Product(advance=sp.Integer(delay)), delay - symbolic, is_even

    @classmethod
    def from_table(cls, page: Page, product: Product, *, is_even: bool) -> Expansion | None:
        if product.advance != 0 or product.above or any((b.degree, power) != (1, 1) for b, power in product.below):
            return None
        poles = sorted((bracket for bracket, _ in product.below), key=lambda bracket: -bracket.lowest)
        first, root, lowest = product.below[0][0], -poles[0].coefficients[1], [bracket.lowest for bracket in poles]
        if lowest == [0]:
            return cls((ModeInZ(product.scale, root),))
        # Complex poles need not be each other's reciprocals.
        if lowest == [0, -1] and is_even and (not first.is_complex or poles[0].time_reversed() == poles[1]):
            return cls((ModeInZ(numbers_apart(product.scale) / (1 - numbers_apart(root) ** 2), root),), is_even=True)
        return None

    @staticmethod
    def even_pair(letter: sp.Expr, time: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return letter ** abs(time), (1 - letter**2) / ((1 - letter / z) * (1 - letter * z))

    @classmethod
    def define_roots(cls, page: Page, roots: list[sp.Expr]) -> None:
        cls.define_in_polar_form(page, roots, alphabet.MODULUS, alphabet.ANGLE)
