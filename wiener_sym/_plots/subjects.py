"""What the panels show of a filter or a spectral factor, as floats."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import sympy as sp
from flint import arb

from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.numeric.balls import accurate_ball, are_sharp, refine
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._extras import optional_module, require_no_parameters
from wiener_sym._plots.response import Magnitude
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import Factorization

_FLOAT_BITS = 56
_FADED = 0.01
_SHORTEST_TAIL, _LONGEST_TAIL = 6, 400
_MARGIN = 2
# Beyond this, isolating the zeros with a proof takes far longer than a picture is worth.
_MAX_DEGREE_FOR_EXACT_ZEROS = 40


class Curve(NamedTuple):
    label: str
    magnitude: Magnitude
    is_response: bool = False
    denominators: tuple[Poly, ...] = ()


@dataclass(frozen=True)
class Subject:
    """``symbol`` names the function, and ``sample_symbol`` its sequence. ``scale`` multiplies that."""

    solved: Solution | Factorization
    title: str
    symbol: str
    sample_symbol: str
    function: TwoSided
    curves: tuple[Curve, ...]
    scale: sp.Expr = sp.S.One

    @cached_property
    def poles(self) -> list[tuple[complex, int]]:
        return _counted(self.solved.poles)

    @cached_property
    def zeros(self) -> list[tuple[complex, int]]:
        top, at_origin = self.function.top, -self.function.series.poles_at_origin
        if top.degree <= _MAX_DEGREE_FOR_EXACT_ZEROS or isinstance(self.solved, Factorization):
            return _counted(self.solved.zeros)
        return [(root, 1) for root in _approximate_roots(top)] + ([(0j, at_origin)] if at_origin > 0 else [])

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
    def lags(self) -> range:
        """Until the sequence has faded on both sides."""
        if isinstance(self.solved, FirSolution):
            return range(self.solved.lags[0] - 1, self.solved.lags[-1] + 2)
        function, (inner, outer) = self.function, self.roc
        first = function.delay - (_tail(1 / outer) if function.anticausal_poles else _MARGIN)
        last = function.delay + max(function.top.degree, 0) + (_tail(inner) if function.causal_poles else _MARGIN)
        return range(min(first, -_MARGIN), max(last, _MARGIN) + 1)

    def samples(self, lags: range) -> list[float]:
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


def subject_of(solved: Solution | Factorization) -> Subject:
    require_no_parameters(solved.parameters, "A plot")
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
    return Subject(solution, title, "$H(z)$", "$h(n)$", solution.H, tuple(curves))


def _factor(factorization: Factorization) -> Subject:
    curves = (
        _spectrum("$S = |S^+|^2$", factorization.S),
        Curve("innovation variance", Magnitude([([factorization.sigma_squared], 1)])),
    )
    return Subject(
        factorization, "Spectral factor", "$S^+(z)$", "$s^+(n)$", factorization.M, curves, factorization.gain
    )


def _subscript(name: str) -> str:
    """Only letters and digits are safe in Matplotlib's mathematics."""
    return "".join(filter(str.isalnum, name)) or "?"
