"""Text that would be multiplied into a formula although it is no part of it: a word, a unit or a line's number."""

import re
from collections.abc import Sequence

from wiener_sym._errors import ParseError
from wiener_sym._reading.syntax.labels import joined_text
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, closing_index, is_name, outermost
from wiener_sym._reading.text.vocabulary import WHOLE_WORDS, word_set

_SHORT_WORDS = word_set("is in of at to or if by on so ms cm mm km kg")
_WORD = re.compile("[A-Za-z][a-z]{2,}|[A-Z]{4,}|WGN")
# Letters that are units only straight after a value, at its end.
_UNIT = re.compile(r"[(\[]?[WVm](?:\^\{?2\}?)?(?:/[sm](?:\^\{?\d\}?)?)?[)\]]?(?:\^\{?2\}?)?")
_NUMBER_WORDS = word_set("unity unit one two half none")
_SIGNED_ROW = re.compile(r"\[\s*[-−]?[\d.]+(?:\s+[-−][\d.]+)+\s*\]")
_LINE_NUMBER = re.compile(r"[(\[][1-9]\d{0,2}(?:[-.]\d{1,3}){0,2}[a-h]?[)\]]")
_ITEM = re.compile(r"\((?:[a-h]|i{1,3}|iv)\)|[1-9]\d?\.")


def _ends_operand(token: Token) -> bool:
    return token.kind in ("number", "word", "name", "close") or token.text == "|"


def _starts_operand(token: Token) -> bool:
    return token.kind in ("number", "word", "name", "open") or token.text == r"\frac"


def refuse_leftovers(tokens: Sequence[Token], tree: Node, source: SourceText, *, may_have_unit: bool = True) -> None:
    """``tree`` tells which names were taken for parameters."""
    parameters = tree.names()
    _refuse_words(tokens, {name for name in parameters if _is_word(name)}, source)
    if spelt := next((token for token in tokens if token.text in parameters & _NUMBER_WORDS), None):
        raise source.ambiguous(spelt.start, "a number", "a parameter", "Write the number in digits.")
    if row := _SIGNED_ROW.search(source.text, tree.start, tree.end):
        mend = "Give the list by itself, or as a pair (b, a). For a sum, put a space after each sign."
        raise source.ambiguous(row.start(), "a list", "a sum", mend)
    starts = [at for at, token in outermost(tokens) if at and token.spaced and token.kind != "close"]
    for at in (at for at in starts[-1:] if _ends_operand(tokens[at - 1])):
        tail = joined_text(tokens[at:])
        is_argument = any(node.kind == "call" and node.start < tokens[at].start < node.end for node in tree.walk())
        if _LINE_NUMBER.fullmatch(tail) and not is_argument:
            raise _leftover(tokens[at:], "the number of an equation", source)
        is_parameter = any(token.text in parameters for token in tokens[at : at + 2])
        is_product_of_letters = is_name(tokens[at - 1]) and len(tail) == 1
        if may_have_unit and _UNIT.fullmatch(tail) and is_parameter and not is_product_of_letters:
            raise _leftover(tokens[at:], "a unit", source)
    first = tokens[: closing_index(tokens, 0) + 1]
    stands_apart = any(token.spaced and _starts_operand(token) for token in tokens[len(first) :][:1])
    if stands_apart and (_LINE_NUMBER.fullmatch(head := joined_text(first)) or _ITEM.fullmatch(head)):
        raise _leftover(first, "the number of an item", source)


def _is_word(name: str) -> bool:
    return name in _SHORT_WORDS or (name not in WHOLE_WORDS and bool(_WORD.fullmatch(name)))


def _refuse_words(tokens: Sequence[Token], words: set[str], source: SourceText) -> None:
    """With no sign, a word multiplies only as a coefficient inside the formula, as in 1 - pole z^-1."""
    for at, token in enumerate(tokens):
        if token.text not in words:
            continue
        following = tokens[at + 1] if at + 1 < len(tokens) else token._replace(kind="end")
        is_aside = at > 1 and tokens[at - 1].kind == "open" and tokens[at - 1].spaced and following.kind == "close"
        if _starts_operand(following):
            is_stray = following.spaced and (at == 0 or following.kind == "number" or following.text in words)
        else:
            is_stray = at > 0 and _ends_operand(tokens[at - 1 - is_aside]) and (token.spaced or is_aside)
            is_stray |= at > 0 and tokens[at - 1].kind == "number"
        if is_stray:
            raise _leftover([token], "a stray word", source)


def _leftover(tokens: Sequence[Token], what: str, source: SourceText) -> ParseError:
    written = source.quote(tokens[0].start, tokens[-1].end)
    return source.ambiguous(tokens[0].start, f"that {written} is {what}", "a factor", "Leave it out, or add a *.")
