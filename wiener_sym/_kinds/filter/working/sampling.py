"""Correlations at a few lags, by partial fractions of their spectra."""

from collections.abc import Mapping
from functools import partial

import sympy as sp

from wiener_sym._derivation.identities import Samples
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.statistics.correlations import tabulate
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, name_pairs
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._symbols import k
from wiener_sym._theory.spectra.model_lines import Pair

MAX_CHANNELS_EXPANDED, MAX_POLES_EXPANDED, _MAX_SAMPLES_EXPANDED = 2, 8, 7


def correlations_from_spectra(
    page: Page,
    values: dict[Pair, dict[int, sp.Expr]],
    spectra: Mapping[Pair, tuple[list[sp.Expr], Product]],
    channels: int,
) -> None:
    """Arrive at the solver's ``values``. Each spectrum comes with its rule, unless the page has shown that."""
    has_outline = False
    for pair, own in values.items():
        label, (rules, product) = page.S(*pair), spectra[pair]
        is_short = channels <= MAX_CHANNELS_EXPANDED and len(own) <= _MAX_SAMPLES_EXPANDED
        if not (is_short and page.attempt(partial(_show_samples, page, pair, rules, product, list(own)))):
            if rules:
                page.show(label, *rules)
            page.note(*((page.lag_label(pair, lag), value) for lag, value in own.items()))
            has_outline = True
        page.claim(Samples(label, tuple((lag, page.lag_label(pair, lag)) for lag in own)))
    if has_outline:
        page.say("Partial fractions give the correlations.")
    tabulate(page, values)


def _show_samples(page: Page, pair: Pair, rules: list[sp.Expr], product: Product, lags: list[int]) -> bool:
    """Work out a correlation at these lags, by partial fractions of its spectrum."""
    label = page.S(*pair)
    stated, product = product, with_poles_sided(page, product)
    if product.degree_below > MAX_POLES_EXPANDED or not product.advance.is_Integer:
        raise CannotWork
    if rules or product != stated.tidied:
        page.open_paragraph("Next,")
        page.show(label, *rules, product.formula)
    if product.scale == 0:
        page.note(*((page.lag_label(pair, lag), sp.S.Zero) for lag in lags))
        return True
    found = expanded(page, label, product, is_even=False, causal_only=min(lags) >= 0)
    name_pairs(page, found, k)
    page.open_paragraph("So")
    for place, lag in enumerate(lags):
        page.define(page.lag_label(pair, lag), found.sample(lag), joins=place > 0)
    return True
