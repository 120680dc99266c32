"""Means and correlations from the model: by shifts and sums, by the Yule-Walker equations, or from a spectrum."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, starmap

import sympy as sp

from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.identities import Samples, TransformPair
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._derivation.transforms.brackets import Bracket
from wiener_sym._derivation.transforms.fractions import EXPANSIONS
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, invert, lead_to_first_sample
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import mean_label, plain_label
from wiener_sym._printing.unworked import At, factors, numbers_apart, terms
from wiener_sym._summaries.labels import equation
from wiener_sym._symbols import k
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.means import constant_mean, drift_order
from wiener_sym._theory.spectra.model_lines import Pair
from wiener_sym._theory.transforms.domain import domain_of, poles_on_boundary

# A process as a sum: the weight of each source or recursion at each lead.
Shifts = Mapping[tuple[str, sp.Expr], sp.Expr]
# A sum of correlations: the weight of each pair at each lag.
Combination = dict[tuple[Pair, sp.Expr], sp.Expr]

_MAX_LAGS_IN_LINES, _MAX_COLUMNS = 5, 6
_SAID_UNCORRELATED = Topic[None, bool]()
_YULE_WALKER_STATED = Topic[Pair, bool]()


def combination(page: Page, left: Shifts, right: Shifts, lag: sp.Expr) -> Combination:
    """Return the mean of one sum at time n times the other at n - lag."""
    model, total = page.model, Combination()
    stated = model.given.keys() | model.listed
    for (a, lead), weight in left.items():
        for (b, other_lead), other in right.items():
            pair, apart = (a, b), lag + lead - other_lead
            if model.are_correlated(a, b) and not (apart.is_nonzero and model.white_variance(a, b) is not None):
                is_backward = (b, a) in stated or ((a, b) not in stated and (model.depth(a), a) > (model.depth(b), b))
                is_negative = apart.could_extract_minus_sign() and not apart.has(page.time.lag)
                is_turned = is_negative if a == b else is_backward
                if is_turned and not page.is_complex:
                    pair, apart = (b, a), -apart
                total[pair, apart] = total.get((pair, apart), 0) + weight * conjugated(other)
    pairs = [pair for pair, _ in total]
    ordered = sorted(
        total, key=lambda key: (pairs.index(key[0]), key[1].as_coeff_Add()[0] * (1 if lag.is_number else -1))
    )
    return {key: page.write(scalar(total[key])) for key in ordered if scalar(total[key]) != 0}


def in_labels(page: Page, total: Combination) -> sp.Expr:
    return terms(*(factors(weight, page.lag_label(*key)) for key, weight in total.items()))


def with_values(page: Page, total: Combination) -> sp.Expr:
    values = (value_of(page, page.lag_label(*key)) for key in total)
    return terms(*map(factors, map(numbers_apart, total.values()), values))


def value_of(page: Page, label: sp.Expr) -> sp.Expr:
    """Return what to put into a formula for the label: its value if that is short or a fraction, and else itself."""
    exact = page.exact(label)
    return numbers_apart(exact if exact is not None and exact.is_Rational else page.simplest(label))


def _note_white_noises(page: Page, pairs: Iterable[Pair]) -> None:
    variances = {pair: page.model.white_variance(*pair) for pair in pairs if not page.is_defined(page.R(*pair))}
    lines = {pair: (page.R(*pair), own * page.time.impulse) for pair, own in variances.items() if own is not None}
    if lines:
        page.note(*lines.values())
        names, verb = [plain_label(a) for a, _ in lines], "are" if len(lines) > 1 else "is"
        page.say_all(f"Since {{}} {verb} white, {{}}.", names, list(starmap(equation, lines.values())))


def work_out(page: Page, needed: Iterable[tuple[Pair, sp.Expr]]) -> None:
    """Put on the page what it lacks of these correlations at these lags."""
    by_pair: dict[Pair, list[sp.Expr]] = {}
    for pair, lag in needed:
        by_pair.setdefault(pair, []).append(lag)
    _note_white_noises(page, by_pair)
    for pair, lags in by_pair.items():
        is_even = pair[0] == pair[1]
        lags = [abs(lag) if is_even and lag.is_Integer else lag for lag in lags]
        missing = [lag for lag in dict.fromkeys(lags) if not page.is_defined(page.lag_label(pair, lag))]
        if missing and not page.is_defined(page.R(*pair)):
            _from_spectrum(page, pair, missing)


def _from_spectrum(page: Page, pair: Pair, lags: list[sp.Expr]) -> None:
    product, label = spectrum(page, *pair), page.S(*pair)
    if poles_on_boundary(product.exact, page.conditions):
        raise CannotWork
    whole = [int(lag) for lag in lags if page.habits.has_sample_at(lag, product.lead)]
    feedback = _feedback(page, product) if pair[0] == pair[1] and len(whole) == len(lags) else None
    if feedback is not None:
        _yule_walker(page, pair, product, feedback, whole)
    elif page.attempt(lambda: invert_sided(page, pair, with_poles_sided(page, product), lags)) is None:
        known = Correlation(product.exact.in_time(page.time), horizon=product.shift.advance + product.lead)
        page.say("Partial fractions of {} give", label)
        if len(whole) < len(lags):
            page.show(page.R(*pair), known.expr(page.conditions.copy()))
            page.claim(TransformPair(page.lag_label(pair, page.time.instant), label))
        else:
            _state(page, pair, whole, known)


def _state(page: Page, pair: Pair, lags: Sequence[int], known: Correlation) -> None:
    """Show the solver's values of the correlation at these lags."""
    values = dict(zip(lags, map(page.write, known.values(lags, page.conditions.copy())), strict=True))
    page.note(*((page.lag_label(pair, lag), value) for lag, value in values.items()))
    for lag in lags[:_MAX_LAGS_IN_LINES]:
        page.define(page.lag_label(pair, lag), values[lag], joins=True)
    page.claim(Samples(page.S(*pair), tuple((lag, page.lag_label(pair, lag)) for lag in lags)))


