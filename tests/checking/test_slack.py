from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym import ParseError, Process, WienerProblem, parse_model

INTERMEDIATES = "rounded intermediate values"


def causal(a, noise=0, advance=0):
    s = Process.from_autocorrelation(f"({a})^|k|")
    return WienerProblem(s.advance(advance), s + Process.white(noise)).causal()


def judged(result, **answer):
    (row,) = result.check(**answer).rows
    return row


@settings(max_examples=40)
@given(st.sampled_from(["0.5", "0.8", "0.9", "0.99", "0.999"]), st.integers(1, 4), st.integers(2, 9))
def test_a_given_number_is_exact_in_a_computation(a, steps, power):
    f = causal(a, advance=steps)
    assert judged(f, mse=f"1 - {a}^{power}").verdict == ("exact" if power == 2 * steps else "wrong")
    assert judged(f, transfer=f"{a}^{power}").verdict == ("exact" if power == steps else "wrong")


def from_a_model():
    s = parse_model("s(n) = 0.99 s(n-1) + w(n)\nvar(w) = 1")["s"]
    return WienerProblem(s.advance(2), s).causal()


def through_a_filter():
    s = Process.white().filter(([1], [1, -0.99]))
    return WienerProblem(s.advance(2), s).fir(1)


@pytest.mark.parametrize(
    "result",
    [
        from_a_model,
        through_a_filter,
        lambda: causal("99/100", advance=2),
        lambda: causal("a", advance=2).subs({"a": 0.99}),
        lambda: causal("0.99", advance="m").subs({"m": 2}),
        lambda: WienerProblem.from_correlations([1, 0.99], [0.9801]).fir(1),
    ],
)
def test_however_the_number_was_given(result):
    assert [judged(result(), transfer=a).verdict for a in ("0.99^2", "0.99^3", "0.99*0.99*0.99")] == [
        "exact",
        "wrong",
        "wrong",
    ]


def test_a_given_number_is_exact_under_a_symbolic_power():
    f = causal("0.99", advance="m")
    assert [judged(f, mse=f"1 - 0.99^({c} m)").verdict for c in (2, 3)] == ["exact", "wrong"]


@pytest.mark.parametrize(
    "answer", ["0.1/(1.0-0.9)", "0.03/(0.8 - 0.7)^0.5/0.2", "0.7^5", "0.02/0.1 + 0.0", "0.4 - 0.2", "4 (0.1)"]
)
def test_slack_does_not_excuse_what_is_far_off_as_printed(answer):
    # The MSE is 0.3036, and some rounding of each answer's digits would reach it.
    row = judged(causal("0.9", 1), mse=answer)
    assert row.verdict in ("coarse", "wrong") and not row.ok and INTERMEDIATES not in row.hint


def test_nor_does_it_within_a_formula():
    f = causal("0.8", 1)
    assert judged(f, transfer="0.1/(0.7 - 0.6)/(1 - 0.5/z)").verdict == "coarse"
    assert judged(f, impulse_response="(0.7 - 0.4) 0.5^n u(n)").verdict == "coarse"


@pytest.mark.parametrize("answer", ["1 - 0.696", "0.607/2", "sqrt(0.092)", "0.436/1.436", "1 - 0.7"])
def test_rounded_numbers_may_still_be_computed_with(answer):
    assert judged(causal("0.9", 1), mse=answer).verdict == "rounded"


@pytest.mark.parametrize(
    "answer",
    [
        {"transfer": "0.0097/(1 - 0.8 z^-1)"},
        {"transfer": "0.0097 z/(z - 0.8)"},
        {"transfer": "0.0097/(1 - 0.8 e^(-jw))"},
        {"transfer": ([0.0097], [1, -0.8])},
        {"difference_equation": "y(n) = 0.8 y(n-1) + 0.0097 x(n)"},
        {"impulse_response": "0.0097 (0.8)^n u(n)"},
        {"poles": ["0.8"]},
        {"roc": "|z| > 0.8"},
    ],
)
def test_a_coefficient_may_round_to_a_given_number(answer):
    # The pole is 0.7922.
    assert judged(causal("0.8", 100), **answer).verdict == "rounded"


