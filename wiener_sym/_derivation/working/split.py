"""The split into causal and anticausal parts: long division, partial fractions, and a side for each pole."""

from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.circle.roots import Factor
from wiener_sym._algebra.circle.two_sided import multiplied
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import factored, uncancelled
from wiener_sym._derivation.identities import Equal, OneSided, Region, TransformPair
from wiener_sym._derivation.labels import ANTICAUSAL_PART, CAUSAL_PART, RESPONSE, ROC, TRANSFER
from wiener_sym._derivation.working.answers import show_answer
from wiener_sym._derivation.working.brackets import Bracket, Product
from wiener_sym._derivation.working.fractions import expand
from wiener_sym._derivation.working.modes import Expansion, Mode
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.roots import roots_in, unit_of
from wiener_sym._derivation.working.sequences import in_polar_form, name_pairs
from wiener_sym._derivation.working.spectra import in_lowest_terms
from wiener_sym._derivation.working.values import CannotWork
from wiener_sym._printing.document import Exactly
from wiener_sym._printing.labels import Annulus, Label
from wiener_sym._printing.notation import plain, terms
from wiener_sym._symbols import n, z
from wiener_sym._theory.transforms.split import Split

_MAX_ROWS = 10


def split_route(page: Page, split: Split) -> None:
    page.own(TRANSFER, RESPONSE, ROC, CAUSAL_PART, ANTICAUSAL_PART)
    given = split.expr if split.as_given is None or split.as_given.has(sp.I) != page.is_complex else split.as_given
    page.step("Problem")
    page.say("Split {} into the transform of its samples at n >= 0 and that of the rest.", TRANSFER)
    if split.given_roc is None:
        page.say("Its region of convergence is the ring between its poles that holds the unit circle.")
    page.show(TRANSFER, Exactly(given))
    page.show(ROC, Annulus(*split.roc))
    page.claim(Equal(TRANSFER, split.expr), Region(ROC, split.expr))
    answer = page.attempt(lambda: _worked(page, split, given)) or _outlined(page, split)
    show_answer(page, answer)
    page.claim(Equal(CAUSAL_PART, split.causal), Equal(ANTICAUSAL_PART, split.anticausal))


def _worked(page: Page, split: Split, given: sp.Expr) -> dict[sp.Basic, sp.Expr]:
    fractions = [term for term in sp.Add.make_args(given) if uncancelled(term).poles]
    polynomial, modes = given - sp.Add(*fractions), list[Mode]()
    for place, term in enumerate(fractions, 1):
        page.own(label := TRANSFER if term == given else Label(f"H_{place}(z)", f"H_{{{place}}}(z)"))
        quotient, own = _fraction(page, label, term)
        polynomial, modes = polynomial + quotient, modes + own
    causal = Bracket.of(multiplied(split.H.causal_poles), page.conditions)
    modes = [replace(m, weight=page.simplest(m.weight), causal=_is_root(page, causal, m.root)) for m in modes]
    modes = [mode for mode in modes if mode.weight != 0]
    powers = uncancelled(polynomial)
    found = Expansion(tuple(modes), {lag: page.write(c) for lag, c in enumerate(powers.top, powers.delay) if c != 0})
    page.step("The two parts")
    for is_causal, side, kind in ((True, "outside", "causal"), (False, "inside", "anticausal")):
        if poles := [*dict.fromkeys(mode.root for mode in modes if mode.causal == is_causal)]:
            which = "poles {}, so their" if len(poles) > 1 else "pole {}, so its"
            page.say(f"The region lies {side} the {which} terms are {kind}.", sp.Tuple(*poles))
    if found.impulses:
        page.say(
            "Positive powers of z are anticausal. Negative ones are causal, and so is the constant, which is at n = 0."
        )
    page.open_paragraph("So")
    answer: dict[sp.Basic, sp.Expr] = {
        CAUSAL_PART: found.side(causal=True).formula,
        ANTICAUSAL_PART: found.side(causal=False).formula,
    }
    _show_parts(page, answer)
    if not page.agree(CAUSAL_PART, split.causal) or not page.agree(ANTICAUSAL_PART, split.anticausal):
        raise CannotWork
    for label, is_causal, real in ((CAUSAL_PART, True, split.causal), (ANTICAUSAL_PART, False, split.anticausal)):
        if any(mode.is_twin for mode in found.side(causal=is_causal).modes):
            page.say("Over a common denominator, a term and its conjugate are real:")
            page.show(label, real)
            answer[label] = real
    page.step("Sequence")
    polars = in_polar_form(page, found)
    name_pairs(page, found)
    page.open_paragraph("Term by term,")
    answer[RESPONSE] = found.sequence(n, polars)
    page.show(RESPONSE, answer[RESPONSE])
    page.claim(TransformPair(RESPONSE, split.expr, ROC))
    return answer


