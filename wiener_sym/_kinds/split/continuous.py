"""The public functions that split in continuous time."""

from __future__ import annotations

import sympy as sp

from wiener_sym._interface.inputs import Assumptions, FormulaLike
from wiener_sym._kinds.split.result import CausalSplit, split_of
from wiener_sym._publishing import public_in_continuous
from wiener_sym._symbols import CONTINUOUS


@public_in_continuous
def causal_split(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> CausalSplit:
    """Split H on ``roc``: (left, right), text such as "-2 < Re(s) < 1", or by default the strip round the axis.

    >>> parts = causal_split("2/(1 - s^2)")
    >>> parts.causal, parts.anticausal
    (1/(s + 1), 1/(1 - s))
    """
    return split_of(H, roc, assume, CONTINUOUS)


@public_in_continuous
def causal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """Give [H]+, the transform of h(t) for t >= 0, with any impulses at t = 0."""
    return causal_split(H, roc, assume=assume).causal


@public_in_continuous
def anticausal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """Give [H]-, the transform of h(t) for t < 0."""
    return causal_split(H, roc, assume=assume).anticausal


@public_in_continuous
def inverse_laplace_transform(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """Give the function of t whose transform is H on ``roc``.

    >>> inverse_laplace_transform("1/(s - 3)", roc="Re(s) > 3")
    exp(3*t)*Heaviside(t, 1)
    """
    return causal_split(H, roc, assume=assume).sequence
