"""The work that the benchmark times. Run as a script, it does one piece and prints the seconds and the answer."""

import json
import math
import random
import sys
import time
from fractions import Fraction
from pathlib import Path

import mpmath
import sympy as sp
from flint import fmpq, fmpq_mat

DIGITS = 30
ECHO = [0, 1, Fraction(1, 2)]
POINT = {"a": "4/5", "a_1": "1/2", "a_2": "-1/4", "q": "9/25", "r": "1"}


def ar_denominator(order):
    """Seeded, with the moduli of the coefficients after the first adding up to less than one, so that it is stable."""
    generator = random.Random(order)
    weights = [generator.choice([-1, 1]) * generator.randint(1, 9) for _ in range(order)]
    return [Fraction(1), *(Fraction(weight, sum(map(abs, weights)) + 1) for weight in weights)]


def three_digit_denominator(order):
    """With seeded, distinct real poles such as -0.417."""
    coefficients = [Fraction(1)]
    for pole in random.Random(1).sample(range(-900, 901), order):
        pairs = zip([*coefficients, 0], [0, *coefficients], strict=True)
        coefficients = [own - Fraction(pole, 1000) * earlier for own, earlier in pairs]
    return coefficients


def measured_autocovariance(count):
    """Of 3,000 seeded samples of an AR(2) process."""
    draws, x = random.Random(1), [0.0, 0.0]
    for _ in range(3000):
        x.append(1.2 * x[-1] - 0.6 * x[-2] + draws.random() - 0.5)
    return [math.fsum(a * b for a, b in zip(x, x[lag:], strict=False)) / len(x) for lag in range(count + 1)]


def causal_filter(denominator, drive=1, noise=1):
    from wiener_sym import Process, WienerProblem

    signal = Process.white(drive).filter(([1], denominator))
    return WienerProblem(signal, signal + Process.white(noise)).causal()


def causal(order):
    return [causal_filter(ar_denominator(order)).transfer.subs(sp.Symbol("z"), 2).evalf(DIGITS)]


def causal_with_mse(order):
    return transfer_and_mse(ar_denominator(order))


def transfer_and_mse(denominator):
    result = causal_filter(denominator)
    return [result.transfer.subs(sp.Symbol("z"), 2).evalf(DIGITS), result.mse.evalf(DIGITS)]


