"""Input that the public calls refuse, each with its cause."""

import pytest

from wiener_sym import Process, WienerError, WienerProblem, causal_split, continuous, parse_model


def problem():
    s = Process.from_autocorrelation("a^|k|")
    return WienerProblem(s, s + Process.white(1))


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: Process(1, 2), "Build a process with"),
        (lambda: Process.white(1) * Process.white(1), "not multiplied together"),
        (lambda: Process.white(1) + "x(n) = 2 y(n", "must be a Process, or a constant mean"),
        (lambda: WienerProblem(Process.white(1), 3), "must be a Process, not int"),
        (lambda: Process.white(1).advance("m/2"), "one positive integer"),
        (lambda: problem().fir([0, 0]), "lag 0 is listed twice"),
        (lambda: problem().fir([]), "list of lags is empty"),
        (lambda: problem().fir(1).subs([0.5]), "takes a mapping"),
        (lambda: problem().fir(1).subs({"b": 0.5}), "no parameter 'b'. Its parameters are a"),
        (lambda: problem().fir(1).samples(3), "as a list or a range"),
        (lambda: problem().fir(1).kalman_gain, "Only the causal filter"),
        (lambda: WienerProblem.from_spectra([["2", "1"]], ["1"]), "is square"),
        (lambda: causal_split("1/(1 - 0.5/z)", roc=("1j", "oo")), "radii"),
        (lambda: parse_model("# nothing"), "model is empty"),
        (lambda: continuous.parse_model("a' = b(t - 1) + w; b' = -a; S_w(s) = 1"), "cannot hold a delay"),
        (lambda: parse_model("a(n) = b(n-m) + w(n); b(n) = 0.5 a(n-1); var(w) = 1"), "each shift must be a number"),
    ],
)
def test_the_refusal_names_the_cause(call, says):
    with pytest.raises(WienerError, match=says):
        call()


def test_a_constant_may_be_taken_from_a_process_and_a_process_from_it():
    w = Process.white(3) + 1
    assert ((w - 4).mean, (4 - w).mean, (4 - w).variance) == (-3, 3, 3)


@pytest.mark.parametrize(("name", "says"), [("folder.txt", "it is a folder"), ("no/page.txt", "folder does not exist")])
def test_a_file_that_cannot_be_written_is_refused(tmp_path, name, says):
    (tmp_path / "folder.txt").mkdir()
    with pytest.raises(WienerError, match=says):
        causal_split("z + 1").derivation.save(tmp_path / name)
