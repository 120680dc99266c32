"""The passage that opens a filter's working: the Wiener-Hopf equation, and how it is solved."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.systems.support import are_consecutive
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._kinds.factor.working import labels_of_factor
from wiener_sym._kinds.filter.left_out import in_one_phrase
from wiener_sym._printing.unworked import At, CausalPartOf, at, factors, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import BLANK, DOTS, Names, equation, marks, response_label, tap_label
from wiener_sym._theory.filters.solution import Solution

_MAX_CHANNELS, _MAX_LAGS_LISTED, _MAX_TERMS_INLINE = 3, 4, 2
# The number of the equation for each kind of filter and its lags, processes and method.
_STATED = Topic[tuple[object, ...], str]()
# The first and the last lag of each channel's filter.
_Spans = Sequence[tuple[sp.Expr, sp.Expr] | None]


def say_method(page: Page, solution: Solution, names: Names) -> None:
    key = solution.kind, solution.support, solution.left_out, names, page.method
    if key in page.memory[_STATED]:
        page.say(f"We solve the Wiener-Hopf equation {page.memory[_STATED][key]} as before.")
    elif solution.left_out:
        page.memory[_STATED][key] = _with_lags_left_out(page, solution, names)
    else:
        page.memory[_STATED][key] = (_for_iir if solution.support is None else _for_fir)(page, solution, names)


def _for_iir(page: Page, solution: Solution, names: Names) -> str:
    is_causal, k, S = solution.kind == "causal", page.time.lag, page.S
    observed = list(map(page.process_at, names.channels))
    data = "the present and past of {}" if is_causal else "{} at every lag"
    page.say_all(
        f"The error must be orthogonal to {data}. This gives the Wiener-Hopf equation{'s' * (len(observed) > 1)}",
        observed,
    )
    span = (sp.S.Zero if is_causal else -sp.oo), sp.oo
    number = _show_equation(page, names, [span] * len(observed))
    page.say(*(("for {}", sp.Ge(k, 0, evaluate=False)) if is_causal else ("for all {}", k)))
    if len(observed) == 1:
        mean = page.mean_of_product(page.sample(names.d), page.sample(names.x, k))
        page.say(", where {}", equation(page.R(names.d, names.x), mean))
    if len(observed) > 1:
        others = ", and likewise for each other channel" * (len(observed) > 2)
        page.say(f"{others}. We solve them in the transform domain.")
    elif is_causal:
        _say_causal_solution(page, names)
    else:
        ratio = equation(page.transfer, S(names.d, names.x) / S(names.x, names.x))
        page.say(f". Its {page.time.transform} gives {{}}, so we need the two spectra.", ratio)
    return number


def _with_lags_left_out(page: Page, solution: Solution, names: Names) -> str:
    observed, k = list(map(page.process_at, names.channels)), page.time.lag
    page.say(f"The error must be orthogonal to {in_one_phrase(solution)}.", *observed)
    page.say("This gives the Wiener-Hopf equation" + "s" * (len(observed) > 1))
    spans = [(sp.S.Zero if solution.is_causal_in(place) else -sp.oo, sp.oo) for place in range(len(observed))]
    number = _show_equation(page, names, spans, shows_both=True)
    others = ", and likewise for each other channel" * (len(observed) > 2)
    if solution.left_out.lags:
        page.say(f"for each lag {{}} that is not excluded{others}. The excluded taps are zero.", k)
        page.say("We start from the noncausal filter on all lags, and correct it.")
    else:
        first, second = (("{}", sp.Ge(k, 0)) if solution.is_causal_in(place) else ("all {}", k) for place in (0, 1))
        if others:
            page.say(f"for {first[0]}{others}.", first[1])
            page.say("That of a causal channel holds only for {}.", sp.Ge(k, 0))
        else:
            page.say(f"the first for {first[0]} and the second for {second[0]}.", first[1], second[1])
        page.say("We take out all that the two-sided channels explain, which leaves a causal problem.")
    return number


def _say_causal_solution(page: Page, names: Names) -> None:
    (plus, minus, apart), observed = labels_of_factor(page, names.x), page.S(names.x, names.x)
    page.say(". Its solution is")
    part = CausalPartOf(page.S(names.d, names.x) / minus)
    page.show_rule(page.transfer, factors(1 / factors(apart, plus), part))
    kind = "causal and minimum-phase" if apart == 1 else "monic, causal and minimum-phase"
    page.say(f"where {{}} with {{}} {kind},", equation(observed, factors(apart, plus, minus)), plus)
    page.say(f"and {{}} keeps the part at {page.words.future}.", CausalPartOf(BLANK))


def _for_fir(page: Page, solution: Solution, names: Names) -> str:
    assert solution.support is not None
    lags, k = solution.support.lags, page.time.lag
    estimate, subscripts = page.sample(f"{names.d}_hat"), marks(names.channels)
    samples = [
        (tap_label(lag, *mark), x, lag)
        for x, mark, own in zip(names.channels, subscripts, lags, strict=True)
        for lag in own
    ]
    parts = [factors(tap, page.sample(x, lag)) for tap, x, lag in samples]
    shown = with_dots(parts, _MAX_LAGS_LISTED, leading=2)
    if len(parts) <= _MAX_TERMS_INLINE:
        page.say("The error of the estimate {}", equation(estimate, terms(*shown)))
    else:
        page.say("The error of the estimate")
        page.show_rule(estimate, terms(*shown))
    page.say("must be orthogonal to each sample that it uses.")
    page.say("This gives the Wiener-Hopf equation" + "s" * (len(samples) > 1))
    first = next(place for place, own in enumerate(lags) if own)
    is_term_by_term = (
        len(samples) == 1 or page.time.is_continuous or not all(are_consecutive(own) for own in lags if own)
    )
    if is_term_by_term:
        x = names.channels[first]
        products = [factors(tap, page.lag_label((own, x), k - lag)) for tap, own, lag in samples]
        total = terms(*with_dots(products, _MAX_LAGS_LISTED))
        number = page.show_rule(total, page.R(names.d, x))
    else:
        number = _show_equation(page, names, [(sp.S(own[0]), sp.S(own[-1])) if own else None for own in lags])
    own = list(map(sp.S, lags[first]))
    listed = sp.Tuple(*with_dots(own, _MAX_LAGS_LISTED, leading=2))
    is_whole = len(lags) == 1 or (len(lags) == 2 and len(set(lags)) == 1 and not is_term_by_term)
    page.say("for {} = {}" + ("." if is_whole else ", and likewise for the lags of each other channel."), k, listed)
    return number


def with_dots(items: list[sp.Expr], most: int, leading: int = 1) -> list[sp.Expr]:
    return items if len(items) <= most else [*items[:leading], DOTS, items[-1]]


def convolution_index(page: Page) -> sp.Symbol:
    return page.alphabet.standing(alphabet.DELAY if page.time.is_continuous else alphabet.INDEX)


def _show_equation(page: Page, names: Names, spans: _Spans, *, shows_both: bool = False) -> str:
    """Show the equation for the first channel that the filter uses, or those of two channels with the same lags."""
    i, k, numbers = convolution_index(page), page.time.lag, list[str]()
    used = [(x, mark, span) for x, mark, span in zip(names.channels, marks(names.channels), spans, strict=True) if span]
    for row, _, _ in used[: 2 if len(spans) == 2 and (shows_both or spans[0] == spans[1]) else 1]:
        sums = []
        for x, mark, span in used:
            term = factors(at(response_label(*mark, time=page.time), i), At(page.R(x, row), terms(k, -i)))
            sums.append(page.habits.total(term, i, *span))
        total = terms(*with_dots(sums, _MAX_CHANNELS))
        numbers.append(page.show_rule(total, page.R(names.d, row), joins=bool(numbers)))
    return numbers[0]
