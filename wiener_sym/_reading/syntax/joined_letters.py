"""Whether letters written together, such as az, jw or snr, are one name or a product."""

import re
from dataclasses import dataclass
from itertools import groupby

import sympy as sp

from wiener_sym._reading.text.other_time import WAY_IN
from wiener_sym._reading.text.source import SourceText, shortened
from wiener_sym._reading.text.tokens import Token
from wiener_sym._reading.text.vocabulary import (
    ANGULAR_FREQUENCIES,
    CONTINUOUS_LAGS,
    FREQUENCY_LETTERS,
    FUNCTIONS,
    IMAGINARY_LETTERS,
    INFINITIES,
    LAG_LETTERS,
    NOT_NUMBERS,
    UNKNOWN_FUNCTIONS,
    WHOLE_WORDS,
    Mode,
    word_set,
)

_GLUED_FUNCTIONS = word_set("cos sin exp sqrt abs delta")
KNOWN_WORDS = WHOLE_WORDS | UNKNOWN_FUNCTIONS | INFINITIES | NOT_NUMBERS | FUNCTIONS.keys()
_LONGEST_FIRST = sorted((WHOLE_WORDS - {"in", "out"}) | _GLUED_FUNCTIONS, key=lambda word: (-len(word), word))
_WHOLE_EXPONENT = re.compile(r"(?:\d|\{\d\})(?![\w.|])")
_PIECE = re.compile(rf"pi|[ij](?=\d)|\d+|(?:{'|'.join(_LONGEST_FIRST)}|[A-Za-z])\d*")


@dataclass(frozen=True)
class Context:
    """What the whole text says about its parts."""

    source: SourceText
    mode: Mode
    alone: frozenset[str] = frozenset()  # the words that the text has
    letter: str | None = None  # the variable that a left side names, or the time in an equation
    processes: frozenset[str] = frozenset()
    subscripted: bool = False  # whether x_n is a sample
    in_model: bool = False  # where an unknown process is reported later, with the nearest name

    @property
    def variables(self) -> frozenset[str]:
        """The letters that may be the variable, judged before parsing."""
        if self.mode is Mode.SCALAR:
            return frozenset()
        if self.letter and (self.letter in self.alone or self.mode is Mode.EQUATION):
            return frozenset({self.letter})
        if self.source.time.is_continuous:
            return self._continuous_variables
        if self.mode is Mode.SEQUENCE:
            return self.alone & {"k", "n"} or self.alone & LAG_LETTERS or word_set("k n m")
        if self.mode is Mode.RATIONAL:
            return word_set("z") if self.alone & {"z", "omega"} else word_set("z Z L")
        return frozenset()

    @property
    def _continuous_variables(self) -> frozenset[str]:
        if self.mode is Mode.SEQUENCE:
            return self.alone & CONTINUOUS_LAGS or frozenset({self.letter or "t"})
        named = frozenset({self.letter}) if self.letter else word_set("s w")
        return self.alone & {"s", *ANGULAR_FREQUENCIES} or named


def unglued(token: Token, following: Token, context: Context, *, inside: bool) -> list[Token]:
    """The names in a word. ``inside`` tells that it stands in an exponent or a function's argument."""
    factors = context.source.known.get(token.text)
    is_known_product = isinstance(factors, sp.Tuple)
    pieces = list(map(str, factors)) if isinstance(factors, sp.Tuple) else _pieces(token, following, context, inside)
    if len(pieces) == 1:
        return [token._replace(kind="name")]
    tokens: list[Token] = []
    at = token.start
    for piece in pieces:
        end = min(at + len(piece), token.end)
        tokens.append(Token("number" if piece.isdigit() else "name", piece, at, end, token.spaced and not tokens))
        at = end
    if is_known_product and following.text not in ("^", "**"):
        # 1/qr is 1/(q r), but qr^2 is q r^2.
        return [token._replace(kind="open", text="("), *tokens, token._replace(kind="close", text=")")]
    return [*tokens[:-1], tokens[-1]._replace(order=token.order)]


def _pieces(token: Token, following: Token, context: Context, inside: bool) -> list[str]:
    word = token.text
    stem, mark, subscript = word.partition("_")
    called = following.text in ("(", "[")
    if context.mode is Mode.SEQUENCE and called and word[1:] == "1" and word[0] in context.variables:
        return [word[0], "1"]
    if context.mode is Mode.SEQUENCE and called and word == "nu" and "n" in context.variables:
        return ["n", "u"] if not inside or not token.spaced else [word]
    last = context.source.time.variable.name
    if subscript[1:].endswith(last) and following.text == "^" and last not in context.alone | set(subscript[:-1]):
        _refuse_if(context.mode is Mode.RATIONAL, token, [word[:-1], last], context)
    if (
        len(stem) == 1
        or len(stem) > 16
        or stem in KNOWN_WORDS
        or word in context.processes
        or word in context.source.known
    ):
        return [word]
    pieces = _PIECE.findall(stem)
    pieces[-1] += mark + subscript
    if len(pieces) == 1:
        return pieces
    if context.source.time.is_continuous and _is_continuous_product(pieces, following, context):
        return _with_capitals_joined(token, pieces, context)
    if context.mode is Mode.EQUATION and _is_sample(word, following, context):
        return _coefficient_and_process(token, pieces, context)
    if _is_product(pieces, following, context, inside):
        return pieces
    _refuse_if(_may_be_product(pieces, context), token, pieces, context)
    if pieces[0] == "j" and pieces[-1] in FREQUENCY_LETTERS and not context.source.time.is_continuous:
        raise context.source.error(
            token.start, f"{word} stands outside an exponent, so a superscript may be lost. Write e^(-{word}). {WAY_IN}"
        )
    is_imaginary = len(pieces) == 2 and "j" in pieces
    return pieces if is_imaginary else [word]


