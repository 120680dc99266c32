"""The user's letters and brackets, and the options of a derivation."""

import pickle
import re
import string

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from typesetting_check import compile_cleanly

from wiener_sym import ModelError, Process, WienerError, WienerProblem, continuous, linear_predictor, parse_model
from wiener_sym._cli.main import main
from wiener_sym._printing.labels import GREEK

HAYES = {"spectrum": "P", "taps": "w", "mse": "xi_min"}


def posed(model="R_d(k) = 0.8^|k|; x(n) = d(n) + v(n); var(v) = 1", desired="d", observed="x"):
    processes = parse_model(model)
    return WienerProblem(processes[desired], processes[observed])


def flat(text):
    return " ".join(text.split())


def printed(capsys, *arguments):
    assert main(list(arguments)) == 0
    return flat(capsys.readouterr().out)


def test_who_types_square_brackets_and_a_small_r_gets_them_back():
    fir = posed("r_d[k] = 0.8^|k|; x[n] = d[n] + v[n]; r_v[k] = delta[k]").fir(2)
    text = flat(fir.derivation.text())
    assert "r_x[k] = E[x[n] x[n - k]] = r_d[k] + r_v[k] = (0.8)^|k| + delta[k]" in text
    assert not re.search(r"R_|[xdh]\(", text) and "H(z)" in text
    assert "r_{dx}[1]" in fir.derivation.latex() and "h[n] = " in str(fir)
    assert pickle.loads(pickle.dumps(fir)).derivation.text() == fir.derivation.text()


def test_the_typed_time_lag_and_doubled_subscripts_are_kept():
    text = flat(posed("phi_dd(m) = 0.8^|m|; x(k) = d(k) + v(k); Phi_vv(z) = 1").causal().derivation.text())
    assert "sum[i=0..oo] h(i) phi_xx(m - i) = phi_dx(m)" in text and "Phi_xx(z) = Phi_dd(z) + Phi_vv(z)" in text
    assert "h(k) = K (0.5)^k u(k)" in text and not re.search(r"\bn\b", text)


def test_the_time_and_the_lag_never_share_a_letter():
    text = flat(posed("R_d(k) = 0.8^|k|; x(k) = d(k) + v(k); var(v) = 1").fir(2).derivation.text())
    assert "E[d(k) x(k - m)] = R_d(m) = (0.8)^|m|" in text


def test_an_impulse_response_in_n_does_not_name_the_lag():
    d = Process.white(1).filter("0.5^n u(n)")
    assert "R_x(k - i)" in WienerProblem(d, d + Process.white(1)).causal().derivation.text()


def test_a_hint_follows_the_typed_notation_and_leaves_a_parameter_alone():
    causal = posed("r_d[k] = 0.8^|k|; x[n] = d[n] + v[n]; var(v) = 1").causal()
    assert "0.375 (0.5)^n u[n]" in causal.check(impulse_response="0.375 (0.5)^n")["impulse_response"].hint
    in_h = posed("var(d) = 1; var(v) = h; x = d + v").fir(1)
    assert "1/(1 + h)" in in_h.check(mse="1/(1 + h)")["mse"].hint.replace("h/(1 + h)", "1/(1 + h)")
    assert "W(z) = 1/(1 + h)" in str(in_h)


def test_a_notation_renames_its_roles_everywhere():
    derivation = posed().causal().derive(notation=HAYES)
    text = flat(derivation.text())
    assert "W(z) = 0.375/(1 - 0.5 z^-1)" in text and "xi_min = R_d(0) - sum[i=0..oo] w(i) R_dx(i)" in text
    assert not re.search(r"S_|\b[Hh]\(|MSE", text) and r"\xi_{\mathrm{min}}" in derivation.latex()
    assert derivation.verify().ok and pickle.loads(pickle.dumps(derivation)).text() == derivation.text()


def test_a_descent_follows_the_notation_and_its_learning_curve_is_not_the_least_error():
    text = flat(posed().fir(2).descent(0.1).derive(notation=HAYES).text())
    assert "w_0(n) = " in text and "xi(n) = xi_min + " in text and "excess MSE = " in text and "h_0" not in text


def test_the_error_may_be_named_as_a_variance():
    derivation = posed().causal().derive(notation={"mse": "sigma_e^2"})
    assert "sigma_e^2 = 0.375" in derivation.text() and r"\sigma_{e}^2 &=" in derivation.latex()
    assert "sigma^2" not in derivation.text()


