"""The values that are compared in continuous time, where a problem may have any time scale, or several."""

from collections.abc import Iterator
from functools import reduce

import sympy as sp
from flint import acb_poly

from wiener_sym._algebra.numeric.at_points import ball_of
from wiener_sym._checking.comparing.fitting import Bounds
from wiener_sym._checking.comparing.terms import Matching
from wiener_sym._checking.reading.answer import Answer
from wiener_sym._errors import UnsupportedError, WienerError
from wiener_sym._limits import DEGREE
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import Point, s, tau
from wiener_sym._theory.transforms.inverse_laplace import without_impulses

_GOLDEN_SECTION = 0.6180339887
# Roots within so many powers of two share their samples.
_OCTAVES = 6
_SCALES_TRIED = (0, -6, 6, -12, 12, -20, 20, -30, 30)

_Ratio = tuple[acb_poly, acb_poly]
Sample = tuple[sp.Expr, sp.Expr, Point]


def axis_samples(answer: Answer, given: sp.Expr, true: sp.Expr, point: Point, bounds: Bounds) -> Iterator[Sample]:
    """An answer that cannot be taken apart can still be shown to be wrong. If it is not, it is refused."""
    printed = point | {decimal.symbol: decimal.value for decimal in answer.decimals}
    try:
        pairs = [
            (a, b, _scales(a, printed) | _scales(b, point))
            for a, b in Matching(answer, point, bounds).pairs(given, true)
        ]
    except WienerError:
        yield from _far_and_wide(answer, without_impulses(given), without_impulses(true), point)
        raise
    for theirs, ours, scales in pairs:
        if not (theirs.has(s) or ours.has(s)):
            yield theirs, ours, point
            continue
        # An even function is real on the axis, so each sample pins down just one decimal.
        count = len(theirs.free_symbols & bounds.keys()) + 3
        places = (_near(scale, turn) for scale in sorted(scales or {0}) for turn in range(count))
        yield from ((theirs, ours, {**point, s: sp.I * place}) for place in places)


def _far_and_wide(answer: Answer, given: sp.Expr, true: sp.Expr, point: Point) -> Iterator[Sample]:
    variable, unit = (tau, sp.S.One) if answer.shape is Shape.SEQUENCE else (s, sp.I)
    for scale in _SCALES_TRIED:
        yield from ((given, true, {**point, variable: sign * unit * _near(scale, 0)}) for sign in (1, -1))


def _near(scale: int, turn: int) -> sp.Expr:
    """Give a frequency within a factor of four of 2^scale, at no number that a book would choose."""
    return sp.Rational(4 ** (2 * ((0.4 + _GOLDEN_SECTION * turn) % 1) - 1)) * sp.Integer(2) ** scale


def _scales(function: sp.Expr, point: Point) -> set[int]:
    """Give the powers of two near which the function's poles and zeros lie."""
    polynomials = _ratio(function, point) if function.has(s) else ()
    return {_OCTAVES * round(size / _OCTAVES) for polynomial in polynomials for size in _root_sizes(polynomial)}


def _root_sizes(polynomial: acb_poly) -> Iterator[float]:
    """Give the logarithms of the roots' sizes, roughly, as the slopes of the Newton polygon."""
    sizes = {i: float(abs(c).log_base(2)) for i, c in enumerate(polynomial.coeffs()) if not c.contains(0)}
    corner = min(sizes, default=0)
    while later := [((sizes[corner] - size) / (i - corner), i) for i, size in sizes.items() if i > corner]:
        size, corner = min(later)
        yield size


def _ratio(function: sp.Expr, point: Point) -> _Ratio:
    """Give the numerator and the denominator, with nothing cancelled."""
    if function == s or not function.has(s):
        return acb_poly([0, 1] if function == s else [ball_of(function, point)]), acb_poly([1])
    if function.is_Add or function.is_Mul:
        return reduce(_sum if function.is_Add else _product, (_ratio(part, point) for part in function.args))
    if not (function.is_Pow and function.exp.is_Integer):
        raise UnsupportedError("The formula is not a ratio of polynomials in s.")
    top, bottom = _ratio(function.base, point)[:: 1 if function.exp > 0 else -1]
    DEGREE.check((power := abs(int(function.exp))) * max(top.degree(), bottom.degree()))
    return top**power, bottom**power


def _sum(first: _Ratio, second: _Ratio) -> _Ratio:
    return first[0] * second[1] + second[0] * first[1], first[1] * second[1]


def _product(first: _Ratio, second: _Ratio) -> _Ratio:
    return first[0] * second[0], first[1] * second[1]
