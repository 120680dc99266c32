"""A statistic whose kind is not stated, and which is known by its variable."""

from typing import Literal

from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.meaning.phrases import Phrase
from wiener_sym._reading.syntax.inputs import Text, suggesting_continuous_time, time_of, tokenized, within_stack
from wiener_sym._reading.syntax.labels import LeftSide
from wiener_sym._reading.syntax.objects import ObjectReader
from wiener_sym._reading.text.tokens import names_in
from wiener_sym._reading.text.vocabulary import CONTINUOUS_LAGS, FREQUENCY_LETTERS, LAG_LETTERS, Mode, Role
from wiener_sym._reading.values.readers import read_lags, read_sequence, read_variance, symmetric_sequence
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_Statistic = tuple[Literal["autocorrelation", "spectrum", "variance"], Formula]


@within_stack
@suggesting_continuous_time
def read_statistic(value: object, *, time: Time) -> _Statistic:
    """Read an autocorrelation, a spectrum or a variance, and say which it is."""
    value = tokenized(value, time=time)
    time = time_of(value, time)
    if (lags := read_lags(value, time=time)) is not None:
        return "autocorrelation", symmetric_sequence(lags)
    if isinstance(value, Text):
        text = value.unlabelled()
        return _READERS[time.name](text, text.label, names_in(text.tokens))
    return _READERS[time.name](value, LeftSide(), frozenset(ObjectReader(time).tree(value).names()))


def _in_discrete_time(value: object, label: LeftSide, names: frozenset[str]) -> _Statistic:
    sequence = None
    if label.letter in LAG_LETTERS or not (label.letter in FREQUENCY_LETTERS or _suggest_spectrum(names)):
        sequence = Phrase(value, Mode.SEQUENCE, DISCRETE)
        if label.letter in LAG_LETTERS or (sequence.variables and label.letter not in ("L", "B", "q", "nu")):
            return "autocorrelation", sequence.given_as(Role.SEQUENCE).formula()
    spectrum = Phrase(value, Mode.RATIONAL, DISCRETE).given_as(Role.SPECTRUM)
    if spectrum.variables:
        return "spectrum", spectrum.formula()
    if sequence:
        # A constant must not hide a lag either.
        sequence.given_as(Role.SEQUENCE)
    return "variance", read_variance(value, time=DISCRETE)


def _suggest_spectrum(names: frozenset[str]) -> bool:
    """Tell whether the names hold z, as az does too, or hold omega or L and no lag."""
    in_z = any(name in ("z", "Z") or name[1:] == "z" for name in names)
    return in_z or ("omega" in names and not names & {"k", "n"}) or ("L" in names and not names & LAG_LETTERS)


def _in_continuous_time(value: object, label: LeftSide, names: frozenset[str]) -> _Statistic:
    """Read a statistic in continuous time, where a constant is the level of white noise."""
    is_named_correlation = label.head in ("R", "r", "C") and label.letter not in {None, "s", *FREQUENCY_LETTERS}
    if label.letter in CONTINUOUS_LAGS or is_named_correlation:
        return "autocorrelation", read_sequence(value, time=CONTINUOUS)
    if not label.letter and not names & {"s", "omega"}:
        # A variable that is joined to another letter, as in e^(-at) or 1/(1 + jw), shows only after parsing.
        phrase = Phrase(value, Mode.SEQUENCE, CONTINUOUS)
        if phrase.variables:
            return "autocorrelation", phrase.given_as(Role.SEQUENCE).formula()
    phrase = Phrase(value, Mode.RATIONAL, CONTINUOUS).given_as(Role.SPECTRUM)
    return "spectrum" if phrase.variables else "variance", phrase.formula()


_READERS = {"discrete": _in_discrete_time, "continuous": _in_continuous_time}
