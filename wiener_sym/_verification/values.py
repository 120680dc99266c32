"""SymPy numbers and sequences as mpmath numbers at the working precision."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import sympy as sp
from mpmath import mpc, mpf
from mpmath.libmp import to_rational
from sympy.core.evalf import pure_complex

from wiener_sym._verification.effort import Meaningless, mp, per_precision, spend

Number: TypeAlias = mpf | mpc
Sampler = Callable[[Number], Number]

_FUNCTIONS = {sp.cos: mp.cos, sp.sin: mp.sin, sp.exp: mp.exp, sp.Abs: abs, sp.atan: mp.atan, sp.acos: mp.acos}
_FUNCTIONS |= {sp.conjugate: mp.conj, sp.cosh: mp.cosh, sp.sinh: mp.sinh, sp.log: mp.log}
_GUARD_BITS = 16
# A sum that cancels in this many bits beyond the working precision is taken to be zero.
_MAX_CANCELLED_BITS = 8192
_COST_OF_A_NODE = 50
# A geometric sequence is worked out afresh after so many steps, so that rounding errors do not build up.
_MOST_STEPS = 32


def to_mpmath(number: sp.Expr) -> Number:
    return +_value(number, mp.prec + _MAX_CANCELLED_BITS)


@per_precision(1 << 14)
def _value(number: sp.Expr, most_bits: int) -> Number:
    if number.is_Rational:
        # Digits that cannot count are dropped first, because mpmath would divide all of them.
        extra = max(min(number.p.bit_length(), number.q.bit_length()) - mp.prec - _GUARD_BITS, 0)
        return mp.mpf(number.p >> extra) / (number.q >> extra)
    if number.is_Add:
        return _sum(number.args, most_bits)
    if number.is_Mul:
        return mp.fprod(_value(factor, most_bits) for factor in number.args)
    if number.is_Pow:
        return _value(number.base, most_bits) ** _value(number.exp, most_bits)
    if number.func in _FUNCTIONS:
        return _FUNCTIONS[number.func](_value(number.args[0], most_bits))
    rounded = number.evalf(mp.dps + 3)
    parts = pure_complex(rounded, or_real=True) or rounded.as_real_imag()
    if not all(part.is_Number and part.is_finite for part in parts):
        raise Meaningless(f"{str(number)[:60]} is not a finite number")
    real, imaginary = (mp.mpf(part._to_mpmath(mp.prec)) for part in parts)
    return mp.mpc(real, imaginary) if imaginary else real


def _sum(terms: Sequence[sp.Expr], most_bits: int) -> Number:
    """Add at a precision that rises until it covers what cancels."""
    wanted = bits = mp.prec
    while True:
        with mp.workprec(bits):
            values = [_value(term, most_bits) for term in terms]
            total = mp.fsum(values)
        if not any(values) or abs(total) > mp.ldexp(largest_size(values), wanted - bits - _GUARD_BITS):
            return total
        if bits >= most_bits:
            return mp.zero
        bits *= 2


def largest_size(values: Sequence[Number]) -> Number:
    return max(map(abs, values), default=mp.zero)


def samples_of(sequence: sp.Expr, index: sp.Symbol, lags: Sequence[Number]) -> list[Number]:
    sampler = _sampler(sequence, index)
    return [_sample(sampler, sequence, index, lag) for lag in lags]


def _sample(sampler: Sampler, sequence: sp.Expr, index: sp.Symbol, lag: Number) -> Number:
    try:
        return mp.mpmathify(sampler(lag))
    except ZeroDivisionError:
        return mp.fsum(_limit(term, index, lag) for term in sp.Add.make_args(sequence))


def _limit(term: sp.Expr, index: sp.Symbol, lag: Number) -> Number:
    """At 0/0, as in sin(k)/k, a sequence means its limit."""
    value = term.xreplace({index: _exact(lag)})
    if value is sp.nan:
        near = sp.Dummy(real=True)
        value = sp.limit(term.xreplace({index: near}), near, _exact(lag))
    return to_mpmath(value)


def _exact(lag: Number) -> sp.Expr:
    return sp.Integer(lag) if isinstance(lag, int) else sp.Rational(*to_rational(lag._mpf_))


def turning_points(sequence: sp.Expr, index: sp.Symbol) -> list[int]:
    """Return the lags at which a formula has an impulse, a step or a corner."""
    switches = sequence.atoms(sp.KroneckerDelta, sp.Heaviside, sp.Abs)
    return [lag for switch in switches if (lag := _turning_point(switch, index)) is not None]


def _turning_point(switch: sp.Expr, index: sp.Symbol) -> int | None:
    argument = switch.args[0] - switch.args[1] if isinstance(switch, sp.KroneckerDelta) else switch.args[0]
    offset, rest = argument.as_coeff_Add()
    if not offset.is_Integer or rest not in (index, -index):
        return None
    return int(-offset if rest == index else offset)


def _sampler(formula: sp.Expr, index: sp.Symbol) -> Sampler:
    if not formula.has(index):
        constant = int(formula) if formula.is_Integer else to_mpmath(formula)
        return lambda lag: constant
    if formula == index:
        return lambda lag: lag
    if formula.is_Add:
        return _sum_sampler(formula, index)
    if formula.is_Mul:
        return _product_sampler(formula, index)
    if formula.is_Pow:
        # SymPy writes 0^-n as zoo^n.
        pair = (sp.S.Zero, -formula.exp) if formula.base is sp.zoo else formula.args
        base, exponent = (_sampler(part, index) for part in pair)
        if pair[0] == index and pair[1].is_Integer:
            return lambda lag: whole_power(mp.convert(lag), int(pair[1]))
        if pair[1] == index and pair[0].is_number and base(0):
            return _stepping(lambda lag: mp.power(base(0), lag), base(0))
        return lambda lag: mp.power(base(lag), exponent(lag))
    if isinstance(formula, sp.KroneckerDelta):
        left, right = (_sampler(part, index) for part in formula.args)
        return lambda lag: int(left(lag) == right(lag))
    if isinstance(formula, sp.Heaviside):
        time, at_zero = (_sampler(part, index) for part in formula.args)
        return lambda lag: int(time(lag) > 0) if time(lag) else at_zero(lag)
    if formula.func in _FUNCTIONS:
        function, argument = _FUNCTIONS[formula.func], _sampler(formula.args[0], index)
        if formula.func is sp.cos and _is_real_line(formula.args[0], index):
            phasor = _stepping(lambda lag: mp.expj(argument(lag)), mp.expj(argument(1) - argument(0)))
            return lambda lag: phasor(lag).real if isinstance(lag, int) else function(argument(lag))
        return lambda lag: function(argument(lag))
    return lambda lag: to_mpmath(formula.xreplace({index: _exact(lag)}))


@per_precision(1 << 12)
def whole_power(base: Number, power: int) -> Number:
    """A polynomial needs every power, and each is one product of two that are known."""
    if abs(power) < 2:
        return base**power
    return whole_power(base, power // 2) * whole_power(base, power - power // 2)


def _is_real_line(formula: sp.Expr, index: sp.Symbol) -> bool:
    offset, rest = formula.as_independent(index, as_Add=True)
    slope, variable = rest.as_independent(index, as_Add=False)
    return variable == index and not any(to_mpmath(number).imag for number in (offset, slope))


def _stepping(geometric: Sampler, ratio: Number) -> Sampler:
    """From one whole lag to the next, a geometric sequence takes one product."""
    last_lag, last_value = None, mp.zero

    def sample(lag: Number) -> Number:
        nonlocal last_lag, last_value
        is_next = isinstance(lag, int) and lag - 1 == last_lag and lag % _MOST_STEPS
        last_lag, last_value = lag, last_value * ratio if is_next else geometric(lag)
        return last_value

    return sample


def _sum_sampler(formula: sp.Expr, index: sp.Symbol) -> Sampler:
    """Impulses are filed by lag, or a long FIR filter would cost the square of its length."""
    impulses: dict[int | None, list[Sampler]] = {None: []}
    for term in formula.args:
        deltas = [factor for factor in sp.Mul.make_args(term) if isinstance(factor, sp.KroneckerDelta)]
        lag = _turning_point(deltas[0], index) if deltas else None
        impulses.setdefault(lag, []).append(_sampler(term, index))

    def sample(lag: Number) -> Number:
        terms = impulses[None] + impulses.get(lag, [])
        spend(_COST_OF_A_NODE * len(terms))
        return sum(term(lag) for term in terms)

    return sample


def _product_sampler(formula: sp.Expr, index: sp.Symbol) -> Sampler:
    """Where a step or an impulse is zero, the rest need not even have a value."""
    switches, rest = sp.sift(formula.args, lambda part: isinstance(part, sp.Heaviside | sp.KroneckerDelta), binary=True)
    gates, others = ([_sampler(factor, index) for factor in side] for side in (switches, rest))

    def sample(lag: Number) -> Number:
        product = 1
        for gate in gates:
            product *= gate(lag)
        for factor in others if product else ():
            product *= factor(lag)
        return product

    return sample