def test_a_gain_that_equals_the_innovation_level_by_chance_keeps_its_number():
    x = continuous.Process.from_autocorrelation("exp(-|tau|)")
    text = continuous.WienerProblem(x, x + continuous.Process.white(2)).causal().derive(method="monic").text()
    assert "S_dx(s)/Q(-s) = 2/((s + 1) (sqrt(2) - s))" in text


def test_a_process_that_the_page_names_gives_way_to_the_notation():
    d = Process.white(1).filter("1/(1 - 0.5/z)")
    text = flat(WienerProblem(d, d + Process.white(1)).causal().derive(notation={"taps": "w"}).text())
    assert "d(n) = 0.5 d(n - 1) + y(n)" in text and "w(n) = K alpha^n u(n)" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"notation": {"tap": "w"}}, "not a role"),
        ({"notation": {"taps": r"\input{x}"}}, "needs one name"),
        ({"notation": {"taps": "v"}}, "has its own v"),
        ({"notation": {"taps": "w", "step": "w"}}, "both taps and step"),
        ({"notation": {"taps": "delta"}}, "is the impulse"),
        ({"notation": {"brackets": "{}"}}, "brackets"),
        ({"notation": ["w"]}, "names to roles"),
        ({"detail": "long"}, "full, brief"),
        ({"method": "levinson"}, "It takes monic"),
    ],
)
def test_a_bad_option_is_refused_by_name(options, message):
    with pytest.raises(WienerError, match=message):
        posed().causal().derive(**options)


def test_the_monic_method_keeps_a_rational_problem_rational():
    causal = posed().causal()
    assert "sqrt(10)" in causal.derivation.text()
    derivation = causal.derive(method="monic")
    assert "sqrt(10)" not in derivation.text() and "≈" not in flat(derivation.text()).replace("≈ 4.25969 dB", "")
    assert derivation.verify().ok


@settings(max_examples=12)
@given(
    shaping=st.sampled_from(["1/(1 - 0.6/z)", "(1 + 0.4/z)/(1 - 0.9/z + 0.5/z^2)", "1/(1 - 1/z)", "1 - 2/z"]),
    noise=st.sampled_from(["0", "2", "1/(1 - 0.3/z)"]),
    lead=st.sampled_from([0, 2, -1]),
)
def test_the_monic_working_holds_for_any_problem(shaping, noise, lead):
    s = Process.white(3).filter(shaping)
    x = s if noise == "0" else s + Process.white(1).filter(noise)
    assert WienerProblem(s.advance(lead), x).causal().derive(method="monic", show="poles").verify().ok


@pytest.mark.parametrize(
    "result", [lambda: posed().fir(2), lambda: posed().fir(4), lambda: linear_predictor([4, 2, 1.5], 2)]
)
def test_either_method_solves_for_the_taps(result):
    by_rows, by_orders = (result().derive(method=method) for method in ("elimination", "levinson"))
    assert "kappa" not in by_rows.text() and "kappa_1" in by_orders.text()
    assert by_rows.verify().ok and by_orders.verify().ok


def test_levinson_is_refused_where_the_lags_have_gaps():
    with pytest.raises(ModelError, match="no gaps"):
        posed().fir([0, 2, 3]).derive(method="levinson")


def test_a_brief_page_has_the_same_numbered_lines_and_little_prose():
    full, brief = (posed().causal().derive(detail=detail).text() for detail in ("full", "brief"))
    formulas = [[line for line in text.splitlines() if line.startswith("    ")] for text in (full, brief)]
    assert formulas[0] == formulas[1] and "S_dx(z) = S_d(z)" in brief and "white noise of variance 1" in flat(brief)
    assert not re.search(r"\b(Since|gives|so)\b", brief)


def test_flags_and_keys_set_the_options_at_any_level(capsys, tmp_path):
    sheet = tmp_path / "sheet.toml"
    part = "[[part]]\nestimate = 's'\nfrom = 'x'\n"
    sheet.write_text(
        "model = 'R_s(k) = 0.8^|k|; var(v) = 1; x = s + v'\n"
        "notation = { taps = 'w' }\nmethod = 'monic'\nshow = 'poles'\n"
        f"{part}find = 'causal'\nanswers = {{ impulse_response = '0.375 (0.5)^n' }}\n"
        f"{part}find = 'fir'\ntaps = 2\nmethod = 'levinson'\nnotation = {{ mse = 'J' }}\ndetail = 'brief'\n"
    )
    first, second = printed(capsys, "solve", str(sheet), "--steps", "--notation", "brackets=[]").split("Part 2")
    assert "Q(z)" in first and "w[n] =" in first and "MSE =" in first and "Poles." in first
    assert "kappa_1" in second and "J = 17/42" in second and "Since" not in second
    assert "W(z) = 0.375" in printed(capsys, "solve", str(sheet))
    assert main(["check", str(sheet), "--notation", "step=U"]) == 1 and "(0.5)^n U(n)" in flat(capsys.readouterr().out)


