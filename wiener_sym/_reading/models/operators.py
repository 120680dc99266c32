"""Letters that stand for a delay or a derivative in an equation, as in (1 - 0.5 L) y(n) or (D + 2) y(t)."""

import re
from itertools import pairwise

import sympy as sp

from wiener_sym._errors import ParseError
from wiener_sym._reading.meaning.variables import OPERATORS, Bindings
from wiener_sym._reading.syntax.tree import Node, names_of
from wiener_sym._reading.text.source import SourceText
from wiener_sym._symbols import s


def delay_bindings(left: Node, whole: Node, source: SourceText) -> Bindings:
    """Take L, B and q^-1 for delays in (1 - 0.5 L) y(n) = x(n), where no sample is shifted in the usual way.

    ``whole`` holds both sides. A letter that may be an operator or a parameter is refused.
    """
    samples, is_shifted = list(whole.of_kind("sample")), _has_shifted_sample(whole)
    is_repeated = len({sample.value for sample in samples}) < len(samples)
    candidates = whole.names() if is_repeated else _in_coefficient_brackets(whole)
    if not any(power.base.value == "q" and power.args[1].kind == "negative" for power in whole.of_kind("power")):
        candidates -= {"q"}
    operators = set() if is_shifted else candidates & {"L", "B", "q"}
    if "L" in whole.names() - operators:
        raise _operator_or_parameter("L", whole, source)
    brackets = filter(_is_coefficient_bracket, whole.walk())
    in_polynomials = names_of(node for node in brackets if any(part.kind == "number" for part in node.args))
    if doubtful := in_polynomials & ({"B", "D"} if is_shifted else {"D"}):
        raise _operator_or_parameter(min(doubtful), whole, source)
    _refuse_difference_operator(whole, source)
    if "q" not in operators and not is_shifted:
        _refuse_forward_shift(left, whole, source)
    return {name: OPERATORS[name] for name in operators}


def _operator_or_parameter(name: str, whole: Node, source: SourceText) -> ParseError:
    mend = f"Write the delay as in x(n-1), or call the parameter {name}_0."
    return source.ambiguous(whole.place_of(name), f"the lag operator {name}", f"a parameter {name}", mend)


def differentiation_bindings(left: Node, whole: Node, source: SourceText) -> Bindings:
    """Take D for d/dt in (D + 2) y(t) = x(t), where no derivative is written in the usual way."""
    if any(whole.of_kind("derivative")):
        return {}
    if "D" in left.names() | _in_coefficient_brackets(whole):
        return {"D": s}
    if "p" in _in_coefficient_brackets(left):
        raise source.ambiguous(left.place_of("p"), "d/dt", "a parameter p", "Write D, or call the parameter p_0.")
    return {}


def _is_coefficient_bracket(node: Node) -> bool:
    return node.kind == "sum" and not any(node.of_kind("sample"))


def _in_coefficient_brackets(tree: Node) -> set[str]:
    return names_of(filter(_is_coefficient_bracket, tree.walk()))


def _has_shifted_sample(tree: Node) -> bool:
    return any(node.args and node.args[0].kind != "name" for node in tree.of_kind("sample"))


def _refuse_difference_operator(whole: Node, source: SourceText) -> None:
    """Refuse a Delta straight before a sample, which would pass for a parameter."""
    if not source.text:
        return
    for product in whole.of_kind("product"):
        for factor, operand in pairwise(product.args):
            name = factor.base.value
            is_delta = factor.base.kind == "name" and re.fullmatch(r"Delta(_\d+|_s)?", name)
            has_sign = re.search(r"[*·⋅×]|\\cdot|\\times", source.text[factor.end : operand.start])
            if is_delta and not has_sign and any(operand.of_kind("sample")):
                mend = f"Write a difference as (1 - L) y(n), or put a * after the parameter {name}."
                raise source.ambiguous(factor.base.start, "the difference operator", f"a parameter {name}", mend)


def _refuse_forward_shift(left: Node, whole: Node, source: SourceText) -> None:
    """Refuse (q - 0.5) y(n) = x(n) and y(n) = (q + 1)/(q - 0.5) x(n), whose q would pass for a parameter."""
    below = (part for node in whole.of_kind("inverse") for part in node.walk())
    is_ratio = any(map(_is_polynomial_in_q, below)) and len(list(filter(_is_polynomial_in_q, whole.walk()))) > 1
    if is_ratio or any(map(_is_polynomial_in_q, left.walk())):
        mend = "Write the shifts in q^-1 or as in x(n+1), or call the parameter q_0."
        raise source.ambiguous(whole.place_of("q"), "the forward shift q", "a parameter q", mend)


def _is_polynomial_in_q(node: Node) -> bool:
    """Tell whether this is a bracket that starts with a power of q, and has no other letter."""
    return _is_coefficient_bracket(node) and node.args[0].base.value == "q" and node.names() == {"q"}


def delta_as_number(text: str) -> Bindings:
    """Make Delta a step of time on every line of a model that has Delta^2/2 or Delta*v(n) somewhere."""
    is_number = re.search(r"(?:Δ|Delta)(?:\^\{?\d\}?|[²³])? *(?:[*·/)};]|\\cdot|$)", text, re.MULTILINE)
    return {"Delta": sp.Symbol("Delta")} if is_number else {}
