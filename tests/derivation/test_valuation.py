"""The values of formulas in a derivation's letters, against values that are worked by hand."""

import pytest
import sympy as sp

from wiener_sym import UndecidedError
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._derivation.valuation import TooLong, Valuation, record_definition
from wiener_sym._printing.labels import plain_label
from wiener_sym._printing.unworked import At, Mirror, Summed, terms
from wiener_sym._symbols import DISCRETE, k, z

p, q, sigma, i = map(plain_label, ("p", "q", "sigma", "i"))
R, G, a, HALF = plain_label("R").of(k), plain_label("G").of(z), sp.Symbol("a"), sp.Rational(1, 2)


def at_half(formulas):
    return Valuation(formulas, {a: HALF}, DISCRETE)


def test_only_the_first_equation_for_a_letter_defines_it():
    formulas = {}
    equations = [(p, a), (p, 2 * a), (sigma**2, 9 * p**2), (p + q, a), (R, a**k), (At(R, 1), a)]
    assert [record_definition(formulas, *sides) for sides in equations] == [True, False, True, False, True, False]
    assert at_half(formulas)(sigma) == sp.Rational(3, 2)


def test_letters_are_spelled_out_or_take_the_values_at_a_point():
    formulas = {p: a / 2, q: terms(1 / p, p)}
    assert Valuation(formulas, None, DISCRETE)(q) == 2 / a + a / 2
    assert at_half(formulas)(q) == sp.Rational(17, 4)
    assert float(evaluate(at_half({p: sp.sqrt(a), q: p + 1})(q * p), 20)) == pytest.approx(0.5 + 0.5**0.5)


def test_a_label_is_read_at_another_argument():
    value = at_half({R: a ** abs(k), G: 1 / (1 - a / z)})
    assert (value(At(R, -3)), value(At(G, 2))) == (sp.Rational(1, 8), sp.Rational(4, 3))
    assert sp.simplify(value(Mirror(G)) - 1 / (1 - z / 2)) == 0


def test_a_correlation_that_is_known_by_lags_is_conjugate_at_the_negative_ones():
    value = at_half({At(R, 1): 1 + 2 * sp.I})
    assert complex(evaluate(value(At(R, -1)), 20)) == 1 - 2j
    with pytest.raises(UndecidedError, match=r"R\(2\) is not defined"):
        value(At(R, 2))


@pytest.mark.parametrize(
    ("term", "first", "last", "total"),
    [(i * p, 1, 4, 5), (p**i, 0, sp.oo, 2), (i * p**i, 1, sp.oo, 2), (i**2 * p**i, 2, sp.oo, sp.Rational(11, 2))],
)
def test_sums_and_series(term, first, last, total):
    assert at_half({p: a})(Summed(term, i, first, last)) == total


def test_a_series_needs_a_point_and_must_converge():
    series = Summed(p**i, i, 0, sp.oo)
    with pytest.raises(TooLong):
        Valuation({p: a}, None, DISCRETE)(series)
    with pytest.raises(UndecidedError, match="does not converge"):
        at_half({p: 4 * a})(series)
