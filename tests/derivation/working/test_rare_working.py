"""Working that few problems need. Each case shows its sentence, and verify() checks it without the solver's code."""

import pytest

from wiener_sym import Process, WienerProblem, causal_split, continuous, parse_model, spectral_factor
from wiener_sym._derivation.routes import Task, derive
from wiener_sym._results.manner import Manner

SIGNAL = "R_s(k) = 0.8^|k|; var(v) = 1; var(w) = 2; "


def modelled(lines, desired="s", channels="x"):
    model = parse_model(lines)
    observed = [model[name] for name in channels]
    return WienerProblem(model[desired], observed if len(observed) > 1 else observed[0])


def shaped(shaping, advance=0, noise="1"):
    signal = Process.white(1).filter(shaping)
    return WienerProblem(signal.advance(advance), signal + Process.white(1).filter(noise))


def ring(count):
    """Processes of which each needs the next, and the last needs the first."""
    lines = [f"y{i}(n) = 0.5 y{i % count + 1}(n-1)" for i in range(1, count + 1)]
    return parse_model("var(w) = 1; " + lines[0] + " + w(n); " + "; ".join(lines[1:]))["y2"].statistics()


CASES = {
    "Taylor series in powers of 1 - 0.5 z^-1": lambda: causal_split("1/((1 - 0.5/z)^3 (1 - 2/z))"),
    "Taylor series in powers of s + 1": lambda: continuous.causal_split("1/((s + 1)^3 (s - 2))"),
    "with the poles inside the ring on one side": lambda: causal_split("z^14/(1 - 0.5/z)"),
    "The delay moves the samples from n = -9": lambda: shaped("1/(1 - 0.8/z)", -9).causal(),
    "The advance drops the first 6 samples": lambda: shaped("1/(1 - 1/z)", 7).causal(),
    "By partial fractions, its causal part is": lambda: shaped("1/(1 - 0.5/z^9)", 1).causal(),
    "Its inverse transform at lag 0 is": lambda: shaped("1/(1 - 0.5/z^9)", noise="1 + 0.5/z").noncausal(),
    "Gaussian elimination gives": lambda: shaped("1/(1 - 0.8/z)").fir([0, 2, 5, 7, 9]),
    "The same recursion gives the later lags": lambda: shaped("1/(1 - 0.5/z + 0.2/z^2)").fir(9),
    "Partial fractions of S_": lambda: shaped("(1 + 1/z)/(1 - 0.5/z^9)").fir(3),
    "with R_x(-k) = conj(R_x(k))": lambda: shaped("1/(1 - 0.5j/z)").fir(7),
    "a conjugate pair on the unit circle": lambda: spectral_factor("(z^2 + 2z + 3 + 2/z + z^-2)"),
    "and half of any on it": lambda: spectral_factor("10^4000 + z + 1/z"),
    "The determinant of the matrix is": lambda: modelled(
        SIGNAL + "var(u) = 1; x = s + v; y(n) = s(n-1) + w(n); q(n) = s(n-2) + u(n)", channels="xyq"
    ).causal(),
    "We try the noncausal filter first": lambda: modelled(
        "var(s) = 1; var(v) = 1; x = s + v; y(n) = v(n) + 0.5 v(n-1)", channels="xy"
    ).causal(),
    "holds the covariances of the noises": lambda: modelled(
        SIGNAL + "var(u) = 1; x = s + v; y = s + v + w; q = s + u", channels="xyq"
    ).causal(),
    "By partial fractions, its inverse transform is": lambda: modelled(
        SIGNAL + "x = s + v; y = 2s + w; d(n) = s(n-m)", "d", "xy"
    ).causal(),
    "The transform of a^k u(k)": lambda: modelled(SIGNAL + "R_sv(k) = 0.1*0.5^k u(k); x = s + v").causal(),
    "which we solve by elimination": lambda: ring(7),
    "with the determinant": lambda: ring(3),
}


@pytest.mark.parametrize("sentence", CASES)
def test_the_working_is_shown_and_holds(sentence):
    derivation = CASES[sentence]().derivation
    assert sentence in " ".join(derivation.text().split())
    report = derivation.verify()
    assert report.ok, report


@pytest.mark.parametrize(
    ("channel", "citation"), [("y = 2s + w", "That sum was found in"), ("y(n) = s(n-1) + w(n)", "the matrix is (")]
)
def test_a_later_part_of_a_sheet_cites_the_working_on_its_channels(channel, citation):
    problem = modelled(SIGNAL + "x = s + v; " + channel, channels="xy")
    first, second = derive(*(Task(result, (), Manner()) for result in (problem.causal(), problem.noncausal())))
    assert [citation in " ".join(part.text().split()) for part in (first, second)] == [False, True]
    assert second.verify().ok
