"""The statistics of a process, as a result that can be checked and derived."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

import sympy as sp

from wiener_sym._derivation.statements import named_processes, process_lines
from wiener_sym._interface.result import PlottedResult
from wiener_sym._kinds.process.givens import ProcessGivens
from wiener_sym._kinds.process.kind import STATISTICS
from wiener_sym._printing.document import Block, Paragraph
from wiener_sym._printing.labels import subscripted
from wiener_sym._publishing import public
from wiener_sym._results.declared import Stored
from wiener_sym._results.quantity import Checked, Need, Quantity, Shown, Slip
from wiener_sym._results.traits import LIKE_POWER, Meaning, Shape, Trait
from wiener_sym._summaries import labels
from wiener_sym._summaries.models import (
    Line,
    correlation_lines,
    new_lines,
    remarks_on_process,
    sequence_lines,
    spectrum_label,
    spectrum_lines,
)
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._summaries.results import MAX_POLES_SHOWN
from wiener_sym._symbols import Time
from wiener_sym._theory.spectra.model_lines import Pair, names_in
from wiener_sym._theory.spectra.statistics import LAGS_VERIFIED, Statistics, at_lags, sequence_of
from wiener_sym._theory.transforms.domain import domain_of, poles_on_boundary

_HAS_OTHER = Need(lambda process: process.other is not None, "Cross statistics need other, the second process.")


def _spectrum_lines(process: Statistics) -> Iterator[Line]:
    label = spectrum_label(process.name, process.time)
    return spectrum_lines(label, process.spectrum, process.own, process.posed_under)


def pair_of(process: Statistics) -> Pair:
    """Give the names of the process and of the other one."""
    named = named_processes(process)
    return named["own"][0], named["other"][0]


def _cross_spectrum_lines(process: Statistics) -> Iterator[Line]:
    label, conditions = labels.statistic_label("S", *pair_of(process), process.time), process.posed_under
    return spectrum_lines(label, process.cross.spectrum_expr(conditions), process.cross, conditions)


def _has_cross_correlation(process: Statistics) -> bool:
    return not poles_on_boundary(process.cross.rational, process.posed_under)


def _cross_correlation_lines(process: Statistics) -> Iterator[Line]:
    label = labels.statistic_label("R", *pair_of(process), process.time)
    return sequence_lines(label, process.cross, process.posed_under, is_even=False)


def _coefficient_lines(process: Statistics) -> Iterator[Line]:
    return sequence_lines(
        coefficient_label(process.name, process.time), process.normalised, process.conditions, is_even=True
    )


def coefficient_label(name: str | None, time: Time) -> sp.Expr:
    return subscripted("rho", *filter(None, [name])).of(time.lag)


def _not_divided(question: Any) -> Iterator[Slip]:
    sentence = "This is R itself. Divide it by the variance R(0)."
    yield Slip("not-normalised", sentence, question.changed(lambda rho: rho * question.solved.variance))


def _swapped(question: Any) -> Iterator[Slip]:
    process = question.solved
    other_way = replace(process, mixture=process.other.mixture, other=replace(process, other=None))
    sentence = "This has the two processes the other way round. Here the second one is the earlier."
    yield Slip("cross-reversed", sentence, lambda: question.truth_for(other_way))


def _givens_of(first: Statistics, second: Statistics) -> ProcessGivens:
    """State the paths from the sources to the two processes, which may be one and the same."""
    conditions, domain = first.posed_under, domain_of(first.time)
    written = partial(domain.rational_expr, conditions=conditions, balanced=False)
    lefts, rights = (
        [(x, domain.shift(own.lead_of(x) - first.mixture.horizon) * written(gain)) for x, gain in own.terms]
        for own in (first.mixture, second.mixture)
    )
    paths = tuple(
        (left, right, shared.record(conditions))
        for (a, left), (b, right) in product(lefts, rights)
        if (shared := a.correlation_with(b)) is not None
    )
    own, earliest = (first.own, 0) if first is second else (first.cross, -LAGS_VERIFIED)
    lags = tuple(own.known_lags(range(earliest, LAGS_VERIFIED))) if own.is_partly_known else None
    return ProcessGivens(paths, written(first.mixture.mean), lags)


def _cross_givens(process: Statistics) -> ProcessGivens:
    assert process.other is not None
    return _givens_of(process, process.other)


@public
@dataclass(frozen=True, eq=False, repr=False)
class ProcessStatistics(PlottedResult[Statistics]):
    """What ``Process.statistics`` gives: the process's own values. The plot "impulse" is the autocorrelation."""

    _kind = STATISTICS
    _stored = Stored.of("process statistics", "mixture posed_under name model signal other", Statistics)

    mean = Quantity[Statistics, sp.Expr](
        "E[p(n)].",
        Shape.NUMBER,
        check=Checked("mean", when=lambda process: process.has_mean),
        shown=Shown(3, when=lambda process: process.has_mean),
        meanings=(Meaning.MEAN,),
    )
    variance = Quantity[Statistics, sp.Expr](
        "R(0), and oo for a process that is not stationary.",
        Shape.NUMBER,
        check=Checked("variance"),
        shown=Shown(4, when=lambda process: bool(process.known_lags(1))),
        traits=(Trait.POWER, Trait.MAY_BE_INFINITE),
        scaling=LIKE_POWER,
        meanings=(Meaning.MSE,),
    )
    autocorrelation = Quantity[Statistics, sp.Expr](
        "R(k), in the symbol k, of the process less its mean.",
        Shape.SEQUENCE,
        check=Checked("autocorrelation", when=lambda process: process.is_stationary),
        shown=Shown(2, lines=lambda process: correlation_lines(process.name, process, 2 * MAX_POLES_SHOWN)),
        scaling=LIKE_POWER,
        aliases=("R",),
        samples=Statistics.at_lags,
    )
    correlation_coefficient = Quantity[Statistics, sp.Expr](
        "rho(k) = R(k)/R(0), which books on time series call the autocorrelation function.",
        Shape.SEQUENCE,
        value=lambda process: sequence_of(process.normalised, process.conditions, "autocorrelation"),
        samples=lambda process, lags: at_lags(process.normalised, lags, process.conditions, "autocorrelation"),
        check=Checked("correlation coefficient", beside=("autocorrelation", "variance")),
        shown=Shown(lines=_coefficient_lines),
        traits=(Trait.ON_REQUEST,),
        aliases=("acf", "rho"),
        slips=_not_divided,
    )
    spectrum = Quantity[Statistics, sp.Expr](
        "S(z), of the process less its mean.",
        Shape.FUNCTION,
        check=Checked("spectrum", when=lambda process: process.own.has_spectrum),
        shown=Shown(1, when=lambda process: process.own.has_spectrum, lines=_spectrum_lines),
        traits=(Trait.SPECTRUM,),
        scaling=LIKE_POWER,
        aliases=("S", "psd"),
        meanings=(Meaning.SPECTRUM,),
    )
    snr = Quantity[Statistics, sp.Expr](
        "The power of the part that comes from the sources of ``signal``, over that of the rest. It is a ratio.",
        Shape.NUMBER,
        needs=(Need(lambda process: process.signal is not None, "An SNR needs signal, which names the signal."),),
        check=Checked("snr", given=lambda process: tuple(_givens_of(part, part) for part in process.signal_and_noise)),
        label=lambda _: labels.SNR,
        shown=Shown(5),
        traits=(Trait.RATIO,),
        aliases=("SNR",),
        meanings=(Meaning.SNR, Meaning.INPUT_SNR, Meaning.OUTPUT_SNR, Meaning.DECIBELS),
    )
    cross_correlation = Quantity[Statistics, sp.Expr](
        "R_pq(k) = E[p(n) q*(n - k)], where q is the ``other`` process.",
        Shape.SEQUENCE,
        value=lambda process: sequence_of(process.cross, process.posed_under, "cross-correlation"),
        samples=lambda process, lags: at_lags(process.cross, lags, process.posed_under, "cross-correlation"),
        needs=(_HAS_OTHER,),
        check=Checked("cross-correlation", if_found=True, given=_cross_givens),
        shown=Shown(7, when=_has_cross_correlation, lines=_cross_correlation_lines),
        scaling=LIKE_POWER,
        slips=_swapped,
    )
    cross_spectrum = Quantity[Statistics, sp.Expr](
        "S_pq(z), its transform.",
        Shape.FUNCTION,
        value=lambda process: process.cross.spectrum_expr(process.posed_under),
        needs=(_HAS_OTHER,),
        check=Checked("cross-spectrum", if_found=True, given=_cross_givens),
        shown=Shown(6, when=lambda process: process.cross.has_spectrum, lines=_cross_spectrum_lines),
        traits=(Trait.SPECTRUM,),
        scaling=LIKE_POWER,
        meanings=(Meaning.SPECTRUM,),
        slips=_swapped,
    )

    def _processes(self) -> Iterable[str]:
        return {*names_in(self._solved.model), self._solved.name or "x"}

    def _title(self) -> str:
        return f"Statistics of {self._solved.name or 'the process'}"

    def _remarks(self) -> Iterable[Block]:
        return *remarks_on_process(self._solved.name, self._solved), *note_blocks(self._solved.conditions)

    def _introduction(self, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
        return introduction_of(self._solved, stated)

    def _facts(self) -> dict[str, object]:
        return {"stationary": self._solved.is_stationary} | super()._facts()

    def _givens(self) -> ProcessGivens:
        return _givens_of(self._solved, self._solved)


def introduction_of(process: Statistics, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
    """State the lines of a process that do not stand above already."""
    given = new_lines(process_lines(process)[1], stated, process.time)
    return [Paragraph("From"), *given, Paragraph("we find")] if given else []
