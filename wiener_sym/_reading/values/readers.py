"""The readers of single formulas and of lists."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Literal

import sympy as sp

from wiener_sym import _limits
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._errors import ModelError, ParseError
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
from wiener_sym._reading.models.signals import is_equation
from wiener_sym._reading.syntax.labels import joined_text
from wiener_sym._reading.syntax.lost_superscripts import refuse_unit_of_time
from wiener_sym._reading.syntax.objects import ObjectReader
from wiener_sym._reading.syntax.ranges import has_range
from wiener_sym._reading.text.other_time import discrete_refusal
from wiener_sym._reading.text.source import SourceText, shortened
from wiener_sym._reading.text.tokens import is_name, names_in, split_at
from wiener_sym._reading.text.vocabulary import CONTINUOUS_LAGS, FREQUENCY_LETTERS, LAG_LETTERS, OTHERWISE, Mode, Role
from wiener_sym._reading.values.indices import LABEL_ALL_OR_NONE, indexed_items
from wiener_sym._reading.values.lists import listed_items
from wiener_sym._symbols import DISCRETE, Time, k

StatisticKind = Literal["autocorrelation", "spectrum", "variance"]
# Values by their lags.
Lags = dict[int, Formula]
# In a shift and in an assumption, these letters count samples.
COUNTERS = {letter: sp.Symbol(letter) for letter in "ij"}
_ZERO_OTHERWISE = re.compile(rf"(?:[\w,]+[(\[]\w+[)\]]=)?0(?:{'|'.join(OTHERWISE)})")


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
    phrase = Phrase(tokenized(value, COUNTERS, time=time), Mode.SCALAR, time)
    refuse_unit_of_time(phrase.tree, phrase.text.source)
    return phrase.formula()


@within_stack
def read_variance(value: object, *, time: Time = DISCRETE) -> Formula:
    """A scalar that is not a spectrum or a correlation in disguise."""
    return Phrase(value, Mode.SCALAR, time).given_as(Role.VARIANCE).formula()


@within_stack
def read_mean(value: object, *, time: Time = DISCRETE) -> Formula:
    return Phrase(value, Mode.SCALAR, time).given_as(Role.MEAN).formula()


@within_stack
@naming_the_way_in
def read_sequence(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> Formula:
    """A formula in the lag, returned in k or tau whichever letter was used."""
    value = tokenized(value, time=time)
    if isinstance(value, Text) and (lags := _with_zeros_elsewhere(value, keep_decimals)):
        return _in_impulses(lags)
    return formula_as(Phrase(value, Mode.SEQUENCE, time), Role.SEQUENCE, keep_decimals)


def _with_zeros_elsewhere(text: Text, keep_decimals: bool) -> Lags | None:
    """Of R(0) = 2, R(±1) = 1, 0 otherwise."""
    *parts, last = split_at(text.tokens, (",", ";", "and"))
    if not parts or text.source.time.is_continuous or not _ZERO_OTHERWISE.fullmatch(joined_text(last)):
        return None
    listed = text.part(text.tokens[: -len(last) - 1])
    is_list = not has_range(listed.tokens) and indexed_items(listed) is not None
    return read_indexed(listed, keep_decimals=keep_decimals) if is_list else None


def _in_impulses(lags: Lags) -> Formula:
    impulses = (value.expr * sp.KroneckerDelta(k, lag) for lag, value in lags.items())
    return combined_formula(sp.Add(*impulses), list(lags.values()))


@within_stack
@naming_the_way_in
def read_rational(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> Formula:
    """A formula in z or s, the frequency or the lag operator, returned in z or s."""
    return formula_as(Phrase(value, Mode.RATIONAL, time), Role.SPECTRUM, keep_decimals)


def formula_as(phrase: Phrase, role: Role, is_answer: bool, parameters: Collection[str] = ()) -> Formula:
    """A stray letter in an answer is not refused: the verdict's hint names it."""
    return phrase.formula(keep_decimals=True) if is_answer else phrase.given_as(role, parameters).formula()


