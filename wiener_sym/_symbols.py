"""The two kinds of time, and the four variables of each. Every other symbol is a parameter."""

from dataclasses import dataclass
from typing import Literal

import sympy as sp

z = sp.Symbol("z")
omega = sp.Symbol("omega", real=True)
k = sp.Symbol("k", integer=True)
n = sp.Symbol("n", integer=True)
s = sp.Symbol("s")
tau = sp.Symbol("tau", real=True)
t = sp.Symbol("t", real=True)


@dataclass(frozen=True)
class Time:
    """A kind of time. The variables of one are free to be parameters in the other, so ask it which they are."""

    name: Literal["discrete", "continuous"]
    variable: sp.Symbol
    lag: sp.Symbol
    instant: sp.Symbol
    boundary: str
    transform: str

    @property
    def is_continuous(self) -> bool:
        return self.name == "continuous"

    @property
    def steady(self) -> str:
        """Where frequency zero is. This and the next three are for messages."""
        return "s = 0" if self.is_continuous else "z = 1"

    @property
    def walk(self) -> str:
        return "Brownian motion" if self.is_continuous else "a random walk"

    @property
    def changes(self) -> str:
        return "derivatives" if self.is_continuous else "differences"

    @property
    def differencing(self) -> str:
        return '"s"' if self.is_continuous else '"1 - L"'

    @property
    def impulse(self) -> sp.Expr:
        """The correlation of white noise."""
        return sp.DiracDelta(self.lag) if self.is_continuous else sp.KroneckerDelta(self.lag, 0)

    @property
    def variables(self) -> frozenset[sp.Symbol]:
        return frozenset({self.variable, omega, self.lag, self.instant})


DISCRETE = Time("discrete", z, k, n, "the unit circle", "z-transform")
CONTINUOUS = Time("continuous", s, tau, t, "the imaginary axis", "Laplace transform")
TIMES: dict[str, Time] = {time.name: time for time in (DISCRETE, CONTINUOUS)}

VARIABLES = DISCRETE.variables

# A value for each of some symbols.
Point = dict[sp.Symbol, sp.Expr]
