"""The MSE that a wrong filter makes."""

from __future__ import annotations

import sympy as sp

from wiener_sym._algebra.facts.sampling import Point
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._checking.answers import Answer, Shape, tap_lags
from wiener_sym._printing.printing import approximate
from wiener_sym._symbols import k, z
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import sided
from wiener_sym._theory.transforms.z_transform import transform

_DIGITS = 20
# Rounding can move a pole off the unit circle by less than this.
_MARGIN = sp.Rational(1, 10**15)
_UNSTABLE = "The filter in the answer is not stable."


def own_error(solved: Solution, answer: Answer, point: Point) -> list[str]:
    """Sentences on the answer's MSE beside the best, or on why it has none."""
    if point:
        solved = solved.substituted(point, solved.conditions.substituted(point))
    conditions = solved.solved_under.copy()
    items = [_in_fractions(item.xreplace(point)) for item in answer.as_printed]
    if answer.shape is Shape.SEQUENCE:
        found = transform(items[0])
        function, region = found.function, found.roc(conditions)
        if not (region.inner < 1 - _MARGIN and region.outer > 1 + _MARGIN):
            return [_UNSTABLE]
    elif isinstance(solved, FirSolution) and answer.shape is Shape.LIST:
        lags = tap_lags(solved, len(items))
        function = RationalFunction.from_expr(sp.Add(*(h / z**i for i, h in zip(lags, items, strict=True))))
    else:
        function = RationalFunction.from_expr(items[0])
    poles = sided(function, conditions)
    if poles.circle:
        return [_UNSTABLE]
    remarks = []
    if solved.kind != "noncausal" and poles.outer and answer.shape is Shape.FUNCTION:
        remarks = ["The filter in the answer is unstable unless it is read as two-sided, and so looks ahead."]
    own = approximate(written(solved.problem.error_of(function, conditions), conditions))
    whose = "At those values its" if point else "Read so, its" if remarks else "The answer's"
    return [*remarks, f"{whose} own MSE is {own}, beside the best of this kind, {approximate(solved.mse)}."]


def _in_fractions(expr: sp.Expr) -> sp.Expr:
    """Near enough for a hint. Exact arithmetic on many angles such as 0.785 would take minutes."""
    if expr.is_Rational or expr.is_Symbol:
        return expr
    if expr.is_number:
        real, imaginary = evaluate(expr, _DIGITS).as_real_imag()
        return sp.Rational(real) + sp.I * sp.Rational(imaginary)
    if isinstance(expr, sp.cos | sp.sin | sp.cosh | sp.sinh):
        return _in_fractions(expr.rewrite(sp.exp, deep=False))
    base, exponent = expr.as_base_exp()
    if exponent.has(k) and base.is_number:
        terms = (term.as_independent(k, as_Add=False) for term in sp.Add.make_args(sp.expand_mul(exponent)))
        return sp.Mul(*(_in_fractions(base**rate) ** time for rate, time in terms))
    return expr.func(*map(_in_fractions, expr.args))
