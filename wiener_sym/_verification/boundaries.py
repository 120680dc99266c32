"""The boundary of each kind of time."""

from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._verification.axis.boundary import Axis
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.circle.boundary import Circle

_BOUNDARIES: dict[Time, Boundary] = {DISCRETE: Circle(), CONTINUOUS: Axis()}


def boundary_of(time: Time) -> Boundary:
    return _BOUNDARIES[time]
