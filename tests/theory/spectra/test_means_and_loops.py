import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import number

from wiener_sym import LimitError, ModelError, ParseError, Process, WienerProblem, n, parse_model, z

F = sp.Rational


def test_a_mean_follows_sums_and_filters_and_leaves_the_correlations_alone():
    noise = Process.white(3)
    assert [p.mean for p in (noise + 2, 2 + noise, noise - 2, 2 - noise, 3 * (noise + "mu"))] == [
        2,
        2,
        -2,
        2,
        3 * sp.S("mu"),
    ]
    output = (noise + 1).filter("y(n) = 1 + 0.5 y(n-1) + x(n)")
    assert (output.mean, output.variance) == (4, 4)


@pytest.mark.parametrize(
    "lines",
    [
        "y(t) = 2 + 0.6 y(t-1) + e(t); var(e) = 1",
        "y_t = 0.6 y_{t-1} + e_t; e ~ WN(2, 1)",
        "y(n+1) - 5 = 0.6 (y(n) - 5) + e(n); e ~ N(0, 1)",
        "y_t = 0.6 y_{t-1} + ε_t; {ε_t} ~ iid N(2, 1)",
        "(1 - 0.6 L) y_t = 2 + e_t; var(e) = 1",
        "y(n) = u(n-1) + e(n); u(n) = 0.6 y(n) + 2; var(e) = 1",
    ],
)
def test_each_way_to_state_a_mean(lines):
    y = parse_model(lines)["y"]
    assert (y.mean, y.variance) == (5, F(25, 16))


@settings(max_examples=20)
@given(st.integers(-5, 5), st.integers(-5, 5), st.sampled_from(["fir", "noncausal", "causal"]), st.integers(-10, 3))
def test_the_offset_removes_the_bias_and_nothing_else_changes(own, added, kind, advance):
    def solved(own, added):
        signal = Process.from_autocorrelation("0.8^|k|") + own
        problem = WienerProblem(signal.advance(advance), signal + Process.white(1) + added)
        return problem, problem.fir(2) if kind == "fir" else getattr(problem, kind)()

    (problem, f), (_, plain) = solved(own, added), solved(0, 0)
    assert (f.transfer, f.mse, f.unfiltered_mse) == (plain.transfer, plain.mse, plain.unfiltered_mse + added**2)
    assert f.offset == own - plain.transfer.subs(z, 1) * (own + added)
    assert problem.mse_of(f.transfer, two_sided=True) == f.mse + f.offset**2
    assert problem.mse_of(f.transfer, two_sided=True, offset=f.offset) == f.mse


def test_the_difference_equation_settles_at_the_mean():
    signal = Process.from_autocorrelation("0.8^|k|") + 3
    equation = WienerProblem(signal, signal + Process.white(1) + 1).causal().difference_equation
    assert equation.rhs.subs({sp.Function("d_hat")(n - 1): 3, sp.Function("x")(n): 4}) == 3


@pytest.mark.parametrize("shift", ["advance", "delay"])
@pytest.mark.parametrize("feedback", ["1 - 0.5 L", "1 - L"])
def test_the_offset_for_a_letter_is_that_for_each_number(shift, feedback):
    signal = (Process.white(1) + 1).filter(f"1/({feedback})")
    offsets = [WienerProblem(getattr(signal, shift)(m), signal + Process.white(2)).causal().offset for m in ("m", 3)]
    assert number(offsets[0], m=3) == pytest.approx(number(offsets[1]))


def test_a_forecast_of_a_walk_adds_the_drift_for_each_step():
    y = parse_model("y(t) = y(t-1) + c + e(t); var(e) = q")["y"]
    f = WienerProblem(y.advance("m"), y).causal()
    assert (f.transfer, f.offset, f.mse) == (1, sp.S("c*m"), sp.S("m*q"))


def test_feedback_can_make_an_unstable_equation_stable():
    x = parse_model("x(n+1) = 1.2 x(n) + u(n) + w(n); u(n) = -0.7 x(n); var(w) = 3")["x"]
    assert x.variance == 4


def test_a_loop_with_no_delay_is_solved():
    model = parse_model("a(n) = 0.5 b(n) + w(n); b(n) = 0.5 a(n); var(w) = 9")
    assert (model["a"].variance, model["b"].variance) == (16, 4)


RING = "; ".join(f"x{i}(n) = 0.5 x{(i + 1) % 41}(n-1) + w(n)" for i in range(41))


@pytest.mark.parametrize(
    ("lines", "error", "cause"),
    [
        ("a(n) = b(n) + w(n); b(n) = a(n) + w(n)", ModelError, "no solution"),
        ("a(n) = b(n-1); b(n) = a(n-1)", ModelError, "does not die out"),
        ("a(n) = 2 b(n-1) + w(n); b(n) = a(n-1)", ModelError, "modulus 1.414"),
        (RING, LimitError, "need each other"),
        ("a(n) = a(n-1) + 1", ModelError, "Nothing drives"),
        ("a(n) = 0.5 a(n-1) + e(n) + w; var(e) = 1", ParseError, "with its time"),
        ("Δy(t) = 0.5 Δy(t-1) + w(t)", ParseError, "difference operator"),
        ("(q - 1) y(t) = w(t)", ParseError, "forward shift"),
        ("y(t) = (q + 0.5)/(q - 1) w(t)", ParseError, "forward shift"),
        ("x(k+1) = [1 1; 0 1] x(k) + w(k)", ParseError, "row by row"),
        ("a(n) = w(n) + v_n", ParseError, "with its time"),
    ],
)
def test_the_cause_is_named(lines, error, cause):
    with pytest.raises(error, match=cause):
        parse_model(f"{lines}; var(w) = 1")


@pytest.mark.parametrize(
    ("line", "stated"),
    [
        ("2 y(t) = 1 + y(t-1) + e(t)", "y(t) = (1/2) y(t - 1) + (1/2) e(t) + 1/2"),
        ("(1 - B)(1 - 0.5 B) y_t = 2 + e_t", "y(t) = 1.5 y(t - 1) - 0.5 y(t - 2) + e(t) + 2"),
    ],
)
def test_an_equation_with_a_constant_is_restated_in_time(line, stated):
    y = parse_model(f"{line}; var(e) = 1")["y"]
    assert stated in str(WienerProblem(y.advance(1), y))


@pytest.mark.parametrize("feedback", ["(1 - L)(1 - a L)", "(1 - L)(1 - 0.5 L + 0.3 L^2)"])
def test_a_filter_that_follows_a_walk_takes_off_exactly_the_mean_of_the_noise(feedback):
    signal = Process.white(1).filter(f"1/({feedback})")
    problem = WienerProblem(signal.advance(1), signal + Process.white(1) + 3)
    assert problem.causal().offset == problem.noncausal().offset == -3


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("y(n) - Delta*y(n-1) = w(n)", {"Delta": F(1, 2)}),
        ("y(n+1) = 0.5 y(n) + Δ^2/2 w(n) + Δ w(n) - w(n)/2", {"Delta": 1}),
        ("(q + 1) y(n) = y(n-1) + 2 w(n)", {"q": 1}),
    ],
)
def test_delta_and_q_stay_parameters_where_they_are_no_operators(line, values):
    assert parse_model(f"{line}; var(w) = 3")["y"].variance.subs(values) == 4
