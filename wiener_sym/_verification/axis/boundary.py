"""The imaginary axis, as the checks see it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import zip_longest
from operator import mul

import sympy as sp

from wiener_sym._records import Region
from wiener_sym._verification.axis.formulas import corners, without_impulses, written_impulses
from wiener_sym._verification.axis.halves import (
    LEFT_OF_AXIS,
    RIGHT_OF_AXIS,
    Line,
    bits_lost_on_circle,
    halves,
    has_root_on_axis,
    on_circle,
)
from wiener_sym._verification.axis.polynomials import Polynomial, middle_of, octaves
from wiener_sym._verification.axis.responses import Grid, first_value, impulses_of, values_of
from wiener_sym._verification.axis.transforms import (
    Transform,
    octaves_of,
    over_one_bottom,
    polynomial_transform,
    transform_of,
)
from wiener_sym._verification.boundary import Boundary, Detour, Equation, Power
from wiener_sym._verification.circle import geometric_mean
from wiener_sym._verification.effort import Meaningless, mp
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath


class Axis(Boundary[Transform]):
    beyond, mirror = "to the right", "S+(-s)"
    supports = "t >= 0", "t < 0"
    innermost, steady = -sp.oo, 0
    # Dividing by polynomials costs digits, and half of them tell a sum that cancels from one that does not.
    precision_factor = 2

    def read(self, formula: sp.Expr) -> Transform:
        return transform_of(formula)

    def with_roots(self, gain: Number, zeros: Sequence[Number], poles: Sequence[Number]) -> Transform:
        factors = [
            polynomial_transform(-root, 1) ** power for roots, power in ((zeros, 1), (poles, -1)) for root in roots
        ]
        return reduce(mul, factors, polynomial_transform(gain))

    def same_function(self, claimed: Transform, measured: Transform) -> Comparison:
        """Cross-multiplied, and weighed at each frequency at which another coefficient is the largest."""
        gaps = []
        for lead in {term.lead for term in claimed.terms + measured.terms}:
            *tops, _ = over_one_bottom(claimed.with_lead(lead), measured.with_lead(lead))
            pairs = list(zip_longest(*(top.coefficients for top in tops), fillvalue=mp.zero))
            sizes, misses = [largest_size(pair) for pair in pairs], [abs(a - b) for a, b in pairs]
            gaps += [_largest_term(misses, octave) / _largest_term(sizes, octave) for octave in octaves(tops)]
        return Comparison([mp.zero], [largest_size(gaps)], size=mp.one)

    def same_response(
        self, response: sp.Expr, index: sp.Symbol, formula: sp.Expr, region: Region | None = None
    ) -> Comparison:
        function, impulses = transform_of(formula), written_impulses(response, index)
        line = RIGHT_OF_AXIS if region is None else line_within(region)
        grid = Grid.telling([function], [*impulses, *((knot, 0) for knot in corners(response, index))])
        values = samples_of(without_impulses(response), index, [instant.time for instant in grid.instants])
        return Comparison(grid.listed(impulses, values, line), grid.samples(function, line), detail=str(grid))

    def is_stable(self, formula: sp.Expr) -> Finding:
        is_marginal = any(map(has_root_on_axis, transform_of(formula).factors))
        return Finding(not is_marginal, "a pole lies on the axis" * is_marginal)

    def is_causal(self, formula: sp.Expr, *, stable: bool) -> Comparison | Finding:
        if stable and not (found := self.is_stable(formula)).holds:
            return found
        return _is_right_sided(transform_of(formula), RIGHT_OF_AXIS, may_start_with_impulse=True)

    def keeps_to_its_side(self, formula: sp.Expr, region: Region, digits: int, *, causal: bool) -> Comparison | Finding:
        part, edge = (transform_of(formula), region[0]) if causal else (transform_of(formula).mirrored(), -region[1])
        place = -mp.ldexp(4, octaves_of([part]).stop) if edge is -sp.oo else to_mpmath(edge)
        return _is_right_sided(part, Line(place, 1), may_start_with_impulse=causal)

    def equation(
        self,
        terms: Sequence[Transform],
        filters: Sequence[sp.Expr],
        observed: sp.Expr,
        detour: Detour | None,
        *,
        causal: bool,
    ) -> Equation:
        """The error must be uncorrelated with every derivative that x has, so x is made as rough as white noise."""
        spectrum, responses = transform_of(observed), list(map(transform_of, filters))
        span = octaves_of([*terms, *responses])
        growth = max((term.growth for term in spectrum.terms), default=0)
        roughening = polynomial_transform(1, -1 / middle_of(span)) ** (-growth // 2 if causal else 0)
        terms = [term * roughening for term in terms]
        grid = Grid.telling(terms)
        height = max(_size_at(H, octave) * mp.ldexp(1, octave) for H in responses for octave in span)
        unit = height * min(_size_at(spectrum * roughening, octave) for octave in span)
        support = grid.where(causal=True) if causal else grid
        rows = [support.samples(term, LEFT_OF_AXIS) for term in terms]
        # A filter that is zero has only the rest of R_dx to be measured against.
        size = max(map(largest_size, rows if unit else [grid.samples(terms[0], LEFT_OF_AXIS)]))
        return Equation(rows, size, unit, str(support))

    def power(self, terms: Sequence[Transform], detour: Detour | None) -> Power:
        grid = Grid.telling(terms)
        values = [first_value(term, RIGHT_OF_AXIS) for term in terms]
        at_zero = replace(grid, impulses=tuple(each for each in grid.impulses if each[0] == 0), instants=())
        impulses = [at_zero.listed(impulses_of(term), [], RIGHT_OF_AXIS) for term in terms]
        height = max(map(largest_size, impulses))
        size, gaps = max(largest_size(values), height), []
        if any(has_root_on_axis(factor) for term in terms for factor in term.factors):
            sides = [[values_of(term, line, grid.instants) for term in terms] for line in (LEFT_OF_AXIS, RIGHT_OF_AXIS)]
            size = max(size, *(largest_size(row) for side in sides for row in side))
            left, right = (map(mp.fsum, zip(*side, strict=True)) for side in sides)
            gaps = [a - b for a, b in zip(left, right, strict=True)]
        # White noise has infinite power however faint it is, so impulses are measured only against each other.
        gaps += [mp.fsum(column) * size / (height or 1) for column in zip(*impulses, strict=True)]
        return Power(mp.fsum(values), gaps, size, "no impulse and no pole on the axis is left")

    def first_value(self, function: Transform) -> tuple[Number, Number]:
        sizes = [_size_at(function, octave) * mp.ldexp(1, octave) for octave in octaves_of([function])]
        return first_value(function, RIGHT_OF_AXIS), max(sizes)

    def gain_for_constants(self, formula: sp.Expr) -> Number:
        function = transform_of(formula)
        order = max((sum(f.degree for f in term.factors if not f.at(0)) for term in function.terms), default=0)
        if not order:
            return function.at(mp.zero)
        step = mp.ldexp(1, octaves_of([function]).start - mp.prec)
        with mp.workprec(mp.prec * (2 * order + 2)):
            return transform_of(formula).at(step)

    def size_of(self, function: Transform) -> Number:
        return _size_at(function, octaves_of([function]).start)

    def leading(self, function: Transform) -> Number:
        return function.rational.top.leading

    def place_of(self, root: Number) -> Number:
        return root.real

    def lies_beyond(self, root: Number, margin: Number) -> bool:
        return root.real > margin * abs(root)

    def jensen(self, formula: sp.Expr, doublings: int) -> tuple[Number, Number]:
        term = transform_of(formula).rational
        place = middle_of(octaves([term.top, *term.factors]))

        def mean(polynomial: Polynomial) -> Number:
            with mp.extraprec(bits_lost_on_circle(polynomial)):
                return geometric_mean(on_circle(polynomial, mp.zero, place), doublings)

        return term.rational_at(place), mean(term.top) / mp.fprod(map(mean, term.factors))

    def innovation(self, spectrum: sp.Expr, doublings: int) -> tuple[Number, str]:
        term = transform_of(spectrum).rational
        if term.growth % 2:
            raise Meaningless("the spectrum is not even")
        return term.top.leading * mp.power(-1, term.growth // 2), "the spectrum's asymptote"


AXIS = Axis()


def _largest_term(sizes: Sequence[Number], octave: int) -> Number:
    return max(mp.ldexp(size, power * octave) for power, size in enumerate(sizes))


def _size_at(function: Transform, octave: int) -> Number:
    """Roughly, at that frequency. The angle is one at which no model has a root."""
    return largest_size([term.rational_at(mp.expj(1) * mp.ldexp(1, octave)) for term in function.terms])


def line_within(strip: Region) -> Line:
    """As near to the axis as it can be, so that the weights hide as little as they can."""
    if strip[0] is not -sp.oo and (left := to_mpmath(strip[0])) >= 0:
        return Line(left, 1)
    if strip[1] is not sp.oo and (right := to_mpmath(strip[1])) <= 0:
        return Line(right, -1)
    return RIGHT_OF_AXIS


def _is_right_sided(function: Transform, line: Line, *, may_start_with_impulse: bool) -> Comparison | Finding:
    """Poles to the right of the line may cancel between shifts, as in a smoother. Then nothing comes before t = 0."""
    if not may_start_with_impulse and any(term.lead == 0 and term.growth >= 0 for term in function.terms):
        return Finding(False, "it has an impulse at t = 0")
    if any(to_mpmath(term.lead) > 0 for term in function.terms):
        return Finding(False, "a shift takes it outside the support")
    wrong = sum(halves(factor, line)[1].degree for factor in function.factors)
    if not wrong or len(function.terms) == 1:
        return Finding(not wrong, f"poles on the wrong side: {wrong}" if wrong else "")
    grid = Grid.telling([function])
    early = grid.where(causal=False).samples(function, line)
    size = max(largest_size(grid.samples(Transform((term,)), line)) for term in function.terms)
    return Comparison([mp.zero] * len(early), early, size, detail="the poles on the wrong side cancel")
