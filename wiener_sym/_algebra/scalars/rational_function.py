"""Rational functions of z or s in lowest terms, with the denominator kept as its irreducible factors.

With w = 1/s, a polynomial that starts with 1 is monic in s, so arithmetic, factoring and cancelling are the same in
both kinds of time. The poles at s = 0 are those that the degrees leave over.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import prod

import sympy as sp

from wiener_sym._algebra.scalars.factoring import (
    Powers,
    cleared,
    formal_factors,
    irreducible_factors,
    merged,
    radicals_in,
)
from wiener_sym._algebra.scalars.field import ONE, Field, Scalar, reciprocal
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly, product
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._effort import within_work
from wiener_sym._errors import UnsupportedError
from wiener_sym._limits import DEGREE, ORDER, SYMBOLIC_ORDER
from wiener_sym._progress import announce
from wiener_sym._symbols import Time

_WORK_TO_COME_APART = 200_000


@dataclass(frozen=True)
class RationalFunction:
    """w^delay top(w) / product of f(w)^m, with w = 1/z or 1/s, top(0) != 0 and every f(0) = 1.

    In s, ``delay`` is the relative degree. A constant belongs to either time, and takes that of what it meets.
    """

    top: Poly
    delay: int = 0
    poles: Powers = ()
    time: Time = field(kw_only=True)

    @classmethod
    def constant(cls, value: Scalar, time: Time) -> RationalFunction:
        return cls(Poly([value]), time=time)

    @classmethod
    def ratio(cls, top: Poly, bottom: Poly = UNIT, delay: int = 0, *, time: Time) -> RationalFunction:
        denominator = _trimmed(bottom, 0, (), time)
        return _trimmed(top, delay, (), time) * _inverse(denominator, factored(denominator.top))

    @classmethod
    def from_expr(cls, expr: sp.Expr, time: Time) -> RationalFunction:
        raw = uncancelled(expr, time).in_real_factors()
        poles = merged((piece, own * power) for factor, power in raw.poles for piece, own in factored(factor))
        return _in_lowest_terms(replace(raw, poles=poles)).in_real_factors()

    def in_time(self, *times: Time) -> RationalFunction:
        """Move the function to continuous time if any of these times is that."""
        time = next((time for time in times if time.is_continuous), self.time)
        return self if time is self.time else replace(self, time=time)

    @property
    def is_complex(self) -> bool:
        return self.top.is_complex or any(factor.is_complex for factor, _ in self.poles)

    def in_real_factors(self) -> RationalFunction:
        """Join each pole to its conjugate if the function is real after all, so that it keeps real forms."""
        if not self.is_complex or self.top.is_complex:
            return self
        powers = dict(self.poles)
        if any(powers.get(factor.conjugated()) != power for factor, power in self.poles):
            return self
        pairs = {f * f.conjugated() if f.is_complex else f: power for f, power in self.poles}
        return replace(self, poles=tuple(pairs.items()))

    def __bool__(self) -> bool:
        return bool(self.top)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and not self - other

    def __add__(self, other: RationalFunction) -> RationalFunction:
        if not (self and other):
            return (self or other).in_time(self.time, other.time)
        radicals = _radicals(self, other)
        total = _sum(*(replace(f, poles=_refactored(f.poles, radicals)) for f in (self, other)))
        return _in_lowest_terms(total).in_time(other.time)

    def __neg__(self) -> RationalFunction:
        return self.scaled(-ONE)

    def __sub__(self, other: RationalFunction) -> RationalFunction:
        return self + -other

    def __mul__(self, other: RationalFunction) -> RationalFunction:
        radicals = _radicals(self, other)
        left, theirs = _cancelled(self.top, _refactored(other.poles, radicals))
        right, mine = _cancelled(other.top, _refactored(self.poles, radicals))
        return _trimmed(left * right, self.delay + other.delay, merged(mine + theirs), self.time).in_time(other.time)

    def __truediv__(self, other: RationalFunction) -> RationalFunction:
        return self * _inverse(other, other.zeros)

    def scaled(self, factor: Scalar) -> RationalFunction:
        return _trimmed(self.top.scaled(factor), self.delay, self.poles, self.time)

    def delayed(self, samples: int) -> RationalFunction:
        """Multiply by w^samples, which in s integrates."""
        return _trimmed(self.top, self.delay + samples, self.poles, self.time)

    def conjugated(self) -> RationalFunction:
        """Return the transform of h*(n)."""
        if not self.is_complex:
            return self
        return replace(self, top=self.top.conjugated(), poles=tuple((f.conjugated(), m) for f, m in self.poles))

    def mirrored(self) -> RationalFunction:
        """Return H*(1/z*) or H(-s), which on the boundary is the conjugate of H."""
        return self.conjugated().time_reversed()

    def time_reversed(self) -> RationalFunction:
        """Return H(1/z) or H(-s), the transform of h(-n) or h(-t)."""
        if self.time.is_continuous:
            top = self.top.reflected().scaled((-ONE) ** (self.delay % 2))
            return replace(self, top=top, poles=tuple((factor.reflected(), power) for factor, power in self.poles))
        scale, delay = ONE, -self.delay - self.top.degree
        for factor, power in self.poles:
            scale, delay = scale * factor.leading**power, delay + factor.degree * power
        poles = tuple((factor.time_reversed(), power) for factor, power in self.poles)
        return _trimmed(self.top.reversed().scaled(reciprocal(scale)), delay, poles, self.time)

    def __call__(self, point: Scalar) -> Scalar:
        """Return the value at z = point, or s = point."""
        if point == 0 and self.time.is_continuous:
            if not self or self.poles_at_origin < 0:
                return point
            return self.top.leading * reciprocal(point if self.poles_at_origin else self.bottom.leading)
        w = reciprocal(point)
        return self.top(w) * w**self.delay / self.bottom(w)

    @property
    def bottom(self) -> Poly:
        return expanded(self.poles)

    @property
    def poles_at_origin(self) -> int:
        """The number of poles at z = 0 or s = 0, which is negative for zeros there."""
        return self.delay + self.top.degree - sum(factor.degree * power for factor, power in self.poles)

    @property
    def as_constant(self) -> Scalar | None:
        return None if self.poles or self.delay or self.top.degree > 0 else self.top[0]

    @property
    def lag(self) -> int:
        """The delay beside a spectrum, which has none: the power of 1/z once both polynomials are centred."""
        if self.time.is_continuous:
            return 0
        return self.delay + (self.top.degree - sum(factor.degree * power for factor, power in self.poles)) // 2

    @property
    def zeros(self) -> Powers:
        return self.factors_beside(self)[0]

    def factors_beside(self, other: RationalFunction) -> tuple[Powers, Powers]:
        """Return the zeros and the poles, factored over a field that holds the other function too."""
        radicals = _radicals(self, other)
        return _refactored(factored(self.top), radicals), _refactored(self.poles, radicals)

    def substituted(self, substitute: Callable[[Iterable[Scalar]], list[Scalar]]) -> RationalFunction:
        # Denominators are cleared first: the factor 1 - w/a is no obstacle to a = 0.
        wholes = [(cleared(factor), power) for factor, power in self.poles]
        top = self.top.scaled(prod((whole[0] ** power for whole, power in wholes), start=ONE))
        result = _trimmed(Poly(substitute(top)), self.delay, (), self.time)
        for whole, power in wholes:
            for _ in range(power):
                result *= RationalFunction.ratio(UNIT, Poly(substitute(whole)), time=self.time)
        return result.in_real_factors()

    @property
    def parameters(self) -> set[sp.Symbol]:
        polynomials = (self.top, *(factor for factor, _ in self.poles))
        return parameters_of(*(c for polynomial in polynomials if polynomial.flint is None for c in polynomial))


def common_poles(functions: Iterable[RationalFunction], beside: Iterable[RationalFunction] = ()) -> Powers:
    """Factor the least common denominator, over a field that holds the functions ``beside`` too."""
    functions = list(functions)
    radicals, powers = _radicals(*functions, *beside), dict[Poly, int]()
    for factor, power in (pole for function in functions for pole in _refactored(function.poles, radicals)):
        powers[factor] = max(power, powers.get(factor, 0))
    return tuple(powers.items())


def expanded(powers: Powers) -> Poly:
    return product(factor**power for factor, power in powers)


def factored(polynomial: Poly, radicals: frozenset[sp.Expr] = frozenset()) -> Powers:
    return _factored(polynomial.field if polynomial.flint is None else None, polynomial, radicals)


# The field is part of the key, or looking up would join the fields of unrelated problems to compare them.
@lru_cache(maxsize=512)
def _factored(_field: Field | None, polynomial: Poly, radicals: frozenset[sp.Expr]) -> Powers:
    if not polynomial:
        return ()
    # A spectrum has twice its order in roots.
    order = (polynomial.degree + 1) // 2
    ORDER.check(order)
    announce(f"Factoring a polynomial of degree {polynomial.degree}", slow=order > 50 and polynomial.flint is None)
    if order > SYMBOLIC_ORDER.most and parameters_of(*polynomial.normalised()):
        # A product of short factors, as a seasonal model is, comes apart at once. One in z^-12 counts as one in 1/z.
        for factor, _ in within_work(_WORK_TO_COME_APART, lambda: formal_factors(polynomial)) or [(polynomial, 1)]:
            if parameters_of(*factor):
                SYMBOLIC_ORDER.check((factor.degree // factor.stride + 1) // 2)
    return irreducible_factors(polynomial, scalars(radicals))


def _radicals(*functions: RationalFunction) -> frozenset[sp.Expr]:
    return radicals_in(p for f in functions for p in (f.top, *(factor for factor, _ in f.poles)))


def _refactored(powers: Powers, radicals: frozenset[sp.Expr]) -> Powers:
    """A factor that was irreducible may split once a radical joins the field."""
    if not radicals:
        return powers
    return merged((piece, own * power) for factor, power in powers for piece, own in factored(factor, radicals))


def _trimmed(top: Poly, delay: int, poles: Powers, time: Time) -> RationalFunction:
    if not top:
        return RationalFunction(top, time=time)
    shift = top.valuation
    DEGREE.check(top.degree - shift)
    return RationalFunction(top.shifted(-shift), delay + shift, poles, time=time)


def _in_lowest_terms(raw: RationalFunction) -> RationalFunction:
    top, poles = _cancelled(raw.top, _refactored(raw.poles, _radicals(raw)))
    ORDER.check((sum(factor.degree * power for factor, power in poles) + 3) // 4)
    return RationalFunction(top, raw.delay, poles, time=raw.time)


def _cancelled(top: Poly, poles: Powers) -> tuple[Poly, Powers]:
    left = []
    for factor, power in poles:
        top, power = top.cancelled(factor, power)
        left.append((factor, power))
    return top, merged(left)


def _inverse(function: RationalFunction, zeros: Powers) -> RationalFunction:
    top = function.bottom.scaled(reciprocal(function.top[0]))
    return RationalFunction(top, -function.delay, zeros, time=function.time)


def _sum(a: RationalFunction, b: RationalFunction) -> RationalFunction:
    surplus = merged([*a.poles, *((factor, -power) for factor, power in b.poles)])
    only_a = tuple((factor, power) for factor, power in surplus if power > 0)
    only_b = tuple((factor, -power) for factor, power in surplus if power < 0)
    delay = min(a.delay, b.delay)
    DEGREE.check(abs(a.delay - b.delay) // 2)
    top = (a.top * expanded(only_b)).shifted(a.delay - delay) + (b.top * expanded(only_a)).shifted(b.delay - delay)
    return _trimmed(top, delay, merged(a.poles + only_b), a.time)


def uncancelled(expr: sp.Expr, time: Time) -> RationalFunction:
    """Read a formula with its denominators as they were written, neither factored nor cancelled."""
    leaves = list(_leaves(expr, time.variable))
    return _from_leaves(expr, dict(zip(leaves, scalars(leaves), strict=True)), time)


def _leaves(expr: sp.Expr, variable: sp.Symbol) -> set[sp.Expr]:
    """Return the largest parts that are free of the variable."""
    if not expr.has_free(variable):
        return {expr}
    if expr.is_Add or expr.is_Mul:
        return set().union(*(_leaves(argument, variable) for argument in expr.args))
    if expr.is_Pow and expr.exp.is_Integer:
        return _leaves(expr.base, variable)
    if expr != variable:
        raise UnsupportedError(
            f"{expr} is not a ratio of polynomials in {variable}. Only rational functions are handled."
        )
    return set()


def _from_leaves(expr: sp.Expr, leaves: dict[sp.Expr, Scalar], time: Time) -> RationalFunction:
    if expr in leaves:
        return RationalFunction.constant(leaves[expr], time)
    if expr == time.variable:
        return RationalFunction(UNIT, -1, time=time)
    if expr.is_Pow:
        exponent = int(expr.exp)
        base = _from_leaves(expr.base, leaves, time)
        if exponent < 0:
            base = _inverse(base, ((base.top.normalised(), 1),) if base.top.degree > 0 else ())
        DEGREE.check(abs(exponent) * base.top.degree)
        poles = tuple((factor, power * abs(exponent)) for factor, power in base.poles)
        return _trimmed(base.top ** abs(exponent), base.delay * abs(exponent), poles, time)
    total, *others = (_from_leaves(argument, leaves, time) for argument in expr.args)
    for other in others:
        if expr.is_Add:
            total = _sum(total, other) if total and other else total or other
        else:
            total = _trimmed(total.top * other.top, total.delay + other.delay, merged(total.poles + other.poles), time)
    return total
