"""What a filter claims beside its response and its errors. Each is held against those, which are checked already."""

from collections.abc import Iterator, Sequence
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._errors import UndecidedError
from wiener_sym._kinds.filter.checks.fir import correlations, stepped_up
from wiener_sym._records import AttributesRecord, ChannelRecord, Equation, FilterRecord, Region, RootsRecord
from wiener_sym._symbols import Time
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.effort import Meaningless, mp, per_precision
from wiener_sym._verification.rows import Check, Comparison, Finding
from wiener_sym._verification.values import Number, largest_size, samples_of, to_mpmath, whole_power

_ROUNDING_BITS = 24
# Roots within so many powers of two share a probe.
_OCTAVES = 8


def attribute_checks(record: FilterRecord, claims: AttributesRecord, boundary: Boundary) -> Iterator[Check]:
    has_several = len(record.channels) > 1
    for channel, roots in zip(record.channels, claims.roots or (), strict=False):
        name = "poles" if roots.zeros is None else "poles and zeros"
        yield Check(name + f", channel {channel.name}" * has_several, partial(_roots, channel, roots, record.time))
    if has_several and claims.roots and claims.poles is not None:
        yield Check("poles of all the channels", partial(_common_poles, claims.poles, claims.roots))
    if claims.roc is not None and claims.poles is not None:
        yield Check("region of convergence", partial(_region, claims.roc, claims.poles, boundary))
    if claims.reduction_db is not None and record.unfiltered_mse is not None:
        yield Check("reduction", partial(_reduction, claims.reduction_db, record.unfiltered_mse, record.mse))
    if claims.equation is not None:
        name = "differential equation" if record.time.is_continuous else "difference equation"
        yield Check(name, partial(_equation, record, claims.equation, boundary))
    if claims.taps is not None:
        yield Check("taps", partial(_taps, record, claims.taps))
    if claims.reflection_coefficients:
        yield Check("reflection coefficients", partial(_reflections, record, claims.reflection_coefficients))


def _probes(roots: Sequence[Number]) -> list[Number]:
    """Some at the scale of each root, since a far one looks like a constant factor."""
    octaves = {0, *(_OCTAVES * round(mp.mag(root) / _OCTAVES) for root in roots if root)}
    return [
        mp.mpc(3 + turn, 4 - 3 * turn) * mp.ldexp(1, octave) / 5 for octave in sorted(octaves) for turn in (0, 1, 2)
    ]


@per_precision(16)
def _values_at(formula: sp.Expr, variable: sp.Symbol, *points: Number) -> list[Number]:
    return samples_of(formula, variable, points)


def _product(roots: Sequence[Number], point: Number) -> Number:
    return mp.fprod(point - root for root in roots)


def _roots(channel: ChannelRecord, roots: RootsRecord, time: Time) -> Comparison | Finding:
    """H over the product that its roots make is one constant everywhere."""
    poles, zeros, numerator = list(map(to_mpmath, roots.poles)), [], roots.numerator
    if numerator is None:
        return _grows_at(poles, channel.transfer, time)
    detail = ""
    try:
        if roots.zeros is not None:
            zeros, numerator = list(map(to_mpmath, roots.zeros)), sp.S.One
    except UndecidedError:
        detail = "the zeros cannot be evaluated, so the numerator stands in"
    points = _probes([*poles, *zeros])
    values, shifts, numerators = (
        _values_at(formula, time.variable, *points) for formula in (channel.transfer, roots.shift, numerator)
    )
    if not any(values):
        return Finding(roots.may_vanish or not any([*poles, *zeros]), "H is zero")
    gains = [
        value * _product(poles, point) / (shift * numerator * _product(zeros, point))
        for point, value, shift, numerator in zip(points, values, shifts, numerators, strict=True)
    ]
    return Comparison(gains[1:], gains[:1] * (len(gains) - 1), detail=detail)


