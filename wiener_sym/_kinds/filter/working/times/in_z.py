"""A filter's working in discrete time, where it differs from that in continuous time."""

from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of
from wiener_sym._derivation.identities import Samples, TransformPair
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.transforms.fractions import MAX_IMPULSES, divide
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.modes_in_z import ExpansionInZ, ModeInZ
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, name_pairs, set_aside
from wiener_sym._derivation.transforms.sides import poles_of
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.times.interface import CausalPart, FilterRules, inverted
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, Summed, at, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation, part_of
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.causal.prediction import earliest
from wiener_sym._theory.filters.solution import Solution

_FIRST_SAMPLES = range(4)
_MAX_LISTED = 4


def _show_response(page: Page, solution: Solution, branch: PageBranch) -> sp.Expr | None:
    H, is_causal = branch.H, solution.kind == "causal"
    if is_causal and H is not None and H.below and 0 <= H.ends[1] <= MAX_IMPULSES:
        return _response_by_division(page, H, branch.response)
    if (formula := inverted(page, branch)) is not None:
        page.claim(TransformPair(branch.response, branch.in_lowest_terms))
        return formula
    how = "Long division of {} in falling powers of z gives" if is_causal else "Partial fractions of {} give"
    page.begin_outline()
    page.say(f"{how} the impulse response, which starts with", branch.transfer)
    samples = {lag: at(branch.response, lag) for lag in _FIRST_SAMPLES}
    for lag, label in samples.items():
        page.define(label, branch.solved.tap(lag), joins=True)
    page.claim(Samples(branch.in_lowest_terms, tuple(samples.items())))
    return None


def _tap_gives_error(solution: Solution, noise: RationalFunction, delay: int) -> bool:
    # A causal filter must be able to use the sample of x that holds d.
    return solution.kind != "causal" or (solution.problem.cross.horizon == 0 and delay >= 0)


def _response_by_division(page: Page, H: Product, response: Label) -> sp.Expr | None:
    """Show the response of a filter whose numerator is as long as its denominator, and return any formula.

    Partial fractions would give large weights that cancel.
    """
    feedback = H.denominator
    lags = range(H.ends[0], H.ends[1] + feedback.degree + 1)
    samples = {lag: at(response, lag) for lag in lags}
    page.say("Long division in falling powers of z gives the first samples:")
    divide(page, H, list(samples.values()), rising=False)
    page.claim(Samples(ordinary(H.formula), tuple(samples.items())))
    if feedback.degree > 1:
        earlier = (-c * at(response, n - lag) for lag, c in enumerate(feedback.coefficients) if lag)
        page.say("After those, {}.", equation(response, terms(*earlier)))
        return None
    (*first, last), ratio = lags, -feedback.coefficients[1]
    spikes = (samples[lag] * sp.KroneckerDelta(n, lag) for lag in first)
    formula = terms(*spikes, factors(samples[last], ratio ** (n - last), sp.Heaviside(n - last, 1)))
    page.say("Each later one is {} times the one before, so", ratio)
    page.show(response, formula)
    page.claim(TransformPair(response, ordinary(H.formula)))
    return formula


def _causal_part(page: Page, solution: CausalSolution, F: Label, product: Product) -> CausalPart:
    # Subtraction gives only the energy that is dropped.
    by_subtraction = solution.problem.desired is None or solution.problem.is_determined
    first, last = product.ends
    over = poles_of(page, product, causal=True)
    is_one_sided = over.below == product.below
    if product.scale == 0 or (last < 0 and not over.brackets):
        return CausalPart.show_nothing(page, F, "Its inverse transform is zero for n >= 0, so")
    if not product.advance.is_Integer:
        if last >= 0:
            raise CannotWork
    elif is_one_sided and by_subtraction and first >= -MAX_IMPULSES:
        return _less_first_samples(page, F, product, over)
    elif not over.brackets and last < MAX_IMPULSES:
        return _by_division(page, F, product)
    elif last >= 0:
        return _delayed(page, F, product, over, min(first, last + 1) if first > MAX_IMPULSES else last + 1)
    # With no finite power, the error is worked from the anticausal terms.
    problem = solution.problem
    needs_both = problem.desired is not None and not (problem.is_stationary or problem.is_signal_in_white_noise)
    found = expanded(
        page, F, product, is_even=False, causal_only=not (needs_both and first >= -1 and product.advance.is_Integer)
    )
    if (count := sum(not mode.causal for mode in found.modes)) > 1:
        page.say("Dropping the terms with poles outside the unit circle leaves")
    elif count:
        page.say(
            "The last term has its pole outside the unit circle, and so only positive powers of z. Dropping it leaves"
        )
    else:
        page.say("So the causal part is")
    page.show(part_of(F, "+"), found.side(causal=True).formula)
    return CausalPart.of_terms(page, found.side(causal=True), over)


