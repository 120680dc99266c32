"""One step of a derivation: what it shows, and what it claims."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from wiener_sym._derivation.identities import Identity
from wiener_sym._printing.document import Block, Display, Paragraph, Rule, Table
from wiener_sym._printing.labels import Label, prose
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
    _table: Table | None = None
    _passage: tuple[Block, ...] = ()
    is_outline: bool = False

    def _blocks(self) -> list[Block]:
        opening, *rest = self._passage or self._as_stored()
        assert isinstance(opening, Paragraph)
        return [Paragraph(*opening.pieces, lead=self.title), *rest]

    def _as_stored(self) -> list[Block]:
        """A step that release 1.0.0 pickled has only its reason, its equations and a table."""
        blocks: list[Block] = [Paragraph(*prose(self.reason))]
        for left, right in (shown.args for shown in self.equations):
            rule = (Rule(Label(*left.how)),) if isinstance(left, Label) and left.how else ()
            blocks.append(Display(left, (*rule, *Display.of(left, right).forms)))
        return [*blocks, *([self._table] if self._table else [])]
