"""How far each printed decimal of an answer may be from the number that it stands for: as far as its digits allow.

Where the answer computes with a decimal, it is exact if the problem gave that number, and else correctly rounded.
Otherwise a wrong formula could reach the right value.
"""

from collections.abc import Iterator, Mapping, Set
from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.named.forms import like_terms
from wiener_sym._checking.comparing.nearness import NEAR
from wiener_sym._checking.comparing.terms import SWITCHES
from wiener_sym._checking.reading.answer import Answer
from wiener_sym._reading import PrintedDecimal, linear_parts
from wiener_sym._reporting import Verdict
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import s, tau

Decimals = Mapping[sp.Symbol, PrintedDecimal]


def slack_of(decimal: PrintedDecimal, verdict: Verdict) -> sp.Expr:
    if verdict is Verdict.close:
        return max(decimal.value / 1000, decimal.unit if decimal.may_be_cut_short else decimal.unit / 2)
    return decimal.unit / 2 if verdict is Verdict.rounded else sp.S.Zero


def with_given_numbers_exact(answer: Answer, given_numbers: Set[sp.Rational]) -> Answer:
    answer = _with_shifts_tied(answer) if answer.has_terms else answer
    decimals = {decimal.symbol: decimal for decimal in answer.decimals}
    numbers = [part for item in answer.items for part in _coefficients(item, decimals)]
    numbers += [sp.exp(offset) for _, offset in _offsets(answer)] if answer.has_terms else []
    # A radius may be printed as 1/0.8, and a gain as in 0.19/(1.2 (1 - 0.8/z)).
    as_ratio = answer.shape not in (Shape.NUMBER, Shape.LIST)
    worked_out = (part for part in numbers if not _is_printed(part, decimals, as_ratio=as_ratio))
    computed = decimals.keys() & {symbol for part in worked_out for symbol in part.free_symbols}
    exact = {symbol: decimals[symbol].value for symbol in computed if decimals[symbol].value in given_numbers}
    decimals |= {symbol: replace(decimals[symbol], may_be_cut_short=False) for symbol in computed}
    items = tuple(item.xreplace(exact) for item in answer.items)
    return replace(answer, items=items, decimals=tuple(d for symbol, d in decimals.items() if symbol not in exact))


def roughly(answer: Answer) -> Answer:
    """Give the answer the slack that rounded intermediate values could explain."""
    decimals = (replace(d, unit=max(d.unit, 2 * NEAR * d.value), may_be_cut_short=False) for d in answer.decimals)
    return with_given_numbers_exact(replace(answer, decimals=tuple(decimals)), frozenset())


def _offsets(answer: Answer) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Give each exponential and sinusoid with its argument at zero, in the decimals that no rate or switch fixes."""
    whole, variable = sp.Tuple(*answer.items), tau if answer.shape is Shape.SEQUENCE else s
    pinned = _switching_decimals(answer)
    for part in sp.ordered(whole.atoms(sp.exp, sp.Pow, sp.cos, sp.sin, sp.cosh, sp.sinh)):
        argument = part.exp * sp.log(part.base) if part.is_Pow else part.args[0]
        unbarred = argument.replace(sp.Abs, lambda inner: inner if inner.has(variable) else sp.Abs(inner))
        if (line := linear_parts(unbarred, variable)) and line[0] != 0:
            fixed = {d.symbol: d.value for d in answer.decimals if d in pinned or line[0].has(d.symbol)}
            yield part, line[1].xreplace(fixed)


def _switching_decimals(answer: Answer) -> list[PrintedDecimal]:
    switches = [part for part in sp.Tuple(*answer.items).atoms(*SWITCHES, sp.DiracDelta) if part.has(tau)]
    return [decimal for decimal in answer.decimals if any(part.has(decimal.symbol) for part in switches)]


def _with_shifts_tied(answer: Answer) -> Answer:
    """The two decimals in exp(-9 (t - 0.3)) u(t - 0.3) stand for one number."""
    shifts = {decimal.value: decimal.symbol for decimal in _switching_decimals(answer)}
    loose = set().union(*(offset.free_symbols for _, offset in _offsets(answer)))
    tied = {d.symbol: shifts[d.value] for d in answer.decimals if d.symbol in loose and d.value in shifts}
    items = tuple(item.xreplace(tied) for item in answer.items)
    return replace(answer, items=items, decimals=tuple(d for d in answer.decimals if d.symbol not in tied))


def _is_printed(coefficient: sp.Expr, decimals: Decimals, *, as_ratio: bool) -> bool:
    """Tell a printed number from one worked out from decimals. ``as_ratio`` allows one decimal as a divisor."""
    factors = [f for f in sp.Mul.make_args(coefficient) if f not in (-1, sp.pi)]
    above, below = ([f for f in factors if f**power in decimals] for power in (1, -1))
    is_plain = len(above) + len(below) == len(factors) and len(above) <= 1 and len(below) <= int(as_ratio)
    return is_plain or not coefficient.free_symbols


def _coefficients(expr: sp.Expr, decimals: Decimals) -> Iterator[sp.Expr]:
    """Give the formula's largest parts that are real numbers, with like terms taken together."""

    def is_real_number(part: sp.Expr) -> bool:
        return part.free_symbols <= decimals.keys() and not part.has(sp.I)

    if expr.free_symbols.isdisjoint(decimals):
        return
    if is_real_number(expr):
        yield expr
    elif expr.is_Add or expr.is_Mul:
        for others, weight in like_terms(expr, is_real_number).items():
            yield weight
            yield from (coefficient for other in others for coefficient in _coefficients(other, decimals))
    elif expr.is_Pow and is_real_number(expr.base):
        # The number in 0.9^(2m) is 0.9^2.
        rates = (term.as_coeff_Mul()[0] for term in sp.Add.make_args(expr.exp) if term.free_symbols)
        yield expr.base ** max(map(abs, rates), default=1)
        yield from _coefficients(expr.exp, decimals)
    else:
        yield from (coefficient for part in expr.args for coefficient in _coefficients(part, decimals))