def _first_terms(page: Page, product: Product, lags: range, *, rising: bool) -> list[sp.Expr]:
    """Return the coefficients with which a series starts, at these lags and without its scale."""
    end, opening = -1 if rising else 0, f"In {'rising' if rising else 'falling'} powers of z it starts with {{}}"
    if len(lags) == 1:
        first = page.simplest(product.numerator.coefficients[end] / product.denominator.coefficients[end])
        page.say(opening + ", so", ordinary(product.scale) * first * z ** -lags[0])
        return [first]
    letters = page.alphabet.indexed(alphabet.IMPULSE, range(len(lags)))
    series = terms(*(c * z**-lag for c, lag in zip(letters, lags, strict=True)))
    page.say(opening + ", where long division gives", factors(ordinary(product.scale), series))
    divide(page, replace(product, scale=sp.S.One), letters, rising=rising)
    page.say("So")
    return list(map(page.simplest, letters))


def _less_first_samples(page: Page, F: Label, product: Product, over: Product) -> CausalPart:
    """Take the positive powers of z away from a function that has no pole outside the circle."""
    lags, scale = range(product.ends[0], 0), numbers_apart(product.scale)
    if not lags:
        return CausalPart.show_all(page, F, product, "This is causal already:", dropped={})
    page.say("It has no pole outside the unit circle, so only its positive powers of z are anticausal.")
    early = dict(zip(lags, _first_terms(page, product, lags, rising=False), strict=True))
    columns = {lag: [numbers_apart(c)] for lag, c in product.numerator_by_lag.items()}
    for lag, first in early.items():
        for power, c in enumerate(over.denominator.coefficients, lag):
            columns.setdefault(power, []).append(-numbers_apart(first) * numbers_apart(c))
    worked = [terms(*columns.get(lag, ())) for lag in range(max(columns) + 1)]
    values = [page.simplest(ordinary(c)) for c in worked]
    fractions = (
        Factors(factors(scale, terms(*(factors(c, z**-lag) for lag, c in enumerate(own))))) * over.formula
        for own in (worked, values)[len(worked) > _MAX_LISTED :]
    )
    page.show(part_of(F, "+"), terms(F, -factors(scale, ExpansionInZ((), early).formula)), *fractions)
    return CausalPart([ordinary(scale) * c for c in values], over, is_a_sum=False, dropped=early)


def _by_division(page: Page, F: Label, product: Product) -> CausalPart:
    """Find the causal samples, which are few, of a function that has no pole inside the circle."""
    lags = range(max(product.ends[0], 0) if not product.below else 0, product.ends[1] + 1)
    page.say("It has no pole inside the unit circle, so its causal part is its terms up to the constant.")
    letters = [ordinary(product.scale) * c for c in _first_terms(page, product, lags[::-1], rising=True)[::-1]]
    page.show(part_of(F, "+"), ExpansionInZ((), dict(zip(lags, letters, strict=True))).formula)
    numerator, energy = [*[sp.S.Zero] * lags.start, *letters], list(map(page.square, letters))
    return CausalPart(numerator, Product(), energy, is_a_sum=False)


def _delayed(page: Page, F: Label, product: Product, over: Product, delay: int) -> CausalPart:
    """Set aside a delay, which brings the last samples of the anticausal terms to n >= 0."""
    core = product * Product(advance=sp.Integer(delay))
    page.say("First set aside a delay of " + (f"{delay} samples:" if delay > 1 else "one sample:"))
    label = set_aside(page, F, core, sp.Integer(delay))
    found = expanded(page, label, core, is_even=False)
    early, late = found.side(causal=False), found.side(causal=True)
    name_pairs(page, replace(early, impulses={}), goes_on=False)
    if delay == 1:
        page.say("The delay moves the sample at n = -1 to n = 0, so")
    else:
        page.say(f"The delay moves the samples from n = -{delay} to n = -1 into the causal part, so")
    tail = z**-delay * (Factors(late.formula) if len(late.parts) > 1 else late.formula)
    whole = CausalPart.of_terms(page, late, over)
    if delay > MAX_IMPULSES:
        return _with_sum_of_moved(page, F, early, tail, whole, delay)
    samples = [early.sample(lag - delay) for lag in range(delay)]
    has_letters = len(early.parts) > 1
    shown = page.alphabet.indexed(alphabet.IMPULSE, range(delay)) if has_letters else samples
    page.show(part_of(F, "+"), terms(*(c * z**-lag for lag, c in enumerate(shown)), tail))
    if has_letters:
        page.define_together(zip(shown, samples, strict=True))
    assert whole.numerator is not None
    head = ExpansionInZ((), dict(enumerate(shown))).over_common_denominator(over**-1)
    columns = zip([*head, *[sp.S.Zero] * len(whole.numerator)], [*[sp.S.Zero] * delay, *whole.numerator], strict=False)
    energy = None if whole.energy is None else [*map(page.square, map(numbers_apart, shown)), *whole.energy]
    return CausalPart([terms(*column) for column in columns], over, energy)


