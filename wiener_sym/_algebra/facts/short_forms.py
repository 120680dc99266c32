"""A search for the short form of a value in square roots.

Multiplied out, such a value has just one form, which is seldom short: its denominator has been rationalised. So the
search divides it by the roots and the positive sums that it was built from, one at a time, for as long as what is
left, or its reciprocal, gets shorter. The few best products are then written out. No form may divide by zero where the
value does not.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product
from math import inf, prod
from operator import mul, truediv

import sympy as sp

from wiener_sym._algebra.facts.readability import WEIGHT_OF_CANCELLING, best_form
from wiener_sym._algebra.facts.root_products import Factors, ProductWriter, RootProduct, merged, product_of
from wiener_sym._algebra.facts.square_roots import SquareRoots
from wiener_sym._algebra.named.forms import Key, leaves
from wiener_sym._algebra.scalars.field import ONE, ZERO, Element, Scalar, in_one_field, within_budget
from wiener_sym._algebra.scalars.fractions import is_polynomial
from wiener_sym._algebra.scalars.inspection import factors_of

# A value and its reciprocal, each unless it is too long.
_Quotient = tuple[Scalar | None, Scalar | None]

_MOST_VISITED, _MOST_TRIED, _MOST_WRITTEN = 40, 12, 3
_MAX_TERMS_OF_A_STEP, _MAX_TERMS_WITH_ONE_ROOT = 80, 400


class ShortForms:
    """Writes values in these ``roots``."""

    def __init__(self, roots: SquareRoots) -> None:
        self.roots = roots
        self._writer = ProductWriter(roots)
        self._searches: dict[tuple[object, ...], list[RootProduct]] = {}
        self._lengths: dict[Key, float] = {}
        self._root_lengths: dict[sp.Expr, float] = {}

    def forms(self, factors: Factors, divisor: Scalar) -> Iterator[sp.Expr]:
        """Yield forms of a product that divide by nothing that may vanish, other than the factors of ``divisor``."""
        for each in self._best_products(factors, divisor):
            yield from self._writer.forms(each)
        if not any(self.roots.roots_in(root.square) for root in self.roots.roots) and all(f != 0 for f, _ in factors):
            yield from islice(self._spread(product_of(factors), divisor), 2)

    def forms_of_root(self, factors: Factors, divisor: Scalar) -> Iterator[sp.Expr]:
        """Yield such forms of its square root, with the squares taken out whose signs are known."""
        for each in self._best_products(factors, divisor):
            halves = [
                (factor * min(signs), int(power / 2))
                for factor, power in (*factors_of(each.front)[1], *each.powers)
                if abs(power) > 1 and len(signs := self.roots.signs(factor)) == 1
            ]
            outside = self._writer.as_product(halves)
            inside = self._writer.as_product([(each.front, 1), *each.powers, *((f, -2 * power) for f, power in halves)])
            yield best_form(self._writer.forms(outside)) * self._writer.root_of(best_form(self._writer.forms(inside)))

    def sign_in_letters(self, factors: Factors, divisor: Scalar) -> Scalar | None:
        """Return a value with no root that has the product's sign."""
        for each in self._best_products(factors, divisor):
            signs = [(self.roots.signs(factor), power) for factor, power in each.powers]
            if all(len(own) == 1 for own, _ in signs):
                return each.front * prod(min(own) ** abs(power) for own, power in signs)
        return None

    def _best_products(self, factors: Factors, divisor: Scalar) -> Iterable[RootProduct]:
        if zeros := [power for factor, power in factors if factor == 0]:
            return [RootProduct(ZERO, [])] if min(zeros) > 0 else []
        products = self._likeliest(factors)
        safe = (each for each in products if self._is_safe(each, divisor) or self._is_never_undefined(each, factors))
        return islice(safe, _MOST_WRITTEN)

    def _likeliest(self, factors: Factors) -> list[RootProduct]:
        """Multiples of one value, such as a coefficient and its half, share one search."""
        scale = product_of(pair for pair in factors if not isinstance(pair[0], Element))
        rest = [pair for pair in factors if isinstance(pair[0], Element)]
        key = len(self.roots.roots), *((Key(factor), power) for factor, power in rest)
        if key not in self._searches:
            self._searches[key] = sorted(self._products(rest or [(ONE, 1)], self._divisors()), key=self._estimate)[
                :_MOST_TRIED
            ]
        return [each._replace(front=each.front * scale) for each in self._searches[key]]

    def _divisors(self) -> list[Element]:
        """List the roots and the positive sums, each as an irreducible polynomial."""
        found: list[Element] = []
        for known in (*(root.value for root in self.roots.roots), *self.roots.sums):
            found += (f for f, _ in factors_of(known)[1] if self.roots.roots_in(f) and f not in found)
        return found

    def _products(self, factors: Factors, divisors: list[Element]) -> list[RootProduct]:
        """Search from the value as it stands, and from where each of its factors has shed what divisors it can."""
        values = in_one_field([*divisors, *(factor for factor, _ in factors)])
        divisors, powers = values[: len(divisors)], [power for _, power in factors]
        inverses, plain = [1 / each for each in divisors], values[len(divisors) :]
        rests, counts = zip(*(_stripped(factor, inverses) for factor in plain), strict=True)
        shed = tuple(sum(map(mul, powers, column)) for column in zip(*counts, strict=True))
        found: list[RootProduct] = []
        for start, parts in {(0,) * len(divisors): plain, shed: rests}.items():
            above, below = (
                product_of((f, sign * p) for f, p in zip(parts, powers, strict=True) if sign * p > 0)
                for sign in (1, -1)
            )
            # With one root, dividing is cheap, and a long quotient often cancels.
            most = _MAX_TERMS_WITH_ONE_ROOT if len(self.roots.roots) == 1 else _MAX_TERMS_OF_A_STEP
            quotient = _if_short(truediv, above, below, most), _if_short(truediv, below, above, most)
            for each in self._descent(start, quotient, divisors, inverses):
                found += [each] * (not any(_is_same(each, other) for other in found))
        return found

    def _descent(
        self, start: tuple[int, ...], quotient: _Quotient, divisors: list[Element], inverses: list[Scalar]
    ) -> list[RootProduct]:
        """Try each divisor on the best product so far. ``quotient`` is what the ``start`` powers of them leave."""
        found: list[RootProduct] = []
        lengths: dict[tuple[int, ...], float] = {}
        waiting: dict[tuple[int, ...], _Quotient] = {}

        def visit(exponents: tuple[int, ...], rest: _Quotient) -> None:
            taken = [(divisor, power) for divisor, power in zip(divisors, exponents, strict=True) if power]
            own = [
                self._writer.as_product([(each, sign)])
                for each, sign in zip(rest, (1, -1), strict=True)
                if each is not None
            ]
            own = [RootProduct(each.front, merged([*each.powers, *taken])) for each in own]
            found.extend(own)
            lengths[exponents], waiting[exponents] = min(map(self._estimate, own), default=inf), rest

        visit(start, quotient)
        best, idle = inf, 0
        while waiting and len(lengths) < _MOST_VISITED:
            exponents = min(waiting, key=lengths.__getitem__)
            rest, inverse = waiting.pop(exponents)
            best, idle = min(best, lengths[exponents]), 0 if lengths[exponents] < best else idle + 1
            # With several roots, two divisors may help only together.
            if idle > (len(self.roots.roots) > 1):
                break
            for place, step in product(range(len(divisors)), (1, -1)):
                moved = tuple(power + step * (own == place) for own, power in enumerate(exponents))
                if moved not in lengths:
                    down, up = (inverses[place], divisors[place])[::step]
                    visit(moved, (_if_short(mul, rest, down), _if_short(mul, inverse, up)))
        return found

    def _estimate(self, product: RootProduct) -> float:
        """Guess the count of letters and numbers, without writing anything."""
        powers = [*factors_of(product.front)[1], *product.powers]
        return sum(self._length(factor) + (abs(power) > 1) for factor, power in powers)

    def _length(self, polynomial: Element) -> float:
        if (key := Key(polynomial)) not in self._lengths:
            self._lengths[key] = self._guessed_length(polynomial)
        return self._lengths[key]

    def _guessed_length(self, polynomial: Element) -> float:
        """Grouping saves some of each term, and most of the repeats of a root."""
        monomials = polynomial.top.monoms()
        length = sum(1 + sum(min(int(power), 2) for power in powers) for powers in monomials) / 2
        places = [(polynomial.field.generators.index(root.atom), root) for root in self.roots.roots_in(polynomial)]
        patterns = {tuple(root.atom for place, root in places if powers[place]) for powers in monomials}
        length += sum(self._root_length(atom) for pattern in patterns for atom in pattern)
        has_both_signs = len({c > 0 for c in polynomial.top.coeffs()}) == 2
        return length * (WEIGHT_OF_CANCELLING if places and has_both_signs else 1)

    def _root_length(self, atom: sp.Expr) -> float:
        if atom not in self._root_lengths:
            (root,) = (root for root in self.roots.roots if root.atom == atom)
            self._root_lengths[atom] = leaves(self._writer.root(root))
        return self._root_lengths[atom]

    def _is_safe(self, product: RootProduct, divisor: Scalar) -> bool:
        below = (factor for factor, power in (*factors_of(product.front)[1], *product.powers) if power < 0)
        new = (factor for factor in below if self.roots.roots_in(factor) or not is_polynomial(divisor / factor))
        return all(map(self.roots.is_nonzero, new))

    def _is_never_undefined(self, product: RootProduct, given: Factors) -> bool:
        """The value is finite even without the root-free factors that it was ``given`` above the line.

        So where the rest of the numerator is not zero, the denominator is not zero either.
        """
        own = product_of((factor, power) for factor, power in given if power > 0 and not self.roots.roots_in(factor))
        above = [factor for factor, power in (*factors_of(product.front / own)[1], *product.powers) if power > 0]
        # A sum with a root in it is slow to prove, and seldom helps.
        has_sum = any(self.roots.roots_in(factor) and len(factor.top) > 1 for factor in above)
        return not has_sum and all(map(self.roots.is_nonzero, above))

    def _spread(self, value: Element, divisor: Scalar) -> Iterator[sp.Expr]:
        """Yield a value with one root in each term as a sum such as c + x/(p + sqrt(D)) + y/sqrt(E)."""
        roots, options, constant = self.roots.roots_in(value), [], value
        for root in roots:
            constant, weight = self.roots.split(constant, root)
            if self.roots.roots_in(weight, root.square):
                return
            own = (each for each in self._divisors() if self.roots.roots_in(each) == [root])
            terms = []
            for each, power in product(own, (1, -1)):
                fixed, slope = self.roots.split(each**power, root)
                terms.append((RootProduct(weight / slope, [(each, power)]), weight / slope * fixed))
            terms = [term for term in terms if self._is_safe(term[0], divisor)]
            options.append(sorted(terms, key=lambda term: self._estimate(term[0]))[: 4 // len(roots) or 1])
        if not roots:
            return
        sums = [
            [RootProduct(constant - sum(fixed for _, fixed in terms), []), *(term for term, _ in terms)]
            for terms in product(*options)
        ]
        for parts in sorted(sums, key=lambda parts: sum(map(self._estimate, parts))):
            if self._is_safe(parts[0], divisor) and (parts[0].front != 0 or len(parts) > 2):
                yield sp.Add(*(best_form(self._writer.forms(part)) for part in parts))


def _if_short(
    operation: Callable[[Scalar, Scalar], Scalar],
    first: Scalar | None,
    second: Scalar,
    most: int = _MAX_TERMS_OF_A_STEP,
) -> Scalar | None:
    return None if first is None else within_budget(most, lambda: operation(first, second))


def _stripped(value: Scalar, inverses: list[Scalar]) -> tuple[Scalar, list[int]]:
    """Divide for as long as that leaves a polynomial with fewer terms, and count how often each divisor went in."""
    counts = [0] * len(inverses)
    for place in [*reversed(range(len(inverses)))] * 2:
        while isinstance(value, Element):
            rest = value * inverses[place]
            if isinstance(rest, Element) and (len(rest.top) >= len(value.top) or len(rest.bottom) > len(value.bottom)):
                break
            value, counts[place] = rest, counts[place] + 1
    return value, counts


def _is_same(first: RootProduct, second: RootProduct) -> bool:
    return len(first.powers) == len(second.powers) and all(power in second.powers for power in first.powers)
