"""The problems whose normal equations can be solved for every count N at once, with a class for each."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.named.forms import shortest
from wiener_sym._algebra.scalars.field import Scalar, dot
from wiener_sym._algebra.scalars.inspection import conjugate, conjugates, squared_modulus
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._theory.filters.any_length.shapes import Sequences
from wiener_sym._theory.filters.causal.one_channel import CausalSolution

Write = Callable[[Scalar], sp.Expr]


@dataclass(frozen=True)
class Form(ABC):
    """h(n) is the impulses ``head``, from lag 0 on, and a ``tail`` over all the lags."""

    N: sp.Symbol
    head: list[Scalar]

    @property
    def least(self) -> int:
        """The count from which the formulas hold."""
        return max(len(self.head), 1)

    @property
    def bases(self) -> list[Scalar]:
        """The values that the formulas raise to the count or the lag."""
        return []

    def response(self, shapes: Sequences, write: Write) -> sp.Expr:
        impulses = (write(tap) * shapes.impulse(lag) for lag, tap in enumerate(self.head))
        return sp.Add(*impulses, sp.Mul(shapes.window, self.tail(shapes, write)))

    @abstractmethod
    def tail(self, shapes: Sequences, write: Write) -> sp.Expr: ...

    @abstractmethod
    def mse(self, write: Write) -> sp.Expr: ...


@dataclass(frozen=True)
class Finite(Form):
    """The causal filter has finitely many taps, as for an autoregression. No more of them can do better."""

    causal: CausalSolution

    def tail(self, shapes: Sequences, write: Write) -> sp.Expr:
        return sp.S.Zero

    def mse(self, write: Write) -> sp.Expr:
        return write(self.causal.error)


@dataclass(frozen=True)
class FirstOrder(Finite):
    """S_x = sigma^2 |1 - alpha/z|^2/|1 - a/z|^2, and after its L first taps the causal filter is K alpha^(n - L).

    Two filters that solve the equations on the same lags differ there by A alpha^n + B alpha*^(N - 1 - n). The two
    ends give A = rho* alpha*^N B and B = rho (K alpha^(N - L) + A alpha^N), with rho = (a - alpha)*/(1 - alpha a*).
    """

    K: Scalar
    alpha: Scalar
    a: Scalar

    @cached_property
    def rho(self) -> Scalar:
        return conjugate(self.a - self.alpha) / (1 - self.alpha * conjugate(self.a))

    @property
    def bases(self) -> list[Scalar]:
        return [self.alpha] if conjugate(self.alpha) == self.alpha else [self.alpha, conjugate(self.alpha)]

    def _decay(self, weight: sp.Expr, steps: sp.Expr, write: Write) -> sp.Expr:
        """Write weight |alpha|^(2 steps)."""
        base, square = write(self.alpha), write(squared_modulus(self.alpha))
        if square.is_Rational:
            more = next((more for more in (1, 2) if weight == square**more), 0)
            return weight / square**more * square ** (steps + more)
        if len(self.bases) > 1:
            return _joined(weight * square**steps)
        return _joined(weight * (-base if base.could_extract_minus_sign() else base) ** (2 * steps))

    def _rho_squared(self, write: Write) -> sp.Expr:
        return shortest([write(squared_modulus(self.rho)), write(self.rho) * write(conjugate(self.rho))])

    def _divisor(self, write: Write) -> sp.Expr:
        return 1 - self._decay(self._rho_squared(write), self.N, write)

    def tail(self, shapes: Sequences, write: Write) -> sp.Expr:
        K, alpha, twin, N, L = *map(write, (self.K, self.alpha, conjugate(self.alpha))), self.N, len(self.head)
        echo = _joined(write(self.rho) * alpha ** (N - L) * shapes.from_end(twin))
        if not L:
            return sp.Mul(K, shapes.from_start(alpha) + echo, 1 / self._divisor(write))
        second = _joined(self._rho_squared(write) * alpha ** (N - L) * twin**N * shapes.from_start(alpha))
        return K * (shapes.from_start(alpha, L) + (echo + second) / self._divisor(write))

    def mse(self, write: Write) -> sp.Expr:
        least, divisor = self.causal.error, self._divisor(write)
        share = squared_modulus(self.K) * (1 - squared_modulus(self.alpha))
        excess = self.causal.factorization.sigma_squared * share / squared_modulus(1 - self.alpha * conjugate(self.a))
        forms = [write(least) + self._decay(write(excess), self.N - len(self.head), write) / divisor]
        if not self.head:
            above = write(least) - self._decay(write(least * squared_modulus(self.rho) - excess), self.N, write)
            forms.append(sp.Mul(above, 1 / divisor))
        if not self.head and self.causal.solved_under.proves(least, NONZERO):
            above = 1 - self._decay(write(squared_modulus(self.rho) - excess / least), self.N, write)
            forms.insert(0, sp.Mul(write(least), above, 1 / divisor))
        return shortest(forms)


@dataclass(frozen=True)
class OfFewLags(Form):
    """The rational part of R_dx is ``cross`` on the lags from 0 on, and then zero. ``power`` gives R_d(0)."""

    cross: list[Scalar]
    power: Callable[[], Scalar]

    @property
    @abstractmethod
    def error(self) -> Scalar:
        """The MSE, which is a ratio of polynomials in N."""

    @property
    @abstractmethod
    def floor(self) -> Scalar:
        """A value that is not negative just if the error never is."""

    def mse(self, write: Write) -> sp.Expr:
        return write(self.error)


@dataclass(frozen=True)
class ZeroOnCircle(OfFewLags):
    """S_x = sigma^2 |1 - alpha/z|^2 with |alpha| = 1, so that R is tridiagonal.

    Its inverse has alpha^(i - j) (min + 1)(N - max)/(sigma^2 (N + 1)) in row i and column j. That is one ramp for
    i >= j, and before j it differs from the ramp by alpha^(i - j) (i - j)/sigma^2, which has no N.
    """

    sigma_squared: Scalar
    alpha: Scalar

    @classmethod
    def of(
        cls, N: sp.Symbol, cross: list[Scalar], power: Callable[[], Scalar], sigma_squared: Scalar, alpha: Scalar
    ) -> ZeroOnCircle:
        later = (Poly(-j * p for j, p in enumerate(cross[i:])) for i in range(len(cross) - 1))
        return cls(N, [own(conjugate(alpha)) / sigma_squared for own in later], cross, power, sigma_squared, alpha)

    @property
    def bases(self) -> list[Scalar]:
        return [self.alpha]

    @cached_property
    def slope(self) -> Scalar:
        return Poly((j + 1) * p for j, p in enumerate(self.cross))(conjugate(self.alpha)) / self.sigma_squared

    def tail(self, shapes: Sequences, write: Write) -> sp.Expr:
        return write(self.slope) * shapes.ramp(write(self.alpha)) / (self.N + 1)

    @cached_property
    def floor(self) -> Scalar:
        twins = conjugates(self.cross)
        return self.power() - dot(twins[:-1], self.head) - self.slope * Poly(twins)(self.alpha)

    @property
    def error(self) -> Scalar:
        return self.floor + self.sigma_squared * squared_modulus(self.slope) / scalar(self.N + 1)


@dataclass(frozen=True)
class Tone(OfFewLags):
    """R_x(k) = P root^k + r delta(k) with |root| = 1, and R_dx(k) = Q root^k + f(k).

    By the Sherman-Morrison formula, h(n) = f(n)/r + C root^n.
    """

    r: Scalar
    P: Scalar
    Q: Scalar
    root: Scalar

    @property
    def bases(self) -> list[Scalar]:
        return [self.root]

    @cached_property
    def _passed(self) -> Scalar:
        """The gain of the impulses at the tone."""
        return Poly(self.head)(conjugate(self.root))

    @cached_property
    def C(self) -> Scalar:
        return (self.Q - self.P * self._passed) / (self.r + scalar(self.N) * self.P)

    def tail(self, shapes: Sequences, write: Write) -> sp.Expr:
        return write(self.C) * shapes.from_start(write(self.root))

    @property
    def _unexplained(self) -> Scalar:
        return self.power() - dot(conjugates(self.cross), self.head)

    @property
    def floor(self) -> Scalar:
        return self.P * self._unexplained - squared_modulus(self.Q)

    @property
    def error(self) -> Scalar:
        along = scalar(self.N) * conjugate(self.Q) + self.r * conjugate(self._passed)
        return self._unexplained - conjugate(self.Q) * self._passed - along * self.C


def _joined(product: sp.Expr) -> sp.Expr:
    """SymPy leaves b^2 b^(2 N) apart."""
    exponents = defaultdict[sp.Expr, sp.Expr](lambda: sp.S.Zero)
    for factor in sp.Mul.make_args(product):
        base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
        exponents[base] += exponent
    return sp.Mul(*(base**exponent for base, exponent in exponents.items()))
