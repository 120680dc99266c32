"""A function as the sum of its causal and anticausal parts, and the sequence or the function of time behind it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._errors import ModelError
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, doubting, filter_notation, with_leads
from wiener_sym._interface.result import Result
from wiener_sym._kinds.split.in_s import SplitInS
from wiener_sym._kinds.split.in_z import SplitInZ
from wiener_sym._kinds.split.kind import SPLIT
from wiener_sym._kinds.split.solving import Split
from wiener_sym._publishing import public
from wiener_sym._reading import read_roc, read_transfer
from wiener_sym._records import Region, Roc, Strip
from wiener_sym._results.declared import Stored
from wiener_sym._results.quantity import Checked, Quantity, Shown
from wiener_sym._results.traits import LIKE_FREQUENCY, UNSCALED, Meaning, Shape, Trait
from wiener_sym._summaries import alphabet, labels
from wiener_sym._summaries.labels import part_of, response_label, transfer_label
from wiener_sym._summaries.models import Line
from wiener_sym._summaries.results import has_short_sequence
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._theory.transforms.leads import Pieces

_SPLITS: dict[Time, type[Split]] = {DISCRETE: SplitInZ, CONTINUOUS: SplitInS}
_REGIONS: dict[Time, type[Region]] = {DISCRETE: Roc, CONTINUOUS: Strip}


def _solved(pieces: Pieces, roc: Region | None, conditions: Conditions, as_given: sp.Expr | None = None) -> Split:
    return _SPLITS[conditions.time].of(pieces, roc, conditions, as_given)


@public
@dataclass(frozen=True, eq=False, repr=False)
class CausalSplit(Result[Split]):
    """H(z) = causal + anticausal, on a region of convergence."""

    _kind = SPLIT
    _stored = Stored.of("causal split", "pieces given_roc posed_under as_given", _solved)

    causal = Quantity[Split, sp.Expr](
        "The transform of the samples at n >= 0. In continuous time it has t >= 0, with any impulses at t = 0.",
        Shape.FUNCTION,
        check=Checked("parts"),
        label=lambda parts: part_of(transfer_label(time=parts.time), "+"),
        shown=Shown(2, role=alphabet.RESIDUE),
        scaling=UNSCALED,
        meanings=(Meaning.PLUS, Meaning.CAUSAL_PART),
    )
    anticausal = Quantity[Split, sp.Expr](
        "The transform of the samples at n <= -1.",
        Shape.FUNCTION,
        check=Checked("parts"),
        label=lambda parts: part_of(transfer_label(time=parts.time), "-"),
        shown=Shown(3, role=alphabet.RESIDUE),
        scaling=UNSCALED,
        meanings=(Meaning.MINUS, Meaning.ANTICAUSAL_PART),
    )
    sequence = Quantity[Split, sp.Expr](
        "The whole sequence, in the symbol n, or the time function in the symbol t.",
        Shape.SEQUENCE,
        check=Checked("sequence"),
        label=lambda parts: response_label(time=parts.time),
        shown=Shown(4, when=lambda parts: has_short_sequence(parts.H), role=alphabet.RESIDUE),
        scaling=UNSCALED,
    )
    roc = Quantity[Split, Any](
        "The widest ``Roc``, or in continuous time ``Strip``, on which the sequence's transform converges.",
        Shape.REGION,
        check=Checked("parts"),
        label=lambda _: labels.ROC,
        shown=Shown(1),
        traits=(Trait.SHOWS_STABILITY,),
        scaling=LIKE_FREQUENCY,
    )

    def _title(self) -> str:
        return "Causal and anticausal parts"

    def _given_lines(self) -> Iterator[Line]:
        yield transfer_label(time=self._solved.time), self._solved.heading, None

    def _givens(self) -> sp.Expr:
        return self._solved.expr


@public
def causal_split(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> CausalSplit:
    """Split H on ``roc``: (inner, outer), text such as "1/2 < |z| < 4", or by default the annulus round |z| = 1.

    >>> parts = causal_split("z + 1/(1 - 0.5/z)")
    >>> parts.causal, parts.anticausal
    (1/(1 - 1/(2*z)), z)
    """
    return split_of(H, roc, assume, DISCRETE)


def split_of(H: FormulaLike, roc: FormulaLike | None, assume: Assumptions, time: Time) -> CausalSplit:
    formula, edges = read_transfer(H, time=time), () if roc is None else read_roc(roc, time=time)
    conditions = conditions_for(assume, formula, *edges, given=time)
    conditions.typed_notation |= filter_notation(formula)
    if any(is_complex_formula(edge.expr) for edge in edges):
        raise ModelError("The edges of a region of convergence are radii, so they are real. Give a pole's modulus.")
    with doubting(formula):
        region = _REGIONS[time](*(edge.expr for edge in edges)) if edges else None
        return CausalSplit(_solved(with_leads(formula, conditions), region, conditions, formula.expr))


@public
def causal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """Give [H]+, the transform of the samples at n >= 0. ``causal_split`` also gives the conditions."""
    return causal_split(H, roc, assume=assume).causal


@public
def anticausal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """Give [H]-, the transform of the samples at n <= -1."""
    return causal_split(H, roc, assume=assume).anticausal


@public
def inverse_z_transform(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """Give the sequence, in n, whose transform is H on ``roc``.

    >>> inverse_z_transform("1/(1 - 3/z)", roc="|z| > 3")
    3**n*Heaviside(n, 1)
    """
    return causal_split(H, roc, assume=assume).sequence
