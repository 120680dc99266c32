"""Problems in continuous time that tests share, and results whose derivations they read, check and typeset."""

from wiener_sym.continuous import Process, WienerProblem, causal_split, parse_model, spectral_factor

FIRST_ORDER = "R_d(tau) = exp(-|tau|); S_v(s) = 1; x = d + v"
IN_LETTERS = "R_d(tau) = P exp(-a |tau|); S_v(s) = N; x = d + v"
BROWNIAN = "d'(t) = w(t); S_w(s) = q; S_v(s) = r; x = d + v"
RESONANT = "d''(t) + d'(t) + d(t) = w(t); S_w(s) = 1; S_v(s) = 1; x = d + v"
COLOURED = "R_d(tau) = exp(-|tau|); R_v(tau) = 0.5 exp(-2 |tau|); x = d + v"
COUPLED = "p' = d; d' = -2 p - 3 d + w; S_w(s) = 1; S_v(s) = 1; x = p + v"
DRIFTING = "d'(t) = 0.5 + w(t); S_w(s) = 1; S_v(s) = 1; x = d + v + 2"


def posed(model, lead=0):
    processes = parse_model(model)
    return WienerProblem(processes["d"].advance(lead), processes["x"])


def shaped(gain, channel="1", noise=1, wanted="1", lead=0):
    signal = Process.white(1).filter(gain)
    observed = signal.filter(channel)
    return WienerProblem(signal.filter(wanted).advance(lead), observed + Process.white(noise) if noise else observed)


def markov(lead=0, correlation="exp(-|tau|)", noise=1):
    d = Process.from_autocorrelation(correlation)
    return WienerProblem(d.advance(lead), d + Process.white(noise))


def with_means():
    model = parse_model("dx/dt = -x + w + 1; y = x + v + 2; R_w(tau) = 3 delta(tau); R_v(tau) = delta(tau)")
    return WienerProblem(model["x"], model["y"]).causal()


CONTINUOUS_EXAMPLES = {
    "causal in s": lambda: posed(FIRST_ORDER).causal(),
    "noncausal in s": lambda: posed(FIRST_ORDER).noncausal(),
    "predictor in letters": lambda: posed(IN_LETTERS, "T").causal(),
    "noncausal in letters": lambda: posed(IN_LETTERS).noncausal(),
    "fixed lag": lambda: posed(FIRST_ORDER, "-L").causal(),
    "fixed lag with impulses": lambda: shaped("1/(s + 1)^2", "s - 2", 0, "s", -1).causal(),
    "brownian predictor": lambda: posed(BROWNIAN, "T").causal(),
    "velocity": lambda: shaped("1/s^2", wanted="s").causal(),
    "resonant": lambda: posed(RESONANT).causal(),
    "resonant noncausal": lambda: posed(RESONANT).noncausal(),
    "oscillator": lambda: shaped("1/(s^2 + 4)", lead=1).causal(),
    "improper": lambda: shaped("1/(s + 1)^2", noise=0, lead=1).causal(),
    "coloured": lambda: posed(COLOURED).causal(),
    "coupled": lambda: posed(COUPLED).causal(),
    "drift": lambda: posed(DRIFTING).causal(),
    "mean": lambda: posed("d' = -2 d + w + 1; S_w(s) = 4; S_v(s) = 1; x = d + v + 2").noncausal(),
    "infinite error": lambda: shaped("1/(s + 1)", wanted="s").causal(),
    "order three in s": lambda: shaped("1/((s + 1)(s + 2)(s + 3))").causal(),
    "order twenty in s": lambda: shaped("1/(" + "".join(f"(s + {i}/4)" for i in range(1, 21)) + ")").causal(),
    "factor in s": lambda: spectral_factor("2 w^2/(w^4 + 1)"),
    "improper split in s": lambda: causal_split("(s^3 + 2)/((s + 1)(s - 2))"),
    "split with a lead": lambda: causal_split("exp(2 s)/((s + 1)(3 - s))"),
    "pulse": lambda: causal_split("(1 - exp(-s))/s", "Re(s) > 0"),
    "statistics in s": lambda: parse_model(RESONANT)["d"].statistics(),
}
