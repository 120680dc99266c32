"""The slips of a linear predictor."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate

import sympy as sp

from wiener_sym._algebra.numeric.conjugates import conjugated, mirrored_formula
from wiener_sym._checking.conjugate_slips import conjugate_slips
from wiener_sym._checking.mean_slips import mean_slips
from wiener_sym._checking.slips import Slip
from wiener_sym._kinds.predictor.solving import Predictor, solve_predictor
from wiener_sym._records import Value
from wiener_sym._symbols import z


def predictor_slips(solved: Predictor, name: str) -> Iterator[Slip]:
    if name in ("coefficients", "mse"):
        yield from conjugate_slips(solved.fir, "taps" if name == "coefficients" else name)
    if name == "coefficients":
        signs = "These are the a_i of the error filter. The predictor's coefficients have the opposite sign."
        yield signs, lambda: tuple(-c for c in solved.coefficients)
        yield f"{signs} They do not include the leading 1.", lambda: (sp.S.One, *(-c for c in solved.coefficients))
        yield "These are the coefficients in reversed order: c_1 weighs x(n-1).", lambda: solved.coefficients[::-1]
        for sign in (1, -1):
            stages = "These are the reflection coefficients. Each order also updates the earlier coefficients."
            yield stages, partial(lambda s: tuple(s * value for value in solved.reflection_coefficients), sign)
    elif name == "error_filter":
        yield "The signs are wrong: the error filter is 1 less the predictor.", lambda: 2 - solved.error_filter
        yield "This is the predictor. The error filter is 1 less that.", lambda: 1 - solved.error_filter
        yield "This is 1/A(z), which makes the process from its innovations.", lambda: 1 / solved.error_filter
        yield (
            "This is the filter of the backward error.",
            lambda: mirrored_formula(solved.error_filter) / z**solved.order,
        )
    elif name == "reflection_coefficients":
        last = "These are the coefficients of the last order. k_m is the last coefficient at order m."
        yield last, lambda: solved.coefficients
        yield "These are in reversed order.", lambda: solved.reflection_coefficients[::-1]
    elif name in ("mse", "errors"):
        yield from _error_slips(solved, name)
    elif name == "zeros":
        yield (
            "These are the reciprocals: solve A(z) = 0 for z, not for 1/z.",
            lambda: tuple(1 / p for p in solved.zeros),
        )
    elif name == "offset":
        yield from mean_slips(solved.fir, name)
    for order in filter(None, (solved.order - 1, solved.order + 1)):
        other = partial(lambda p: getattr(solve_predictor(solved.process, p), name), order)
        yield f"This is for order {order}, not {solved.order}.", other


def _error_slips(solved: Predictor, name: str) -> Iterator[Slip]:
    def with_steps(step: Callable[[sp.Expr, sp.Expr], sp.Expr]) -> Value:
        errors = tuple(accumulate(solved.reflection_coefficients, step, initial=solved.errors[0]))
        return errors if name == "errors" else errors[-1]

    power = solved.errors[0]
    for sign in (1, -1):
        unsquared = partial(lambda s, error, k: error * (1 + s * k), sign)
        yield "k_m was not squared: each order multiplies the error by 1 - k_m^2.", partial(with_steps, unsquared)
    if solved.is_complex:
        unconjugated = "A conjugate is missing: each order multiplies the error by 1 - |k_m|^2, not by 1 - k_m^2."
        yield unconjugated, partial(with_steps, lambda error, k: error * (1 - k**2))
    earlier = "Each order multiplies the error before it by 1 - k_m^2, not R(0)."
    yield earlier, partial(with_steps, lambda _, k: power * (1 - k * conjugated(k)))
    relative = "This is relative to R(0). The recursion starts from P_0 = R(0), not from 1."
    yield relative, lambda: tuple(error / power for error in solved.errors) if name == "errors" else solved.mse / power
