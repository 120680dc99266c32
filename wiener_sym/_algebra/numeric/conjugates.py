"""Complex conjugates of formulas. SymPy's own would take each parameter for complex too.

A node that is complex for reasons of its own, such as a named constant, says so in ``is_complex_valued``.
"""

from functools import lru_cache

import sympy as sp

from wiener_sym._symbols import z

_ALWAYS_REAL = (sp.Abs, sp.re, sp.im, sp.arg)


@lru_cache(maxsize=16384)
def is_complex_formula(formula: sp.Basic) -> bool:
    """Say whether a formula is complex by its form. Its value may still be real."""
    if hasattr(formula, "is_complex_valued"):
        return bool(formula.is_complex_valued)
    return formula is sp.I or (not isinstance(formula, _ALWAYS_REAL) and any(map(is_complex_formula, formula.args)))


def conjugated(formula: sp.Expr) -> sp.Expr:
    """Conjugate a formula in which every letter counts as real, z too."""
    if not is_complex_formula(formula):
        return formula
    if formula is sp.I:
        return -sp.I
    if isinstance(formula, sp.conjugate):
        return formula.args[0]
    if hasattr(formula, "conjugated"):
        return formula.conjugated()
    if hasattr(formula, "is_complex_valued"):
        return sp.conjugate(formula, evaluate=False)
    return formula.func(*map(conjugated, formula.args))


def mirrored_formula(function: sp.Expr) -> sp.Expr:
    """Return G*(1/z*), which on the unit circle is the conjugate of G(z)."""
    return conjugated(function).xreplace({z: 1 / z})
