"""Finds the slips that reproduce a wrong answer, within a budget of its own."""

from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain

from wiener_sym._checking.answers import Answer, items_of
from wiener_sym._checking.comparison import AGREEING, agreement
from wiener_sym._checking.conventions import conventions
from wiener_sym._checking.filter_slips import filter_slips
from wiener_sym._checking.predictor_slips import predictor_slips
from wiener_sym._checking.scale_slips import level_slips, scale_slips
from wiener_sym._checking.slips import Slip, factor_slips, split_slips
from wiener_sym._checking.statistic_slips import statistics_slips
from wiener_sym._effort import within_work
from wiener_sym._errors import WienerError
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._progress import announce
from wiener_sym._records import Value
from wiener_sym._reporting import Verdict
from wiener_sym._symbols import Point
from wiener_sym._theory.solved import Solved, at_point
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.split import Split

NOT_COMPUTABLE = (WienerError, ZeroDivisionError)
WORK_FOR_ONE = 500_000
_WORK_FOR_ALL = 3_000_000
_MAX_SLIPS = 3
_CUT_SHORT = "Some slips were not tried, as they would take long to work out for this problem."


def slips_that_fit(solved: Solved, name: str, answer: Answer, points: Sequence[Point]) -> list[str]:
    """Those that reproduce the answer best. Several can, and then nothing says which was made.

    With parameters, each slip is worked out in numbers, and must fit at every point.
    """
    announce("Looking for the slip")
    search = _Search(name, answer)
    is_whole = within_work(_WORK_FOR_ALL, partial(search.run, solved, points))
    best = [sentence for sentence, verdict in search.found.items() if verdict is not Verdict.close] or [*search.found]
    best.sort(key=lambda sentence: AGREEING.index(search.found[sentence]))
    others = (f"Another way to get it: {sentence}" for sentence in best[1:_MAX_SLIPS])
    return [*best[:1], *others] if best or is_whole else [_CUT_SHORT]


class _Search:
    def __init__(self, name: str, answer: Answer) -> None:
        self._name, self._answer, self._is_whole = name, answer, True
        self.found: dict[str, Verdict] = {}

    def run(self, solved: Solved, points: Sequence[Point]) -> bool:
        """Whether every slip was tried."""
        *earlier, last = points
        fitting: dict[str, Verdict] | None = None
        for point in earlier:
            if not (fitting := dict(self._fits(solved, point, fitting))):
                return self._is_whole
        # One by one, so that what has been found outlasts the budget.
        for sentence, verdict in self._fits(solved, last, fitting):
            self.found[sentence] = max(verdict, (fitting or {}).get(sentence, verdict), key=AGREEING.index)
        return self._is_whole

    def _fits(self, solved: Solved, point: Point, among: Container[str] | None) -> Iterator[tuple[str, Verdict]]:
        """A sentence comes again when another way to make its slip fits better."""
        best: dict[str, Verdict] = {}
        for at_values, (sentence, compute) in _slips(solved, self._name, self._answer, point):
            if among is None or sentence in among:
                verdict = within_work(WORK_FOR_ONE, partial(self._verdict_on, at_values, compute, point))
                self._is_whole &= verdict is not None
                if verdict in AGREEING:
                    best[sentence] = min(verdict, best.get(sentence, verdict), key=AGREEING.index)
                    yield sentence, best[sentence]

    def _verdict_on(self, solved: Solved, compute: Callable[[], Value], point: Point) -> Verdict:
        try:
            value = items_of(compute())
        except NOT_COMPUTABLE:
            return Verdict.wrong
        readings = (value, *(other for _, other in conventions(solved, self._name, self._answer, value, [point])))
        verdicts = (agreement(self._answer, reading, [point]) for reading in readings)
        return next((verdict for verdict in verdicts if verdict in AGREEING), Verdict.wrong)


def _slips(solved: Solved, name: str, answer: Answer, point: Point) -> Iterator[tuple[Solved, Slip]]:
    """Each with the result at that point."""
    with suppress(*NOT_COMPUTABLE):
        solved = at_point(solved, point)
        if isinstance(solved, Factorization):
            slips = factor_slips(solved, name)
        elif isinstance(solved, Split):
            slips = split_slips(solved, name)
        elif isinstance(solved, Predictor):
            slips = predictor_slips(solved, name)
        elif isinstance(solved, Statistics):
            slips = statistics_slips(solved, name, answer)
        else:
            slips = filter_slips(solved, name)
        if answer.time.is_continuous:
            slips = chain(scale_slips(solved, name), slips, level_slips(solved, name))
        yield from ((solved, slip) for slip in slips)
