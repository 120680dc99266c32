"""Lines of a model that are written with E[...]."""

import pytest
import sympy as sp

from wiener_sym import ParseError, continuous, parse_model


@pytest.mark.parametrize(
    "left", ["E[w(t)w(t+τ)]", "E[w(t) w(t - tau)]", "E{w(t+τ) w(t)}", r"\mathbb{E}\left[w(t−\tau)\,w(t)\right]"]
)
def test_an_autocorrelation_in_continuous_time(left):
    # The variance of x' = -2 x + w is the level over 4.
    assert continuous.parse_model(f"dx/dt = -2 x + w; {left} = q δ(τ)")["x"].variance == sp.Symbol("q") / 4


@pytest.mark.parametrize("name", ["v", "v1", "v_1", "n", "noise"])
def test_an_autocorrelation_in_discrete_time(name):
    model = parse_model(f"E[{name}[k] {name}[k-m]] = 3 delta(m)\nx(k) = 0.5 x(k-1) + {name}(k)")
    assert model["x"].variance == 4


@pytest.mark.parametrize(
    ("left", "variance"),
    [("a(n) b(n-k)", 3), ("a(n+k) b(n)", 3), ("b(n) a(n+k)", 3), ("a(n) b(n+k)", 2), ("a(n-k) b(n)", 2)],
)
def test_the_lag_of_a_cross_correlation_keeps_its_sign(left, variance):
    # The variance is 2 + 2 E[a(n) b(n-1)].
    model = parse_model(f"var(a) = 1; var(b) = 1; E[{left}] = 0.5 delta(k - 1); x(n) = a(n) + b(n-1)")
    assert model["x"].variance == variance


@pytest.mark.parametrize(
    "lines",
    [
        "E[w(n)^2] = 1",
        "E[w^2] = 1",
        "E[|w(n)|^2] = 1",
        "E[w(n)] = 0",
        "E[w(n) w(n)] = 1",
        "E[w(n) w(m)] = delta(n - m)",
        "E[w(n+k) w(n-k)] = delta(k)",
        "w ~ WN(1, 1); v ~ WN(2, 1); E[w(n) v(n-k)] = 0",
        "v ~ CN(0, 1); E[w(n) w(n-k)] = delta(k)",
    ],
)
def test_any_other_expectation_is_told_what_to_write(lines):
    with pytest.raises(ParseError, match=r"var\(w\) = q for white noise, and R_w\(k\) ="):
        parse_model(lines)


def test_white_noise_in_continuous_time_is_asked_for_by_its_correlation():
    with pytest.raises(ParseError, match=r"R_w\(tau\) = q delta\(tau\)"):
        continuous.parse_model("E[w(t)^2] = 1")


@pytest.mark.parametrize("line", ["E[n] = 0.5 E[n-1] + w[n]", "E(n + 1) = 0.5 E(n) + w(n)"])
def test_a_process_may_be_called_e(line):
    assert parse_model(f"{line}; var(w) = 3")["E"].variance == 4
