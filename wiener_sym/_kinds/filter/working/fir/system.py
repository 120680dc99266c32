"""The Wiener-Hopf equations of an FIR filter, as a page has them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from wiener_sym._algebra.systems.support import Support, distances
from wiener_sym._derivation import identities
from wiener_sym._derivation.page import Page
from wiener_sym._printing.document import Approximately, Paragraph
from wiener_sym._printing.labels import Label
from wiener_sym._printing.rendering import sentence_text
from wiener_sym._printing.unworked import numbers_apart
from wiener_sym._summaries.labels import Names
from wiener_sym._theory.filters.normal_equations import NormalEquations
from wiener_sym._theory.spectra.model_lines import Pair

_LONGEST_PUT_IN, _MAX_TAPS_SHOWN = 8, 24
_MATRIX_WIDTH = 52


def put_in(page: Page, value: sp.Expr, pair: Pair, lag: int) -> sp.Expr:
    """Return what a formula has for a correlation: its value if that is short, and else its label."""
    is_short = value.is_number or sp.count_ops(value) < _LONGEST_PUT_IN
    return numbers_apart(value) if is_short else page.lag_label(pair, lag)


def values_by_pair(page: Page, names: Names, equations: NormalEquations) -> dict[Pair, dict[int, sp.Expr]]:
    """Return the solver's correlations at the lags that are needed."""
    x, support, rest = names.channels, equations.support, map(page.write, equations.R_x)
    needed = support.needed if equations.matrix is None else {(0, 0): [0]}
    values = {(x[a], x[b]): {lag: next(rest) for lag in lags} for (a, b), lags in needed.items()}
    crosses = zip(x, support.lags, support.by_channel(list(map(page.write, equations.R_dx))), strict=True)
    return values | {(names.d, name): dict(zip(lags, own, strict=True)) for name, lags, own in crosses if lags}


@dataclass(frozen=True)
class System:
    """The equations for the ``taps``, whose values the solver found to be ``solved``.

    ``values`` has the correlations that are needed. ``matrix`` is R itself, where it was given and is not Toeplitz.
    """

    page: Page
    names: Names
    support: Support
    values: dict[Pair, dict[int, sp.Expr]]
    taps: list[Label]
    solved: Sequence[sp.Expr]
    matrix: list[list[sp.Expr]] | None = None

    @property
    def lags(self) -> tuple[int, ...]:
        (lags,) = self.support.lags
        return lags

    @property
    def auto(self) -> Pair:
        return self.names.x, self.names.x

    @property
    def cross(self) -> Pair:
        return self.names.d, self.names.x

    def rows(self, form: Callable[[Pair, int], sp.Expr]) -> list[list[sp.Expr]]:
        return self.matrix or [self.row(form, *unknown) for unknown in self.support.unknowns]

    def row(self, form: Callable[[Pair, int], sp.Expr], b: int, i: int) -> list[sp.Expr]:
        x, own = self.names.channels, self.support.unknowns.index((b, i))
        return [
            form((x[a], x[b]), i - j) if place <= own else self.page.conjugate(form((x[b], x[a]), j - i))
            for place, (a, j) in enumerate(self.support.unknowns)
        ]

    def right(self, form: Callable[[Pair, int], sp.Expr]) -> list[sp.Expr]:
        return [form((self.names.d, self.names.channels[b]), i) for b, i in self.support.unknowns]

    def exact(self, pair: Pair, lag: int) -> sp.Expr:
        return self.values[pair][lag]

    def value(self, pair: Pair, lag: int) -> sp.Expr:
        return put_in(self.page, self.exact(pair, lag), pair, lag)

    def as_claim(self) -> identities.NormalEquations:
        correlations = tuple((lag, self.page.lag_label(self.auto, lag)) for lag in distances(self.lags))
        right = tuple(self.right(self.page.lag_label))
        return identities.NormalEquations(self.lags, correlations, tuple(self.taps), right)


def list_taps(page: Page, taps: Sequence[Label], values: Sequence[sp.Expr], *, is_given: bool = False) -> None:
    page.note(*zip(taps, values, strict=True))
    for tap, value in list(zip(taps, values, strict=True))[:_MAX_TAPS_SHOWN]:
        page.show(tap, value if page.has_parameters or is_given else Approximately(value), joins=True)
    if len(taps) > _MAX_TAPS_SHOWN:
        page.say(f"These are the first {_MAX_TAPS_SHOWN} of the {len(taps)} taps.")


def fits_on_line(page: Page, rows: Sequence[Sequence[sp.Expr]]) -> bool:
    """Return whether a matrix leaves room on its line for the unknowns. Only complex entries are too wide."""
    if not page.is_complex:
        return True
    widths = [[len(sentence_text(Paragraph(entry), page.style)) for entry in row] for row in rows]
    return sum(max(column) + 2 for column in zip(*widths, strict=True)) <= _MATRIX_WIDTH
