"""The labels and the general formulas of a page, in its kind of time."""

import sympy as sp

from wiener_sym._derivation.models import Pair, statistic
from wiener_sym._derivation.page.wording import Wording, wording_for
from wiener_sym._printing.labels import Label, subscripted
from wiener_sym._printing.notation import Integrated, Summed, at
from wiener_sym._summaries import labels
from wiener_sym._symbols import Time


class Naming:
    """The part of a page that names things."""

    time: Time

    @property
    def words(self) -> Wording:
        return wording_for(self.time)

    @property
    def transfer(self) -> Label:
        return labels.transfer_label(time=self.time)

    @property
    def response(self) -> Label:
        return labels.response_label(time=self.time)

    def statistic(self, letter: str, a: str, b: str) -> Label:
        return statistic(letter, a, b, self.time)

    def lag_label(self, pair: Pair, lag: sp.Expr | int) -> sp.Expr:
        return at(self.statistic("R", *pair), lag)

    def factor_label(self, name: str, sign: str) -> Label:
        return subscripted("S", *filter(None, [name])).marked(sign).of(self.time.variable)

    def process_at(self, name: str) -> Label:
        return labels.process_at(name, self.time)

    def total(self, term: sp.Expr, index: sp.Symbol, first: sp.Expr = sp.S.Zero) -> sp.Expr:
        """The sum or the integral from there on."""
        return (Integrated if self.time.is_continuous else Summed)(term, index, first, sp.oo)

    def total_before_zero(self, term: sp.Expr) -> sp.Expr:
        if self.time.is_continuous:
            return Integrated(term, self.time.instant, -sp.oo, sp.S.Zero)
        return Summed(term, self.time.instant, -sp.oo, sp.S.NegativeOne)
