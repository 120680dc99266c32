"""The terms of a partial-fraction expansion, and the sequences that they stand for: what both times share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, NamedTuple

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._derivation.transforms.brackets import BRACKETS, Bracket
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import ROOTS
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import ComplexLabel, Label
from wiener_sym._printing.unworked import numbers_apart, terms
from wiener_sym._symbols import Time


class Polar(NamedTuple):
    """The weight and the root of a complex mode, each by modulus and angle.

    In continuous time the real and the imaginary part of the root stand for its modulus and its angle.
    """

    amplitude: sp.Expr
    phase: sp.Expr
    modulus: sp.Expr
    angle: sp.Expr


# The modulus and the angle of a weight or a root.
POLAR_FORMS = Topic[sp.Expr, tuple[sp.Expr, sp.Expr]]()


@dataclass(frozen=True)
class Mode(ABC):
    """The weight over a power of the bracket with this root, or of that bracket's mirror image."""

    time: ClassVar[Time]

    weight: sp.Expr
    root: sp.Expr
    order: int = 1
    is_mirrored: bool = False
    causal: bool = True

    @property
    def bracket(self) -> Bracket:
        bracket = BRACKETS[self.time].with_root(self.root)
        return bracket.time_reversed() if self.is_mirrored else bracket

    @property
    def is_twin(self) -> bool:
        """Tell whether this is the conjugate of the mode before it, in a real sequence."""
        return isinstance(self.root, sp.conjugate) and not isinstance(self.root.args[0], ComplexLabel)

    @property
    def partner(self) -> Mode:
        """The mode of which a twin is the conjugate."""
        return replace(self, root=self.root.args[0])

    @property
    def _sign(self) -> int:
        """A fraction in the causal form changes its sign where the region makes it anticausal."""
        return 1 if self.causal or self.is_mirrored else -1

    @property
    @abstractmethod
    def formula(self) -> sp.Expr: ...

    @property
    @abstractmethod
    def pole(self) -> sp.Expr: ...

    @property
    @abstractmethod
    def region(self) -> sp.Rel: ...

    @abstractmethod
    def at(self, time: sp.Expr, polar: Polar | None = None) -> sp.Expr:
        """Return the value at a time on the mode's own side. With ``polar``, its twin is included."""

    @abstractmethod
    def in_powers_of(self, bracket: sp.Symbol, covered: sp.Expr) -> sp.Expr:
        """Return the function whose Taylor series in the value of the bracket has the weights for this root."""

    @abstractmethod
    def next_weight(self, covered: Label, slope: Label) -> sp.Expr:
        """Return the rule for the second weight of a repeated root, from the covered function and its derivative."""

    @abstractmethod
    def slope_of_advance(self, advance: sp.Expr) -> sp.Expr:
        """Return what a factor z^advance adds to the logarithmic slope from which that weight comes."""


