"""The labels that derivations and summaries share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import sympy as sp

from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._printing.labels import Label, name_tex, subscripted
from wiener_sym._printing.notation import At
from wiener_sym._records import Equation
from wiener_sym._theory.filters.problem import Problem

MAX_LAGS_SHOWN = 12

TRANSFER = Label("H(z)", "H(z)")
RESPONSE = Label("h(n)", "h(n)")
ROC = Label("ROC", r"\text{ROC}")
MSE = Label("MSE", r"\text{MSE}")
UNFILTERED = Label("MSE_0", r"\text{MSE}_0")
REDUCTION = Label("reduction", r"\text{reduction}", unit="dB")
OFFSET = Label("offset", r"\text{offset}")
KALMAN_GAIN = Label("Kalman gain", r"\text{Kalman gain}")
ERROR_FILTER = Label("A(z)", "A(z)")
VARIANCE = Label("innovation variance", r"\text{innovation variance}")
CAUSAL_PART = Label("[H(z)]_+", "[H(z)]_+")
ANTICAUSAL_PART = Label("[H(z)]_-", "[H(z)]_-")


def words(text: str) -> Label:
    return Label(text, rf"\text{{{text}}}")


def tap_label(lag: int) -> Label:
    return subscripted("h").at(lag)


def equation(left: sp.Basic, right: sp.Basic) -> sp.Eq:
    return sp.Eq(left, right, evaluate=False)


@dataclass(frozen=True)
class Names:
    """The statistics of a problem, in the user's own process names."""

    d: str
    x: str

    @classmethod
    def of(cls, problem: Problem) -> Names:
        return cls(problem.desired_name, problem.observed_name)

    def observed(self, letter: str) -> Label:
        return subscripted(letter, self.x)

    def cross(self, letter: str) -> Label:
        return subscripted(letter, self.d, self.x)

    def desired(self, letter: str) -> Label:
        return subscripted(letter, self.d)


def process_at(name: str) -> Label:
    return Label(name, name_tex(name)).at("n")


def shown_lines(lines: Iterable[Equation]) -> Iterator[Equation]:
    """A correlation that is given at some lags has a line for each of the first few."""
    for left, right in lines:
        if isinstance(right, GivenLags):
            yield from ((At(left, lag), value) for lag, value in islice(right.values.items(), MAX_LAGS_SHOWN))
        else:
            yield left, right
