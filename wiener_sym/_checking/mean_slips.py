"""The slips of a filter for processes with means."""

from collections.abc import Iterator
from functools import cache, partial

import sympy as sp

from wiener_sym._algebra.scalars.inspection import squared_modulus
from wiener_sym._checking.slips import Slip
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.means import constant_mean


def mean_slips(solved: Solution, name: str) -> Iterator[Slip]:
    problem, write = solved.problem, solved.write
    if not any(problem.means):
        return
    desired, observed, *_ = (cache(partial(constant_mean, mean)) for mean in problem.means)
    if name == "offset":
        gain, meaning = ("H(0)", "the integral of h") if solved.time.is_continuous else ("H(1)", "the sum of the taps")
        equation = "differential" if solved.time.is_continuous else "difference"
        yield "The means were left out. The offset makes the mean of the error zero.", lambda: sp.S.Zero
        yield f"The sign is reversed: the offset is E[d] - {gain} E[x].", lambda: -solved.offset
        yield f"This is the mean of d. The filter passes {gain} times that of x already.", lambda: write(desired())
        yield f"The mean of x must be multiplied by {gain}, {meaning}.", lambda: write(desired() - observed())
        feedback = f"This is the constant term of the {equation} equation. Its feedback builds that up to the offset."
        yield feedback, lambda: solved.constant_term
        doubled = "The offset was used as the equation's constant term, which the feedback builds up further."
        yield doubled, lambda: solved.offset**2 / solved.constant_term
    elif name == "unfiltered_mse":
        bias = "This is the variance of d - x. The square of its mean, the bias, adds to the MSE."
        yield bias, lambda: solved.unfiltered_mse - write(squared_modulus(desired() - observed()))
    elif name == "mse":
        yield (
            "This is the error of H alone. The offset takes its bias away.",
            lambda: solved.mse + abs(solved.offset) ** 2,
        )
        square = "This starts from the mean square of d. With the offset, only its variance counts."
        yield square, lambda: solved.mse + write(squared_modulus(desired()))
