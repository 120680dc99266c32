"""What lists of coefficients mean in each kind of time, as two siblings behind one interface.

The powers in a list fall from z^0 in discrete time, and down to s^0 in continuous time.
"""

from collections.abc import Sequence
from typing import Any, Protocol

import sympy as sp

from wiener_sym._errors import ParseError, UnsupportedError
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.text.other_time import USE_CONTINUOUS, discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.values.readers import in_a_row, read_indexed, read_list
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, s, z


class Coefficients(Protocol):
    timebase: str  # the dt by which python-control marks this time

    def read(self, value: object, *, keep_decimals: bool) -> tuple[Formula, ...] | None:
        """Read one list of a (b, a) pair. Return None if the value is no list."""

    def polynomial(self, coefficients: Sequence[sp.Expr]) -> sp.Expr:
        """Return the polynomial that one list of a (b, a) pair stands for."""

    def ratio(self, above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> sp.Expr:
        """Return the ratio of two polynomials whose powers fall to the power 0, as a library's system has them."""

    def from_roots(self, zeros: Sequence[sp.Expr], poles: Sequence[sp.Expr], gain: sp.Expr) -> sp.Expr:
        """Return the transfer function with these zeros and poles."""

    def check_taps_allowed(self) -> None:
        """Refuse a filter that is given as one list, if this time has no such filters."""

    def admits(self, system: Any) -> bool:
        """Tell whether a system of python-control may be in this time."""

    def other_time_refusal(self) -> UnsupportedError:
        """Return the error for a system that is in the other kind of time."""


class _InZ(Coefficients):
    timebase = "True"

    def read(self, value: object, *, keep_decimals: bool) -> tuple[Formula, ...] | None:
        items = read_indexed(value, keep_decimals=keep_decimals, time=DISCRETE)
        return None if items is None else in_a_row(items, 0)

    def polynomial(self, coefficients: Sequence[sp.Expr]) -> sp.Expr:
        return sp.Add(*(value * z**-delay for delay, value in enumerate(coefficients)))

    def ratio(self, above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> sp.Expr:
        return z ** (len(above) - len(below)) * self.polynomial(above) / self.polynomial(below)

    def from_roots(self, zeros: Sequence[sp.Expr], poles: Sequence[sp.Expr], gain: sp.Expr) -> sp.Expr:
        top, bottom = (sp.Mul(*(1 - root / z for root in roots)) for roots in (zeros, poles))
        return gain * z ** (len(zeros) - len(poles)) * top / bottom

    def check_taps_allowed(self) -> None:
        return None

    def admits(self, system: Any) -> bool:
        return system.isdtime()

    def other_time_refusal(self) -> UnsupportedError:
        return UnsupportedError(
            f"This system is in continuous time. {USE_CONTINUOUS} For discrete time, sample it first, as SciPy's "
            "to_discrete() and python-control's sample() do."
        )


class _InS(Coefficients):
    timebase = "0"

    def read(self, value: object, *, keep_decimals: bool) -> tuple[Formula, ...] | None:
        return read_list(value, keep_decimals=keep_decimals, time=CONTINUOUS)

    def polynomial(self, coefficients: Sequence[sp.Expr]) -> sp.Expr:
        return sp.Add(*(value * s**power for power, value in enumerate(reversed(coefficients))))

    def ratio(self, above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> sp.Expr:
        return self.polynomial(above) / self.polynomial(below)

    def from_roots(self, zeros: Sequence[sp.Expr], poles: Sequence[sp.Expr], gain: sp.Expr) -> sp.Expr:
        top, bottom = (sp.expand(sp.Mul(*(s - root for root in roots))) for roots in (zeros, poles))
        return gain * top / bottom

    def check_taps_allowed(self) -> None:
        raise ParseError(
            "A filter given by coefficients is a pair of lists (b, a) in falling powers of s, such as "
            "([1], [1, 2]) for 1/(s + 2). Zeros, poles and a gain go in as scipy.signal.lti(z, p, k)."
        )

    def admits(self, system: Any) -> bool:
        return system.isctime()

    def other_time_refusal(self) -> UnsupportedError:
        return discrete_refusal(SourceText(CONTINUOUS), 0, "This system")


_COEFFICIENTS: dict[str, Coefficients] = {"discrete": _InZ(), "continuous": _InS()}


def coefficients_in(time: Time) -> Coefficients:
    return _COEFFICIENTS[time.name]
