import pickle
import subprocess
import sys
from functools import cache

import cloudpickle
import matplotlib
import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracle import Spectra, power, sequence
from scipy import linalg

from wiener_sym import Process, WienerProblem, continuous, k, n, z

a, b, m, r = sp.symbols("a b m r")
THIRD_ORDER = [1, -0.9, 0.5, -0.1]


def causal(denominator, advance=0):
    s = Process.white().filter(([1], denominator))
    return WienerProblem(s.advance(advance), s + Process.white(r)).causal()


def error(denominator, noise, advance=0):
    return Spectra.in_noise(power([1], denominator), noise, advance=advance).causal()[1]


def test_the_function_carries_its_constant_to_another_process():
    program = """
import pickle, sys, sympy
from wiener_sym import Process, WienerProblem
s = Process.white().filter(([1], [1, 0.1, 0.2, 0.3]))
sympy.lambdify(sympy.Symbol("r"), WienerProblem(s, s + Process.white("r")).causal().mse)
print(pickle.load(sys.stdin.buffer)(2.0))
"""
    sent = cloudpickle.dumps(sp.lambdify(r, causal(THIRD_ORDER).mse))
    run = subprocess.run([sys.executable, "-c", program], input=sent, capture_output=True, check=True)
    assert float(run.stdout) == pytest.approx(error(THIRD_ORDER, 2))


def test_named_constants_take_arrays():
    noises = np.array([[0.5, 1], [2, 7]])
    values = sp.lambdify(r, causal(THIRD_ORDER).mse)(noises)
    assert values == pytest.approx(np.array([[error(THIRD_ORDER, noise) for noise in row] for row in noises]))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_sympy_plots_a_named_constant():
    matplotlib.use("Agg")
    noises, values = sp.plot(causal(THIRD_ORDER).mse, (r, 1, 3), show=False, adaptive=False, n=4)[0].get_points()
    assert values == pytest.approx([error(THIRD_ORDER, noise) for noise in noises])


@pytest.mark.parametrize("module", ["numpy", "math", "mpmath"])
@pytest.mark.parametrize("values", [(0.9, -0.5), (0.5, 0.2)], ids=["complex poles", "real poles"])
def test_a_real_value_written_with_complex_roots_is_real(module, values):
    denominator = [1, -values[0], -values[1]]
    s = Process.white().filter(([1], [1, -a, -b]))
    correlation = sp.lambdify((a, b, k), s.autocorrelation, module)
    assert [float(correlation(*values, lag)) for lag in range(4)] == pytest.approx(
        sequence(power([1], denominator))[:4]
    )
    mse = sp.lambdify((a, b, m), WienerProblem(s.advance(m), s).causal().mse, module)
    assert float(mse(*values, 3)) == pytest.approx(error(denominator, 0, advance=3))


def test_a_zero_pole_gives_zero_before_the_response_starts():
    h = causal([1, -a]).impulse_response
    assert list(sp.lambdify((a, r, n), h)(0.0, 1.0, np.arange(-2, 2))) == [0, 0, 0.5, 0]
    assert h.subs({a: 0, r: 1, n: -1}) == h.subs(n, -1) == 0


def test_a_response_still_equals_the_plain_formula():
    h = causal([1, -a]).impulse_response
    plain = sp.Mul(*h.args)
    assert plain == h == pickle.loads(pickle.dumps(h))
    assert hash(h) == hash(plain) and h - plain == 0


def test_roots_of_two_polynomials_do_not_print_under_one_name():
    s = Process.white().filter(([1], THIRD_ORDER))
    poles = WienerProblem(s, s + Process.white()).noncausal().poles
    assert len(set(str(poles).splitlines()[0].strip("()").split(", "))) == len(set(poles)) == 6
    assert len(set(str(sp.Add(*poles)).split(" + "))) == 6


@pytest.mark.parametrize("module", ["numpy", "math"])
def test_a_power_of_an_integer_takes_integer_lags(module):
    s = Process.from_autocorrelation("3 (1/2)^|k|")
    correlation = sp.lambdify(k, s.autocorrelation, module)
    assert [correlation(lag) for lag in np.array([-1, 2, 70])] == pytest.approx([1.5, 0.75, 3 / 2**70], abs=0)


@pytest.mark.parametrize("noise", ["1", "0.01", "0.0001"])
def test_coefficients_that_cancel_keep_their_digits(noise):
    denominator = [1, -0.5, 0.06]
    s = Process.white().filter(([1], denominator))
    f = WienerProblem(s, s + Process.white(noise)).causal()
    taps = Spectra.in_noise(power([1], denominator), float(noise)).causal()[0][:40]
    at_two = np.polyval(taps[::-1], 0.5)
    for rounded in (sp.N(f.transfer, 6), f.transfer.n(6), f.transfer.evalf(6, subs={z: 2.0})):
        assert float(rounded.subs(z, 2)) == pytest.approx(at_two, rel=1e-5)
    assert sp.lambdify(z, f.transfer)(2.0) == pytest.approx(at_two, rel=1e-11)
    assert float(sp.N(f.impulse_response, 6).subs(n, 1)) == pytest.approx(taps[1], rel=1e-4)
    assert sp.lambdify(n, f.impulse_response)(np.arange(3)) == pytest.approx(taps[:3], rel=1e-6)
    gain = sp.N(f.difference_equation, 6).rhs.coeff(sp.Function("x")(n))
    assert float(gain) == pytest.approx(taps[0], rel=1e-5)


