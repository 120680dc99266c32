"""The terms of a partial-fraction expansion, and the sequences that they stand for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations_with_replacement, product
from math import comb, factorial
from typing import ClassVar

import sympy as sp

from wiener_sym._derivation.page.values import Values
from wiener_sym._derivation.transforms.brackets import Bracket, Product
from wiener_sym._printing.labels import ComplexLabel
from wiener_sym._printing.notation import Factors, factors, kept, terms
from wiener_sym._symbols import DISCRETE, Time, z


@dataclass(frozen=True)
class Polar:
    """Of a complex mode: its weight and its root, each by modulus and angle."""

    amplitude: sp.Expr
    phase: sp.Expr
    modulus: sp.Expr
    angle: sp.Expr


@dataclass(frozen=True)
class Mode:
    """weight/(1 - root/z)^order, or with ``is_mirrored`` weight root z/(1 - root z)^order, which is anticausal."""

    time: ClassVar[Time] = DISCRETE

    weight: sp.Expr
    root: sp.Expr
    order: int = 1
    is_mirrored: bool = False
    causal: bool = True

    @property
    def bracket(self) -> Bracket:
        bracket = Bracket.with_root(self.root, self.time)
        return bracket.time_reversed() if self.is_mirrored else bracket

    @property
    def pole(self) -> sp.Expr:
        return 1 / kept(self.root) if self.is_mirrored else kept(self.root)

    @property
    def region(self) -> sp.Rel:
        edge = 1 / abs(self.root) if self.is_mirrored else abs(self.root)
        return (sp.Gt if self.causal else sp.Lt)(sp.Abs(z, evaluate=False), edge, evaluate=False)

    def in_powers_of(self, bracket: sp.Symbol, covered: sp.Expr) -> sp.Expr:
        """The function whose Taylor series in the value of its bracket has the weights for its root."""
        if self.is_mirrored:
            return covered.xreplace({z: (1 - bracket) / self.root}) / (1 - bracket)
        return covered.xreplace({z: self.root / (1 - bracket)})

    @property
    def formula(self) -> sp.Expr:
        return self.weight * (self.root * z if self.is_mirrored else 1) / self.bracket.formula**self.order

    @property
    def is_twin(self) -> bool:
        """The conjugate of the mode before it, in a real sequence."""
        return isinstance(self.root, sp.conjugate) and not isinstance(self.root.args[0], ComplexLabel)

    def at(self, time: sp.Expr, polar: Polar | None = None) -> sp.Expr:
        """On its own side. With ``polar``, its twin is included."""
        start, power = (-time - 1, -time) if self.is_mirrored else (time, time)
        growth = sp.Mul(*(start + j for j in range(1, self.order))) / factorial(self.order - 1)
        sign = 1 if self.causal or self.is_mirrored else -1
        if polar is not None:
            wave = sp.cos(polar.angle * power + polar.phase, evaluate=False)
            return sp.Mul(2 * sign, polar.amplitude, growth, polar.modulus**power, wave)
        return sp.Mul(sign, self.weight, growth, (kept(self.root) if time.is_Integer else self.root) ** power)


@dataclass(frozen=True)
class Expansion:
    """``impulses`` has the weight of each power of 1/z. If it ``is_even``, the terms for n < 0 may be missing."""

    mode: ClassVar[type[Mode]] = Mode

    modes: tuple[Mode, ...] = ()
    impulses: Mapping[int, sp.Expr] = field(default_factory=dict)
    is_even: bool = False

    def side(self, *, causal: bool) -> Expansion:
        impulses = {lag: weight for lag, weight in self.impulses.items() if (lag >= 0) == causal}
        return replace(self, modes=tuple(mode for mode in self.modes if mode.causal == causal), impulses=impulses)

    @property
    def parts(self) -> list[sp.Expr]:
        return [
            *(w * self.mode.time.variable**-lag for lag, w in sorted(self.impulses.items())),
            *(mode.formula for mode in self.modes),
        ]

    @property
    def formula(self) -> sp.Expr:
        return terms(*self.parts)

    def sample(self, lag: int) -> sp.Expr:
        lag = abs(lag) if self.is_even else lag
        own = (mode.at(sp.Integer(lag)) for mode in self.modes if mode.causal == (lag >= 0))
        return terms(self.impulses.get(lag, sp.S.Zero), *own)

    def sequence(self, time: sp.Expr, polars: Mapping[Mode, Polar]) -> sp.Expr:
        def total(causal: bool, time: sp.Expr) -> list[sp.Expr]:
            return [m.at(time, polars.get(m)) for m in self.modes if m.causal == causal and not m.is_twin]

        spikes = self._spikes(time)
        if self.is_even:
            return terms(*spikes, *total(True, sp.Abs(time, evaluate=False)))
        sides = ((total(True, time), sp.Heaviside(time, 1)), (total(False, time), self._step_back(time)))
        return terms(*spikes, *(terms(*own) * step for own, step in sides if own))

    def _spikes(self, time: sp.Expr) -> list[sp.Expr]:
        impulses = dict(self.impulses)
        if self.is_even:
            impulses = {sign * lag: weight for lag, weight in impulses.items() if lag >= 0 for sign in (1, -1)}
        return [weight * sp.KroneckerDelta(time, lag) for lag, weight in sorted(impulses.items())]

    @staticmethod
    def _step_back(time: sp.Expr) -> sp.Expr:
        return sp.Heaviside(-time - 1, 1)

    def over_common_denominator(self, denominator: Product) -> list[sp.Expr]:
        """The numerator's coefficients, for causal terms alone. ``denominator`` has a bracket for each root."""
        tops = [(weight, lag, denominator) for lag, weight in self.impulses.items()]
        tops += [(mode.weight, 0, denominator / Product.of(mode.bracket) ** mode.order) for mode in self.modes]
        columns: dict[int, list[sp.Expr]] = {}
        for weight, lag, others in tops:
            for power, coefficient in enumerate(others.numerator.coefficients, lag + others.numerator.lowest):
                columns.setdefault(power, []).append(weight * kept(coefficient))
        return [terms(*columns.get(power, ())) for power in range(min([0, *columns]), max(columns, default=-1) + 1)]

    def energy(self, page: Values) -> list[sp.Expr]:
        """Of the causal samples: a geometric series for each two modes, after the impulses."""
        modes, sums = Expansion(self.modes), []
        for c, under in ((kept(c), modes.sample(lag)) for lag, c in self.impulses.items() if lag >= 0):
            if under == 0 or page.is_complex:
                sums.append(terms(page.square(terms(c, under)), -page.square(under)))
            else:
                sums.append(factors(c, terms(c, 2 * under)))
        causal = [mode for mode in self.modes if mode.causal]
        for a, b in product(causal, repeat=2) if page.is_complex else combinations_with_replacement(causal, 2):
            ratio, weight = (
                page.square(kept(x)) if a is b else kept(x) * page.conjugate(kept(y))
                for x, y in ((a.root, b.root), (a.weight, b.weight))
            )
            top = sp.Add(*(comb(a.order - 1, j) * comb(b.order - 1, j) * ratio**j for j in range(a.order)))
            weight = factors(sp.Integer(1 if a is b or page.is_complex else 2), weight)
            sums.append(weight * top / Factors(1 - ratio) ** (a.order + b.order - 1))
        return sums
