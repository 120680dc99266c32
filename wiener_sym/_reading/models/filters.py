"""A filter, in any of the forms in which it may be given."""

from collections.abc import Collection

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ModelError, ParseError, WienerError, reworded
from wiener_sym._reading.meaning.formula import Formula, combined_formula
from wiener_sym._reading.meaning.phrases import Phrase
from wiener_sym._reading.meaning.semantics import semantics_of
from wiener_sym._reading.models.coefficients import coefficients_in
from wiener_sym._reading.models.equation_kinds import is_equation
from wiener_sym._reading.models.equations import transfer_of_equation
from wiener_sym._reading.models.systems import is_one_section, read_system
from wiener_sym._reading.syntax.inputs import Text, suggesting_continuous_time, time_of, tokenized, within_stack
from wiener_sym._reading.text.tokens import is_bracketed, names_in, split_at, unbracketed
from wiener_sym._reading.text.vocabulary import Mode, Role, word_set
from wiener_sym._reading.values.indices import indexed_items
from wiener_sym._reading.values.lists import listed_items
from wiener_sym._reading.values.readers import Lags, read_indexed, read_scalar
from wiener_sym._symbols import Time, z

_NUMERATORS, _DENOMINATORS = word_set("b num numerator"), word_set("a den denom denominator")


@within_stack
@suggesting_continuous_time
def read_transfer(
    value: object,
    *,
    keep_decimals: bool = False,
    parameters: Collection[str] = (),
    with_constant: bool = False,
    time: Time,
) -> Formula:
    """Read a rational function, a (b, a) pair, an equation or another library's system, in z or s.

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
        return transfer_of_equation(value, keep_decimals=keep_decimals, with_constant=with_constant, time=time)
    try:
        phrase = Phrase(value, Mode.RATIONAL, time)
        return phrase.answer() if keep_decimals else phrase.given_as(Role.FILTER, parameters).formula()
    except WienerError as error:
        if not isinstance(value, Text) or not names_in(value.tokens) & value.source.notation.response_letters:
            raise
        mend = value.source.notation.response_mend
        raise reworded(error, f"{error}\nA function of {time.variable} is needed here. {mend}") from None


def _coefficient_pair(value: object, time: Time) -> list[object] | None:
    if not isinstance(value, Text):
        items = listed_items(value) or []
        is_pair = len(items) == 2 and any(listed_items(tokenized(item, time=time)) is not None for item in items)
        return items if is_pair else None
    parts = split_at(unbracketed(value.tokens), (",", ";"))
    pair = [value.part(part).unlabelled() for part in parts] if len(parts) == 2 else []
    if not any(is_bracketed(part.tokens) for part in pair):
        return None
    for top, bottom in (pair, pair[::-1]):
        if top.label.written.lower() in {*_NUMERATORS, ""} and bottom.label.written.lower() in {*_DENOMINATORS, ""}:
            return [value.part(top.tokens), value.part(bottom.tokens)]
    raise value.source.error(0, "Call the two lists b and a, or num and den, or give them in that order with no names.")


def _taps(value: object, keep_decimals: bool, time: Time) -> Lags | None:
    """Read one bare list, such as [1 -0.5]. Return None if the value is not one."""
    if isinstance(value, Text) and (names_in(value.tokens) & value.source.notation.not_in_taps or is_equation(value)):
        return None
    indexed = indexed_items(value)
    items = list(indexed or ()) or listed_items(value)
    if items is None or (len(items) == 1 and isinstance(value, Text)):
        return None
    coefficients_in(time).check_taps_allowed()
    is_nested = any(listed_items(tokenized(item, time=time)) is not None for item in items)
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
    taps = read_indexed(value, keep_decimals=keep_decimals, time=time)
    if taps and min(taps) == 1 and max(taps) == len(taps):
        raise ParseError("The taps are labelled from 1, which may be the lag 0 or 1. Give the tap at lag 0 too.")
    return taps


def _from_coefficients(pair: list[object], keep_decimals: bool, time: Time) -> Formula:
    meaning, sides = coefficients_in(time), []
    for side in pair:
        coefficients = meaning.read(side, keep_decimals=keep_decimals)
        if coefficients == ():
            raise ParseError("A list of coefficients is empty. Give at least one, such as [1].")
        sides.append(coefficients or (read_scalar(side, keep_decimals=keep_decimals, time=time),))
        _limits.DEGREE.check(len(sides[-1]) - 1)
    above, below = (meaning.polynomial([item.expr for item in side]) for side in sides)
    if below.xreplace({decimal.symbol: decimal.value for item in sides[1] for decimal in item.decimals}) == 0:
        raise ModelError("Every coefficient of the denominator is zero. For no feedback, give a = [1].")
    semantics_of(time).check_coefficients(above, below)
    return combined_formula(above / below, [*sides[0], *sides[1]])
