"""A spectrum as the product of a causal and an anticausal factor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp

from wiener_sym._algebra.facts.writing import square_root
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError
from wiener_sym._interface import statistics
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for
from wiener_sym._interface.result import PlottedResult
from wiener_sym._kinds.factor.givens import FactorGivens
from wiener_sym._kinds.factor.kind import FACTOR
from wiener_sym._kinds.process.process import Process, require_time
from wiener_sym._printing.document import Block
from wiener_sym._printing.labels import Label
from wiener_sym._publishing import public
from wiener_sym._reading import read_rational
from wiener_sym._results.declared import Stored
from wiener_sym._results.quantity import Checked, Quantity, Shown, Slip
from wiener_sym._results.traits import LIKE_AMPLITUDE, LIKE_FREQUENCY, LIKE_POWER, UNSCALED, Meaning, Shape, Trait
from wiener_sym._summaries import alphabet, labels
from wiener_sym._summaries.models import Line, complex_remark, not_stationary, spectrum_label
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, z
from wiener_sym._theory.spectra.factorization import Factorization, factor_spectrum
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.model_lines import names_in
from wiener_sym._theory.transforms.frequency import as_typed, at_frequency

_INNOVATION_LABELS = {DISCRETE: labels.VARIANCE, CONTINUOUS: labels.INNOVATION_LEVEL}


def _whitening(factor: Factorization) -> sp.Expr:
    if factor.zeros_on_circle or factor.domain.boundary_poles_at_origin(factor) < 0:
        raise ModelError(f"The spectrum has a zero on {factor.time.boundary}, so no stable filter whitens the process.")
    return square_root(1 / factor.sigma_squared, factor.solved_under) / factor.monic


def _slips_in_whitening(question: Any) -> Iterator[Slip]:
    factor = question.solved
    yield Slip("inverted", "This is S+, which makes the process from white noise.", lambda: factor.plus)
    yield Slip("factors-swapped", "This is 1/S-, which is not causal and stable.", lambda: 1 / factor.minus)
    sentence = "This divides by the whole innovation variance, and not by its square root."
    yield Slip("gain-squared", sentence, lambda: question.truth / factor.gain)


def _plus_lines(factor: Factorization) -> Iterator[Line]:
    label, frequency = spectrum_label(factor.name, factor.time, "+"), as_typed(factor.posed_under)
    yield label, factor.plus, alphabet.DEVIATION
    if factor.posed_under.typed_frequency:
        yield (
            labels.at_frequency_label(label, frequency, factor.time),
            at_frequency(factor.plus, factor.time, frequency),
            None,
        )


@public
@dataclass(frozen=True, eq=False, repr=False)
class SpectralFactorization(PlottedResult[Factorization]):
    """S(z) = S+(z) S-(z), where S+ is causal and stable, has no zero outside the circle, and S+(oo) > 0.

    In continuous time S(s) = S+(s) S+(-s). S+ has no pole or zero on the right, and its leading coefficient, which
    is positive, takes the place of S+(oo). The plots show S+.
    """

    _kind = FACTOR
    _stored = Stored.of("spectral factorization", "S posed_under model_zeros name model mixture", factor_spectrum)

    plus = Quantity[Factorization, sp.Expr](
        "S+(z).",
        Shape.FUNCTION,
        check=Checked("factors"),
        shown=Shown(1, lines=_plus_lines),
        traits=(Trait.FACTOR,),
        scaling=LIKE_AMPLITUDE,
        meanings=(Meaning.PLUS,),
    )
    minus = Quantity[Factorization, sp.Expr](
        "S-(z) = S+(1/z), with complex coefficients conjugated.",
        Shape.FUNCTION,
        check=Checked("factors"),
        label=lambda factor: spectrum_label(factor.name, factor.time, "-"),
        shown=Shown(2),
        traits=(Trait.FACTOR,),
        scaling=LIKE_AMPLITUDE,
        meanings=(Meaning.MINUS,),
    )
    monic = Quantity[Factorization, sp.Expr](
        "S+(z) / S+(oo).",
        Shape.FUNCTION,
        check=Checked("monic"),
        traits=(Trait.FACTOR,),
        scaling=UNSCALED,
        meanings=(Meaning.PLUS,),
    )
    innovation_variance = Quantity[Factorization, sp.Expr](
        "S+(oo)^2.",
        Shape.NUMBER,
        check=Checked("innovation"),
        label=lambda factor: _INNOVATION_LABELS[factor.time],
        shown=Shown(3),
        traits=(Trait.POWER,),
        scaling=LIKE_POWER,
        meanings=(Meaning.MSE,),
    )
    zeros = Quantity[Factorization, tuple[sp.Expr, ...]](
        "The zeros of S+, z = 0 included, repeated by multiplicity, by modulus and then angle.",
        Shape.ROOTS,
        check=Checked("roots"),
        shown=Shown(4),
        scaling=LIKE_FREQUENCY,
        meanings=(Meaning.ZEROS,),
    )
    poles = Quantity[Factorization, tuple[sp.Expr, ...]](
        "The poles of S+, listed like ``zeros``.",
        Shape.ROOTS,
        check=Checked("roots"),
        shown=Shown(5),
        traits=(Trait.SHOWS_STABILITY,),
        scaling=LIKE_FREQUENCY,
        meanings=(Meaning.POLES,),
    )
    whitening = Quantity[Factorization, sp.Expr](
        "1/S+(z), the causal filter that makes white noise of variance 1 from the process.",
        Shape.FUNCTION,
        value=_whitening,
        check=Checked("whitening"),
        label=lambda factor: Label("W", "W").of(factor.time.variable),
        traits=(Trait.ON_REQUEST,),
        aliases=("whitening_filter", "W"),
        slips=_slips_in_whitening,
    )

    def _processes(self) -> Iterable[str]:
        return {*names_in(self._solved.model), self._solved.name or "x"}

    def _methods(self) -> tuple[str, ...]:
        return ("monic",)

    def _title(self) -> str:
        return "Spectral factorization"

    def _given_lines(self) -> Iterator[Line]:
        yield spectrum_label(self._solved.name, self._solved.time), self._solved.spectrum, None

    def _remarks(self) -> Iterator[Block]:
        factor = self._solved
        if factor.is_complex:
            yield complex_remark("process")
        if not factor.is_stationary:
            yield not_stationary([factor.name] if factor.name else [], factor.time)
        yield from note_blocks(factor.conditions)

    def _facts(self) -> dict[str, object]:
        return {"stationary": self._solved.is_stationary} | super()._facts()

    def _givens(self) -> FactorGivens:
        return FactorGivens(self._solved.spectrum, self._solved.is_stationary)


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
        described = S._description.named(S._name, "x", "y", time=time)
        name, model, mixture = described.name or S._name, described.lines, S._mixture
    else:
        formula = read_rational(S, time=time)
        correlation, conditions, name = statistics.of_spectrum(formula, conditions_for(assume, given=time), auto=True)
        function, model = correlation.spectrum, ()
        model_zeros = () if time.is_continuous else _zeros_as_written(formula.expr)
        mixture = Mixture.of(Source(correlation))
    return SpectralFactorization(factor_spectrum(function, conditions, model_zeros, name, model, mixture))


def _zeros_as_written(spectrum: sp.Expr) -> tuple[Poly, ...]:
    """Find the model's own zeros: the factors of those brackets in the numerator that are polynomials in 1/z."""
    found: list[Poly] = []
    for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(spectrum)):
        if base.is_Add and base.has(z) and power.is_positive:
            bracket = RationalFunction.from_expr(base, DISCRETE)
            if bracket.delay == 0 and not bracket.poles:
                found += [factor for factor, _ in bracket.zeros]
    return tuple(found)
