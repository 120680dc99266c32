"""Processes and models in continuous time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar, cast

from wiener_sym._interface.inputs import Assumptions
from wiener_sym._kinds.process import process
from wiener_sym._kinds.process.model import model_of
from wiener_sym._publishing import public_in_continuous
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time


@public_in_continuous
class Process(process.Process):
    """A process in continuous time. Its spectrum is two-sided, and its power is the integral of S over omega/(2 pi).

    Correlations are in tau and spectra in s. ``white(N)`` has R(tau) = N delta(tau), and so an infinite variance.

    >>> Process.white(2).filter("1/(s + 1)").autocorrelation
    exp(-Abs(tau))
    """

    _time: ClassVar[Time] = CONTINUOUS


@public_in_continuous
def parse_model(text: str, *, assume: Assumptions = None) -> Mapping[str, Process]:
    """Give a mapping from name to process, from statistics and differential equations.

    >>> parse_model("dx/dt = -2 x + w; R_w(tau) = 4 delta(tau)")["x"].variance
    1
    """
    return cast(Mapping[str, Process], model_of(text, assume, Process))


PROCESS_CLASSES: dict[Time, type[process.Process]] = {DISCRETE: process.Process, CONTINUOUS: Process}
