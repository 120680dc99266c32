"""The two-sided z-transform and Laplace transform of a formula."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, doubting
from wiener_sym._interface.outputs import public_conditions, restored
from wiener_sym._printing.document import Display, Document
from wiener_sym._printing.labels import Label, region_formula
from wiener_sym._printing.rendering import Displayed
from wiener_sym._printing.style import Style
from wiener_sym._publishing import public, public_in_continuous
from wiener_sym._reading import read_sequence
from wiener_sym._records import Region, Roc, Strip
from wiener_sym._summaries import labels
from wiener_sym._summaries.parameter_lines import parameter_blocks
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._theory.transforms.laplace import laplace
from wiener_sym._theory.transforms.z_transform import transform


def _summary(expr: sp.Expr, roc: Region, conditions: Sequence[sp.Rel], time: Time) -> Document:
    displays = Display.of(Label("X", "X").of(time.variable), expr), Display.of(labels.ROC, region_formula(roc))
    parameters = parameter_blocks(expr.free_symbols - {time.variable}, conditions)
    return Document((Style(time=time), *displays, *parameters))


@public
@dataclass(frozen=True, repr=False)
class ZTransform(Displayed):
    """A two-sided z-transform, which converges on ``roc`` wherever the ``conditions`` hold."""

    expr: sp.Expr
    roc: Roc
    conditions: tuple[sp.Rel, ...] = ()

    def _document(self) -> Document:
        return _summary(self.expr, self.roc, self.conditions, DISCRETE)


@public_in_continuous
@dataclass(frozen=True, repr=False)
class LaplaceTransform(Displayed):
    """A two-sided Laplace transform, which converges on ``roc`` wherever the ``conditions`` hold."""

    expr: sp.Expr
    roc: Strip
    conditions: tuple[sp.Rel, ...] = ()

    def _document(self) -> Document:
        return _summary(self.expr, self.roc, self.conditions, CONTINUOUS)


@public
def z_transform(sequence: FormulaLike, *, assume: Assumptions = None) -> ZTransform:
    """Sum x(n) z^-n over all n, for sums of impulses, steps, powers, polynomials and sinusoids.

    >>> result = z_transform("3^n u(n)")
    >>> result.expr, tuple(result.roc)
    (1/(1 - 3/z), (3, oo))
    """
    formula = read_sequence(sequence, time=DISCRETE)
    conditions = conditions_for(assume, formula, given=DISCRETE)
    with doubting(formula):
        found = transform(formula.expr)
        roc = found.roc(conditions)
    expr = found.expr(conditions)
    return ZTransform(restored(expr, conditions), Roc(*restored(roc, conditions)), public_conditions(conditions))


@public_in_continuous
def laplace_transform(function: FormulaLike, *, assume: Assumptions = None) -> LaplaceTransform:
    """Integrate x(t) exp(-s t) over all t, for sums of impulses, steps, exponentials, powers and sinusoids.

    >>> result = laplace_transform("exp(-2 t) u(t)")
    >>> result.expr, tuple(result.roc)
    (1/(s + 2), (-2, oo))
    """
    formula = read_sequence(function, time=CONTINUOUS)
    conditions = conditions_for(assume, formula, given=CONTINUOUS)
    with doubting(formula):
        found = laplace(formula.expr, conditions)
        roc = found.roc(conditions)
    expr = restored(found.expr(conditions), conditions)
    return LaplaceTransform(expr, Strip(*restored(roc, conditions)), public_conditions(conditions))


TRANSFORMS: dict[Time, Callable[..., ZTransform | LaplaceTransform]] = {
    DISCRETE: z_transform,
    CONTINUOUS: laplace_transform,
}
