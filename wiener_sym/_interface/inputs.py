"""From what a user passes to what the theory takes."""

import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice
from typing import Any, Protocol, SupportsComplex, SupportsFloat, SupportsIndex, TypeAlias, cast

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import conjugate
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.systems.support import Support
from wiener_sym._errors import DoubtfulModelError, ModelError, UnsupportedError
from wiener_sym._limits import ORDER, SAMPLED_TIMES, SHIFT, TAPS
from wiener_sym._printing.labels import GREEK
from wiener_sym._printing.one_line import approximate
from wiener_sym._reading import (
    STAND_INS,
    Formula,
    parameter_name,
    read_assumptions,
    read_scalar,
    value_set_for,
    values_in_use,
)
from wiener_sym._symbols import DISCRETE, Time, z
from wiener_sym._theory.spectra.validity import require_defined
from wiener_sym._theory.transforms.leads import Pieces, pieces_of, require_positive_letters

_LETTER = re.compile(r"[^\W\d_](\d*|_\w+)")
_NO_COUNTS = {"n": "the time", "k": "the lag", "z": "the variable of the z-transform", "omega": "the frequency"}
_NO_COUNTS |= dict.fromkeys("ij", "the imaginary unit")


class LinearSystem(Protocol):
    """A filter of SciPy or python-control."""

    @property
    def dt(self) -> object: ...


# Text, a SymPy expression, a number of Python or NumPy, a list or a (b, a) pair of these, or another library's filter.
FormulaLike: TypeAlias = str | sp.Basic | SupportsFloat | SupportsComplex | Iterable[object] | LinearSystem
# A number of taps or their lags, or a list with either for each channel.
Taps: TypeAlias = int | Iterable[int] | Iterable[int | Iterable[int]]
# Text such as "0 < a < 1, r > 0", or SymPy relations.
Assumptions: TypeAlias = str | sp.Basic | Iterable[str | sp.Basic] | None


def conditions_for(assume: Assumptions, *formulas: Formula, given: Conditions | Time) -> Conditions:
    """Add what is assumed, and what the formulas need, to the conditions that are ``given`` or to none in that time."""
    time = given if isinstance(given, Time) else given.time
    relations, own = read_assumptions(assume, time=time)
    symbols = [*(symbol for formula in formulas for symbol in formula.own_symbols), *own]
    conditions = Conditions.assumed(relations, symbols, time=time)
    conditions.remarks = tuple(dict.fromkeys(formula.remark for formula in formulas if formula.remark))
    conditions.typed_frequency = next((formula.frequency for formula in formulas if formula.frequency), "")
    conditions.typed_notation = {role: name for formula in formulas[::-1] for role, name in formula.notation}
    conditions = conditions if isinstance(given, Time) else given.joined(conditions)
    for formula in formulas:
        if time.is_continuous and formula.expr.is_number and is_complex_formula(formula.expr):
            raise UnsupportedError("Complex values work in discrete time only.")
        require_defined(formula.expr, conditions)
    typed = [*formulas, *values_in_use()]
    conditions.given_numbers = conditions.given_numbers.union(*map(_numbers_in, typed))
    conditions.given_decimals = conditions.given_decimals.union(*(formula.typed_decimals for formula in typed))
    conditions.typed_fractions = conditions.typed_fractions.union(*(formula.typed_fractions for formula in typed))
    return conditions


def filter_notation(formula: Formula) -> dict[str, str]:
    """Give the role of the W in a left side W(z), or of the w in w(n), where that is the filter of the result."""
    if len(formula.head) != 1 or formula.name:
        return {}
    return {"transfer" if formula.head.isupper() else "taps": formula.head}


def _numbers_in(formula: Formula) -> set[sp.Rational]:
    """Give the numbers as typed and as worked out, so 9/10 gives 0.9. SymPy may keep (1/2)^|k| as 2^-|k|."""
    reciprocals = (1 / power.base for power in formula.expr.atoms(sp.Pow) if power.base.is_Integer and power.base)
    return {abs(number) for number in (*formula.numbers, *formula.expr.atoms(sp.Rational), *reciprocals)}


