"""The matrix of the channels' spectra: its equations, its determinant, and Cramer's rule."""

from collections.abc import Sequence
from itertools import product

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Factors, factors, terms
from wiener_sym._summaries.labels import Names
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.spectral_matrix import determinant

# The label and the value of the determinant for these channels.
_DETERMINANTS = Topic[tuple[str, ...], tuple[Label, Product]]()


def _entry(page: Page, names: Names, a: int, b: int) -> sp.Expr:
    """Return S_ab in the labels that the page has, which are those with a <= b."""
    x = names.channels
    return page.S(x[a], x[b]) if a <= b else page.mirror(page.S(x[b], x[a]))


def spectral_equations(page: Page, names: Names, unknowns: Sequence[Label]) -> tuple[sp.Basic, sp.Basic]:
    """Return the two sides of H S_x = S_dx, with a row for each channel."""
    places = range(len(names.channels))
    matrix = sp.ImmutableMatrix([[_entry(page, names, a, b) for a in places] for b in places])
    crosses = sp.ImmutableMatrix([page.S(names.d, x) for x in names.channels])
    return sp.MatMul(matrix, sp.ImmutableMatrix(unknowns)), crosses


def show_determinant(page: Page, problem: Problem, names: Names) -> tuple[Label, Product]:
    known = page.memory[_DETERMINANTS]
    if names.channels in known:
        page.say(f"The determinant of the matrix is {page.cite(known[names.channels][0])}.")
        return known[names.channels]
    label, value = page.alphabet.letter(("Delta", "D")).at("z"), Product.exactly(determinant(problem), page.conditions)
    entries = [[_entry(page, names, a, b) for b in range(len(names.channels))] for a in range(len(names.channels))]
    if len(entries) == 2:
        page.say("Over a common denominator, the determinant of the matrix is")
        (a, b), (c, d) = entries
        page.show(label, terms(factors(a, d), -factors(b, c)), value.formula)
    else:
        page.say("Expanded, and over a common denominator, the determinant of the matrix is")
        page.show(label, value.formula)
    known[names.channels] = label, value
    return label, value


def show_inverse(
    page: Page, names: Names, labels: Sequence[Sequence[Label]], inverse: Sequence[Sequence[RationalFunction]]
) -> None:
    """Show the inverse of the matrix for two channels. The page's matrix is the transpose of S_x."""
    delta, _ = page.memory[_DETERMINANTS][names.channels]
    page.say("The inverse of the matrix has the entries")
    for a, b in product(range(2), repeat=2):
        cofactor = (-1) ** (a + b) * _entry(page, names, 1 - a, 1 - b)
        page.show(labels[a][b], cofactor / delta, Product.exactly(inverse[b][a], page.conditions).formula)


def show_ratios(
    page: Page, problem: Problem, names: Names, labels: Sequence[Label], ratios: Sequence[RationalFunction]
) -> list[Product]:
    """Show the solution of the equations under these labels, and return it."""
    delta, _ = page.memory[_DETERMINANTS][names.channels]
    found = [Product(advance=problem.horizon) * Product.exactly(ratio, page.conditions) for ratio in ratios]
    page.say("By Cramer's rule, put the right side in one column, and divide the new determinant by {}:", delta)
    for own, (label, ratio) in enumerate(zip(labels, found, strict=True)):
        rule = []
        if len(found) == 2:
            other, crosses = 1 - own, [page.S(names.d, x) for x in names.channels]
            products = (
                factors(crosses[own], _entry(page, names, other, other)),
                factors(crosses[other], _entry(page, names, other, own)),
            )
            rule = [Factors(terms(products[0], -products[1])) / delta]
        page.show(label, *rule, ratio.formula)
    return found
