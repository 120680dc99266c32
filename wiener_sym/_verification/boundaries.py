"""The boundary of each kind of time."""

from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._verification.axis.boundary import AXIS
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.unit_circle import CIRCLE

_BOUNDARIES: dict[Time, Boundary] = {DISCRETE: CIRCLE, CONTINUOUS: AXIS}


def boundary_of(time: Time) -> Boundary:
    return _BOUNDARIES[time]
