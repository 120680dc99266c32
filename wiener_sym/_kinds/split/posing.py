"""The split that a part of a request asks for."""

from collections.abc import Sequence

from wiener_sym._interface.transform_advice import read_transform
from wiener_sym._kinds.process.posing import Model, subject_of
from wiener_sym._kinds.process.process import Process
from wiener_sym._kinds.split.result import CausalSplit, split_of
from wiener_sym._publishing import entry_point
from wiener_sym._reading import read_transfer
from wiener_sym._results.request import Part


@entry_point
def solve(part: Part, model: Model, assume: Sequence[str]) -> CausalSplit:
    if "formula" in part.settings:
        function = part.settings["formula"]
        read_transform(read_transfer, function, assume, part.time, takes_roc=True)
    elif isinstance(function := subject_of(part, model), Process):
        function = function.spectrum
    return split_of(function, part.settings.get("roc"), assume, part.time)
