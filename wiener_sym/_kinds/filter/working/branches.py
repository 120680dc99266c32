"""The filter of one channel and the whole filter, as a page has them and labels them."""

from collections.abc import Callable, Sequence
from itertools import chain, count
from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import ordinary, terms
from wiener_sym._summaries.labels import response_label, transfer_label
from wiener_sym._theory.filters.branch import Branch

# Each filter in the letters of the page, by the identity of the solver's branch.
FILTERS = Topic[int, Product | None]()


# The label and the value of the determinant of these channels' spectra.
DETERMINANTS = Topic[tuple[str, ...], tuple[Label, Product]]()


class PageBranch(NamedTuple):
    """The filter of one channel. H is None where it was not worked out, and ``mark`` names one channel of several.

    A smoother in continuous time is the difference of two products, its ``pieces``.
    """

    solved: Branch
    H: Product | None = None
    mark: tuple[str, ...] = ()
    pieces: tuple[Product, Product] | None = None

    @property
    def transfer(self) -> Label:
        return transfer_label(*self.mark, time=self.solved.H.time)

    @property
    def response(self) -> Label:
        return response_label(*self.mark, time=self.solved.H.time)

    @property
    def formula(self) -> sp.Expr:
        if self.pieces is not None:
            return terms(self.pieces[0].formula, -self.pieces[1].formula)
        return self.solved.transfer if self.H is None else self.H.formula

    @property
    def in_lowest_terms(self) -> sp.Expr:
        """The formula for claims. The quotient that defines H may be 0/0 on the boundary, which is slow to check."""
        return ordinary(self.formula)


class WorkedFilter(NamedTuple):
    """What a route has found when only the error and the answer are left.

    ``formulas`` has those for H(z) and h(n) that were found. ``work_error`` shows the MSE and returns its formula.
    The ``branches`` are left out by a route that says nothing more about them.
    """

    formulas: dict[sp.Basic, sp.Expr]
    work_error: Callable[[], sp.Expr]
    branches: Sequence[PageBranch] = ()


def filter_labels(page: Page, *mark: str) -> tuple[Label, Label]:
    """Return the labels of a channel's transfer function and its impulse response."""
    return page.transfer_of(*mark), response_label(*mark, time=page.time)


def free_name(page: Page, *letters: str) -> str:
    """Take a name for a process that the working brings in."""
    name = next(own for own in chain(letters, (f"{letters[0]}{i}" for i in count(2))) if own not in page.alphabet.taken)
    page.alphabet.taken.add(name)
    return name
