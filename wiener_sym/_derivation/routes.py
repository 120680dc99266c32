"""Picks the derivation for a result."""

from dataclasses import replace

from wiener_sym._derivation.factor_steps import factor_route
from wiener_sym._derivation.fir_steps import fir_route
from wiener_sym._derivation.iir_steps import causal_route, noncausal_route
from wiener_sym._derivation.labels import equation
from wiener_sym._derivation.split_steps import split_route
from wiener_sym._derivation.summaries import title_of
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._progress import announce
from wiener_sym._theory.filters.causal import CausalSolution
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.split import Split

_ROUTES = {
    FirSolution: fir_route,
    NoncausalSolution: noncausal_route,
    CausalSolution: causal_route,
    Factorization: factor_route,
    Split: split_route,
}


def derive(solved: Solved) -> Derivation:
    announce("Writing the derivation")
    steps, own = tuple(_ROUTES[type(solved)](solved)), solved.conditions.own_symbols  # type: ignore[operator]
    if own:
        restated = ([equation(*(side.xreplace(own) for side in e.args)) for e in step.equations] for step in steps)
        steps = tuple(replace(step, equations=tuple(shown)) for step, shown in zip(steps, restated, strict=True))
    return Derivation(title_of(solved), steps, solved.conditions, frozenset(solved.parameters))