@contextmanager
def doubting(*formulas: Formula) -> Iterator[None]:
    """When a model is invalid and its text may have lost a superscript, the text is the likelier fault."""
    try:
        yield
    except ModelError as error:
        doubt = next((formula.doubt for formula in formulas if formula.doubt), None)
        if doubt is None:
            raise
        raise DoubtfulModelError(f"{error} {doubt}") from None


def require_discrete(time: Time, what: str) -> None:
    if time.is_continuous:
        raise UnsupportedError(f"{what} belongs to discrete time, and this problem is in continuous time.")


def values_of(*formulas: Formula) -> list[Scalar]:
    return scalars(formula.expr for formula in formulas)


def rational(formula: Formula, time: Time) -> RationalFunction:
    return _within_limits(RationalFunction.from_expr(formula.expr, time))


def _within_limits(function: RationalFunction) -> RationalFunction:
    excess = abs(function.delay) - function.top.degree - function.bottom.degree
    (ORDER if function.time.is_continuous else SHIFT).check(excess)
    return function


def with_leads(formula: Formula, conditions: Conditions) -> Pieces:
    """Take a formula apart into a rational function for each lead. In z, one such function holds every shift."""
    if not conditions.time.is_continuous:
        return {sp.S.Zero: rational(formula, conditions.time)}
    pieces = pieces_of(formula.expr)
    for lead in pieces:
        require_positive_letters(lead, conditions)
    return {lead: _within_limits(part) for lead, part in pieces.items()}


def with_horizons(formula: Formula, conditions: Conditions) -> Pieces:
    """Give the terms of a transfer function, each by the part of its shift that no rational function holds."""
    if conditions.time.is_continuous:
        return with_leads(formula, conditions)
    powers = [f for f in sp.Mul.make_args(formula.expr) if f.is_Pow and f.base == z and f.exp.free_symbols]
    advance, horizon = shift_of(sp.Add(*(power.exp for power in powers)), conditions)
    return {horizon: rational(replace(formula, expr=formula.expr / sp.Mul(*powers)), conditions.time).delayed(-advance)}


def whole_number(value: object, what: str) -> int:
    if isinstance(value, str) and (given := value_set_for(value.strip())) is not None:
        value = given.expr
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, SupportsIndex) and not isinstance(value, bool):
        with suppress(TypeError):
            return operator.index(value)
    raise ModelError(f"{what} must be a whole number, not {str(value)[:40]!r}.")


def letter_of(count: object) -> Formula | None:
    """Read a count that is a letter, such as N, N_1 or nu. Give None for any other, and for one that has a value."""
    name = count.name if isinstance(count, sp.Symbol) else count.strip() if isinstance(count, str) else ""
    is_letter = isinstance(count, sp.Symbol) or _LETTER.fullmatch(name) or name in GREEK
    if not is_letter or value_set_for(name) is not None:
        return None
    if name in _NO_COUNTS:
        raise ModelError(f"{name} is {_NO_COUNTS[name]}, so it cannot be the count. Choose another letter, such as N.")
    formula = read_scalar(count, time=DISCRETE)
    return formula if formula.expr.is_Symbol else None


def with_count(count: Formula, given: Conditions) -> Conditions:
    conditions = conditions_for(None, count, given=given)
    conditions.integers |= {count.expr}
    conditions.require(scalar(count.expr - 1), NONNEGATIVE, "a count is a positive integer")
    return conditions


def lag_of(value: object) -> int:
    lag = whole_number(value, "A lag")
    SHIFT.check(abs(lag))
    return lag


def lags_of(taps: Any) -> tuple[int, ...]:
    if _is_count(taps):
        count = whole_number(taps, "The number of taps")
        TAPS.check(count)
        if count < 1:
            raise ModelError(f"An FIR filter needs at least one tap, not {count}.")
        return tuple(range(count))
    lags: set[int] = set()
    for lag in taps:
        TAPS.check(len(lags) + 1)
        if (lag := lag_of(lag)) in lags:
            raise ModelError(f"The lag {lag} is listed twice.")
        lags.add(lag)
    if not lags:
        raise ModelError("An FIR filter needs at least one tap, and the list of lags is empty.")
    return tuple(sorted(lags))


