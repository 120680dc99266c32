"""A causal filter in floating point, for NumPy, SciPy and python-control."""

import math
import sys
import warnings
from collections.abc import Mapping

import sympy as sp
from flint import fmpq

from wiener_sym._algebra.circle.sides import Side, sides_of_roots
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.scalars.factoring import irreducible_factors
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._errors import UnsupportedError
from wiener_sym._extras import TransferFunction, dlti, ndarray, optional_module, require_no_parameters
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.solution import Solution

_DIGITS = 20


def to_ba(solution: Solution) -> tuple[ndarray, ndarray]:
    """In powers of z^-1, as ``lfilter`` reads them: a delay is leading zeros in b."""
    _require_causal(solution)
    above, below = solution.coefficients
    require_no_parameters(sp.Tuple(*above.values(), *below.values()).free_symbols, "Export")
    numpy = optional_module("numpy", "export")
    b, a = numpy.array(_floats(above)), numpy.array(_floats(below))
    rounded = Poly(fmpq(*value.as_integer_ratio()) for value in a.tolist())
    if any(set(sides_of_roots(factor)) != {Side.INSIDE} for factor, _ in irreducible_factors(rounded)):
        warnings.warn(
            "Rounding the coefficients to floats has moved a pole onto or past the unit circle, so the "
            "exported filter is not stable. The exact one is: samples() gives its impulse response.",
            RuntimeWarning,
            stacklevel=4,
        )
    return b, a


def to_dlti(solution: Solution) -> dlti:
    numerator, denominator = _in_powers_of_z(solution)
    system = optional_module("scipy.signal", "export").dlti([1.0], denominator)
    # The constructor would drop leading coefficients below 1e-14, however small the others are.
    system.num = numerator
    return system


def to_control(solution: Solution) -> TransferFunction:
    numerator, denominator = _in_powers_of_z(solution)
    return optional_module("control", "export").TransferFunction(numerator, denominator, dt=True)


def _require_causal(solution: Solution) -> None:
    if solution.kind == "noncausal":
        raise UnsupportedError(
            "Only a causal filter can be exported, and the noncausal filter may use future samples. "
            "Use causal(), with a delayed desired process to come close to it, or take samples(lags)."
        )
    if isinstance(solution, FirSolution) and (lead := -solution.lags[0]) > 0:
        raise UnsupportedError(
            f"Only a causal filter can be exported, and this one has the negative lag {-lead}. "
            f"For the same taps, delay the desired process by {lead} and add {lead} to each lag."
        )


def _floats(by_lag: Mapping[int, sp.Expr]) -> list[float]:
    values = [float(evaluate(by_lag.get(lag, sp.S.Zero), _DIGITS)) for lag in range(max(by_lag, default=0) + 1)]
    if by_lag and not sys.float_info.min <= max(map(abs, values)) < math.inf:
        raise UnsupportedError("The coefficients are outside the range of floats. Rescale the processes.")
    return values


def _in_powers_of_z(solution: Solution) -> tuple[list[float], list[float]]:
    """Padding both to one length multiplies them by the same power of z."""
    b, a = (side.tolist() for side in to_ba(solution))
    b, a = b + [0.0] * (len(a) - len(b)), a + [0.0] * (len(b) - len(a))
    first = next((i for i, value in enumerate(b) if value), len(b) - 1)
    return b[first:], a
