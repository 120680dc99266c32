"""The normal equations in rational numbers, by Dixon's lifting: the solution modulo ever higher powers of a prime.

FLINT's own solver lifts too, but it holds every entry of the matrix in full and cannot report progress. Here the
matrix is inverted modulo the prime only, and a product with it is one product of polynomials.
"""

import sys
from collections.abc import Sequence
from functools import cache
from itertools import count

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_mat

from wiener_sym._algebra.systems.support import Support, distances
from wiener_sym._effort import fraction_cost, product_cost, spend
from wiener_sym._limits import EXACT_DIGITS
from wiener_sym._progress import announce

# FLINT's modulus must fit in a machine word, which has 32 bits in a browser.
_PRIME_BITS = sys.maxsize.bit_length() - 1


def solve_by_lifting(lags: Sequence[int], correlations: list[fmpq], right: list[fmpq]) -> list[fmpq]:
    """Solve R h = right. R is given at the lags' distances, and must not be singular."""
    whole = fmpq_poly([*correlations, *right, 1]).numer()
    *entries, _ = whole.coeffs()
    matrix, residual = _Matrix(lags, entries[: len(correlations)]), entries[len(correlations) :]
    level = _level(whole.height_bits())
    base, digits, next_try = matrix.modulus(level), list[fmpz_poly](), 1
    while True:
        length = len(digits) * base.bit_length() * 3 // 10
        announce(f"Finding the exact taps: {length:,} digits each so far")
        EXACT_DIGITS.check(length * len(lags))
        step = matrix.solution_modulo(residual, level)
        residual = [(a - b) // base for a, b in zip(residual, matrix.times(step), strict=True)]
        digits.append(fmpz_poly(step))
        if len(digits) == next_try:
            next_try += 1 + next_try // 3
            if found := _fractions(digits, base, len(lags), whole.height_bits()):
                return found


def lifting_cost(size: int, entry_bits: int, bits_per_tap: int) -> float:
    """Estimate the work of lifting, for consecutive lags."""
    levels = 1 + _level(entry_bits)
    return size**3 / 1000 + 2 * bits_per_tap / _PRIME_BITS * (size**2 / 1000 + 3 * size * levels)


def _level(entry_bits: int) -> int:
    """Choose how often to square the prime, so that each step gains about as many bits as the entries have."""
    return (entry_bits // _PRIME_BITS // 2).bit_length()


class _Matrix:
    def __init__(self, lags: Sequence[int], correlations: list[fmpz]) -> None:
        self._places, self._span = [lag - lags[0] for lag in lags], lags[-1] - lags[0]
        known = dict(zip(distances(lags), correlations, strict=True))
        self._row = [known.get(abs(i), 0) for i in range(-self._span, self._span + 1)]
        self._polynomial = cache(self._reduced)
        announce(f"Inverting the matrix of {len(lags)} taps modulo a prime", slow=len(lags) > 500)
        for self._prime in filter(fmpz.is_prime, map(fmpz, count(2**_PRIME_BITS - 1, -2))):
            spend(len(lags) ** 3 / 1000)
            prime = int(self._prime)
            try:
                self._inverse = nmod_mat(Support.of(lags).matrix([int(c % prime) for c in correlations]), prime).inv()
            except ZeroDivisionError:
                continue
            break

    def modulus(self, level: int) -> fmpz:
        return self._prime ** (1 << level)

    def _reduced(self, level: int | None) -> fmpz_poly:
        modulus = None if level is None else self.modulus(level)
        return fmpz_poly(self._row if modulus is None else [c % modulus for c in self._row])

    def times(self, vector: list[fmpz], level: int | None = None) -> list[fmpz]:
        """Multiply the vector by the matrix, exactly or modulo the modulus of a level."""
        spread: list[fmpz | int] = [0] * (self._span + 1)
        for place, value in zip(self._places, vector, strict=True):
            spread[place] = value
        row = self._polynomial(level)
        spend(len(vector) + product_cost(3 * self._span * row.height_bits()))
        output = row * fmpz_poly(spread)
        return [output[self._span + place] for place in self._places]

    def solution_modulo(self, right: list[fmpz], level: int) -> list[fmpz]:
        modulus = self.modulus(level)
        right = [c % modulus for c in right]
        if level == 0:
            spend(len(right) ** 2 / 1000)
            return [fmpz(int(c)) for c in (self._inverse * nmod_mat(len(right), 1, right, int(modulus))).entries()]
        half, low = self.modulus(level - 1), self.solution_modulo(right, level - 1)
        rest = [(a - b) // half for a, b in zip(right, self.times(low, level), strict=True)]
        return [a + half * b for a, b in zip(low, self.solution_modulo(rest, level - 1), strict=True)]


def _fractions(digits: list[fmpz_poly], base: fmpz, size: int, entry_bits: int) -> list[fmpq] | None:
    """Return the solution as fractions, or None if it has too few digits so far.

    With numerators and a common denominator below the bound, each equation is off by less than the modulus. It holds
    modulo that, and so it holds exactly.
    """
    modulus = base ** len(digits)
    bound = (modulus >> (entry_bits + size.bit_length() + 1)).isqrt()
    denominator, pairs = fmpz(1), []
    for place in range(size):
        spend(len(digits) / 4 + 8 * product_cost(modulus.bit_length()))
        residue = fmpz_poly([digit[place] for digit in digits])(base) * denominator % modulus
        numerator, factor = _first_small_remainder(residue, modulus, bound)
        if (denominator := denominator * factor) > bound:
            return None
        pairs.append((numerator, denominator))
    if any(abs(numerator) * (denominator // own) > bound for numerator, own in pairs):
        return None
    spend(size * fraction_cost(denominator.bit_length()))
    return [fmpq(*pair) for pair in pairs]


def _first_small_remainder(residue: fmpz, modulus: fmpz, bound: fmpz) -> tuple[fmpz, fmpz]:
    """Find a and b > 0 with a = b residue modulo the modulus and |a| <= bound, by Euclid's algorithm."""
    above, remainder, earlier, factor = modulus, residue, fmpz(0), fmpz(1)
    while remainder > bound:
        spend(modulus.bit_length() / 20_000)
        quotient, rest = divmod(above, remainder)
        above, remainder, earlier, factor = remainder, rest, factor, earlier - quotient * factor
    return (remainder, factor) if factor > 0 else (-remainder, -factor)
