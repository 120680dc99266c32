"""The notation that an input shows: its brackets, and its letters for a correlation and a spectrum."""

import re

from wiener_sym._reading.syntax.labels import LeftSide
from wiener_sym._reading.text.source import SourceText

Roles = tuple[tuple[str, str], ...]
_HEADS = {
    "correlation": ("R", "r", "C", "c", "K", "Phi", "phi", "Gamma", "gamma"),
    "spectrum": ("S", "P", "Phi", "phi", "Gamma"),
}
# x[n], r_d[k - 1] or r[0], but not E[x] or a[1 - b].
_SQUARE_BRACKETS = re.compile(r"(?<!\bE)(?<=[\w}])\[\s*[-−]?\s*(?:[klmnitℓ]\s*[-+−\]]|\d+\s*\])")


def brackets_in(source: SourceText) -> Roles:
    return (("brackets", "[]"),) if _SQUARE_BRACKETS.search(source.text) else ()


def letter_of_statistic(role: str, label: LeftSide) -> Roles:
    """Give the letter of a left side such as r_xx(m), and whether it doubles its subscript."""
    if label.head not in _HEADS[role]:
        return ()
    return (role, label.head), *[("doubles", "")] * (label.process != label.subscript)
