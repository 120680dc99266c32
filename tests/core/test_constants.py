"""The named constants of a third-order problem behave as SymPy numbers."""

import pickle

import flint
import mpmath
import pytest
import sympy as sp

from wiener_sym import Process, WienerProblem, spectral_factor, z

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
