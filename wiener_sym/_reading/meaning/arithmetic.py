"""SymPy's arithmetic behind guards, which bound how large a result would be if multiplied out, without doing so."""

import math
from collections.abc import Collection
from typing import NamedTuple

import sympy as sp

from wiener_sym import _limits
from wiener_sym._reading.syntax.numerals import digit_count

_PRIME = 2**89 - 1
_HUGE = 1e18


class Size(NamedTuple):
    digits: float = 0.0
    lowest: int = 0  # the lowest and highest powers of the variable in the numerator
    highest: int = 0
    poles: int = 0  # the span of the powers of the variable in the denominator
    degree: int = 0  # in the other symbols
    terms: int = 1  # counting the other symbols only
    symbols: frozenset[sp.Expr] = frozenset()
    probe: int | None = None  # the value modulo a prime at an arbitrary point, for a rational expression

    def check(self) -> "Size":
        _limits.DEGREE.check(max(self.highest - self.lowest, self.poles, abs(self.lowest), abs(self.highest)))
        _limits.NUMBER_DIGITS.check(math.ceil(self.digits))
        _limits.EXPONENT.check(self.degree)
        if self.terms == 1:
            return self
        terms = min(self.terms, math.comb(self.degree + len(self.symbols), len(self.symbols)))
        _limits.SYMBOLIC_TERMS.check(terms)
        return self._replace(terms=terms)


def _product_size(sizes: list[Size]) -> Size:
    probe: int | None = 1
    for size in sizes:
        probe = None if probe is None or size.probe is None else probe * size.probe % _PRIME
    return Size(
        sum(size.digits for size in sizes),
        sum(size.lowest for size in sizes),
        sum(size.highest for size in sizes),
        sum(size.poles for size in sizes),
        sum(size.degree for size in sizes),
        math.prod(size.terms for size in sizes),
        frozenset().union(*(size.symbols for size in sizes)),
        probe,
    ).check()


def _sum_size(sizes: list[Size]) -> Size:
    poles = sum(size.poles for size in sizes)
    probes = [size.probe for size in sizes if size.probe is not None]
    return Size(
        max(size.digits for size in sizes) + math.log10(len(sizes)),
        min(size.lowest for size in sizes),
        max(size.highest + poles - size.poles for size in sizes),
        poles,
        max(size.degree for size in sizes),
        sum(size.terms for size in sizes),
        frozenset().union(*(size.symbols for size in sizes)),
        sum(probes) % _PRIME if len(probes) == len(sizes) else None,
    ).check()


def _power_size(base: Size, exponent: int) -> Size:
    count = abs(exponent)
    if exponent < 0:
        base = base._replace(lowest=-base.lowest, highest=base.poles - base.lowest, poles=base.highest - base.lowest)
    size = Size(
        base.digits * count,
        base.lowest * count,
        base.highest * count,
        base.poles * count,
        base.degree * count,
        math.comb(count + base.terms - 1, count),
        base.symbols,
        pow(base.probe, exponent, _PRIME) if base.probe else None,
    ).check()
    # A denominator is not multiplied into the numerator beside it.
    return size._replace(terms=1) if exponent < 0 else size


def reach(expr: sp.Expr) -> float:
    """Estimate how large the expression is when its symbols are of size one."""
    if expr.is_Rational:
        return float(min(abs(expr), sp.Integer(10**18)))
    if expr.is_Add:
        return min(sum(map(reach, expr.args)), _HUGE)
    if expr.is_number:
        value = abs(expr.evalf(5))
        return min(float(value), _HUGE) if value.is_Number else 1.0
    if expr.is_Mul:
        return min(math.prod(map(reach, expr.args)), _HUGE)
    if expr.is_Pow and expr.exp.is_Rational and expr.exp > 0:
        return 10 ** min(math.log10(max(reach(expr.base), 1)) * reach(expr.exp), 18)
    return reach(expr.args[0]) if isinstance(expr, sp.Abs) else 1.0


