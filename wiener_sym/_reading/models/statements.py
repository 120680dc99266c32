"""One statement of a model, which is a statistic or an equation, told apart by its left side."""

import re
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Literal

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import at
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.meaning.typed_notation import letter_of_statistic
from wiener_sym._reading.models.equations import solve_equation
from wiener_sym._reading.models.signals import indexed_samples, processes_of, samples_in
from wiener_sym._reading.syntax.inputs import Text
from wiener_sym._reading.syntax.labels import LeftSide, statistic_subscript
from wiener_sym._reading.syntax.ranges import has_range
from wiener_sym._reading.text.tokens import Token, names_in, run_together, split_at
from wiener_sym._reading.text.vocabulary import FREQUENCY_LETTERS, FUNCTIONS, SEQUENCE_FUNCTIONS, word_set
from wiener_sym._reading.values.readers import (
    read_lags,
    read_rational,
    read_scalar,
    read_sequence,
    read_variance,
    symmetric_sequence,
)

_VARIANCE = re.compile(
    r"(?:sigma_(?!\d)(\w+)(?:\^|\*\*)(?:2|\{2\})|[vV]ar[(\[{](\w+)(?:[(\[][nkt][)\]])?[)\]}]|var_(\w+))"
)
# The left side of r_s(1) = 5, with its brackets and any braces taken as they come.
_LAG = r"((?:Phi|phi|Gamma|gamma|[RrC])_?[\w,]+?)[(\[]([-+])?(\d{1,9})[)\]]"
_SPECTRAL_LETTERS = FREQUENCY_LETTERS | word_set("z Z L nu")
_SPECTRUM_HEADS = word_set("S P Phi Gamma")
_STATISTIC = re.compile(r"(?:Phi|phi|Gamma|gamma|[RrSPC])(?:_|[a-z]\d?$|([a-z])\1$|(?<=[RSP])[a-z]{2}$)|[RS]$")
_FLATTENED = re.compile(r"(Phi|phi|Gamma|gamma|[RS](?=[A-Z]))([A-Za-z]{1,2})[(\[]")

# A statement, after the number of its line.
Numbered = tuple[int, Text]


@dataclass(frozen=True)
class Statistic:
    """A line of a model that gives a correlation or a spectrum. With a ``lag``, it gives that one value.

    One that ``is_derived`` from the model's tones is possible by its making.
    """

    line: int
    text: str
    subscript: str
    kind: Literal["correlation", "spectrum"]
    formula: Formula
    lag: int | None = None
    mean: Formula | None = None
    is_derived: bool = False


@dataclass(frozen=True)
class Recursion:
    """A line of a model that defines ``output`` as the sum of transfer times input.

    One may be ``CONSTANT``, and one ``TONE``. ``feedback`` is what multiplies the output in the equation. Each
    transfer function is divided by it already.
    """

    line: int
    text: str
    output: str
    inputs: tuple[tuple[str, Formula], ...]
    feedback: sp.Expr


def on_line(number: int) -> AbstractContextManager[None]:
    return at(f"In line {number} of the model", model_line=number)


def left_side(text: Text) -> list[Token]:
    return split_at(text.tokens, ("=",))[0]


def right_side(text: Text) -> Text:
    return text.part(text.tokens[len(left_side(text)) + 1 :])


def variance_named(left: Sequence[Token]) -> str | None:
    """Return the process in a left side such as var(v) or sigma_v^2."""
    found = _VARIANCE.fullmatch(run_together(left))
    return found and found[found.lastindex or 0]


def may_name_statistic(name: str) -> bool:
    return bool(_STATISTIC.match(name))


def lag_of(left: Sequence[Token]) -> tuple[str, int] | None:
    """Return the subscript and the lag in a left side such as r_s(1)."""
    found = re.fullmatch(_LAG, run_together(left))
    if found is None or not (subscript := statistic_subscript(found[1])):
        return None
    return subscript, int(f"{found[2] or ''}{found[3]}")


def _written(text: Text) -> str:
    return text.source.statement(text.tokens[0].start, text.tokens[-1].end)


def as_statistic(number: int, text: Text, processes: frozenset[str], sampled: dict[str, str]) -> Statistic | None:
    """Read a statement as a statistic, or return None if it is an equation.

    ``sampled`` gives the process behind a name such as w_t, where an equation uses it as a sample.
    """
    source, (left, *right) = text.source, split_at(text.tokens, ("=",))
    if not right or not left:
        raise source.error(text.tokens[0].start, f"This line defines nothing. Write {source.notation.model_examples}.")
    value = right_side(text)
    if process := variance_named(left):
        remark = source.notation.variance_remark.format(process)
        formula = read_variance(value, time=source.time)
        formula = replace(formula, remark=" ".join(filter(None, (remark, formula.remark))) or None)
        return Statistic(number, _written(text), sampled.get(process, process), "spectrum", formula)
    if any(token.order for token in left):
        return None
    if (mended := _with_subscript(text)) and not _is_equation(text, processes):
        return as_statistic(number, mended, processes, sampled)
    if single := lag_of(left):
        subscript, lag = single
        source.require_discrete(left[0].start, "A correlation given lag by lag")
        _limits.SHIFT.check(abs(lag))
        formula, head = read_scalar(value, time=source.time), re.split(f"_|{subscript}$", left[0].text)[0]
        letter = letter_of_statistic("correlation", LeftSide(head, subscript))
        formula = replace(formula, notation=(*formula.notation, *letter))
        return Statistic(number, _written(text), subscript, "correlation", formula, lag)
    # r(n) is often a received signal, but no equation has a range.
    is_named = may_name_statistic(left[0].text) or (left[0].text == "r" and has_range(value.tokens))
    if not is_named or _is_equation(text, processes):
        return None
    return _from_formula(number, text)


