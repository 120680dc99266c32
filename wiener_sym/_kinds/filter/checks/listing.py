"""The checks that a filter's quantities name."""

from wiener_sym._kinds.filter.checks import attributes, equations
from wiener_sym._kinds.filter.givens import FilterGivens
from wiener_sym._verification.audit import Checks, one_row

CHECKS: Checks[FilterGivens] = {
    "response": equations.response,
    "error": one_row("MSE", equations.error),
    "unfiltered error": one_row("unfiltered MSE", equations.unfiltered_error),
    "first value": one_row("Kalman gain", equations.first_values),
    "offset": equations.offset,
    "roots": attributes.roots,
    "region": attributes.region,
    "reduction": one_row("reduction", attributes.reduction),
    "equation": attributes.equation,
    "taps": one_row("taps", attributes.taps),
    "reflections": attributes.reflections,
    "factor": equations.factor,
}
