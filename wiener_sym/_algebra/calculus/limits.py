"""The limit and the series of a formula, as one letter approaches a point from where the conditions allow it."""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.calculus.expanding import LOGARITHM, Expander
from wiener_sym._algebra.calculus.expansion import Expansion, TooFewTerms
from wiener_sym._algebra.calculus.simplifying import simplified
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.relations import describe
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.named.forms import compact, times
from wiener_sym._algebra.scalars.field import ONE, Scalar, plain_expr
from wiener_sym._algebra.scalars.fractions import denominator_of, numerator_of
from wiener_sym._algebra.scalars.inspection import generators_of, parameters_of
from wiener_sym._algebra.scalars.polynomial import polynomial_in
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import ModelError, UndecidedError, UnsupportedError

# Terms may cancel, so a series is worked out again with so many more of them.
_SPARE_TERMS = (1, 2, 4, 8)


class _Approach(NamedTuple):
    """The letter is point + side e, or side/e at infinity. ``conditions`` are those on the other letters near there."""

    letter: sp.Symbol
    point: sp.Expr
    side: int
    conditions: Conditions

    def power_of_small(self, exponent: sp.Rational) -> sp.Expr:
        if self.point.is_infinite:
            return (self.side * self.letter) ** -exponent
        return (self.side * (self.letter - self.point)) ** exponent

    def expansion(self, formula: sp.Expr, order: int, *, or_first_term: bool = False) -> tuple[Expansion, Expander]:
        """Expand until all that is left out is smaller than e^order, or if that will do, than the first term."""
        path = Expansion({Fraction(-1 if self.point.is_infinite else 1): self.side * ONE})
        path += Expansion({} if self.point.is_infinite else {Fraction(0): scalar(self.point)})
        formula = self._with_growth_joined(formula) if self.point.is_infinite else formula
        for spare in _SPARE_TERMS:
            expander = Expander(self.letter, path, self.conditions, max(order + spare, 1))
            with suppress(TooFewTerms):
                series = expander.expand(formula)
                if series.order > order or (or_first_term and series.terms):
                    return series, expander
        raise UndecidedError(
            f"No series is found as {self.letter} tends to {self.point}. The formula may oscillate there, or a root "
            "in its named constants may reach the boundary. Put in numbers near that point with subs()."
        )

    def _with_growth_joined(self, formula: sp.Expr) -> sp.Expr:
        """A cosh grows, as a cosine does if it has an imaginary root. Only its product with a decay has a limit."""
        roots = self.conditions.reasoning.new_roots()
        waves = (own for own in formula.atoms(sp.cos, sp.sin) if own.args[0].has(sp.Pow))
        growing = [
            *formula.atoms(sp.cosh, sp.sinh),
            *(own for own in waves if not roots.is_real(roots.read(own.args[0]))),
        ]
        if not (parts := {own: own.rewrite(sp.exp) for own in growing if own.has(self.letter)}):
            return formula
        formula = formula.xreplace(parts)
        # SymPy would multiply a decay into a denominator.
        masks = {own: sp.Dummy() for own in formula.atoms(sp.exp)}
        spread = sp.expand_mul(sp.expand_multinomial(formula.xreplace(masks)))
        return sp.powsimp(spread.xreplace({mask: own for own, mask in masks.items()}), combine="exp")

    def written(self, value: Scalar) -> sp.Expr:
        sign = sp.Integer(-1 if self.point.is_infinite else 1)
        logarithm = sign * sp.log(self.power_of_small(sign))
        return simplified(compact(value), self.conditions).xreplace({LOGARITHM: logarithm})


def _approaches(letter: sp.Symbol, point: sp.Expr, conditions: Conditions) -> list[_Approach]:
    """List the sides from which the conditions let the letter come, the right one first."""
    own = [fact for fact in conditions.facts if letter in parameters_of(fact.value)]
    found, broken = [], []
    for side in (1, -1) if not point.is_infinite else (1 if point > 0 else -1,):
        near = conditions.without(letter)
        try:
            for fact in own:
                # One that cannot be followed there is left out, which only weakens the proofs.
                with suppress(UndecidedError, UnsupportedError):
                    approach = _Approach(letter, point, side, near)
                    series, expander = approach.expansion(plain_expr(fact.value), 2, or_first_term=True)
                    if series.terms and fact.signs != NONZERO:
                        near.require(expander.leading(series)[1], fact.signs - {0}, fact.reason)
            found.append(_Approach(letter, point, side, near))
        except ModelError:
            broken.append(fact)
    if not found:
        raise ModelError(f"{letter} cannot come near {point}, because of the condition {describe(broken[:1])}.")
    return found


def limit_of(formula: sp.Expr, letter: sp.Symbol, point: sp.Expr, conditions: Conditions) -> sp.Expr:
    """A variable such as t comes from above, as in SymPy. A parameter must give one limit from both sides."""
    is_variable = letter in conditions.time.variables - conditions.parameters
    approaches = _approaches(letter, point, conditions)[: 1 if is_variable else 2]
    first, *others = (_limit(formula, approach) for approach in approaches)
    for other in others:
        is_finite = not sp.Tuple(first, other).has(sp.oo, -sp.oo)
        if other != first and not (is_finite and simplified(first - other, approaches[0].conditions) == 0):
            raise UndecidedError(
                f"The limit is {sp.sstr(first)[:80]} from above and {sp.sstr(other)[:80]} from below. "
                f'Choose a side with assume=, such as "{letter} > {point}".'
            )
    return first


def _limit(formula: sp.Expr, approach: _Approach) -> sp.Expr:
    series, expander = approach.expansion(formula, 0, or_first_term=True)
    if series.lowest > 0:
        return sp.S.Zero
    power, value = series.leading
    if LOGARITHM in generators_of(value):
        in_logarithm = polynomial_in(numerator_of(value), LOGARITHM)
        power, value = Fraction(-1), in_logarithm.leading * (-1) ** in_logarithm.degree / denominator_of(value)
    if power == 0:
        return approach.written(value)
    expander.leading(Expansion({power: value}))
    signs = expander.roots.signs(value) - {0}
    return sp.oo * (min(signs) if len(signs) == 1 else sp.sign(approach.written(value)))


def series_of(formula: sp.Expr, letter: sp.Symbol, point: sp.Expr, order: int, conditions: Conditions) -> sp.Expr:
    """Return the terms below that power, and the order of the rest. The letter comes from above if it may."""
    approach = _approaches(letter, point, conditions)[0]
    series, _ = approach.expansion(formula, order)
    terms = [
        times(approach.written(value), approach.power_of_small(sp.Rational(power)))
        for power, value in series.cut(order).terms.items()
    ]
    is_whole = series.order == float("inf") and len(terms) == len(series.terms)
    return sp.Add(*terms) + (0 if is_whole else sp.Order(approach.power_of_small(sp.Integer(order)), (letter, point)))
