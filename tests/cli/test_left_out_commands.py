"""Excluded lags and two-sided channels, at the command line and in exercise files."""

import json

import pytest
from lag_problems import FILTERS

NOISY = ("solve", "--signal", "0.8^|k|", "--noise", 1)
MODEL = "var(s) = 1; var(v) = 0.5; x(n) = s(n) + s(n-1) + v(n)"
FEEDBACK = ("solve", "--model", MODEL, "--estimate", "s", "--from", "x", "--from", "s(n-1)")
PART = '[[part]]\nestimate = "s"\nfrom = ["x", "s(n-1)"]\n'
SHEET = f"""
model = "{MODEL}"
{PART}find = "causal"
two_sided = [0]
name = "g"
answers = {{ mse = 0.25 }}
{PART}find = "noncausal"
exclude = [[], [-1]]
{PART}find = "causal"
two_sided = 0
{PART}find = "causal"
two_sided = "[]"
answers = {{ mse = "1/3" }}
[[part]]
find = "statistics"
of = "g.error"
answers = {{ variance = 0.25 }}
"""


def test_an_option_picks_its_own_filter(run):
    data = json.loads(run(*NOISY, "--exclude", "-1,0", "--format", "json").out)
    assert data["noncausal"]["exclude"] == [-1, 0] and not data.keys() & {"fir", "causal"}
    data = json.loads(run(*FEEDBACK, "--two-sided", 0, "--format", "json").out)
    assert data["causal"]["two_sided"] == [0] and not data.keys() & {"fir", "noncausal"}


def test_the_titles_say_what_is_left_out(run):
    out = run(*FEEDBACK, "--two-sided", 0, "--exclude", "[[0],[-1]]", "--using", "[0, z]", "--verify").out
    assert "Partly causal Wiener filter on 2 channels" in out and "without 2 of its taps" in out
    assert "x at every lag, and the present and past of x2" in out
    for lags, words in (("0", "lag 0"), ("1,2,3", "lags 1 to 3"), ("0,2,4,6,8,10,12", "7 lags from 0 to 12")):
        assert f"Noncausal Wiener filter without {words}\n" in run(*NOISY, "--exclude", lags).out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--exclude", "x"), "--exclude: Give a whole number"),
        (("--exclude", 0, "--filter", "causal"), "is for the noncausal filter"),
        (("--two-sided", 0, "--filter", "fir"), "is for the causal filter"),
        (("--two-sided",), "positions of channels"),
        (("--two-sided", 1), "the only channel is at 0"),
    ],
)
def test_a_wrong_option_is_refused(run, options, words):
    found = run(*NOISY, *options)
    assert found.status == 2 and words in found.err


def test_a_sheet_is_marked_and_worked(run, tmp_path):
    (path := tmp_path / "sheet.toml").write_text(SHEET)
    assert run("check", path).status == run("solve", path, "--steps", "--verify").status == 0
    path.write_text(SHEET.replace("two_sided = 0", "two_sided = true"))
    assert "positions of channels" in run("check", path).err


def test_a_plot_has_the_title():
    figure = FILTERS["gaps in noise"]().plot()
    assert figure.get_suptitle() == "Noncausal Wiener filter without lags -1, 0 and 3"
