"""The matrix of the channels' spectra: its equations, its determinant, and Cramer's rule."""

from collections.abc import Sequence
from itertools import product

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.models import statistic
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Factors, factors, terms
from wiener_sym._summaries.labels import Names
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.spectral_matrix import determinant


def _entry(page: Page, names: Names, a: int, b: int) -> sp.Expr:
    """S_ab. The page has those with a <= b."""
    x = names.channels
    return statistic("S", x[a], x[b]) if a <= b else page.mirror(statistic("S", x[b], x[a]))


def spectral_equations(page: Page, names: Names, unknowns: Sequence[Label]) -> tuple[sp.Basic, sp.Basic]:
    """The two sides of H S_x = S_dx, with a row for each channel."""
    places = range(len(names.channels))
    matrix = sp.ImmutableMatrix([[_entry(page, names, a, b) for a in places] for b in places])
    crosses = sp.ImmutableMatrix([statistic("S", names.d, x) for x in names.channels])
    return sp.MatMul(matrix, sp.ImmutableMatrix(unknowns)), crosses


def show_determinant(page: Page, problem: Problem, names: Names) -> tuple[Label, Product]:
    key = "spectral determinant", names.channels
    if key in page.memory:
        page.say(f"The determinant of the matrix is {page.cite(page.memory[key][0])}.")
        return page.memory[key]
    label, value = page.alphabet.letter(("Delta", "D")).at("z"), Product.exactly(determinant(problem), page.conditions)
    entries = [[_entry(page, names, a, b) for b in range(len(names.channels))] for a in range(len(names.channels))]
    if len(entries) == 2:
        page.say("Over a common denominator, the determinant of the matrix is")
        (a, b), (c, d) = entries
        page.show(label, terms(factors(a, d), -factors(b, c)), value.formula)
    else:
        page.say("Expanded, and over a common denominator, the determinant of the matrix is")
        page.show(label, value.formula)
    page.memory[key] = label, value
    return label, value


def show_inverse(
    page: Page, names: Names, labels: Sequence[Sequence[Label]], inverse: Sequence[Sequence[RationalFunction]]
) -> None:
    """For two channels. The page's matrix is the transpose of S_x."""
    delta, _ = page.memory["spectral determinant", names.channels]
    page.say("The inverse of the matrix has the entries")
    for a, b in product(range(2), repeat=2):
        cofactor = (-1) ** (a + b) * _entry(page, names, 1 - a, 1 - b)
        page.show(labels[a][b], cofactor / delta, Product.exactly(inverse[b][a], page.conditions).formula)


def show_ratios(
    page: Page, problem: Problem, names: Names, labels: Sequence[Label], ratios: Sequence[RationalFunction]
) -> list[Product]:
    """The solution of those equations, under these labels."""
    delta, _ = page.memory["spectral determinant", names.channels]
    found = [Product(advance=problem.horizon) * Product.exactly(ratio, page.conditions) for ratio in ratios]
    page.say("By Cramer's rule, put the right side in one column, and divide the new determinant by {}:", delta)
    for own, (label, ratio) in enumerate(zip(labels, found, strict=True)):
        rule = []
        if len(found) == 2:
            other, crosses = 1 - own, [statistic("S", names.d, x) for x in names.channels]
            products = (
                factors(crosses[own], _entry(page, names, other, other)),
                factors(crosses[other], _entry(page, names, other, own)),
            )
            rule = [Factors(terms(products[0], -products[1])) / delta]
        page.show(label, *rule, ratio.formula)
    return found
