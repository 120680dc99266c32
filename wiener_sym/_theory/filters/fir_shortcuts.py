"""A short cut to a long FIR filter, where S_x is a rational function with rational coefficients.

Let S_x = N(z) / (A(1/z) A(z)), with p poles and q zeros on each side, and m = max(p, q). Write the taps as
h(i) = A_0 y(i) + A_1 y(i + 1) + ..., with y = 0 past the last lag. Passing the normal equations through A then leaves,
from equation m on, the recurrence N * y = A * R_dx. It is run from the last lag back, on m unknown values, which the
first m equations fix. R_dx may be anything, so a shift or a channel changes nothing.
"""

from typing import NamedTuple

from flint import fmpq, fmpq_mat

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ONE, ZERO
from wiener_sym._algebra.scalars.inspection import height_of
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._effort import fraction_cost, product_cost, spend
from wiener_sym._progress import announce
from wiener_sym._theory.spectra.correlation import Correlation


class Recurrence(NamedTuple):
    N: Poly
    A: Poly

    @classmethod
    def of(cls, observed: Correlation, taps: int) -> "Recurrence | None":
        """Set up the recurrence for so many consecutive taps, unless they are too few for it to have anything to do."""
        if not observed.is_rational or not observed.rational or observed.parameters:
            return None
        S_x = observed.domain.on_boundary(observed.rational, Conditions.for_numbers())
        found = cls(S_x.top.scaled(S_x.scale), S_x.series.causal)
        return found if found.N.flint is not None and found.A.flint is not None and taps > 2 * found.order else None

    @property
    def order(self) -> int:
        return max(self.A.degree, self.N.degree // 2)

    def bits_per_tap(self, taps: int) -> int:
        """Each step back divides by the first coefficient of N."""
        return (taps if self.N.degree else 1) * self.N.normalised().height

    def cost(self, R_dx: list[fmpq]) -> float:
        bits = self.bits_per_tap(size := len(R_dx)) + height_of(R_dx[0]) + height_of(R_dx[-1])
        return size * fraction_cost(bits) + (8 * size + self.order**3 / 4) * product_cost(bits)

    def solve(self, R_x: list[fmpq], R_dx: list[fmpq]) -> list[fmpq]:
        N, A = self
        size, m, q = len(R_dx), self.order, N.degree // 2
        announce(f"Solving for {size} taps by their recurrence", slow=self.cost(R_dx) > 10**6)
        spend(self.cost(R_dx))

        # In reverse order of lag, y is (driving + U)/N as far as the recurrence reaches, for some U of degree below q.
        reach = size - m + q
        driving = (A * Poly(R_dx)).truncated(size).reversed(size - 1).truncated(size - m).shifted(q)
        response = (UNIT.shifted(reach - 1 + N.degree) // N.reversed()).reversed(reach - 1)
        forced = (driving * response).truncated(reach)

        # The first m equations involve y at the first m + q lags only.
        first = range(m + q)
        matrix = fmpq_mat(m, m + q, [R_x[abs(i - j)] for i in range(m) for j in first])
        matrix *= fmpq_mat(m + q, m + q, [A[j - i] for i in first for j in first])
        ends = [response[place] for place in range(reach - 3 * q, reach)][::-1]

        def share(j: int, unknown: int) -> fmpq:
            """Say how much of an unknown is in y(j). The first q are those of U, and the others are values of y."""
            if unknown >= q:
                return ONE if j == unknown - q else ZERO
            return ends[j - (m - q) + unknown] if j >= m - q else ZERO

        unknowns = [share(j, unknown) for j in first for unknown in range(m)]
        rest = fmpq_mat(m, 1, R_dx[:m]) - matrix * fmpq_mat(m + q, 1, [forced[size - 1 - j] for j in first])
        values = (matrix * fmpq_mat(m + q, m, unknowns)).solve(rest).entries() if m else []

        y = (forced + Poly(values[:q]) * response).truncated(reach) + Poly(values[q:][::-1]).shifted(reach)
        taps = A * y
        return [taps[size - 1 - lag] for lag in range(size)]
