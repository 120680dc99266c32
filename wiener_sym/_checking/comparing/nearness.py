"""Whether an answer that rounds correctly is also as good as two significant digits, taken as it is printed.

It must be within 5 % of the right value: a number of itself, a list or a polynomial of its largest entry, and a
rational function in lowest terms with a monic denominator. It must be stable if the right one is.
"""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

import sympy as sp
from flint import acb, arb

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.at_points import ball_of
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._checking.comparing.fitting import Bounds
from wiener_sym._checking.comparing.samples import values_to_compare
from wiener_sym._checking.comparing.terms import Matching, Pair
from wiener_sym._checking.reading.answer import Answer, Items
from wiener_sym._checking.reading.habits import habits_of
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import Point, Time, k, s
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.inverse_laplace import without_impulses

NEAR = sp.Rational(1, 20)
_DIGITS = 20
# So far out, whatever decays has done so.
_FAR = sp.Integer(2) ** 150


def is_near(answer: Answer, truth: Items, point: Point, bounds: Bounds) -> bool:
    """The answer's roots must be in the order of the true ones."""
    printed = point | {decimal.symbol: decimal.value for decimal in answer.decimals}
    pairs, time = list(zip(answer.items, truth, strict=True)), answer.time

    def are_near(group: Iterable[Pair]) -> bool:
        return _within([(ball_of(given, printed), ball_of(true, point)) for given, true in group])

    def is_near_function(given: sp.Expr, true: sp.Expr) -> bool:
        return _is_near_ratio(*(_as_ratio(side.xreplace(printed), time) for side in (given, true)))

    if answer.shape is Shape.SEQUENCE and not all(_decays_alike(*pair, printed, time) for pair in pairs):
        return False
    if answer.has_terms:
        groups = (group for pair in pairs for group in Matching(answer, point, bounds).groups(*pair))
        return all(
            all(is_near_function(*pair) for pair in group) if sp.Tuple(*group).has(s) else are_near(group)
            for group in groups
        )
    if answer.shape is Shape.FUNCTION:
        return all(is_near_function(*pair) for pair in pairs)
    if answer.shape is Shape.SEQUENCE:
        samples = values_to_compare(answer, truth, point, bounds)
        return _within([(ball_of(given, printed | place), ball_of(true, place)) for given, true, place in samples])
    if answer.has_poles and not all(_is_on_same_side(*pair, printed, time) for pair in pairs):
        return False
    return all(are_near([pair]) for pair in pairs) if answer.shape is Shape.REGION else are_near(pairs)


def _within(pairs: list[tuple[acb, acb]]) -> bool:
    """Fail only where the balls show a larger gap, so that an error of just 5 % passes."""
    pairs = [pair for pair in pairs if pair[1].is_finite()]
    allowed = max((abs(true).upper() for _, true in pairs), default=arb(0)) / int(1 / NEAR)
    return all(given.is_finite() and not abs(given - true) > allowed for given, true in pairs)


def _is_on_same_side(given: sp.Expr, true: sp.Expr, point: Point, time: Time) -> bool:
    theirs, ours = (habits_of(time).past_boundary(ball_of(root, point)) for root in (given, true))
    return ours.contains(0) or theirs * ours > 0


def _decays_alike(given: sp.Expr, true: sp.Expr, point: Point, time: Time) -> bool:
    def decays(sequence: sp.Expr) -> bool:
        far = (sign * (_FAR + step) for sign in (1, -1) for step in (0, 1))
        return all(abs(ball_of(without_impulses(sequence), point | {time.lag: lag})) * 2**100 < 1 for lag in far)

    return decays(given) or not decays(true)


def _as_ratio(function: sp.Expr, time: Time) -> RationalFunction:
    return RationalFunction.from_expr(in_fractions(function), time)


def _is_near_ratio(given: RationalFunction, true: RationalFunction) -> bool:
    if any(theirs and not ours for theirs, ours in zip(_instabilities(given), _instabilities(true), strict=True)):
        return False
    if given.bottom.degree <= true.bottom.degree:
        return _are_near_rows(given.bottom, true.bottom, 0) and _are_near_rows(
            given.top, true.top, given.delay - true.delay
        )
    # Rounding has kept a common factor from cancelling.
    return _are_near_rows(given.top * true.bottom, true.top * given.bottom, given.delay - true.delay)


def _instabilities(function: RationalFunction) -> Iterator[bool]:
    """Tell whether the function has a pole on the boundary, and whether it has one on or past it."""
    domain, poles = domain_of(function.time), [factor for factor, _ in function.poles]
    is_on = any(map(domain.touches_boundary, poles)) or domain.boundary_poles_at_origin(function) > 0
    yield is_on
    yield is_on or domain.instability(poles, Conditions.for_numbers(), "the filter is stable") is not None


def _are_near_rows(given: Poly, true: Poly, later: int) -> bool:
    """``given`` starts so many powers later."""
    rows = (
        [acb(0)] * max(start, 0) + [acb(scalar_ball(c)) for c in row] for row, start in ((given, later), (true, -later))
    )
    return _within(list(zip_longest(*rows, fillvalue=acb(0))))


def in_fractions(expr: sp.Expr) -> sp.Expr:
    """Round each irrational number far below any printed digit, since exact angles are slow."""
    if expr.is_Rational or expr.is_Symbol:
        return expr
    if expr.is_number:
        real, imaginary = evaluate(expr, _DIGITS).as_real_imag()
        return sp.Rational(real) + sp.I * sp.Rational(imaginary)
    if isinstance(expr, sp.cos | sp.sin | sp.cosh | sp.sinh):
        return in_fractions(expr.rewrite(sp.exp, deep=False))
    base, exponent = expr.as_base_exp()
    if exponent.has(k) and base.is_number:
        terms = (term.as_independent(k, as_Add=False) for term in sp.Add.make_args(sp.expand_mul(exponent)))
        return sp.Mul(*(in_fractions(base**rate) ** time for rate, time in terms))
    return expr.func(*map(in_fractions, expr.args))
