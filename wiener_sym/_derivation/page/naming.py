"""The labels and the phrases of a page, and the questions that it leaves to its kind of time."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar, NamedTuple

import sympy as sp

from wiener_sym._printing.document import Inline
from wiener_sym._printing.labels import Annulus, Label, subscripted
from wiener_sym._printing.notation import Squared, at, conjugate_of
from wiener_sym._summaries import labels
from wiener_sym._summaries.labels import statistic_label
from wiener_sym._symbols import Time
from wiener_sym._theory.spectra.model_lines import Pair


class Wording(NamedTuple):
    """The phrases in which the two kinds of time differ, where the working itself is the same."""

    inside: str
    outside: str
    # Where the causal poles lie, before "the circle" or "the axis".
    causal_poles: str
    causal_brackets: str
    mirror: str
    # The variable in whose powers a numerator is written.
    numerator_power: str
    sequence: str
    level: str
    region: str
    sample: str
    at_lag: str
    future: str
    past: str
    # How the roots of a symmetric bracket pair up, and which of each pair is listed.
    twin_root: str
    complex_twin_root: str
    listed_root: str
    # These are sentences, in which each {} is a formula.
    shifted_impulse: str
    first_sample: str
    rest_of_fractions: str


class Naming(ABC):
    """The part of a page that names things. The two classes of ``times.py`` supply what is abstract here."""

    time: ClassVar[Time]
    words: ClassVar[Wording]
    # The names that no letter of the page may take, beside those that every alphabet reserves.
    reserved_names: ClassVar[tuple[str, ...]]
    # The region on which poles on the boundary count as causal. With None they do so without one.
    just_outside: ClassVar[Annulus | None]

    is_complex: bool

    @property
    def transfer(self) -> Label:
        return self.transfer_of()

    @property
    def response(self) -> Label:
        return labels.response_label(time=self.time)

    def transfer_of(self, *channel: str) -> Label:
        return labels.transfer_label(*channel, time=self.time)

    def S(self, a: str, b: str) -> Label:
        """Return the label of the spectrum of two processes."""
        return statistic_label("S", a, b, self.time)

    def R(self, a: str, b: str) -> Label:
        """Return the label of the correlation of two processes."""
        return statistic_label("R", a, b, self.time)

    def lag_label(self, pair: Pair, lag: sp.Expr | int) -> sp.Expr:
        return at(self.R(*pair), lag)

    def factor_label(self, name: str, sign: str) -> Label:
        return subscripted("S", *filter(None, [name])).marked(sign).of(self.time.variable)

    def process_at(self, name: str) -> Label:
        return labels.process_at(name, self.time)

    def conjugate(self, formula: sp.Expr) -> sp.Expr:
        return conjugate_of(formula) if self.is_complex else formula

    def square(self, formula: sp.Expr) -> sp.Expr:
        """Return the square of the formula's modulus."""
        return formula**2 if self.conjugate(formula) == formula else Squared(formula)

    @abstractmethod
    def mirror(self, function: Label) -> sp.Expr:
        """Return the function's conjugate on the boundary, as the page writes it."""

    @abstractmethod
    def general_mirror(self, function: Label) -> sp.Expr:
        """Return the function's conjugate on the boundary, in the form that holds for any coefficients."""

    @abstractmethod
    def total(self, term: sp.Expr, index: sp.Symbol, first: sp.Expr = sp.S.Zero) -> sp.Expr:
        """Return the sum or the integral of the term, from ``first`` to infinity."""

    @abstractmethod
    def total_before_zero(self, term: sp.Expr) -> sp.Expr:
        """Return the sum or the integral of the term over all negative times."""

    @abstractmethod
    def region_between(self, pole: sp.Expr, *, is_alone: bool) -> Annulus:
        """Return the region between a causal pole and its mirror image. Unless it ``is_alone``, it is one of a pair."""

    @abstractmethod
    def size_of_root(self, root: sp.Expr) -> Inline:
        """Return the cell of a table that shows the root's side, which is empty if the root itself shows that."""

    @abstractmethod
    def has_sample_at(self, lag: sp.Expr, lead: sp.Expr) -> bool:
        """Return whether the solver can give a correlation with this lead at this lag, without its whole formula."""

    @abstractmethod
    def lags_to_work_out(self, lags: Iterable[int]) -> list[sp.Expr]:
        """Return the lags at which to work out a correlation, when these lags of it are needed."""
