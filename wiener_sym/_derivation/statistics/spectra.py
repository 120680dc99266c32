"""The model, and how each spectrum follows from it."""

from collections.abc import Iterable
from functools import reduce
from itertools import combinations
from operator import add
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._algebra.scalars.rational_function import RationalFunction, uncancelled
from wiener_sym._derivation.identities import Equal, Realises, TransformPair
from wiener_sym._derivation.models import Path
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.statistics.loops import show_coupled_gain
from wiener_sym._derivation.transforms.brackets import Bracket, Product
from wiener_sym._derivation.transforms.pairs import transformed
from wiener_sym._printing.document import Exactly
from wiener_sym._printing.labels import Label, plain_label, subscripted
from wiener_sym._printing.notation import At, Mirror, at, factors, plain, terms
from wiener_sym._records import Equation
from wiener_sym._summaries.labels import MAX_LAGS_SHOWN, Names, shown_lines
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import Correlation

_Paths = tuple[tuple[str, Path], ...]


def state_model(page: Page, lines: Iterable[Equation], *unstated: str) -> tuple[list[Equation], dict[str, str]]:
    """The lines that no earlier part has, and the names that their processes have on this page."""
    new, names = page.model.extend(lines, unstated)
    page.model.uncouple(page.conditions)
    page.alphabet.taken.update(names.values(), unstated)
    return new, names


def show_model(page: Page, lines: list[Equation]) -> None:
    """Ends the opening paragraph."""
    if cited := page.cite(*(left for left, _ in page.model.repeated)):
        page.say(f"The model is that of {cited}" + (", and:" if lines else "."))
    if not lines:
        return
    sources = [
        a for (a, b), line in page.model.lines.items() if a == b and a not in page.model.inputs and line in lines
    ]
    if len(sources) > 1 and not cited and all(a == b for a, b in (*page.model.given, *page.model.listed)):
        listing = ", ".join(["{}"] * (len(sources) - 1))
        page.say(f"The model, in which {listing} and {{}} are uncorrelated, is:", *map(plain_label, sources))
    elif not cited:
        page.say("We are given:")
    lines = sorted(lines, key=lambda line: not isinstance(line[0], Label) or line[1].has(Label))
    shown = list(shown_lines(lines))
    for place, (left, right) in enumerate(shown):
        joins = place > 0 and all(isinstance(side, Label | At) for side in (left, shown[place - 1][0]))
        page.show(left, Exactly(right), joins=joins)
        page.claim(Equal(left, right))
    listed = [(left, right.values) for left, right in lines if isinstance(right, GivenLags)]
    page.note(
        *((At(left, lag), value) for left, values in listed for lag, value in list(values.items())[MAX_LAGS_SHOWN:])
    )
    if any(len(values) > MAX_LAGS_SHOWN for _, values in listed):
        page.say("The lists go on.")


class Part(NamedTuple):
    """A term of a spectrum: the paths that lead to each of its two processes, from the pair whose spectrum it has."""

    left: _Paths
    right: _Paths
    pair: tuple[str, str]


def parts_of(page: Page, a: str, b: str) -> list[Part]:
    model = page.model

    def within(a: str, b: str, left: _Paths, right: _Paths) -> list[Part]:
        if not model.are_correlated(a, b):
            return []
        if a == b or not (a in model.inputs or b in model.inputs):
            return [Part(left, right, (a, b))]
        if model.depth(a) > model.depth(b):
            return [part for p in model.inputs[a] for part in within(p.source, b, (*left, (a, p)), right)]
        return [part for p in model.inputs[b] for part in within(a, p.source, left, (*right, (b, p)))]

    if a != b or a not in model.inputs:
        return within(a, b, (), ())
    paths = model.inputs[a]
    return [part for p in paths for q in paths for part in within(p.source, q.source, ((a, p),), ((a, q),))]


