"""The worked descent: the best taps, the first steps, and then the modes."""

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.routes import Route
from wiener_sym._kinds.descent.result import (
    EXCESS,
    LEARNING_CURVE,
    MAX_TAPS_SHOWN,
    STEPS_SHOWN,
    convergence,
    first_steps,
    tap_labels,
)
from wiener_sym._kinds.descent.solving import Descending
from wiener_sym._kinds.filter.extras.normal_equations import MATRIX, RIGHT_SIDE
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._kinds.filter.working.extras.eigenvalues import (
    IDENTITY,
    MAX_WORKED,
    eigenvalue_labels,
    show_direction,
    show_eigenvalues,
    valued,
)
from wiener_sym._kinds.filter.working.extras.normal_equations import show_matrix, show_right_side, transposed
from wiener_sym._kinds.filter.working.fir.taps import fir_route
from wiener_sym._kinds.filter.working.method import say_method
from wiener_sym._kinds.filter.working.posing import pose
from wiener_sym._kinds.filter.working.route import ROUTE as FILTER_ROUTE
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, with_subscript
from wiener_sym._printing.unworked import Factors, at, factors, numbers_apart, ordinary, over_twice, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, equation, words
from wiener_sym._symbols import n

_TAPS, _BEST = Label("h", r"\mathbf{h}"), Label("h_o", r"\mathbf{h}_o")
_LIMIT, _BEST_STEP, _MISADJUSTMENT = words("step limit"), words("best step"), words("misadjustment")


def _after(count: object) -> Label:
    """Give the label of all the taps after so many steps. Round brackets hold the lag of one tap."""
    return Label(f"h[{count}]", rf"\mathbf{{h}}[{count}]")


def work(page: Page, descent: Descending) -> None:
    fir = descent.fir
    names = page.names = pose(page, fir)
    page.title = ""
    page.say("Then approach that filter by steepest descent, with the step size {}.", descent.step)
    page.begin_method()
    page.say("We find the Wiener filter first.")
    say_method(page, fir, names)
    worked = fir_route(page, fir, names)
    if descent.knows_power:
        page.step("Least error")
        worked.work_error()
    page.mark_as_local(LEARNING_CURVE, EXCESS, _LIMIT, _BEST_STEP, _MISADJUSTMENT, *tap_labels(descent))
    page.step("First steps")
    show_matrix(page, fir)
    show_right_side(page, fir)
    _first_steps(page, descent)
    page.step("Eigenvalues")
    show_eigenvalues(page, fir)
    page.step("Step size")
    _step_size(page, descent)
    if len(descent.start) <= MAX_TAPS_SHOWN:
        page.step("Modes")
        _modes(page, descent)
    page.step("Misadjustment")
    _noise(page, descent)


def _column(values: object) -> sp.ImmutableMatrix:
    return sp.ImmutableMatrix(list(values))  # type: ignore[call-overload]


def _first_steps(page: Page, descent: Descending) -> None:
    mu, R, p = numbers_apart(descent.step), WienerFilter.R.whole(descent.fir), WienerFilter.p.whole(descent.fir)
    gradient = terms(factors(MATRIX, _TAPS), -RIGHT_SIDE)
    page.say("The gradient of the MSE is a multiple of {}, so the vector of taps follows", gradient)
    page.show(_after("n+1"), Rule(terms(_after(n), factors(mu, terms(RIGHT_SIDE, -factors(MATRIX, _after(n)))))))
    page.show(_after(0), Rule(_column(descent.start)), joins=True)
    iterates = descent.iterates(2 if page.has_parameters else STEPS_SHOWN + 1)
    for count, h in enumerate(iterates[:-1] if len(p) <= MAX_WORKED else ()):
        now, slope, then = (_column(map(descent.write, each)) for each in (h, descent.downhill(h), iterates[count + 1]))
        page.open_paragraph("The first steps are")
        name = terms(RIGHT_SIDE, -factors(MATRIX, _after(count)))
        page.show(name, Rule(slope))
        page.show(_after(count + 1), Rule(then), joins=True)
        page.claim(*map(Equal, slope, p - R * now), *map(Equal, then, now + descent.step * slope))
    if descent.knows_power:
        row, power = transposed(_TAPS, descent.is_complex), page.lag_label((page.names.d,) * 2, 0)
        error = terms(
            power,
            -factors(transposed(RIGHT_SIDE, descent.is_complex), _TAPS),
            -factors(row, terms(RIGHT_SIDE, -factors(MATRIX, _TAPS))),
        )
        page.say("The MSE of taps {} is {}.", _TAPS, error)
    if not page.has_parameters:
        page.say("So the descent begins:")
        table = first_steps(descent)
        page.table(table.header, table.rows)


