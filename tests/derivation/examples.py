"""Results whose derivations the tests read, check and typeset."""

from wiener_sym import Process, WienerProblem, causal_split, parse_model, spectral_factor

IMPROPER = "(6z^2 - 51z + 128 - 109z^-1 + 197z^-2 - 232z^-3 + 80z^-4)/(2 - 17z^-1 + 40z^-2 - 16z^-3)"
NOT_MINIMUM_PHASE = "s(n) = 1.1 s(n-1) - 0.24 s(n-2) + 2 w(n) + 3 w(n-1)\nR_w(k) = 5 (0.6)^|k|"


def in_noise(correlation="0.95^|k|", noise=2, advance=0):
    s = Process.from_autocorrelation(correlation)
    return WienerProblem(s.advance(advance), s + Process.white(noise))


def autoregressive(denominator):
    s = Process.white(1).filter(([1], denominator))
    return WienerProblem(s, s + Process.white(1))


def chained():
    model = parse_model(
        "s(n) = 0.5 s(n-1) + w(n); x(n) - 0.9458 x(n-1) = s(n); y = x + v\nw ~ WN(0, 0.27)\nv(n) ~ N(0,0.1)"
    )
    return WienerProblem(model["s"], model["y"])


EXAMPLES = {
    "chained recursions": lambda: chained().fir(4),
    "fir": lambda: in_noise().fir(3),
    "noncausal": lambda: in_noise().noncausal(),
    "factor": lambda: spectral_factor(parse_model(NOT_MINIMUM_PHASE)["s"]),
    "split": lambda: causal_split(IMPROPER, "1/2 < |z| < 4"),
    "causal": lambda: in_noise().causal(),
    "symbolic causal": lambda: in_noise("a^|k|", "N_0").causal(),
    "symbolic noncausal": lambda: in_noise("a^|k|", "N_0").noncausal(),
    "symbolic horizon": lambda: in_noise("a^|k|", "N_0", "m").causal(),
    "symbolic sinusoid": lambda: in_noise("P cos(w_0 k)", "r").fir(3),
    "symbolic noise": lambda: in_noise("2^-|k|", "sigma_v^2").causal(),
    "smoothing": lambda: in_noise(advance=-3).causal(),
    "order four causal": lambda: autoregressive([1, -1.1, 0.5, -0.1, 0.05]).causal(),
    "order four noncausal": lambda: autoregressive([1, -1.1, 0.5, -0.1, 0.05]).noncausal(),
    "order twenty": lambda: autoregressive([1, *(f"{(-1) ** i * (i % 7 + 1)}/100" for i in range(20))]).causal(),
    "forty taps": lambda: in_noise().fir(40),
    "zeros on the circle": lambda: spectral_factor("(2 + 2 cos(w))(5 - 4 cos(w))"),
}
