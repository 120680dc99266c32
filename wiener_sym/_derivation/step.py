"""One step of a derivation: what it shows, and what it claims."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from wiener_sym._derivation.identities import Identity
from wiener_sym._printing.document import Table
from wiener_sym._publishing import public


@public
@dataclass(frozen=True)
class Step:
    """``equations`` are SymPy ``Eq`` objects, most with a label on the left and its value on the right."""

    title: str
    reason: str
    equations: tuple[sp.Eq, ...]
    _identities: tuple[Identity, ...] = ()
    _table: Table | None = None
