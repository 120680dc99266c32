"""How each spectrum follows from the model."""

from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.identities import Equal, Realises, TransformPair
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._derivation.statistics.loops import show_coupled_gain
from wiener_sym._derivation.transforms.pairs import transformed
from wiener_sym._derivation.transforms.products import Product, sum_of
from wiener_sym._printing.labels import Label, plain_label, subscripted
from wiener_sym._printing.notation import Mirror, at, factors, terms
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.model_lines import Pair, Path

SPECTRA = Topic[Pair, Product]()

# Each path with the process that it leads into.
_Paths = tuple[tuple[str, Path], ...]


class Part(NamedTuple):
    """A term of a spectrum: the paths that lead to each of its two processes, from the pair whose spectrum it has."""

    left: _Paths
    right: _Paths
    pair: Pair


def parts_of(page: Page, a: str, b: str) -> list[Part]:
    """Return the terms of S_ab, by following the inputs of both processes back."""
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
    """Return S_ab, with its working unless the page has that already."""
    if (a, b) not in page.memory[SPECTRA]:
        page.memory[SPECTRA][a, b] = _given(page, a, b) if (a, b) in page.model.given else _derived(page, a, b)
    return page.memory[SPECTRA][a, b]


def spectrum_of(page: Page, a: str, b: str, known: Correlation) -> Product:
    """Return S_ab as ``spectrum`` does. Where the model gives no working, state the solver's value."""
    label, value = page.S(a, b), known.spectrum_expr(page.conditions)
    if page.attempt(lambda: spectrum(page, a, b)) is None:
        page.say("The model gives")
        page.show(label, value)
        page.memory[SPECTRA][a, b] = Product.read(value, page.conditions)
    if page.is_defined(label):
        page.claim(Equal(label, value))
    return page.memory[SPECTRA][a, b]


def state_white(page: Page, name: str, label: Label, value: sp.Expr) -> None:
    page.remark("Since {} is white, {}.", label, value, plain_label(name))


def _given(page: Page, a: str, b: str) -> Product:
    letter, formula = page.model.given[a, b].letter, page.model.given[a, b].formula
    label = page.S(a, b)
    if (variance := page.model.white_variance(a, b)) is not None:
        if letter == "R":
            state_white(page, a, label, variance)
        return Product(variance)
    if letter == "R":
        steps, parts = transformed(page, formula, page.cite(page.R(a, b)))
        total = sum_of(parts, page.conditions)
        page.show(label, *steps, total.formula)
        page.claim(TransformPair(at(page.R(a, b), page.time.instant), label))
        return total
    product = Product.read(formula, page.conditions)
    if formula.is_Add and product.below:
        page.say("Over a common denominator,")
        page.show(label, product.formula)
    return product


def _derived(page: Page, a: str, b: str) -> Product:
    label, parts = page.S(a, b), parts_of(page, a, b)
    if (a, b) in page.model.listed or (b, a) in page.model.listed:
        raise CannotWork
    if (b, a) in page.model.given:
        page.note((label, page.mirror(page.S(b, a))))
        return spectrum(page, b, a).mirrored()
    if not parts and a != b:
        page.remark("Since {} and {} are uncorrelated, {}.", label, sp.S.Zero, plain_label(a), plain_label(b))
        return Product(sp.S.Zero)
    for part in parts:
        spectrum(page, *part.pair)
    follows_a_rule = _explain(page, parts, auto=a == b)
    lines_before = page.last_number
    named, values = zip(*(part_value(page, part) for part in parts), strict=True) if parts else ((), ())
    total = sum_of(values, page.conditions)
    if len(parts) == 1 and named[0] == page.S(*parts[0].pair):
        page.remark("So {}." if follows_a_rule else "Likewise {}.", label, named[0])
        return total
    put_in = [terms(*(value.formula for value in values))] if len(values) > 1 else []
    has_begun = page.last_number > lines_before
    if not has_begun:
        page.open_paragraph("In the same way,")
    page.show(label, terms(*named), *put_in, total.formula, joins=has_begun)
    return total


def part_value(page: Page, part: Part) -> tuple[sp.Expr, Product]:
    """Return a term of a spectrum in labels, and with its factors multiplied together."""
    a, b = part.pair
    is_swapped = a != b and (b, a) in page.model.given
    label = page.mirror(page.S(b, a)) if is_swapped else page.S(a, b)
    value, names = spectrum(page, a, b), []
    for path in part.left:
        name, gain = _transfer(page, *path)
        value *= gain
        names.append(name)
    for path in part.right:
        name, gain = _transfer(page, *path)
        value *= gain.mirrored()
        names.append(page.mirror(name) if isinstance(name, Label) else gain.mirrored().formula)
    filters, shifts = sp.sift(names, lambda name: name.has(Label), binary=True)
    return factors(sp.Mul(*shifts), *filters, label), value


def _transfer(page: Page, output: str, path: Path) -> tuple[sp.Expr, Product]:
    """Return how a spectrum's formula names the path's gain, and its value. A filter gets a label and a line."""
    gain = Product.read(path.gain, page.conditions)
    if not gain.brackets:
        return path.gain, gain
    paths = page.model.inputs[output]
    filtered = [other for other in paths if Product.read(other.gain, page.conditions).brackets]
    subscripts = (output, path.source) if len(filtered) > 1 else (output,)
    label = subscripted("G", *subscripts).of(page.time.variable)
    if not page.has_shown(label) and output in page.model.coupled:
        show_coupled_gain(page, output, path.source, label, gain)
    elif not page.has_shown(label):
        line = page.model.lines[output, output][0]
        ends = plain_label(path.source), plain_label(output)
        page.say("By {}, {} reaches {} through the filter {}:", page.cite(line), *ends, label)
        page.show(label, gain.formula)
        if not isinstance(line, Label):
            page.claim(Realises(line, label, tuple((p.source, sp.S.Zero) for p in paths if p != path)))
    return label, gain


def _explain(page: Page, parts: list[Part], *, auto: bool) -> bool:
    """Give the rules that these parts need and that the page has not yet given. Return whether there were any."""
    is_filtered = any(path.gain != 1 for part in parts for _, path in part.left + part.right)
    mirrored = "by its conjugate" if page.is_complex else f"at {page.words.mirror}"
    second = mirrored if page.is_complex else f"by that {mirrored}"
    variable = page.time.variable
    rules = {
        "Uncorrelated parts add their spectra.": auto and len(parts) > 1,
        f"A filter multiplies a spectrum by its transfer function at {variable} and {mirrored}.": auto and is_filtered,
        "A cross-spectrum keeps only what is correlated in the two processes.": not auto,
        f"A filter or a shift on the way to the first process multiplies it by its transfer function at {variable}, "
        f"and one on the way to the second {second}.": not auto and is_filtered,
    }
    said = [page.say_once(rule) for rule, applies in rules.items() if applies]
    if page.is_complex and is_filtered:
        G = subscripted("G").of(variable)
        rule = "On the circle, the conjugate of {} is {}: conjugate each coefficient, and put 1/z for z."
        said.append(page.say_once(rule, G, Mirror(G)))
    return any(said)
