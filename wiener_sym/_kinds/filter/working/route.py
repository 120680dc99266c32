"""Picks the route by which a filter is worked out, between the statement of its problem and the answer."""

from collections.abc import Callable
from typing import Any

from wiener_sym._derivation.page import Page
from wiener_sym._derivation.routes import Route
from wiener_sym._kinds.filter.working.answers import finish
from wiener_sym._kinds.filter.working.branches import WorkedFilter
from wiener_sym._kinds.filter.working.causal.one_channel import causal_route, smoothing_route
from wiener_sym._kinds.filter.working.causal.several_channels import joint_route
from wiener_sym._kinds.filter.working.combining import filter_of_each_channel, show_sum
from wiener_sym._kinds.filter.working.fir.taps import fir_route
from wiener_sym._kinds.filter.working.given import given_route
from wiener_sym._kinds.filter.working.left_out.gaps import gap_route
from wiener_sym._kinds.filter.working.left_out.mixed import mixed_route
from wiener_sym._kinds.filter.working.method import say_method
from wiener_sym._kinds.filter.working.noncausal import noncausal_route
from wiener_sym._kinds.filter.working.posing import pose
from wiener_sym._kinds.filter.working.zero_forcing import zero_forcing_route
from wiener_sym._summaries.labels import Names
from wiener_sym._theory.filters.causal.branches import has_symbolic_lag
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.given import GivenSolution
from wiener_sym._theory.filters.left_out.gaps import GapSolution
from wiener_sym._theory.filters.left_out.mixed import MixedSolution
from wiener_sym._theory.filters.methods import CombinedSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution

_ROUTES: dict[type[Solution], Callable[[Page, Any, Names], WorkedFilter]] = {
    FirSolution: fir_route,
    NoncausalSolution: noncausal_route,
    CausalSolution: causal_route,
    JointSolution: joint_route,
    GapSolution: gap_route,
    GivenSolution: given_route,
    ZeroForcingSolution: zero_forcing_route,
}


def work(page: Page, solution: Solution) -> None:
    names = page.names = pose(page, solution)
    finish(page, solution, names, _with_method(page, solution, names))


def _with_method(page: Page, solution: Solution, names: Names) -> WorkedFilter:
    if isinstance(solution, CombinedSolution):
        channel_sum = show_sum(page, solution, names)
        inner = _worked(page, channel_sum.solution, channel_sum.names)
        return filter_of_each_channel(page, solution, names, channel_sum, inner)
    if solution.is_optimal:
        page.begin_method()
        say_method(page, solution, names)
    return _worked(page, solution, names)


def _worked(page: Page, solution: Solution, names: Names) -> WorkedFilter:
    if isinstance(solution, CausalSolution) and has_symbolic_lag(solution):
        return smoothing_route(page, solution, names)
    if isinstance(solution, MixedSolution):
        return mixed_route(page, solution, names, _with_method)
    return _ROUTES[type(solution)](page, solution, names)


def _extras() -> dict[str, Callable[[Page, Any], None]]:
    from wiener_sym._kinds.filter.working.extras import EXTRAS

    return EXTRAS


ROUTE = Route(
    work,
    needs_conjugates=lambda solution: solution.has_complex_values,
    has_own_data=lambda solution: not (solution.problem.model or solution.problem.mixtures),
    extras=_extras,
    unasked=("frequency_response",),
)
