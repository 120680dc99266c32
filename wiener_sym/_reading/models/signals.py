"""Which names in an equation are processes, judged before parsing, and which stand for a delay or a derivative."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from wiener_sym._errors import ParseError
from wiener_sym._reading.meaning.variables import OPERATORS, Bindings
from wiener_sym._reading.syntax.inputs import Text
from wiener_sym._reading.syntax.tree import Node, names_of
from wiener_sym._reading.text.layouts import UNREAD_DERIVATIVE
from wiener_sym._reading.text.source import Context, SourceText
from wiener_sym._reading.text.tokens import Token, closing_index, names_in, outermost, split_at, texts_of
from wiener_sym._reading.text.vocabulary import FUNCTIONS, TIME_LETTERS, WHOLE_WORDS, Mode, word_set
from wiener_sym._symbols import s

_USUAL_SIGNALS = word_set("x y u v w")


class ProcessSample(NamedTuple):
    process: str
    letter: str
    subscripted: bool


def samples_in(text: Text) -> list[ProcessSample]:
    return _timed_signals(text.tokens) if text.source.notation.has_derivatives else indexed_samples(text.tokens)


def indexed_samples(tokens: Sequence[Token]) -> list[ProcessSample]:
    """Find what looks like x(n), x[n-1], x_n or x_{n-1}, with any letter for the time."""
    found = []
    for token, after in _names_with_followers(tokens):
        process, _, subscript = token.text.rpartition("_")
        if after[0] in ("(", "[") and after[1] in TIME_LETTERS:
            found.append(ProcessSample(token.text, after[1], False))
        elif after[0] == "_" and after[2] in TIME_LETTERS:
            found.append(ProcessSample(token.text, after[2], True))
        elif process and subscript in TIME_LETTERS and after[0] not in ("(", "["):
            found.append(ProcessSample(process, subscript, True))
    return found


def _timed_signals(tokens: Sequence[Token]) -> list[ProcessSample]:
    """Find what looks like x(t) or x'."""
    return [
        ProcessSample(token.text, "t", False)
        for token, after in _names_with_followers(tokens)
        if token.order or (after[0] in ("(", "[") and after[1] == "t")
    ]


def _names_with_followers(tokens: Sequence[Token]) -> Iterator[tuple[Token, list[str]]]:
    """Yield each name that is no function, with the texts of the three tokens after it."""
    texts = [*texts_of(tokens), "", "", ""]
    for at, token in enumerate(tokens):
        if token.is_name and token.text not in FUNCTIONS:
            yield token, texts[at + 1 : at + 4]


def processes_of(samples: Iterable[ProcessSample]) -> frozenset[str]:
    return frozenset(sample.process for sample in samples)


def difference_context(text: Text, processes: frozenset[str]) -> Context:
    """Find the letter for the time and the processes in a difference equation, beside those that are known."""
    samples = indexed_samples(text.tokens)
    if not samples:
        return Context(text.source, Mode.EQUATION, processes=_untimed_processes(text.tokens, processes))
    first = next((sample for sample in samples if not sample.subscripted), samples[0])
    if other := next((s for s in samples if s.letter != first.letter and not s.subscripted), None):
        at = next(token.start for token in text.tokens if token.text == other.letter)
        raise text.source.error(at, f"The time is both {first.letter} and {other.letter}. Use one letter.")
    known = processes | {samples[0].process} | {s.process for s in samples if len(s.process) == 1}
    subscripted = first.subscripted or (samples[0].subscripted and samples[0].letter == first.letter)
    return Context(text.source, Mode.EQUATION, names_in(text.tokens), first.letter, known, subscripted, bool(processes))


def _untimed_processes(tokens: Sequence[Token], known: frozenset[str]) -> frozenset[str]:
    """Find the processes in x = a s + v. A name is a gain where its term has a process that is ``known``."""
    found: frozenset[str] = frozenset()
    for term in split_at(tokens, ("=", "+", "-")):
        names = names_in(term)
        found |= names & {*known, *TIME_LETTERS, "z"} if names & known else names
        for inside in _brackets_holding(known, term):
            found |= _untimed_processes(inside, known)
    return found


