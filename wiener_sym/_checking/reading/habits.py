"""How people write answers in each kind of time."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from types import MappingProxyType
from typing import cast

import sympy as sp
from flint import acb, arb

from wiener_sym import _reading as reading
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, omega, z


class Habits(ABC):
    time: Time
    # The traits of the quantities for which oo is an answer.
    infinite: tuple[Trait, ...]
    shapes_with_terms: tuple[Shape, ...]
    # Whether i and j are the imaginary unit even in a real problem.
    has_imaginary_unit: bool
    # Letters that stand for the variable or its reciprocal in a function that lacks it.
    operators: Mapping[str, sp.Expr]
    # Letters that belong to the other kind of time.
    foreign_letters: frozenset[str]

    def tokens(self, value: object, known: Mapping[str, sp.Expr]) -> object:
        if isinstance(value, list | tuple):
            return [self.tokens(item, known) for item in value]
        return self._tokens(value, known)

    @abstractmethod
    def _tokens(self, value: object, known: Mapping[str, sp.Expr]) -> object: ...

    @abstractmethod
    def by_time_of_data(self, equation: object) -> tuple[object, sp.Expr | None]:
        """Respell an estimate such as s[n+1|n], and give its lead."""

    @abstractmethod
    def frequency_names(self, typed: str, known: Mapping[str, sp.Expr]) -> dict[str, sp.Expr]:
        """Give the values of the letters that stand for a frequency in a function."""

    @abstractmethod
    def is_list_of_lags(self, tokens: object) -> bool: ...

    @abstractmethod
    def extended_scalar(self, tokens: object) -> reading.Formula:
        """Read a number that may be infinite."""

    @abstractmethod
    def past_boundary(self, root: acb) -> arb:
        """Give a measure that is negative for a stable root, and positive for an unstable one."""

    @abstractmethod
    def mirror_image(self, root: sp.Expr) -> sp.Expr: ...


class _DiscreteHabits(Habits):
    time = DISCRETE
    infinite = (Trait.MAY_BE_INFINITE,)
    shapes_with_terms = ()
    has_imaginary_unit = False
    operators = MappingProxyType({"B": 1 / z, "q": z})
    foreign_letters = frozenset({"s", "t", "tau"})

    def _tokens(self, value: object, known: Mapping[str, sp.Expr]) -> object:
        text = reading.tokenized(value, known, time=self.time)
        return reading.by_time_of_data(text)[0] if isinstance(text, reading.Text) else value

    def by_time_of_data(self, equation: object) -> tuple[object, sp.Expr | None]:
        return reading.by_time_of_data(equation) if isinstance(equation, reading.Text) else (equation, None)

    def frequency_names(self, typed: str, known: Mapping[str, sp.Expr]) -> dict[str, sp.Expr]:
        return {}

    def is_list_of_lags(self, tokens: object) -> bool:
        return reading.is_list_of_lags(tokens)

    def extended_scalar(self, tokens: object) -> reading.Formula:
        return reading.read_extended_scalar(tokens, keep_decimals=True, time=self.time)

    def past_boundary(self, root: acb) -> arb:
        return abs(root) - 1

    def mirror_image(self, root: sp.Expr) -> sp.Expr:
        return 1 / conjugated(root)


class _ContinuousHabits(Habits):
    time = CONTINUOUS
    infinite = (Trait.MAY_BE_INFINITE, Trait.INFINITE_IN_WHITE_NOISE)
    shapes_with_terms = (Shape.FUNCTION, Shape.SEQUENCE)
    has_imaginary_unit = True
    operators = MappingProxyType({})
    foreign_letters = frozenset()

    def _tokens(self, value: object, known: Mapping[str, sp.Expr]) -> object:
        return reading.tokenized(value, known, time=self.time)

    def by_time_of_data(self, equation: object) -> tuple[object, sp.Expr | None]:
        return equation, None

    def frequency_names(self, typed: str, known: Mapping[str, sp.Expr]) -> dict[str, sp.Expr]:
        first = cast(reading.Text, self._tokens(reading.claims_in(typed, time=self.time)[0], known))
        return {"f": omega / (2 * sp.pi)} if reading.has_only_hertz(first) else {}

    def is_list_of_lags(self, tokens: object) -> bool:
        return False

    def extended_scalar(self, tokens: object) -> reading.Formula:
        bare = tokens.unlabelled() if isinstance(tokens, reading.Text) else tokens
        return reading.read_extended_scalar(bare, keep_decimals=True, time=self.time)

    def past_boundary(self, root: acb) -> arb:
        return root.real

    def mirror_image(self, root: sp.Expr) -> sp.Expr:
        # The roots are real or come in pairs, so no conjugate is needed.
        return -root


_HABITS = {habits.time: habits for habits in (_DiscreteHabits(), _ContinuousHabits())}


def habits_of(time: Time) -> Habits:
    return _HABITS[time]
