"""The labels that derivations and summaries share."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from wiener_sym._printing.labels import Label, name_tex, subscripted
from wiener_sym._theory.filters.problem import Problem

TRANSFER = Label("H(z)", "H(z)")
RESPONSE = Label("h(n)", "h(n)")
ROC = Label("ROC", r"\text{ROC}")
MSE = Label("MSE", r"\text{MSE}")
UNFILTERED = Label("MSE_0", r"\text{MSE}_0")
REDUCTION = Label("reduction", r"\text{reduction}", unit="dB")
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
