"""A position in a list of tokens, which takes joined letters apart as it reaches them."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from wiener_sym import _limits
from wiener_sym._errors import ParseError
from wiener_sym._reading.syntax.joined_letters import taken_apart
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import Context
from wiener_sym._reading.text.tokens import Token, closing_index

_MENDS = {
    "=": "Give one formula, with at most a name such as H(z) on the left of it.",
    ",": "Give one formula here. Write a decimal as 0.5, with no space in it.",
    "_": "A subscript is letters or digits, as in a_1.",
    "...": "Write out every term.",
    "|": "Write abs(...) where bars are nested.",
    r"\pm": "Write the two values separately.",
}
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


class Cursor:
    # The parser supplies these rules, by which the files that it calls read an argument.
    sum: Callable[[], Node]
    power: Callable[[], Node]
    primary: Callable[[], Node]

    def __init__(self, tokens: Sequence[Token], context: Context) -> None:
        end = tokens[-1].end if tokens else len(context.source.text)
        self.tokens = [*tokens, Token("end", "", end, end)]
        self.context = context
        self.source = context.source
        self.index = 0
        self.depth = 0
        self.inside = False  # in an exponent or in a function's argument
        self.in_bars = False

    @property
    def token(self) -> Token:
        token = self.tokens[self.index]
        if token.kind == "word":
            self.replace(taken_apart(token, self.ahead(), self.context, inside=self.inside))
        return self.tokens[self.index]

    @property
    def previous(self) -> Token:
        return self.tokens[self.index - 1]

    def ahead(self, steps: int = 1) -> Token:
        return self.tokens[min(self.index + steps, len(self.tokens) - 1)]

    def replace(self, tokens: list[Token]) -> None:
        self.tokens[self.index : self.index + 1] = tokens

    def take(self) -> Token:
        token = self.token
        if token.kind != "end":
            self.index += 1
        return token

    def accept(self, *texts: str) -> bool:
        found = self.tokens[self.index].text in texts
        if found:
            self.index += 1
        return found

    def expect(self, kind: str) -> None:
        if self.token.kind != kind:
            raise self.unexpected()
        self.take()

    def bracket_ahead(self, steps: int = 1) -> list[Token]:
        """Return what the round or square bracket that many tokens on holds, or nothing if there is none."""
        if self.ahead(steps).text not in ("(", "["):
            return []
        opening = self.index + steps
        return self.tokens[opening + 1 : closing_index(self.tokens, opening)]

    def starts_factor(self, steps: int = 0) -> bool:
        token = self.ahead(steps)
        return not self.in_bars if token.text == "|" else token.starts_operand

    @contextmanager
    def nested(self, *, inside: bool | None = None, in_bars: bool | None = None) -> Iterator[None]:
        saved = self.inside, self.in_bars
        self.inside = self.inside if inside is None else inside
        self.in_bars = self.in_bars if in_bars is None else in_bars
        self.depth += 1
        # A function or an exponent and its bracket are two of these levels, but one to the user.
        _limits.NESTING.check((self.depth + 1) // 2)
        yield
        self.depth -= 1
        self.inside, self.in_bars = saved

    def check_thousands(self, token: Token) -> None:
        """Refuse a number such as 1,000, unless another one shows that the comma is a decimal one."""
        if not _THOUSANDS.fullmatch(token.text):
            return
        if all(_THOUSANDS.fullmatch(other.text) for other in self.tokens if other.has_comma):
            whole, decimal = token.text.replace(",", ""), token.text.replace(",", ".")
            raise self.source.ambiguous(token.start, whole, decimal, "Write one of those.")

    def unexpected(self) -> ParseError:
        token = self.tokens[self.index]
        if token.kind == "end":
            what = "ends too early" if self.index else "is empty"
            return self.source.error(token.start, f"The formula {what}. Add a number, a name or a bracket.")
        mend = _MENDS.get(token.text, "Remove it, or add the term that is missing.")
        written = self.source.quote(token.start, token.end)
        return self.source.error(token.start, f"'{written}' is not expected here. {mend}")
