"""A result of each kind that courses set, for the tests of what every result can do."""

from wiener_sym import Process, WienerProblem, linear_predictor, parse_model, spectral_factor

STATES = "a(n+1) = 0.5 a(n) + 0.4 b(n) + w(n); b(n+1) = -0.3 a(n) + 0.6 b(n) + 1; x(n) = a(n) + v(n)"


def posed(lines, desired="s", advance=0):
    model = parse_model(f"{lines}; var(w) = 1; var(v) = 2")
    return WienerProblem(model[desired].advance(advance), model["x"])


def in_noise(signal, advance=0):
    return posed(f"{signal}; x(n) = s(n) + v(n)", advance=advance)


def walk(advance=0):
    return in_noise("s(n) = s(n-1) + w(n)", advance)


def with_mean():
    return in_noise("s(n) = 2 + 0.5 s(n-1) + w(n)")


def unnamed(signal, advance=0):
    return WienerProblem(signal.advance(advance), signal + Process.white(1) + 1)


def two_sensors(second):
    model = parse_model(f"R_s(k) = 0.8^|k|; var(u) = 1; var(v) = 2; x1(n) = s(n) + u(n); x2(n) = {second} + v(n)")
    return WienerProblem(model["s"], [model["x1"], model["x2"]])


def equaliser():
    model = parse_model("s ~ CN(0, 1); v ~ CN(0, 0.25); x(n) = (1 + j) s(n) + 0.5j s(n-1) + v(n)")
    return WienerProblem(model["s"], model["x"])


RESULTS = {
    "walk": lambda: walk().causal(),
    "walk, noncausal": lambda: walk().noncausal(),
    "walk ahead": lambda: walk(2).causal(),
    "walk behind": lambda: walk(-1).causal(),
    "walk far behind": lambda: in_noise("s(n) = s(n-1) + w(n) - 0.5 w(n-1)", -10).causal(),
    "walk, m ahead": lambda: walk("m").causal(),
    "walk in the noise": lambda: posed("s(n) = w(n); u(n) = u(n-1) + v(n); x(n) = s(n) + u(n)").causal(),
    "cycle": lambda: in_noise("s(n) = s(n-1) - s(n-2) + w(n)").causal(),
    "cycle, m ahead": lambda: in_noise("s(n) = s(n-1) - s(n-2) + w(n)", "m").causal(),
    "drift": lambda: unnamed((Process.white(1) + 2).filter("1/(1 - L)"), 1).causal(),
    "walk, biased noise": lambda: unnamed(Process.white(1).filter("1/(1 - L)")).causal(),
    "factor of a walk": lambda: spectral_factor(Process.white(1).filter("1/(1 - L)") + Process.white(2)),
    "states": lambda: posed(STATES, "b").causal(),
    "mean": lambda: with_mean().causal(),
    "mean, FIR": lambda: unnamed(Process.from_autocorrelation("0.8^|k|") + 3).fir(2),
    "lags": lambda: in_noise("r_s(0) = 10; r_s(1) = 5; r_s(2) = 1").fir(3),
    "unnamed lags": lambda: unnamed(Process.from_lags([3, 2, 1]), 1).fir(2),
    "matrix": lambda: WienerProblem.from_correlations([[2, 0.5], [0.5, 1.25]], [1, 0.5], 1).fir(2),
    "predictor": lambda: linear_predictor([2, -1, "-1/4", "1/8"], 3),
    "long predictor": lambda: linear_predictor(Process.from_autocorrelation("0.9^|k| + delta(k)") + 1, 14),
    "predictor in letters": lambda: linear_predictor("a^|k| + delta(k)", 2),
    "statistics": lambda: (Process.white(3) + 1).filter("1/(1 - 0.5 L)").statistics(),
    "damped cosine": lambda: Process.white(1).filter("1/(1 - 0.5 L + 0.25 L^2)").statistics(),
    "moving average": lambda: Process.white(2).filter("1 + 0.5 L").statistics(),
    "filtered sinusoid": lambda: Process.from_autocorrelation("cos(pi k/3)").filter("1/(1 - 0.5 L)").statistics(),
    "statistics of lags": lambda: Process.from_lags([3, 2, 1]).filter("1 - L").statistics(),
    "statistics of a walk": lambda: Process.white(1).filter("1/(1 - L)").statistics(),
    "two sensors": lambda: two_sensors("s(n)").causal(),
    "two sensors, one tap": lambda: two_sensors("s(n)").fir(1),
    "two sensors in letters": lambda: two_sensors("g s(n)").causal(),
    "late sensor": lambda: two_sensors("s(n-1) + 3").causal(),
    "late sensor, noncausal": lambda: two_sensors("s(n-1)").noncausal(),
    "late sensor, own lags": lambda: two_sensors("s(n-1)").fir([[0, 1], [-1]]),
    "complex sensors": lambda: two_sensors("0.5j s(n-1)").causal(),
    "complex FIR": lambda: equaliser().fir(2),
    "complex noncausal": lambda: equaliser().noncausal(),
    "complex causal": lambda: equaliser().causal(),
    "complex mean": lambda: in_noise("s(n) = 1 + 2j + 0.5j s(n-1) + w(n)").causal(),
    "complex, m ahead": lambda: in_noise("s(n) = 0.5j s(n-1) + w(n)", "m").causal(),
    "complex walk": lambda: in_noise("s(n) = 1j s(n-1) + w(n)").causal(),
    "complex predictor": lambda: linear_predictor([4, "2 + 1j", "1j"], 2),
    "complex factor": lambda: spectral_factor("(5 + 4 sin(w))/(10 - 6 cos(w))"),
    "complex factor on the circle": lambda: spectral_factor("1 + sin(w)"),
    "complex statistics": lambda: (Process.white(3) + 1).filter("1/(1 - 0.5j L)").statistics(),
}