def support_of(taps: Taps, channels: int) -> Support:
    """Read lags for all the channels, or a list that has a list of lags for each."""
    listed = [taps] if _is_count(taps) else list(islice(cast(Iterable[Any], taps), TAPS.most + 1))
    if all(map(_is_count, listed)):
        support = Support.of(lags_of(listed[0] if _is_count(taps) else listed), channels)
    elif len(listed) != channels:
        raise ModelError(f"Lags are given for {len(listed)} channels, but the problem has {channels}.")
    else:
        is_unused = [isinstance(own, Sized) and not _is_count(own) and len(own) == 0 for own in listed]
        skipped = is_unused if not all(is_unused) else [False] * channels
        support = Support(tuple(() if skip else lags_of(own) for own, skip in zip(listed, skipped, strict=True)))
    TAPS.check(len(support))
    return support


def times_of(taps: object, time: Time) -> list[Formula]:
    """Read the real lags of samples in continuous time."""
    if _is_count(taps):
        raise UnsupportedError(
            "In continuous time, a count does not say when the samples are taken. List their lags: [0, 0.5, 1] "
            "stands for x(t), x(t - 0.5) and x(t - 1)."
        )
    listed = list(islice(cast(Iterable[Any], taps), SAMPLED_TIMES.most + 1))
    if len(listed) == 1 and not _is_count(listed[0]):
        listed = list(islice(listed[0], SAMPLED_TIMES.most + 1))
    SAMPLED_TIMES.check(len(listed))
    if not listed:
        raise ModelError("An FIR filter needs at least one tap, and the list of lags is empty.")
    return [read_scalar(lag, time=time) for lag in listed]


def _is_count(taps: object) -> bool:
    return isinstance(taps, str) or not isinstance(taps, Iterable) or getattr(taps, "shape", None) == ()


def shift_of(shift: sp.Expr, conditions: Conditions) -> tuple[int, sp.Expr]:
    """Part a shift into a whole number and a symbolic rest, which is +m or -m for a positive integer m.

    In continuous time there is no whole part.
    """
    if conditions.time.is_continuous:
        scalar(shift)
        require_positive_letters(shift, conditions)
        return 0, shift
    whole, symbolic = shift.as_coeff_Add()
    if not whole.is_Integer or (symbolic != 0 and symbolic.is_number):
        shown = approximate(shift, time=conditions.time) if shift.has(sp.I) else shift
        raise ModelError(f"A shift must be a whole number of samples, not {shown}.")
    SHIFT.check(abs(int(whole)))
    if symbolic != 0:
        multiple, symbol = symbolic.as_coeff_Mul()
        if not (symbol.is_Symbol and multiple.is_Integer):
            raise UnsupportedError(f"A symbolic shift is one positive integer such as m, or m + 1, not {shift}.")
        conditions.integers |= {symbol}
        conditions.require(scalar(symbol - 1), NONNEGATIVE, "a symbolic shift is a positive integer")
    return int(whole), symbolic


def parameter_named(key: str | sp.Symbol, known: set[sp.Symbol]) -> sp.Symbol:
    names = {symbol.name: symbol for symbol in known}
    names |= {name: names[new] for name, (new, _) in STAND_INS.items() if new in names and name not in names}
    name = key.name if isinstance(key, sp.Symbol) else str(key)
    symbol = names.get(name) or names.get(parameter_name(name))
    if symbol is None:
        have = f"Its parameters are {', '.join(sorted(map(str, known)))}." if names else "It has none."
        raise ModelError(f"The result has no parameter {name!r}. {have}")
    return symbol


def read_substitution(
    values: Mapping[str | sp.Symbol, FormulaLike], known: set[sp.Symbol], time: Time
) -> tuple[dict[sp.Symbol, sp.Expr], list[Formula]]:
    if not isinstance(values, Mapping):
        raise ModelError('subs takes a mapping from names to values, such as {"a": 0.5}.')
    point, formulas = {}, []
    for key, value in values.items():
        symbol = parameter_named(key, known)
        formulas.append(read_scalar(value, time=time))
        point[symbol] = formulas[-1].expr
    for formula, exact in zip(formulas, values_of(*formulas), strict=True):
        if conjugate(exact) != exact:
            shown = approximate(formula.expr, time=time)
            raise ModelError(f"{shown} is not real, and a parameter is. Write a complex one as a + 1j b.")
    return point, formulas
