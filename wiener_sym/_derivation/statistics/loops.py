"""Equations that need each other, solved for their transfer functions by Cramer's rule."""

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, plain_label
from wiener_sym._printing.notation import Factors, factors, terms
from wiener_sym._theory.spectra.loops import cleared_rows

_MAX_WRITTEN_OUT = 6
# The label of the determinant of the loop with these processes.
_DETERMINANTS = Topic[tuple[str, ...], Label]()


def show_coupled_gain(page: Page, output: str, source: str, label: Label, gain: Product) -> None:
    """Work out the transfer function ``label``, from the source to the process ``output`` of a loop."""
    given = page.model.coupled[output]
    names = tuple(given)
    lines = page.cite(*(page.model.lines[name, name][0] for name in names))
    if len(names) > _MAX_WRITTEN_OUT:
        page.say_once(f"In {page.time.transform}s, {lines} are a linear system, which elimination solves.")
        page.begin_outline()
        page.say("So {} reaches {} through", plain_label(source), plain_label(output))
        page.show(label, gain.formula)
        return
    gains = {name: {p.source: RationalFunction.from_expr(p.gain, page.time) for p in given[name]} for name in names}
    cells = [_in_variable(page, row) for row in cleared_rows(gains).values()]
    matrix = [[row.get(name, sp.S.Zero) for name in names] for row in cells]
    determinants = page.memory[_DETERMINANTS]
    if names not in determinants:
        transforms = {name: plain_label(name).of(page.time.variable) for row in cells for name in row}
        right = [sp.Add(*(c * transforms[name] for name, c in row.items() if name not in names)) for row in cells]
        page.say(
            f"The equations {lines} need each other. Take their {page.time.transform}s, and gather the unknowns on "
            "the left:"
        )
        unknowns = sp.ImmutableMatrix([transforms[name] for name in names])
        page.show(sp.MatMul(sp.ImmutableMatrix(matrix), unknowns), Rule(sp.ImmutableMatrix(right)))
        page.say("The determinant of this matrix is")
        determinants[names] = page.alphabet.letter(("Delta", "D")).of(page.time.variable)
        page.show(determinants[names], *_determinant(page, matrix))
        page.say("By Cramer's rule, put the weights of one input in the column of one process, and divide the new")
        page.say("determinant by {}.", determinants[names])
    place = names.index(output)
    swapped = [
        [*row[:place], own.get(source, sp.S.Zero), *row[place + 1 :]] for row, own in zip(matrix, cells, strict=True)
    ]
    page.say("From {} to {} that gives", plain_label(source), plain_label(output))
    page.show(label, Factors(_determinant(page, swapped)[0]) / determinants[names], gain.formula)


def _in_variable(page: Page, row: dict[str, Poly]) -> dict[str, sp.Expr]:
    """Return the entries of a row as polynomials in 1/z, or in s."""
    lowest = BRACKETS[page.time].lowest_power(max(poly.degree for poly in row.values()))
    return {name: laurent_expr(poly, page.conditions, lowest, 1 / page.time.variable) for name, poly in row.items()}


def _determinant(page: Page, matrix: list[list[sp.Expr]]) -> list[sp.Expr]:
    """Return the forms of the determinant: its two products if the matrix has two rows, and its value."""
    exact = RationalFunction.from_expr(sp.Matrix(matrix).det(method="berkowitz"), page.time)
    value = laurent_expr(exact.top, page.conditions, exact.delay, 1 / page.time.variable)
    if len(matrix) > 2:
        return [value]
    (a, b), (c, d) = matrix
    return [terms(factors(a, d), -factors(b, c)), value]
