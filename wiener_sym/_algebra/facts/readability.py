"""Which of several equal formulas reads best. One that cancels in floats counts as longer than it is."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp

from wiener_sym._algebra.named.forms import is_root_of_letters, leaves, reads_negative

WEIGHT_OF_CANCELLING, _COST_OF_A_BLEMISH = 1.3, 2


def best_form(forms: Iterable[sp.Expr]) -> sp.Expr:
    """Return the first of the shortest forms."""
    return min(forms, key=lambda form: _length(form) * (WEIGHT_OF_CANCELLING if may_cancel(form) else 1))


def _length(form: sp.Expr) -> float:
    """A fraction under a root in a sum reads worse, and hides that other values have the same root."""
    blemishes = len(_roots_of_fractions(form, is_in_sum=False)) + _is_doubly_negative(form)
    return leaves(form) + _COST_OF_A_BLEMISH * blemishes


def _is_doubly_negative(form: sp.Expr) -> bool:
    """As -x/(a - sqrt(b)) is."""
    sums = (
        base for base, power in (part.as_base_exp() for part in sp.Mul.make_args(form)) if base.is_Add and power.is_odd
    )
    roots = ([term for term in total.args if _has_root(term)] for total in sums)
    return bool(form.is_Mul) and reads_negative(form) and any(own and all(map(reads_negative, own)) for own in roots)


@lru_cache(maxsize=4096)
def _roots_of_fractions(form: sp.Expr, *, is_in_sum: bool) -> frozenset[sp.Expr]:
    parts = form.args if form.is_Add or form.is_Mul or form.is_Pow else ()
    found = frozenset().union(*(_roots_of_fractions(part, is_in_sum=is_in_sum or form.is_Add) for part in parts))
    is_root = is_in_sum and is_root_of_letters(form)
    divides = is_root and any(part.is_Pow and part.exp.is_negative for part in sp.Mul.make_args(form.base))
    return found | {form} if divides else found


@lru_cache(maxsize=4096)
def may_cancel(formula: sp.Expr) -> bool:
    """Say whether a term with a root is subtracted from another, or another from it, as in sqrt(1 + x) - 1."""
    if formula.is_Add and _has_root(formula) and len(set(map(reads_negative, formula.args))) == 2:
        return True
    return bool(formula.is_Add or formula.is_Mul or formula.is_Pow) and any(map(may_cancel, formula.args))


@lru_cache(maxsize=4096)
def _has_root(formula: sp.Expr) -> bool:
    return is_root_of_letters(formula) or any(map(_has_root, formula.args))
