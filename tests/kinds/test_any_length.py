"""A count of taps that is a letter. Expected values come from Toeplitz systems that NumPy solves."""

import json
import pickle

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym import (
    AnyLengthFilter,
    AnyOrderPredictor,
    LinearPredictor,
    ModelError,
    Process,
    UnsupportedError,
    Verdict,
    WienerFilter,
    WienerProblem,
    continuous,
    linear_predictor,
    n,
    parse_model,
    z,
)
from wiener_sym._cli.main import main
from wiener_sym._kinds.filter.any_length.proofs import is_zero
from wiener_sym._symbols import k

N, a, b = sp.symbols("N a b")
white, correlated = Process.white, Process.from_autocorrelation
Z = np.exp(2j * np.pi * np.arange(1024) / 1024)


def in_noise(R, r, lead=0):
    s = correlated(R)
    return WienerProblem(s.advance(lead) if lead else s, s + white(r))


def predictor(H, q=1):
    return linear_predictor(white(q).filter(H), "N")


def equaliser(H, lag):
    s = white(1)
    return WienerProblem(s.delay(lag), s.filter(H))


def noise_beside_tone():
    v = white("r")
    return WienerProblem(v.delay(1), correlated("P exp(j w0 k)") + v)


RESULTS = {
    "ma": lambda: predictor("1 + b L", "q"),
    "arma": lambda: predictor("(1 + b L)/(1 - a L)"),
    "complex": lambda: predictor("1 + (a + 1j b) L"),
    "letters": lambda: in_noise("a^|k|", "r").fir("N"),
    "numbers": lambda: in_noise("0.8^|k|", 1).fir("N"),
    "horizon": lambda: in_noise("0.8^|k|", 1, "m").fir("N"),
    "smoother": lambda: in_noise("0.8^|k| exp(j pi k/2)", 1, -2).fir("N"),
    "long lag": lambda: in_noise("0.9^|k|", 1, -20).fir("N"),
    "circle": lambda: predictor("1 - L", "q"),
    "circle with lag": lambda: equaliser("1 + 1j L", 2).fir("N"),
    "ar": lambda: predictor("1/(1 - a L - b L^2)", "q"),
    "constant": lambda: in_noise("P", "r").fir("N"),
    "tone": lambda: in_noise("P exp(j w0 k)", "r").fir("N"),
    "noise": lambda: noise_beside_tone().fir("N"),
    "mean": lambda: linear_predictor(white(1).filter("1 + 0.5 L") + 3, "N"),
    "power": lambda: WienerProblem.from_correlations("2 (-1)^k + delta(k)", "2 (-1)^k", 3).fir("N"),
    "no power": lambda: WienerProblem.from_correlations("0.8^|k| + delta(k)", "0.8^|k|").fir("N"),
}


def assert_solves(f, R_x, R_dx, power, count, first=0, **values):
    """The correlations are arrays in which a negative lag counts from the end."""
    lags = np.arange(count)
    h = np.linalg.solve(R_x[lags[:, None] - lags], R_dx[lags])
    point = {N: count} | {sp.Symbol(name): sp.nsimplify(value) for name, value in values.items()}
    response = f.impulse_response.subs(point)
    found = [complex(response.subs(n, first + i)) for i in range(-2, count + 2)]
    assert found == pytest.approx([0, 0, *h, 0, 0], abs=1e-9)
    assert complex(f.tap(first + 1).subs(point)) == pytest.approx([*h, 0][1], abs=1e-9)
    assert complex(f.tap(f"N - {1 - first}").subs(point)) == pytest.approx(h[-1], abs=1e-9)
    assert complex(f.transfer.subs(point | {z: 7})) == pytest.approx(h @ 7.0 ** -(lags + first), abs=1e-9)
    assert complex(f.mse.subs(point)) == pytest.approx(power - np.vdot(R_dx[lags], h), abs=1e-9)


def least_count(f):
    return next(int(each.rhs) for each in f.conditions if isinstance(each, sp.Ge) and each.lhs == N)


parts = st.integers(-6, 6).map(lambda tenths: sp.Rational(tenths, 10))
roots = parts | st.builds(lambda x, y: x + sp.I * y, parts, parts)
quick = settings(max_examples=15)


@quick
@given(roots, roots, st.sampled_from([0, 1, 3]), st.integers(-3, 2), st.integers(0, 4))
def test_a_first_order_signal_in_noise(pole, zero, r, lead, more):
    s = white(1).filter((1 - zero / z) / (1 - pole / z))
    f = WienerProblem(s.advance(lead), s + white(r) if r else s).fir("N")
    S = abs((1 - complex(zero) / Z) / (1 - complex(pole) / Z)) ** 2
    assert least_count(f) <= max(1, 1 - lead)
    assert_solves(f, np.fft.ifft(S + r), np.fft.ifft(S * Z**lead), S.mean(), least_count(f) + more)