class Arithmetic:
    """Each operation raises LimitError for a result that is too large, and a power may raise ZeroDivisionError.

    The terms of an exponent that hold one of the ``unlimited`` symbols do not count against the limits.
    """

    def __init__(self, variable: sp.Symbol, unlimited: Collection[sp.Symbol]) -> None:
        self._variable = variable
        self._unlimited = unlimited
        self._known: dict[sp.Expr, Size] = {}

    def size_of(self, expr: sp.Expr) -> Size:
        size = self._known.get(expr)
        if size is None:
            size = self._known[expr] = self._measure(expr)
        return size

    def _measure(self, expr: sp.Expr) -> Size:
        if expr.is_Rational:
            above, below = int(expr.p), int(expr.q)
            probe = above * pow(below, -1, _PRIME) % _PRIME if above % _PRIME and below % _PRIME else None
            return Size(math.log10(max(abs(above), below)), probe=probe if above else 0).check()
        if expr.is_Symbol:
            probe = pow(3, hash(expr) % 2**60, _PRIME)
            if expr == self._variable:
                return Size(lowest=1, highest=1, probe=probe)
            return Size(probe=probe) if expr.is_Dummy else Size(degree=1, symbols=frozenset({expr}), probe=probe)
        if expr.is_Add:
            return _sum_size([self.size_of(term) for term in expr.args])
        if expr.is_Mul:
            return _product_size([self.size_of(factor) for factor in expr.args])
        if expr.is_Pow:
            return self.size_of_power(expr.base, expr.exp)
        if isinstance(expr, sp.exp):
            return self.size_of_power(sp.E, expr.args[0])
        return Size(0.5 if expr.is_NumberSymbol else 0.0)

    def size_of_power(self, base: sp.Expr, exponent: sp.Expr) -> Size:
        if exponent.is_Integer:
            (_limits.DEGREE if base == self._variable else _limits.EXPONENT).check(abs(int(exponent)))
            return _power_size(self.size_of(base), int(exponent))
        counted = exponent.as_independent(*self._unlimited, as_Add=True)[0] if self._unlimited else exponent
        extent = reach(counted)
        _limits.EXPONENT.check(int(extent))
        whole = _power_size(self.size_of(base), int(extent))
        return Size(self.size_of(base).digits * extent, degree=whole.degree, symbols=whole.symbols).check()

    def checked(self, expr: sp.Expr) -> sp.Expr:
        self.size_of(expr)
        return expr

    def add(self, terms: list[sp.Expr]) -> sp.Expr:
        denominators: dict[sp.Expr, int] = {}
        for term in terms:
            for part in sp.Add.make_args(term):
                coefficient, rest = part.as_coeff_Mul(rational=True)
                denominators[rest] = math.lcm(denominators.get(rest, 1), int(coefficient.q))
                _limits.NUMBER_DIGITS.check(digit_count(denominators[rest]))
        return self.checked(sp.Add(*terms))

    def multiply(self, factors: list[sp.Expr]) -> sp.Expr:
        parts = [part for factor in factors for part in sp.Mul.make_args(factor)]
        numbers = [part for part in parts if part.is_Rational]
        numbers += [part.base for part in parts if part.is_Pow and part.base.is_Rational]
        _limits.NUMBER_DIGITS.check(int(sum(math.log10(abs(int(number.p)) or 1) for number in numbers)))
        _limits.NUMBER_DIGITS.check(int(sum(math.log10(int(number.q)) for number in numbers)))
        self._check_roots([(part.base, part.exp) for part in parts if part.is_Pow])
        return self.checked(sp.Mul(*factors))

    def power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        is_zero = self.size_of(base).probe == 0
        self.size_of_power(base, exponent)
        if is_zero and exponent.is_negative:
            raise ZeroDivisionError
        if not exponent.is_Integer:
            self._check_logarithms(exponent)
            powers = [factor.as_base_exp() for factor in sp.Mul.make_args(base)]
            self._check_roots([(radicand, times * exponent) for radicand, times in powers])
        return self.checked(sp.Pow(base, exponent))

    def exp(self, exponent: sp.Expr) -> sp.Expr:
        self.size_of_power(sp.E, exponent)
        self._check_logarithms(exponent)
        return self.checked(sp.exp(exponent))

    def _check_logarithms(self, exponent: sp.Expr) -> None:
        """Judge each c log b in an exponent as b^c, because SymPy turns exp(c log b) into that at once."""
        for term in sp.Add.make_args(exponent):
            for logarithm in term.atoms(sp.log):
                coefficient = term.as_coeff_Mul()[0]
                self.size_of_power(logarithm.args[0], coefficient)
                self._check_roots([(logarithm.args[0], coefficient)])

    def _check_roots(self, powers: list[tuple[sp.Expr, sp.Expr]]) -> None:
        roots = [(base, exponent.as_coeff_Add()[0]) for base, exponent in powers if base.is_number]
        roots = [(base, exponent) for base, exponent in roots if exponent.is_Rational and exponent.q > 1]
        if not roots:
            return
        index = 1
        for _, exponent in roots:
            index = math.lcm(index, int(exponent.q))
            _limits.EXPONENT.check(index)
        digits = (self.size_of(base).digits * (power.p % power.q) for base, power in roots if base.is_Rational)
        _limits.ROOT_DIGITS.check(int(sum(digits)))
