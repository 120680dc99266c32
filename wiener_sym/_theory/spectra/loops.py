"""Equations that need each other, such as state equations, solved for the processes that drive them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sympy.utilities.iterables import strongly_connected_components

from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, common_poles, expanded
from wiener_sym._errors import ModelError
from wiener_sym._limits import LOOP_SIZE
from wiener_sym._progress import announce
from wiener_sym._symbols import Time

Gains = Mapping[str, RationalFunction]


class SolvedLoop(NamedTuple):
    """Process i gets input j through ``numerators[i][j] / determinant``. These are polynomials in 1/z or 1/s."""

    determinant: Poly
    numerators: dict[str, dict[str, Poly]]

    def gains(self, name: str, time: Time) -> dict[str, RationalFunction]:
        tops = self.numerators[name]
        return {source: RationalFunction.ratio(top, self.determinant, time=time) for source, top in tops.items()}


def groups_in_order(needs: Mapping[str, Sequence[str]]) -> list[list[str]]:
    """Group the processes that need each other. Each group comes after all that it needs."""
    edges = [(name, source) for name, sources in needs.items() for source in sources if source in needs]
    places = {name: place for place, name in enumerate(needs)}
    return [sorted(group, key=places.__getitem__) for group in strongly_connected_components((list(needs), edges))]


def cleared_rows(equations: Mapping[str, Gains]) -> dict[str, dict[str, Poly]]:
    """Write each equation in polynomials, with the loop's processes on the left and the others on the right."""
    rows = {}
    for name, gains in equations.items():
        common, lead = expanded(common_poles(gains.values())), max(0, *(-gain.delay for gain in gains.values()))
        rows[name] = {name: common.shifted(lead)}
        for source, gain in gains.items():
            top = (gain.top * (common // gain.bottom)).shifted(gain.delay + lead)
            rows[name][source] = top.scaled(-ONE if source in equations else ONE)
    return rows


def solve_loop(equations: Mapping[str, Gains]) -> SolvedLoop:
    """Solve by Bareiss's elimination, whose divisions are exact, so that only the final determinant is factored."""
    LOOP_SIZE.check(size := len(equations))
    inputs = list(dict.fromkeys(source for gains in equations.values() for source in gains if source not in equations))
    rows = [[row.get(name, Poly()) for name in (*equations, *inputs)] for row in cleared_rows(equations).values()]
    previous = UNIT
    for i in range(size):
        announce(f"Solving the model's equations, {i + 1} of {size}", slow=size > 12)
        place = next((j for j in range(i, size) if rows[j][i]), None)
        if place is None:
            raise ModelError(
                f"The equations for {', '.join(equations)} are circular: they need each other, and have no solution "
                "or no single one. Check for a missing delay, or for two equations that say the same."
            )
        rows[i], rows[place] = rows[place], rows[i]
        pivot = rows[i]
        for row in (row for row in rows if row is not pivot):
            pairs = zip(row[i + 1 :], pivot[i + 1 :], strict=True)
            row[i + 1 :] = [(pivot[i] * a - row[i] * b) // previous for a, b in pairs]
        previous = pivot[i]
    solved = (dict(zip(inputs, row[size:], strict=True)) for row in rows)
    return SolvedLoop(previous, dict(zip(equations, solved, strict=True)))
