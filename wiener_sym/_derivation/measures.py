"""Numerical tests of the identities. Each returns the number of digits to which it holds."""

from collections.abc import Sequence

import sympy as sp
from flint import acb, acb_poly, arb, ctx

from wiener_sym._algebra.named.wrappers import Held
from wiener_sym._algebra.numeric.balls import Ball, accurate_ball, ball, refine, spare_bits
from wiener_sym._algebra.scalars.support import distances
from wiener_sym._errors import UndecidedError
from wiener_sym._symbols import k, n, z
from wiener_sym._verification import sequence_samples

DIGITS_NEEDED = 20
_SHOWN = 30
_BITS = 128
_NEAR_ONE = sp.Rational(255, 256)
_PLACES = ((5 + 13 * sp.I) / 14, (-17 + 7 * sp.I) / 19)
_Edges = tuple[sp.Expr, sp.Expr] | None


def _agreement(pairs: Sequence[tuple[Ball, Ball]], floor: arb = 0) -> int:
    """Of balls, relative to the largest of them."""
    scale = max([abs(acb(floor)).upper(), *(abs(value).upper() for pair in pairs for value in pair)])
    gap = max(abs(a - b).upper() for a, b in pairs)
    if not (gap.is_finite() and scale.is_finite()):
        return 0
    return _SHOWN if gap == 0 else max(0, min(_SHOWN, int(float((scale / gap).log_base(10)))))


def _sharp(number: sp.Expr) -> acb:
    return accurate_ball(number.xreplace({f: sp.Rational(f) for f in number.atoms(sp.Float)}), _BITS)


def _at(formula: sp.Expr, place: dict[sp.Symbol, sp.Expr]) -> sp.Expr:
    """A value of z goes in with nothing worked out, since SymPy is slow to sort the sums that it makes."""
    if z in place and (formula.is_Add or formula.is_Mul or formula.is_Pow):
        parts = tuple(_at(part, place) for part in formula.args)
        return formula if parts == formula.args else formula.func(*parts, evaluate=False)
    return formula.xreplace(place)


def equal(left: sp.Expr, right: sp.Expr) -> int:
    variables = left.free_symbols | right.free_symbols
    places = [{z: place} for place in _PLACES] if z in variables else [{}]
    if variables & {k, n}:
        places = [{k: sp.Integer(lag), n: sp.Integer(lag)} for lag in range(-6, 7)]
    pairs = [(_sharp(_at(left, place)), _sharp(_at(right, place))) for place in places]
    with ctx.workprec(2 * _BITS):
        # Two values that are both zero agree, though neither has a leading digit.
        return _agreement(pairs, floor=arb(2) ** -1000)


def inside(root: sp.Expr) -> int:
    with ctx.workprec(2 * _BITS):
        return 0 if abs(_sharp(root)) > 1 else _SHOWN


def _radius(roc: _Edges) -> sp.Expr:
    if roc is None:
        return sp.S.One
    inner, outer = roc
    if outer is sp.oo:
        return 2 * inner if inner != 0 else sp.S.One
    return outer / 2 if inner == 0 else sp.sqrt(inner * outer, evaluate=False)


def _telling_lags(function: sp.Expr) -> list[int]:
    """Around 0, and around each power of z that the formula has."""
    powers = {-int(power.exp) for power in function.atoms(sp.Pow) if power.base == z and power.exp.is_Integer}
    centres = {0, min(powers, default=0), max(powers, default=0)}
    return sorted({centre + offset for centre in centres for offset in range(-6, 7)})


def _against(function: sp.Expr, claimed: dict[int, sp.Expr], roc: _Edges) -> int:
    try:
        return _on_circle(function, claimed, _radius(roc))
    except UndecidedError:
        if roc is not None:
            raise
    # A quotient of spectra can be 0/0 on the unit circle. A true pole there would fail on one side of it.
    return min(_on_circle(function, claimed, radius) for radius in (_NEAR_ONE, 1 / _NEAR_ONE))


