"""Slips that several kinds invite: in a ratio, in the direction and the origin of time, and in the side of a root."""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Any

import sympy as sp

from wiener_sym._algebra.numeric.at_points import ball_of
from wiener_sym._checking.question import Question, Rules
from wiener_sym._checking.reading.answer import Items, flattened
from wiener_sym._checking.reading.habits import habits_of
from wiener_sym._records import Value
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, k, n, s, t, z
from wiener_sym._theory.spectra.decibels import decibels_of
from wiener_sym._theory.transforms.exponentials import settled
from wiener_sym._theory.transforms.inverse_laplace import without_impulses

_MAX_ZEROS_TO_COMBINE = 5
_WRONG_SIDE = {
    DISCRETE: "A zero outside the unit circle was put in the factor S+, which takes those inside.",
    CONTINUOUS: "A root was taken from the wrong half plane: S+ takes those on the left, with Re(s) < 0.",
}

TIME_SLIPS, COMMON_SLIPS = Rules(), Rules()


@COMMON_SLIPS.of(Trait.RATIO)
def _of_a_ratio(question: Question[Any]) -> Iterator[Slip]:
    changed = question.changed
    if {sp.S.Zero, sp.oo}.isdisjoint(flattened(question.truth)):
        yield Slip("unit-left-out", "This is the value in decibels. Write dB after it.", changed(decibels_of))
        sentence = "This is the ratio itself, and not its value in dB."
        yield Slip("not-in-decibels", sentence, changed(lambda ratio: 10 ** (ratio / 10)))
        sentence = "This takes 20 log. A ratio of powers takes 10 log."
        yield Slip("twenty-log", sentence, changed(lambda ratio: ratio**2))
        yield Slip("root-of-ratio", "This is the ratio of the amplitudes, not of the powers.", changed(sp.sqrt))
        yield Slip("inverted", "The ratio is upside down.", changed(lambda ratio: 1 / ratio))


@COMMON_SLIPS.of("autocorrelation", "observed_correlation", shapes=(Shape.SEQUENCE,))
def _one_sided(question: Question[Any]) -> Iterator[Slip]:
    lag = question.time.lag
    slip = partial(Slip, "not-even", f"This is right for {lag} >= 0 only. An autocorrelation is even: write |{lag}|.")
    yield slip(question.changed(lambda R: R.xreplace({sp.Abs(lag): lag})))
    yield slip(question.changed(lambda R: R * sp.Heaviside(lag, 1)))


@TIME_SLIPS.of(Shape.FUNCTION, Shape.SEQUENCE, time=DISCRETE)
def _in_the_lag(question: Question[Any]) -> Iterator[Slip]:
    value = question.truth

    def delayed(step: int) -> sp.Expr:
        return value.xreplace({n: n - step}) if question.shape is Shape.SEQUENCE else value / z**step

    sentence = "This is the right answer reversed in time: check the sign of the lag. A delay is z^-1."
    yield Slip("time-reversed", sentence, lambda: value.xreplace({z: 1 / z, n: -n}))
    for step, word in ((1, "late"), (-1, "early")):
        sentence = f"This is the right answer one sample too {word}: the lag is off by one."
        yield Slip("lag-off-by-one", sentence, partial(delayed, step))


@TIME_SLIPS.of(Shape.SEQUENCE, time=DISCRETE)
def _at_lag_zero(question: Question[Any]) -> Iterator[Slip]:
    if question.quantity.samples:
        return
    value, impulse = question.truth, sp.KroneckerDelta(n, 0)
    yield Slip(
        "step-left-out",
        "This is right for n >= 0 only, but as written it goes on for n < 0. Mind the step u(n), or |n|.",
        lambda: value * sp.Heaviside(n, 1) + settled(value.xreplace({n: k}))[0] * sp.Heaviside(-n - 1, 1),
    )
    yield Slip(
        "origin-left-out",
        "The sample at n = 0 is missing: it belongs to the causal side, whose step is u(n).",
        lambda: value - value.xreplace({n: sp.S.Zero}) * impulse,
    )
    yield Slip(
        "origin-on-both-sides",
        "The sample at n = 0 is on the anticausal side too, whose step is u(-n-1) and not u(-n).",
        lambda: value + settled(value.xreplace({n: -k}))[0].xreplace({k: sp.S.Zero}) * impulse,
    )


@TIME_SLIPS.of(Shape.FUNCTION, Shape.SEQUENCE, time=CONTINUOUS)
def _in_the_direction(question: Question[Any]) -> Iterator[Slip]:
    sentence = "This is the right answer reversed in time: check the sign of the lag. A delay by T is exp(-s T)."
    yield Slip("time-reversed", sentence, lambda: question.truth.xreplace({s: -s, t: -t}))


@TIME_SLIPS.of(Shape.SEQUENCE, time=CONTINUOUS)
def _at_time_zero(question: Question[Any]) -> Iterator[Slip]:
    yield Slip(
        "step-left-out",
        "This is right for t > 0 only, but as written it goes on for t < 0. Mind the step u(t), or |t|.",
        lambda: question.truth.xreplace({sp.Heaviside(t, 1): sp.S.One, sp.Heaviside(-t, 0): sp.S.Zero, sp.Abs(t): t}),
    )
    yield Slip(
        "impulse-left-out",
        "An impulse is missing. A transform that does not fall off at high frequencies has one: divide first.",
        lambda: without_impulses(question.truth),
    )


def wrong_side(time: Time, compute: Callable[[], Value]) -> Slip:
    return Slip("root-on-wrong-side", _WRONG_SIDE[time], compute)


def choices_of_zeros(zeros: Items, on_circle: Container[sp.Expr] = ()) -> Iterator[tuple[int, ...]]:
    """Give the places of zeros that may have been swapped for their mirror images, a conjugate pair as one."""
    groups: list[list[int]] = []
    values = [complex(ball_of(zero, {})) for zero in zeros]
    for place, value in enumerate(values):
        if value == 0 or zeros[place] in on_circle:
            continue
        near = 1e-12 * abs(value)
        alone = (group for group in groups if len(group) == 1 and abs(value.imag) > near)
        twin = next((group for group in alone if abs(values[group[0]] - value.conjugate()) < near), None)
        if twin is None:
            groups.append([place])
        else:
            twin.append(place)
    sizes: Sequence[int] = range(1, len(groups) + 1) if len(groups) <= _MAX_ZEROS_TO_COMBINE else (1, len(groups))
    for size in sizes:
        for chosen in combinations(groups, size):
            yield tuple(place for group in chosen for place in group)


def with_mirror_images(roots: Items, places: Container[int], time: Time) -> Items:
    mirror_image = habits_of(time).mirror_image
    return tuple(mirror_image(root) if place in places else root for place, root in enumerate(roots))
