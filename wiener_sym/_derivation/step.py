"""One step of a derivation: what it shows, and what it claims."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from wiener_sym._derivation.identities import Identity
from wiener_sym._printing.document import Block, Paragraph
from wiener_sym._publishing import public


@public
@dataclass(frozen=True)
class Step:
    """``equations`` are SymPy ``Eq`` objects. The first for a letter defines it, and every other is a claim.

    A step ``is_outline`` if it gives, for some value, only the method and what the solver found.
    """

    title: str
    reason: str
    equations: tuple[sp.Eq, ...]
    _identities: tuple[Identity, ...] = ()
    _passage: tuple[Block, ...] = ()
    is_outline: bool = False

    def _blocks(self) -> list[Block]:
        opening, *rest = self._passage
        assert isinstance(opening, Paragraph)
        return [Paragraph(*opening.pieces, lead=self.title), *rest]
