"""Works out a formula of a derivation from the equations that define its letters."""

from collections.abc import Mapping
from math import comb

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.named.wrappers import Held
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.numeric.conjugates import conjugated, mirrored_formula
from wiener_sym._derivation.identities import FromRoots
from wiener_sym._effort import spend
from wiener_sym._errors import UndecidedError
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import At, Log10, Mirror, Unworked, ordinary
from wiener_sym._symbols import Point, Time, k, tau, z
from wiener_sym._theory.transforms.z_transform import sample_at

Formulas = dict[sp.Basic, sp.Basic]

_MAX_SIZE_SPELLED_OUT, _MAX_SIZE_IN_PARAMETERS = 4000, 60
_COST_OF_A_NODE = 40


def record_definition(formulas: Formulas, left: sp.Basic, right: sp.Basic) -> bool:
    """Record the equation if it is the first for its label, and return whether it is.

    The equation for sigma^2 defines sigma.
    """
    if left.is_Pow and left.exp == 2 and isinstance(left.base, Label):
        left, right = left.base, sp.sqrt(right)
    if not isinstance(left, Label | At | AppliedUndef | sp.Derivative) or left in formulas:
        return False
    if isinstance(left, At) and left.args[0] in formulas:
        return False
    formulas[left] = right
    return True


def variable_of(label: Label, time: Time) -> sp.Symbol:
    return next(variable for variable in time.variables if label.name.endswith(f"({variable})"))


class TooLong(Exception):
    """A formula with its letters spelled out would be too long, or cannot be spelled out."""


class Valuation:
    """Evaluates formulas in the letters that ``formulas`` defines.

    At a ``point`` of the parameters, each letter becomes one exact number that is evaluated only once. With no point,
    the letters are spelled out, unless that gets ``TooLong``.
    """

    def __init__(self, formulas: Mapping[sp.Basic, sp.Basic], point: Point | None, time: Time) -> None:
        self._formulas, self._point, self.time = formulas, point, time
        self.known: dict[sp.Basic, sp.Basic] = {}

    def __call__(self, formula: sp.Basic) -> sp.Basic:
        if formula in self.known:
            return self.known[formula]
        spend(_COST_OF_A_NODE)
        if formula in self._formulas and not isinstance(formula, AppliedUndef | sp.Derivative):
            self.known[formula] = self._whole(self(self._formulas[formula]))
            return self.known[formula]
        if isinstance(formula, Constant) or formula.is_Symbol:
            values = {symbol: self._parameter(symbol) for symbol in formula.free_symbols}
            return formula.xreplace(values) if values else formula
        if isinstance(formula, At):
            return self._at(formula.args[0], self(formula.args[1]))
        if isinstance(formula, Unworked | Log10):
            return self(ordinary(formula))
        if isinstance(formula, sp.Sum):
            return self._sum(formula)
        if not formula.args or formula.is_number:
            return formula
        parts = [self(part) for part in formula.args]
        if isinstance(formula, Mirror):
            return mirrored_formula(parts[0])
        if isinstance(formula, FromRoots):
            return sp.Mul(*(1 - root / z for root in parts[0]))
        needs_real_part = isinstance(formula, sp.Abs | sp.arg | sp.re | sp.im)
        if needs_real_part and self._point == {} and parts[0].free_symbols - self.time.variables:
            # With parameters left, SymPy can take many seconds to look for the real part.
            return formula.func(*parts, evaluate=False)
        numbers, others = sp.sift(parts, lambda part: part.is_number, binary=True)
        if self._point is None or not any(number.has(Constant) for number in numbers):
            return formula.func(*parts)
        # SymPy would evaluate the constants again and again, to learn their signs and their real parts.
        if not others and isinstance(formula, sp.Expr):
            return self._whole(formula.func(*parts, evaluate=False))
        if formula.is_Add or formula.is_Mul:
            return formula.func(self._whole(formula.func(*numbers, evaluate=False)), *others)
        return formula.func(*parts)

    def _parameter(self, symbol: sp.Symbol) -> sp.Expr:
        if isinstance(symbol, Label) or symbol in self.time.variables:
            return symbol
        plain = sp.Symbol(symbol.name)
        return (self._point or {}).get(plain, plain)

    def _whole(self, value: sp.Basic) -> sp.Basic:
        """Return a number as one named constant, which SymPy does not look into."""
        if self._point is None and (size(value) > _MAX_SIZE_SPELLED_OUT or value.has(sp.I, Constant)):
            raise TooLong
        if self._point is None or not isinstance(value, sp.Expr) or not value.is_number or value in (sp.oo, -sp.oo):
            return value
        return value if value.is_Rational or isinstance(value, Constant) else Held.named(0, [value])

    def _at(self, label: Label, argument: sp.Expr) -> sp.Basic:
        if At(label, argument) in self._formulas:
            return self(At(label, argument))
        if label in self._formulas:
            variable, formula = variable_of(label, self.time), self(label)
            is_lag = variable == k and argument.is_Integer
            value = sample_at(formula, int(argument)) if is_lag else formula.xreplace({variable: argument})
            return self._whole(sp.limit(formula, variable, argument) if value is sp.nan and variable == tau else value)
        # Only an autocorrelation is known lag by lag, and R(-k) is R*(k).
        if At(label, -argument) in self._formulas:
            return conjugated(self(At(label, -argument)))
        raise UndecidedError(f"{At(label, argument)} is not defined.")

    def _sum(self, series: sp.Sum) -> sp.Expr:
        """Return the value of a finite sum, or of a series whose terms are a polynomial times a power."""
        (index, first, last), term = series.limits[0], series.function
        first, last = self(first), self(last)
        if not first.is_Integer or not (last.is_Integer or last is sp.oo):
            raise TooLong
        if last.is_Integer:
            return sp.Add(*(self(term.xreplace({index: sp.Integer(i)})) for i in range(first, last + 1)))
        if self._point is None:
            raise TooLong
        powers, others = sp.sift(sp.Mul.make_args(term), lambda f: f.is_Pow and f.exp.has(index), binary=True)
        ratio = self(sp.Mul(*(power.base ** power.exp.diff(index) for power in powers)))
        if not abs(accurate_ball(ratio, 64)) < 1:
            raise UndecidedError("A series does not converge.")
        # Euler's transformation, which is a finite sum for a polynomial times a power.
        weight, start = sp.Mul(*others), self(sp.Mul(*powers).xreplace({index: first}))
        values = [self(weight.xreplace({index: first + i})) for i in range(max(sp.degree(weight, index), 0) + 1)]
        steps = (sum((-1) ** (j - i) * comb(j, i) * values[i] for i in range(j + 1)) for j in range(len(values)))
        return start * sp.Add(*(step * ratio**j / (1 - ratio) ** (j + 1) for j, step in enumerate(steps)))


class NumbersOnly(Valuation):
    """Evaluates what has no parameter. A long value that has one becomes a letter, which SymPy is quick with."""

    def __init__(self, formulas: Mapping[sp.Basic, sp.Basic], time: Time) -> None:
        super().__init__(formulas, {}, time)

    def _whole(self, value: sp.Basic) -> sp.Basic:
        is_constant = isinstance(value, sp.Expr) and not value.free_symbols & self.time.variables
        is_long = is_constant and value.free_symbols and size(value) > _MAX_SIZE_IN_PARAMETERS
        return sp.Dummy() if is_long else super()._whole(value)
