import json

import oracle
import pytest
import sympy as sp

from wiener_sym._interface.result import Result
from wiener_sym._reporting import VerificationReport, VerificationRow

FIRST_ORDER = ("solve", "--signal", "0.95^|k|", "--noise", "2")


def data(run, *words):
    done = run(*words, "--format", "json")
    assert (done.status, done.err) == (0, "")
    return json.loads(done.out)


def test_solve_gives_the_three_filters_of_the_chapter(run):
    found = data(run, *FIRST_ORDER, "--digits", 4)
    assert [tap["decimal"] for tap in found["fir"]["taps"]] == ["0.2203", "0.1919", "0.1738"]
    assert found["noncausal"]["mse"]["decimal"] == "0.2195"
    assert sp.sympify(found["causal"]["mse"]["exact"]) == (sp.sqrt(126321) - 117) / 722
    assert "126321" in found["causal"]["mse"]["latex"]


@pytest.mark.parametrize(("option", "advance"), [("--predict", 2), ("--smooth", -2)])
def test_a_channel_coloured_noise_and_a_shift(run, option, advance):
    model = ("--signal", "1/|1 - 0.5/z|^2", "--channel", "1 + 2 z^-1", "--noise", "0.6^|k|")
    found = data(run, "solve", *model, option, 2, "--taps", "-1,0,2", "--digits", 12)
    signal, noise = oracle.power([1], [1, -0.5]), oracle.power([0.8], [1, -0.6])
    truth = oracle.Spectra.in_noise(signal, noise, oracle.response([1, 2]), advance)
    errors = {"fir": truth.fir([-1, 0, 2])[1], "noncausal": truth.noncausal()[1], "causal": truth.causal()[1]}
    assert {kind: float(found[kind]["mse"]["decimal"]) for kind in errors} == pytest.approx(errors)


def test_a_formula_may_start_with_a_minus_sign(run):
    assert data(run, "factor", "-2z + 5 - 2/z")["innovation_variance"]["exact"] == "4"
    assert data(run, "split", "-z + 3")["anticausal"]["exact"] == "-z"
    assert data(run, "solve", "--signal", "-2z + 5 - 2/z", "--noise", 5, "--taps", 1)["fir"]["mse"]["exact"] == "5/2"


def test_roc_and_assume_choose_the_side(run):
    assert data(run, "split", "1/(1 - 2/z)")["causal"]["exact"] == "0"
    assert data(run, "split", "1/(1 - 2/z)", "--roc", "|z| > 2")["anticausal"]["exact"] == "0"
    assert data(run, "split", "1/(1 - a/z)", "--assume", "a > 1")["causal"]["exact"] == "0"


def test_the_problem_is_shown_as_understood_and_with_its_conditions(run):
    out = run("solve", "--signal", "R[m] = α^{|m|}", "--noise", "N₀", "--filter", "causal").out
    assert "R_s[m] = alpha^|m|" in out
    assert "Conditions: |alpha| < 1, N_0 > 0." in out


def test_a_filter_that_does_not_exist_gives_way_to_its_reason(run):
    found = data(run, "solve", "--signal", "cos(pi k/2)", "--noise", 1, "--taps", 2)
    assert found["fir"]["mse"]["exact"] == "1/2"
    assert "FIR filters only" in found["causal"]["error"]


def test_verify_sets_the_exit_status(run, monkeypatch):
    assert "checks passed" in run(*FIRST_ORDER, "--verify").out
    failing = VerificationReport((VerificationRow("MSE", False, "numerical"),))
    monkeypatch.setattr(Result, "verify", lambda *_: failing)
    assert run(*FIRST_ORDER, "--verify").status == 1


@pytest.mark.parametrize(("name", "mark"), [("a.txt", "MSE = "), ("a.md", "$$"), ("a.tex", "\\end{document}")])
def test_a_file_gets_the_format_of_its_name(run, tmp_path, name, mark):
    assert run(*FIRST_ORDER, "--steps", "-o", tmp_path / name).status == 0
    assert mark in (tmp_path / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("words", [FIRST_ORDER, ("factor", "5 - 4 cos(w)")])
def test_plot_writes_a_picture(run, tmp_path, words):
    assert run(*words, "--plot", tmp_path / "a.png").status == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_help_has_examples_and_version_has_a_number(run):
    assert 'wiener-sym solve --signal "0.95^|k|"' in run("--help").out
    assert run("--version").out.split()[1][0].isdigit()


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ((), "required"),
        (("solve",), "--signal"),
        (("solve", "--signal", "1.1^|k|"), "decay"),
        (("solve", "--signal", "1", "--noise", "-1"), "negative"),
        (("solve", "--signal", "1", "--signal", "2"), "twice"),
        (("solve", "--signal", "1", "--nosie", "2"), "--noise"),
        (("solve", "--signal", "1", "--noise", "R(k) = 2"), "ambiguous"),
        ((*FIRST_ORDER, "--taps", "0"), "at least one"),
        ((*FIRST_ORDER, "--taps", "99999"), "limit"),
        ((*FIRST_ORDER, "--digits", "0"), "digits"),
        ((*FIRST_ORDER, "--predict", "1.5"), "whole"),
        ((*FIRST_ORDER, "-o", "no/such/folder.txt"), "folder"),
        (("solve", "missing.toml"), "missing.toml"),
        (("factor", "1 + z + 1/z"), "negative"),
        (("factor", "5", "-", "4cos(w)"), "quotes"),
        (("factor", "1/(1-0.5/z)(1-0.5z)"), "ambiguous"),
        (("factor", "\x1b[31m"), "\\x1b"),
        (("split", "1/(1 - a/z)"), "--assume"),
        (("split", "1/(1 - a/z)", "--assume", "a > 1, a < 0"), "contradict"),
    ],
)
def test_refused_input_gives_one_message_and_status_two(run, words, says):
    done = run(*words)
    assert (done.status, done.out) == (2, "")
    assert done.err.count("wiener-sym: error:") == 1
    assert says in done.err
    assert "fault in wiener_sym" not in done.err


def test_a_failed_run_leaves_the_file_as_it_was(run, tmp_path):
    (tmp_path / "a.txt").write_text("before")
    assert run("factor", "1 + z + 1/z", "-o", tmp_path / "a.txt").status == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["before"]
