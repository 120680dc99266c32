"""How far each printed decimal of an answer may be from the number that it stands for.

A decimal that is a coefficient by itself has the slack of its digits. One that the answer computes with has less:
none if the problem gave that number, and else only so much as keeps the outcome near what is printed.
"""

from collections.abc import Iterator, Mapping, Set
from dataclasses import replace

import sympy as sp
from flint import ctx

from wiener_sym._algebra.named.forms import like_terms
from wiener_sym._algebra.numeric.balls import ball
from wiener_sym._checking.answers import Answer, Shape
from wiener_sym._checking.evaluation import ball_at, compiled
from wiener_sym._checking.fitting import enclosures
from wiener_sym._checking.terms import SWITCHES
from wiener_sym._errors import WienerError
from wiener_sym._reading import PrintedDecimal
from wiener_sym._reading.impulses import linear_parts
from wiener_sym._reporting import Verdict
from wiener_sym._symbols import s, tau

# Further off than this share of its value, a number is not explained by rounding.
NEAR = sp.Rational(1, 20)
# Books print a gain as a ratio, as in 0.19/(1.2 (1 - 0.8/z)). With two digits each, rounding can move it by a tenth.
_NEAR_FOR_RATIO = sp.Rational(3, 20)
_BITS = 200
_HALVINGS = 12
# A radius may be printed as 1/0.8.
_RADII = (Shape.ROOTS, Shape.REGION)

Decimals = Mapping[sp.Symbol, PrintedDecimal]


def slack_of(decimal: PrintedDecimal, verdict: Verdict) -> sp.Expr:
    if verdict is Verdict.close:
        by_digits = max(decimal.value / 1000, decimal.unit if decimal.significant > 1 else decimal.unit / 2)
    else:
        by_digits = decimal.unit / 2 if verdict is Verdict.rounded else sp.S.Zero
    return min(by_digits, decimal.most_slack)


def with_fair_slack(answer: Answer, given_numbers: Set[sp.Rational]) -> Answer:
    answer = _with_shifts_tied(answer) if answer.has_terms else answer
    decimals = {decimal.symbol: decimal for decimal in answer.decimals}
    exact: dict[sp.Symbol, sp.Rational] = {}
    coefficients = (part for item in answer.items for part in _coefficients(item, decimals))
    computations = [part for part in coefficients if not _is_printed(part, decimals, as_ratio=answer.shape in _RADII)]
    computations += _hidden_gains(answer, decimals) if answer.has_terms else ()
    is_formula = _is_formula(answer)
    for computation in computations:
        is_gain = is_formula and _is_printed(computation, decimals, as_ratio=True)
        if not is_gain:
            exact |= {x: decimals[x].value for x in computation.free_symbols if decimals[x].value in given_numbers}
        rest = computation.xreplace(exact)
        slacks = {symbol: _slack_in_computation(decimals[symbol]) for symbol in rest.free_symbols}
        share = _share_that_stays_near(rest, decimals, slacks, _NEAR_FOR_RATIO if is_gain else NEAR)
        decimals |= {symbol: replace(decimals[symbol], most_slack=share * slack) for symbol, slack in slacks.items()}
    exact |= {symbol: decimal.value for symbol, decimal in decimals.items() if decimal.most_slack == 0}
    items = tuple(item.xreplace(exact) for item in answer.items)
    return replace(answer, items=items, decimals=tuple(d for symbol, d in decimals.items() if symbol not in exact))


def roughly(answer: Answer) -> Answer:
    """With the slack that rounded intermediate values could explain."""
    decimals = (replace(d, unit=max(d.unit, 2 * NEAR * d.value), significant=1) for d in answer.decimals)
    return with_fair_slack(replace(answer, decimals=tuple(decimals)), frozenset())


def _offsets(answer: Answer) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Each exponential and sinusoid with its argument at zero, in the decimals that no rate or switch pins down."""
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


def _hidden_gains(answer: Answer, decimals: Decimals) -> Iterator[sp.Expr]:
    """The slack of the 0.3 in exp(-900 (t - 0.3)) would make up for any weight, and in a cosine for any phase."""
    for part, offset in _offsets(answer):
        is_phase = isinstance(part, sp.cos | sp.sin) and _is_printed(offset, decimals, as_ratio=False)
        if offset.free_symbols and offset.free_symbols <= decimals.keys() and not is_phase:
            yield sp.exp(offset)


def _slack_in_computation(decimal: PrintedDecimal) -> sp.Expr:
    """A whole unit, which a lone decimal is forgiven, would let a wrong formula reach the right value."""
    return min(max(decimal.value / 1000, decimal.unit / 2), decimal.most_slack)


def _is_formula(answer: Answer) -> bool:
    symbols = set().union(*(item.free_symbols for item in answer.items)) - {d.symbol for d in answer.decimals}
    return answer.shape in (Shape.FUNCTION, Shape.SEQUENCE) and bool(symbols)


def _is_printed(coefficient: sp.Expr, decimals: Decimals, *, as_ratio: bool) -> bool:
    """As opposed to worked out from decimals. ``as_ratio`` allows one decimal as a divisor."""
    factors = [f for f in sp.Mul.make_args(coefficient) if f not in (-1, sp.pi)]
    above, below = ([f for f in factors if f**power in decimals] for power in (1, -1))
    is_plain = len(above) + len(below) == len(factors) and len(above) <= 1 and len(below) <= int(as_ratio)
    return is_plain or not coefficient.free_symbols


def _coefficients(expr: sp.Expr, decimals: Decimals) -> Iterator[sp.Expr]:
    """Its largest parts that are real numbers, with like terms taken together."""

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


def _share_that_stays_near(
    number: sp.Expr, decimals: Decimals, slacks: Mapping[sp.Symbol, sp.Expr], near: sp.Rational
) -> sp.Rational:
    def stays_near(share: sp.Rational) -> bool:
        bounds = {x: (ball(decimals[x].value).real, ball(share * slack).real) for x, slack in slacks.items()}
        try:
            with ctx.workprec(_BITS):
                formula = compiled(number, {}, bounds)
                printed = ball_at(formula, {symbol: ball(decimals[symbol].value) for symbol in bounds})
                return abs(ball_at(formula, enclosures(bounds)) - printed) < abs(printed) * ball(near).real
        except WienerError:
            return False

    if not slacks or stays_near(sp.S.One):
        return sp.S.One
    share = sp.S.Zero
    for halving in range(1, _HALVINGS + 1):
        if stays_near(trial := share + sp.S.Half**halving):
            share = trial
    return share
