"""The zero-forcing filter: the samples of the channel, and the equations that make its effect an impulse."""

import sympy as sp

from wiener_sym._derivation.identities import Equal, TransformPair
from wiener_sym._derivation.page import Page, matrix_times
from wiener_sym._derivation.transforms.sequences import invert
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.channel import show_channel
from wiener_sym._kinds.filter.working.fir.system import list_taps
from wiener_sym._kinds.filter.working.fir.taps import eliminate, from_taps
from wiener_sym._kinds.filter.working.given import prepare_error
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import At, Summed, at, factors, numbers_apart, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, tap_label, words
from wiener_sym._symbols import k, n
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution, channels_of

_MAX_WRITTEN_OUT = 5


def zero_forcing_route(page: Page, solution: ZeroForcingSolution, names: Names) -> WorkedFilter:
    (branch,) = solution.branches
    lags, taps = branch.lags, list(map(tap_label, branch.lags))
    page.mark_as_local(*taps)
    page.step("Channel")
    (channel,), (C, ratio) = channels_of(solution.problem), show_channel(page, solution.problem, names.d, names.x)
    c = C.as_sequence(page.time)
    if page.is_defined(c):
        page.say(f"Its impulse response is {page.cite(c)}.")
    elif page.attempt(lambda: invert(page, C, with_poles_sided(page, ratio), c, n)) is None:
        page.say("Partial fractions give its impulse response")
        page.show(c, channel.expr(page.conditions.copy(), n))
    page.claim(TransformPair(c, channel.spectrum_expr(page.conditions)))
    page.step("Zero-forcing equations")
    i = page.alphabet.standing(alphabet.INDEX)
    page.say(
        "The response from {} to the estimate is the convolution of {} and {}.",
        page.process_at(names.d),
        page.response,
        c,
    )
    page.say("It must be 1 at lag 0, and 0 at the filter's other lags:")
    if len(lags) > _MAX_WRITTEN_OUT:
        total = Summed(factors(At(taps[0], i), at(c, k - i)), i, sp.Integer(lags[0]), sp.Integer(lags[-1]))
        page.show(words("response at lag k"), Rule(total), Rule(sp.KroneckerDelta(k, 0)))
        page.step("Solution")
        page.begin_outline()
        page.say("Gaussian elimination gives")
        list_taps(page, taps, branch.taps)
        page.claim(Equal(sp.Add(*(tap * at(c, -lag) for tap, lag in zip(taps, lags, strict=True))), sp.S.One))
    else:
        right = [sp.Integer(lag == 0) for lag in lags]
        rows = [list(map(page.write, channel.values([i - j for j in lags], page.conditions.copy()))) for i in lags]
        for matrix in ([[at(c, i - j) for j in lags] for i in lags], rows):
            page.show(matrix_times(matrix, taps), sp.ImmutableMatrix(right))
        page.step("Solution")
        _solve(page, rows, right, taps)
    page.claim(*map(Equal, taps, branch.taps))
    formulas = from_taps(page, solution, names)
    return WorkedFilter(formulas, prepare_error(page, solution, names, [PageBranch(branch)]))


def _solve(page: Page, rows: list[list[sp.Expr]], right: list[sp.Expr], taps: list[Label]) -> None:
    if any(entry != 0 for place, row in enumerate(rows) for entry in row[place + 1 :]):
        eliminate(page, rows, right, taps, may_exchange=True)
        return
    page.say("The matrix is triangular, so forward substitution gives")
    for place, row in enumerate(rows):
        known = (-factors(numbers_apart(entry), tap) for entry, tap in zip(row[:place], taps, strict=False))
        page.define(taps[place], terms(right[place], *known) / numbers_apart(row[place]))