def _show_parts(page: Page, parts: dict[sp.Basic, sp.Expr]) -> None:
    for label, formula in parts.items():
        page.show(label, formula)
    page.claim(Equal(CAUSAL_PART + ANTICAUSAL_PART, TRANSFER))
    page.claim(OneSided(CAUSAL_PART, True, ROC), OneSided(ANTICAUSAL_PART, False, ROC))


def _outlined(page: Page, split: Split) -> dict[sp.Basic, sp.Expr]:
    page.step("The two parts")
    page.say("Write the denominator as a factor with the poles within the ring, times one with those beyond it.")
    page.say("Partial fractions over these two, with the positive powers of z on the second, give")
    answer: dict[sp.Basic, sp.Expr] = {CAUSAL_PART: split.causal, ANTICAUSAL_PART: split.anticausal}
    _show_parts(page, answer)
    return answer


def _is_root(page: Page, bracket: Bracket, root: sp.Expr) -> bool:
    return bracket.degree > 0 and page.agree(1 - bracket.at(root), 1)


def _fraction(page: Page, label: Label, term: sp.Expr) -> tuple[sp.Expr, list[Mode]]:
    """Its polynomial part, and its partial fractions."""
    read = Product.read(term, page.conditions)
    product = in_lowest_terms(page, read)
    top, bottom = (uncancelled(plain((product * Product(brackets=tuple(product.below))).formula)), product.denominator)
    shift = top.delay - bottom.lowest
    if len(product.below) == 1 and product.below[0][0].degree == 1 and top.top.degree == 0 == shift:
        ((bracket, power),) = product.below
        weight = page.write(top.top[0]) / bottom.coefficients[0]
        return sp.S.Zero, [Mode(weight, roots_in(page, bracket)[0], power)]
    page.step("Long division" if shift < 0 or shift + top.top.degree >= bottom.degree else "Partial fractions")
    if label != TRANSFER or product != read:
        page.say("Take the term" if product == read else "With the common factor cancelled,")
        page.show(label, *([term] if label != TRANSFER else []), product.formula)
    quotient, remainder = _divided(page, top.top, top.delay, bottom)
    rest = Product.of(Bracket.of(remainder, page.conditions, bottom.lowest)) if remainder else Product(sp.S.Zero)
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
        return quotient, [Mode(in_factors.scale, roots_in(page, in_factors.below[0][0])[0], in_factors.below[0][1])]
    return quotient, list(expand(page, label, in_factors).modes)


def _divided(page: Page, top: Poly, delay: int, bottom: Bracket) -> tuple[sp.Expr, Poly]:
    """The quotient, and the remainder in the denominator's own powers. The rows are shown."""
    divisor, left = bottom.poly, {lag: c for lag, c in enumerate(top, delay) if c != 0}
    rows: list[tuple[sp.Expr, sp.Expr]] = []
    ends: set[bool] = set()

    def remainder() -> sp.Expr:
        return sp.Add(*(page.write(c) * z**-power for power, c in left.items()))

    numerator = after = remainder()
    while left and (min(left) < bottom.lowest or max(left) >= bottom.highest):
        from_z = min(left) < bottom.lowest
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
        if True in ends:
            page.say("The highest power of z goes first, until none is above the divisor's.")
        if False in ends:
            opening = "Then the" if True in ends else "The"
            page.say(opening + " highest power of 1/z goes, until the degree in 1/z is less than the divisor's.")
        page.table(("Term of the quotient", "What is left"), [("", numerator), *rows])
    quotient = sp.Add(*(term for term, _ in rows))
    return quotient, Poly(left.get(power, 0) for power in range(bottom.lowest, bottom.highest))


def _in_factors(page: Page, product: Product) -> Product:
    """With irreducible brackets in 1/z below the line."""
    for bracket, power in product.below:
        pieces = Product(bracket.coefficients[0], sp.Integer(-bracket.lowest))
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
