"""Solves the Wiener-Hopf equations as by hand: by elimination, or by Levinson's recursion."""

import sympy as sp

from wiener_sym._derivation.working.levinson import solve_by_levinson
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.system import System, list_taps
from wiener_sym._printing.notation import factors, kept, plain, terms
from wiener_sym._theory.filters.fir import FirSolution

_MAX_ELIMINATED = 4


def solve(page: Page, system: System, solution: FirSolution) -> None:
    count = len(system.lags)
    if count == 1:
        page.say("There is one equation:")
        page.define(system.taps[0], system.r(0) / system.R(0))
    elif count == 2 and system.matrix is None:
        _two_taps(page, system)
    elif solution.has_reflections:
        solve_by_levinson(page, system, solution)
    elif count <= _MAX_ELIMINATED:
        _eliminate(page, system)
    else:
        page.say(f"{_why_not_levinson(system)}. Gaussian elimination gives")
        list_taps(page, system, solution)


def _why_not_levinson(system: System) -> str:
    return "The matrix is not Toeplitz" if system.matrix else "The lags have gaps, so the matrix is not Toeplitz"


def _two_taps(page: Page, system: System) -> None:
    own, other = system.R(0), system.R(system.lags[1] - system.lags[0])
    first, second = system.taps
    page.say("Take {} times the second equation less {} times the first, which leaves {} alone.", own, other, second)
    page.say("Then put that into the first:")
    page.define(
        second,
        terms(factors(own, system.r(1)), -factors(other, system.r(0))) / terms(own**2, -(other**2)),
        in_full=True,
    )
    page.define(first, terms(system.r(0), -factors(other, second)) / own, in_full=True)


def _eliminate(page: Page, system: System) -> None:
    size = len(system.lags)
    entries = system.matrix or [[plain(system.R(i - j)) for j in system.lags] for i in system.lags]
    rows = [[*row, plain(system.r(place))] for place, row in enumerate(entries)]
    page.say(f"{_why_not_levinson(system)}. Take multiples of each row from those below it, to clear its column:")
    for pivot in range(size - 1):
        for row in rows[pivot + 1 :]:
            multiple = row[pivot] / rows[pivot][pivot]
            row[pivot:] = [
                sp.S.Zero,
                *(
                    page.simplest(a - multiple * b)
                    for a, b in zip(row[pivot + 1 :], rows[pivot][pivot + 1 :], strict=True)
                ),
            ]
    matrix = sp.ImmutableMatrix(rows)
    page.show(sp.MatMul(matrix[:, :-1], sp.ImmutableMatrix(system.taps)), matrix[:, -1])
    page.say("From the last row up,")
    for place in reversed(range(size)):
        known = (-factors(kept(rows[place][j]), system.taps[j]) for j in range(place + 1, size))
        page.define(system.taps[place], terms(kept(rows[place][-1]), *known) / kept(rows[place][place]))
