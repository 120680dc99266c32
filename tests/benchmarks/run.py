"""Times the package beside each baseline: python tests/benchmarks/run.py

Each run is a fresh process, so no cache carries over. The exit status is 1 if an answer disagrees or a target is
missed.
"""

import compileall
import json
import math
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

REPEATS = 5
WORKLOADS = str(Path(__file__).with_name("workloads.py"))
README_COMMAND = ["-m", "wiener_sym", "solve", "--signal", "0.95^|k|", "--noise", "2"]
# First-order problems of the other kinds, each with something that its output must hold.
IN_NOISE = ["; x(n) = s(n) + v(n); var(w) = 1; var(v) = 2", "--estimate", "s", "--from", "x"]
KINDS = {
    "A random walk": (["solve", "--model", "s(n) = s(n-1) + w(n)" + IN_NOISE[0], *IN_NOISE[1:]], "Kalman gain = 1/2"),
    "A mean": (["solve", "--model", "s(n) = 2 + 0.5 s(n-1) + w(n)" + IN_NOISE[0], *IN_NOISE[1:]], "offset ="),
    "A loop of equations": (
        ["solve", "--model", "s(n+1) = 1.2 s(n) + u(n) + w(n); u(n) = -0.7 s(n)" + IN_NOISE[0], *IN_NOISE[1:]],
        "Kalman gain =",
    ),
    "Given lags": (["solve", "--model", "r_s(0) = 2; r_s(1) = 1" + IN_NOISE[0], *IN_NOISE[1:], "--taps", "2"], "14/15"),
    "A linear predictor": (["predictor", "0.95^|k|", "--order", "1"], "0.0975"),
}
ORDERS = (5, 10, 20, 50, 100)
MAX_MEGABYTES = 500


@dataclass
class Measured:
    seconds: float
    megabytes: float
    answer: object


def process(arguments):
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, encoding="utf-8") as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(arguments)}")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Measured(time.perf_counter() - start, kilobytes / 1024, output)


def work(name, size):
    run = process([WORKLOADS, name, str(size)])
    seconds, answer = json.loads(run.answer)
    return Measured(seconds, run.megabytes, answer)


def median(run, *arguments, repeats=REPEATS):
    runs = [run(*arguments) for _ in range(repeats)]
    return Measured(statistics.median(r.seconds for r in runs), max(r.megabytes for r in runs), runs[0].answer)


def quadrature(denominator_source, *arguments):
    """In a child too, because a child's peak memory starts from its parent's."""
    call = f"causal_by_quadrature({denominator_source}, *{arguments!r})"
    script = f"import runpy; globals().update(runpy.run_path({WORKLOADS!r})); print(json.dumps({call}))"
    return json.loads(process(["-c", script]).answer)


def agree(ours, theirs):
    pairs = zip(ours, theirs[: len(ours)], strict=True)
    return all(abs(Fraction(a) / Fraction(b) - 1) < Fraction(1, 10**28) for a, b in pairs)


def agree_as_floats(ours, theirs):
    return all(abs(float(a) - float(b)) < 1e-11 for a, b in zip(ours, theirs, strict=True))


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def header(*cells):
    row(*cells)
    print("|" + "---|" * len(cells))


def compared(title, ours, baseline, most, agrees):
    ratio = ours.seconds / baseline.seconds
    met = ratio <= most and ours.megabytes < MAX_MEGABYTES
    times = (f"{ours.seconds:.3f}", f"{baseline.seconds:.3f}", f"{ratio:.2g}", f"{most:g}")
    memory = f"{ours.megabytes:.0f} / {baseline.megabytes:.0f}"
    row(title, *times, memory, "yes" if agrees else "NO", "met" if met else "MISSED")
    return met and agrees


def against_baselines():
    header("Work", "Ours (s)", "Baseline (s)", "Ratio", "At most", "Peak MB, ours / baseline", "Agrees", "Target")
    plain, ours = median(work, "causal_by_plain_sympy", 4, repeats=3), median(work, "causal", 4)
    yield compared("Causal, AR(4)", ours, plain, 0.01, agree(ours.answer, plain.answer))
    ours = median(work, "causal", 50)
    yield compared("Causal, AR(50)", ours, plain, 1, agree(ours.answer, quadrature("ar_denominator(50)")))
    flint, ours = median(work, "fir_by_flint", 200), median(work, "fir", 200)
    yield compared("FIR, 200 taps", ours, flint, 2, ours.answer == flint.answer)
    importing, ours = median(process, ["-c", "import sympy"]), median(process, README_COMMAND)
    yield compared("The README's command", ours, importing, 2.5, "(sqrt(126321) - 117)/722" in ours.answer)
    for order, most, denominator in ((1, 1, "[1, '-4/5']"), (2, 10, "[1, '-1/2', '1/4']")):
        ours = median(work, "symbolic", order)
        agrees = agree(ours.answer, quadrature(denominator, "9/25", 1))
        yield compared(f"Symbolic, order {order}", ours, importing, most, agrees)
    ours = median(work, "closed_forms", 0, repeats=3)
    agrees = agree(ours.answer, work("closed_forms_by_literature", 0).answer)
    yield compared(f"{len(ours.answer)} published forms", ours, importing, len(ours.answer) / 2, agrees)
    ours = median(work, "limit_and_series", 0)
    yield compared("A limit and a series", ours, importing, 1, ours.answer == ["q/(1 - a**2)", "-r**2/q + r + O(r**3)"])


