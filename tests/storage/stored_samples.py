"""One object of each sort that a user may store, with what must be true of it when it is opened.

It uses only the interface of release 1.0.0. Run with a release on the path, it writes that release's fixtures:
    PYTHONPATH=path/to/release python tests/storage/stored_samples.py tests/storage/format-N
"""

import pickle
import re
import sys
from functools import partial
from pathlib import Path

import sympy as sp

import wiener_sym as ws
from wiener_sym import Process, WienerProblem

HALF = sp.Rational(1, 2)


def in_noise(signal, variance=1):
    return WienerProblem(signal, signal + Process.white(variance))


def first_order():
    return in_noise(Process.from_autocorrelation("0.8^|k|"))


def third_order():
    return in_noise(Process.white(1).filter("1/(1 - 0.9/z + 0.5/z^2 - 0.1/z^3)"))


def used(result):
    """With whatever it caches."""
    assert str(result) and result.derivation.steps and result.conditions is not None
    return result


def shared_source():
    signal = Process.from_autocorrelation("exp(-|k|) + cos(pi k/3)")
    return signal, signal.delay(1) + Process.white(1)


def refusal(attempt):
    try:
        attempt()
    except ws.WienerError as error:
        return error


def is_kolmogorov_error(mse):
    """In unit white noise the causal MSE is 1 - 1/g, where log g is the mean of log S_x round the circle."""
    points = [complex(sp.exp(2 * sp.pi * sp.I * sp.Rational(step, 128))) for step in range(128)]
    levels = (1 + 1 / abs(1 - 0.9 * w + 0.5 * w**2 - 0.1 * w**3) ** 2 for w in points)
    return abs(mse - (1 - sp.prod(levels) ** (-1 / 128))) < 1e-12


# The closed forms are those of 0.8^|k| in unit noise, where S_x+ = sqrt(1.6) (1 - 0.5/z)/(1 - 0.8/z).
SAMPLES = {
    "processes": (shared_source, lambda pair: (pair[0].delay(1) - pair[1]).variance == 1 and pair[0].variance == 2),
    "model": (
        lambda: ws.parse_model("R_s(k) = 0.8^|k|\nR_v(k) = delta(k)\nR_sv(k) = 0.1 delta(k)\nx(n) = s(n) + v(n)"),
        lambda model: (
            model["x"].variance == sp.Rational(11, 5)
            and "x(n) = s(n) + v(n)" in str(WienerProblem(model["s"], model["x"]))
        ),
    ),
    "problem": (first_order, lambda problem: problem.noncausal().mse == sp.Rational(3, 10)),
    "causal": (lambda: used(first_order().causal()), lambda f: f.mse == sp.Rational(3, 8) and f.poles == (HALF,)),
    "noncausal": (lambda: used(first_order().noncausal()), lambda f: f.roc == (HALF, 2)),
    "fir": (
        lambda: used(WienerProblem.from_correlations([2, 1], [1, 1], 1).fir(2)),
        lambda f: f.taps == (sp.Rational(1, 3),) * 2 and f.mse == sp.Rational(1, 3),
    ),
    "letters": (
        lambda: used(in_noise(Process.from_autocorrelation(sp.Symbol("a", positive=True) ** abs(ws.k)), "r").causal()),
        lambda f: (
            f.subs({"a": 0.8, "r": 1}).mse == sp.Rational(3, 8) and sp.Symbol("a", positive=True) in f.mse.free_symbols
        ),
    ),
    "horizon": (
        lambda: WienerProblem((s := Process.from_autocorrelation("0.5^|k|")).advance("m"), s).causal(),
        lambda f: f.subs({"m": 2}).transfer == HALF**2,
    ),
    "constants": (lambda: third_order().causal().mse, lambda mse: is_kolmogorov_error(float(mse))),
    "factor": (
        lambda: used(ws.spectral_factor("5 + 4 cos(w)")),
        lambda factor: factor.zeros == (-HALF,) and factor.innovation_variance == 4,
    ),
    "split": (
        lambda: used(ws.causal_split("1/(1 - 3/z) + z", roc="|z| > 3")),
        lambda parts: parts.anticausal == ws.z and parts.sequence.subs(ws.n, 2) == 9,
    ),
    "transform": (
        lambda: ws.z_transform("3^n u(n)"),
        lambda found: found.roc.inner == 3 and found.expr.subs(ws.z, 6) == 2,
    ),
    "derivations": (
        lambda: [
            first_order().causal().derivation,
            first_order().noncausal().derivation,
            first_order().fir(2).derivation,
        ],
        lambda pages: (
            all(page.verify().ok for page in pages)
            and "MSE" in pages[0].latex()
            and re.search("3/8|0.375", pages[0].text())
        ),
    ),
    "reports": (
        lambda: ((f := first_order().causal()).verify(), f.check(mse="3/8", roc="|z| > 0.8")),
        lambda pair: pair[0].ok and [row.verdict for row in pair[1].rows] == [ws.Verdict.exact, ws.Verdict.wrong],
    ),
    "errors": (
        lambda: (refusal(lambda: Process.white(-1)), refusal(lambda: ws.parse_model("var(v) = 1")["x"])),
        lambda pair: type(pair[0]) is ws.ModelError and isinstance(pair[1], KeyError) and "not defined" in str(pair[1]),
    ),
    "functions": (
        lambda: (partial(ws.causal_part, "z + 2"), Process.white),
        lambda pair: pair[0]() == 2 and pair[1](3).variance == 3,
    ),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir()
    for name, (make, _) in SAMPLES.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(make(), protocol=4))
