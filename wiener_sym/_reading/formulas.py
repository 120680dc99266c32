"""The readers of single formulas and of lists."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal

import sympy as sp

from wiener_sym import _limits
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._errors import ModelError, ParseError, WienerError
from wiener_sym._reading.axis import require_real
from wiener_sym._reading.doubts import refuse_unit_of_time
from wiener_sym._reading.equations import read_difference_equation
from wiener_sym._reading.hidden_variables import Role
from wiener_sym._reading.lists import listed_items
from wiener_sym._reading.objects import ObjectReader
from wiener_sym._reading.other_time import discrete_refusal
from wiener_sym._reading.phrases import (
    Phrase,
    Text,
    combined_formula,
    naming_the_way_in,
    time_of,
    tokenized,
    within_stack,
)
from wiener_sym._reading.records import Formula
from wiener_sym._reading.signals import is_equation
from wiener_sym._reading.source import SourceText, shortened
from wiener_sym._reading.systems import listed_polynomial, read_system
from wiener_sym._reading.tokens import is_bracketed, is_name, names_in, split_at
from wiener_sym._reading.vocabulary import CONTINUOUS_LAGS, FREQUENCY_LETTERS, LAG_LETTERS, Mode
from wiener_sym._symbols import DISCRETE, Time, k

StatisticKind = Literal["autocorrelation", "spectrum", "variance"]


@within_stack
def read_scalar(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> Formula:
    """A formula with no variable. An answer, read with ``keep_decimals``, may end in dB."""
    value = tokenized(value, time=time)
    if keep_decimals and isinstance(value, Text) and len(value.tokens) > 1 and value.tokens[-1].text.lower() == "db":
        value = replace(value, tokens=value.tokens[:-1])
    return Phrase(value, Mode.SCALAR, time).formula(keep_decimals=keep_decimals)


@within_stack
def read_shift(value: object, *, time: Time = DISCRETE) -> Formula:
    """A scalar with no unit of time."""
    phrase = Phrase(value, Mode.SCALAR, time)
    refuse_unit_of_time(phrase.tree, phrase.text.source)
    return phrase.formula()


@within_stack
def read_variance(value: object, *, time: Time = DISCRETE) -> Formula:
    """A scalar that is not a spectrum or a correlation in disguise."""
    Phrase(value, Mode.SCALAR, time).given_as(Role.VARIANCE)
    return read_scalar(value, time=time)


@within_stack
@naming_the_way_in
def read_sequence(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> Formula:
    """A formula in the lag, returned in k or tau whichever letter was used."""
    return _formula(Phrase(value, Mode.SEQUENCE, time), Role.SEQUENCE, keep_decimals)


@within_stack
@naming_the_way_in
def read_rational(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> Formula:
    """A formula in z or s, the frequency or the lag operator, returned in z or s."""
    return _formula(Phrase(value, Mode.RATIONAL, time), Role.SPECTRUM, keep_decimals)


def _formula(phrase: Phrase, role: Role, is_answer: bool, parameters: Collection[str] = ()) -> Formula:
    """A stray letter in an answer is not refused: the verdict's hint names it."""
    return phrase.formula(keep_decimals=True) if is_answer else phrase.given_as(role, parameters).formula()


