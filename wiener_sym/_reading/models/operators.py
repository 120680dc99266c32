"""Letters that stand for a delay or a derivative in an equation, as in (1 - 0.5 L) y(n) or (D + 2) y(t)."""

import re
from itertools import pairwise

import sympy as sp

from wiener_sym._reading.meaning.variables import OPERATORS, Bindings
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import SourceText
from wiener_sym._symbols import s


def operator_bindings(left: Node, whole: Node, source: SourceText) -> Bindings:
    """``whole`` holds both sides. A letter that may be an operator or a parameter is refused."""
    if source.time.is_continuous:
        return _differentiation_bindings(left, whole, source)
    bindings = _delay_bindings(whole, source)
    _refuse_other_operators(left, whole, source, bindings)
    return bindings


def _delay_bindings(sides: Node, source: SourceText) -> Bindings:
    """L, B and q^-1 are delays in (1 - 0.5 L) y(n) = x(n), where no sample is shifted in the usual way."""
    nodes = list(sides.walk())
    samples = [node for node in nodes if node.kind == "sample"]
    shifted = _has_shifted_sample(sides)
    repeated = len({node.value for node in samples}) < len(samples)
    as_operator = sides.names() if repeated else _in_coefficient_brackets(sides)
    if not any(
        node.kind == "power" and node.args[0].value == "q" and node.args[1].kind == "negative" for node in nodes
    ):
        as_operator -= {"q"}
    if "L" in sides.names() and (shifted or "L" not in as_operator):
        mend = "Write the delay as in x(n-1), or call the parameter L_0."
        raise source.ambiguous(sides.place_of("L"), "the lag operator L", "a parameter L", mend)
    polynomials = (
        node for node in nodes if _is_coefficient_bracket(node) and any(part.kind == "number" for part in node.args)
    )
    if doubtful := set().union(*(node.names() for node in polynomials)) & ({"B", "D"} if shifted else {"D"}):
        name = min(doubtful)
        mend = f"Write the delay as in x(n-1), or call the parameter {name}_0."
        raise source.ambiguous(sides.place_of(name), f"the lag operator {name}", f"a parameter {name}", mend)
    return {} if shifted else {name: OPERATORS[name] for name in as_operator & {"L", "B", "q"}}


def _differentiation_bindings(left: Node, whole: Node, source: SourceText) -> Bindings:
    """D differentiates in (D + 2) y(t) = x(t), where no derivative is written in the usual way."""
    if any(node.kind == "derivative" for node in whole.walk()):
        return {}
    if "D" in left.names() | _in_coefficient_brackets(whole):
        return {"D": s}
    if "p" in _in_coefficient_brackets(left):
        raise source.ambiguous(left.place_of("p"), "d/dt", "a parameter p", "Write D, or call the parameter p_0.")
    return {}


def _is_coefficient_bracket(node: Node) -> bool:
    return node.kind == "sum" and all(part.kind != "sample" for part in node.walk())


def _in_coefficient_brackets(tree: Node) -> set[str]:
    return set().union(*(node.names() for node in tree.walk() if _is_coefficient_bracket(node)))


def _has_shifted_sample(tree: Node) -> bool:
    return any(node.kind == "sample" and node.args and node.args[0].kind != "name" for node in tree.walk())


def _refuse_other_operators(left: Node, whole: Node, source: SourceText, bindings: Bindings) -> None:
    """A difference or a forward shift, which would pass for a parameter."""
    if difference := _difference_operator(whole, source):
        mend = f"Write a difference as (1 - L) y(n), or put a * after the parameter {difference.value}."
        raise source.ambiguous(difference.start, "the difference operator", f"a parameter {difference.value}", mend)

    def starts_with_q(node: Node) -> bool:
        first = node.args[0] if node.kind == "sum" else node
        is_q = (first.args[0] if first.kind == "power" else first).value == "q"
        return is_q and _is_coefficient_bracket(node) and node.names() == {"q"}

    below = (part for node in whole.walk() if node.kind == "inverse" for part in node.walk())
    is_ratio = any(map(starts_with_q, below)) and sum(map(starts_with_q, whole.walk())) > 1
    if "q" not in bindings and not _has_shifted_sample(whole) and (is_ratio or any(map(starts_with_q, left.walk()))):
        mend = "Write the shifts in q^-1 or as in x(n+1), or call the parameter q_0."
        raise source.ambiguous(whole.place_of("q"), "the forward shift q", "a parameter q", mend)


def _difference_operator(whole: Node, source: SourceText) -> Node | None:
    """A Delta straight before a sample."""
    for product in (node for node in whole.walk() if node.kind == "product" and source.text):
        for factor, operand in pairwise(product.args):
            base = factor.args[0] if factor.kind == "power" else factor
            is_delta = base.kind == "name" and re.fullmatch(r"Delta(_\d+|_s)?", base.value)
            has_sign = re.search(r"[*·⋅×]|\\cdot|\\times", source.text[factor.end : operand.start])
            if is_delta and not has_sign and any(node.kind == "sample" for node in operand.walk()):
                return base
    return None


def delta_as_number(text: str) -> Bindings:
    """Where a model has Delta^2/2 or Delta*v(n), its Delta is a step of time on every line."""
    is_number = re.search(r"(?:Δ|Delta)(?:\^\{?\d\}?|[²³])? *(?:[*·/)};]|\\cdot|$)", text, re.MULTILINE)
    return {"Delta": sp.Symbol("Delta")} if is_number else {}
