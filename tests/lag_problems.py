"""Filters that leave lags out, and an independent route to them: the normal equations on many lags, in NumPy."""

import numpy as np

from wiener_sym import Process, WienerProblem, parse_model

white = Process.white
REACH, FREQUENCIES = 60, 1024


def by_long_solve(desired, channels, is_used):
    """Each process has a (b, a) pair for each white source. Give the taps by channel and lag, and the MSE."""

    def response(process):
        return np.array([np.fft.fft(b, FREQUENCIES) / np.fft.fft(a, FREQUENCIES) for b, a in process])

    def correlation(first, second):
        return np.fft.ifft((response(first) * response(second).conj()).sum(axis=0))

    used = [(c, lag) for c in range(len(channels)) for lag in range(-REACH, REACH + 1) if is_used(c, lag)]
    between = [[correlation(a, b) for b in channels] for a in channels]
    crosses = [correlation(desired, x) for x in channels]
    R = np.array([[between[a][b][i - j] for a, j in used] for b, i in used])
    p = np.array([crosses[b][i] for b, i in used])
    h = np.linalg.solve(R, p)
    return dict(zip(used, h, strict=True)), (correlation(desired, desired)[0] - h @ p.conj()).real


def missing(shape, noise=None, lags=(0,), level=1):
    s = white(level).filter(shape)
    return WienerProblem(s, s if noise is None else s + white(noise)).noncausal(exclude=lags)


def equaliser(channel, noise):
    s = white(1)
    return WienerProblem(s, [s.filter(channel) + white(noise), s.delay(1)]).causal(two_sided=[0])


def sensors(shape, count=2, mean=0):
    s = white(1).filter(shape) + mean
    return WienerProblem(s, [s + white(noise) for noise in range(1, count + 1)])


def drifting(channels):
    model = parse_model("s(n) = s(n-1) + w(n) + 1; x = s + v; y = s + e + 2; var(w) = 1; var(v) = 2; var(e) = 1")
    return WienerProblem(model["s"], [model[name] for name in channels])


def two_outputs():
    s = white(1)
    return WienerProblem(s, [s.filter("1 + 0.5/z") + white(1), s.delay(1), s.filter("1 - 0.3/z") + white(3)])


def with_a_tone():
    s = white(1).filter(AR)
    return WienerProblem(s + Process.from_autocorrelation("cos(0.5 k)"), [s + white(1), s + white(2)])


AR, WALK, THIRD_ORDER = "1/(1 - 0.5/z)", "1/(1 - L)", "1/(1 - 0.9/z + 0.5/z^2 - 0.1/z^3)"
LONG_CHANNEL = "1 + 0.5/z + 0.2/z^2 - 0.3/z^3 + 0.1/z^4 + 0.1/z^5 - 0.2/z^6"
SPECTRA = [["2 + cos(w)", "1"], ["1", "3"]], ["1", "1/z"]

FILTERS = {
    "moving average": lambda: missing("1 + b L", level="q"),
    "gaps in noise": lambda: missing(AR, 1, [-1, 0, 3]),
    "gaps at order three": lambda: missing(THIRD_ORDER, 1, [0, 1]),
    "one side left": lambda: missing("1 + b L", "r", [0, 1]),
    "nothing left": lambda: missing("1 + b L", "r", [-1, 0, 1]),
    "unused lag": lambda: missing(AR, None, [2]),
    "complex gaps": lambda: missing("1/(1 - 0.5j/z)", 1, [0, 1]),
    "gap in a drift": lambda: drifting("x").noncausal(exclude=[1]),
    "gap in sensors of a drift": lambda: drifting("xy").noncausal(exclude=[[0], []]),
    "gaps by channel": lambda: sensors(AR, mean=3).noncausal(exclude=[[0, 1], []]),
    "gap in three channels": lambda: sensors(AR, 3).noncausal(exclude=[0]),
    "gap with no S_d": lambda: WienerProblem.from_spectra("2 + cos(w)", "1").noncausal(exclude=[0]),
    "equaliser": lambda: equaliser("1 + a/z", "N_0"),
    "long equaliser": lambda: equaliser(LONG_CHANNEL, 0.1),
    "complex equaliser": lambda: equaliser("1 + 0.5j/z + 0.2/z^2", 0.1),
    "two two-sided": lambda: two_outputs().causal(two_sided=[0, 2]),
    "two causal": lambda: two_outputs().causal(two_sided=[0]),
    "three sensors": lambda: sensors(AR, 3, mean=2).causal(two_sided=[1]),
    "sensors at order three": lambda: sensors(THIRD_ORDER).causal(two_sided=[0]),
    "sensors of a drift": lambda: drifting("xy").causal(two_sided=[0]),
    "sensors and a tone": lambda: with_a_tone().causal(two_sided=[0]),
    "from spectra": lambda: WienerProblem.from_spectra(*SPECTRA).causal(two_sided=[0]),
}
