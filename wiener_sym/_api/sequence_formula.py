"""Formulas with steps, impulses or symbolic powers, which SymPy alone would evaluate to nan in places.

They equal the plain sum or product, and any arithmetic gives a plain one back. They differ in two ways:

- Where a step is zero, so is its term, even if the rest is 0 to a negative power.
- ``lambdify`` takes arrays, and takes in complex arithmetic a square root that may be imaginary. Such roots come in
  conjugate pairs, so the value stays real.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

from wiener_sym._algebra.constant import Constant
from wiener_sym._algebra.forms import is_root_of_letters, may_have_imaginary_roots
from wiener_sym._symbols import z


def with_careful_evaluation(value: sp.Basic) -> sp.Basic:
    needs_care = value.free_symbols and (value.has(sp.Heaviside, sp.KroneckerDelta) or may_have_imaginary_roots(value))
    return _careful(value) if needs_care else value


def _careful(value: sp.Basic) -> sp.Basic:
    if type(value) not in (sp.Add, sp.Mul) or not value.free_symbols:
        return value
    formula = sp.Expr.__new__(Add if value.is_Add else Mul, *value.args)
    formula.is_commutative = True
    return formula


class _Careful:
    __slots__ = ()
    args: tuple[sp.Expr, ...]
    func: Any

    def __new__(cls, *args: sp.Expr, **options: bool) -> Any:
        return cls.func(*args, **options)

    @classmethod
    def _from_args(cls, *args: Any, **options: Any) -> sp.Expr:
        return cls.func._from_args(*args, **options)

    @property
    def _plain(self) -> sp.Expr:
        return self.func._from_args(self.args)

    def __eq__(self, other: object) -> bool:
        return bool(self._plain == (other._plain if isinstance(other, _Careful) else other))

    def __hash__(self) -> int:
        return hash(self._plain)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return _careful, (self._plain,)

    def _changed(self, change: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        plain = self._plain
        closed = {gate: sp.S.Zero for gate in plain.atoms(sp.Heaviside, sp.KroneckerDelta) if change(gate) == 0}
        return _careful(change(plain.xreplace(closed)))

    def _subs(self, old: sp.Basic, new: sp.Basic, **hints: bool) -> sp.Expr:
        return self._changed(lambda part: part._subs(old, new, **hints))

    def xreplace(self, rule: Mapping[sp.Basic, Any]) -> sp.Expr:
        return self._changed(lambda part: sp.S(part.xreplace(rule)))

    def _pythoncode(self, printer: Any) -> str:
        return printer._print(_for_code(self._plain))

    _numpycode = _cupycode = _jaxcode = _mpmathcode = _pythoncode


# SymPy sorts, hashes and prints by the name of the class, so these keep the names of their bases.
class Add(_Careful, sp.Add):
    __slots__ = ()
    func = sp.Add


class Mul(_Careful, sp.Mul):
    __slots__ = ()
    func = sp.Mul


class _Code(sp.Function):
    """Its argument within a template of Python code."""

    template: str

    def _pythoncode(self, printer: Any) -> str:
        return self.template.format(printer._print(self.args[0]))

    _numpycode = _cupycode = _jaxcode = _mpmathcode = _pythoncode


class _ComplexRoot(_Code):
    template = "((({}) + 0j)**0.5)"


class _RealPart(_Code):
    template = "({}).real"


def _for_code(formula: sp.Expr) -> sp.Expr:
    """Roots are taken as complex. Except in a function of z, the imaginary part that rounding leaves is dropped."""

    def rewritten(part: sp.Expr) -> sp.Expr:
        if isinstance(part, Constant) or not part.free_symbols or not part.args:
            return part
        if isinstance(part, sp.KroneckerDelta):
            return sp.Piecewise((1, sp.Eq(*part.args, evaluate=False)), (0, True))
        if not (part.is_Add or part.is_Mul or part.is_Pow or isinstance(part, sp.exp)):
            return part.func(*map(_for_code, part.args), evaluate=False)
        if is_root_of_letters(part) and part.exp.q == 2:
            return _ComplexRoot(rewritten(part.base)) ** part.exp.p
        return part.func(*map(rewritten, _with_powers_gated(part) if part.is_Mul else part.args))

    code = rewritten(formula)
    is_real = not formula.has(z) and (code.has(_ComplexRoot) or formula.has(sp.I))
    return _RealPart(code) if is_real else code


def _with_powers_gated(product: sp.Mul) -> tuple[sp.Expr, ...]:
    """Where a step is zero the exponents beside it become zero too, so that no power overflows or divides by 0."""
    gate = sp.Mul(*(factor for factor in product.args if isinstance(factor, sp.Heaviside)))
    powers = (power for power in product.atoms(sp.Pow) if power.exp.free_symbols & gate.free_symbols)
    gated = {power: sp.Pow(power.base, sp.Mul(power.exp, gate, evaluate=False), evaluate=False) for power in powers}
    return tuple(factor.xreplace(gated) for factor in product.args)
