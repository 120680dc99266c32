"""The tests that a derivation's steps get, on pairs from a table of transforms."""

import pytest
import sympy as sp

from wiener_sym._derivation.measures import DIGITS_NEEDED, given_samples, one_sided, transform_pair
from wiener_sym._records import Roc, Strip
from wiener_sym._symbols import CONTINUOUS, DISCRETE, n, s, t, z

HALF, ONE = sp.S.Half, sp.S.One
SLIP = 1 + sp.Rational(1, 10**12)


@pytest.mark.parametrize(
    ("response", "function", "region", "time"),
    [
        (HALF**n * sp.Heaviside(n, 1), 1 / (1 - HALF / z), None, DISCRETE),
        (-(HALF**n) * sp.Heaviside(-n - 1, 1), 1 / (1 - HALF / z), Roc(sp.S.Zero, HALF), DISCRETE),
        ((3 * sp.I) ** n * sp.Heaviside(n, 1), 1 / (1 - 3 * sp.I / z), Roc(3 * ONE, sp.oo), DISCRETE),
        (sp.KroneckerDelta(n, 0) + sp.KroneckerDelta(n, 1), (1 - z**-2) / (1 - 1 / z), None, DISCRETE),
        ((1 - sp.exp(-t)) * sp.Heaviside(t), 1 / (s**2 + s), None, CONTINUOUS),
        (-sp.exp(-t) * sp.Heaviside(-t), 1 / (s + 1), Strip(-sp.oo, -ONE), CONTINUOUS),
    ],
)
def test_a_pair_holds_and_a_slip_in_it_shows(response, function, region, time):
    assert transform_pair(response, function, region, time) >= DIGITS_NEEDED
    assert transform_pair(SLIP * response, function, region, time) in (11, 12)


def test_a_true_pole_on_the_circle_fails():
    assert transform_pair(sp.Heaviside(n, 1), 1 / (1 - 1 / z), None, DISCRETE) == 0


@pytest.mark.parametrize(("function", "time"), [(1 / (1 - HALF / z), DISCRETE), (1 / (s + 2), CONTINUOUS)])
def test_sides_and_first_values(function, time):
    assert one_sided(function, None, time, causal=True) >= DIGITS_NEEDED
    assert one_sided(function, None, time, causal=False) == 0
    assert given_samples({0: ONE}, function, time) >= DIGITS_NEEDED > given_samples({0: SLIP}, function, time)


@pytest.mark.parametrize(
    ("response", "function"),
    [
        (sp.DiracDelta(t), sp.sqrt(s)),
        (sp.DiracDelta(t), 1 / (1 + sp.exp(-s))),
        (sp.DiracDelta(t) ** 2, ONE),
        (t * sp.DiracDelta(t, 1), -ONE),
        (sp.Heaviside(t**3), 1 / s),
    ],
)
def test_what_cannot_be_measured_is_not_passed(response, function):
    assert transform_pair(response, function, None, CONTINUOUS) == 0
