"""Solves the Wiener-Hopf equations as by hand: by elimination, or by Levinson's recursion."""

import sympy as sp

from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.systems.support import are_consecutive
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page
from wiener_sym._kinds.filter.working.fir.levinson import solve_by_levinson
from wiener_sym._kinds.filter.working.fir.system import System, fits_on_line, list_taps
from wiener_sym._printing.notation import factors, numbers_apart, ordinary, terms

_MAX_ELIMINATED, _MAX_ELIMINATED_IN_BLOCKS = 4, 6


def solve(page: Page, system: System) -> None:
    count, is_listed = len(system.taps), system.matrix is None and system.has_one_channel
    if count == 1:
        page.say("There is one equation:")
        page.define(system.taps[0], system.right(system.value)[0] / system.rows(system.value)[0][0])
    elif count == 2 and system.matrix is None:
        _two_taps(page, system)
    elif is_listed and are_consecutive(system.lags):
        solve_by_levinson(page, system)
    elif count <= (_MAX_ELIMINATED if system.has_one_channel or page.has_parameters else _MAX_ELIMINATED_IN_BLOCKS):
        _eliminate(page, system)
    else:
        page.begin_outline()
        page.say(f"{_why_not_levinson(system)}. Gaussian elimination gives")
        list_taps(page, system)
    if is_listed:
        page.claim(system.as_claim())
    page.claim(*map(Equal, system.taps, system.solved))


def _why_not_levinson(system: System) -> str:
    has_gaps = system.has_one_channel and not system.matrix
    return "The lags have gaps, so the matrix is not Toeplitz" if has_gaps else "The matrix is not Toeplitz"


def _two_taps(page: Page, system: System) -> None:
    ((own, above), (below, last)), right = system.rows(system.value), system.right(system.value)
    first, second = system.taps
    page.say("Take {} times the second equation less {} times the first, which leaves {} alone.", own, below, second)
    page.say("Then put that into the first:")
    determinant = terms(own**2 if own == last else factors(own, last), -page.square(below))
    page.define(second, terms(factors(own, right[1]), -factors(below, right[0])) / determinant, in_full=True)
    page.define(first, terms(right[0], -factors(above, second)) / own, in_full=True)


def _eliminate(page: Page, system: System) -> None:
    size, right = len(system.taps), system.right(system.value)
    rows = [list(map(ordinary, (*row, value))) for row, value in zip(system.rows(system.value), right, strict=True)]
    page.say(f"{_why_not_levinson(system)}. Take multiples of each row from those below it, to clear its column:")
    for pivot in range(size - 1):
        for row in rows[pivot + 1 :]:
            multiple = row[pivot] / rows[pivot][pivot]
            columns = zip(row[pivot + 1 :], rows[pivot][pivot + 1 :], strict=True)
            row[pivot:] = [sp.S.Zero, *(_entry(page, a - multiple * b) for a, b in columns)]
    matrix = sp.ImmutableMatrix(rows)
    if size == 2 or fits_on_line(page, matrix[:, :-1].tolist()):
        page.show(sp.MatMul(matrix[:, :-1], sp.ImmutableMatrix(system.taps)), matrix[:, -1])
        page.say("From the last row up,")
    else:
        page.say("each row then gives one tap, from the last row up.")
    for place in reversed(range(size)):
        known = (-factors(numbers_apart(rows[place][j]), system.taps[j]) for j in range(place + 1, size))
        page.define(
            system.taps[place], terms(numbers_apart(rows[place][-1]), *known) / numbers_apart(rows[place][place])
        )


def _entry(page: Page, formula: sp.Expr) -> sp.Expr:
    """Return a new entry of the matrix.

    A number is worked out however long it is, since it is printed in decimals and the next step builds on it.
    """
    if not formula.is_number:
        return page.simplest(formula)
    exact = page.exact(formula)
    return Guarded.named(0, [formula]) if exact is None else exact
