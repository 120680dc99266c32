"""Names such as qr in an answer, which spell a product of the problem's parameters."""

from collections.abc import Collection

import sympy as sp

from wiener_sym._reading.meaning.phrases import Text
from wiener_sym._reading.syntax.joined_letters import KNOWN_WORDS
from wiener_sym._reading.text.tokens import names_in

_LONGEST_PRODUCT = 40


def products_in(text: Text, parameters: Collection[str]) -> dict[str, sp.Tuple]:
    """The factors of each name that has just one such spelling, to go among the ``known`` names of a text."""
    words = (word for word in names_in(text.tokens) - KNOWN_WORDS if word not in parameters)
    spellings = {word: _spellings(word, parameters) for word in words if len(word) <= _LONGEST_PRODUCT}
    return {word: sp.Tuple(*map(sp.Symbol, ways[0])) for word, ways in spellings.items() if len(ways) == 1}


def _spellings(word: str, names: Collection[str]) -> list[tuple[str, ...]]:
    """At most two, which is enough to tell whether there is just one."""
    up_to: list[list[tuple[str, ...]]] = [[()]]
    for end in range(1, len(word) + 1):
        last = (name for name in names if word.endswith(name, 0, end))
        up_to.append([(*before, name) for name in last for before in up_to[end - len(name)]][:2])
    return up_to[-1]
