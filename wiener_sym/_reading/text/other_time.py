"""Input that belongs to the other kind of time, and the sentences that name the way there."""

import re

import sympy as sp

from wiener_sym._errors import UnsupportedError
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import SourceText

WAY_IN = (
    "For continuous time, import from wiener_sym.continuous, pass --continuous on the command line, "
    'or put time = "continuous" in an exercise file.'
)
WAY_BACK = (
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
_GLUED_VARIABLE = re.compile(r"[A-Z]{1,3}s|(?:s|jw)[A-Z]{1,3}")


def looks_continuous(value: object) -> bool:
    """Of text or a SymPy object that discrete time has refused."""
    if isinstance(value, str):
        return bool(_CONTINUOUS_SPELLINGS.search(value))
    if not isinstance(value, sp.Basic):
        return False
    return value.has(sp.Derivative, sp.re) or any(str(symbol) == "t" for symbol in value.free_symbols)


def discrete_refusal(source: SourceText, at: int, what: str) -> UnsupportedError:
    return UnsupportedError(source.pointing(at, f"{what} is in discrete time, and this is continuous time. {WAY_BACK}"))


def remark_on_lag(tree: Node, letters: set[str]) -> str | None:
    """0.8^|tau| is how a sequence is written, and exp(-|tau|) how a function of time is."""
    for letter in letters & {"tau", "t"}:
        if any(node.is_call("exp") and letter in node.names() for node in tree.walk()):
            return f"The formula in {letter} was read as a sequence, with {letter} a whole number. {WAY_IN}"
    return None


def remark_on_constant(tree: Node, *, is_filter: bool) -> str | None:
    """For a filter or a spectrum with no variable in it."""
    suspects = (name for name in sorted(tree.names()) if name == "s" or (is_filter and _GLUED_VARIABLE.fullmatch(name)))
    name = next(suspects, None)
    return name and f"{name} was read as a parameter, which makes the formula a constant. {WAY_IN}"
