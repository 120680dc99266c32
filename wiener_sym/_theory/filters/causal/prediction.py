"""Prediction m steps ahead, as the estimate of a few present samples.

Let A be the causal denominator of G, and f the m-step predictor of the autoregression 1/A. Then (z^m - f)/A has
positive powers of z only, and so [z^m G]+ = [f G]+ if the numerator of G has no power of 1/z. The letter m is then in
the few taps of f alone.

So a^m stays a factor. For a few steps in white noise of variance r, the error is also sigma^2 times the sum of M_j^2
over the first m samples of M, less r. The shorter form is kept.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.circle.two_sided import CircleSided, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import as_one_atom, has_constants, is_named, leaves
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import squared_modulus
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.filters.causal.shortcuts import Shortcut, subtracting_the_noise
from wiener_sym._theory.filters.causal.whitening import Whitened
from wiener_sym._theory.filters.error import error_of
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.inverse import exclude_coincidences, sample_ahead

# Past this horizon, a term for each innovation makes a longer error than the general formula.
_MAX_INNOVATIONS = 4


class Prediction(NamedTuple):
    """``G_plus`` is [z^m G]+. Where there is a predictor f, it is [f z^reach G]+."""

    G_plus: CircleSided
    f: Poly | None = None
    shortcut: Shortcut | None = None


def reach_of(G: CircleSided) -> int:
    """Return the highest power of 1/z in the numerator. So many steps of the horizon go into clearing it."""
    return G.delay + G.top.degree


def predicted(problem: Problem, whitened: Whitened, sorter: RootSorter) -> Prediction:
    """Take the causal part of z^m G, for a symbolic horizon m >= 1."""
    G, horizon, conditions = in_z(whitened.G), whitened.horizon, sorter.conditions
    reach = reach_of(G)
    exclude_coincidences(G, conditions)
    f = _predictor(G, horizon - reach, conditions)
    if f is None:
        return Prediction(from_samples(G, horizon, conditions))
    present = G.delayed(-reach)
    delayed = whitened._replace(ratio=whitened.ratio.delayed(-reach), G=present)
    shortcut = subtracting_the_noise(problem.S_dx.delayed(-reach), delayed, sorter, then=f)
    G_plus = (present * CircleSided(f)).causal_part()
    return Prediction(replace(G_plus, top=G_plus.top.scaled(G_plus.scale), scale=ONE), f, shortcut)


def earliest(steps: sp.Expr) -> int:
    """Return the count of steps with 1 for its letter."""
    return int(steps.xreplace(dict.fromkeys(steps.free_symbols, sp.S.One)))


def _predictor(G: CircleSided, steps: sp.Expr, conditions: Conditions) -> Poly | None:
    """Tap j, as a sequence in the number of steps, has the transform 1/A, or -(A_(j+1) z^-1 + A_(j+2) z^-2 + ...)/A."""
    poles, A = G.causal_poles, G.series.causal
    if not poles or earliest(steps) < 0 or has_constants(*A) or any(map(is_named, G.coefficients)):
        return None
    if not all(factor.in_radicals for factor in poles):
        return None
    tops = [UNIT, *((-A).shifted(-j - 1).shifted(1) for j in range(1, A.degree))]
    taps = [sample_ahead(CircleSided.trimmed(top, 0, poles), steps, conditions) for top in tops]
    if any(tap.has(sp.Heaviside, sp.KroneckerDelta) for tap in taps):
        return None
    if len(poles) > 1 or poles[0].poly.degree > 1:
        return Poly(map(as_one_atom, taps))
    # The power of a single pole is in every tap, and comes out as a factor. a^(m - 1) must not turn into a^m/a.
    f, power = Poly(scalars(taps)), sample_ahead(CircleSided(UNIT, 0, (replace(poles[0], power=1),)), steps, conditions)
    return f.scaled(as_one_atom(power) / scalar(power)) if steps.is_Add and A.flint is None else f


def from_samples(G: CircleSided, horizon: sp.Expr, conditions: Conditions) -> CircleSided:
    """Return z^m G from n = 0 on. Its samples are g(m), g(m + 1), ..., over the same denominator."""
    length = G.series._replace(delay=G.delay - earliest(horizon)).causal_length
    samples = [sample_ahead(G, horizon + lag, conditions) for lag in range(length)]
    return CircleSided((Poly(map(as_one_atom, samples)) * G.series.causal).truncated(length), 0, G.causal_poles)


def prediction_error(
    problem: Problem, G: CircleSided, sigma_squared: Scalar, prediction: Prediction, conditions: Conditions
) -> Scalar:
    G_plus, f, shortcut = prediction
    if f is not None and shortcut is not None and f.degree > 0:
        # Estimating f d has the same filter and, with the power of d itself, the same error.
        F = RationalFunction.ratio(f, delay=-reach_of(G), time=DISCRETE)
        present = problem.with_crosses(lambda cross: Correlation(cross.spectrum * F))
        rest = shortcut.rest_of_G.causal_part()
        error_of_F = error_of(present, [shortcut.F], conditions)
        gains = [-sigma_squared * squared_modulus(rest.scale * c) for c in rest.top]
        return _kept_apart([error_of_F, *gains], conditions)
    power = problem.known_desired.at_zero(conditions)
    errors = [power - sigma_squared * G_plus.causal_energy()]
    if f is not None and has_constants(*G.coefficients):
        whole = replace(G_plus, top=Poly(as_one_atom(written(c, conditions)) for c in G_plus.top))
        errors.append(_kept_apart([power, -sigma_squared * whole.causal_energy()], conditions))
        if G.series.causal.degree == 1:
            errors.append(_through_the_present(problem, G, sigma_squared, f[0], conditions))
    return _shortest(errors, conditions)


def shortened_error(problem: Problem, whitened: Whitened, error: Scalar, conditions: Conditions) -> Scalar:
    """Return the error for a horizon that is a number, in the form that writes shortest."""
    if not has_constants(error):
        return error
    G, factorization = in_z(whitened.G), whitened.factorization
    A, steps, errors = G.series.causal, -reach_of(G), [error]
    if A.degree == 1 and steps > 0 and not is_named(error) and problem.is_stationary:
        errors.append(_through_the_present(problem, G, factorization.sigma_squared, (-A[1]) ** steps, conditions))
    return _shortest([*errors, *_by_innovations(problem, factorization, conditions)], conditions)


def _by_innovations(problem: Problem, factorization: Factorization, conditions: Conditions) -> Iterator[Scalar]:
    """Where the past says nothing of the noise m steps ahead, predicting the signal is predicting x.

    The error is then R_d(0) - R_x(0) plus sigma^2 times the energy of the first m samples of the monic factor.
    """
    S_dx, sigma_squared = problem.S_dx, factorization.sigma_squared
    steps = -S_dx.lag
    if not 0 < steps <= _MAX_INNOVATIONS or factorization.zeros_on_circle:
        return
    noise = problem.S_x - S_dx.delayed(steps)
    if noise.poles or noise.delay + noise.top.degree >= steps:
        return
    first = sigma_squared + (problem.known_desired + Correlation(-problem.S_x)).at_zero(conditions)
    later = [sigma_squared * squared_modulus(sample) for sample in in_z(factorization.M).samples(range(1, steps))]
    yield _kept_apart([first, *later], conditions) if later else first


def _through_the_present(
    problem: Problem, G: CircleSided, sigma_squared: Scalar, tap: Scalar, conditions: Conditions
) -> Scalar:
    """With one pole, the error is (1 - |f|^2) R_d(0) plus |f|^2 times that for the present sample."""
    power = problem.known_desired.at_zero(conditions)
    present = power - sigma_squared * G.delayed(-reach_of(G)).causal_energy()
    square = squared_modulus(tap)
    return _kept_apart([(ONE - square) * power, square * as_one_atom(written(present, conditions))], conditions)


def _shortest(values: list[Scalar], conditions: Conditions) -> Scalar:
    return min(values, key=lambda value: leaves(written(value, conditions))) if len(values) > 1 else values[0]


def _kept_apart(parts: list[Scalar], conditions: Conditions) -> Scalar:
    """Add the parts without putting them over one denominator."""
    return as_one_atom(sp.Add(*(written(part, conditions) for part in parts if part != ZERO)))
