"""The order in which terms and factors are written."""

from collections.abc import Sequence
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import At, Factors, Summed
from wiener_sym._symbols import Time


@lru_cache(maxsize=16384)
def varies(expr: sp.Basic, time: Time) -> bool:
    """Whether it depends on z or s, the time or the lag."""
    if isinstance(expr, Constant):
        return varies(expr.index, time)
    if isinstance(expr, At):
        return varies(expr.args[1], time)
    if isinstance(expr, Label):
        return expr.name.endswith(f"({time.variable})")
    return expr in time.variables or any(varies(part, time) for part in expr.args)


def moving_part(term: sp.Expr, time: Time) -> list[sp.Expr]:
    return [factor for factor in sp.Mul.make_args(term) if varies(factor, time)]


def _power_of_variable(term: sp.Expr, time: Time) -> int | None:
    moving = moving_part(term, time)
    if not moving:
        return 0
    base, exponent = moving[0].as_base_exp()
    return int(exponent) if len(moving) == 1 and base == time.variable and exponent.is_Integer else None


@lru_cache(maxsize=4096)
def _name(expr: sp.Basic) -> tuple[str, int]:
    """A cheap stand-in for SymPy's sort key, which would walk a named constant's rows."""
    if isinstance(expr, Constant):
        return f"~{expr.letter}", int(expr.index) if expr.index.is_Integer else 0
    if expr.is_Symbol:
        return expr.name, 0
    if isinstance(expr, At):
        return str(expr), 0
    return min((_name(argument) for argument in expr.args if not argument.is_Rational), default=("", 0))


def terms_of(value: sp.Add, time: Time) -> list[sp.Expr]:
    """In a formula that varies, a constant term such as (1 + sqrt(5))/2 stays in one piece."""
    fixed = [term for term in value.args if not varies(term, time)]
    if len(fixed) in (0, 1, len(value.args)) or not all(term.is_number for term in fixed):
        return list(value.args)
    return [sp.Add(*fixed), *(term for term in value.args if varies(term, time))]


def fixed_part(product: sp.Expr, time: Time) -> sp.Expr:
    return sp.Mul(*(factor for factor in sp.Mul.make_args(product) if not varies(factor, time)))


def parts_of(value: sp.Basic, time: Time) -> Sequence[sp.Basic]:
    """Its arguments, with those that do not vary in one piece."""
    if not (varies(value, time) and (value.is_Add or value.is_Mul)):
        return value.args
    return terms_of(value, time) if value.is_Add else [fixed_part(value, time), *moving_part(value, time)]


def ordered_terms(terms: list[sp.Expr], time: Time) -> list[sp.Expr]:
    powers = [_power_of_variable(term, time) for term in terms]
    if any(powers) and time.is_continuous:
        # Powers of s fall, unless the sum would then open with a minus sign, as a - s would.
        top = max(zip(powers, terms, strict=True), key=lambda pair: pair[0] or 0)[1]
        rising = top.could_extract_minus_sign() and not all(term.could_extract_minus_sign() for term in terms)
        keys = _by_power(powers, terms, rising=rising)
    elif any(powers):
        # 1 - a z rises, as the mirror image of 1 - a z^-1. Everything else falls.
        if None not in powers and set(powers) == {-p for p in powers if p is not None}:
            keyed = [((abs(p or 0), -(p or 0), _plain_key(t)), t) for p, t in zip(powers, terms, strict=True)]
            return [term for _, term in sorted(keyed, key=lambda pair: pair[0])]
        negative = {p for p, term in zip(powers, terms, strict=True) if term.could_extract_minus_sign()}
        rising = all(p is not None and p >= 0 for p in powers) and (
            sp.S.One in terms
            or (set(powers) == {0, 1} and not negative)
            or (0 in powers and 0 not in negative and negative == {max(p or 0 for p in powers)})
        )
        keys = _by_power(powers, terms, rising=rising)
    elif any(varies(term, time) for term in terms):
        keys = [_sequence_key(term, time) for term in terms]
        moving = [term for term in terms if varies(term, time)]
        if time.is_continuous and len(moving) == 1 and not moving[0].has(AppliedUndef, sp.DiracDelta):
            keys = [(term.could_extract_minus_sign(), *key) for term, key in zip(terms, keys, strict=True)]
    else:
        keys = [_plain_key(term) for term in terms]
    return [terms[place] for place in sorted(range(len(terms)), key=lambda place: keys[place])]


