"""Derivatives against difference quotients, and equations against values, for each family of named constants."""

import pickle
import re
from functools import cache

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Spectra, number, power
from published_forms import driven, in_continuous_noise, in_noise, tracker

from wiener_sym import (
    ModelError,
    ParseError,
    Process,
    UndecidedError,
    UnsupportedError,
    WienerProblem,
    causal_split,
    continuous,
    n,
    z,
)
from wiener_sym._algebra.named.constant import Constant

a, q, r, y, lam = sp.symbols("a q r y lam")
DENOMINATOR = [1, "-9/10", "1/2", "-1/10"]
IN_S = "1/((s + 1)(s + 2)(s + 3))"


@cache
def third_order(kind="causal", ahead=0):
    return getattr(in_noise(driven(([1], DENOMINATOR), 1), ahead=ahead), kind)()


@cache
def first_order():
    return in_noise(driven("1/(1 - a L)")).causal()


def in_s(kind):
    signal = in_continuous_noise(IN_S)
    return getattr(signal, kind)().subs({"q": 100})


def shifted_in_s(lead, colour=1):
    signal = driven(IN_S, 100, continuous.Process)
    return continuous.WienerProblem(signal.advance(lead), signal + driven(colour, "r", continuous.Process)).causal()


def coloured(ahead):
    signal = driven(([1], DENOMINATOR), 1)
    return WienerProblem(signal.advance(ahead), signal + driven("(1 + L/3)/(1 + L/2)", "r"))


def two_channels(echo="L + L^2/2"):
    signal = driven(([1], DENOMINATOR), 1)
    return WienerProblem(signal, [signal + Process.white("r"), signal.filter(echo) + Process.white(1)]).causal()


VALUES = {
    "causal error": lambda: third_order().mse,
    "tap": lambda: third_order().tap(2),
    "pole": lambda: third_order().poles[0],
    "radius": lambda: third_order().roc.inner,
    "noncausal error": lambda: third_order("noncausal").mse,
    "smoother": lambda: third_order(ahead=-2).mse,
    "gain in s": lambda: in_s("causal").kalman_gain,
    "noncausal error in s": lambda: in_s("noncausal").mse,
    "pole in s": lambda: in_s("causal").poles[0],
    "response in s": lambda: in_s("causal").impulse_response.subs(continuous.t, 1),
    "complex noise": lambda: (
        WienerProblem(w := driven("1/(1 - 0.5 j L)", 1), w + driven("1 + L/3 + L^2/5", "r")).causal().mse
    ),
    "prediction in s": lambda: shifted_in_s(1).mse,
    "smoother in s": lambda: shifted_in_s(-1).mse,
    "coloured noise in s": lambda: shifted_in_s(0, "(s + 4)/(s + 5)").mse,
    "coloured noise": lambda: coloured(1).causal().mse,
    "coloured smoother": lambda: coloured(-1).causal().mse,
    "two channels": lambda: two_channels("L").mse,
    "complex channels": lambda: two_channels("j L/2 + 1").kalman_gain[1],
    "complex": lambda: in_noise(driven("1/((1 - 0.5 j L)(1 - 0.2 L))", 1)).causal().mse,
    "eigenvalue": lambda: in_noise(Process.from_lags([9, 2, "r", 0, 1]), 1).fir(5).eigenvalues[0],
}


@pytest.mark.parametrize("title", VALUES)
def test_a_derivative_is_the_slope_of_the_values(title):
    value, step = VALUES[title](), sp.Rational(1, 10**15)
    assert value.has(Constant)
    above, below = (value.subs(r, 2 + side * step).evalf(45) for side in (1, -1))
    assert number(sp.diff(value, r), r=2) == pytest.approx(complex((above - below) / (2 * step)), rel=1e-12)


def test_the_first_two_derivatives_agree_with_the_oracle():
    errors = [Spectra.in_noise(power([1], map(sp.S, DENOMINATOR)), 2 + side * 1e-3).causal()[1] for side in (-1, 0, 1)]
    assert number(sp.diff(third_order().mse, r), r=2) == pytest.approx((errors[2] - errors[0]) / 2e-3, rel=1e-6)
    bend = (errors[0] - 2 * errors[1] + errors[2]) / 1e-6
    assert number(sp.diff(third_order().mse, r, 2), r=2) == pytest.approx(bend, rel=1e-5)


def test_a_lag_and_a_greatest_value_have_no_derivative():
    with pytest.raises(UnsupportedError, match="no formula for its derivative"):
        sp.diff(in_s("causal").roc.left, r)
    with pytest.raises(UnsupportedError, match="counts samples"):
        sp.diff(third_order().impulse_response, n)


def test_solve_does_not_say_that_there_is_no_solution():
    with pytest.raises(NotImplementedError):
        sp.solve(third_order().mse - 1, r)


@pytest.mark.parametrize(
    "title", ["causal error", "tap", "noncausal error", "gain in s", "noncausal error in s", "eigenvalue"]
)
def test_a_minimal_polynomial_is_irreducible_and_has_the_value_as_a_root(title):
    value = VALUES[title]().subs(r, 2)
    polynomial = sp.Poly(third_order().minimal_polynomial(value), y)
    assert polynomial.is_irreducible
    root = value.evalf(80)
    assert abs(polynomial.eval(root)) < 1e-50 * abs(polynomial.diff().eval(root))


