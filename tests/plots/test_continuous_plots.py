import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex

import wiener_sym
from wiener_sym import UndecidedError, UnsupportedError
from wiener_sym.continuous import Process, WienerProblem, spectral_factor

ROOT = 3**0.5


@pytest.fixture(autouse=True)
def headless():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def in_noise(advance=0, rate=1):
    """At any rate, the filters are those of exp(-|tau|) in unit noise, with time rescaled."""
    signal = Process.from_autocorrelation(f"exp(-{rate} |tau|)")
    return WienerProblem(signal.advance(advance), signal + Process.white(f"1/({rate})"))


def identifying(transfer):
    source = Process.white(1)
    return WienerProblem(source.filter(transfer), source).causal()


def line(figure, label):
    (found,) = (x for ax in figure.axes for x in ax.lines if x.get_label().startswith(label))
    return np.array(found.get_xdata(), float), np.array(found.get_ydata(), float)


def strip(figure):
    (patch,) = figure.axes[0].patches
    return patch.get_x(), patch.get_x() + patch.get_width()


# The oldest Matplotlib calls deprecated functions of its own dependencies.
@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")
@pytest.mark.parametrize(("text", "rate"), [("1", 1), ("10^9", 1e9), ("10^-6", 1e-6)])
def test_a_causal_filter_on_any_scale_of_time(text, rate):
    figure = in_noise(rate=text).causal().plot()
    figure.canvas.draw()
    assert line(figure, "poles")[0] / rate == pytest.approx([-ROOT])
    assert strip(figure) == pytest.approx((-ROOT * rate, figure.axes[0].get_xlim()[1]))
    times, values = line(figure, "$h(t)$")
    assert values / rate == pytest.approx((ROOT - 1) * np.exp(-ROOT * rate * times) * (times > 0))
    assert times[0] < 0 and max(values) / rate == pytest.approx(ROOT - 1) and 1e-4 < values[-1] / max(values) < 0.01
    angles, response = line(figure, "$|H|^2$")
    assert response == pytest.approx(10 * np.log10((ROOT - 1) ** 2 / (3 + (angles / rate) ** 2)), abs=0.01)
    assert line(figure, "$S_{d}$")[1] == pytest.approx(10 * np.log10(2 / rate / (1 + (angles / rate) ** 2)), abs=0.01)
    assert 0.01 < angles[0] / rate < 0.1 and 10 < angles[-1] / rate < 100


def test_a_noncausal_filter_is_centred_on_its_lag():
    figure = in_noise(-2).noncausal().plot()
    assert strip(figure) == pytest.approx((-ROOT, ROOT))
    times, values = line(figure, "$h(t)$")
    assert values == pytest.approx(np.exp(-ROOT * abs(times - 2)) / ROOT) and max(values) == pytest.approx(1 / ROOT)
    angles, response = line(figure, "$|H|^2$")
    assert response == pytest.approx(20 * np.log10(2 / (3 + angles**2)), abs=0.01)


def test_a_smoother_has_poles_and_no_zeros():
    figure = in_noise(-1).causal().plot()
    assert [each.get_text() for each in figure.axes[0].get_legend().get_texts()] == ["ROC", "poles"]
    # The noncausal response, and the mode that meets the boundary condition h'(0) = h(0).
    echo = (2 - ROOT) * np.exp(-ROOT) / ROOT
    times, values = line(figure, "$h(t)$")
    expected = (np.exp(-ROOT * abs(times - 1)) / ROOT + echo * np.exp(-ROOT * times)) * (times > 0)
    assert values == pytest.approx(expected) and all(np.diff(times) > 0)
    angles, response = line(figure, "$|H|^2$")
    s = 1j * angles
    transfer = 2 * np.exp(-s) / (3 - s**2) - np.exp(-ROOT) / ROOT / (ROOT - s) + echo / (ROOT + s)
    assert response == pytest.approx(20 * np.log10(abs(transfer)), abs=0.01)


@pytest.mark.parametrize(
    ("transfer", "time", "heads", "words"),
    [
        ("-2 s/(s + 1)", 0, "v", r"−2 $\delta$"),
        ("3 s + 1", 0, "^v", "1 $\\delta$\n3 $\\delta'$"),
        ("5 s exp(-2 s)", 2, "^v", r"5 $\delta'$"),
    ],
)
def test_impulses_are_arrows_with_their_weights(transfer, time, heads, words):
    (ax,) = identifying(transfer).plot("impulse").axes
    arrows = [each for each in ax.lines if each.get_marker() in "^v"]
    assert [(each.get_marker(), each.get_xdata()[0]) for each in arrows] == [(head, time) for head in heads]
    assert [each.get_text() for each in ax.texts] == [words]


def test_a_sharp_resonance_keeps_its_peak_and_its_ringing():
    figure = identifying("1/(s^2 + s/5000 + 1)").plot()
    assert max(line(figure, "$|H|^2$")[1]) == pytest.approx(20 * np.log10(5000), abs=0.1)
    times, values = line(figure, "$h(t)$")
    assert times[-1] > 50 and max(np.diff(times[times > 0])) < 0.3
    assert values == pytest.approx(np.sin(times) * np.exp(-times / 10000) * (times > 0), abs=1e-5)


def test_roots_that_are_decades_apart_all_show():
    figure = identifying("s/((s + 1/100)(s + 1000))").plot()
    assert figure.axes[0].get_xscale() == "symlog" and not figure.axes[0].texts
    times, values = line(figure, "$h(t)$")
    assert max(values) == pytest.approx(1) and sum((times > 0) & (times < 0.005)) > 10
    assert 0.005 < figure.axes[1].get_xlim()[1] < 0.01


def test_a_factor_and_a_process():
    figure = spectral_factor(Process.white(4).filter("(3 - s)/(s (s + 1))")).plot()
    assert sorted(line(figure, "poles")[0]) == [-1, 0] and line(figure, "zeros")[0] == [-3] and strip(figure)[0] == 0
    times, values = line(figure, "$s^+(t)$")
    assert values == pytest.approx((6 - 4 * np.exp(-times)) * (times > 0))
    figure = (Process.from_autocorrelation("exp(-2 |tau|)") + Process.white(3)).statistics().plot()
    lags, values = line(figure, "$R(")
    assert values == pytest.approx(np.exp(-2 * abs(lags))) and lags[0] == pytest.approx(-lags[-1])
    assert [each.get_text() for each in figure.axes[1].texts] == [r"3 $\delta$"]


@pytest.mark.parametrize(
    ("problem", "error", "cause"),
    [
        (lambda: in_noise("T"), UndecidedError, "none for T"),
        (lambda: in_noise(rate="10^400"), UnsupportedError, "Rescale time"),
        (lambda: in_noise(rate="10^-400"), UnsupportedError, "Rescale time"),
        (lambda: in_noise("-10^20"), UnsupportedError, "shift is too long"),
    ],
)
def test_what_cannot_be_drawn_is_refused(problem, error, cause):
    with pytest.raises(error, match=cause):
        problem().noncausal().plot()
    assert not plt.get_fignums()


def test_each_of_many_channels_has_its_own_colour():
    signal = wiener_sym.Process.white(1)
    channels = [signal + wiener_sym.Process.white(noise) for noise in range(1, 17)]
    (ax,) = wiener_sym.WienerProblem(signal, channels).fir(1).plot("impulse").axes
    assert len({to_hex(each.get_color()) for each in ax.lines if each.get_label().startswith("$h")}) == 16
