"""The tables of z-transforms and of two-sided Laplace transforms that a student has for correlations."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.brackets import BracketInZ, in_s
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._errors import WienerError
from wiener_sym._printing.notation import Factors, factors
from wiener_sym._symbols import CONTINUOUS, DISCRETE, k, s, tau
from wiener_sym._theory.transforms.laplace import laplace
from wiener_sym._theory.transforms.leads import only_piece
from wiener_sym._theory.transforms.z_transform import transform

_ONE, _ZERO = sp.S.One, sp.S.Zero


class TransformRow(NamedTuple):
    """A row of a table, in the rate of decay a and the frequency w.

    ``transform`` takes the values that ``arguments`` makes of those two. A row that ``is_long`` gets a line of its own.
    """

    sequence: Callable[[sp.Expr, sp.Expr], sp.Expr]
    transform: Callable[..., Product]
    arguments: Callable[[sp.Expr, sp.Expr], tuple[sp.Expr, ...]] = lambda a, w: (a,)
    is_long: bool = False


class Decay(NamedTuple):
    """A term as a decay at the ``rate`` in the ``distance``, times the ``rest``, advanced by ``advance``.

    The distance is the lag for a one-sided term, and else the modulus of the advanced lag.
    """

    rate: sp.Expr
    distance: sp.Expr
    rest: sp.Expr
    advance: sp.Expr = _ZERO


class PairTable(NamedTuple):
    # The name of the transform as an operator.
    operator: str
    impulse: TransformRow
    one_sided: TransformRow
    two_sided: TransformRow
    ramp: TransformRow
    # The rows for a two-sided decay times a wave, by the wave's function.
    waves: Mapping[type[sp.Function], TransformRow]
    terms_of: Callable[[sp.Expr], tuple[sp.Expr, ...]]
    # These two take a term without its weight, and give None if it has another shape.
    advance_of_impulse: Callable[[sp.Expr], sp.Expr | None]
    decay_in: Callable[[sp.Expr], Decay | None]
    # This works out the transform of the terms that fit no row.
    from_definition: Callable[[Page, sp.Expr], Product]


def _both_sides(half: Product) -> Product:
    return half * half.time_reversed()


def _pole_in_z(a: sp.Expr) -> Product:
    return Product.of(BracketInZ.with_root(a)) ** -1


def _two_sided_in_z(a: sp.Expr, turn: sp.Expr = _ONE, back: sp.Expr = _ONE) -> Product:
    scale = Factors(1 - a**2) if a.has(Factors) else 1 - a**2
    return Product(scale) * _pole_in_z(a * turn) * _pole_in_z(a * back).time_reversed()


def _ramp_in_z(a: sp.Expr) -> Product:
    return Product.of(BracketInZ((a * (1 + a**2), -4 * a**2, a * (1 + a**2)), -1)) * _both_sides(_pole_in_z(a)) ** 2


def _cosine_in_z(a: sp.Expr, cosine: sp.Expr) -> Product:
    top, poles = BracketInZ((-a * cosine, 1 + a**2, -a * cosine), -1), BracketInZ((_ONE, -2 * a * cosine, a**2))
    return Product(1 - a**2) * Product.of(top) / _both_sides(Product.of(poles))


def _advance_in_z(shape: sp.Expr) -> sp.Expr | None:
    if not isinstance(shape, sp.KroneckerDelta):
        return None
    (lag,) = sp.solve(shape.args[0] - shape.args[1], k)
    return -lag if lag.is_Integer else None


def _decay_in_z(shape: sp.Expr) -> Decay | None:
    # A factor exp(j w k) is the wave of a decay in |k|, and part of the rate of a one-sided decay.
    turns = [f for f in sp.Mul.make_args(shape) if isinstance(f, sp.exp) and not (f.exp / k / sp.I).has(k, sp.I)]
    if len(turns) == 1 and (decay := _decay_in_z(shape / turns[0])) and (decay.distance, decay.rest) == (abs(k), 1):
        return decay._replace(rest=turns[0])
    powers, others = sp.sift(sp.Mul.make_args(shape), lambda f: not f.as_base_exp()[0].has(k), binary=True)
    bars = {bar for power in powers for bar in power.atoms(sp.Abs) if bar.has(k)}
    distance = bars.pop() if len(bars) == 1 else k
    slopes = [(power.as_base_exp()[0], power.as_base_exp()[1] / distance) for power in powers]
    advance = _ZERO if distance == k else distance.args[0] - k
    if not powers or any(slope.has(k) for _, slope in slopes) or not advance.is_Integer:
        return None
    return Decay(sp.Mul(*(base**slope for base, slope in slopes)), distance, sp.Mul(*others), advance)


def _summed(page: Page, correlation: sp.Expr) -> Product:
    page.say("Summing R(k) z^-k as geometric series, on each side of k = 0, takes in the terms that no such pair has.")
    try:
        summed = transform(correlation)
        # The two series of a sinusoid converge nowhere together, and asking for the region says so.
        summed.roc(page.conditions.copy())
        return Product.exactly(summed.function, page.conditions)
    except WienerError:
        raise CannotWork from None


_IN_Z = PairTable(
    operator="Z",
    impulse=TransformRow(lambda a, w: sp.KroneckerDelta(k, 0), Product, lambda a, w: ()),
    one_sided=TransformRow(lambda a, w: a**k * sp.Heaviside(k, 1), _pole_in_z),
    two_sided=TransformRow(lambda a, w: a ** abs(k), _two_sided_in_z),
    ramp=TransformRow(lambda a, w: abs(k) * a ** abs(k), _ramp_in_z, is_long=True),
    waves={
        sp.cos: TransformRow(
            lambda a, w: a ** abs(k) * sp.cos(w * k), _cosine_in_z, lambda a, w: (a, sp.cos(w)), is_long=True
        ),
        sp.exp: TransformRow(
            lambda a, w: a ** abs(k) * sp.exp(sp.I * w * k),
            _two_sided_in_z,
            lambda a, w: (a, sp.exp(sp.I * w), sp.exp(-sp.I * w)),
            is_long=True,
        ),
    },
    terms_of=sp.Add.make_args,
    advance_of_impulse=_advance_in_z,
    decay_in=_decay_in_z,
    from_definition=_summed,
)


def _twice(a: sp.Expr) -> Product:
    return Product(factors(sp.Integer(2), a) if a.has(Factors) else 2 * a)


def _pole_in_s(a: sp.Expr) -> Product:
    return Product.of(in_s(_ONE, a)) ** -1


def _ramp_in_s(a: sp.Expr) -> Product:
    return _twice(_ONE) * Product.of(in_s(_ONE, _ZERO, a**2)) * _both_sides(_pole_in_s(a)) ** 2


def _wave_in_s(a: sp.Expr, w: sp.Expr, sign: sp.Expr) -> Product:
    return Product.of(in_s(sign, _ZERO, a**2 + w**2)) / _both_sides(Product.of(in_s(_ONE, 2 * a, a**2 + w**2)))


def _decay_in_s(shape: sp.Expr) -> Decay | None:
    powers, others = sp.sift(sp.Mul.make_args(shape), lambda factor: isinstance(factor, sp.exp), binary=True)
    rest = sp.Mul(*others)
    distance = tau if rest == sp.Heaviside(tau, 1) else abs(tau)
    rate = sp.cancel(-sp.Add(*(power.exp for power in powers)) / distance)
    return None if rate.has(tau) or (not powers and distance != tau) else Decay(rate, distance, rest)


def _integrated(page: Page, correlation: sp.Expr) -> Product:
    page.say("Integrating the correlation against {}, on each side of its corner,", sp.exp(-s * tau))
    page.say("takes in the terms that no such pair has.")
    lead, function = only_piece(laplace(correlation, page.conditions.copy()).pieces, "A correlation")
    return Product.exactly(function, page.conditions) * Product(lead=lead)


_IN_S = PairTable(
    operator="L",
    impulse=TransformRow(lambda a, w: sp.DiracDelta(tau), Product, lambda a, w: ()),
    one_sided=TransformRow(lambda a, w: sp.exp(-a * tau) * sp.Heaviside(tau, 1), _pole_in_s),
    two_sided=TransformRow(lambda a, w: sp.exp(-a * abs(tau)), lambda a: _twice(a) * _both_sides(_pole_in_s(a))),
    ramp=TransformRow(lambda a, w: abs(tau) * sp.exp(-a * abs(tau)), _ramp_in_s, is_long=True),
    waves={
        sp.cos: TransformRow(
            lambda a, w: sp.exp(-a * abs(tau)) * sp.cos(w * tau),
            lambda a, w: _twice(a) * _wave_in_s(a, w, -_ONE),
            lambda a, w: (a, w),
            is_long=True,
        ),
        sp.sin: TransformRow(
            lambda a, w: sp.exp(-a * abs(tau)) * sp.sin(w * abs(tau)),
            lambda a, w: _twice(w) * _wave_in_s(a, w, _ONE),
            lambda a, w: (a, w),
            is_long=True,
        ),
    },
    terms_of=lambda correlation: sp.Add.make_args(sp.expand_mul(correlation, deep=False)),
    advance_of_impulse=lambda shape: _ZERO if shape == sp.DiracDelta(tau) else None,
    decay_in=_decay_in_s,
    from_definition=_integrated,
)

PAIR_TABLES = {DISCRETE: _IN_Z, CONTINUOUS: _IN_S}
