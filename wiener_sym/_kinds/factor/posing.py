"""The factorization that a part of a request asks for."""

from collections.abc import Sequence

from wiener_sym._interface.transform_advice import read_transform
from wiener_sym._kinds.factor.result import SpectralFactorization, factorization_of
from wiener_sym._kinds.process.posing import Model, subject_of
from wiener_sym._publishing import entry_point
from wiener_sym._reading import read_rational
from wiener_sym._results.request import Part


@entry_point
def solve(part: Part, model: Model, assume: Sequence[str]) -> SpectralFactorization:
    if "formula" not in part.settings:
        return factorization_of(subject_of(part, model), assume, part.time)
    read_transform(read_rational, part.settings["formula"], assume, part.time)
    return factorization_of(part.settings["formula"], assume, part.time)
