"""The split into causal and anticausal parts: long division, partial fractions, and a side for each pole."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import factored, uncancelled
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided, multiplied
from wiener_sym._derivation.identities import Equal, OneSided, Region, TransformPair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.statistics.spectra import in_lowest_terms
from wiener_sym._derivation.transforms.brackets import ORIGIN, Bracket, Product
from wiener_sym._derivation.transforms.fractions import expand
from wiener_sym._derivation.transforms.modes import Expansion, Mode
from wiener_sym._derivation.transforms.modes_in_s import expansion_type
from wiener_sym._derivation.transforms.roots import roots_in, unit_of
from wiener_sym._derivation.transforms.sequences import in_polar_form, name_pairs
from wiener_sym._kinds.filter.working.answers import show_answer
from wiener_sym._kinds.filter.working.times.parts_in_s import shifted
from wiener_sym._printing.document import Exactly
from wiener_sym._printing.labels import Label, region_formula
from wiener_sym._printing.notation import Factors, plain, terms
from wiener_sym._summaries.labels import ROC, part_of
from wiener_sym._theory.transforms.leads import by_lead, direction_of
from wiener_sym._theory.transforms.split import Split
from wiener_sym._theory.transforms.split_in_s import SplitInS

_MAX_ROWS = 10


def split_route(page: Page, split: Split) -> None:
    causal, anticausal = _parts(page)
    page.own(page.transfer, page.response, ROC, causal, anticausal)
    given = split.expr if split.as_given is None or split.as_given.has(sp.I) != page.is_complex else split.as_given
    page.step("Problem")
    page.say(page.words.split_task, page.transfer)
    if split.given_roc is None:
        page.say(f"Its region of convergence is the {page.words.region} between its poles that holds")
        page.say(f"{page.time.boundary}.")
    page.show(page.transfer, Exactly(given))
    page.show(ROC, region_formula(split.roc))
    page.claim(Equal(page.transfer, split.expr))
    if isinstance(split, SplitInS) and split.cancelled:
        page.say("Poles that cancel between the terms do not bound it. We count them as causal in each term.")
    else:
        page.claim(Region(ROC, split.expr))
    answer = page.attempt(lambda: _worked(page, split, given)) or _outlined(page, split)
    show_answer(page, answer)
    page.claim(Equal(causal, split.causal), Equal(anticausal, split.anticausal))


def _parts(page: Page) -> tuple[Label, Label]:
    return part_of(page.transfer, "+"), part_of(page.transfer, "-")


def _worked(page: Page, split: Split, given: sp.Expr) -> dict[sp.Basic, sp.Expr]:
    sided = split.sided if isinstance(split, SplitInS) else {sp.S.Zero: split.H}
    pieces, places = by_lead(given) if page.time.is_continuous else {sp.S.Zero: given}, count(1)
    if pieces.keys() != sided.keys():
        raise CannotWork
    if set(pieces) != {0}:
        page.say("Each exponential factor is a shift in time. We set it aside, and expand what it multiplies.")
    found = {lead: _expansion(page, piece, sided[lead], given, places) for lead, piece in pieces.items()}
    page.step("The two parts")
    modes = [mode for each in found.values() for mode in each.modes]
    for is_causal, side, kind in (
        (True, page.words.causal_side, "causal"),
        (False, page.words.anticausal_side, "anticausal"),
    ):
        if poles := [*dict.fromkeys(mode.root for mode in modes if mode.causal == is_causal)]:
            which = "poles {}, so their" if len(poles) > 1 else "pole {}, so its"
            page.say(f"The region lies {side} the {which} terms are {kind}.", sp.Tuple(*poles))
    if any(each.impulses for each in found.values()):
        page.say(page.words.split_powers)
    halves = zip(*(_halves(page, each, lead, pieces[lead]) for lead, each in found.items()), strict=True)
    answer: dict[sp.Basic, sp.Expr] = {label: terms(*own) for label, own in zip(_parts(page), halves, strict=True)}
    page.open_paragraph("So")
    _show_parts(page, answer)
    reals = dict(zip(_parts(page), (split.causal, split.anticausal), strict=True))
    for label, real in reals.items():
        page.require_agreement(label, real)
    for label, real in reals.items():
        if any(mode.is_twin for mode in modes) and answer[label].has(sp.conjugate):
            page.say("Over a common denominator, a term and its conjugate are real:")
            page.show(label, real)
            answer[label] = real
    page.step("Time function" if page.time.is_continuous else "Sequence")
    polars = {mode: polar for each in found.values() for mode, polar in in_polar_form(page, each).items()}
    name_pairs(
        page, expansion_type(page.time)(tuple(modes), {0: sp.S.One} if any(e.impulses for e in found.values()) else {})
    )
    page.open_paragraph("Term by term,")
    answer[page.response] = terms(*(each.sequence(page.time.instant + lead, polars) for lead, each in found.items()))
    page.show(page.response, answer[page.response])
    page.claim(TransformPair(page.response, split.expr, ROC))
    return answer


def _expansion(page: Page, piece: sp.Expr, sided: TwoSided, given: sp.Expr, places: Iterator[int]) -> Expansion:
    """Of a rational function, with each term on its side."""
    fractions = [term for term in sp.Add.make_args(piece) if _has_poles(page, term)]
    polynomial, modes = piece - sp.Add(*fractions), list[Mode]()
    for term, place in zip(fractions, places, strict=False):
        page.own(
            label := page.transfer if term == given else Label(f"H_{place}", f"H_{{{place}}}").of(page.time.variable)
        )
        quotient, own = _fraction(page, label, term)
        polynomial, modes = polynomial + quotient, modes + own
    modes = [replace(m, weight=page.simplest(m.weight), causal=_is_causal(page, sided, m.root)) for m in modes]
    powers = uncancelled(polynomial, page.time)
    impulses = {lag: page.write(c) for lag, c in enumerate(powers.top, powers.delay) if c != 0}
    return expansion_type(page.time)(tuple(mode for mode in modes if mode.weight != 0), impulses)


def _has_poles(page: Page, term: sp.Expr) -> bool:
    function = uncancelled(term, page.time)
    return bool(function.poles) or (page.time.is_continuous and function.poles_at_origin > 0)


def _halves(page: Page, found: Expansion, lead: sp.Expr, piece: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """With a lead, one part is rational, and the other is what that leaves."""
    if lead == 0:
        return found.side(causal=True).formula, found.side(causal=False).formula
    is_ahead, shift = direction_of(lead, page.conditions) > 0, sp.exp(page.time.variable * lead)
    page.say(f"After the shift {{}}, only the {'causal' if is_ahead else 'anticausal'} terms can reach", shift)
    page.say(f"{page.words.future if is_ahead else page.words.past}, and the other part is all the rest.")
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
    page.say(page.words.split_outline)
    answer: dict[sp.Basic, sp.Expr] = dict(zip(_parts(page), (split.causal, split.anticausal), strict=True))
    _show_parts(page, answer)
    return answer


def _is_causal(page: Page, sided: TwoSided, root: sp.Expr) -> bool:
    if isinstance(sided, AxisSided) and root == 0:
        return sided.origin_is_causal
    bracket = Bracket.of(multiplied(sided.causal_poles), page.conditions)
    return bracket.degree > 0 and page.agree(1 - bracket.at(root), 1)


def _fraction(page: Page, label: Label, term: sp.Expr) -> tuple[sp.Expr, list[Mode]]:
    """Its polynomial part, and its partial fractions."""
    read = Product.read(term, page.conditions)
    product = in_lowest_terms(page, read)
    top, bottom = (
        uncancelled(plain((product * Product(brackets=tuple(product.below))).formula), page.time),
        product.denominator,
    )
    in_s, kind = page.time.is_continuous, expansion_type(page.time).mode
    shift = top.delay - (0 if in_s else bottom.lowest)
    if len(product.below) == 1 and product.below[0][0].degree == 1 and top.top.degree == 0 == shift:
        ((bracket, power),) = product.below
        weight = page.write(top.top[0]) / bottom.coefficients[0]
        return sp.S.Zero, [kind(weight, roots_in(page, bracket)[0], power)]
    is_improper = top.delay <= bottom.lowest if in_s else shift < 0 or shift + top.top.degree >= bottom.degree
    page.step("Long division" if is_improper else "Partial fractions")
    if label != page.transfer or product != read:
        page.say("Take the term" if product == read else "With the common factor cancelled,")
        page.show(label, *([term] if label != page.transfer else []), product.formula)
    quotient, remainder = _divided(page, top.top, top.delay, bottom)
    rest = Product.of_poly(remainder, page.conditions, _remainder_lags(bottom).start)
    rest /= Product(brackets=tuple(product.below))
    if quotient != 0:
        page.own(proper := Label(label.name.replace("H", "P"), label.tex.replace("H", "P")))
        page.say("So the quotient leaves a proper fraction:")
        page.note((proper, rest.formula))
        page.show(label, terms(quotient, proper))
        page.show(proper, rest.formula)
        label = proper
        page.step("Partial fractions")
    if not remainder:
        return quotient, []
    in_factors = _in_factors(page, rest)
    if in_factors != rest:
        page.say("With the denominator in factors that start at 1,")
        page.show(label, in_factors.formula)
    if not in_factors.above and in_factors.advance == 0 and [b.degree for b, _ in in_factors.below] == [1]:
        return quotient, [kind(in_factors.scale, roots_in(page, in_factors.below[0][0])[0], in_factors.below[0][1])]
    return quotient, list(expand(page, label, in_factors).modes)


def _remainder_lags(bottom: Bracket) -> range:
    """The powers of 1/z or 1/s that the numerator of a proper fraction may have."""
    first = bottom.lowest + bottom.time.is_continuous
    return range(first, first + bottom.degree)


def _divided(page: Page, top: Poly, delay: int, bottom: Bracket) -> tuple[sp.Expr, Poly]:
    """The quotient, and the remainder in the denominator's own powers. The rows are shown."""
    divisor, left = bottom.poly, {lag: c for lag, c in enumerate(top, delay) if c != 0}
    rows: list[tuple[sp.Expr, sp.Expr]] = []
    ends: set[bool] = set()
    lags, z = _remainder_lags(bottom), page.time.variable

    def remainder() -> sp.Expr:
        return sp.Add(*(page.write(c) * z**-power for power, c in left.items()))

    numerator = after = remainder()
    while left and (min(left) < lags.start or max(left) >= lags.stop):
        from_z = min(left) < lags.start
        lag = min(left) - bottom.lowest if from_z else max(left) - bottom.highest
        weight = left[min(left)] / divisor[0] if from_z else left[max(left)] / divisor.leading
        before = after
        left = {
            power: c
            for power in {*left, *range(lag + bottom.lowest, lag + bottom.highest + 1)}
            if (c := left.get(power, 0) - weight * divisor[power - lag - bottom.lowest]) != 0
        }
        rows.append((term := page.write(weight) * z**-lag, after := remainder()))
        page.claim(Equal(before, term * plain(bottom.formula) + after))
        ends.add(from_z)
        if len(rows) > _MAX_ROWS:
            raise CannotWork
    if rows:
        page.say("Divide the numerator by {}.", bottom.formula)
        page.say("Each row subtracts the multiple of it that removes one term.")
        if page.time.is_continuous:
            page.say("The highest power of s goes first, until the degree is less than the divisor's.")
        elif True in ends:
            page.say("The highest power of z goes first, until none is above the divisor's.")
        if False in ends:
            opening = "Then the" if True in ends else "The"
            page.say(opening + " highest power of 1/z goes, until the degree in 1/z is less than the divisor's.")
        page.table(("Term of the quotient", "What is left"), [("", numerator), *rows])
    quotient = sp.Add(*(term for term, _ in rows))
    return quotient, Poly(left.get(power, 0) for power in lags)


def _in_factors(page: Page, product: Product) -> Product:
    """With irreducible brackets that start at 1 below the line."""
    for bracket, power in product.below:
        if bracket == ORIGIN:
            continue
        pieces = Product(bracket.coefficients[0], sp.Integer(0 if page.time.is_continuous else -bracket.lowest))
        for factor, own in factored(bracket.poly.normalised()):
            pieces *= Product.of(unit_of(page, Factor(factor))) ** own
        if len(pieces.brackets) > 1 or pieces.brackets[0][1] > 1:
            if all(c.is_Rational for c in bracket.coefficients) and any(b.degree == 1 for b, _ in pieces.brackets):
                page.say("To find a rational root, clear fractions and try each divisor of the last coefficient")
                page.say("over each divisor of the first, with both signs.")
            page.say("As multiplying out confirms,")
            page.show(bracket.formula, pieces.formula)
        product *= (Product.of(bracket) / pieces) ** power
    return product
