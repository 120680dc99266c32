"""The series of a spectral factor in named constants, from the series of its spectrum's coefficients.

The first term is the factor of the spectrum in the limit, and ``lifting`` gives the others. Roots that tend to s = 0
are split off, and magnified until they stand apart. Those that tend to z = 1 or -1 are first mapped to the s-plane. If
a root reaches the boundary elsewhere, the factor still tends to that of the limit, but no further term is known.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import ceil, gcd, lcm

from wiener_sym._algebra.axis.sorting import AxisSorter
from wiener_sym._algebra.calculus.expansion import Expansion, Order, TooFewTerms
from wiener_sym._algebra.calculus.lifting import lifted_in_s, lifted_in_z
from wiener_sym._algebra.circle.sorting import CircleSorter
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.inspection import is_complex
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import factored
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._errors import UndecidedError


def factor_in_z(row: Sequence[Expansion], conditions: Conditions, depth: int) -> list[Expansion]:
    """Return the series of g, b_1, b_2 and so on."""
    order = len(row) // 2
    # No coefficient of a spectrum exceeds the middle one.
    size, _ = row[order].leading
    spectra, step, known = _by_powers([each.scaled(ONE, -size) for each in row], depth)
    first = spectra[0].shifted(-spectra[0].valuation)
    half, is_clear = _half_of(first, CircleSorter(conditions.copy(), [], presume=False))
    if not is_clear and not is_complex(*(value for each in row for value in each.terms.values())):
        with suppress(TooFewTerms):
            return _by_way_of_s(row, conditions, depth)
    gain = first.leading / half.leading
    halves, gains = lifted_in_z(spectra if is_clear else spectra[:1], order, half, gain)
    known = known if is_clear else step / len(row)
    return [_series(gains, step, known).scaled(ONE, size), *_coefficients(halves, order, step, known)[1:]]


def _by_way_of_s(row: Sequence[Expansion], conditions: Conditions, depth: int) -> list[Expansion]:
    """With z = (1 + s)/(1 - s) the spectrum is N(-1) A(s) A(-s)/(1 - s^2)^n, so that g is N(-1) A(1)^2/4^n."""
    order, in_s = len(row) // 2, _bilinear(row)[::-1]
    half = _bilinear(factor_in_s(in_s, conditions, depth)[::-1])
    gain = (in_s[0] * half[0] * half[0]).scaled((-ONE / 4) ** order)
    scale = half[0].reciprocal(depth)
    return [gain, *(each * scale for each in half[1:])]


def _bilinear(row: Sequence[Expansion]) -> list[Expansion]:
    """Put (1 - x)/(1 + x) for x in a polynomial with rising powers, and clear the denominator."""
    images = [Poly([1, -1]) ** i * Poly([1, 1]) ** (len(row) - 1 - i) for i in range(len(row))]
    pairs = list(zip(row, images, strict=True))
    return [sum((each.scaled(image[j]) for each, image in pairs), Expansion({})) for j in range(len(row))]


def factor_in_s(row: Sequence[Expansion], conditions: Conditions, depth: int) -> list[Expansion]:
    """Return the series of 1, b_1, b_2 and so on. First s is scaled so that the largest roots stay finite."""
    inverse = row[0].reciprocal(depth)
    monic = [Expansion.constant(ONE), *(each * inverse for each in row[1:])]
    pace = min((each.leading[0] / j for j, each in enumerate(monic) if j and each.terms), default=Fraction(0))
    spectra, step, known = _by_powers([each.scaled(ONE, -j * pace) for j, each in enumerate(monic)], depth)
    half, is_clear = _half_of(spectra[0], AxisSorter(conditions.copy(), [], presume=False))
    found = _coefficients([half], len(row) // 2, step, step / len(row))
    if is_clear and half.degree > 0:
        large, small = _apart(spectra)
        with suppress(TooFewTerms):
            own = _coefficients(lifted_in_s(large, half), half.degree, step, known)
            rest = _coefficients(small, len(row) - 1 - spectra[0].degree, step, known)
            found = _product(own, factor_in_s(rest, conditions, depth)) if len(rest) > 1 else own
    return [each.scaled(ONE, j * pace) for j, each in enumerate(found)]


def _apart(spectra: Sequence[Poly]) -> tuple[list[Poly], list[Poly]]:
    """Split a series of polynomials in 1/s into the factor whose roots stay away from s = 0, and the rest."""
    large, small = [spectra[0]], [UNIT]
    for k, spectrum in enumerate(spectra[1:], 1):
        left = spectrum - sum((large[j] * small[k - j] for j in range(1, k)), Poly())
        small.append((left.shifted(-1) // spectra[0]).shifted(1))
        large.append(left - spectra[0] * small[k])
    return large, small


def _product(first: Sequence[Expansion], second: Sequence[Expansion]) -> list[Expansion]:
    found = [Expansion({})] * (len(first) + len(second) - 1)
    for (i, a), (j, b) in product(enumerate(first), enumerate(second)):
        found[i + j] += a * b
    return found


def _by_powers(row: Sequence[Expansion], depth: int) -> tuple[list[Poly], Fraction, Order]:
    """Return the polynomial for each multiple of one power of e, that power, and the order that is left out."""
    known = min(Fraction(depth), *(each.order for each in row))
    if known <= 0:
        raise TooFewTerms
    powers = [Fraction(known), *(power for each in row for power in each.terms)]
    step = Fraction(gcd(*(power.numerator for power in powers)), lcm(*(power.denominator for power in powers)))
    return [Poly(each[k * step] for each in row) for k in range(ceil(known / step))], step, known


def _half_of(spectrum: Poly, sorter: RootSorter) -> tuple[Poly, bool]:
    """Return the factor, with half of the roots on the boundary, and whether there are none of those."""
    half, is_clear = UNIT, True
    for factor, power in sorter.paired(factored(spectrum)):
        sides = sorter.sides(factor)
        if sides.circle.degree > 0 and power % 2:
            raise UndecidedError(f"In that limit the spectrum changes sign on {sorter.boundary.name}.")
        half *= sides.inside**power * sides.circle ** (power // 2)
        is_clear &= sides.circle.degree == 0
    return half, is_clear


def _coefficients(polynomials: Sequence[Poly], degree: int, step: Fraction, known: Order) -> list[Expansion]:
    return [_series([each[j] for each in polynomials], step, known) for j in range(degree + 1)]


def _series(values: Sequence[Scalar], step: Fraction, known: Order) -> Expansion:
    return Expansion({k * step: value for k, value in enumerate(values)}, known)
