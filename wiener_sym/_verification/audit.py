"""What a kind's checks are given: a record at one point of its parameters, and the means to test it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from wiener_sym._records import Record
from wiener_sym._symbols import Time
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.rows import Check, Comparison, Finding

G = TypeVar("G")
_Other = TypeVar("_Other")


@dataclass(frozen=True, eq=False)
class Audit(Generic[G]):
    """``audit["mse"]`` is the value that is claimed for that quantity."""

    record: Record[G]
    boundary: Boundary
    digits: int

    @property
    def givens(self) -> G:
        return self.record.givens

    @property
    def time(self) -> Time:
        return self.record.time

    def __getitem__(self, name: str) -> Any:
        return self.record.claims[name]

    def __contains__(self, name: str) -> bool:
        return name in self.record.claims

    def of(self, record: Record[_Other]) -> Audit[_Other]:
        """Turn to a result that stands within this one."""
        return Audit(record, self.boundary, self.digits)


# A kind's checks by name, in the order of their rows. Each gives the rows for the quantities that name it.
Checks = dict[str, Callable[[Audit[G]], Iterable[Check]]]


def one_row(name: str, measure: Callable[[Audit[G]], Comparison | Finding]) -> Callable[[Audit[G]], Iterable[Check]]:
    return lambda audit: [Check(name, partial(measure, audit))]
