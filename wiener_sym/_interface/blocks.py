"""The building blocks: spectral factorization, causal parts and the z-transform."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError
from wiener_sym._extras import Axes, Figure
from wiener_sym._interface import statistics
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, doubting, rational, with_leads
from wiener_sym._interface.outputs import public_conditions, restored
from wiener_sym._interface.process import Process, require_time
from wiener_sym._interface.result import Result
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import public
from wiener_sym._reading import read_rational, read_roc, read_sequence, read_transfer
from wiener_sym._records import Roc, Strip
from wiener_sym._summaries.results import transform_summary
from wiener_sym._symbols import DISCRETE, Time, z
from wiener_sym._theory.spectra.factorization import Factorization, factor_spectrum
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.transforms.split import Split, split
from wiener_sym._theory.transforms.split_in_s import split_in_s
from wiener_sym._theory.transforms.z_transform import transform


@public
@dataclass(frozen=True, eq=False, repr=False)
class SpectralFactorization(Result[Factorization]):
    """S(z) = S+(z) S-(z), where S+ is causal and stable, has no zero outside the circle, and S+(oo) > 0.

    In continuous time S(s) = S+(s) S+(-s). S+ has no pole or zero on the right, and its leading coefficient, which
    is positive, takes the place of S+(oo).
    """

    @cached_property
    def plus(self) -> sp.Expr:
        """S+(z)."""
        return self._value("plus")

    @cached_property
    def minus(self) -> sp.Expr:
        """S-(z) = S+(1/z), with complex coefficients conjugated."""
        return self._value("minus")

    @cached_property
    def monic(self) -> sp.Expr:
        """S+(z) / S+(oo)."""
        return self._value("monic")

    @cached_property
    def innovation_variance(self) -> sp.Expr:
        """S+(oo)^2."""
        return self._value("innovation_variance")

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        """Of S+, z = 0 included, repeated by multiplicity, by modulus and then angle."""
        return self._value("zeros")

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        """Of S+, listed like ``zeros``."""
        return self._value("poles")

    def plot(self, kind: str | None = None, ax: Axes | None = None) -> Figure:
        """The figure with all panels for S+, or with one of "poles", "impulse" and "spectra"."""
        from wiener_sym._plots.figures import plot

        return plot(self._solved, kind, ax)


@public
@dataclass(frozen=True, eq=False, repr=False)
class CausalSplit(Result[Split]):
    """H(z) = causal + anticausal, on a region of convergence."""

    @cached_property
    def causal(self) -> sp.Expr:
        """The transform of the samples at n >= 0. In continuous time it has t >= 0, with any impulses at t = 0."""
        return self._value("causal")

    @cached_property
    def anticausal(self) -> sp.Expr:
        """The transform of the samples at n <= -1."""
        return self._value("anticausal")

    @cached_property
    def sequence(self) -> sp.Expr:
        """The whole sequence, in the symbol n, or the time function in the symbol t."""
        return self._value("sequence")

    @cached_property
    def roc(self) -> Any:
        """The widest ``Roc``, or in continuous time ``Strip``, on which the sequence's transform converges."""
        return self._value("roc")


@public
@dataclass(frozen=True, repr=False)
class ZTransform(Displayed):
    """A two-sided z-transform, which converges on ``roc`` wherever the ``conditions`` hold."""

    expr: sp.Expr
    roc: Roc
    conditions: tuple[sp.Rel, ...] = ()

    def _document(self) -> Document:
        return transform_summary(self.expr, self.roc, self.conditions)


@public
def spectral_factor(S: FormulaLike, *, assume: Assumptions = None) -> SpectralFactorization:
    """Factor a rational spectrum, or that of a ``Process``. Zeros on the unit circle are shared equally.

    >>> factor = spectral_factor("(5 - 4 cos(w))/(10 - 6 cos(w))")
    >>> factor.monic, factor.innovation_variance
    ((1 - 1/(2*z))/(1 - 1/(3*z)), 4/9)
    """
    return factorization_of(S, assume, DISCRETE)


