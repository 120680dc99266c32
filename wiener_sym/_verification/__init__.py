"""Numerical checks of the results. They share no code with the solvers, and so none of their faults."""

from wiener_sym._verification.report import verify