@quick
@given(st.sampled_from([1, -1, sp.I, (3 + 4 * sp.I) / 5, sp.S.Half, 2]), st.integers(0, 3), st.integers(0, 3))
def test_an_equaliser_for_one_zero_anywhere(zero, lag, more):
    f, C = equaliser(1 - zero / z, lag).fir("N"), 1 - complex(zero) / Z
    assert_solves(f, np.fft.ifft(abs(C) ** 2), np.fft.ifft(C.conj() / Z**lag), 1, least_count(f) + more)


@quick
@given(st.sampled_from([0, sp.pi, sp.pi / 3, 1]), st.integers(-2, 2), st.sampled_from([0, 1]), st.integers(0, 3))
def test_a_tone_with_some_of_its_noise(angle, lead, share, more):
    s, v = correlated(3 * sp.exp(sp.I * angle * k)), white(2)
    f, lags = WienerProblem((s + v if share else s).advance(lead), s + v).fir("N"), np.fft.fftfreq(64, 1 / 64)
    R_x, R_dx = (3 * np.exp(1j * float(angle) * (lags + m)) + r * (lags == -m) for m, r in ((0, 2), (lead, 2 * share)))
    assert_solves(f, R_x, R_dx, 3 + 2 * share, least_count(f) + more)


@pytest.mark.parametrize("count", [1, 2, 5])
@pytest.mark.parametrize(("pole", "zero"), [(0.5, 0.3), (0, -0.6), (0.7, 0), (0.4, -0.4), (0, 0)])
def test_a_predictor_in_letters_holds_at_special_values(pole, zero, count):
    S = abs((1 + zero / Z) / (1 - pole / Z)) ** 2
    assert_solves(RESULTS["arma"](), np.fft.ifft(S), np.fft.ifft(S * Z), S.mean(), count, 1, a=pole, b=zero)


@pytest.mark.parametrize("lead", [0, 1, -1])
@pytest.mark.parametrize(("pole", "r"), [(0.7, 2), (-0.5, 1), (0, 2), (0.5, 0)])
def test_a_filter_in_letters_holds_at_special_values(pole, r, lead):
    f, S = in_noise("a^|k|", "r", lead).fir("N"), (1 - pole**2) / abs(1 - pole / Z) ** 2
    for count in (1, 3):
        assert_solves(f, np.fft.ifft(S + r), np.fft.ifft(S * Z**lead), 1, count, a=pole, r=r)


def test_the_formulas_are_short_and_say_from_which_count_they_hold():
    assert sp.count_ops(RESULTS["ma"]().mse) <= 11 and sp.count_ops(RESULTS["letters"]().mse) <= 200
    assert RESULTS["circle"]().mse == sp.Symbol("q") * (N + 2) / (N + 1)
    assert [least_count(RESULTS[name]()) for name in ("ma", "letters", "ar", "smoother", "noise")] == [1, 1, 2, 2, 2]
    assert sp.Eq(sp.floor(N), N) in RESULTS["ar"]().conditions
    assert [RESULTS["ar"]().tap(i) for i in (0, 1, 2, 3, "N + 1")] == [0, a, b, 0, 0]


@pytest.mark.parametrize("name", RESULTS)
def test_each_result_verifies_prints_and_is_derived(name):
    f = RESULTS[name]()
    assert f.verify().ok and "h(n)" in str(f) and "N is an integer" in str(f)
    page = f.derive(show="transfer")
    assert page.verify().ok and page.steps[-1].title == "Transfer"
    assert name == "long lag" or not any(step.is_outline for step in page.steps)
    assert str(pickle.loads(pickle.dumps(f))) == str(f)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("mse", lambda value: value.subs(N, N + 1)),
        ("transfer", lambda value: value / z),
        ("impulse_response", lambda value: value + sp.KroneckerDelta(n, N)),
        # This is wrong at the least count alone.
        ("impulse_response", lambda value: value * (1 + sp.KroneckerDelta(N, 1))),
    ],
)
def test_verify_finds_a_wrong_formula(name, change):
    f = RESULTS["numbers"]()
    vars(f._solved)[name] = change(getattr(f._solved, name))
    assert not f.verify().ok


