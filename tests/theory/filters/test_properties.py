"""The identities of the theory, over random models."""

import itertools

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Spectra, at_lags, at_point, number, power, response, sequence
from sympy import Rational as Q

from wiener_sym import Process, WienerProblem, causal_split, inverse_z_transform, n, spectral_factor, z, z_transform

tenths = st.integers(-7, 7).map(lambda i: Q(i, 10))
numerators = st.lists(st.integers(-3, 3), max_size=2).map(lambda rest: [1, *rest])
few = settings(max_examples=25)


@st.composite
def stable(draw, most=3):
    """A denominator stepped up from reflection coefficients, which keeps its roots inside the circle."""
    a = [1]
    for reflection in draw(st.lists(tenths, max_size=most)):
        a = [x + reflection * y for x, y in zip([*a, 0], [0, *a[::-1]], strict=True)]
    return a


@st.composite
def problems(draw):
    signal, noise = (draw(numerators), draw(stable())), ([draw(st.integers(1, 3))], draw(stable(1)))
    channel, advance = draw(numerators), draw(st.integers(-3, 3))
    s = Process.white().filter(signal)
    problem = WienerProblem(s.advance(advance), s.filter((channel, [1])) + Process.white().filter(noise))
    return problem, Spectra.in_noise(power(*signal), power(*noise), response(channel), advance)


def in_powers(coefficients, variable):
    return sum(c * variable**i for i, c in enumerate(coefficients))


@few
@given(numerators, stable(), st.integers(0, 2))
def test_the_factors_multiply_to_the_spectrum(b, a, floor):
    shape = in_powers(b, 1 / z) / in_powers(a, 1 / z)
    spectrum = shape * shape.subs(z, 1 / z) + floor
    factor = spectral_factor(spectrum)
    assert abs(sp.N((factor.plus * factor.minus / spectrum).subs(z, 11), 60) - 1) < 1e-55
    assert all(abs(number(zero)) <= 1 + 1e-15 for zero in factor.zeros)


@few
@given(numerators, stable(), stable(), st.integers(-3, 3))
def test_causal_and_anticausal_parts_add_to_the_whole(b, inner, outer, advance):
    whole = z**advance * in_powers(b, 1 / z) / (in_powers(inner, 1 / z) * in_powers(outer, z))
    parts = causal_split(whole)
    assert sp.cancel(parts.causal + parts.anticausal - whole) == 0
    assert sp.cancel(parts.anticausal).subs(z, 0) == 0
    assert at_point(parts.causal, 10**30) == pytest.approx(at_lags(parts.sequence, [0])[0], abs=1e-15)


@st.composite
def terms(draw):
    base, shift, direction = draw(tenths.filter(bool)), draw(st.integers(-3, 3)), draw(st.sampled_from([1, -1]))
    wave = draw(st.sampled_from([1, sp.cos(sp.pi * n / 3), sp.sin(sp.pi * n / 4)]))
    return n ** draw(st.integers(0, 2)) * base ** (direction * n) * wave * sp.Heaviside(direction * n - shift, 1)


@few
@given(st.lists(terms(), min_size=1, max_size=3))
def test_the_transform_goes_there_and_back(parts):
    found = z_transform(sum(parts))
    lags = range(-5, 6)
    assert at_lags(inverse_z_transform(found.expr, found.roc), lags) == pytest.approx(at_lags(sum(parts), lags))


@few
@given(problems())
def test_the_error_is_orthogonal_to_the_samples_used(pair):
    problem, spectra = pair
    for f, support in (
        (problem.fir(3), range(3)),
        (problem.causal(), range(30)),
        (problem.noncausal(), range(-30, 30)),
    ):
        transfer = sp.lambdify(z, f.transfer)(1 / response([0, 1]))
        error_with_observed = sequence(spectra.cross - transfer * spectra.observed)
        assert max(abs(error_with_observed[list(support)])) < 1e-8


@few
@given(problems())
def test_more_samples_never_make_a_worse_estimate(pair):
    problem, _ = pair
    errors = [sp.N(f.mse, 50) for f in (problem.noncausal(), problem.causal(), problem.fir(4), problem.fir(2))]
    assert all(a <= b + 1e-45 for a, b in itertools.pairwise(errors))
    assert errors[0] > 0
