"""Where a result's conditions hold, all its formulas do. Where only they fail, ``subs`` still solves."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Spectra, number, power
from special_values import disagreements, holds, numbers
from sympy import Rational as Q

from wiener_sym import Process, WienerError, WienerProblem, causal_split, k, n, spectral_factor, z, z_transform

LETTERS = a, b, q, r, m = sp.symbols("a b q r m")


def through(transfer, variance=1):
    return Process.white(variance).filter(transfer)


def in_noise(s, noise, advance=0, channel=1):
    return WienerProblem(s.advance(advance), s.filter(channel) + noise)


def inside(*values):
    return [abs(value) < 1 for value in values if value.free_symbols]


PROBLEMS = {
    "pole and zero": lambda a, b, q, r, m: in_noise(through((1 + b / z) / (1 - a / z), q), Process.white(r)),
    "coloured noise": lambda a, b, q, r, m: in_noise(
        Process.from_autocorrelation(a ** abs(k)), through(1 / (1 - b / z), r)
    ),
    "smoothing": lambda a, b, q, r, m: in_noise(through(1 / (1 - a / z), q), Process.white(r), -2),
    "equaliser": lambda a, b, q, r, m: in_noise(Process.white(q), Process.white(r), -1, a + b / z),
    "horizon": lambda a, b, q, r, m: in_noise(Process.from_autocorrelation(a ** abs(k)), Process.white(r), m),
    "horizon, two poles": lambda a, b, q, r, m: in_noise(through(1 / (1 - a / z) / (1 - b / z)), Process.white(0), m),
}
KINDS = {"fir": lambda p: p.fir(2), "noncausal": lambda p: p.noncausal(), "causal": lambda p: p.causal()}
RESULTS = {
    **{
        f"{kind}, {name}": lambda *values, pose=pose, solve=solve: solve(pose(*values))
        for name, pose in PROBLEMS.items()
        for kind, solve in KINDS.items()
    },
    "factor": lambda a, b, q, r, m: spectral_factor(through((1 + b / z) / (1 - a / z), q) + Process.white(r)),
    "factor of a polynomial": lambda a, b, q, r, m: spectral_factor(q + a * (z + 1 / z)),
    "split": lambda a, b, q, r, m: causal_split(1 / (1 - a / z) / (1 - b / z), assume=inside(a, b)),
    "improper split": lambda a, b, q, r, m: causal_split(
        (1 + z**-3) / (1 - a / z) / (1 - b * z) ** 2, assume=inside(a, b)
    ),
    "transform": lambda a, b, q, r, m: z_transform((a**n + n * b**n) * sp.Heaviside(n, 1)),
}


@st.composite
def special_points(draw):
    """Zero, values that coincide or mirror each other, and the edges of the ranges."""
    first = draw(st.sampled_from([Q(1, 2), Q(0), Q(-1, 4), Q(-1, 2), Q(1)]))
    second = draw(st.sampled_from([Q(1, 3), Q(0), first, -first, Q(1), Q(-1)]))
    powers = st.sampled_from([Q(1), Q(2), Q(0)])
    return first, second, draw(powers), draw(powers), Q(draw(st.integers(1, 3)))


@pytest.mark.parametrize("name", RESULTS)
def test_every_attribute_is_right_wherever_the_conditions_hold(name):
    general = RESULTS[name](*LETTERS)
    main = next(name for name in ("transfer", "plus", "causal", "expr") if hasattr(general, name))
    used = sp.Tuple(getattr(general, main), *general.conditions).free_symbols
    compared = []

    @settings(max_examples=20)
    @given(special_points())
    def agree(values):
        point = {letter: value for letter, value in zip(LETTERS, values, strict=True) if letter in used}
        try:
            direct = RESULTS[name](*values)
        except WienerError:
            assert not holds(general.conditions, point)
            return
        if holds(general.conditions, point):
            assert not list(disagreements(general, direct, point))
            compared.append(point)
        if hasattr(general, "subs") and abs(values[0]) < 1 and abs(values[1]) < 1:
            solved_again = getattr(general.subs(point), main)
            assert numbers(solved_again, {}) == pytest.approx(numbers(getattr(direct, main), {}))

    agree()
    assert compared


def test_a_symbolic_horizon_at_a_double_pole():
    f = in_noise(through(1 / (1 - a / z - b / z**2)), Process.white(), m).fir(2)
    point = {a: 1, b: Q(-1, 4), m: 3}
    _, expected = Spectra.in_noise(power([1], [1, -1, 0.25]), 1, advance=3).fir([0, 1])
    assert not holds(f.conditions, point)
    assert number(f.subs(point).mse) == pytest.approx(expected)
