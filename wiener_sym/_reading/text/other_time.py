"""Input that belongs to the other kind of time, and the sentences that name the way there."""

import re

import sympy as sp

from wiener_sym._errors import UnsupportedError
from wiener_sym._reading.text.source import SourceText
from wiener_sym._symbols import DISCRETE

USE_CONTINUOUS = (
    "For continuous time, import from wiener_sym.continuous, pass --continuous on the command line, "
    'or put time = "continuous" in an exercise file.'
)
USE_DISCRETE = (
    "For discrete time, import from wiener_sym rather than wiener_sym.continuous, and leave out --continuous "
    'or time = "continuous".'
)

_CONTINUOUS_SPELLINGS = re.compile(
    r"""/\s*d\s?t\b | \}\{\s*(?:d|\\mathrm\{d\})\s?t\b  # dx/dt
    | [^\W\d]\d?['′″](?![A-Za-z]) | \\d{1,3}ot(?![a-z]) | [\u0307\u0308ẋẍẏÿṡẇ]  # x' and its dotted forms
    | (?:\b[rR]e|ℜ)\W{0,4}s\b | \b[GHS](?:_\w{1,16})?\(s\)  # Re(s) and H(s)
    | (?:delta|δ)\(-?t\b | (?:exp|e\^)[({][^(){}]{0,30}(?<![A-Za-z_]{2})t\b  # delta(t) and exp(-2t)
    """,
    re.VERBOSE,
)


def looks_continuous(value: object) -> bool:
    """Tell whether text or a SymPy object, which discrete time has refused, is spelt as in continuous time."""
    if isinstance(value, str):
        return bool(_CONTINUOUS_SPELLINGS.search(value))
    if not isinstance(value, sp.Basic):
        return False
    return value.has(sp.Derivative, sp.re) or any(str(symbol) == "t" for symbol in value.free_symbols)


def discrete_refusal(source: SourceText, at: int, what: str) -> UnsupportedError:
    """Return the error with which continuous time refuses what belongs to discrete time."""
    message = f"{what} is in discrete time, and this is continuous time. {USE_DISCRETE}"
    return UnsupportedError(source.pointing(at, message))


def require_discrete(source: SourceText, at: int, what: str) -> None:
    """Refuse a spelling that only discrete time has, unless the text is in discrete time."""
    if source.time != DISCRETE:
        raise discrete_refusal(source, at, what)
