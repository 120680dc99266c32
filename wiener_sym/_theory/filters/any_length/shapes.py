"""The few sequences on the lags 0 to N - 1 that such a filter is made of, and their transforms.

A filter is linear in them, so one formula gives both h(n) and H(z). No power in h(n) is negative on those lags, so
it stays good where a ratio is 0.
"""

from typing import NamedTuple

import sympy as sp

from wiener_sym._symbols import n, z


class Sequences(NamedTuple):
    """All of them are delayed by ``first``."""

    N: sp.Expr
    first: int

    def impulse(self, lag: int) -> sp.Expr:
        return sp.KroneckerDelta(n, lag + self.first)

    def from_start(self, ratio: sp.Expr, start: int = 0) -> sp.Expr:
        """ratio^(n - start), from that lag on."""
        steps = n - self.first - start
        return ratio**steps * (sp.Heaviside(steps, 1) if start else 1)

    def from_end(self, ratio: sp.Expr) -> sp.Expr:
        """ratio^(N - 1 - n)."""
        return ratio ** (self.N - 1 - n + self.first)

    def ramp(self, ratio: sp.Expr) -> sp.Expr:
        """(N - n) ratio^n."""
        return (self.N - n + self.first) * self.from_start(ratio)

    @property
    def window(self) -> sp.Expr:
        """The factor that keeps a sum of these to its lags."""
        return sp.Heaviside(n - self.first, 1) * sp.Heaviside(self.N - 1 - n + self.first, 1)


class Transforms(Sequences):
    """Each is a geometric sum, whose pole cancels."""

    def impulse(self, lag: int) -> sp.Expr:
        return z ** -(lag + self.first)

    def from_start(self, ratio: sp.Expr, start: int = 0) -> sp.Expr:
        return z**-start * (1 - (ratio / z) ** (self.N - start)) / (1 - ratio / z)

    def from_end(self, ratio: sp.Expr) -> sp.Expr:
        return (ratio**self.N - z**-self.N) / (ratio - 1 / z)

    def ramp(self, ratio: sp.Expr) -> sp.Expr:
        return (self.N - ratio / z * self.from_start(ratio)) / (1 - ratio / z)

    @property
    def window(self) -> sp.Expr:
        return z**-self.first