def _on_circle(function: sp.Expr, claimed: dict[int, sp.Expr], radius: sp.Expr) -> int:
    lags = sorted({*claimed, *_telling_lags(function)})
    found = sequence_samples(function, radius, lags, _SHOWN)
    with ctx.workprec(2 * _BITS):
        weights = {lag: _sharp(radius) ** -lag for lag in lags}
        true = {lag: _sharp(value) * weights[lag] for lag, value in zip(lags, found, strict=True)}
        pairs = [(true[lag], _sharp(value) * weights[lag]) for lag, value in claimed.items()]
        return _agreement(pairs, floor=max(abs(value).upper() for value in true.values()))


def given_samples(function: sp.Expr, claimed: dict[int, sp.Expr]) -> int:
    return _against(function, claimed, None)


def transform_pair(sequence: sp.Expr, function: sp.Expr, roc: _Edges) -> int:
    # SymPy asks for the sign of each sum in a product that it rebuilds, which takes seconds for nested roots.
    sums = {part for part in sequence.atoms(sp.Add) if part.is_number and not part.has(sp.I)}
    sequence = sequence.xreplace({part: Held.named(0, [part]) for part in sums})
    return _against(function, {lag: sequence.xreplace({n: sp.Integer(lag)}) for lag in _telling_lags(function)}, roc)


def one_sided(function: sp.Expr, causal: bool, roc: _Edges) -> int:
    # The samples of zero in disguise are all rounding, with nothing to measure them against.
    if (digits := equal(function, sp.S.Zero)) >= DIGITS_NEEDED:
        return digits
    return _against(function, {lag: sp.S.Zero for lag in _telling_lags(function) if (lag < 0) == causal}, roc)


def region(function: sp.Expr, roc: _Edges) -> int:
    assert roc is not None
    inner, outer = roc
    bases = {p.base for p in function.atoms(sp.Pow) if p.exp.is_negative and p.base.is_Add and p.base.has(z)}
    with ctx.workprec(2 * _BITS):
        moduli = [abs(root) for base in bases for root in _roots(base)]
        middle = _sharp(_radius(roc)).real
        below, above = [m for m in moduli if m < middle], [m for m in moduli if not m < middle]
        if (inner == 0) != (not below) or (outer is sp.oo) != (not above):
            return 0
        edges = [(max(below, key=arb.mid), inner)] if below else []
        edges += [(min(above, key=arb.mid), outer)] if above else []
        return min((_agreement([(acb(found), _sharp(edge))]) for found, edge in edges), default=_SHOWN)


def _roots(polynomial: sp.Expr) -> list[acb]:
    terms = [term.as_coeff_exponent(z) for term in polynomial.args]
    lowest = min(power for _, power in terms)

    def attempt() -> list[acb] | None:
        coefficients = [acb(0)] * (int(max(power for _, power in terms) - lowest) + 1)
        for weight, power in terms:
            coefficients[power - lowest] += ball(weight)
        try:
            return acb_poly(coefficients).roots(arb(2) ** -_BITS)
        except ValueError:
            return None

    return refine(attempt, most=spare_bits(polynomial.xreplace({z: sp.S.One})), least=2 * _BITS) or []


def normal_equations(lags: Sequence[int], at_points: list[list[sp.Expr]]) -> int:
    """Each list has R at the distances between the lags, then the taps, and then the right side."""
    span, apart = lags[-1] - lags[0], distances(lags)

    def sides(values: list[acb]) -> list[tuple[acb, acb]]:
        by_distance, by_lag = (
            dict(zip(apart, values, strict=False)),
            dict(zip(lags, values[len(apart) :], strict=False)),
        )
        known = {-lag: value.conjugate() for lag, value in by_distance.items()} | by_distance
        table = acb_poly([known.get(i, 0) for i in range(-span, span + 1)])
        output = table * acb_poly([by_lag.get(lag, 0) for lag in range(lags[0], lags[-1] + 1)])
        return [(output[span + lag - lags[0]], value) for lag, value in zip(lags, values[-len(lags) :], strict=True)]

    with ctx.workprec(4 * _BITS):
        balls = ([accurate_ball(value, 3 * _BITS) for value in values] for values in at_points)
        return min((_agreement(sides(values)) for values in balls), default=0)
