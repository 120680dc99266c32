"""Proofs that two formulas are equal under some conditions. False means that none was found."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from math import lcm

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE
from wiener_sym._algebra.named.forms import has_high_power, in_radicals, square_part
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.rational_function import uncancelled
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._effort import within_work
from wiener_sym._errors import WienerError
from wiener_sym._symbols import DISCRETE, k, z
from wiener_sym._theory.transforms.exponentials import POWERS, settled
from wiener_sym._theory.transforms.z_transform import sample_at

_GIVING_UP = (WienerError, ZeroDivisionError)
_MAX_UNKNOWN_SIGNS = 3
_MAX_OPERATIONS = 600
_WORK_TO_DENEST = 2_000_000
_MAX_LOGARITHM_WEIGHT = 200


def proves_equal(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    # Exact arithmetic is slow with several fourth roots of letters, and these come out whole once signs are known.
    has_high_roots = any(root.free_symbols and root.exp.q > 2 for root in _roots_in(sp.Tuple(first, second)))
    if first == second or (has_high_roots and _holds(_by_known_signs, first, second, conditions)):
        return True
    if vanishes(first - second):
        return True
    if _holds(_by_square_roots, first - second, conditions):
        return True
    if sp.count_ops(first) + sp.count_ops(second) > _MAX_OPERATIONS:
        return False
    if has_high_power(first) or has_high_power(second):
        return False
    unguarded = {guarded: guarded.rows[0][0] for guarded in sp.Tuple(first, second).atoms(Guarded)}
    first, second = (in_radicals(side.xreplace(unguarded)) for side in (first, second))
    ways = (_by_cases, _for_each_shift, _by_logarithms, _by_gains, _by_squares, _by_rewriting, _by_known_signs)
    return any(_holds(way, first, second, conditions) for way in ways)


def _holds(proof: Callable[..., bool], *arguments: object) -> bool:
    try:
        return proof(*arguments)
    except _GIVING_UP:
        return False


def vanishes(difference: sp.Expr) -> bool:
    """Try the quick proof, by exact arithmetic alone, that a formula is zero at every lag k or for every z."""
    if difference.has(k):
        return _holds(lambda: _ends_in_zeros(difference) and _ends_in_zeros(difference.xreplace({k: -k - 1})))
    try:
        return not uncancelled(difference, DISCRETE)
    except _GIVING_UP:
        # Where it is no ratio of polynomials, as with z^m, z can still count as one more parameter.
        return difference.has(z) and _holds(lambda: scalar(difference) == 0)


def _ends_in_zeros(sequence: sp.Expr) -> bool:
    """Prove a sequence zero for k >= 0: no exponential is left after the last switch, and no sample before it."""
    tail, start = settled(sequence)
    return not POWERS.modes_of(tail) and all(scalar(sample_at(sequence, lag)) == 0 for lag in range(start))


def _sign(value: sp.Expr, conditions: Conditions) -> int:
    """Return the sign of a value, and 0 where it is not known."""
    if value.has(k, z, sp.I):
        return 0
    signs = conditions.signs(scalar(value))
    if signs <= NONNEGATIVE:
        return 1
    return -1 if signs <= NONPOSITIVE else 0


def _factors(value: sp.Expr) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    for part in sp.Mul.make_args(value):
        base, power = part.as_base_exp() if part.is_Pow and part.exp.is_Integer else (part, sp.S.One)
        pieces = sp.Mul.make_args(sp.factor(base)) if base.is_rational_function() else (base,)
        for piece in pieces:
            whole = piece.is_Pow and piece.exp.is_Integer
            yield (piece.base, piece.exp * power) if whole else (piece, power)


def _with_roots_apart(expr: sp.Expr, conditions: Conditions) -> sp.Expr:
    """Roots and bars of products become products, as far as the conditions give the factors' signs."""

    def apart(part: sp.Expr) -> sp.Expr:
        is_root = part.is_Pow
        exponent = part.exp if is_root else 1
        outside, inside = [], []
        for base, power in _factors(part.args[0]):
            if sign := _sign(base, conditions):
                outside.append((sign * base) ** (power * exponent))
                inside.append(sp.Integer(sign) ** power)
            elif not is_root or power % 2 == 0:
                outside.append(sp.Abs(base, evaluate=False) ** (power * exponent))
            else:
                inside.append(base**power)
        return sp.Mul(*outside) * (sp.Mul(*inside) ** exponent if is_root else 1)

    def is_root_or_bars(part: sp.Expr) -> bool:
        fits = isinstance(part, sp.Abs) or (part.is_Pow and part.exp.is_Rational and not part.exp.is_Integer)
        return bool(fits and part.free_symbols and not part.has(k, z, sp.I))

    return expr.replace(is_root_or_bars, apart)


def is_root_of_square(part: sp.Expr) -> bool:
    """The field takes |a| and sqrt(a^2) for letters of their own."""
    if not part.free_symbols or part.has(z, k) or not (part.is_Pow and part.exp.is_Rational and part.exp.q == 2):
        return isinstance(part, sp.Abs)
    return not parameters_of(square_part(scalar(part.base))[1])