def test_a_method_that_no_result_takes_is_refused(capsys):
    assert main(["factor", "5 - 4 cos(w)", "--method", "levinson"]) == 2
    assert "--method" in capsys.readouterr().err


@pytest.mark.parametrize("noise", ["0.5", "0.25"])
def test_a_decimal_from_the_command_line_stays_one(noise, capsys):
    text = printed(capsys, "solve", "--signal", "0.9^|k|", "--noise", noise, "--smooth", "2", "--steps")
    assert f"{noise} delta(k)" in text and f"1/{round(1 / float(noise))}" not in text


def test_no_formula_mixes_a_fraction_with_rounded_numbers():
    problem = posed("R_s(k) = 0.7^|k|; var(v) = 2/3; x = s + v", "s")
    for result in (problem.fir(2), problem.fir(4), problem.causal()):
        for side in re.split(r"[=≈]|,    |\n", result.derivation.text()):
            assert not (re.search(r"\.\d{6}", side) and re.search(r"(?<![.\d])\d+/\d+(?![.\d])", side)), side


@pytest.mark.parametrize(("lead", "title"), [(0, "filter"), (1, "predictor"), (-2, "smoother")])
def test_a_shift_names_the_filter_and_leaves_no_kalman_gain(lead, title):
    s = Process.from_autocorrelation("0.8^|k|")
    causal = WienerProblem(s.advance(lead), s + Process.white(1)).causal()
    assert causal.derivation.title == f"Causal Wiener {title}"
    assert ["Kalman gain" in flat(text) for text in (str(causal), causal.derivation.text())] == [lead == 0] * 2


def with_process(letter):
    x, v, w = [name for name in "xvwy" if name != letter][:3]
    now = "k" if letter == "n" else "n"
    lines = f"{letter}(@) = 0.9 {letter}(@-1) - 0.5 {letter}(@-2) + {w}(@); {x}(@) = {letter}(@) + {v}(@)"
    return posed(f"{lines.replace('@', now)}; var({w}) = 1; var({v}) = 1", letter, x).causal()


def with_parameter(letter):
    s = Process.from_autocorrelation("0.5^|k|")
    return WienerProblem(s, s + Process.white(letter)).causal()


def in_continuous_time(letter):
    s = continuous.Process.from_autocorrelation("exp(-|tau|)")
    return continuous.WienerProblem(s, s + continuous.Process.white(letter)).causal()


LETTERS = [*string.ascii_letters, *sorted(name for name in GREEK if not name.startswith("var") and name != "ell")]


@pytest.mark.parametrize(
    ("solve", "refused"),
    [(with_process, {"pi"}), (with_parameter, {*"ijIknz", "omega"}), (in_continuous_time, {*"ijIst", "omega"})],
)
def test_no_letter_of_either_alphabet_gets_a_second_meaning(solve, refused, tex, tmp_path):
    fragments = []
    for letter in LETTERS:
        if letter in refused:
            with pytest.raises(WienerError):
                solve(letter)
            continue
        derivation = solve(letter).derivation
        working = derivation.text().partition("Method.")[2]
        assert not re.search(rf"(?m)(^ +|,    ){letter}(\^2|\([a-z]\))? [=≈]", working), letter
        if solve is not with_process and letter != "E":
            assert not re.search(rf"(?<![\w,]){letter}(_\w+)?\(", working), letter
        fragments.append(derivation.latex())
    body = "\n".join(dict.fromkeys(fragments))
    compile_cleanly(
        rf"\documentclass[11pt]{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}", tmp_path
    )


def test_a_process_called_u_is_neither_the_step_nor_the_substitution():
    causal = with_process("u")
    text = flat(causal.derivation.text())
    assert "U(n) is the unit step" in text and "xi = z + z^-1" in text and causal.derivation.verify().ok
    first_order = posed("u(n) = 0.8 u(n-1) + w(n); x = u + v; var(w) = 0.36; var(v) = 1", "u").causal()
    copied = re.search(r"h\(n\) = (.*)", str(first_order))[1]
    assert "U(n)" in copied and first_order.check(impulse_response=copied).ok
    assert first_order.impulse_response.subs(sp.Symbol("n", integer=True), 1) == sp.Rational(3, 16)
