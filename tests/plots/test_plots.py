import math
import sys
from dataclasses import replace

import matplotlib.pyplot as plt
import nbclient
import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Wedge

from wiener_sym import (
    ModelError,
    Process,
    UndecidedError,
    UnsupportedError,
    WienerError,
    WienerProblem,
    spectral_factor,
)
from wiener_sym._kinds.factor import plot as factor_plot
from wiener_sym._kinds.filter.plot import subject
from wiener_sym._plots.drawing import check_format, plot, render
from wiener_sym._plots.subjects import Panel


@pytest.fixture(autouse=True)
def headless():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def in_noise(correlation="0.8^|k|", noise=1):
    """With the defaults, the filters have their poles at 1/2 and 2."""
    signal = Process.from_autocorrelation(correlation)
    return WienerProblem(signal, signal + Process.white(noise))


def line(figure, label):
    (found,) = (x for ax in figure.axes for x in ax.lines if x.get_label().startswith(label))
    return np.array(found.get_xdata(), float), np.array(found.get_ydata(), float)


def test_the_panels_of_a_noncausal_filter():
    figure = in_noise().noncausal().plot()
    assert len(figure.axes) == 3 and plt.get_fignums() == [figure.number]
    assert line(figure, "poles")[0] == pytest.approx([0.5, 2])
    (region,) = (patch for patch in figure.axes[0].patches if isinstance(patch, Wedge))
    assert (region.r - region.width, region.r) == pytest.approx((0.5, 2))
    lags, taps = line(figure, "$h(n)$")
    assert taps == pytest.approx(0.3 * 0.5 ** abs(lags)) and lags[0] == -lags[-1] < -5
    angles, response = line(figure, "$|H|^2$")
    signal = 0.36 / (1.64 - 1.6 * np.cos(angles))
    assert response == pytest.approx(20 * np.log10(signal / (signal + 1)))
    assert line(figure, "$S_{x}$")[1] == pytest.approx(10 * np.log10(signal + 1))
    assert line(figure, "$S_{d}$")[1] == pytest.approx(10 * np.log10(signal))


def test_a_factor_with_a_repeated_zero_on_the_circle():
    figure = spectral_factor("9 (2 - z - 1/z)^2").plot()
    assert [text.get_text() for text in figure.axes[0].texts] == ["2", "2"]
    lags, samples = line(figure, "$s^+(n)$")
    assert list(samples[(lags >= -1) & (lags <= 3)]) == [0, 3, -6, 3, 0]
    assert np.isfinite(line(figure, "$S = ")[1]).all()


def test_a_narrow_peak_is_drawn_to_its_full_height():
    signal = Process.white(1).filter("1/(1 - 0.7/z + 0.99999/z^2)")
    figure = WienerProblem(signal, signal + Process.white(1)).fir(2).plot("spectra")
    peak = 1 / (1e-5**2 * (1 - 0.7**2 / (4 * 0.99999)))
    assert max(line(figure, "$S_{d}$")[1]) == pytest.approx(10 * math.log10(peak), abs=0.01)


def test_the_zeros_of_a_long_filter():
    source = Process.white(1)
    across, up = line(WienerProblem(source.filter("1 - (2/z)^50"), source).fir(51).plot("poles"), "zeros")
    assert np.hypot(across, up) == pytest.approx([2] * 50)


def test_one_panel_goes_into_the_users_axes():
    figure, (left, right) = plt.subplots(1, 2)
    assert in_noise().causal().plot("impulse", ax=right) is figure
    lags, taps = line(figure, "$h(n)$")
    assert taps == pytest.approx(0.375 * 0.5**lags * (lags >= 0))
    assert not left.lines and len(plt.get_fignums()) == 1


@pytest.mark.parametrize(
    "problem", [in_noise("cos(pi k/5)"), WienerProblem.from_correlations(observed=[2, 1], cross=[1, 1], desired=1)]
)
def test_with_no_rational_spectrum_the_rest_is_drawn(problem):
    assert [x.get_label() for x in problem.fir(2).plot("spectra").axes[0].lines] == ["$|H|^2$"]
    assert [x.get_label() for x in problem.plot_mse(2).axes[0].lines] == ["FIR"]


def test_the_zero_filter():
    figure = WienerProblem(Process.white(1), Process.white(1)).causal().plot()
    assert not line(figure, "$h(n)$")[1].any()
    assert "is zero" in figure.axes[2].texts[0].get_text()


def test_the_mse_curve_and_its_limits():
    figure = in_noise().plot_mse(12)
    correlation = 0.8 ** abs(np.subtract.outer(range(12), range(12)))
    blocks = [correlation[:size, :size] for size in range(1, 13)]
    expected = [1 - r[0] @ np.linalg.solve(r + np.eye(len(r)), r[0]) for r in blocks]
    assert line(figure, "FIR")[1] == pytest.approx(expected)
    assert line(figure, "causal")[1][0] == pytest.approx(0.375)
    assert line(figure, "noncausal")[1][0] == pytest.approx(0.3)


def test_the_legend_of_the_mse_curve_stays_inside_the_axes_that_were_given():
    figure = Figure(layout="constrained")
    ax = figure.subplots(2, 2)[0, 0]
    in_noise().plot_mse(6, ax=ax)
    figure.draw_without_rendering()
    assert all(ax.get_window_extent().contains(*corner) for corner in ax.get_legend().get_window_extent().corners())


