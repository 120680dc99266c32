"""What the solvers give in continuous time verifies, and stops doing so when it is nudged."""

import pytest
import sympy as sp
from changed_records import changed, claim, main_claims, verify

from wiener_sym.continuous import Process, WienerProblem

SLIP = sp.Rational(1, 10**12)


def causal(system, noise, lead):
    signal = Process.white(1).filter(system)
    return WienerProblem(signal.advance(lead), signal + Process.white(noise)).causal()


@pytest.mark.parametrize("lead", ["0", "1/2", "-3/4"])
@pytest.mark.parametrize(
    ("system", "noise"),
    [("1/(s^2 + s/10^6 + 1)", 1), ("1/(s^2 + 2)", 1), ("1/s^3", 1), ("(s + 3)/((s + 1)^2 (s^2 + s + 1))", "1/7")],
)
def test_a_filter_passes_and_a_nudged_one_fails(system, noise, lead):
    record = main_claims(causal(system, noise, lead))
    assert verify(record, [{}], 30).ok
    wrong = changed(record, transfer=claim(record, "transfer") * (1 + SLIP), factor=None)
    failed = {row.name for row in verify(wrong, [{}], 15) if not row.ok}
    assert "impulse response" in failed and failed & {"Wiener-Hopf equation", "MSE"}


def test_a_lag_of_a_million_time_constants_is_checked():
    assert causal("10^12/(s + 10^6)^2", "10^-6", "-3/4").verify().ok
