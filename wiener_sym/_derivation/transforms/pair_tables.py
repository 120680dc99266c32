"""The table of two-sided Laplace transforms for correlations, and the terms that fit it."""

from collections.abc import Callable

import sympy as sp

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Product, in_s
from wiener_sym._printing.notation import Factors, factors
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import tau
from wiener_sym._theory.transforms.laplace import laplace
from wiener_sym._theory.transforms.leads import only_piece

Pair = Callable[..., Product]

_ONE, _ZERO = sp.S.One, sp.S.Zero


def _twice(a: sp.Expr) -> Product:
    return Product(factors(sp.Integer(2), a) if a.has(Factors) else 2 * a)


def _impulse() -> Product:
    return Product()


def _one_sided(a: sp.Expr) -> Product:
    return Product.of(in_s(_ONE, a)) ** -1


def two_sided(a: sp.Expr) -> Product:
    return _twice(a) * _one_sided(a) * _one_sided(a).mirrored()


def _ramp(a: sp.Expr) -> Product:
    return _twice(_ONE) * Product.of(in_s(_ONE, _ZERO, a**2)) * (_one_sided(a) * _one_sided(a).mirrored()) ** 2


def _damped(a: sp.Expr, b: sp.Expr, sign: sp.Expr) -> Product:
    poles = Product.of(in_s(_ONE, 2 * a, a**2 + b**2))
    return Product.of(in_s(sign, _ZERO, a**2 + b**2)) / (poles * poles.mirrored())


def _damped_cosine(a: sp.Expr, b: sp.Expr) -> Product:
    return _twice(a) * _damped(a, b, -_ONE)


def _damped_sine(a: sp.Expr, b: sp.Expr) -> Product:
    return _twice(b) * _damped(a, b, _ONE)


def in_general(page: Page, pair: Pair) -> tuple[sp.Expr, tuple[sp.Expr, ...]]:
    """Its function of the lag in letters, and the values that its transform then takes."""
    a = page.alphabet.standing(alphabet.ANY_POLE)
    b = page.alphabet.standing(alphabet.FREQUENCY) if pair in (_damped_cosine, _damped_sine) else a
    decay = sp.exp(-a * abs(tau))
    table: dict[Pair, tuple[sp.Expr, tuple[sp.Expr, ...]]] = {
        _impulse: (sp.DiracDelta(tau), ()),
        _one_sided: (sp.exp(-a * tau) * sp.Heaviside(tau, 1), (a,)),
        two_sided: (decay, (a,)),
        _ramp: (abs(tau) * decay, (a,)),
        _damped_cosine: (decay * sp.cos(b * tau), (a, b)),
        _damped_sine: (decay * sp.sin(b * abs(tau)), (a, b)),
    }
    return table[pair]


def recognised(term: sp.Expr) -> tuple[Product, Pair, tuple[sp.Expr, ...]] | None:
    """What stands in front, the pair, and the values of its letters."""
    weight, shape = term.as_independent(tau, as_Add=False)
    if shape == sp.DiracDelta(tau):
        return Product(weight), _impulse, ()
    powers, others = sp.sift(sp.Mul.make_args(shape), lambda factor: isinstance(factor, sp.exp), binary=True)
    exponent, rest, front = sp.Add(*(power.exp for power in powers)), sp.Mul(*others), Product(weight)
    if rest == sp.Heaviside(tau, 1) and not (a := sp.cancel(-exponent / tau)).has(tau):
        return front, _one_sided, (a,)
    if not powers or (a := sp.cancel(-exponent / abs(tau))).has(tau):
        return None
    if rest in (1, abs(tau)):
        return front, two_sided if rest == 1 else _ramp, (a,)
    if isinstance(rest, sp.cos) and not (b := rest.args[0].xreplace({abs(tau): tau}) / tau).has(tau):
        return front, _damped_cosine, (a, b)
    if isinstance(rest, sp.sin) and not (b := rest.args[0] / abs(tau)).has(tau):
        return front, _damped_sine, (a, b)
    return None


def integrated(page: Page, correlation: sp.Expr) -> Product:
    page.say("Integrating the correlation against {}, on each side of its corner,", sp.exp(-page.time.variable * tau))
    page.say("takes in the terms that no such pair has.")
    lead, function = only_piece(laplace(correlation, page.conditions.copy()).pieces, "A correlation")
    return Product.exactly(function, page.conditions) * Product(lead=lead)
