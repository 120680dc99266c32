"""The labels, the phrases and the notation of a page, in each kind of time."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._printing.labels import Annulus, Label, subscripted
from wiener_sym._printing.unworked import Expected, Integrated, Mirror, Squared, Summed, at, conjugate_of, factors
from wiener_sym._summaries import labels
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, s, tau, z
from wiener_sym._theory.spectra.model_lines import Pair


class Wording(NamedTuple):
    """The phrases in which the two kinds of time differ, where the working itself is the same."""

    inside: str
    outside: str
    boundary: str
    mirror: str
    sequence: str
    level: str
    region: str
    # The times that a causal part keeps, and those that it drops.
    future: str
    past: str
    # How the roots of a symmetric bracket pair up.
    twin_root: str
    complex_twin_root: str


_WORDS_IN_Z = Wording(
    inside="inside the unit circle",
    outside="outside the unit circle",
    boundary="it",
    mirror="1/z",
    sequence="sequence",
    level="variance",
    region="ring",
    future="n >= 0",
    past="n < 0",
    twin_root="reciprocal pairs",
    complex_twin_root="conjugate reciprocal pairs",
)
_WORDS_IN_S = Wording(
    inside="in the left half-plane",
    outside="in the right half-plane",
    boundary="the imaginary axis",
    mirror="-s",
    sequence="time function",
    level="level",
    region="strip",
    future="t >= 0",
    past="t < 0",
    twin_root="pairs of opposite sign",
    complex_twin_root="pairs of opposite sign",
)


class Habits(NamedTuple):
    """What else a page does differently in the two kinds of time."""

    # The names that no letter of the page may take, beside those that every alphabet reserves.
    reserved_names: tuple[str, ...]
    # The region on which poles on the boundary count as causal. With None they do so without one.
    just_outside: Annulus | None
    # A function's conjugate on the boundary is the function at this point, or for any coefficients the general form.
    mirror_point: sp.Expr
    general_mirror: Callable[[Label], sp.Expr]
    # The sum or the integral, and its upper limit when it is over all negative times.
    total: type[Summed | Integrated]
    end_of_past: sp.Expr
    # Whether the solver can give a correlation at a lag, with a lead, without its whole formula.
    has_sample_at: Callable[[sp.Expr, sp.Expr], bool]
    # The lags at which to work out a correlation, when some lags of it are needed.
    lags_to_work_out: Callable[[Iterable[int]], list[sp.Expr]]
    # This puts in what is known of the signs of shifts, so that |m + 1| is m + 1.
    with_shifts_positive: Callable[[sp.Expr, Conditions], sp.Expr]
    # Whether it takes a root's modulus to show its side.
    lists_moduli: bool
    # Closed forms in continuous time are seldom without a root, so there a root does not rule one out as a result.
    allows_roots: bool


def _with_integers_positive(formula: sp.Expr, conditions: Conditions) -> sp.Expr:
    whole = {shift: sp.Symbol(shift.name, integer=True, positive=True) for shift in conditions.integers}
    return formula.xreplace(whole).xreplace({known: shift for shift, known in whole.items()}) if whole else formula


def _with_bars_resolved(formula: sp.Expr, conditions: Conditions) -> sp.Expr:
    bars = (bar for bar in formula.atoms(sp.Abs) if not bar.free_symbols & CONTINUOUS.variables)
    signs = {bar: conditions.signs(scalar(bar.args[0])) for bar in bars if not bar.has(sp.I)}
    return formula.xreplace({bar: min(own) * bar.args[0] for bar, own in signs.items() if len(own) == 1})


_HABITS_IN_Z = Habits(
    reserved_names=(),
    just_outside=Annulus(sp.S.One, 1 + sp.Rational(1, 2**24)),
    mirror_point=1 / z,
    general_mirror=Mirror,
    total=Summed,
    end_of_past=sp.S.NegativeOne,
    has_sample_at=lambda lag, lead: lag.is_Integer,
    lags_to_work_out=lambda lags: list(map(sp.Integer, lags)),
    with_shifts_positive=_with_integers_positive,
    lists_moduli=True,
    allows_roots=False,
)
_HABITS_IN_S = Habits(
    reserved_names=tuple(map(str, CONTINUOUS.variables)),
    just_outside=None,
    mirror_point=-s,
    general_mirror=lambda function: at(function, -s),
    total=Integrated,
    end_of_past=sp.S.Zero,
    has_sample_at=lambda lag, lead: lag == 0 and lead == 0,
    lags_to_work_out=lambda lags: [tau],
    with_shifts_positive=_with_bars_resolved,
    lists_moduli=False,
    allows_roots=True,
)
_BY_TIME = {DISCRETE: (_WORDS_IN_Z, _HABITS_IN_Z), CONTINUOUS: (_WORDS_IN_S, _HABITS_IN_S)}


class Naming:
    """The part of a page that names things."""

    def __init__(self, time: Time, *, is_complex: bool) -> None:
        self.time, self.is_complex = time, is_complex
        self.words, self.habits = _BY_TIME[time]

    @property
    def transfer(self) -> Label:
        return self.transfer_of()

    @property
    def response(self) -> Label:
        return labels.response_label(time=self.time)

    def transfer_of(self, *channel: str) -> Label:
        return labels.transfer_label(*channel, time=self.time)

    def S(self, a: str, b: str) -> Label:
        """Return the label of the spectrum of two processes."""
        return labels.statistic_label("S", a, b, self.time)

    def R(self, a: str, b: str) -> Label:
        """Return the label of the correlation of two processes."""
        return labels.statistic_label("R", a, b, self.time)

    def lag_label(self, pair: Pair, lag: sp.Expr | int) -> sp.Expr:
        return at(self.R(*pair), lag)

    def factor_label(self, name: str, sign: str) -> Label:
        return subscripted("S", *filter(None, [name])).marked(sign).of(self.time.variable)

    def process_at(self, name: str) -> Label:
        return labels.process_at(name, self.time)

    def sample(self, name: str, earlier: sp.Expr | int = 0) -> sp.Expr:
        return sp.Function(name)(self.time.instant - earlier)

    def mean_of_product(self, first: sp.Expr, second: sp.Expr) -> sp.Expr:
        if first == second:
            return Expected(Squared(first) if self.is_complex else first**2)
        return Expected(factors(first, sp.conjugate(second, evaluate=False) if self.is_complex else second))

    def conjugate(self, formula: sp.Expr) -> sp.Expr:
        return conjugate_of(formula) if self.is_complex else formula

    def square(self, formula: sp.Expr) -> sp.Expr:
        """Return the square of the formula's modulus."""
        return formula**2 if self.conjugate(formula) == formula else Squared(formula)

    def mirror(self, function: Label) -> sp.Expr:
        """Return the function's conjugate on the boundary, as the page writes it."""
        return self.habits.general_mirror(function) if self.is_complex else at(function, self.habits.mirror_point)
