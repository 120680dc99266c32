"""What the package prints, it reads back."""

from functools import partial

import oracle
import pytest
import sympy as sp

from wiener_sym import Process, WienerProblem, causal_split, k, n, z
from wiener_sym import _reading as reading
from wiener_sym._printing import one_line as printing
from wiener_sym._symbols import DISCRETE

VALUES = {"a": -0.6, "N_0": 0.7, "sigma_v": 1.3, "w0": 0.9, "w_0": 0.9, "m": 3}


def in_noise(correlation, noise, advance=0):
    s = Process.from_autocorrelation(correlation)
    return WienerProblem(s.advance(advance), s + Process.white(noise))


RESULTS = {
    "causal": lambda: in_noise("0.95^|k|", 2).causal(),
    "noncausal": lambda: in_noise("0.95^|k|", 2, 2).noncausal(),
    "resonant": lambda: in_noise("0.8^|k| cos(pi k/2)", 1, -1).causal(),
    "symbolic": lambda: in_noise("a^|k|", "N_0", "m").causal(),
    "sinusoid": lambda: in_noise("cos(w0 k)", "sigma_v^2").fir(2),
}


@pytest.mark.parametrize(
    "write", [partial(printing.text, time=DISCRETE), partial(printing.latex, time=DISCRETE), str, sp.latex]
)
@pytest.mark.parametrize("name", RESULTS)
def test_a_filter_reads_back(name, write):
    result = RESULTS[name]()
    for value, read, variable, places in (
        (result.transfer, reading.read_transfer, z, [2, -3]),
        (result.impulse_response, reading.read_sequence, n, range(-2, 4)),
        (result.mse, reading.read_scalar, z, [1]),
        (result.reduction_db, reading.read_scalar, z, [1]),
    ):
        again = read(write(value), time=DISCRETE).expr.subs(k, n)
        ours, theirs = ([oracle.number(e.subs(variable, p), **VALUES) for p in places] for e in (value, again))
        assert theirs == pytest.approx(ours)


def test_a_two_sided_sequence_reads_back():
    sequence = causal_split("z^2 + 1/(1 - 4/z)^2 + 1/(1 - 1/z + 0.5/z^2)").sequence
    again = reading.read_sequence(printing.latex(sequence, DISCRETE), time=DISCRETE).expr
    assert oracle.at_lags(again, range(-3, 4)) == pytest.approx(oracle.at_lags(sequence, range(-3, 4)))


@pytest.mark.parametrize(
    "text",
    [
        "(1 - 0.8L) y_t = x_t",
        "(1 - 0.8B) y(n) = x(n)",
        "(1 - 0.8 q^-1) y(t) = u(t)",
        "Y(z)/X(z) = 1/(1 - 0.8/z)",
        r"H(z) = {1 \over 1 - 0.8 z^{-1}}",
        "1/(1 - 0.8 E^(-I w))",
    ],
)
def test_other_traditions_spell_the_same_filter(text):
    assert sp.cancel(reading.read_transfer(text, time=DISCRETE).expr - 1 / (1 - sp.Rational(4, 5) / z)) == 0


@pytest.mark.parametrize("text", ["max(0, 3 - |k|)", "3 - min(3, |k|)", "(3 - |k|) u(3 - |k|)"])
def test_a_triangle_is_a_moving_average(text):
    assert oracle.at_lags(Process.from_autocorrelation(text).autocorrelation, range(5)) == [3, 2, 1, 0, 0]