def factorization_of(S: FormulaLike, assume: Assumptions, time: Time) -> SpectralFactorization:
    if isinstance(S, Process):
        require_time(S, time, "spectral_factor")
        function, model_zeros = S._own.spectrum, S._mixture.model_zeros
        conditions = conditions_for(assume, given=S._conditions)
        described = S._description.named(S._name, "x", "y")
        name, model, mixture = described.name or S._name, described.lines, S._mixture
    else:
        formula = read_rational(S, time=time)
        correlation, conditions, name = statistics.of_spectrum(formula, conditions_for(assume, time=time), auto=True)
        function, model = correlation.spectrum, ()
        model_zeros = () if time.is_continuous else _zeros_as_written(formula.expr)
        mixture = Mixture.of(Source(correlation))
    return SpectralFactorization(factor_spectrum(function, conditions, model_zeros, name, model, mixture))


def _zeros_as_written(spectrum: sp.Expr) -> tuple[Poly, ...]:
    """The factors of those brackets in the numerator that are polynomials in 1/z: the model's own zeros."""
    found: list[Poly] = []
    for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(spectrum)):
        if base.is_Add and base.has(z) and power.is_positive:
            bracket = RationalFunction.from_expr(base)
            if bracket.delay == 0 and not bracket.poles:
                found += [factor for factor, _ in bracket.zeros]
    return tuple(found)


@public
def causal_split(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> CausalSplit:
    """Split H on ``roc``: (inner, outer), text such as "1/2 < |z| < 4", or by default the annulus round |z| = 1.

    >>> parts = causal_split("z + 1/(1 - 0.5/z)")
    >>> parts.causal, parts.anticausal
    (1/(1 - 1/(2*z)), z)
    """
    return split_of(H, roc, assume, DISCRETE)


def split_of(H: FormulaLike, roc: FormulaLike | None, assume: Assumptions, time: Time) -> CausalSplit:
    formula, edges = read_transfer(H, time=time), () if roc is None else read_roc(roc, time=time)
    conditions = conditions_for(assume, formula, *edges, time=time)
    if any(is_complex_formula(edge.expr) for edge in edges):
        raise ModelError("The edges of a region of convergence are radii, so they are real. Give a pole's modulus.")
    with doubting(formula):
        if time.is_continuous:
            strip = Strip(*(edge.expr for edge in edges)) if edges else None
            return CausalSplit(split_in_s(with_leads(formula, conditions), strip, conditions, formula.expr))
        region = Roc(*(edge.expr for edge in edges)) if edges else None
        return CausalSplit(split(rational(formula), region, conditions, formula.expr))


@public
def causal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """[H]+, the transform of the samples at n >= 0. ``causal_split`` also gives the conditions."""
    return causal_split(H, roc, assume=assume).causal


@public
def anticausal_part(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """[H]-, the transform of the samples at n <= -1."""
    return causal_split(H, roc, assume=assume).anticausal


@public
def inverse_z_transform(H: FormulaLike, roc: FormulaLike | None = None, *, assume: Assumptions = None) -> sp.Expr:
    """The sequence, in n, whose transform is H on ``roc``.

    >>> inverse_z_transform("1/(1 - 3/z)", roc="|z| > 3")
    3**n*Heaviside(n, 1)
    """
    return causal_split(H, roc, assume=assume).sequence


@public
def z_transform(sequence: FormulaLike, *, assume: Assumptions = None) -> ZTransform:
    """The sum of x(n) z^-n over all n, for sums of impulses, steps, powers, polynomials and sinusoids.

    >>> result = z_transform("3^n u(n)")
    >>> result.expr, tuple(result.roc)
    (1/(1 - 3/z), (3, oo))
    """
    formula = read_sequence(sequence)
    conditions: Conditions = conditions_for(assume, formula)
    with doubting(formula):
        found = transform(formula.expr)
        roc = found.roc(conditions)
    expr = found.expr(conditions)
    return ZTransform(restored(expr, conditions), Roc(*restored(roc, conditions)), public_conditions(conditions))
