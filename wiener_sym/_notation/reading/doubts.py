"""Valid text that may have lost a superscript when it was copied."""

import re
from collections.abc import Sequence

from wiener_sym._notation.reading.source import Source
from wiener_sym._notation.reading.tokens import Token, is_name
from wiener_sym._notation.reading.vocabulary import LAG_LETTERS, Mode


def lost_superscript(tokens: Sequence[Token], source: Source, mode: Mode) -> str | None:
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