@within_stack
def read_list(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> tuple[Formula, ...] | None:
    """The scalars in a list as they stand, or None when the value is not one."""
    value = tokenized(value, time=time)
    if (items := listed_items(value)) is None:
        return None
    if not keep_decimals:
        _refuse_labels(value, items)
    return tuple(read_scalar(item, keep_decimals=keep_decimals, time=time) for item in items)


def _refuse_labels(value: object, items: list[object]) -> None:
    """A list that is taken by position may have a name, and its items none."""
    if isinstance(value, Text):
        value.unlabelled().label.require_meaning(Role.SEQUENCE, value.source)
    for item in map(tokenized, items):
        if isinstance(item, Text) and (label := item.unlabelled().label).written:
            raise item.source.error(label.start, f"This label does not say where its item belongs. {LABEL_ALL_OR_NONE}")


@within_stack
def read_indexed(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> Lags | None:
    """The scalars in a list by their labels, or else counted from 0. None when the value is no list."""
    value = tokenized(value, time=time)
    if (items := indexed_items(value)) is not None:
        return {index: read_scalar(item, keep_decimals=keep_decimals, time=time) for index, item in items.items()}
    listed = read_list(value, keep_decimals=keep_decimals, time=time)
    return None if listed is None else dict(enumerate(listed))


def in_a_row(items: Lags, *firsts: int) -> tuple[Formula, ...]:
    """The indices must count up from one of those."""
    if items and all(list(items) != list(range(first, first + len(items))) for first in firsts):
        starts = " or ".join(map(str, firsts))
        raise ParseError(
            f"The indices are {shortened(str(list(items)))}. They must count up from {starts}, with no gap."
        )
    return tuple(items.values())


@within_stack
def read_lags(value: object, *, time: Time = DISCRETE) -> Lags | None:
    """The values of a correlation that is given as a list. None for a formula."""
    value = tokenized(value, time=time)
    if not is_list_of_lags(value):
        return None
    if time_of(value, time).is_continuous:
        raise discrete_refusal(SourceText(), 0, "A list of lags")
    if not (lags := read_indexed(value)):
        raise ModelError("The list of correlations is empty. It starts with the value at lag 0.")
    _limits.SHIFT.check(len(lags) // (1 + (min(lags) < 0)) - 1)
    return lags


@within_stack
@naming_the_way_in
def read_statistic(value: object, *, time: Time = DISCRETE) -> tuple[StatisticKind, Formula]:
    """An autocorrelation, a spectrum or a variance, told apart by the variable."""
    value = tokenized(value, time=time)
    time = time_of(value, time)
    if (lags := read_lags(value, time=time)) is not None:
        return "autocorrelation", symmetric_sequence(lags)
    if isinstance(value, Text):
        value = value.unlabelled()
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
    return "variance", read_variance(value)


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


def is_constant(value: object, *, time: Time = DISCRETE) -> bool:
    """Whether it is no list, and has no lag in it."""
    value = tokenized(value, time=time)
    return not is_list_of_lags(value) and not Phrase(value, Mode.SEQUENCE, time).variables


def has_only_hertz(text: Text) -> bool:
    """Whether a function in continuous time has an f, and no other letter that could be its variable."""
    if is_equation(text):
        return False
    phrase = Phrase(text, Mode.RATIONAL)
    return "f" in phrase.tree.names() and not phrase.variables


def is_list_of_lags(value: object) -> bool:
    """A list, as opposed to a formula in square brackets or one followed by a range."""
    if not isinstance(value, Text):
        return isinstance(value, Mapping) or listed_items(value) is not None
    body, time = value.unlabelled(), value.source.time
    if has_range(body.tokens) or _names(body) & (
        {"t", "tau", "s", "w", "f"} if time.is_continuous else {"k", "n", "z"}
    ):
        return False
    items = listed_items(value)
    if len(items or ()) < 2 and _names(body) & (LAG_LETTERS | FREQUENCY_LETTERS | {"L"}):
        return False
    return items is not None or (not time.is_continuous and indexed_items(value) is not None)


def from_lag_zero(lags: Lags) -> Lags:
    """An autocorrelation's values at negative lags are moved to the positive ones, with which they must agree."""
    folded: Lags = {}
    for lag, value in sorted(lags.items(), key=lambda pair: (abs(pair[0]), -pair[0])):
        own = value if lag >= 0 else replace(value, expr=conjugated(value.expr))
        if folded.setdefault(abs(lag), own).expr != own.expr:
            raise ModelError(f"An autocorrelation is symmetric, but the values at the lags {lag} and {-lag} differ.")
    if 0 not in folded:
        raise ModelError("The value at lag 0 is missing, and every filter needs it.")
    return folded


def symmetric_sequence(lags: Lags) -> Formula:
    """An autocorrelation as a sum of impulses, with the conjugates at the negative lags."""
    values = from_lag_zero(lags)
    return _in_impulses({-lag: replace(value, expr=conjugated(value.expr)) for lag, value in values.items()} | values)


def parameter_name(name: str) -> str:
    """The name that the reader gives to a parameter written this way: sigma_v for σ_v."""
    text = tokenized(name)
    if isinstance(text, Text) and len(text.tokens) == 1 and is_name(text.tokens[0]):
        return text.tokens[0].text
    raise ParseError(f"'{shortened(str(name))}' is not the name of a parameter. Write one such as a or sigma_v.")