def at_size():
    flint, ours = median(work, "fir_by_flint", 500, repeats=3), median(work, "fir", 500)
    yield compared("FIR, 500 taps", ours, flint, 1 / 25, ours.answer == flint.answer)
    importing, ours = median(process, ["-c", "import sympy"]), median(work, "fir_from_data", 512)
    agrees = agree_as_floats(ours.answer, work("fir_by_scipy", 512).answer)
    yield compared("512 taps from data", ours, importing, 2, agrees)
    rational, ours = median(work, "three_filters", 0), median(work, "three_filters", 1)
    pole, noise = math.exp(-0.1), 10**-0.3
    error = float(quadrature(f"[1, {-pole}]", 1 - pole**2, noise)[1])
    yield compared("Irrational numbers", ours, rational, 3, f"MSE ≈ {error:.6f}" in ours.answer[2])
    half, ours = (median(work, "transfer_and_mse", order, repeats=3) for order in (100, 200))
    agrees = agree(ours.answer, quadrature("three_digit_denominator(200)", 1, 1, 8192, 80))
    yield compared("Three-digit poles, order 200", ours, half, 4.5, agrees)
    solving, ours = (median(work, name, 100, repeats=3) for name in ("causal_with_mse", "verified"))
    yield compared("`verify()`, AR(100)", ours, solving, 5, ours.answer == ["True"])
    plain, ours = (median(work, name, 10_000) for name in ("lambdified_by_sympy", "lambdified"))
    yield compared("`lambdify`, 10,000 points", ours, plain, 3, agree_as_floats(ours.answer, plain.answer))


def other_kinds():
    one, ours = median(work, "causal_with_mse", 4), median(work, "two_channels", 4)
    agrees = agree_as_floats(ours.answer, work("two_channels_by_numpy", 4).answer)
    yield compared("Two channels, AR(4)", ours, one, 10, agrees)
    discrete, ours = median(work, "causal_with_mse", 20), median(work, "continuous", 20)
    agrees = agree(ours.answer, work("continuous_by_quadrature", 20).answer)
    yield compared("Continuous time, order 20", ours, discrete, 3, agrees)
    ours = median(work, "beside_the_filter", 20)
    yield compared("Beside the filter, AR(20)", ours, discrete, 5, agree(ours.answer[:1], discrete.answer[1:]))
    plain, ours = (median(work, name, 100, repeats=3) for name in ("eigenvalues_by_mpmath", "eigenvalues"))
    yield compared("Eigenvalues, 100 taps", ours, plain, 0.5, agree_as_floats(ours.answer, plain.answer))
    readme = median(process, README_COMMAND)
    for title, (arguments, expected) in KINDS.items():
        ours = median(process, ["-m", "wiener_sym", *arguments])
        yield compared(title, ours, readme, 1.5, expected in ours.answer)


def growth():
    header("Order", "Filter (s)", "With MSE (s)", "Ratio to order 5", "Peak MB", "Agrees")
    first = None
    for order in ORDERS:
        alone, both = (median(work, name, order, repeats=3) for name in ("causal", "causal_with_mse"))
        first = first or both
        agrees = agree(both.answer, quadrature(f"ar_denominator({order})"))
        times = (f"{alone.seconds:.3f}", f"{both.seconds:.3f}", f"{both.seconds / first.seconds:.1f}")
        row(str(order), *times, f"{both.megabytes:.0f}", "yes" if agrees else "NO")
        yield agrees


if __name__ == "__main__":
    # An installed package has its bytecode, as SymPy does here, but a checkout may have none.
    compileall.compile_dir(Path(__file__).parents[2] / "wiener_sym", quiet=1)
    passed = [*against_baselines(), *at_size(), *other_kinds()]
    print()
    passed += growth()
    sys.exit(0 if all(passed) else 1)
