"""Regions of convergence: a ring in z, or a strip in s."""

import re
from collections.abc import Sequence
from typing import Protocol

import sympy as sp

from wiener_sym._errors import ModelError, ParseError
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.syntax.inputs import Text, suggesting_continuous_time, time_of, tokenized, within_stack
from wiener_sym._reading.text.other_time import discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import run_together, texts_of
from wiener_sym._reading.text.vocabulary import RELATIONS
from wiener_sym._reading.values.assumptions import Claim, claims_of, read_extended_scalar
from wiener_sym._reading.values.lists import listed_items
from wiener_sym._symbols import CONTINUOUS, Time

_REAL_PART = re.compile(r"(?:re|real|r)[(\[{]?s[)\]}]?|sigma")


@within_stack
@suggesting_continuous_time
def read_roc(value: object, *, keep_decimals: bool = False, time: Time) -> tuple[Formula, Formula]:
    """Read the inner and outer radii, or the left and right edges of a strip. An open end is 0, -oo or oo."""
    value = tokenized(value, time=time)
    time = time_of(value, time)
    shape = _SHAPES[time.name]
    edges = _unread_edges(value, shape)
    if len(edges) != 2:
        raise ParseError(f"This is not a region of convergence. {shape.mend}")
    inner, outer = _edge(edges[0], shape.lowest, keep_decimals, time), _edge(edges[1], sp.oo, keep_decimals, time)
    shape.check_edges(inner.expr, outer.expr)
    if not keep_decimals:
        shape.check_order(inner.expr, outer.expr)
    return inner, outer


def _edge(value: object, open_end: sp.Expr, keep_decimals: bool, time: Time) -> Formula:
    return Formula(open_end) if value is None else read_extended_scalar(value, keep_decimals=keep_decimals, time=time)


class _Shape(Protocol):
    """The shape that a region has in one kind of time."""

    bounded: str  # what its relations bound
    lowest: sp.Expr  # its inner edge where none is given
    whole_plane: Sequence[str] | None  # the words for a region with no edge
    mend: str

    def is_bounded(self, side: object) -> bool:
        """Tell whether this side of a relation is what the region bounds."""

    def check_edges(self, *edges: sp.Expr) -> None:
        """Refuse values that cannot be edges, even in an answer."""

    def check_order(self, inner: sp.Expr, outer: sp.Expr) -> None:
        """Refuse an empty region."""


class _Ring(_Shape):
    bounded, lowest, whole_plane = "|z|", sp.S.Zero, None
    mend = "Write it as '1/2 < |z| < 4', '|z| > 1' or a pair (inner, outer)."

    def is_bounded(self, side: object) -> bool:
        return _is_radius(side)

    def check_edges(self, *edges: sp.Expr) -> None:
        return None

    def check_order(self, inner: sp.Expr, outer: sp.Expr) -> None:
        if inner.is_extended_negative or (outer - inner).is_extended_nonpositive or inner == sp.oo:
            raise ModelError(
                "The region of convergence is empty or has a negative radius. It needs 0 <= inner < outer."
            )


class _Strip(_Shape):
    bounded, lowest, whole_plane = "Re(s)", -sp.oo, ("all", "s")
    mend = "Write it as '-2 < Re(s) < 1', 'Re(s) > 0' or a pair (left, right)."

    def is_bounded(self, side: object) -> bool:
        if _is_radius(side):
            raise discrete_refusal(SourceText(CONTINUOUS), 0, "A bound on |z|")
        if isinstance(side, Text):
            return bool(_REAL_PART.fullmatch(run_together(side.tokens).lower()))
        return isinstance(side, sp.re) and getattr(side.args[0], "name", None) == "s"

    def check_edges(self, *edges: sp.Expr) -> None:
        if any(edge.has(sp.I) for edge in edges):
            raise ModelError(f"The edges of a strip are real. {self.mend}")

    def check_order(self, inner: sp.Expr, outer: sp.Expr) -> None:
        if inner == outer or (outer - inner).is_extended_nonpositive:
            raise ModelError("The region of convergence is empty. It needs left < right.")


_SHAPES: dict[str, _Shape] = {"discrete": _Ring(), "continuous": _Strip()}


def _is_radius(side: object) -> bool:
    if isinstance(side, Text):
        return run_together(side.tokens).lower() in ("|z|", r"\left|z\right|", "abs(z)", "abs[z]")
    return isinstance(side, sp.Abs) and getattr(side.args[0], "name", None) == "z"


def _unread_edges(value: object, shape: _Shape) -> list[object]:
    """Return the edges from relations or from a list. An open end is None."""
    if isinstance(value, Text):
        words = texts_of(value.tokens)
        if len(words) > 2 and words[0].lower() == "roc" and words[1] in ("=", ":"):
            value, words = value.part(value.tokens[2:]), words[2:]
        if not RELATIONS.isdisjoint(words):
            return _edges_from(claims_of(value), shape)
        if tuple(words) == shape.whole_plane:
            return [None, None]
    if isinstance(value, sp.Rel | sp.And):
        return _edges_from(claims_of(value), shape)
    return listed_items(value) or []


def _edges_from(claims: list[Claim], shape: _Shape) -> list[object]:
    edges: dict[str, object] = {}
    for left, sign, right, _ in claims:
        is_on_left, is_on_right = shape.is_bounded(left), shape.is_bounded(right)
        if sign[0] not in "<>" or is_on_left == is_on_right:
            raise ParseError(
                f"Each relation of a region of convergence bounds {shape.bounded} from one side. {shape.mend}"
            )
        end = "outer" if is_on_left == (sign[0] == "<") else "inner"
        if end in edges:
            raise ParseError(f"{shape.bounded} is bounded twice from the same side. {shape.mend}")
        edges[end] = right if is_on_left else left
    return [edges.get("inner"), edges.get("outer")]
