"""Expands a formula as one letter approaches a point, under the conditions on the others.

SymPy's own series would not see that sqrt((1 - a)^2) cancels 1 - a. Here each coefficient is a scalar, in square
roots that are denested under the conditions, and a term counts as leading only once it is proved not to be zero.
"""

from contextlib import suppress
from fractions import Fraction
from functools import reduce
from math import factorial, prod
from operator import add, mul
from typing import NoReturn

import sympy as sp
from flint import fmpq

from wiener_sym._algebra.axis.sorting import AxisSorter, LeftCoefficient
from wiener_sym._algebra.calculus.algebraic import minimal_polynomial
from wiener_sym._algebra.calculus.definitions import poly_of, spelled_out
from wiener_sym._algebra.calculus.expansion import Expansion
from wiener_sym._algebra.calculus.moving_factors import factor_in_s, factor_in_z
from wiener_sym._algebra.circle.sorting import CircleSorter, FactorCoefficient, FactorGain
from wiener_sym._algebra.circle.two_sided import Sample
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.sampling import holds
from wiener_sym._algebra.facts.signs import NONNEGATIVE, POSITIVE, Fact
from wiener_sym._algebra.named.constant import Constant, Row
from wiener_sym._algebra.named.forms import compact
from wiener_sym._algebra.named.wrappers import with_squares_worked_out
from wiener_sym._algebra.scalars.factoring import formal_factors
from wiener_sym._algebra.scalars.field import ONE, Scalar, plain_expr
from wiener_sym._algebra.scalars.inspection import conjugate, generators_of, is_complex, parameters_of, squared_modulus
from wiener_sym._algebra.scalars.polynomial import polynomial_in
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._errors import UndecidedError, WienerError

# It stands for log(e) in a coefficient.
LOGARITHM = sp.Dummy("log_e")


