"""Rewrites brackets so that each has its roots on one side of the boundary: the part that both times share.

A bracket that has been rewritten so is called sided. The boundary is the unit circle or the imaginary axis.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, factored
from wiener_sym._algebra.sided.sorting import Sides
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.transforms.brackets import ORIGIN, Bracket
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.document import Inline
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import numbers_apart
from wiener_sym._summaries import alphabet
from wiener_sym._theory.transforms.domain import domain_of


class Piece(NamedTuple):
    """An irreducible factor of a bracket, its power there, and its parts on each side."""

    factor: Poly
    power: int
    sides: Sides

    @property
    def is_parted(self) -> bool:
        return bool(self.sides.inside.degree and self.sides.outside.degree)


class Gain(NamedTuple):
    """The symbol for the scale that a numerator's one bracket leaves, and what to call that bracket."""

    symbol: sp.Expr
    name: Sequence[Inline]


# Each bracket as a product of sided ones.
SIDED = Topic[Bracket, Product]()
# Each irreducible factor as a constant times sided brackets.
FACTORS_SIDED = Topic[Poly, tuple[Scalar, Product]]()
ON_BOUNDARY = Topic[Bracket, bool]()


def is_on_boundary(page: Page, bracket: Bracket) -> bool:
    return bracket in page.memory[ON_BOUNDARY] or bracket == ORIGIN


def has_pole_on_boundary(page: Page, product: Product) -> bool:
    return any(is_on_boundary(page, bracket) for bracket, _ in product.below)


def are_poles_sided(page: Page, product: Product) -> bool:
    return all(bracket in page.memory[SIDED] for bracket, _ in product.below)


class SideRules(ABC):
    """How a page sides its brackets. There is a class for each kind of time."""

    def __init__(self, page: Page) -> None:
        self.page = page

    def sided(self, product: Product, *, zeros_too: bool = True, gain: Gain | None = None) -> Product:
        """Without ``zeros_too``, a bracket of the numerator is left alone unless the page knows one of its factors."""
        known, result = self.page.memory[SIDED], replace(product, scale=numbers_apart(product.scale), brackets=())
        for bracket, power in sorted(product.brackets, key=lambda pair: (pair[1] < 0, pair[0].looks_mirrored)):
            if bracket == ORIGIN:
                known[bracket] = Product.of(bracket)
            if bracket not in known:
                if power > 0 and not zeros_too and not self._shares_a_factor(bracket):
                    result *= Product(brackets=((bracket, power),))
                    continue
                self._remember(bracket, self._work_out(bracket, power, gain, product))
            result *= known[bracket] ** power
        return result

    def side_zeros(self, spectrum: Product, sigma: Label, label: Label) -> None:
        """Side the numerator of the spectrum ``label``. This may define the innovation variance, ``sigma`` squared."""
        self.sided(spectrum.top)

    def _shares_a_factor(self, bracket: Bracket) -> bool:
        return any(factor in self.page.memory[FACTORS_SIDED] for factor, _ in factored(bracket.poly.normalised()))

    def _remember(self, bracket: Bracket, product: Product) -> None:
        """Record the bracket's sided form, and with it those of its parts and of all their mirror images."""
        known, mirror = self.page.memory[SIDED], product.mirrored()
        known[bracket] = product
        for unit, power in product.brackets:
            known.setdefault(unit, Product.of(unit))
            turned, as_written = self._sided_mirror(unit), Product.of(unit.mirrored())
            if turned != as_written:
                mirror *= (turned / as_written) ** power
            known.setdefault(unit.mirrored(), turned)
        known.setdefault(bracket.mirrored(), mirror)

    def _work_out(self, bracket: Bracket, power: int, gain: Gain | None, whole: Product) -> Product:
        page, poly = self.page, bracket.poly
        sorter = domain_of(page.time).sorter(page.conditions, [RationalFunction(poly, time=page.time)], presume=True)
        pieces = [Piece(factor, own, sorter.sides(factor)) for factor, own in factored(poly.normalised())]
        is_reducible = sum(piece.power for piece in pieces) > 1
        if is_reducible and any(piece.is_parted for piece in pieces) and self._factors_come_first(bracket):
            # The reciprocal puts the brackets below the line, so that their roots get the letters of poles.
            direction = 1 if power > 0 else -1
            return self.sided(self._in_factors(bracket, pieces) ** direction) ** direction
        if power > 0:
            return self._by_roots(bracket, pieces, alphabet.ZERO, gain, whole)
        return self._by_roots(bracket, pieces, alphabet.POLE, None, whole)

    def _in_factors(self, bracket: Bracket, pieces: list[Piece]) -> Product:
        product, scale = Product(advance=bracket.advance), bracket.poly[0]
        for factor, power, _ in pieces:
            cleared_factor, written_out = self._without_fractions(factor)
            product *= written_out**power
            scale /= cleared_factor[0] ** power
        product *= Product(self.page.write(scale))
        self.page.lead_in("Factoring gives")
        self.page.show(bracket.formula, product.formula)
        return product

    def _is_new(self, pieces: list[Piece]) -> bool:
        return any(piece.factor not in self.page.memory[FACTORS_SIDED] for piece in pieces)

    def _sided_mirror(self, unit: Bracket) -> Product:
        """Return the mirror image of a sided bracket, in sided brackets."""
        return Product.of(unit.mirrored())

    @abstractmethod
    def _factors_come_first(self, bracket: Bracket) -> bool:
        """Return whether a reducible bracket with roots on both sides is shown in its factors before it is sided."""

    @abstractmethod
    def _without_fractions(self, factor: Poly) -> tuple[Poly, Product]:
        """Return the multiple of the factor that is shown, as a polynomial and as the page writes it."""

    @abstractmethod
    def _by_roots(
        self, bracket: Bracket, pieces: list[Piece], role: Sequence[str], gain: Gain | None, whole: Product
    ) -> Product:
        """Show where the roots of a bracket of the product ``whole`` lie, and return it in sided brackets."""

    @abstractmethod
    def is_anticausal(self, bracket: Bracket) -> bool:
        """Return whether a sided bracket has its roots outside the circle, or right of the axis."""

    @abstractmethod
    def sided_spectrum(self, spectrum: Product, sigma: Label, label: Label) -> Product:
        """Side the spectrum ``label``, and return its causal brackets with the innovation variance as their scale.

        The working may define that variance, which is ``sigma`` squared, on its way.
        """

    @abstractmethod
    def with_boundary_causal(self, product: Product) -> Product:
        """Return a mirror image with its brackets on the boundary in their causal form, in which they cancel."""