def test_a_complex_zero_keeps_its_imaginary_part():
    s = Process.white().filter("1/((1 - a/z)(1 - 0.5/z)(1 - 0.25/z))")
    zeros = [sp.lambdify((a, m), zero)(0.8, 1) for zero in WienerProblem(s.advance(m), s).causal().zeros]
    # One step ahead, the predictor's taps are the recursion's own.
    expected = np.roots(np.poly([0.8, 0.5, 0.25])[1:])
    assert sorted(zeros, key=np.imag) == pytest.approx(sorted(expected, key=np.imag))


def in_many_digits(formula, point):
    """By mpmath alone, from the plain formula."""
    with mpmath.workdps(300):
        function = sp.lambdify(list(point), formula.func(*formula.args), "mpmath")
        return complex(function(*map(mpmath.mpmathify, point.values())))


@cache
def closed_forms():
    resonance = continuous.Process.white(1).filter("1/(s^2 + 2 a s + 1)")
    decay = continuous.Process.from_autocorrelation("exp(-a|tau|)")
    filters = [continuous.WienerProblem(d, d + continuous.Process.white(r)).causal() for d in (resonance, decay)]
    slow = Process.white().filter("1/(1 - 1/((1 + a) z))")
    filters.append(WienerProblem(slow, slow + Process.white(r)).causal())
    forms = [form for f in filters for form in (f.mse, f.reduction_db, f.impulse_response, f.transfer, *f.poles)]
    return [form for form in forms if form.free_symbols and not form.is_Atom]


DECADES = st.builds(lambda digits, power: digits * 10.0**power, st.floats(1.1, 9), st.integers(-9, 9))


@given(st.data(), DECADES, DECADES, st.integers(-1, 3))
def test_a_function_keeps_ten_digits_at_any_scale(data, pole, noise, time):
    formula = data.draw(st.sampled_from(closed_forms()))
    values = {"a": pole, "r": noise, "t": time + 0.5, "n": time, "z": 0.3 + 2j, "s": 2j}
    point = {symbol: values[symbol.name] for symbol in sorted(formula.free_symbols, key=str)}
    expected = pytest.approx(in_many_digits(formula, point), rel=1e-10, abs=1e-300)
    function = sp.lambdify(list(point), formula)
    assert function(*point.values()) == expected
    assert function(*(np.array([value, value]) for value in point.values()))[1] == expected
    assert complex(sp.lambdify(list(point), formula, "mpmath")(*point.values())) == expected


@pytest.mark.parametrize("damping", [0.1, 0.9, 2, 30])
def test_a_response_is_right_whether_its_poles_are_real_or_not(damping):
    d = continuous.Process.white(1).filter("1/(s^2 + 2 a s + 1)")
    h = continuous.WienerProblem(d, d + continuous.Process.white(1)).causal().impulse_response
    states, output = np.array([[0, 1], [-1, -2 * damping]]), np.array([[1.0, 0]])
    gain = linalg.solve_continuous_are(states.T, output.T, np.diag([0, 1]), 1) @ output.T
    times = np.array([0.5, 1, 4])
    expected = [(linalg.expm((states - gain @ output) * time) @ gain)[0, 0] for time in times]
    found = sp.lambdify([a, continuous.t], h)(damping, times)
    assert found.dtype == float and found == pytest.approx(expected, rel=1e-9)


def test_code_to_be_read_is_the_plain_formula_and_an_impulse_is_the_users_own():
    assert sp.pycode(Process.white().filter("1 + a/z").variance) == "a**2 + 1"
    noisy = continuous.Process.from_autocorrelation("exp(-|tau|) + 2 delta(tau)")
    function = sp.lambdify(continuous.tau, noisy.autocorrelation, [{"DiracDelta": np.ones_like}, "numpy"])
    assert function(np.array([1.0])) == pytest.approx([2 + np.exp(-1)])
    plain = sp.lambdify(continuous.tau, noisy.autocorrelation)(np.array([0.0, 1.0]))
    assert plain == pytest.approx([np.nan, np.exp(-1)], nan_ok=True)


def test_arithmetic_on_a_formula_keeps_the_digits():
    d = continuous.Process.from_autocorrelation("exp(-a|tau|)")
    mse = continuous.WienerProblem(d, d + continuous.Process.white(r)).causal().mse
    # In this much noise the error is 1 - 1/(2 a r), to 17 more digits.
    for formula, expected in (
        (2 * mse, 2),
        (0.3 * mse.subs(a, 1e9) ** 0.7, 0.3),
        (sp.sqrt(4 * mse), 2),
        (r * (1 - mse), 0.5e-9),
        (-(mse**2) / a, -1e-9),
        (10 * sp.log(mse * 2), 6.9314718056),
    ):
        assert sp.lambdify((a, r), formula)(1e9, 1e8) == pytest.approx(expected, rel=1e-10)
    for rules in ({a: 1e9, r: 1e8}, [("a", 10**9), ("r", np.float64(1e8))]):
        assert float((r * (1 - mse)).subs(rules)) == pytest.approx(0.5e-9, rel=1e-14)


def test_what_the_user_adds_to_a_formula_is_sympys_to_evaluate():
    variance, weights = Process.white().filter("1 + a/z").variance, sp.IndexedBase("weights")
    assert sp.lambdify([a, weights], variance * weights[1])(2, [7, 3]) == 15
    assert sp.lambdify(a, variance * sp.EulerGamma)(2) == pytest.approx(5 * np.euler_gamma)
    assert sp.lambdify(a, variance + sp.oo)(2) == np.inf
    assert not (variance * sp.Symbol("A", commutative=False)).is_commutative
