"""Equations and sums of shifted processes, as a transfer function for each process in them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, cast

import sympy as sp

from wiener_sym._errors import ModelError, ParseError
from wiener_sym._reading.meaning.evaluation import Evaluator
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.meaning.rewriting import check_coefficients
from wiener_sym._reading.meaning.stand_ins import remark_on, stand_in_bindings, taken_names
from wiener_sym._reading.meaning.typed_notation import brackets_in
from wiener_sym._reading.meaning.variables import Bindings, constant_bindings
from wiener_sym._reading.models import signals
from wiener_sym._reading.syntax.inputs import Text, time_of, tokenized, within_stack
from wiener_sym._reading.syntax.leftovers import refuse_leftovers
from wiener_sym._reading.syntax.lost_scripts import with_subscripts_closed
from wiener_sym._reading.syntax.objects import ObjectReader
from wiener_sym._reading.syntax.parser import parse
from wiener_sym._reading.syntax.tree import Node, names_of
from wiener_sym._reading.text.source import Context, SourceText
from wiener_sym._reading.text.tokens import split_at, texts_of
from wiener_sym._reading.text.vocabulary import NOTATIONS, TIME_LETTERS, Mode
from wiener_sym._records import CONSTANT
from wiener_sym._symbols import Time, k, s

Inputs = tuple[tuple[str, Formula], ...]
# Among the inputs of a model's equation, this holds the terms in the time alone. It is no transfer function.
TONE = "(tone)"


class _Parsed(NamedTuple):
    """The sides of an equation, or the one side of a sum. ``letter`` is the time."""

    sides: Sequence[Node]
    source: SourceText
    letter: str | None
    own_symbols: tuple[sp.Symbol, ...] = ()


class _Linear:
    """Parsed sides, each as a transfer function for every process in it.

    A constant term is taken only where the ``processes`` are given, whose bare names are no constants.
    """

    def __init__(self, parsed: _Parsed, processes: frozenset[str] | None, *, keep_decimals: bool) -> None:
        self.source = source = parsed.source
        self.processes = processes
        self.letter = parsed.letter
        whole = Node("sum", None, tuple(parsed.sides))
        bindings = {parsed.letter: source.time.lag} if parsed.letter else {}
        taken = taken_names(whole, source, Mode.EQUATION, [parsed.letter or ""], is_given=True)
        self.remark = " ".join(map(remark_on, taken)) or None
        bindings |= stand_in_bindings(taken, whole, source) | constant_bindings(whole, source, bindings)
        sides = tuple(_without_tones(side, parsed.letter) for side in parsed.sides)
        bindings |= _KINDS[source.time.name].operator_bindings(sides[0], Node("sum", None, sides), source)
        self.evaluator = Evaluator(source, bindings, keep_decimals=keep_decimals)
        self.sides = [self._side(side) for side in parsed.sides]

    def _side(self, tree: Node) -> dict[str, sp.Expr]:
        terms: dict[str, list[sp.Expr]] = {}
        for term in tree.args if tree.kind == "sum" else (tree,):
            expr = self.evaluator.value(term)
            names = {symbol: name for name, symbol in self.evaluator.processes.items()}
            for name, transfer in self._terms(expr, names, term.start):
                if name != TONE and transfer.has(self.source.time.lag):
                    raise self.source.unsupported(term.start, "A coefficient depends on the time. It must be constant.")
                terms.setdefault(name, []).append(transfer)
        return {name: self.evaluator.arithmetic.add(parts) for name, parts in terms.items()}

    def _terms(self, expr: sp.Expr, names: dict[sp.Expr, str], at: int) -> list[tuple[str, sp.Expr]]:
        if expr == 0:
            return []
        if expr in names:
            return [(names[expr], sp.S.One)]
        if expr.is_Add:
            return [pair for term in expr.args for pair in self._terms(term, names, at)]
        carriers = [factor for factor in sp.Mul.make_args(expr) if not factor.free_symbols.isdisjoint(names)]
        if not carriers and self._is_constant(expr, names.values()):
            return [(CONSTANT, expr)]
        if not carriers and self._is_tone(expr, names.values(), at):
            return [(TONE, expr)]
        if not carriers:
            raise _error(self.source, at, "This term has no process in it. Write each with its time")
        if not expr.is_Mul or len(carriers) > 1:
            raise _error(self.source, at, "This term is not linear in the processes. Write constants times samples")
        scale = sp.Mul(*(factor for factor in expr.args if factor is not carriers[0]))
        return [(name, scale * transfer) for name, transfer in self._terms(carriers[0], names, at)]

    def _is_constant(self, term: sp.Expr, sampled: Iterable[str]) -> bool:
        """Tell whether a term is a constant, and not v with its time left off, nor w_n among samples such as x(n)."""
        letters = {symbol.name for symbol in term.free_symbols}
        if self.processes is None or any(name.partition("_")[2] in TIME_LETTERS for name in letters):
            return False
        return not letters & {*self.processes, *sampled, self.source.time.variable.name, self.source.time.lag.name}

    def _is_tone(self, term: sp.Expr, sampled: Iterable[str], at: int) -> bool:
        time = self.source.time
        if not self.processes or not term.has(time.lag) or term.has(time.variable):
            return False
        for name in sorted(symbol.name for symbol in term.free_symbols - {time.lag}):
            if name in {*self.processes, *sampled} or name.endswith(f"_{self.letter}"):
                mend = "A model is linear, and a tone has a constant amplitude and frequency and a uniform phase."
                raise self.source.unsupported(
                    at, f"{name} is a process, and cannot stand in a function of the time. {mend}"
                )
        return True


def _without_tones(side: Node, letter: str | None) -> Node:
    """Leave out the terms in the time alone, in which B and L are no operators."""
    terms = side.args if side.kind == "sum" else (side,)
    kept = tuple(term for term in terms if letter not in term.names() or any(term.of_kind("sample")))
    return side if len(kept) == len(terms) else Node("product", None, kept)


def _error(source: SourceText, at: int, message: str) -> ParseError:
    return source.error(at, f"{message}, as in {source.notation.equation_example}.")


def solve_equation(
    value: object,
    processes: frozenset[str] = frozenset(),
    *,
    keep_decimals: bool = False,
    with_constant: bool = True,
    time: Time,
) -> tuple[str, Inputs, sp.Expr]:
    """Return the output, the transfer function from each input, and the feedback. ``processes`` are known ones."""
    time = time_of(value, time)
    if isinstance(value, Text):
        parsed = _from_text(cast(Text, tokenized(value, time=time)), processes, keep_decimals=keep_decimals)
    else:
        parsed = _from_sympy(value, time)
    # Limits and cancellations show only in the exact values, so those come first.
    for keeping in (False, True) if keep_decimals else (False,):
        linear = _Linear(parsed, processes if with_constant else None, keep_decimals=keeping)
        output, lead, feedback = _output(parsed, linear, in_model=bool(processes))
    left, right = linear.sides
    gains = {name: right.get(name, sp.S.Zero) - left.get(name, 0) for name in right | left if name != output}
    if not keep_decimals:
        check_coefficients(time, feedback, *gains.values())
    whole = Node("sum", None, tuple(parsed.sides))
    common = Formula(sp.S.Zero, parsed.own_symbols, tuple(linear.evaluator.decimals), name=output, lead=lead)
    common = replace(common, numbers=whole.numbers(), typed_decimals=whole.typed_decimals(), remark=linear.remark)
    letter = (("time", parsed.letter),) if parsed.letter and isinstance(value, Text) else ()
    common = replace(common, typed_fractions=whole.typed_fractions(), notation=(*brackets_in(parsed.source), *letter))
    inputs = ((name, replace(common, expr=gain if name == TONE else gain / feedback)) for name, gain in gains.items())
    return output, tuple(pair for pair in inputs if pair[0] != TONE or pair[1].expr != 0), feedback


def _from_text(text: Text, processes: frozenset[str], *, keep_decimals: bool) -> _Parsed:
    source = text.source
    if source.notation.counts_instants:
        text = text.part(with_subscripts_closed(text.tokens, source, in_equation=True))
    parts = split_at(text.tokens, ("=",))
    if len(parts) != 2:
        raise _error(source, 0, f"A {source.notation.equation_name} has exactly one =")
    context = _KINDS[source.time.name].context(text, processes)
    sides = [parse(part, context) for part in parts]
    if not keep_decimals:
        refuse_leftovers(text.tokens, Node("sum", None, tuple(sides)), source)
    return _Parsed(sides, source, context.letter)


def _from_sympy(value: object, time: Time) -> _Parsed:
    source, objects = SourceText(time), ObjectReader(time, samples=True)
    if not isinstance(value, sp.Equality):
        name, example = source.notation.equation_name, source.notation.equation_example
        raise ParseError(f"A {name} is needed here. Give text such as {example}, or a SymPy Eq.")
    sides = [objects.tree(side) for side in value.args]
    names = names_of(sides[0].of_kind("sample"))
    letter = min(names & {time.instant.name} or names & {"k"} or names, default=None)
    if letter in ("n", "k"):
        source.require_discrete(0, f"An equation with the index {letter}")
    return _Parsed(sides, source, letter, objects.own_symbols({letter or ""}))


def _output(parsed: _Parsed, linear: _Linear, *, in_model: bool) -> tuple[str, int, sp.Expr]:
    """Return the process that the equation defines, its lead, and what multiplies it."""
    source, (left_tree, right_tree), (left, right) = parsed.source, parsed.sides, linear.sides
    output, lead = _KINDS[source.time.name].output(left_tree, linear.evaluator)
    if not output:
        raise _error(source, 0, "The left side must hold the output")
    if parsed.letter is None and output in right:
        raise _error(source, 0, f"{output} is on both sides. Give each sample its time")
    if right_tree.kind == "sample" and left_tree.kind != "sample":
        _check_direction(right_tree, output, left, source, in_model=in_model)
    feedback = left.get(output, sp.S.Zero) - right.get(output, sp.S.Zero)
    if feedback == 0:
        raise ModelError(f"{output} cancels out of its own equation, which leaves it undefined.")
    return output, lead, feedback


def _latest_sample(left: Node, evaluator: Evaluator) -> tuple[str, int]:
    shifts: dict[str, int] = {}
    for sample in left.of_kind("sample"):
        exact = evaluator.exact(sample.args[0]) - k if sample.args else sp.S.Zero
        shift = int(exact) if exact.is_Integer else 0
        shifts[sample.value] = max(shift, shifts.get(sample.value, shift))
    return max(shifts.items(), key=lambda pair: pair[1], default=("", 0))


def _highest_derivative(left: Node, evaluator: Evaluator) -> tuple[str, int]:
    found = [node for node in left.walk() if node.kind in ("sample", "derivative")]
    top = max(found, key=lambda node: node.value if node.kind == "derivative" else 0, default=Node("sample", ""))
    return (top.args[0] if top.kind == "derivative" else top).value, 0


class _Kind(NamedTuple):
    """A difference or a differential equation."""

    context: Callable[[Text, frozenset[str]], Context]
    operator_bindings: Callable[[Node, Node, SourceText], Bindings]
    # The process that a left side defines, or "" if it has none, and how many samples it lies ahead.
    output: Callable[[Node, Evaluator], tuple[str, int]]


_KINDS = {
    "discrete": _Kind(signals.difference_context, signals.delay_bindings, _latest_sample),
    "continuous": _Kind(signals.differential_context, signals.differentiation_bindings, _highest_derivative),
}


def _check_direction(alone: Node, output: str, left: dict[str, sp.Expr], source: SourceText, *, in_model: bool) -> None:
    """Refuse a sample that stands alone on the right, if it may be the output of an equation written backwards."""
    other = alone.value
    transfer = left.get(output, sp.S.Zero)
    without_delays = transfer.xreplace({shift: sp.Dummy() for shift in transfer.atoms(sp.exp)})
    is_differentiated = source.notation.has_derivatives and without_delays.has(s)
    if other != output and (other in left or (other == "y" and not in_model and not is_differentiated)):
        mend = f"Put the output alone on the left, as in {source.notation.equation_example}."
        raise source.ambiguous(alone.start, f"that {output} is the output", f"that {other} is", mend)


def transfer_of_equation(value: Any, *, keep_decimals: bool, with_constant: bool, time: Time) -> Formula:
    """Read the transfer function of an equation with one input and one output. Text must be tokenized already."""
    if time.is_continuous and isinstance(value, Text) and texts_of(value.tokens[:5]) == list("h(t)="):
        raise ParseError("This is an impulse response, and a function of s is needed. laplace_transform gives it.")
    output, terms, _ = solve_equation(value, keep_decimals=keep_decimals, with_constant=with_constant, time=time)
    inputs, constant = [pair for pair in terms if pair[0] != CONSTANT], dict(terms).get(CONSTANT)
    if len(inputs) == 1:
        return replace(inputs[0][1], constant=constant.expr) if constant else inputs[0][1]
    if constant and not inputs and (keep_decimals or constant.expr.free_symbols <= {time.variable}):
        return replace(constant, expr=sp.S.Zero, constant=constant.expr)
    has_zero_on_right = texts_of(value.tokens[-2:]) == ["=", "0"] if isinstance(value, Text) else value.rhs == 0
    if not terms and has_zero_on_right:
        return Formula(sp.S.Zero, name=output)
    found, example = ", ".join(name for name, _ in inputs[:5]) or "none", NOTATIONS[time.name].equation_example
    raise ParseError(f"A filter has one input, as in {example}, but the equation for {output} has: {found}.")


@within_stack
def read_combination(text: object, *, time: Time) -> Inputs:
    """Read each process in text such as "s(n) - v(n-1)", with its transfer function."""
    value = tokenized(text, time=time)
    if not isinstance(value, Text):
        raise ParseError(f"Text such as 's({time.instant}+1)' is needed here, not a {type(text).__name__}.")
    context = _KINDS[value.source.time.name].context(value, signals.processes_of(signals.samples_in(value)))
    tree = parse(value.tokens, context)
    linear = _Linear(_Parsed([tree], value.source, context.letter), None, keep_decimals=False)
    (side,) = linear.sides
    if not side:
        raise value.source.error(0, f"There is no process here. Name one, as in s({time.instant}).")
    # A shift that is no count of samples may be a decimal, which a page is to keep as it was typed.
    decimals = frozenset() if NOTATIONS[time.name].counts_instants else tree.typed_decimals()
    return tuple(
        (name, Formula(transfer, typed_decimals=decimals, remark=linear.remark)) for name, transfer in side.items()
    )
