"""How people write answers in each kind of time."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, cast

import sympy as sp
from flint import acb, arb

from wiener_sym import _reading as reading
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, omega, z


class Habits(NamedTuple):
    time: Time
    # The traits of the quantities for which oo is an answer.
    infinite: tuple[Trait, ...]
    shapes_with_terms: tuple[Shape, ...]
    # Whether i and j are the imaginary unit even in a real problem.
    has_imaginary_unit: bool
    # Letters that stand for a shift in a function that lacks the variable, and letters of the other kind of time.
    operators: Mapping[str, sp.Expr]
    foreign_letters: frozenset[str]
    # Respells an estimate such as s[n+1|n], and gives its lead.
    by_time_of_data: Callable[[reading.Text], tuple[reading.Text, sp.Expr | None]]
    # The values of the letters that stand for a frequency in a function.
    frequency_names: Callable[[str, Mapping[str, sp.Expr]], dict[str, sp.Expr]]
    is_list_of_lags: Callable[[object], bool]
    # Drops the left side of a number that may be infinite, where the reader would not.
    bare: Callable[[reading.Text], reading.Text]
    # A measure of a root that is negative if it is stable, and positive if it is unstable.
    past_boundary: Callable[[acb], arb]
    mirror_image: Callable[[sp.Expr], sp.Expr]

    def tokens(self, value: object, known: Mapping[str, sp.Expr]) -> object:
        if isinstance(value, list | tuple):
            return [self.tokens(item, known) for item in value]
        text = reading.tokenized(value, known, time=self.time)
        return self.by_time_of_data(text)[0] if isinstance(text, reading.Text) else value


def _in_hertz(typed: str, known: Mapping[str, sp.Expr]) -> dict[str, sp.Expr]:
    first = reading.tokenized(reading.claims_in(typed, time=CONTINUOUS)[0], known, time=CONTINUOUS)
    return {"f": omega / (2 * sp.pi)} if reading.has_only_hertz(cast(reading.Text, first)) else {}


_HABITS = {
    DISCRETE: Habits(
        DISCRETE,
        infinite=(Trait.MAY_BE_INFINITE,),
        shapes_with_terms=(),
        has_imaginary_unit=False,
        operators={"B": 1 / z, "q": z},
        foreign_letters=frozenset({"s", "t", "tau"}),
        by_time_of_data=reading.by_time_of_data,
        frequency_names=lambda _typed, _known: {},
        is_list_of_lags=reading.is_list_of_lags,
        bare=lambda text: text,
        past_boundary=lambda root: abs(root) - 1,
        mirror_image=lambda root: 1 / conjugated(root),
    ),
    CONTINUOUS: Habits(
        CONTINUOUS,
        infinite=(Trait.MAY_BE_INFINITE, Trait.INFINITE_IN_WHITE_NOISE),
        shapes_with_terms=(Shape.FUNCTION, Shape.SEQUENCE),
        has_imaginary_unit=True,
        operators={},
        foreign_letters=frozenset(),
        by_time_of_data=lambda text: (text, None),
        frequency_names=_in_hertz,
        is_list_of_lags=lambda _tokens: False,
        bare=reading.Text.unlabelled,
        past_boundary=lambda root: root.real,
        # The roots are real or come in pairs, so no conjugate is needed.
        mirror_image=lambda root: -root,
    ),
}


def habits_of(time: Time) -> Habits:
    return _HABITS[time]
