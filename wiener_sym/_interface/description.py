"""How a process follows from the lines of a model, so that a derivation can state the problem that it solves."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from itertools import chain, count

import sympy as sp

from wiener_sym._records import CONSTANT
from wiener_sym._symbols import Time
from wiener_sym._theory.spectra.model_lines import Definition, ModelLine


@dataclass(frozen=True)
class Description:
    """The sum of ``inputs``, each a process of the model and a transfer function. With none, nothing is known.

    ``taken`` has all the model's names, and ``origin`` tells apart two models that use the same ones.
    """

    lines: tuple[ModelLine, ...] = ()
    inputs: tuple[tuple[str, sp.Expr], ...] = ()
    taken: frozenset[str] = frozenset()
    origin: str | None = None

    @classmethod
    def of_source(cls, name: str, lines: Iterable[ModelLine], taken: Iterable[str], origin: str | None) -> Description:
        return cls(tuple(lines), ((name, sp.S.One),), frozenset(taken), origin)

    @property
    def name(self) -> str | None:
        """A process has a name only if it is itself one of the model's."""
        return self.inputs[0][0] if [gain for _, gain in self.inputs] == [1] else None

    def filtered(self, transfer: sp.Expr) -> Description:
        return replace(self, inputs=tuple((name, gain * transfer) for name, gain in self.inputs))

    def plus(self, constant: sp.Expr) -> Description:
        """``constant`` is a transfer function from 1."""
        return replace(self, inputs=(*self.inputs, (CONSTANT, constant))) if self.inputs and constant != 0 else self

    def __add__(self, other: Description) -> Description:
        if not (self.inputs and other.inputs and self.origin == other.origin):
            return Description()
        lines = tuple(dict.fromkeys(self.lines + other.lines))
        return Description(lines, self.inputs + other.inputs, self.taken | other.taken, self.origin)

    def defined_as(self, name: str, time: Time) -> Description:
        lines = (*self.lines, Definition.of(name, self.inputs, time))
        return Description.of_source(name, lines, self.taken | {name}, self.origin)

    def named(self, *preferred: str | None, time: Time, avoiding: Collection[str | None] = ()) -> Description:
        """Give the process a line of its own under the first free name, unless it has one."""
        if not self.inputs or self.name not in (None, *avoiding):
            return self
        names = chain(filter(None, preferred), (f"{preferred[-1]}_{number}" for number in count(1)))
        return self.defined_as(next(name for name in names if name not in self.taken and name not in avoiding), time)
