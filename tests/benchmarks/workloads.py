"""The work that the benchmark times. Run as a script, it does one piece and prints the seconds and the answer."""

import json
import random
import sys
import time
from fractions import Fraction

import mpmath
import sympy as sp
from flint import fmpq, fmpq_mat

DIGITS = 30
POINT = {"a": "4/5", "a_1": "1/2", "a_2": "-1/4", "q": "9/25", "r": "1"}


def ar_denominator(order):
    """Seeded, with the moduli of the coefficients after the first adding up to less than one, so that it is stable."""
    generator = random.Random(order)
    weights = [generator.choice([-1, 1]) * generator.randint(1, 9) for _ in range(order)]
    return [Fraction(1), *(Fraction(weight, sum(map(abs, weights)) + 1) for weight in weights)]


def causal_filter(denominator, drive=1, noise=1):
    from wiener_sym import Process, WienerProblem

    signal = Process.white(drive).filter(([1], denominator))
    return WienerProblem(signal, signal + Process.white(noise)).causal()


def causal(order):
    return [causal_filter(ar_denominator(order)).transfer.subs(sp.Symbol("z"), 2).evalf(DIGITS)]


def causal_with_mse(order):
    result = causal_filter(ar_denominator(order))
    return [result.transfer.subs(sp.Symbol("z"), 2).evalf(DIGITS), result.mse.evalf(DIGITS)]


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


def causal_by_quadrature(denominator, drive=1, noise=1, points=8192):
    """H(2) and the MSE from the Szego-Kolmogorov integrals: H = 1 - r / (S+(oo) S+), and MSE = r h(0)."""
    with mpmath.workdps(DIGITS + 10):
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


def symbolic(order):
    result = causal_filter([1, "-a"] if order == 1 else [1, "-a_1", "-a_2"], "q", "r")
    return [result.transfer, result.mse, *result.conditions]


def timed(name, size):
    """Imports are over before the clock starts, and so is building the baseline's matrix."""
    if name == "fir_by_flint":
        matrix, right = fir_system(size)
        start = time.perf_counter()
        solution = matrix.solve(right)
        return time.perf_counter() - start, solution.entries()
    if name != "causal_by_plain_sympy":
        from wiener_sym import Process  # noqa: F401
    start = time.perf_counter()
    answer = globals()[name](size)
    seconds = time.perf_counter() - start
    if name == "symbolic":
        answer = [value.subs(POINT | {"z": 2}).evalf(DIGITS) for value in answer[:2]]
    return seconds, answer


if __name__ == "__main__":
    seconds, answer = timed(sys.argv[1], int(sys.argv[2]))
    print(json.dumps([seconds, [str(value) for value in answer]]))