@dataclass(frozen=True)
class Expansion(ABC):
    """``impulses`` has the weight of each power of 1/z or 1/s. If it ``is_even``, the earlier half may be missing."""

    mode: ClassVar[type[Mode]]
    # The sign of a root in a table of pairs, which has 1 - a/z but s + a.
    root_sign: ClassVar[int]
    # The sign that makes a subscript of an impulse's lag, and the least lag of a causal impulse.
    subscript_sign: ClassVar[int]
    first_causal_lag: ClassVar[float]
    # The unit step of the anticausal terms.
    step_back: ClassVar[sp.Expr]

    modes: tuple[Mode, ...] = ()
    impulses: Mapping[int, sp.Expr] = field(default_factory=dict)
    is_even: bool = False

    def side(self, *, causal: bool) -> Expansion:
        impulses = {lag: weight for lag, weight in self.impulses.items() if (lag >= self.first_causal_lag) == causal}
        return replace(self, modes=tuple(mode for mode in self.modes if mode.causal == causal), impulses=impulses)

    @property
    def parts(self) -> list[sp.Expr]:
        powers = (weight * self.mode.time.variable**-lag for lag, weight in sorted(self.impulses.items()))
        return [*powers, *(mode.formula for mode in self.modes)]

    @property
    def formula(self) -> sp.Expr:
        return terms(*self.parts)

    def modes_at(self, time: sp.Expr) -> sp.Expr:
        return terms(*(mode.at(time) for mode in self.modes))

    def sequence(self, time: sp.Expr, polars: Mapping[Mode, Polar]) -> sp.Expr:
        def total(causal: bool, time: sp.Expr) -> list[sp.Expr]:
            return [m.at(time, polars.get(m)) for m in self.modes if m.causal == causal and not m.is_twin]

        spikes = self._spikes(time)
        if self.is_even:
            return terms(*spikes, *total(True, sp.Abs(time, evaluate=False)))
        step_back = self.step_back.xreplace({self.mode.time.instant: time})
        sides = ((total(True, time), sp.Heaviside(time, 1)), (total(False, time), step_back))
        return terms(*spikes, *(terms(*own) * step for own, step in sides if own))

    def over_common_denominator(self, denominator: Product) -> list[sp.Expr]:
        """Return the numerator's coefficients, for causal terms alone. ``denominator`` has a bracket for each root."""
        tops = [(weight, lag, denominator) for lag, weight in self.impulses.items()]
        tops += [(mode.weight, 0, denominator / Product.of(mode.bracket) ** mode.order) for mode in self.modes]
        columns: dict[int, list[sp.Expr]] = {}
        for weight, lag, others in tops:
            for power, coefficient in enumerate(others.numerator.coefficients, lag + others.numerator.lowest):
                columns.setdefault(power, []).append(weight * numbers_apart(coefficient))
        return [terms(*columns.get(power, ())) for power in range(min([0, *columns]), max(columns, default=-1) + 1)]

    @classmethod
    def define_in_polar_form(cls, page: Page, values: list[sp.Expr], *roles: Sequence[str]) -> None:
        """Give the modulus and the angle of each value a letter, of the first and the second role."""
        for value in values:
            if not page.has_parameters and page.agree(value, sp.Abs(value, evaluate=False)):
                page.claim(Equal(value, sp.Abs(value, evaluate=False)))
                page.memory[POLAR_FORMS][value] = value, sp.S.Zero
        values = [value for value in values if value not in page.memory[POLAR_FORMS]]
        letters = (page.alphabet.letters(role, len(values)) for role in roles)
        for value, modulus, angle in zip(values, *letters, strict=True):
            # The product of two conjugate roots is the last coefficient of their quadratic.
            pair = value, sp.conjugate(value)
            squares = [
                own.coefficients[2]
                for own, roots in page.memory[ROOTS].items()
                if roots == pair and own.coefficients[0] == 1
            ]
            forms = [Rule(sp.Abs(value, evaluate=False)), sp.sqrt(numbers_apart(squares[0]))] if squares else []
            page.define(modulus, *forms or [sp.Abs(value, evaluate=False)], joins=True)
            page.claim(*[Equal(modulus, sp.Abs(value, evaluate=False))] * bool(squares))
            turn = sp.arg(value, evaluate=False)
            if not page.has_parameters and page.agree(value, -modulus):
                # No ball can place a negative number on one side of the cut in the angle.
                turn = sp.pi
            page.define(angle, turn, joins=True)
            # With letters, a value can be negative or zero at some of their values only.
            if page.has_parameters and not page.agree(2 * modulus * sp.cos(angle), value + sp.conjugate(value)):
                raise CannotWork
            page.memory[POLAR_FORMS][value] = modulus, angle

    @staticmethod
    def as_wave(page: Page, label: sp.Expr, product: Product, time: sp.Expr) -> sp.Expr | None:
        """Work out the sequence of a product that needs no partial fractions to be a damped wave, or return None."""
        return None

    @abstractmethod
    def sample(self, lag: int) -> sp.Expr:
        """Return the value at this lag. In continuous time the lag must be 0, and the value is that just after it."""

    @abstractmethod
    def energy(self, page: Page) -> list[sp.Expr]:
        """Return the terms of the sum or the integral of the square."""

    @abstractmethod
    def _spikes(self, time: sp.Expr) -> list[sp.Expr]: ...

    @staticmethod
    @abstractmethod
    def impulse_runs(product: Product, *, is_whole: bool) -> list[range]:
        """Return the lags of the product's impulses, with a run for each long division that finds some."""

    @staticmethod
    @abstractmethod
    def centred(page: Page, product: Product) -> tuple[Product, sp.Expr, bool]:
        """Return the product without a delay that only adds impulses, that delay, and whether the rest is even."""

    @classmethod
    @abstractmethod
    def from_table(cls, page: Page, product: Product, *, is_even: bool) -> Expansion | None:
        """Return the expansion of a sided product that is a single term or the even pair, and else None."""

    @staticmethod
    @abstractmethod
    def even_pair(letter: sp.Expr, time: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """Return the two-sided decay in this letter, and its transform."""

    @classmethod
    @abstractmethod
    def define_roots(cls, page: Page, roots: list[sp.Expr]) -> None:
        """Give letters to the two real numbers by which a damped cosine holds each complex root."""
