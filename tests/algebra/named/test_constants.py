"""The named constants of a third-order problem behave as SymPy numbers."""

import pickle
import re

import flint
import mpmath
import pytest
import sympy as sp

from wiener_sym import Process, WienerProblem, spectral_factor, z
from wiener_sym._printing.one_line import latex, text
from wiener_sym._symbols import DISCRETE

ROW = [1, 2, 3, 20, 3, 2, 1]


@pytest.fixture(scope="module")
def factor():
    return spectral_factor(sum(c * z ** (3 - i) for i, c in enumerate(ROW)))


def test_they_evaluate_to_any_number_of_digits(factor):
    with mpmath.workdps(320):
        inside = [root for root in mpmath.polyroots(ROW, maxsteps=500, extraprec=1000) if abs(root) < 1]
        expected = (-1 / mpmath.fprod(inside)).real
        assert abs(mpmath.mpf(sp.N(factor.innovation_variance, 300)) / expected - 1) < mpmath.mpf(10) ** -298


def test_they_are_real_where_they_should_be_and_compare(factor):
    assert factor.innovation_variance.is_real
    assert sorted(zero.is_real for zero in factor.zeros) == [False, False, True]
    # The geometric mean of a spectrum lies between its least value and its mean.
    assert 8 < factor.innovation_variance < 20


def test_they_hash_and_pickle(factor):
    for value in (factor.plus, factor.zeros[0]):
        twin = pickle.loads(pickle.dumps(value))
        assert twin == value and hash(twin) == hash(value)
    assert len(set(factor.zeros)) == 3


def test_they_go_through_subs_lambdify_and_latex(factor):
    product = factor.plus * factor.minus
    assert float(product.subs(z, 1)) == pytest.approx(sum(ROW))
    for module in ("math", "numpy", "mpmath"):
        assert float(sp.lambdify(z, product, module)(1)) == pytest.approx(sum(ROW))
    assert len(sp.latex(factor.plus)) < 150


def test_a_printed_result_stays_short_and_defines_its_constants():
    s = Process.white().filter(([1], [1, *[0.01] * 30]))
    printed = str(WienerProblem(s, s + Process.white()).causal())
    assert len(printed) < 6000
    assert "where" in printed


def test_global_precisions_are_left_alone(factor):
    before = mpmath.mp.prec, flint.ctx.prec
    sp.N(factor.zeros[0], 700)
    factor.verify(40)
    assert (mpmath.mp.prec, flint.ctx.prec) == before


def test_two_constants_never_print_under_one_name(factor):
    other = spectral_factor(9 + z**3 + z**-3 + 2 * z + 2 / z)
    both = factor.innovation_variance / other.innovation_variance
    for printed in (
        str(both),
        sp.latex(both),
        sp.pretty(both, use_unicode=False, num_columns=200),
        text(both, time=DISCRETE),
        latex(both, time=DISCRETE),
    ):
        assert sorted(re.findall(r"\bg+(?=}?_)", printed)) == ["g", "gg"]


def test_a_constant_does_not_take_the_name_of_its_parameter():
    s = Process.white().filter("1/(1 - 0.9/z + 0.5/z^2 - 0.1/z^3)")
    mse = WienerProblem(s, s + Process.white("g_0")).causal().mse
    assert set(re.findall(r"g+_0", sp.sstr(mse))) == {"g_0", "gg_0"}
