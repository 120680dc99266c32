"""The verdict on an answer against one value."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from math import prod

import sympy as sp
from flint import acb, arb, ctx

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.at_points import Compiled, Operation, ball_at, ball_of, compiled
from wiener_sym._algebra.numeric.balls import ball, refine
from wiener_sym._checking.comparing.fitting import PRECISION_PER_BIT, Bounds, can_vanish, enclosures, matching
from wiener_sym._checking.comparing.nearness import is_near
from wiener_sym._checking.comparing.samples import values_to_compare
from wiener_sym._checking.comparing.slack import slack_of
from wiener_sym._checking.comparing.terms import Matching
from wiener_sym._checking.reading.answer import Answer, Items
from wiener_sym._effort import within_work
from wiener_sym._errors import WienerError
from wiener_sym._reporting import Verdict
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import Point, s, z
from wiener_sym._theory.transforms.equality import proves_equal

AGREEING = (Verdict.exact, Verdict.rounded, Verdict.close)
_SPARE_BITS = 56
_POINTS_FOR_NEARNESS = 5
_WORK_FOR_A_PROOF = 15_000_000


def compare(answer: Answer, truth: Items, conditions: Conditions, points: Sequence[Point]) -> Verdict:
    verdict = agreement(answer, truth, points)
    proof = partial(_is_proved, answer, truth, conditions, points)
    if verdict not in (Verdict.exact, Verdict.undecided) or within_work(_WORK_FOR_A_PROOF, proof):
        return Verdict.exact if verdict is Verdict.undecided else verdict
    return Verdict.rounded if verdict is Verdict.exact and answer.decimals else Verdict.undecided


def agreement(answer: Answer, truth: Items, points: Sequence[Point]) -> Verdict:
    """Give the verdict by numbers alone. Here ``exact`` says only that no difference was seen."""
    verdict = fit_of_digits(answer, truth, points)
    if verdict not in (Verdict.rounded, Verdict.close):
        return verdict
    answer, truth = _finite_part(answer, truth)
    with ctx.workprec(_working_bits(answer)):
        bounds, tried = _bounds(answer, verdict), points[:_POINTS_FOR_NEARNESS]
        try:
            near = [is_near(_ordered(answer, truth, at, bounds) or answer, truth, at, bounds) for at in tried]
        except WienerError:
            return Verdict.undecided
    # A formula in letters may cross zero at one point, and no rounding is within 5 % there.
    if 2 * sum(near) > len(near):
        return verdict
    return Verdict.coarse if verdict is Verdict.rounded else Verdict.wrong


def _finite_part(answer: Answer, truth: Items) -> tuple[Answer, Items]:
    pairs = [pair for pair in zip(answer.items, truth, strict=True) if not _is_infinite(pair)]
    return replace(answer, items=tuple(given for given, _ in pairs)), tuple(true for _, true in pairs)


def _is_infinite(pair: tuple[sp.Expr, sp.Expr]) -> bool:
    return bool(set(pair) & {sp.oo, -sp.oo})


def fit_of_digits(answer: Answer, truth: Items, points: Sequence[Point]) -> Verdict:
    """Judge whether values that round to the printed decimals make the answer true, however few its digits are."""
    if len(answer.items) != len(truth):
        return Verdict.wrong
    if any(pair[0] != pair[1] for pair in zip(answer.items, truth, strict=True) if _is_infinite(pair)):
        return Verdict.wrong
    answer, truth = _finite_part(answer, truth)
    if not truth:
        return Verdict.exact
    least = _working_bits(answer)
    try:
        for verdict in AGREEING if answer.decimals else AGREEING[:1]:
            fits = refine(partial(_fits, answer, truth, points, verdict), most=8 * least, least=least)
            if fits is not False:
                return verdict if fits else Verdict.undecided
    except WienerError:
        return Verdict.undecided
    return Verdict.wrong


def is_ruled_out(answer: Answer, truth: Items, point: Point) -> bool:
    """Decide by intervals alone. At very large or small values, a search for the unrounded decimals could miss them."""
    answer, truth = _finite_part(answer, truth)
    with suppress(WienerError), ctx.workprec(2 * _working_bits(answer)):
        bounds = _bounds(answer, Verdict.close)
        order, wide = _ordered(answer, truth, point, bounds), enclosures(bounds)
        residuals = () if order is None else _residuals(order, truth, point, bounds)
        return order is None or any(true.is_finite() and not ball_at(gap, wide).contains(0) for gap, true in residuals)
    return False


def _working_bits(answer: Answer) -> int:
    """Allow for the finest decimal beside the largest, and for a long fraction that is nearly right."""
    sizes = [int(max(decimal.value, 1) / min(decimal.unit, 1)).bit_length() for decimal in answer.decimals]
    fractions = [number.q.bit_length() for item in answer.items for number in item.atoms(sp.Rational)]
    return PRECISION_PER_BIT * (_SPARE_BITS + max(sizes, default=0)) + 2 * max(fractions, default=0)


def _bounds(answer: Answer, verdict: Verdict) -> Bounds:
    return {d.symbol: (ball(d.value).real, ball(slack_of(d, verdict)).real) for d in answer.decimals}


def _fits(answer: Answer, truth: Items, points: Sequence[Point], verdict: Verdict) -> bool | None:
    """Tell whether the answer earns that verdict, or give None if it takes more precision to know."""
    bounds = _bounds(answer, verdict)
    wide, residuals = enclosures(bounds), []
    for point in points:
        order = _ordered(answer, truth, point, bounds)
        if order is None:
            return False
        for residual, true in _residuals(order, truth, point, bounds):
            if not true.is_finite():
                continue
            if not ball_at(residual, wide).contains(0):
                return False
            if true.rad() > (1 + abs(true.mid())) * arb(2) ** (-ctx.prec // 2):
                return None
            residuals.append(residual)
    centre = {symbol: acb(value) for symbol, (value, _) in bounds.items()}
    residuals = [residual for residual in residuals if ball_at(residual, centre).is_finite()]
    return (verdict is Verdict.exact or can_vanish(residuals, bounds)) if residuals else None


def _ordered(answer: Answer, truth: Items, point: Point, bounds: Bounds) -> Answer | None:
    if answer.shape is not Shape.ROOTS:
        return answer
    formulas = [compiled(item, point, bounds) for item in answer.items]
    roots, items = [ball_of(root, point) for root in truth], []
    # The roots of each channel are matched among themselves.
    for first, end in pairwise(accumulate(answer.counts or [len(truth)], initial=0)):
        if (order := matching(formulas[first:end], roots[first:end], bounds)) is None:
            return None
        items += [answer.items[first + i] for i in order]
    return replace(answer, items=tuple(items))


def _residuals(answer: Answer, truth: Items, point: Point, bounds: Bounds) -> Iterator[tuple[Compiled, acb]]:
    for given, true, place in values_to_compare(answer, truth, point, bounds):
        # Without its denominator, a ratio is linear in the coefficients, however close its poles lie.
        above, below = sp.fraction(given) if answer.shape is Shape.FUNCTION else (given, sp.S.One)
        value = ball_of(true, place)
        scaled = Operation(prod, [-value, compiled(below, place, bounds)])
        yield Operation(sum, [compiled(above, place, bounds), scaled]), value


def _is_proved(answer: Answer, truth: Items, conditions: Conditions, points: Sequence[Point]) -> bool:
    if answer.shape is Shape.ROOTS and points:
        try:
            with ctx.workprec(_working_bits(answer)):
                answer = _ordered(answer, truth, points[0], _bounds(answer, Verdict.exact)) or answer
        except WienerError:
            return False
    pairs = list(zip(answer.as_printed, truth, strict=True))
    if answer.has_terms:
        # At one point, two rates may be equal by chance.
        matchings = [Matching(answer, point, {}, conditions) for point in points[:2]]
        with ctx.workprec(_working_bits(answer)):
            return all(a == b or any(_is_proved_by_terms(own, a, b, conditions) for own in matchings) for a, b in pairs)
    return all(proves_equal(a, b, conditions) for a, b in pairs)


def _is_proved_by_terms(terms: Matching, given: sp.Expr, true: sp.Expr, conditions: Conditions) -> bool:
    # The prover knows z for a complex variable, and takes any other letter for a real parameter.
    in_z = {} if given.has(z) or true.has(z) or z in conditions.parameters else {s: z}
    try:
        return all(proves_equal(a.xreplace(in_z), b.xreplace(in_z), conditions) for a, b in terms.pairs(given, true))
    except WienerError:
        return False
