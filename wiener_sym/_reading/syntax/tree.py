"""The syntax tree that text, numbers and SymPy expressions are all turned into."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import sympy as sp

from wiener_sym._reading.text.vocabulary import TRIGONOMETRIC


class Node(NamedTuple):
    """A node of the tree, with the span of text that it came from. Its ``kind`` is one of these:

    number (value: a Numeral), constant (value: a SymPy expression), name (value: the name),
    sum, product, negative, inverse, power (value: the error to raise if it is an ambiguous tower),
    call (value: the function), sample (value: the process; the argument is the time),
    derivative (value: the order; the argument is a sample), pieces (each formula, and then what is 1 on its range).
    """

    kind: str
    value: Any = None
    args: tuple["Node", ...] = ()
    start: int = 0
    end: int = 0

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.args))

    def of_kind(self, kind: str) -> Iterator["Node"]:
        return (node for node in self.walk() if node.kind == kind)

    def names(self) -> set[str]:
        return {node.value for node in self.walk() if node.kind == "name"}

    def numbers(self) -> frozenset[sp.Rational]:
        return frozenset(abs(node.value.value) for node in self.walk() if node.kind == "number")

    def typed_decimals(self) -> frozenset[sp.Rational]:
        """Return the numbers that were typed as decimals. A float that was taken for 1/3 is not among them."""
        printed = (node.value.value for node in self.walk() if node.kind == "number" and node.value.printed)
        return frozenset(abs(value) for value in printed if value.q > 1 and pow(10, value.q.bit_length(), value.q) == 0)

    def typed_fractions(self) -> frozenset[sp.Rational]:
        """Return the numbers that were given as one whole number over another, as 3/4 is in 3 z/4."""
        found = set(self.numbers() - self.typed_decimals())
        for product in self.of_kind("product"):
            above = [part.unsigned.value.value for part in product.args if part.unsigned.is_whole_number]
            below = (part.args[0] for part in product.args if part.kind == "inverse")
            found |= {abs(sp.Mul(*above) / (part.value.value or 1)) for part in below if part.is_whole_number}
        return frozenset(value for value in found if value.q > 1)

    def place_of(self, name: str) -> int:
        return next((node.start for node in self.walk() if node.is_name(name)), 0)

    def is_call(self, *functions: str) -> bool:
        return self.kind == "call" and self.value in functions

    def is_name(self, *names: str) -> bool:
        return self.kind == "name" and self.value in names

    @property
    def is_whole_number(self) -> bool:
        return self.kind == "number" and bool(self.value.value.is_Integer)

    @property
    def unsigned(self) -> "Node":
        return self.args[0] if self.kind == "negative" else self

    @property
    def base(self) -> "Node":
        """Return the base of a power, or else the node itself."""
        return self.args[0] if self.kind == "power" else self


ONE = Node("constant", sp.S.One)


def joined(kind: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(kind, None, tuple(parts), parts[0].start, parts[-1].end)


def wrapped(kind: str, content: Node) -> Node:
    return Node(kind, None, (content,), content.start, content.end)


def switch(kind: str, plus: Node, minus: Node) -> Node:
    """Return the step or the impulse whose argument is ``plus - minus``."""
    return Node("call", kind, (Node("sum", None, (plus, wrapped("negative", minus))),), plus.start, plus.end)


def complement(indicator: Node) -> Node:
    return Node("sum", None, (ONE, wrapped("negative", indicator)))


def names_of(nodes: Iterable[Node]) -> set[str]:
    return {name for node in nodes for name in node.names()}


def is_wave(node: Node) -> bool:
    is_phasor = node.is_call("exp") and any(part.value is sp.I or part.is_name("i", "j") for part in node.walk())
    return is_phasor or node.is_call(*TRIGONOMETRIC)
