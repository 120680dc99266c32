"""The working of the eigenvalues of R, of their spread and of the eigenvectors."""

from collections.abc import Sequence
from itertools import combinations
from math import prod

import sympy as sp

from wiener_sym._algebra.eigen.hermitian import Hermitian, halves
from wiener_sym._algebra.eigen.values import tidied
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, Topic, matrix_times
from wiener_sym._kinds.filter.extras.normal_equations import MATRIX, matrix_in, normal_equations
from wiener_sym._kinds.filter.extras.normal_equations import NormalEquationQuantities as Quantities
from wiener_sym._printing.document import Approximately, Exactly, Form, Rule
from wiener_sym._printing.labels import Label, plain_label
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, ordinary, over_twice, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation, words
from wiener_sym._symbols import n
from wiener_sym._theory.filters.solution import Solution

MAX_WORKED, _MAX_BY_MINORS, _MAX_POLYNOMIAL, _MAX_LISTED = 6, 4, 8, 12
_Rows = list[list[sp.Expr]]
# The labels of the eigenvalues of each matrix.
IDENTITY = Label("I", r"\mathbf{I}")
_LABELS = Topic[Hermitian, list[Label]]()


def valued(page: Page, value: sp.Basic) -> list[Form]:
    """Give the forms in which a line ends. A long value with letters has no decimals to stand in for it."""
    return [Exactly(value), Approximately(value)] if value.free_symbols <= {n} else [value]


def eigenvalue_labels(page: Page, solution: Solution) -> list[Label]:
    return page.memory[_LABELS][matrix_in(normal_equations(solution))]


def show_eigenvalues(page: Page, solution: Solution) -> None:
    matrix, values = matrix_in(normal_equations(solution)), Quantities.eigenvalues.whole(solution)
    if matrix in page.memory[_LABELS]:
        page.open_paragraph(f"The eigenvalues are in {page.cite(*eigenvalue_labels(page, solution)[:1])}.")
        return
    x, R = page.alphabet.stem(alphabet.RATE), Quantities.R.whole(solution)
    labels = page.memory[_LABELS][matrix] = [plain_label(f"{x.name}_{j + 1}") for j in range(matrix.size)]
    found: list[sp.Expr] = []
    if R.is_diagonal():
        page.say("The matrix is diagonal, so its eigenvalues are on its diagonal.")
        found = list(R.diagonal())
    elif matrix.is_toeplitz and matrix.size > 2 and len(set(values[:-1])) == 1:
        found = _one_tone(page, R, x, values[0])
    elif matrix.has_halves and 2 < matrix.size <= 2 * _MAX_BY_MINORS:
        page.say("The matrix is symmetric about its centre, so each eigenvector is even or odd.")
        for name, rows in zip(("even", "odd"), halves(R.tolist(), sp.sqrt(2)), strict=True):
            found += _of_half(page, name, rows, x, matrix.size)
    elif matrix.size <= _MAX_BY_MINORS:
        found = _roots(page, R.tolist(), x, MATRIX)
    else:
        page.begin_outline()
        page.say("The eigenvalues are the roots of a determinant with too many terms to write out.")
    if len(found) < matrix.size:
        _show_factors(page, matrix, x)
    page.note(*zip(labels, values, strict=True))
    page.say("In rising order, the eigenvalues are" if matrix.size <= _MAX_LISTED else "The least and the largest are")
    for place, j in enumerate(range(matrix.size) if matrix.size <= _MAX_LISTED else (0, -1)):
        page.show(labels[j], *valued(page, values[j]), joins=place > 0)
    if len(found) == matrix.size:
        page.claim(Equal(prod(1 + ordinary(value) for value in found), prod(1 + each for each in labels)))
    page.claim(Equal(sp.Add(*labels), sp.Add(*R.diagonal())))


def _eigen_equation(page: Page, solution: Solution) -> sp.Eq:
    value = plain_label(eigenvalue_labels(page, solution)[0].name.partition("_")[0])
    return equation(factors(terms(MATRIX, -factors(value, IDENTITY)), Label("v", r"\mathbf{v}")), 0)


def _one_tone(page: Page, R: sp.ImmutableMatrix, x: Label, least: sp.Expr) -> list[sp.Expr]:
    size, floor = R.rows, numbers_apart(least)
    page.say("The matrix {} has rank 1,", terms(MATRIX, -factors(floor, IDENTITY)))
    page.say(f"so {{}} is an eigenvalue {size - 1} times. The trace gives the last one:", least)
    rest = terms(factors(size, numbers_apart(R[0, 0])), -factors(size - 1, floor))
    page.show(x, Rule(rest), Rule(page.simplest(rest)))
    return [*[least] * (size - 1), rest]


def _of_half(page: Page, name: str, rows: _Rows, x: Label, size: int) -> list[sp.Expr]:
    is_even, rows = name == "even", [list(map(page.simplest, row)) for row in rows]
    page.say(f"For an {name} eigenvector")
    if size % 2 and is_even:
        page.say(", with its middle entry scaled by {}", sp.sqrt(2))
    page.say(", the upper rows of {} reduce to", MATRIX)
    page.show(half := Label(f"R_{name}", rf"\mathbf{{R}}_\text{{{name}}}"), Rule(sp.ImmutableMatrix(rows)))
    if len(rows) == 1:
        page.say("which is its own eigenvalue.")
        return rows[0]
    return _roots(page, rows, x, half)


