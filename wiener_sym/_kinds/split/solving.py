"""The split H = [H]+ + [H]-, in either kind of time. The region of convergence gives each pole its side."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Generic, Self, TypeVar

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._records import Region
from wiener_sym._symbols import Time
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.leads import Pieces

_Sided = TypeVar("_Sided", bound=TwoSided)


@dataclass(frozen=True)
class Split(ABC, Generic[_Sided]):
    """The function is a sum of ``pieces``, each with its lead. In discrete time there is one, whose lead is 0.

    ``sided`` has each piece on the region. ``as_given`` is how the user wrote the function, and ``cancelled`` are the
    poles of the pieces that their sum does not have.
    """

    pieces: Pieces
    given_roc: Region | None
    posed_under: Conditions
    as_given: sp.Expr | None
    sided: dict[sp.Expr, _Sided]
    solved_under: Conditions
    cancelled: tuple[Poly, ...] = ()

    @classmethod
    @abstractmethod
    def of(cls, pieces: Pieces, roc: Region | None, posed_under: Conditions, as_given: sp.Expr | None = None) -> Self:
        """Split on that region, or with none on the one that holds the circle or the axis."""

    @property
    @abstractmethod
    def expr(self) -> sp.Expr: ...

    @property
    @abstractmethod
    def parts(self) -> tuple[sp.Expr, sp.Expr]:
        """The causal and the anticausal part."""

    @property
    @abstractmethod
    def sequence(self) -> sp.Expr: ...

    @property
    @abstractmethod
    def roc(self) -> Region: ...

    @property
    @abstractmethod
    def at_zero(self) -> sp.Expr:
        """The transform of what lies at time zero."""

    @property
    def heading(self) -> sp.Expr:
        """The function as the printed result has it."""
        return self.expr

    @property
    def causal(self) -> sp.Expr:
        return self.parts[0]

    @property
    def anticausal(self) -> sp.Expr:
        return self.parts[1]

    @property
    def H(self) -> _Sided:
        """The first piece, without its lead."""
        return next(iter(self.sided.values()))

    @property
    def time(self) -> Time:
        return self.posed_under.time

    @property
    def is_complex(self) -> bool:
        return any(function.is_complex for function in self.pieces.values())

    @property
    def parameters(self) -> set[sp.Symbol]:
        formulas = sp.Tuple(*self.pieces, *self.given_roc or ())
        return formulas.free_symbols.union(*(function.parameters for function in self.pieces.values()))

    @cached_property
    def conditions(self) -> Conditions:
        conditions = self.solved_under.copy()
        for function in self.sided.values():
            domain_of(self.time).exclude_coincidences(function, conditions)
        return conditions

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Self:
        roc = self.given_roc and type(self.given_roc)(*(edge.xreplace(values) for edge in self.given_roc))
        pieces: Pieces = {}
        for lead, function in self.pieces.items():
            lead, function = lead.xreplace(values), function.substituted(partial(substitute, values))
            pieces[lead] = pieces[lead] + function if lead in pieces else function
        return self.of(pieces, roc, conditions, None if self.as_given is None else self.as_given.xreplace(values))
