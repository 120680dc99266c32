"""What follows from a filter's H(z): its impulse response and its difference equation."""

import sympy as sp

from wiener_sym._derivation.identities import Equal, Realises, Samples, TransformPair
from wiener_sym._derivation.labels import KALMAN_GAIN, OFFSET, RESPONSE, TRANSFER, Names
from wiener_sym._derivation.working.brackets import Product
from wiener_sym._derivation.working.fractions import MAX_IMPULSES, divide
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.sequences import invert
from wiener_sym._printing.notation import at, factors, kept, plain, terms
from wiener_sym._symbols import n
from wiener_sym._theory.filters.causal import CausalSolution
from wiener_sym._theory.filters.solution import Solution

_FIRST_SAMPLES = range(4)
_MAX_POLES = 8


def show_response(page: Page, solution: Solution, H: Product | None) -> sp.Expr | None:
    """The formula for h(n). Where there is no short one, its first samples are shown."""
    # In lowest terms. The quotient that defines H(z) may be 0/0 on the unit circle, which is slow to integrate.
    transfer = solution.transfer if H is None else plain(H.formula)
    if solution.kind == "causal" and H is not None and H.below and 0 <= H.ends[1] <= MAX_IMPULSES:
        return _by_division(page, H)
    is_short = H is not None and H.degree_below <= _MAX_POLES
    formula = page.attempt(lambda: invert(page, TRANSFER, H, RESPONSE, n)) if H is not None and is_short else None
    if formula is not None:
        page.claim(TransformPair(RESPONSE, transfer))
        return formula
    how = (
        "Long division of {} in falling powers of z gives"
        if solution.kind == "causal"
        else "Partial fractions of {} give"
    )
    page.say(f"{how} the impulse response, which starts with", TRANSFER)
    samples = {lag: at(RESPONSE, lag) for lag in _FIRST_SAMPLES}
    for lag, label in samples.items():
        page.define(label, solution.tap(lag), joins=True)
    page.claim(Samples(transfer, tuple(samples.items())))
    return None


def _by_division(page: Page, H: Product) -> sp.Expr | None:
    """For a numerator as long as the denominator. Partial fractions would give large weights that cancel."""
    feedback = H.denominator
    lags = range(H.ends[0], H.ends[1] + feedback.degree + 1)
    samples = {lag: at(RESPONSE, lag) for lag in lags}
    page.say("Long division in falling powers of z gives the first samples:")
    divide(page, H, list(samples.values()), rising=False)
    page.claim(Samples(plain(H.formula), tuple(samples.items())))
    if feedback.degree > 1:
        earlier = (-c * at(RESPONSE, n - lag) for lag, c in enumerate(feedback.coefficients) if lag)
        page.say("Each later one is {}.", terms(*earlier))
        return None
    *first, last = lags
    spikes = (samples[lag] * sp.KroneckerDelta(n, lag) for lag in first)
    formula = terms(
        *spikes, factors(samples[last], (-feedback.coefficients[1]) ** (n - last), sp.Heaviside(n - last, 1))
    )
    page.say("Each later one is {} times the one before, so", -feedback.coefficients[1])
    page.show(RESPONSE, formula)
    page.claim(TransformPair(RESPONSE, plain(H.formula)))
    return formula


def show_recursion(page: Page, solution: Solution, names: Names, H: Product | None) -> None:
    estimate, observed = sp.Function(f"{names.d}_hat"), sp.Function(names.x)
    if H is None:
        inputs, feedback = solution.coefficients
    else:
        top = H.numerator
        inputs = {lag: H.scale * c for lag, c in enumerate(top.coefficients, top.lowest - int(H.advance))}
        feedback = dict(enumerate(H.denominator.coefficients))
    parts = [-c * estimate(n - lag) for lag, c in feedback.items() if lag]
    constant = sp.S.Zero
    if page.is_defined(OFFSET):
        constant = factors(terms(*map(kept, feedback.values())), OFFSET)
    if page.is_defined(OFFSET) and len(feedback) > 1:
        page.say("In the difference equation, the feedback builds the constant term up to this offset.")
    page.say("With 1/z read as a delay, the estimate is")
    page.own(estimate(n))
    page.show(estimate(n), terms(*parts, *(c * observed(n - lag) for lag, c in inputs.items()), constant))
    page.claim(Realises(estimate(n), TRANSFER))


def show_kalman_gain(page: Page, solution: CausalSolution, H: Product | None) -> None:
    if not solution.shows_kalman_gain:
        return
    gain = solution.kalman_gain if H is None or H.ends[0] else plain(H.scale) * H.numerator.coefficients[0]
    page.say(
        "The weight of the newest sample, {}, is the steady-state Kalman gain.",
        gain if H is not None else at(RESPONSE, 0),
    )
    page.note((KALMAN_GAIN, gain))
    page.claim(Equal(KALMAN_GAIN, solution.kalman_gain))