def _brackets_holding(names: frozenset[str], term: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """Yield what stands in each of the term's brackets that has one of those names."""
    insides = (term[at + 1 : closing_index(term, at)] for at, token in outermost(term) if token.kind == "open")
    return (inside for inside in insides if names_in(inside) & names)


def differential_context(text: Text, processes: frozenset[str]) -> Context:
    """Find the processes in a differential equation, in which each may stand bare, with its time or with primes."""
    _refuse_other_notations(text)
    names, marked = names_in(text.tokens), processes_of(_timed_signals(text.tokens))
    # Dx(t) is D times x where either also stands alone.
    marked |= {name[-1] for name in marked - processes if _may_hold_gain(name) and names & {name[:-1], name[-1]}}
    known = processes | {name for name in marked if not _is_gain_times(name, marked | processes)}
    if "t" not in names:
        known |= _bare_signals(text, text.tokens, known, in_model=bool(processes))
    elif not processes:
        known -= {name for name in marked if _may_hold_gain(name)}
    return Context(text.source, Mode.EQUATION, names, "t", known, in_model=bool(processes))


def _place_of_unread_derivative(text: Text) -> int | None:
    found = text.tokens and UNREAD_DERIVATIVE.search(text.source.text, text.tokens[0].start, text.tokens[-1].end)
    return found.start() if found else None


def _refuse_other_notations(text: Text) -> None:
    tokens, source = text.tokens, text.source
    at = next((token.start for token in tokens if token.text == "dt"), _place_of_unread_derivative(text))
    if at is not None:
        raise source.error(
            at, "This derivative is not understood. Take each signal's by itself, as in dx/dt, d^2x/dt^2 or x'(t)."
        )
    indexed = [s for s in indexed_samples(tokens) if s.letter in ("n", "k") or (s.letter == "t" and s.subscripted)]
    # One subscript alone may belong to a parameter, such as omega_n.
    is_indexed = len(indexed) > 1 or any(not sample.subscripted for sample in indexed)
    if is_indexed and not _timed_signals(tokens):
        raise source.discrete_refusal(tokens[0].start, f"An equation with the index {indexed[0].letter}")


def _may_hold_gain(name: str) -> bool:
    return _is_gain_times(name, _USUAL_SIGNALS)


def _is_gain_times(name: str, processes: frozenset[str]) -> bool:
    """Tell whether the name is a gain joined to one of the processes, as ax and RCx are to x."""
    is_gain = name.isalpha() and (len(name) == 2 or name[:-1].isupper())
    return is_gain and name[-1] in processes and name not in WHOLE_WORDS


def _bare_signals(text: Text, tokens: Sequence[Token], known: frozenset[str], *, in_model: bool) -> frozenset[str]:
    """Find the process of each term that has no known one. It is the only name in the term, or the x of b x."""
    found: frozenset[str] = frozenset()
    for term in split_at(tokens, ("=", "+", "-")):
        names = names_in(term) - FUNCTIONS.keys() - {"pi"}
        if not any(name in known or _is_gain_times(name, known) for name in names):
            own = names & _USUAL_SIGNALS if len(names) > 1 else names
            word = next((token for token in term if _may_hold_gain(token.text)), None)
            if word and not in_model:
                product, mend = f"{word.text[:-1]} * {word.text[-1]}", "Write the *, or rename the process."
                raise text.source.ambiguous(word.start, f"the process {word.text}", product, mend)
            found |= own if own or in_model else names
        for inside in _brackets_holding(known, term):
            found |= _bare_signals(text, inside, known, in_model=in_model)
    return found


def is_equation(value: object) -> bool:
    """Tell an equation between processes from a formula with a left side. Text must be tokenized already."""
    if not isinstance(value, Text):
        return isinstance(value, sp.Equality)
    sides, time = split_at(value.tokens, ("=",)), value.source.time
    if len(sides) < 2:
        return False
    if value.source.notation.has_derivatives and _has_derivative(value, sides[0]):
        return True
    if not indexed_samples(sides[0]):
        return False
    return time.variable.name not in names_in(sides[1]) - processes_of(samples_in(value))


def _has_derivative(text: Text, left: Sequence[Token]) -> bool:
    """Find a prime, or an operator as in (D + 2) y = x and y = d/dt (x + v), but not in H(D) = or D(jw) =."""
    names = names_in(text.tokens)
    if any(token.order and token.text != "delta" for token in text.tokens):
        return True
    if "s" in names:
        return False
    if _place_of_unread_derivative(text) is not None and ("d" in names or "dt" in names_in(left)):
        return True
    return len(left) > 1 and "D" in names_in(left) and left[0].text in ("(", "D") and left[1].kind != "open"


def delay_bindings(left: Node, whole: Node, source: SourceText) -> Bindings:
    """Take L, B and q^-1 for delays in (1 - 0.5 L) y(n) = x(n), where no sample is shifted in the usual way.

    ``whole`` holds both sides. A letter that may be an operator or a parameter is refused.
    """
    samples = list(whole.of_kind("sample"))
    is_shifted = any(sample.args and sample.args[0].kind != "name" for sample in samples)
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
