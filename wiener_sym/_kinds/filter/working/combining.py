"""One signal in several white noises: the best sum of the channels, and the filter for that one channel."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain, combinations, count

import sympy as sp

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import conjugate
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.models import statistic
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statements import problem_lines
from wiener_sym._derivation.statistics.spectra import spectra_of_problem, spectrum
from wiener_sym._derivation.transforms.brackets import Bracket, Product
from wiener_sym._kinds.filter.working.answers import finish_filter
from wiener_sym._kinds.filter.working.posing import pose
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, recursion_display
from wiener_sym._printing.notation import Factors, factors, kept, terms
from wiener_sym._summaries.labels import (
    KALMAN_GAIN,
    MSE,
    RESPONSE,
    TRANSFER,
    Names,
    kalman_label,
    process_at,
    tap_label,
    transfer_label,
)
from wiener_sym._theory.filters.methods import CombinedSolution
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation

_MAX_CHANNELS_IN_PAIRS = 3


def combining_route(page: Page, solution: CombinedSolution, route: Callable[[Page, Solution], None]) -> None:
    """``route`` works out the filter for the sum."""
    names = pose(page, solution)
    y = next(name for name in chain("y", (f"y{i}" for i in count(2))) if name not in page.alphabet.taken)
    y = page.memory.setdefault(("sum of", names.channels, tuple(map(page.write, solution.combination.weights))), y)
    page.alphabet.taken.add(y)
    weights = _show_weights(page, solution, names, y)
    problem, single = solution.problem, solution.inner.problem
    line = recursion_display(
        y,
        [
            (x, w)
            for x, w in zip(problem.observed_names, map(page.write, solution.combination.weights), strict=True)
            if w != 0
        ],
    )
    single = replace(single, channels=(replace(single.only_channel, name=y),), model=(*problem_lines(problem), line))
    inner: dict[sp.Basic, sp.Expr] = {}
    page.inner_answer = inner
    route(page, replace(solution.inner, problem=single))
    page.inner_answer = None
    page.step("Filter of each channel")
    page.say("Each channel reaches {} with its weight, and then passes the filter that was found:", process_at(y))
    filters: dict[sp.Basic, sp.Expr | None] = {}
    for place, (x, weight) in enumerate(zip(names.channels, weights, strict=True)):
        labels = {transfer_label(x): TRANSFER, tap_label("n", x): RESPONSE, kalman_label(x): KALMAN_GAIN}
        page.own(TRANSFER, RESPONSE)
        page.show(
            transfer_label(x),
            *([factors(weight, TRANSFER)] if TRANSFER in inner else [Rule(factors(weight, TRANSFER))]),
            joins=place > 0,
        )
        filters |= {own: weight * inner[shared] for own, shared in labels.items() if shared in inner}
    page.note(*((label, formula) for label, formula in filters.items() if not page.is_defined(label)))
    finish_filter(page, solution, names, filters, lambda: _same_error(page, solution, inner, y))


def _same_error(page: Page, solution: Solution, inner: Mapping[sp.Basic, sp.Expr], y: str) -> sp.Expr:
    page.say(f"The MSE is that for {{}}, in {page.cite(MSE)}.", process_at(y))
    page.claim(Equal(MSE, solution.mse))
    return inner.get(MSE, solution.mse)


def _show_weights(page: Page, solution: CombinedSolution, names: Names, y: str) -> list[sp.Expr]:
    problem, (gains, exact, single), x = solution.problem, solution.combination, names.channels
    key = "weights", y
    if key in page.memory:
        page.step("Combining the channels")
        page.say(f"The best sum of the channels was found in {page.cite(*page.memory[key])}.")
        return page.memory[key]
    places = range(len(x))
    spectra_of_problem(page, problem, names, every_pair=len(x) <= _MAX_CHANNELS_IN_PAIRS)
    signal = _signal(problem, gains, single)
    V = [
        [(problem.correlation(a, b).rational - signal.scaled(gains[a] * conjugate(gains[b]))).top[0] for b in places]
        for a in places
    ]
    noise = (single.S_x - signal).top[0]
    page.step("Combining the channels")
    shared, g = page.alphabet.standing(("Lambda", "Xi")).at("z"), [kept(page.write(gain)) for gain in gains]
    page.own(shared)
    page.say(
        "The channels hold one signal, with the gains {}, and {} is correlated with that signal alone.",
        sp.Tuple(*g),
        process_at(names.d),
    )
    own = statistic("S", names.d, names.d)
    if page.is_defined(own) and problem.desired is not None and problem.desired.rational == signal:
        page.say("Its spectrum is {}.", shared := own)
    else:
        page.say("Its spectrum is")
        page.show(shared, Product.exactly(signal, page.conditions).formula)
    weights, r = (
        page.alphabet.family(("w", "c", "t"), range(1, len(x) + 1)),
        page.alphabet.letter(("r", "eta"), is_real=True),
    )
    page.say(
        "The rest of each channel is white noise. A sum of the channels with the gain 1 for the signal and the least"
    )
    page.say(
        "noise holds all that they say of it: what they have beside that sum is uncorrelated with it at every lag."
    )
    if all((V[a][b] == 0) == (a != b) for a in places for b in places):
        variances = [kept(page.write(V[c][c])) for c in places]
        page.say(
            "The noises are uncorrelated, with the variances {}. So the sum has the noise {} and the weights",
            sp.Tuple(*variances),
            r,
        )
        page.define(r, 1 / Factors(terms(*(page.square(gain) / v for gain, v in zip(g, variances, strict=True)))))
        for weight, gain, variance in zip(weights, g, variances, strict=True):
            page.define(weight, factors(page.conjugate(gain), r) / variance, joins=weight != weights[0])
    else:
        page.say("With the noises' covariances in a matrix, the weights and the noise {} of the sum solve", r)
        matrix = sp.ImmutableMatrix([[page.write(V[a][b]) for a in places] for b in places])
        page.show(
            sp.MatMul(matrix, sp.ImmutableMatrix(weights)),
            sp.ImmutableMatrix([r * page.write(conjugate(c)) for c in gains]),
        )
        page.show(terms(*map(factors, g, weights)), sp.S.One)
        page.say("That gives")
        for place, (letter, value) in enumerate(zip((*weights, r), (*exact, noise), strict=True)):
            page.define(letter, page.write(value), joins=place > 0)
    page.claim(*(Equal(weight, page.write(value)) for weight, value in zip(weights, exact, strict=True)))
    if solution.kind != "fir":
        _spectra_of_sum(page, single, names, y, terms(shared, r), weights)
    page.memory[key] = weights
    return list(weights)


def _signal(problem: Problem, gains: list[Scalar], single: Problem) -> RationalFunction:
    """Any constant could pass for part of it. That which two channels share leaves their noises uncorrelated."""
    for a, b in combinations([place for place, gain in enumerate(gains) if gain != 0], 2):
        return problem.correlation(a, b).rational.scaled(1 / (gains[a] * conjugate(gains[b])))
    own = (problem.desired or Correlation()).rational
    return own if (single.S_x - own).as_constant is not None else single.S_x


def _spectra_of_sum(page: Page, single: Problem, names: Names, y: str, total: sp.Expr, weights: list[Label]) -> None:
    page.say("Call that sum {}. Its spectra are", process_at(y))
    crosses = (
        factors(page.conjugate(w), statistic("S", names.d, x)) for w, x in zip(weights, names.channels, strict=True)
    )
    for pair, formula, known in (((y, y), total, single.observed), ((names.d, y), terms(*crosses), single.cross)):
        value = Product(advance=known.horizon) * _over_known_brackets(
            page, known.rational, spectrum(page, names.channels[0], names.channels[0])
        )
        page.show(statistic("S", *pair), formula, value.formula)
        page.memory[("spectrum", *pair)] = value


def _over_known_brackets(page: Page, function: RationalFunction, like: Product) -> Product:
    """With the denominator that the page has for a channel, and the numerator multiplied out."""
    below = Product(brackets=tuple(like.below))
    top = function * below.exact
    if top.poles or below.degree_above != function.bottom.degree:
        return Product.exactly(function, page.conditions)
    return Product.of(Bracket.of(top.top, page.conditions, top.delay)) / below