def invert_sided(page: Page, pair: Pair, product: Product, lags: list[sp.Expr]) -> bool:
    """Work out the correlation, at these lags or in whole, from the pair's spectrum with its poles sided."""
    label, sequence = page.S(*pair), page.R(*pair)
    core, delay, is_even = EXPANSIONS[page.time].centred(page, product)
    # A product that a table has is inverted whole. For any other, the value at lag 0 is less work.
    most_poles_in_table = 2 if is_even and not product.above else 1
    if lags == [0] and delay == 0 and product.degree_below > most_poles_in_table:
        found = expanded(page, label, core, is_even=is_even, causal_only=True)
        lead_to_first_sample(page, found, label)
        page.define(page.lag_label(pair, 0), found.sample(0))
        page.claim(Samples(label, ((0, page.lag_label(pair, 0)),)))
        return True
    if not product.below:
        page.say("The coefficients of {} are its correlation.", label)
    invert(page, label, product, sequence, page.time.lag)
    page.claim(TransformPair(At(sequence, page.time.instant), label))
    return True


def _feedback(page: Page, product: Product) -> Bracket | None:
    """Return the stable A, of order two or more, if the spectrum is a constant over A(z) A(1/z)."""
    half = product.causal_half
    if (product / half / half.mirrored()).brackets or product.advance != 0 or half.above or page.is_complex:
        return None
    feedback = half.denominator
    if feedback.degree < 2 or feedback.coefficients[0] != 1:
        return None
    is_stable = not domain_of(page.time).on_boundary(half.exact, page.conditions.copy()).anticausal_poles
    return Bracket.of(feedback.poly, page.conditions) if is_stable else None


