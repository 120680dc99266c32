"""The worked split into causal and anticausal parts: long division, partial fractions, and a side for each pole."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import factored, uncancelled
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided, multiplied
from wiener_sym._derivation.identities import Equal, OneSided, Region, TransformPair
from wiener_sym._derivation.page import CannotWork, Page, show_answer
from wiener_sym._derivation.routes import Route
from wiener_sym._derivation.transforms.brackets import BRACKETS, ORIGIN, Bracket
from wiener_sym._derivation.transforms.fractions import EXPANSIONS, expand
from wiener_sym._derivation.transforms.modes import Expansion, Mode
from wiener_sym._derivation.transforms.products import Product, in_lowest_terms
from wiener_sym._derivation.transforms.roots import bracket_for, roots_in
from wiener_sym._derivation.transforms.sequences import in_polar_form, name_pairs, shifted
from wiener_sym._kinds.split.solving import Split
from wiener_sym._printing.document import Exactly
from wiener_sym._printing.labels import Label, region_formula
from wiener_sym._printing.unworked import Factors, ordinary, terms
from wiener_sym._summaries.labels import ROC, part_of
from wiener_sym._symbols import CONTINUOUS, DISCRETE
from wiener_sym._theory.transforms.leads import direction_of

_MAX_ROWS = 10


class _Wording(NamedTuple):
    """The sentences of a split that depend on the kind of time."""

    task: str
    powers: str
    outline: str
    high_powers_first: str


_WORDING = {
    DISCRETE: _Wording(
        task="Split {} into its causal part, at n >= 0, and its anticausal part.",
        powers="Positive powers of z are anticausal, and the others are causal.",
        outline="Partial fractions, with the poles inside the ring on one side and those outside it on the other, give",
        high_powers_first="We remove the positive powers of z, from the highest down.",
    ),
    CONTINUOUS: _Wording(
        task="Split {} into its causal part, at t >= 0 with any impulses at t = 0, and its anticausal part.",
        powers="The polynomial stands for impulses at t = 0, which are causal.",
        outline="Partial fractions, with each term cut at t = 0 after its shift, give",
        high_powers_first="We remove the highest power of s until the remainder is proper.",
    ),
}


def work(page: Page, split: Split) -> None:
    causal, anticausal = _parts(page)
    page.mark_as_local(page.transfer, page.response, ROC, causal, anticausal)
    given = split.expr if split.as_given is None or split.as_given.has(sp.I) != page.is_complex else split.as_given
    page.step("Problem")
    page.say(_WORDING[page.time].task, page.transfer)
    if split.given_roc is None:
        page.say(f"Its region of convergence contains {page.time.boundary}.")
    page.say("We are given")
    page.show(page.transfer, Exactly(given))
    page.show(ROC, region_formula(split.roc), joins=True)
    page.claim(Equal(page.transfer, split.expr))
    if split.cancelled:
        page.say("Poles that cancel between the terms do not bound it. We count them as causal in each term.")
    else:
        page.claim(Region(ROC, split.expr))
    answer = page.attempt(lambda: _worked(page, split, given)) or _outlined(page, split)
    show_answer(
        page,
        "The two parts are" if len(answer) == 2 else f"The two parts, and the whole {page.words.sequence}, are",
        answer,
    )
    page.claim(Equal(causal, split.causal), Equal(anticausal, split.anticausal))


def _parts(page: Page) -> tuple[Label, Label]:
    return part_of(page.transfer, "+"), part_of(page.transfer, "-")


def _worked(page: Page, split: Split, given: sp.Expr) -> dict[sp.Basic, sp.Expr]:
    sided = split.sided
    pieces, places = BRACKETS[page.time].by_lead(given), count(1)
    if pieces.keys() != sided.keys():
        raise CannotWork
    if set(pieces) != {0}:
        page.say("Each exponential factor is a shift in time. We set it aside, and expand what it multiplies.")
    found = {lead: _expansion(page, piece, sided[lead], given, places) for lead, piece in pieces.items()}
    modes = tuple(mode for each in found.values() for mode in each.modes)
    # Only its sorts of term matter, for the sentences about them.
    every_term = EXPANSIONS[page.time](modes, {lag: w for each in found.values() for lag, w in each.impulses.items()})
    page.step("The two parts")
    _say_sides(page, every_term)
    halves = zip(*(_halves(page, each, lead, pieces[lead]) for lead, each in found.items()), strict=True)
    answer: dict[sp.Basic, sp.Expr] = {label: terms(*own) for label, own in zip(_parts(page), halves, strict=True)}
    page.open_paragraph("So")
    _show_parts(page, answer)
    for label, solved in zip(_parts(page), (split.causal, split.anticausal), strict=True):
        page.require_agreement(label, solved)
        if any(mode.is_twin for mode in modes) and answer[label].has(sp.conjugate):
            page.say("Over a common denominator, a term and its conjugate are real:")
            page.show(label, solved)
            answer[label] = solved
    page.step(page.words.sequence.capitalize())
    polars = {mode: polar for each in found.values() for mode, polar in in_polar_form(page, each).items()}
    name_pairs(page, every_term)
    page.open_paragraph("The inverse transform is")
    answer[page.response] = terms(*(each.sequence(page.time.instant + lead, polars) for lead, each in found.items()))
    page.show(page.response, answer[page.response])
    page.claim(TransformPair(page.response, split.expr, ROC))
    return answer


def _say_sides(page: Page, found: Expansion) -> None:
    for causal, side, kind in ((True, page.time.outside, "causal"), (False, page.time.inside, "anticausal")):
        if poles := [*dict.fromkeys(mode.root for mode in found.side(causal=causal).modes)]:
            which = "poles {}, so their terms are" if len(poles) > 1 else "pole {}, so its term is"
            page.say(f"The region lies {side} the {which} {kind}.", sp.Tuple(*poles))
    if found.impulses:
        page.say(_WORDING[page.time].powers)


def _expansion(page: Page, piece: sp.Expr, sided: TwoSided, given: sp.Expr, places: Iterator[int]) -> Expansion:
    """Return the terms of a rational function, each on its side. ``places`` numbers the fractions that it has."""
    degree_below = BRACKETS[page.time].degree_below
    fractions = [term for term in sp.Add.make_args(piece) if degree_below(uncancelled(term, page.time)) > 0]
    polynomial, modes = piece - sp.Add(*fractions), list[Mode]()
    for term, place in zip(fractions, places, strict=False):
        label = page.transfer if term == given else Label(f"H_{place}", f"H_{{{place}}}").of(page.time.variable)
        page.mark_as_local(label)
        quotient, own = _fraction(page, label, term)
        polynomial, modes = polynomial + quotient, modes + own
    modes = [replace(m, weight=page.simplest(m.weight), causal=_is_causal(page, sided, m.root)) for m in modes]
    powers = uncancelled(polynomial, page.time)
    impulses = {lag: page.write(c) for lag, c in enumerate(powers.top, powers.delay) if c != 0}
    return EXPANSIONS[page.time](tuple(mode for mode in modes if mode.weight != 0), impulses)


def _halves(page: Page, found: Expansion, lead: sp.Expr, piece: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return the two parts of a piece. With a lead, one part is rational, and the other is what that leaves."""
    if lead == 0:
        return found.side(causal=True).formula, found.side(causal=False).formula
    is_ahead, shift = direction_of(lead, page.conditions) > 0, sp.exp(page.time.variable * lead)
    page.say(f"After the shift {{}}, only the {'causal' if is_ahead else 'anticausal'} terms can reach", shift)
    page.say(f"{'t >= 0' if is_ahead else 't < 0'}, and the other part is all the rest.")
    whole = shift * (Factors(piece) if piece.is_Add else piece)
    moved = shifted(page, whole, found, lead)
    rest = terms(whole, *(-part for part in moved.parts))
    return (moved.formula, rest) if is_ahead else (rest, moved.formula)


