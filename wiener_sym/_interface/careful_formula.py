"""Formulas that SymPy alone would evaluate to nan in places, or to wrong digits.

They equal the plain sum, product or power, and any arithmetic gives a plain one back. They differ in three ways:

- Where a step is zero, so is its term, even if the rest is 0 to a negative power.
- Each coefficient is rounded as a whole. Beside a letter, SymPy would first round its terms, which can cancel.
- ``lambdify`` takes arrays, and takes in complex arithmetic a square root that may be imaginary. Such roots come in
  conjugate pairs, so the value stays real, unless it is a pole or a zero.
"""

from collections.abc import Callable, Mapping

import sympy as sp
from mpmath.libmp import prec_to_dps
from sympy.printing.printer import Printer

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import like_terms, outer_atoms
from wiener_sym._interface.formula_code import for_code, needs_own_code

_FLOAT_DIGITS = 17
_SPARE_DIGITS = 5
_MAX_CANCELLED_DIGITS = 5000


def with_careful_evaluation(value: sp.Basic, may_be_complex: bool = False) -> sp.Basic:
    if isinstance(value, Constant) or not value.free_symbols:
        return value
    # NumPy refuses 2**-n for an integer n, and lets 2**n overflow.
    has_powers_of_numbers = any(power.base.is_number for power in outer_atoms(value, sp.Pow))
    can_cancel = any(
        term.is_number and not term.is_Rational for part in outer_atoms(value, sp.Add) for term in part.args
    )
    needs_care = has_powers_of_numbers or can_cancel or needs_own_code(value)
    return careful(value, may_be_complex) if needs_care else value


def careful(value: sp.Basic, may_be_complex: bool = False) -> sp.Basic:
    kind = {sp.Add: Add, sp.Mul: Mul, sp.Pow: Pow}.get(type(value))
    if kind is None or not value.free_symbols:
        return value
    formula = _as_it_stands(kind, value.args)
    formula.may_be_complex = may_be_complex
    return formula


def _as_it_stands(kind: type[sp.Expr], args: tuple[sp.Expr, ...]) -> sp.Expr:
    formula = sp.Expr.__new__(kind, *args)
    formula.is_commutative = True
    return formula


def _rounded(expr: sp.Expr, digits: int) -> sp.Expr:
    """With floats for its irrational coefficients, and for the numbers that are raised to a letter."""
    if expr.is_number:
        return expr if expr.is_Rational else expr.evalf(digits, maxn=digits + _MAX_CANCELLED_DIGITS)
    if expr.is_Add or expr.is_Mul:
        terms = ((weight, *others) for others, weight in like_terms(expr, lambda factor: factor.is_number).items())
        return sp.Add(*(sp.Mul(*(_rounded(factor, digits) for factor in term)) for term in terms))
    if expr.is_Pow and expr.base.is_Rational:
        return sp.Pow(expr.base.evalf(digits), _rounded(expr.exp, digits))
    if not expr.args or isinstance(expr, Constant) or not all(isinstance(part, sp.Expr) for part in expr.args):
        return expr
    return expr.func(*(_rounded(part, digits) for part in expr.args))


class _Careful:
    __slots__ = ()
    args: tuple[sp.Expr, ...]
    func: type[sp.Expr]
    subs: Callable[..., sp.Expr]
    may_be_complex: bool

    def __new__(cls, *args: sp.Expr, **options: bool) -> sp.Expr:
        return cls.func(*args, **options)

    @classmethod
    def _from_args(cls, *args: object, **options: object) -> sp.Expr:
        return cls.func._from_args(*args, **options)

    @property
    def _plain(self) -> sp.Expr:
        return _as_it_stands(self.func, self.args)

    def __eq__(self, other: object) -> bool:
        return bool(self._plain == (other._plain if isinstance(other, _Careful) else other))

    def __hash__(self) -> int:
        return hash(self._plain)

    def _changed(self, change: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        plain = self._plain
        closed = {gate: sp.S.Zero for gate in plain.atoms(sp.Heaviside, sp.KroneckerDelta) if change(gate) == 0}
        return careful(change(plain.xreplace(closed)), self.may_be_complex)

    def _subs(self, old: sp.Basic, new: sp.Basic, **hints: bool) -> sp.Expr:
        return self._changed(lambda part: part._subs(old, new, **hints))

    def xreplace(self, rule: Mapping[sp.Basic, object]) -> sp.Expr:
        return self._changed(lambda part: sp.S(part.xreplace(rule)))

    def evalf(
        self, n: int | None = 15, subs: Mapping[sp.Basic, object] | None = None, *args: object, **options: object
    ) -> sp.Expr:
        # A float that went in as it is would round the terms beside it.
        exact = {key: sp.Rational(v) if isinstance(v, float | sp.Float) else v for key, v in (subs or {}).items()}
        value = self.subs(exact)
        plain = value._plain if isinstance(value, _Careful) else value
        return _rounded(plain, int(n or 15) + _SPARE_DIGITS).evalf(n, None, *args, **options)

    n = evalf

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return self.evalf(prec_to_dps(prec))

    def _pythoncode(self, printer: Printer) -> str:
        return self._code(_rounded(self._plain, _FLOAT_DIGITS), printer)

    _numpycode = _cupycode = _jaxcode = _pythoncode

    def _mpmathcode(self, printer: Printer) -> str:
        return self._code(self._plain, printer)

    def _code(self, formula: sp.Expr, printer: Printer) -> str:
        return printer._print(for_code(formula, self.may_be_complex) if needs_own_code(self._plain) else formula)


# SymPy sorts, hashes and prints by the name of the class, so these keep the names of their bases.
class Add(_Careful, sp.Add):
    __slots__ = ("may_be_complex",)
    func = sp.Add


class Mul(_Careful, sp.Mul):
    __slots__ = ("may_be_complex",)
    func = sp.Mul


class Pow(_Careful, sp.Pow):
    __slots__ = ("may_be_complex",)
    func = sp.Pow