def test_subs_gives_the_ordinary_result_for_any_number():
    f, p = RESULTS["letters"](), RESULTS["ar"]()
    fixed = f.subs({"N": 1, "a": 0.5, "r": 3})
    assert type(fixed) is WienerFilter and fixed.taps == (sp.Rational(1, 4),) and fixed.conditions == ()
    below = p.subs({"N": 1})
    assert type(below) is LinearPredictor and sp.simplify(below.coefficients[0] - a / (1 - b)) == 0
    on_circle = RESULTS["ma"]().subs({"b": 1, "q": 1, "N": "M"})
    M = sp.Symbol("M")
    assert type(on_circle) is AnyOrderPredictor and on_circle.mse == (M + 2) / (M + 1)
    assert on_circle.subs({"M": 2}).mse == sp.Rational(4, 3)
    assert type(f.subs({"a": 0})) is AnyLengthFilter
    for values, words in [({"N": 0}, "N >= 1"), ({"N": 1.5}, "integer"), ({"N": "a"}, "a"), ({"r": "N"}, "own N")]:
        with pytest.raises(ModelError, match=words):
            f.subs(values)
    with pytest.raises(UnsupportedError, match="one letter"):
        f.subs({"N": "M + 1"})


@pytest.mark.parametrize(
    "letter", ["L", "p", "N_1", "nu", sp.Symbol("taps"), sp.Symbol("M", integer=True, positive=True)]
)
def test_any_letter_is_a_count(letter):
    f, count = in_noise("1", 1).fir(letter), sp.Symbol(letter) if isinstance(letter, str) else letter
    assert f.mse == 1 / (count + 1) and f.tap(count - 1) == f.mse and f.derivation.verify().ok
    assert f.subs({letter: 3}).mse == sp.Rational(1, 4)


@pytest.mark.parametrize("letter", ["a", "n", "k", "z", "j", "x", "w", n])
def test_a_letter_that_is_in_use_is_refused(letter):
    model = parse_model("x(n) = a x(n-1) + w(n); var(w) = 1")
    with pytest.raises(ModelError, match="cannot be the count"):
        linear_predictor(model["x"], letter)


def of_another_pole(H):
    w = white(1)
    return WienerProblem(w.filter("1/(1 - 0.3 L)"), w.filter(H)).fir("N")


@pytest.mark.parametrize(
    ("ask", "why"),
    [
        (lambda: predictor("1 + 0.5 L + 0.2 L^2"), "not of first order"),
        (lambda: predictor("(1 - L)/(1 - 0.5 L)"), "pole as well"),
        (lambda: of_another_pole("1 + 0.5 L"), "pole of its own"),
        (lambda: of_another_pole("1 + L"), "pole of its own"),
        (lambda: in_noise("cos(k)", 1).fir("N"), "real sinusoid"),
        (lambda: in_noise("1/(1 + k^2)", 1).fir("N"), "no rational spectrum"),
        (lambda: linear_predictor("1 + 0.5^|k|", "N"), "not in white noise"),
        (lambda: linear_predictor([2, 1], "N"), "few lags"),
        (lambda: WienerProblem.from_correlations("delta(k)", [1, 1]).fir("N"), "few lags"),
        (lambda: in_noise("0.5^|k|", 1, "-m").fir("N"), "letter too"),
        (lambda: equaliser("1 - L", "m").fir("N"), "letter too"),
        (lambda: WienerProblem(s := white(1), [s + white(1), s]).fir("N"), "channels"),
    ],
)
def test_other_problems_are_told_which_have_a_closed_form(ask, why):
    with pytest.raises(UnsupportedError, match=f"{why}.*first-order spectrum.*autoregression.*tone"):
        ask()


def test_invalid_problems_are_refused():
    with pytest.raises(ModelError, match="not stationary"):
        predictor("1/(1 - L)")
    for R_x, R_dx in (("(-1)^k + delta(k)", "3 (-1)^k"), ("2 delta(k) - delta(k-1) - delta(k+1)", "3 delta(k)")):
        with pytest.raises(ModelError, match="negative"):
            WienerProblem.from_correlations(R_x, R_dx, 1).fir("N")
    with pytest.raises(UnsupportedError, match="continuous time"):
        continuous.WienerProblem(s := continuous.Process.from_autocorrelation("exp(-|tau|)"), s).fir("N")


def test_what_needs_a_number_says_so():
    f, p = RESULTS["numbers"](), RESULTS["ma"]()
    asks = [
        lambda: f.taps,
        lambda: f.R,
        lambda: f.apply([1]),
        f.plot,
        lambda: p.coefficients,
        lambda: f.check(taps="[1]"),
    ]
    for ask in (*asks, lambda: white(1).filter(f), lambda: in_noise("0.8^|k|", 1).mse_of(f)):
        with pytest.raises(ValueError, match=r"needs a number for N.*subs"):
            ask()
    assert not hasattr(f, "taps") and not hasattr(f, "no_such_thing")
    for lag in ("2 N", "a", 0.5, "N - 1/2"):
        with pytest.raises(ModelError, match="whole number"):
            f.tap(lag)


