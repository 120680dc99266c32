"""Reads the signals in an equation as it is displayed."""

import re

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._printing.labels import Label
from wiener_sym._symbols import Time, s
from wiener_sym._theory.transforms.domain import domain_of


def name_of(process: sp.Expr) -> str:
    if isinstance(process, sp.Derivative):
        return process.expr.name
    return process.name if isinstance(process, AppliedUndef) else re.sub(r"\([zs]\)$", "", process.name)


def signals_in(formula: sp.Expr) -> set[sp.Expr]:
    """Return the samples, the derivatives and the transforms of processes that the formula has."""
    if isinstance(formula, AppliedUndef | sp.Derivative | Label):
        return {formula}
    return set().union(*map(signals_in, formula.args))


def gain_of(signal: sp.Expr, time: Time) -> sp.Expr:
    """Return the transfer function from a process to this sample or derivative of it."""
    if isinstance(signal, sp.Derivative):
        return s**signal.derivative_count * gain_of(signal.expr, time)
    return domain_of(time).shift(signal.args[0] - time.instant) if signal.args else sp.S.One
