"""A document follows what its user typed: the notation, and whether a fraction is written as a decimal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Context, Decimal, Inexact

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._printing.notation import USUAL, Notation
from wiener_sym._symbols import Time

# A decimal that was not typed is written out up to this many significant digits.
_MAX_DIGITS = 8
_MAX_TYPED_DIGITS = 24


@dataclass(frozen=True)
class Style:
    """The numbers that were typed in each way, without their signs. ``time`` says which letters are variables."""

    decimals: frozenset[sp.Rational] = frozenset()
    fractions: frozenset[sp.Rational] = frozenset()
    notation: Notation = USUAL
    time: Time = field(kw_only=True)
    # Gives the letters that the result's own page has for its families of named constants.
    constant_letters: Callable[[], Mapping[tuple[object, ...], str]] = field(default=dict, kw_only=True, compare=False)

    @classmethod
    def of(cls, conditions: Conditions, notation: Notation) -> Style:
        decimals = conditions.given_decimals
        return cls(decimals, conditions.typed_fractions - decimals, notation, time=conditions.time)

    @classmethod
    def as_typed(cls, conditions: Conditions, taken: Iterable[object]) -> Style:
        """The ``taken`` names are those of the processes and the parameters."""
        return cls.of(conditions, Notation.settled([conditions.typed_notation], map(str, taken), conditions.time))

    def as_decimal(self, value: sp.Rational, *, however_long: bool = False) -> str | None:
        """Return all the digits of the modulus, if it is to be a decimal. A typed number may be ``however_long``."""
        if not self.decimals or abs(value) in self.fractions:
            return None
        digits = _MAX_TYPED_DIGITS if however_long and abs(value) in self.decimals else _MAX_DIGITS
        return _terminating(abs(value), digits)

    def is_short(self, value: sp.Rational) -> bool:
        """Say whether a number can stand unrounded within a formula."""
        if value.q == 1:
            return abs(value.p) < 10**12
        if self.as_decimal(value) or (abs(value) in self.fractions and abs(value.p) * value.q < 10**16):
            return True
        return abs(value.p) * value.q < (10**5 if self.decimals else 10**6)


def _terminating(value: sp.Rational, digits: int) -> str | None:
    if max(value.p, value.q).bit_length() > 2000:
        return None
    try:
        number = Context(prec=digits, traps=[Inexact]).divide(Decimal(value.p), Decimal(value.q))
    except Inexact:
        return None
    return f"{number:f}" if -6 < number.adjusted() < 12 else f"{number:e}".replace("e+", "e")
