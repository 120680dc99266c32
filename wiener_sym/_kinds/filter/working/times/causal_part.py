"""The causal part of the whitened cross-spectrum, as the steps after it need it."""

from dataclasses import dataclass, replace

import sympy as sp

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.fractions import with_roots_showing
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import kept
from wiener_sym._summaries.labels import part_of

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
    return CausalPart([kept(product.scale)], replace(product, scale=sp.S.One), dropped=dropped, is_a_sum=False)
