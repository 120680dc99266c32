"""Written and machine numbers as exact fractions, with the digits that were printed."""

import math
import numbers
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ModelError

_FLOAT_TOLERANCE = Fraction(1, 10**13)


class Numeral(NamedTuple):
    """A number and its digits. ``printed`` is None for an integer or a fraction, which is an exact claim."""

    value: sp.Rational
    printed: str | None = None


def digit_count(number: int) -> int:
    return int(math.log10(abs(number))) + 1 if number else 1


def written_numeral(text: str) -> Numeral:
    mantissa, _, exponent = text.lower().partition("e")
    _limits.NUMBER_DIGITS.check(sum(character.isdigit() for character in mantissa))
    _limits.EXPONENT.check(int(exponent.lstrip("+-0")[:20] or 0))
    # Decimal, unlike int, has no cap on the length of the text that it converts.
    value = sp.Rational(*Decimal(text.replace(",", ".")).as_integer_ratio())
    return Numeral(value, None if text.isdigit() else text)


def machine_numeral(number: object) -> Numeral:
    """Return the numeral for a real number of Python, NumPy, mpmath or SymPy."""
    if isinstance(number, numbers.Rational):
        above, below = int(number.numerator), int(number.denominator)
        _limits.NUMBER_DIGITS.check(max(digit_count(above), digit_count(below)))
        return Numeral(sp.Rational(above, below))
    if isinstance(number, sp.Float):
        _, _, binary_exponent, bits = number._mpf_
        _limits.EXPONENT.check(int(abs(binary_exponent + bits)) * 3 // 10)
        _limits.NUMBER_DIGITS.check(number._prec * 3 // 10)
        if number._prec == 53 and abs(binary_exponent) < 900:
            number = float(number)
    text = repr(float(number)) if isinstance(number, float) else str(number)
    if not text.lstrip("-")[:1].isdigit():
        raise ModelError(f"{text} is not a finite number. Check the calculation that produced it.")
    numeral = written_numeral(text)
    if isinstance(number, Decimal | sp.Float):
        return numeral
    return Numeral(_snapped(Fraction(int(numeral.value.p), int(numeral.value.q))), text)


def _snapped(value: Fraction) -> sp.Rational:
    """Return the short decimal or small fraction that a float was meant to be, or else its own value."""
    short = Fraction(Context(prec=9).divide(value.numerator, value.denominator))
    candidates = (short, value.limit_denominator(1000), value)
    return sp.Rational(next(near for near in candidates if abs(near - value) <= _FLOAT_TOLERANCE * abs(value)))
