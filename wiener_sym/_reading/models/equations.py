"""Difference and differential equations, and sums of shifted processes."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import sympy as sp

from wiener_sym._errors import ModelError, ParseError, UnsupportedError
from wiener_sym._reading.meaning.evaluation import Evaluator
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.meaning.phrases import Text, time_of, tokenized, within_stack
from wiener_sym._reading.meaning.rewriting_in_s import require_real
from wiener_sym._reading.meaning.variables import constant_bindings
from wiener_sym._reading.models.operators import operator_bindings
from wiener_sym._reading.models.signals import equation_context, processes_in
from wiener_sym._reading.syntax.leftovers import refuse_leftovers
from wiener_sym._reading.syntax.objects import ObjectReader
from wiener_sym._reading.syntax.parser import parse
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.other_time import discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.subscripts import with_subscripts_closed
from wiener_sym._reading.text.tokens import split_at
from wiener_sym._reading.text.vocabulary import TIME_LETTERS
from wiener_sym._records import CONSTANT
from wiener_sym._symbols import DISCRETE, Time, k, s

Inputs = tuple[tuple[str, Formula], ...]


def _example(source: SourceText) -> str:
    return "y'(t) + 2 y(t) = x(t)" if source.time.is_continuous else "y(n) = 0.8 y(n-1) + x(n)"


class _Linear:
    """Sides of an equation, each as a transfer function for every process in it."""

    def __init__(
        self,
        sides: Sequence[Node],
        source: SourceText,
        letter: str | None,
        keep_decimals: bool,
        processes: frozenset[str] | None = None,
    ) -> None:
        """A constant term is taken only where the ``processes`` are given, whose bare names are no constants."""
        self.processes = processes
        time = {letter: source.time.lag} if letter else {}
        whole = Node("sum", None, tuple(sides))
        bindings = time | constant_bindings(whole, source, time)
        bindings |= operator_bindings(sides[0], whole, source)
        self.source = source
        self.evaluator = Evaluator(source, bindings, keep_decimals=keep_decimals)
        self.sides = [self._side(side) for side in sides]

    def _side(self, tree: Node) -> dict[str, sp.Expr]:
        terms: dict[str, list[sp.Expr]] = {}
        for term in tree.args if tree.kind == "sum" else (tree,):
            expr = self.evaluator.value(term)
            names = {symbol: name for name, symbol in self.evaluator.processes.items()}
            for name, transfer in self._terms(expr, names, term.start):
                if transfer.has(self.source.time.lag):
                    raise UnsupportedError(
                        self.source.pointing(term.start, "A coefficient depends on the time. It must be constant.")
                    )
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
        if not carriers:
            raise self.source.error(
                at, f"This term has no process in it. Write each with its time, as in {_example(self.source)}."
            )
        if not expr.is_Mul or len(carriers) > 1:
            raise self.source.error(
                at,
                "This term is not linear in the processes. "
                f"Write constants times samples, as in {_example(self.source)}.",
            )
        scale = sp.Mul(*(factor for factor in expr.args if factor is not carriers[0]))
        return [(name, scale * transfer) for name, transfer in self._terms(carriers[0], names, at)]

    def _is_constant(self, term: sp.Expr, sampled: Iterable[str]) -> bool:
        """Not v with its time left off, nor w_n among samples that are written as x(n)."""
        letters = {symbol.name for symbol in term.free_symbols}
        if self.processes is None or any(name.partition("_")[2] in TIME_LETTERS for name in letters):
            return False
        return not letters & {*self.processes, *sampled, self.source.time.variable.name, self.source.time.lag.name}


def _newest(side: Node, evaluator: Evaluator) -> tuple[str, int]:
    """The process of the latest sample, and how far that lies ahead. In continuous time, of the top derivative."""
    if evaluator.time.is_continuous:
        signals = [node for node in side.walk() if node.kind in ("sample", "derivative")]
        top = max(signals, key=lambda node: node.value if node.kind == "derivative" else 0, default=Node("sample", ""))
        return (top.args[0] if top.kind == "derivative" else top).value, 0
    shifts: dict[str, sp.Expr] = {}
    for node in side.walk():
        if node.kind == "sample":
            shift = evaluator.exact(node.args[0]) - k if node.args else sp.S.Zero
            shift = shift if shift.is_Integer else sp.S.Zero
            shifts[node.value] = max(shift, shifts.get(node.value, shift))
    name = max(shifts, key=shifts.__getitem__, default="")
    return name, int(shifts.get(name, 0))


def _holds_derivative(transfer: sp.Expr) -> bool:
    return transfer.xreplace({shift: sp.Dummy() for shift in transfer.atoms(sp.exp)}).has(s)


def _check_direction(alone: Node, output: str, left: dict[str, sp.Expr], source: SourceText, *, in_model: bool) -> None:
    """One sample stands alone on the right, where it may be the output of an equation written backwards."""
    other = alone.value
    is_differentiated = source.time.is_continuous and _holds_derivative(left.get(output, sp.S.Zero))
    if other != output and (other in left or (other == "y" and not in_model and not is_differentiated)):
        mend = f"Put the output alone on the left, as in {_example(source)}."
        raise source.ambiguous(alone.start, f"that {output} is the output", f"that {other} is", mend)


def solve_equation(
    value: object,
    processes: frozenset[str] = frozenset(),
    *,
    keep_decimals: bool = False,
    with_constant: bool = True,
    time: Time = DISCRETE,
) -> tuple[str, Inputs, sp.Expr]:
    """The output, the transfer function from each input, and the feedback. ``processes`` are known to be such."""
    value = tokenized(value, time=time) if isinstance(value, Text) else value
    time = time_of(value, time)
    objects, kind = ObjectReader(time, samples=True), "differential" if time.is_continuous else "difference"
    if isinstance(value, Text):
        if not time.is_continuous:
            value = value.part(with_subscripts_closed(value.tokens, value.source, in_equation=True))
        source, parts = value.source, split_at(value.tokens, ("=",))
        if len(parts) != 2:
            raise source.error(0, f"A {kind} equation has exactly one =, as in {_example(source)}.")
        context = equation_context(value, processes)
        sides, letter = [parse(part, context) for part in parts], context.letter
        if not keep_decimals:
            refuse_leftovers(value.tokens, Node("sum", None, tuple(sides)), source)
    elif isinstance(value, sp.Equality):
        source, sides = SourceText(time=time), [objects.tree(side) for side in value.args]
        times = {name for node in sides[0].walk() if node.kind == "sample" for name in node.names()}
        letter = min(times & ({"t"} if time.is_continuous else {"n"}) or times & {"k"} or times, default=None)
        if time.is_continuous and letter in ("n", "k"):
            raise discrete_refusal(source, 0, f"An equation with the index {letter}")
    else:
        raise ParseError(
            f"A {kind} equation is needed here. Give text such as {_example(SourceText(time=time))}, or a SymPy Eq."
        )
    for keeping in sorted({False, keep_decimals}):
        linear = _Linear(sides, source, letter, keeping, processes if with_constant else None)
        output, lead = _newest(sides[0], linear.evaluator)
        if not output:
            raise source.error(0, f"The left side must hold the output, as in {_example(source)}.")
        left, right = linear.sides
        if letter is None and output in right:
            raise source.error(0, f"{output} is on both sides. Give each sample its time, as in {_example(source)}.")
        if sides[1].kind == "sample" and sides[0].kind != "sample":
            _check_direction(sides[1], output, left, source, in_model=bool(processes))
        feedback = left.get(output, sp.S.Zero) - right.get(output, sp.S.Zero)
        if feedback == 0:
            raise ModelError(f"{output} cancels out of its own equation, which leaves it undefined.")
    own_symbols, decimals = objects.own_symbols({letter or ""}), tuple(linear.evaluator.decimals)
    numbers = sides[0].numbers() | sides[1].numbers()
    typed_decimals = sides[0].typed_decimals() | sides[1].typed_decimals()
    inputs = {name: right.get(name, sp.S.Zero) - left.get(name, 0) for name in right | left if name != output}
    if time.is_continuous and not keep_decimals:
        require_real(feedback, *inputs.values())
    transfers = tuple(
        (name, Formula(gain / feedback, own_symbols, decimals, output, None, numbers, typed_decimals, lead=lead))
        for name, gain in inputs.items()
    )
    return output, transfers, feedback


@within_stack
def read_difference_equation(
    value: object, *, keep_decimals: bool = False, with_constant: bool = False, time: Time = DISCRETE
) -> Formula:
    """The transfer function of an equation with one input and one output."""
    value = tokenized(value, time=time)
    time = time_of(value, time)
    if time.is_continuous and isinstance(value, Text) and [token.text for token in value.tokens[:5]] == list("h(t)="):
        raise ParseError("This is an impulse response, and a function of s is needed. laplace_transform gives it.")
    output, terms, _ = solve_equation(value, keep_decimals=keep_decimals, with_constant=with_constant, time=time)
    inputs, constant = [pair for pair in terms if pair[0] != CONSTANT], dict(terms).get(CONSTANT)
    if len(inputs) == 1:
        return replace(inputs[0][1], constant=constant.expr) if constant else inputs[0][1]
    if constant and not inputs and (keep_decimals or constant.expr.free_symbols <= {time.variable}):
        return replace(constant, expr=sp.S.Zero, constant=constant.expr)
    right = split_at(value.tokens, ("=",))[1] if isinstance(value, Text) else None
    is_zero = [token.text for token in right] == ["0"] if right else getattr(value, "rhs", None) == 0
    if not terms and is_zero:
        return Formula(sp.S.Zero, name=output)
    found = ", ".join(name for name, _ in inputs[:5]) or "none"
    raise ParseError(
        f"A filter has one input, as in {_example(SourceText(time=time))}, but the equation for {output} has: {found}."
    )


@within_stack
def read_combination(text: object, *, time: Time = DISCRETE) -> Inputs:
    """Each process in text such as "s(n) - v(n-1)", with its transfer function."""
    value = tokenized(text, time=time)
    if not isinstance(value, Text):
        raise ParseError(f"Text such as 's({time.instant}+1)' is needed here, not a {type(text).__name__}.")
    context = equation_context(value, processes_in(value))
    tree = parse(value.tokens, context)
    (side,) = _Linear([tree], value.source, context.letter, False).sides
    if not side:
        raise value.source.error(0, f"There is no process here. Name one, as in s({time.instant}).")
    # A shift in continuous time may be a decimal, which a page keeps as it was typed.
    decimals = tree.typed_decimals() if time.is_continuous else frozenset()
    return tuple((name, Formula(transfer, typed_decimals=decimals)) for name, transfer in side.items())