def _with_subscript(text: Text) -> Text | None:
    """Lower the subscript that copying has flattened in RX[n] or in the gamma of xx, or return None."""
    left = left_side(text)
    found = _FLATTENED.match(run_together(left))
    if found is None:
        return None
    name = left[: next(place for place, token in enumerate(left) if token.kind == "open")]
    whole = name[0]._replace(kind="name", text=f"{found[1]}_{found[2]}", end=name[-1].end)
    return text.part([whole, *text.tokens[len(name) :]])


def _is_equation(text: Text, processes: frozenset[str]) -> bool:
    """Tell whether a name that could be a statistic's is a process here, as in r(n) = x(n) or S_t = S_{t-1} + w_t."""
    left, right, *_ = split_at(text.tokens, ("=",))
    on_left = samples_in(text.part(left))
    if len(on_left) > 1:
        return True
    subscripts = [sample.letter for sample in on_left if sample.subscripted]
    if left[0].text.startswith(("R_", "S_", "Phi_")):
        return any(_is_in_samples(right, letter, processes) for letter in subscripts)
    called = (sample.process for sample in samples_in(text.part(right)) if not sample.subscripted)
    refers_to_process = any(name not in SEQUENCE_FUNCTIONS and not name.endswith("delta") for name in called)
    return refers_to_process or bool(subscripts and indexed_samples(right))


def _is_in_samples(right: list[Token], letter: str, processes: frozenset[str]) -> bool:
    """Tell whether the right side has samples such as S_{t-1} or w_t, and not just a parameter such as sigma_n."""
    samples = [sample for sample in indexed_samples(right) if sample.letter == letter]
    if processes_of(samples) & (processes - SEQUENCE_FUNCTIONS.keys()):
        return True
    return any(sample.subscripted and (letter == "t" or sample.process in processes) for sample in samples)


def _from_formula(number: int, text: Text) -> Statistic:
    """Read a spectrum or a correlation that is given for all frequencies or lags."""
    source, first, labelled = text.source, text.tokens[0], text.unlabelled()
    label = labelled.label
    if label.subscript is None:
        raise source.error(first.start, f"Say which process this is for, as in {first.text}_x.")
    if label.has_argument and label.letter is None:
        raise source.error(first.start, f"Give a formula for all lags, {source.notation.correlation_example}.")
    if _is_spectrum(labelled):
        return Statistic(number, _written(text), label.subscript, "spectrum", read_rational(labelled, time=source.time))
    if (lags := read_lags(labelled, time=source.time)) is not None:
        is_cross = label.process == label.subscript and re.fullmatch(r"[a-z]{2}|.*,.*", label.subscript)
        if is_cross:
            place = right_side(text).tokens[0].start
            raise source.error(place, "Write a cross-correlation with impulses, such as delta(k - 1).")
        formula = symmetric_sequence(lags)
    else:
        formula = read_sequence(labelled, time=source.time)
        if label.letter is None and formula.expr != 0 and not formula.expr.has(source.time.lag):
            white = source.notation.white_noise_example.format(process=label.process)
            mend = f"For white noise write {white}, and else a formula in the lag, as in R_x({source.time.lag}) = ..."
            raise source.ambiguous(first.start, "a variance", "a correlation that is the same at every lag", mend)
    return Statistic(number, _written(text), label.subscript, "correlation", formula)


def _is_spectrum(labelled: Text) -> bool:
    label = labelled.label
    if label.letter in ("s", "p"):
        is_plainly_in_s = label.head in ("S", "Phi") and "s" in names_in(labelled.tokens)
        return is_plainly_in_s or labelled.source.time.variable.name == "s"
    return label.head in _SPECTRUM_HEADS if label.letter is None else label.letter in _SPECTRAL_LETTERS


def as_recursion(number: int, text: Text, processes: frozenset[str]) -> Recursion:
    source, right = text.source, split_at(text.tokens, ("=",))[1]
    if not samples_in(text) and not names_in(right) - {"pi", *FUNCTIONS}:
        now, lag = source.time.instant, source.time.lag
        raise source.error(
            text.tokens[0].start,
            "This gives a number to a process, and a model has no starting values. "
            f"Write {source.notation.model_examples}. A mean is a constant term, as in x({now}) = s({now}) + 2, and a "
            f"covariance of two white noises is R_wv({lag}) = 0.5 delta({lag}).",
        )
    return Recursion(number, _written(text), *solve_equation(text, processes, time=source.time))
