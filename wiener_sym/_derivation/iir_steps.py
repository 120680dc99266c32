"""The derivations of the noncausal and the causal filter."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import two_sided_expr
from wiener_sym._algebra.circle.sorting import RootSorter
from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.scalars.field import is_algebraic
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.common_steps import goal, model_step, mse_step, reduction_step, spectra_step
from wiener_sym._derivation.factor_steps import factor_steps
from wiener_sym._derivation.identities import Equal, Mirror, OneSided, Realises, Region, Samples, TransformPair
from wiener_sym._derivation.labels import MSE, RESPONSE, ROC, TRANSFER, Names, equation, how, tap_label
from wiener_sym._derivation.split_steps import SIDE_RULE, side_table
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.summaries import first_order_form, has_short_sequence
from wiener_sym._printing.labels import Annulus, Label
from wiener_sym._symbols import z
from wiener_sym._theory.filters.causal import CausalSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import factorize
from wiener_sym._theory.transforms.partial_fractions import expand
from wiener_sym._theory.transforms.split import polynomial_part, term_expr

_WHITENED, _WHITENED_PART = Label("G(z)", "G(z)"), Label("[G(z)]_+", "[G(z)]_+")
_QUOTIENT = "@/@", r"\frac{@}{@}"
_FIRST_SAMPLES = range(4)


def noncausal_route(solution: NoncausalSolution) -> Iterator[Step]:
    problem, names = solution.problem, Names.of(solution.problem)
    observed, cross = names.observed("S").at("z"), names.cross("S").at("z")
    yield from model_step(problem.model, goal(problem))
    yield spectra_step(problem, *(equation(observed, form) for form in _factored_spectrum(solution)))
    forms = [solution.transfer, first_order_form(solution)]
    labels = [how(TRANSFER, *_QUOTIENT, cross, observed), TRANSFER]
    yield Step(
        "The ratio of the spectra",
        "The error must be orthogonal to the observations at every lag, so the Wiener-Hopf equation is a "
        "convolution, which the z-transform turns into a product. The filter is stable, so its region of "
        "convergence is the annulus between its own poles that holds the unit circle.",
        (
            *(equation(label, form) for label, form in zip(labels, forms, strict=True) if form is not None),
            equation(ROC, Annulus(*solution.roc)),
        ),
        (Equal(TRANSFER * observed, cross), Region(ROC, TRANSFER)),
    )
    yield _fractions_step(TRANSFER, solution.H, z**problem.cross.horizon, solution.solved_under)
    yield _response_step(
        solution, "Each causal term gives powers of its pole for n >= 0, and each anticausal term gives them for n < 0."
    )
    yield from _error_steps(solution)


def _factored_spectrum(solution: Solution) -> Iterator[sp.Expr]:
    """S_x with its zeros showing, if they are few and the filter's conditions decide their sides."""
    spectrum, conditions = solution.problem.S_x, solution.solved_under.copy()
    if not spectrum.parameters and 0 < spectrum.top.degree <= 4:
        factor = factorize(spectrum, RootSorter(conditions, [spectrum], presume=True))
        if (form := factor.innovation_variance * factor.monic * factor.monic_at(z)) != factor.spectrum:
            yield form


def causal_route(solution: CausalSolution) -> Iterator[Step]:
    problem, names, conditions = solution.problem, Names.of(solution.problem), solution.solved_under
    letter, cross, gain = names.observed("S"), names.cross("S").at("z"), solution.factorization.gain
    plus, minus = letter.marked("+").at("z"), letter.marked("-").at("z")
    G, G_plus = solution.G, solution.G_plus
    if gain.is_number and size(gain) < 20 and all(map(is_algebraic, [*G.coefficients, *G_plus.top])):
        # Multiplied out, each residue is one number and not a product of two.
        G, G_plus = (replace(function, scale=function.scale * scalar(gain)) for function in (G, G_plus))
        gain = sp.S.One
    scale = gain * z**problem.cross.horizon
    yield from model_step(problem.model, goal(problem))
    yield spectra_step(problem)
    yield from factor_steps(solution.factorization, letter)
    yield Step(
        "Dividing by the anticausal factor",
        "The inverse of the causal factor turns the observations into white noise with the same past. This ratio "
        "is the cross-spectrum of the desired process with that noise.",
        (equation(how(_WHITENED, *_QUOTIENT, cross, minus), scale * two_sided_expr(G, conditions)),),
        (Equal(_WHITENED * minus, cross),),
    )
    yield _fractions_step(_WHITENED, G, scale, conditions)
    yield Step(
        "The causal part",
        "From white noise, the best causal filter keeps the samples of the cross-correlation at n >= 0 and drops "
        "the rest.",
        (equation(_WHITENED_PART, gain * two_sided_expr(G_plus, conditions)),),
        (OneSided(_WHITENED_PART, True), OneSided(_WHITENED - _WHITENED_PART, False)),
    )
    yield Step(
        "The filter",
        "The Wiener filter is the whitening filter followed by that causal part.",
        (equation(how(TRANSFER, *_QUOTIENT, _WHITENED_PART, plus), solution.transfer),),
        (Equal(TRANSFER * plus, _WHITENED_PART),),
    )
    yield _response_step(solution, "All poles lie inside the unit circle, and each gives its powers for n >= 0.")
    yield Step(
        "The difference equation",
        "Multiplying out by the denominator, and reading each 1/z as a delay, gives a recursion that can be run.",
        (solution.difference_equation,),
        (Realises(solution.difference_equation.lhs, TRANSFER),),
    )
    yield from _error_steps(solution)


def _fractions_step(label: Label, function: TwoSided, scale: sp.Expr, conditions: Conditions) -> Step:
    expansion = expand(function, conditions) if all(map(is_algebraic, function.coefficients)) else None
    if expansion is None:
        terms = [two_sided_expr(part, conditions) for part in (function.causal_part(), function.anticausal_part())]
        reason = (
            "The function is the sum of a term with the poles inside the unit circle and a term, in powers of z, "
            "with those outside."
        )
    else:
        terms = [polynomial_part(expansion, conditions, causal=causal) for causal in (True, False)]
        terms = [part for term in terms for part in sp.Add.make_args(term)]
        terms += [term_expr(term, conditions) for term in expansion.terms]
        reason = f"Long division takes off any polynomial, and the rest expands in powers of 1/z. {SIDE_RULE}"
    return Step(
        "Partial fractions",
        reason,
        (equation(label, sp.Add(*(scale * term for term in terms))),),
        (),
        side_table(expansion, conditions),
    )


def _response_step(solution: Solution, reason: str) -> Step:
    if has_short_sequence(solution):
        equations = (equation(RESPONSE, solution.impulse_response),)
        return Step("The impulse response", reason, equations, (TransformPair(RESPONSE, TRANSFER),))
    labels = {lag: tap_label(lag) for lag in _FIRST_SAMPLES}
    return Step(
        "The impulse response",
        f"{reason} With so many poles, the first samples say more than the whole sum.",
        tuple(map(equation, labels.values(), solution.taps_over(_FIRST_SAMPLES))),
        (Samples(TRANSFER, tuple(labels.items())),),
    )


def _error_steps(solution: Solution) -> Iterator[Step]:
    if solution.problem.desired is not None:
        names = Names.of(solution.problem)
        explained = Samples(TRANSFER * Mirror(names.cross("S").at("z")), ((0, names.desired("R").at(0) - MSE),))
        by_parseval = " The sum is the mean round the unit circle of H(z) times the cross-spectrum at 1/z."
        yield mse_step(solution, explained, by_parseval)
        yield reduction_step(solution)
