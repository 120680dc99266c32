"""Each short cut to the causal filter gives what the four steps give."""

import pytest
import sympy as sp

from wiener_sym import Process, WienerProblem, z
from wiener_sym._theory.filters.causal import discrete

THIRD_ORDER = "1/(1 - 0.9/z + 0.5/z^2 - 0.1/z^3)"
POINT = {z: sp.Rational(7, 5), sp.Symbol("a"): sp.Rational(3, 5)}


def in_noise(shape, shift=0):
    s = Process.white().filter(shape)
    return WienerProblem(s.delay(shift), s + Process.white(2))


def seen_whole():
    x = Process.white().filter(THIRD_ORDER) + Process.white()
    return WienerProblem(x.filter("1/(1 - 0.5/z)"), x)


def with_a_part_from_the_future():
    w, v = Process.white(), Process.white()
    x = w.filter("1 + 0.5/z + 0.3/z^2 + 0.2/z^3") + v
    return WienerProblem(x.filter("2 + 1/z") + v.advance(1), x)


PROBLEMS = {
    "already causal": seen_whole,
    "polynomial part": with_a_part_from_the_future,
    "white noise": lambda: in_noise(THIRD_ORDER),
    "smoothing": lambda: in_noise(THIRD_ORDER, 2),
    "long delay": lambda: in_noise("1/(1 - a/z)", 9),
    "prediction": lambda: in_noise("1/(1 - a/z)", -2),
    "moving average": lambda: in_noise("1 + a/z"),
}


def by_the_definition(part, conditions):
    return part._power_less_explained(part.whitened.G, conditions)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_short_cut_changes_no_value(name, monkeypatch):
    def values(f):
        return [float(value.subs(POINT)) for value in (f.transfer, f.mse)]

    short = PROBLEMS[name]().causal()
    assert short._solved.part.shortcut is not None
    expected = values(short)
    monkeypatch.setattr(discrete, "find_shortcut", lambda *_: None)
    monkeypatch.setattr(discrete._Filtering, "_plain_error", by_the_definition)
    assert values(PROBLEMS[name]().causal()) == pytest.approx(expected, rel=1e-12)


def test_the_error_of_a_filter_in_named_constants_is_found_term_by_term():
    problem = in_noise(THIRD_ORDER)
    best = problem.causal()
    # Half the best filter explains 2 (1/2) - (1/2)^2 of what the best one does.
    power = float(Process.white().filter(THIRD_ORDER).variance)
    assert float(problem.mse_of(best.transfer / 2)) == pytest.approx(power - 0.75 * (power - float(best.mse)))
