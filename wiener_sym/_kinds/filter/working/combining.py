"""One signal in several white noises: the best sum of the channels, and the filter for that one channel."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, combinations, count
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import conjugate
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, Topic, matrix_times
from wiener_sym._derivation.statements import problem_lines
from wiener_sym._derivation.statistics.spectra import SPECTRA, spectrum
from wiener_sym._derivation.transforms.brackets import Bracket
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.working.branches import WorkedFilter, filter_labels
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Factors, factors, numbers_apart, terms
from wiener_sym._summaries.labels import MSE, Names
from wiener_sym._theory.filters.methods import CombinedSolution
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.model_lines import Definition

_MAX_CHANNELS_IN_PAIRS = 3

# The name of the sum of these channels with these weights, and the letters of the weights of each sum.
_SUMS = Topic[tuple[tuple[str, ...], tuple[sp.Expr, ...]], str]()
_WEIGHTS = Topic[str, list[Label]]()


class ChannelSum(NamedTuple):
    """The best sum of the channels: its name, the letters of its weights, and the filter for that one channel."""

    name: str
    weights: list[Label]
    solution: Solution


def show_sum(page: Page, solution: CombinedSolution, names: Names) -> ChannelSum:
    problem, single = solution.problem, solution.inner.problem
    values = tuple(map(page.write, solution.combination.weights))
    free = next(name for name in chain("y", (f"y{i}" for i in count(2))) if name not in page.alphabet.taken)
    y = page.memory[_SUMS].setdefault((names.channels, values), free)
    page.alphabet.taken.add(y)
    if y in page.memory[_WEIGHTS]:
        page.step("Combining the channels")
        page.say(f"The best sum of the channels was found in {page.cite(*page.memory[_WEIGHTS][y])}.")
    else:
        page.memory[_WEIGHTS][y] = _show_weights(page, solution, names, y)
    inputs = [(x, weight) for x, weight in zip(problem.observed_names, values, strict=True) if weight != 0]
    model = *problem_lines(problem), Definition.of(y, inputs, page.time)
    single = replace(single, channels=(replace(single.only_channel, name=y),), model=model)
    return ChannelSum(y, page.memory[_WEIGHTS][y], replace(solution.inner, problem=single))


def filter_of_each_channel(
    page: Page, solution: Solution, names: Names, channel_sum: ChannelSum, inner: Mapping[sp.Basic, sp.Expr]
) -> WorkedFilter:
    """Show each channel's filter, from the formulas ``inner`` that were found for the sum."""
    y, H = channel_sum.name, page.transfer
    page.step("Filter of each channel")
    page.say("Each channel reaches {} with its weight, and then passes the filter that was found:", page.process_at(y))
    formulas: dict[sp.Basic, sp.Expr] = {}
    for place, (x, weight) in enumerate(zip(names.channels, channel_sum.weights, strict=True)):
        page.show(page.transfer_of(x), factors(weight, H) if H in inner else Rule(factors(weight, H)), joins=place > 0)
        labels = zip(filter_labels(page, x), filter_labels(page), strict=True)
        formulas |= {own: weight * inner[shared] for own, shared in labels if shared in inner}
    page.note(*((label, formula) for label, formula in formulas.items() if not page.is_defined(label)))

    def same_error() -> sp.Expr:
        page.say(f"The MSE is that for {{}}, in {page.cite(MSE)}.", page.process_at(y))
        page.claim(Equal(MSE, solution.mse))
        return inner.get(MSE, solution.mse)

    return WorkedFilter(formulas, same_error)


