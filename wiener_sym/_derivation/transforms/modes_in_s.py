"""The terms of a partial-fraction expansion in s, their time functions, and the integrals of their products."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from math import comb, factorial
from typing import ClassVar

import sympy as sp

from wiener_sym._derivation.page.values import Values
from wiener_sym._derivation.transforms.modes import Expansion, Mode, Polar
from wiener_sym._printing.notation import Factors, factors, kept, terms
from wiener_sym._symbols import CONTINUOUS, Time, s


@dataclass(frozen=True)
class ModeInS(Mode):
    """weight/(s - root)^order, or if it ``is_mirrored`` the same at -s, which is anticausal."""

    time: ClassVar[Time] = CONTINUOUS

    @property
    def formula(self) -> sp.Expr:
        return self.weight / self.bracket.formula**self.order

    @property
    def pole(self) -> sp.Expr:
        return kept(-self.root if self.is_mirrored else self.root)

    @property
    def region(self) -> sp.Rel:
        sides = (sp.re(part) for part in (s, self.pole))
        return (sp.Gt if self.causal else sp.Lt)(*sides, evaluate=False)

    def in_powers_of(self, bracket: sp.Symbol, covered: sp.Expr) -> sp.Expr:
        return covered.xreplace({s: (self.root + bracket) * (-1 if self.is_mirrored else 1)})

    def at(self, time: sp.Expr, polar: Polar | None = None) -> sp.Expr:
        """``polar`` has the real and the imaginary part of the root, in place of its modulus and its angle."""
        time, sign = -time if self.is_mirrored else time, 1 if self.causal or self.is_mirrored else -1
        growth = time ** (self.order - 1) / factorial(self.order - 1)
        if polar is not None:
            wave = sp.cos(polar.angle * time + polar.phase, evaluate=False)
            return sp.Mul(2 * sign, polar.amplitude, growth, sp.exp(polar.modulus * time), wave)
        return sp.Mul(sign, self.weight, growth, sp.exp(self.root * time))


@dataclass(frozen=True)
class ExpansionInS(Expansion):
    """``impulses`` has the weight of each power of 1/s, none of which is positive."""

    mode: ClassVar[type[Mode]] = ModeInS

    def side(self, *, causal: bool) -> Expansion:
        modes = tuple(mode for mode in self.modes if mode.causal == causal)
        return replace(self, modes=modes, impulses=self.impulses if causal else {})

    def sample(self, lag: int) -> sp.Expr:
        """Just after t = 0."""
        assert lag == 0
        return terms(*(mode.weight for mode in self.modes if mode.causal and mode.order == 1))

    def _spikes(self, time: sp.Expr) -> list[sp.Expr]:
        return [
            w * (sp.DiracDelta(time, -lag) if lag else sp.DiracDelta(time)) for lag, w in sorted(self.impulses.items())
        ]

    @staticmethod
    def _step_back(time: sp.Expr) -> sp.Expr:
        return sp.Heaviside(-time, 0)

    def energy(self, page: Values) -> list[sp.Expr]:
        """Of all its modes, which must decay on one side of t = 0."""
        return [
            weight * comb(a.order + b.order - 2, a.order - 1) / _decay(a, b) ** (a.order + b.order - 1)
            for a, b, weight in _products(self)
        ]

    def energy_until(self, page: Values, end: sp.Expr) -> list[sp.Expr]:
        """Of its causal modes, from t = 0. They need not decay."""
        integrals = []
        for a, b, weight in _products(self.side(causal=True)):
            power, decay = a.order + b.order - 2, _decay(a, b)
            if page.agree(a.root, -b.root):
                share = sp.Rational(1, factorial(a.order - 1) * factorial(b.order - 1) * (power + 1))
                integrals.append(factors(share, weight, kept(end) ** (power + 1)))
                continue
            series = terms(*(factors(decay, kept(end)) ** j / factorial(j) for j in range(power + 1)))
            left = terms(sp.S.One, -factors(series, sp.exp(-factors(decay, kept(end)))))
            integrals.append(factors(sp.Integer(comb(power, a.order - 1)), weight, left) / decay ** (power + 1))
        return integrals


def _products(found: Expansion) -> Iterator[tuple[Mode, Mode, sp.Expr]]:
    """The terms of its square, each with its weight."""
    for a, b in combinations_with_replacement(found.modes, 2):
        yield a, b, kept(a.weight) ** 2 if a is b else factors(sp.Integer(2), kept(a.weight), kept(b.weight))


def _decay(a: Mode, b: Mode) -> sp.Expr:
    if a.root == b.root:
        return factors(sp.Integer(2), kept(-a.root))
    return Factors(terms(kept(-a.root), kept(-b.root)))


def expansion_type(time: Time) -> type[Expansion]:
    return ExpansionInS if time.is_continuous else Expansion
