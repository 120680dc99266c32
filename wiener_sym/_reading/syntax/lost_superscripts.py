"""Valid text that may not mean what it says, most often because a superscript was lost in copying."""

import re
from collections.abc import Collection, Sequence

from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, is_name
from wiener_sym._reading.text.vocabulary import LAG_LETTERS, Mode, word_set

_FLAT_TEN = re.compile(r"(?:×|\\times) ?10(?:[-−–]\d|[1-9](?![\d.]))")
_FLAT_BASE = re.compile(r"([zZ](?= ?[-−–]$)|[qs](?=[-−–])|(?<![\w.])10(?=[-−–])) ?[-−–]$")
_DISTRIBUTIONS = word_set("N WN WGN CN IID U Unif Uniform Normal")
_TWO_NUMBERS = re.compile(r"\s*[(\[](?:0,|[-−]\d+,\d|\d+,\d+[)\]])")
_UNITS_OF_TIME = word_set(
    "ms us ns ps msec usec sec secs second seconds millisecond milliseconds microsecond microseconds "
    "minute minutes hr hour hours day days sample samples"
)


def lost_superscript(tokens: Sequence[Token], source: SourceText, mode: Mode) -> str | None:
    if source.time.is_continuous:
        return None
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


def refuse_distribution(tokens: Sequence[Token], source: SourceText) -> None:
    """With its comma taken for a decimal one, N(0,1) would be N/10."""
    for name in (token for token in tokens if token.text in _DISTRIBUTIONS):
        if _TWO_NUMBERS.match(source.text, name.end):
            raise source.error(name.start, "This looks like a distribution. For white noise, give just its variance.")


def refuse_unit_of_time(shift: Node, source: SourceText) -> None:
    """1 ms would be a parameter called ms. Nobody writes a unit after a *."""
    units = _UNITS_OF_TIME | {"s"} if source.time.is_continuous else _UNITS_OF_TIME
    for product in (node for node in shift.walk() if node.kind == "product" and source.text):
        last = product.args[-1]
        if last.kind == "name" and last.value in units and not source.text[: last.start].rstrip().endswith("*"):
            plain = "in the model's own unit of time, as 0.001 for 1 ms" if source.time.is_continuous else "of samples"
            raise source.error(last.start, f"A shift takes no unit. Give a plain number {plain}.")


def refuse_flattened_exponent(tree: Node, source: SourceText) -> None:
    """Nobody writes 1 + 0.5z-1 for 0.5z, a + bz-1 with that spacing for a + bz - 1, or 10-3 for 7."""
    if ten := _FLAT_TEN.search(source.text, tree.start, tree.end):
        raise source.ambiguous(ten.start(), "a power of ten", "plain arithmetic", "Write it as in 2e-3 or 2*10^-3.")
    for node in (node for node in tree.walk() if node.kind == "sum" and source.text):
        terms = [term.args[0] if term.kind == "negative" else term for term in node.args]
        numbers = [term for term in terms if term.kind == "number"]
        is_spaced = any(source.text[term.start - 1].isspace() for term in terms[1:])
        for number in numbers:
            power, before = source.text[number.start : number.end], source.text[max(number.start - 4, 0) : number.start]
            base = _FLAT_BASE.search(before) if power.isdigit() else None
            is_odd = base and (len(numbers) > 1 or base[1] == "10" or (is_spaced and " " not in base[0]))
            if base and is_odd:
                mend = "If a superscript was lost, put it back; if not, add up the constants and space the signs."
                raise source.ambiguous(number.start, f"{base[1]}^-{power}", f"{base[1]} minus {power}", mend)


def refuse_flattened_power(tree: Node, source: SourceText, variables: Collection[str]) -> None:
    """s2 is a parameter in (s + s1)(s + s2), but in s2 + 3s + 2 it is a square. ``variables`` are those expected."""
    names = tree.names() if source.text and tree.kind != "name" else set()
    for name in sorted(names):
        stem, digit = name[:-1], name[-1]
        is_in_series = not names.isdisjoint({f"{stem}0", f"{stem}1"})
        if digit in "23456789" and (stem in names or stem in variables) and not is_in_series:
            mend = f"Write {stem}^{digit}, or call the parameter {stem}_{digit}."
            raise source.ambiguous(tree.place_of(name), f"{stem}^{digit}", f"a parameter {name}", mend)


def _in_rational(token: Token, after: Sequence[Token]) -> tuple[Token, str, str] | None:
    if not is_name(token):
        return None
    if token.text[-1] in "zZ" and len(after) > 1 and after[0].text == "-" and not after[1].spaced:
        power = after[1].text
        if power.isdigit() and len(power) < 5:
            return after[1], f"{token.text} minus {power}", f"{token.text}^-{power}"
    return None


def _in_sequence(token: Token, after: Sequence[Token]) -> tuple[Token, str, str] | None:
    if token.kind in ("sign", "open") or len(after) < 3 or after[1].text not in LAG_LETTERS:
        return None
    if after[0].text == after[2].text == "|":
        base = "(...)" if token.kind == "close" else token.text[:20]
        return after[2], f"{base} times |{after[1].text}|", f"{base}^|{after[1].text}|"
    return None