def test_an_mse_curve_that_reaches_zero():
    signal = Process.from_autocorrelation("0.8^|k|")
    figure = WienerProblem(signal.delay(1), signal).plot_mse(4)
    assert line(figure, "FIR")[1] == pytest.approx([0.36, 0, 0, 0])
    tone = Process.from_autocorrelation("cos(pi k/3)")
    with pytest.raises(ModelError, match="singular"):
        WienerProblem(tone.advance(1), tone).plot_mse(4)


def test_refusals_leave_no_figure_open():
    result, symbolic = in_noise().causal(), in_noise("a^|k|")
    with pytest.raises(WienerError, match='"poles", "impulse", "spectra"'):
        result.plot("bode")
    with pytest.raises(WienerError, match="say which with kind"):
        result.plot(ax=object())
    with pytest.raises(WienerError, match="one Matplotlib Axes"):
        result.plot("poles", ax=[])
    with pytest.raises(UndecidedError, match=r"none for a\..*subs"):
        symbolic.causal().plot()
    with pytest.raises(UndecidedError, match="none for a"):
        symbolic.plot_mse(3)
    with pytest.raises(ModelError, match="desired="):
        WienerProblem.from_spectra(observed="2", cross="1").plot_mse(3)
    with pytest.raises(WienerError, match=r"\.docx.*\.png"):
        check_format(".docx")
    assert not plt.get_fignums()


def test_a_missing_matplotlib_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(UnsupportedError, match=r'wiener_sym\[plot\].*pip install "\.\[plot\]"'):
        in_noise().causal().plot()


@pytest.mark.parametrize(("suffix", "start"), [(".PNG", b"\x89PNG"), (".pdf", b"%PDF"), (".svg", b"<?xml")])
def test_files_are_rendered_without_pyplot(suffix, start):
    subjects = [subject(in_noise().fir(2)._solved), factor_plot.subject(spectral_factor("3 + z + 1/z")._solved)]
    assert render(subjects, suffix).startswith(start)
    assert not plt.get_fignums()


def test_a_notebook_shows_each_figure_once(monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    setup = "from wiener_sym import *\nf = spectral_factor('3 + z + 1/z')\n"
    cells = [
        setup + "f.plot('poles')",
        "figure = f.plot('poles')",
        "import matplotlib.pyplot as plt\nf.plot('poles', ax=plt.subplots()[1])",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    nbclient.NotebookClient(notebook, kernel_name="python3").execute()
    pictures = [sum("image/png" in out.get("data", {}) for out in cell.outputs) for cell in notebook.cells]
    assert pictures == [1, 1, 1]


def test_a_complex_problem_covers_the_whole_circle():
    s = Process.white(1).filter("1/(1 - 0.5j/z)")
    figure = WienerProblem(s, s + Process.white(1)).noncausal().plot()
    angles, response = line(figure, "$|H|^2$")
    signal = 1 / (1.25 - np.sin(angles))
    assert (angles[0], angles[-1]) == pytest.approx((-np.pi, np.pi))
    assert response == pytest.approx(20 * np.log10(signal / (signal + 1)))
    taps = np.fft.ifft(1 / (2.25 - np.sin(np.arange(256) * 2 * np.pi / 256)))
    lags, imaginary = line(figure, "Im")
    assert imaginary == pytest.approx(taps[lags.round().astype(int)].imag, abs=1e-12)


def test_each_channel_has_its_own_response_and_spectrum():
    s = Process.white(1)
    figure = WienerProblem(s, [s + Process.white(1), s + Process.white(2)]).noncausal().plot("spectra")
    responses = [x.get_ydata()[0] for x in figure.axes[0].lines if "|H" in x.get_label()]
    assert responses == pytest.approx(20 * np.log10([2 / 5, 1 / 5]))
    spectra = [x.get_ydata()[0] for x in figure.axes[0].lines if x.get_label().startswith("$S_{x")]
    assert spectra == pytest.approx(10 * np.log10([2, 3]))


def test_a_subject_can_bring_a_panel_of_its_own():
    standard = subject(in_noise().causal()._solved)
    own = Panel(lambda ax, shown: ax.set_title(f"More on {shown.symbol}"))
    extended = replace(standard, panels={**standard.panels, "more": own})
    assert [ax.get_title() for ax in plot(extended, None, None).axes][2:] == ["Spectra", "More on $H(z)$"]
    assert [ax.get_title() for ax in plot(extended, "more", None).axes] == ["More on $H(z)$"]


def test_a_panel_that_cannot_be_filled_is_refused():
    with pytest.raises(ModelError, match=r"no autocorrelation\. Plot another kind"):
        Process.white(1).filter("1/(1 - 1/z)").statistics().plot("impulse")


def test_a_far_zero_is_counted_in_a_note():
    source = Process.white(1)
    (ax,) = WienerProblem(source.filter("1 - 9/z"), source).causal().plot("poles").axes
    assert [text.get_text() for text in ax.texts] == ["1 more out of view"]


def test_an_mse_curve_that_falls_by_decades_is_logarithmic():
    signal = Process.from_autocorrelation("0.8^|k|")
    (ax,) = WienerProblem(signal.delay(1), signal + Process.white("10^-6")).plot_mse(3).axes
    assert ax.get_yscale() == "log"
