"""The series of a spectral factor in named constants, from the series of its spectrum's coefficients.

The first term is the factor of the spectrum in the limit, and ``lifting`` gives the others. If a root reaches the
boundary there, the factor still tends to that of the limit, but no further term is known.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, gcd, lcm

from wiener_sym._algebra.axis.sorting import AxisSorter
from wiener_sym._algebra.calculus.expansion import Expansion, Order, TooFewTerms
from wiener_sym._algebra.calculus.lifting import lifted_in_s, lifted_in_z
from wiener_sym._algebra.circle.sorting import CircleSorter
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ONE, Scalar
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
    gain = first.leading / half.leading
    halves, gains = lifted_in_z(spectra if is_clear else spectra[:1], order, half, gain)
    known = known if is_clear else step / len(row)
    coefficients = (_series([each[j] for each in halves], step, known) for j in range(1, order + 1))
    return [_series(gains, step, known).scaled(ONE, size), *coefficients]


def factor_in_s(row: Sequence[Expansion], conditions: Conditions, depth: int) -> list[Expansion]:
    """Return the series of 1, b_1, b_2 and so on. First s is scaled so that the largest roots stay finite."""
    size, lead = row[0].leading
    inverse = (row[0].scaled(1 / lead, -size) + Expansion.constant(-ONE)).composed(lambda k: (-ONE) ** k, depth)
    monic = [each * inverse.scaled(1 / lead, -size) for each in row]
    pace = min((each.leading[0] / j for j, each in enumerate(monic) if j and each.terms), default=Fraction(0))
    spectra, step, known = _by_powers([each.scaled(ONE, -j * pace) for j, each in enumerate(monic)], depth)
    half, is_clear = _half_of(spectra[0], AxisSorter(conditions.copy(), [], presume=False))
    is_clear &= spectra[0].degree == len(row) - 1
    halves = lifted_in_s(spectra if is_clear else spectra[:1], half)
    known = known if is_clear else step / len(row)
    return [_series([each[j] for each in halves], step, known).scaled(ONE, j * pace) for j in range(len(row) // 2 + 1)]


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


def _series(values: Sequence[Scalar], step: Fraction, known: Order) -> Expansion:
    return Expansion({k * step: value for k, value in enumerate(values)}, known)
