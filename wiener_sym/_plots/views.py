"""The view of each kind of time."""

from wiener_sym._plots.in_s import SPlane
from wiener_sym._plots.in_z import ZPlane
from wiener_sym._plots.view import View
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_VIEWS = {DISCRETE: ZPlane(), CONTINUOUS: SPlane()}


def view_of(time: Time) -> View:
    return _VIEWS[time]