def without_roots_of_squares(expr: sp.Expr, conditions: Conditions) -> sp.Expr:
    """Take out the roots of squares, as far as the conditions give their signs."""
    return expr.replace(is_root_of_square, lambda root: _with_roots_apart(root, conditions))


def _by_square_roots(difference: sp.Expr, conditions: Conditions) -> bool:
    """Denest the roots. The variable z, and any other function of the lag, counts as one more letter."""
    if not any(root.free_symbols for root in _roots_in(difference)):
        return False
    with_roots = partial(conditions.reasoning.new_roots().read, difference)
    return within_work(_WORK_TO_DENEST, with_roots) == 0


def _by_cases(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    if vanishes(first - second):
        return True
    difference = _with_roots_apart(first - second, conditions)
    bars = [part for part in difference.atoms(sp.Abs) if not part.has(k, z, sp.I)]
    # Only a real value is plus or minus its modulus, and a root of unknown sign may be imaginary.
    roots = (root for part in bars for root in part.atoms(sp.Pow) if not root.exp.is_Integer)
    if len(bars) > _MAX_UNKNOWN_SIGNS or any(_sign(root.base, conditions) != 1 for root in roots):
        return False
    return all(
        vanishes(difference.xreplace({bar: s * bar.args[0] for bar, s in zip(bars, signs, strict=True)}))
        for signs in product((1, -1), repeat=len(bars))
    )


def _for_each_shift(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    """A formula in a shift m >= 1 is a sequence, which tells 4^-m and 2^(-2 m) to be one."""
    difference = first - second
    shifts = [m for m in difference.free_symbols & conditions.integers if conditions.proves(scalar(m - 1), NONNEGATIVE)]
    return len(shifts) == 1 and not difference.has(k, z) and _ends_in_zeros(difference.xreplace({shifts[0]: k + 1}))


def _by_squares(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    same_sign = _sign(first, conditions) * _sign(second, conditions) == 1
    return same_sign and _by_cases(first**2, second**2, conditions)


def _by_gains(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    (gain, shape), (other_gain, other_shape) = (f.as_independent(z, k, as_Add=False) for f in (first, second))
    return shape != 1 and _by_cases(shape, other_shape, conditions) and proves_equal(gain, other_gain, conditions)


def _by_logarithms(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    """A sum of multiples of logarithms is zero when the product of those powers is one."""
    if not (first.has(sp.log) or second.has(sp.log)):
        return False
    names = {logarithm: sp.Dummy() for logarithm in sp.Tuple(first, second, sp.log(10)).atoms(sp.log)}
    weights = sp.expand(((first - second) * sp.log(10)).xreplace(names)).as_coefficients_dict()
    if not weights.keys() <= set(names.values()):
        return False
    unit = sp.gcd(list(weights.values()))
    powers = [(logarithm.args[0], weights.get(name, 0) / unit) for logarithm, name in names.items()]
    if any(abs(power) > _MAX_LOGARITHM_WEIGHT for _, power in powers):
        return False
    numerator, denominator = (sp.Mul(*(base ** max(side * power, 0) for base, power in powers)) for side in (1, -1))
    return proves_equal(numerator, denominator, conditions)


def _by_rewriting(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    """Expand exponents that hold a parameter, and sines and cosines of inverse ones."""
    whole = {symbol: sp.Dummy(integer=True) for symbol in conditions.integers}
    difference = sp.expand(_with_roots_apart(first - second, conditions).xreplace(whole), trig=True, mul=False)
    return vanishes(difference) or (bool(whole) and sp.expand(difference) == 0)


def _by_known_signs(first: sp.Expr, second: sp.Expr, conditions: Conditions) -> bool:
    """SymPy is told what the letters are. A positive one becomes a power, so that its roots come out whole."""
    difference = _with_roots_apart(first - second, conditions)
    index = lcm(*(root.exp.q for root in _roots_in(difference) if root.free_symbols))
    meanings, plain = {}, {}
    for letter in difference.free_symbols - {z, k}:
        sign = _sign(letter, conditions)
        if letter in conditions.integers:
            meanings[letter] = known = sp.Dummy(integer=True)
        elif sign:
            known = sp.Dummy(positive=True)
            meanings[letter] = sign * known**index
        else:
            meanings[letter] = known = sp.Dummy(real=True)
        plain[known] = letter
    rewritten = sp.expand(difference.xreplace(meanings), mul=False, multinomial=False)
    rewritten = rewritten.replace(_is_root_of_sum, lambda root: sp.factor_terms(root.base) ** root.exp)
    return vanishes(sp.powdenest(rewritten).xreplace(plain))


def _roots_in(expr: sp.Basic) -> list[sp.Pow]:
    return [power for power in expr.atoms(sp.Pow) if power.exp.is_Rational and power.exp.q > 1]


def _is_root_of_sum(part: sp.Expr) -> bool:
    return bool(part.is_Pow and part.base.is_Add and not part.exp.is_Integer)
