import numpy as np
import pytest
import sympy as sp
from oracle import CIRCLE, at_lags, at_point, number, sequence
from sympy import Rational as Q

from wiener_sym import anticausal_part, causal_part, causal_split, inverse_z_transform, n, z, z_transform

LAGS = range(-6, 7)


@pytest.mark.parametrize(
    ("formula", "sample", "roc", "point"),
    [
        ("delta(n + 2) - 3 delta(n - 1)", lambda i: (i == -2) - 3 * (i == 1), (0, sp.oo), 2),
        ("u(n)", lambda i: i >= 0, (1, sp.oo), 2),
        ("u(n) - u(n - 4)", lambda i: 0 <= i < 4, (0, sp.oo), 1 / 2),
        ("0.5^|n - 2|", lambda i: 0.5 ** abs(i - 2), (Q(1, 2), 2), -1),
        ("n^2 0.5^n u(n - 1)", lambda i: i * i * 0.5**i * (i >= 1), (Q(1, 2), sp.oo), 2),
        ("-3^n u(-n - 1)", lambda i: -(3.0**i) * (i < 0), (0, 3), 2),
        ("2^n u(n) + 5^n u(-n)", lambda i: 2.0**i * (i >= 0) + 5.0**i * (i <= 0), (2, 5), 3),
        ("0.8^|n| cos(pi n/3)", lambda i: 0.8 ** abs(i) * np.cos(np.pi * i / 3), (Q(4, 5), Q(5, 4)), 1),
        ("n 0.5^n sin(n) u(n)", lambda i: i * 0.5**i * np.sin(i) * (i >= 0), (Q(1, 2), sp.oo), 1),
    ],
)
def test_the_transform_is_the_sum_and_inverts(formula, sample, roc, point):
    found = z_transform(formula)
    assert found.roc == roc
    assert at_point(found.expr, point) == pytest.approx(sum(sample(i) * point**-i for i in range(-200, 200)))
    back = inverse_z_transform(found.expr, found.roc)
    assert at_lags(back, LAGS) == pytest.approx([float(sample(i)) for i in LAGS], abs=1e-14)


@pytest.mark.parametrize(
    ("function", "roc", "radius"),
    [
        (z**3 / (z - Q(1, 2)), None, 1),
        (1 / (z**2 * (z - 3)), None, 1),
        (1 / ((z - 2) ** 2 * (z - 5) ** 3), (2, 5), 3),
        (1 / (z**2 - z + Q(1, 2)) ** 2, None, 1),
        (z / (z**2 - 3 * z + 1), None, 1),
        (1 / (z**3 - 4 * z + 1), None, 1),
        ((z + 1) / (z**3 - 4 * z + 1) ** 2, None, 1),
        (1 / (z**3 - 4 * z + 1), "|z| > 3", 3.5),
        (1 / (z**2 + 1), "|z| < 1", 0.5),
        (1 / (z**5 - Q(1, 3)), None, 1),
        (1 / ((z - sp.sqrt(2)) * (z - sp.exp(-1))), None, 1),
    ],
)
def test_a_split_agrees_with_the_contour_integral(function, roc, radius):
    scaled = sequence(sp.lambdify(z, function)(radius * CIRCLE))
    parts = causal_split(function, roc)
    assert at_lags(parts.sequence, LAGS) == pytest.approx([scaled[i] * radius**i for i in LAGS], abs=1e-10)
    assert not parts.sequence.has(sp.I)
    point = sp.Rational(radius)
    assert at_point(causal_part(function, roc), point) == pytest.approx(scaled[:1000].sum(), abs=1e-10)
    assert at_point(anticausal_part(function, roc), point) == pytest.approx(scaled[-1000:].sum(), abs=1e-10)
    assert number(parts.roc.inner) < radius < parts.roc.outer


@pytest.mark.parametrize("side", [1, -1])
def test_a_pole_very_near_the_circle_is_on_its_true_side(side):
    pole = 1 - side * Q(1, 10**40)
    assert (causal_part(1 / (1 - pole / z)) == 0) == (side < 0)


def test_a_comb_is_a_sum_of_plain_cosines():
    comb = inverse_z_transform("1/(1 - z^-5)", "|z| > 1")
    assert comb.has(sp.cos(2 * sp.pi * n / 5))
    assert [sp.simplify(comb.subs(n, lag)) for lag in range(-1, 6)] == [0, 1, 0, 0, 0, 0, 1]
