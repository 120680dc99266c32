"""The Wiener-Hopf equations of an FIR filter, as a page has them."""

from dataclasses import dataclass

import sympy as sp

from wiener_sym._derivation.identities import NormalEquations
from wiener_sym._derivation.models import Pair
from wiener_sym._derivation.working.correlations import lag_label
from wiener_sym._derivation.working.page import Page
from wiener_sym._printing.document import Approximately
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import kept
from wiener_sym._theory.filters.fir import FirSolution

_LONGEST_PUT_IN, _MAX_TAPS_SHOWN = 8, 24


def put_in(value: sp.Expr, pair: Pair, lag: int) -> sp.Expr:
    """For a formula: the value if that is short, and else its label."""
    return kept(value) if value.is_number or sp.count_ops(value) < _LONGEST_PUT_IN else lag_label(pair, lag)


@dataclass(frozen=True)
class System:
    """``autos`` has R_x at the distances between the lags, and ``crosses`` has R_dx at the lags.

    ``matrix`` is R itself, where it is not Toeplitz.
    """

    lags: tuple[int, ...]
    auto: Pair
    cross: Pair
    autos: dict[int, sp.Expr]
    crosses: dict[int, sp.Expr]
    taps: list[Label]
    matrix: list[list[sp.Expr]] | None = None

    def value(self, pair: Pair, lag: int) -> sp.Expr:
        value = self.autos[abs(lag)] if pair == self.auto and abs(lag) in self.autos else self.crosses[lag]
        return put_in(value, pair, lag)

    def as_claim(self) -> NormalEquations:
        correlations = tuple((lag, lag_label(self.auto, lag)) for lag in self.autos)
        return NormalEquations(
            self.lags, correlations, tuple(self.taps), tuple(lag_label(self.cross, lag) for lag in self.lags)
        )

    def R(self, distance: int) -> sp.Expr:
        return self.value(self.auto, abs(distance))

    def r(self, place: int) -> sp.Expr:
        return self.value(self.cross, self.lags[place])


def list_taps(page: Page, system: System, solution: FirSolution) -> None:
    page.note(*zip(system.taps, solution.taps, strict=True))
    for tap, value in list(zip(system.taps, solution.taps, strict=True))[:_MAX_TAPS_SHOWN]:
        page.show(tap, value if page.has_parameters else Approximately(value), joins=True)
    if len(system.taps) > _MAX_TAPS_SHOWN:
        page.say(f"These are the first {_MAX_TAPS_SHOWN} of the {len(system.taps)} taps.")