def _show_parts(page: Page, parts: dict[sp.Basic, sp.Expr]) -> None:
    causal, anticausal = _parts(page)
    for label, formula in parts.items():
        page.show(label, formula)
    page.claim(Equal(causal + anticausal, page.transfer))
    page.claim(OneSided(causal, True, ROC), OneSided(anticausal, False, ROC))


def _outlined(page: Page, split: Split) -> dict[sp.Basic, sp.Expr]:
    page.step("The two parts")
    page.begin_outline()
    page.say(_WORDING[page.time].outline)
    answer: dict[sp.Basic, sp.Expr] = dict(zip(_parts(page), (split.causal, split.anticausal), strict=True))
    _show_parts(page, answer)
    return answer


def _is_causal(page: Page, sided: TwoSided, root: sp.Expr) -> bool:
    if isinstance(sided, AxisSided) and root == 0:
        return sided.origin_is_causal
    bracket = Bracket.of(multiplied(sided.causal_poles), page.conditions)
    return bracket.degree > 0 and page.agree(1 - bracket.at(root), 1)


def _fraction(page: Page, label: Label, term: sp.Expr) -> tuple[sp.Expr, list[Mode]]:
    """Work out one fraction, and return its polynomial part and its partial fractions."""
    read = Product.read(term, page.conditions)
    product = in_lowest_terms(read, page.conditions)
    top = uncancelled(ordinary((product * product.bottom).formula), page.time)
    # A constant denominator would belong to either time.
    bottom = product.denominator if product.below else BRACKETS[page.time]((sp.S.One,))
    kind, powers = EXPANSIONS[page.time].mode, bottom.remainder_powers
    if [bracket.degree for bracket, _ in product.below] == [1] and top.top.degree == 0 == top.delay + bottom.advance:
        ((bracket, power),) = product.below
        weight = page.write(top.top[0]) / bottom.coefficients[0]
        return sp.S.Zero, [kind(weight, roots_in(page, bracket)[0], power)]
    is_improper = top.delay not in powers or top.delay + top.top.degree not in powers
    page.step("Long division" if is_improper else "Partial fractions")
    if label != page.transfer or product != read:
        page.say("Take the term" if product == read else "With the common factor cancelled,")
        page.show(label, *([term] if label != page.transfer else []), product.formula)
    quotient, remainder = _divided(page, top.top, top.delay, bottom)
    rest = Product.of_poly(remainder, page.conditions, powers.start) / product.bottom
    if quotient != 0:
        proper = Label(label.name.replace("H", "P"), label.tex.replace("H", "P"))
        page.mark_as_local(proper)
        page.say("So")
        page.note((proper, rest.formula))
        page.show(label, terms(quotient, proper))
        page.show(proper, rest.formula, joins=True)
        label = proper
        page.step("Partial fractions")
    if not remainder:
        return quotient, []
    in_factors = _in_factors(page, rest)
    if in_factors != rest:
        page.say("With the denominator factored,")
        page.show(label, in_factors.formula)
    if not in_factors.above and in_factors.advance == 0 and [b.degree for b, _ in in_factors.below] == [1]:
        return quotient, [kind(in_factors.scale, roots_in(page, in_factors.below[0][0])[0], in_factors.below[0][1])]
    return quotient, list(expand(page, label, in_factors).modes)


