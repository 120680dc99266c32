"""How each spectrum follows from the model. Equations that need each other are solved by Cramer's rule."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.identities import Equal, Realises, TransformPair
from wiener_sym._derivation.page import CannotWork, Page, Topic, matrix_times, slots
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._derivation.transforms.pairs import transformed
from wiener_sym._derivation.transforms.products import Product, sum_of
from wiener_sym._printing.document import Display, Inline, Rule
from wiener_sym._printing.labels import Label, plain_label, subscripted
from wiener_sym._printing.unworked import Factors, Mirror, Terms, at, factors, terms
from wiener_sym._summaries.labels import equation, transform_of, with_and
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.loops import cleared_rows
from wiener_sym._theory.spectra.model_lines import Pair, Path

SPECTRA = Topic[Pair, Product]()

# Each path with the process that it leads into.
_Paths = tuple[tuple[str, Path], ...]
_MAX_WRITTEN_OUT = 6
# The label of the determinant of the loop with these processes.
_DETERMINANTS = Topic[tuple[str, ...], Label]()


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


def _given(page: Page, a: str, b: str) -> Product:
    label, letter, formula = page.S(a, b), page.model.given[a, b].letter, page.model.given[a, b].formula
    if (variance := page.model.white_variance(a, b)) is not None:
        if letter == "R":
            page.remark("Since {} is white, {}.", label, variance, plain_label(a))
        return Product(variance)
    if letter == "R":
        steps, parts = transformed(page, formula, page.R(a, b))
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
    lines_before = page.last_number
    named, values = zip(*(part_value(page, part) for part in parts), strict=True) if parts else ((), ())
    total, has_filter_line = sum_of(values, page.conditions), page.last_number > lines_before
    has_reason = _say_sum(page, a, parts) if a == b else _say_cross(page, a, b, parts)
    if len(parts) == 1 and named[0] == page.S(*parts[0].pair):
        page.remark("{}." if has_reason else "By the model, {}.", label, named[0])
        return total
    if not (has_reason or has_filter_line):
        page.say("By the model,")
    elif not has_reason:
        page.say("so" if not page.is_in_paragraph else "So")
    put_in = [terms(*(value.formula for value in values))] if len(values) > 1 else []
    page.show(label, terms(*named), *put_in, total.formula)
    return total


def _say_sum(page: Page, name: str, parts: list[Part]) -> bool:
    """Say why the spectrum of a process has these terms, if it has several."""
    inputs = [plain_label(path.source) for path in page.model.inputs.get(name, ())]
    if len(inputs) > 1 and all(a == b for _, _, (a, b) in parts) and len(parts) == len(inputs):
        page.say_all("Since {} are uncorrelated,", inputs)
    elif len(inputs) > 1:
        page.say_all("Since {} are correlated, their cross-spectra count too:", inputs)
    elif inputs and not _transfer(page, name, page.model.inputs[name][0])[0].has(Label):
        page.say("Since {},", equation(*page.model.lines[name, name]))
        return True
    return len(inputs) > 1


def _say_cross(page: Page, a: str, b: str, parts: list[Part]) -> bool:
    """Say why a cross-spectrum has these terms, and return whether there is anything to say."""
    model, reasons = page.model, list[tuple[str, list[Inline]]]()
    left, right = model.lines.get((a, a), (None, None))
    if any(part.left for part in parts) and len(model.inputs[a]) == 1 and not isinstance(right, Terms | None):
        reasons.append(("{}", [equation(left, right)]))
    for own, other in ((b, a), (a, b)):
        apart = [plain_label(p.source) for p in model.inputs.get(own, ()) if not model.are_correlated(p.source, other)]
        if apart and not reasons[1:] and (own == b or any(part.left for part in parts)):
            verb = "are" if len(apart) > 1 else "is"
            reasons.append((f"{slots(len(apart))} {verb} uncorrelated with {{}}", [*apart, plain_label(other)]))
    filters = dict.fromkeys(pair for part in parts for pair in part.right if pair[1].gain.has(page.time.variable))
    for output, path in list(filters)[: int(len(filters) == 1)]:
        if isinstance(gain := _transfer(page, output, path)[0], Label):
            reasons.insert(0, ("{} reaches {} through {}", [plain_label(path.source), plain_label(output), gain]))
    follows_sum = isinstance(page.last_block, Display) and page.last_block.left == page.S(b, b)
    if follows_sum and [text for text, _ in reasons] == ["{} is uncorrelated with {}"]:
        page.say("For the same reason,")
    elif reasons:
        texts = "".join(map(str, with_and([text for text, _ in reasons])))
        page.say(f"Since {texts},", *(p for _, own in reasons for p in own))
    return bool(reasons)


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
    if page.is_complex:
        G = subscripted("G").of(page.time.variable)
        page.say_once("On the unit circle, the conjugate of a filter {} is {}.", G, Mirror(G))
    if not page.has_shown(label) and output in page.model.coupled:
        show_coupled_gain(page, output, path.source, label, gain)
    elif not page.has_shown(label) and output in page.model.gathered:
        page.say(
            "Adding up the paths in the model, the transfer function from {} to {} is",
            *map(plain_label, (path.source, output)),
        )
        routes = (
            factors(*(Product.read(own, page.conditions).formula for own in route))
            for route in page.model.gathered[output][path.source]
        )
        page.show(label, terms(*routes), gain.formula)
    elif not page.has_shown(label):
        line = page.model.lines[output, output][0]
        ends = plain_label(path.source), plain_label(output)
        page.say(page.by(line) + " the transfer function from {} to {} is", *ends)
        page.show(label, gain.formula)
        if not isinstance(line, Label):
            page.claim(Realises(line, label, tuple((p.source, sp.S.Zero) for p in paths if p != path)))
    return label, gain


def show_coupled_gain(page: Page, output: str, source: str, label: Label, gain: Product) -> None:
    """Work out the transfer function ``label``, from the source to the process ``output`` of a loop."""
    given = page.model.coupled[output]
    names = tuple(given)
    lines = page.cite(*(page.model.lines[name, name][0] for name in names))
    if len(names) > _MAX_WRITTEN_OUT:
        page.say_once(f"The {page.time.transform} turns {lines} into a linear system, which we solve by elimination.")
        page.begin_outline()
        page.say("The transfer function from {} to {} is", plain_label(source), plain_label(output))
        page.show(label, gain.formula)
        return
    gains = {name: {p.source: RationalFunction.from_expr(p.gain, page.time) for p in given[name]} for name in names}
    cells = [_in_variable(page, row) for row in cleared_rows(gains).values()]
    matrix = [[row.get(name, sp.S.Zero) for name in names] for row in cells]
    determinants = page.memory[_DETERMINANTS]
    if names not in determinants:
        transforms = {name: transform_of(name, page.time) for row in cells for name in row}
        right = [sp.Add(*(c * transforms[name] for name, c in row.items() if name not in names)) for row in cells]
        page.say(f"The {page.time.transform} turns the coupled equations in {lines} into")
        page.show(matrix_times(matrix, [transforms[name] for name in names]), Rule(sp.ImmutableMatrix(right)))
        page.say("with the determinant")
        determinants[names] = page.alphabet.letter(("Delta", "D")).of(page.time.variable)
        page.show(determinants[names], *_determinant(page, matrix))
    swapped = [[row.get(source if name == output else name, sp.S.Zero) for name in names] for row in cells]
    page.say("By Cramer's rule, the transfer function from {} to {} is", plain_label(source), plain_label(output))
    page.show(label, Factors(_determinant(page, swapped)[0]) / determinants[names], gain.formula)


def _in_variable(page: Page, row: dict[str, Poly]) -> dict[str, sp.Expr]:
    """Return the entries of a row as polynomials in 1/z, or in s."""
    lowest = BRACKETS[page.time].lowest_power(max(poly.degree for poly in row.values()))
    return {name: laurent_expr(poly, page.conditions, lowest, 1 / page.time.variable) for name, poly in row.items()}


def _determinant(page: Page, matrix: list[list[sp.Expr]]) -> list[sp.Expr]:
    """Return the forms of the determinant: its two products if the matrix has two rows, and its value."""
    exact = RationalFunction.from_expr(sp.Matrix(matrix).det(method="berkowitz"), page.time)
    value = laurent_expr(exact.top, page.conditions, exact.delay, 1 / page.time.variable)
    return [value] if len(matrix) > 2 else [crossed(*matrix), value]


def crossed(upper: Sequence[sp.Expr], lower: Sequence[sp.Expr]) -> sp.Expr:
    """Return the determinant of two rows, with its products not multiplied out."""

    def times(a: sp.Expr, b: sp.Expr) -> sp.Expr:
        are_alike = a.as_base_exp()[0] == b.as_base_exp()[0] or (
            a.free_symbols & b.free_symbols and not (a * b).has(sp.Add)
        )
        return a * b if are_alike else factors(a, b)

    return terms(times(upper[0], lower[1]), -times(upper[1], lower[0]))
