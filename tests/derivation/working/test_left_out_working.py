"""The working of the filters that leave lags out."""

import pytest
from lag_problems import FILTERS, equaliser, missing


def words(derivation):
    return " ".join(derivation.text().split())


@pytest.mark.parametrize("name", FILTERS)
def test_every_step_verifies(name):
    derivation = FILTERS[name]().derive()
    assert derivation.verify().ok
    outlines = {step.title for step in derivation.steps if step.is_outline}
    assert not outlines or name in ("gap in three channels", "two causal", "long equaliser")


def test_interpolation_goes_by_the_inverse_spectrum():
    text = words(missing("1/(1 - a L)", level="q").derive())
    for part in ("at every lag but 0", "S_y(z) = 1/S_x(z)", "b(0) R_y(0) = R_dy(0)", "MSE = q/(1 + a^2)"):
        assert part in text


def test_the_equaliser_cancels_the_causal_factor():
    text = words(equaliser("1 + a/z", "N_0").derive())
    assert "the first for all k and the second for k >= 0" in text
    assert "the factor 1 - p z^-1 cancels" in text and "(1 + a z)/(gamma (1 - p z))" in text
    assert "ROC: |z| < 1/|p|" in text


def test_a_filter_with_many_poles_ends_in_an_outline():
    shape = ([1], [1, 0.1, -0.2, 0.1, 0.05, -0.1, 0.02, 0.03])
    derivation = missing(shape, 1, range(9)).derive()
    assert derivation.verify().ok
    assert "Filter" in {step.title for step in derivation.steps if step.is_outline}
