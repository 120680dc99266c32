"""The means of a model's processes, and the offset that takes the mean out of a filter's error."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import mean_label, subscripted
from wiener_sym._printing.notation import Factors, at, factors, kept, plain, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import OFFSET, Names, tap_label
from wiener_sym._theory.filters.fir import FirBranch
from wiener_sym._theory.filters.offset import drift_in
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.means import constant_mean, drift_near_one, drift_order
from wiener_sym._theory.transforms.domain import domain_of


def mean_on_page(page: Page, name: str) -> sp.Expr:
    """Works out the mean unless the page has it, and gives its label, or 0."""
    label, model = mean_label(name), page.model
    if page.is_defined(label):
        return label
    inputs = [(path.gain, mean_on_page(page, path.source)) for path in model.inputs.get(name, ())]
    inputs = [
        (gain, mean) for gain, mean in (*inputs, (model.constants.get(name, sp.S.Zero), 1)) if 0 not in (gain, mean)
    ]
    if not inputs:
        return sp.S.Zero
    if any(drift_order(Product.read(gain, page.conditions).exact) for gain, _ in inputs):
        raise CannotWork
    page.say_once(
        f"A mean is constant in time, so it passes each filter of the model with the gain at {page.time.steady}."
    )
    page.say(page.by(model.lines[name, name][0]))
    page.define(label, terms(*(factors(_at_rest(Product.read(gain, page.conditions)), mean) for gain, mean in inputs)))
    return label


def _at_rest(function: Product) -> sp.Expr:
    """At frequency zero."""
    first = -1 if function.time.is_continuous else 0
    sums = (Factors(terms(*map(kept, bracket.coefficients[first:]))) ** power for bracket, power in function.brackets)
    return sp.Mul(kept(function.scale), *sums)


def worked_means(page: Page, names: Sequence[str], means: Sequence[RationalFunction]) -> list[sp.Expr]:
    """Where the working does not reach, the solver's values are stated."""
    found = page.attempt(lambda: [mean_on_page(page, name) for name in names])
    if found is None:
        page.say("The constant terms of the model give")
        for name, mean in dict(zip(names, means, strict=True)).items():
            if not page.is_defined(mean_label(name)):
                page.show(mean_label(name), page.write(constant_mean(mean)), joins=True)
    return found or list(map(mean_label, names))


def show_offset(page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]) -> None:
    problem = solution.problem
    if not any(problem.means):
        return
    page.step("Offset")
    if drift_in(problem):
        formula = _under_drift(page, solution, names, branches[0].H)
    else:
        desired, *observed = worked_means(page, (names.d, *names.channels), problem.means)
        page.say("The filter was found for the processes less their means. It passes a constant with the gain")
        # Letters of their own, since the quotient that defines H(z) may be 0/0 at z = 1.
        page.own(*(gains := [subscripted("H", *branch.mark).at(_steady(page)) for branch in branches]))
        for place, (gain, (solved, H, mark, _)) in enumerate(zip(gains, branches, strict=True)):
            if isinstance(solved, FirBranch):
                page.define(gain, terms(*(tap_label(lag, *mark) for lag in solved.lags)), joins=place > 0)
            else:
                page.define(gain, page.write(solved.near_one(1)[0]) if H is None else _at_rest(H), joins=place > 0)
        page.say("Adding this constant to its output makes the mean of the error 0:")
        formula = terms(desired, *(-factors(*pair) for pair in zip(gains, observed, strict=True)))
    page.define(OFFSET, formula)
    page.claim(Equal(OFFSET, solution.offset))


def _steady(page: Page) -> sp.Expr:
    return page.write(domain_of(page.time).steady)


def _under_drift(page: Page, solution: Solution, names: Names, H: Product | None) -> sp.Expr:
    order, horizon = drift_in(solution.problem), solution.problem.cross.horizon
    desired, observed = (_trend(page, mean, order) for mean in solution.problem.means)
    n, z, steady, in_s = page.time.instant, page.time.variable, page.time.steady, page.time.is_continuous
    verb, sums = ("integrates", "integrals") if in_s else ("sums up", "sums")
    page.say(f"A constant term that a pole at {steady} {verb} makes a trend.")
    page.say(f"Starting values leave no trace in the error, so we may take the {sums} from {n} = 0. The means are then")
    for name, trend in ((names.d, desired.xreplace({n: n + horizon})), (names.x, observed)):
        page.show(mean_label(f"{name}({n})"), Rule(sp.expand(trend)), joins=True)
    i = page.time.lag if in_s else page.alphabet.standing(alphabet.INDEX)
    first = -sp.oo if solution.kind == "noncausal" else sp.S.Zero
    total = page.total(factors(at(page.response, i), sp.expand(observed.xreplace({n: -i}))), i, first)
    page.say(f"The filter follows the trend, and so misses by the same at every time. At {n} = 0 that is")
    page.show(OFFSET, Rule(terms(desired.xreplace({n: horizon}), -total)))
    if H is None:
        return solution.offset
    weights, function = sp.expand(observed.xreplace({n: -n})), plain(H.formula)
    moments = page.alphabet.family(("mu", "nu"), range(order + 1))
    weighted = [factors(i**power, at(page.response, i)) for power in range(order + 1)]
    page.say(f"Write {{}} for the {sums} of {{}}.", sp.Tuple(*moments), sp.Tuple(*weighted))
    page.say(f"The first is H({_steady(page)}):")
    page.define(moments[0], _at_rest(H))
    factor = sp.S.NegativeOne if in_s else -z
    page.say("Each derivative of {}, times {}, brings in one more factor {}.", page.transfer, factor, i)
    page.say(f"Then put {steady}:")
    for moment in moments[1:]:
        function = factor * function.diff(z)
        page.show(moment.of(page.time.variable), Rule(function))
        page.define(moment, function.xreplace({z: _steady(page)}), joins=True)
    parts = (-factors(kept(weights.coeff(n, power)), moment) for power, moment in enumerate(moments))
    return terms(desired.xreplace({n: horizon}), *parts)


def _trend(page: Page, mean: RationalFunction, order: int) -> sp.Expr:
    """Summing 1 from n = 0 on, j times over, gives a binomial coefficient. Integrating it gives a power."""
    weights, n = drift_near_one(mean.in_time(page.time), order), page.time.instant
    shapes = (n**j / sp.factorial(j) if page.time.is_continuous else sp.binomial(n + j, j) for j in range(order + 1))
    return sp.Add(*(page.write(weights[order - j]) * sp.expand_func(shape) for j, shape in enumerate(shapes)))
