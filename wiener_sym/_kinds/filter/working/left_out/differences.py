"""Brings a filter that is a difference of products over one denominator, in the letters of the page."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import sympy as sp

from wiener_sym._algebra.sided.two_sided import degree_of
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.transforms.brackets import BracketInZ
from wiener_sym._derivation.transforms.products import Product, common_denominator
from wiener_sym._derivation.transforms.sides import is_anticausal
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._printing.unworked import ordinary
from wiener_sym._summaries import alphabet

_MAX_POLES, _MAX_COEFFICIENTS = 12, 9


def show_difference(
    page: Page, branch: PageBranch, rule: sp.Expr, parts: Callable[[], Sequence[Product]]
) -> PageBranch:
    """Show the filter, which by the ``rule`` is the sum of the sided ``parts``, and return it."""
    H = page.attempt(lambda: _worked(page, branch, rule, parts()))
    if H is None:
        page.say("Over a common denominator,")
        page.show(branch.transfer, rule, branch.solved.transfer)
    page.claim(Equal(branch.transfer, branch.solved.transfer))
    return branch._replace(H=H)


def _worked(page: Page, branch: PageBranch, rule: sp.Expr, parts: Sequence[Product]) -> Product:
    if not branch.solved.H.top:
        page.say("Nothing is left of the next filter:")
        page.show(branch.transfer, rule, sp.S.Zero)
        return Product(sp.S.Zero)
    parts = [part for part in parts if part.scale != 0]
    if common_denominator(parts).degree_above > _MAX_POLES:
        raise CannotWork
    common, top = common_denominator(parts), defaultdict[int, sp.Expr](lambda: sp.S.Zero)
    # Letters in the scale of the first part stay in front.
    front = Product() if ordinary(parts[0].scale).is_number else Product(parts[0].scale)
    for whole in (part * common / front for part in parts):
        for lag, c in whole.numerator_by_lag.items():
            top[lag] += ordinary(whole.scale * c)
    for surplus in _surpluses(page, branch, common):
        found, below = _divided(page, top, surplus), common / surplus
        if found and page.agree((front * _bracket(found) / below).formula, branch.solved.transfer):
            return _shown(page, branch, rule, _shortened(page, found, parts[0] / front), front / below, surplus)
    raise CannotWork


def _surpluses(page: Page, branch: PageBranch, common: Product) -> Iterator[Product]:
    """Give each choice of brackets that has as many roots on each side as the solver's filter has lost."""
    H, brackets = branch.solved.H, [bracket for bracket, power in common.above for _ in range(power)]
    for count in range(len(brackets) + 1):
        for chosen in dict.fromkeys(combinations(brackets, count)):
            left = (common / Product.of(*chosen)).above
            degrees = (sum(b.degree * m for b, m in left if is_anticausal(page, b) == side) for side in (False, True))
            if tuple(degrees) == (degree_of(H.causal_poles), degree_of(H.anticausal_poles)):
                yield Product.of(*chosen)


def _divided(page: Page, top: dict[int, sp.Expr], surplus: Product) -> dict[int, sp.Expr]:
    """Divide in falling powers of z, and drop the remainder and any coefficients that are zero."""
    divisor, quotient = surplus.numerator, dict[int, sp.Expr]()
    first, *later = map(ordinary, divisor.coefficients)
    if max(top) - min(top) - divisor.degree >= _MAX_COEFFICIENTS:
        raise CannotWork
    for lag in range(min(top), max(top) - divisor.degree + 1):
        value = (top.get(lag, 0) - sum(c * quotient.get(lag - i, 0) for i, c in enumerate(later, 1))) / first
        if not page.agree(1 + value, 1):
            quotient[lag] = value
    return {lag - divisor.lowest: value for lag, value in quotient.items()}


def _shortened(page: Page, top: dict[int, sp.Expr], first: Product) -> dict[int, sp.Expr]:
    """In a decision-feedback equaliser, the numerator is again that of the first part."""
    own = {lag: ordinary(first.scale * c) for lag, c in first.numerator_by_lag.items() if c != 0}
    if own.keys() == top.keys() and all(page.agree(own[lag], top[lag]) for lag in top):
        return own
    exact = {lag: page.exact(c) for lag, c in top.items()}
    return {
        lag: c if c is not None and c.is_Rational else page.simplest(sp.expand(top[lag])) for lag, c in exact.items()
    }


def _bracket(by_lag: dict[int, sp.Expr]) -> Product:
    lags = range(min(by_lag), max(by_lag) + 1)
    return Product.of(BracketInZ(tuple(by_lag.get(lag, sp.S.Zero) for lag in lags), lags[0]))


def _shown(
    page: Page, branch: PageBranch, rule: sp.Expr, top: dict[int, sp.Expr], rest: Product, surplus: Product
) -> Product:
    """A coefficient that is neither short nor a letter already gets a letter of its own."""
    long = [lag for lag, c in top.items() if not (c.is_Atom or (-c).is_Atom or c.is_Rational)]
    letters = dict(zip(long, page.alphabet.letters(alphabet.GAIN, len(long)), strict=True)) if long else {}
    H = replace(rest, scale=ordinary(rest.scale)) * _bracket(top | letters)
    if surplus.brackets:
        page.say("Over a common denominator, the factor {} cancels:", surplus.formula)
    else:
        page.say("Over a common denominator," if rest.below else "Multiplying out gives")
    page.show(branch.transfer, rule, H.formula)
    if letters:
        page.say("with")
        page.define_together((letter, top[lag]) for lag, letter in letters.items())
    return H
