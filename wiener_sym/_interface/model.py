"""A model as a book states it: one line for each statistic or equation, in any order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter
from uuid import uuid4

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._errors import ModelError, UnknownProcess, UnsupportedError, at
from wiener_sym._interface import statistics
from wiener_sym._interface.description import Description
from wiener_sym._interface.inputs import Assumptions, conditions_for
from wiener_sym._interface.process import Process
from wiener_sym._printing.labels import statistic_label
from wiener_sym._publishing import public
from wiener_sym._reading import Formula, Recursion, Statistic, read_model
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.validity import require_jointly_valid

ModelLine = Statistic | Recursion


class Model(Mapping[str, Process]):
    def __init__(self, processes: dict[str, Process]) -> None:
        self._processes = processes

    def __getitem__(self, name: str) -> Process:
        if name not in self._processes:
            raise UnknownProcess(undefined(name, self._processes))
        return self._processes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._processes)

    def __len__(self) -> int:
        return len(self._processes)

    def __repr__(self) -> str:
        return f"<model of {', '.join(self)}>"


def undefined(name: object, known: Iterable[str]) -> str:
    known = sorted(known)
    same = [other for other in known if other.lower() == str(name).lower()]
    nearest = same or get_close_matches(str(name), known, n=1, cutoff=0.4)
    hint = f" Did you mean {nearest[0]}?" if nearest else ""
    return f"The process {name} is not defined.{hint} The model has: {', '.join(known) or 'none'}."


@public
def parse_model(text: str, *, assume: Assumptions = None) -> Mapping[str, Process]:
    """A mapping from name to process. Processes are uncorrelated unless a line says otherwise.

    >>> model = parse_model('''
    ...     x(n) = s(n) + v(n)
    ...     R_s(k) = 0.8^|k|
    ...     R_v(k) = 2 delta(k)    # white noise
    ... ''')
    >>> model["x"].variance
    3
    """
    lines = read_model(text)
    if not lines:
        raise ModelError("The model is empty. It needs lines such as R_s(k) = 0.9^|k| and x(n) = s(n) + v(n).")
    definitions, crosses = _sorted_lines(lines)
    processes = _sources(definitions, crosses, conditions_for(assume))
    for name in _in_order(definitions):
        if isinstance(line := definitions[name], Recursion):
            with _at(line):
                total = combined(line.inputs, processes)
            processes[name] = replace(total, _name=name, _description=total._description.defined_as(name))
    return Model({name: processes[name] for name in definitions})


def combined(inputs: Iterable[tuple[str, Formula]], processes: Mapping[str, Process]) -> Process:
    first, *others = (processes[name]._filtered(formula) for name, formula in inputs)
    return sum(others, first)


def _at(line: ModelLine) -> AbstractContextManager[None]:
    return at(f"Line {line.line} of the model, {line.text.strip()[:80]!r}")


def _sorted_lines(lines: Iterable[ModelLine]) -> tuple[dict[str, ModelLine], dict[tuple[str, str], Statistic]]:
    """Each process's definition, and each pair's cross-correlation."""
    lines = list(lines)
    used = {name for line in lines if isinstance(line, Recursion) for name in (line.output, *dict(line.inputs))}
    subscripts = {line.subscript for line in lines if isinstance(line, Statistic)}
    names = used | {_doubled(subscript, used) for subscript in subscripts}
    definitions: dict[str, ModelLine] = {}
    crosses: dict[tuple[str, str], Statistic] = {}
    for line in lines:
        with _at(line):
            a, b = (line.output,) * 2 if isinstance(line, Recursion) else _pair(line.subscript, names, used)
            earlier = definitions.get(a) if a == b else crosses.get((a, b)) or crosses.get((b, a))
            if earlier is not None:
                what = f"The process {a}" if a == b else f"The cross-correlation of {a} and {b}"
                raise ModelError(f"{what} is defined twice: line {earlier.line} defines it already.")
            if a == b:
                definitions[a] = line
            elif isinstance(line, Statistic):
                crosses[a, b] = line
    return definitions, crosses


def _doubled(subscript: str, used: set[str]) -> str:
    """R_ss and R_s,s are statistics of s."""
    first, comma, second = subscript.partition(",")
    half = subscript[: len(subscript) // 2]
    if comma:
        return first if first == second else subscript
    return half if subscript == half * 2 and subscript not in used else subscript


def _pair(subscript: str, names: set[str], used: set[str]) -> tuple[str, str]:
    subscript = _doubled(subscript, used)
    if "," in subscript:
        first, _, second = subscript.partition(",")
        return first, second
    cuts = [(subscript[:i], subscript[i:]) for i in range(1, len(subscript))]
    pairs = [cut for cut in cuts if set(cut) <= names]
    if subscript in used or not pairs:
        half_known = [cut for cut in cuts if set(cut) & names and len(subscript) == 2 and subscript.isalpha()]
        return half_known[0] if half_known and subscript not in used else (subscript, subscript)
    if len(pairs) > 1:
        raise ModelError(f"The subscript {subscript} names two processes in more than one way. Put a comma between.")
    return pairs[0]


def _in_order(definitions: dict[str, ModelLine]) -> list[str]:
    needs: dict[str, list[str]] = {}
    for name, line in definitions.items():
        needs[name] = [source for source, _ in line.inputs] if isinstance(line, Recursion) else []
        with _at(line):
            for source in needs[name]:
                if source not in definitions:
                    raise ModelError(undefined(source, definitions))
            if isinstance(line, Recursion) and not needs[name]:
                raise ModelError(f"The definition of {name} is circular: no other process drives it.")
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        with _at(definitions[cycle[0]]):
            raise ModelError(f"The definitions are circular: {' needs '.join(cycle)}.") from None


def _stated(line: Statistic, conditions: Conditions, *, auto: bool) -> statistics.Stated:
    with _at(line):
        read = statistics.of_correlation if line.kind == "correlation" else statistics.of_spectrum
        return read(line.formula, conditions, auto=auto)


def _sources(
    definitions: dict[str, ModelLine], crosses: dict[tuple[str, str], Statistic], assumed: Conditions
) -> dict[str, Process]:
    lines = {name: line for name, line in definitions.items() if isinstance(line, Statistic)}
    stated = {name: _stated(line, assumed, auto=True) for name, line in lines.items()}
    sources = {name: Source(statistic.correlation) for name, statistic in stated.items()}
    shown = {name: [(statistic_label(line.kind, name), line.formula.expr)] for name, line in lines.items()}
    joint, linked = assumed, {}
    for (a, b), line in crosses.items():
        with _at(line):
            _require_sources((a, b), definitions)
            joint = joint.joined(stated[a].conditions).joined(stated[b].conditions)
        linked[a, b], joint, _ = _stated(line, joint, auto=False)
        linked[b, a] = linked[a, b].swapped()
        with _at(line):
            _require_possible(linked, stated, joint)
        for name in (a, b):
            shown[name].append((statistic_label(line.kind, a, b), line.formula.expr))
    processes, origin = {}, uuid4().hex
    for name, source in sources.items():
        links = tuple((sources[b].identity, link) for (a, b), link in linked.items() if a == name)
        conditions = joint if links else stated[name].conditions
        description = Description.of_source(name, shown[name], definitions, origin)
        processes[name] = Process(Mixture.of(replace(source, links=links)), conditions, name, description)
    return processes


def _require_sources(names: tuple[str, str], definitions: dict[str, ModelLine]) -> None:
    for name in names:
        if name not in definitions:
            raise ModelError(undefined(name, definitions))
        if isinstance(definitions[name], Recursion):
            raise ModelError(
                f"The correlations of {name} follow from its equation on line {definitions[name].line}, so they "
                "cannot be stated as well. State the cross-correlation of the processes that drive it."
            )


def _require_possible(
    linked: dict[tuple[str, str], Correlation], stated: dict[str, statistics.Stated], conditions: Conditions
) -> None:
    names = sorted({name for pair in linked for name in pair})
    known = linked | {(name, name): stated[name].correlation for name in names}
    if not all(correlation.is_rational for correlation in known.values()):
        raise UnsupportedError("A cross-correlation can be stated only between processes with rational spectra.")
    matrix = [[known[a, b].rational if (a, b) in known else NOTHING for b in names] for a in names]
    try:
        require_jointly_valid(matrix, conditions)
    except ModelError as error:
        raise ModelError(f"This cross-correlation is impossible. {error}") from None
