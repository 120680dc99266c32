"""How answers for a filter are read: by channel, at the lags of its taps, and as equations."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from wiener_sym import _reading as reading
from wiener_sym._checking.common_slips import TIME_SLIPS
from wiener_sym._checking.conventions import OTHER_SIGN
from wiener_sym._checking.question import Convention, Question, Reading, Rules
from wiener_sym._checking.reading.answer import Answer, Items, Known
from wiener_sym._checking.reading.left_sides import Indices
from wiener_sym._checking.scale_slips import level_slips
from wiener_sym._errors import ParseError
from wiener_sym._kinds.filter.answers.channel_labels import by_labels
from wiener_sym._kinds.filter.answers.channel_slips import CHANNEL_SLIPS, REARRANGED
from wiener_sym._kinds.filter.answers.conjugate_slips import CONJUGATE_SLIPS
from wiener_sym._kinds.filter.answers.equation_names import EquationNames, implied_lead, leads_of, misnaming
from wiener_sym._kinds.filter.answers.given_slips import GIVEN_SLIPS, SAMPLE_SLIPS
from wiener_sym._kinds.filter.answers.half_plane_slips import HALF_PLANE_SLIPS
from wiener_sym._kinds.filter.answers.left_out_slips import GAP_SLIPS, MIXED_SLIPS
from wiener_sym._kinds.filter.answers.level_slips import levels_of
from wiener_sym._kinds.filter.answers.mean_slips import MEAN_SLIPS
from wiener_sym._kinds.filter.answers.observation_slips import OBSERVATION_SLIPS
from wiener_sym._kinds.filter.answers.other_filters import OTHER_KINDS, OTHER_KINDS_OF_CHANNELS, OTHER_TARGETS
from wiener_sym._kinds.filter.answers.own_error import own_error, tap_lags
from wiener_sym._kinds.filter.answers.own_slips import KALMAN_SLIPS, OWN_SLIPS
from wiener_sym._kinds.filter.answers.whitening_slips import WHITENING_SLIPS
from wiener_sym._reading import Formula, shortened
from wiener_sym._records import CONSTANT
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._symbols import DISCRETE, Point, k, z
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.solution import Solution

_AT_LAG = re.compile(r"h(?:_[A-Za-z]\w*)?[(\[]")

_NO_NOISE = (
    "All that is observed comes from the sources of the desired process, so nothing counts as noise. "
    "For the SNR of one component, name it as the signal in the statistics of the estimate."
)

_CONVENTIONS = Rules()
_OF_ANY_FILTER = OWN_SLIPS + OBSERVATION_SLIPS + MEAN_SLIPS + CONJUGATE_SLIPS
_OF_CHANNELS = _OF_ANY_FILTER + CHANNEL_SLIPS + REARRANGED + OTHER_KINDS_OF_CHANNELS + OTHER_TARGETS
_OF_ONE_CHANNEL = _OF_ANY_FILTER + KALMAN_SLIPS + OTHER_KINDS + OTHER_TARGETS
_OF_FIR = _OF_ONE_CHANNEL + TIME_SLIPS
_OF_SAMPLES = _OF_ANY_FILTER + SAMPLE_SLIPS + OTHER_TARGETS
_OF_GIVEN = OWN_SLIPS + OBSERVATION_SLIPS + GIVEN_SLIPS + OTHER_TARGETS
_OF_RECURSIVE = _OF_ONE_CHANNEL + WHITENING_SLIPS + HALF_PLANE_SLIPS + TIME_SLIPS + level_slips(levels_of)


@dataclass(frozen=True)
class _ChannelQuestion(Question[Solution]):
    """Reads the answer for one channel, whose FIR filter has these ``lags``."""

    lags: Sequence[int] | None = None

    def read(self, value: object, known: Known) -> Answer:
        if self.shape is not Shape.SEQUENCE or self.lags is None or not isinstance(value, list | tuple):
            return super().read(value, known)
        taps = self.as_list().read(value, known)
        impulses = (sp.KroneckerDelta(k, lag) for lag in tap_lags(self.lags, len(taps.items)))
        response = sp.Add(*(tap * impulse for tap, impulse in zip(taps.items, impulses, strict=True)))
        return replace(taps, shape=Shape.SEQUENCE, items=(response,))

    def read_transfer(self, value: object, known: Known) -> Formula:
        tokens = self.habits.tokens(value, known)
        formula = reading.read_transfer(tokens, keep_decimals=True, with_constant=True, time=self.time)
        if self.lags and isinstance(value, str) and tokens != reading.tokenized(value, known, time=self.time):
            # In s[n|n-1] = h x[n-1], the latest datum is as old as the filter's first lag.
            return replace(formula, expr=formula.expr / z ** self.lags[0])
        return formula

    def without_indices(self, tokens: object) -> object:
        # Haykin's p(-k) is the correlation with the sample at lag k.
        if self.name == "p" and self.lags and min(self.lags) >= 0:
            indexed = reading.indexed_items(tokens) or {}
            if {-index for index in indexed} == set(self.lags):
                return [indexed[-lag] for lag in self.lags]
        return tokens if self.lags is None and not self.quantity.samples else super().without_indices(tokens)

    def indices(self, count: int, tokens: object) -> Indices | None:
        """In h(1) the index is a lag. On other letters it may also count from 0 or from 1."""
        if self.lags is None or self.quantity.has(Trait.REFLECTIONS):
            return super().indices(count, tokens)
        own, words = list(tap_lags(self.lags, count)), f"be the filter's lags, {shortened(str(list(self.lags)))}"
        items = tokens if isinstance(tokens, list) else [tokens]
        if any(isinstance(item, reading.Text) and _AT_LAG.search(item.source.text) for item in items):
            return Indices([own], words)
        counted = Indices.counted(count)
        return Indices([own, *counted.allowed], f"{words}, or {counted.words}")


class FilterQuestion(Question[Solution]):
    def _channel(self, place: int | None) -> _ChannelQuestion:
        """Give the reader for that channel's answer, or with None for one that belongs to no channel's lags."""
        support, has_lags = self.solved.support, not (self.time.is_continuous or self.quantity.samples)
        lags = None if support is None or place is None or not has_lags else support.lags[place]
        return _ChannelQuestion(self.result, self.quantity, lags)

    def read(self, value: object, known: Known) -> Answer:
        problem = self.solved.problem
        if problem.is_listed and self.quantity.has(Trait.PER_CHANNEL, Trait.EQUATION):
            return self._read_listed(value, known)
        if self._has_first_samples and self.habits.is_list_of_lags(self.habits.tokens(value, known)):
            return self._by_samples().read(value, known)
        return self._channel(0 if problem.has_one_channel else None).read(value, known)

    @property
    def _has_first_samples(self) -> bool:
        """Tell whether a list may stand for the start of an impulse response that never ends."""
        return self.name == "impulse_response" and self.solved.kind == "causal" and self.solved.problem.has_one_channel

    def _by_samples(self) -> Question[Solution]:
        quantity = replace(self.quantity, samples=lambda solved, lags: tuple(map(solved.branches[0].tap, lags)))
        quantity.name = self.name
        return Question(self.result, quantity)

    def as_answered(self, answer: Answer) -> Any:
        is_sampled = self._has_first_samples and answer.shape is Shape.LIST
        return self._by_samples().as_answered(answer) if is_sampled else super().as_answered(answer)

    def _read_listed(self, value: object, known: Known) -> Answer:
        """Read a list with an answer for each channel. Taps may also be one long list, and a filter one equation."""
        names, tokens = self.solved.problem.observed_names, self.habits.tokens(value, known)
        has_several, is_list = len(names) > 1, self.shape is Shape.LIST
        if self.time.is_continuous and reading.is_equation(tokens):
            return self._channel(None).read(value, known)
        if has_several and self.quantity.has(Trait.EQUATION):
            row = self._inputs(tokens)
            decimals = tuple(dict.fromkeys(d for formula in row.values() for d in formula.decimals))
            gains = tuple(row[name].expr if name in row else sp.S.Zero for name in names)
            return Answer(Shape.FUNCTION, gains, self.time, decimals)
        if has_several:
            value = tokens = by_labels(tokens, names, is_list=is_list)
        listed = reading.channel_items(tokens, time=self.time)
        is_flat = self.shape in (Shape.LIST, Shape.ROOTS) and all(reading.listed_items(x) is None for x in listed or ())
        if not has_several and (is_flat or listed is None or len(listed) != 1):
            return self._channel(0).read(value, known)
        if is_flat and is_list:
            return self._channel(None).read(value, known)
        if listed is None or len(listed) != len(names):
            raise ParseError(f"Give a list with an answer for each of the channels {', '.join(names)}.")
        answers = [self._channel(place).read(item, known) for place, item in enumerate(listed)]
        items = tuple(item for answer in answers for item in answer.items)
        decimals = tuple(d for answer in answers for d in answer.decimals)
        return Answer(self.shape, items, self.time, decimals, counts=tuple(len(answer.items) for answer in answers))

    def _inputs(self, equation: object) -> dict[str, Formula]:
        names = self.solved.problem.observed_names
        row = dict(reading.solve_equation(equation, frozenset(names), keep_decimals=True, time=self.time)[1])
        if stray := sorted(row.keys() - {*names, CONSTANT}):
            raise ParseError(f"{stray[0]} is not a channel. The channels are {', '.join(names)}.")
        return row

    def _offset_in(self, equation: object, known: Known) -> Answer:
        """Read what the constant term of an equation builds up to."""
        problem = self.solved.problem
        if problem.has_one_channel:
            formula = self._channel(0).read_transfer(equation, known)
            constant = formula.constant
        else:
            formula = self._inputs(self.habits.tokens(equation, known)).get(CONSTANT, Formula(sp.S.Zero))
            constant = formula.expr
        offset = constant.xreplace({self.time.variable: self.solved.write(problem.domain.steady)})
        return Answer(Shape.NUMBER, (offset,), self.time, tuple(d for d in formula.decimals if offset.has(d.symbol)))

    def completed(self, plain: Reading, value: object, known: Known) -> Reading:
        """Judge an equation's constant term wherever it has one, and miss it only where the equation is asked for."""
        solved, is_asked_for = self.solved, self.quantity.has(Trait.EQUATION)
        if not self.is_equation(value) or (solved.problem.is_listed and not is_asked_for):
            return plain
        offset = self._offset_in(value, known)
        if offset.items != (0,) or (is_asked_for and solved.has_offset):
            plain = replace(plain, constant=(self.about("offset"), offset))
        equation = reading.tokenized(value, known, time=self.time)
        names = EquationNames.of(solved, equation)
        lead = implied_lead(solved, names) if isinstance(equation, reading.Text) else 0
        claims = tuple(replace(claim, lead=claim.lead or lead) for claim in plain.claims)
        return replace(plain, claims=claims, misnaming=misnaming(solved, names))

    def printed_names(self) -> dict[str, sp.Expr]:
        return {"MSE": self.solved.mse} if self.quantity.has(Trait.DECIBELS) else {}

    def conventions(self) -> Rules:
        return _CONVENTIONS

    def slips(self) -> Rules:
        if not self.solved.is_optimal:
            return _OF_GIVEN + TIME_SLIPS if self.solved.problem.has_one_channel else _OF_GIVEN
        if left_out := self.solved.left_out:
            by_count = TIME_SLIPS if self.solved.problem.has_one_channel else REARRANGED
            return _OF_ANY_FILTER + (MIXED_SLIPS if left_out.futures else GAP_SLIPS) + OTHER_TARGETS + by_count
        if not self.solved.problem.has_one_channel:
            return _OF_CHANNELS
        if self.solved.kind == "fir" and self.time.is_continuous:
            return _OF_SAMPLES
        return _OF_FIR if self.solved.kind == "fir" else _OF_RECURSIVE

    def remarks_on(self, answer: Answer, point: Point) -> list[str]:
        if self.name in ("input_snr", "output_snr") and self.value is sp.oo:
            return [_NO_NOISE]
        return own_error(self.solved, answer, point) if self.quantity.has(Trait.WHOLE_FILTER) else []


@_CONVENTIONS.of(Trait.REFLECTIONS)
def _one_more(question: Question[FirSolution], answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    if len(answer.items) > len(truth) and (whole := question.solved.predictor_reflections):
        longer = "This filter is a one-step predictor, whose last tap gives one more reflection coefficient."
        yield Convention(longer, whole)
        yield Convention(f"{longer} {OTHER_SIGN}", tuple(-value for value in whole))


@_CONVENTIONS.of("causal")
def _with_monic_factor(question: Question[Any], _answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    gain = question.solved.factorization.gain
    sentence = "This divides S_dx by {}, as do books that keep the innovation variance apart from the factor."
    yield Convention(sentence.format("the monic factor alone"), (truth[0] * gain,))
    yield Convention(sentence.format("the monic factor and the whole innovation variance"), (truth[0] / gain,))


@_CONVENTIONS.of(Shape.FUNCTION, time=DISCRETE)
def _time_of_estimate(question: FilterQuestion, answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    if answer.lead and answer.lead in leads_of(question.solved.problem):
        sentence = "This indexes the estimate by the time that it is for. Here it has the time of the newest sample."
        yield Convention(sentence, (truth[0] / z**answer.lead,))
