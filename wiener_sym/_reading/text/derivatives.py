r"""The spellings of a derivative, such as dx/dt, \dot{x} and x^{(3)}(t), all respelt with primes."""

import re
import unicodedata
from collections.abc import Callable, Sequence

_D = r"(?:\\(?:mathrm|text|operatorname)\{d\}|d)"
_ORDER = r"(?:(?:\^|\*\*)(?:\d\d?|\{\d\d?\})|[²³⁴-⁹])?"
_ABOVE = rf"{_D}(?P<above>{_ORDER})"
_BELOW = rf"{_D}(?: |\\,)?t(?![A-Za-z_])(?P<below>{_ORDER})"
_NAME = (
    r"(?P<name>(?:\\hat\{\\?[A-Za-z]{1,10}\}|(?!\\(?:left|[bB]ig))\\?[^\W\d_][A-Za-z0-9]{0,15}\u0302?)"
    r"(?:_(?:[A-Za-z0-9]{1,16}|\{\w{1,16}\})|[₀-₉]{1,3})?)"
)
_SIGNAL = rf"(?P<open>(?:\\left)?[(\[])?{_NAME}(?P<time>\([^()]{{1,40}}\))?(?(open)(?:\\right)?[)\]])"
_START, _GAP = r"(?<![A-Za-z\\_])", r"(?: |\\,){0,3}"
_FRACTION = r"\\[dt]?frac ?\{ ?"
_LEIBNIZ = tuple(
    re.compile(pattern)
    for pattern in (
        rf"{_START}{_ABOVE}{_GAP}{_SIGNAL} ?/ ?{_BELOW}",
        rf"{_FRACTION}{_ABOVE}{_GAP}{_SIGNAL} ?\}} ?\{{ ?{_BELOW} ?\}}",
        rf"{_START}{_ABOVE} ?/ ?{_BELOW}{_GAP}{_SIGNAL}",
        rf"{_FRACTION}{_ABOVE} ?\}} ?\{{ ?{_BELOW} ?\}}{_GAP}{_SIGNAL}",
    )
)
_BY_TIME = re.compile(rf"(?:/|\}} ?\{{) ?{_BELOW}(?!\d)")
_LATEX_DOTS = re.compile(rf"\\(?P<dots>d{{1,3}})ot(?![A-Za-z]) ?(?P<open>\{{)?{_NAME}(?(open)\}})")
_LATEX_PRIMES = re.compile(r"\^(?:\\prime|\{(?:\\prime ?)+\})")
# Before anything but the time, a^(2) is a power.
_NUMBERED = re.compile(
    r"(?:(?<=delta)|(?<=δ)|(?<=[^\Wet])(?=[^ ]{4,7}\(t\)))\^(?P<open>\{)?\((?P<order>\d\d?)\)(?(open)\})(?=\()"
)
_PRIMES_FOR = {"\u0307": "'", "\u0308": "''", "\u20db": "'''", "′": "'", "’": "'", "″": "''", '"': "''", "‴": "'''"}
_MARKED = re.compile(f"[{''.join(_PRIMES_FOR)}\u00c4-\u017c\u1e02-\u1e97]")


def unread_derivative(text: str, start: int, end: int) -> int | None:
    """Return the place of a /dt that no spelling took, such as that of d/dt (x + y)."""
    found = _BY_TIME.search(text, start, end)
    return found.start() if found else None


def _from_leibniz(found: re.Match[str]) -> str:
    above, below = (int(unicodedata.normalize("NFKD", found[part]).strip("^*{}") or 1) for part in ("above", "below"))
    return f" {found['name']}" + "'" * above + (found["time"] or "") if above == below else found[0]


def _from_mark(found: re.Match[str]) -> str:
    parts = unicodedata.normalize("NFD", found[0])
    letter, mark = parts[:-1], parts[-1]
    if mark not in _PRIMES_FOR:
        return found[0]
    return f" {letter}{_PRIMES_FOR[mark]}" if letter else _PRIMES_FOR[mark]


# A pattern, and the maker of the text that replaces each match.
Spelling = tuple[re.Pattern[str], Callable[[re.Match[str]], str]]
SPELLINGS: Sequence[Spelling] = (
    *((pattern, _from_leibniz) for pattern in _LEIBNIZ),
    (_LATEX_DOTS, lambda found: f" {found['name']}" + "'" * len(found["dots"])),
    (_LATEX_PRIMES, lambda found: "'" * found[0].count("prime")),
    (_NUMBERED, lambda found: "'" * int(found["order"])),
    (_MARKED, _from_mark),
)
