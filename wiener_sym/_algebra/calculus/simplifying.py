"""The shortest form that is found for any formula in a result's letters, under its conditions."""

from contextlib import suppress
from functools import partial
from math import prod

import sympy as sp

from wiener_sym._algebra.calculus.algebraic import minimal_polynomial
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.readability import best_form
from wiener_sym._algebra.facts.short_forms import ShortForms
from wiener_sym._algebra.facts.signs import NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import compact, leaves, outer_atoms, size
from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.fractions import denominator_of
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._effort import within_work
from wiener_sym._errors import WienerError
from wiener_sym._symbols import VARIABLES, s, z

_WORK_FOR_A_WAY = 1_500_000
_MAX_SIZE_FOR_SYMPY = 60
_PRICE_OF_SAFETY = 1.5
_ASSUMPTIONS = {POSITIVE: "positive", NONNEGATIVE: "nonnegative", NEGATIVE: "negative"}


def simplified(formula: sp.Expr, conditions: Conditions) -> sp.Expr:
    if not formula.args or isinstance(formula, Constant):
        return formula
    forms = [_with_arguments_simplified(formula, conditions)]
    for way in (_in_square_roots, _by_its_equation, _by_sympy):
        with suppress(WienerError, ZeroDivisionError):
            forms += within_work(_WORK_FOR_A_WAY, partial(way, best_form(forms), conditions)) or []
    best = best_form(forms)
    safe = (form for form in forms if leaves(form) <= _PRICE_OF_SAFETY * leaves(best))
    return best_form([form for form in safe if not _may_divide_by_zero(form, conditions)] or [best])


def _may_divide_by_zero(form: sp.Expr, conditions: Conditions) -> bool:
    """A denominator that has been rationalised often vanishes where the value is finite."""
    below = (part.base for part in outer_atoms(form, sp.Pow) if part.exp.is_negative and part.base.is_polynomial())
    own = (each for each in below if each.free_symbols <= conditions.parameters)
    return not all(conditions.proves(scalar(each), NONZERO) for each in own)


def _with_arguments_simplified(formula: sp.Expr, conditions: Conditions) -> sp.Expr:
    """Simplify within each function, and the base of each power of a lag."""
    if isinstance(formula, Constant) or not formula.args:
        return formula
    is_arithmetic = formula.is_Add or formula.is_Mul or (formula.is_Pow and formula.exp.is_Rational)
    way = _with_arguments_simplified if is_arithmetic else simplified
    arguments = tuple(way(part, conditions) if isinstance(part, sp.Expr) else part for part in formula.args)
    return formula if arguments == formula.args else formula.func(*arguments)


def _in_square_roots(formula: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    """The variable z or s is complex, so no root of it is touched."""
    roots = (part for part in formula.atoms(sp.Pow, sp.Abs) if not (part.is_Pow and part.exp.is_Integer))
    if any(part.args[0].free_symbols & {z, s} - conditions.parameters for part in roots):
        return []
    writer = ShortForms(conditions.reasoning.new_roots())
    powers = (
        part.as_base_exp() if part.is_Pow and part.exp.is_Integer else (part, 1) for part in sp.Mul.make_args(formula)
    )
    factors = [(writer.roots.read(base), int(power)) for base, power in powers]
    value = prod((factor**power for factor, power in factors), start=ONE)
    if not writer.roots.roots_in(value):
        return [written(value, conditions)]
    below = (factor if power < 0 else denominator_of(factor) for factor, power in factors)
    divisor = prod((each for each in below if not writer.roots.roots_in(each)), start=ONE)
    return [
        *writer.forms(factors, divisor),
        *(() if conditions.proves(divisor, NONZERO) else writer.forms(factors, ONE)),
    ]


def _by_its_equation(formula: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    """A formula in named constants may need none, which its minimal polynomial shows."""
    if not formula.has(Constant) or formula.free_symbols & VARIABLES - conditions.parameters:
        return []
    polynomial = sp.Poly(minimal_polynomial(formula, y := sp.Dummy(), conditions), y)
    return [compact(scalar(-polynomial.TC() / polynomial.LC()))] if polynomial.degree() == 1 else []


def _by_sympy(formula: sp.Expr, conditions: Conditions) -> list[sp.Expr]:
    """SymPy knows the identities of logarithms, powers and waves. It is told the signs of the letters."""
    has_more = any(not part.is_Pow or not part.exp.is_Integer for part in formula.atoms(sp.Pow, sp.Function))
    if size(formula) > _MAX_SIZE_FOR_SYMPY or not has_more:
        return []
    masks = {constant: sp.Dummy() for constant in outer_atoms(formula, Constant)}
    for letter in formula.free_symbols & conditions.parameters:
        known = _ASSUMPTIONS.get(conditions.signs(scalar(letter)), "real")
        masks[letter] = sp.Dummy(**{known: True}, integer=letter in conditions.integers or None)
    form = sp.simplify(formula.xreplace(masks)).xreplace({mask: own for own, mask in masks.items()})
    return [] if form.has(sp.Piecewise) else [form]
