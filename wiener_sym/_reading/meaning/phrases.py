"""One formula, as tokens or as an object, taken through parsing and evaluation to a Formula."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import ParamSpec, TypeVar

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import LimitError, ModelError, WienerError
from wiener_sym._reading.meaning import variables
from wiener_sym._reading.meaning.evaluation import Evaluator
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.meaning.hidden_variables import refuse_hidden_variable
from wiener_sym._reading.meaning.rewriting_in_s import in_s, require_real
from wiener_sym._reading.meaning.rewriting_in_z import in_powers_of_z
from wiener_sym._reading.syntax.joined_letters import Context
from wiener_sym._reading.syntax.labels import LeftSide, split_label
from wiener_sym._reading.syntax.leftovers import refuse_leftovers
from wiener_sym._reading.syntax.lost_superscripts import lost_superscript, refuse_distribution, refuse_flattened_power
from wiener_sym._reading.syntax.objects import ObjectReader
from wiener_sym._reading.syntax.parser import parse
from wiener_sym._reading.syntax.ranges import parse_sequence
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text import other_time
from wiener_sym._reading.text.layouts import on_one_line
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.subscripts import with_subscripts_closed
from wiener_sym._reading.text.tokens import Token, names_in, tokenize
from wiener_sym._reading.text.vocabulary import Mode, Role
from wiener_sym._symbols import DISCRETE, Time

_USUAL_VARIABLES = {"discrete": ("z", "Z"), "continuous": ("s", "w", "omega", "f")}
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def within_stack(reader: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """SymPy needs many frames for each level of nesting, and the caller may have used most of them."""

    @wraps(reader)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return reader(*args, **kwargs)
        except RecursionError:
            raise LimitError(
                f"The formula is nested past the limit of Python's stack. {_limits.NESTING.advice}"
            ) from None

    return guarded


def naming_the_way_in(reader: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """When discrete time refuses a first argument that looks continuous, the error says where to take it."""

    @wraps(reader)
    def hinting(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return reader(*args, **kwargs)
        except WienerError as error:
            value = args[0] if args else None
            is_discrete = kwargs.get("time", DISCRETE) == DISCRETE and time_of(value) == DISCRETE
            if not is_discrete or isinstance(error, LimitError) or other_time.WAY_IN in str(error):
                raise
            if not other_time.looks_continuous(value.source.text if isinstance(value, Text) else value):
                raise
            raise type(error)(f"{error}\n{other_time.WAY_IN}") from None

    return hinting


@dataclass(frozen=True)
class Text:
    """Tokens, with the text they came from and the left side that stood before them."""

    source: SourceText
    tokens: Sequence[Token]
    label: LeftSide = field(default_factory=LeftSide)

    def part(self, tokens: Sequence[Token]) -> "Text":
        return Text(self.source, tokens)

    def unlabelled(self) -> "Text":
        label, tokens = split_label(self.tokens, self.source)
        return self if len(tokens) == len(self.tokens) else Text(self.source, tokens, label)


def time_of(value: object, time: Time = DISCRETE) -> Time:
    """Text that was tokenized in continuous time stays in it."""
    return value.source.time if isinstance(value, Text) and not time.is_continuous else time


@naming_the_way_in
def tokenized(value: object, known: Mapping[str, sp.Expr] | None = None, *, time: Time = DISCRETE) -> object:
    """A string as Text, in which the names in ``known`` have those meanings. Anything else is left as it is."""
    if isinstance(value, str):
        _limits.FORMULA_LENGTH.check(len(value))
        source = on_one_line(SourceText(str(value), known or {}, time=time))
        return Text(source, tokenize(source))
    if isinstance(value, Text) and value.source.time != time_of(value, time):
        return replace(value, source=replace(value.source, time=time))
    return value


class Phrase:
    """A parsed formula whose variable is known."""

    def __init__(self, value: object, mode: Mode, time: Time = DISCRETE) -> None:
        self.mode = mode
        self.time = time = time_of(value, time)
        self.objects = ObjectReader(time)
        self._role: Role | None = None
        self._is_s_known = False
        value = tokenized(value, time=time)
        self.text = value.unlabelled() if isinstance(value, Text) else Text(SourceText(time=time), ())
        self.tree = self._parsed() if isinstance(value, Text) else self.objects.tree(value)
        source, label = self.text.source, self.text.label
        self.variables: variables.Bindings = {}
        if time.is_continuous and mode is not Mode.SCALAR:
            bind = variables.time_bindings if mode is Mode.SEQUENCE else variables.axis_bindings
            self.variables = bind(self.tree, source, label)
        elif mode is Mode.SEQUENCE:
            named = None if label.letter in ("z", "omega") else label.letter
            self.variables = variables.lag_bindings(self.tree, source, named)
        elif mode is Mode.RATIONAL:
            named = None if label.letter in ("k", "n") else label.letter
            self.variables = variables.frequency_bindings(self.tree, source, named, in_cycles=label.in_cycles)

    def given_as(self, role: Role, parameters: Collection[str] = ()) -> "Phrase":
        """Refuses a letter that would pass for a parameter."""
        variables = self.variables.keys() & self.tree.names()
        refuse_hidden_variable(self.tree, self.text.source, role, self.text.label, variables, parameters)
        expected = _USUAL_VARIABLES[self.time.name] if self.mode is Mode.RATIONAL and not variables else ()
        refuse_flattened_power(self.tree, self.text.source, expected)
        self._role, self._is_s_known = role, "s" in parameters
        return self

    def _parsed(self) -> Node:
        text = self.text
        refuse_distribution(text.tokens, text.source)
        alone = names_in(text.tokens)
        context = Context(text.source, self.mode, alone, text.label.letter)
        if self.mode is not Mode.SEQUENCE:
            return parse(text.tokens, context)
        return parse_sequence(with_subscripts_closed(text.tokens, text.source, in_equation=False), context)

    def formula(self, *, keep_decimals: bool = False) -> Formula:
        """An answer is read with ``keep_decimals``. Its left side and its stray letters are for the checker."""
        source = self.text.source
        is_deviation = not keep_decimals and self._is_deviation()
        if not keep_decimals and self.text.tokens:
            refuse_leftovers(self.text.tokens, self.tree, source, may_have_unit=self._role is not None)
        doubt = lost_superscript(self.text.tokens, source, self.mode)
        bindings = self.variables | variables.constant_bindings(self.tree, source, self.variables)
        # Limits and zero denominators show only in the exact values, so those always come first.
        for keeping in sorted({False, keep_decimals}):
            evaluator = Evaluator(source, bindings, keep_decimals=keeping)
            try:
                expr = self._evaluated(evaluator)
            except ModelError as error:
                raise ModelError(f"{error}\n{doubt}" if doubt else str(error)) from None
        if is_deviation and expr.is_negative:
            raise source.error(self.tree.start, "A standard deviation cannot be negative.")
        expr = evaluator.arithmetic.power(expr, sp.Integer(2)) if is_deviation else expr
        _limits.PARAMETERS.check(len({symbol.name for symbol in self.objects.symbols} - self.variables.keys()))
        own_symbols = self.objects.own_symbols(self.variables)
        decimals, name = tuple(evaluator.decimals), self.text.label.process
        if self.time.is_continuous and self.mode is Mode.RATIONAL and not keep_decimals:
            require_real(expr)
        numbers, typed_decimals = self.tree.numbers(), self.tree.typed_decimals()
        return Formula(expr, own_symbols, decimals, name, doubt, numbers, typed_decimals, remark=self._remark())

    def _is_deviation(self) -> bool:
        """Whether the left side makes this the root of the variance that is asked for. A strange one is refused."""
        label, is_constant = self.text.label, not self.tree.names() & self.variables.keys()
        role = Role.VARIANCE if self._role is Role.SPECTRUM and is_constant and not label.letter else self._role
        label.require_meaning(role, self.text.source)
        if self.tree.kind != "name" and label.written in self.tree.names() - self.variables.keys():
            mend = "For an equation, give each sample its time, as in y(n) = 0.5 y(n-1) + x(n)."
            raise self.text.source.error(label.start, f"{label.written} stands on both sides. {mend}")
        return role is Role.VARIANCE and label.is_deviation

    def _remark(self) -> str | None:
        if self.time.is_continuous:
            hertz = next((name for name, value in self.variables.items() if value.has(sp.pi)), None)
            return (
                hertz and f"{hertz} is in hertz, so omega = 2 pi {hertz}, and {hertz}^2 was replaced by -s^2/(2 pi)^2."
            )
        if self.mode is Mode.SEQUENCE:
            return other_time.remark_on_lag(self.tree, set(self.variables))
        is_constant = self._role in (Role.FILTER, Role.SPECTRUM) and not (self.variables or self._is_s_known)
        return other_time.remark_on_constant(self.tree, is_filter=self._role is Role.FILTER) if is_constant else None

    def _evaluated(self, evaluator: Evaluator) -> sp.Expr:
        expr = evaluator.value(self.tree)
        if self.mode is not Mode.RATIONAL:
            return expr
        try:
            return (in_s if self.time.is_continuous else in_powers_of_z)(expr, evaluator.arithmetic)
        except ZeroDivisionError:
            raise ModelError("The formula divides by zero at every frequency. Check the denominator.") from None


def combined_formula(expr: sp.Expr, parts: Sequence[Formula], name: str | None = None) -> Formula:
    """A formula made from others."""
    _limits.PARAMETERS.check(len({s for part in parts for s in part.expr.free_symbols if not s.is_Dummy}))
    own_symbols = tuple(dict.fromkeys(symbol for part in parts for symbol in part.own_symbols))
    decimals = tuple(decimal for part in parts for decimal in part.decimals)
    numbers = frozenset().union(*(part.numbers for part in parts))
    typed_decimals = frozenset().union(*(part.typed_decimals for part in parts))
    return Formula(expr, own_symbols, decimals, name, None, numbers, typed_decimals)
