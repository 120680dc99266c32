import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import number
from sympy import Rational as Q

from wiener_sym import (
    ModelError,
    Process,
    UndecidedError,
    WienerProblem,
    causal_part,
    causal_split,
    n,
    spectral_factor,
    z,
)

a, b, q, r, m = sp.symbols("a b q r m")
MODELS = {
    "first order": lambda a, b, q, r: (Process.white(q).filter(([1], [1, -a])), Process.white(r)),
    "moving average": lambda a, b, q, r: (Process.white(q).filter(([1, 3 * b], [1])), Process.white(r)),
    "pole and zero": lambda a, b, q, r: (Process.white(q).filter(([1, b], [1, -a])), Process.white(r)),
    "second order": lambda a, b, q, r: (Process.white(q).filter(([1], [1, a, b])), Process.white(r)),
    "coloured noise": lambda a, b, q, r: (
        Process.white(q).filter(([1], [1, -a])),
        Process.white(r).filter(([1], [1, -b])),
    ),
}
KINDS = {"fir": lambda p: p.fir(2), "noncausal": lambda p: p.noncausal(), "causal": lambda p: p.causal()}
quarters = st.integers(-5, 5).map(lambda i: Q(i, 4))
powers = st.integers(0, 6).map(lambda i: Q(i, 2))


def solved(model, kind, *values):
    s, v = MODELS[model](*values)
    return KINDS[kind](WienerProblem(s, s + v))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("model", MODELS)
def test_substituting_commutes_with_solving_wherever_the_conditions_hold(model, kind):
    general = solved(model, kind, a, b, q, r)
    used = sp.Tuple(general.transfer, *general.conditions).free_symbols - {z}

    @settings(max_examples=12)
    @given(st.tuples(quarters, quarters, powers, powers))
    def agree(values):
        point = dict(zip((a, b, q, r), values, strict=True))
        assume(all(condition.subs(point) is sp.true for condition in general.conditions))
        direct = solved(model, kind, *values)
        for name in ("mse", "transfer"):
            formula, value = (getattr(f, name).subs(point).subs(z, sp.I) for f in (general, direct))
            assert number(formula) == pytest.approx(number(value), abs=1e-14)
        lags = range(-1, 3)
        samples = [number(general.impulse_response.subs(n, lag).xreplace(point)) for lag in lags]
        assert samples == pytest.approx(direct.samples(lags), abs=1e-14)
        substituted = general.subs({symbol: point[symbol] for symbol in used})
        assert (substituted.transfer, substituted.mse) == (direct.transfer, direct.mse)

    agree()


def test_the_first_order_causal_filter_is_the_steady_state_kalman_filter():
    f = solved("first order", "causal", a, b, q, r)
    # The prediction variance solves the Riccati equation P = a^2 P r/(P + r) + q, and is its positive root.
    middle = q - r * (1 - a**2)
    radicand, root = sp.expand(middle**2 + 4 * q * r), sp.Symbol("root")
    variance = (middle + root) / 2
    gain = variance / (variance + r)

    def vanishes(difference):
        radicals = {p: root ** (2 * p.exp) for p in difference.atoms(sp.Pow) if sp.expand(p.base) == radicand}
        return sp.rem(sp.expand(sp.numer(sp.together(difference.xreplace(radicals)))), root**2 - radicand, root) == 0

    assert vanishes(a**2 * variance * r / (variance + r) + q - variance)
    assert vanishes(f.transfer - gain / (1 - a * (1 - gain) / z))
    assert vanishes(f.mse - gain * r)
    assert not vanishes(f.mse - variance)


def test_a_symbolic_horizon():
    s = Process.from_autocorrelation("a^|k|")
    f = WienerProblem(s.advance("m"), s).causal()
    assert (f.transfer, f.mse) == (a**m, 1 - a ** (2 * m))
    assert f.subs({"m": 3, "a": -0.5}).transfer == Q(-1, 8)
    with pytest.raises(ModelError, match="integer"):
        f.subs({"m": 1.5})


def test_a_symbolic_frequency():
    s = Process.from_autocorrelation("cos(w0 k)")
    f = WienerProblem(s, s + Process.white(r)).fir(2)
    c = sp.cos(sp.Symbol("w0"))
    expected = sp.Matrix([[1 + r, c], [c, 1 + r]]).inv() * sp.Matrix([1, c])
    assert sp.simplify(sp.Matrix(f.taps) - expected) == sp.zeros(2, 1)


def test_third_order_constants_become_numbers():
    def problem(noise):
        s = Process.white().filter(([1], [1, -0.5, 0.2, -0.1]))
        return WienerProblem(s, s + Process.white(noise))

    assert number(problem(r).causal().mse, r=2) == pytest.approx(number(problem(2).causal().mse))


def test_assumptions_choose_the_root_that_goes_inside():
    spectrum, lam = "(1 - lam/z)(1 - lam z)", sp.Symbol("lam")
    textbook = spectral_factor(spectrum)
    assert (textbook.zeros, textbook.conditions) == ((lam,), (sp.Abs(lam) < 1,))
    other = spectral_factor(spectrum, assume="lam > 1")
    assert (other.zeros, other.innovation_variance) == ((1 / lam,), lam**2)


def test_a_square_comes_out_of_its_root():
    assert spectral_factor("(1 - a)^2", assume="0 < a < 1").plus == 1 - a


def test_a_bare_function_needs_an_assumption():
    with pytest.raises(UndecidedError, match="assume"):
        causal_part("1/(1 - a/z)")
    assert causal_part("1/(1 - a/z)", assume="|a| > 1") == 0
    assert causal_split("1/(1 - a/z)", assume="|a| < 1").sequence == a**n * sp.Heaviside(n, 1)


def test_poles_that_meet_are_excluded():
    parts = causal_split("1/((1 - a/z)(1 - b/z))", assume="|a| < 1, |b| < 1")
    assert sp.Ne(a, b) in parts.conditions or sp.Ne(b, a) in parts.conditions
    assert [parts.subs({"a": 0.5, "b": 0.5}).sequence.subs(n, i) for i in range(4)] == [
        Q(i + 1, 2**i) for i in range(4)
    ]
    with pytest.raises(ModelError, match="breaks the condition"):
        parts.subs({"a": 2, "b": 0.5})


@pytest.mark.parametrize("assumption", ["a > 1", "a > 0.5, a < 0.2"])
def test_contradictions_are_refused(assumption):
    with pytest.raises(ModelError, match="contradict"):
        Process.from_autocorrelation("a^|k|", assume=assumption)


def test_a_users_own_symbol_comes_back_with_its_assumptions():
    own = sp.Symbol("r", positive=True)
    s = Process.white()
    f = WienerProblem(s, s + Process.white(own)).causal()
    assert (f.mse, f.conditions) == (own / (own + 1), ())


@pytest.mark.parametrize(
    ("result", "wanted"),
    [
        (lambda: spectral_factor("(1 - a/z)(1 - a z)", assume="|a| > 1"), "(Abs(a) > 1,)"),
        (lambda: spectral_factor(Process.from_autocorrelation("exp(-|k|/T)")), "(T > 0,)"),
        (lambda: spectral_factor("lam + |1 - 1/z|^4"), "(lam > 0,)"),
    ],
)
def test_conditions_say_nothing_twice(result, wanted):
    assert str(result().conditions) == wanted
