"""The steps that open the page of a filter: its problem, and its spectra."""

from itertools import combinations

import sympy as sp

from wiener_sym._algebra.systems.support import are_consecutive
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statements import problem_lines
from wiener_sym._derivation.statistics.opening import say_complex, show_model, state_model
from wiener_sym._derivation.statistics.spectra import spectrum_of
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.left_out import in_one_phrase
from wiener_sym._kinds.filter.summary import lead_of_desired, title_of
from wiener_sym._kinds.filter.working.branches import filter_labels
from wiener_sym._printing.document import Exactly, Inline, Rule
from wiener_sym._printing.labels import subscripted
from wiener_sym._records import Equation
from wiener_sym._summaries.labels import DOTS, MSE, OFFSET, REDUCTION, ROC, UNFILTERED, Names, marks
from wiener_sym._summaries.models import complex_remark
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.filters.given import GivenSolution
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution
from wiener_sym._theory.spectra.model_lines import Pair

_MAX_LISTED, _MAX_SAMPLES_NAMED = 8, 3


def pose(page: Page, solution: Solution) -> Names:
    """Write the step that states the problem, and return the names that its processes have on this page."""
    problem = solution.problem
    new, names = _enter(page, problem, names_are_given=not problem.model)
    lists = _given_lists(page, problem, names)
    page.title = _title(page, solution, names)
    page.step("Problem")
    _say_task(page, solution, names)
    show_model(page, new)
    if lists and not page.is_in_sentence and page.is_in_paragraph:
        page.say("We are given")
    if (matrix := problem.correlation(0, 0).matrix) is not None:
        rows = [list(map(page.write, row)) for row in matrix]
        page.show(subscripted("R", names.channels[0]), Rule(sp.ImmutableMatrix(rows)))
    _show_lists(page, lists)
    if problem.is_complex:
        say_complex(page, complex_remark("problem", problem))
    if problem.wandering:
        page.say(f"The model has a pole on {page.time.boundary}, so it is not stationary.")
        page.say("We treat that pole as the limit of a stable one, which gives the steady-state filter.")
    if any(problem.means):
        page.say("Correlations and spectra are of the processes less their means.")
    return names


def enter_sum(page: Page, problem: Problem) -> Names:
    """Add the problem that is left when the channels have been combined, and return the names of its processes."""
    _, names = _enter(page, problem, names_are_given=True)
    _given_lists(page, problem, names)
    return names


def _enter(page: Page, problem: Problem, *, names_are_given: bool) -> tuple[list[Equation], Names]:
    """Add the problem to the page's model, and return the lines that are new, with the names of its processes.

    If the ``names_are_given``, they stand for processes even where no line of the model defines them.
    """
    given = problem.desired_name, *problem.observed_names
    new, renamed = state_model(page, problem_lines(problem), *(given if names_are_given else ()))
    d, *channels = (renamed.get(name, name) for name in given)
    page.mark_as_local(OFFSET, ROC, MSE, UNFILTERED, REDUCTION, *filter_labels(page))
    for mark in marks(channels):
        page.mark_as_local(*filter_labels(page, *mark))
    return new, Names(d, tuple(channels))


def _given_lists(page: Page, problem: Problem, names: Names) -> dict[Pair, list[sp.Expr]]:
    """Return the correlations that were given as lists, and tell the page's model that they are."""
    d, x, first = names.d, names.channels[0], problem.alone(0)
    known = {(x, x): first.observed, (d, x): first.cross}
    lists = {pair: list(map(page.write, R.table)) for pair, R in known.items() if R.table is not None}
    if first.observed.matrix is not None:
        del lists[x, x][1:]
    if problem.power_only:
        lists[d, d] = [page.write(problem.known_desired.at_zero(page.conditions.copy()))]
    page.model.listed.update(lists)
    return lists


def _show_lists(page: Page, lists: dict[Pair, list[sp.Expr]]) -> None:
    for pair, values in lists.items():
        listed = [(page.lag_label(pair, lag), sp.S(value)) for lag, value in enumerate(values)]
        page.note(*listed)
        page.claim(*(Equal(*sides) for sides in listed))
        page.show_together((label, Exactly(value)) for label, value in listed[:_MAX_LISTED])
    if any(len(values) > _MAX_LISTED for values in lists.values()):
        page.say("and so on for the further lags.")


def _title(page: Page, solution: Solution, names: Names) -> str:
    """Call the filter a predictor, a smoother or an equaliser where that is what it is."""
    lead, inputs = lead_of_desired(solution.problem), page.model.inputs
    signal = inputs[names.d][0].source if lead != 0 and names.d in inputs else names.d
    gains = [path.gain for x in names.channels for path in inputs.get(x, ()) if path.source == signal]
    is_late = lead.could_extract_minus_sign()
    if not solution.is_optimal:
        kind = "equaliser" if isinstance(solution, ZeroForcingSolution) else "filter"
    elif lead != 0 and not is_late and solution.kind != "noncausal":
        kind = "predictor"
    elif len(gains) == 1 and Product.read(gains[0], page.conditions).brackets:
        kind = "equaliser"
    else:
        kind = "smoother" if is_late and solution.kind != "noncausal" else "filter"
    return title_of(solution).replace("filter", kind)


def _say_task(page: Page, solution: Solution, names: Names) -> None:
    desired, observed = [page.process_at(names.d)], list(map(page.process_at, names.channels))
    if type(solution) is GivenSolution:
        page.say_all(
            "The filter below estimates {} from {}. Find its mean-square error ({}).", desired, observed, [MSE]
        )
    elif isinstance(solution, ZeroForcingSolution):
        page.say("Find the filter on")
        page.say_all(
            "{} that forces zeros in the response to {}, and its mean-square error ({}).",
            _samples(page, solution, names),
            desired,
            [MSE],
        )
    elif solution.left_out:
        page.say("Find the filter that estimates {} with the least mean-square error ({}),", *desired, MSE)
        page.say(f"from {in_one_phrase(solution)}.", *observed)
    elif solution.support is None:
        task = f"Find the {solution.kind} filter that estimates {{}} from {{}} with the least mean-square error ({{}})."
        page.say_all(task, desired, observed, [MSE])
    else:
        task = "Find the linear estimate of {} from {} with the least mean-square error ({})."
        page.say_all(task, desired, _samples(page, solution, names), [MSE])


def _samples(page: Page, solution: Solution, names: Names) -> list[Inline]:
    """List the samples that an FIR filter uses. A run of many is given by its ends."""
    assert solution.support is not None
    listed: list[Inline] = []
    for x, lags in zip(names.channels, solution.support.lags, strict=True):
        samples = [page.sample(x, lag) for lag in lags]
        is_run = page.time == DISCRETE and len(lags) > _MAX_SAMPLES_NAMED and are_consecutive(lags)
        listed += [sp.Tuple(samples[0], DOTS, samples[-1])] if is_run or len(lags) > _MAX_LISTED else samples
    return listed


def spectra_of_problem(page: Page, problem: Problem, names: Names) -> None:
    """Work out the spectra of the channels, of each pair of them, and of each with d."""
    page.step("Spectra")
    places = range(len(names.channels))
    for a, b in (*zip(places, places, strict=True), *combinations(places, 2)):
        spectrum_of(page, names.channels[a], names.channels[b], problem.correlation(a, b))
    for x, cross in zip(names.channels, problem.crosses, strict=True):
        spectrum_of(page, names.d, x, cross)
