"""Formulas that SymPy alone would evaluate to nan in places, or to wrong digits.

They equal the plain sum, product or power, and arithmetic with them gives such a formula again. They differ thus:

- Where a step is zero, so is its term, even if the rest is 0 to a negative power.
- Each coefficient is rounded as a whole. Beside a letter, SymPy would first round its terms, which can cancel.
- ``lambdify``, and ``subs`` with floats, keep their digits, also where terms cancel or a root is imaginary on the way.
"""

from collections.abc import Callable, Mapping
from numbers import Number
from typing import Any

import sympy as sp
from flint import ctx
from sympy.printing.printer import Printer

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import is_root_of_letters, like_terms
from wiener_sym._algebra.named.lambdified import at_floats, call_code
from wiener_sym._algebra.numeric.balls import ball
from wiener_sym._interface.stand_ins import StandIn, as_it_stands

_SPARE_DIGITS, _FEW_BITS = 5, 8
_MAX_CANCELLED_DIGITS = 5000


def with_careful_evaluation(value: sp.Basic) -> sp.Basic:
    if not isinstance(value, sp.Expr) or isinstance(value, Constant) or not value.free_symbols:
        return value
    if isinstance(value, sp.Abs | sp.exp | sp.Max | sp.Min):
        return value.func(*map(with_careful_evaluation, value.args), evaluate=False)
    return value if _is_monomial(value) and sum(map(is_root_of_letters, value.atoms(sp.Pow))) < 2 else careful(value)


def _is_monomial(value: sp.Expr) -> bool:
    """A product of powers of letters and of plain numbers loses no digits. With two roots, both may be imaginary."""
    if value.is_number:
        return value.is_Atom or (not value.has(Constant) and ball(value).rel_accuracy_bits() > ctx.prec - _FEW_BITS)
    if value.is_Pow:
        return bool(value.exp.is_Rational) and _is_monomial(value.base)
    return value.is_Atom or (value.is_Mul and all(map(_is_monomial, value.args)))


def careful(value: sp.Basic) -> sp.Basic:
    kind = {sp.Add: Add, sp.Mul: Mul, sp.Pow: Pow}.get(type(value))
    if kind is None or not value.free_symbols or not value.is_commutative or {sp.oo, -sp.oo} & set(value.args):
        return value
    return as_it_stands(kind, value.args)


def _rounded(expr: sp.Expr, digits: int) -> sp.Expr:
    """Put floats for the irrational coefficients, and for the numbers that are raised to a letter."""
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


def _point_in_floats(formula: sp.Expr, rules: tuple[Any, ...]) -> dict[sp.Symbol, sp.Expr] | None:
    """What the arguments of ``subs`` say, if they give each letter a finite number, and some a float."""
    pairs = [rules] if len(rules) == 2 else rules[0] if rules else None
    if not isinstance(pairs, dict | list | tuple):
        return None
    point = {sp.Symbol(key) if isinstance(key, str) else key: value for key, value in dict(pairs).items()}
    if not all(isinstance(point.get(letter), Number | sp.Expr) for letter in formula.free_symbols):
        return None
    point = {letter: sp.S(point[letter]) for letter in formula.free_symbols}
    are_numbers = all(value.is_number and value.is_finite for value in point.values())
    return point if are_numbers and sp.Tuple(*point.values()).has(sp.Float) else None


class _Careful(StandIn):
    # Above that of a formula which only explains itself, since the result needs care.
    _op_priority = StandIn._op_priority + 0.001

    def _again(self, result: sp.Expr) -> sp.Expr:
        return super()._again(with_careful_evaluation(result))

    def _changed(self, change: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        plain = self._plain
        closed = {gate: sp.S.Zero for gate in plain.atoms(sp.Heaviside, sp.KroneckerDelta) if change(gate) == 0}
        return careful(change(plain.xreplace(closed)))

    def _eval_power(self, exponent: sp.Expr) -> sp.Expr:
        return self**exponent

    def subs(self, *rules: Any, **options: bool) -> sp.Expr:
        point = _point_in_floats(self._plain, rules)
        value = at_floats(self._plain, point) if point else None
        return super()._again(sp.Basic.subs(self, *rules, **options)) if value is None else value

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
        plain = value._plain if isinstance(value, StandIn) else value
        return _rounded(plain, int(n or 15) + _SPARE_DIGITS).evalf(n, None, *args, **options)

    n = evalf

    def _pythoncode(self, printer: Printer) -> str:
        return self._code(printer, in_mpmath=False)

    _numpycode = _pythoncode

    def _mpmathcode(self, printer: Printer) -> str:
        return self._code(printer, in_mpmath=True)

    def _code(self, printer: Printer, *, in_mpmath: bool) -> str:
        """Only ``lambdify`` allows unknown functions. ``pycode`` is meant to be read, and gets the plain formula."""
        if printer._settings.get("allow_unknown_functions"):
            return call_code(self._plain, printer, in_mpmath=in_mpmath)
        return printer._print(self._plain)


# SymPy sorts, hashes and prints by the name of the class, so these keep the names of their bases.
class Add(_Careful, sp.Add):
    func = sp.Add


class Mul(_Careful, sp.Mul):
    func = sp.Mul


class Pow(_Careful, sp.Pow):
    func = sp.Pow
