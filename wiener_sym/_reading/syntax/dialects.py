"""The rules of syntax that the two kinds of time do not share, as two siblings behind one interface."""

import re
from collections.abc import Callable
from typing import Protocol

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym import _limits
from wiener_sym._errors import ParseError, UnsupportedError
from wiener_sym._reading.syntax.cursor import Grammar
from wiener_sym._reading.syntax.tree import ONE, Node, complement, joined, switch
from wiener_sym._reading.text.other_time import USE_CONTINUOUS, discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import texts_of
from wiener_sym._reading.text.vocabulary import FUNCTIONS, LAG_LETTERS, SEQUENCE_FUNCTIONS
from wiener_sym._symbols import CONTINUOUS, Time

_INDEXED_SWITCH = re.compile(r"(delta|u)_(?:(\d*)(k|n|m|l|tau)|(k|n|m|l)(\d+))")


class Dialect(Protocol):
    def sample(self, parser: Grammar) -> Node | None:
        """Read the sample of a process that starts here in an equation, if one does."""

    def indexed_switch(self, parser: Grammar) -> Node | None:
        """Read the impulse or step with a subscript, such as delta_k, that starts here, if one does."""

    def unequal(self, left: Node, right: Node) -> Node:
        """Return what is 1 where the two differ, and 0 elsewhere."""

    def above(self, larger: Node, smaller: Node) -> Node:
        """Return what is 1 where the first is strictly above the second, and 0 elsewhere."""

    def from_sympy(self, expr: sp.Expr, read: Callable[[sp.Expr], Node]) -> Node | None:
        """Convert or refuse a SymPy function that is special in this time. ``read`` converts its parts."""


class _Discrete(Dialect):
    def sample(self, parser: Grammar) -> Node | None:
        """Read x(n - 1), x_{n-1} or x_n, or the bare name of a process in an equation with no time."""
        token, context = parser.token, parser.context
        if token.text in FUNCTIONS or token.text == "pi":
            return None
        if not context.letter:
            return _whole_sample(parser, token.text) if token.text in context.processes else None
        process, _, subscript = token.text.rpartition("_")
        if context.subscripted and subscript == context.letter and process:
            return _whole_sample(parser, process)
        held = parser.bracket_ahead()
        if parser.ahead().text == "_" and parser.ahead(2).kind == "open":
            parser.take()
        elif context.letter not in texts_of(held) or any(each.kind == "open" for each in held):
            return None
        parser.take()
        time = parser.primary()
        return Node("sample", token.text, (time,), token.start, time.end)

    def indexed_switch(self, parser: Grammar) -> Node | None:
        token, context = parser.token, parser.context
        indexed = _INDEXED_SWITCH.fullmatch(token.text)
        if indexed is None:
            return None
        name, letter, number = indexed[1], indexed[3] or indexed[4], indexed[2] or indexed[5]
        if letter not in context.variables and context.words & LAG_LETTERS:
            return None
        if number and name != "delta":
            raise parser.source.error(token.start, "Write a step as u(n).")
        parser.take()
        indices = [Node("name", letter, (), token.start, token.end)]
        if number:
            indices.append(Node("constant", sp.Integer(number[:18])))
        return Node("call", SEQUENCE_FUNCTIONS[name], tuple(indices), token.start, token.end)

    def unequal(self, left: Node, right: Node) -> Node:
        return complement(switch("impulse", left, right))

    def above(self, larger: Node, smaller: Node) -> Node:
        if all(map(_keeps_whole, (*larger.walk(), *smaller.walk()))):
            return switch("step", larger, joined("sum", [smaller, ONE]))
        return complement(switch("step", smaller, larger))

    def from_sympy(self, expr: sp.Expr, read: Callable[[sp.Expr], Node]) -> None:
        if type(expr) is sp.Heaviside and expr.args[1] == sp.S.Half:
            raise ParseError(
                "This is ambiguous: SymPy's Heaviside(n) is 1/2 at n = 0, but the unit step is 1 there. "
                "Write Heaviside(n, 1), and subtract KroneckerDelta(n, 0)/2 if the half is meant."
            )
        if type(expr) is sp.DiracDelta and len(expr.args) > 1:
            raise UnsupportedError(f"The derivative of an impulse has no meaning in discrete time. {USE_CONTINUOUS}")


def _whole_sample(parser: Grammar, process: str) -> Node:
    """Take a token that is a sample by itself."""
    token = parser.take()
    return Node("sample", process, (), token.start, token.end)


def _keeps_whole(node: Node) -> bool:
    """Tell whether the node is a whole number whenever its names and arguments are."""
    return node.kind in ("name", "negative", "sum") or node.is_call("abs") or node.is_whole_number


class _Continuous(Dialect):
    """In continuous time a single instant does not count, so a range may as well hold its edges."""

    def sample(self, parser: Grammar) -> Node | None:
        """Read x(t - 2), x'(t), or the bare name of a process."""
        token, held = parser.token, parser.bracket_ahead()
        has_time = "t" in texts_of(held[:2]) and all(each.order == 0 for each in held)
        if token.text in FUNCTIONS or token.text == "pi" or not (has_time or token.text in parser.context.processes):
            return None
        if held and not has_time and not parser.ahead().spaced:
            raise parser.source.error(token.start, parser.source.notation.sample_form)
        parser.take()
        signal = Node("sample", token.text, (parser.primary(),) if has_time else (), token.start, parser.previous.end)
        return Node("derivative", token.order, (signal,), signal.start, signal.end) if token.order else signal

    def indexed_switch(self, parser: Grammar) -> None:
        return None

    def unequal(self, left: Node, right: Node) -> Node:
        return ONE

    def above(self, larger: Node, smaller: Node) -> Node:
        return switch("step", larger, smaller)

    def from_sympy(self, expr: sp.Expr, read: Callable[[sp.Expr], Node]) -> Node | None:
        if isinstance(expr, sp.KroneckerDelta):
            raise discrete_refusal(SourceText(CONTINUOUS), 0, "KroneckerDelta")
        if isinstance(expr, sp.Derivative) and isinstance(expr.expr, AppliedUndef) and len(expr.variable_count) == 1:
            variable, order = expr.variable_count[0]
            if order.is_Integer and expr.expr.has(variable):
                _limits.ORDER.check(int(order))
                return Node("derivative", int(order), (read(expr.expr),))
        steps = _in_steps(expr) if isinstance(expr, sp.Piecewise) else None
        return None if steps is None else read(steps)


def _in_steps(expr: sp.Piecewise) -> sp.Expr | None:
    """Write a Piecewise with steps. Return None unless every condition is made of inequalities."""
    total, remaining = sp.S.Zero, sp.S.One
    for value, condition in expr.args:
        bounds = () if condition is sp.true else sp.And.make_args(condition)
        if not all(isinstance(bound, sp.Lt | sp.Le | sp.Gt | sp.Ge) for bound in bounds):
            return None
        gaps = [bound.gts - bound.lts for bound in bounds]
        inside = sp.Mul(*map(sp.Heaviside, gaps))
        total += value * inside * remaining
        remaining *= sp.Heaviside(-gaps[0]) if len(gaps) == 1 else 1 - inside
    return total


_DIALECTS: dict[str, Dialect] = {"discrete": _Discrete(), "continuous": _Continuous()}


def dialect_of(time: Time) -> Dialect:
    return _DIALECTS[time.name]
