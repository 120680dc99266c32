"""What a tree means in each kind of time, as two siblings behind one interface."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Protocol

import sympy as sp

from wiener_sym._errors import UnsupportedError
from wiener_sym._reading.meaning import hidden_variables, impulses, rewriting_in_s, rewriting_in_z, variables
from wiener_sym._reading.meaning.arithmetic import Arithmetic
from wiener_sym._reading.meaning.variables import Bindings
from wiener_sym._reading.syntax.inputs import Text
from wiener_sym._reading.syntax.labels import LeftSide
from wiener_sym._reading.syntax.lost_superscripts import lost_superscript
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.other_time import USE_CONTINUOUS
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.vocabulary import Mode, Role
from wiener_sym._symbols import CONTINUOUS, Time, k, omega, s, z

_JOINED_TO_S = re.compile(r"[A-Z]{1,3}s|(?:s|jw)[A-Z]{1,3}")


class Semantics(Protocol):
    hidden_variable_rules: hidden_variables.Rules
    # An answer keeps its decimals as symbols, but not in the arguments of these functions,
    exact_functions: Collection[str]
    # nor in a product with a name that stands for one of these variables.
    exact_variables: Collection[sp.Symbol]

    def bindings(self, tree: Node, source: SourceText, label: LeftSide, mode: Mode) -> Bindings:
        """Find the letter that is the variable of a sequence or a transform, with its meaning."""

    def counted_exponent(self, exponent: sp.Expr) -> sp.Expr:
        """Return the part of an exponent that counts against the limits on size."""

    def switch(self, name: str, first: sp.Expr, rest: Sequence[sp.Expr]) -> sp.Expr:
        """Return the "impulse" or the "step" with these arguments."""

    def advance(self, shift: sp.Expr) -> sp.Expr | None:
        """Return the transfer function of an advance, or None if there can be none by this amount."""

    def probes(self, edges: Sequence[sp.Rational]) -> list[sp.Rational]:
        """Return lags at which a function that switches only at these edges takes each of its values."""

    def in_variable(self, expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
        """Rewrite a formula in the frequency, or with squared moduli, in the variable of the transform."""

    def check_coefficients(self, *transforms: sp.Expr) -> None:
        """Refuse complex coefficients, if this time does not take them."""

    def doubt(self, text: Text, mode: Mode) -> str | None:
        """Return a sentence on a likely slip in the typing, for the case that the formula proves invalid."""

    def remark(self, tree: Node, bindings: Bindings, role: Role | None, parameters: Collection[str]) -> str | None:
        """Return a sentence on how the formula was read, where that may come as a surprise."""


class _Discrete(Semantics):
    hidden_variable_rules = hidden_variables.DISCRETE_RULES
    exact_functions = ("impulse", "step")
    exact_variables = (omega,)

    def bindings(self, tree: Node, source: SourceText, label: LeftSide, mode: Mode) -> Bindings:
        find = variables.lag_bindings if mode is Mode.SEQUENCE else variables.frequency_bindings
        return find(tree, source, label)

    def counted_exponent(self, exponent: sp.Expr) -> sp.Expr:
        return exponent

    def switch(self, name: str, first: sp.Expr, rest: Sequence[sp.Expr]) -> sp.Expr:
        return impulses.step(first, *rest) if name == "step" else impulses.impulse(first - sum(rest))

    def advance(self, shift: sp.Expr) -> sp.Expr | None:
        if shift.is_number and not shift.is_Integer:
            return None
        impulses.check_shift(k + shift)
        return z**shift

    def probes(self, edges: Sequence[sp.Rational]) -> list[sp.Rational]:
        return [sp.floor(edge) + step for edge in edges for step in (0, 1)]

    def in_variable(self, expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
        return rewriting_in_z.in_powers_of_z(expr, arithmetic)

    def check_coefficients(self, *transforms: sp.Expr) -> None:
        return None

    def doubt(self, text: Text, mode: Mode) -> str | None:
        return lost_superscript(text.tokens, text.source, mode)

    def remark(self, tree: Node, bindings: Bindings, role: Role | None, parameters: Collection[str]) -> str | None:
        # 0.8^|tau| is how a sequence is written, and exp(-|tau|) how a function of time is.
        for letter in ("tau", "t"):
            if bindings.get(letter) == k and any(
                node.is_call("exp") and letter in node.names() for node in tree.walk()
            ):
                return f"The formula in {letter} was read as a sequence, with {letter} a whole number. {USE_CONTINUOUS}"
        if bindings or role not in (Role.FILTER, Role.SPECTRUM) or "s" in parameters:
            return None
        for name in sorted(tree.names()):
            if name == "s" or (role is Role.FILTER and _JOINED_TO_S.fullmatch(name)):
                return f"{name} was read as a parameter, which makes the formula a constant. {USE_CONTINUOUS}"
        return None


class _Continuous(Semantics):
    hidden_variable_rules = hidden_variables.CONTINUOUS_RULES
    exact_functions = exact_variables = ()

    def bindings(self, tree: Node, source: SourceText, label: LeftSide, mode: Mode) -> Bindings:
        find = variables.time_bindings if mode is Mode.SEQUENCE else variables.axis_bindings
        return find(tree, source, label)

    def counted_exponent(self, exponent: sp.Expr) -> sp.Expr:
        # A rate or a delay may be of any size: nothing is ever raised to it.
        return exponent.as_independent(*CONTINUOUS.variables, as_Add=True)[0]

    def switch(self, name: str, first: sp.Expr, rest: Sequence[sp.Expr]) -> sp.Expr:
        return impulses.continuous_step(first) if name == "step" else impulses.dirac_impulse(first, *rest)

    def advance(self, shift: sp.Expr) -> sp.Expr | None:
        return None if shift.has(sp.I) else sp.exp(s * shift)

    def probes(self, edges: Sequence[sp.Rational]) -> list[sp.Rational]:
        return [(left + right) / 2 for left, right in pairwise(edges)]

    def in_variable(self, expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
        return rewriting_in_s.in_s(expr, arithmetic)

    def check_coefficients(self, *transforms: sp.Expr) -> None:
        if any(transform.has(sp.I) for transform in transforms):
            raise UnsupportedError(
                "The formula has complex coefficients in s, and continuous time takes only real processes and filters. "
                "A real spectrum is even in omega, and a real filter is a function of j omega."
            )

    def doubt(self, text: Text, mode: Mode) -> None:
        return None

    def remark(self, tree: Node, bindings: Bindings, role: Role | None, parameters: Collection[str]) -> str | None:
        for name, meaning in bindings.items():
            if meaning.has(sp.pi):
                return f"{name} is in hertz, so omega = 2 pi {name}, and {name}^2 was replaced by -s^2/(2 pi)^2."
        return None


_SEMANTICS: dict[str, Semantics] = {"discrete": _Discrete(), "continuous": _Continuous()}


def semantics_of(time: Time) -> Semantics:
    return _SEMANTICS[time.name]
