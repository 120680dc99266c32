import contextlib
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym import (
    ModelError,
    ParseError,
    Process,
    UndecidedError,
    UnsupportedError,
    WienerError,
    WienerProblem,
    causal_part,
    parse_model,
    z_transform,
)


def predicting(process):
    return WienerProblem(process.advance(1), process)


@pytest.mark.parametrize(
    ("attempt", "error", "says"),
    [
        (lambda: Process.from_spectrum("2 + 1/z"), ModelError, "symmetric"),
        (lambda: Process.from_spectrum("cos(w)"), ModelError, "changes sign at omega = 1.571"),
        (lambda: Process.from_spectrum("1/(1 + cos(w))"), ModelError, "unit circle"),
        (lambda: Process.white("1 - sqrt(2)"), ModelError, "negative"),
        (lambda: Process.from_autocorrelation("(-2)^|k|"), ModelError, "decay"),
        (lambda: Process.from_autocorrelation("0.5^k u(k)"), ModelError, "symmetric"),
        (lambda: Process.from_autocorrelation([2, 0, 1.01]), ModelError, "negative"),
        (lambda: Process.white().filter("y(n) = 1.25 y(n-1) + x(n)"), ModelError, "1.25"),
        (lambda: predicting(Process.white().filter("1 - z^-2")).causal(), ModelError, "unit circle"),
        (lambda: predicting(Process.from_autocorrelation("cos(k)")).fir(4), ModelError, "at most 2 taps"),
        (lambda: predicting(Process.from_autocorrelation("cos(k)")).noncausal(), UnsupportedError, "FIR"),
        (lambda: WienerProblem.from_correlations([2, 1], [1, 1]).fir(3), ModelError, "lag"),
        (lambda: WienerProblem.from_correlations([2, 1], [1, 1]).fir(2).mse, WienerError, "desired"),
        (lambda: z_transform("2^|n|"), ModelError, "converges nowhere"),
        (lambda: causal_part("1/(1 + z)"), ModelError, "unit circle"),
        (lambda: causal_part("1/(z - b)"), UndecidedError, "assume"),
        (lambda: Process.from_spectrum("1/((1 - 0.5z-1)(1 - 0.5z))"), ParseError, "superscript"),
        (lambda: Process.white().filter("1+0.5z-1"), ParseError, "superscript"),
        (lambda: Process.white().filter("1/(0.5z−1 + 0.2z−2)"), ParseError, "superscript"),
        (lambda: Process.white().filter("1 + 0.5q^-1"), ParseError, "delay"),
        (lambda: Process.white().filter("0.5^n u(n)"), ParseError, "z_transform"),
        (lambda: Process.from_spectrum("2/(1 + w^2)"), UnsupportedError, "continuous time"),
        (lambda: WienerProblem.from_correlations([[2, 1], [1, 3]], [1, 1]), ModelError, "row 2, column 2"),
        (lambda: Process.white("N(0,1)"), ParseError, "variance"),
        (lambda: Process.white("open('x')"), ParseError, "has no meaning in a formula"),
        (lambda: Process.white().filter("0.5 y(n-1) + x(n) = y(n)"), ParseError, "ambiguous"),
        (lambda: Process.white().filter("y(n) = L y(n-1) + x(n)"), ParseError, "lag operator"),
    ],
)
def test_the_cause_is_named(attempt, error, says):
    with pytest.raises(error, match=says):
        attempt()


LEFT = st.sampled_from(["R_s(k)", "R_v[m]", "R_sv(k)", "S_s(z)", "S_x(w)", "var(v)", "x(n)", "s(n)", "z", "x(n+1)"])
TERM = st.sampled_from(
    re.findall(r"\S+", "0 2 a 0.5^|k| 2^|k| delta(k) delta(k-1) cos(k) cos(w) z 1/(1-0.5/z) s(n) v(n) x(n-1) z(n) (")
)
LINE = st.builds(
    lambda left, joint, terms: f"{left} = {joint.join(terms)}",
    LEFT,
    st.sampled_from("+- */"),
    st.lists(TERM, max_size=3),
)


@settings(max_examples=250)
@given(st.lists(LINE, max_size=4).map("\n".join))
def test_any_model_gives_processes_or_a_clear_error(text):
    with contextlib.suppress(WienerError):
        assert all(process.variance.is_negative is not True for process in parse_model(text).values())
