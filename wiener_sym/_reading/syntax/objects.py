"""Numbers and SymPy expressions as trees, so that they meet the same rules and limits as text."""

import numbers
from collections.abc import Container
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym import _limits
from wiener_sym._algebra.sided.roots import Root
from wiener_sym._errors import ModelError, ParseError, UnsupportedError
from wiener_sym._reading.syntax.numerals import machine_numeral
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import USE_CONTINUOUS, SourceText, shortened
from wiener_sym._reading.text.vocabulary import FUNCTIONS, NOTATIONS
from wiener_sym._symbols import Time

_OPERATIONS = {sp.Add: "sum", sp.Mul: "product", sp.Pow: "power"}
# One bracket in text is a sum in a product in a power.
_LEVELS_PER_BRACKET = 3


def unwrapped(value: object) -> Any:
    """Return the one element of a NumPy array without dimensions, and the expression of a SymPy polynomial."""
    if isinstance(value, sp.Poly):
        return value.as_expr()
    return value[()] if getattr(value, "shape", None) == () and hasattr(value, "__len__") else value  # type: ignore[index]


class ObjectReader:
    """A converter of values to trees, which keeps the ``symbols`` that it meets. With ``samples`` it reads x(n)."""

    def __init__(self, time: Time, *, samples: bool = False) -> None:
        self._time = time
        self._notation = NOTATIONS[time.name]
        self.symbols: dict[sp.Symbol, None] = {}
        self._samples = samples
        self._count = 0

    def tree(self, value: object) -> Node:
        value = unwrapped(value)
        if isinstance(value, sp.Expr) and not value.is_Matrix:
            return self._expression(value, 0)
        if not isinstance(value, bool):
            if isinstance(value, numbers.Real | Decimal):
                return Node("number", machine_numeral(value))
            if isinstance(value, numbers.Complex):
                real, imaginary = (Node("number", machine_numeral(part)) for part in (value.real, value.imag))
                turned = Node("product", None, (imaginary, Node("constant", sp.I)))
                return Node("sum", None, (real, turned)) if value.imag else real
        what = str(value) if value is None or isinstance(value, bool) else f"a {type(value).__name__}"
        raise ParseError(f"A formula is needed here, not {what}. Give text, a number or a SymPy expression.")

    def own_symbols(self, variables: Container[str]) -> tuple[sp.Symbol, ...]:
        """Return the parameters that carry the user's own assumptions."""
        return tuple(
            symbol
            for symbol in self.symbols
            if symbol != sp.Symbol(symbol.name) and self._name_of(symbol) not in variables
        )

    def _expression(self, expr: sp.Expr, depth: int) -> Node:
        self._count += 1
        _limits.FORMULA_LENGTH.check(self._count)
        _limits.NESTING.check(depth // _LEVELS_PER_BRACKET)
        if expr.is_Symbol:
            self._keep(expr)
            return Node("name", self._name_of(expr))
        if expr.is_Rational or expr.is_Float:
            return Node("number", machine_numeral(expr))
        if expr in (sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise ModelError(f"The formula holds {expr}, which is not a finite number. Look for a division by zero.")
        if isinstance(expr, sp.CRootOf):
            _limits.ORDER.check(expr.poly.degree())
            return Node("constant", Root.like(expr))
        if not self._time.is_continuous:
            _refuse_in_discrete_time(expr)
        elif tree := self._in_continuous_time(expr, depth):
            return tree
        name = shortened(type(expr).__name__)
        if isinstance(expr, AppliedUndef):
            if not self._samples or len(expr.args) != 1:
                raise ParseError(f"{name} is not a known function. Write the formula out.")
            kind, value = "sample", name
        elif expr.func in _OPERATIONS:
            kind, value = _OPERATIONS[expr.func], None
        elif name in FUNCTIONS and type(expr) is getattr(sp, name, None):
            kind, value = "call", FUNCTIONS[name]
        else:
            return self._opaque(expr, name)
        return Node(kind, value, tuple([self._expression(part, depth + 1) for part in expr.args]))

    def _in_continuous_time(self, expr: sp.Expr, depth: int) -> Node | None:
        """Convert a derivative or a Piecewise, and refuse a KroneckerDelta. Return None for anything else."""
        if isinstance(expr, sp.KroneckerDelta):
            raise SourceText(self._time).discrete_refusal(0, "KroneckerDelta")
        if isinstance(expr, sp.Derivative) and isinstance(expr.expr, AppliedUndef) and len(expr.variable_count) == 1:
            variable, order = expr.variable_count[0]
            if order.is_Integer and expr.expr.has(variable):
                _limits.ORDER.check(int(order))
                return Node("derivative", int(order), (self._expression(expr.expr, depth + 1),))
        steps = _in_steps(expr) if isinstance(expr, sp.Piecewise) else None
        return None if steps is None else self._expression(steps, depth + 1)

    def _keep(self, symbol: sp.Symbol) -> None:
        is_declared_otherwise = symbol.is_extended_real is False or (symbol.is_complex and not symbol.is_real)
        if is_declared_otherwise and self._name_of(symbol) != self._time.variable.name:
            raise UnsupportedError(
                f"The symbol {shortened(symbol.name)} is declared complex or not real, and parameters are real. "
                "Write a complex one as a + I*b, with real a and b."
            )
        self.symbols[symbol] = None

    def _name_of(self, symbol: sp.Symbol) -> str:
        return self._notation.symbol_names.get(symbol.name, symbol.name)

    def _opaque(self, expr: sp.Expr, name: str) -> Node:
        """Pass through a constant of some other class, such as pi or a root of a polynomial."""
        symbols = sorted(expr.free_symbols, key=str)
        is_unevaluated = isinstance(expr, sp.Sum | sp.Product | sp.Integral | sp.Derivative | sp.Limit)
        variables = {variable.name for variable in self._time.variables}
        if is_unevaluated or any(not s.is_Symbol or self._name_of(s) in variables for s in symbols):
            switches = self._notation.sympy_switches
            raise UnsupportedError(
                f"SymPy's {name} is not read in a formula. Write it with powers, Abs, cos, {switches}."
            )
        for symbol in symbols:
            self._keep(symbol)
        swaps = {symbol: sp.Symbol(symbol.name) for symbol in symbols if symbol != sp.Symbol(symbol.name)}
        swaps |= {number: machine_numeral(number).value for number in expr.atoms(sp.Float)}
        return Node("constant", expr.xreplace(swaps) if swaps else expr)


def _refuse_in_discrete_time(expr: sp.Expr) -> None:
    if type(expr) is sp.Heaviside and expr.args[1] == sp.S.Half:
        raise ParseError(
            "This is ambiguous: SymPy's Heaviside(n) is 1/2 at n = 0, but the unit step is 1 there. "
            "Write Heaviside(n, 1), and subtract KroneckerDelta(n, 0)/2 if the half is meant."
        )
    if type(expr) is sp.DiracDelta and len(expr.args) > 1:
        raise UnsupportedError(f"The derivative of an impulse has no meaning in discrete time. {USE_CONTINUOUS}")


def _in_steps(expr: sp.Piecewise) -> sp.Expr | None:
    """Write a Piecewise with steps. Return None unless every condition is made of inequalities."""
    total, remaining = sp.S.Zero, sp.S.One
    for value, condition in expr.args:
        bounds = () if condition is sp.true else sp.And.make_args(condition)
        if not all(isinstance(bound, sp.Lt | sp.Le | sp.Gt | sp.Ge) for bound in bounds):
            return None
        gaps = [bound.gts - bound.lts for bound in bounds]
        inside = sp.Mul(*map(sp.Heaviside, gaps))
        total += value * inside * remaining
        remaining *= sp.Heaviside(-gaps[0]) if len(gaps) == 1 else 1 - inside
    return total
