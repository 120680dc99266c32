"""Plain records of what was solved and what is claimed of it, in ordinary SymPy and nothing else."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

import sympy as sp

from wiener_sym._publishing import public, public_in_continuous
from wiener_sym._symbols import DISCRETE, Time

# A line of a model, as its two sides.
Equation = tuple[sp.Expr, sp.Expr]
FilterKind = Literal["fir", "noncausal", "causal"]


@public
class Roc(NamedTuple):
    """The region of convergence, inner < \\|z\\| < outer."""

    inner: sp.Expr
    outer: sp.Expr


@public_in_continuous
class Strip(NamedTuple):
    """The region of convergence in continuous time, left < Re(s) < right."""

    left: sp.Expr
    right: sp.Expr


Region: TypeAlias = Roc | Strip

# An attribute of a result: a formula, a list of them, or a region.
Value: TypeAlias = sp.Basic | tuple[sp.Basic, ...]


@dataclass(frozen=True)
class StatisticRecord:
    """R: the inverse transform of ``spectrum`` on the circle or the axis, plus ``extra``, a formula in the lag.

    Where only a list was given, ``table`` holds R(0), R(1), ... and the other two are zero. ``matrix`` is given
    where it is not Toeplitz.
    """

    spectrum: sp.Expr
    extra: sp.Expr
    table: tuple[sp.Expr, ...] | None = None
    matrix: tuple[tuple[sp.Expr, ...], ...] | None = None


_Givens = TypeVar("_Givens")


@dataclass(frozen=True, eq=False)
class Record(Generic[_Givens]):
    """A problem as its kind states it, and the values that are claimed for its quantities, by name.

    The claims named in ``as_written`` go straight to mpmath, so their form does not matter.
    """

    givens: _Givens
    claims: Mapping[str, Any]
    time: Time
    as_written: frozenset[str] = frozenset()


@dataclass(frozen=True)
class FactorRecord:
    spectrum: sp.Expr
    plus: sp.Expr
    minus: sp.Expr
    innovation_variance: sp.Expr
    zeros: tuple[sp.Expr, ...]
    poles: tuple[sp.Expr, ...]
    is_stationary: bool = True
    time: Time = DISCRETE
    monic: sp.Expr | None = None


@dataclass(frozen=True)
class SplitRecord:
    function: sp.Expr
    causal: sp.Expr
    anticausal: sp.Expr
    sequence: sp.Expr
    roc: Region
    time: Time = DISCRETE


@dataclass(frozen=True)
class ChannelRecord:
    """An observed process with its ``correlations`` to each channel in turn, and the filter that it passes.

    ``mean`` is the transfer function from a constant 1 to it. ``lags`` are those of an FIR filter.
    """

    name: str
    correlations: tuple[StatisticRecord, ...]
    cross: StatisticRecord
    mean: sp.Expr
    transfer: sp.Expr
    impulse_response: sp.Expr
    lags: tuple[int, ...] = ()
    kalman_gain: sp.Expr | None = None


@dataclass(frozen=True)
class RootsRecord:
    """Of one channel's filter, less its ``shift``. Where the zeros cannot be had, ``numerator`` stands in for them.

    With no ``numerator``, the filter is not rational. ``may_vanish`` allows H = 0, as past the last horizon
    at which a moving average can be forecast.
    """

    poles: tuple[sp.Expr, ...]
    zeros: tuple[sp.Expr, ...] | None = None
    numerator: sp.Expr | None = None
    shift: sp.Expr = sp.S.One
    may_vanish: bool = False


@dataclass(frozen=True)
class AttributesRecord:
    """What a filter says beside its response and its errors. What it does not have is None.

    ``equation`` is the difference or differential equation, as its two sides.
    """

    roots: tuple[RootsRecord, ...] | None
    poles: tuple[sp.Expr, ...] | None
    roc: Region | None
    reduction_db: sp.Expr | None
    equation: Equation | None
    taps: tuple[tuple[sp.Expr, ...], ...] | None
    reflection_coefficients: tuple[sp.Expr, ...] | None


@dataclass(frozen=True)
class FilterRecord:
    """``factor`` is that of S_x, where a causal filter was found with it."""

    kind: FilterKind
    channels: tuple[ChannelRecord, ...]
    desired: StatisticRecord | None
    mse: sp.Expr | None
    unfiltered_mse: sp.Expr | None
    factor: FactorRecord | None = None
    is_stationary: bool = True
    desired_mean: sp.Expr = sp.S.Zero
    offset: sp.Expr = sp.S.Zero
    time: Time = DISCRETE
    attributes: AttributesRecord | None = None


@dataclass(frozen=True)
class PredictorRecord:
    """``filter`` is the predictor as the FIR filter on the lags 1 to p. ``zeros`` are left out at a high order."""

    filter: FilterRecord
    coefficients: tuple[sp.Expr, ...]
    error_filter: sp.Expr
    reflection_coefficients: tuple[sp.Expr, ...]
    errors: tuple[sp.Expr, ...]
    zeros: tuple[sp.Expr, ...] | None


@dataclass(frozen=True)
class ProcessRecord:
    """Each path is two filters, and the correlation of the sources that pass them. 1 passes ``from_constant``.

    What the process does not have is None. ``lags`` are those that are known, where not all are.
    """

    paths: tuple[tuple[sp.Expr, sp.Expr, StatisticRecord], ...]
    from_constant: sp.Expr
    mean: sp.Expr | None
    variance: sp.Expr
    autocorrelation: sp.Expr | None
    spectrum: sp.Expr | None
    lags: tuple[int, ...] | None
    time: Time = DISCRETE


# Among the inputs of an equation, the name of its constant term. No process can have it.
CONSTANT = "1"