class Expander:
    """``approach`` is the ``letter`` as a series in e. Each function of a series is worked out to e^``depth``."""

    def __init__(self, letter: sp.Symbol, approach: Expansion, conditions: Conditions, depth: int) -> None:
        self._letter, self._conditions, self._depth = letter, conditions, depth
        self.roots = conditions.reasoning.new_roots()
        self._known: dict[tuple[sp.Expr, frozenset[sp.Expr]], Expansion] = {}
        # The lags that the steps round the present part keep from being negative.
        self._approach, self._gated = approach, frozenset[sp.Expr]()
        self._factors: dict[tuple[bool, Row], list[Expansion]] = {}

    def expand(self, formula: sp.Expr) -> Expansion:
        if (key := (formula, self._gated)) not in self._known:
            is_fixed = self._letter not in formula.free_symbols
            self._known[key] = Expansion.constant(self._fixed(formula)) if is_fixed else self._find(formula)
        return self._known[key]

    def _fixed(self, formula: sp.Expr) -> Scalar:
        """SymPy is told which letters are whole numbers, so that (-1)^(2 N) is 1."""
        whole = {own: sp.Dummy(integer=True) for own in self._conditions.integers & formula.free_symbols}
        return self.roots.read(formula.xreplace(whole).xreplace({mask: own for own, mask in whole.items()}))

    def _find(self, formula: sp.Expr) -> Expansion:
        if formula == self._letter:
            return self._approach
        if formula.is_Add:
            return reduce(add, map(self.expand, formula.args))
        if formula.is_Mul:
            outer = self._gated
            self._gated |= {part.args[0] for part in formula.args if isinstance(part, sp.Heaviside)}
            product, self._gated = reduce(mul, map(self.expand, formula.args)), outer
            return product
        if isinstance(formula, Constant):
            return self._of_constant(formula)
        if formula.is_Pow or isinstance(formula, sp.exp):
            return self._of_power(formula)
        if isinstance(formula, sp.KroneckerDelta):
            self.leading(self.expand(formula.args[0] - formula.args[1]))
            return Expansion({})
        if not isinstance(formula, sp.Function) or not (len(formula.args) == 1 or isinstance(formula, sp.Heaviside)):
            self._refuse(formula)
        return self._of_function(formula, self.expand(formula.args[0]))

    def _refuse(self, part: sp.Expr) -> NoReturn:
        raise UndecidedError(f"No series in {self._letter} is known there for {sp.sstr(part)[:120]}.")

    def leading(self, series: Expansion) -> tuple[Fraction, Scalar]:
        """Return the first term. The arithmetic knows no relations of named constants, so it is tried at a point."""
        power, value = series.leading
        if LOGARITHM in generators_of(value):
            self._refuse(sp.log(self._letter))
        if any(not g.is_Symbol for g in generators_of(value) - {root.atom for root in self.roots.roots}):
            points = self._conditions.points(2, parameters_of(value))
            if not any(holds(Fact(squared_modulus(value), POSITIVE), point) for point in points):
                raise UndecidedError(f"It is undecided whether {sp.sstr(compact(value))[:120]} is zero.")
        return power, value

    def _sign(self, value: Scalar) -> int:
        if len(signs := self.roots.signs(value) - {0}) != 1:
            shown = sp.sstr(compact(value))[:120]
            raise UndecidedError(f"The answer depends on the sign of {shown}. Give it with assume=.")
        return min(signs)

    def _of_power(self, formula: sp.Expr) -> Expansion:
        base, exponent = formula.as_base_exp()
        if exponent.is_Integer and exponent > 0:
            return reduce(mul, [self.expand(base)] * int(exponent))
        if self._letter in exponent.free_symbols:
            return self._of_exponential(base, exponent)
        power, value = self.leading(series := self.expand(base))
        may_cross_cut = not exponent.is_Integer and is_complex(*series.terms.values()) and not is_complex(value)
        if power > 0 and not exponent.is_Rational:
            return self._of_vanishing_base(formula, power)
        if (power and not exponent.is_Rational) or (may_cross_cut and self._sign(value) < 0):
            self._refuse(formula)
        if exponent.is_Rational and exponent.q <= 2:
            front = (value if exponent.q == 1 else self.roots.root(value)) ** exponent.p
        else:
            front = self._fixed(compact(value) ** exponent)
        rest, own = series.relative_rest, self.roots.read(exponent)
        binomials = rest.composed(lambda k: prod(((own - j) / (j + 1) for j in range(k)), start=ONE), self._depth)
        return binomials.scaled(front, power * Fraction(exponent.p, exponent.q) if power else power)

    def _of_vanishing_base(self, formula: sp.Expr, power: Fraction) -> Expansion:
        """The least that the exponent can be bounds the power. Where that is 0 at one lag, an impulse is left."""
        exponent = formula.as_base_exp()[1]
        lags = [*self._gated, *exponent.atoms(sp.Abs)]
        lag = next((own for own in lags if own.is_integer and (exponent - own).is_Integer), None)
        if lag is not None and (offset := int(exponent - lag)) >= 0:
            impulse = sp.KroneckerDelta(lag.args[0] if isinstance(lag, sp.Abs) else lag, 0)
            return Expansion({Fraction(0): scalar(impulse)}, power) * self.expand(formula.base**offset)
        bounds = range(4 * self._depth, 0, -1)
        least = next((own for own in bounds if self._conditions.proves(scalar(exponent - own), NONNEGATIVE)), None)
        return self._refuse(formula) if least is None else Expansion({}, power * least)

    def _of_exponential(self, base: sp.Expr, exponent: sp.Expr) -> Expansion:
        """One that decays is smaller than every power of e."""
        rate = self.expand(exponent)
        moves = self._letter in base.free_symbols
        if moves and (rate.lowest >= 0 or (self.expand(base) + Expansion.constant(-ONE)).lowest > 0):
            return self.expand(sp.exp(exponent * sp.log(base), evaluate=False))
        if rate.lowest >= 0:
            if LOGARITHM in generators_of(rate[0]):
                self._refuse(base**exponent)
            fixed = self.roots.read(base ** compact(rate[0]))
            small = (rate + Expansion.constant(-rate[0])) * self.expand(sp.log(base))
            return small.composed(lambda k: fixed / factorial(k), self._depth)
        speed = self.leading(rate)[1]
        power, value = self.expand(base).leading
        root, sorter = (speed, AxisSorter) if base is sp.E else (value, CircleSorter)
        may_be_pole = not moves and not self.roots.is_real(root) and (base is sp.E or self._sign(speed) > 0)
        if may_be_pole and self._is_stable(root, sorter):
            return self._negligible()
        if base is sp.E:
            growth = (speed + conjugate(speed)) / 2
        else:
            # Where the base is the root of a letter, its modulus is known only if that is real.
            growth = speed * (-power.numerator if power else squared_modulus(value) - 1)
            if not (is_complex(value) or self.roots.is_real(value)):
                self._refuse(base**exponent)
        if growth == 0 and len(rate.terms) <= 1 + (rate[0] != 0) and not moves:
            return Expansion({}, Fraction(0))
        if growth == 0 or self._sign(growth) > 0:
            self._refuse(base**exponent)
        return self._negligible()

    def _is_stable(self, root: Scalar, sorter: type[RootSorter]) -> bool:
        """A pole in letters may be real or complex. Its equation shows on which side of the boundary it lies."""
        with suppress(WienerError):
            equation = minimal_polynomial(plain_expr(root), x := sp.Dummy(), self._conditions)
            factor = polynomial_in(scalar(equation), x).reversed().normalised()
            return sorter(self._conditions.copy(), [], presume=False).sides(factor).inside == factor
        return False

    def _negligible(self) -> Expansion:
        return Expansion({}, Fraction(4 * self._depth))

    def _of_function(self, formula: sp.Function, inner: Expansion) -> Expansion:
        if isinstance(formula, sp.conjugate):
            return Expansion({power: conjugate(value) for power, value in inner.terms.items()}, inner.order)
        if isinstance(formula, sp.Abs | sp.sign | sp.Heaviside):
            if not all(map(self.roots.is_real, inner.terms.values())):
                self._refuse(formula)
            if isinstance(formula, sp.Abs):
                return self.expand(sp.Pow(formula.args[0] ** 2, sp.S.Half, evaluate=False))
            return self.expand(formula.func(self._sign(self.leading(inner)[1])))
        if isinstance(formula, sp.log):
            power, value = self.leading(inner)
            first = scalar(sp.log(compact(value)) + sp.Rational(power) * LOGARITHM)
            return inner.relative_rest.composed(lambda k: fmpq((-1) ** (k + 1), k) if k else first, self._depth)
        if inner.lowest < 0:
            if isinstance(formula, sp.cos | sp.sin) and all(map(self.roots.is_real, inner.terms.values())):
                return Expansion({}, Fraction(0))
            self._refuse(formula)
        if isinstance(formula, sp.acos) and inner[0] in (1, -1):
            # There the angle goes with the root of the distance.
            end = plain_expr(inner[0])
            return self.expand(sp.acos(end) + 2 * end * sp.asin(sp.sqrt((1 - end * formula.args[0]) / 2)))
        x, centre = sp.Dummy(), compact(inner[0])

        def taylor(k: int) -> Scalar:
            value = formula.func(x).diff(x, k).subs(x, centre) / sp.factorial(k)
            return self._refuse(formula) if value.has(sp.nan, sp.zoo, LOGARITHM) else self.roots.read(value)

        return (inner + Expansion.constant(-inner[0])).composed(taylor, self._depth)

    def _of_constant(self, constant: Constant) -> Expansion:
        if isinstance(constant, FactorCoefficient | FactorGain | LeftCoefficient):
            key = isinstance(constant, LeftCoefficient), constant.rows[0]
            if key not in self._factors:
                row = list(map(self.expand, constant.rows[0]))
                self._factors[key] = (factor_in_s if key[0] else factor_in_z)(row, self._conditions, self._depth)
            found = self._factors[key][int(constant.index)]
            return Expansion({power: self._read(value) for power, value in found.terms.items()}, found.order)
        if isinstance(constant, Sample) and self._dies_away(constant):
            return self._negligible()
        formula = spelled_out(constant)
        return self._refuse(constant) if formula is None else self.expand(formula)

    def _read(self, value: Scalar) -> Scalar:
        return self.roots.read(plain_expr(with_squares_worked_out(value)))

    def _dies_away(self, sample: Sample) -> bool:
        """Say whether the lag grows without bound, in a fixed sequence whose causal poles lie inside the circle."""
        lag = self.expand(sample.index)
        if lag.lowest >= 0 or self._sign(lag.leading[1]) < 0 or sp.Tuple(*sample.args[1:]).has(self._letter):
            return False
        factors = (factor for factor, _ in formal_factors(poly_of(sample.rows[1])))
        sorter = CircleSorter(self._conditions.copy(), [], presume=False)
        return all(isinstance(plain_expr(f[1]), FactorCoefficient) or sorter.sides(f).inside == f for f in factors)
