"""A formula in s and omega = -j s, with its squared moduli multiplied out and its imaginary units cancelled."""

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import UnsupportedError
from wiener_sym._reading.meaning.arithmetic import Arithmetic
from wiener_sym._reading.meaning.impulses import linear_parts
from wiener_sym._reading.meaning.rewriting_in_z import MagnitudeBars, conjugate_coefficients
from wiener_sym._symbols import omega, s


def in_s(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    """Return a rational function of s and of delays exp(c s). It holds I only if its coefficients are not real."""
    rewritten = _rewritten(expr, arithmetic)
    return _without_imaginary_unit(rewritten, arithmetic) if rewritten.has(sp.I) else rewritten


def _not_rational(reason: str) -> UnsupportedError:
    return UnsupportedError(f"The formula is not a rational function of s: {reason}.")


def _rewritten(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    if expr == omega:
        return -sp.I * s
    if expr == s or not expr.has(s, omega):
        return expr
    if expr.is_Add or expr.is_Mul:
        parts = [_rewritten(part, arithmetic) for part in expr.args]
        return arithmetic.add(parts) if expr.is_Add else arithmetic.multiply(parts)
    if expr.is_Pow and not expr.exp.has(s, omega):
        return _power(expr.base, expr.exp, arithmetic)
    if isinstance(expr, sp.exp):
        return _delay(_rewritten(expr.args[0], arithmetic), arithmetic)
    if isinstance(expr, sp.cos | sp.sin | sp.cosh | sp.sinh):
        return _rewritten(expr.rewrite(sp.exp, deep=False), arithmetic)
    if expr.func == MagnitudeBars:
        raise _not_rational("a modulus must be squared, as in |1 + j omega|^2")
    if isinstance(expr, sp.DiracDelta):
        raise _not_rational("it has an impulse, which a constant or a sinusoid gives")
    raise _not_rational("the variable stands in an exponent or a function; use whole powers of s or omega")


def _power(base: sp.Expr, exponent: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    if not exponent.is_Integer:
        raise _not_rational("a power of an expression in the variable must be a whole number")
    if base.func != MagnitudeBars or exponent % 2:
        return arithmetic.power(_rewritten(base, arithmetic), exponent)
    content = _rewritten(base.args[0], arithmetic)
    mirrored = conjugate_coefficients(content).xreplace({s: -s})
    return arithmetic.power(arithmetic.multiply([content, mirrored]), exponent // 2)


def _delay(argument: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    parts = linear_parts(argument, s)
    if parts is None or parts[0].has(sp.I):
        raise _not_rational("an exponential must be a delay, as in e^(-s T) or e^(-j omega T)")
    return arithmetic.multiply([arithmetic.exp(parts[1]), arithmetic.exp(parts[0] * s)])


def _without_imaginary_unit(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    """Write (a + jb)/(c + jd) as a/c or b/d if it is real, which it is when bc = ad."""
    size = arithmetic.sizes.of(expr)
    _limits.ORDER.check(max(size.highest - size.lowest, size.poles) // 2)
    delays = {delay: sp.Dummy() for delay in expr.atoms(sp.exp) if delay.has(s)}
    phases = {phase: phase.rewrite(sp.cos) for phase in expr.atoms(sp.exp) - delays.keys() if phase.has(sp.I)}
    sides = expr.xreplace(delays | phases).as_numer_denom()
    (a, b), (c, d) = (_real_and_imaginary(arithmetic.checked(side)) for side in sides)
    if c == d == 0:
        raise ZeroDivisionError
    if sp.expand(arithmetic.multiply([b, c]) - arithmetic.multiply([a, d])) != 0:
        return expr
    return (b / d if c == 0 else a / c).xreplace({stand_in: delay for delay, stand_in in delays.items()})


def _real_and_imaginary(polynomial: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    real, imaginary = sp.expand(polynomial).as_independent(sp.I, as_Add=True)
    return real, sp.expand(-sp.I * imaginary)
