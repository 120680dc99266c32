"""Gives each result its page, and the working of its kind."""

from collections.abc import Sequence

from wiener_sym._derivation.page import PAGES, Page
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._kinds.factor import working as factor_working
from wiener_sym._kinds.filter.working import route as filter_working
from wiener_sym._kinds.predictor import working as predictor_working
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._kinds.process import working as process_working
from wiener_sym._kinds.split import working as split_working
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point
from wiener_sym._summaries.results import title_of
from wiener_sym._symbols import Time
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.split import Split


def derive(*parts: Solved) -> list[Derivation]:
    """Work out the parts on one page for each kind of time, so that each cites what those before it have found."""
    pages, derivations, numbered = dict[Time, Page](), [], 0
    letters = [symbol.name for solved in parts for symbol in solved.parameters]
    for solved in parts:
        time = solved.conditions.time
        if _has_own_data(solved):
            page: Page = PAGES[time](map(str, solved.parameters), is_complex=_has_complex_values(solved))
        else:
            page = pages[time] = pages.get(time) or _shared_page(parts, letters, time)
        page.number_from(numbered)
        derivations.append(_derived(page, solved))
        numbered = page.last_number
    return derivations


def _shared_page(parts: Sequence[Solved], letters: list[str], time: Time) -> Page:
    shared = [solved for solved in parts if solved.conditions.time == time and not _has_own_data(solved)]
    observed = (name for solved in shared if isinstance(solved, Solution) for name in solved.problem.observed_names)
    return PAGES[time]((*letters, *observed), is_complex=any(map(_has_complex_values, shared)))


def _has_own_data(solved: Solved) -> bool:
    """Return whether the result's x is neither the x of the sheet's model, nor that of another such part."""
    if isinstance(solved, Predictor):
        return not solved.process.model
    return isinstance(solved, Solution) and not (solved.problem.model or solved.problem.mixtures)


def _has_complex_values(solved: Solved) -> bool:
    """Return whether the working needs conjugates. Noise that is only declared complex needs none."""
    if isinstance(solved, Solution | Predictor):
        return solved.problem.has_complex_values
    return solved.is_complex if isinstance(solved, Split) else solved.has_complex_values


def _route(page: Page, solved: Solved) -> None:
    if isinstance(solved, Solution):
        filter_working.work(page, solved)
    elif isinstance(solved, Predictor):
        predictor_working.work(page, solved)
    elif isinstance(solved, Factorization):
        factor_working.work(page, solved)
    elif isinstance(solved, Split):
        split_working.work(page, solved)
    else:
        process_working.work(page, solved)


@entry_point
def _derived(page: Page, solved: Solved) -> Derivation:
    announce("Writing the derivation")
    cited = page.begin_part(solved.conditions, solved.parameters)
    _route(page, solved)
    return Derivation(
        title_of(solved), page.steps(), solved.conditions, frozenset(solved.parameters), tuple(cited.items())
    )
