"""Results that keep the lines of a model, and the kinds that release 1.0.0 did not have.

python tests/storage/model_samples.py tests/storage/format-N writes the fixtures.
"""

import pickle
import sys
from pathlib import Path

import wiener_sym as ws
from wiener_sym import continuous

RECURSION = "x(n) = 0.5 x(n-1) + w(n) + 1; var(w) = 3"
CORRELATED = "R_s(k) = 0.8^|k|; v_1 ~ N(2, r); R_{s,v_1}(k) = 0.1 delta(k); x(n) = s(n-1) + v_1(n); d(n) = s(n+1)"
STATES = "a(n+1) = 0.5 a(n) + 0.4 b(n) + w(n); b(n+1) = 0.6 b(n) - 0.3 a(n); x = a + v; var(w) = 1; var(v) = 2"
OSCILLATOR = "d'' + 3 d' + 2 d = w + 1; S_w(s) = 1; S_v(s) = 1; x(t) = d(t - 1) + v(t)"


def posed(module, lines, desired):
    model = module.parse_model(lines)
    return module.WienerProblem(model[desired], model["x"])


def in_transforms():
    model = ws.parse_model("var(u) = 1; var(v) = 1")
    return (model["u"].filter("1/(1 - 0.5/z)") + model["v"].filter("1/(1 + 0.5/z)")).statistics()


SAMPLES = {
    "predictor": lambda: ws.linear_predictor(ws.parse_model(RECURSION)["x"], 2),
    "predictor of lags": lambda: ws.linear_predictor([4, 2, 0], 2),
    "statistics": lambda: ws.parse_model(RECURSION)["x"].statistics(),
    "factor": lambda: ws.spectral_factor(ws.parse_model(RECURSION)["x"]),
    "correlated": lambda: posed(ws, CORRELATED, "d").fir(2),
    "states": lambda: posed(ws, STATES, "b").causal(),
    "transforms": in_transforms,
    "oscillator": lambda: posed(continuous, OSCILLATOR, "d").noncausal(),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) / "models"
    folder.mkdir()
    for name, make in SAMPLES.items():
        result = make()
        str(result)
        (folder / f"{name.replace(' ', '-')}.pickle").write_bytes(pickle.dumps(result, protocol=4))