def _divided(page: Page, top: Poly, delay: int, bottom: Bracket) -> tuple[sp.Expr, Poly]:
    """Show the rows of a long division. Return the quotient, and the remainder in the denominator's own powers."""
    divisor, proper, variable = bottom.poly, bottom.remainder_powers, page.time.variable
    left = {lag: c for lag, c in enumerate(top, delay) if c != 0}

    def what_is_left() -> sp.Expr:
        return sp.Add(*(page.write(c) * variable**-power for power, c in left.items()))

    rows: list[tuple[sp.Expr, sp.Expr]] = []
    numerator = before = what_is_left()
    removed_high = removed_low = False
    while not all(power in proper for power in left):
        if min(left) < proper.start:
            lag, weight, removed_high = min(left) - bottom.lowest, left[min(left)] / divisor[0], True
        else:
            lag, weight, removed_low = max(left) - bottom.highest, left[max(left)] / divisor.leading, True
        for power, c in enumerate(divisor, lag + bottom.lowest):
            left[power] = left.get(power, 0) - weight * c
        left = {power: c for power, c in left.items() if c != 0}
        term, after = page.write(weight) * variable**-lag, what_is_left()
        page.claim(Equal(before, term * ordinary(bottom.formula) + after))
        rows.append((term, after))
        before = after
        if len(rows) > _MAX_ROWS:
            raise CannotWork
    if rows:
        page.say("Divide the numerator by {}.", bottom.formula)
        if removed_high:
            page.say(_WORDING[page.time].high_powers_first)
        if removed_low:
            page.say(
                ("Then we" if removed_high else "We")
                + " remove the highest power of 1/z until the remainder is proper."
            )
        page.table(("Term of the quotient", "Remainder"), [("", numerator), *rows])
    return sp.Add(*(term for term, _ in rows)), Poly(left.get(power, 0) for power in proper)


def _in_factors(page: Page, product: Product) -> Product:
    """Return the product with irreducible brackets that start at 1 below the line."""
    for bracket, power in product.below:
        if bracket == ORIGIN:
            continue
        pieces = Product(bracket.coefficients[0], bracket.advance)
        for factor, own in factored(bracket.poly.normalised()):
            pieces *= Product.of(bracket_for(page, Factor(factor))) ** own
        if len(pieces.brackets) > 1 or pieces.brackets[0][1] > 1:
            page.say("Factoring gives")
            page.show(bracket.formula, pieces.formula)
        product *= (Product.of(bracket) / pieces) ** power
    return product


ROUTE = Route(work, needs_conjugates=lambda split: split.is_complex)
