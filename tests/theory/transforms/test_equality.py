import pytest
import sympy as sp

from wiener_sym import k, z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.transforms.equality import proves_equal, vanishes

a, m = sp.symbols("a m")


@pytest.mark.parametrize(
    "zero",
    [
        1 / (1 - a / z) - a / (z - a) - 1,
        z**m * (1 + 1 / z) - z**m - z ** (m - 1),
        2**k * (sp.Heaviside(k, 1) - sp.Heaviside(k - 1, 1)) - sp.KroneckerDelta(k, 0),
    ],
)
def test_the_quick_proof_tells_zero_from_nearly_zero(zero):
    assert vanishes(zero)
    assert not vanishes(zero + sp.Rational(1, 10**60))


def test_an_equality_may_rest_on_the_conditions():
    root = sp.sqrt(1 - 2 * a + a**2)
    assert proves_equal(root, 1 - a, Conditions.assumed([a < 1], time=DISCRETE))
    assert not proves_equal(root, 1 - a, Conditions(time=DISCRETE))
