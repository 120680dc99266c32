"""The filter of one channel, as a page has it."""

from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.labels import tap_label, transfer_label
from wiener_sym._derivation.working.brackets import Product
from wiener_sym._printing.labels import Label
from wiener_sym._theory.filters.branch import Branch


class PageBranch(NamedTuple):
    """H is None where it was not worked out. ``mark`` names the channel if there are several."""

    solved: Branch
    H: Product | None = None
    mark: tuple[str, ...] = ()

    @property
    def transfer(self) -> Label:
        return transfer_label(*self.mark)

    @property
    def response(self) -> Label:
        return tap_label("n", *self.mark)

    @property
    def formula(self) -> sp.Expr:
        return self.solved.transfer if self.H is None else self.H.formula
