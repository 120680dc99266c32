"""The lines of a model, read back as what they say: given statistics, and processes that are filtered sums."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, permutations
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._printing.labels import Label, mean_label, plain_label, statistic_label, subscripted
from wiener_sym._records import CONSTANT, Equation
from wiener_sym._symbols import Time, s, z
from wiener_sym._theory.spectra.loops import groups_in_order, solve_loop
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.leads import by_lead

Pair = tuple[str, str]

_STATISTIC = re.compile(r"([RS])(?:_(.+))?\((k|z|tau|s)\)")


_MEAN = re.compile(r"E\[.+\]")


class Given(NamedTuple):
    """A statistic as it was given. ``letter`` is R for a correlation, and S for a spectrum."""

    letter: str
    formula: sp.Expr


class Path(NamedTuple):
    """One input of a process, and the transfer function that it passes."""

    source: str
    gain: sp.Expr


def statistic(letter: str, a: str, b: str, time: Time) -> Label:
    """Return the label R_ab(k) or S_ab(z). A spectrum that was given alone belongs to no named process."""
    kind = "correlation" if letter == "R" else "spectrum"
    return statistic_label(kind, *filter(None, dict.fromkeys((a, b))), time=time)


@dataclass
class Model:
    """``listed`` are the pairs known at some lags only. ``repeated`` are the lines that the last part had again.

    ``constants`` has the transfer function from 1 to each process with a constant term, or a source's mean. ``coupled``
    has the equations of each loop as they were given, while ``inputs`` has that loop solved.
    """

    time: Time
    given: dict[Pair, Given] = field(default_factory=dict)
    inputs: dict[str, tuple[Path, ...]] = field(default_factory=dict)
    lines: dict[Pair, Equation] = field(default_factory=dict)
    listed: set[Pair] = field(default_factory=set)
    repeated: list[Equation] = field(default_factory=list)
    constants: dict[str, sp.Expr] = field(default_factory=dict)
    coupled: dict[str, dict[str, tuple[Path, ...]]] = field(default_factory=dict)

    def extend(self, lines: Iterable[Equation], unstated: Iterable[str] = ()) -> tuple[list[Equation], dict[str, str]]:
        """Add these lines. Return the new ones, and a new name for each process that another part defined otherwise."""
        new, names, self.repeated = [], dict[str, str](), []
        means, others = sp.sift(lines, lambda line: bool(_MEAN.fullmatch(str(line[0]))), binary=True)
        for pair, (left, right) in _by_pair(others, unstated):
            line = left, right.xreplace(_renaming(right, names, self.time))
            if pair[0] == pair[1]:
                fresh = (f"{pair[0]}{number}" if number > 1 else pair[0] for number in count(1))
                names[pair[0]] = next(c for c in fresh if self.lines.get((c, c), (None, line[1]))[1] == line[1])
            a, b = (names.get(name, name) for name in pair)
            if (a, b) in self.lines:
                self.repeated.append(self.lines[a, b])
            else:
                new.append(self._add(a, b, *line))
        for left, right in means:
            if (name := names[left.name[2:-1]]) not in self.constants:
                self.constants[name] = right
                new.append((mean_label(name), right))
        return new, names

    def uncouple(self, conditions: Conditions) -> None:
        """Solve the equations that need each other."""
        needs = {name: [path.source for path in paths] for name, paths in self.inputs.items()}
        for group in (group for group in groups_in_order(needs) if len(group) > 1):
            given = {name: self.inputs[name] for name in group}
            loop = solve_loop({name: self.exact_gains(name, paths) for name, paths in given.items()})
            for name in group:
                gains = {
                    source: domain_of(self.time).rational_expr(gain, conditions, balanced=False)
                    for source, gain in loop.gains(name, self.time).items()
                    if gain
                }
                self.coupled[name], self.constants[name] = given, gains.pop(CONSTANT, sp.S.Zero)
                self.inputs[name] = tuple(Path(*path) for path in sorted(gains.items()))

    def exact_gains(self, name: str, paths: Iterable[Path]) -> dict[str, RationalFunction]:
        constant = [(CONSTANT, self.constants[name])] if name in self.constants else []
        return {source: RationalFunction.from_expr(gain, self.time) for source, gain in (*paths, *constant)}

    def _add(self, a: str, b: str, left: sp.Expr, right: sp.Expr) -> Equation:
        if _is_statistic(left, right):
            if isinstance(right, GivenLags):
                self.listed.add((a, b))
            else:
                self.given[a, b] = Given(left.name[0], right)
            left = statistic(left.name[0], a, b, self.time)
        else:
            paths = _paths(left, right, self.time)
            self.inputs[a] = tuple(path for path in paths if path.source != CONSTANT)
            if CONSTANT in dict(paths):
                self.constants[a] = dict(paths)[CONSTANT]
            left, right = (side.xreplace(_renaming(side, {name_of(left): a}, self.time)) for side in (left, right))
        self.lines[a, b] = left, right
        return left, right

    def white_variance(self, a: str, b: str) -> sp.Expr | None:
        """Return the variance if the pair is one source that is given as white, and else None."""
        if a != b or (a, b) not in self.given:
            return None
        letter, formula = self.given[a, b]
        variance = formula if letter == "S" else formula / self.time.impulse
        return None if variance.has(self.time.variable, self.time.lag) else variance

    def depth(self, name: str) -> int:
        return 1 + max((self.depth(path.source) for path in self.inputs.get(name, ())), default=-1)

    def sources(self, name: str) -> set[str]:
        if name not in self.inputs:
            return {name}
        return set().union(*(self.sources(path.source) for path in self.inputs[name]))

    def are_correlated(self, a: str, b: str) -> bool:
        stated = self.given.keys() | self.listed
        return any(p == q or {(p, q), (q, p)} & stated for p in self.sources(a) for q in self.sources(b))

    def shifts(self, name: str) -> dict[tuple[str, sp.Expr], sp.Expr]:
        """Return the process as a finite sum of shifted sources and recursions: the weights by name and lead."""
        paths = self.inputs.get(name, ())
        taps = [(path.source, *tap) for path in paths for tap in _taps(path.gain, self.time)]
        if not paths or any(weight.has(self.time.variable) for _, weight, _ in taps):
            return {(name, sp.S.Zero): sp.S.One}
        total: dict[tuple[str, sp.Expr], sp.Expr] = {}
        for source, weight, lead in taps:
            for (base, own_lead), own in self.shifts(source).items():
                total[base, lead + own_lead] = total.get((base, lead + own_lead), 0) + weight * own
        return {key: weight for key, weight in total.items() if weight != 0}


def _taps(gain: sp.Expr, time: Time) -> list[tuple[sp.Expr, sp.Expr]]:
    if time.is_continuous:
        return [(weight, lead) for lead, weight in by_lead(gain).items()]
    return list(map(_tap, sp.Add.make_args(_spread(gain))))


def _spread(gain: sp.Expr) -> sp.Expr:
    has_poles = any(power.base.is_Add and power.base.has(z) and power.exp.is_negative for power in gain.atoms(sp.Pow))
    return gain if has_poles else sp.powsimp(sp.expand(gain, power_exp=False), combine="exp")


def _tap(term: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    powers, others = sp.sift(sp.Mul.make_args(term), lambda factor: factor.as_base_exp()[0] == z, binary=True)
    return sp.Mul(*others), sp.Add(*(power.as_base_exp()[1] for power in powers))


def _is_statistic(left: sp.Expr, right: sp.Expr) -> bool:
    return isinstance(left, Label) and not right.has(Label) and bool(_STATISTIC.fullmatch(left.name))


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


def _renaming(formula: sp.Expr, names: dict[str, str], time: Time) -> dict[sp.Expr, sp.Expr]:
    changed = {
        p: names[name_of(p)]
        for p in formula.atoms(AppliedUndef, Label)
        if names.get(name_of(p), name_of(p)) != name_of(p)
    }
    return {
        p: sp.Function(new)(*p.args) if p.args else plain_label(new).of(time.variable) for p, new in changed.items()
    }


def _by_pair(lines: list[Equation], unstated: Iterable[str]) -> Iterator[tuple[Pair, Equation]]:
    """Yield each line with the pair of processes that it is about, and those about two different ones last.

    R_sv belongs to s and v if each has a line of its own or is ``unstated``.
    """
    subscripts = {
        left: _STATISTIC.sub(r"\2", left.name) if _is_statistic(left, right) else name_of(left) for left, right in lines
    }
    used = {name_of(process) for _, right in lines for process in right.atoms(AppliedUndef, Label)}
    pairs = {subscripted("R", *pair).name[2:]: pair for pair in permutations({*subscripts.values(), *unstated}, 2)}
    keyed = [(pairs.get(s, (s, s)) if (s := subscripts[line[0]]) not in used else (s, s), line) for line in lines]
    yield from sorted(keyed, key=lambda item: item[0][0] != item[0][1])


def _paths(left: sp.Expr, right: sp.Expr, time: Time) -> tuple[Path, ...]:
    gains: dict[str, sp.Expr] = {}
    for term in sp.Add.make_args(right):
        if not (signals := signals_in(term)):
            gains[CONSTANT] = gains.get(CONSTANT, 0) + term
        for process in signals:
            weight = term.xreplace({p: int(p == process) for p in signals})
            gains[name_of(process)] = gains.get(name_of(process), 0) + weight * gain_of(process, time)
    feedback = gain_of(left, time) - gains.pop(name_of(left), 0)
    return tuple(Path(name, gains[name] / feedback) for name in sorted(gains))
