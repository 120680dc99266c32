"""The left side of a formula, such as R_x[m] = or MSE ≈. It is understood or refused, and never just dropped."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, closing_index, joined_text, outermost, run_together, split_at
from wiener_sym._reading.text.vocabulary import FUNCTIONS, LAG_LETTERS, RELATIONS, Role

_STATISTIC = re.compile(r"(Phi|phi|Gamma|gamma|[RrSPCcK])(?:_(.+)|([a-z][a-z0-9]{0,3}))")
_ANGLE = re.compile(r"^(?:[ji]\d*(?:pi)?|pi)(?=.)")

# These match a left side's tokens, joined with no space except between two names.
_OF = r"(?:\((?:[^()]|\([^()]*\))*\)|\[(?:[^\[\]]|\[[^\[\]]*\])*\]|\{(?:[^{}]|\{[^{}]*\})*\})"
_SQUARED = r"(?:\^|\*\*)(?:2|\{2\})"
_NAME = rf"[\w,]+(?:_\{{[^{{}}]*\}})?(?:\^(?:T|o|opt|\{{(?:T|o|opt)\}}))?{_OF}?"
_WHOSE = r"(?:(?:noise|signal) )?"
_VARIANCE = (
    rf"sigma(?:_\w+)?{_SQUARED}|sigma_?(?:2|sq)(?:_\w+)?|E[(\[{{]?\|?\w+{_OF}?(?:\|[)\]}}]?)?{_SQUARED}[)\]}}]?"
    rf"|{_WHOSE}(?i:var|variance|power|level|psd|noise)(?:_\w+)?{_OF}?"
    rf"|(?!(?i:rms|std?|sd|snr|sir)\b)(?:[PQRSVWqr]|Phi|gamma)(?:_[A-Za-z][\w,]*|[a-z]{{1,2}})?(?:[(\[]0[)\]]|[(\[].*[A-Za-z].*[)\]])?"
)
_DEVIATION = rf"{_WHOSE}(?:sigma|(?i:sd|std|stdev|std dev|standard deviation|rms|scale))(?:_\w+)?{_OF}?"
_UNDERSTOOD = {
    None: _NAME,
    Role.FILTER: _NAME,
    Role.SEQUENCE: _NAME,
    Role.SPECTRUM: rf"{_NAME}|(?:\\left)?\|{_NAME}(?:\\right)?\|{_SQUARED}",
    Role.VARIANCE: f"{_VARIANCE}|{_DEVIATION}",
    Role.MEAN: rf"(?:mu|m|mean|loc|E)(?:_\w+)?{_OF}?",
}
# Words that name one thing only, with the roles in which that is asked for.
_WORDS: dict[str, set[Role | None]] = {
    r"den|denom|denominator|ar|poles?|zeros?|roots?|pacf|parcor|zpk|eig\w*|snr": set(),
    r"\w*inv(?:erse)?|inv\w+": {Role.FILTER},
    r"psd|spectrum": {Role.SPECTRUM, Role.VARIANCE},
    r"acv?f|autoco\w+": {Role.SEQUENCE, None},
}
_MENDS: dict[Role | None, str] = {
    Role.VARIANCE: "a variance, as sigma^2 does. Give the variance alone. For an SNR, it is the signal's power/SNR",
    Role.MEAN: "a mean, as mu does. Give the mean first, and then the variance",
}
_USUAL_MEND = "what is asked for, as H(z) or R(k) would. Solve for that, and give just one formula"


class LeftSide(NamedTuple):
    head: str = ""  # R in R_xx[m]
    subscript: str | None = None  # xx
    letter: str | None = None  # m
    in_cycles: bool = False  # H(2 pi x)
    has_argument: bool = False
    on_axis: bool = False  # H(j x)
    on_circle: bool = False  # H(e^(j x))
    written: str = ""
    start: int = 0

    @property
    def process(self) -> str | None:
        subscript = self.subscript
        if subscript is None:
            return None
        half = len(subscript) // 2
        first, second = subscript.split(",", 1) if "," in subscript else (subscript[:half], subscript[half:])
        return first if first == second else subscript

    @property
    def is_deviation(self) -> bool:
        """Tell whether the left side names the square root of a variance."""
        return not re.fullmatch(_VARIANCE, self.written) and bool(re.fullmatch(_DEVIATION, self.written))

    def require_meaning(self, role: Role | None, source: SourceText) -> None:
        """Demand that the left side names what is asked for, and not its square, its inverse or one of its values."""
        if not self.written:
            return
        is_one_value = role not in (None, Role.VARIANCE) and re.search(r"[(\[][-+]?[\d.]+[)\]]$", self.written)
        is_other = any(role not in roles for word, roles in _WORDS.items() if re.match(rf"(?i:{word})\b", self.written))
        if is_one_value or is_other or self.head in FUNCTIONS or not re.fullmatch(_UNDERSTOOD[role], self.written):
            raise source.error(self.start, f"This left side does not name {_MENDS.get(role, _USUAL_MEND)}.")


def split_label(tokens: Sequence[Token], source: SourceText) -> tuple[LeftSide, list[Token]]:
    """Return the label, which is empty if there is none, and the tokens of the formula itself."""
    for index, token in outermost(tokens):
        if token.text == "=":
            rest = list(tokens[index + 1 :])
            second = split_at(rest, ("=",))
            if len(second) == 2 and _is_ratio_of_transforms(second[0], source):
                rest = second[1]
            return _label(tokens[:index], source), rest
        if token.text in RELATIONS or token.text in (",", ";", "for", "if", "when"):
            break
    return LeftSide(), list(tokens)


def _is_ratio_of_transforms(tokens: Sequence[Token], source: SourceText) -> bool:
    """Tell whether this is like Y(z)/X(z), which names a transfer function."""
    one, written = rf"(\w)\({source.time.variable}\)", run_together(tokens)
    is_ratio = re.fullmatch(rf"{one}/{one}|\\frac(?:\{{{one}\}}){{2}}", written)
    if is_ratio and re.findall(one, written) in (["X", "Y"], ["U", "Y"]):
        raise source.ambiguous(tokens[0].start, "the filter", "its inverse", "Begin with H = and the filter.")
    return bool(is_ratio)


def _label(tokens: Sequence[Token], source: SourceText) -> LeftSide:
    if not tokens or _is_ratio_of_transforms(tokens, source):
        return LeftSide()
    argument = _argument(tokens, source)
    match = _STATISTIC.fullmatch(tokens[0].text)
    head, subscript = (match[1], match[2] or match[3]) if match else (tokens[0].text, None)
    names = [token.text for token in argument if token.is_name]
    on_circle = "e" in names or "exp" in names
    is_phasor = on_circle or len(names) > 1 or any(name.startswith("j") and name != "j" for name in names)
    letters = {_ANGLE.sub("", name) for name in names} - {"e", "exp", "j", "i", "pi"} if is_phasor else set(names)
    letter = letters.pop() if len(letters) == 1 else None
    # Control engineers write H(z^-1) for the same function as H(z).
    is_alone = len(argument) == 1 or re.fullmatch(r"[zZq]\^[({]?-1[)}]?", joined_text(argument))
    is_moment = head == "E" and letter not in LAG_LETTERS
    if letter and not (is_phasor or is_alone or is_moment):
        raise source.error(
            argument[0].start, "The left side must hold the variable alone, as in R(k). Substitute for it first."
        )
    in_cycles, on_axis = any("pi" in name for name in names), is_phasor and not on_circle
    written, start = joined_text(tokens), tokens[0].start
    return LeftSide(head, subscript, letter, in_cycles, bool(argument), on_axis, on_circle, written, start)


def _argument(tokens: Sequence[Token], source: SourceText) -> Sequence[Token]:
    """Return what the last bracket of a left side holds. A left side with arithmetic in it is refused."""
    argument: Sequence[Token] = ()
    for index, token in outermost(tokens):
        decorates = index > 0 and tokens[index - 1].text in ("^", "_", "**")
        is_arithmetic = not decorates and (token.kind == "number" or token.text in ("+", "-", "*", "/", r"\frac"))
        if is_arithmetic or (index == 0 and _is_factor(tokens)):
            raise source.error(
                token.start, "The left side must be only a name, such as H(z) or R(k). Solve for it first."
            )
        if token.text in ("(", "[") and index > 0 and not decorates:
            argument = tokens[index + 1 : closing_index(tokens, index)]
    return argument


def _is_factor(tokens: Sequence[Token]) -> bool:
    """Tell whether a sum in brackets multiplies what follows, as in (1 - 0.5/z) H(z)."""
    end = closing_index(tokens, 0)
    if tokens[0].text not in ("(", "[") or end == len(tokens) - 1:
        return False
    return tokens[end + 1].is_name and len(split_at(tokens[1:end], ("+", "-"))) > 1


def statistic_subscript(name: str) -> str | None:
    """Return the xx of R_xx or Rxx."""
    match = _STATISTIC.fullmatch(name)
    return match and (match[2] or match[3])
