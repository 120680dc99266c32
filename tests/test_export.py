import sys

import control
import numpy as np
import pytest
from scipy import signal

from wiener_sym import Process, UndecidedError, UnsupportedError, WienerError, WienerProblem, continuous

LAGS = np.arange(12)


def in_noise(correlation="0.8^|k|", advance=0):
    source = Process.from_autocorrelation(correlation)
    return WienerProblem(source.advance(advance), source + Process.white(1))


def identifying(transfer):
    """Its best filter is the transfer function itself."""
    source = Process.white(1)
    return WienerProblem(source.filter(transfer), source)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("solve", "expected"),
    [
        (lambda: in_noise().causal(), 0.375 * 0.5**LAGS),
        (lambda: identifying("z^-3/(1 - 0.5/z)").causal(), 0.5 ** (LAGS - 3) * (LAGS >= 3)),
        (lambda: identifying("1/(1 - 0.25/z^2)").causal(), 0.5**LAGS * (LAGS % 2 == 0)),
        (lambda: identifying("2/z - 3/z^4").fir([1, 4, 6]), 2 * (LAGS == 1) - 3 * (LAGS == 4)),
        (lambda: identifying("7").fir(1), 7 * (LAGS == 0)),
    ],
)
def test_each_library_gives_the_same_impulse_response(solve, expected):
    result = solve()
    assert signal.lfilter(*result.to_ba(), LAGS == 0) == pytest.approx(expected)
    assert signal.dimpulse(result.to_dlti(), n=len(LAGS))[1][0].ravel() == pytest.approx(expected)
    assert control.impulse_response(result.to_control(), T=LAGS).outputs == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
def test_tiny_and_zero_filters_are_kept_as_they_are():
    tiny = identifying("10^-20 (1 + 2/z)").causal()
    assert list(tiny.to_dlti().num) == [1e-20, 2e-20]
    assert tiny.to_control()(2).real * 1e20 == pytest.approx(2)
    zero = identifying("z").causal()
    assert [list(side) for side in zero.to_ba()] == [[0], [1]]
    assert list(zero.to_dlti().num) == [0] and zero.to_control()(2) == 0


@pytest.mark.parametrize(("advance", "taps"), [(0, None), (2, None), (-3, None), (0, 3), (1, [0, 2, 5])])
def test_simulated_data_reaches_the_predicted_error(advance, taps):
    random = np.random.default_rng(1)
    source = signal.lfilter([0.6], [1, -0.8], random.standard_normal(400_000))
    problem = in_noise(advance=advance)
    result = problem.causal() if taps is None else problem.fir(taps)
    estimate = signal.lfilter(*result.to_ba(), source + random.standard_normal(source.size))
    error = (np.roll(source, -advance) - estimate)[100:-100]
    assert np.mean(error**2) == pytest.approx(float(result.mse), rel=0.015)


@pytest.mark.parametrize("method", ["to_ba", "to_dlti", "to_control"])
def test_refusals_give_the_reason(method):
    with pytest.raises(UnsupportedError, match="future samples"):
        getattr(in_noise().noncausal(), method)()
    with pytest.raises(UnsupportedError, match="negative lag -2"):
        getattr(in_noise().fir([-2, 0]), method)()
    with pytest.raises(UndecidedError, match=r"none for a\..*subs"):
        getattr(in_noise("a^|k|").causal(), method)()
    with pytest.raises(UnsupportedError, match="range of floats"):
        getattr(identifying("10^400").causal(), method)()


def test_a_pole_that_rounds_onto_the_circle_is_warned_of():
    with pytest.warns(RuntimeWarning, match="not stable"):
        identifying("1/(1 - (1 - 10^-40)/z)").causal().to_ba()


@pytest.mark.parametrize("method", ["to_ba", "to_dlti", "to_control"])
def test_a_response_that_rounding_changes_is_warned_of_at_the_caller(method):
    f = identifying("1/(1 - 0.99/z)^6").causal()
    with pytest.warns(RuntimeWarning, match="changed the frequency response") as caught:
        getattr(f, method)()
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("module", "method"), [("numpy", "to_ba"), ("scipy.signal", "to_dlti"), ("control", "to_control")]
)
def test_a_missing_library_gives_the_install_command(monkeypatch, module, method):
    result = in_noise().causal()
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(UnsupportedError, match=r'wiener_sym\[export\].*pip install "\.\[export\]"'):
        getattr(result, method)()


