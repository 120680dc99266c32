"""The migration of format 2, the pickles of release 1.1.0, which hold a model's lines as they were displayed.

They also have a description's time, and a split in discrete time with no lead. Those of 1.0.0 pass through here too.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations
from typing import Any

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.signals import name_of, signals_in
from wiener_sym._printing.labels import Label, subscripted
from wiener_sym._records import CONSTANT, Equation
from wiener_sym._symbols import n, t
from wiener_sym._theory.spectra.model_lines import Definition, Given, Mean, ModelLine, Term
from wiener_sym._theory.spectra.statistics import Statistics

_STATISTIC = re.compile(r"([RS])_(.+)\((?:k|z|tau|s)\)")
_MEAN = re.compile(r"E\[(.+)\]")
# For each kind that holds a model, the place of its lines among the terms.
_PLACES = {"problem": 7, "description": 0, "spectral factorization": 4, "process statistics": 3}


def restated(kind: str, terms: list[Any]) -> list[Any]:
    """Give the terms of format 2 as those of format 3."""
    if kind in _PLACES:
        terms[_PLACES[kind]] = _lines(terms[_PLACES[kind]])
    if kind == "description":
        del terms[4:]
    elif kind == "causal split" and isinstance(terms[0], RationalFunction):
        terms[0] = {sp.S.Zero: terms[0]}
    elif kind == "linear predictor":
        # Its process was stored as a plain object, under the name of its class, with all that it had worked out.
        old: Statistics = terms[0]
        terms[0] = replace(old, model=_lines(old.model))
    return terms


def _lines(displayed: Sequence[Any]) -> tuple[ModelLine, ...]:
    """Read the lines. R_sv belongs to s and v if each has a line of its own, and no equation uses an sv."""
    used = {name_of(signal) for _, right in displayed for signal in signals_in(right)}
    names = {found[2] if (found := _statistic(line)) else name_of(line[0]) for line in displayed}
    pairs = {subscripted("R", *pair).name[2:]: pair for pair in permutations(names, 2)}

    def read(line: Equation) -> ModelLine:
        left, right = line
        if mean := _MEAN.fullmatch(str(left)):
            return Mean(mean[1], right)
        if found := _statistic(line):
            letter, name = found.groups()
            return Given(letter, pairs[name] if name in pairs and name not in used else (name, name), right)
        terms = tuple(map(_term, sp.Add.make_args(right)))
        return Definition(name_of(left), terms, _term(left).order, is_in_transforms=isinstance(left, Label))

    return tuple(map(read, displayed))


def _statistic(line: Equation) -> re.Match[str] | None:
    left, right = line
    return _STATISTIC.fullmatch(left.name) if isinstance(left, Label) and not right.has(Label) else None


def _term(term: sp.Expr) -> Term:
    if not (signals := signals_in(term)):
        return Term(CONSTANT, term)
    (signal,) = signals
    sample, order = (signal.expr, int(signal.derivative_count)) if signal.is_Derivative else (signal, 0)
    leads = (argument.xreplace({n: 0} if argument.has(n) else {t: 0}) for argument in sample.args)
    return Term(name_of(signal), term.xreplace({signal: sp.S.One}), sp.Add(*leads), order)
