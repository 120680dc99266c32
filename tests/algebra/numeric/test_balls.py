import numpy as np
import pytest
import sympy as sp
from flint import ctx, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from wiener_sym import UndecidedError, UnsupportedError
from wiener_sym._algebra.numeric.balls import BALL_FUNCTIONS, ball, evaluate, proved_sign, refine
from wiener_sym._algebra.numeric.enclosures import root_balls, sign_patterns

REAL, COMPLEX = sp.Rational(3, 7), sp.Rational(-2, 3) + sp.I / 5
ARGUMENTS = {
    **dict.fromkeys(("Add", "Mul", "Pow", "atan2", "Max", "Min"), (REAL, sp.sqrt(2))),
    **dict.fromkeys(("Abs", "re", "im", "arg", "conjugate"), (COMPLEX,)),
}
ATOMS = {"ImaginaryUnit": sp.I, "Pi": sp.pi, "Exp1": sp.E, "GoldenRatio": sp.GoldenRatio}


@pytest.mark.parametrize("name", BALL_FUNCTIONS)
def test_each_function_agrees_with_sympy(name):
    number = ATOMS[name] if name in ATOMS else getattr(sp, name)(*ARGUMENTS.get(name, (REAL,)), evaluate=False)
    assert type(number).__name__ == name
    assert abs(evaluate(number, 40) - sp.N(number.doit(), 50)) < 1e-38


@pytest.mark.parametrize("number", [sp.gamma(REAL), sp.EulerGamma])
def test_a_function_with_no_error_bound_is_refused(number):
    with pytest.raises(UnsupportedError, match="proved error bound"):
        ball(number)


def test_a_sign_is_proved_however_small_the_number_and_never_guessed():
    tiny = sp.sqrt(1 + sp.Rational(1, 10**200)) - 1
    assert proved_sign(lambda: ball(tiny), lambda: tiny) == 1
    zero = sp.sqrt(3 + 2 * sp.sqrt(2)) - sp.sqrt(2) - 1
    with pytest.raises(UndecidedError):
        proved_sign(lambda: ball(zero), lambda: zero, most=1024)


def test_refining_leaves_the_precision_as_it_was():
    before = ctx.prec
    assert refine(lambda: ctx.prec if ctx.prec > 1000 else None) == 1024
    assert ctx.prec == before


@given(st.sets(st.integers(-9, 9).filter(bool), min_size=1, max_size=4), st.integers(1, 9))
def test_roots_come_by_modulus_and_the_real_ones_are_known(real_roots, height):
    x = sp.Symbol("x")
    row = tuple(sp.Poly(sp.prod(x - root for root in real_roots) * (x**2 - x + height), x).all_coeffs())
    roots = root_balls(row)
    assert {round(float(root.real)) for root in roots if root.imag.is_zero()} == real_roots
    assert [abs(complex(root)) for root in roots] == pytest.approx(sorted(abs(np.roots(np.array(row, dtype=float)))))


def test_the_signs_of_two_polynomials_along_the_real_line():
    # x^2 - 2 and x - 1, from the right: past sqrt(2), at it, down to 1, at it, down to -sqrt(2), at it, and beyond.
    patterns = sign_patterns([fmpq_poly([-2, 0, 1]), fmpq_poly([-1, 1])])
    assert patterns == [(1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]