def _by_power(powers: list[int | None], terms: list[sp.Expr], *, rising: bool) -> list[tuple[object, ...]]:
    return [(p is None, (p or 0) * (1 if rising else -1), *_plain_key(t)) for p, t in zip(powers, terms, strict=True)]


def _plain_key(term: sp.Expr) -> tuple[object, ...]:
    weight, rest = term.as_coeff_Mul()
    has_root = any(f.is_Pow and not f.exp.is_Integer for f in sp.Mul.make_args(rest))
    return (rest.has(sp.I), bool(weight < 0), rest != 1 and not _is_number(term), has_root, size(rest), _name(rest))


def _is_number(value: sp.Expr) -> bool:
    """Also one that is kept apart in working."""
    return bool(value.is_number or (isinstance(value.as_base_exp()[0], Factors) and not value.free_symbols))


def _sequence_key(term: sp.Expr, time: Time) -> tuple[object, ...]:
    moving = moving_part(term, time)
    for factor in moving:
        if isinstance(factor, sp.KroneckerDelta):
            return 0, "", int(next((a for a in factor.args if a.is_Integer), 0))
        if isinstance(factor, sp.DiracDelta):
            return 0, "", -int(sum(factor.args[1:]))
        if isinstance(factor, sp.Derivative):
            return 1, "" if factor.expr.name.endswith("_hat") else factor.expr.name, -int(factor.derivative_count)
        if isinstance(factor, AppliedUndef):
            offset = factor.args[0].as_coeff_Add()[0]
            return 1, "" if factor.name.endswith("_hat") else factor.name, 0 if time.is_continuous else -int(offset)
    if time.is_continuous and (rates := _rates(moving, time)):
        return 2 + any(f.args[1:] == (0,) for f in moving if isinstance(f, sp.Heaviside)), "", 0, *rates
    steps = [factor.args[0] for factor in moving if isinstance(factor, sp.Heaviside)]
    backward = any(step.as_coeff_Add()[1].could_extract_minus_sign() for step in steps)
    return ((2 + backward if moving else 4), "", size(sp.Mul(*moving)) * (-1 if sp.Mul(*moving).is_polynomial() else 1))


def _rates(factors: list[sp.Expr], time: Time) -> list[float]:
    """Those of a mode that are numbers, so that the slowest comes first."""
    arguments = (f.args[0] for kind in (sp.exp, sp.cos, sp.sin) for f in factors if isinstance(f, kind))
    parts = (term for argument in arguments for term in sp.Add.make_args(argument) if varies(term, time))
    return [float(abs(evaluate(rate, 6))) for term in parts if (rate := fixed_part(term, time)).is_number]


def factor_key(factor: sp.Expr, time: Time) -> tuple[object, ...]:
    base, exponent = factor.as_base_exp()
    if not varies(factor, time):
        is_root = factor.is_Pow and not exponent.is_Integer
        return (
            0,
            isinstance(factor, Summed),
            not factor.is_Rational,
            is_root and not factor.is_number,
            not _is_number(factor),
            bool(exponent.free_symbols),
            size(base),
            _name(base),
        )
    kinds = (
        base in time.variables or (time.is_continuous and isinstance(base, sp.Abs)),
        base.is_Add and not varies(exponent, time),
        varies(exponent, time),
        isinstance(base, sp.cos | sp.sin),
    )
    rank = next((place for place, fits in enumerate(kinds) if fits), 4 + isinstance(base, sp.Heaviside | Summed))
    is_mirrored = any((_power_of_variable(term, time) or 0) > 0 for term in sp.Add.make_args(base))
    if time.is_continuous:
        is_mirrored = any(term.could_extract_minus_sign() and varies(term, time) for term in sp.Add.make_args(base))
    weight = sum(abs(term.as_coeff_Mul()[0]) for term in sp.Add.make_args(base))
    return 1, rank, is_mirrored, weight, size(base), _name(base)
