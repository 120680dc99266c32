"""What every solved problem offers, whatever its kind."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol, TypeVar, cast

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._symbols import Point, Time


class Solved(Protocol):
    @property
    def time(self) -> Time: ...

    @property
    def parameters(self) -> set[sp.Symbol]: ...

    @property
    def is_complex(self) -> bool: ...

    @property
    def posed_under(self) -> Conditions:
        """The conditions that the model demands."""

    @property
    def solved_under(self) -> Conditions:
        """The conditions of the model, and those that solving it added."""

    @property
    def conditions(self) -> Conditions:
        """The conditions of the solution, and those that keep each of its formulas valid."""

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Solved:
        """Solve the problem again with those values for its parameters."""


S = TypeVar("S", bound=Solved)


def at_point(solved: S, point: Point) -> S:
    """Solve the problem again with values that meet its conditions. The point may have other letters too."""
    own = {symbol: point[symbol] for symbol in solved.parameters | solved.conditions.parameters}
    return cast(S, solved.substituted(own, solved.conditions.substituted(own))) if own else solved
