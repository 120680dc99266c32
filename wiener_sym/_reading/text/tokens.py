"""Tokens, and the questions that are asked of a row of them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple


class Token(NamedTuple):
    """One piece of text. ``kind`` is number, word, name, open, close, sign or end.

    A word may yet prove to be several names. A token is ``spaced`` if a space stands before it, and ``order`` counts
    the primes on a name.
    """

    kind: str
    text: str
    start: int
    end: int
    spaced: bool = False
    order: int = 0

    @property
    def is_name(self) -> bool:
        return self.kind in ("word", "name")

    @property
    def starts_operand(self) -> bool:
        return self.kind in ("number", "word", "name", "open") or self.text == r"\frac"

    @property
    def has_comma(self) -> bool:
        return self.kind == "number" and "," in self.text

    def split_at_comma(self) -> list["Token"]:
        """Return the other reading of a number such as 1,5, which is two numbers."""
        first, second = self.text.split(",")
        comma = self.start + len(first)
        before = Token("number", first, self.start, comma, self.spaced)
        return [before, Token("sign", ",", comma, comma + 1), Token("number", second, comma + 1, self.end)]


def outermost(tokens: Sequence[Token]) -> Iterator[tuple[int, Token]]:
    """Yield the tokens that no bracket encloses, with their indices. The brackets themselves are among them."""
    depth = 0
    for index, token in enumerate(tokens):
        if token.kind == "close":
            depth -= 1
        if depth == 0:
            yield index, token
        if token.kind == "open":
            depth += 1


def closing_index(tokens: Sequence[Token], opening: int) -> int:
    """Return the index of the bracket that closes this one. A token that is no bracket closes itself."""
    depth = 0
    for index in range(opening, len(tokens)):
        if tokens[index].kind == "open":
            depth += 1
        elif tokens[index].kind == "close":
            depth -= 1
        if depth == 0:
            return index
    return len(tokens) - 1


def unbracketed(tokens: Sequence[Token]) -> list[Token]:
    return list(tokens[1:-1] if is_bracketed(tokens) else tokens)


def texts_of(tokens: Iterable[Token]) -> list[str]:
    return [token.text for token in tokens]


def run_together(tokens: Iterable[Token]) -> str:
    return "".join(texts_of(tokens))


def joined_text(tokens: Sequence[Token]) -> str:
    """Join the tokens with no space, except between two names."""
    gaps = (" " if token.is_name and before.is_name else "" for before, token in pairwise(tokens))
    return "".join(token.text + next(gaps, "") for token in tokens)


def split_at(tokens: Sequence[Token], separators: Collection[str]) -> list[list[Token]]:
    """Split the tokens at those separators that no bracket encloses."""
    cuts = [-1, *(index for index, token in outermost(tokens) if token.text in separators), len(tokens)]
    return [list(tokens[cut + 1 : next_cut]) for cut, next_cut in pairwise(cuts)]


def is_bracketed(tokens: Sequence[Token]) -> bool:
    return bool(tokens) and tokens[0].text in ("(", "[", "{") and closing_index(tokens, 0) == len(tokens) - 1


def names_in(tokens: Sequence[Token]) -> frozenset[str]:
    return frozenset(token.text for token in tokens if token.is_name)


def commas_as_separators(tokens: Sequence[Token]) -> list[Token]:
    splits = {index: token.split_at_comma() for index, token in outermost(tokens) if token.has_comma}
    return [piece for index, token in enumerate(tokens) for piece in splits.get(index, [token])]
