"""A Wiener problem in plain SymPy, against which ``verify`` holds the filter."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from wiener_sym._kinds.factor.givens import FactorGivens
from wiener_sym._records import FilterKind, Record, StatisticRecord


@dataclass(frozen=True)
class ChannelGivens:
    """An observed process, with its ``correlations`` to each channel in turn.

    ``mean`` is the transfer function from a constant 1 to it. ``lags`` are those of an FIR filter, which in
    continuous time are formulas. Any other filter may use every lag but those ``excluded``. A channel that
    ``lacks_future`` is held to the lags from 0 on, although the filter as a whole is not causal.
    """

    name: str
    correlations: tuple[StatisticRecord, ...]
    cross: StatisticRecord
    mean: sp.Expr = sp.S.Zero
    lags: tuple[Any, ...] = ()
    excluded: tuple[int, ...] = ()
    lacks_future: bool = False


@dataclass(frozen=True)
class RootGivens:
    """What the check of one channel's roots needs beside the listed poles and zeros.

    ``own_poles`` are the channel's share, where there are several channels. ``numerator`` stands in for zeros that
    cannot be had, and is None if the filter is not rational. ``shift`` is a factor of H that has no roots.
    ``may_vanish`` allows H = 0, as past the last horizon at which a moving average can be forecast.
    """

    own_poles: tuple[sp.Expr, ...] | None
    numerator: sp.Expr | None = None
    shift: sp.Expr = sp.S.One
    may_vanish: bool = False


@dataclass(frozen=True)
class FilterGivens:
    """``factor`` is that of S_x, where a causal filter was found with it.

    A filter that was given has ``given_transfers`` and ``given_offset``. It need not solve any equation.
    """

    kind: FilterKind
    channels: tuple[ChannelGivens, ...]
    desired: StatisticRecord | None
    desired_mean: sp.Expr = sp.S.Zero
    is_stationary: bool = True
    factor: Record[FactorGivens] | None = None
    roots: tuple[RootGivens, ...] = ()
    given_transfers: tuple[sp.Expr, ...] = ()
    given_offset: sp.Expr | None = None
    forces_zeros: bool = False

    @property
    def known_desired(self) -> StatisticRecord:
        assert self.desired is not None, "An error is claimed only where the desired process is known."
        return self.desired


@dataclass(frozen=True)
class PartedGivens:
    """The matrix of the channels' correlations, for their signals alone and for their noises alone."""

    signal: tuple[tuple[StatisticRecord, ...], ...]
    noise: tuple[tuple[StatisticRecord, ...], ...]
