"""What differs between discrete and continuous time in a filter's working."""

from wiener_sym._kinds.filter.working.times.in_s import IN_S
from wiener_sym._kinds.filter.working.times.in_z import IN_Z
from wiener_sym._symbols import CONTINUOUS, DISCRETE

RULES = {DISCRETE: IN_Z, CONTINUOUS: IN_S}
