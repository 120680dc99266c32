"""The ways in which books differ without being wrong."""

from collections.abc import Iterator, Sequence

import sympy as sp
from flint import ctx

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.numeric.at_points import ball_of
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._checking.answers import Answer, Items
from wiener_sym._checking.equation_names import leads_of
from wiener_sym._errors import WienerError
from wiener_sym._symbols import Point, z
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import Solved

_FAR_BITS = 200
_CONJUGATED_IN_BOOKS = ("taps", "impulse_response", "coefficients", "reflection_coefficients", "kalman_gain")
_HERMITIAN = (
    "These are the conjugates, as in books that write the estimate as w^H x. Here it is the sum of h(i) x(n-i), "
    "so w = h*."
)


def conventions(
    solved: Solved, name: str, answer: Answer, truth: Items, points: Sequence[Point]
) -> Iterator[tuple[str, Items]]:
    """A sentence on each other convention that might be the answer's, and the true value under it."""
    if answer.time.is_continuous:
        if name in ("plus", "minus"):
            yield "This is our factor with the opposite sign. A spectral factor is fixed only up to that.", (-truth[0],)
        return
    are_taps = name in _CONJUGATED_IN_BOOKS or answer.is_row
    if are_taps and solved.is_complex and (twins := tuple(map(conjugated, truth))) != truth:
        yield _HERMITIAN, twins
    if name in ("poles", "zeros") and 0 in truth and not answer.counts[1:]:
        sentence = f"This leaves out the {name} at the origin, z = 0, as many books do."
        yield sentence, tuple(root for root in truth if root != 0)
    elif name == "reflection_coefficients":
        sentence = "These have the opposite sign, as in books where k_1 = +R_x(1)/R_x(0)."
        yield sentence, tuple(-value for value in truth)
        if solved.is_complex:
            yield f"{sentence} {_HERMITIAN}", tuple(-conjugated(value) for value in truth)
        if (
            isinstance(solved, FirSolution)
            and len(answer.items) > len(truth)
            and (whole := solved.predictor_reflections)
        ):
            longer = "This filter is a one-step predictor, whose last tap gives one more reflection coefficient."
            yield longer, whole
            yield f"{longer} {sentence}", tuple(-value for value in whole)
    elif answer.lead and isinstance(solved, Solution) and answer.lead in leads_of(solved.problem):
        sentence = "This indexes the estimate by the time that it is for. Here it has the time of the newest sample."
        yield sentence, (truth[0] / z**answer.lead,)
    elif name == "errors":
        yield "This leaves out P_0, the variance.", truth[1:]
    elif name in ("plus", "minus", "monic") and points:
        power = _power_between(answer.as_printed[0], truth[0], points[0])
        shifted = "z" if power == 1 else f"z^{power}"
        freedom = "A spectral factor is fixed only up to its sign and a power of z."
        if power:
            side = "anticausal" if name == "minus" else "causal"
            caveat = f" This one is not {side}." if (power < 0) == (name == "minus") else ""
            change = "an advance" if power > 0 else "a delay"
            yield f"This is {shifted} times our factor, {change}. {freedom}{caveat}", (z**power * truth[0],)
        if name != "monic":
            times = f" and times {shifted}" if power else ""
            yield f"This is our factor with the opposite sign{times}. {freedom}", (-(z**power) * truth[0],)
            if solved.is_complex and (phase := _phase_between(answer.as_printed[0], z**power * truth[0])):
                sentence = (
                    f"This is our factor times a constant of modulus 1{times}. That leaves the spectrum as it is."
                )
                yield sentence, (phase * z**power * truth[0],)


def _phase_between(given: sp.Expr, true: sp.Expr) -> sp.Expr | None:
    """At one point, off the circle and its roots. Any constant of modulus 1 gives a factor, so none can do harm."""
    ratio = (given / true).xreplace({z: sp.Rational(101, 89)})
    if ratio.free_symbols or ratio.has(Constant, sp.zoo, sp.nan) or ratio == 0:
        return None
    ratio = sp.expand_complex(ratio)
    return ratio / sp.sqrt(sp.expand(ratio * conjugated(ratio)))


def _power_between(given: sp.Expr, true: sp.Expr, point: Point) -> int:
    """The power of z that their ratio behaves like far from the origin."""
    far = {**point, z: sp.Integer(2) ** _FAR_BITS}
    try:
        with ctx.workprec(1024):
            power = abs(ball_of(given, far) / ball_of(true, far)).log_base(2) / _FAR_BITS
    except WienerError:
        return 0
    return round(float(power)) if power.is_finite() else 0
