"""Lists, assumptions, regions, and single values that may be infinite."""

import math

import pandas as pd
import pytest
import sympy as sp

from wiener_sym import ModelError, ParseError, Process, UnsupportedError
from wiener_sym._reading import (
    parameter_name,
    read_assumptions,
    read_extended_scalar,
    read_indexed,
    read_lags,
    read_list,
    read_roc,
    read_scalar,
    read_statistic,
)
from wiener_sym._symbols import CONTINUOUS, DISCRETE

a, b = sp.symbols("a b")


@pytest.mark.parametrize("time", [DISCRETE, CONTINUOUS])
@pytest.mark.parametrize(
    ("value", "expected"), [("∞", sp.oo), ("-inf", -sp.oo), (math.inf, sp.oo), ("-3/4", sp.Rational(-3, 4))]
)
def test_a_value_that_may_be_infinite(value, expected, time):
    assert read_extended_scalar(value, time=time).expr == expected


@pytest.mark.parametrize("reader", [read_scalar, read_extended_scalar])
def test_an_answer_keeps_its_decimals_and_may_be_in_decibels(reader):
    formula = reader("4.26 dB", keep_decimals=True, time=DISCRETE)
    (decimal,) = formula.decimals
    assert (formula.expr, decimal.text, decimal.unit) == (decimal.symbol, "4.26", sp.Rational(1, 100))


@pytest.mark.parametrize(
    ("value", "expected"), [("[1,2, 0.5]", [1, 2, 0.5]), (pd.Series([2, 1], index=["power", "next"]), [2, 1])]
)
def test_lists(value, expected):
    assert [float(item.expr) for item in read_indexed(value, time=DISCRETE).values()] == expected


def test_assumptions_in_brackets():
    assert read_assumptions("(a > 0) & (b < 1)", time=DISCRETE)[0] == (a > 0, b < 1)


@pytest.mark.parametrize(
    ("reader", "value", "error", "says"),
    [
        (read_list, "[a = 1, b = 2]", ParseError, "does not say where"),
        (read_list, sp.eye(2), ParseError, "several rows and columns"),
        (read_list, "[1,5, 2]", ParseError, "the number 1.5 or two items"),
        (read_list, "[1 +2j 3 -4j]", ParseError, "an imaginary part"),
        (read_indexed, {"a": 1}, ParseError, "keys of a list"),
        (read_indexed, pd.Series([2, 1], index=["r(0)", "next"]), ParseError, "not in whole lags"),
        (read_indexed, "r(0) = 2, a = 1", ParseError, "Label every item"),
        (read_lags, [], ModelError, "is empty"),
        (read_statistic, {1: 2}, ModelError, "lag 0 is missing"),
        (read_assumptions, "a > 2j", ModelError, "complex values"),
        (read_assumptions, (a > 1) | (a < 0), UnsupportedError, "joined by 'or'"),
        (read_assumptions, "a > 1 or a < 0", UnsupportedError, "'or' is not handled"),
        (read_assumptions, 2, ParseError, "not an assumption"),
        (read_assumptions, "a, 0 < b", ParseError, "not a relation"),
        (read_assumptions, "0 < a, b < 1", ParseError, "both bounds on each"),
        (read_roc, "2 < |z| < 1", ModelError, "empty"),
    ],
)
def test_refusals(reader, value, error, says):
    with pytest.raises(error, match=says):
        reader(value, time=DISCRETE)


def test_the_edges_of_a_strip_are_real():
    with pytest.raises(ModelError, match="are real"):
        read_roc("Re(s) > 2j", time=CONTINUOUS)


def test_reflection_coefficients_leave_no_gap():
    with pytest.raises(ParseError, match="count up from 0 or 1"):
        Process.from_reflection_coefficients({1: 0.5, 3: 0.2})


def test_a_formula_is_no_name():
    with pytest.raises(ParseError, match="not the name of a parameter"):
        parameter_name("a + b")
