"""What only a written answer has: chains of equal signs, "where" clauses, estimates as s[n|n], and products as qr."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ParseError
from wiener_sym._reading.meaning.phrases import Phrase
from wiener_sym._reading.models.signals import is_equation
from wiener_sym._reading.syntax.inputs import Text
from wiener_sym._reading.syntax.labels import split_label
from wiener_sym._reading.text.layouts import on_one_line
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokenizer import tokenize
from wiener_sym._reading.text.tokens import closing_index, names_in, split_at
from wiener_sym._reading.text.vocabulary import KNOWN_WORDS, TIME_LETTERS, Mode
from wiener_sym._reading.values.readers import read_sequence
from wiener_sym._symbols import Time

_NAME = r"(?![nkz]\b)\\?[^\W\d_][^\W_]{0,15}(?:_\{?\w{1,16}\}?)?(?:\([znkst]\))?"
_WHERE = re.compile(rf"\bwhere\s+(?={_NAME} *[=≈])")
_DEFINITION = re.compile(rf"(?:^|[\n;,]|\band\b) *({_NAME}) *[=≈]")
_IN_OTHER_WORDS = re.compile(r"(?:, *)?\bor about\b|\broughly\b|\bthat is,")
_ALSO_IN_DECIBELS = re.compile(r"(?<=[\d)]) \(([-−]?[\d.]{1,20} ?dB)\) *$")
_PLUS_MINUS = re.compile(r"±|\\pm(?![a-z])|\+/-")
_LONGEST_PRODUCT = 40


def spelt_out(text: str, meanings: Mapping[str, str]) -> str:
    """Replace each of those names by its text, in which the others may stand."""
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
    """Write "b/(1 - a/z) where a = 0.5, b = 2" as one formula. The clause ends at a blank line."""
    _limits.FORMULA_LENGTH.check(len(text))
    formula, *clause = _WHERE.split(text, maxsplit=1)
    if not clause:
        return text
    _, *pieces = _DEFINITION.split(clause[0].partition("\n\n")[0])
    bodies = (re.split("[=≈]", body)[0].strip().rstrip(".,;") for body in pieces[1::2])
    meanings = {name: f"({body})" for name, body in zip(pieces[::2], bodies, strict=True)}
    return spelt_out(formula.rstrip(", \n"), meanings)


def with_pairs_apart(text: str) -> str:
    """Write both values of each item such as 0.5 ± 0.3j. Text with several left sides is left as it is."""
    left, equals, body = text.rpartition("=")
    if "=" in left or not _PLUS_MINUS.search(body):
        return text
    items = re.split(r", |;", body.strip().removeprefix("[").removesuffix("]"))
    both = (dict.fromkeys(_PLUS_MINUS.sub(sign, item) for sign in "+-") for item in items)
    return f"{left}{equals} [{', '.join(f'({value})' for pair in both for value in pair)}]"


def claims_in(text: str, *, time: Time) -> list[str]:
    """Split "MSE = 1 - 0.9^4 ≈ 0.344" into the two values that it claims, each of which keeps the left side."""
    source = on_one_line(SourceText(time, _ALSO_IN_DECIBELS.sub(r"= \1", _IN_OTHER_WORDS.sub("=", text))))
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
    """Read an estimate s[n+1|n] as the output at n, the time of its latest datum, and return the lead 1 with it.

    With no such bar in the text, the lead is None.
    """
    tokens, dropped, leads = text.tokens, set[int](), []
    for at in range(1, len(tokens) - 1):
        is_index = tokens[at].kind == "open" and (tokens[at - 1].is_name or tokens[at - 1].text == "_")
        if not is_index or tokens[at + 1].text not in TIME_LETTERS:
            continue
        times = split_at(tokens[at + 1 : closing_index(tokens, at)], ("|",))
        if len(times) == 2 and times[1] and times[1][0].text == times[0][0].text:
            label = text.label._replace(letter=times[0][0].text)
            parts = (Text(text.source, own, label) for own in times)
            estimated, latest = (read_sequence(part, time=text.source.time).expr for part in parts)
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


def products_in(text: Text, parameters: Collection[str]) -> dict[str, sp.Tuple]:
    """Return the factors of each name, such as qr, that spells a product of the parameters in just one way.

    They are to go among the ``known`` names of a text.
    """
    words = (word for word in names_in(text.tokens) - KNOWN_WORDS if word not in parameters)
    spellings = {word: _spellings(word, parameters) for word in words if len(word) <= _LONGEST_PRODUCT}
    return {word: sp.Tuple(*map(sp.Symbol, ways[0])) for word, ways in spellings.items() if len(ways) == 1}


def _spellings(word: str, names: Collection[str]) -> list[tuple[str, ...]]:
    """Find at most two ways to spell a word with the names, which is enough to tell whether there is just one."""
    up_to: list[list[tuple[str, ...]]] = [[()]]
    for end in range(1, len(word) + 1):
        last = (name for name in names if word.endswith(name, 0, end))
        up_to.append([(*before, name) for name in last for before in up_to[end - len(name)]][:2])
    return up_to[-1]


def has_only_hertz(text: Text) -> bool:
    """Tell whether a function in continuous time has an f, and no other letter that could be its variable."""
    if is_equation(text):
        return False
    phrase = Phrase(text, Mode.RATIONAL, text.source.time)
    return "f" in phrase.tree.names() and not phrase.variables
