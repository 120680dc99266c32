"""The order in which terms and factors are written."""

from collections.abc import Sequence
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._printing.conventions import CONVENTIONS, Key
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import At, Factors, Summed
from wiener_sym._symbols import Time, omega

# The kinds of term in a function of time, in the order in which they are written.
_IMPULSE, _SIGNAL, _FORWARD, _BACKWARD, _CONSTANT = range(5)


@lru_cache(maxsize=16384)
def varies(expr: sp.Basic, time: Time) -> bool:
    """Say whether a formula depends on z or s, the time or the lag."""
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
    """Return a cheap stand-in for SymPy's sort key, which would walk a named constant's rows."""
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
    """Return a formula's arguments, with those that do not vary in one piece."""
    if not (varies(value, time) and (value.is_Add or value.is_Mul)):
        return value.args
    return terms_of(value, time) if value.is_Add else [fixed_part(value, time), *moving_part(value, time)]


def ordered_terms(terms: list[sp.Expr], time: Time) -> list[sp.Expr]:
    powers = [_power_of_variable(term, time) for term in terms]
    if any(powers):
        pairs = zip(CONVENTIONS[time].keys_of_powers(powers, terms), terms, strict=True)
        keys = [(*key, *_plain_key(term)) for key, term in pairs]
    elif any(term.has(omega) for term in terms):
        keys = [(*_harmonic_key(term, time), *_plain_key(term)) for term in terms]
    elif varying := [term for term in terms if varies(term, time)]:
        has_one_mode = len(varying) == 1 and not varying[0].has(AppliedUndef, sp.DiracDelta)
        plus_first = CONVENTIONS[time].puts_plus_first and has_one_mode
        keys = [(plus_first and term.could_extract_minus_sign(), *_sequence_key(term, time)) for term in terms]
    else:
        keys = list(map(_plain_key, terms))
    return [terms[place] for place in sorted(range(len(terms)), key=keys.__getitem__)]


def _harmonic_key(term: sp.Expr, time: Time) -> Key:
    """Multiples and powers of the frequency rise, and a cosine comes before its sine."""
    moving = moving_part(term, time)
    if len(moving) != 1:
        return len(moving), 0, False
    base, power = moving[0].as_base_exp() if moving[0].is_Pow else (moving[0], 1)
    multiple = (base.args[0] if isinstance(base, sp.exp | sp.cos | sp.sin) else base).as_coeff_Mul()[0]
    return 1, abs(multiple) * (power if base == omega else 1), isinstance(base, sp.sin)


def _plain_key(term: sp.Expr) -> Key:
    weight, rest = term.as_coeff_Mul()
    has_root = any(f.is_Pow and not f.exp.is_Integer for f in sp.Mul.make_args(rest))
    return (rest.has(sp.I), bool(weight < 0), rest != 1 and not _is_number(term), has_root, size(rest), _name(rest))


def _is_number(value: sp.Expr) -> bool:
    """A number that is kept apart in working counts too."""
    return bool(value.is_number or (isinstance(value.as_base_exp()[0], Factors) and not value.free_symbols))


def _sequence_key(term: sp.Expr, time: Time) -> Key:
    moving = moving_part(term, time)
    for factor in moving:
        if isinstance(factor, sp.KroneckerDelta):
            place, moment = sorted(factor.args, key=lambda argument: len(argument.free_symbols))
            return _IMPULSE, "", int((place - moment).as_coeff_Add()[0])
        if isinstance(factor, sp.DiracDelta):
            return _IMPULSE, "", -int(sum(factor.args[1:]))
        if isinstance(factor, sp.Derivative):
            return _SIGNAL, _name_of_signal(factor.expr), -int(factor.derivative_count)
        if isinstance(factor, AppliedUndef):
            shift, _ = factor.args[0].as_coeff_Add()
            return _SIGNAL, _name_of_signal(factor), -int(shift) if CONVENTIONS[time].puts_latest_first else 0
    if not moving:
        return _CONSTANT, "", 0
    steps = [factor for factor in moving if isinstance(factor, sp.Heaviside)]
    if rates := _rates(moving, time):
        # The step of an anticausal mode is zero at t = 0.
        return _BACKWARD if any(step.args[1:] == (0,) for step in steps) else _FORWARD, "", 0, *rates, term.has(sp.sin)
    is_backward = any(step.args[0].as_coeff_Add()[1].could_extract_minus_sign() for step in steps)
    shape = sp.Mul(*moving)
    return _BACKWARD if is_backward else _FORWARD, "", -size(shape) if shape.is_polynomial() else size(shape)


def _name_of_signal(signal: AppliedUndef) -> str:
    """The estimate comes before every other signal."""
    return "" if signal.name.endswith("_hat") else signal.name


def _rates(factors: list[sp.Expr], time: Time) -> list[float]:
    """Return those rates of a mode that are numbers, so that the slowest mode can come first."""
    arguments = (f.args[0] for kind in CONVENTIONS[time].with_rates for f in factors if isinstance(f, kind))
    parts = (term for argument in arguments for term in sp.Add.make_args(argument) if varies(term, time))
    rates = (fixed_part(term, time) for term in parts)
    return [float(abs(evaluate(rate, 6))) for rate in rates if rate.is_number]


def factor_key(factor: sp.Expr, time: Time) -> Key:
    """The factors that do not vary come first."""
    return (1, *_varying_factor_key(factor, time)) if varies(factor, time) else (0, *_fixed_factor_key(factor))


def _fixed_factor_key(factor: sp.Expr) -> Key:
    base, exponent = factor.as_base_exp()
    is_root_of_letters = factor.is_Pow and not exponent.is_Integer and not factor.is_number
    kind = isinstance(factor, Summed), not factor.is_Rational, is_root_of_letters, not _is_number(factor)
    # Books write a time last, as in exp(-a T).
    return *kind, bool(exponent.free_symbols), size(base), _name(base)[0] == "T", _name(base)


def _varying_factor_key(factor: sp.Expr, time: Time) -> Key:
    """The order is variables, brackets, exponentials, waves, other functions, and last steps and sums."""
    conventions, (base, exponent) = CONVENTIONS[time], factor.as_base_exp()
    kinds = (
        base in time.variables or isinstance(base, conventions.like_variables),
        base.is_Add and not varies(exponent, time),
        varies(exponent, time),
        isinstance(base, sp.cos | sp.sin),
        not isinstance(base, sp.Heaviside | Summed),
    )
    rank = next((place for place, fits in enumerate(kinds) if fits), len(kinds))
    terms = sp.Add.make_args(base)
    is_mirrored = any(conventions.is_mirrored(t, _power_of_variable(t, time)) for t in terms if varies(t, time))
    weight = sum(abs(term.as_coeff_Mul()[0]) for term in terms)
    return rank, is_mirrored, weight, size(base), _name(base)