def _is_continuous_product(pieces: list[str], following: Token, context: Context) -> bool:
    """As jw, sRC, 2pif, ate^(-t) and, with x a signal, ax are. wc and fc are names."""
    first, last, variables = pieces[0], pieces[-1], context.variables
    if context.mode is Mode.EQUATION:
        return last in context.processes and (len(pieces) == 2 or all(piece[0].isupper() for piece in pieces[:-1]))
    if context.mode is Mode.SEQUENCE:
        is_applied = (last == "e" and following.text == "^") or (last == "u" and following.text == "(")
        body = pieces[:-1] if is_applied else pieces
        return body[-1] in variables and len(body) <= 2 and (is_applied or len(first) > 1 or first.isupper())
    if first in ("j", "i", "pi") and not {"w", "omega", "f", *variables - {"s"}}.isdisjoint(pieces):
        return len(pieces) <= 6 and (first != "i" or len(pieces) == 2)
    others = [piece for piece in pieces if piece not in variables]
    return len(others) == len(pieces) - 1 and all(piece[0].isupper() for piece in others) and len(others) <= 3


def _with_capitals_joined(token: Token, pieces: list[str], context: Context) -> list[str]:
    """RC is one name in sRC, as it is in s RC."""
    joined: list[str] = []
    kept_apart = context.variables | context.processes | {"I"}
    for are_capitals, run in groupby(pieces, lambda piece: piece[0].isupper() and piece not in kept_apart):
        letters = list(run)
        _refuse_if(are_capitals and len(letters) > 1 and context.alone.issuperset(letters), token, pieces, context)
        joined += ["".join(letters)] if are_capitals else letters
    return joined


def _is_product(pieces: list[str], following: Token, context: Context, inside: bool) -> bool:
    variables = context.variables
    first, last = pieces[0], pieces[-1]
    fixed = variables | IMAGINARY_LETTERS | {"pi"}
    unexplained = [piece for piece in pieces if piece not in fixed and not piece.isdigit()]
    if last in _GLUED_FUNCTIONS and (last != "delta" or following.kind == "open"):
        return len(unexplained) <= 2
    if last == "u" and context.mode is Mode.SEQUENCE and following.text in ("(", "["):
        return len(pieces) == 2
    if last == "e" and following.text in ("^", "**"):
        # se^2 is the square of a name.
        is_square = _WHOLE_EXPONENT.match(context.source.text, following.end)
        return len(pieces) == 2 and following.text == "^" and not is_square
    if first in ("cos", "sin"):
        angles = fixed | FREQUENCY_LETTERS
        return all(re.split(r"[_\d]", piece)[0] in angles for piece in pieces[1:])
    if context.mode is Mode.RATIONAL and last in variables and len(pieces) == 2:
        return True
    if not inside:
        return False
    if first in IMAGINARY_LETTERS or "pi" in pieces:
        return len(unexplained) <= 2
    if context.mode is Mode.RATIONAL:
        return len(pieces) == 2 and not context.alone & {"z", "Z"} and bool({"w", "omega"} & set(pieces))
    return context.mode is Mode.SEQUENCE and len(unexplained) <= 1 and not variables.isdisjoint(pieces)


def _may_be_product(pieces: list[str], context: Context) -> bool:
    if all(piece in context.alone or piece == "pi" for piece in pieces):
        return True
    variables = context.variables
    if context.mode is Mode.RATIONAL:
        return (pieces[-1] in variables and len(pieces) <= 4) or (
            pieces[0] == context.source.time.variable.name and len(pieces) == 2
        )
    return context.mode is Mode.SEQUENCE and len(pieces) == 2 and not variables.isdisjoint(pieces)


def _is_sample(word: str, following: Token, context: Context) -> bool:
    if context.subscripted:
        return following.text == "_" or word.endswith(f"_{context.letter}")
    return following.text in ("(", "[")


def _coefficient_and_process(token: Token, pieces: list[str], context: Context) -> list[str]:
    time = f"_{context.letter}"
    if token.text.removesuffix(time) in context.processes or len(pieces) > 2:
        return [token.text]
    if pieces[1].removesuffix(time) in context.processes:
        return pieces
    if context.in_model:
        return [token.text]
    raise context.source.ambiguous(
        token.start, f"the process {token.text}", " * ".join(pieces), "Write the *, or rename the process."
    )


def _refuse_if(doubtful: bool, token: Token, pieces: list[str], context: Context) -> None:
    if doubtful:
        raise context.source.ambiguous(
            token.start,
            f"one parameter {shortened(token.text)}",
            f"the product {shortened('*'.join(pieces))}",
            "Write the *, or give the parameter a subscript with _.",
        )
