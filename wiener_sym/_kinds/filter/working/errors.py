"""The parts of the error step that the filters share, and the noncausal error, which is the least of all."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.named.forms import size
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page, letters_in
from wiener_sym._derivation.statistics.correlations import combination, define_as_sum, in_labels, value_of, work_out
from wiener_sym._derivation.statistics.spectra import part_value, parts_of, spectrum, spectrum_of
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, lead_to_first_sample
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._derivation.transforms.siding import are_poles_sided, has_pole_on_boundary
from wiener_sym._kinds.factor.working import in_letters_of_factor
from wiener_sym._kinds.filter.working.branches import DETERMINANTS
from wiener_sym._kinds.filter.working.times import RULES
from wiener_sym._printing.document import Form
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, at, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, Names, equation, marks
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.error import has_white_remainder
from wiener_sym._theory.filters.left_out.gaps import GapSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution, least_error_spectrum
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution

NONCAUSAL = Label("MSE_nc", r"\text{MSE}_{\text{nc}}")


def power_of_desired(page: Page, solution: Solution, names: Names) -> sp.Expr:
    """Put R_d(0) on the page, and return its value if that is short and else its label."""
    label, shifts = page.lag_label((names.d, names.d), 0), page.model.shifts(names.d)
    value = page.write(solution.problem.known_desired.at_zero(page.conditions.copy()))

    def worked() -> None:
        total = combination(page, shifts, shifts, sp.S.Zero)
        if any(not page.is_known(page.lag_label(*key)) and page.model.white_variance(*key[0]) is None for key in total):
            page.say("We need {}.", label)
        work_out(page, total)
        if in_labels(page, total) == label:
            return
        value = page.simplest(in_labels(page, total))
        if list(total.values()) == [1] and not letters_in(value):
            page.note((label, in_labels(page, total)))
            page.say(
                "The power of {} is {} = {}.", page.process_at(names.d), equation(label, in_labels(page, total)), value
            )
        else:
            page.say("The power of {} is", page.process_at(names.d))
            define_as_sum(page, label, total)

    if not page.is_defined(label) and not page.succeeds(worked):
        page.say("The power of {} is", page.process_at(names.d))
        page.define(label, value)
    page.claim(Equal(label, value))
    return value_of(page, label)


def show_error(page: Page, solution: Solution, *forms: Form, joins: bool = False) -> None:
    """Show the line for the MSE. Its first formula defines it."""
    written_out = in_letters_of_factor(page, forms[-1]) if isinstance(forms[-1], sp.Expr) else []
    ending: list[Form] = [form for form in written_out if letters_in(form)]
    # The solver's form has every root put in. That is worth its algebra only where it is shorter.
    if not ending or size(solution.mse) < size(written_out[0]):
        ending += page.solver_forms(solution.mse)
    page.show(MSE, *forms, *ending, joins=joins)
    page.claim(Equal(MSE, solution.mse))


def infinite_error(page: Page, solution: Solution, names: Names) -> sp.Expr:
    """Show why the error of a filter in continuous time is infinite."""
    problem = solution.problem
    if has_white_remainder(problem):
        spectrum_of(page, names.d, names.d, problem.known_desired)
        least, label = Product.exactly(problem.unexplained, page.conditions), error_spectrum_label(page)
        page.say("Even the noncausal filter leaves an error with the spectrum")
        page.show(label, unexplained_spectrum(page, names), least.formula)
        page.say("This does not fall off at high frequencies, so its integral diverges:")
    else:
        page.say("The shift moves an impulse to t < 0, where the filter drops it. An impulse has infinite energy, so")
    page.show(MSE, sp.oo)
    page.claim(Equal(MSE, solution.mse))
    return sp.oo


def error_from_one_tap(page: Page, solution: Solution, names: Names) -> sp.Expr | None:
    """Show the MSE by the short cut for a delayed signal in white noise, and return its formula.

    Return None if the short cut does not hold, or if the page lacks the tap that it needs.
    """
    problem, rules = solution.problem, RULES[page.time]
    if problem.power_only or not problem.has_rational_spectra or not problem.has_one_channel or not problem.S_dx:
        return None
    signal = problem.known_desired.rational
    noise, delay = problem.S_x - signal, problem.S_dx.delay - signal.delay
    if noise.top.degree != 0 or noise.poles or signal.delayed(delay) != problem.S_dx:
        return None
    lag = sp.S(delay - problem.cross.horizon)
    tap = at(page.response, lag)
    if not rules.tap_gives_error(solution, noise, delay) or not page.is_known(tap):
        return None
    variance = page.write(noise.top[0])
    explain_white_noise(page, names, variance, lag)
    formula = factors(numbers_apart(variance), tap)
    put_in = []
    if not page.is_defined(tap):
        put_in.append((variance if page.has_parameters else numbers_apart(variance)) * response_at(page, lag))
    show_error(page, solution, formula, *put_in)
    return put_in[0] if put_in else formula


def response_at(page: Page, lag: sp.Expr) -> sp.Expr:
    """Return the page's formula for the impulse response, at this lag."""
    return ordinary(page.definition(page.response)).xreplace({page.time.instant: lag})


