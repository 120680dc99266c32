"""A model in letters is called impossible only with a proof, and its conditions are the true ones."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import CIRCLE, number
from special_values import holds
from sympy import Rational as Q

from wiener_sym import ModelError, Process, UndecidedError, WienerProblem, z

a, b, c, r_0 = sp.symbols("a b c r_0")


def conditions_of(process):
    return WienerProblem(process, process + Process.white()).fir(1).conditions


def least_value(lags):
    return sum(2 * float(value) * (CIRCLE**lag).real for lag, value in enumerate(lags)).min() - float(lags[0])


@pytest.mark.parametrize("scale", [1, 100, 3 * 10**6])
def test_a_power_beyond_the_first_guesses_is_found(scale):
    s = Process.from_autocorrelation([r_0, 3 * scale, 2 * scale, scale])
    f = WienerProblem(s, s + Process.white()).fir(2)
    needed = -least_value([0, 3, 2, 1])
    assert not holds(f.conditions, {r_0: Q(int(1000 * needed) - 1, 1000) * scale})
    assert holds(f.conditions, {r_0: Q(int(1000 * needed) + 2, 1000) * scale})
    expected = np.linalg.solve([[9 * scale + 1, 3 * scale], [3 * scale, 9 * scale + 1]], [9 * scale, 3 * scale])
    assert [number(tap, r_0=9 * scale) for tap in f.taps] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("assumption", "point"),
    [
        ("0.7001 < a < 0.7002", {a: Q(70015, 10**5)}),
        ("a + b > 1.4, a^2 + b^2 < 1", {a: Q(706, 1000), b: Q(706, 1000)}),
        ("b > 10^9", {a: 0, b: 10**10}),
    ],
)
def test_a_thin_or_distant_region_is_not_called_empty(assumption, point):
    s = Process.from_autocorrelation("b^2 a^|k|", assume=assumption)
    assert holds(conditions_of(s), {b: 1, **point})


def test_two_negative_factors_make_a_spectrum():
    s = Process.from_spectrum("(a + 2 cos(w))(b + 2 cos(w))", assume="a < 1")
    assert holds(conditions_of(s), {a: -3, b: -4})
    assert s.variance == a * b + 2


@pytest.mark.parametrize(
    "attempt",
    [
        # |R(1)| is at most R(0), and the product of the poles is 2.
        lambda: Process.from_autocorrelation([1, 3, "a", 1]),
        lambda: Process.white().filter("1/(1 - a/z + 2/z^4)"),
    ],
)
def test_what_is_proved_impossible_is_refused(attempt):
    with pytest.raises(ModelError, match=r"cannot hold|contradict|no values"):
        attempt()


def test_what_is_neither_found_nor_disproved_is_undecided():
    with pytest.raises(UndecidedError, match="None were found"):
        Process.white("a + b", assume="a^2 + b^2 < 1, a + b > 1.5")


eighths = st.integers(-12, 12).map(lambda i: Q(i, 8))


@pytest.mark.parametrize("coefficients", [(1, a, b, c), (1, a, b, 0, c)], ids=["Schur-Cohn", "largest modulus"])
def test_the_conditions_of_a_recursion_are_its_stability(coefficients):
    conditions = conditions_of(Process.white().filter(([1], list(coefficients))))
    seen = set()

    @settings(max_examples=60)
    @given(eighths, eighths, eighths.map(lambda value: value / 2))
    def agree(first, second, third):
        values = first, second, third
        point = dict(zip((a, b, c), values, strict=True))
        largest = max(abs(np.roots([float(sp.S(value).subs(point)) for value in coefficients])))
        assume(abs(largest - 1) > 1e-4)
        assert holds(conditions, point) == (largest < 1)
        seen.add(largest < 1)

    agree()
    assert seen == {True, False}


def test_the_condition_of_a_long_list_is_that_its_spectrum_is_nowhere_negative():
    conditions = conditions_of(Process.from_spectrum(3 + sum(x * (z**i + z**-i) for i, x in enumerate((a, b, c), 1))))
    seen = set()

    @settings(max_examples=40)
    @given(eighths, eighths, eighths)
    def agree(first, second, third):
        values = first, second, third
        least = least_value([3, *values])
        assume(abs(least) > 1e-4)
        assert holds(conditions, dict(zip((a, b, c), values, strict=True))) == (least > 0)
        seen.add(least > 0)

    agree()
    assert seen == {True, False}


def test_a_side_that_was_only_presumed_proves_nothing():
    spectrum = "(a^2 - 1)/((1 - a/z)(1 - a z))"
    with pytest.raises(UndecidedError, match=r"only presumed.*assume="):
        Process.from_spectrum(spectrum)
    assert Process.from_spectrum(spectrum, assume="a > 1").variance == 1


def test_the_conditions_keep_the_error_of_given_lags_from_being_negative():
    # The MSE is 1 - 4 c^2/3, which is negative from c = 0.866 on.
    conditions = WienerProblem.from_correlations([1, 0.5], [c, 0], 1).fir(2).conditions
    assert [holds(conditions, {c: Q(value, 100)}) for value in (-87, -86, 86, 87)] == [False, True, True, False]


def test_beside_a_presumed_side_only_a_proof_makes_a_model_impossible():
    with pytest.raises(ModelError, match="contradict"):
        Process.from_spectrum("(-a^2 - 1)/((1 - a/z)(1 - a z))")
    # a = 1.0001 and b = c = 0.7071 are allowed, in a region too thin for a search to find.
    with pytest.raises(UndecidedError, match="only presumed"):
        Process.from_spectrum("(a^2 - 1)/((1 - a/z)(1 - a z))", assume="b^2 + c^2 < 1, b + c > 1.4139 a^2")