def _grows_at(poles: Sequence[Number], transfer: sp.Expr, time: Time) -> Finding:
    """For a function that is not rational, and so has no product to be held against."""
    step = mp.ldexp(1, -mp.prec // 8)
    for pole in poles:
        near, nearer = samples_of(transfer, time.variable, [pole + (abs(pole) or 1) * gap for gap in (step, step**2)])
        if abs(nearer) * mp.sqrt(step) < abs(near):
            return Finding(False, "H is finite at a listed pole")
    return Finding(True)


def _common_poles(poles: Sequence[sp.Expr], channels: Sequence[RootsRecord]) -> Comparison:
    """Each comes as often as it does in any one channel."""
    gathered: list[Number] = []
    for channel in channels:
        unmatched = list(gathered)
        for pole in map(to_mpmath, channel.poles):
            twin = next((x for x in unmatched if abs(x - pole) <= mp.ldexp(abs(pole), -mp.prec // 2)), None)
            if twin is None:
                gathered.append(pole)
            else:
                unmatched.remove(twin)
    listed = list(map(to_mpmath, poles))
    ratios = [_product(listed, point) / _product(gathered, point) for point in _probes([*listed, *gathered])]
    return Comparison(ratios, [mp.one] * len(ratios))


def _region(region: Region, poles: Sequence[sp.Expr], boundary: Boundary) -> Comparison | Finding:
    """It reaches from the boundary to the nearest pole on each side."""
    roots, margin = list(map(to_mpmath, poles)), mp.ldexp(1, _ROUNDING_BITS - mp.prec)
    claimed, measured = [], []
    for edge, is_beyond, widest, nearest in (
        (region[0], False, boundary.innermost, max),
        (region[1], True, sp.oo, min),
    ):
        own = [root for root in roots if boundary.lies_beyond(root, margin) == is_beyond]
        if not own or edge.is_infinite:
            if own or edge != widest:
                return Finding(False, "an edge is not at the nearest pole")
            continue
        pole = nearest(own, key=boundary.place_of)
        claimed += [mp.one, to_mpmath(edge) / (abs(pole) or 1)]
        measured += [mp.one, boundary.place_of(pole) / (abs(pole) or 1)]
    return Comparison(claimed, measured) if claimed else Finding(True, "H has no pole")


def _reduction(decibels: sp.Expr, unfiltered_mse: sp.Expr, mse: sp.Expr) -> Comparison | Finding:
    before, after = (mp.inf if error is sp.oo else to_mpmath(error).real for error in (unfiltered_mse, mse))
    if before and after and before != mp.inf:
        return Comparison([mp.one, to_mpmath(decibels)], [mp.one, 10 * mp.log10(before / after)])
    if before != mp.inf and any(_is_extreme(log.args[0]) for log in decibels.atoms(sp.log)):
        return Finding(True, "an error is 0, and the formula has no finite value")
    return Finding(decibels == (0 if before == after else sp.oo if before else -sp.oo))


def _is_extreme(ratio: sp.Expr) -> bool:
    try:
        return not to_mpmath(ratio)
    except ZeroDivisionError:
        return True


def _equation(record: FilterRecord, equation: Equation, boundary: Boundary) -> Comparison:
    """An exponential that goes in comes out times H, and the constant term builds up to the offset."""
    time, names = record.time, [channel.name for channel in record.channels]
    terms: dict[str | None, list[tuple[Number, sp.Expr]]] = {name: [] for name in (None, *names)}
    for sign, side in zip((-1, 1), equation, strict=True):
        for term in sp.Add.make_args(side):
            weight, signal = term.as_independent(time.instant, as_Add=False)
            name, power = _signal_in(signal, time) if term.has(time.instant) else (None, sp.S.Zero)
            terms.setdefault(name, []).append((sign * to_mpmath(term if name is None else weight), power))
    if len(outputs := terms.keys() - {None, *names}) != 1:
        raise Meaningless("the equation does not have just one output")

    def response(name: str | None, point: Number) -> Number:
        return mp.fsum(weight * whole_power(point, int(power)) for weight, power in terms[name])

    (output,) = outputs
    points = _probes([weight for weight, _ in terms[output]] if time.is_continuous else [])
    claimed, measured = [], []
    for channel in record.channels:
        values = _values_at(channel.transfer, time.variable, *points)
        for point, value in zip(points, values, strict=True):
            claimed.append(-response(channel.name, point) / response(output, point) / (abs(value) or 1))
            measured.append(value / (abs(value) or 1))
    constants = response(None, mp.one), -to_mpmath(record.offset) * response(output, mp.mpf(boundary.steady))
    size = largest_size(constants) or 1
    return Comparison([*claimed, constants[0] / size], [*measured, constants[1] / size], mp.one)


def _signal_in(signal: sp.Expr, time: Time) -> tuple[str, sp.Expr]:
    """The name, and the power of z or s, in x(n - 2) or in a derivative of x(t)."""
    order = sp.S.Zero
    if isinstance(signal, sp.Derivative):
        signal, order = signal.expr, sp.Integer(signal.derivative_count)
    if not isinstance(signal, AppliedUndef) or not (shift := signal.args[0] - time.instant).is_Integer:
        raise Meaningless(f"{str(signal)[:60]} is not a sample of a signal")
    return signal.name, order + shift


def _taps(record: FilterRecord, taps: Sequence[Sequence[sp.Expr]]) -> Comparison | Finding:
    if [len(own) for own in taps] != [len(channel.lags) for channel in record.channels]:
        return Finding(False, "the count of taps is not that of the lags")
    samples = (samples_of(channel.impulse_response, record.time.instant, channel.lags) for channel in record.channels)
    return Comparison([to_mpmath(tap) for own in taps for tap in own], [value for own in samples for value in own])


def _reflections(record: FilterRecord, reflections: Sequence[sp.Expr]) -> Comparison:
    R = correlations(record.channels[0].correlations[0], range(len(reflections) + 1))
    missed = [gap for _, gap in stepped_up(reflections, R)]
    return Comparison([R[0], *[mp.zero] * len(missed)], [R[0], *missed])
