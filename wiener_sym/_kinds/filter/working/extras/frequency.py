"""The working of the frequency response, the squared gain and the group delay, factor by factor."""

from collections.abc import Callable
from functools import partial
from itertools import product

import sympy as sp

from wiener_sym._derivation.endings import arrive, on_boundary
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.routes import Work
from wiener_sym._derivation.transforms.brackets import ORIGIN, Bracket
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.extras.frequency import FrequencyQuantities, delay_label, magnitude_label, response_label
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.extras.filters import as_product, branches_of, cite_filter
from wiener_sym._printing.document import Form, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import At, Factors, factors, terms
from wiener_sym._summaries.labels import equation
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.transforms.frequency import angle_of, as_typed

# It leads into the line for one channel, and returns the forms that stand before the value.
_Forms = Callable[[Page, PageBranch, Label], list[Form]]


def _by_channel(name: str, label_of: Callable[..., Label], forms: _Forms, page: Page, solution: Solution) -> None:
    lines = getattr(FrequencyQuantities, name).lines(solution)
    for branch, (_, value, _) in zip(branches_of(page, solution), lines, strict=True):
        label = label_of(as_typed(page.conditions), page.time, *branch.mark)
        arrive(page, label, value, *forms(page, branch, label))


def _real_part(page: Page, first: Bracket, second: Bracket) -> sp.Expr:
    """Return the real part of one bracket times the conjugate of the other, in cosines or in even powers."""
    angle, weights = angle_of(as_typed(page.conditions)), dict[sp.Expr, sp.Expr]()
    for (i, a), (j, b) in product(*(enumerate(each.coefficients, each.lowest) for each in (first, second))):
        both, turn = page.square(a) if a == b else a * page.conjugate(b), abs(i - j) * angle
        if page.time.is_continuous:
            waves = {angle ** (-i - j): sp.re(sp.I ** (j - i)) * both}
        elif page.is_complex and (i, a) != (j, b):
            real, imaginary = (part(both, evaluate=not both.has(Label)) for part in (sp.re, sp.im))
            waves = {sp.cos(turn): real, sp.sin(turn): sp.sign(i - j) * imaginary}
        else:
            waves = {sp.cos(turn): both}
        for wave, weight in waves.items():
            weights[wave] = weights.get(wave, 0) + weight
    return sp.Add(*(weight * wave for wave, weight in weights.items()))


def _paired(H: Product) -> tuple[dict[Bracket, int], Product]:
    """Return the brackets whose mirror images are factors too, one of each pair, and what is left of the product."""
    powers = dict(H.brackets)
    pairs: dict[Bracket, int] = {}
    for bracket, power in H.brackets:
        is_first = bracket != ORIGIN and not (
            bracket.looks_mirrored or bracket.is_symmetric or bracket.mirrored() in pairs
        )
        if is_first and powers.get(bracket.mirrored()) == power:
            pairs[bracket] = power
    half = Product(brackets=tuple(pairs.items()))
    return pairs, H / half / half.mirrored()


def _squares(page: Page, powers: dict[Bracket, int]) -> sp.Expr:
    return sp.Mul(*(Factors(_real_part(page, bracket, bracket)) ** power for bracket, power in powers.items()))


def _point(page: Page) -> sp.Eq:
    return equation(page.time.variable, on_boundary(page, page.time.variable))


def _response(page: Page, branch: PageBranch, label: Label) -> list[Form]:
    H = page.attempt_optional(lambda: as_product(page, branch))
    pairs, rest = _paired(H or Product())
    ending = ", and multiply each factor by its conjugate:" if pairs else ":"
    page.say(f"Put {{}} into {cite_filter(page, branch)}{ending}", _point(page))
    page.claim(Equal(label, At(branch.transfer, _point(page).rhs)))
    put_in = on_boundary(page, branch.solved.transfer if H is None else H.formula)
    return [put_in, on_boundary(page, rest.formula) * _squares(page, pairs)] if pairs else [put_in]


def _magnitude(page: Page, branch: PageBranch, label: Label) -> list[Form]:
    H, point = as_product(page, branch), _point(page)
    page.say(f"Put {{}} into {cite_filter(page, branch)}, and multiply each factor by its conjugate:", point)
    page.claim(Equal(H.formula, branch.transfer))
    both = on_boundary(page, factors(Factors(H.formula), Factors(H.mirrored().formula)))
    real = page.square(H.scale) * _squares(page, dict(H.brackets))
    return [both, real] if H.degree_above + H.degree_below == 1 else [real]


def _delay(page: Page, branch: PageBranch, label: Label) -> list[Form]:
    if isinstance(branch.solved, FixedLagBranch):
        raise CannotWork
    H, in_s = as_product(page, branch), page.time.is_continuous
    page.claim(Equal(H.formula, branch.transfer))
    turning = [(b, power) for b, power in _paired(H)[1].brackets if b != ORIGIN and not b.is_symmetric]
    page.say(f"The phases of the factors in {cite_filter(page, branch)} add up.")
    if len(turning) < len(H.brackets):
        page.say("Factors of constant phase add no delay.")
    if turning:
        B, ratio = Label("B", "B").of(page.time.variable), "-B'(s)/B(s)" if in_s else "-z B'(z)/B(z)"
        rule = "A factor {} of the numerator has the delay {} at {}, and one of the denominator the opposite."
        page.say_once(rule, B, sp.re(Label(ratio, ratio), evaluate=False), _point(page))
        page.say("So")
    ratios, reals = [], []
    for bracket, power in turning:
        weighted = tuple(i * c for i, c in enumerate(bracket.coefficients, bracket.lowest))
        slope = type(bracket)(weighted, bracket.lowest + in_s)
        ratios.append(power * sp.re(on_boundary(page, slope.formula / bracket.formula), evaluate=False))
        reals.append(power * Factors(_real_part(page, slope, bracket)) / _real_part(page, bracket, bracket))
    H_at, shift = response_label(as_typed(page.conditions), page.time, *branch.mark), -H.advance - H.lead
    rule = Label(f"-d arg {H_at.name}/d omega", rf"-\frac{{\mathrm{{d}} \arg {H_at.tex}}}{{\mathrm{{d}}\omega}}")
    return [Rule(rule), *([Rule(terms(shift, *ratios))] if turning else []), terms(shift, *reals)]


WORKING: dict[str, Work] = {
    name: partial(_by_channel, name, label_of, forms)
    for name, label_of, forms in (
        ("frequency_response", response_label, _response),
        ("magnitude_squared", magnitude_label, _magnitude),
        ("group_delay", delay_label, _delay),
    )
}
