"""What a filter's working asks of its kind of time, and the working that the two answers share."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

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
from wiener_sym._printing.unworked import numbers_apart
from wiener_sym._summaries.labels import part_of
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
    # The terms of the energy of the causal part.
    energy: list[sp.Expr] | None = None
    # If the whole error comes from the samples that are dropped, these have their weights by lag, without the scale.
    dropped: dict[int, sp.Expr] | None = None
    # Its formula in time.
    samples: sp.Expr | None = None
    # Whether the page has it as a sum of fractions.
    is_a_sum: bool = True
    # A short form of it over the causal factor.
    as_filter: sp.Expr | None = None
    # The sided product of which it is a part.
    whole: Product | None = None
    # Whether ``numerator`` and ``over`` give the anticausal part instead, which the causal one lacks of the whole.
    is_complement: bool = False

    @classmethod
    def of_terms(cls, page: Page, found: Expansion, over: Product) -> Self:
        numerator = found.over_common_denominator(with_roots_showing(page, over) ** -1)
        energy = found.energy(page) if len(found.modes) <= _MAX_MODES_SQUARED else None
        samples = found.modes_at(page.time.instant) if energy else None
        return cls(numerator, over, energy, samples=samples)

    @classmethod
    def show_nothing(cls, page: Page, F: Label, reason: str) -> Self:
        page.say(reason)
        page.show(part_of(F, "+"), sp.S.Zero)
        return cls([], Product(), energy=[])

    @classmethod
    def show_all(cls, page: Page, F: Label, product: Product, reason: str, dropped: dict[int, sp.Expr] | None) -> Self:
        """Show that F is its own causal part."""
        page.say(reason)
        page.show(part_of(F, "+"), F)
        return cls([numbers_apart(product.scale)], replace(product, scale=sp.S.One), dropped=dropped, is_a_sum=False)


def inverted(page: Page, branch: PageBranch) -> sp.Expr | None:
    """Work out the impulse response by partial fractions, if the page has the filter and its poles are few."""
    H = branch.H
    if H is None or H.degree_below > MAX_POLES_INVERTED:
        return None
    return page.attempt(lambda: invert(page, branch.transfer, H, branch.response, page.time.instant))


class FilterRules(NamedTuple):
    """The sentences and the pieces of working in which a filter's page differs between the two kinds of time."""

    # These are words.
    equation_kind: str
    accumulates: str
    totals: str
    # Where an anticausal function takes the value of its causal part.
    far_from_causal_poles: str
    # A derivative of H times this has one more factor of time in its sequence.
    moment_factor: sp.Expr
    # This works out the causal part of the whitened cross-spectrum F, which is the sided product.
    causal_part: Callable[[Page, CausalSolution, Label, Product], CausalPart]
    # The powers of 1/z or 1/s in the polynomial that makes the solver's filter of the product.
    numerator_powers: Callable[[TwoSided, Product], range]

    # This shows the impulse response, and gives its formula if it has a short one.
    show_response: Callable[[Page, Solution, PageBranch], sp.Expr | None]
    # The label of the first value of a causal impulse response.
    first_value: Callable[[Label], sp.Expr]
    # A process in time, after a power of 1/z or 1/s.
    signal: Callable[[sp.FunctionClass, int], sp.Expr]
    convolution_index: Callable[[Page], sp.Symbol]
    # The constant 1 after it has been summed or integrated from time 0 so many times.
    accumulated_one: Callable[[int], sp.Expr]

    # Whether a stationary problem's error is best found as the power of d less what the filter explains.
    starts_from_power: Callable[[CausalSolution, CausalPart | None], bool]
    # The terms of the energy that F, which is the sided product, has at negative times.
    dropped_energy: Callable[[Page, Label, Product], list[sp.Expr]]
    # Whether the MSE is the noise times one tap, where S_dx is S_d times a power of 1/z or 1/s.
    tap_gives_error: Callable[[Solution, RationalFunction, int], bool]
