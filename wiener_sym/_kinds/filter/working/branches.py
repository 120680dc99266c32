"""The filter of one channel, as a page has it."""

from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import terms
from wiener_sym._summaries.labels import response_label, transfer_label
from wiener_sym._theory.filters.branch import Branch


class PageBranch(NamedTuple):
    """H is None where it was not worked out. ``mark`` names the channel if there are several.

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