def test_also_in_a_function_of_frequency():
    s = Process.from_spectrum("1/(2 + 0.8 cos(w))")
    f = WienerProblem(s, s + Process.white(0.98)).noncausal()
    assert judged(f, transfer="1/(3.0 + 0.8 cos(w))").verdict == "rounded"


def test_a_small_miss_is_put_down_to_rounded_intermediates():
    # With the pole rounded from 0.7931 to 0.79, the gain is 1 - 0.79/0.95.
    gain = round(1 - Decimal("0.79") / Decimal("0.95"), 4)
    f = causal("0.95", 2)
    for row in (judged(f, mse=f"{2 * gain}"), judged(f, transfer=f"{gain}/(1 - 0.79/z)")):
        assert row.verdict == "wrong" and INTERMEDIATES in row.hint
    assert INTERMEDIATES not in judged(f, mse="0.4000").hint


@pytest.mark.parametrize(
    ("advance", "answer", "verdict"),
    [
        (0, r"\hat{s}[n|n] = 0.5 \hat{s}[n-1|n-1] + 0.375 x[n]", "exact"),
        (0, r"\hat{s}_{n \mid n} = 0.5 \hat{s}_{n-1 \mid n-1} + 0.375 x_n", "exact"),
        (0, "ŝ(k|k) = 0.8 ŝ(k-1|k-1) + 0.375 (x(k) - 0.8 ŝ(k-1|k-1))", "exact"),
        (0, r"\hat{s}[n|n] = 0.8 \hat{s}[n-1|n-1] + 0.375 x[n]", "wrong"),
        (1, r"\hat{s}[n+1|n] = 0.5 \hat{s}[n|n-1] + 0.3 x[n]", "exact"),
        (1, r"\hat{s}[n|n-1] = 0.5 \hat{s}[n-1|n-2] + 0.3 x[n-1]", "exact"),
        (1, r"\hat{s}[n+1|n] = 0.5 \hat{s}[n|n-1] + 0.3 x[n+1]", "wrong"),
        ("m", r"\hat{s}[n+m|n] = 0.5 \hat{s}[n+m-1|n-1] + 0.375 (0.8)^m x[n]", "exact"),
    ],
)
def test_an_estimate_given_the_past(advance, answer, verdict):
    assert judged(causal("0.8", 1, advance), difference_equation=answer).verdict == verdict


def test_an_estimate_from_older_data():
    s = Process.from_autocorrelation("0.8^|k|")
    assert judged(WienerProblem(s, s).fir([1]), difference_equation="s[n|n-1] = 0.8 x[n-1]").verdict == "exact"


def test_two_kinds_of_estimate_in_one_equation_are_refused():
    with pytest.raises(ParseError, match="another filter's output"):
        causal("0.8", 1).check(difference_equation="s[n|n] = 0.625 s[n|n-1] + 0.375 x[n]")


@pytest.mark.parametrize(
    ("gain", "verdict"), [("0.1/0.4", "coarse"), ("0.1/0.2", "coarse"), ("0.6/1.6", "exact"), ("0.30/0.79", "rounded")]
)
def test_a_gain_printed_as_a_ratio_must_be_near(gain, verdict):
    assert judged(causal("0.8", 1), transfer=f"({gain})/(1 - 0.5/z)").verdict == verdict


@pytest.mark.parametrize("answer", ["0.19 (1 + 0.9)", "0.19 + 0.19*0.9", "0.9^10"])
def test_a_wrong_formula_that_lands_near_is_wrong(answer):
    row = judged(causal("0.9", advance=2), mse=answer)
    assert row.verdict == "wrong" and "a fraction" not in row.hint