def error_name(page: Page) -> str:
    letter = page.alphabet.standing(alphabet.ERROR).name
    # An epsilon is hard to tell from the user's own e.
    return letter if letter == "e" else f"{page.names.d}_tilde"


def explain_white_noise(page: Page, names: Names, variance: sp.Expr, lag: sp.Expr) -> None:
    """Lead to MSE = r h(lag), where x at that lag is d plus white noise of variance r."""
    noises = [path.source for path in page.model.inputs.get(names.x, ()) if path.gain == 1]
    white = [
        name
        for name in noises
        if page.model.white_variance(name, name) == variance and not page.model.are_correlated(name, names.d)
    ]
    v = white[0] if white else page.alphabet.standing(("v", "eta")).name
    error, estimate = page.sample(error_name(page)), page.sample(f"{names.d}_hat")
    # In continuous time the impulse of the noise must not lie at the end of the integral.
    earlier = page.time.lag if page.time.is_continuous else lag
    x, d, noise = page.sample(names.x, earlier), page.sample(names.d, earlier - lag), page.sample(v, earlier)
    page.say(
        "The error {} is orthogonal to {}",
        equation(error, terms(page.sample(names.d), -estimate)),
        equation(x, terms(d, noise)),
    )
    if page.time.is_continuous:
        page.say("for {}", sp.Gt(earlier, 0, evaluate=False))
    tap = factors(numbers_apart(variance), at(page.response, earlier))
    correlated = equation(page.mean_of_product(estimate, noise), tap)
    page.say(f". The noise is white, of {page.words.level} {{}}, so {{}}, and", variance, correlated)
    with_signal = page.mean_of_product(error, d)
    page.show_rule(sp.S.Zero, terms(with_signal, page.mean_of_product(error, noise)), terms(with_signal, -tap))
    power = equation(page.mean_of_product(error, error), MSE)
    page.say("Since {} is orthogonal to {} too, the first term", error, estimate)
    page.say(
        *(("tends to {} as {} tends to 0. So", power, earlier) if page.time.is_continuous else ("is {}. So", power))
    )


def error_rule(page: Page, names: Names) -> sp.Expr:
    """Return R_d(0) less the sum of h(i) R_dx(i), for a causal filter."""
    i = page.time.lag if page.time.is_continuous else page.alphabet.standing(alphabet.INDEX)
    term = factors(at(page.response, i), page.conjugate(page.lag_label((names.d, names.x), i)))
    return terms(page.lag_label((names.d, names.d), 0), -page.habits.total(term, i, sp.S.Zero, sp.oo))


def _explained_spectrum(page: Page, names: Names) -> sp.Expr:
    """Return the spectrum of the noncausal estimate from one channel, in labels."""
    cross = page.S(names.d, names.x)
    return factors(cross, page.mirror(cross)) / page.S(names.x, names.x)


def unexplained_spectrum(page: Page, names: Names) -> sp.Expr:
    return terms(page.S(names.d, names.d), -_explained_spectrum(page, names))


def error_spectrum_label(page: Page, *, is_own: bool = False) -> Label:
    """Return S_e for the filter's own error, and another letter for that of the noncausal filter."""
    other = None if is_own else page.alphabet.standing(alphabet.ERROR_SPECTRUM).of(page.time.variable)
    label = other or page.S(error_name(page), error_name(page))
    page.mark_as_local(label)
    return label


def noncausal_error_step(page: Page, solution: Solution, names: Names) -> sp.Expr:
    """Show the MSE of a noncausal filter, and return its formula."""
    if (formula := error_from_one_tap(page, solution, names)) is not None:
        return formula
    formula = page.attempt(lambda: least_error_from_spectrum(page, solution, names, solution.mse))
    if formula is not None:
        show_error(page, solution, formula)
        return formula
    error = terms(page.S(names.d, names.d), -Factors(_estimate_spectrum(page, names)))
    page.say("The error has the spectrum {}. Its inverse transform at lag 0 is", error)
    page.note((MSE, solution.mse))
    page.show(MSE, *(page.solver_forms(solution.mse) or [solution.mse]))
    page.claim(Equal(MSE, solution.mse))
    return solution.mse


def show_noncausal_error(
    page: Page, solution: Solution, names: Names, least: sp.Expr, filters: Sequence[Label] = ()
) -> None:
    """Define the noncausal error, as part of that of another filter. ``filters`` label the noncausal ones."""
    page.mark_as_local(NONCAUSAL)
    formula = page.attempt(lambda: least_error_from_spectrum(page, solution, names, least, filters))
    if formula is None:
        explained = Factors(_estimate_spectrum(page, names, filters)) if filters else _explained_spectrum(page, names)
        page.say("Its error has the spectrum {}, and the power", terms(page.S(names.d, names.d), -explained))
    page.define(NONCAUSAL, least if formula is None else formula)
    page.claim(Equal(NONCAUSAL, least))


