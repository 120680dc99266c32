"""The imaginary axis, as the checks see it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import sympy as sp

from wiener_sym._records import Region
from wiener_sym._symbols import s
from wiener_sym._verification.axis.formulas import corners, without_impulses, written_impulses
from wiener_sym._verification.axis.halves import (
    LEFT_OF_AXIS,
    RIGHT_OF_AXIS,
    Line,
    halves,
    has_root_on_axis,
    linear,
    mean_on_axis,
    middle_of,
    octaves,
)
from wiener_sym._verification.axis.responses import Grid, first_value, impulses_of, values_of
from wiener_sym._verification.axis.transforms import Transform, growth, octaves_of, poles_at_zero, transform_of
from wiener_sym._verification.boundary import Boundary, Detour, Equation, Formulas, Power
from wiener_sym._verification.effort import Meaningless, mp
from wiener_sym._verification.errors import same_power
from wiener_sym._verification.laurent import span_of
from wiener_sym._verification.ratios import Ratio, from_roots, over_one_bottom
from wiener_sym._verification.rows import Comparison, Finding, Measurement
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath

_DECADES = (-7, -3, -1, 0, 2)


class Axis(Boundary[Transform]):
    beyond, mirror, complex_mirror = "to the right", "S+(-s)", "S+(-s)"
    supports = "t >= 0", "t < 0"
    time_function, recursion = "time function", "differential equation"
    innermost, steady = -sp.oo, 0
    # They span the time scales of a model, so each is measured by itself.
    probe_instants = tuple((sign * sp.Rational(37, 29) * sp.Integer(10) ** i,) for sign in (1, -1) for i in _DECADES)
    step_digits, most_step_digits = 24, None
    # Dividing by polynomials costs digits, and half of them tell a sum that cancels from one that does not.
    precision_factor = 2
    has_time_scales = may_integrate = True

    def read(self, formula: sp.Expr) -> Transform:
        return transform_of(formula)

    def with_roots(self, gain: Number, zeros: Sequence[Number], poles: Sequence[Number]) -> Transform:
        return Transform.unshifted(from_roots(gain, zeros, poles, s))

    def same_function(self, claimed: Transform, measured: Transform) -> Comparison:
        """The two are cross-multiplied, and weighed at each frequency at which another coefficient is the largest."""
        gaps = []
        for lead in {*claimed.terms, *measured.terms}:
            left, right, _ = over_one_bottom(claimed.with_lead(lead), measured.with_lead(lead))
            pairs = [(left.at(power), right.at(power)) for power in span_of(left, right)]
            sizes, misses = [largest_size(pair) for pair in pairs], [abs(a - b) for a, b in pairs]
            gaps += [_largest_term(misses, octave) / _largest_term(sizes, octave) for octave in octaves([left, right])]
        return Comparison([mp.zero], [largest_size(gaps)], size=mp.one)

    def same_response(
        self, response: sp.Expr, index: sp.Symbol, formula: sp.Expr, region: Region | None = None
    ) -> Comparison:
        function, impulses = transform_of(formula), written_impulses(response, index)
        line = _line_within(region)
        grid = Grid.telling([function], [*impulses, *((knot, 0) for knot in corners(response, index))])
        values = samples_of(without_impulses(response), index, [instant.time for instant in grid.instants])
        return Comparison(grid.listed(impulses, values, line), grid.samples(function, line), detail=str(grid))

    def same_samples(self, claimed: Mapping[int, sp.Expr], formula: sp.Expr, region: Region | None) -> Comparison:
        """Only the value just after t = 0 can be claimed."""
        value, size = self.first_value(transform_of(formula))
        return Comparison([to_mpmath(claimed[0])], [value], size)

    def is_one_sided(self, formula: sp.Expr, region: Region | None, *, causal: bool) -> Comparison:
        function, line = transform_of(formula), _line_within(region)
        grid = Grid.telling([function])
        other = grid.where(causal=not causal).samples(function, line)
        return Comparison([mp.zero] * len(other), other, largest_size(grid.samples(function, line)))

    def same_variance(self, claimed: sp.Expr, autocorrelation: sp.Expr, power: Callable[[], Power]) -> Measurement:
        return same_power(claimed, power())

    def is_stable(self, formula: sp.Expr) -> Finding:
        if any(map(has_root_on_axis, transform_of(formula).factors)):
            return Finding(False, "a pole lies on the axis")
        return Finding(True)

    def is_causal(self, formula: sp.Expr, *, stable: bool) -> Measurement:
        if stable and not (found := self.is_stable(formula)).holds:
            return found
        return _is_right_sided(transform_of(formula), RIGHT_OF_AXIS)

    def keeps_to_its_side(self, formula: sp.Expr, region: Region, digits: int, *, causal: bool) -> Measurement:
        part, edge = (transform_of(formula), region[0]) if causal else (transform_of(formula).mirrored(), -region[1])
        if not causal and growth(part.with_lead(sp.S.Zero)) >= 0:
            return Finding(False, "it has an impulse at t = 0")
        place = -mp.ldexp(4, octaves_of([part]).stop) if edge is -sp.oo else to_mpmath(edge)
        return _is_right_sided(part, Line(place, 1))

    def equation(
        self,
        terms: Sequence[Transform],
        filters: Formulas,
        observed: sp.Expr,
        detour: Detour | None,
        *,
        causal: bool,
        excluded: Sequence[int] = (),
    ) -> Equation:
        """The error must be uncorrelated with every derivative that x has, so x is made as rough as white noise."""
        spectrum, responses = transform_of(observed), list(map(transform_of, filters))
        span = octaves_of([*terms, *responses])
        derivatives = -max(map(growth, spectrum.terms.values()), default=0) // 2 if causal else 0
        roughening = Transform.unshifted(Ratio(linear(1, -1 / middle_of(span))) ** derivatives)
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
        order = max(map(poles_at_zero, function.terms.values()), default=0)
        if not order:
            return function.at(mp.zero)
        step = mp.ldexp(1, octaves_of([function]).start - mp.prec)
        with mp.workprec(mp.prec * (2 * order + 2)):
            return transform_of(formula).at(step)

    def size_of(self, function: Transform) -> Number:
        return _size_at(function, octaves_of([function]).start)

    def leading(self, function: Transform) -> Number:
        return _asymptote(function.rational)

    def place_of(self, root: Number) -> Number:
        return root.real

    def lies_beyond(self, root: Number, margin: Number) -> bool:
        return root.real > margin * abs(root)

    def jensen(self, formula: sp.Expr, doublings: int) -> tuple[Number, Number]:
        term = transform_of(formula).rational
        place = middle_of(octaves([term.top, *term.factors]))
        top, *factors = (mean_on_axis(polynomial, place, doublings) for polynomial in (term.top, *term.factors))
        return term.value_at(place), top / mp.fprod(factors)

    def innovation(self, spectrum: sp.Expr, doublings: int) -> tuple[Number, str]:
        term = transform_of(spectrum).rational
        if growth(term) % 2:
            raise Meaningless("the spectrum is not even")
        return _asymptote(term) * mp.power(-1, growth(term) // 2), "the spectrum's asymptote"


def _asymptote(term: Ratio) -> Number:
    """Return the weight of the power of s that the term is like, far out."""
    return term.top.leading / mp.fprod(factor.leading for factor in term.factors)


def _largest_term(sizes: Sequence[Number], octave: int) -> Number:
    return max(mp.ldexp(size, power * octave) for power, size in enumerate(sizes))


def _size_at(function: Transform, octave: int) -> Number:
    """Return the rough size at that frequency. The angle is one at which no model has a root."""
    return largest_size([term.value_at(mp.expj(1) * mp.ldexp(1, octave)) for term in function.terms.values()])


def _line_within(strip: Region | None) -> Line:
    """Return the line that is nearest to the axis, so that the weights hide as little as they can."""
    if strip is None:
        return RIGHT_OF_AXIS
    if strip[0] is not -sp.oo and (left := to_mpmath(strip[0])) >= 0:
        return Line(left, 1)
    if strip[1] is not sp.oo and (right := to_mpmath(strip[1])) <= 0:
        return Line(right, -1)
    return RIGHT_OF_AXIS


def _is_right_sided(function: Transform, line: Line) -> Measurement:
    """Poles to the right of the line may cancel between shifts, as in a smoother. Then nothing comes before t = 0."""
    if any(to_mpmath(lead) > 0 for lead in function.terms):
        return Finding(False, "a shift takes it outside the support")
    wrong = sum(halves(factor, line)[1].last for factor in function.factors)
    if not wrong or len(function.terms) == 1:
        return Finding(not wrong, f"poles on the wrong side: {wrong}" if wrong else "")
    grid = Grid.telling([function])
    early = grid.where(causal=False).samples(function, line)
    size = max(largest_size(grid.samples(Transform({lead: term}), line)) for lead, term in function.terms.items())
    return Comparison([mp.zero] * len(early), early, size, detail="the poles on the wrong side cancel")
