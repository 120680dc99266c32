"""The ways to write out a product of square roots and of sums that hold them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from math import prod
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.facts.readability import best_form
from wiener_sym._algebra.facts.signs import ANY, NULL
from wiener_sym._algebra.facts.square_roots import Root, SquareRoots
from wiener_sym._algebra.named.forms import Key, compact, reads_negative, shortest, times
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar
from wiener_sym._algebra.scalars.fractions import is_polynomial
from wiener_sym._algebra.scalars.inspection import factors_of

Factors = list[tuple[Scalar, int]]
Powers = list[tuple[Element, int]]


class RootProduct(NamedTuple):
    """``front`` has no root. Each of the ``powers`` is a root, or a polynomial that has some."""

    front: Scalar
    powers: Powers


class ProductWriter:
    def __init__(self, roots: SquareRoots) -> None:
        self.roots = roots
        self._known: dict[Key, sp.Expr] = {}

    def as_product(self, factors: Factors) -> RootProduct:
        front = ONE
        powers: Powers = []
        for value, exponent in factors:
            content, parts = factors_of(value)
            front *= (content * product_of([part for part in parts if not self.roots.roots_in(part[0])])) ** exponent
            powers += ((factor, power * exponent) for factor, power in parts if self.roots.roots_in(factor))
        return RootProduct(front, merged(powers))

    def _shortest(self, value: Scalar) -> sp.Expr:
        if not self.roots.roots_in(value):
            return compact(value)
        if (key := Key(value)) not in self._known:
            self._known[key] = best_form(self.forms(self.as_product([(value, 1)])))
        return self._known[key]

    def root(self, root: Root) -> sp.Expr:
        return self.root_of(self._shortest(root.square))

    @staticmethod
    def root_of(square: sp.Expr) -> sp.Expr:
        """SymPy would take a number out of the root of a product, so it goes into a sum, as in sqrt(2 + 2 x)."""
        number, rest = square.as_coeff_Mul()
        forms = [sp.sqrt(number * rest)]
        if number > 0 and not (outside := sp.sqrt(number)).is_Rational:
            whole, left = outside.as_coeff_Mul()
            for part in sp.Mul.make_args(rest):
                total, power = part.as_base_exp()
                if total.is_Add and abs(power) == 1:
                    inside = rest / part * sp.Add(*(left**2 * term for term in total.args)) ** power
                    forms.insert(0, whole * left ** (1 - power) * sp.sqrt(inside))
        return shortest(forms)

    def forms(self, product: RootProduct) -> Iterator[sp.Expr]:
        """Yield the ways to write a product. One of its sums may take in what it shares with the rest."""
        by_atom = {root.atom: root for root in self.roots.roots}
        roots = {by_atom[factor.expr]: power for factor, power in product.powers if factor.expr in by_atom}
        sums, front = [], product.front
        for total, power in ((factor, power) for factor, power in product.powers if factor.expr not in by_atom):
            negative = [_is_subtracted(weight) for weight, _ in self._terms(total)]
            if all(negative) or (any(negative) and power % 2 and reads_negative(compact(front))):
                total, front = -total, front * (-1) ** (power % 2)
            sums.append((total, power))
        parts = [self._sum(total) ** power for total, power in sums]
        yield _product(self._term(front, roots), sp.Mul(*parts))
        for place, (total, power) in enumerate(sums):
            others = sp.Mul(*parts[:place], *parts[place + 1 :])
            if (share := self._share(total)) != 1:
                yield _product(self._term(front * share**power, roots), others * self._sum(total / share) ** power)
            if below := [root for root in self.roots.roots_in(total) if roots.get(root) == -power]:
                terms = (
                    self._term(w, {r: own.get(r, 0) - (r in below) for r in (*own, *below)})
                    for w, own in self._terms(total)
                )
                left = {root: own for root, own in roots.items() if root not in below}
                yield _product(self._term(front, left), others * sp.Add(*terms) ** power)

    def _share(self, total: Element) -> Scalar:
        """Return what the two terms of a sum have in common: q + sqrt(q r) is q (1 + sqrt(r/q))."""
        (plain, roots), *others = self._terms(total)
        if roots or len(others) != 1 or isinstance(others[0][0], Element):
            return ONE
        square = prod((root.square for root in others[0][1]), start=ONE)
        shared = ((f, self.roots.signs(f)) for f, _ in factors_of(plain)[1] if is_polynomial(square / f))
        return prod((factor * min(signs) for factor, signs in shared if len(signs) == 1), start=ONE)

    def _terms(self, total: Scalar) -> list[tuple[Scalar, dict[Root, int]]]:
        terms: list[tuple[Scalar, dict[Root, int]]] = [(total, {})]
        for root in self.roots.roots_in(total):
            halves = ((self.roots.split(weight, root), roots) for weight, roots in terms)
            terms = [term for (a, b), roots in halves for term in ((a, roots), (b, roots | {root: 1})) if term[0] != 0]
        return terms

    def _sum(self, total: Scalar) -> sp.Expr:
        if not self.roots.roots_in(total):
            # Among high roots of numbers, the field may have written a root in other generators.
            return compact(total)
        terms = self._terms(total)
        forms = [sp.Add(*(self._term(weight, roots) for weight, roots in terms))]
        last = self.roots.roots_in(total)[-1]
        a, b = self.roots.split(total, last)
        if self.roots.roots_in(a, b) and len(terms) > 2:
            forms.append(self._shortest(a) + _product(self._shortest(b), self.root(last)))
        return best_form(forms)

    def _term(self, weight: Scalar, powers: dict[Root, int]) -> sp.Expr:
        """Write a multiple of some roots: apart, all under one sign, or all but the nested ones."""
        powers = {root: power for root, power in powers.items() if power}
        real = [root for root in powers if root.signs != ANY]
        groups = dict.fromkeys([(), tuple(real), tuple(root for root in real if not self.roots.roots_in(root.square))])
        forms = []
        for joined in groups:
            outside, square = self._taken_in(weight, product_of((root.square, powers[root]) for root in joined))
            if all(power > 0 or self.roots.is_nonzero(factor) for factor, power in factors_of(square)[1]):
                apart = (self.root(root) ** power for root, power in powers.items() if root not in joined)
                forms.append(_product(compact(outside), sp.Mul(self.root_of(self._shortest(square)), *apart)))
        return best_form(forms)

    def _taken_in(self, weight: Scalar, square: Scalar) -> tuple[Scalar, Scalar]:
        """Move under the root those factors of the weight that cancel there, if their signs are known."""
        for (factor, power), (other, own) in product(factors_of(weight)[1], factors_of(square)[1]):
            if own * power < 0 and other == factor and len(signs := self.roots.signs(factor) - NULL) == 1:
                moved = (factor * min(signs)) ** (1 if power > 0 else -1)
                weight, square = weight / moved, square * moved**2
        return weight, square


def product_of(factors: Iterable[tuple[Scalar, int]]) -> Scalar:
    return prod((factor**power for factor, power in factors), start=ONE)


def _is_subtracted(weight: Scalar) -> bool:
    return all(c < 0 for c in weight.top.coeffs()) if isinstance(weight, Element) else weight < 0


def _product(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    """SymPy would multiply a number into a sum, which is longer unless it is a sign."""
    if first.is_Rational and second.is_Add and abs(first) != 1:
        return sp.Mul(first, second, evaluate=False)
    return times(first, second)


def merged(powers: Powers) -> Powers:
    totals: Powers = []
    for factor, power in powers:
        place = next((place for place, (other, _) in enumerate(totals) if other == factor), len(totals))
        totals[place : place + 1] = [(factor, power + sum(own for _, own in totals[place : place + 1]))]
    return [(factor, power) for factor, power in totals if power]
