"""The worked filter for a count that is a letter: from the causal filter, or straight from the normal equations."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import sympy as sp

from wiener_sym._derivation.endings import show_value
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, letters_in, show_answer
from wiener_sym._derivation.routes import Route
from wiener_sym._derivation.statements import problem_lines
from wiener_sym._derivation.statistics.correlations import show_correlation
from wiener_sym._derivation.statistics.opening import say_complex, show_model, state_model
from wiener_sym._kinds.factor.working import causal_factor
from wiener_sym._kinds.filter.working.causal.one_channel import causal_route
from wiener_sym._kinds.filter.working.method import say_method
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, name_tex, subscripted
from wiener_sym._printing.unworked import At, Summed, at, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import DOTS, MSE, Names, equation
from wiener_sym._summaries.models import complex_remark
from wiener_sym._symbols import k, n, z
from wiener_sym._theory.filters.any_length.forms import Finite, FirstOrder, OfFewLags, Tone, ZeroOnCircle
from wiener_sym._theory.filters.any_length.shapes import Sequences
from wiener_sym._theory.filters.any_length.solution import AnyLength
from wiener_sym._theory.spectra.correlation import NOTHING

ONE, ZERO = sp.S.One, sp.S.Zero


class _Labels(NamedTuple):
    """The count, the filter with that many taps, and its error, which is None if d has no known power."""

    N: sp.Symbol
    h: Label
    error: Label | None

    @property
    def last(self) -> sp.Expr:
        return terms(self.N, -ONE)


def work(page: Page, solved: AnyLength) -> None:
    N = solved.count
    error = Label(f"MSE_{N}", f"{MSE.tex}_{{{name_tex(N.name)}}}")
    own = _Labels(N, subscripted("h", N.name).of(n), None if solved.problem.desired is None else error)
    page.mark_as_local(own.h, error, page.transfer, page.response, MSE)
    _pose(page, solved, own)
    formula = _ROUTES[type(solved.form)](page, solved, own)
    response = solved.impulse_response.xreplace({n: n + solved.first})
    page.claim(Equal(own.h * Sequences(N, 0).window, response))
    label = own.h
    if solved.first:
        label, i = page.alphabet.letter(("c", "w")).of(n), page.alphabet.standing(alphabet.INDEX)
        page.step("Predictor")
        page.say("One sample earlier, the same taps predict {}:", page.process_at(page.names.x))
        total = Summed(factors(at(label, i), page.sample(page.names.x, i)), i, ONE, N)
        page.show_rule(page.sample(f"{page.names.x}_hat"), total)
        page.show(label, At(own.h, n - 1), joins=True)
        formula = formula.xreplace({terms(N, -ONE, -n): terms(N, -n), terms(N, -n): terms(N, ONE, -n), n: n - 1})
    answer, exact = dict[sp.Basic, sp.Expr]({label: formula}), dict[sp.Basic, sp.Expr]()
    if own.error is not None:
        page.claim(Equal(error, solved.mse))
        answer[error], exact[error] = page.definition(error), solved.mse
    span = sp.Tuple(solved.first, DOTS, N if solved.first else own.last)
    opening = f"For {{}} = {{}}, the taps{' and the error' * (own.error is not None)} are"
    show_answer(page, opening, answer, exact, (n, span))


def _pose(page: Page, solved: AnyLength, own: _Labels) -> None:
    problem, i = solved.problem, page.alphabet.standing(alphabet.INDEX)
    given = problem.desired_name, *problem.observed_names
    new, renamed = state_model(page, problem_lines(problem), *(() if problem.model else given))
    d, x = (renamed.get(name, name) for name in given)
    page.names = Names(d, (x,))
    page.step("Problem")
    samples = sp.Tuple(page.sample(x), DOTS, sp.Function(x)(terms(n, -own.N, ONE)))
    page.say("Find the linear estimate of {} from {} with the least mean-square error", page.process_at(d), samples)
    page.say("(MSE), for every count {}.", own.N)
    show_model(page, new)
    if problem.power_only:
        page.model.listed.add((d, d))
        power = page.write(problem.known_desired.at_zero(page.conditions.copy()))
        page.remark("The power of {} is {}.", page.lag_label((d, d), 0), power, page.process_at(d))
    if problem.is_complex:
        say_complex(page, complex_remark("problem", problem))
    if solved.has_offset:
        page.say("Correlations and spectra are of the processes less their means, and so is the estimate.")
    page.begin_method()
    page.say("The error must be orthogonal to each sample that is used. This gives the Wiener-Hopf equations")
    page.show_rule(Summed(factors(at(own.h, i), At(page.R(x, x), terms(k, -i))), i, ZERO, own.last), page.R(d, x))
    page.say("for {} = {}.", k, sp.Tuple(0, DOTS, own.last))


def _causal_filter(page: Page, form: Finite, own: _Labels) -> sp.Expr:
    """Work out the causal filter and its error, and return the formula for its response."""
    page.say("We start from the causal filter {}, which may use the whole past.", page.response)
    # Its offset would be of no use here.
    problem = form.causal.problem
    centred = replace(problem, desired_mean=NOTHING, channels=(replace(problem.only_channel, mean=NOTHING),))
    say_method(page, form.causal, page.names)
    worked = causal_route(page, replace(form.causal, problem=centred), page.names)
    if not page.is_defined(page.response):
        page.begin_outline()
        page.say("The inverse transform gives")
        page.show(page.response, form.causal.only_branch.impulse_response)
    if own.error is not None:
        page.step("Error of the causal filter")
        worked.work_error()
    page.step(f"Filter with {own.N} taps")
    return worked.formulas.get(page.response, page.definition(page.response))


def _finite(page: Page, solved: AnyLength, own: _Labels) -> sp.Expr:
    assert isinstance(solved.form, Finite)
    response = _causal_filter(page, solved.form, own)
    page.say("The causal filter has no tap from lag {} on.", sp.Integer(solved.form.least))
    page.say("So for {} it solves the equations for {} taps too, and", sp.Ge(own.N, solved.form.least), own.N)
    page.show(own.h, page.response)
    if own.error is not None:
        page.show(own.error, MSE, joins=True)
    return response


def _first_order(page: Page, solved: AnyLength, own: _Labels) -> sp.Expr:
    form, N, h, bar = solved.form, own.N, page.response, page.conjugate
    assert isinstance(form, FirstOrder)
    causal = _causal_filter(page, form, own)
    factor, L = causal_factor(page, page.names.x, form.causal.factorization), len(form.head)
    alpha, a = (_root(side.coefficients) for side in (factor.plus.numerator, factor.plus.denominator))
    K = _among(page, letters_in(page.definition(h)), page.write(form.K), alphabet.GAIN)
    A, B, D = (page.alphabet.letter(role) for role in (alphabet.RESIDUE, alphabet.RESIDUE, ("D", "V")))
    rho, cut = page.alphabet.letter(("rho", "mu", "kappa")), factors(K, alpha ** (N - L))
    rising = bar(alpha) ** terms(N, -ONE, -n)
    free = factors(A, alpha**n), factors(B, rising)
    page.say("Both filters solve the equations for {} < {}, so there their difference has the right side 0.", k, N)
    page.say("Such a sequence follows the zeros {} and {} of {}:", alpha, 1 / bar(alpha), page.S(*[page.names.x] * 2))
    page.show_rule(own.h, terms(h, *free))
    page.say("for {} < {}. From there on the difference must cancel the tail of {}, which starts with", n, N, h)
    page.say("{}.", equation(At(h, N), cut))
    if a == 0:
        page.say("Each equation has three terms, so the formula must give 0 at n = -1 and at {}.", equation(n, N))
    else:
        page.say("Put this into the equations. On each side of lag 0 the correlation is geometric, so the sums leave")
        page.say("a multiple of {} from the lower end and one of {} from the upper end.", a**k, bar(a) ** -k)
        page.say("Both must vanish.")
    page.say("With")
    page.define(rho, terms(bar(a), -bar(alpha)) / (gap := terms(ONE, -factors(alpha, bar(a)))))
    page.say("the two conditions are")
    ends = factors(bar(rho), bar(alpha) ** N, B), factors(rho, terms(cut, factors(A, alpha**N)))
    page.show_rule(A, ends[0])
    page.show_rule(B, ends[1], joins=True)
    page.say("Their solution is")
    decay = page.square(alpha) ** N if bar(alpha) != alpha else alpha ** (2 * N)
    solution = factors(page.square(rho), bar(alpha) ** N, cut) / D, factors(rho, cut) / D
    page.show_together([*zip((A, B), solution, strict=True), (D, terms(ONE, -factors(page.square(rho), decay)))])
    page.claim(Equal(A, ordinary(ends[0])), Equal(B, ordinary(ends[1])))
    page.say("With the causal filter put in,")
    joined = factors(K / D, terms(alpha**n, factors(rho, alpha**N, rising)))
    page.show(own.h, response := terms(causal, *free) if L else joined)
    page.claim(Equal(*(ordinary(side) * sp.Heaviside(n, 1) for side in (own.h, terms(h, *free)))))
    if own.error is not None:
        page.step(f"Error with {N} taps")
        page.say("The error of the causal filter is orthogonal to every sample, so the power of the difference of the")
        page.say("two estimates adds to it. Only the lags from {} on contribute, and their geometric sum gives", N)
        above = factors(factor.sigma**2, terms(ONE, -page.square(alpha)), page.square(cut))
        page.show(own.error, terms(MSE, above / factors(page.square(gap), D)))
        page.say("As {} grows, this falls to the error of the causal filter.", N)
    return response


def _root(coefficients: Iterable[sp.Expr]) -> sp.Expr:
    """Give the p of a bracket 1 - p/z as the page has it, and 0 for the bracket 1."""
    return numbers_apart(-ordinary([*coefficients, ZERO][1]))


def _among(page: Page, letters: Iterable[sp.Basic], value: sp.Expr, role: tuple[str, ...]) -> sp.Expr:
    """Give the letter that the page has for a value, or else the value if it is plain, or else a new letter."""
    if (known := next((own for own in sorted(letters, key=str) if page.agree(own, value)), None)) is not None:
        return known
    if page.is_plain(value):
        return numbers_apart(value)
    page.say("Put")
    page.define(letter := page.alphabet.letter(role), value)
    return letter


def _correlations(page: Page, solved: AnyLength, own: _Labels, form: OfFewLags) -> None:
    problem, (d, (x,)) = solved.problem, page.names
    page.step("Correlations")
    needed = [((x, x), problem.observed, 2), ((d, x), problem.cross, len(form.cross) + 1)]
    for pair, R, count in [*needed, *([((d, d), problem.known_desired, 1)] if own.error is not None else [])]:
        values = R.values(range(count), page.conditions.copy())
        show_correlation(page, pair, R, dict(enumerate(map(page.write, values))))
    page.step("Solution")


def _impulses(page: Page, form: OfFewLags) -> list[sp.Expr]:
    return [factors(numbers_apart(page.write(tap)), sp.KroneckerDelta(n, j)) for j, tap in enumerate(form.head)]


def _show_error(page: Page, own: _Labels, *explained: sp.Expr) -> None:
    if own.error is not None:
        (d, (x,)), i = page.names, page.alphabet.standing(alphabet.INDEX)
        power = page.lag_label((d, d), 0)
        total = Summed(factors(at(own.h, i), page.conjugate(At(page.R(d, x), i))), i, ZERO, own.last)
        page.step("Error")
        page.say("By orthogonality,")
        page.define(own.error, Rule(terms(power, -total)), terms(power, *(-own for own in explained)), in_full=True)


def _zero_on_circle(page: Page, solved: AnyLength, own: _Labels) -> sp.Expr:
    form, N, (d, (x,)) = solved.form, own.N, page.names
    assert isinstance(form, ZeroOnCircle)
    _correlations(page, solved, own, form)
    alpha, C, g = (page.alphabet.letter(role) for role in (alphabet.ZERO, alphabet.GAIN, ("g", "y")))
    i, at_one = page.alphabet.standing(alphabet.INDEX), page.lag_label((x, x), 1)
    level = page.alphabet.letter(alphabet.DEVIATION) ** 2
    page.say("The correlation ends at lag 1, so the equations are a recursion of three terms,")
    page.say("with {} and {}. Put", equation(At(own.h, -1), ZERO), equation(At(own.h, N), ZERO))
    page.define_together([(level, page.lag_label((x, x), 0) / 2), (alpha, -at_one / level)])
    page.say(
        "Then {} is a double root of the recursion, whose free solutions are {} and {}.", alpha, alpha**n, n * alpha**n
    )
    page.say("For a right side that is an impulse at lag {}, the solution is such a pair on each side of it:", i)
    below = factors(level, terms(N, ONE))
    page.show_rule(g.of(n), factors(terms(i, ONE) / below, terms(N, -n), alpha ** (n - i)))
    page.say("for {}. Before that lag, {} is added.", sp.Ge(n, i), factors(terms(n, -i), alpha ** (n - i)) / level)
    lags = [j for j, value in enumerate(form.cross) if value != 0]
    page.say("The right side {} is zero from lag {} on.", page.R(d, x), sp.Integer(len(form.cross)))
    page.say("Adding the solutions for its earlier values gives")
    response = terms(*_impulses(page, form), factors(C / terms(N, ONE), terms(N, -n), alpha**n))
    page.show(own.h, response)
    page.say("with")
    weights = (factors(sp.Integer(j + 1), alpha**-j, page.lag_label((d, x), j)) for j in lags)
    page.define(C, terms(*weights) / level)
    _show_error(page, own, *(factors(At(own.h, j), page.conjugate(page.lag_label((d, x), j))) for j in lags))
    return response


def _tone(page: Page, solved: AnyLength, own: _Labels) -> sp.Expr:
    form, N, (d, (x,)), bar = solved.form, own.N, page.names, page.conjugate
    assert isinstance(form, Tone)
    _correlations(page, solved, own, form)
    r, P, Q = (numbers_apart(page.write(value)) for value in (form.r, form.P, form.Q))
    root, i = page.write(form.root), page.alphabet.standing(alphabet.INDEX)
    G, C = (page.alphabet.letter(role) for role in (("G", "Gamma"), alphabet.GAIN))
    f = {j: numbers_apart(page.write(value)) for j, value in enumerate(form.cross) if value != 0}
    page.say("The {} passes the filter with the gain", "constant" if root == 1 else "tone")
    page.show_rule(G, gain := Summed(factors(at(own.h, i), sp.powdenest(root**-i, force=True)), i, ZERO, own.last))
    page.say("so equation {} says that", k)
    page.show_rule(terms(factors(r, At(own.h, k)), factors(P, G, root**k)), page.R(d, x))
    page.say_pieces("Sum these", *(() if root == 1 else (" with the weights ", root**-k)), ".")
    page.say("The left side becomes {}, so", factors(terms(r, factors(N, P)), G))
    right = terms(factors(N, Q), *(factors(value, root**-j) for j, value in f.items()))
    page.define(G, right / terms(r, factors(N, P)))
    page.say("With that put in, each equation gives its tap:")
    page.show(own.h, response := terms(*_impulses(page, form), factors(C, root**n)))
    page.define(C, terms(Q, -factors(P, G)) / r, joins=True)
    page.claim(Equal(G, ordinary(gain)))
    _show_error(page, own, factors(bar(Q), G), *(factors(bar(value), At(own.h, j)) for j, value in f.items()))
    return response


def _transfer(page: Page, solved: AnyLength) -> None:
    N, i = solved.count, page.alphabet.standing(alphabet.INDEX)
    label, h = subscripted("H", N.name).of(z), subscripted("h", N.name).of(n)
    total = Summed(factors(at(h, i), z ** -(i + solved.first)), i, ZERO, terms(N, -ONE))
    page.say("Each sum over the taps is geometric, so")
    show_value(page, label, solved.transfer, Rule(total))
    page.claim(Equal(label, ordinary(total)))


_ROUTES: dict[type, Callable[[Page, Any, _Labels], sp.Expr]] = {
    Finite: _finite,
    FirstOrder: _first_order,
    ZeroOnCircle: _zero_on_circle,
    Tone: _tone,
}

ROUTE = Route(
    work,
    needs_conjugates=lambda solved: solved.has_complex_values,
    has_own_data=lambda solved: not (solved.problem.model or solved.problem.mixtures),
    extras=lambda: {"transfer": _transfer},
)
