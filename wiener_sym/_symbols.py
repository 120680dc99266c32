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


@dataclass(frozen=True, kw_only=True)
class Time:
    """A kind of time. The variables of one are free to be parameters in the other, so ask it which they are."""

    name: Literal["discrete", "continuous"]
    variable: sp.Symbol
    lag: sp.Symbol
    instant: sp.Symbol

    # The other fields are words for messages.
    boundary: str
    transform: str
    # Where frequency zero is, and the process that a pole there makes, without a drift and with one.
    steady: str
    walk: str
    walk_with_drift: str
    # What takes such a pole out, and the filter that does it.
    changes: str
    differencing: str
    # What decides the side of a pole, and where a stable, an unstable and an anticausal one lie.
    measure: str
    inside: str
    outside: str
    anticausal_side: str

    @property
    def is_continuous(self) -> bool:
        return self.name == "continuous"

    @property
    def impulse(self) -> sp.Expr:
        """The correlation of white noise."""
        return sp.DiracDelta(self.lag) if self.is_continuous else sp.KroneckerDelta(self.lag, 0)

    @property
    def variables(self) -> frozenset[sp.Symbol]:
        return frozenset({self.variable, omega, self.lag, self.instant})


DISCRETE = Time(
    name="discrete",
    variable=z,
    lag=k,
    instant=n,
    boundary="the unit circle",
    transform="z-transform",
    steady="z = 1",
    walk="a random walk",
    walk_with_drift="s(n) = s(n-1) + 0.5 + w(n)",
    changes="differences",
    differencing='"1 - L"',
    measure="of modulus",
    inside="inside",
    outside="outside",
    anticausal_side="outside",
)
CONTINUOUS = Time(
    name="continuous",
    variable=s,
    lag=tau,
    instant=t,
    boundary="the imaginary axis",
    transform="Laplace transform",
    steady="s = 0",
    walk="Brownian motion",
    walk_with_drift="dx/dt = 0.5 + w(t)",
    changes="derivatives",
    differencing='"s"',
    measure="with real part",
    inside="left of",
    outside="right of",
    anticausal_side="on the right",
)
TIMES: dict[str, Time] = {time.name: time for time in (DISCRETE, CONTINUOUS)}

VARIABLES = DISCRETE.variables

# A value for each of some symbols.
Point = dict[sp.Symbol, sp.Expr]
