"""A filter's working in discrete time, where it differs from that in continuous time."""

from collections.abc import Collection, Mapping
from itertools import zip_longest

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of
from wiener_sym._derivation.identities import Samples, TransformPair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.fractions import MAX_IMPULSES, divide
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.times.causal_part import CausalPart
from wiener_sym._kinds.filter.working.times.interface import FilterRules
from wiener_sym._kinds.filter.working.times.parts_in_z import causal_part_in_z, dropped_energy_in_z
from wiener_sym._printing.labels import Label, plain_label
from wiener_sym._printing.notation import at, factors, kept, plain, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, equation, part_of
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.solution import Solution

_FIRST_SAMPLES = range(4)


class FilterInZ(FilterRules):
    newest = "sample"
    equation_kind = "difference"
    accumulates = "sums up"
    totals = "sums"
    pole_on_boundary = "A pole on the circle is the limit of one just inside it, so it counts as causal."
    read_as_equation = "With 1/z read as a delay, "
    each_step_back = "The whitened observation {} steps back explains {} of the power of {}."
    only_dropped = "so the error is the energy of the samples that were dropped:"
    adds_dropped = "Each sample at n < 0 that the causal filter drops adds its energy to that."
    from_noncausal = "We start from the error of the noncausal filter, which keeps it all."
    error_spectrum = "The error is uncorrelated with the estimate, so its spectrum is the difference of two"
    in_added_noise = ". The second's numerator is {}, so"
    sum_stated = "Summing the geometric series for each two poles gives"
    sum_dropped_stated = "Summing the geometric series gives"
    stated_causal_part = (
        "Its causal part has the partial fractions with poles {} the circle, and no positive power of z:"
    )
    moment_factor = -z

    @property
    def most_zeros_expanded(self) -> int:
        return 1 if self.page.has_parameters else 2

    def causal_part(self, solution: CausalSolution, F: Label, product: Product) -> CausalPart:
        problem = solution.problem
        return causal_part_in_z(self.page, F, product, by_subtraction=problem.desired is None or problem.is_determined)

    def less_noise(self, F: Label, plus_label: Label, plus: Product, noise: sp.Expr) -> list[sp.Expr]:
        self.page.say("The first term is causal. The second has samples at n <= 0 only, and that at n = 0 is its")
        self.page.say("value at {}:", equation(z, 0))
        self.page.show(part_of(F, "+"), terms(plus_label, -kept(noise) / plus.scale))
        columns = zip_longest(plus.numerator.coefficients, plus.denominator.coefficients, fillvalue=sp.S.Zero)
        return [plus.scale * terms(b, -kept(noise) * kept(a) / plus.scale**2) for b, a in columns]

    def numerator_powers(self, exact: TwoSided, rest: Product) -> range:
        return range(exact.delay + exact.top.degree - degree_of(exact.causal_poles) - rest.ends[1] + 1)

    def by_power(self, numerator: list[sp.Expr], powers: range) -> dict[int, sp.Expr]:
        return dict(zip(powers, numerator, strict=False))

    def needs_no_letter(self, coefficient: sp.Expr) -> bool:
        return bool(coefficient.is_number)

    def show_response(self, solution: Solution, branch: PageBranch) -> sp.Expr | None:
        page, H, is_causal = self.page, branch.H, solution.kind == "causal"
        if is_causal and H is not None and H.below and 0 <= H.ends[1] <= MAX_IMPULSES:
            return _by_division(page, H, branch.response)
        if (formula := self._inverted(branch)) is not None:
            page.claim(TransformPair(branch.response, branch.in_lowest_terms))
            return formula
        how = "Long division of {} in falling powers of z gives" if is_causal else "Partial fractions of {} give"
        page.begin_outline()
        page.say(f"{how} the impulse response, which starts with", branch.transfer)
        samples = {lag: at(branch.response, lag) for lag in _FIRST_SAMPLES}
        for lag, label in samples.items():
            page.define(label, branch.solved.tap(lag), joins=True)
        page.claim(Samples(branch.in_lowest_terms, tuple(samples.items())))
        return None

    def first_value(self, response: Label) -> sp.Expr:
        return at(response, 0)

    def signal(self, process: sp.FunctionClass, power: int) -> sp.Expr:
        return process(n - power)

    def convolution_index(self) -> sp.Symbol:
        return self.page.alphabet.standing(alphabet.INDEX)

    def accumulated_one(self, times: int) -> sp.Expr:
        return sp.expand_func(sp.binomial(n + times, times))

    def solver_formulas(
        self, solution: Solution, gains: Mapping[Label, Branch], answer: Collection[sp.Basic]
    ) -> dict[sp.Basic, sp.Expr]:
        return {} if self.page.has_parameters else {label: branch.tap(0) for label, branch in gains.items()}

    def starts_from_power(self, solution: CausalSolution, part: CausalPart | None) -> bool:
        return True

    def dropped_energy(self, F: Label, whole: Product) -> list[sp.Expr]:
        return dropped_energy_in_z(self.page, F, whole)

    def tap_gives_error(self, solution: Solution, noise: RationalFunction, delay: int) -> bool:
        # A causal filter must be able to use the sample of x that holds d.
        return solution.kind != "causal" or (solution.problem.cross.horizon == 0 and delay >= 0)

    def explain_white_noise(self, names: Names, noise: sp.Expr, tap: sp.Expr) -> None:
        say, desired, sample = self.page.say, self.page.process_at(names.d), sp.Function(names.x)(n - tap.args[1])
        say("The error is uncorrelated with each sample of {} that the filter uses,", plain_label(names.x))
        say("so the MSE is the mean of the error times {}. Write {} as {} less its noise.", desired, desired, sample)
        say("Of these two terms only the noise counts. The error holds that sample of it with the weight {},", -tap)
        say("and the noise is white, of variance {}, so", noise)

    def first_value_from_factor(self, names: Names, plus: Product, noise: sp.Expr) -> sp.Expr:
        return terms(sp.S.One, -kept(noise) / plus.scale**2)

    def shorten_first_value(self, names: Names, F: Label, letter: sp.Expr, plus: Product, noise: sp.Expr) -> None:
        page, value = self.page, self.first_value_from_factor(names, plus, noise)
        if page.has_parameters and page.is_defined(letter) and plain(value) != page.definition(letter):
            whitened = terms(page.factor_label(names.x, "+"), -kept(noise) / page.factor_label(names.x, "-"))
            page.say("There is a shorter form. The noise is white, so {} is {}.", F, whitened)
            sample = terms(plus.scale, -kept(noise) / plus.scale)
            page.say("Its sample at n = 0 is {}, and dividing by {} gives", sample, plus.scale)
            page.show(letter, value)


def _by_division(page: Page, H: Product, response: Label) -> sp.Expr | None:
    """Show the response of a filter whose numerator is as long as its denominator, and return any formula.

    Partial fractions would give large weights that cancel.
    """
    feedback = H.denominator
    lags = range(H.ends[0], H.ends[1] + feedback.degree + 1)
    samples = {lag: at(response, lag) for lag in lags}
    page.say("Long division in falling powers of z gives the first samples:")
    divide(page, H, list(samples.values()), rising=False)
    page.claim(Samples(plain(H.formula), tuple(samples.items())))
    if feedback.degree > 1:
        earlier = (-c * at(response, n - lag) for lag, c in enumerate(feedback.coefficients) if lag)
        page.say("Each later one is {}.", terms(*earlier))
        return None
    *first, last = lags
    spikes = (samples[lag] * sp.KroneckerDelta(n, lag) for lag in first)
    formula = terms(
        *spikes, factors(samples[last], (-feedback.coefficients[1]) ** (n - last), sp.Heaviside(n - last, 1))
    )
    page.say("Each later one is {} times the one before, so", -feedback.coefficients[1])
    page.show(response, formula)
    page.claim(TransformPair(response, plain(H.formula)))
    return formula
