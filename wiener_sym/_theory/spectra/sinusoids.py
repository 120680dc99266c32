"""The terms of a correlation that never die away, and so are lines in its spectrum."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy.simplify.fu import TR8

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import as_one_atom
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._algebra.scalars.field import ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import conjugate, is_algebraic
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, substitute
from wiener_sym._symbols import DISCRETE, k

_MAX_CHEBYSHEV_DEGREE = 20


@dataclass(frozen=True)
class Sinusoid:
    """weight * exp(j frequency k) if it ``is_phasor``, and else the real part of that."""

    weight: Scalar
    frequency: sp.Expr
    is_phasor: bool = False

    @property
    def root(self) -> Scalar:
        return scalar(sp.exp(sp.I * self.frequency))

    def conjugated(self) -> Sinusoid:
        return Sinusoid(conjugate(self.weight), -self.frequency, True) if self.is_phasor else self

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Sinusoid:
        return Sinusoid(substitute(values, [self.weight])[0], self.frequency.xreplace(values), self.is_phasor)

    def phasors(self) -> list[Sinusoid]:
        if self.is_phasor:
            return [self]
        half = self.weight / 2
        return [Sinusoid(half, self.frequency, True), Sinusoid(conjugate(half), -self.frequency, True)]

    def filtered(self, transfer: RationalFunction) -> list[Sinusoid]:
        """A complex filter treats the two phasors of a real sinusoid differently."""
        tones = self.phasors() if transfer.is_complex else [self]
        return [replace(tone, weight=tone.weight * transfer(tone.root)) for tone in tones]

    def _weights(self) -> tuple[Scalar, Scalar]:
        """Return the weights of the cosine and of the sine."""
        if self.is_phasor:
            return self.weight, self.weight * scalar(sp.I)
        twin = conjugate(self.weight)
        return (self.weight + twin) / 2, (self.weight - twin) * scalar(sp.I) / 2

    def values(self, lags: Sequence[int]) -> list[Scalar]:
        """Sample it as polynomials in the frequency's own cosine and sine, so that their relations are seen."""
        (of_cosine, of_sine), reach = self._weights(), max(map(abs, lags))
        cosine = scalar(sp.cos(self.frequency))
        if reach > _MAX_CHEBYSHEV_DEGREE and not is_algebraic(cosine):
            return [as_one_atom(self.expr(Conditions.for_numbers()).xreplace({k: sp.Integer(lag)})) for lag in lags]
        sine = ZERO if of_sine == 0 else of_sine * scalar(sp.sin(self.frequency))
        recurrence = Poly([1, -2 * cosine, 1])
        even, odd = (top.series(recurrence, reach + 1) for top in (Poly([1, -cosine]), Poly([0, sine])))
        return [of_cosine * even[abs(lag)] + (odd[lag] if lag >= 0 else -odd[-lag]) for lag in lags]

    def expr(self, conditions: Conditions) -> sp.Expr:
        (cosine, sine), angle = self._weights(), self.frequency * k
        if self.is_phasor:
            return written(self.weight, conditions) * sp.exp(sp.I * angle)
        return written(cosine, conditions) * sp.cos(angle) + written(sine, conditions) * sp.sin(angle)


def collected(tones: Iterable[Sinusoid]) -> tuple[Sinusoid, ...]:
    """Add sinusoids up: to real ones if their sum is real, and else to one phasor for each frequency."""
    tones = tuple(tone for tone in tones if tone.weight != 0)
    if not any(tone.is_phasor for tone in tones):
        return tones
    totals: dict[Poly, Sinusoid] = {}
    for tone in (phasor for given in tones for phasor in given.phasors()):
        key = Poly([tone.root])
        totals[key] = replace(totals[key], weight=totals[key].weight + tone.weight) if key in totals else tone
    totals = {key: tone for key, tone in totals.items() if tone.weight != 0}
    twins = {key: totals.get(key.conjugated()) for key in totals}
    if any(twin is None or twin.weight != conjugate(totals[key].weight) for key, twin in twins.items()):
        return tuple(totals.values())
    real: dict[Poly, Sinusoid] = {}
    for key, tone in totals.items():
        if key.conjugated() not in real:
            real[key] = Sinusoid(tone.weight * (2 if key.is_complex else 1), tone.frequency)
    return tuple(real.values())


