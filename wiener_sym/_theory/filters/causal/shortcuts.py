"""Short cuts to the causal filter and its error. The long way gives the same values, in longer formulas.

Two of them take off a causal FIR filter F first. Since F M is causal, H = F + [(S_dx/S_x - F) M]+ / M for any such F.

For a signal in white noise of variance r, that gives H = 1 - r/(sigma^2 M). It is taken when M holds letters or named
constants, where it keeps H short at any order.
"""

from typing import NamedTuple

from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import is_named
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.fractions import is_polynomial
from wiener_sym._algebra.scalars.inspection import is_algebraic
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided, multiplied
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.filters.causal.whitening import Whitened, divide_by_minus
from wiener_sym._theory.filters.error import error_of
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import NOTHING
from wiener_sym._theory.transforms.domain import LONG_SHIFT, domain_of


class Shortcut(NamedTuple):
    """``rest_of_G`` is (S_dx/S_x - F) M."""

    H: TwoSided
    F: RationalFunction
    rest_of_G: TwoSided

    def error(self, problem: Problem, sigma_squared: Scalar, conditions: Conditions) -> Scalar:
        """H - F is the best causal estimate of d - F x, so it takes sigma^2 times its energy off the error of F."""
        return error_of(problem, [self.F], conditions) - sigma_squared * self.rest_of_G.causal_energy()


def find_shortcut(problem: Problem, whitened: Whitened, sorter: RootSorter) -> Shortcut | None:
    """Try each short cut in turn, for a problem in discrete time with no symbolic shift."""
    if (H := already_causal(whitened.ratio, sorter)) is not None:
        return Shortcut(H, NOTHING, whitened.G)
    return _polynomial_part_alone(whitened, sorter) or subtracting_the_noise(problem.S_dx, whitened, sorter)


def already_causal(ratio: RationalFunction, sorter: RootSorter) -> TwoSided | None:
    """If S_dx/S_x is causal and stable then so is G. Then [G]+ = G, and H = S_dx/S_x."""
    H, poles_on_circle = domain_of(ratio.time).sided.apart_from_circle(sorter.with_poles_paired(ratio), sorter.sides)
    return H if H.is_causal_and_stable and not poles_on_circle else None


def _polynomial_part_alone(whitened: Whitened, sorter: RootSorter) -> Shortcut | None:
    """H = F, the ratio's polynomial part, if [G - F M]+ = 0. The long way's named constants would not cancel to F."""
    ratio, _, factorization, G, _ = whitened
    if G.causal_poles or not any(is_named(c) for factor in factorization.zeros_inside for c in factor.poly):
        return None
    F = RationalFunction.ratio(ratio.top.shifted(ratio.delay) // ratio.bottom, time=DISCRETE)
    if not F:
        return None
    rest = divide_by_minus(ratio - F, factorization, sorter)
    if rest.causal_poles or rest.delay + rest.top.degree >= 0:
        return None
    return Shortcut(CircleSided(F.top, F.delay), F, CircleSided(Poly()))


def subtracting_the_noise(
    S_dx: RationalFunction, whitened: Whitened, sorter: RootSorter, then: Poly = UNIT
) -> Shortcut | None:
    """F agrees with the ratio at the poles of M = B/A. The rest of G then has a polynomial P as its causal part.

    So H = (F B + P A)/B. For a signal in white noise of variance r, F = 1 and H = 1 - r/(sigma^2 M).
    ``then`` is an FIR filter that the desired process passes through first.
    """
    ratio, _, factorization, G, _ = whitened
    B, A = multiplied(factorization.zeros_inside), multiplied(factorization.pole_factors)
    if all(map(is_algebraic, B)) or factorization.zeros_on_circle or G.series.causal != A:
        return None
    F = _noise_free_filter(S_dx, ratio, A, may_predict=not any(map(is_named, B)))
    if F is None:
        return None
    rest = divide_by_minus(ratio - F, factorization, sorter)
    F, rest, G = F * RationalFunction.ratio(then, time=DISCRETE), rest * CircleSided(then), G * CircleSided(then)
    P = None if rest.causal_poles else rest.if_short(rest.series.causal_numerator)
    if P is None:
        return None
    top = F.top.shifted(F.delay) * B + P.scaled(rest.scale) * A
    # H has no more coefficients than [G]+. The later ones are 0, but in named constants they do not look it.
    return Shortcut(CircleSided.trimmed(top.truncated(G.series.causal_length), 0, factorization.zeros_inside), F, rest)


def _noise_free_filter(
    S_dx: RationalFunction, ratio: RationalFunction, A: Poly, *, may_predict: bool
) -> RationalFunction | None:
    """Return the filter that would be best with no noise, if the desired process is c times the signal, delayed.

    At its own poles, the roots of A, the signal swamps the noise, so the ratio has the values of c z^-delay there.
    """
    span, delay = S_dx.top.degree - S_dx.bottom.degree, S_dx.lag
    if span % 2 or delay < (-LONG_SHIFT if may_predict else 0) or any(map(is_named, A)):
        return None
    if A.degree == 0:
        # A moving average has no poles. Its ratio is z^-delay (1 - r/S_x), and a constant numerator shows that form.
        F = RationalFunction.constant(ONE, DISCRETE).delayed(ratio.delay)
        return F if ratio.delay >= 0 and (ratio - F).top.degree == 0 else None
    # Two polynomials agree at the roots of A when their remainders modulo A do.
    gap = ratio.delay - delay
    numerator, denominator = ratio.top.shifted(max(gap, 0)) % A, ratio.bottom.shifted(max(-gap, 0)) % A
    c = numerator.leading / denominator.leading if denominator else ZERO
    if c == 0 or numerator != denominator.scaled(c) or not is_polynomial(c):
        return None
    # An advance is not causal. The predictor of the autoregression 1/A takes its place, one step at a time.
    taps = Poly([c])
    for _ in range(-delay):
        taps = (taps - A.scaled(taps[0])).shifted(-1)
    return RationalFunction.ratio(taps, delay=max(delay, 0), time=DISCRETE)