def _show_weights(page: Page, solution: CombinedSolution, names: Names, y: str) -> list[Label]:
    """Work out the spectra and the best weights, and return the letters of the weights."""
    problem, (gains, exact, single), places = solution.problem, solution.combination, range(len(names.channels))
    spectra_of_problem(page, problem, names, every_pair=len(places) <= _MAX_CHANNELS_IN_PAIRS)
    signal = _signal(problem, gains, single)
    # This is the covariance matrix of the noises.
    V = [
        [(problem.correlation(a, b).rational - signal.scaled(gains[a] * conjugate(gains[b]))).top[0] for b in places]
        for a in places
    ]
    g = [numbers_apart(page.write(gain)) for gain in gains]
    page.step("Combining the channels")
    shared = _show_signal(page, problem, names, signal, g)
    weights = page.alphabet.family(("w", "c", "t"), range(1, len(places) + 1))
    r = page.alphabet.letter(("r", "eta"), is_real=True)
    page.say("The rest of each channel is white noise. A sum of the channels with the gain 1 for the signal and the")
    page.say("least noise holds all that they say of it: what they have beside that sum is uncorrelated with it at")
    page.say("every lag.")
    if all((V[a][b] == 0) == (a != b) for a in places for b in places):
        variances = [numbers_apart(page.write(V[c][c])) for c in places]
        page.say("The noises are uncorrelated, with the variances {}.", sp.Tuple(*variances))
        page.say("So the sum has the noise {} and the weights", r)
        page.define(r, 1 / Factors(terms(*(page.square(gain) / v for gain, v in zip(g, variances, strict=True)))))
        formulas = (factors(page.conjugate(gain), r) / v for gain, v in zip(g, variances, strict=True))
        page.define_together(zip(weights, formulas, strict=True))
    else:
        page.say("With the noises' covariances in a matrix, the weights and the noise {} of the sum solve", r)
        matrix = [[page.write(V[a][b]) for a in places] for b in places]
        right = sp.ImmutableMatrix([r * page.write(conjugate(gain)) for gain in gains])
        page.show(matrix_times(matrix, weights), right)
        page.show(terms(*map(factors, g, weights)), sp.S.One)
        page.say("That gives")
        page.define_together(zip((*weights, r), map(page.write, (*exact, (single.S_x - signal).top[0])), strict=True))
    page.claim(*(Equal(weight, page.write(value)) for weight, value in zip(weights, exact, strict=True)))
    if solution.kind != "fir":
        _spectra_of_sum(page, single, names, y, terms(shared, r), weights)
    return weights


def _show_signal(page: Page, problem: Problem, names: Names, signal: RationalFunction, gains: list[sp.Expr]) -> Label:
    """Give the spectrum of the signal that the channels share, and return its label."""
    label, desired = page.alphabet.standing(("Lambda", "Xi")).of(page.time.variable), page.S(names.d, names.d)
    page.mark_as_local(label)
    page.say("The channels hold one signal, with the gains {},", sp.Tuple(*gains))
    page.say("and {} is correlated with that signal alone.", page.process_at(names.d))
    if page.is_defined(desired) and problem.desired is not None and problem.desired.rational == signal:
        page.say("Its spectrum is {}.", desired)
        return desired
    page.say("Its spectrum is")
    page.show(label, Product.exactly(signal, page.conditions).formula)
    return label


def _signal(problem: Problem, gains: list[Scalar], single: Problem) -> RationalFunction:
    """Return the spectrum of the signal that the channels share.

    Any constant could pass for part of it. That which two channels share leaves their noises uncorrelated.
    """
    for a, b in combinations([place for place, gain in enumerate(gains) if gain != 0], 2):
        return problem.correlation(a, b).rational.scaled(1 / (gains[a] * conjugate(gains[b])))
    own = (problem.desired or Correlation()).rational
    return own if (single.S_x - own).as_constant is not None else single.S_x


def _spectra_of_sum(page: Page, single: Problem, names: Names, y: str, total: sp.Expr, weights: list[Label]) -> None:
    page.say("Call that sum {}. Its spectra are", page.process_at(y))
    crosses = (factors(page.conjugate(w), page.S(names.d, x)) for w, x in zip(weights, names.channels, strict=True))
    below = spectrum(page, names.channels[0], names.channels[0]).bottom
    for pair, formula, known in (((y, y), total, single.observed), ((names.d, y), terms(*crosses), single.cross)):
        value = Product(advance=known.horizon) * _over_brackets(page, known.rational, below)
        page.show(page.S(*pair), formula, value.formula)
        page.memory[SPECTRA][pair] = value


def _over_brackets(page: Page, function: RationalFunction, below: Product) -> Product:
    """Return the function over these brackets, if they are its denominator, with its numerator multiplied out."""
    top = function * below.exact
    if top.poles or below.degree_above != function.bottom.degree:
        return Product.exactly(function, page.conditions)
    return Product.of(Bracket.of(top.top, page.conditions, top.delay)) / below