MA_TAPS = "(-1)^(n+1) b^n (1 - b^(2(N+1-n)))/(1 - b^(2N+2))"
ALPHA = "(1 + r + a^2 (r-1) - sqrt((1 + r + a^2 (r-1))^2 - 4 a^2 r^2))/(2 a r)"
RHO = "((a - alpha)/(1 - a alpha))"


@pytest.mark.parametrize(
    ("name", "key", "answer", "verdict"),
    [
        ("ma", "mse", "q (1 - b^(2N+4))/(1 - (b^2)^(N+1))", "exact"),
        ("ma", "mse", "q (1 - b^(2N+2))/(1 - b^(2N))", "wrong"),
        ("ma", "mse", "q (1 - c^N)", "wrong"),
        ("ma", "impulse_response", MA_TAPS, "exact"),
        ("ma", "impulse_response", f"{MA_TAPS}, 1 <= n <= N", "exact"),
        ("ma", "impulse_response", f"{MA_TAPS} * (u(n) - u(n-N-1))", "wrong"),
        ("ma", "impulse_response", f"{MA_TAPS} * (u(n-1) - u(n-N))", "wrong"),
        ("numbers", "mse", "1.5 (2^(2N) + 1)/(2^(2N+2) - 1)", "exact"),
        ("numbers", "mse", "0.375", "wrong"),
        ("numbers", "impulse_response", "0.375 (0.5^n + 0.5^(2N-n))/(1 - 0.25^(N+1))", "exact"),
        (
            "letters",
            "mse",
            f"(r/a) (a - alpha) (1 + {RHO} alpha^(2N-1))/(1 - {RHO}^2 alpha^(2N)) where alpha = {ALPHA}",
            "exact",
        ),
        ("complex", "mse", "1 + (1 - a^2 - b^2)/((a^2 + b^2)^(-N-1) - 1)", "exact"),
        ("circle", "impulse_response", "n/(N+1) - 1", "exact"),
        ("ar", "impulse_response", "a delta(n-1) + b delta(n-2)", "exact"),
        ("constant", "transfer", "(1 - z^-N)/((N + r/P) (1 - z^-1))", "exact"),
        ("tone", "impulse_response", "exp(j w0 n)/(N + r/P)", "exact"),
        ("tone", "impulse_response", "exp(-j w0 n)/(N + r/P)", "equivalent"),
    ],
)
def test_published_forms_are_proved(name, key, answer, verdict):
    (row,) = RESULTS[name]().check(**{key: answer}).rows
    assert row.verdict is Verdict[verdict] and (verdict != "wrong" or "The answer fails at N = " in row.hint)


@pytest.mark.parametrize(
    "difference",
    [
        sp.KroneckerDelta(k, 30),
        sp.KroneckerDelta(k, N - 30),
        sp.KroneckerDelta(k, 9) * sp.KroneckerDelta(k, N - 9),
        sp.Heaviside(k - 50, 1) * sp.Heaviside(N - 50 - k, 1),
        sp.KroneckerDelta(2 * k, N),
        (-b) ** N - b**N,
        b ** (N * k) - b**N,
        sp.Abs(b**N) - b**N,
        3**N - b**N,
    ],
)
def test_what_is_not_always_zero_has_no_proof(difference):
    assert not is_zero(difference, N, 1, [-b], RESULTS["ma"]()._solved.conditions)


def test_the_command_line_and_exercise_files_take_a_letter(capsys, tmp_path):
    assert main(["solve", "--signal", "0.8^|k|", "--noise", "1", "--taps", "N", "--verify"]) == 0
    assert "FIR Wiener filter with N taps" in capsys.readouterr().out
    assert main(["predictor", "0.5^|k|", "--order", "p", "--format", "json"]) == 0
    assert '"count": "p"' in json.dumps(json.loads(capsys.readouterr().out))
    sheet = tmp_path / "sheet.toml"
    fir = '[[part]]\nfind = "fir"\nestimate = "w"\nfrom = "x"\n'
    sheet.write_text(
        'model = "x(n) = w(n) - w(n-1); var(w) = M; M = 2"\n'
        f'{fir}taps = "N"\nanswers = {{mse = "2/(N+1)"}}\n{fir}taps = "M"\n'
        '[[part]]\nfind = "predictor"\nof = "x"\norder = "N"\n'
    )
    for more in ([], ["--steps"]):
        assert main(["solve", str(sheet), *more]) == 0
        out = capsys.readouterr().out
        assert all(words in out for words in ("with N taps", "with 2 taps", "of order N"))
