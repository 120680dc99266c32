"""What a tree means in each kind of time, as a table with a row for each."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from wiener_sym._reading.meaning import hidden_variables, impulses, rewriting, variables
from wiener_sym._reading.meaning.arithmetic import Arithmetic
from wiener_sym._reading.meaning.variables import Bindings
from wiener_sym._reading.syntax.labels import LeftSide
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import USE_CONTINUOUS, SourceText
from wiener_sym._reading.text.vocabulary import Role
from wiener_sym._symbols import CONTINUOUS, k, omega, s, z

_JOINED_TO_S = re.compile(r"[A-Z]{1,3}s|(?:s|jw)[A-Z]{1,3}")


class Semantics(NamedTuple):
    hidden_variable_rules: hidden_variables.Rules
    # These find the letter that is the variable, with its meaning.
    sequence_bindings: Callable[[Node, SourceText, LeftSide], Bindings]
    transform_bindings: Callable[[Node, SourceText, LeftSide], Bindings]
    impulse: Callable[..., sp.Expr]
    step: Callable[..., sp.Expr]
    # The transfer function of an advance, or None if there can be none by this amount.
    advance: Callable[[sp.Expr], sp.Expr | None]
    # Lags at which a function that switches only at these edges takes each of its values.
    probes: Callable[[Sequence[sp.Rational]], list[sp.Rational]]
    in_variable: Callable[[sp.Expr, Arithmetic], sp.Expr]
    # A sentence on how the formula was read, where that may come as a surprise.
    remark: Callable[[Node, Bindings, Role | None, Collection[str]], str | None]
    # A multiple of these in an exponent is a rate or a delay, which may be of any size: nothing is raised to it.
    unlimited_variables: Collection[sp.Symbol]
    # An answer keeps its decimals as symbols, but not in the arguments of these functions,
    exact_functions: Collection[str]
    # nor in a product with a name that stands for one of these variables.
    exact_variables: Collection[sp.Symbol]


def _advance_in_z(shift: sp.Expr) -> sp.Expr | None:
    if shift.is_number and not shift.is_Integer:
        return None
    impulses.check_shift(k + shift)
    return z**shift


def _discrete_remark(tree: Node, bindings: Bindings, role: Role | None, parameters: Collection[str]) -> str | None:
    # 0.8^|tau| is how a sequence is written, and exp(-|tau|) how a function of time is.
    for letter in ("tau", "t"):
        if bindings.get(letter) == k and any(node.is_call("exp") and letter in node.names() for node in tree.walk()):
            return f"The formula in {letter} was read as a sequence, with {letter} a whole number. {USE_CONTINUOUS}"
    if bindings or role not in (Role.FILTER, Role.SPECTRUM) or "s" in parameters:
        return None
    for name in sorted(tree.names()):
        if name == "s" or (role is Role.FILTER and _JOINED_TO_S.fullmatch(name)):
            return f"{name} was read as a parameter, which makes the formula a constant. {USE_CONTINUOUS}"
    return None


def _hertz_remark(tree: Node, bindings: Bindings, role: Role | None, parameters: Collection[str]) -> str | None:
    for name, meaning in bindings.items():
        if meaning.has(sp.pi):
            return f"{name} is in hertz, so omega = 2 pi {name}, and {name}^2 was replaced by -s^2/(2 pi)^2."
    return None


_DISCRETE = Semantics(
    hidden_variable_rules=hidden_variables.DISCRETE_RULES,
    sequence_bindings=variables.lag_bindings,
    transform_bindings=variables.frequency_bindings,
    impulse=impulses.impulse,
    step=impulses.step,
    advance=_advance_in_z,
    probes=lambda edges: [sp.floor(edge) + step for edge in edges for step in (0, 1)],
    in_variable=rewriting.in_powers_of_z,
    remark=_discrete_remark,
    unlimited_variables=(),
    exact_functions=("impulse", "step"),
    exact_variables=(omega,),
)
_CONTINUOUS = Semantics(
    hidden_variable_rules=hidden_variables.CONTINUOUS_RULES,
    sequence_bindings=variables.time_bindings,
    transform_bindings=variables.axis_bindings,
    impulse=impulses.dirac_impulse,
    step=impulses.continuous_step,
    advance=lambda shift: None if shift.has(sp.I) else sp.exp(s * shift),
    probes=lambda edges: [(left + right) / 2 for left, right in pairwise(edges)],
    in_variable=rewriting.in_s,
    remark=_hertz_remark,
    unlimited_variables=CONTINUOUS.variables,
    exact_functions=(),
    exact_variables=(),
)
SEMANTICS = {"discrete": _DISCRETE, "continuous": _CONTINUOUS}