def _estimate_spectrum(page: Page, names: Names, filters: Sequence[Label] = ()) -> sp.Expr:
    """Return the spectrum of the estimate, in the labels of the ``filters``, which are H unless they are given."""
    pairs = zip(filters or [page.transfer_of(*mark) for mark in marks(names.channels)], names.channels, strict=True)
    return terms(*(factors(H, page.mirror(page.S(names.d, x))) for H, x in pairs))


class _ErrorSpectrum(NamedTuple):
    """The MSE is the ``power`` plus the ``sign`` times the power of a spectrum, which has these forms in labels."""

    forms: list[sp.Expr]
    value: Product
    power: sp.Expr = sp.S.Zero
    sign: int = 1


def least_error_from_spectrum(
    page: Page, solution: Solution, names: Names, known: sp.Expr, filters: Sequence[Label] = ()
) -> sp.Expr:
    """Work out the noncausal error, which the solver found to be ``known``, and return its formula."""
    forms, product, power, sign = _error_spectrum(page, solution, names, filters)
    label = error_spectrum_label(page, is_own=sign > 0 and known == solution.mse)
    if product.scale == 0:
        page.show(label, *forms, sp.S.Zero)
        return power
    forms = [*forms, product.tidied.formula]
    if not are_poles_sided(page, product):
        page.show(label, *forms)
        forms = []
    product = with_poles_sided(page, product)
    page.open_paragraph("So")
    page.show(label, *forms, product.formula)
    if has_pole_on_boundary(page, product):
        raise CannotWork
    found = expanded(page, label, product, is_even=True)
    power_is = "The estimate's power" if sign < 0 else "The MSE" if known == solution.mse else "The noncausal MSE"
    page.say(power_is + " is the inverse transform of {} at lag 0.", label)
    lead_to_first_sample(page, found, label)
    formula = terms(power, sign * found.sample(0))
    page.require_agreement(formula, known)
    return formula


def _error_spectrum(page: Page, solution: Solution, names: Names, filters: Sequence[Label]) -> _ErrorSpectrum:
    """Lead to the error's own spectrum, or where that of d is not known, to the spectrum of the estimate."""
    problem, d = solution.problem, names.d
    if not problem.has_one_channel:
        assert isinstance(solution, NoncausalSolution | JointSolution | GapSolution)
        if not problem.known_desired.is_rational:
            raise CannotWork
        spectrum_of(page, d, d, problem.known_desired)
        _, determinant = page.memory[DETERMINANTS].get(names.channels, (None, Product()))
        value = Product.over(determinant.top, least_error_spectrum(problem, solution.ratios).rational, page.conditions)
        page.say("The error is orthogonal to the estimate, so the error spectrum is")
        return _ErrorSpectrum([terms(page.S(d, d), -Factors(_estimate_spectrum(page, names, filters)))], value)
    if problem.power_only or not problem.known_desired.is_rational:
        power, cross = power_of_desired(page, solution, names), spectrum(page, d, names.x)
        page.say("From this we subtract the power of the estimate, whose spectrum is")
        value = cross * cross.mirrored() / spectrum(page, names.x, names.x)
        return _ErrorSpectrum([_explained_spectrum(page, names)], value, power, -1)
    return _of_one_channel(page, problem, names)


def _of_one_channel(page: Page, problem: Problem, names: Names) -> _ErrorSpectrum:
    d, x = names.d, names.x
    desired, observed = spectrum_of(page, d, d, problem.known_desired), spectrum(page, x, x)
    top = problem.known_desired.rational * problem.S_x - problem.S_dx * problem.S_dx.mirrored()
    S_d, S_x, cross = page.S(d, d), page.S(x, x), spectrum(page, d, x)
    difference, explained = unexplained_spectrum(page, names), cross * cross.mirrored()
    page.say("The error is orthogonal to the estimate, so the error spectrum is")
    parts = [part_value(page, part) for part in parts_of(page, x, x)] if x in page.model.inputs else []
    noises = [(name, value) for name, value in parts if len(parts) == 2 and (desired * value).exact == top]
    if noises and explained.exact == (desired**2).exact:
        # Here x is the signal plus a noise.
        name, value = noises[-1]
        return _ErrorSpectrum(
            [difference, terms(S_d, -(S_d**2) / S_x), factors(S_d, name) / S_x], desired * value / observed
        )
    put_in = terms(desired.formula, -(explained / observed).tidied.formula)
    numerator = desired * noises[-1][1] if noises else Product.exactly(top, page.conditions)
    return _ErrorSpectrum([difference, put_in], numerator / observed)
