"""Puts the roots of a product on their sides of the boundary, by the rules for the page's kind of time."""

from wiener_sym._derivation.page import Page
from wiener_sym._derivation.transforms.brackets import Bracket
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides_in_s import SidesInS
from wiener_sym._derivation.transforms.sides_in_z import SidesInZ
from wiener_sym._derivation.transforms.siding import SideRules
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_RULES: dict[Time, type[SideRules]] = {DISCRETE: SidesInZ, CONTINUOUS: SidesInS}


def side_rules(page: Page) -> SideRules:
    return _RULES[page.time](page)


def with_poles_sided(page: Page, product: Product) -> Product:
    """Return the product with each bracket below the line sided, and any above it whose factors the page knows."""
    return side_rules(page).sided(product, zeros_too=False).tidied


def is_anticausal(page: Page, bracket: Bracket) -> bool:
    return side_rules(page).is_anticausal(bracket)


def poles_of(page: Page, product: Product, *, causal: bool) -> Product:
    """Return 1 over the brackets of a sided denominator that are on this side."""
    return Product(brackets=tuple((b, -power) for b, power in product.below if is_anticausal(page, b) != causal))
