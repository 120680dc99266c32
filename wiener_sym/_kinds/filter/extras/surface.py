"""The MSE as a polynomial in the taps."""

import re
from collections.abc import Iterator
from itertools import chain, count

import sympy as sp

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import conjugate
from wiener_sym._effort import spend
from wiener_sym._limits import SURFACE_TERMS
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Terms
from wiener_sym._progress import announce
from wiener_sym._summaries.models import Line
from wiener_sym._theory.filters.normal_equations import NormalEquations
from wiener_sym._theory.filters.solution import Solution

SURFACE = Label("error surface", r"\text{error surface}")
_COST_OF_A_TERM = 80


def tap_symbols(solution: Solution) -> list[sp.Symbol]:
    """Give h_0, h_1, ..., or the same with another letter if a parameter is named like one of them."""
    assert solution.support is not None
    taken = {found[1] for symbol in solution.parameters if (found := re.fullmatch(r"(\D+?)_?\d+", symbol.name))}
    letter = next(each for each in chain("wgc", ("h" * (i + 2) for i in count())) if each not in taken)
    return [sp.Symbol(f"{letter if 'h' in taken else 'h'}_{place}") for place in range(len(solution.support))]


def surface_terms(solution: Solution, equations: NormalEquations) -> list[sp.Expr]:
    """List the terms of R_d(0) - p' h - h' p + h' R h by degree. In a real problem, twins are one term."""
    h, rows, is_complex = tap_symbols(solution), equations.rows, solution.problem.has_complex_values
    power = solution.problem.known_desired.at_zero(solution.solved_under.copy())
    SURFACE_TERMS.check(size := sum(map(bool, chain(*rows))) // (1 if is_complex else 2))
    spend(_COST_OF_A_TERM * size)
    announce("Writing the error surface", slow=len(h) > 200)
    twins, weights = list(map(sp.conjugate, h)) if is_complex else h, dict[tuple[int, int], sp.Expr]()

    def weight(value: Scalar, times: int) -> sp.Expr:
        if (key := (id(value), times)) not in weights:
            weights[key] = solution.write(times * value)
        return weights[key]

    found = [solution.write(power)]
    for tap, twin, entry in zip(h, twins, equations.R_dx, strict=True):
        found += (
            [solution.write(-conjugate(entry)) * tap, weight(entry, -1) * twin]
            if is_complex
            else [weight(entry, -2) * tap]
        )
    for i, row in enumerate(rows):
        used = (j for j in range(0 if is_complex else i, len(h)) if row[j])
        found += [sp.Mul(weight(row[j], 1 if is_complex or i == j else 2), twins[i], h[j]) for j in used]
    return [term for term in found if term != 0]


def surface_of(solution: Solution, equations: NormalEquations) -> sp.Expr:
    return sp.Add(*surface_terms(solution, equations))


def surface_lines(solution: Solution, equations: NormalEquations) -> Iterator[Line]:
    yield SURFACE, Terms(*surface_terms(solution, equations)), None
