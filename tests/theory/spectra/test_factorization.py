import numpy as np
import pytest
import sympy as sp
from oracle import at_point, number, power
from sympy import Rational as Q

from wiener_sym import Process, omega, spectral_factor, z
from wiener_sym._algebra.named.constant import Constant


def polynomial(coefficients):
    return sum(sp.S(c) * z**-i for i, c in enumerate(coefficients))


def squared_modulus(shape):
    return sp.expand(shape * shape.subs(z, 1 / z))


@pytest.mark.parametrize(
    ("b", "a", "floor"),
    [
        ([1, 3], [1, Q(1, 2)], 0),
        ([1, -4, 1], [1], 0),
        ([1, 1, 1], [1], 1),
        ([2, 1, -3, 5], [1, Q(1, 3)], 1),
        ([1, 0, -4, 1], [1, 0, -4, 2], 0),
        ([1, sp.sqrt(2), 3], [1], 1),
        ([1, 2, -1, 3, 1, 1, -2, 4, 1, 5, 2], [1], 3),
    ],
)
def test_the_factor_is_minimum_phase_with_kolmogorovs_variance(b, a, floor):
    spectrum = squared_modulus(polynomial(b)) / squared_modulus(polynomial(a)) + floor
    factor = spectral_factor(spectrum)
    variance = np.exp(np.mean(np.log(power(b, a) + floor)))
    assert number(factor.innovation_variance) == pytest.approx(variance)
    assert at_point(factor.plus, 10**20) == pytest.approx(variance**0.5)
    assert at_point(factor.plus * factor.minus, 7) == pytest.approx(at_point(spectrum, 7))
    assert at_point(factor.minus, 7) == pytest.approx(at_point(factor.plus, Q(1, 7)))
    assert all(abs(number(root)) < 1 for root in factor.zeros + factor.poles)


@pytest.mark.parametrize(
    "shape", [[1, 1], [1, -2, 1], [1, 1, 1], [1, -Q(1, 3), 1], [1, -2 * sp.cos(1), 1], [1, 1, 1, 1, 1, 1, 1], [2, 3, 1]]
)
def test_zeros_on_the_circle_are_shared(shape):
    assert sp.expand(spectral_factor(squared_modulus(polynomial(shape))).plus - polynomial(shape)) == 0


def test_an_irreducible_factor_with_roots_inside_on_and_outside_the_circle():
    salem = [1, -1, -1, -1, 1]
    factor = spectral_factor(squared_modulus(polynomial(salem)))
    least = min(abs(np.roots(salem)))
    assert [abs(number(zero)) for zero in factor.zeros] == pytest.approx([least, least, 1, 1])


def test_a_root_very_near_the_circle():
    factor = spectral_factor(squared_modulus(polynomial([1, 1, 1, 1, 1])) + Q(1, 10**80))
    assert all(0 < 1 - sp.N(abs(zero), 80) < 1e-39 for zero in factor.zeros)


def test_daubechies_filter_comes_out_in_square_roots():
    half = sp.cos(omega / 2) ** 2
    factor = spectral_factor(2 * half**2 * (3 - 2 * half))
    root = sp.sqrt(3)
    published = polynomial([1 + root, 3 + root, 3 - root, 1 - root]) / (4 * sp.sqrt(2))
    assert sp.expand(factor.plus - published) == 0
    assert not factor.plus.has(Constant)


def test_a_conjugate_pair_in_polar_form():
    s = Process.white().filter("1/((1 - 0.9 e^(j pi/4) z^-1)(1 - 0.9 e^(-j pi/4) z^-1))")
    poles = [number(pole) for pole in spectral_factor(s.spectrum).poles]
    assert poles == pytest.approx([0.9 * np.exp(-0.25j * np.pi), 0.9 * np.exp(0.25j * np.pi)])
