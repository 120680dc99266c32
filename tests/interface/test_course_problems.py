"""Each kind of problem gives a full result."""

import pickle

import matplotlib.pyplot as plt
import pytest
from course_problems import RESULTS, walk

# The only steps that may fall back on the solver's value.
OUTLINES = dict.fromkeys(["walk far behind", "cycle, m ahead"], ("Filter",)) | dict.fromkeys(
    ["filtered sinusoid"], ("Autocorrelation",)
)


@pytest.mark.parametrize("name", RESULTS)
def test_it_verifies_derives_pickles_and_plots(name):
    result = RESULTS[name]()
    assert [row for row in (*result.verify(), *result.derivation.verify()) if not row.ok] == []
    assert tuple(step.title for step in result.derivation.steps if step.is_outline) == OUTLINES.get(name, ())
    for thing in (result, result.derivation):
        assert str(pickle.loads(pickle.dumps(thing))) == str(thing)
    if not result._solved.parameters:
        plt.switch_backend("agg")
        figure = result.plot()
        assert len(figure.axes) == 3 and any(ax.lines for ax in figure.axes)
        plt.close(figure)


def said(thing):
    return " ".join(str(thing).split())


def test_output_says_what_is_not_stationary():
    for thing in (walk().causal(), walk().noncausal()):
        assert "s and x are not stationary" in said(thing) and "steady-state" in said(thing)
    assert "so it is not stationary" in said(walk().causal().derivation)
    assert "x is not stationary" in said(RESULTS["walk in the noise"]())
    assert "stationary" not in said(RESULTS["mean"]())


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("walk ahead", ["count as causal", "MSE_nc = (1/2)/(1 - (1/2)^2) = 2/3"]),
        ("states", ["Delta(z) = (1 - 0.5 z^-1) (1 - 0.6 z^-1) + 0.12 z^-2", "Cramer's rule"]),
        ("mean", ["E[s] = 2/(1 - 0.5) = 4", "offset = E[s] - H(1) E[x]"]),
        ("matrix", ["h(1) = 0.25/1.125 = 2/9"]),
        ("predictor", ["P_2 = P_1 (1 - kappa_2^2) = 9/8", "a_3(2) = kappa_2 + kappa_3 a_2(1) = 7/8"]),
    ],
)
def test_the_working_is_shown(name, lines):
    page = said(RESULTS[name]().derivation)
    assert [line for line in lines if line not in page] == []
