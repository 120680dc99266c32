"""A quick proof that a polynomial stays whole when radicals join its field. Most do, and a norm is costly.

Put residues modulo a prime for the generators: any for the free ones, and a simple root of its relation for each
radical. A factor of the polynomial then maps to a factor of the same degree. So if no degree is a sum of the factors'
degrees for every prime tried, there is no factor.
"""

from collections.abc import Mapping
from itertools import count, islice
from math import prod
from random import Random

from flint import fmpq_mpoly, fmpz, nmod, nmod_poly

from wiener_sym._effort import spend

_MAX_PRIMES, _MAX_IMAGES = 600, 40


def is_proved_irreducible(polynomial: fmpq_mpoly, relations: Mapping[int, fmpq_mpoly]) -> bool:
    """In its last variable. Each relation is monic in the generator at its index, and holds no earlier one."""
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
    """None if this prime will not do."""
    values = [nmod(draws.randrange(prime), prime) for _ in range(polynomial.context().nvars() - 1)]
    try:
        for index in sorted(relations, reverse=True):
            roots = [root for root, power in _in_one(relations[index], index, values, prime).roots() if power == 1]
            if not roots:
                return None
            values[index] = draws.choice(sorted(roots, key=int))
        return _in_one(polynomial, len(values), values, prime)
    except ZeroDivisionError:
        return None


def _in_one(polynomial: fmpq_mpoly, variable: int, values: list[nmod], prime: int) -> nmod_poly:
    spend(5 * len(polynomial))
    coefficients = [nmod(0, prime)] * (int(polynomial.degrees()[variable]) + 1)
    for powers, c in polynomial.terms():
        others = (values[i] ** int(power) for i, power in enumerate(powers) if power and i != variable)
        coefficients[powers[variable]] += prod(others, start=nmod(c.p, prime) / nmod(c.q, prime))
    return nmod_poly(coefficients, prime)
