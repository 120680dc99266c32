"""Valid text that may not mean what it says, most often because a superscript was lost in copying."""

import re
from collections.abc import Sequence

from wiener_sym._reading.source import SourceText
from wiener_sym._reading.tokens import Token, is_name
from wiener_sym._reading.tree import Node
from wiener_sym._reading.vocabulary import LAG_LETTERS, Mode, word_set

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
    for name, bracket, number in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if name.text in ("N", "WN", "WGN") and bracket.text == "(" and source.text.startswith("0,", number.start):
            raise source.error(name.start, "This looks like a distribution. For white noise, give just its variance.")


def refuse_unit_of_time(shift: Node, source: SourceText) -> None:
    """1 ms would be a parameter called ms. Nobody writes a unit after a *."""
    units = _UNITS_OF_TIME | {"s"} if source.time.is_continuous else _UNITS_OF_TIME
    for product in (node for node in shift.walk() if node.kind == "product" and source.text):
        last = product.args[-1]
        if last.kind == "name" and last.value in units and not source.text[: last.start].rstrip().endswith("*"):
            plain = "in the model's own unit of time, as 0.001 for 1 ms" if source.time.is_continuous else "of samples"
            raise source.error(last.start, f"A shift takes no unit. Give a plain number {plain}.")


def refuse_second_constant(tree: Node, source: SourceText) -> None:
    """Nobody writes 1 + 0.5z - 1 for 0.5z, or 0.5z - 1 + 0.2z - 2 for 0.7z - 3."""
    for node in tree.walk():
        terms = [term.args[0] if term.kind == "negative" else term for term in node.args] if node.kind == "sum" else []
        numbers = [term for term in terms if term.kind == "number"]
        for number in numbers if len(numbers) > 1 else ():
            power, before = source.text[number.start : number.end], source.text[max(number.start - 3, 0) : number.start]
            if power.isdigit() and re.search(r"[zZ] ?[-−–]$", before):
                mend = "If a superscript was lost, put it back; if not, add up the constants."
                raise source.ambiguous(number.start, f"z^-{power}", f"z minus {power}", mend)


def _in_rational(token: Token, after: Sequence[Token]) -> tuple[Token, str, str] | None:
    if not is_name(token):
        return None
    if match := re.fullmatch(r"[zZL](\d{1,3})", token.text):
        return token, "the name of a parameter", f"{token.text[0]}^{match[1]}"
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
