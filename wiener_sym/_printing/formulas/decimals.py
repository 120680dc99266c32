"""The digits of a rounded number."""

import re
from decimal import Decimal

import mpmath
import sympy as sp


def decimal_text(number: sp.Expr, digits: int) -> str:
    if number == 0:
        return "0"
    text = mpmath.libmp.to_str(number._mpf_, digits, strip_zeros=False, min_fixed=-5, max_fixed=max(digits, 1))
    return text.replace(".e", "e").rstrip(".")


def without_last_zeros(text: str) -> str:
    return re.sub(r"(\.\d*?)0*(e|$)", r"\1\2", text).replace(".e", "e").rstrip(".")


def without_idle_zeros(text: str, part: sp.Float) -> str:
    """One part of a rounded complex number may be a short decimal, as in 1.35 + 1.51575 j."""
    short = without_last_zeros(text)
    return short if without_last_zeros(decimal_text(abs(part), len(text) + 1)) == short != text[:-1] else text


def decimal_tex(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def is_exactly(text: str, value: sp.Rational) -> bool:
    return 10**4000 % value.q == 0 and Decimal(text).as_integer_ratio() == (abs(value.p), value.q)
