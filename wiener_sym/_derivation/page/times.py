"""The page in discrete time and the page in continuous time: all that they write differently."""

from collections.abc import Iterable

import sympy as sp

from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.page.naming import Wording
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import LONGEST_RESULT
from wiener_sym._printing.document import Approximately, Form, Inline
from wiener_sym._printing.labels import Annulus, Band, Label
from wiener_sym._printing.notation import Integrated, Mirror, Summed, at, numbers_apart, ordinary
from wiener_sym._printing.page_typesetting import fits
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, n, s, t, tau, z


class PageInZ(Page):
    time = DISCRETE
    reserved_names = ()
    just_outside = Annulus(sp.S.One, 1 + sp.Rational(1, 2**24))
    words = Wording(
        inside="inside the circle",
        outside="outside the unit circle",
        causal_poles="inside",
        causal_brackets="brackets in 1/z, whose roots are",
        mirror="1/z",
        numerator_power="1/z",
        sequence="sequence",
        level="variance",
        region="ring",
        sample="sample",
        at_lag="sample",
        future="n >= 0",
        past="n < 0",
        twin_root="reciprocal of the other",
        complex_twin_root="conjugate of the other's reciprocal",
        listed_root="nearer to 0",
        shifted_impulse="Each power of z is a shifted impulse.",
        first_sample="Each causal term starts at its weight, so at lag 0 the sequence of {} is",
        rest_of_fractions="where {} holds the poles outside the circle and any positive powers of z.",
    )

    def mirror(self, function: Label) -> sp.Expr:
        return Mirror(function) if self.is_complex else at(function, 1 / z)

    def general_mirror(self, function: Label) -> sp.Expr:
        return Mirror(function)

    def total(self, term: sp.Expr, index: sp.Symbol, first: sp.Expr = sp.S.Zero) -> sp.Expr:
        return Summed(term, index, first, sp.oo)

    def total_before_zero(self, term: sp.Expr) -> sp.Expr:
        return Summed(term, n, -sp.oo, sp.S.NegativeOne)

    def region_between(self, pole: sp.Expr, *, is_alone: bool) -> Annulus:
        radius = sp.Abs(pole, evaluate=not self.is_complex)
        return Annulus(radius, 1 / radius)

    def size_of_root(self, root: sp.Expr) -> Inline:
        return Approximately(sp.Abs(root, evaluate=False))

    def has_sample_at(self, lag: sp.Expr, lead: sp.Expr) -> bool:
        return bool(lag.is_Integer)

    def lags_to_work_out(self, lags: Iterable[int]) -> list[sp.Expr]:
        return list(map(sp.Integer, lags))

    def _is_short_result(self, value: sp.Expr) -> bool:
        return self.is_plain(value, room=LONGEST_RESULT)

    def _with_shifts_positive(self, formula: sp.Expr) -> sp.Expr:
        whole = {shift: sp.Symbol(shift.name, integer=True, positive=True) for shift in self.conditions.integers}
        return formula.xreplace(whole).xreplace({known: shift for shift, known in whole.items()}) if whole else formula


class PageInS(Page):
    time = CONTINUOUS
    reserved_names = tuple(map(str, CONTINUOUS.variables))
    just_outside = None
    words = Wording(
        inside="left of the axis",
        outside="right of the imaginary axis",
        causal_poles="left of",
        causal_brackets="brackets whose roots are",
        mirror="-s",
        numerator_power="s",
        sequence="time function",
        level="level",
        region="strip",
        sample="value",
        at_lag="time function",
        future="t >= 0",
        past="t < 0",
        twin_root="negative of the other",
        complex_twin_root="negative of the other",
        listed_root="not right of the axis",
        shifted_impulse="A constant is an impulse at t = 0, and each factor s differentiates it.",
        first_sample="Of the causal terms, those of first order start at their weights and any others at 0. So at lag "
        "0 the time function of {} is",
        rest_of_fractions="where {} holds the poles right of the axis.",
    )

    def mirror(self, function: Label) -> sp.Expr:
        return at(function, -s)

    general_mirror = mirror

    def total(self, term: sp.Expr, index: sp.Symbol, first: sp.Expr = sp.S.Zero) -> sp.Expr:
        return Integrated(term, index, first, sp.oo)

    def total_before_zero(self, term: sp.Expr) -> sp.Expr:
        return Integrated(term, t, -sp.oo, sp.S.Zero)

    def region_between(self, pole: sp.Expr, *, is_alone: bool) -> Annulus:
        edge = pole if is_alone else sp.re(pole, evaluate=False)
        return Band(edge, -edge)

    def size_of_root(self, root: sp.Expr) -> Inline:
        return ""

    def has_sample_at(self, lag: sp.Expr, lead: sp.Expr) -> bool:
        return lag == 0 and lead == 0

    def lags_to_work_out(self, lags: Iterable[int]) -> list[sp.Expr]:
        return [tau]

    def define(self, left: sp.Basic, *forms: Form, in_full: bool = False, joins: bool = False) -> None:
        """A line that would only repeat a rational number shows it once."""
        number = ordinary(forms[0]) if isinstance(forms[0], sp.Basic) else None
        if number is not None and number.is_Rational and forms == (numbers_apart(number),):
            forms = (number,)
        super().define(left, *forms, in_full=in_full, joins=joins)

    def _is_short_result(self, value: sp.Expr) -> bool:
        # Closed forms in continuous time are seldom without a root, so a root does not rule one out.
        return fits(value, self.style, LONGEST_RESULT)

    def _with_shifts_positive(self, formula: sp.Expr) -> sp.Expr:
        bars = (bar for bar in formula.atoms(sp.Abs) if not bar.free_symbols & self.time.variables)
        signs = {bar: self.conditions.signs(scalar(bar.args[0])) for bar in bars if not bar.has(sp.I)}
        return formula.xreplace({bar: min(own) * bar.args[0] for bar, own in signs.items() if len(own) == 1})


PAGES: dict[Time, type[PageInZ | PageInS]] = {page.time: page for page in (PageInZ, PageInS)}