def _step_size(page: Page, descent: Descending) -> None:
    labels, mu = eigenvalue_labels(page, descent.fir), numbers_apart(descent.step)
    i = page.alphabet.standing(alphabet.INDEX)
    ratio = terms(sp.S.One, -factors(mu, with_subscript(labels[0], i.name)))
    page.say(
        "The Wiener filter {} solves {}, so each step multiplies", _BEST, equation(factors(MATRIX, _BEST), RIGHT_SIDE)
    )
    page.say("the weight error {} by {},", terms(_BEST, -_after(n)), terms(IDENTITY, -factors(mu, MATRIX)))
    page.say("and its mode along eigenvector {} by {}.", i, ratio)
    page.say("All modes decay below the step limit, and the slowest decays fastest at the best step:")
    page.show(_LIMIT, 2 / Factors(labels[-1]), *valued(page, descent.step_limit))
    page.show(_BEST_STEP, 2 / terms(labels[-1], labels[0]), *valued(page, descent.best_step), joins=True)
    page.say_pieces(*convergence(descent))
    page.say("The time constants of the modes are")
    shown = range(len(labels)) if len(labels) <= MAX_TAPS_SHOWN else (0, len(labels) - 1)
    for place, name in zip(shown, page.alphabet.family(("tau", "T"), [j + 1 for j in shown]), strict=True):
        size, tau = sp.Abs(terms(sp.S.One, -factors(mu, labels[place])), evaluate=False), descent.time_constants[place]
        formula = -1 / sp.log(size, evaluate=False)
        page.show(name, Rule(formula), *valued(page, tau), joins=True)
        page.claim(*([] if tau in (0, sp.oo) else [Equal(ordinary(formula), tau)]))


def _modes(page: Page, descent: Descending) -> None:
    R, modes = WienerFilter.R.whole(descent.fir), descent.modes
    miss = [
        descent.tidied(descent.write(best) - first) for best, first in zip(descent.fir.h, descent.start, strict=True)
    ]
    page.say("The weight error starts at")
    page.show(terms(_BEST, -_after(0)), Rule(_column(miss)))
    is_named = any(mode.energy.has(Constant) for mode in modes)
    if len(miss) > MAX_WORKED or (is_named and any(mode.energy.free_symbols for mode in modes)):
        page.begin_outline()
        page.say("We expand it in the eigenvectors of {}.", MATRIX)
        energies = []
    else:
        energies = _weights(page, descent, R, miss)
    page.say("Subtracting the decaying modes from {} gives the entries of {}:", _BEST, _after(n))
    for label, tap in zip(tap_labels(descent), descent.taps_by(terms), strict=True):
        page.show(label, *valued(page, tap))
    second = descent.iterates(3)[2]
    page.claim(*(Equal(at(label, 2), descent.write(h)) for label, h in zip(tap_labels(descent), second, strict=True)))
    if descent.knows_power:
        page.say(f"Each mode adds its eigenvalue times its squared length to the least error {page.cite(MSE)}:")
        page.show(
            LEARNING_CURVE, *[Rule(terms(MSE, *energies))] * bool(energies), *valued(page, descent.error_by(terms))
        )
        page.claim(Equal(at(LEARNING_CURVE, 2), descent.write(descent.error_at(second))))


def _weights(page: Page, descent: Descending, R: sp.ImmutableMatrix, miss: list[sp.Expr]) -> list[sp.Expr]:
    """Work out the weight of each eigenvector in the first miss, and give its term of the MSE."""
    modes, energies = [mode for mode in descent.modes if not page.agree(mode.energy)], []
    if modes:
        page.say("We project it onto the eigenvectors of {}.", MATRIX)
    for weight, mode in zip(page.alphabet.letters(("c", "b"), len(modes)), modes, strict=True):
        ratio = descent.ratio(mode.eigenvalue)
        page.say("The mode of the eigenvalue {} has the ratio {}.", mode.eigenvalue, ratio)
        page.say("Its eigenvector and its coefficient are given by")
        direction = list(map(numbers_apart, show_direction(page, R, mode.eigenvalue, mode.part)))
        shared = terms(*(factors(page.conjugate(a), numbers_apart(b)) for a, b in zip(direction, miss, strict=True)))
        page.define(weight, Factors(shared) / Factors(square := terms(*map(page.square, direction))), joins=True)
        page.claim(*(Equal(weight * ordinary(a), b) for a, b in zip(direction, mode.part, strict=True)))
        power = sp.KroneckerDelta(n, 0) if ratio == 0 else Factors(ratio) ** (2 * n)
        energies.append(
            factors(
                numbers_apart(mode.eigenvalue),
                page.square(weight),
                numbers_apart(page.simplest(ordinary(square))),
                power,
            )
        )
    return energies


def _noise(page: Page, descent: Descending) -> None:
    diagonal = list(map(numbers_apart, WienerFilter.R.whole(descent.fir).diagonal()))
    trace = factors(len(diagonal), diagonal[0]) if len(set(diagonal)) == 1 else terms(*diagonal)
    rule = over_twice(factors(numbers_apart(descent.step), Label("tr R", r"\operatorname{tr} \mathbf{R}")))
    page.say("LMS estimates the gradient from one sample. For a small step, that raises the error by the fraction")
    page.show(
        _MISADJUSTMENT,
        Rule(rule),
        over_twice(factors(numbers_apart(descent.step), trace)),
        *valued(page, descent.misadjustment),
    )
    if descent.knows_power:
        page.show(EXCESS, factors(numbers_apart(descent.misadjustment), MSE), *valued(page, descent.excess_mse))


ROUTE = Route(
    work,
    needs_conjugates=lambda descent: descent.is_complex,
    has_own_data=lambda descent: FILTER_ROUTE.has_own_data(descent.fir),
    extras=lambda: {"time_constants": lambda page, _: page.say("They are given above, with the step size.")},
)
