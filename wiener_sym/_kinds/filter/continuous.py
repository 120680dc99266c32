"""The Wiener problem in continuous time."""

from __future__ import annotations

from typing import ClassVar

from wiener_sym._kinds.filter import problem
from wiener_sym._publishing import public_in_continuous
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time


@public_in_continuous
class WienerProblem(problem.WienerProblem):
    """Estimate ``desired`` from ``observed`` in continuous time, with the least mean-square error.

    >>> from wiener_sym.continuous import Process
    >>> d = Process.from_autocorrelation("exp(-|tau|)")
    >>> WienerProblem(d, d + Process.white(1)).causal().mse
    -1 + sqrt(3)
    """

    _time: ClassVar[Time] = CONTINUOUS


PROBLEM_CLASSES: dict[Time, type[problem.WienerProblem]] = {DISCRETE: problem.WienerProblem, CONTINUOUS: WienerProblem}
