"""What a plot shows of a Wiener filter: each channel's response, beside the spectra of the problem."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.scalars.field import ONE, Scalar, plain_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import ModelError
from wiener_sym._extras import Axes, require_no_parameters
from wiener_sym._kinds.filter.extras.normal_equations import normal_equations
from wiener_sym._kinds.filter.left_out import in_title
from wiener_sym._kinds.filter.summary import counted_taps, name_of
from wiener_sym._plots.panels import STANDARD_PANELS
from wiener_sym._plots.response import ShiftedSum
from wiener_sym._plots.subjects import Curve, Panel, Subject, subscript
from wiener_sym._plots.surface import draw_surface
from wiener_sym._plots.traces import Trace, approximate_roots, exact_zeros
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.causal.several_channels import JointBranch
from wiener_sym._theory.filters.fir import FirBranch, SamplesBranch
from wiener_sym._theory.filters.noncausal import DelaysBranch, RatioBranch
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution


def subject(solution: Solution) -> Subject:
    require_no_parameters(solution.parameters, "A plot")
    problem = solution.problem
    names = [""] if problem.has_one_channel else list(map(subscript, problem.observed_names))
    shown = [_response(solution, branch, name) for branch, name in zip(solution.branches, names, strict=True)]
    return Subject(
        title=_title(solution),
        time=solution.time,
        panels=STANDARD_PANELS,
        symbol=f"$H({solution.time.variable})$",
        traces=tuple(trace for trace, _ in shown),
        curves=(*_spectra(problem), *(curve for _, curve in shown)),
        is_complex=solution.is_complex,
        is_stationary=problem.is_stationary,
        title_of_one_curve="Frequency response",
        on_request=surface_panel(solution),
    )


def surface_panel(solution: Solution, path: Sequence[Sequence[float]] = ()) -> dict[str, Panel]:
    """``path`` has the taps at each step of a descent."""

    def draw(ax: Axes, _: Subject) -> None:
        if refusal := why_no_surface(solution):
            raise ModelError(refusal)
        equations, desired = normal_equations(solution), solution.problem.desired
        power = None if desired is None else floats_of([desired.at_zero(solution.solved_under.copy())])[0]
        draw_surface(ax, list(map(floats_of, equations.rows)), floats_of(equations.R_dx), power, path)

    return {"surface": Panel(draw)}


def why_no_surface(solution: Solution) -> str | None:
    if solution.support is None:
        return "Only an FIR filter has an error surface."
    if len(solution.support) > 2:
        return f"The error surface can be drawn for one or two taps, and there are {len(solution.support)}."
    if solution.problem.has_complex_values:
        return "The error surface can be drawn for real taps, and these are complex."
    return None


def floats_of(values: Sequence[Scalar]) -> list[float]:
    return [float(evaluate(plain_expr(value), 17)) for value in values]


def _title(solution: Solution) -> str:
    title = name_of(solution) + in_title(solution)
    if solution.support is not None:
        title += f", {counted_taps(len(solution.support))}"
    elif isinstance(solution.branches[0], FixedLagBranch):
        title = "Fixed-lag Wiener smoother"
    return title if solution.problem.is_stationary else f"{title}, in the steady state"


def _spectra(problem: Problem) -> list[Curve]:
    """Return the spectra of the channels and of the desired process, or the cross-spectrum if that is not known."""
    desired, names = subscript(problem.desired_name), list(map(subscript, problem.observed_names))
    statistics = [
        (f"$S_{{{name}}}$", problem.correlation(place, place), None if problem.has_one_channel else place)
        for place, name in enumerate(names)
    ]
    if problem.desired is not None and not problem.power_only:
        statistics.append((f"$S_{{{desired}}}$", problem.desired, None))
    else:
        statistics.append((f"$|S_{{{desired}{names[0]}}}|$", problem.crosses[0], None))
    return [Curve.of_spectrum(name, S.rational, place) for name, S, place in statistics if S.is_rational and S.rational]


def _response(solution: Solution, branch: Branch, name: str) -> tuple[Trace, Curve]:
    """Return one channel's filter in time and in frequency. The only channel has no name."""
    time, mark = solution.time, f"_{{{name}}}" if name else ""
    terms = _shifted_terms(branch)
    trace = Trace(
        symbol=f"$h{mark}({time.instant})$",
        variable=time.instant,
        function=branch.H,
        name=name,
        zero_factors=None if isinstance(branch, JointBranch) else exact_zeros(branch.H.top, branch.zero_factors),
        formula=lambda: branch.impulse_response,
        breaks=tuple(-lead for lead, _ in terms),
    )
    if isinstance(branch, FixedLagBranch):
        return _smoother(solution.problem, branch, trace)
    if not branch.is_rational:
        return replace(trace, has_zeros=False), Curve("$|H|^2$", ShiftedSum(terms), is_response=True)
    if isinstance(branch, FirBranch) and branch.lags and not time.is_continuous:
        trace = replace(trace, given_lags=range(branch.lags[0] - 1, branch.lags[-1] + 2))
    return trace, Curve.of_power_gain(f"$|H{mark}|^2$", branch.H)


def _shifted_terms(branch: Branch) -> list[tuple[sp.Expr, TwoSided]]:
    """Return each term of the filter with its lead, which only continuous time keeps apart."""
    if isinstance(branch, SamplesBranch):
        return [(-lag, AxisSided(Poly([tap]))) for lag, tap in zip(branch.lags, branch.h, strict=True)]
    terms = branch.terms if isinstance(branch, DelaysBranch) else [branch]
    return [(term.horizon if isinstance(term, RatioBranch) else sp.S.Zero, term.H) for term in terms]


def _smoother(problem: Problem, branch: FixedLagBranch, trace: Trace) -> tuple[Trace, Curve]:
    """A smoother in continuous time is the late noncausal filter less a tail. It has no list of zeros."""
    ratio, horizon, factor, _, _ = branch.whitened
    late, lost = problem.domain.on_boundary(ratio, branch.conditions.copy()), branch.tail.whitened(factor)
    gain = ShiftedSum([(horizon, late), (sp.S.Zero, lost.scaled(-ONE))])
    modes = tuple(approximate_roots(late.series.anticausal))
    trace = replace(trace, breaks=(sp.S.Zero, -horizon), other_modes=modes, has_zeros=False)
    return trace, Curve("$|H|^2$", gain, is_response=True)
