"""The entry points for continuous time. Each names its time and hands over to the code that both kinds share."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, cast

import sympy as sp

from wiener_sym._interface import problem, process
from wiener_sym._interface.blocks import CausalSplit, SpectralFactorization, factorization_of, split_of
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, doubting
from wiener_sym._interface.model import model_of
from wiener_sym._interface.outputs import public_conditions, restored
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import public_in_continuous
from wiener_sym._reading import read_sequence
from wiener_sym._records import Strip
from wiener_sym._summaries.results import transform_summary
from wiener_sym._symbols import CONTINUOUS, Time
from wiener_sym._theory.transforms.laplace import laplace


@public_in_continuous
class Process(process.Process):
    """A process in continuous time. Its spectrum is two-sided, and its power is the integral of S over omega/(2 pi).

    Correlations are in tau and spectra in s. ``white(N)`` has R(tau) = N delta(tau), and so an infinite variance.

    >>> Process.white(2).filter("1/(s + 1)").autocorrelation
    exp(-Abs(tau))
    """

    _time: ClassVar[Time] = CONTINUOUS


@public_in_continuous
class WienerProblem(problem.WienerProblem):
    """Estimate ``desired`` from ``observed`` in continuous time, with the least mean-square error.

    >>> d = Process.from_autocorrelation("exp(-|tau|)")
    >>> WienerProblem(d, d + Process.white(1)).causal().mse
    -1 + sqrt(3)
    """

    _time: ClassVar[Time] = CONTINUOUS


@public_in_continuous
@dataclass(frozen=True, repr=False)
class LaplaceTransform(Displayed):
    """A two-sided Laplace transform, which converges on ``roc`` wherever the ``conditions`` hold."""

    expr: sp.Expr
    roc: Strip
    conditions: tuple[sp.Rel, ...] = ()

    def _document(self) -> Document:
        return transform_summary(self.expr, self.roc, self.conditions)


@public_in_continuous
def parse_model(text: str, *, assume: Assumptions = None) -> Mapping[str, Process]:
    """A mapping from name to process, from statistics and differential equations.

    >>> parse_model("dx/dt = -2 x + w; R_w(tau) = 4 delta(tau)")["x"].variance
    1
    """
    return cast(Mapping[str, Process], model_of(text, assume, Process))


@public_in_continuous
def spectral_factor(S: FormulaLike, *, assume: Assumptions = None) -> SpectralFactorization:
    """Factor a rational spectrum, or that of a ``Process``. Zeros on the imaginary axis are shared equally.

    >>> spectral_factor("(w^2 + 4)/(w^2 + 1)").plus
    (s + 2)/(s + 1)
    """
    return factorization_of(S, assume, CONTINUOUS)


@public_in_continuous
def causal_split(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> CausalSplit:
    """Split H on ``roc``: (left, right), text such as "-2 < Re(s) < 1", or by default the strip round the axis.

    >>> parts = causal_split("2/(1 - s^2)")
    >>> parts.causal, parts.anticausal
    (1/(s + 1), 1/(1 - s))
    """
    return split_of(H, roc, assume, CONTINUOUS)


@public_in_continuous
def causal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """[H]+, the transform of h(t) for t >= 0, with any impulses at t = 0."""
    return causal_split(H, roc, assume=assume).causal


@public_in_continuous
def anticausal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """[H]-, the transform of h(t) for t < 0."""
    return causal_split(H, roc, assume=assume).anticausal


@public_in_continuous
def inverse_laplace_transform(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """The function of t whose transform is H on ``roc``.

    >>> inverse_laplace_transform("1/(s - 3)", roc="Re(s) > 3")
    exp(3*t)*Heaviside(t, 1)
    """
    return causal_split(H, roc, assume=assume).sequence


@public_in_continuous
def laplace_transform(function: FormulaLike, *, assume: Assumptions = None) -> LaplaceTransform:
    """The integral of x(t) exp(-s t) over all t, for sums of impulses, steps, exponentials, powers and sinusoids.

    >>> result = laplace_transform("exp(-2 t) u(t)")
    >>> result.expr, tuple(result.roc)
    (1/(s + 2), (-2, oo))
    """
    formula = read_sequence(function, time=CONTINUOUS)
    conditions = conditions_for(assume, formula, time=CONTINUOUS)
    with doubting(formula):
        found = laplace(formula.expr, conditions)
        roc = found.roc(conditions)
    expr = restored(found.expr(conditions), conditions)
    return LaplaceTransform(expr, Strip(*restored(roc, conditions)), public_conditions(conditions))
