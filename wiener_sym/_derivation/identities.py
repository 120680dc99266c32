"""The identities that a step of a derivation can claim.

They are written in the labels of the derivation's equations, so they test the values that are shown.
"""

from dataclasses import dataclass

import sympy as sp


class FromRoots(sp.Function):
    """The product of 1 - p/z over the listed p. Only the pickles of release 1.0.0 hold one."""


@dataclass(frozen=True)
class Equal:
    """The two formulas have the same value."""

    left: sp.Expr
    right: sp.Expr


@dataclass(frozen=True)
class Samples:
    """The function's sequence takes these values at these lags, on the unit circle."""

    function: sp.Expr
    values: tuple[tuple[int, sp.Expr], ...]


@dataclass(frozen=True)
class TransformPair:
    """The function is the sequence's transform. ``roc`` labels a region, or is None for that round the boundary."""

    sequence: sp.Expr
    function: sp.Expr
    roc: sp.Expr | None = None


@dataclass(frozen=True)
class OneSided:
    """The function is causal, or else anticausal, on the region. ``roc`` is as for a ``TransformPair``."""

    function: sp.Expr
    causal: bool
    roc: sp.Expr | None = None


@dataclass(frozen=True)
class Region:
    """No pole of the function lies within the region, and one lies on each finite edge."""

    roc: sp.Expr
    function: sp.Expr


@dataclass(frozen=True)
class Realises:
    """The equation in time for ``output`` has this transfer function. ``inputs`` gives some inputs other weights."""

    output: sp.Expr
    transfer: sp.Expr
    inputs: tuple[tuple[str, sp.Expr], ...] = ()


@dataclass(frozen=True)
class Inside:
    """The root is not outside the unit circle, or not right of the axis."""

    root: sp.Expr


@dataclass(frozen=True)
class NormalEquations:
    """The sum over j of taps[j] * R(lags[i] - lags[j]) is right[i]. R is given by distance."""

    lags: tuple[int, ...]
    correlations: tuple[tuple[int, sp.Expr], ...]
    taps: tuple[sp.Expr, ...]
    right: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class AsMatrix:
    """The step's matrix equation spells out this system."""

    system: NormalEquations


Identity = Equal | Samples | TransformPair | OneSided | Region | Realises | Inside | NormalEquations | AsMatrix
