"""When a polynomial that is real on the unit circle is positive there. Its middle coefficient is that of z^0.

The sign of a spectrum on the imaginary axis is that of its image on the circle under omega = tan(theta/2), so these
conditions serve both kinds of time.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

import sympy as sp
from flint import acb, acb_poly, arb, ctx, fmpq

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import ANY, NEGATIVE, NONNEGATIVE, NONZERO, NULL, POSITIVE, Signs, times
from wiener_sym._algebra.named.constant import Constant, Row, balls_of
from wiener_sym._algebra.named.forms import as_one_atom, compact, row_of
from wiener_sym._algebra.numeric.balls import Ball, ball
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import conjugate, generators_of, parameters_of, scalar_ball
from wiener_sym._algebra.scalars.low_order_factors import end_product, ends, has_short_cut
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.rational_function import RationalFunction, factored
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import all_roots
from wiener_sym._algebra.sided.unit_circle import avoids_circle, touches_circle, zeros_on_circle
from wiener_sym._symbols import Time

_BITS_FOR_A_DIP = 512
_STEPS_BETWEEN_ZEROS = 16
# Coefficients that are printed to three digits can be off by this share of their size.
_ROUNDING = 0.005


def margins(spectrum: Poly, time: Time) -> list[Scalar]:
    """Return values that are all positive (or all nonnegative) just when the spectrum is."""
    if spectrum.degree <= 2:
        return [spectrum[1], end_product(spectrum)] if spectrum.is_complex else ends(spectrum)
    if has_short_cut(spectrum):
        # The third is (sqrt(N(1)) + sqrt(N(-1)))^2/2 - 8 r2, which is what keeps the factor's coefficients real.
        third = compact(spectrum[2] - 6 * spectrum[0]) + sp.sqrt(compact(end_product(spectrum)))
        return [*ends(spectrum), as_one_atom(third)]
    return [scalar((AxisMinimum if time.is_continuous else CircleMinimum).named(0, row_of(spectrum)))]


def require_on_circle(spectrum: Poly, signs: Signs, conditions: Conditions, reason: str) -> None:
    def proved(known: Conditions) -> bool:
        return _circle_signs(spectrum, known) <= signs

    if spectrum.degree <= 2 or not conditions.sharpen(proved, parameters_of(*spectrum), reason):
        for place, margin in enumerate(margins(spectrum, conditions.time)):
            # The third margin is this value plus a square root, which the prover cannot see into.
            if place == 2 and conditions.proves(spectrum[2] - 6 * spectrum[0], NONNEGATIVE):
                return
            conditions.require(margin, signs, reason, implied=_values_round_the_circle(spectrum))


def _values_round_the_circle(spectrum: Poly) -> Iterator[Scalar]:
    """Yield the spectrum's values at points whose cosines are rational."""
    order = spectrum.degree // 2
    if spectrum.is_complex:
        yield from ends(spectrum)
        return
    for eighths in range(-8, 9):
        cosine = fmpq(eighths, 8)
        waves = Poly([1, -cosine]).series(Poly([1, -2 * cosine, 1]), order + 1)
        yield spectrum[order] + 2 * sum(spectrum[order + lag] * waves[lag] for lag in range(1, order + 1))


def _circle_signs(spectrum: Poly, conditions: Conditions) -> Signs:
    """Find the signs that a spectrum can take, by reading it as products and sums of squared moduli."""
    if not spectrum:
        return NULL
    spectrum = spectrum.shifted(-spectrum.valuation)
    powers = factored(spectrum)
    if any(changes_sign(*pair) for pair in powers):
        return ANY
    scale, squared, symmetric = symmetric_parts(powers)
    signs = conditions.signs(spectrum[0] / scale)
    for factor in squared:
        signs = times(signs, POSITIVE if avoids_circle(factor, conditions) else NONNEGATIVE)
    for whole, power in symmetric:
        signs = times(signs, frozenset(sign**power for sign in _irreducible_signs(whole, conditions)))
    return signs


def changes_sign(factor: Poly, power: int) -> bool:
    """Say whether a factor's degree alone shows a change of sign. Only a complex function has such a factor."""
    return factor.degree % 2 == power % 2 == 1 and factor.is_self_reciprocal


