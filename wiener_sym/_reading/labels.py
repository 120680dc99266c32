"""The left side of a formula, such as R_x[m] = or MSE ≈."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wiener_sym._reading.source import SourceText
from wiener_sym._reading.tokens import Token, closing_index, is_name, outermost, split_at
from wiener_sym._reading.vocabulary import RELATIONS

_STATISTIC = re.compile(r"(Phi|phi|Gamma|gamma|[RrSPCcK])(?:_(.+)|([a-z][a-z0-9]{0,3}))")
_ANGLE = re.compile(r"^(?:[ji]\d*(?:pi)?|pi)(?=.)")


class LeftSide(NamedTuple):
    head: str = ""  # R in R_xx[m]
    subscript: str | None = None  # xx
    letter: str | None = None  # m
    in_cycles: bool = False
    has_argument: bool = False
    on_axis: bool = False  # H(j x)
    on_circle: bool = False  # H(e^(j x))

    @property
    def process(self) -> str | None:
        subscript = self.subscript
        if subscript is None:
            return None
        half = len(subscript) // 2
        first, second = subscript.split(",", 1) if "," in subscript else (subscript[:half], subscript[half:])
        return first if first == second else subscript


def split_label(tokens: Sequence[Token], source: SourceText) -> tuple[LeftSide, list[Token]]:
    """The label, empty if there is none, and the tokens of the formula itself."""
    for index, token in outermost(tokens):
        if token.text == "=":
            rest = list(tokens[index + 1 :])
            second = split_at(rest, ("=",))
            if len(second) == 2 and _is_ratio_of_transforms(second[0], source):
                rest = second[1]
            return _label(tokens[:index], source), rest
        if token.text in RELATIONS or token.text in (",", ";", "for"):
            break
    return LeftSide(), list(tokens)


def _is_ratio_of_transforms(tokens: Sequence[Token], source: SourceText) -> bool:
    """Y(z)/X(z), which names a transfer function."""
    one = rf"\w\({source.time.variable}\)"
    return bool(re.fullmatch(rf"{one}/{one}|\\frac(\{{{one}\}}){{2}}", "".join(token.text for token in tokens)))


def _label(tokens: Sequence[Token], source: SourceText) -> LeftSide:
    if not tokens or _is_ratio_of_transforms(tokens, source):
        return LeftSide()
    argument: Sequence[Token] = ()
    for index, token in outermost(tokens):
        decorates = index > 0 and tokens[index - 1].text in ("^", "_", "**")
        is_arithmetic = not decorates and (token.kind == "number" or token.text in ("+", "-", "*", "/", r"\frac"))
        if is_arithmetic or (index == 0 and _is_factor(tokens)):
            raise source.error(
                token.start, "The left side must be only a name, such as H(z) or R(k). Solve for it first."
            )
        if token.text in ("(", "[") and index > 0 and not decorates:
            argument = tokens[index + 1 :]
    match = _STATISTIC.fullmatch(tokens[0].text)
    head, subscript = (match[1], match[2] or match[3]) if match else (tokens[0].text, None)
    names = [token.text for token in argument if is_name(token)]
    is_phasor = bool({"e", "exp"} & set(names)) or len(names) > 1 or any(name[0] == "j" != name for name in names)
    letters = {_ANGLE.sub("", name) for name in names} - {"e", "exp", "j", "i", "pi"} if is_phasor else set(names)
    letter = letters.pop() if len(letters) == 1 else None
    # Control engineers write H(z^-1) for the same function as H(z).
    if letter and not is_phasor and argument[1].kind != "close" and letter not in ("z", "Z", "q"):
        raise source.error(
            argument[0].start, "The left side must hold the variable alone, as in R(k). Substitute for it first."
        )
    in_cycles, on_circle = any("pi" in name for name in names), bool({"e", "exp"} & set(names))
    return LeftSide(head, subscript, letter, in_cycles, bool(argument), is_phasor and not on_circle, on_circle)


def _is_factor(tokens: Sequence[Token]) -> bool:
    """Whether a sum in brackets multiplies what follows, as in (1 - 0.5/z) H(z)."""
    if tokens[0].text not in ("(", "[") or (end := closing_index(tokens, 0)) == len(tokens) - 1:
        return False
    return is_name(tokens[end + 1]) and len(split_at(tokens[1:end], ("+", "-"))) > 1


def statistic_subscript(name: str) -> str | None:
    """xx in R_xx or Rxx."""
    match = _STATISTIC.fullmatch(name)
    return match and (match[2] or match[3])
