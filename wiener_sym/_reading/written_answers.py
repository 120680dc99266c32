"""What a written answer has around its formula: a chain of equal signs, a "where" clause, and estimates as s[n|n]."""

import re
from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ParseError
from wiener_sym._reading.meaning.phrases import Text
from wiener_sym._reading.syntax.labels import split_label
from wiener_sym._reading.text.layouts import on_one_line
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import closing_index, is_name, split_at, tokenize
from wiener_sym._reading.text.vocabulary import TIME_LETTERS
from wiener_sym._reading.values.readers import read_sequence
from wiener_sym._symbols import DISCRETE, Time

_NAME = r"(?![nkz]\b)\\?[^\W\d_][^\W_]{0,15}(?:_\{?\w{1,16}\}?)?(?:\([znkst]\))?"
_WHERE = re.compile(rf"\bwhere\s+(?={_NAME} *[=≈])")
_DEFINITION = re.compile(rf"(?:^|[\n;,]|\band\b) *({_NAME}) *[=≈]")
_IN_OTHER_WORDS = re.compile(r"\broughly\b|\bthat is,")


def spelt_out(text: str, meanings: Mapping[str, str]) -> str:
    """With each of those names replaced by its text, in which the others may stand."""
    if not meanings:
        return text
    names = "|".join(map(re.escape, sorted(meanings, key=len, reverse=True)))
    pattern = re.compile(rf"(?<![^\W\d])(?<!\\)(?:{names})(?![\w'])")

    def replaced(text: str) -> str:
        _limits.FORMULA_LENGTH.check(sum(len(meanings[name]) for name in pattern.findall(text)))
        return pattern.sub(lambda found: meanings[found[0]], text)

    for _ in range(len(meanings) + 1):
        if not pattern.search(text):
            return text
        text = replaced(text)
    raise ParseError("The definitions after 'where' need each other. Give one of them a value.")


def with_definitions_in_place(text: str) -> str:
    """ "b/(1 - a/z) where a = 0.5, b = 2" as one formula. The clause ends at a blank line."""
    _limits.FORMULA_LENGTH.check(len(text))
    formula, *clause = _WHERE.split(text, maxsplit=1)
    if not clause:
        return text
    _, *pieces = _DEFINITION.split(clause[0].partition("\n\n")[0])
    bodies = (re.split("[=≈]", body)[0].strip().rstrip(".,;") for body in pieces[1::2])
    meanings = {name: f"({body})" for name, body in zip(pieces[::2], bodies, strict=True)}
    return spelt_out(formula.rstrip(", \n"), meanings)


def claims_in(text: str, *, time: Time = DISCRETE) -> list[str]:
    """ "MSE = 1 - 0.9^4 ≈ 0.344" claims two values, each of which keeps the left side."""
    source = on_one_line(SourceText(_IN_OTHER_WORDS.sub("=", text), time=time))
    tokens = tokenize(source)
    parts = split_at(tokens, ("=",))
    if len(parts) < 2 or not all(parts):
        return [text]
    sides = [source.text[part[0].start : part[-1].end] for part in parts]
    try:
        split_label(tokens, source)
    except ParseError:
        return sides
    return sides if any(token.text in ("<", ">") for token in parts[0]) else [f"{sides[0]} = {s}" for s in sides[1:]]


def by_time_of_data(text: Text) -> tuple[Text, sp.Expr | None]:
    """An estimate s[n+1|n] is the output at n, the time of its latest datum, with the lead 1. With no bar, no lead."""
    tokens, dropped, leads = text.tokens, set[int](), []
    for at in range(1, len(tokens) - 1):
        is_index = tokens[at].kind == "open" and (is_name(tokens[at - 1]) or tokens[at - 1].text == "_")
        if not is_index or tokens[at + 1].text not in TIME_LETTERS:
            continue
        times = split_at(tokens[at + 1 : closing_index(tokens, at)], ("|",))
        if len(times) == 2 and times[1] and times[1][0].text == times[0][0].text:
            label = text.label._replace(letter=times[0][0].text)
            estimated, latest = (read_sequence(Text(text.source, time, label)).expr for time in times)
            leads.append(estimated - latest)
            if leads[-1] != leads[0]:
                raise text.source.error(
                    tokens[at].start,
                    "This estimate looks ahead by another number of steps than the first, and so is another filter's "
                    "output. Write the equation in one kind alone, such as s[n|n] and s[n-1|n-1].",
                )
            dropped.update(range(at + 1, at + 2 + len(times[0])))
    kept = [token for at, token in enumerate(tokens) if at not in dropped]
    return (replace(text, tokens=kept), leads[0]) if leads else (text, None)
