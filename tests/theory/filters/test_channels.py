"""Several channels and complex values, against long block Toeplitz solves, identities and simulated data."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import at_lags, at_point, number
from scipy.signal import lfilter
from sensors import COMPLEX, DIRECT, ECHOES, FIRST_ORDER, SENSORS, Sensors

from wiener_sym import LimitError, ModelError, Process, UnsupportedError, WienerProblem, parse_model, z
from wiener_sym._theory.filters.causal.several_channels import solve_jointly

LAGS = range(-3, 6)
SOLVERS = {"fir": lambda problem: problem.fir(3), "noncausal": WienerProblem.noncausal, "causal": WienerProblem.causal}


def assert_agrees(result, expected, lags=LAGS):
    taps, error = expected
    assert number(result.mse) == pytest.approx(error, abs=1e-9)
    for c, table in enumerate(taps):
        wanted = pytest.approx([table.get(lag, 0) for lag in lags], abs=1e-8)
        assert [number(result.tap(lag)[c]) for lag in lags] == wanted
        assert at_lags(result.impulse_response[c], lags) == wanted
        at_j = sum(h * 1j**-lag for lag, h in table.items())
        assert at_point(result.transfer[c], sp.I) == pytest.approx(at_j, abs=1e-7)


@pytest.mark.parametrize("kind", ["noncausal", "causal"])
@pytest.mark.parametrize("name", SENSORS)
def test_a_recursive_filter_is_the_limit_of_long_ones(name, kind):
    assert_agrees(getattr(SENSORS[name].problem, kind)(), getattr(SENSORS[name].oracle, kind)())


@pytest.mark.parametrize("lags", [[[0, 1, 2]] * 3, [[-1, 2], [0], [1, 4]], [[3], [], [0]]], ids=str)
@pytest.mark.parametrize("name", SENSORS)
def test_each_channel_has_its_own_lags(name, lags):
    sensors = SENSORS[name]
    lags = lags[: len(sensors.channels)]
    assert_agrees(sensors.problem.fir(lags), sensors.oracle.best(lags))


@pytest.mark.parametrize("name", ["coloured noise", "complex echoes", "complex, order 3"])
def test_long_filters(name):
    sensors = SENSORS[name]
    lags = [list(range(-2, 70)), list(range(50))][: len(sensors.channels)]
    result, (taps, error) = sensors.problem.fir(lags), sensors.oracle.best(lags)
    assert number(result.mse) == pytest.approx(error)
    for own, table in zip(result.taps, taps, strict=True):
        assert [number(tap) for tap in own] == pytest.approx(list(table.values()), abs=1e-10)


@pytest.mark.parametrize("name", SENSORS)
def test_simulated_data_reach_the_predicted_error(name):
    d, observed = SENSORS[name].simulated(200_000, is_complex=name in COMPLEX)
    result = SENSORS[name].problem.causal()
    estimate = sum(lfilter(b, a, x) for (b, a), x in zip(result.to_ba(), observed, strict=True))
    assert np.mean(abs(d - estimate)[100:-100] ** 2) == pytest.approx(float(result.mse), rel=0.02)


def tenths(most, *, is_complex):
    part = st.integers(-most, most)
    return st.builds(lambda re, im: sp.Rational(re, 10) + sp.I * im / 10, part, part if is_complex else st.just(0))


@st.composite
def sensors(draw, *, is_complex):
    pole, tap = tenths(6, is_complex=is_complex), tenths(15, is_complex=is_complex)
    channels = [(([1, draw(tap)], [1]), ([1], [1, draw(pole)])), (([draw(tap), draw(tap)], [1]), DIRECT)]
    return Sensors(([1], [1, draw(pole)]), channels, draw(st.integers(-1, 1)))


@settings(max_examples=15)
@given(sensors(is_complex=True), st.sampled_from(list(SOLVERS)))
def test_another_channel_never_raises_the_error(both, kind):
    alone = [Sensors(both.signal, [channel], both.advance) for channel in both.channels]
    together, *apart = (float(SOLVERS[kind](each.problem).mse) for each in (both, *alone))
    assert 0 < together <= min(apart) + 1e-12


@settings(max_examples=15)
@given(
    sensors(is_complex=False),
    st.sampled_from([sp.I, (3 + 4 * sp.I) / 5, (-5 - 12 * sp.I) / 13]),
    st.sampled_from(list(SOLVERS)),
    st.integers(1, 2),
)
def test_a_shift_in_frequency_shifts_the_filter(drawn, turn, kind, count):
    real = Sensors(drawn.signal, drawn.channels[:count], drawn.advance)
    before, after = SOLVERS[kind](real.problem), SOLVERS[kind](real.turned(turn).problem)
    assert number(after.mse) == pytest.approx(number(before.mse), rel=1e-12)
    for lag in range(-1, 3):
        moved = [number(tap * turn ** (lag + real.advance)) for tap in before.tap(lag)]
        assert [number(tap) for tap in after.tap(lag)] == pytest.approx(moved, abs=1e-12)


@pytest.mark.parametrize("name", ["a complex channel, behind", "complex noise, ahead", "complex, order 3"])
def test_the_joint_equations_and_whitening_agree_on_one_channel(name):
    whitened = SENSORS[name].problem.causal()._solved
    joint = solve_jointly(whitened.problem)
    assert number(joint.mse - whitened.mse) == pytest.approx(0, abs=1e-20)
    assert at_point(joint.only_branch.transfer - whitened.only_branch.transfer, 2) == pytest.approx(0, abs=1e-20)


@pytest.mark.parametrize("kind", SOLVERS)
@pytest.mark.parametrize("path", [DIRECT, ([0, "g"], [1])], ids=["white noises", "a late sensor"])
def test_parameters(kind, path):
    def posed(a, r, g):
        return Sensors(([1], [1, a]), [(DIRECT, DIRECT), (([g if c == "g" else c for c in path[0]], [1]), ([r], [1]))])

    result, oracle = SOLVERS[kind](posed("a", "r", "g").problem), posed(-0.5, 2, 0.75).oracle
    taps, error = oracle.best([range(3)] * 2) if kind == "fir" else getattr(oracle, kind)()
    values = {"a": "-1/2", "r": 2, "g": "3/4"}
    assert number(result.mse, **values) == pytest.approx(error)
    assert [number(tap, **values) for tap in result.tap(1)] == pytest.approx([table[1] for table in taps])


def test_a_symbolic_horizon():
    result = Sensors(FIRST_ORDER, ECHOES, "m").problem.causal()
    assert number(result.mse, m=3) == pytest.approx(Sensors(FIRST_ORDER, ECHOES, 3).oracle.causal()[1])


def test_white_noises_act_as_one_and_keep_the_forms_short():
    s = Process.white("q").filter("1/(1 - a/z)")
    two = WienerProblem(s, [s + Process.white("r_1"), s + Process.white("r_2")]).causal()
    one = WienerProblem(s, s + Process.white("r")).causal()
    values = {"a": "7/10", "q": 2, "r_1": 3, "r_2": 6, "r": 2}
    assert number(two.mse, **values) == pytest.approx(number(one.mse, **values))
    assert sp.count_ops(two.mse) <= 2 * sp.count_ops(one.mse)


def test_a_random_walk_in_two_noises():
    # The noises 3 and 6 act as one of 2, for which the Riccati equation gives K = 1/2 and an error of 1.
    walk = Process.white(1).filter("1/(1 - L)")
    result = WienerProblem(walk, [walk + Process.white(3), walk + Process.white(6)]).causal()
    assert (result.kalman_gain, result.mse) == ((sp.Rational(1, 3), sp.Rational(1, 6)), 1)


def test_a_list_of_one_channel_gives_tuples():
    s = Process.from_autocorrelation("0.8^|k|")
    listed, bare = (WienerProblem(s, x).fir(2) for x in ([s + Process.white(1)], s + Process.white(1)))
    assert (listed.taps, listed.transfer, listed.mse) == ((bare.taps,), (bare.transfer,), bare.mse)


def test_a_spectral_matrix_and_a_row():
    # x1 = s + v1 and x2(n) = s(n-1) + v2(n), all white with the power 1.
    problem = WienerProblem.from_spectra([[2, "z"], ["1/z", 2]], [1, "z"], 1)
    assert (problem.noncausal().transfer, problem.noncausal().mse) == ((sp.S(1) / 3, z / 3), sp.S(1) / 3)
    assert (problem.causal().transfer, problem.causal().mse) == ((sp.S.Half, 0), sp.S.Half)
    assert problem.mse_of(["1/2", "1/2"]) == 1


@pytest.mark.parametrize("kind", SOLVERS)
def test_dependent_channels_are_named(kind):
    model = parse_model("R_s(k) = 0.5^|k|; var(v) = 1; var(u) = 1; a = s + v; b = s + u; c(n) = 2 a(n) + a(n-1)")
    with pytest.raises(ModelError, match="channels a and c depend"):
        SOLVERS[kind](WienerProblem(model["s"], [model[name] for name in "abc"]))


def in_white_noises(count):
    s = Process.white(1)
    return WienerProblem(s, [s + Process.white(1) for _ in range(count)])


def test_the_most_channels():
    assert in_white_noises(16).causal().mse == sp.Rational(1, 17)


def walk_with_a_late_sensor():
    return Sensors(([1], [1, -1]), [(DIRECT, DIRECT), (([0, 1], [1]), DIRECT)]).problem


@pytest.mark.parametrize(
    ("attempt", "error", "cause"),
    [
        (lambda: in_white_noises(17), LimitError, "observed channels"),
        (lambda: in_white_noises(2).fir(501), LimitError, "number of taps"),
        (lambda: in_white_noises(0), ModelError, "at least one"),
        (lambda: in_white_noises(2).fir([[0], [0], [0]]), ModelError, "the problem has 2"),
        (lambda: in_white_noises(2).mse_of("1/2"), ModelError, "each"),
        (lambda: WienerProblem.from_spectra([[2, "z"], ["z", 2]], [1, 1]), ModelError, "S_"),
        (lambda: WienerProblem.from_spectra([[1, 2], [2, 1]], [1, 1]), ModelError, "No processes"),
        (lambda: walk_with_a_late_sensor().causal(), UnsupportedError, "unit circle"),
        (lambda: Sensors(FIRST_ORDER, ECHOES, "-m").problem.causal(), UnsupportedError, "lag as a number"),
    ],
)
def test_a_refusal_names_its_cause(attempt, error, cause):
    with pytest.raises(error, match=cause):
        attempt()