def symmetric_parts(powers: Powers) -> tuple[Scalar, list[Poly], Powers]:
    """Sorts the factors of a symmetric function: pairs that make up some |f|^2, and those symmetric in themselves.

    The first value is the constant that comes out when each is cleared of fractions.
    """
    scale, squared, symmetric = ONE, [], []
    for factor, power in powers:
        whole = cleared(factor)
        if not factor.is_self_reciprocal:
            if factor.mirrored() not in squared:
                squared.append(factor)
                scale *= (whole[0] * conjugate(whole.leading)) ** power
        elif factor.degree % 2:
            squared.append(factor)
            scale *= conjugate(factor.leading) ** (power // 2)
        else:
            symmetric.append((whole, power))
            scale *= whole[0] ** power
    return scale, squared, tuple(symmetric)


def level_of(spectrum: RationalFunction) -> Scalar:
    """Return the constant in front of the symmetric factors, such as the variance of the driving noise."""
    return spectrum.top[0] * symmetric_parts(spectrum.poles)[0] / symmetric_parts(spectrum.zeros)[0]


def _irreducible_signs(spectrum: Poly, conditions: Conditions) -> Signs:
    if not parameters_of(*spectrum):
        return ANY if touches_circle(spectrum.normalised()) else conditions.signs(spectrum(ONE))
    if spectrum.degree != 2:
        return _signs_as_sum(spectrum, conditions)
    if spectrum.is_complex:
        gap = conditions.signs(end_product(spectrum))
        if gap & NEGATIVE:
            return _signs_as_sum(spectrum, conditions)
        signs = conditions.signs(spectrum[1]) | (gap & NULL)
    else:
        signs = frozenset().union(*map(conditions.signs, ends(spectrum)))
    return ANY if signs >= NONZERO else signs


def _signs_as_sum(spectrum: Poly, conditions: Conditions) -> Signs:
    """As a polynomial in one parameter, a spectrum may be a sum of spectra of one sign."""
    symbols = sorted((g for g in generators_of(*spectrum) if g.is_Symbol), key=str)
    for generator in sorted(symbols, key=lambda g: max(polynomial_in(c, g).degree for c in spectrum)):
        collections = [polynomial_in(c, generator) for c in spectrum]
        parts = map(Poly, zip_longest(*collections, fillvalue=ZERO))
        weighted = [(conditions.signs(scalar(generator) ** i), part) for i, part in enumerate(parts) if part]
        if any(weight >= NONZERO for weight, _ in weighted):
            continue
        terms = [times(weight, _circle_signs(part, conditions)) for weight, part in weighted]
        signs = frozenset().union(*terms)
        # Collecting in another parameter first would end in the same terms, so one try decides.
        if signs >= NONZERO:
            return ANY
        return signs if all(0 in term for term in terms) else signs - NULL
    return ANY


class CircleMinimum(Constant):
    """The least value on the unit circle of the spectrum whose coefficients are the row."""

    letter = "mu"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        """Take the least of the spectrum's values at the angles of its derivative's roots."""
        spectrum, order = Poly(balls_of(rows[0])), len(rows[0]) // 2
        slope = Poly(c * (place - order) for place, c in enumerate(scalars(rows[0])))
        least = acb(spectrum(arb(1))).real
        for root in map(ball, all_roots(slope)):
            on_circle = root / abs(root)
            least = least.min(acb(spectrum(on_circle) / on_circle**order).real)
        return [least]


class AxisMinimum(CircleMinimum):
    """The least value of a row that is the image of a spectrum in s, and is printed as that."""


def describe_dip(spectrum: RationalFunction) -> str:
    """Describe the depth of a dip below zero and its likely cause. The text is empty if the depth is no number.

    This is for a message, and decides nothing.
    """
    if spectrum.parameters:
        return ""
    with ctx.workprec(_BITS_FOR_A_DIP):
        top, bottom = (acb_poly(list(map(scalar_ball, side))) for side in (spectrum.top, spectrum.bottom))

        def value(angle: arb) -> arb:
            delay = acb(0, -angle).exp().mid()
            return (top(delay) * delay**spectrum.delay / bottom(delay)).real.mid()

        lowest = min(_telling_angles(spectrum), key=value)
        depth = -value(lowest)
        if not depth > 0:
            return ""
        # No coefficient of the numerator has to move by more than this share of itself to fill the dip.
        share = abs(top(acb(0, -lowest).exp().mid())) / sum(map(abs, top.coeffs()))
        size = f" It dips to about -{depth.str(2, radius=False)} at omega = {float(lowest):.4g}."
        if not share < _ROUNDING:
            return size
    return (
        f"{size} So small a dip is likely a rounding error in the coefficients, beside a zero on the circle. "
        "Give them exactly, or as noise through a filter, or add a little more white noise than that depth."
    )


def _telling_angles(spectrum: RationalFunction) -> list[arb]:
    """List angles, with several between any two zeros on the circle. A real spectrum needs none below 0."""
    zeros = [root.mid().arg().mid() for factor, _ in spectrum.zeros for root in zeros_on_circle(factor)]
    first = -arb.pi().mid() if spectrum.is_complex else arb(0)
    edges = sorted([first, *(angle for angle in zeros if angle >= first), arb.pi().mid()])
    steps = range(_STEPS_BETWEEN_ZEROS + 1)
    return [low + (high - low) * step / _STEPS_BETWEEN_ZEROS for low, high in pairwise(edges) for step in steps]