def _roots(page: Page, rows: _Rows, x: Label, name: Label) -> list[sp.Expr]:
    """Set the determinant of a small matrix to zero, and give the roots if it has two rows."""
    if len(rows) > 2:
        _by_minors(page, sp.Matrix(rows), x, name)
        return []
    (a, _), (b, c) = ([numbers_apart(value) for value in row] for row in rows)
    quadratic = terms(terms(x, -a) ** 2 if a == c else factors(terms(x, -a), terms(x, -c)), -page.square(b))
    page.say("The eigenvalues of {} are the roots of", name)
    page.show(_characteristic(x, name), Rule(quadratic))
    page.say("which are")
    if a == c:
        middle, half = a, b if page.conjugate(b) == b else sp.sqrt(page.square(b))
    else:
        middle, half = over_twice(terms(a, c)), sp.sqrt(terms(Factors(over_twice(terms(a, -c))) ** 2, page.square(b)))
    roots = [terms(middle, -half), terms(middle, half)]
    for root in roots:
        decimals = (form for form in page.evaluated(root) if isinstance(form, Approximately))
        page.show(x, Rule(root), *decimals, joins=root != roots[0])
    return roots


def _by_minors(page: Page, matrix: sp.Matrix, x: Label, name: Label) -> None:
    size, weights = matrix.rows, [sp.S.One]
    page.say("The sums of the principal minors of {} are the coefficients of its characteristic polynomial:", name)
    for count in range(1, size + 1):
        kept = map(list, combinations(range(size), count))
        minors = [_plain(page, sp.expand(matrix.extract(own, own).det("laplace"))) for own in kept]
        weights.append(_plain(page, sp.Add(*minors)))
        sums = [terms(*map(numbers_apart, minors))] * (len(minors) > 1)
        page.show(words(f"sum {count}"), *map(Rule, [*sums, weights[-1]]))
    signed = ((-1) ** i * factors(numbers_apart(weight), x ** (size - i)) for i, weight in enumerate(weights))
    page.show(_characteristic(x, name), Rule(terms(*signed)))


def _characteristic(x: Label, name: Label) -> Label:
    return Label("det", r"\det").at(f"{x.name} I - {name.name}", rf"{x.tex} \mathbf{{I}} - {name.tex}")


def _show_factors(page: Page, matrix: Hermitian, x: Label) -> None:
    """Show the whole polynomial in factors, if that is short, and say how their roots are found."""
    found = dict(matrix.factors or ())
    if found and sum(factor.degree for factor in found) <= _MAX_POLYNOMIAL and (len(found) > 1 or matrix.size > 4):
        brackets = (
            terms(*(page.write(c) * x ** (f.degree - i) for i, c in enumerate(f))) ** m for f, m in found.items()
        )
        page.say("In factors,")
        page.show(_characteristic(x, MATRIX), Rule(factors(*brackets)))
    if not found or any(factor.degree > 2 for factor in found):
        page.say("We find the roots of {} numerically.", _characteristic(x, MATRIX))


def show_spread(page: Page, solution: Solution) -> None:
    labels, spread, name = (
        eigenvalue_labels(page, solution),
        Quantities.eigenvalue_spread.whole(solution),
        words("spread"),
    )
    page.say("The spread is the largest over the smallest:")
    page.mark_as_local(name)
    page.show(name, factors(labels[-1]) / Factors(labels[0]), *valued(page, spread))


def show_direction(page: Page, R: sp.ImmutableMatrix, value: sp.Expr, vector: Sequence[sp.Expr]) -> list[sp.Expr]:
    """Show (R - value I) v = 0 with its solution whose first entry beside zero is 1, and give that."""
    first = next(entry for entry in vector if not page.agree(entry))
    direction = [_plain(page, entry / first) for entry in vector]
    rows = [[_plain(page, R[i, j] - value * int(i == j)) for j in range(R.cols)] for i in range(R.rows)]
    page.show(matrix_times(rows, direction), sp.ImmutableMatrix.zeros(R.rows, 1))
    return direction


def _plain(page: Page, formula: sp.Expr) -> sp.Expr:
    return formula if formula.has(Constant) else tidied(formula, page.conditions)


def show_eigenvectors(page: Page, solution: Solution) -> None:
    R, Q, values = (each.whole(solution) for each in (Quantities.R, Quantities.eigenvectors, Quantities.eigenvalues))
    name, labels = words("eigenvectors"), eigenvalue_labels(page, solution)
    if R.rows > MAX_WORKED or (page.has_parameters and Q.has(Constant)):
        page.begin_outline()
        page.say("Solve {} for each eigenvalue.", _eigen_equation(page, solution))
        page.say("The unit eigenvectors are the columns of")
    else:
        page.say("Solve {} for each eigenvalue, with 1 as the first free entry.", _eigen_equation(page, solution))
        if len(set(values)) < len(values):
            page.say("For a repeated eigenvalue, take vectors that are orthogonal.")
        for step in Q.atoms(sp.Heaviside):
            page.say("The order depends on a sign, so {} stands for 1 if {}, and else for 0.", step, step.args[0] >= 0)
        lengths = []
        for j, label in enumerate(labels):
            page.say("For {},", label)
            direction = show_direction(page, R, values[j], list(Q[:, j]))
            square = sp.expand(ordinary(terms(*map(page.square, direction))))
            lengths.append(sp.sqrt(_plain(page, square.xreplace({u**2: u for u in square.atoms(sp.Heaviside)}))))
            page.claim(*(Equal(entry / lengths[-1], own) for entry, own in zip(direction, Q[:, j], strict=True)))
        page.say("Divided by their lengths {}, these are the columns of", sp.Tuple(*lengths))
    page.mark_as_local(name)
    page.show(name, Rule(Q))
