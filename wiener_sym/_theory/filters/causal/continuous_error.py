"""The least error of a causal filter in continuous time, where the desired process may have no finite power."""

import sympy as sp
from sympy.simplify.fu import TR8

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import as_one_atom
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._errors import UnsupportedError
from wiener_sym._symbols import t
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.domain import poles_on_boundary


def has_finite_power(problem: Problem) -> bool:
    desired = problem.known_desired
    return not desired.has_impulses and not poles_on_boundary(desired.rational, problem.conditions)


def energy_until(G: AxisSided, lead: sp.Expr, factorization: Factorization, conditions: Conditions) -> sp.Expr:
    """Return sigma^2 times the integral of g^2 from 0 to the lead, which predicting so far adds to the error.

    Against the modes that decay, it is the integral from 0 on less that from the lead on.
    """
    on_axis = tuple(f for f in G.causal_poles if f.poly in [pole.poly for pole in factorization.poles_on_circle])
    if not all(factor.has_formula for factor in on_axis):
        raise UnsupportedError("The error of this predictor needs poles on the axis that square roots express.")
    decaying = _part(G, tuple(f for f in G.causal_poles if f not in on_axis), 0)
    lasting = _part(G, on_axis, G.causal_at_origin)

    def from_start(first: AxisSided, second: AxisSided) -> Scalar:
        return first.causal_energy() + 2 * (first * second.time_reversed()).initial_value()

    rest = from_start(decaying, lasting) - from_start(decaying.ahead(lead, conditions), lasting.ahead(lead, conditions))
    square = sp.expand(TR8(sp.expand(lasting.right_side(t, conditions) ** 2)))
    own = sp.Add(*(_integral(term, lead) for term in sp.Add.make_args(square)))
    level = factorization.sigma_squared
    return written(level * rest, conditions) + written(level * as_one_atom(own), conditions)


def _part(G: AxisSided, poles: tuple[Factor, ...], at_origin: int) -> AxisSided:
    return AxisSided.over(G.numerator_over(poles, at_origin), poles, at_origin)


def _integral(term: sp.Expr, end: sp.Expr) -> sp.Expr:
    """Integrate, from 0 to the end, a power of t times at most one sine or cosine."""
    weight, shape = term.as_independent(t, as_Add=False)
    rates = {wave.args[0].diff(t): sp.Dummy(positive=True) for wave in shape.atoms(sp.cos, sp.sin)}
    plain = shape.xreplace({wave: wave.func(rates[wave.args[0].diff(t)] * t) for wave in shape.atoms(sp.cos, sp.sin)})
    whole = sp.integrate(plain, t).xreplace({letter: rate for rate, letter in rates.items()})
    return weight * (whole.xreplace({t: end}) - whole.xreplace({t: sp.S.Zero}))
