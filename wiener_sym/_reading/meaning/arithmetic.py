"""SymPy's arithmetic behind guards: the cost of each step is judged before it is taken."""

import math

import sympy as sp

from wiener_sym import _limits
from wiener_sym._reading.meaning.sizes import Sizes
from wiener_sym._reading.syntax.numerals import digit_count


class Arithmetic:
    """Each operation raises LimitError for a result that is too large, and a power may raise ZeroDivisionError."""

    def __init__(self, sizes: Sizes) -> None:
        self.sizes = sizes

    def checked(self, expr: sp.Expr) -> sp.Expr:
        self.sizes.of(expr)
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
        is_zero = self.sizes.of(base).probe == 0
        self.sizes.of_power(base, exponent)
        if is_zero and exponent.is_negative:
            raise ZeroDivisionError
        if not exponent.is_Integer:
            self._check_logarithms(exponent)
            powers = [factor.as_base_exp() for factor in sp.Mul.make_args(base)]
            self._check_roots([(radicand, times * exponent) for radicand, times in powers])
        return self.checked(sp.Pow(base, exponent))

    def exp(self, exponent: sp.Expr) -> sp.Expr:
        self.sizes.of_power(sp.E, exponent)
        self._check_logarithms(exponent)
        return self.checked(sp.exp(exponent))

    def _check_logarithms(self, exponent: sp.Expr) -> None:
        """Judge each c log b in an exponent as b^c, because SymPy turns exp(c log b) into that at once."""
        for term in sp.Add.make_args(exponent):
            for logarithm in term.atoms(sp.log):
                coefficient = term.as_coeff_Mul()[0]
                self.sizes.of_power(logarithm.args[0], coefficient)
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
        digits = sum(
            self.sizes.of(base).digits * (exponent.p % exponent.q) for base, exponent in roots if base.is_Rational
        )
        _limits.ROOT_DIGITS.check(int(digits))
