"""Proves the sign of a formula in parameters from facts about them. An answer is a set of possible signs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import comb, prod

import sympy as sp
from flint import fmpq

from wiener_sym._algebra.facts.inequalities import contradictory
from wiener_sym._algebra.named.constant import Gain
from wiener_sym._algebra.named.wrappers import HeldRoot
from wiener_sym._algebra.numeric.enclosures import counted_roots, sign_patterns
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar, plain_expr
from wiener_sym._algebra.scalars.inspection import factors_of, generators_of, parameters_of, scalar_ball, sign_of
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._effort import spend

Signs = frozenset[int]

POSITIVE, NEGATIVE, NULL = frozenset({1}), frozenset({-1}), frozenset({0})
NONNEGATIVE, NONPOSITIVE, NONZERO = POSITIVE | NULL, NEGATIVE | NULL, POSITIVE | NEGATIVE
ANY = NONZERO | NULL

# A proof that needs more steps than this is given up, and the claim becomes a stated condition.
_MAX_STEPS = 400
_MAX_DEGREE, _MAX_DEGREE_TO_SOLVE = 100, 40
_COST_OF_A_STEP, _COST_OF_A_FACT = 100, 5


@dataclass(frozen=True)
class Fact:
    """``value`` has one of ``signs``."""

    value: Scalar
    signs: Signs
    reason: str = ""


@dataclass(frozen=True)
class _End:
    value: Scalar
    closed: bool


def times(a: Signs, b: Signs) -> Signs:
    return frozenset(x * y for x in a for y in b)


def raised(signs: Signs, power: int) -> Signs:
    return frozenset(sign ** abs(power) for sign in signs)


class Prover:
    """Tries in turn: a stated fact, Bernstein's coefficients on a box, sums of the facts, and the real line."""

    def __init__(self, facts: Sequence[Fact]) -> None:
        self._lower: dict[sp.Expr, _End] = {}
        self._upper: dict[sp.Expr, _End] = {}
        self._facts: list[Fact] = []
        self._steps = 0
        for fact in sorted(facts, key=lambda fact: len(generators_of(fact.value)) * 100 + _length(fact.value)):
            self._learn(fact)

    def signs(self, value: Scalar) -> Signs:
        self._steps = 0
        signs = self._of_product(value, deep=True)
        if len(signs) > 1 and isinstance(value, Element):
            signs &= self._by_adding_facts(value)
        return signs & self._in_one_parameter(value) if len(signs) > 1 else signs

    def _in_one_parameter(self, value: Element) -> Signs:
        """Find the exact signs of a value in one parameter, also where the facts allow several intervals."""
        (symbol, *others) = generators_of(value)
        if others or not symbol.is_Symbol:
            return ANY
        facts = [fact for fact in self._facts if generators_of(fact.value) == generators_of(value)]
        products = [factors_of(each) for each in (value, *(fact.value for fact in facts))]
        polynomials = [[(polynomial_in(f, symbol), power) for f, power in factors] for _, factors in products]
        distinct = list(dict.fromkeys(polynomial for factors in polynomials for polynomial, _ in factors))
        if sum(polynomial.degree for polynomial in distinct) > _MAX_DEGREE_TO_SOLVE:
            return ANY
        found = set()
        for pattern in sign_patterns([polynomial.flint for polynomial in distinct]) or ():
            own, *given = (
                sign_of(content)
                * prod(pattern[distinct.index(polynomial)] ** abs(power) for polynomial, power in factors)
                for (content, _), factors in zip(products, polynomials, strict=True)
            )
            if all(sign in fact.signs for sign, fact in zip(given, facts, strict=True)):
                found.add(own)
        return frozenset(found) or ANY

    def _learn(self, fact: Fact) -> None:
        self._steps = 0
        content, factors = factors_of(fact.value)
        signs, unknown = times(fact.signs, frozenset({sign_of(content)})), ONE
        for factor, power in factors:
            known = self._of_polynomial(factor, deep=False)
            if power < 0 or 0 not in fact.signs:
                self._facts.append(Fact(factor, NONZERO))
                known -= NULL
            if power % 2 and known in (POSITIVE, NEGATIVE):
                signs = times(signs, known)
            elif power % 2 or 0 in known:
                unknown *= factor ** (2 - power % 2)
        if isinstance(unknown, Element):
            self._facts.append(Fact(unknown, signs))
            self._learn_bounds(unknown, signs)

    def _learn_bounds(self, value: Element, signs: Signs) -> None:
        variables = _variables(value)
        if len(variables) != 1 or signs >= NONZERO:
            return
        (variable,) = variables
        polynomial = polynomial_in(value if 1 in signs else -value, variable)
        if polynomial.degree == 1:
            self._tighten(variable, sign_of(polynomial[1]), _End(-polynomial[0] / polynomial[1], 0 in signs))
        elif polynomial.degree == 2 and polynomial[1] == 0 and sign_of(polynomial[2]) < 0 < sign_of(polynomial[0]):
            radius = scalar(sp.sqrt(plain_expr(-polynomial[0] / polynomial[2])))
            self._tighten(variable, 1, _End(-radius, 0 in signs))
            self._tighten(variable, -1, _End(radius, 0 in signs))

    def _tighten(self, variable: sp.Expr, direction: int, end: _End) -> None:
        lower, upper = self._ends(variable)
        old = lower if direction > 0 else upper
        gain = 1 if old is None else direction * sign_of(end.value - old.value)
        if gain > 0 or (gain == 0 and not end.closed):
            (self._lower if direction > 0 else self._upper)[variable] = end

    def _ends(self, variable: sp.Expr) -> tuple[_End | None, _End | None]:
        lower, upper = self._natural_ends(variable)
        return self._lower.get(variable, lower), self._upper.get(variable, upper)

    def _natural_ends(self, variable: sp.Expr) -> tuple[_End | None, _End | None]:
        zero = fmpq(0)
        if isinstance(variable, sp.cos | sp.sin):
            return _End(-ONE, True), _End(ONE, True)
        if isinstance(variable, sp.exp):
            exponent = self._of_product(scalar(variable.exp), deep=False)
            one = _End(ONE, 0 in exponent)
            return one if exponent <= NONNEGATIVE else _End(zero, False), one if exponent <= NONPOSITIVE else None
        if isinstance(variable, Gain | HeldRoot) or (variable.is_Pow and variable.base.is_positive):
            return _End(zero, False), None
        if isinstance(variable, sp.Abs) or (variable.is_Pow and variable.exp == sp.S.Half):
            return _End(zero, 0 in self._of_product(scalar(variable.args[0]), deep=False)), None
        return None, None

    def _of_product(self, value: Scalar, *, deep: bool) -> Signs:
        if not parameters_of(value):
            return frozenset({sign_of(value)})
        content, factors = factors_of(value)
        signs = frozenset({sign_of(content)})
        for factor, power in factors:
            own = self._of_polynomial(factor, deep=deep)
            signs = times(signs, raised(own, power))
        return signs if len(factors) == 1 else signs & self._stated(value)

    def _of_polynomial(self, value: Element, *, deep: bool) -> Signs:
        if not parameters_of(value):
            return frozenset({sign_of(value)})
        spend(_COST_OF_A_STEP + len(self._facts) * _COST_OF_A_FACT)
        signs = self._stated(value)
        for variable in sorted(_variables(value), key=lambda v: (polynomial_in(value, v).degree, str(v)))[:2]:
            self._steps += 1
            if len(signs) > 1 and self._steps < _MAX_STEPS:
                signs &= self._on_interval(polynomial_in(value, variable), variable, deep)
        return signs & self._by_adding_facts(value) if deep and len(signs) > 1 else signs

    def _stated(self, value: Element) -> Signs:
        signs, generators = ANY, generators_of(value)
        for fact in self._facts:
            if generators_of(fact.value) == generators and _length(fact.value) == _length(value):
                same = next((sign for sign in (1, -1) if _scaled(value) == sign * _scaled(fact.value)), 0)
                signs &= times(fact.signs, frozenset({same})) if same else ANY
        return signs

    def _on_interval(self, polynomial: Poly, variable: sp.Expr, deep: bool) -> Signs:
        lower, upper = self._ends(variable)
        can_solve = polynomial.flint is not None and 1 < polynomial.degree <= _MAX_DEGREE_TO_SOLVE
        if can_solve and (exact := _without_roots(polynomial, lower, upper)):
            return exact
        if polynomial.degree > _MAX_DEGREE:
            return self._of_high_power(polynomial, lower, upper, deep)
        if lower and upper:
            return self._by_bernstein(polynomial, lower, upper, deep)
        if lower:
            return self._on_half_line(polynomial, lower, 1, deep)
        if upper:
            return self._on_half_line(polynomial, upper, -1, deep)
        origin = _End(fmpq(0), 0 in self._stated(scalar(variable)))
        return self._on_half_line(polynomial, origin, 1, deep) | self._on_half_line(polynomial, origin, -1, deep)

    def _of_high_power(self, polynomial: Poly, lower: _End | None, upper: _End | None, deep: bool) -> Signs:
        """Bound a polynomial such as 1 - a^1000. A power of a letter between -1 and 1 lies between them too."""
        short = polynomial.deflated(polynomial.stride)
        if not (lower and upper) or short.degree > _MAX_DEGREE:
            return ANY
        if sign_of(lower.value + 1) < 0 or sign_of(upper.value - 1) > 0:
            return ANY
        closed = lower.closed or upper.closed
        return self._by_bernstein(short, _End(-ONE, closed), _End(ONE, closed), deep)

    def _on_half_line(self, polynomial: Poly, end: _End, direction: int, deep: bool) -> Signs:
        shifted = Poly(polynomial.taylor(end.value, polynomial.degree + 1)).stretched(fmpq(direction))
        return self._of_weighted_sum(list(shifted), [0] if end.closed else [], deep)

    def _by_bernstein(self, polynomial: Poly, lower: _End, upper: _End, deep: bool) -> Signs:
        degree = polynomial.degree
        unit = Poly(polynomial.taylor(lower.value, degree + 1)).stretched(upper.value - lower.value)
        bernstein = [sum(unit[j] * comb(degree - j, i - j) for j in range(i + 1)) for i in range(degree + 1)]
        return self._of_weighted_sum(bernstein, [i for i, end in ((0, lower), (degree, upper)) if end.closed], deep)

    def _of_weighted_sum(self, terms: Iterable[Scalar], at_closed_ends: list[int], deep: bool) -> Signs:
        """Bound a sum with positive weights. At a closed end of the interval only one term is left, which is listed."""
        each: list[Signs] = []
        for term in terms:
            each.append(self._of_product(term, deep=deep and self._steps < 10))
            if frozenset().union(*each) >= NONZERO:
                return ANY
        can_vanish = all(0 in signs for signs in each) or any(0 in each[i] for i in at_closed_ends)
        return frozenset().union(*each) - NULL | (NULL if can_vanish else frozenset())

    def _by_adding_facts(self, value: Element) -> Signs:
        if not value.bottom.is_one() or _length(value) > 40:
            return ANY
        one_sided = (fact for fact in self._facts if not fact.signs >= NONZERO)
        known = [(fact.value if 1 in fact.signs else -fact.value, 0 not in fact.signs) for fact in one_sided]
        for variable in _variables(value, *(fact for fact, _ in known)):
            for direction, end in zip((1, -1), self._ends(variable), strict=True):
                if end:
                    known.append((direction * (scalar(variable) - end.value), not end.closed))
        signs = ANY
        for sign in (1, -1):
            if contradictory([*known, (sign * value, True)]):
                signs -= {sign, 0} if contradictory([*known, (sign * value, False)]) else {sign}
        return signs


