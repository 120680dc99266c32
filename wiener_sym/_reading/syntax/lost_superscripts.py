"""Valid text that may not mean what it says, because a superscript was lost in copying."""

import re
from collections.abc import Collection, Sequence

from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, is_name
from wiener_sym._reading.text.vocabulary import LAG_LETTERS, Mode

_FLAT_TEN = re.compile(r"(?:×|\\times) ?10(?:[-−–]\d|[1-9](?![\d.]))")
_FLAT_BASE = re.compile(r"([zZ](?= ?[-−–]$)|[qs](?=[-−–])|(?<![\w.])10(?=[-−–])) ?[-−–]$")


def lost_superscript(tokens: Sequence[Token], source: SourceText, mode: Mode) -> str | None:
    """Return a sentence on a z-1 or a 0.5|k|, to be shown if the formula proves invalid."""
    for index, token in enumerate(tokens):
        after = tokens[index + 1 : index + 4]
        readings = _in_rational(token, after) if mode is Mode.RATIONAL else None
        if mode is Mode.SEQUENCE and after and not after[0].spaced:
            readings = _in_sequence(token, after)
        if readings:
            last, read_as, meant = readings
            written = source.quote(token.start, last.end)
            return f"{written} was read as {read_as}; if a superscript was lost, write {meant}."
    return None


def refuse_flattened_exponent(tree: Node, source: SourceText) -> None:
    """Refuse what nobody writes: 1 + 0.5z-1 for 0.5z, a + bz-1 with that spacing for a + bz - 1, or 10-3 for 7."""
    if ten := _FLAT_TEN.search(source.text, tree.start, tree.end):
        raise source.ambiguous(ten.start(), "a power of ten", "plain arithmetic", "Write it as in 2e-3 or 2*10^-3.")
    if source.text:
        for node in tree.of_kind("sum"):
            _refuse_exponent_as_term([term.unsigned for term in node.args], source)


def _refuse_exponent_as_term(terms: list[Node], source: SourceText) -> None:
    numbers = [term for term in terms if term.kind == "number"]
    is_spaced = any(source.text[term.start - 1].isspace() for term in terms[1:])
    for number in numbers:
        power, before = source.text[number.start : number.end], source.text[max(number.start - 4, 0) : number.start]
        base = _FLAT_BASE.search(before) if power.isdigit() else None
        if base and (len(numbers) > 1 or base[1] == "10" or (is_spaced and " " not in base[0])):
            mend = "If a superscript was lost, put it back; if not, add up the constants and space the signs."
            raise source.ambiguous(number.start, f"{base[1]}^-{power}", f"{base[1]} minus {power}", mend)


def refuse_flattened_power(tree: Node, source: SourceText, variables: Collection[str]) -> None:
    """Refuse the s2 of s2 + 3s + 2, but not that of (s + s1)(s + s2). ``variables`` are those that are expected."""
    names = tree.names() if source.text and tree.kind != "name" else set()
    for name in sorted(names):
        stem, digit = name[:-1], name[-1]
        is_in_series = not names.isdisjoint({f"{stem}0", f"{stem}1"})
        if digit in "23456789" and (stem in names or stem in variables) and not is_in_series:
            mend = f"Write {stem}^{digit}, or call the parameter {stem}_{digit}."
            raise source.ambiguous(tree.place_of(name), f"{stem}^{digit}", f"a parameter {name}", mend)


def _in_rational(token: Token, after: Sequence[Token]) -> tuple[Token, str, str] | None:
    """Find a z-1. Return its last token, how it was read, and what may have been meant."""
    if not is_name(token) or token.text[-1] not in "zZ" or len(after) < 2:
        return None
    sign, power = after[:2]
    if sign.text == "-" and not power.spaced and power.text.isdigit() and len(power.text) < 5:
        return power, f"{token.text} minus {power.text}", f"{token.text}^-{power.text}"
    return None


def _in_sequence(token: Token, after: Sequence[Token]) -> tuple[Token, str, str] | None:
    """Find a 0.5|k|. Return its last token, how it was read, and what may have been meant."""
    if token.kind in ("sign", "open") or len(after) < 3 or after[1].text not in LAG_LETTERS:
        return None
    if after[0].text == after[2].text == "|":
        base = "(...)" if token.kind == "close" else token.text[:20]
        return after[2], f"{base} times |{after[1].text}|", f"{base}^|{after[1].text}|"
    return None
