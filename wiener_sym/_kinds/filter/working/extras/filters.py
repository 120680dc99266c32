"""The filters of a solution as products in the letters of the page, for the steps that follow its answer."""

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.transforms.brackets import BracketInZ
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.working.branches import FILTERS, PageBranch
from wiener_sym._printing.unworked import terms
from wiener_sym._summaries.labels import ERROR_FILTER, marks, tap_label
from wiener_sym._theory.filters.fir import FirBranch
from wiener_sym._theory.filters.solution import Solution

MAX_DEGREE = 8


def branches_of(page: Page, solution: Solution) -> list[PageBranch]:
    """Return the filter of each channel, whose transfer function the page then has."""
    branches = [
        PageBranch(own, None, mark) for own, mark in zip(solution.branches, marks(page.names.channels), strict=True)
    ]
    if page.is_defined(ERROR_FILTER) and not page.is_defined(page.transfer):
        page.say(f"{page.by(ERROR_FILTER)} the predictor is")
        page.note((page.transfer, 1 - ERROR_FILTER))
        page.show(page.transfer, terms(sp.S.One, -ERROR_FILTER), solution.only_branch.transfer)
    if not all(page.is_defined(branch.transfer) for branch in branches):
        raise CannotWork
    return branches


def cite_filter(page: Page, branch: PageBranch) -> str:
    return page.cite(branch.transfer) or "the filter"


def as_product(page: Page, branch: PageBranch, *, in_letters: bool = True) -> Product:
    """Return the filter in the letters in which it was found, or else in the solver's values if they can be read."""
    solved = branch.solved
    found = page.memory[FILTERS].get(id(solved)) if in_letters else None
    if (
        isinstance(solved, FirBranch)
        and solved.lags
        and in_letters
        and not (page.is_complex or page.time.is_continuous)
    ):
        taps = {lag: tap_label(lag, *branch.mark) for lag in solved.lags}
        span = range(solved.lags[0], solved.lags[-1] + 1)
        if all(map(page.is_defined, taps.values())):
            found = Product.of(BracketInZ(tuple(taps.get(lag, sp.S.Zero) for lag in span), span[0]))
    if found is None and solved.H.top.degree <= MAX_DEGREE and not solved.transfer.has(Constant):
        found = Product.read(solved.transfer, page.conditions)
    if found is None or max(found.degree_above, found.degree_below) > MAX_DEGREE:
        raise CannotWork
    return found
