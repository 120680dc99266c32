"""Linear systems whose matrix has no negative eigenvalue, so that no rows need to change places."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._progress import announce

Entry = TypeVar("Entry", Scalar, RationalFunction)


class Singular(Exception):
    """The column at the last of the ``places`` is a combination of those at the others."""

    def __init__(self, places: list[int]) -> None:
        self.places = places


def eliminated(rows: Sequence[Sequence[Entry]], check: Callable[[Entry, int], None]) -> list[list[Entry]]:
    """Solve for the columns to the right of the square matrix. ``check`` sees each pivot, and its place from 1."""
    left: list[list[Entry]] = [list(row) for row in rows]
    i: int
    for i in range(len(rows)):
        if len(left) > 1:
            announce(f"Eliminating, row {i + 1} of {len(left)}")
        pivot = left[i][0]
        if not pivot:
            raise Singular([*(j for j in range(i) if left[j][0]), i])
        check(pivot, i + 1)
        own = [entry / pivot for entry in left[i][1:]]
        left = [own if j == i else _less_multiple(row, own) for j, row in enumerate(left)]
    return left


def _less_multiple(row: list[Entry], pivot_row: list[Entry]) -> list[Entry]:
    return [a - row[0] * b for a, b in zip(row[1:], pivot_row, strict=True)] if row[0] else row[1:]