def _yule_walker(page: Page, pair: Pair, product: Product, feedback: Bracket, lags: list[int]) -> None:
    weights, power = [-c for c in feedback.coefficients[1:]], product.tidied.scale

    def recursion(lag: sp.Expr) -> list[sp.Expr]:
        labels = (page.lag_label(pair, abs(lag - i) if lag.is_Integer else lag - i) for i in range(1, len(weights) + 1))
        return [numbers_apart(weight) * label for weight, label in zip(weights, labels, strict=True)]

    if page.memory.is_first(_YULE_WALKER_STATED, pair):
        page.say("Since {} is autoregressive, the Yule-Walker equations hold for k >= 0:", plain_label(pair[0]))
        page.show(page.R(*pair), Rule(terms(*recursion(k), power * sp.KroneckerDelta(k, 0))))
        if len(weights) == 2:
            _second_order_start(page, pair, power, *map(numbers_apart, weights))
        else:
            page.say(f"The correlation is even, so those for k = 0 to {len(weights)} are a linear system. It gives")
            _state(page, pair, range(len(weights) + 1), Correlation(product.exact))
    later = [lag for lag in range(max(lags) + 1) if not page.is_defined(page.lag_label(pair, lag))]
    if later:
        page.say("The same recursion gives the later lags" + (":" if len(later) < 4 else ", starting with"))
        for lag in later[:3]:
            page.define(page.lag_label(pair, lag), terms(*recursion(sp.Integer(lag))))
    if far := [lag for lag in lags if lag in later[3:]]:
        values = Correlation(product.exact).values(far, page.conditions.copy())
        page.note(*((page.lag_label(pair, lag), page.write(value)) for lag, value in zip(far, values, strict=True)))
    checked = dict.fromkeys((0, 1, *lags))
    page.claim(Samples(page.S(*pair), tuple((lag, page.lag_label(pair, lag)) for lag in checked)))


def _second_order_start(page: Page, pair: Pair, power: sp.Expr, first: sp.Expr, second: sp.Expr) -> None:
    """Solve the Yule-Walker equations for R(0) and R(1), where the recursion has these two weights."""
    at_zero, at_one, less_second = page.lag_label(pair, 0), page.lag_label(pair, 1), terms(sp.S.One, -second)
    page.say("The correlation is even, so the equation for k = 1 gives")
    page.show(at_one, first * at_zero / less_second)
    page.say("Substituting this and the equation for k = 2 into the one for k = 0 gives")
    spread = factors(terms(sp.S.One, second), terms(less_second**2, -(first**2)))
    page.define(at_zero, factors(numbers_apart(power), less_second) / spread)
    if not page.has_parameters:
        page.show(at_one, *page.evaluated(at_one), joins=True)


def define_as_sum(page: Page, label: sp.Expr, total: Combination) -> None:
    """Define the label by the sum, and show that with its values put in, unless this would only repeat the result."""
    formula = in_labels(page, total)
    if list(total.values()) == [1] or (page.has_parameters and page.evaluated(formula)):
        page.define(label, formula)
    else:
        page.define(label, formula, with_values(page, total))


def show_correlation(page: Page, pair: Pair, known: Correlation, values: dict[int, sp.Expr]) -> None:
    """Show how the correlation follows from the model, and note its values at the lags."""
    label = page.R(*pair)
    is_new = pair not in page.model.listed and not page.is_defined(label)
    if is_new and page.attempt(lambda: _from_model(page, pair, list(values))) is None:
        page.say("The model gives")
        page.show(label, known.expr(page.conditions.copy()))
    page.note(*((page.lag_label(pair, lag), value) for lag, value in values.items()))