def spectrum(page: Page, a: str, b: str) -> Product:
    """S_ab, with its working unless the page has that already."""
    if ("spectrum", a, b) not in page.memory:
        found = _given(page, a, b) if (a, b) in page.model.given else _derived(page, a, b)
        page.memory["spectrum", a, b] = found
    return page.memory["spectrum", a, b]


def spectrum_of(page: Page, a: str, b: str, known: Correlation) -> Product:
    """As ``spectrum``. Where the model gives no working, the solver's value is stated."""
    label, value = page.statistic("S", a, b), known.spectrum_expr(page.conditions)
    if page.attempt(lambda: spectrum(page, a, b)) is None:
        page.say("The model gives")
        page.show(label, value)
        page.memory["spectrum", a, b] = Product.read(value, page.conditions)
    if page.is_defined(label):
        page.claim(Equal(label, value))
    return page.memory["spectrum", a, b]


def spectra_of_problem(page: Page, problem: Problem, names: Names, *, every_pair: bool = True) -> None:
    """Those of the channels, between ``every_pair`` of them or only the first, and with the desired process."""
    page.step("Spectra")
    places = range(len(names.channels))
    for a, b in (*zip(places, places, strict=True), *(combinations(places, 2) if every_pair else [(0, 1)])):
        spectrum_of(page, names.channels[a], names.channels[b], problem.correlation(a, b))
    for x, cross in zip(names.channels, problem.crosses, strict=True):
        spectrum_of(page, names.d, x, cross)


def state_white(page: Page, name: str, label: Label, value: sp.Expr) -> None:
    page.remark("Since {} is white, {}.", label, value, plain_label(name))


def _given(page: Page, a: str, b: str) -> Product:
    letter, formula = page.model.given[a, b]
    label = page.statistic("S", a, b)
    if (variance := page.model.white_variance(a, b)) is not None:
        if letter == "R":
            state_white(page, a, label, variance)
        return Product(variance)
    if letter == "R":
        steps, parts = transformed(page, formula, page.cite(page.statistic("R", a, b)))
        total = sum_of(page, parts)
        page.show(label, *steps, total.formula)
        page.claim(TransformPair(at(page.statistic("R", a, b), page.time.instant), label))
        return total
    product = Product.read(formula, page.conditions)
    if formula.is_Add and product.below:
        page.say("Over a common denominator,")
        page.show(label, product.formula)
    return product


def _derived(page: Page, a: str, b: str) -> Product:
    label, parts = page.statistic("S", a, b), parts_of(page, a, b)
    if (a, b) in page.model.listed or (b, a) in page.model.listed:
        raise CannotWork
    if (b, a) in page.model.given:
        page.note((label, page.mirror(page.statistic("S", b, a))))
        return spectrum(page, b, a).mirrored()
    if not parts and a != b:
        page.remark("Since {} and {} are uncorrelated, {}.", label, sp.S.Zero, plain_label(a), plain_label(b))
        return Product(sp.S.Zero)
    for part in parts:
        spectrum(page, *part.pair)
    rules_before = len(page.memory)
    _explain(page, parts, auto=a == b)
    follows_a_rule = len(page.memory) > rules_before
    lines_before = page.last_number
    named, values = zip(*(part_value(page, part) for part in parts), strict=True) if parts else ((), ())
    total = sum_of(page, list(values))
    if len(parts) == 1 and named[0] == page.statistic("S", *parts[0].pair):
        page.remark("So {}." if follows_a_rule else "Likewise {}.", label, named[0])
        return total
    put_in = [terms(*(value.formula for value in values))] if len(values) > 1 else []
    has_begun = page.last_number > lines_before
    if not has_begun:
        page.open_paragraph("In the same way,")
    page.show(label, terms(*named), *put_in, total.formula, joins=has_begun)
    return total


