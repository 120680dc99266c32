"""What a filter says beside its response can fail verification too."""

import pytest
import sympy as sp
from changed_records import changed, claim, claimed, verify

from wiener_sym import Process, WienerProblem, continuous

SLIP = sp.Rational(1, 10**12)


def discrete():
    s = Process.white(1).filter("1/(1 - 0.9 L + 0.5 L^2)") + 2
    return WienerProblem(s, s + Process.white(1))


def in_continuous_time():
    d = continuous.Process.white(1).filter("1/(s^2 + s + 1)")
    return continuous.WienerProblem(d, d + continuous.Process.white(1).filter("1/(s + 3)"))


RESULTS = {
    "causal": lambda: discrete().causal(),
    "noncausal": lambda: discrete().noncausal(),
    "fir": lambda: discrete().fir(3),
    "causal in s": lambda: in_continuous_time().causal(),
    "noncausal in s": lambda: in_continuous_time().noncausal(),
}


def nudged(value):
    return (nudged(value[0]), *value[1:]) if isinstance(value, tuple) else value + SLIP


def failed(name, field, change):
    record = claimed(RESULTS[name]())
    wrong = changed(record, **{field: change(claim(record, field))})
    return {row.name for row in verify(wrong, [{}], 20) if not row.ok}


@pytest.mark.parametrize("name", RESULTS)
@pytest.mark.parametrize("field", ["poles", "zeros"])
@pytest.mark.parametrize("change", [nudged, lambda roots: roots[1:], lambda roots: (*roots, sp.Integer(10**6))])
def test_wrong_roots_fail(name, field, change):
    assert failed(name, field, change) - {"region of convergence"} == {"poles and zeros"}


@pytest.mark.parametrize("name", RESULTS)
def test_a_region_that_is_not_the_widest_fails(name):
    assert failed(name, "roc", nudged) == {"region of convergence"}


@pytest.mark.parametrize("name", RESULTS)
@pytest.mark.parametrize("change", [nudged, lambda _: sp.oo])
def test_a_wrong_reduction_fails(name, change):
    assert failed(name, "reduction_db", change) == {"reduction"}


@pytest.mark.parametrize("name", ["causal", "fir", "causal in s"])
@pytest.mark.parametrize("change", [lambda e: sp.Eq(e.lhs + SLIP, e.rhs), lambda e: sp.Eq(e.lhs, e.rhs * (1 + SLIP))])
def test_a_wrong_equation_fails(name, change):
    field = "differential_equation" if name.endswith("in s") else "difference_equation"
    assert failed(name, field, change) == {field.replace("_", " ")}


@pytest.mark.parametrize("field", ["taps", "reflection_coefficients"])
def test_a_wrong_list_fails(field):
    assert failed("fir", field, nudged) == {field.replace("_", " ")}


def test_a_smoother_that_is_a_pure_delay_has_no_pole():
    d = continuous.Process.white(1).filter("(s + 2)/(s^2 + 3 s + 1)")
    f = continuous.WienerProblem(d.delay(0.5), d).causal()
    assert (f.transfer, f.poles, f.roc.left) == (sp.exp(-continuous.s / 2), (), -sp.oo)
    assert f.verify().ok
    assert continuous.WienerProblem(d.filter("1/(s + 7)^2").delay(1), d).causal().poles == (-7, -7)


def test_a_forecast_that_is_perfect_at_one_horizon_and_zero_at_the_rest():
    w = Process.white(1)
    assert WienerProblem(w.delay(2).advance("m"), w.filter("1/z + 0.5/z^2")).causal().verify().ok


def test_a_named_zero_that_is_at_the_origin_by_accident_does_not_stop_the_rest():
    d = continuous.Process.white(1).filter("s/((s^2 + 3 s + 1)(s + 1))")
    assert continuous.WienerProblem(d, d + continuous.Process.white(1)).causal().verify().ok


def test_an_error_that_is_zero_in_disguise_at_one_horizon():
    s = Process.white(1).filter("1/(1 - 1/z + 0.5/z^2)")
    assert WienerProblem(s.advance("m"), s).fir([-1, 2]).verify().ok
