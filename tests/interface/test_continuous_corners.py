"""Places where continuous time must not fall back on what holds in discrete time."""

import pytest
import sympy as sp

from wiener_sym import ParseError, causal_split, continuous


def markov():
    d = continuous.Process.from_autocorrelation("exp(-|tau|)")
    return continuous.WienerProblem(d, d + continuous.Process.white(1)).causal()


def test_the_noncausal_filter_is_named_for_its_own_first_value():
    """Its response is exp(-sqrt(3) |t|)/sqrt(3). On the unit circle, 2/(3 - s^2) would give 2/3."""
    assert "noncausal" in markov().check(kalman_gain="1/sqrt(3)")["kalman_gain"].hint
    assert "noncausal" not in markov().check(kalman_gain="2/3")["kalman_gain"].hint


def test_a_term_that_cancels_to_a_constant_stays_in_s():
    page = continuous.causal_split("(2s + 2)/(s + 1) + 1/(s - 1)").derivation
    assert "1/z" not in page.text() and page.verify().ok


def test_correlations_may_hold_derivatives_of_impulses():
    problem = continuous.WienerProblem.from_correlations("delta(tau) - delta''(tau)", "delta(tau)")
    assert sp.cancel(problem.noncausal().transfer - 1 / (1 - continuous.s**2)) == 0


def test_decibels_are_not_read_as_a_region():
    assert markov().check(reduction_db="oo dB").ok
    with pytest.raises(ParseError):
        markov().check(reduction_db=None)


def test_a_derivation_with_tiny_poles_verifies():
    assert causal_split("z^5/((z - 10^-20)(z - 10^20))").derivation.verify().ok
    d = continuous.Process.white(1).filter("10^-60/(s^2 + 10^-30 s + 3*10^-60)")
    assert continuous.WienerProblem(d, d + continuous.Process.white(1)).noncausal().derivation.verify().ok
