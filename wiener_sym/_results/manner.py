"""How a result is to be written out: its notation, and the detail and the method of its derivation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

DETAILS = ("full", "brief")
METHODS = ("monic", "elimination", "levinson")


@dataclass(frozen=True)
class Manner:
    """``notation`` has a name for some roles. What was not asked for is None."""

    notation: Mapping[str, str] = field(default_factory=dict)
    detail: str | None = None
    method: str | None = None

    def over(self, other: Manner) -> Manner:
        """Fill in from the other what this one leaves open."""
        return Manner({**other.notation, **self.notation}, self.detail or other.detail, self.method or other.method)
