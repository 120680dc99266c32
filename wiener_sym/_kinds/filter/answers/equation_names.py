"""The names and the lead in an answer that is an equation, held against those of the problem."""

from typing import NamedTuple

import sympy as sp

from wiener_sym import _reading as reading
from wiener_sym._checking.reading.habits import habits_of
from wiener_sym._reading import word_set
from wiener_sym._records import CONSTANT
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.model_lines import Definition

_NOISES = word_set("v w e nu eta epsilon")


class EquationNames(NamedTuple):
    """``lead`` is the 1 of s[n+1|n], and None with no such bar."""

    output: str
    inputs: tuple[str, ...]
    lead: sp.Expr | None

    @classmethod
    def of(cls, solved: Solution, equation: object) -> "EquationNames":
        problem, lead = solved.problem, None
        if isinstance(equation, reading.Text):
            equation, lead = habits_of(solved.time).by_time_of_data(equation)
        channels = frozenset(() if problem.has_one_channel else problem.observed_names)
        output, inputs, _ = reading.solve_equation(equation, channels, keep_decimals=True, time=solved.time)
        return cls(output, tuple(name for name, _ in inputs), lead)


def misnaming(solved: Solution, names: EquationNames) -> str:
    """Give a sentence on a name or a lead that belongs to another filter, or nothing if all of them fit."""
    problem, (output, inputs, lead) = solved.problem, names
    observed, estimated = problem.observed_names[0], _behind(problem, problem.desired_name)[0]
    for name in (name for name in inputs if name != CONSTANT and problem.has_one_channel):
        if name in _other_processes(problem) - {observed, _behind(problem, observed)[0]}:
            return f"The equation filters {name}, but only {observed} is observed."
    subject = output.removesuffix("_hat")
    if subject != output and subject in _named(problem) - {problem.desired_name, estimated}:
        return f"The equation estimates {subject}, but {estimated} is asked for."
    if problem.model and output == observed and observed not in inputs:
        return f"The equation computes {output}, which is what is observed."
    if lead is None or not problem.mixtures:
        return ""
    # In s[n|n-1], the latest datum is as old as the filter's first lag.
    first_lag = solved.support.lags[0][0] if solved.support and problem.has_one_channel else 0
    leads = leads_of(problem) | ({sp.S.Zero} if subject == problem.desired_name else set())
    if lead - first_lag in leads:
        return ""
    return f"The estimate in the answer looks {lead} ahead of its data, and not {min(leads, key=str) + first_lag}."


def implied_lead(solved: Solution, names: EquationNames) -> int:
    """In s_hat(n) = 0.8 x(n-1), the estimate has the time of the signal that it is for, and not that of its data."""
    problem, (output, _, lead) = solved.problem, names
    if solved.time.is_continuous or not problem.has_one_channel:
        return 0
    is_of_signal = output.endswith("_hat") and output.removesuffix("_hat") not in (problem.desired_name, "d")
    leads = [int(own) for own in leads_of(problem) if own.is_Integer and own != 0]
    return max(leads, key=abs) if leads and is_of_signal and lead is None else 0


def leads_of(problem: Problem) -> set[sp.Expr]:
    """Say how far the desired process may be said to lie ahead of the signal that it is made from."""
    if problem.model:
        return {_behind(problem, problem.desired_name)[1]}
    if not problem.mixtures:
        cross = problem.crosses[0]
        return {sp.Integer(-cross.rational.lag)} if cross.is_rational and cross.rational else set()
    desired, observed = problem.mixtures[:2]
    seen = {source.identity: gain.delay for source, gain in observed.terms}
    own = min(desired.terms, key=lambda term: term[1].delay, default=None)
    delays = {0} if own is None else {start - own[1].delay for start in (0, seen.get(own[0].identity, 0))}
    return {delay + problem.horizon for delay in delays}


def _behind(problem: Problem, name: str) -> tuple[str, sp.Expr]:
    """Give the process of which this one is just a shift, and that shift, or else the process itself and 0."""
    for line in _definitions(problem):
        if line.name == name and line.order == 0 and len(line.terms) == 1:
            ((source, weight, lead, order),) = line.terms
            if weight == line.scale and order == 0 and source != CONSTANT:
                return source, lead
    return name, sp.S.Zero


def _definitions(problem: Problem) -> list[Definition]:
    """Give the model's equations in time, whose names an answer may repeat."""
    return [line for line in problem.model if isinstance(line, Definition) and not line.is_in_transforms]


def _named(problem: Problem) -> set[str]:
    lines = _definitions(problem)
    return {name for line in lines for name in (line.name, *(term.source for term in line.terms))} - {CONSTANT}


def _other_processes(problem: Problem) -> set[str]:
    """Give the model's names, or with no model those that books keep for a noise and for a signal hidden in one."""
    if problem.model:
        return _named(problem)
    sources = [{source.identity for source, _ in mixture.terms} for mixture in problem.mixtures]
    is_noisy = bool(sources) and not sources[1] <= sources[0]
    return {*_NOISES, *(("s", "d") if is_noisy else ())}
