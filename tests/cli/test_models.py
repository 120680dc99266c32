"""A whole model on the command line, the predictor command, and the exercise files of those kinds."""

import json
import re
from pathlib import Path

import pytest

from wiener_sym import WienerProblem, linear_predictor, parse_model
from wiener_sym._derivation.routes import Task, derive
from wiener_sym._results.manner import Manner

WALK = "s(n) = s(n-1) + w(n); x(n) = s(n) + v(n); var(w) = 1; var(v) = 2"
EXAMPLES = sorted((Path(__file__).parents[2] / "docs" / "exercises").glob("[0-9]*.toml"))


def data(run, *words):
    done = run(*words, "--format", "json")
    assert (done.status, done.err) == (0, "")
    return json.loads(done.out)


@pytest.mark.parametrize("shift", [("--estimate", "s(n+1)"), ("--estimate", "s", "--predict", 1)])
def test_a_model_gives_the_filters_that_exist(run, shift):
    found = data(run, "solve", "--model", WALK, *shift, "--from", "x")
    assert "not stationary" in found["fir"]["error"]
    assert [found["causal"][key]["exact"] for key in ("kalman_gain", "mse", "offset")] == ["1/2", "2", "0"]
    assert found["causal"]["stationary"] is False


@pytest.mark.parametrize(
    "words",
    [("[4, 2, 0]",), ("4 delta(k) + 2 delta(k-1) + 2 delta(k+1)", "--order", 2), ("4 + 4 cos(w)", "--order", 2)],
)
def test_the_predictor_command(run, words):
    found = data(run, "predictor", *words, "--steps", "--verify")
    assert [value["exact"] for value in (*found["coefficients"], *found["errors"])] == ["2/3", "-1/3", "4", "3", "8/3"]
    assert found["verification"]["ok"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("solve", "--model", WALK), "--estimate and --from"),
        (("solve", "--model", WALK, "--signal", "1"), "does not go with --model"),
        (("solve", "--signal", "1", "--from", "x"), "need --model"),
        (("solve", "--model", WALK, "--estimate", "s", "--from", "y"), "y is not defined"),
        (("solve", "--model", WALK, "--estimate", "s", "--from", "v"), "infinite"),
        (("solve", EXAMPLES[0], "--from", "x"), "--from does not go"),
        (("predictor", "0.5^|k|"), "needs --order"),
        (("predictor", "[1, 0.5]", "--order", "two"), "whole number"),
        (("predictor", "[1, 0.5]", "--order", 2), "lag 2"),
    ],
)
def test_a_refusal_names_its_cause(run, words, cause):
    done = run(*words)
    assert (done.status, done.out) == (2, "") and cause in done.err


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_has_right_answers_and_a_sheet_that_verifies(run, path):
    assert run("check", path).status == 0
    assert run("solve", path, "--steps", "--verify").status == 0


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ('find = "fir"\nR = [2, 1]', "needs the key p"),
        ('find = "fir"\nR = [2, 1]\np = [1, 1]\nfrom = "x"', "does not go with R and p"),
        ('find = "causal"\nR = [2, 1]\np = [1, 1]', "The key R does not go"),
        ('find = "predictor"\nof = [2, 1]', "needs the key order"),
        ('find = "statistics"\nof = "x"', "no model"),
    ],
)
def test_a_part_with_the_wrong_keys_is_refused(run, tmp_path, part, cause):
    (tmp_path / "sheet.toml").write_text(f"[[part]]\n{part}\n")
    done = run("solve", tmp_path / "sheet.toml")
    assert done.status == 2 and cause in done.err


def test_a_part_whose_rules_were_all_given_before_still_opens_with_words():
    x = parse_model("x(n) = d(n) + 0.5 d(n-1); r_d(0) = 4, r_d(1) = 2, r_d(2) = 1")["x"]
    _, second = derive(*(Task(result, (), Manner()) for result in (x.statistics(), linear_predictor(x, 1))))
    assert "Correlations. By the model," in second.text()


def test_parts_with_their_own_numbers_leave_each_other_and_the_model_alone():
    model = parse_model("R_d(k) = 0.5^|k|; var(v) = 1; x(n) = d(n) + v(n)")
    results = [
        WienerProblem.from_correlations([3, 1], [1, 1], 1).fir(2),
        linear_predictor([4, 2], 1),
        WienerProblem(model["d"], model["x"]).fir(2),
        WienerProblem.from_correlations([5, 2], [2, 1], 2).fir(2),
        model["x"].statistics(),
        linear_predictor(model["x"], 2),
    ]
    derivations = derive(*(Task(result, (), Manner()) for result in results))
    assert all(derivation.verify().ok for derivation in derivations)
    numbers = re.findall(r"(?m)  \((\d+)\)$", "\n".join(map(str, derivations)))
    assert list(map(int, numbers)) == list(range(1, len(numbers) + 1))


FEEDBACK = ("solve", "--model", "s ~ CN(0, 1); v ~ CN(0, 1/4); x(n) = s(n) + j s(n-1)/2 + v(n)", "--estimate", "s")


@pytest.mark.parametrize("taps", ["[[0],[1]]", "0;1"])
def test_several_complex_channels(run, taps):
    # The feedback takes the echo away, which leaves a white signal in the noise 1/4.
    words = (*FEEDBACK, "--from", "x", "--from", "s", "--filter", "fir", "--taps", taps, "--steps", "--verify")
    found = data(run, *words)["fir"]
    assert [[tap["exact"] for tap in own] for own in found["taps"]] == [["4/5"], ["-2*I/5"]]
    assert (found["channels"], found["lags"], found["complex"]) == (["x", "s"], [[0], [1]], True)
    assert found["verification"]["ok"]
    assert "The problem is complex" in run(*words).out


def test_a_channel_that_is_given_twice(run):
    done = run(*FEEDBACK, "--from", "x", "--from", "x")
    assert done.status == 2 and "'x' twice" in done.err
