from itertools import product

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from wiener_sym import ModelError
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import ANY, NEGATIVE, NONNEGATIVE, POSITIVE
from wiener_sym._algebra.facts.writing import square_root
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._symbols import DISCRETE

a, r = sp.symbols("a r")


def usual():
    return Conditions.assumed([abs(a) < 1, r >= 0], time=DISCRETE)


@pytest.mark.parametrize(
    ("value", "signs"),
    [
        (1 - a**2, POSITIVE),
        (r * (1 + a), NONNEGATIVE),
        (a - 1 - r, NEGATIVE),
        (1 - a + r * a**2, POSITIVE),
        (a * r, ANY),
    ],
)
def test_signs_that_follow_from_the_facts(value, signs):
    assert usual().signs(scalar(value)) == signs


@given(st.lists(st.integers(-3, 3), min_size=6, max_size=6))
def test_the_prover_never_rules_out_a_sign_that_occurs(weights):
    value = sum(w * term for w, term in zip(weights, (sp.S.One, a, r, a * r, a**2, r**2), strict=True))
    grid = product((sp.Rational(tenths, 10) for tenths in (-9, -5, 0, 5, 9)), (0, sp.S.Half, 1, 20))
    assert {int(sp.sign(value.subs({a: x, r: y}))) for x, y in grid} <= usual().signs(scalar(value))


def test_a_demand_is_recorded_once_and_a_contradiction_is_refused():
    conditions = usual()
    conditions.require(scalar(2 - a), POSITIVE, "it follows")
    conditions.require(scalar(r * (1 - a)), POSITIVE, "it is new")
    assert set(map(str, conditions.stated())) == {"Abs(a) < 1", "r > 0"}
    with pytest.raises(ModelError, match="contradict"):
        conditions.require(scalar(a - 2), POSITIVE, "it cannot be")


def test_sample_points_meet_the_facts():
    points = Conditions.assumed([a**2 + r**2 < 1, a + r > 1], time=DISCRETE).points(5)
    assert 1 < len(points) <= 5
    assert all(point[a] ** 2 + point[r] ** 2 < 1 < point[a] + point[r] for point in points)


def test_a_square_leaves_its_root_with_the_sign_that_the_facts_give():
    assert square_root(scalar((a - 1) ** 2), usual()) == 1 - a
    assert square_root(scalar(a**2), usual()) == abs(a)
