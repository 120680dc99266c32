"""The filters on all lags but a few, and those that are two-sided in some channels."""

import pickle

import numpy as np
import pytest
import sympy as sp
from changed_records import changed, main_claims, verify
from hypothesis import given, settings
from hypothesis import strategies as st
from lag_problems import AR, FILTERS, WALK, by_long_solve, drifting, equaliser, missing, sensors, white

from wiener_sym import ModelError, UnsupportedError, WienerError, WienerProblem, continuous, z

a, b, q, N_0 = sp.symbols("a b q N_0")
NEAR = range(-4, 5)
SMALL = st.sampled_from([-0.4, -0.2, 0, 0.1, 0.3, 0.2j])


def assert_agrees(f, taps, mse):
    assert complex(f.mse) == pytest.approx(mse, abs=1e-7)
    for channel, samples in enumerate(f.samples(NEAR)):
        assert samples == pytest.approx([taps.get((channel, lag), 0) for lag in NEAR], abs=1e-6)


@st.composite
def problems(draw, least, most):
    """Give a problem, and its processes as rows of filters on the same white sources."""
    count, nothing = draw(st.integers(least, most)), ([0], [1])
    below, late = [1, draw(SMALL)], [0] * draw(st.integers(0, 2))
    rows = [[([*late, 1], below), *[nothing] * count]]
    for place in range(count):
        above = [*[0] * draw(st.integers(0, 1)), 1, draw(SMALL)]
        rows.append([(above, below), *(([1], [1]) if own == place else nothing for own in range(count))])
    s = white(1).filter(([1], below))
    observed = [s.filter((row[0][0], [1])) + white(1) for row in rows[1:]]
    return WienerProblem(s.delay(len(late)), observed), rows[0], rows[1:]


@settings(max_examples=20)
@given(problems(1, 2), st.data())
def test_excluding_lags_agrees_with_a_long_solve(posed, data):
    problem, desired, channels = posed
    lags = [data.draw(st.lists(st.integers(-2, 3), max_size=3, unique=True)) for _ in channels]
    assert_agrees(problem.noncausal(exclude=lags), *by_long_solve(desired, channels, lambda c, i: i not in lags[c]))


@settings(max_examples=20)
@given(problems(2, 3), st.data())
def test_two_sided_channels_agree_with_a_long_solve(posed, data):
    problem, desired, channels = posed
    places = data.draw(st.sets(st.integers(0, len(channels) - 1), min_size=1, max_size=len(channels) - 1))
    f = problem.causal(two_sided=places)
    assert_agrees(f, *by_long_solve(desired, channels, lambda c, i: i >= 0 or c in places))


def test_a_long_equaliser_agrees_with_a_long_solve_and_has_only_its_own_poles():
    channel, nothing = [1, 0.5, 0.2, -0.3, 0.1, 0.1, -0.2], ([0], [1])
    f = equaliser((channel, [1]), 1)
    rows = [([1], [1]), nothing], [[(channel, [1]), ([1], [1])], [([0, 1], [1]), nothing]]
    assert_agrees(f, *by_long_solve(*rows, lambda c, i: i >= 0 or c == 0))
    # The feedback filter is FIR, and the other has the zeros of S_x that lie outside.
    spectrum = np.convolve(channel, channel[::-1]) + np.eye(13)[6]
    outside = sorted(abs(root) for root in np.roots(spectrum) if abs(root) > 1)
    assert [abs(complex(pole)) for pole in f.poles] == pytest.approx([0] * 5 + outside)


@pytest.mark.parametrize(
    ("shape", "lags", "expected"),
    [
        ("1 + b L", [0], q * (1 - b**2)),
        ("1/(1 - a L)", [0], q / (1 + a**2)),
        ("1/(1 - a L - b L^2)", [0], q / (1 + a**2 + b**2)),
        ("1/(1 - a L)", [0, 1], q * (1 + a**2) / (1 + a**2 + a**4)),
        ("1/(1 - L)", [0], q / 2),
    ],
)
def test_the_errors_of_interpolation_are_those_of_the_books(shape, lags, expected):
    mse = missing(shape, None, lags, "q").mse
    assert sp.simplify(mse - expected) == 0 and sp.count_ops(mse) <= sp.count_ops(expected)


def test_the_equaliser_has_the_error_of_salz():
    expected = 2 * N_0 / (1 + a**2 + N_0 + sp.sqrt((1 + a**2 + N_0) ** 2 - 4 * a**2))
    f = equaliser("1 + a/z", "N_0")
    for point in ({a: sp.Rational(1, 2), N_0: sp.Rational(1, 10)}, {a: 2, N_0: 1}):
        assert float(f.mse.subs(point)) == pytest.approx(float(expected.subs(point)))
        assert float(f.subs(point).mse) == pytest.approx(float(expected.subs(point)))
    assert sp.count_ops(f.mse) <= 32 and len(f.poles) == 1


@pytest.mark.parametrize("name", FILTERS)
def test_each_filter_verifies_and_comes_back_from_a_pickle(name):
    f = FILTERS[name]()
    assert f.verify(15).ok
    assert str(pickle.loads(pickle.dumps(f))) == str(f)


@pytest.mark.parametrize("name", ["gaps in noise", "gaps by channel", "long equaliser", "three sensors"])
def test_the_further_quantities_verify(name):
    assert FILTERS[name]().verify(15, show="all").ok


def test_the_error_of_an_equaliser_is_white():
    f = FILTERS["long equaliser"]()
    assert float(f.error_spectrum.subs(z, 2)) == pytest.approx(float(f.mse))


