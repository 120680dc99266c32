"""Numerical tests of the identities. Each returns the number of digits to which it holds."""

from collections.abc import Sequence

import sympy as sp
from flint import acb, acb_poly, arb, ctx

from wiener_sym._algebra.named.wrappers import Held
from wiener_sym._algebra.numeric.balls import Ball, accurate_ball, ball, refine, spare_bits
from wiener_sym._algebra.systems.support import distances
from wiener_sym._errors import UndecidedError
from wiener_sym._symbols import Time, k, n, t, tau, z
from wiener_sym._verification import sequence_samples

DIGITS_NEEDED = 20
_SHOWN = 30
_BITS = 128
_NEAR_ONE = sp.Rational(255, 256)
_PLACES = ((5 + 13 * sp.I) / 14, (-17 + 7 * sp.I) / 19)
# They span the time scales of a model, on both sides of 0.
_TIMES = tuple(sign * sp.Rational(37, 29) * sp.Integer(10) ** power for sign in (1, -1) for power in (-7, -3, -1, 0, 2))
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


def _at(formula: sp.Expr, place: dict[sp.Symbol, sp.Expr], variable: sp.Symbol) -> sp.Expr:
    """A value of z or s goes in with nothing worked out, since SymPy is slow to sort the sums that it makes."""
    if variable in place and (formula.is_Add or formula.is_Mul or formula.is_Pow):
        parts = tuple(_at(part, place, variable) for part in formula.args)
        return formula if parts == formula.args else formula.func(*parts, evaluate=False)
    return formula.xreplace(place)


def equal(left: sp.Expr, right: sp.Expr, time: Time) -> int:
    variables = left.free_symbols | right.free_symbols
    if time.is_continuous and variables & {t, tau}:
        moments = ({t: moment, tau: moment} for moment in _TIMES)
        left, right = _with_impulses_spread(left), _with_impulses_spread(right)
        return min(equal(left.xreplace(moment), right.xreplace(moment), time) for moment in moments)
    if {left, right} & {sp.oo, -sp.oo}:
        return _SHOWN * (left == right)
    places = [{time.variable: place} for place in _PLACES] if time.variable in variables else [{}]
    if variables & {k, n}:
        places = [{k: sp.Integer(lag), n: sp.Integer(lag)} for lag in range(-6, 7)]
    pairs = [(_sharp(_at(left, place, time.variable)), _sharp(_at(right, place, time.variable))) for place in places]
    with ctx.workprec(2 * _BITS):
        # Two values that are both zero agree, though neither has a leading digit.
        return _agreement(pairs, floor=arb(2) ** -1000)


def _with_impulses_spread(formula: sp.Expr) -> sp.Expr:
    """Each becomes a bump of its own shape, so that its weight and its time count at every instant."""
    return formula.xreplace({d: (2 + d.args[0] ** 2) ** -(1 + sum(d.args[1:])) for d in formula.atoms(sp.DiracDelta)})


def inside(root: sp.Expr, time: Time) -> int:
    with ctx.workprec(2 * _BITS):
        is_outside = _sharp(root).real > 0 if time.is_continuous else abs(_sharp(root)) > 1
        return 0 if is_outside else _SHOWN


def _radius(roc: _Edges) -> sp.Expr:
    if roc is None:
        return sp.S.One
    inner, outer = roc
    if outer is sp.oo:
        return 2 * inner if inner != 0 else sp.S.One
    return outer / 2 if inner == 0 else sp.sqrt(inner * outer, evaluate=False)


def _abscissa(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    if left is -sp.oo:
        return sp.S.Zero if right is sp.oo else right - 1
    return left + 1 if right is sp.oo else (left + right) / 2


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
    return _against(function, {lag: sp.S.Zero for lag in _telling_lags(function) if (lag < 0) == causal}, roc)


def region(function: sp.Expr, roc: _Edges, time: Time) -> int:
    assert roc is not None
    inner, outer = roc
    variable, in_s = time.variable, time.is_continuous
    bases = {p.base for p in function.atoms(sp.Pow) if p.exp.is_negative and p.base.has(variable)}
    with ctx.workprec(2 * _BITS):
        moduli = [p.real if in_s else abs(p) for base in bases if base.is_Add for p in _roots(base, variable)]
        moduli += [arb(0)] * (in_s and any(base.xreplace({variable: sp.S.Zero}) == 0 for base in bases))
        middle = _sharp(_abscissa(inner, outer) if in_s else _radius(roc)).real
        below, above = [m for m in moduli if m < middle], [m for m in moduli if not m < middle]
        if (inner == (-sp.oo if in_s else 0)) != (not below) or (outer is sp.oo) != (not above):
            return 0
        edges = [(max(below, key=arb.mid), inner)] if below else []
        edges += [(min(above, key=arb.mid), outer)] if above else []
        return min(
            (_agreement([(acb(found), _sharp(edge))], abs(middle) * in_s) for found, edge in edges), default=_SHOWN
        )


def _roots(polynomial: sp.Expr, variable: sp.Symbol) -> list[acb]:
    terms = [term.as_coeff_exponent(variable) for term in polynomial.args]
    lowest = min(power for _, power in terms)

    def attempt() -> list[acb] | None:
        coefficients = [acb(0)] * (int(max(power for _, power in terms) - lowest) + 1)
        for weight, power in terms:
            coefficients[power - lowest] += ball(weight)
        try:
            return acb_poly(coefficients).roots(arb(2) ** -_BITS)
        except ValueError:
            return None

    return refine(attempt, most=spare_bits(polynomial.xreplace({variable: sp.S.One})), least=2 * _BITS) or []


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
