"""Closed forms as the literature has them, each with the result and the attribute that must equal it."""

from functools import cache

from wiener_sym import Process, WienerProblem, continuous, linear_predictor, parse_model


def driven(G, variance="q", kind=Process):
    return kind.white(variance).filter(G)


def in_noise(signal, noise="r", ahead=0):
    return WienerProblem(signal.advance(ahead), signal + Process.white(noise))


def in_continuous_noise(G):
    signal = driven(G, kind=continuous.Process)
    return continuous.WienerProblem(signal, signal + continuous.Process.white("r"))


@cache
def tracker(state, ahead=0, assume="lam > 0"):
    lines = "x(n+1) = x(n) + v(n) + a(n)/2; v(n+1) = v(n) + a(n); y = x + e; var(a) = lam^2; var(e) = 1"
    model = parse_model(lines, assume=assume)
    return WienerProblem(model[state].advance(ahead), model["y"])


def coupled():
    model = parse_model("""
        s1(n) = a s1(n-1) + b s2(n-1) + w1(n); s2(n) = b s1(n-1) + a s2(n-1) + w2(n)
        x1 = s1 + v1; x2 = s2 + v2; var(w1) = q; var(w2) = q; var(v1) = r; var(v2) = r
    """)
    return WienerProblem(model["s1"], [model["x1"], model["x2"]])


def forecast(G, ahead):
    signal = driven(G)
    return WienerProblem(signal.advance(ahead), signal).causal()


def missing(G, lags=(0,)):
    signal = driven(G)
    return WienerProblem(signal, signal).noncausal(exclude=lags)


def equaliser(*, with_feedback):
    symbols = Process.white(1)
    received = symbols.filter("1 + a L") + Process.white("r")
    if with_feedback:
        return WienerProblem(symbols, [received, symbols.delay(1)]).causal(two_sided=[0])
    return WienerProblem(symbols, received).noncausal()


AIRLINE = "(1 + theta L)(1 + Theta L^12)/((1 - L)(1 - L^12))"
ROOT = "sqrt(lam**2 + 8*lam)"
MODE = "r*(1 - 2*r/(q + r*(1 + ({0})**2) + sqrt((q + r*(1 + ({0})**2))**2 - 4*({0})**2*r**2)))"
POINT = {"a": "1/2", "b": "1/5", "q": "3/2", "r": "2/7", "lam": "5/3", "theta": "-2/5", "Theta": "3/5", "N": 4, "P": 3}

FORMS = {
    "Kalata's alpha": (lambda: tracker("x").causal(), "kalman_gain", f"((lam + 4)*{ROOT} - lam**2 - 8*lam)/8"),
    "Kalata's beta": (lambda: tracker("v").causal(), "kalman_gain", f"lam*(lam + 4 - {ROOT})/4"),
    "the tracker's error in speed": (lambda: tracker("v").causal(), "mse", f"lam*({ROOT} - lam)/2"),
    "the tracker's smoothed error": (lambda: tracker("x").noncausal(), "mse", "sqrt(lam/(lam + 8))"),
    "Hodrick-Prescott": (
        lambda: in_noise(driven("1/(1 - L)^2", 1), "lam").noncausal(),
        "mse",
        "lam*sqrt((1 + sqrt(1 + 16*lam))/(2*(1 + 16*lam)))",
    ),
    "two coupled states": (lambda: coupled().causal(), "mse", f"({MODE.format('a + b')} + {MODE.format('a - b')})/2"),
    "an exponential correlation": (
        lambda: in_noise(Process.from_autocorrelation("a^|k|")).causal(),
        "mse",
        "2*r/(1 + r + sqrt((1 - r)**2 + 4*r/(1 - a**2)))",
    ),
    "the local level": (lambda: in_noise(driven("1/(1 - L)")).causal(), "mse", "(sqrt(q**2 + 4*q*r) - q)/2"),
    "the smoothed level": (lambda: in_noise(driven("1/(1 - L)")).noncausal(), "mse", "q*r/sqrt(q**2 + 4*q*r)"),
    "Ornstein-Uhlenbeck": (lambda: in_continuous_noise("1/(s + a)").causal(), "mse", "r*(sqrt(a**2 + q/r) - a)"),
    "a driven oscillator": (
        lambda: in_continuous_noise("1/(s^2 + b^2)").causal(),
        "kalman_gain",
        "sqrt(2*(sqrt(b**4 + q/r) - b**2))",
    ),
    "the second-order loop": (lambda: in_continuous_noise("1/s^2").causal(), "mse", "sqrt(2)*r*(q/r)**(1/4)"),
    "the third-order loop": (lambda: in_continuous_noise("1/s^3").causal(), "kalman_gain", "2*(q/r)**(1/6)"),
    "its smoother": (lambda: in_continuous_noise("1/s^3").noncausal(), "mse", "r*(q/r)**(1/6)/3"),
    "the fourth-order loop": (
        lambda: in_continuous_noise("1/s^4").causal(),
        "kalman_gain",
        "sqrt(4 + 2*sqrt(2))*(q/r)**(1/8)",
    ),
    "the fifth-order loop": (
        lambda: in_continuous_noise("1/s^5").causal(),
        "kalman_gain",
        "(1 + sqrt(5))*(q/r)**(1/10)",
    ),
    "the airline model, two ahead": (lambda: forecast(AIRLINE, 2), "mse", "q*(1 + (1 + theta)**2)"),
    "the airline model, 13 ahead": (
        lambda: forecast(AIRLINE, 13),
        "mse",
        "q*(1 + 11*(1 + theta)**2 + (2 + theta + Theta)**2)",
    ),
    "a season of 24": (lambda: forecast("1/((1 - a L)(1 - b L^24))", 2), "mse", "q*(1 + a**2)"),
    "MA(1) from N samples": (
        lambda: linear_predictor(driven("1 + b L"), "N"),
        "mse",
        "q*(1 - b**(2*N + 4))/(1 - b**(2*N + 2))",
    ),
    "a difference from N samples": (lambda: linear_predictor(driven("1 - L"), "N"), "mse", "q*(N + 2)/(N + 1)"),
    "a constant from N samples": (lambda: in_noise(Process.from_autocorrelation("P")).fir("N"), "mse", "P*r/(N*P + r)"),
    "a missing sample of MA(1)": (lambda: missing("1 + b L"), "mse", "q*(1 - b**2)"),
    "a missing sample of AR(2)": (lambda: missing("1/(1 - a L - b L^2)"), "mse", "q/(1 + a**2 + b**2)"),
    "two missing samples of AR(1)": (lambda: missing("1/(1 - a L)", [0, 1]), "mse", "q*(1 + a**2)/(1 + a**2 + a**4)"),
    "the linear equaliser": (lambda: equaliser(with_feedback=False), "mse", "r/sqrt((1 + a**2 + r)**2 - 4*a**2)"),
    "the decision-feedback equaliser": (
        lambda: equaliser(with_feedback=True),
        "mse",
        "2*r/(1 + a**2 + r + sqrt((1 + a**2 + r)**2 - 4*a**2))",
    ),
}
