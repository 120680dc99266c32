"""Difference equations and differential equations, as two siblings behind one interface."""

from collections.abc import Sequence
from typing import Protocol

import sympy as sp

from wiener_sym._errors import ParseError
from wiener_sym._reading.meaning.evaluation import Evaluator
from wiener_sym._reading.meaning.variables import Bindings
from wiener_sym._reading.models import operators, signals
from wiener_sym._reading.models.signals import ProcessSample
from wiener_sym._reading.syntax.context import Context
from wiener_sym._reading.syntax.inputs import Text
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.other_time import discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.subscripts import with_subscripts_closed
from wiener_sym._reading.text.tokens import Token, names_in, split_at, texts_of
from wiener_sym._symbols import CONTINUOUS, Time, k, s


class EquationKind(Protocol):
    def samples(self, tokens: Sequence[Token]) -> list[ProcessSample]:
        """Find what looks like a process with its time."""

    def has_derivative(self, text: Text, left: Sequence[Token]) -> bool:
        """Tell whether a derivative makes this text, with this left side, an equation."""

    def with_shifts_mended(self, text: Text) -> Text:
        """Give a shift the braces that it lost, as in x_t-1."""

    def context(self, text: Text, processes: frozenset[str]) -> Context:
        """Find the letter for the time, and the processes beside those that are known."""

    def time_letter(self, candidates: set[str]) -> str | None:
        """Choose the time among the names in the samples of a SymPy equation's left side."""

    def operator_bindings(self, left: Node, whole: Node, source: SourceText) -> Bindings:
        """Find the letters that stand for a delay or a derivative. ``whole`` holds both sides."""

    def output(self, left: Node, evaluator: Evaluator) -> tuple[str, int]:
        """Return the process that a left side defines, or "" if it has none, and how many samples it lies ahead."""

    def differentiates(self, transfer: sp.Expr) -> bool:
        """Tell whether a transfer function takes a derivative."""

    def refuse_response(self, text: Text) -> None:
        """Refuse an impulse response that would pass for the equation of a filter."""

    def decimal_shifts(self, tree: Node) -> frozenset[sp.Rational]:
        """Return the decimals in a sum of processes that a page is to keep as they were typed."""


class _Difference(EquationKind):
    def samples(self, tokens: Sequence[Token]) -> list[ProcessSample]:
        return signals.indexed_samples(tokens)

    def has_derivative(self, text: Text, left: Sequence[Token]) -> bool:
        return False

    def with_shifts_mended(self, text: Text) -> Text:
        return text.part(with_subscripts_closed(text.tokens, text.source, in_equation=True))

    def context(self, text: Text, processes: frozenset[str]) -> Context:
        return signals.difference_context(text, processes)

    def time_letter(self, candidates: set[str]) -> str | None:
        return min(candidates & {"n"} or candidates & {"k"} or candidates, default=None)

    def operator_bindings(self, left: Node, whole: Node, source: SourceText) -> Bindings:
        return operators.delay_bindings(left, whole, source)

    def output(self, left: Node, evaluator: Evaluator) -> tuple[str, int]:
        """Return the process of the latest sample, and its shift."""
        shifts: dict[str, int] = {}
        for sample in left.of_kind("sample"):
            exact = evaluator.exact(sample.args[0]) - k if sample.args else sp.S.Zero
            shift = int(exact) if exact.is_Integer else 0
            shifts[sample.value] = max(shift, shifts.get(sample.value, shift))
        return max(shifts.items(), key=lambda pair: pair[1], default=("", 0))

    def differentiates(self, transfer: sp.Expr) -> bool:
        return False

    def refuse_response(self, text: Text) -> None:
        return None

    def decimal_shifts(self, tree: Node) -> frozenset[sp.Rational]:
        return frozenset()


class _Differential(EquationKind):
    def samples(self, tokens: Sequence[Token]) -> list[ProcessSample]:
        return signals.timed_signals(tokens)

    def has_derivative(self, text: Text, left: Sequence[Token]) -> bool:
        """Find a prime, or an operator as in (D + 2) y = x and y = d/dt (x + v), but not in H(D) = or D(jw) =."""
        names = names_in(text.tokens)
        if any(token.order and token.text != "delta" for token in text.tokens):
            return True
        if "s" in names:
            return False
        if signals.place_of_unread_derivative(text) is not None and ("d" in names or "dt" in names_in(left)):
            return True
        return len(left) > 1 and "D" in names_in(left) and left[0].text in ("(", "D") and left[1].kind != "open"

    def with_shifts_mended(self, text: Text) -> Text:
        return text

    def context(self, text: Text, processes: frozenset[str]) -> Context:
        return signals.differential_context(text, processes)

    def time_letter(self, candidates: set[str]) -> str | None:
        letter = min(candidates & {"t"} or candidates & {"k"} or candidates, default=None)
        if letter in ("n", "k"):
            raise discrete_refusal(SourceText(CONTINUOUS), 0, f"An equation with the index {letter}")
        return letter

    def operator_bindings(self, left: Node, whole: Node, source: SourceText) -> Bindings:
        return operators.differentiation_bindings(left, whole, source)

    def output(self, left: Node, evaluator: Evaluator) -> tuple[str, int]:
        """Return the process of the highest derivative."""
        found = [node for node in left.walk() if node.kind in ("sample", "derivative")]
        top = max(found, key=lambda node: node.value if node.kind == "derivative" else 0, default=Node("sample", ""))
        return (top.args[0] if top.kind == "derivative" else top).value, 0

    def differentiates(self, transfer: sp.Expr) -> bool:
        return transfer.xreplace({shift: sp.Dummy() for shift in transfer.atoms(sp.exp)}).has(s)

    def refuse_response(self, text: Text) -> None:
        if texts_of(text.tokens[:5]) == list("h(t)="):
            raise ParseError("This is an impulse response, and a function of s is needed. laplace_transform gives it.")

    def decimal_shifts(self, tree: Node) -> frozenset[sp.Rational]:
        return tree.typed_decimals()


_KINDS: dict[str, EquationKind] = {"discrete": _Difference(), "continuous": _Differential()}


def equation_kind(time: Time) -> EquationKind:
    return _KINDS[time.name]


def samples_in(text: Text) -> list[ProcessSample]:
    return equation_kind(text.source.time).samples(text.tokens)


def is_equation(value: object) -> bool:
    """Tell an equation between processes from a formula with a left side. Text must be tokenized already."""
    if not isinstance(value, Text):
        return isinstance(value, sp.Equality)
    sides, time = split_at(value.tokens, ("=",)), value.source.time
    if len(sides) < 2:
        return False
    if equation_kind(time).has_derivative(value, sides[0]):
        return True
    if not signals.indexed_samples(sides[0]):
        return False
    return time.variable.name not in names_in(sides[1]) - signals.processes_of(samples_in(value))
