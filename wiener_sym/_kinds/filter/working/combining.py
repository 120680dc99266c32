"""One signal in several white noises: the best sum of the channels, and the filter for that one channel."""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import conjugate
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, Topic, matrix_times
from wiener_sym._derivation.statements import problem_lines
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter, free_name
from wiener_sym._kinds.filter.working.method import say_method
from wiener_sym._kinds.filter.working.posing import enter_sum, spectra_of_problem
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, with_subscript
from wiener_sym._printing.unworked import Terms, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, equation
from wiener_sym._theory.filters.methods import CombinedSolution
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.model_lines import Definition, Given, ModelLine

# The name of the sum of these channels with these weights, and what is known of the sum with each name.
_SUMS = Topic[tuple[tuple[str, ...], tuple[sp.Expr, ...]], str]()
_FOUND = Topic[str, tuple[list[Label], tuple[ModelLine, ...]]]()


class ChannelSum(NamedTuple):
    """The best sum of the channels: the names in its problem, the letters of its weights, and its own filter."""

    names: Names
    weights: list[Label]
    solution: Solution


class _Sensors(NamedTuple):
    """Each channel is its gain times one signal, plus white noise. The signal may be ``scale`` times a process."""

    gains: list[Scalar]
    covariances: list[list[Scalar]]
    process: str | None = None
    scale: sp.Expr = sp.S.One


def show_sum(page: Page, solution: CombinedSolution, names: Names) -> ChannelSum:
    problem, single = solution.problem, solution.inner.problem
    values = tuple(map(page.write, solution.combination.weights))
    y = page.memory[_SUMS].setdefault((names.channels, values), free_name(page, "y", "g"))
    page.begin_method()
    page.say("Each channel holds the same signal in white noise.")
    page.say("We form their weighted sum {} with the best SNR, and filter that.", page.process_at(y))
    say_method(page, solution.inner, Names(names.d, (y,)))
    if y in page.memory[_FOUND]:
        page.say(f"That sum was found in {page.cite(*page.memory[_FOUND][y][0])}.")
    else:
        page.memory[_FOUND][y] = _show_weights(page, solution, names, y)
    weights, lines = page.memory[_FOUND][y]
    channels, model = (replace(single.only_channel, name=y),), (*problem_lines(problem), *lines)
    single = replace(single, channels=channels, desired_name=problem.desired_name, model=model)
    return ChannelSum(enter_sum(page, single), weights, replace(solution.inner, problem=single))


def filter_of_each_channel(
    page: Page, solution: Solution, names: Names, channel_sum: ChannelSum, inner: WorkedFilter
) -> WorkedFilter:
    """Show each channel's filter, from the ``inner`` one that was found for the sum."""
    H, is_found = page.transfer, page.transfer in inner.formulas
    page.step("Filter of each channel")
    page.say("Each channel enters {} with its weight, so", page.process_at(channel_sum.names.x))
    formulas: dict[sp.Basic, sp.Expr] = {}
    for place, (x, weight) in enumerate(zip(names.channels, channel_sum.weights, strict=True)):
        page.show(page.transfer_of(x), factors(weight, H) if is_found else Rule(factors(weight, H)), joins=place > 0)
        if is_found:
            parts = inner.formulas[H].args if isinstance(inner.formulas[H], Terms) else [inner.formulas[H]]
            formulas[page.transfer_of(x)] = terms(*(weight * part for part in parts))
    branches = [
        PageBranch(solved, own.H and Product(weight) * own.H, (x,))
        for own in inner.branches
        for solved, weight, x in zip(solution.branches, channel_sum.weights, names.channels, strict=True)
    ]
    return WorkedFilter(formulas, inner.work_error, branches)


def _show_weights(
    page: Page, solution: CombinedSolution, names: Names, y: str
) -> tuple[list[Label], tuple[ModelLine, ...]]:
    """Work out the best weights. Return their letters, and the lines that define the sum."""
    exact = solution.combination.weights
    sensors = _in_model(page, solution, names) or _from_spectra(page, solution, names)
    places, V = range(len(exact)), sensors.covariances
    g = [numbers_apart(page.write(gain)) for gain in sensors.gains]
    weights = page.alphabet.family(("c", "w", "b"), range(1, len(places) + 1))
    r = page.alphabet.letter(("r", "eta"), is_real=True)
    variance = page.write(sum(exact[a] * V[a][b] * conjugate(exact[b]) for a in places for b in places))
    if all((V[a][b] == 0) == (a != b) for a in places for b in places):
        _weigh_by_variances(page, g, [numbers_apart(page.write(V[c][c])) for c in places], weights, r)
    else:
        page.say_all("The gains are {}. The weights, and the variance {} of the noise in the sum, solve", g, [r])
        right = sp.ImmutableMatrix([r * page.write(conjugate(gain)) for gain in sensors.gains])
        page.show(matrix_times([[page.write(V[a][b]) for a in places] for b in places], weights), right)
        page.show(terms(*map(factors, g, weights)), sp.S.One, joins=True)
        page.say("where the matrix holds the covariances of the noises. This gives")
        page.define_together(zip((*weights, r), (*map(page.write, exact), variance), strict=True))
    page.claim(*(Equal(weight, page.write(value)) for weight, value in zip(weights, exact, strict=True)))
    in_channels = terms(*(factors(weight, page.sample(x)) for weight, x in zip(weights, names.channels, strict=True)))
    page.say("The combined observation is")
    if sensors.process is None:
        page.show_rule(page.sample(y), in_channels)
        inputs = [(x, page.write(w)) for x, w in zip(solution.problem.observed_names, exact, strict=True) if w != 0]
        lines: tuple[ModelLine, ...] = (Definition.of(y, inputs, page.time),)
    else:
        v = free_name(page, "v", "eta")
        page.show(
            page.sample(y), Rule(in_channels), terms(sensors.scale * page.sample(sensors.process), page.sample(v))
        )
        page.remark("where {} is white, with {}.", page.S(v, v), page.simplest(variance), page.process_at(v))
        inputs = [(sensors.process, sensors.scale), (v, sp.S.One)]
        lines = Given("S", (v, v), variance), Definition.of(y, inputs, page.time)
    rests = [terms(page.sample(x), -factors(gain, page.sample(y))) for x, gain in zip(names.channels, g, strict=True)]
    page.say_all("Nothing is lost, since the remainders {}", rests)
    page.say("are uncorrelated with both {} and {}.", *map(page.process_at, (y, names.d)))
    return weights, lines