def _with_sum_of_moved(
    page: Page, F: Label, early: Expansion, tail: sp.Expr, rest: CausalPart, delay: int
) -> CausalPart:
    """Show the causal part with the samples that the delay moves as a sum, since they are too many to list."""
    if early.impulses:
        raise CannotWork
    i = page.alphabet.standing(alphabet.INDEX)
    moved, ends = early.modes_at(i - delay), (i, sp.S.Zero, sp.Integer(delay - 1))
    page.show(part_of(F, "+"), terms(Summed(moved * z**-i, *ends), tail) if early.modes else terms(tail))
    energy = rest.energy
    if energy is not None and early.modes:
        energy = [Summed(page.square(moved), *ends), *energy]
    return CausalPart(None, rest.over, energy)


def _dropped_energy(page: Page, F: Label, whole: Product) -> list[sp.Expr]:
    steps, horizon = whole.advance.as_coeff_Add()
    first, last = replace(whole, advance=steps).ends
    # The least shift that leaves the fewest impulses.
    delay = max(min(first, 0), last + 1)
    core, ahead = whole * Product(advance=delay - horizon), horizon - delay
    if ahead != 0:
        page.say("For the dropped samples, set aside the shift:")
    found = expanded(page, F if ahead == 0 else set_aside(page, F, core, -ahead), core, is_even=False)
    early, late = found.side(causal=False), found.side(causal=True)
    if any(mode.order > 1 for mode in early.modes) or not (ahead.is_Integer or earliest(ahead) >= 0):
        raise CannotWork
    # Read backwards in time, from the first sample that is dropped.
    start = 1 + max(-int(ahead), 0) if ahead.is_Integer else 1
    modes = tuple(ModeInZ(mode.weight * numbers_apart(mode.root) ** start, mode.root) for mode in early.modes)
    impulses = {-lag - start: weight for lag, weight in early.impulses.items()}
    parts = ExpansionInZ(modes, impulses).energy(page)
    if start > 1:
        page.say("After the delay, only its samples at {} are dropped.", sp.Le(n, -start, evaluate=False))
    if early.modes:
        page.say("The squares of the anticausal terms sum as geometric series.")
    if late.parts and not (ahead.is_Integer and ahead <= 0):
        page.say("The advance drops the first")
        page.say(*(("sample",) if ahead == 1 else ("{} samples", ahead)))
        page.say("of the causal terms too.")
        i = page.alphabet.standing(alphabet.INDEX)
        sample = late.modes_at(i)
        if not sample.has(i):
            parts.append(factors(ahead, page.square(sample)))
        elif ahead.is_Integer and ahead <= _MAX_LISTED:
            parts += [page.square(late.sample(lag)) for lag in range(ahead)]
        else:
            parts.append(Summed(page.square(sample), i, sp.S.Zero, ahead - 1))
    return parts


def _numerator_powers(exact: TwoSided, rest: Product) -> range:
    return range(exact.delay + exact.top.degree - degree_of(exact.causal_poles) - rest.ends[1] + 1)


IN_Z = FilterRules(
    equation_kind="difference",
    accumulates="sums",
    totals="sums",
    far_from_causal_poles="at z = 0",
    moment_factor=-z,
    causal_part=_causal_part,
    numerator_powers=_numerator_powers,
    show_response=_show_response,
    first_value=lambda response: at(response, 0),
    signal=lambda process, power: process(n - power),
    convolution_index=lambda page: page.alphabet.standing(alphabet.INDEX),
    accumulated_one=lambda times: sp.expand_func(sp.binomial(n + times, times)),
    starts_from_power=lambda solution, part: True,
    dropped_energy=_dropped_energy,
    tap_gives_error=_tap_gives_error,
)
