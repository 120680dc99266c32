"""Gives the long values in a printed result letters for their roles, as a book does."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import has_high_power, is_root_of_letters, size
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.scalars.field import within_budget
from wiener_sym._errors import WienerError
from wiener_sym._printing.document import Approximately, Block, Display, Exactly, Where
from wiener_sym._printing.formulas.ordering import fixed_part, moving_part, varies
from wiener_sym._printing.formulas.page_typesetting import LONGEST_PART, LONGEST_VALUE, can_be_shown, fits
from wiener_sym._printing.labels import Annulus, Band, Label
from wiener_sym._printing.style import Style
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.alphabet import Alphabet
from wiener_sym._summaries.gathering import gathered
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, omega, s, z
from wiener_sym._theory.transforms.equality import vanishes

Role = tuple[str, ...]
# A label, its value, and the role of its gain. With no role, it gets no new letters.
_Line = tuple[sp.Basic, sp.Basic, Role | None]
# Takes a value, its role and its subscript, and gives what to write for it.
_Namer = Callable[[sp.Expr, Role, int | None], sp.Expr]

_MOST_LETTERS, _LONGEST_WITH_ROOTS = 12, 50
_LONGEST_UNNAMED, _MAX_SIZE_COMPARED, _MAX_TERMS_COMPARED = 10, 400, 200


class Lettering:
    """The letters of a whole document, so that a letter has one meaning in it and a value has one letter."""

    def __init__(self, names: Iterable[str]) -> None:
        # Each section gives the alphabet its own kind of time.
        self.users_letters = set(names)
        self._alphabet = Alphabet(self.users_letters, DISCRETE)
        self._letters: dict[sp.Expr, Label] = {}

    def section(
        self, lines: Sequence[_Line], style: Style, conditions: Conditions, parameters: set[sp.Symbol]
    ) -> list[Block]:
        """Return the blocks for these lines, with the definitions of the letters that they use."""
        self._style, self._used = style, dict[Label, sp.Expr]()
        self._alphabet.time = conditions.time
        self._alphabet.taken.update(style.notation.letters, map(str, conditions.time.variables - {omega}))
        self._alphabet.taken.update(s.name for _, value, _ in lines for s in value.free_symbols if type(s) is sp.Symbol)
        self._point = next(iter(conditions.points(1, parameters)), None) if parameters else {}
        is_in_shifts = parameters and parameters <= _RULES[conditions.time].shifts(conditions)
        blocks: list[Block] = []
        for left, value, role in lines:
            if is_in_shifts and self._needs_decimals(value):
                blocks.append(Display(left, (gathered(value, parameters),)))
                continue
            if role is not None:
                self._name_parts(value, role)
            lettered = value if value.is_number else _walked(value, role or alphabet.GAIN, self._known, conditions.time)
            blocks.append(Display.of(left, value, lettered))
        definitions = (Display(letter, (Exactly(value), Approximately(value))) for letter, value in self._used.items())
        return [*blocks, Where(tuple(definitions))] if self._used else blocks

    def _needs_decimals(self, value: sp.Basic) -> bool:
        has_roots = any(power.is_number for power in value.atoms(sp.Pow))
        return not can_be_shown(value, self._style) or (has_roots and size(value) > _LONGEST_WITH_ROOTS)

    def _name_parts(self, formula: sp.Basic, role: Role) -> None:
        """Give letters to all the long values in the formula, or to none."""
        found: dict[sp.Expr, tuple[Role, int | None]] = {}

        def collect(value: sp.Expr, role: Role, subscript: int | None) -> sp.Expr:
            is_hopeless = len(found) > _MOST_LETTERS
            if not is_hopeless and self._is_long(value) and self._match(value, [*self._letters, *found]) is None:
                found[value] = role, subscript
            return value

        _walked(formula, role, collect, self._style.time)
        if len(found) > _MOST_LETTERS or not all(map(self._can_be_defined, found)):
            return
        for own in dict.fromkeys(role for role, _ in found.values()):
            values = [value for value in found if found[value][0] == own]
            subscripts = [found[value][1] for value in values]
            if None in subscripts or len(set(subscripts)) < len(values):
                letters = self._alphabet.letters(own, len(values))
            else:
                letters = self._alphabet.family(own, subscripts)
            self._letters.update(zip(values, letters, strict=True))

    def _is_long(self, value: sp.Expr) -> bool:
        if value.is_number:
            was_typed = value.is_Rational and self._style.as_decimal(value, however_long=True)
            return not was_typed and not fits(value, self._style, LONGEST_PART)
        return size(value) > _LONGEST_UNNAMED or (size(value) > 8 and any(map(is_root_of_letters, value.atoms(sp.Pow))))

    def _can_be_defined(self, value: sp.Expr) -> bool:
        return fits(value, self._style, LONGEST_VALUE) if value.is_number else not value.has(Constant)

    def _known(self, value: sp.Expr, role: Role, subscript: int | None) -> sp.Expr:
        if not (self._is_long(value) and self._letters) or (match := self._match(value, self._letters)) is None:
            return value
        other, written = match
        self._used[self._letters[other]] = other
        return written(self._letters[other])

    def _match(self, value: sp.Expr, others: Iterable[sp.Expr]) -> tuple[sp.Expr, Callable[[sp.Expr], sp.Expr]] | None:
        """Find a value of which this is the same, the negative or the reciprocal, and how to write it by that."""
        ways: list[Callable[[sp.Expr], sp.Expr]] = [lambda x: x, lambda x: -x, lambda x: 1 / x, lambda x: -1 / x]
        return next(((other, way) for way in ways for other in others if self._is_equal(value, way(other))), None)

    def _is_equal(self, a: sp.Expr, b: sp.Expr) -> bool:
        if a == b:
            return True
        if self._point is None or max(size(a), size(b)) > _MAX_SIZE_COMPARED or a.has(Constant) or b.has(Constant):
            return False
        if has_high_power(a) or has_high_power(b):
            return False
        with suppress(WienerError):
            first, second = (accurate_ball(side.xreplace(self._point), 64) for side in (a, b))
            return first.overlaps(second) and bool(within_budget(_MAX_TERMS_COMPARED, lambda: vanishes(a - b)))
        return False


def _walked(formula: sp.Basic, role: Role, name: _Namer, time: Time) -> sp.Basic:
    """Return the formula with each part that does not vary passed through ``name``."""
    if isinstance(formula, Band):
        return Band(-_edge(-formula.args[0], name), _edge(formula.args[1], name))
    if isinstance(formula, Annulus | sp.Tuple):
        return formula.func(*(_edge(part, name) for part in formula.args))
    if not varies(formula, time):
        return name(formula, role, None)
    if formula.is_Add and _is_polynomial(formula, time):
        return _polynomial(formula, role, name, time)
    if formula.is_Mul:
        moving = (_walked(factor, role, name, time) for factor in formula.args if varies(factor, time))
        return sp.Mul(name(fixed_part(formula, time), role, None), *moving)
    if formula.is_Pow and varies(formula.exp, time) and formula.base != z:
        return name(formula.base, alphabet.ZERO, None) ** formula.exp
    if isinstance(formula, sp.exp | sp.cos | sp.sin) and formula.has(omega):
        return formula
    if isinstance(formula, sp.exp) and not formula.has(time.variable):
        return _RULES[time].exponential(formula, name)
    if isinstance(formula, sp.cos | sp.sin):
        phase, turning = formula.args[0].as_independent(time.instant, time.lag, as_Add=True)
        angle = sp.Mul(*(factor for factor in sp.Mul.make_args(turning) if not varies(factor, time)))
        argument = name(angle, alphabet.ANGLE, None) * (turning / angle) + name(phase, alphabet.PHASE, None)
        return formula if argument == formula.args[0] else formula.func(argument, evaluate=False)
    if formula.is_Pow:
        role = alphabet.COEFFICIENT if formula.exp.is_negative else role
        return _walked(formula.base, role, name, time) ** formula.exp
    return sp.Add(*(_walked(term, role, name, time) for term in formula.args)) if formula.is_Add else formula


def _edge(radius: sp.Expr, name: _Namer) -> sp.Expr:
    if radius.is_infinite:
        return radius
    if isinstance(radius, sp.Abs):
        inner = name(radius.args[0], alphabet.ZERO, None)
        return sp.Abs(-inner if isinstance(-inner, Label) else inner, evaluate=False)
    if radius.is_Pow and radius.exp == -1 and isinstance(radius.base, sp.Abs):
        return 1 / _edge(radius.base, name)
    return name(radius, alphabet.ZERO, None)


def _is_polynomial(total: sp.Add, time: Time) -> bool:
    moving = [factor.as_base_exp() for term in total.args for factor in sp.Mul.make_args(term) if varies(factor, time)]
    return all(base == time.variable and power.is_Integer for base, power in moving)


def _polynomial(total: sp.Add, role: Role, name: _Namer, time: Time) -> sp.Expr:
    coefficients: dict[int, sp.Expr] = {}
    for term in total.args:
        power = sum(int(factor.as_base_exp()[1]) for factor in sp.Mul.make_args(term) if varies(factor, time))
        coefficients[power] = coefficients.get(power, 0) + fixed_part(term, time)
    return _RULES[time].polynomial(coefficients, role, name)


def _polynomial_in_z(coefficients: dict[int, sp.Expr], role: Role, name: _Namer) -> sp.Expr:
    if coefficients.get(0) == 1 and set(coefficients) in ({0, 1}, {0, -1}):
        (power,) = set(coefficients) - {0}
        return 1 - name(-coefficients[power], alphabet.ZERO, None) * z**power
    role = alphabet.COEFFICIENT if coefficients.get(0) == 1 else role
    ordered = sorted(coefficients.items(), reverse=True)
    return sp.Add(*(name(weight, role, abs(power)) * z**power for power, weight in ordered))


def _polynomial_in_s(coefficients: dict[int, sp.Expr], role: Role, name: _Namer) -> sp.Expr:
    degree = max(coefficients)
    if coefficients[degree] in (1, -1):
        role = alphabet.ZERO if degree == 1 else alphabet.COEFFICIENT
    ordered = sorted(coefficients.items(), reverse=True)
    return sp.Add(*(name(weight, role, power if degree > 1 else None) * s**power for power, weight in ordered))


def _decay_in_time(exponential: sp.exp, name: _Namer) -> sp.Expr:
    rate = fixed_part(exponential.exp, CONTINUOUS)
    return sp.exp(-name(-rate, alphabet.ZERO, None) * sp.Mul(*moving_part(exponential.exp, CONTINUOUS)))


class _Rules(NamedTuple):
    """What lettering does differently in the two kinds of time."""

    polynomial: Callable[[dict[int, sp.Expr], Role, _Namer], sp.Expr]
    exponential: Callable[[sp.exp, _Namer], sp.Expr]
    # A result with no parameters but these is printed in decimals, with no letters.
    shifts: Callable[[Conditions], set[sp.Symbol]]


_RULES = {
    DISCRETE: _Rules(_polynomial_in_z, lambda wave, name: wave, lambda conditions: set(conditions.integers)),
    CONTINUOUS: _Rules(_polynomial_in_s, _decay_in_time, lambda conditions: set()),
}
