"""A product of brackets, held against SymPy's arithmetic on the formula that it was read from."""

import pytest
import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._derivation.transforms.products import Product, in_lowest_terms, sum_of
from wiener_sym._printing.unworked import ordinary
from wiener_sym._symbols import CONTINUOUS, DISCRETE, s, z

HALF, a, m = sp.Rational(1, 2), sp.Symbol("a"), sp.Symbol("m")
FORMULAS = [
    (DISCRETE, 3 * (1 + 2 / z) / ((1 - HALF / z) ** 2 * (1 - z / 3))),
    (DISCRETE, z**2 * (5 - 2 * z - 2 / z) / (1 - a / z)),
    (DISCRETE, (1 + sp.I) / (1 - sp.I / (3 * z))),
    (DISCRETE, 1 + 1 / (1 - HALF / z)),
    (CONTINUOUS, 2 * (s - 1) / (s * (s + 3) ** 2)),
    (CONTINUOUS, s**2 * (s + a) / (s**2 + s + 2)),
]


def read(formula, time=DISCRETE):
    return Product.read(formula, Conditions(time=time))


def are_equal(left, right):
    return sp.simplify(ordinary(left) - right) == 0


@pytest.mark.parametrize(("time", "formula"), FORMULAS)
def test_a_product_has_the_values_of_its_formula(time, formula):
    product, steady = read(formula, time), 1 if time == DISCRETE else 0
    assert are_equal(product.formula, formula)
    assert are_equal(product.at(sp.Rational(7, 5)), formula.subs(time.variable, sp.Rational(7, 5)))
    assert are_equal((product**3 / product).formula, formula**2)
    if formula.subs(time.variable, steady).is_finite:
        assert are_equal(product.at_rest(), formula.subs(time.variable, steady))


@pytest.mark.parametrize(("time", "formula"), FORMULAS)
def test_reversal_and_mirroring_are_substitutions(time, formula):
    product, reversed_ = read(formula, time), formula.subs(time.variable, 1 / z if time == DISCRETE else -s)
    assert are_equal(product.time_reversed().formula, reversed_)
    assert are_equal(product.mirrored().formula, reversed_.subs(sp.I, -sp.I))


def test_brackets_stay_as_they_were_written_and_cancel_only_as_wholes():
    product = read((1 - 1 / (4 * z**2)) / (1 - HALF / z) ** 2)
    assert (product.degree_above, product.degree_below) == (2, 2)
    assert product.denominator.coefficients == (1, -1, sp.Rational(1, 4))
    assert product / product == Product()
    lowest = in_lowest_terms(product, Conditions(time=DISCRETE))
    assert lowest.degree_below == 1 and are_equal(lowest.formula, (1 + HALF / z) / (1 - HALF / z))


def test_the_ends_are_the_powers_at_infinity_and_at_zero():
    # This is like z^2 for large z, and like z^4, which is (1/z)^-4, for small z.
    assert read(z**2 * (1 + 1 / z) / (1 - HALF / z) ** 3).ends == (-2, -4)
    assert read((s + 1) / (s + 2) ** 3, CONTINUOUS).ends == (2, 0)


def test_a_shift_that_no_rational_function_holds_is_kept_apart():
    product = read((z**m + z ** (m - 1)) / (1 - HALF / z))
    assert product.shift == Product(advance=m) and product / product.shift == read((1 + 1 / z) / (1 - HALF / z))
    delayed = read(sp.exp(-2 * s) / (s + 1), CONTINUOUS)
    assert (delayed.lead, delayed.mirrored().lead) == (-2, 2)


def test_a_sum_goes_over_the_least_common_denominator():
    parts = [1 / (1 - HALF / z), 2 / ((1 - HALF / z) ** 2 * (1 - z / 3)), sp.Integer(4)]
    total = sum_of(map(read, parts), Conditions(time=DISCRETE))
    assert are_equal(total.formula, sum(parts)) and total.degree_below == 3