def part_value(page: Page, part: Part) -> tuple[sp.Expr, Product]:
    """In labels, and multiplied together."""
    a, b = part.pair
    is_swapped = a != b and (b, a) in page.model.given
    label = page.mirror(page.statistic("S", b, a)) if is_swapped else page.statistic("S", a, b)
    value, names = spectrum(page, a, b), []
    for paths, mirror in ((part.left, False), (part.right, True)):
        for name, gain in (_transfer(page, *path) for path in paths):
            value *= gain.mirrored() if mirror else gain
            names.append(
                name if not mirror else page.mirror(name) if isinstance(name, Label) else gain.mirrored().formula
            )
    filters, shifts = sp.sift(names, lambda name: name.has(Label), binary=True)
    return factors(sp.Mul(*shifts), *filters, label), value


def _transfer(page: Page, output: str, path: Path) -> tuple[sp.Expr, Product]:
    gain = Product.read(path.gain, page.conditions)
    if not gain.brackets:
        return path.gain, gain
    paths = page.model.inputs[output]
    several = sum(Product.read(other.gain, page.conditions).brackets != () for other in paths) > 1
    label = subscripted("G", output, *[path.source] * several).of(page.time.variable)
    if not page.has_shown(label) and output in page.model.coupled:
        show_coupled_gain(page, output, path.source, label, gain)
    elif not page.has_shown(label):
        line = page.model.lines[output, output][0]
        page.say(
            "By {}, {} reaches {} through the filter {}:",
            page.cite(line),
            plain_label(path.source),
            plain_label(output),
            label,
        )
        page.show(label, gain.formula)
        if not isinstance(line, Label):
            page.claim(Realises(line, label, tuple((p.source, sp.S.Zero) for p in paths if p != path)))
    return label, gain


def _explain(page: Page, parts: list[Part], *, auto: bool) -> None:
    """Each rule is given where the page first uses it."""
    is_filtered = any(path.gain != 1 for part in parts for _, path in part.left + part.right)
    mirrored = "by its conjugate" if page.is_complex else f"at {page.words.mirror}"
    variable = page.time.variable
    rules = {
        "Uncorrelated parts add their spectra.": auto and len(parts) > 1,
        f"A filter multiplies a spectrum by its transfer function at {variable} and {mirrored}.": auto and is_filtered,
        "A cross-spectrum keeps only what is correlated in the two processes.": not auto,
        f"A filter or a shift on the way to the first process multiplies it by its transfer function at {variable}, "
        f"and one on the way to the second {'by that ' * (not page.is_complex)}{mirrored}.": not auto and is_filtered,
    }
    for rule, applies in rules.items():
        if applies:
            page.say_once(rule)
    if page.is_complex and is_filtered:
        general = subscripted("G").of(page.time.variable)
        page.say_once(
            "On the circle, the conjugate of {} is {}: conjugate each coefficient, and put 1/z for z.",
            general,
            Mirror(general),
        )


def sum_of(page: Page, parts: list[Product]) -> Product:
    """Over the common denominator, with the numerator multiplied out."""
    parts = [part for part in parts if part.scale != 0]
    if len(parts) < 2:
        return in_lowest_terms(page, parts[0].tidied) if parts else Product(sp.S.Zero)
    horizon = parts[0].shift
    powers: dict[Bracket, int] = {}
    for bracket, power in (pair for part in parts for pair in part.below):
        powers[bracket] = max(powers.get(bracket, 0), power)
    common = Product(brackets=tuple(powers.items()))
    top = reduce(add, (uncancelled(plain((part * common / horizon).formula), page.time) for part in parts))
    if not top:
        return Product(sp.S.Zero)
    return in_lowest_terms(page, horizon * Product.of_poly(top.top, page.conditions, top.delay) / common)


def in_lowest_terms(page: Page, product: Product) -> Product:
    if not (product.above and product.below):
        return product
    exact: RationalFunction = product.exact
    at_origin = max(exact.poles_at_origin, 0) if page.time.is_continuous else 0
    if exact.bottom.degree + at_origin == product.degree_below:
        return product
    return Product.exactly(exact, page.conditions) * product.shift
