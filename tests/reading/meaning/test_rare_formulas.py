"""Rare functions, and formulas that parse but have no meaning."""

import cmath
import inspect
import math
import sys

import pytest
import sympy as sp

from wiener_sym import LimitError, ModelError, ParseError, UnsupportedError
from wiener_sym._reading import read_rational, read_scalar, read_sequence, read_variance
from wiener_sym._symbols import CONTINUOUS, DISCRETE, s, z


@pytest.mark.parametrize(
    ("text", "expected"),
    [("pow(2, 3)", 8), ("Rational(1, 4)", 0.25), ("exp(2 log(3))", 9), ("e + e^(1/2)", math.e + math.exp(0.5))],
)
def test_scalars(text, expected):
    assert float(read_scalar(text, time=DISCRETE).expr) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "time", "expected"),
    [
        ("tan(w)^2", DISCRETE, math.tan(0.7) ** 2),
        ("cot(w/2)^2", DISCRETE, math.tan(0.35) ** -2),
        ("(1/z)^m", DISCRETE, cmath.exp(-1.4j)),
        ("cos(2 omega)", CONTINUOUS, math.cos(1.4)),
    ],
)
def test_a_spectrum_keeps_its_value_at_a_frequency(text, time, expected):
    point = {z: cmath.exp(0.7j), s: 0.7j, sp.Symbol("m"): 2}
    assert complex(read_rational(text, time=time).expr.subs(point)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("reader", "text", "error", "says"),
    [
        (read_scalar, "2^(2j)", ModelError, "Only e may"),
        (read_scalar, "atan2(2j, 1)", ModelError, "two real arguments"),
        (read_scalar, "max(2j, 1)", ModelError, "Only real values"),
        (read_scalar, "e + e^2", ParseError, "Euler's number"),
        (read_scalar, "exp(9999 log(9^9999))", LimitError, "limit"),
        (read_variance, "sigma = -2", ParseError, "cannot be negative"),
        (read_sequence, "max(k, 1, 2)", UnsupportedError, "takes two arguments"),
        (read_sequence, "delta(k^2 - 1)", UnsupportedError, "must be like k - 2"),
        (read_sequence, "delta(k - 1/2)", UnsupportedError, "whole lag"),
        (read_sequence, "u(k + 2j)", UnsupportedError, "must be real"),
        (read_rational, "1 + cos(w/2)", UnsupportedError, "half the frequency"),
        (read_rational, "cos(w/3)", UnsupportedError, "whole multiple"),
        (read_rational, "z + cos(omega)", ParseError, "both z and omega"),
        (read_rational, "1/(cos(w)^2 + sin(w)^2 - 1)", ModelError, "at every frequency"),
    ],
)
def test_refusals_in_discrete_time(reader, text, error, says):
    with pytest.raises(error, match=says):
        reader(text, time=DISCRETE)


@pytest.mark.parametrize(
    ("reader", "text", "error", "says"),
    [
        (read_sequence, "DiracDelta(t, 1/2)", UnsupportedError, "counts its derivatives"),
        (read_sequence, "DiracDelta(2)", UnsupportedError, "must be like t - 2"),
        (read_sequence, "exp(-t) u(n)", UnsupportedError, "A step or an impulse in n"),
        (read_sequence, "exp(-|x|)", ParseError, "the lag or a parameter x"),
        (read_rational, "1/(j (s + 1)^2 - j s^2 - 2j s - j)", ModelError, "at every frequency"),
        (read_rational, "log(s)", UnsupportedError, "in an exponent or a function"),
    ],
)
def test_refusals_in_continuous_time(reader, text, error, says):
    with pytest.raises(error, match=says):
        reader(text, time=CONTINUOUS)


def test_a_nearly_full_stack_gives_a_clear_error():
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack()) + 60)
    try:
        with pytest.raises(LimitError, match="Python's stack"):
            read_scalar("(" * 20 + "1" + ")" * 20, time=DISCRETE)
    finally:
        sys.setrecursionlimit(limit)
