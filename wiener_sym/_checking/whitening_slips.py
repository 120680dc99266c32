"""What slips in factoring S_x do to the filter."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr, two_sided_expr
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import gathered, multiplied
from wiener_sym._checking.answers import SHAPES, Shape, compared_value
from wiener_sym._checking.slips import Slip, choices_of_zeros, with_mirror_images, wrong_side
from wiener_sym._errors import UnsupportedError
from wiener_sym._theory.filters.causal.one_channel import CausalSolution, solve_causal
from wiener_sym._theory.filters.solution import Solution


def whitening_slips(solved: Solution, name: str) -> Iterator[Slip]:
    if name == "poles":
        for places in choices_of_zeros(solved.poles) if solved.kind == "causal" else ():
            yield wrong_side(solved.time), partial(with_mirror_images, solved.poles, places, solved.time)
    if name in ("poles", "zeros", "roc"):
        return
    causal = cache(lambda: solved if isinstance(solved, CausalSolution) else solve_causal(solved.problem))
    for power, where in ((2, "both factors"), (1, "one factor")):
        sentence = f"The gain of S_x was left out of {where}."
        for real_error in (True, False) if SHAPES[name] is Shape.NUMBER else (True,):
            yield sentence, partial(_without_gain, solved, causal, name, power, real_error)
    if isinstance(solved, CausalSolution) and SHAPES[name] is Shape.FUNCTION and not solved.time.is_continuous:
        inside = solved.factorization.zeros_inside
        for moved in dict.fromkeys([*((factor,) for factor in inside), inside]):
            yield wrong_side(solved.time), partial(_with_zeros_outside, solved, moved, True)
            yield wrong_side(solved.time), partial(_with_zeros_outside, solved, moved, False)


def _without_gain(
    solved: Solution, causal: Callable[[], CausalSolution], name: str, power: int, real_error: bool
) -> sp.Expr:
    """The error is either the real one, or what R_d(0) minus the sum of h(i) R_dx(i) then gives."""
    scale = causal().factorization.gain ** power
    if SHAPES[name] is not Shape.NUMBER:
        return scale * compared_value(solved, name)
    if solved.problem.known_desired.has_impulses:
        raise UnsupportedError("The desired process has no finite power to start from.")
    explained = solved.write(solved.problem.known_desired.at_zero(solved.solved_under.copy())) - solved.mse
    mse = solved.mse + explained * ((1 - scale) ** 2 if real_error else 1 - scale)
    return mse if name == "mse" else 10 * sp.log(solved.unfiltered_mse / mse, evaluate=False) / sp.log(10)


def _with_zeros_outside(solved: CausalSolution, moved: tuple[Factor, ...], by_habit: bool) -> sp.Expr:
    """The factor is then M times an all-pass A, and the filter [G A]+ / (M A).

    The poles that S- now brings lie inside the circle. By habit they are still taken for anticausal.
    """
    G, inside, conditions = solved.G, multiplied(moved), solved.solved_under
    passed = replace(G, top=G.top * inside.adjoint())
    if by_habit:
        anticausal = gathered([*G.anticausal_poles, *(factor.time_reversed() for factor in moved)])
        passed = replace(passed, anticausal_poles=anticausal, scale=passed.scale / inside.leading).delayed(
            -inside.degree
        )
    else:
        passed = replace(passed, causal_poles=gathered(G.causal_poles + moved))
    all_pass = laurent_expr(inside.adjoint(), conditions) / laurent_expr(inside, conditions)
    return two_sided_expr(passed.causal_part(), conditions) / (solved.factorization.monic * all_pass)
