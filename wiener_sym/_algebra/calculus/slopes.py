"""The derivative of each family of named constants, which ``sympy.diff`` asks for. It is in named constants again."""

import sympy as sp

from wiener_sym._algebra.axis.sorting import LeftCoefficient
from wiener_sym._algebra.axis.two_sided import ProperCoefficient
from wiener_sym._algebra.calculus.definitions import poly_of, polynomial_of, spelled_out
from wiener_sym._algebra.calculus.lifting import lifted_in_s, lifted_in_z
from wiener_sym._algebra.circle.sorting import FactorCoefficient, FactorGain
from wiener_sym._algebra.circle.two_sided import CausalCoefficient, CausalEnergy, Sample, function_of
from wiener_sym._algebra.named.constant import Constant, Row, slope_of
from wiener_sym._algebra.named.forms import compact, outer_atoms, row_of
from wiener_sym._algebra.named.normal_solution import ExplainedPower, NormalSolution, support_in
from wiener_sym._algebra.named.wrappers import RealPart
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import dot, plain_expr
from wiener_sym._algebra.scalars.inspection import conjugates
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Modulus, Root
from wiener_sym._errors import UnsupportedError
from wiener_sym._publishing import entry_point
from wiener_sym._symbols import s, z


def derivative(formula: sp.Expr, *symbols: object, **options: object) -> sp.Expr:
    """Differentiate as SymPy does, which takes a plain symbol for complex and so stops at a conjugate."""

    def is_stuck(part: sp.Basic) -> bool:
        is_of_conjugate = isinstance(part, sp.Derivative) and isinstance(part.expr, sp.conjugate)
        return is_of_conjugate and not {z, s} & set(part.variables)

    found = formula.diff(*symbols, **options)
    stuck = filter(is_stuck, outer_atoms(found, sp.Derivative))
    return found.xreplace({own: conjugated(derivative(own.expr.args[0], *own.variable_count)) for own in stuck})


def _moving(row: Row, symbol: sp.Symbol) -> tuple[Poly, Poly]:
    return poly_of(row), poly_of(tuple(derivative(entry, symbol) for entry in row))


@slope_of.register(Constant)
@entry_point
def _by_definition(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    if (formula := spelled_out(constant)) is not None:
        return derivative(formula, symbol)
    if (row := polynomial_of(constant)) is None:
        raise UnsupportedError(f"The named constant {constant} has no formula for its derivative. Put in numbers.")
    polynomial, slope = _moving(row[::-1], symbol)
    return compact(-slope(scalar(constant)) / polynomial.derivative()(scalar(constant)))


@slope_of.register(FactorCoefficient)
@slope_of.register(FactorGain)
@entry_point
def _of_factor_in_z(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    (row,) = constant.rows
    half = poly_of((sp.S.One, *FactorCoefficient.family(range(1, len(row) // 2 + 1), row)))
    halves, gains = lifted_in_z(_moving(row, symbol), half.degree, half, scalar(FactorGain.named(0, row)))
    return compact(gains[1] if isinstance(constant, FactorGain) else halves[1][int(constant.index)])


@slope_of.register(LeftCoefficient)
@entry_point
def _of_factor_in_s(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    (row,) = constant.rows
    half = poly_of((sp.S.One, *LeftCoefficient.family(range(1, len(row) // 2 + 1), row)))
    return compact(lifted_in_s(_moving(tuple(entry / row[0] for entry in row), symbol), half)[1][int(constant.index)])


@slope_of.register(Sample)
@entry_point
def _of_sample(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    """The quotient rule, with a term for each of the three polynomials."""
    if symbol in constant.index.free_symbols:
        raise UnsupportedError(f"{symbol} counts samples here, so there is no derivative with respect to it.")
    (top, top_slope), *sides = (_moving(row, symbol) for row in constant.rows[:3])
    (causal, causal_slope), (anticausal, anticausal_slope) = sides
    (delay,) = constant.rows[3]
    terms = (
        (top_slope, causal, anticausal, delay),
        (-top * causal_slope, causal**2, anticausal, delay),
        (-top * anticausal_slope.reversed(), causal, anticausal**2, delay - anticausal_slope.degree),
    )
    return sp.Add(*(Sample.named(constant.index, *map(row_of, term[:3]), term[3:]) for term in terms if term[0]))


@slope_of.register(CausalCoefficient)
@entry_point
def _of_causal_numerator(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    """It is the start of the sequence, times the causal denominator."""
    series, index = function_of(constant.rows).series, int(constant.index)
    weights = enumerate(constant.rows[1][: index + 1] if index < series.causal_length else ())
    return derivative(sp.Add(*(weight * Sample.named(index - lag, *constant.rows) for lag, weight in weights)), symbol)


@slope_of.register(CausalEnergy)
@entry_point
def _of_causal_energy(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    """By Parseval, it is sample 0 of the causal part times its mirror image."""
    series = function_of(constant.rows).series
    top = poly_of(tuple(CausalCoefficient.family(range(series.causal_length), *constant.rows)))
    rows = map(row_of, (top * top.adjoint(), series.causal, series.causal.conjugated()))
    return Sample.named(0, *rows, [sp.Integer(-top.degree)]).diff(symbol)


@slope_of.register(NormalSolution)
@slope_of.register(ExplainedPower)
@entry_point
def _of_normal_equations(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    """If R h = p, then R h' = p' - R' h."""
    lags, values, right, *counts = constant.rows
    taps = scalars(NormalSolution.family(range(len(lags)), *constant.rows))
    moving, slope = (scalars(derivative(entry, symbol) for entry in row) for row in (values, right))
    left = [own - dot(row, taps) for row, own in zip(support_in(constant.rows).matrix(moving), slope, strict=True)]
    if isinstance(constant, NormalSolution):
        return NormalSolution.named(constant.index, lags, values, tuple(map(plain_expr, left)), *counts)
    return plain_expr(dot(left, conjugates(taps)) + dot(taps, conjugates(slope)))


@slope_of.register(ProperCoefficient)
@entry_point
def _of_partial_fraction(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    """If C/A is the partial fraction of F, then that of F' is (C' A - C A')/A^2."""
    (top, top_slope), (own, own_slope), (other, other_slope) = (_moving(r[::-1], symbol) for r in constant.rows[:3])
    (lead,) = constant.rows[3]
    top_slope += top.shifted(1).scaled(scalar(lead.diff(symbol)))
    slope = top_slope * own * other - top * (own_slope * other + own * other_slope)
    if not slope:
        return sp.S.Zero
    rows = [row_of(poly)[::-1] for poly in (slope, own**2, other**2)]
    over_square = poly_of(tuple(ProperCoefficient.family(range(2 * own.degree), *rows, [lead])))
    numerator = poly_of(tuple(ProperCoefficient.family(range(own.degree), *constant.rows)))
    return compact(((over_square + numerator * own_slope) // own)[int(constant.index)])


@slope_of.register(RealPart)
def _of_real_part(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    return RealPart.named(0, [derivative(constant.rows[0][0], symbol)])


@slope_of.register(Modulus)
def _of_modulus(constant: Constant, symbol: sp.Symbol) -> sp.Expr:
    root = Root.named(constant.index, *constant.rows)
    return constant * RealPart.named(0, [root.diff(symbol) / root])
