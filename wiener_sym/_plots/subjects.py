"""What the panels show of a filter or a spectral factor, as floats."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import sympy as sp
from flint import arb

from wiener_sym._algebra.circle.roots import listed_roots
from wiener_sym._algebra.circle.two_sided import TwoSided, just_outside_circle
from wiener_sym._algebra.numeric.balls import accurate_ball, are_sharp, evaluate, refine
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._extras import optional_module, require_no_parameters
from wiener_sym._plots.response import Magnitude
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.predictor import Predictor
from wiener_sym._theory.filters.solution import Solution, factors_of_numerator
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics

_FLOAT_BITS = 56
_FADED = 0.01
_SHORTEST_TAIL, _LONGEST_TAIL = 6, 400
_MARGIN = 2
_UNFADING_LAGS = 25
# Beyond this, isolating the zeros with a proof takes far longer than a picture is worth.
_MAX_DEGREE_FOR_EXACT_ZEROS = 40


Plottable = Solution | Factorization | Predictor | Statistics


class Curve(NamedTuple):
    label: str
    magnitude: Magnitude
    is_response: bool = False
    denominators: tuple[Poly, ...] = ()


@dataclass(frozen=True)
class Subject:
    """``symbol`` names the function, and ``sample_symbol`` its sequence. ``scale`` multiplies that."""

    solved: Plottable
    title: str
    symbol: str
    sample_symbol: str
    function: TwoSided
    curves: tuple[Curve, ...]
    scale: sp.Expr = sp.S.One
    # The panels that it cannot fill, each with the reason.
    lacks: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def poles(self) -> list[tuple[complex, int]]:
        if isinstance(self.solved, Solution | Factorization):
            return _counted(self.solved.poles)
        at_origin = max(self.function.series.poles_at_origin, 0) if self.function.top else 0
        return _counted(listed_roots(self.function.pole_factors, at_origin, self.solved.solved_under))

    @cached_property
    def zeros(self) -> list[tuple[complex, int]]:
        top, at_origin = self.function.top, -self.function.series.poles_at_origin
        if top.degree <= _MAX_DEGREE_FOR_EXACT_ZEROS or isinstance(self.solved, Factorization):
            if isinstance(self.solved, Statistics):
                return _counted(listed_roots(factors_of_numerator(top), max(at_origin, 0), self.solved.solved_under))
            return _counted(self.solved.zeros)
        return [(root, 1) for root in _approximate_roots(top)] + ([(0j, at_origin)] if at_origin > 0 else [])

    @property
    def is_stationary(self) -> bool:
        return (self.solved.problem if isinstance(self.solved, Solution | Predictor) else self.solved).is_stationary

    @property
    def landmarks(self) -> list[complex]:
        """The roots near which a curve may have a narrow peak or null."""
        denominators = {factor for curve in self.curves for factor in curve.denominators}
        own = [root for root, _ in self.poles + self.zeros]
        return own + [root for factor in denominators for root in _approximate_roots(factor)]

    @property
    def roc(self) -> tuple[float, float]:
        """Counted rather than compared with 1, since a pole may round onto the circle."""
        moduli = sorted(abs(pole) for pole, count in self.poles for _ in range(count))
        inside = len(moduli) - self.function.series.anticausal.degree
        return max(moduli[:inside], default=0.0), min(moduli[inside:], default=math.inf)

    @property
    def lags(self) -> Sequence[int]:
        """Until the sequence has faded on both sides."""
        if isinstance(self.solved, FirSolution):
            return range(self.solved.lags[0] - 1, self.solved.lags[-1] + 2)
        if isinstance(self.solved, Statistics) and not self.solved.own.is_rational:
            known = self.solved.known_lags(_UNFADING_LAGS)
            return sorted({*known, *(-lag for lag in known)})
        function, (inner, outer) = self.function, self.roc
        first = function.delay - (_tail(1 / outer) if function.anticausal_poles else _MARGIN)
        is_fading = self.is_stationary or isinstance(self.solved, Solution)
        tail = _tail(inner) if is_fading else _UNFADING_LAGS
        last = function.delay + max(function.top.degree, 0) + (tail if function.causal_poles else _MARGIN)
        return range(min(first, -_MARGIN), max(last, _MARGIN) + 1)

    def samples(self, lags: Sequence[int]) -> list[float]:
        if isinstance(self.solved, Statistics) and not self.solved.own.is_rational:
            return [float(evaluate(value, 17)) for value in self.solved.at_lags(lags)]
        gain = float(accurate_ball(self.scale, _FLOAT_BITS).real)
        return [gain * value for value in self.function.floats_at(lags)]


def _balls(polynomial: Poly) -> list[arb]:
    return [scalar_ball(value).real for value in polynomial]


def _tail(decay: float) -> int:
    length = math.log(_FADED) / math.log(decay) if 0 < decay < 1 else _LONGEST_TAIL * decay
    return max(_SHORTEST_TAIL, min(math.ceil(length), _LONGEST_TAIL))


def _counted(roots: Iterable[sp.Expr]) -> list[tuple[complex, int]]:
    return list(Counter(complex(accurate_ball(root, _FLOAT_BITS)) for root in roots).items())


def _approximate_roots(polynomial: Poly) -> list[complex]:
    """The variable is scaled so that the two end coefficients are equal in size, as floats need."""

    def attempt() -> list[complex] | None:
        values = _balls(polynomial)
        if min(values[0].rel_accuracy_bits(), values[-1].rel_accuracy_bits()) < _FLOAT_BITS:
            return None
        radius = abs(values[-1] / values[0]).root(polynomial.degree)
        scaled = [value / values[0] / radius**lag for lag, value in enumerate(values)]
        if not are_sharp(scaled, _FLOAT_BITS):
            return None
        peak = max(abs(value.mid()) for value in scaled)
        roots = optional_module("numpy", "plot").roots([float(value / peak) for value in scaled])
        return [complex(root) * float(radius) for root in roots]

    return refine(attempt) or []


def _spectrum(label: str, function: RationalFunction) -> Curve:
    magnitude = Magnitude([(function.top, 1), (function.bottom, -1)])
    return Curve(label, magnitude, denominators=tuple(factor for factor, _ in function.poles))


def _power_gain(function: TwoSided) -> list[tuple[Poly, float]]:
    top, causal, anticausal, _ = function.series
    return [(Poly([function.scale]), 2), (top, 2), (causal, -2), (anticausal, -2)]


def subject_of(solved: Plottable) -> Subject:
    require_no_parameters(solved.parameters, "A plot")
    if isinstance(solved, Predictor):
        return _predictor(solved)
    if isinstance(solved, Statistics):
        return _process(solved)
    return _factor(solved) if isinstance(solved, Factorization) else _filter(solved)


def _filter(solution: Solution) -> Subject:
    problem = solution.problem
    observed, desired = (_subscript(name) for name in (problem.observed_name, problem.desired_name))
    statistics = [(f"$S_{{{observed}}}$", problem.observed), (f"$|S_{{{desired}{observed}}}|$", problem.cross)]
    if problem.desired is not None and not problem.power_only:
        statistics[1] = (f"$S_{{{desired}}}$", problem.desired)
    curves = [_spectrum(name, part.rational) for name, part in statistics if part.is_rational and part.rational]
    curves.append(Curve("$|H|^2$", Magnitude(_power_gain(solution.H)), is_response=True))
    title = f"{solution.kind.capitalize()} Wiener filter"
    if isinstance(solution, FirSolution):
        title = f"FIR Wiener filter, {len(solution.lags)} tap{'s' * (len(solution.lags) > 1)}"
    title += "" if problem.is_stationary else ", in the steady state"
    return Subject(solution, title, "$H(z)$", "$h(n)$", solution.H, tuple(curves))


def _factor(factorization: Factorization) -> Subject:
    curves = (
        _spectrum("$S = |S^+|^2$", factorization.S),
        Curve("innovation variance", Magnitude([([factorization.sigma_squared], 1)])),
    )
    return Subject(
        factorization, "Spectral factor", "$S^+(z)$", "$s^+(n)$", factorization.M, curves, factorization.gain
    )


def _predictor(predictor: Predictor) -> Subject:
    observed, name = predictor.problem.observed, _subscript(predictor.problem.observed_name)
    curves = [_spectrum(f"$S_{{{name}}}$", observed.rational)] if observed.is_rational else []
    A, error = predictor.A, predictor.fir.error
    # With no error left, the fitted spectrum is only lines.
    fitted = ("$|A|^2$", [(A, 2.0)]) if error == 0 else ("MSE$/|A|^2$", [(Poly([error]), 1.0), (A, -2.0)])
    curves.append(Curve(fitted[0], Magnitude(fitted[1]), is_response=True))
    title = f"Prediction-error filter of order {predictor.order}"
    return Subject(predictor, title, "$A(z)$", "$a(n)$", TwoSided(A), tuple(curves))


def _process(process: Statistics) -> Subject:
    lacks, S = {}, process.own.rational
    if not process.own.is_rational:
        lacks = dict.fromkeys(("poles", "spectra"), "It has no rational spectrum")
    if not process.is_stationary:
        lacks["impulse"] = "It is not stationary, so it has no autocorrelation"
    title, function = (
        f"Statistics of {_subscript(process.name or 'x')}",
        just_outside_circle(S, process.conditions.copy()),
    )
    return Subject(process, title, "$S(z)$", "$R(k)$", function, (_spectrum("$S$", S),), lacks=lacks)


def _subscript(name: str) -> str:
    """Only letters and digits are safe in Matplotlib's mathematics."""
    return "".join(filter(str.isalnum, name)) or "?"
