"""A filter, in any of the forms in which it may be given."""

from collections.abc import Collection

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ModelError, ParseError, WienerError
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.meaning.phrases import (
    Phrase,
    Text,
    combined_formula,
    naming_the_way_in,
    time_of,
    tokenized,
    within_stack,
)
from wiener_sym._reading.meaning.rewriting_in_s import require_real
from wiener_sym._reading.models.equations import read_difference_equation
from wiener_sym._reading.models.signals import is_equation
from wiener_sym._reading.models.systems import is_one_section, listed_polynomial, read_system
from wiener_sym._reading.text.tokens import is_bracketed, names_in, split_at
from wiener_sym._reading.text.vocabulary import FREQUENCY_LETTERS, Mode, Role, word_set
from wiener_sym._reading.values.indices import indexed_items
from wiener_sym._reading.values.lists import listed_items
from wiener_sym._reading.values.readers import Lags, formula_as, in_a_row, read_indexed, read_list, read_scalar
from wiener_sym._symbols import DISCRETE, Time, z

_NUMERATORS, _DENOMINATORS = word_set("b num numerator"), word_set("a den denom denominator")


@within_stack
@naming_the_way_in
def read_transfer(
    value: object,
    *,
    keep_decimals: bool = False,
    parameters: Collection[str] = (),
    with_constant: bool = False,
    time: Time = DISCRETE,
) -> Formula:
    """A rational function, a (b, a) pair, an equation or another library's system, in z or s.

    ``parameters`` are the problem's, so that its q in q/(q + r) is not suspected of being a delay.
    """
    value = tokenized(value, time=time)
    time = time_of(value, time)
    if system := read_system(value, keep_decimals=keep_decimals, time=time):
        return system
    if pair := _coefficient_pair(value, time):
        return _from_coefficients(pair, keep_decimals, time)
    if (taps := _taps(value, keep_decimals, time)) is not None:
        return combined_formula(sp.Add(*(tap.expr * z**-lag for lag, tap in taps.items())), list(taps.values()))
    if is_equation(value):
        return read_difference_equation(value, keep_decimals=keep_decimals, with_constant=with_constant, time=time)
    try:
        return formula_as(Phrase(value, Mode.RATIONAL, time), Role.FILTER, keep_decimals, parameters)
    except WienerError as error:
        if not isinstance(value, Text) or not names_in(value.tokens) & ({"t"} if time.is_continuous else {"n", "k"}):
            raise
        mend = (
            "laplace_transform gives that of a response"
            if time.is_continuous
            else "z_transform gives that of a sequence"
        )
        raise type(error)(f"{error}\nA function of {time.variable} is needed here. {mend}.") from None


def _coefficient_pair(value: object, time: Time) -> list[object] | None:
    if not isinstance(value, Text):
        items = listed_items(value) or []
        is_pair = len(items) == 2 and any(listed_items(tokenized(item, time=time)) is not None for item in items)
        return items if is_pair else None
    tokens = value.tokens[1:-1] if is_bracketed(value.tokens) else value.tokens
    parts = split_at(tokens, (",", ";"))
    pair = [value.part(part).unlabelled() for part in parts] if len(parts) == 2 else []
    if not any(is_bracketed(part.tokens) for part in pair):
        return None
    for top, bottom in (pair, pair[::-1]):
        if top.label.written.lower() in {*_NUMERATORS, ""} and bottom.label.written.lower() in {*_DENOMINATORS, ""}:
            return [value.part(top.tokens), value.part(bottom.tokens)]
    raise value.source.error(0, "Call the two lists b and a, or num and den, or give them in that order with no names.")


def _taps(value: object, keep_decimals: bool, time: Time) -> Lags | None:
    """Of one bare list, such as [1 -0.5]."""
    if isinstance(value, Text):
        variables = {"s", "z"} if time.is_continuous else {"z", "Z", "L"}
        if names_in(value.tokens) & (variables | FREQUENCY_LETTERS) or is_equation(value):
            return None
    indexed = indexed_items(value)
    items = list(indexed or ()) or listed_items(value)
    if items is None or (len(items) == 1 and isinstance(value, Text)):
        return None
    if time.is_continuous:
        raise ParseError(
            "A filter given by coefficients is a pair of lists (b, a) in falling powers of s, such as "
            "([1], [1, 2]) for 1/(s + 2). Zeros, poles and a gain go in as scipy.signal.lti(z, p, k)."
        )
    is_nested = any(listed_items(tokenized(item)) is not None for item in items)
    if not items or is_nested or is_one_section(value):
        raise ParseError(
            "A filter given by coefficients is a list of taps, or a pair of lists (b, a) such as "
            "([1, 0.5], [1, -0.8]). Second-order sections are a NumPy array with rows (b0, b1, b2, 1, a1, a2), "
            "and zeros, poles and a gain go in as scipy.signal.dlti(z, p, k)."
        )
    if isinstance(value, Text) and indexed is None:
        label = value.unlabelled().label
        if label.written.lower() in _DENOMINATORS:
            mend = f"For feedback, write b = [1], {label.written} = [...]. For taps, call the list h."
            raise value.source.ambiguous(label.start, "a denominator", "the taps", mend)
        label.require_meaning(Role.FILTER, value.source)
    _limits.DEGREE.check(len(items) - 1)
    taps = read_indexed(value, keep_decimals=keep_decimals)
    if taps and min(taps) == 1 and max(taps) == len(taps):
        raise ParseError("The taps are labelled from 1, which may be the lag 0 or 1. Give the tap at lag 0 too.")
    return taps


def _coefficients_by_delay(value: object, *, keep_decimals: bool, time: Time) -> tuple[Formula, ...] | None:
    items = read_indexed(value, keep_decimals=keep_decimals, time=time)
    return None if items is None else in_a_row(items, 0)


def _from_coefficients(pair: list[object], keep_decimals: bool, time: Time) -> Formula:
    sides = []
    for side in pair:
        read = read_list if time.is_continuous else _coefficients_by_delay
        coefficients = read(side, keep_decimals=keep_decimals, time=time)
        if coefficients == ():
            raise ParseError("A list of coefficients is empty. Give at least one, such as [1].")
        sides.append(coefficients or (read_scalar(side, keep_decimals=keep_decimals, time=time),))
        _limits.DEGREE.check(len(sides[-1]) - 1)
    above, below = (listed_polynomial([item.expr for item in side], time) for side in sides)
    if below.xreplace({decimal.symbol: decimal.value for item in sides[1] for decimal in item.decimals}) == 0:
        raise ModelError("Every coefficient of the denominator is zero. For no feedback, give a = [1].")
    if time.is_continuous:
        require_real(above, below)
    return combined_formula(above / below, [*sides[0], *sides[1]])
