"""The slips of a filter that is given or forces zeros, and of one on samples of a continuous process."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import sympy as sp

from wiener_sym._algebra.circle.two_sided import in_z
from wiener_sym._algebra.scalars.field import ONE, Scalar, dot
from wiener_sym._algebra.scalars.inspection import conjugate, squared_modulus
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._checking.question import Question, Rules
from wiener_sym._kinds.filter.answers.other_filters import value_of
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Trait
from wiener_sym._theory.filters.fir import FirSolution, fir_branches
from wiener_sym._theory.filters.given import GivenSolution
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.offset import bias_of
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution, channels_of

_MAX_TAPS = 24

GIVEN_SLIPS, SAMPLE_SLIPS = Rules(), Rules()


@GIVEN_SLIPS.of(Trait.OF_FILTER)
def _of_the_best(question: Question[GivenSolution]) -> Iterator[Slip]:
    solved = question.solved
    if solved.support is None or len(solved.support) <= _MAX_TAPS:
        sentence = "This belongs to the Wiener filter on the same lags, not to the one that is asked for."
        yield Slip(
            "other-filter", sentence, value_of(question, partial(solve, solved.problem, solved.kind, solved.support))
        )


@GIVEN_SLIPS.of("mse")
def _of_the_error(question: Question[GivenSolution]) -> Iterator[Slip]:
    solved, problem, conditions = question.solved, question.solved.problem, question.solved.solved_under.copy()
    if solved.has_infinite_error or not problem.is_stationary:
        return

    def shared() -> Scalar:
        """Give the real part of the correlation of d with the estimate."""
        pairs = zip(problem.crosses, solved.given.row, strict=True)
        terms = [(cross, lead, H) for cross, pieces in pairs for lead, H in pieces.items()]
        if problem.crosses[0].table is not None:
            ((cross, _, H),) = terms
            total = dot(H.top.conjugated(), cross.values(range(H.delay, H.delay + H.top.degree + 1), conditions))
        else:
            passed = (replace(R.filtered(H.mirrored()), horizon=R.horizon - lead) for R, lead, H in terms)
            total = sum(each.at_zero(conditions) for each in passed)
        return (total + conjugate(total)) / 2

    def less(times: int) -> sp.Expr:
        return solved.write(solved.error + times * shared())

    sentence = "MSE = R_d(0) - sum of h(i) R_dx(i) holds for a Wiener filter only. This one needs all three terms."
    yield Slip("short-formula", sentence, lambda: solved.write(problem.known_desired.at_zero(conditions) - shared()))
    yield Slip("cross-term-once", "The cross term of the square counts twice: it is -2 E[d d_hat].", partial(less, 1))
    yield Slip("cross-term-left-out", "The cross term -2 E[d d_hat] was left out.", partial(less, 2))
    yield Slip("cross-term-added", "The cross term has the wrong sign: it is -2 E[d d_hat].", partial(less, 4))
    if solved.has_offset and (mean := bias_of(problem, solved.given.functions, conditions)) is not None:
        sentence = "This is the variance of the error. The square of its mean, the bias, adds to the MSE."
        yield Slip(
            "bias-left-out", sentence, lambda: solved.write(solved.error - squared_modulus(mean - solved.exact_offset))
        )


@GIVEN_SLIPS.of("taps")
def _truncated_inverse(question: Question[GivenSolution]) -> Iterator[Slip]:
    def value() -> tuple[sp.Expr, ...]:
        (channel,), problem = channels_of(solved.problem), solved.problem
        inverse = RationalFunction.constant(ONE, problem.time) / channel.rational
        sided = in_z(problem.domain.on_boundary(inverse, solved.solved_under.copy()))
        return tuple(solved.write(sided.sample(lag)) for lag in lags)

    if isinstance(solved := question.solved, ZeroForcingSolution) and len(lags := solved.branches[0].lags) <= _MAX_TAPS:
        yield Slip(
            "truncated", "This is the channel's inverse cut off to these lags. It does not force the zeros.", value
        )


@SAMPLE_SLIPS.of("taps", "transfer", Trait.FROM_ERROR)
def _one_at_a_time(question: Question[FirSolution]) -> Iterator[Slip]:
    def alone() -> FirSolution:
        h = [right / solved.equations.R_x[0] for right in solved.equations.R_dx]
        return replace(solved, branches=fir_branches(solved.support, h, solved.solved_under), h=h)

    solved = question.solved
    sentence = "The samples were treated one at a time. They are correlated, so solve R h = p for all of them together."
    yield Slip("samples-apart", sentence, value_of(question, alone))