def sinusoids_in(formula: sp.Expr) -> tuple[tuple[Sinusoid, ...], sp.Expr]:
    """Return the sinusoids among the terms of a formula in k, and the sum of the other terms."""
    sinusoids: list[Sinusoid] = []
    rest = []
    for term in sp.Add.make_args(formula):
        weight, wave = term.as_independent(k, as_Add=False)
        if (wave.is_Add or _is_product_of_waves(wave)) and (spread := _spread(weight, wave)) != term:
            more, left = sinusoids_in(spread)
            sinusoids += more
            rest.append(left)
        elif (phasor := _phasor(weight, wave)) is not None:
            sinusoids.append(phasor)
        elif (sinusoid := _sinusoid(sp.S.One if is_complex_formula(weight) else weight, wave)) is not None:
            scale = RationalFunction.constant(scalar(weight), DISCRETE)
            sinusoids += sinusoid.filtered(scale) if is_complex_formula(weight) else [sinusoid]
        else:
            rest.append(term)
    return collected(sinusoids), sp.Add(*rest)


def _is_product_of_waves(wave: sp.Expr) -> bool:
    powers = [f.as_base_exp() for f in sp.Mul.make_args(wave) if _phasor(sp.S.One, f) is None]
    small = all(isinstance(base, sp.cos | sp.sin) and power in range(1, 9) for base, power in powers)
    return small and 0 < len(powers) < 5 and not isinstance(wave, sp.cos | sp.sin)


def _phasor(weight: sp.Expr, wave: sp.Expr) -> Sinusoid | None:
    turning = {sp.I: sp.I * sp.pi / 2, -sp.I: -sp.I * sp.pi / 2, sp.E: sp.S.One}
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(wave)]
    if not all(base in turning for base, _ in powers):
        return None
    angle = sp.expand(-sp.I * sp.Add(*(turning[base] * power for base, power in powers)))
    if angle.has(sp.Abs(k)) or (frequency := angle.diff(k)).has(k, sp.I):
        return None
    return Sinusoid(scalar(weight * sp.exp(sp.I * angle.xreplace({k: sp.S.Zero}))), frequency, is_phasor=True)


def _spread(weight: sp.Expr, wave: sp.Expr) -> sp.Expr:
    if wave.is_Mul and wave.has(sp.I):
        wave = sp.expand(wave.rewrite(sp.exp), power_exp=False)
    return sp.Add(*(weight * part for part in sp.Add.make_args(wave if wave.is_Add else sp.expand_mul(TR8(wave)))))


def _sinusoid(weight: sp.Expr, wave: sp.Expr) -> Sinusoid | None:
    if wave == 1:
        return Sinusoid(scalar(weight), sp.S.Zero)
    if wave in ((-1) ** k, (-1) ** sp.Abs(k)):
        return Sinusoid(scalar(weight), sp.pi)
    if not isinstance(wave, sp.cos | sp.sin):
        return None
    angle = wave.args[0]
    if isinstance(wave, sp.cos) and angle.xreplace({k: sp.S.Zero}) == 0:
        angle = angle.xreplace({sp.Abs(k): k})
    if angle.has(sp.Abs(k)) or (frequency := angle.diff(k)).has(k):
        return None
    phase = angle.xreplace({k: sp.S.Zero}) - (sp.pi / 2 if isinstance(wave, sp.sin) else 0)
    return Sinusoid(scalar(weight * sp.exp(sp.I * phase)), frequency)