@within_stack
def read_list(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> tuple[Formula, ...] | None:
    """The scalars in a list, or None when the value is not one."""
    items = listed_items(tokenized(value, time=time))
    return None if items is None else tuple(read_scalar(item, keep_decimals=keep_decimals, time=time) for item in items)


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
    if is_equation(value):
        return read_difference_equation(value, keep_decimals=keep_decimals, with_constant=with_constant, time=time)
    try:
        return _formula(Phrase(value, Mode.RATIONAL, time), Role.FILTER, keep_decimals, parameters)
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
    if isinstance(value, Text):
        tokens = value.tokens[1:-1] if is_bracketed(value.tokens) else value.tokens
        parts = split_at(tokens, (",", ";"))
        pair = [value.part(part).unlabelled() for part in parts] if len(parts) == 2 else []
        if any(is_bracketed(part.tokens) for part in pair):
            return list(pair[::-1] if [part.label.head.lower() for part in pair] == ["a", "b"] else pair)
        # [1 -0.5] is a list of taps, not the number 0.5.
        variables = {"s", "z"} if time.is_continuous else {"z", "Z", "L"}
        items = None if names_in(value.tokens) & variables or is_equation(value) else listed_items(value)
        if items is None or len(items) == 1 or names_in(value.tokens) & FREQUENCY_LETTERS:
            return None
    elif (items := listed_items(value)) is None:
        return None
    if len(items) != 2 or all(listed_items(tokenized(item, time=time)) is None for item in items):
        if time.is_continuous:
            raise ParseError(
                "A filter given by coefficients is a pair of lists (b, a) in falling powers of s, such as "
                "([1], [1, 2]) for 1/(s + 2). Zeros, poles and a gain go in as scipy.signal.lti(z, p, k)."
            )
        raise ParseError(
            "A filter given by coefficients is a pair of lists (b, a), such as ([1, 0.5], [1, -0.8]). "
            "For taps alone, write (taps, [1]). Second-order sections are a NumPy array with rows (b0, b1, b2, 1, "
            "a1, a2), and zeros, poles and a gain go in as scipy.signal.dlti(z, p, k)."
        )
    return items


def _from_coefficients(pair: list[object], keep_decimals: bool, time: Time) -> Formula:
    sides = []
    for side in pair:
        coefficients = read_list(side, keep_decimals=keep_decimals, time=time)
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


@within_stack
@naming_the_way_in
def read_statistic(value: object, *, time: Time = DISCRETE) -> tuple[StatisticKind, Formula]:
    """An autocorrelation, a spectrum or a variance, told apart by the variable."""
    value = tokenized(value, time=time)
    if isinstance(value, Text):
        value = value.unlabelled()
    time = time_of(value, time)
    if is_list_of_lags(value):
        return "autocorrelation", symmetric_sequence(value, time=time)
    letter = value.label.letter if isinstance(value, Text) else None
    if time.is_continuous:
        return _continuous_statistic(value, letter, time)
    names = _names(value)
    in_z = any(name in ("z", "Z") or (len(name) == 2 and name[1] == "z") for name in names)
    in_frequency = ("omega" in names and not names & {"k", "n"}) or ("L" in names and not names & LAG_LETTERS)
    as_sequence = None
    if letter in LAG_LETTERS or (letter not in FREQUENCY_LETTERS and not in_z and not in_frequency):
        phrase = Phrase(value, Mode.SEQUENCE)
        if letter in LAG_LETTERS or (phrase.variables and letter not in ("L", "B", "q", "nu")):
            return "autocorrelation", phrase.given_as(Role.SEQUENCE).formula()
        as_sequence = phrase
    phrase = Phrase(value, Mode.RATIONAL).given_as(Role.SPECTRUM)
    if phrase.variables:
        return "spectrum", phrase.formula()
    if as_sequence:
        as_sequence.given_as(Role.SEQUENCE)
    return "variance", read_scalar(value)


def _continuous_statistic(value: object, letter: str | None, time: Time) -> tuple[StatisticKind, Formula]:
    """A constant is the level of white noise."""
    names, head = _names(value, time), value.label.head if isinstance(value, Text) else ""
    if letter in CONTINUOUS_LAGS or (letter not in {"s", *FREQUENCY_LETTERS} and letter and head in ("R", "r", "C")):
        return "autocorrelation", read_sequence(value, time=time)
    if not letter and not names & {"s", "omega"}:
        # A glued variable, as in e^(-at) or 1/(1 + jw), shows only once the formula is parsed.
        phrase = Phrase(value, Mode.SEQUENCE, time)
        if phrase.variables:
            return "autocorrelation", phrase.given_as(Role.SEQUENCE).formula()
    phrase = Phrase(value, Mode.RATIONAL, time).given_as(Role.SPECTRUM)
    return "spectrum" if phrase.variables else "variance", phrase.formula()


def _names(value: object, time: Time = DISCRETE) -> frozenset[str]:
    if isinstance(value, Text):
        return names_in(value.tokens)
    return frozenset(ObjectReader(time).tree(value).names())


def has_only_hertz(text: Text) -> bool:
    """Whether a function in continuous time has an f, and no other letter that could be its variable."""
    if is_equation(text):
        return False
    phrase = Phrase(text, Mode.RATIONAL)
    return "f" in phrase.tree.names() and not phrase.variables


def is_list_of_lags(value: object) -> bool:
    """A list, as opposed to a formula in square brackets or one followed by a range."""
    if isinstance(value, Text) and _names(value) & {"k", "n", "z", "omega", "L", "m"}:
        return False
    if isinstance(value, Text) and value.source.time.is_continuous and _names(value) & {"t", "tau", "s", "w", "f"}:
        return False
    return listed_items(value) is not None


def symmetric_sequence(value: object, *, time: Time = DISCRETE) -> Formula:
    """[R(0), R(1), ...] as a sum of impulses, with the conjugates at the negative lags."""
    if time_of(value, time).is_continuous:
        raise discrete_refusal(SourceText(), 0, "A list of lags")
    values = read_list(value)
    if not values:
        raise ParseError("The list is empty. Give at least R(0).")
    _limits.SHIFT.check(len(values) - 1)
    lags, later = range(1 - len(values), len(values)), [value.expr for value in values]
    both_sides = [*later, *map(conjugated, later[:0:-1])]
    expr = sp.Add(*(both_sides[lag] * sp.KroneckerDelta(k, lag) for lag in lags))
    return combined_formula(expr, values, value.label.process if isinstance(value, Text) else None)


def parameter_name(name: str) -> str:
    """The name that the reader gives to a parameter written this way: sigma_v for σ_v."""
    text = tokenized(name)
    if isinstance(text, Text) and len(text.tokens) == 1 and is_name(text.tokens[0]):
        return text.tokens[0].text
    raise ParseError(f"'{shortened(str(name))}' is not the name of a parameter. Write one such as a or sigma_v.")