@pytest.mark.filterwarnings("error")
def test_each_channel_is_an_input():
    # The noises act as one of variance 1, for which h(n) = 0.375 (1/2)^n. The channels share that as 1 to 2.
    s = Process.from_autocorrelation("0.8^|k|")
    result = WienerProblem(s, [s + Process.white(3), s + Process.white(1.5)]).causal()
    expected = np.outer([0.125, 0.25], 0.5**LAGS)
    assert np.array(result.samples(LAGS)) == pytest.approx(expected)
    for system, own in zip(result.to_dlti(), expected, strict=True):
        assert signal.dimpulse(system, n=len(LAGS))[1][0].ravel() == pytest.approx(own)
    assert result.to_control()(2).ravel() == pytest.approx(np.array([0.125, 0.25]) / 0.75)


def test_complex_coefficients_are_kept_or_refused():
    result = identifying("1j/(1 - 0.5j/z)").causal()
    assert signal.lfilter(*result.to_ba(), LAGS == 0) == pytest.approx(1j * 0.5j**LAGS)
    with pytest.raises(UnsupportedError, match="real coefficients only"):
        result.to_control()


def in_s(transfer):
    source = continuous.Process.white(1)
    return continuous.WienerProblem(source.filter(transfer), source).causal()


def in_continuous_noise(advance=0, noise=1):
    source = continuous.Process.from_autocorrelation("exp(-|tau|)")
    return continuous.WienerProblem(source.advance(advance), source + continuous.Process.white(noise))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("advance", [0, 0.5])
def test_each_library_gives_the_same_response_in_continuous_time(advance):
    result, times = in_continuous_noise(advance).causal(), np.linspace(0, 3, 13)
    expected = (3**0.5 - 1) * np.exp(-advance - 3**0.5 * times)
    assert signal.impulse(result.to_ba(), T=times)[1] == pytest.approx(expected)
    assert isinstance(result.to_lti(), signal.lti) and result.to_lti().impulse(T=times)[1] == pytest.approx(expected)
    assert result.to_control().isctime(strict=True)
    assert control.impulse_response(result.to_control(), T=times).outputs == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("transfer", "b", "a"),
    [
        ("s^2/(s + 2)", [1, 0, 0], [1, 2]),
        ("3 s + 1", [3, 1], [1]),
        ("s/(s^2 + s + 4)", [1, 0], [1, 1, 4]),
        ("1/(s + 1)^3", [1], [1, 3, 3, 1]),
        ("10^-20 (s + 2)/(s + 1)", [1e-20, 2e-20], [1, 1]),
        ("0", [0], [1]),
    ],
)
def test_coefficients_are_in_falling_powers_of_s(transfer, b, a):
    result = in_s(transfer)
    assert [side.tolist() for side in result.to_ba()] == [b, a]
    assert [result.to_lti().num.tolist(), result.to_lti().den.tolist()] == [b, a]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rate", [1, 1000])
def test_floats_are_right_at_order_twenty(rate):
    """S_x = 1 + (rate/omega)^40, whose factor is a Butterworth polynomial B. Then H = 1 - s^20/B."""
    source = continuous.Process.white(rate**40).filter("1/s^20")
    b, a = continuous.WienerProblem(source, source + continuous.Process.white(1)).causal().to_ba()
    expected = signal.butter(20, rate, analog=True)[1]
    assert a == pytest.approx(expected, rel=1e-12) and b == pytest.approx(expected[1:], rel=1e-12)


def test_rounding_a_pole_onto_the_axis_is_warned_of():
    with pytest.warns(RuntimeWarning, match="imaginary axis"):
        in_s("1/(s^3 + s^2 + s + 1 - 10^-30)").to_ba()


@pytest.mark.parametrize(
    ("export", "error", "cause"),
    [
        (lambda: in_continuous_noise().causal().to_dlti(), WienerError, r"Use to_lti\(\)"),
        (lambda: in_noise().causal().to_lti(), WienerError, r"Use to_dlti\(\)"),
        (lambda: in_continuous_noise().noncausal().to_ba(), UnsupportedError, "Only a causal filter"),
        (lambda: in_continuous_noise(-1).causal().to_control(), UnsupportedError, "holds a delay"),
        (lambda: in_continuous_noise("T").causal().to_lti(), UndecidedError, "none for T"),
        (lambda: in_continuous_noise(noise="N").causal().to_ba(), UndecidedError, "none for N"),
        (lambda: in_s("1/(s + 10^-200)^2").to_ba(), UnsupportedError, "range of floats"),
    ],
)
def test_refusals_in_continuous_time(export, error, cause):
    with pytest.raises(error, match=cause):
        export()
