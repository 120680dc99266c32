"""Filters that release 1.1.0 did not have.

python tests/storage/filter_samples.py tests/storage/format-N writes the fixtures.
"""

import pickle
import sys
from pathlib import Path

from wiener_sym import Process, WienerProblem, continuous, linear_predictor


def equaliser():
    s = Process.white(1)
    return WienerProblem(s, s.filter("0.3 z + 1 + a/z") + Process.white("r"))


def with_feedback():
    s = Process.white(1)
    return WienerProblem(s, [s.filter("1 + a/z") + Process.white("r"), s.delay(1)])


def markov():
    d = continuous.Process.from_autocorrelation("exp(-|tau|)")
    return continuous.WienerProblem(d.advance(1), d + continuous.Process.from_autocorrelation("cos(2 tau)"))


def in_noise():
    d = continuous.Process.from_autocorrelation("exp(-|tau|)")
    return continuous.WienerProblem(d, d + continuous.Process.white(1))


SAMPLES = {
    "given": lambda: equaliser().using("b/(1 - 2/z)", two_sided=True, offset="c"),
    "given-with-delays": lambda: in_noise().using("1/(s + 3) + exp(-s T)/(s + 2)"),
    "zero-forcing": lambda: equaliser().zero_forcing([-1, 0]),
    "excluded-lags": lambda: with_feedback().noncausal(exclude=[[], [-1]]),
    "two-sided": lambda: with_feedback().causal(two_sided=[0]),
    "descent": lambda: equaliser().fir(2).descent(start=[1, 0]),
    "echo": lambda: continuous.Process.from_autocorrelation("exp(-|tau|)").filter("1 + exp(-s)/2").statistics(),
    "any-length": lambda: WienerProblem(s := Process.white(1), s.filter("1 + a/z")).fir("N"),
    "any-order": lambda: linear_predictor(Process.white("q").filter("1 - 1/z"), "p"),
    "samples": lambda: markov().fir([0, "T"]),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) / "filters"
    folder.mkdir(exist_ok=True)
    for name, make in SAMPLES.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(make(), protocol=4))
