"""Picks the derivation for a result."""

from collections.abc import Sequence

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._kinds.factor.working import factor_route
from wiener_sym._kinds.filter.working.causal.one_channel import causal_route
from wiener_sym._kinds.filter.working.causal.several_channels import joint_route
from wiener_sym._kinds.filter.working.causal.smoothing import smoothing_route
from wiener_sym._kinds.filter.working.combining import combining_route
from wiener_sym._kinds.filter.working.fir.taps import fir_route
from wiener_sym._kinds.filter.working.noncausal import noncausal_route
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._kinds.predictor.working import predictor_route
from wiener_sym._kinds.process.working import statistics_route
from wiener_sym._kinds.split.working import split_route
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point
from wiener_sym._summaries.results import title_of
from wiener_sym._symbols import Time
from wiener_sym._theory.filters.causal.branches import has_symbolic_lag
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.methods import CombinedSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.split import Split
from wiener_sym._theory.transforms.split_in_s import SplitInS

_ROUTES = {
    FirSolution: fir_route,
    NoncausalSolution: noncausal_route,
    CausalSolution: causal_route,
    JointSolution: joint_route,
    Factorization: factor_route,
    Split: split_route,
    SplitInS: split_route,
    Predictor: predictor_route,
    Statistics: statistics_route,
}


def derive(*parts: Solved) -> list[Derivation]:
    """On one page for each kind of time, so that each cites what those before it have worked out."""
    pages, derivations, numbered = dict[Time, Page](), [], 0
    letters = [symbol.name for solved in parts for symbol in solved.parameters]
    for solved in parts:
        time = solved.conditions.time
        if _has_own_data(solved):
            page = Page(map(str, solved.parameters), time, is_complex=_has_complex_values(solved))
        else:
            page = pages[time] = pages.get(time) or _shared_page(parts, letters, time)
        page.number_from(numbered)
        derivations.append(_derived(page, solved))
        numbered = page.last_number
    return derivations


def _shared_page(parts: Sequence[Solved], letters: list[str], time: Time) -> Page:
    shared = [solved for solved in parts if solved.conditions.time == time and not _has_own_data(solved)]
    observed = (name for solved in shared if isinstance(solved, Solution) for name in solved.problem.observed_names)
    return Page((*letters, *observed), time, is_complex=any(map(_has_complex_values, shared)))


def _has_own_data(solved: Solved) -> bool:
    """Its x is not the x of the sheet's model, nor that of another such part."""
    if isinstance(solved, Predictor):
        return not solved.process.model
    return isinstance(solved, Solution) and not (solved.problem.model or solved.problem.mixtures)


def _has_complex_values(solved: Solved) -> bool:
    """Noise that is only declared complex needs no conjugates."""
    if isinstance(solved, Solution | Predictor):
        return solved.problem.has_complex_values
    return solved.is_complex if isinstance(solved, Split) else solved.has_complex_values


def _route(page: Page, solved: Solved) -> None:
    if isinstance(solved, CombinedSolution):
        combining_route(page, solved, _route)
    else:
        (smoothing_route if has_symbolic_lag(solved) else _ROUTES[type(solved)])(page, solved)  # type: ignore[operator]


@entry_point
def _derived(page: Page, solved: Solved) -> Derivation:
    announce("Writing the derivation")
    cited = page.begin_part(solved.conditions, solved.parameters)
    _route(page, solved)
    return Derivation(
        title_of(solved), page.steps(), solved.conditions, frozenset(solved.parameters), tuple(cited.items())
    )