def _weigh_by_variances(
    page: Page, gains: list[sp.Expr], variances: list[sp.Expr], weights: list[Label], r: Label
) -> None:
    i = page.alphabet.standing(alphabet.INDEX)
    g, r_i, c_i = (with_subscript(stem, i.name) for stem in (page.alphabet.stem(("g", "b")), r, weights[0]))
    page.say_all("The gains {} are {}, and the noise variances {} are {}.", [g], gains, [r_i], variances)
    page.say("The weights {} give the signal the gain 1,", equation(c_i, factors(r, page.conjugate(g)) / r_i))
    page.say("and the noise its least variance {}, where", r)
    numbered = [[with_subscript(label, str(place + 1)) for label in (g, r)] for place in range(len(gains))]
    ratios = [page.simplest(ordinary(page.square(gain) / v)) for gain, v in zip(gains, variances, strict=True)]
    page.show_rule(1 / r, terms(*(page.square(gain) / v for gain, v in numbered)), terms(*map(numbers_apart, ratios)))
    page.say("So")
    page.define(r, page.simplest(1 / sp.Add(*ratios)))
    for weight, gain, variance, (own_gain, own_variance) in zip(weights, gains, variances, numbered, strict=True):
        value = ordinary(page.conjugate(gain) / variance) * r
        page.note((weight, value))
        rule = Rule(factors(r, page.conjugate(own_gain)) / own_variance)
        page.show(weight, rule, *(page.evaluated(value) or [value]), joins=True)


def _in_model(page: Page, solution: CombinedSolution, names: Names) -> _Sensors | None:
    """Read the sensors off the model, if it has each as a multiple of one process plus white noises."""
    model, problem = page.model, solution.problem
    rows = [dict(model.inputs.get(x, ())) for x in names.channels]
    signals = {source for row in rows for source in row if model.are_correlated(source, names.d)}
    noises = {source for row in rows for source in row} - signals
    is_plain = all(row and not sp.Tuple(*row.values()).has(page.time.variable) for row in rows)
    if len(signals) != 1 or not is_plain or any(problem.means) or not problem.mixtures:
        return None
    (signal,) = signals
    if any(model.white_variance(v, v) is None or model.are_correlated(v, signal) for v in noises):
        return None
    own = [scalar(row.get(signal, sp.S.Zero)) for row in rows]
    scale = sum(weight * gain for weight, gain in zip(solution.combination.weights, own, strict=True))
    if any(model.are_correlated(a, b) for a, b in combinations(noises, 2)) or scale == 0:
        return None
    V = [
        [
            scalar(
                sum(a[v] * conjugated(b[v]) * model.white_variance(v, v) for v in noises & a.keys() & b.keys())
                + sp.S.Zero
            )
            for b in rows
        ]
        for a in rows
    ]
    page.step("Combining the channels")
    page.say("Each channel is a gain times {}, plus noise.", page.write(scale) * page.sample(signal))
    return _Sensors([gain / scale for gain in own], V, signal, page.write(scale))


def _from_spectra(page: Page, solution: CombinedSolution, names: Names) -> _Sensors:
    problem, (gains, _, single), places = solution.problem, solution.combination, range(len(names.channels))
    spectra_of_problem(page, problem, names)
    signal = _signal(problem, gains, single)
    V = [
        [(problem.correlation(a, b).rational - signal.scaled(gains[a] * conjugate(gains[b]))).top[0] for b in places]
        for a in places
    ]
    page.step("Combining the channels")
    label = page.alphabet.standing(("Lambda", "Xi")).of(page.time.variable)
    page.mark_as_local(label)
    page.say("By these spectra, each channel is white noise plus a gain times one signal, whose spectrum is")
    page.show(label, Product.exactly(signal, page.conditions).formula)
    return _Sensors(gains, V)


def _signal(problem: Problem, gains: list[Scalar], single: Problem) -> RationalFunction:
    """Return the spectrum of the signal that the channels share.

    Any constant could pass for part of it. That which two channels share leaves their noises uncorrelated.
    """
    for a, b in combinations([place for place, gain in enumerate(gains) if gain != 0], 2):
        return problem.correlation(a, b).rational.scaled(1 / (gains[a] * conjugate(gains[b])))
    own = (problem.desired or Correlation()).rational
    return own if (single.S_x - own).as_constant is not None else single.S_x
