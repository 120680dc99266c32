"""A quick proof that a polynomial stays whole when radicals join its field. Most do, and a norm is costly.

Put residues modulo a prime for the generators: any for the free ones, and a simple root of its relation for each
radical. A factor of the polynomial then maps to a factor of the same degree. So if no degree is a sum of the factors'
degrees for every prime tried, there is no factor.
"""

from collections.abc import Mapping
from itertools import count, islice
from math import gcd, prod
from random import Random

from flint import fmpq_mpoly, fmpz, nmod, nmod_poly

from wiener_sym._effort import spend

_MAX_PRIMES, _MAX_IMAGES = 600, 40
_MAX_DEGREE_TO_SOLVE = 64


def is_proved_irreducible(polynomial: fmpq_mpoly, relations: Mapping[int, fmpq_mpoly]) -> bool:
    """Try to prove the polynomial irreducible in its last variable.

    Each relation is monic in the generator at its index, and holds no earlier one.
    """
    variable = polynomial.context().nvars() - 1
    degree, draws = int(polynomial.degrees()[variable]), Random(0)
    primes = islice((number for number in count(2**30 + 1, 2) if fmpz(number).is_prime()), _MAX_PRIMES)
    images = (_image(polynomial, relations, prime, draws) for prime in primes)
    # Bit d is set while a factor of degree d is possible.
    possible = (1 << degree) - 2
    for image in islice((image for image in images if image is not None and image.degree() == degree), _MAX_IMAGES):
        spend(2 * degree**2)
        sums = 1
        for factor, power in image.factor()[1]:
            for _ in range(power):
                sums |= sums << factor.degree()
        if not (possible := possible & sums):
            return True
    return False


def _image(polynomial: fmpq_mpoly, relations: Mapping[int, fmpq_mpoly], prime: int, draws: Random) -> nmod_poly | None:
    """Map the polynomial to one in a single variable modulo the prime, or return None if this prime will not do."""
    values = [nmod(draws.randrange(prime), prime) for _ in range(polynomial.context().nvars() - 1)]
    try:
        for index in sorted(relations, reverse=True):
            if not (roots := _simple_roots(_in_one(relations[index], index, values, prime), prime)):
                return None
            values[index] = draws.choice(sorted(roots, key=int))
        return _in_one(polynomial, len(values), values, prime)
    except ZeroDivisionError:
        return None


def _simple_roots(polynomial: nmod_poly, prime: int) -> list[nmod]:
    """Find some simple roots modulo the prime. A high degree is that of x^q - c, where a power of c may serve."""
    if (degree := polynomial.degree()) <= _MAX_DEGREE_TO_SOLVE:
        return [root for root, power in polynomial.roots() if power == 1]
    if gcd(degree, half := prime // 2) > 1:
        return []
    guess = (-polynomial[0]) ** pow(degree, -1, half)
    return [root for root in (guess, -guess) if polynomial(root) == 0 and polynomial.derivative()(root) != 0]


def _in_one(polynomial: fmpq_mpoly, variable: int, values: list[nmod], prime: int) -> nmod_poly:
    spend(5 * len(polynomial))
    image = nmod_poly([], prime)
    for powers, c in polynomial.terms():
        others = (values[i] ** int(power) for i, power in enumerate(powers) if power and i != variable)
        image[int(powers[variable])] += prod(others, start=nmod(c.p, prime) / nmod(c.q, prime))
    return image
