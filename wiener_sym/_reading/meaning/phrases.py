"""One formula, as tokens or as an object, taken through parsing and evaluation to a Formula."""

from collections.abc import Collection, Iterable

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ModelError
from wiener_sym._reading.meaning import stand_ins
from wiener_sym._reading.meaning.evaluation import Evaluator
from wiener_sym._reading.meaning.formula import Formula, PrintedDecimal
from wiener_sym._reading.meaning.rewriting import check_coefficients
from wiener_sym._reading.meaning.semantics import SEMANTICS
from wiener_sym._reading.meaning.typed_notation import Roles, brackets_in, letter_of_statistic
from wiener_sym._reading.meaning.variables import Bindings, constant_bindings
from wiener_sym._reading.syntax.bands import over_all_frequencies
from wiener_sym._reading.syntax.inputs import Text, time_of, tokenized
from wiener_sym._reading.syntax.leftovers import refuse_distribution, refuse_leftovers
from wiener_sym._reading.syntax.lost_scripts import lost_superscript, refuse_flattened_power, with_subscripts_closed
from wiener_sym._reading.syntax.objects import ObjectReader
from wiener_sym._reading.syntax.parser import parse
from wiener_sym._reading.syntax.ranges import parse_sequence
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import Context, SourceText
from wiener_sym._reading.text.tokens import names_in
from wiener_sym._reading.text.vocabulary import Mode, Role
from wiener_sym._symbols import Time, omega