def resonances(order):
    """A denominator in descending powers of s: seeded, stable quadratics with one-digit decimals."""
    draws, s = random.Random(order), sp.Symbol("s")
    tenths = [[sp.Rational(draws.randint(2, most), 10) for most in (12, 19)] for _ in range(order // 2)]
    return sp.Poly(sp.prod(s**2 + damping * s + square for damping, square in tenths), s).all_coeffs()


def continuous(denominator):
    from wiener_sym.continuous import Process, WienerProblem, s

    signal = Process.white().filter(([1], denominator))
    result = WienerProblem(signal, signal + Process.white()).causal()
    return [result.transfer.subs(s, 2).evalf(DIGITS), result.mse.evalf(DIGITS)]


def continuous_by_quadrature(denominator):
    """With L = log(1 + S_s/r) on the axis, log S+(2) is a Poisson integral of L, and the MSE is r times its mean."""
    with mpmath.workdps(DIGITS + 10):
        coefficients = [mpmath.mpf(c.p) / c.q for c in denominator]
        edges = [*mpmath.linspace(0, 3, 61), mpmath.inf]

        def mean(weight):
            def level(omega):
                return weight(omega) * mpmath.log1p(abs(mpmath.polyval(coefficients, 1j * omega)) ** -2)

            return mpmath.quad(level, edges) / mpmath.pi

        values = -mpmath.expm1(-mean(lambda omega: 2 / (4 + omega**2))), mean(lambda omega: 1)
        return [mpmath.nstr(value, DIGITS + 2) for value in values]


def two_channels(order):
    """The second sensor is late and has an echo, so the two are not one signal in white noises."""
    from wiener_sym import Process, WienerProblem

    signal = Process.white().filter(([1], ar_denominator(order)))
    result = WienerProblem(signal, [signal + Process.white(), signal.filter((ECHO, [1])) + Process.white()]).causal()
    return [*(H.subs(sp.Symbol("z"), 2).evalf(DIGITS) for H in result.transfer), result.mse.evalf(DIGITS)]


def two_channels_by_numpy(order):
    """From a long block Toeplitz solve."""
    sys.path.append(str(Path(__file__).parents[1]))
    from sensors import DIRECT, Sensors

    taps, error = Sensors(([1], ar_denominator(order)), [(DIRECT, DIRECT), ((ECHO, [1]), DIRECT)]).oracle.causal()
    return [*(sum(h / 2.0**lag for lag, h in own.items()) for own in taps), error]


def fir_from_data(r):
    from wiener_sym import WienerProblem

    result = WienerProblem.from_correlations(r[:-1], r[1:], r[0]).fir(len(r) - 1)
    str(result)
    return result.to_ba()[0].tolist()


def fir_by_scipy(r):
    from scipy.linalg import solve_toeplitz

    return solve_toeplitz(r[:-1], r[1:]).tolist()


def three_filters(irrational):
    from wiener_sym import Process, WienerProblem

    correlation, noise = ("exp(-0.1|k|)", "10^(-0.3)") if irrational else ("0.9^|k|", "0.5")
    signal = Process.from_autocorrelation(correlation)
    problem = WienerProblem(signal, signal + Process.white(noise))
    return [str(result) for result in (problem.fir(3), problem.noncausal(), problem.causal())]


def causal_by_plain_sympy(order):
    """H = [S_s / S-]+ / S+ from all_roots and residues, with A(z) = z^order A(1/z) for the AR polynomial."""
    z = sp.Symbol("z")
    forward = sp.Poly([sp.Rational(c) for c in ar_denominator(order)], z)
    backward = sp.Poly(forward.all_coeffs()[::-1], z)
    numerator = forward * backward + sp.Poly(z**order, z)
    inside = [root for root in numerator.all_roots() if abs(root.evalf(15)) < 1]
    gain = numerator.LC() / sp.prod(-root for root in inside)
    slope = forward.diff().as_expr()
    causal_part = sum(
        pole ** (order - 1) / (slope.subs(z, pole) * sp.prod(1 - root * pole for root in inside)) / (1 - pole / z)
        for pole in forward.all_roots()
    )
    transfer = causal_part * forward.as_expr() / (gain * sp.prod(z - root for root in inside))
    return [sp.re(transfer.subs(z, 2).evalf(DIGITS))]


def causal_by_quadrature(denominator, drive=1, noise=1, points=8192, spare_digits=10):
    """H(2) and the MSE from the Szego-Kolmogorov integrals: H = 1 - r / (S+(oo) S+), and MSE = r h(0)."""
    with mpmath.workdps(DIGITS + spare_digits):
        coefficients = [mpmath.mpmathify(Fraction(c)) for c in denominator]
        drive, noise = (mpmath.mpmathify(Fraction(value)) for value in (drive, noise))
        circle = mpmath.unitroots(points)
        logs = [mpmath.log(drive + noise * abs(mpmath.polyval(coefficients, w)) ** 2) for w in circle]
        at_infinity = mpmath.fsum(logs) / points / 2
        at_two = mpmath.fsum(v * (2 + w) / (2 - w) for v, w in zip(logs, circle, strict=True)).real / points / 2
        transfer = 1 - noise * mpmath.polyval(coefficients[::-1], 0.5) / mpmath.exp(at_infinity + at_two)
        return [str(transfer), str(noise * (1 - noise / mpmath.exp(2 * at_infinity)))]


def fir(taps):
    from wiener_sym import Process, WienerProblem

    signal = Process.from_autocorrelation("0.95^|k|")
    return WienerProblem(signal, signal + Process.white(2)).fir(taps).taps


def fir_system(taps):
    cross = [fmpq(19, 20) ** lag for lag in range(taps)]
    matrix = [[cross[abs(i - j)] + 2 * (i == j) for j in range(taps)] for i in range(taps)]
    return fmpq_mat(matrix), fmpq_mat(taps, 1, cross)


def beside_the_filter(order):
    """Give first what can be checked: the power of the error as a process."""
    result = causal_filter(ar_denominator(order))
    values = [result.error.variance, result.output_snr, result.magnitude_squared.subs("omega", 1)]
    return [value.evalf(DIGITS) for value in values]


def eigenvalues(taps):
    from wiener_sym import Process, WienerProblem

    signal = Process.from_autocorrelation("0.95^|k|")
    return [value.evalf(17) for value in WienerProblem(signal, signal + Process.white(2)).fir(taps).eigenvalues]


def eigenvalues_by_mpmath(taps):
    with mpmath.workdps(20):
        rows = [[mpmath.mpf("0.95") ** abs(i - j) + 2 * (i == j) for j in range(taps)] for i in range(taps)]
        return list(mpmath.eigsy(mpmath.matrix(rows), eigvals_only=True))


def symbolic(order):
    result = causal_filter([1, "-a"] if order == 1 else [1, "-a_1", "-a_2"], "q", "r")
    return [result.transfer, result.mse, *result.conditions]


def published_forms(_):
    sys.path.append(str(Path(__file__).parents[1]))
    import published_forms

    return published_forms


def closed_forms(module):
    return [getattr(solve(), name) for solve, name, _ in module.FORMS.values()]


def closed_forms_by_literature(module):
    return [sp.sympify(text, {"N": sp.Symbol("N")}) for _, _, text in module.FORMS.values()]


def limit_and_series(_):
    result = causal_filter([1, "-a"], "q", "r")
    return [result.limit(result.mse, "r", "oo"), result.series(result.mse, "r", 0, 3)]


def fir_by_flint(system):
    return system[0].solve(system[1]).entries()


def verified(result):
    return [result.verify().ok]


def solved(order):
    result = causal_filter(ar_denominator(order))
    result.mse.evalf(DIGITS)
    return result


def error_on_a_grid(count):
    import numpy

    from wiener_sym import Process, WienerProblem

    signal = Process.from_autocorrelation("a^|k|")
    mse = WienerProblem(signal, signal + Process.white("r")).causal().mse
    # The first call imports much of NumPy.
    sp.lambdify([], 1, "numpy")
    return mse, numpy.linspace(0.01, 0.99, count), numpy.geomspace(0.1, 10, count)


def lambdified(given):
    mse, poles, noises = given
    return sp.lambdify(sp.symbols("a r"), mse, "numpy")(poles, noises)[::1000].tolist()


def lambdified_by_sympy(given):
    mse, *arrays = given
    return lambdified((mse.func(*mse.args), *arrays))


# What some pieces of work take in the place of a size.
INPUTS = {
    "fir_by_flint": fir_system,
    "fir_from_data": measured_autocovariance,
    "fir_by_scipy": measured_autocovariance,
    "transfer_and_mse": three_digit_denominator,
    "verified": solved,
    "closed_forms": published_forms,
    "closed_forms_by_literature": published_forms,
    "lambdified": error_on_a_grid,
    "lambdified_by_sympy": error_on_a_grid,
    "continuous": resonances,
    "continuous_by_quadrature": resonances,
}


def timed(name, size):
    """Imports are over before the clock starts, and so is making the input."""
    if name == "fir_from_data":
        import numpy  # noqa: F401
    if "_by_" not in name:
        from wiener_sym import Process  # noqa: F401
    given = INPUTS.get(name, int)(size)
    start = time.perf_counter()
    answer = globals()[name](given)
    seconds = time.perf_counter() - start
    if name == "symbolic":
        answer = [value.subs(POINT | {"z": 2}).evalf(DIGITS) for value in answer[:2]]
    if name.startswith("closed_forms"):
        answer = [
            value.subs({sp.Symbol(key): own for key, own in given.POINT.items()}).evalf(DIGITS) for value in answer
        ]
    return seconds, answer


if __name__ == "__main__":
    seconds, answer = timed(sys.argv[1], int(sys.argv[2]))
    print(json.dumps([seconds, [str(value) for value in answer]]))
