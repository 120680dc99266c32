"""Which names in an equation are processes, judged before parsing."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from wiener_sym._reading.meaning.phrases import Text
from wiener_sym._reading.syntax.joined_letters import Context
from wiener_sym._reading.text.derivatives import unread_derivative
from wiener_sym._reading.text.other_time import discrete_refusal
from wiener_sym._reading.text.tokens import Token, closing_index, is_name, names_in, outermost, split_at
from wiener_sym._reading.text.vocabulary import FUNCTIONS, TIME_LETTERS, WHOLE_WORDS, Mode, word_set
from wiener_sym._symbols import DISCRETE, Time

_USUAL_SIGNALS = word_set("x y u v w")


class ProcessSample(NamedTuple):
    process: str
    letter: str
    subscripted: bool


def samples_in(tokens: Sequence[Token], time: Time = DISCRETE) -> list[ProcessSample]:
    """What looks like x(n), x[n-1], x_n or x_{n-1}. In continuous time, like x(t) or x'."""
    found = []
    for index, token in enumerate(tokens):
        if not is_name(token) or token.text in FUNCTIONS:
            continue
        after = [other.text for other in tokens[index + 1 : index + 6]] + [""] * 5
        process, _, subscript = token.text.rpartition("_")
        if time.is_continuous:
            if token.order or (after[0] in ("(", "[") and after[1] == "t"):
                found.append(ProcessSample(token.text, "t", False))
        elif after[0] in ("(", "[") and after[1] in TIME_LETTERS:
            found.append(ProcessSample(token.text, after[1], False))
        elif after[0] == "_" and after[2] in TIME_LETTERS:
            found.append(ProcessSample(token.text, after[2], True))
        elif process and subscript in TIME_LETTERS and after[0] not in ("(", "["):
            found.append(ProcessSample(process, subscript, True))
    return found


def is_equation(value: object) -> bool:
    if not isinstance(value, Text):
        return isinstance(value, sp.Equality)
    sides = split_at(value.tokens, ("=",))
    if len(sides) < 2:
        return False
    if value.source.time.is_continuous:
        if any(token.order and token.text != "delta" for token in value.tokens):
            return True
        if "s" not in names_in(value.tokens) and _has_operator(value, sides[0]):
            return True
    return bool(samples_in(sides[0])) and value.source.time.variable.name not in names_in(sides[1]) - processes_in(
        value
    )


def _has_operator(text: Text, left: Sequence[Token]) -> bool:
    """As in (D + 2) y = x and y = d/dt (x + v), but not in H(D) = or D(jw) =."""
    if _unread(text) is not None and ("d" in names_in(text.tokens) or "dt" in names_in(left)):
        return True
    return len(left) > 1 and "D" in names_in(left) and left[0].text in ("(", "D") and left[1].kind != "open"


def _unread(text: Text) -> int | None:
    return unread_derivative(text.source, text.tokens[0].start, text.tokens[-1].end) if text.tokens else None


def processes_in(text: Text) -> frozenset[str]:
    return frozenset(sample.process for sample in samples_in(text.tokens, text.source.time))


def _untimed_processes(tokens: Sequence[Token], known: frozenset[str]) -> frozenset[str]:
    """In x = a s + v, a name is a gain where its term has a process that is ``known``."""
    found: frozenset[str] = frozenset()
    for term in split_at(tokens, ("=", "+", "-")):
        names = names_in(term)
        found |= names & {*known, *TIME_LETTERS, "z"} if names & known else names
        for inside in _brackets_holding(known, term):
            found |= _untimed_processes(inside, known)
    return found


def _brackets_holding(names: frozenset[str], term: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """What stands in each of the term's brackets that has one of those names."""
    insides = (term[at + 1 : closing_index(term, at)] for at, token in outermost(term) if token.kind == "open")
    return (inside for inside in insides if names_in(inside) & names)


def equation_context(text: Text, processes: frozenset[str]) -> Context:
    if text.source.time.is_continuous:
        return _continuous_context(text, processes)
    samples = samples_in(text.tokens)
    if not samples:
        return Context(text.source, Mode.EQUATION, processes=_untimed_processes(text.tokens, processes))
    first = next((sample for sample in samples if not sample.subscripted), samples[0])
    if other := next((s for s in samples if s.letter != first.letter and not s.subscripted), None):
        at = next(token.start for token in text.tokens if token.text == other.letter)
        raise text.source.error(at, f"The time is both {first.letter} and {other.letter}. Use one letter.")
    known = processes | {samples[0].process} | {s.process for s in samples if len(s.process) == 1}
    subscripted = first.subscripted or (samples[0].subscripted and samples[0].letter == first.letter)
    return Context(text.source, Mode.EQUATION, names_in(text.tokens), first.letter, known, subscripted, bool(processes))


def _continuous_context(text: Text, processes: frozenset[str]) -> Context:
    """A process may stand bare, with its time or with primes, all in one equation."""
    _refuse_other_notations(text)
    marked = processes_in(text)
    # Dx(t) is D times x where either also stands alone.
    glued = (name for name in marked - processes if _may_hold_gain(name))
    marked |= {name[-1] for name in glued if names_in(text.tokens) & {name[:-1], name[-1]}}
    known = processes | {name for name in marked if not _is_gain_times(name, marked | processes)}
    if "t" not in names_in(text.tokens):
        known |= _bare_signals(text, text.tokens, known, in_model=bool(processes))
    elif not processes:
        known -= {name for name in marked if _may_hold_gain(name)}
    return Context(text.source, Mode.EQUATION, names_in(text.tokens), "t", known, in_model=bool(processes))


def _refuse_other_notations(text: Text) -> None:
    tokens, source = text.tokens, text.source
    at = next((token.start for token in tokens if token.text == "dt"), _unread(text))
    if at is not None:
        raise source.error(
            at, "This derivative is not understood. Take each signal's by itself, as in dx/dt, d^2x/dt^2 or x'(t)."
        )
    indexed = [sample for sample in samples_in(tokens) if sample.letter in ("n", "k") or sample[1:] == ("t", True)]
    if len(indexed) > (1 if all(sample.subscripted for sample in indexed) else 0) and not processes_in(text):
        raise discrete_refusal(source, tokens[0].start, f"An equation with the index {indexed[0].letter}")


def _may_hold_gain(name: str) -> bool:
    return _is_gain_times(name, _USUAL_SIGNALS)


def _is_gain_times(name: str, processes: frozenset[str]) -> bool:
    """As ax and RCx are of x."""
    is_gain = name.isalpha() and (len(name) == 2 or name[:-1].isupper())
    return is_gain and name[-1] in processes and name not in WHOLE_WORDS


def _bare_signals(text: Text, tokens: Sequence[Token], known: frozenset[str], *, in_model: bool) -> frozenset[str]:
    """A term with no known process has one of its own: its only name, or the x of b x."""
    found: frozenset[str] = frozenset()
    for term in split_at(tokens, ("=", "+", "-")):
        names = names_in(term) - FUNCTIONS.keys() - {"pi"}
        if not any(name in known or _is_gain_times(name, known) for name in names):
            own = names & _USUAL_SIGNALS if len(names) > 1 else names
            if not in_model and (glued := next((token for token in term if _may_hold_gain(token.text)), None)):
                product, mend = f"{glued.text[:-1]} * {glued.text[-1]}", "Write the *, or rename the process."
                raise text.source.ambiguous(glued.start, f"the process {glued.text}", product, mend)
            found |= own if own or in_model else names
        for inside in _brackets_holding(known, term):
            found |= _bare_signals(text, inside, known, in_model=in_model)
    return found
