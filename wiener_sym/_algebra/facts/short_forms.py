"""A search for the short form of a value in square roots.

Multiplied out, such a value has just one form, which is seldom short: its denominator has been rationalised. So the
search divides it by the roots and the positive sums that it was built from, one at a time, for as long as what is
left, or its reciprocal, gets shorter. The few best products are then written out. No form may divide by zero where the
value does not, and one that cancels in floats counts as longer than it is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice, product
from math import inf, prod
from operator import mul, truediv
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.facts.signs import ANY, NULL
from wiener_sym._algebra.facts.square_roots import Root, SquareRoots
from wiener_sym._algebra.named.forms import Key, compact, is_root_of_letters, leaves, reads_negative, shortest, times
from wiener_sym._algebra.scalars.field import ONE, ZERO, Element, Scalar, in_one_field, within_budget
from wiener_sym._algebra.scalars.fractions import is_polynomial
from wiener_sym._algebra.scalars.inspection import factors_of

Factors = list[tuple[Scalar, int]]
Powers = list[tuple[Element, int]]
# A value and its reciprocal, each unless it is too long.
_Quotient = tuple[Scalar | None, Scalar | None]

_MOST_VISITED, _MOST_TRIED, _MOST_WRITTEN = 40, 12, 3
_WEIGHT_OF_CANCELLING, _COST_OF_A_FRACTION = 1.3, 2
_MAX_TERMS_OF_A_STEP = 80


def best_form(forms: Iterable[sp.Expr]) -> sp.Expr:
    """Return the first of the shortest forms."""
    return min(forms, key=lambda form: _length(form) * (_WEIGHT_OF_CANCELLING if may_cancel(form) else 1))


def _length(form: sp.Expr) -> float:
    """A fraction under a root in a sum reads worse, and hides that other values have the same root."""
    return leaves(form) + _COST_OF_A_FRACTION * len(_roots_of_fractions(form, is_in_sum=False))


@lru_cache(maxsize=4096)
def _roots_of_fractions(form: sp.Expr, *, is_in_sum: bool) -> frozenset[sp.Expr]:
    parts = form.args if form.is_Add or form.is_Mul or form.is_Pow else ()
    found = frozenset().union(*(_roots_of_fractions(part, is_in_sum=is_in_sum or form.is_Add) for part in parts))
    is_root = is_in_sum and is_root_of_letters(form)
    divides = is_root and any(part.is_Pow and part.exp.is_negative for part in sp.Mul.make_args(form.base))
    return found | {form} if divides else found


@lru_cache(maxsize=4096)
def may_cancel(formula: sp.Expr) -> bool:
    """Say whether a term with a root is subtracted from another, or another from it, as in sqrt(1 + x) - 1."""
    if formula.is_Add and _has_root(formula) and len(set(map(reads_negative, formula.args))) == 2:
        return True
    return bool(formula.is_Add or formula.is_Mul or formula.is_Pow) and any(map(may_cancel, formula.args))


@lru_cache(maxsize=4096)
def _has_root(formula: sp.Expr) -> bool:
    return is_root_of_letters(formula) or any(map(_has_root, formula.args))


class _Product(NamedTuple):
    """``front`` has no root. Each of the ``powers`` is a root, or a polynomial that has some."""

    front: Scalar
    powers: Powers


class ShortForms:
    """Writes values in these ``roots``."""

    def __init__(self, roots: SquareRoots) -> None:
        self.roots = roots
        self._known: dict[Key, sp.Expr] = {}
        self._lengths: dict[Key, float] = {}
        self._root_lengths: dict[sp.Expr, float] = {}

    def forms(self, factors: Factors, divisor: Scalar) -> Iterator[sp.Expr]:
        """Yield forms of a product that divide by nothing that may vanish, other than the factors of ``divisor``."""
        for each in self._best_products(factors, divisor):
            yield from self._written(each)
        if not any(self.roots.roots_in(root.square) for root in self.roots.roots) and all(f != 0 for f, _ in factors):
            yield from islice(self._spread(_multiplied(factors), divisor), 2)

    def forms_of_root(self, factors: Factors, divisor: Scalar) -> Iterator[sp.Expr]:
        """Yield such forms of its square root, with the squares taken out whose signs are known."""
        for each in self._best_products(factors, divisor):
            halves = [
                (factor * min(signs), int(power / 2))
                for factor, power in (*factors_of(each.front)[1], *each.powers)
                if abs(power) > 1 and len(signs := self.roots.signs(factor)) == 1
            ]
            outside = self._as_product(halves)
            inside = self._as_product([(each.front, 1), *each.powers, *((f, -2 * power) for f, power in halves)])
            yield best_form(self._written(outside)) * self._root_of(best_form(self._written(inside)))

    def sign_in_letters(self, factors: Factors, divisor: Scalar) -> Scalar | None:
        """Return a value with no root that has the product's sign."""
        for each in self._best_products(factors, divisor):
            signs = [(self.roots.signs(factor), power) for factor, power in each.powers]
            if all(len(own) == 1 for own, _ in signs):
                return each.front * prod(min(own) ** abs(power) for own, power in signs)
        return None

    def _best_products(self, factors: Factors, divisor: Scalar) -> Iterable[_Product]:
        if zeros := [power for factor, power in factors if factor == 0]:
            return [_Product(ZERO, [])] if min(zeros) > 0 else []
        products = sorted(self._products(factors, self._divisors()), key=self._estimate)[:_MOST_TRIED]
        return islice((each for each in products if self._is_safe(each, divisor)), _MOST_WRITTEN)

    def _shortest(self, value: Scalar) -> sp.Expr:
        if not self.roots.roots_in(value):
            return compact(value)
        if (key := Key(value)) not in self._known:
            self._known[key] = best_form(self._written(self._as_product([(value, 1)])))
        return self._known[key]

    # The search.

    def _as_product(self, factors: Factors) -> _Product:
        front, powers = ONE, []
        for value, exponent in factors:
            content, parts = factors_of(value)
            front *= (content * _multiplied([part for part in parts if not self.roots.roots_in(part[0])])) ** exponent
            powers += ((factor, power * exponent) for factor, power in parts if self.roots.roots_in(factor))
        return _Product(front, _merged(powers))

    def _divisors(self) -> list[Element]:
        """List the roots and the positive sums, each as an irreducible polynomial."""
        found: list[Element] = []
        for known in (*(root.value for root in self.roots.roots), *self.roots.sums):
            found += (f for f, _ in factors_of(known)[1] if self.roots.roots_in(f) and f not in found)
        return found

    def _products(self, factors: Factors, divisors: list[Element]) -> list[_Product]:
        """Search from the value as it stands, and from where each of its factors has shed what divisors it can."""
        values = in_one_field([*divisors, *(factor for factor, _ in factors)])
        divisors, powers = values[: len(divisors)], [power for _, power in factors]
        inverses, plain = [1 / each for each in divisors], values[len(divisors) :]
        rests, counts = zip(*(_stripped(factor, inverses) for factor in plain), strict=True)
        shed = tuple(sum(map(mul, powers, column)) for column in zip(*counts, strict=True))
        found: list[_Product] = []
        for start, parts in {(0,) * len(divisors): plain, shed: rests}.items():
            above, below = (
                _multiplied((f, sign * p) for f, p in zip(parts, powers, strict=True) if sign * p > 0)
                for sign in (1, -1)
            )
            quotient = _if_short(truediv, above, below), _if_short(truediv, below, above)
            for each in self._descent(start, quotient, divisors, inverses):
                found += [each] * (not any(_is_same(each, other) for other in found))
        return found

    def _descent(
        self, start: tuple[int, ...], quotient: _Quotient, divisors: list[Element], inverses: list[Scalar]
    ) -> list[_Product]:
        """Try each divisor on the best product so far. ``quotient`` is what the ``start`` powers of them leave."""
        found: list[_Product] = []
        lengths: dict[tuple[int, ...], float] = {}
        waiting: dict[tuple[int, ...], _Quotient] = {}

        def visit(exponents: tuple[int, ...], rest: _Quotient) -> None:
            taken = [(divisor, power) for divisor, power in zip(divisors, exponents, strict=True) if power]
            own = [
                self._as_product([(each, sign)]) for each, sign in zip(rest, (1, -1), strict=True) if each is not None
            ]
            own = [_Product(each.front, _merged([*each.powers, *taken])) for each in own]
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

    def _estimate(self, product: _Product) -> float:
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
        return length * (_WEIGHT_OF_CANCELLING if places and has_both_signs else 1)

    def _root_length(self, atom: sp.Expr) -> float:
        if atom not in self._root_lengths:
            (root,) = (root for root in self.roots.roots if root.atom == atom)
            self._root_lengths[atom] = leaves(self._root(root))
        return self._root_lengths[atom]

    def _is_safe(self, product: _Product, divisor: Scalar) -> bool:
        below = (factor for factor, power in (*factors_of(product.front)[1], *product.powers) if power < 0)
        new = (factor for factor in below if self.roots.roots_in(factor) or not is_polynomial(divisor / factor))
        return all(map(self.roots.is_nonzero, new))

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
                terms.append((_Product(weight / slope, [(each, power)]), weight / slope * fixed))
            terms = [term for term in terms if self._is_safe(term[0], divisor)]
            options.append(sorted(terms, key=lambda term: self._estimate(term[0]))[: 4 // len(roots) or 1])
        if not roots:
            return
        sums = [
            [_Product(constant - sum(fixed for _, fixed in terms), []), *(term for term, _ in terms)]
            for terms in product(*options)
        ]
        for terms in sorted(sums, key=lambda terms: sum(map(self._estimate, terms))):
            if self._is_safe(terms[0], divisor) and (terms[0].front != 0 or len(terms) > 2):
                yield sp.Add(*(best_form(self._written(term)) for term in terms))

    # Writing.

    def _root(self, root: Root) -> sp.Expr:
        return self._root_of(self._shortest(root.square))

    @staticmethod
    def _root_of(square: sp.Expr) -> sp.Expr:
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

    def _written(self, product: _Product) -> Iterator[sp.Expr]:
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
        terms = self._terms(total)
        forms = [sp.Add(*(self._term(weight, roots) for weight, roots in terms))]
        last = self.roots.roots_in(total)[-1]
        a, b = self.roots.split(total, last)
        if self.roots.roots_in(a, b) and len(terms) > 2:
            forms.append(self._shortest(a) + _product(self._shortest(b), self._root(last)))
        return best_form(forms)

    def _term(self, weight: Scalar, powers: dict[Root, int]) -> sp.Expr:
        """Write a multiple of some roots: apart, all under one sign, or all but the nested ones."""
        powers = {root: power for root, power in powers.items() if power}
        real = [root for root in powers if root.signs != ANY]
        groups = dict.fromkeys([(), tuple(real), tuple(root for root in real if not self.roots.roots_in(root.square))])
        forms = []
        for joined in groups:
            outside, square = self._taken_in(weight, _multiplied((root.square, powers[root]) for root in joined))
            if all(power > 0 or self.roots.is_nonzero(factor) for factor, power in factors_of(square)[1]):
                apart = (self._root(root) ** power for root, power in powers.items() if root not in joined)
                forms.append(_product(compact(outside), sp.Mul(self._root_of(self._shortest(square)), *apart)))
        return best_form(forms)

    def _taken_in(self, weight: Scalar, square: Scalar) -> tuple[Scalar, Scalar]:
        """Move under the root those factors of the weight that cancel there, if their signs are known."""
        for (factor, power), (other, own) in product(factors_of(weight)[1], factors_of(square)[1]):
            if own * power < 0 and other == factor and len(signs := self.roots.signs(factor) - NULL) == 1:
                moved = (factor * min(signs)) ** (1 if power > 0 else -1)
                weight, square = weight / moved, square * moved**2
        return weight, square


def _multiplied(factors: Iterable[tuple[Scalar, int]]) -> Scalar:
    return prod((factor**power for factor, power in factors), start=ONE)


def _is_subtracted(weight: Scalar) -> bool:
    return all(c < 0 for c in weight.top.coeffs()) if isinstance(weight, Element) else weight < 0


def _if_short(operation: Callable[[Scalar, Scalar], Scalar], first: Scalar | None, second: Scalar) -> Scalar | None:
    return None if first is None else within_budget(_MAX_TERMS_OF_A_STEP, lambda: operation(first, second))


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


def _product(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    """SymPy would multiply a number into a sum, which is longer unless it is a sign."""
    if first.is_Rational and second.is_Add and abs(first) != 1:
        return sp.Mul(first, second, evaluate=False)
    return times(first, second)


def _merged(powers: Powers) -> Powers:
    totals: Powers = []
    for factor, power in powers:
        place = next((place for place, (other, _) in enumerate(totals) if other == factor), len(totals))
        totals[place : place + 1] = [(factor, power + sum(own for _, own in totals[place : place + 1]))]
    return [(factor, power) for factor, power in totals if power]


def _is_same(first: _Product, second: _Product) -> bool:
    return len(first.powers) == len(second.powers) and all(power in second.powers for power in first.powers)
