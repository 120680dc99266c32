"""The model of a page, which gathers the lines of all its parts: given statistics, and filtered sums of processes."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count, starmap

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import WienerError
from wiener_sym._records import CONSTANT, Equation
from wiener_sym._summaries.labels import sides_of
from wiener_sym._symbols import Time, z
from wiener_sym._theory.spectra.loops import groups_in_order, solve_loop
from wiener_sym._theory.spectra.model_lines import Definition, Given, Mean, ModelLine, Pair, Path, names_in
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.leads import by_lead

_SPARE_NAMES = ("y", "g", "q", "b")


@dataclass
class Model:
    """``listed`` are the pairs known at some lags only. ``repeated`` are the lines that the last part had again.

    ``constants`` has the transfer function from 1 to each process with a constant term, or a source's mean. ``coupled``
    has the equations of each loop as they were given, while ``inputs`` has that loop solved. Where a source reaches a
    filter by several routes, ``gathered`` has the gains along each of them, and ``inputs`` has their sum.
    """

    time: Time
    # The letters that no process may have.
    reserved: frozenset[str] = frozenset()
    given: dict[Pair, Given] = field(default_factory=dict)
    inputs: dict[str, tuple[Path, ...]] = field(default_factory=dict)
    lines: dict[Pair, Equation] = field(default_factory=dict)
    listed: set[Pair] = field(default_factory=set)
    repeated: list[Equation] = field(default_factory=list)
    constants: dict[str, sp.Expr] = field(default_factory=dict)
    coupled: dict[str, dict[str, tuple[Path, ...]]] = field(default_factory=dict)
    gathered: dict[str, dict[str, list[tuple[sp.Expr, ...]]]] = field(default_factory=dict)

    def extend(self, lines: Iterable[ModelLine]) -> tuple[list[Equation], dict[str, str]]:
        """Add these lines. Return the new ones, and a new name for each process that another part defined otherwise."""
        new, names, self.repeated = [], dict[str, str](), []
        means, others = sp.sift(lines, lambda line: isinstance(line, Mean), binary=True)
        # A cross-correlation needs the names of both its processes.
        for line in sorted(others, key=lambda line: line.pair[0] != line.pair[1]):
            if line.pair[0] == line.pair[1]:
                names[line.pair[0]] = self._name_for(line, names, names_in(others) | {*names.values()})
            line = line.renamed(names)
            if line.pair in self.lines:
                self.repeated.append(self.lines[line.pair])
            else:
                new.append(self._add(line))
        for mean in means:
            if (name := names[mean.name]) not in self.constants:
                self.constants[name] = mean.value
                new.append(sides_of(Mean(name, mean.value), self.time))
        return new, names

    def _name_for(self, line: Given | Definition, names: dict[str, str], in_use: set[str]) -> str:
        """Return the first of x, x2, x3, ... that is free, or that the same line defines already."""

        def fits(name: str) -> bool:
            _, right = sides_of(line.renamed(names | {own: name}), self.time)
            return (name, name) not in self.lines or self.lines[name, name][1] == right

        own = line.pair[0]
        spares = [name for name in _SPARE_NAMES if name not in in_use] if own in self.reserved else [own]
        numbered = (f"{own}{number}" for number in count(2))
        return next(name for name in chain(spares, numbered) if name not in self.reserved and fits(name))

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

    def gather_routes(self, conditions: Conditions) -> None:
        """Follow the inputs of a filter back to their sources, if two of them share one."""
        for name, paths in list(self.inputs.items()):
            sources = [source for path in paths for source in self.sources(path.source)]
            if len(set(sources)) == len(sources) or self.constants or (name, 0) not in self.shifts(name):
                continue
            routes = {source: self._routes(source, name) for source in dict.fromkeys(sources)}
            with suppress(WienerError):
                totals = (
                    RationalFunction.from_expr(sp.Add(*starmap(sp.Mul, own)), self.time) for own in routes.values()
                )
                gains = [domain_of(self.time).rational_expr(total, conditions, balanced=False) for total in totals]
                self.inputs[name] = tuple(Path(*path) for path in zip(routes, gains, strict=True) if path[1] != 0)
                self.gathered[name] = routes

    def _routes(self, source: str, name: str) -> list[tuple[sp.Expr, ...]]:
        if name == source:
            return [()]
        paths = self.inputs.get(name, ())
        return [(*route, path.gain) for path in paths for route in self._routes(source, path.source)]

    def exact_gains(self, name: str, paths: Iterable[Path]) -> dict[str, RationalFunction]:
        constant = [(CONSTANT, self.constants[name])] if name in self.constants else []
        return {source: RationalFunction.from_expr(gain, self.time) for source, gain in (*paths, *constant)}

    def _add(self, line: Given | Definition) -> Equation:
        if isinstance(line, Definition):
            gains = dict(line.paths(self.time))
            if CONSTANT in gains:
                self.constants[line.name] = gains.pop(CONSTANT)
            self.inputs[line.name] = tuple(Path(name, gains[name]) for name in sorted(gains, key=line.sources.index))
        elif isinstance(line.formula, GivenLags):
            self.listed.add(line.pair)
        else:
            self.given[line.pair] = line
        self.lines[line.pair] = sides_of(line, self.time)
        return self.lines[line.pair]

    def white_variance(self, a: str, b: str) -> sp.Expr | None:
        """Return the variance if the pair is one source that is given as white, and else None."""
        if a != b or (a, b) not in self.given:
            return None
        given = self.given[a, b]
        variance = given.formula if given.letter == "S" else given.formula / self.time.impulse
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
