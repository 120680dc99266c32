"""What follows from a filter's H(z): its impulse response and its difference equation."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.sided.two_sided import multiplied
from wiener_sym._derivation.identities import Equal, Realises, Samples, TransformPair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statistics.means import show_offset
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.fractions import MAX_IMPULSES, divide
from wiener_sym._derivation.transforms.sequences import invert
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.times.in_s import smoother_response, stated_response
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import at, factors, kept, plain, terms
from wiener_sym._summaries.labels import JUST_AFTER_ZERO, OFFSET, Names, kalman_label
from wiener_sym._symbols import n
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.solution import Solution

_FIRST_SAMPLES = range(4)
_MAX_POLES = 8


def follow_up(
    page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]
) -> dict[sp.Basic, sp.Expr | None]:
    """All that follows from the transfer functions, which the page has. Gives the formulas for the answer."""
    filters: dict[sp.Basic, sp.Expr | None] = {}
    for branch in branches:
        filters |= {branch.transfer: branch.formula, branch.response: _show_response(page, solution, branch)}
    show_offset(page, solution, names, branches)
    if solution.kind == "causal":
        if not isinstance(solution.branches[0], FixedLagBranch):
            _show_recursion(page, solution, names, branches)
        _show_kalman_gain(page, solution, branches)
    return filters


def _show_response(page: Page, solution: Solution, branch: PageBranch) -> sp.Expr | None:
    """The formula for h(n). Where there is no short one, its first samples are shown."""
    # In lowest terms. The quotient that defines H(z) may be 0/0 on the unit circle, which is slow to integrate.
    H, transfer = branch.H, plain(branch.formula)
    in_s = page.time.is_continuous
    if solution.kind == "causal" and not in_s and H is not None and H.below and 0 <= H.ends[1] <= MAX_IMPULSES:
        return _by_division(page, H, branch.response)
    formula, pieces = None, branch.pieces
    if H is not None and H.degree_below <= _MAX_POLES:
        formula = page.attempt(lambda: invert(page, branch.transfer, H, branch.response, page.time.instant))
    elif pieces is not None and pieces[0].degree_below <= _MAX_POLES:
        formula = page.attempt(lambda: smoother_response(page, *pieces))
    if formula is None and in_s:
        page.begin_outline()
        formula = stated_response(page, branch, _MAX_POLES)
    if formula is not None:
        page.claim(TransformPair(branch.response, transfer))
        return formula
    if in_s:
        return None
    how = (
        "Long division of {} in falling powers of z gives"
        if solution.kind == "causal"
        else "Partial fractions of {} give"
    )
    page.begin_outline()
    page.say(f"{how} the impulse response, which starts with", branch.transfer)
    samples = {lag: at(branch.response, lag) for lag in _FIRST_SAMPLES}
    for lag, label in samples.items():
        page.define(label, branch.solved.tap(lag), joins=True)
    page.claim(Samples(transfer, tuple(samples.items())))
    return None


def _by_division(page: Page, H: Product, response: Label) -> sp.Expr | None:
    """For a numerator as long as the denominator. Partial fractions would give large weights that cancel."""
    feedback = H.denominator
    lags = range(H.ends[0], H.ends[1] + feedback.degree + 1)
    samples = {lag: at(response, lag) for lag in lags}
    page.say("Long division in falling powers of z gives the first samples:")
    divide(page, H, list(samples.values()), rising=False)
    page.claim(Samples(plain(H.formula), tuple(samples.items())))
    if feedback.degree > 1:
        earlier = (-c * at(response, n - lag) for lag, c in enumerate(feedback.coefficients) if lag)
        page.say("Each later one is {}.", terms(*earlier))
        return None
    *first, last = lags
    spikes = (samples[lag] * sp.KroneckerDelta(n, lag) for lag in first)
    formula = terms(
        *spikes, factors(samples[last], (-feedback.coefficients[1]) ** (n - last), sp.Heaviside(n - last, 1))
    )
    page.say("Each later one is {} times the one before, so", -feedback.coefficients[1])
    page.show(response, formula)
    page.claim(TransformPair(response, plain(H.formula)))
    return formula


def _show_recursion(page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]) -> None:
    estimate, filters = sp.Function(f"{names.d}_hat"), [branch.H for branch in branches if branch.H is not None]
    if len(filters) < len(branches) or len({H.denominator for H in filters if H.scale != 0}) > 1:
        poles = solution.denominator.causal_poles
        inputs = [branch.solved.numerator_over(poles) for branch in branches]
        feedback = dict(enumerate(map(page.write, multiplied(poles))))
    else:
        tops = ((H.scale, H.numerator, int(H.advance) + H.denominator.lowest) for H in filters)
        inputs = [{lag: c * a for lag, a in enumerate(top.coefficients, top.lowest - lead)} for c, top, lead in tops]
        feedback = dict(enumerate(max((H.denominator for H in filters), key=lambda b: b.degree).coefficients))
    order = max(feedback) if page.time.is_continuous else 0

    def signal(process: sp.FunctionClass, lag: int) -> sp.Expr:
        """In s, both sides are multiplied by s to the order."""
        now = process(page.time.instant)
        return now.diff(page.time.instant, order - lag) if page.time.is_continuous else process(n - lag)

    parts = [-c * signal(estimate, lag) for lag, c in feedback.items() if lag]
    for x, own in zip(names.channels, inputs, strict=True):
        parts += [c * signal(sp.Function(x), lag) for lag, c in own.items()]
    if page.is_defined(OFFSET):
        at_rest = [feedback[order]] if page.time.is_continuous else feedback.values()
        parts.append(factors(terms(*map(kept, at_rest)), OFFSET))
    if page.is_defined(OFFSET) and len(feedback) > 1:
        kind = "differential" if page.time.is_continuous else "difference"
        page.say(f"In the {kind} equation, the feedback builds the constant term up to this offset.")
    verb = "obeys" if order else "is"
    page.say(page.words.equation + "and over a common denominator, " * (len(branches) > 1) + f"the estimate {verb}")
    page.own(output := signal(estimate, 0))
    page.show(output, terms(*parts))
    for x, branch in zip(names.channels, branches, strict=True):
        page.claim(Realises(output, branch.transfer, tuple((y, sp.S.Zero) for y in names.channels if y != x)))


def _show_kalman_gain(page: Page, solution: Solution, branches: Sequence[PageBranch]) -> None:
    if not solution.shows_kalman_gain:
        return
    shown = []
    for branch in branches:
        H, exact = branch.H, branch.solved.tap(0)
        gain = (
            exact if H is None or H.ends[0] != page.time.is_continuous else plain(H.scale) * H.numerator.coefficients[0]
        )
        first = JUST_AFTER_ZERO if page.time.is_continuous else at(branch.response, 0)
        shown.append(first if H is None else gain)
        page.note((kalman_label(*branch.mark), gain))
        page.claim(Equal(kalman_label(*branch.mark), exact))
    if len(shown) > 1:
        page.say("The weights of the newest samples, {}, are the steady-state Kalman gains.", sp.Tuple(*shown))
    elif page.inner_answer is None:
        newest = "observation" if page.time.is_continuous else "sample"
        page.say(f"The weight of the newest {newest}, {{}}, is the steady-state Kalman gain.", *shown)
