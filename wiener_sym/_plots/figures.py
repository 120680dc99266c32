"""Finds the subject of a solved result, and has it drawn."""

from collections.abc import Sequence

from wiener_sym._extras import Axes, Figure
from wiener_sym._kinds.factor import plot as factor
from wiener_sym._kinds.filter import plot as wiener_filter
from wiener_sym._kinds.predictor import plot as predictor
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._kinds.process import plot as process
from wiener_sym._plots import drawing
from wiener_sym._plots.drawing import check_format as check_format
from wiener_sym._plots.subjects import Subject
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics

Plottable = Solution | Factorization | Predictor | Statistics


def _subject(solved: Plottable) -> Subject:
    if isinstance(solved, Predictor):
        return predictor.subject(solved)
    if isinstance(solved, Statistics):
        return process.subject(solved)
    return factor.subject(solved) if isinstance(solved, Factorization) else wiener_filter.subject(solved)


def plot(solved: Plottable, kind: str | None, ax: Axes | None) -> Figure:
    return drawing.plot(_subject(solved), kind, ax)


def render(solved: Sequence[Plottable], suffix: str) -> bytes:
    return drawing.render(list(map(_subject, solved)), suffix)
