"""The labels that derivations and summaries share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._printing.document import Inline
from wiener_sym._printing.labels import Label, mean_label, name_tex, plain_label, subscripted
from wiener_sym._printing.unworked import At, terms
from wiener_sym._records import CONSTANT, Equation
from wiener_sym._symbols import Time, omega
from wiener_sym._theory.spectra.decibels import decibels_of
from wiener_sym._theory.spectra.model_lines import Given, Mean, ModelLine, with_weights_joined

MAX_LAGS_SHOWN = 12

ROC = Label("ROC", r"\text{ROC}")
MSE = Label("MSE", r"\text{MSE}")
UNFILTERED = Label("MSE_0", r"\text{MSE}_0")
REDUCTION = Label("reduction", r"\text{reduction}", unit="dB")
# 10 log10 of R_d(0) over the MSE, which stands in for the reduction where x is not d plus noise.
GAIN_OVER_POWER = Label("desired power over MSE", r"\text{desired power over MSE}", unit="dB")
SNR = Label("SNR", r"\text{SNR}")
OFFSET = Label("offset", r"\text{offset}")
KALMAN_GAIN = Label("Kalman gain", r"\text{Kalman gain}")
ERROR_FILTER = Label("A(z)", "A(z)")
VARIANCE = Label("innovation variance", r"\text{innovation variance}")
INNOVATION_LEVEL = Label("innovation level", r"\text{innovation level}")
JUST_AFTER_ZERO = Label("h(0+)", "h(0^{+})")
BLANK = Label(".", r"\,\cdot\,")
DOTS = Label("...", r"\ldots")
TRANSFER = Label("H(z)", "H(z)")


def words(text: str) -> Label:
    """Return a label that is set as plain words."""
    return Label(text, rf"\text{{{text}}}")


def in_decibels(label: Label, ratio: sp.Expr) -> tuple[Label, sp.Expr]:
    """Return the two sides of the line that gives a ratio of powers in dB."""
    return Label(f"{label.name} (dB)", rf"{label.tex} \text{{ (dB)}}"), decibels_of(ratio)


def at_frequency_label(label: Label, frequency: sp.Symbol, time: Time) -> Label:
    """Return H(e^jw) for H(z), H(jw) for H(s), and H(f) for either in cycles or hertz."""
    stem = Label(label.name.rpartition("(")[0], label.tex.rpartition("(")[0])
    if frequency != omega:
        return stem.of(frequency)
    return (
        stem.at("j omega", r"\mathrm{j}\omega")
        if time.is_continuous
        else stem.at("e^(j omega)", r"e^{\mathrm{j}\omega}")
    )


def tap_label(lag: int | str | sp.Expr, *channel: str) -> Label:
    """Return the label of h at this lag. The ``channel`` is named where there are several."""
    if isinstance(lag, sp.Expr):
        # In continuous time h is the impulse response, so the weight of a sample takes square brackets.
        return Label(f"h[{lag}]", f"h[{sp.latex(lag, fold_short_frac=True)}]")
    return subscripted("h", *channel).at(lag)


def transfer_label(*channel: str, time: Time) -> Label:
    return subscripted("H", *channel).of(time.variable)


def response_label(*channel: str, time: Time) -> Label:
    return subscripted("h", *channel).of(time.instant)


def part_of(label: Label, sign: str) -> Label:
    """Return the label of a function's causal part for the sign "+", and of its anticausal part for "-"."""
    return Label(f"[{label.name}]_{sign}", f"[{label.tex}]_{sign}")


def kalman_label(*channel: str) -> Label:
    if not channel:
        return KALMAN_GAIN
    return Label(f"Kalman gain for {channel[0]}", rf"\text{{Kalman gain for }} {name_tex(channel[0])}")


def marks(channels: Sequence[str]) -> list[tuple[str, ...]]:
    """Return the subscript for each channel's filter. A single channel needs none."""
    return [(name,) for name in channels] if len(channels) > 1 else [()]


def with_and(pieces: Sequence[Inline]) -> list[Inline]:
    """Return the pieces with the words that make them a list, as in "a, b and c"."""
    joints = [*[", "] * (len(pieces) - 2), " and "][: len(pieces) - 1]
    return [part for piece, joint in zip_longest(pieces, joints) for part in (piece, joint) if part is not None]


def equation(left: sp.Basic, right: sp.Basic) -> sp.Eq:
    return sp.Eq(left, right, evaluate=False)


class Names(NamedTuple):
    """The names of the desired process and of the channels, as a page has them."""

    d: str
    channels: tuple[str, ...]

    @property
    def x(self) -> str:
        (name,) = self.channels
        return name


def process_at(name: str, time: Time) -> Label:
    return plain_label(name).of(time.instant)


def transform_of(name: str, time: Time) -> Label:
    return plain_label(name[0].upper() + name[1:] if name[1:2] in "_0123456789" else name).of(time.variable)


def statistic_label(letter: str, a: str, b: str, time: Time) -> Label:
    """Return the label R_ab(k) or S_ab(z). A spectrum that was given alone belongs to no named process."""
    return subscripted(letter, *filter(None, dict.fromkeys((a, b)))).of(time.lag if letter == "R" else time.variable)


def sides_of(line: ModelLine, time: Time) -> Equation:
    """Return a line of a model as it is displayed."""
    if isinstance(line, Given):
        return statistic_label(line.letter, *line.pair, time), line.formula
    if isinstance(line, Mean):
        return mean_label(line.name), line.value

    def signal(name: str, lead: sp.Expr, order: int) -> sp.Expr:
        if line.is_in_transforms:
            return transform_of(name, time)
        sample = sp.S.One if name == CONSTANT else sp.Function(name)(time.instant + lead)
        return sp.Derivative(sample, (time.instant, order)) if order else sample

    sources = [line.name, *(source for source in line.sources if source != CONSTANT), CONSTANT]
    ordered = sorted(
        with_weights_joined(line.terms),
        key=lambda term: (sources.index(term.source), -term.order, -term.lead.as_coeff_Add()[0]),
    )
    right = (weight * signal(source, lead, order) / line.scale for source, weight, lead, order in ordered)
    return signal(line.name, sp.S.Zero, line.order), terms(*right)


def shown_lines(lines: Iterable[Equation]) -> Iterator[Equation]:
    """Yield the lines to print. A correlation that is given at some lags has a line for each of the first few."""
    for left, right in lines:
        if isinstance(right, GivenLags):
            yield from ((At(left, lag), value) for lag, value in islice(right.values.items(), MAX_LAGS_SHOWN))
        else:
            yield left, right
