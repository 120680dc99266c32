"""As ``stored_samples``, for what release 1.1.0 added. Run as a script, it writes into a format's folder:

python tests/storage/continuous_samples.py tests/storage/format-N
"""

import pickle
import sys
from pathlib import Path

import sympy as sp
from stored_samples import used

from wiener_sym import continuous as ct
from wiener_sym.continuous import Process, WienerProblem, s, t

ROOT = sp.sqrt(3)


def in_noise(shift=0, shape="1/(s + 1)"):
    d = Process.white(2).filter(shape)
    return WienerProblem(d.advance(shift), d + Process.white(1))


def late_copy():
    d = Process.from_autocorrelation("exp(-|tau|)")
    return d, d.delay(2) + Process.white(1)


def is_near(value, expected):
    return abs(sp.N(value - expected)) < 1e-12


# The closed forms are those of exp(-|tau|) in white noise of level 1, where S_x+ = (s + sqrt(3))/(s + 1).
SAMPLES = {
    "processes": (late_copy, lambda pair: is_near(WienerProblem(*pair).causal().mse, 1 - (2 - ROOT) * sp.exp(-4))),
    "model": (
        lambda: ct.parse_model("dx/dt = -x + w; y = x + v; S_w(s) = 2; S_v(s) = 1"),
        lambda model: WienerProblem(model["x"], model["y"]).causal().mse == ROOT - 1,
    ),
    "problem": (in_noise, lambda problem: type(problem) is WienerProblem and problem.noncausal().mse == 1 / ROOT),
    "causal": (lambda: used(in_noise().causal()), lambda f: f.mse == ROOT - 1 and f.roc == (-ROOT, sp.oo)),
    "smoother": (
        lambda: used(in_noise("-L").causal()),
        lambda f: is_near(f.subs({"L": 1}).mse, 1 / ROOT + (2 / ROOT - 1) * sp.exp(-2 * ROOT)),
    ),
    "constants": (
        lambda: ((f := in_noise(1, "1/(s^3 + 2 s^2 + 3 s + 1)").causal()).transfer, f.impulse_response, f.roc),
        lambda values: is_near(10**20 * values[0].subs(s, 10**20), values[1].subs(t, 0)) and values[2].left < 0,
    ),
    "factor": (lambda: used(ct.spectral_factor("(w^2 + 4)/(w^2 + 1)")), lambda factor: factor.zeros == (-2,)),
    "split": (
        lambda: used(ct.causal_split("(1 + exp(-s))/(s - 3)", roc="Re(s) > 3")),
        lambda parts: parts.anticausal == 0 and is_near(parts.sequence.subs(t, 1), sp.exp(3) + 1),
    ),
    "transform": (lambda: ct.laplace_transform("exp(-2 t) u(t)"), lambda X: X.roc.left == -2 and X.expr == 1 / (s + 2)),
    "statistics": (lambda: used(late_copy()[1].statistics()), lambda statistics: statistics.variance == sp.oo),
    "derivations": (
        lambda: [
            f.derivation for shift in (0, "T", -1) for f in (in_noise(shift).causal(), in_noise(shift).noncausal())
        ],
        lambda pages: all(page.verify().ok for page in pages) and "sqrt(3) - 1" in pages[0].text(),
    ),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1], "continuous")
    folder.mkdir()
    for name, (make, _) in SAMPLES.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(make(), protocol=4))