def _from_model(page: Page, pair: Pair, lags: list[int]) -> bool:
    label, (left, right), k = page.R(*pair), map(page.model.shifts, pair), page.time.lag
    total, lines_before = combination(page, left, right, k), page.last_number
    needed = page.habits.lags_to_work_out(lags)
    work_out(page, ((base, apart.xreplace({k: lag})) for base, apart in total for lag in needed))
    if in_labels(page, total) == label:
        return True
    sources = list(dict.fromkeys(name for name, _ in (*left, *right)))
    are_apart = len(sources) > 1 and not any(starmap(page.model.are_correlated, combinations(sources, 2)))
    if are_apart and page.memory.is_first(_SAID_UNCORRELATED, None):
        opening = "Also {} are uncorrelated, so" if page.is_in_paragraph else "Since {} are uncorrelated,"
        page.say_all(opening, list(map(plain_label, sources)))
    if not page.is_in_paragraph and (page.last_number > lines_before or page.last_block is None):
        page.say("By the model,")
    elif page.is_in_paragraph and not page.is_in_sentence:
        page.say("So")
    mean = Rule(page.mean_of_product(page.sample(pair[0]), page.sample(pair[1], k)))
    if all(page.is_defined(page.R(*base)) for base, _ in total):
        put_in = [w * page.definition(page.R(*base)).xreplace({k: lag}) for (base, lag), w in total.items()]
        is_white = all(page.model.white_variance(*base) is not None for base, _ in total)
        values = [sp.Add(*put_in)] if is_white else [terms(*put_in)] if len(total) < 4 else []
        page.show(label, mean, in_labels(page, total), *values)
    else:
        page.show(label, mean, Rule(in_labels(page, total)))
        for lag in lags:
            page.note((page.lag_label(pair, lag), in_labels(page, combination(page, left, right, sp.S(lag)))))
    return True


def tabulate(page: Page, rows: dict[Pair, dict[int, sp.Expr]]) -> None:
    """Show the first values of these correlations: in a table, or in lines if they have parameters."""
    if not rows:
        return
    lags = list(dict.fromkeys(lag for values in rows.values() for lag in values))
    lags = lags if sp.Tuple(*lags).free_symbols else sorted(lags)
    are_few = len(lags) <= _MAX_COLUMNS
    page.say("The values that we need are:" if are_few else "The first values are:")
    lags = sorted(sorted(lags, key=abs)[:_MAX_COLUMNS]) if len(rows) > 2 else lags[:_MAX_COLUMNS]
    if page.has_parameters:
        for pair, values in rows.items():
            page.show_together((page.lag_label(pair, lag), values[lag]) for lag in lags if lag in values)
        return
    cells = ((page.R(*pair), *(values.get(lag, "") for lag in lags)) for pair, values in rows.items())
    page.table((page.time.lag, *map(sp.S, lags)), cells)


def mean_on_page(page: Page, name: str) -> sp.Expr:
    """Work out the mean of a process unless the page has it, and return its label, or 0."""
    label, model = mean_label(name), page.model
    if page.is_defined(label):
        return label
    paths = [(path.gain, mean_on_page(page, path.source)) for path in model.inputs.get(name, ())]
    paths.append((model.constants.get(name, sp.S.Zero), sp.S.One))
    inputs = [(Product.read(gain, page.conditions), mean) for gain, mean in paths if 0 not in (gain, mean)]
    if not inputs:
        return sp.S.Zero
    if any(drift_order(gain.exact) for gain, _ in inputs):
        raise CannotWork
    steady = page.time.steady
    page.say_once(f"A constant passes a filter with its gain at {steady}.")
    page.say(page.by(model.lines[name, name][0]))
    page.define(label, terms(*(factors(gain.at_rest(), mean) for gain, mean in inputs)))
    return label


def worked_means(page: Page, names: Sequence[str], means: Sequence[RationalFunction]) -> list[sp.Expr]:
    """Return the labels of these processes' means. Where the working does not reach, state the solver's values."""
    found = page.attempt(lambda: [mean_on_page(page, name) for name in names])
    if found is None:
        page.say("The constant terms of the model give")
        for name, mean in dict(zip(names, means, strict=True)).items():
            if not page.is_defined(mean_label(name)):
                page.show(mean_label(name), page.write(constant_mean(mean)), joins=True)
    return found or list(map(mean_label, names))