@pytest.mark.parametrize(
    "value",
    [
        lambda: third_order().subs({"r": 2}).poles[0],
        lambda: VALUES["complex"]().subs(r, 2),
        lambda: causal_split("1/(z^3 - 3 z + 1)").causal.subs(z, 2),
        lambda: sp.I + sp.cos(sp.pi / 7),
    ],
)
def test_minimal_polynomials_of_roots_and_of_parts(value):
    polynomial, root = sp.Poly(first_order().minimal_polynomial(value()), y), value().evalf(80)
    assert abs(polynomial.eval(root).evalf()) < 1e-50 * abs(polynomial.diff().eval(root).evalf())


def test_the_minimal_polynomial_of_the_error_is_riccatis_equation():
    P = sp.Symbol("P")
    predicted = a**2 * P + q
    riccati = P * (predicted + r) - predicted * r
    assert sp.cancel(first_order().minimal_polynomial(first_order().mse, "P") / riccati) in (1, -1)


def test_a_minimal_polynomial_keeps_the_letters():
    polynomial = third_order().minimal_polynomial(third_order().kalman_gain)
    taps, _ = Spectra.in_noise(power([1], map(sp.S, DENOMINATOR)), 3).causal()
    assert min(abs(complex(root) - taps[0]) for root in sp.Poly(polynomial.subs(r, 3), y).nroots()) < 1e-9


@settings(max_examples=20)
@given(st.integers(2, 12), st.integers(2, 12), st.integers(-3, 3))
def test_minimal_polynomials_of_numbers_are_sympys(first, second, weight):
    value = sp.sqrt(first + sp.sqrt(second)) + weight * sp.sqrt(second)
    ours = first_order().minimal_polynomial(value, y)
    assert sp.Poly(ours, y).monic() == sp.Poly(sp.minimal_polynomial(value, y), y).monic()


@pytest.mark.parametrize(
    ("value", "variable", "error", "words"),
    [
        (r, "r", ModelError, "its own r"),
        (r, "y + 1", ModelError, "must be a letter"),
        (sp.log(sp.sqrt(r) + 1), "y", UnsupportedError, "No polynomial equation"),
        (sp.Abs(a), "y", UndecidedError, "depends on the parameters"),
    ],
    ids=str,
)
def test_minimal_polynomials_that_are_refused(value, variable, error, words):
    with pytest.raises(error, match=words):
        first_order().minimal_polynomial(value, variable)


def test_simplify_uses_the_conditions_and_the_equations():
    assert first_order().simplify(sp.sqrt((1 - a) ** 2 * q**2)) == q * (1 - a)
    assert first_order().simplify(sp.sqrt(a**2)) == sp.Abs(a)
    assert first_order().simplify(sp.log(q * r) - sp.log(r)) == sp.log(q)
    assert tracker("x").causal().simplify(sp.sqrt((lam**2 + 8 * lam + 8) ** 2 - 64) / (lam + 4)) ** 2 == lam * (lam + 8)
    result = third_order()
    assert result.simplify(result.mse / result.kalman_gain) == r
    assert result.simplify(result.minimal_polynomial(result.kalman_gain).subs(y, result.kalman_gain)) == 0


def test_simplify_does_not_divide_by_what_may_vanish():
    rationalised = (sp.sqrt((q + r * (1 - a) ** 2) * (q + r * (1 + a) ** 2)) - q - r * (1 - a**2)) / (2 * a**2)
    assert number(first_order().simplify(rationalised), a=0, q=1, r=3) == pytest.approx(3 / 4)


@pytest.mark.parametrize("name", ["transfer", "impulse_response", "mse"])
@pytest.mark.parametrize("solve", [first_order, third_order, lambda: tracker("v").causal()])
def test_named_gives_a_formula_whose_letters_lead_back_to_the_value(solve, name):
    result = solve()
    value = getattr(result, name)
    formula, letters = result.named(value)
    assert not formula.has(Constant)
    assert all(letter.name in str(result) for letter in letters)
    for _ in letters:
        formula = formula.xreplace(letters)
    point = {"a": "1/2", "q": 3, "r": 2, "lam": 9, "z": 5, "n": 3}
    assert number(formula, **point) == pytest.approx(number(value, **point))


def test_a_constant_has_one_name_in_the_attribute_and_on_the_page():
    result = third_order()
    formula, _, legend = str(result.mse).partition("\n")
    assert "g_0" in formula
    assert legend.startswith("# Here g_0 is the gain")
    assert re.search(r"MSE = .*g_0", str(result))
    assert "g_0" in result.derivation.text()


def test_what_is_made_of_a_formula_still_explains_itself():
    mse = third_order().mse
    for value in (2 * mse, mse.subs(r, 2) + 1, sp.diff(mse, r), third_order().poles, third_order().tap(1)):
        assert "\n# Here " in repr(value)
    assert "#" not in sp.sstr(mse)
    assert pickle.loads(pickle.dumps(mse)) == mse


def test_a_formula_in_numbers_keeps_its_digits_where_terms_cancel():
    faint = third_order().subs({"r": 10**60}).mse
    variance = driven(([1], DENOMINATOR), 1).variance
    assert [float(faint), float(sp.sqrt(faint) ** 2), faint.n(8)] == pytest.approx([float(variance)] * 3)


def test_check_knows_a_printed_value_by_its_legend():
    ours, other = (third_order().subs({"r": noise}) for noise in (2, 3))
    assert ours.check(innovation_variance=str(ours.innovation_variance)).ok
    with pytest.raises(ParseError):
        ours.check(innovation_variance=str(other.innovation_variance))


def test_a_users_letter_is_not_taken_for_a_constant():
    signal = driven(([1], DENOMINATOR), "g_0")
    result = WienerProblem(signal, signal + Process.white(1)).causal()
    (name,) = map(str, result.named(result.mse)[1])
    assert name != "g_0"
    assert f"# Here {name} is the gain" in str(result.mse)
