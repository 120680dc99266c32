"""The questions that a filter's working asks of its kind of time, and the causal part that it gets back."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.transforms.fractions import with_roots_showing
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import invert
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import numbers_apart
from wiener_sym._summaries.labels import Names, part_of
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.solution import Solution

MAX_POLES_INVERTED = 8
_MAX_MODES_SQUARED = 4


@dataclass(frozen=True)
class CausalPart:
    """A polynomial with the coefficients ``numerator``, times the product ``over``. What was not worked out is None.

    The coefficients start with the constant in z, and end with it in s.
    """

    numerator: list[sp.Expr] | None
    over: Product
    # The terms of the energy of the causal part, and of the part that is dropped.
    energy: list[sp.Expr] | None = None
    dropped: list[sp.Expr] | None = None
    # The sentence that leads to the energy, and the formula in time that it refers to.
    how_summed: str = ""
    samples: sp.Expr | None = None
    # Whether the page has it as a sum of fractions.
    is_a_sum: bool = True
    # A short form of it over the causal factor.
    as_filter: sp.Expr | None = None
    # The sided product of which it is a part.
    whole: Product | None = None
    # Whether ``numerator`` and ``over`` give the anticausal part instead, which the causal one lacks of the whole.
    is_complement: bool = False


def of_terms(page: Page, found: Expansion, over: Product) -> CausalPart:
    """Return the part that has these partial fractions."""
    numerator = found.over_common_denominator(with_roots_showing(page, over) ** -1)
    energy = found.energy(page) if len(found.modes) <= _MAX_MODES_SQUARED else None
    how_summed = found.energy_of_one if len(found.modes) == 1 else found.energy_of_several
    samples = found.modes_at(page.time.instant) if energy else None
    return CausalPart(numerator, over, energy, how_summed=how_summed, samples=samples)


def show_nothing(page: Page, F: Label, reason: str, how_summed: str) -> CausalPart:
    """Show that the causal part is zero."""
    page.say(reason)
    page.show(part_of(F, "+"), sp.S.Zero)
    return CausalPart([], Product(), energy=[], how_summed=how_summed)


def show_all(page: Page, F: Label, product: Product, reason: str, dropped: list[sp.Expr] | None) -> CausalPart:
    """Show that F is its own causal part."""
    page.say(reason)
    page.show(part_of(F, "+"), F)
    return CausalPart([numbers_apart(product.scale)], replace(product, scale=sp.S.One), dropped=dropped, is_a_sum=False)


class FilterRules(ABC):
    """The sentences and the pieces of working in which a filter's page differs between the two kinds of time."""

    # These are words.
    newest: ClassVar[str]
    equation_kind: ClassVar[str]
    accumulates: ClassVar[str]
    totals: ClassVar[str]
    # These are sentences or their parts, in which each {} is a formula.
    pole_on_boundary: ClassVar[str]
    read_as_equation: ClassVar[str]
    each_step_back: ClassVar[str]
    only_dropped: ClassVar[str]
    adds_dropped: ClassVar[str]
    from_noncausal: ClassVar[str]
    error_spectrum: ClassVar[str]
    in_added_noise: ClassVar[str]
    sum_stated: ClassVar[str]
    sum_dropped_stated: ClassVar[str]
    # In this one, {} is where the causal poles lie.
    stated_causal_part: ClassVar[str]

    # A derivative of H times this has one more factor of time in its sequence.
    moment_factor: ClassVar[sp.Expr]

    def __init__(self, page: Page) -> None:
        self.page = page

    # The causal part, and the filter that it gives.

    @property
    @abstractmethod
    def most_zeros_expanded(self) -> int:
        """The order of S+ beyond which a signal in white noise is worked without partial fractions."""

    @abstractmethod
    def causal_part(self, solution: CausalSolution, F: Label, product: Product) -> CausalPart:
        """Work out the causal part of the whitened cross-spectrum F, which is the sided product."""

    @abstractmethod
    def less_noise(self, F: Label, plus_label: Label, plus: Product, noise: sp.Expr) -> list[sp.Expr]:
        """Show the causal part of F = S+ - noise/S-, and return its numerator over the poles of S+."""

    @abstractmethod
    def numerator_powers(self, exact: TwoSided, rest: Product) -> range:
        """Return the powers of 1/z or 1/s in the polynomial that makes the solver's filter of the ``rest``."""

    @abstractmethod
    def by_power(self, numerator: list[sp.Expr], powers: range) -> dict[int, sp.Expr]:
        """Return the coefficients of a causal part's numerator that are at these powers."""

    @abstractmethod
    def needs_no_letter(self, coefficient: sp.Expr) -> bool: ...

    # What follows from the filter.

    @abstractmethod
    def show_response(self, solution: Solution, branch: PageBranch) -> sp.Expr | None:
        """Show the impulse response, and return its formula if it has a short one."""

    def _inverted(self, branch: PageBranch) -> sp.Expr | None:
        """Work out the impulse response by partial fractions, if the page has the filter and its poles are few."""
        page, H = self.page, branch.H
        if H is None or H.degree_below > MAX_POLES_INVERTED:
            return None
        return page.attempt(lambda: invert(page, branch.transfer, H, branch.response, page.time.instant))

    @abstractmethod
    def first_value(self, response: Label) -> sp.Expr:
        """Return the label of the first value of a causal impulse response."""

    @abstractmethod
    def signal(self, process: sp.FunctionClass, power: int) -> sp.Expr:
        """Return the process in time, after this power of 1/z or 1/s."""

    @abstractmethod
    def convolution_index(self) -> sp.Symbol: ...

    @abstractmethod
    def accumulated_one(self, times: int) -> sp.Expr:
        """Return the constant 1 after it has been summed or integrated from time 0 so many times."""

    @abstractmethod
    def solver_formulas(
        self, solution: Solution, gains: Mapping[Label, Branch], answer: Collection[sp.Basic]
    ) -> dict[sp.Basic, sp.Expr]:
        """Return the solver's own forms that the answer shows if they are short. ``gains`` labels each h(0)."""

    # The error.

    @abstractmethod
    def starts_from_power(self, solution: CausalSolution, part: CausalPart | None) -> bool:
        """Return whether a stationary problem's error is best found as the power of d less what the filter explains."""

    @abstractmethod
    def dropped_energy(self, F: Label, whole: Product) -> list[sp.Expr]:
        """Return the terms of the energy that F, which is the sided product, has at negative times."""

    @abstractmethod
    def tap_gives_error(self, solution: Solution, noise: RationalFunction, delay: int) -> bool:
        """Return whether the MSE is the noise times one tap, where S_dx is S_d times this power of 1/z or 1/s."""

    @abstractmethod
    def explain_white_noise(self, names: Names, noise: sp.Expr, tap: sp.Expr) -> None:
        """Say why the MSE is the noise's variance times the tap at which the signal's own sample enters."""

    @abstractmethod
    def first_value_from_factor(self, names: Names, plus: Product, noise: sp.Expr) -> sp.Expr:
        """Return the first value of h for a signal in white noise, from the causal factor alone."""

    @abstractmethod
    def shorten_first_value(self, names: Names, F: Label, letter: sp.Expr, plus: Product, noise: sp.Expr) -> None:
        """Show that form for the letter which the filter has as its first value, if it is the shorter."""
