"""What ties a named constant to its rows: a formula in them, or polynomial equations that it solves."""

from functools import lru_cache

import sympy as sp

from wiener_sym._algebra.axis.fractions import Fraction
from wiener_sym._algebra.axis.modes import Residue
from wiener_sym._algebra.axis.sorting import LeftCoefficient
from wiener_sym._algebra.axis.two_sided import ProperCoefficient, ResponseEnergy
from wiener_sym._algebra.circle.sorting import FactorCoefficient, FactorGain
from wiener_sym._algebra.circle.two_sided import CausalCoefficient, CausalEnergy, Sample, function_of
from wiener_sym._algebra.eigen.hermitian import hermitian
from wiener_sym._algebra.eigen.values import Eigenvalue
from wiener_sym._algebra.named.constant import Constant, Row, is_hermitian
from wiener_sym._algebra.named.normal_solution import ExplainedPower, NormalSolution, support_in
from wiener_sym._algebra.named.wrappers import Guarded, Held, RealPart
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar, dot, plain_expr
from wiener_sym._algebra.scalars.inspection import conjugates
from wiener_sym._algebra.scalars.polynomial import Poly, product
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._algebra.sided.roots import Root, RootInS
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._algebra.sided.sorting import CoefficientOnSide
from wiener_sym._algebra.systems.elimination import eliminated


def poly_of(row: Row) -> Poly:
    return Poly(scalars(row))


@lru_cache(maxsize=256)
def spelled_out(constant: Constant) -> sp.Expr | None:
    """Write a constant that only names a long formula as that formula, which may hold other constants."""
    rows = constant.rows
    if isinstance(constant, Guarded | Held):
        return rows[0][0]
    if isinstance(constant, RealPart):
        return (rows[0][0] + conjugated(rows[0][0])) / 2
    if isinstance(constant, Residue) and rows[3][0] == 1:
        roots = RootInS.family(rows[3][1:], rows[2])
        root = roots.pop(int(constant.index) - 1)
        return _at(rows[0], root) / _at(rows[1], root) / sp.Mul(*(root - other for other in roots))
    value = _exact_value(constant) if constant.index.is_Integer else None
    return None if value is None else plain_expr(value)


def _exact_value(constant: Constant) -> Scalar | None:
    rows, index = constant.rows, int(constant.index)
    match constant:
        case Sample():
            return function_of(rows).series.samples(range(index, index + 1))[0]
        case CausalCoefficient():
            return function_of(rows).series.causal_numerator()[index]
        case CausalEnergy():
            return function_of(rows).series.causal_energy()
        case ProperCoefficient() if rows[3][0] == 0:
            return Fraction(*(poly_of(row[::-1]) for row in rows[:3])).numerator()[index]
        case ResponseEnergy():
            top, own = (poly_of(row[::-1]) for row in rows)
            return Fraction(top * top.reflected(), own, own.reflected()).numerator()[own.degree - 1]
        case NormalSolution() | ExplainedPower():
            matrix, right = support_in(rows).matrix(scalars(rows[1])), scalars(rows[2])
            equations = [[*row, value] for row, value in zip(matrix, right, strict=True)]
            taps = [tap for (tap,) in eliminated(equations, lambda pivot, place: None)]
            return taps[index] if isinstance(constant, NormalSolution) else dot(taps, conjugates(right))
    return None


def _at(row: Row, point: sp.Expr) -> sp.Expr:
    """Evaluate a row that runs from the highest power down."""
    return sp.Add(*(c * point**power for power, c in enumerate(reversed(row))))


def polynomial_of(constant: Constant) -> Row | None:
    """Return the row of a polynomial that has the constant as a root."""
    if isinstance(constant, Eigenvalue):
        factors = hermitian(*constant.rows).factors
        return tuple(map(plain_expr, product(factors))) if factors else None
    return constant.rows[0] if isinstance(constant, Root) else None


def equations_of(constant: Constant) -> list[sp.Expr] | None:
    """Return formulas that are zero, and leave the constant and the others in them a finite choice."""
    if (formula := spelled_out(constant)) is not None:
        return [constant - formula]
    if (row := polynomial_of(constant)) is not None:
        return [_at(row, constant)]
    if not isinstance(constant, CoefficientOnSide | FactorGain):
        return None
    (row,) = constant.rows
    if (halves := _halves(constant, row)) is not None:
        return [plain_expr(c) for c in halves - poly_of(row) if c != 0]
    if isinstance(constant, FactorGain):
        degree = len(FactorCoefficient.boundary.roots_on(Side.INSIDE, row[::-1]))
        return [constant * FactorCoefficient.named(degree, row[::-1]) - row[0]]
    degree = len(constant.boundary.roots_on(constant.side, row))
    factor = poly_of((sp.S.One, *constant.family(range(1, degree + 1), row)))
    return list(map(plain_expr, poly_of(row[::-1]) % factor.reversed()))


def _halves(constant: Constant, row: Row) -> Poly | None:
    """Multiply the factor by its mirror image, if that gives the whole row. With letters it always does."""
    order, in_s = len(row) // 2, isinstance(constant, LeftCoefficient)
    family = LeftCoefficient if in_s else FactorCoefficient
    is_mirrored = not any(row[1::2]) if in_s else is_hermitian(row)
    if not (isinstance(constant, family | FactorGain) and len(row) % 2 and is_mirrored):
        return None
    if constant.is_number and family.boundary.roots_on(Side.ON, row):
        return None
    half = poly_of((sp.S.One, *family.family(range(1, order + 1), row)))
    (gain,) = scalars([row[0] if in_s else FactorGain.named(0, row)])
    return (half * (half.reflected() if in_s else half.adjoint())).scaled(gain)