class Phrase:
    """A parsed formula whose variable is known."""

    def __init__(self, value: object, mode: Mode, time: Time) -> None:
        time = time_of(value, time)
        value = tokenized(value, time=time)
        self._mode = mode
        self._semantics = SEMANTICS[time.name]
        self._objects = ObjectReader(time)
        self._role: Role | None = None
        self._parameters: Collection[str] = ()
        self.text = value.unlabelled() if isinstance(value, Text) else Text(SourceText(time), ())
        self._remark_on_level = None
        if mode is Mode.RATIONAL:
            self.text = over_all_frequencies(self.text)
        elif mode is Mode.SEQUENCE:
            self.text, self._remark_on_level = stand_ins.with_level_named(self.text)
        self.tree = self._parsed() if isinstance(value, Text) else self._objects.tree(value)
        self.variables: Bindings = {}
        if mode is not Mode.SCALAR:
            find = self._semantics.sequence_bindings if mode is Mode.SEQUENCE else self._semantics.transform_bindings
            self.variables = find(self.tree, self.text.source, self.text.label)

    def _parsed(self) -> Node:
        text = self.text
        refuse_distribution(text.tokens, text.source)
        context = Context(text.source, self._mode, names_in(text.tokens), text.label.letter)
        if self._mode is not Mode.SEQUENCE:
            return parse(text.tokens, context)
        return parse_sequence(with_subscripts_closed(text.tokens, text.source, in_equation=False), context)

    def given_as(self, role: Role, parameters: Collection[str] = ()) -> "Phrase":
        """Give the phrase its role, and refuse a letter that would wrongly pass for a parameter in that role."""
        source, variables = self.text.source, self.variables.keys() & self.tree.names()
        rules = self._semantics.hidden_variable_rules
        rules.refuse_hidden_variable(self.tree, self.text, role, variables, parameters)
        lacks_variable = self._mode is Mode.RATIONAL and not variables
        refuse_flattened_power(self.tree, source, source.notation.transform_letters if lacks_variable else ())
        self._role, self._parameters = role, parameters
        return self

    def formula(self) -> Formula:
        """Read the phrase as a part of a problem, in which every token must be understood."""
        source = self.text.source
        is_deviation = self._is_deviation()
        if self.text.tokens:
            refuse_leftovers(self.text.tokens, self.tree, source, may_have_unit=self._role is not None)
        expr, evaluator = self._evaluated(keep_decimals=False)
        if is_deviation:
            if expr.is_negative:
                raise source.error(self.tree.start, "A standard deviation cannot be negative.")
            expr = evaluator.arithmetic.power(expr, sp.Integer(2))
        if self._remark_on_level:
            stand_ins.require_level(self.text, expr)
        formula = self._described(expr, ())
        if self._mode is Mode.RATIONAL:
            check_coefficients(source.time, expr)
        return formula

    def answer(self) -> Formula:
        """Read the phrase with its decimals kept as symbols. Its left side and stray letters are for the checker."""
        # Limits and zero denominators show only in the exact values, so those come first.
        self._evaluated(keep_decimals=False)
        expr, evaluator = self._evaluated(keep_decimals=True)
        return self._described(expr, evaluator.decimals)

    def _is_deviation(self) -> bool:
        """Tell whether the left side makes this the root of the variance that is asked for. Refuse a strange one."""
        label, is_constant = self.text.label, not self.tree.names() & self.variables.keys()
        role = Role.VARIANCE if self._role is Role.SPECTRUM and is_constant and not label.letter else self._role
        label.require_meaning(role, self.text.source)
        if self.tree.kind != "name" and label.written in self.tree.names() - self.variables.keys():
            mend = "For an equation, give each sample its time, as in y(n) = 0.5 y(n-1) + x(n)."
            raise self.text.source.error(label.start, f"{label.written} stands on both sides. {mend}")
        return role is Role.VARIANCE and label.is_deviation

    def _taken_names(self) -> list[str]:
        variables, text = self.variables.keys() & self.tree.names(), self.text
        if text.label.letter == "tau":
            return []
        return stand_ins.taken_names(self.tree, text.source, self._mode, variables, is_given=self._role is not None)

    def _evaluated(self, *, keep_decimals: bool) -> tuple[sp.Expr, Evaluator]:
        bindings = self.variables | constant_bindings(self.tree, self.text.source, self.variables)
        bindings |= stand_ins.stand_in_bindings(self._taken_names(), self.tree, self.text.source)
        evaluator = Evaluator(self.text.source, bindings, keep_decimals=keep_decimals)
        try:
            expr = evaluator.value(self.tree)
            if self._mode is Mode.RATIONAL:
                expr = self._semantics.in_variable(expr, evaluator.arithmetic)
        except ZeroDivisionError:
            raise self._invalid("The formula divides by zero at every frequency. Check the denominator.") from None
        except ModelError as error:
            raise self._invalid(str(error)) from None
        return expr, evaluator

    def _invalid(self, message: str) -> ModelError:
        doubt = lost_superscript(self.text.tokens, self.text.source, self._mode)
        return ModelError(f"{message}\n{doubt}" if doubt else message)

    def _described(self, expr: sp.Expr, decimals: Iterable[PrintedDecimal]) -> Formula:
        _limits.PARAMETERS.check(len({symbol.name for symbol in self._objects.symbols} - self.variables.keys()))
        remark = self._semantics.remark(self.tree, self.variables, self._role, self._parameters)
        remarks = remark, self._remark_on_level, *map(stand_ins.remark_on, self._taken_names())
        return Formula(
            expr,
            own_symbols=self._objects.own_symbols(self.variables),
            decimals=tuple(decimals),
            name=self.text.label.process,
            doubt=lost_superscript(self.text.tokens, self.text.source, self._mode),
            numbers=self.tree.numbers(),
            typed_decimals=self.tree.typed_decimals(),
            remark=" ".join(filter(None, remarks)) or None,
            frequency=next(("f" if angle.has(sp.pi) else "omega" for angle in self._angles()), ""),
            typed_fractions=self.tree.typed_fractions(),
            notation=(*brackets_in(self.text.source), *self._letters_typed()),
            head=self.text.label.head if self.text.label.has_argument else "",
        )

    def _letters_typed(self) -> Roles:
        label = self.text.label
        if self._role is Role.SPECTRUM and label.has_argument:
            return letter_of_statistic("spectrum", label)
        if self._role is not Role.SEQUENCE or not self.text.tokens:
            return ()
        statistic, lag = letter_of_statistic("correlation", label), next(iter(self.variables), label.letter)
        # With no such left side, a formula in n may be an impulse response.
        return statistic if lag in (None, "t") or (lag == "n" and not statistic) else (*statistic, ("lag", lag))

    def _angles(self) -> list[sp.Expr]:
        return [meaning for name, meaning in self.variables.items() if meaning.has(omega) and name in self.tree.names()]