def test_lists_that_leave_nothing_out_give_the_plain_filters():
    problem = sensors(AR)
    assert str(problem.noncausal(exclude=[[], []])) == str(problem.causal(two_sided=[1, 0])) == str(problem.noncausal())
    assert str(problem.causal(two_sided=[])) == str(problem.causal())


def test_an_excluded_tap_is_plainly_zero_in_named_constants():
    f = FILTERS["gaps at order three"]()
    assert (f.tap(0), f.tap(1)) == (0, 0) and f.tap(2) != 0


def test_a_pole_that_cancels_in_square_roots_is_not_listed():
    """The gap parts a moving average from its past, so the filter is a predictor that runs backwards."""
    f = FILTERS["one side left"]()
    assert len(f.poles) == 1 and f.roc.inner == 0
    assert FILTERS["nothing left"]().poles == ()


def test_a_pole_that_cancels_in_named_constants_is_refused_and_the_rest_works():
    x = white(1).filter("1 + 0.5/z + 0.3/z^2 + 0.2/z^3") + white(1)
    f, predictor = WienerProblem(x, x).noncausal(exclude=range(-3, 1)), WienerProblem(x, x.delay(1)).causal()
    for name in ("poles", "zeros", "roc"):
        with pytest.raises(UnsupportedError, match="seems to cancel"):
            getattr(f, name)
    data = np.sin(np.arange(30.0))
    assert f.apply(data)[1:] == pytest.approx(predictor.apply(data)[:-1])
    assert "ROC" not in str(f) and f.derive().verify().ok


def test_a_missing_sample_has_no_say_in_its_estimate():
    data = np.array([1.0, 2.0, 99.0, 4.0, 5.0])
    assert missing(WALK).apply(data)[2] == pytest.approx(3)


def failures(record):
    return {row.name for row in verify(record, [{}], 15) if not row.ok}


def test_verification_holds_the_filter_to_exactly_its_lags():
    s = white(1).filter(AR)
    problem = WienerProblem(s, s + white(1))
    plain, one, two = (main_claims(problem.noncausal(exclude=lags)) for lags in ([], [0], [0, 7]))
    assert failures(changed(plain, excluded=(0,))) == {"excluded taps are zero"}
    assert failures(changed(two, excluded=(0,))) == {"Wiener-Hopf equation"}
    assert failures(changed(one, excluded=())) == {"Wiener-Hopf equation"}


def test_verification_holds_each_channel_to_its_side():
    mixed = main_claims(sensors(AR).causal(two_sided=[0]))
    assert failures(changed(mixed, 1, lacks_future=False)) == {"Wiener-Hopf equation, channel x2"}
    (row,) = failures(changed(mixed, 0, lacks_future=True))
    assert "causal" in row and "x1" in row


def own_trend():
    """The trend cancels in the best sum of the channels, which the plain filters use."""
    w = white(1)
    s, trend = (w + 1).filter(WALK), (w + 1).filter(WALK) - w.filter(WALK)
    return WienerProblem(s, [s + white(1) + trend, s + white(1) - trend])


def in_continuous_time():
    d = continuous.Process.from_autocorrelation("exp(-|tau|)")
    return continuous.WienerProblem(d, d + continuous.Process.white(1))


S = white(1)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: sensors(AR).noncausal(exclude=0), "takes a list of lags"),
        (lambda: sensors(AR).noncausal(exclude="0"), "takes a list of lags"),
        (lambda: sensors(AR).noncausal(exclude=[0, 0]), "listed twice"),
        (lambda: sensors(AR).noncausal(exclude=[0.5]), "whole number"),
        (lambda: sensors(AR).noncausal(exclude=[[0], 1]), "a list for each"),
        (lambda: sensors(AR).noncausal(exclude=[[0]] * 3), "the problem has 2"),
        (lambda: sensors(AR).causal(two_sided=True), "positions of channels"),
        (lambda: sensors(AR).causal(two_sided=[2]), "channels are at 0 to 1"),
        (lambda: sensors(AR).causal(two_sided=[1, 1]), "listed twice"),
        (lambda: in_continuous_time().noncausal(exclude=[0]), "belongs to discrete time"),
        (lambda: WienerProblem(S.advance("m"), S).noncausal(exclude=[0]), "not a letter"),
        (lambda: WienerProblem(S.advance("m"), [S, S + white(1)]).causal(two_sided=[0]), "not a letter"),
        (lambda: missing("1 + L"), "singular at a point"),
        (lambda: WienerProblem(S, [S.filter("1 + L"), S + white(1)]).causal(two_sided=[0]), "singular at a point"),
        (lambda: equaliser("1 + 0.5/z", 0), "depend on each other"),
        (lambda: own_trend().causal(two_sided=[0]), "must be that of the signal"),
        (lambda: equaliser("1 + 0.5/z", 1).to_ba(), "two-sided channels"),
        (lambda: equaliser("1 + 0.5/z", 1).difference_equation, "Only a causal"),
    ],
)
def test_a_refusal_names_its_cause(ask, words):
    with pytest.raises(WienerError, match=words):
        ask()


def test_the_only_channel_of_continuous_time_may_be_two_sided():
    assert in_continuous_time().causal(two_sided=[0]).mse == 1 / sp.sqrt(3)
    with pytest.raises(ModelError, match="only channel"):
        in_continuous_time().causal(two_sided=[1])


def test_the_offset_makes_up_for_the_trend_in_a_gap():
    """With no noise to speak of, the estimate of a straight line is that line."""
    f, line = drifting("x").noncausal(exclude=[0, 1]), np.arange(200.0)
    assert f.apply([line])[100] == pytest.approx(100)
