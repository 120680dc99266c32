"""The boundary of each kind of time."""

from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._verification.axis.boundary import AXIS_BOUNDARY
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.circle.boundary import CIRCLE_BOUNDARY

_BOUNDARIES: dict[Time, Boundary] = {DISCRETE: CIRCLE_BOUNDARY, CONTINUOUS: AXIS_BOUNDARY}


def boundary_of(time: Time) -> Boundary:
    return _BOUNDARIES[time]
