"""The phrases and sentences in which the two kinds of time differ, where the working itself is the same."""

from typing import NamedTuple

from wiener_sym._symbols import Time


class Wording(NamedTuple):
    inside: str
    outside: str
    mirror: str
    sequence: str
    level: str
    region: str
    sample: str
    at_lag: str
    future: str
    past: str
    # Sentences. Each {} is a formula.
    causal_factor: str
    pole_on_boundary: str
    shifted_impulse: str
    first_sample: str
    equation: str
    each_step_back: str
    only_dropped: str
    adds_dropped: str
    from_noncausal: str
    error_spectrum: str
    in_added_noise: str
    sum_one: str
    sum_pairs: str
    sum_stated: str
    sum_dropped_stated: str
    stated_causal_part: str
    rest_of_fractions: str
    split_task: str
    split_powers: str
    split_outline: str
    causal_poles: str
    causal_side: str
    anticausal_side: str


_IN_Z = Wording(
    inside="inside the circle",
    outside="outside the unit circle",
    mirror="1/z",
    sequence="sequence",
    level="variance",
    region="ring",
    sample="sample",
    at_lag="sample",
    future="n >= 0",
    past="n < 0",
    causal_factor="the causal factor takes {} and the brackets in 1/z, whose roots are",
    pole_on_boundary="A pole on the circle is the limit of one just inside it, so it counts as causal.",
    shifted_impulse="Each power of z is a shifted impulse.",
    first_sample="Each causal term starts at its weight, so at lag 0 the sequence of {} is",
    equation="With 1/z read as a delay, ",
    each_step_back="The whitened observation {} steps back explains {} of the power of {}.",
    only_dropped="so the error is the energy of the samples that were dropped:",
    adds_dropped="Each sample at n < 0 that the causal filter drops adds its energy to that.",
    from_noncausal="We start from the error of the noncausal filter, which keeps it all.",
    error_spectrum="The error is uncorrelated with the estimate, so its spectrum is the difference of two",
    in_added_noise=". The second's numerator is {}, so",
    sum_one="The sum is geometric:",
    sum_pairs="In the square, each product of two terms sums as a geometric series:",
    sum_stated="Summing the geometric series for each two poles gives",
    sum_dropped_stated="Summing the geometric series gives",
    stated_causal_part="Its causal part has the partial fractions with poles {} the circle, and no positive power "
    "of z:",
    rest_of_fractions="where {} holds the poles outside the circle and any positive powers of z.",
    split_task="Split {} into the transform of its samples at n >= 0 and that of the rest.",
    split_powers="Positive powers of z are anticausal. Negative ones are causal, and so is the constant, which is at "
    "n = 0.",
    split_outline="Write the denominator as a factor with the poles within the ring, times one with those beyond it. "
    "Partial fractions over these two, with the positive powers of z on the second, give",
    causal_poles="inside",
    causal_side="outside",
    anticausal_side="inside",
)
_IN_S = Wording(
    inside="left of the axis",
    outside="right of the imaginary axis",
    mirror="-s",
    sequence="time function",
    level="level",
    region="strip",
    sample="value",
    at_lag="time function",
    future="t >= 0",
    past="t < 0",
    causal_factor="the causal factor takes {} and the brackets whose roots are",
    pole_on_boundary="A pole on the axis is the limit of one just left of it, so it counts as causal.",
    shifted_impulse="A constant is an impulse at t = 0, and each factor s differentiates it.",
    first_sample="Of the causal terms, those of first order start at their weights and any others at 0. So at lag 0 "
    "the time function of {} is",
    equation="With s read as a derivative, ",
    each_step_back="The whitened observation a time {} ago explains {} of the power of {}, per unit of time.",
    only_dropped="so the error is the energy of the part that was dropped:",
    adds_dropped="The causal filter drops the part at t < 0, which adds its energy to that.",
    from_noncausal="The noncausal filter uses all of it, and we start from that filter's error.",
    error_spectrum="The error is uncorrelated with the estimate, so its spectrum is that of the desired process less "
    "that of the estimate",
    in_added_noise=". Here the product of the two cross-spectra is {}, so",
    sum_one="The square is an exponential:",
    sum_pairs="In the square, each product of two terms has an elementary integral:",
    sum_stated="Integrating the product of the terms for each two poles gives",
    sum_dropped_stated="Integrating term by term gives",
    stated_causal_part="Its causal part is the transform of its time function at t >= 0. By partial fractions with "
    "the poles {} the axis, that is",
    rest_of_fractions="where {} holds the poles right of the axis.",
    split_task="Split {} into the transform of its time function at t >= 0, with any impulses at t = 0, and that of "
    "the rest.",
    split_powers="The polynomial stands for impulses at t = 0, which are causal.",
    split_outline="Write the denominator as a factor with the poles left of the strip, times one with those right of "
    "it. Partial fractions over these two, each term cut at t = 0 after any shift, give",
    causal_poles="left of",
    causal_side="right of",
    anticausal_side="left of",
)


def wording_for(time: Time) -> Wording:
    return _IN_S if time.is_continuous else _IN_Z