def refutes(facts: Sequence[Fact]) -> bool:
    """Try to prove that the facts cannot all hold."""
    if any(sign_of(fact.value) not in fact.signs for fact in facts if not parameters_of(fact.value)):
        return True
    facts = [fact for fact in facts if parameters_of(fact.value)]
    others = ([other for other in facts if other is not fact] for fact in facts)
    return any(not Prover(rest).signs(fact.value) & fact.signs for fact, rest in zip(facts, others, strict=True))


def _without_roots(polynomial: Poly, lower: _End | None, upper: _End | None) -> Signs | None:
    """Return the one sign of a polynomial with rational coefficients, if no root comes near the interval."""
    assert polynomial.flint is not None
    for root in counted_roots(polynomial.flint):
        below = lower is not None and root.real < scalar_ball(lower.value).real
        above = upper is not None and root.real > scalar_ball(upper.value).real
        if root.imag.contains(0) and not (below or above):
            return None
    end = lower or upper
    return frozenset({sign_of(polynomial(end.value if end else ONE))})


def _variables(*values: Scalar) -> set[sp.Expr]:
    return {generator for generator in generators_of(*values) if generator.free_symbols}


def _length(value: Scalar) -> int:
    return len(value.top) + len(value.bottom) if isinstance(value, Element) else 0


def _scaled(value: Element) -> Scalar:
    return value / max(map(abs, value.top.coeffs()))
