"""A frequency, a lag, a delay or a function never turns into a parameter."""

import json

import pytest
import sympy as sp

from wiener_sym import (
    ParseError,
    Process,
    UnsupportedError,
    WienerProblem,
    parse_model,
    spectral_factor,
    z,
    z_transform,
)

a, q, r, w, theta = sp.symbols("a q r w theta")


def through(transfer):
    source = Process.white()
    return source.filter(transfer).cross_spectrum(source)


def cases(attempt, error, says, *formulas):
    return [pytest.param(attempt, formula, error, says, id=str(formula)) for formula in formulas]


@pytest.mark.parametrize(
    ("attempt", "formula", "error", "says"),
    [
        *cases(
            Process.from_spectrum,
            UnsupportedError,
            "not a rational function",
            *("u(pi/2 - |w|)", "1 - |w|/pi", "1 - |Ω|/π", "1 - 2|f|", "1 - |theta|/pi", "1 - |x|/pi", "1 - w/pi"),
            *("w^2", "1/f", "exp(-w^2)", "max(0, 1 - |w|)", "delta(w - w0)", "S(z) = 1 - |w|", "|w|/|1 - 0.5/z|^2"),
            *(1 - abs(w) / sp.pi, sp.Piecewise((1, abs(w) < 1), (0, True)), sp.sinc(w)),
        ),
        *cases(Process.from_spectrum, UnsupportedError, "continuous", "1/(1 + w^4)", "1/((1 + s)(1 - s))"),
        *cases(through, UnsupportedError, "continuous", "1/(s + 1)", "1/s", "a/(s + a)", "1 - 0.5 e^{-sT}"),
        *cases(through, ParseError, "a delay or", "1 - 0.5 ζ^-1"),
        *cases(spectral_factor, ParseError, "the frequency or", r"5 + 4 cos(\hat\omega)"),
        *cases(
            Process.from_spectrum,
            ParseError,
            "the frequency or a parameter",
            *("1 + 0.5 cos(lambda)", "|1 - 0.5 e^(jx)|^2", "(5 + 4 cos(w))/|1 - 0.5/z|^2", "3 + cos(omega) + cos(2w)"),
        ),
        *cases(Process.from_spectrum, ParseError, "a delay or", "1/|1 - 0.5B|^2", "1/((1 - 0.5x)(1 - 0.5/x))"),
        *cases(through, ParseError, "a delay or", "1/(1 - 0.5B)", "1 - phiB", "1 + 0.5D", "1/(1 - 0.5/q)", "1 + 2x^-1"),
        *cases(through, ParseError, "lag operator", "(1 - 0.5D) y(n) = x(n)", "y(n) = y(n-1)/2 + (1 + 2B) x(n)"),
        *cases(Process.from_spectrum, ParseError, "z or a parameter Z", "3 + z + 1/Z"),
        *cases(
            Process.from_autocorrelation,
            ParseError,
            "the lag or a parameter",
            *("0.9^t", "0.5^m", "exp(-tau^2)", "1/(1 + tau^2)", "1 - |t|/3", "delta(t - 1)", "cos(2 t)", "0.9^h"),
            *("0.5^|k| + 0.3^|m|", "0.5^|k| + delta(m)"),
        ),
        *cases(Process.from_spectrum, ParseError, "the lag or a parameter", "0.9^|m|"),
        *cases(Process.white, ParseError, "or a parameter", "5 + 4 cos(w)", "0.9^|m|"),
        *cases(Process.from_autocorrelation, ParseError, "or a parameter", "5 + 4 cos(w)", "1/(1 - 0.5L)", "cos(PI k)"),
        *cases(Process.from_autocorrelation, ParseError, "left side", "S(w) = 5 + 4 cos(w)"),
        *cases(Process.from_spectrum, ParseError, "left side", "R(m) = 5 + 4 cos(m)"),
        *cases(
            Process.from_spectrum, ParseError, "known function", "sinc^2(w)", "sinc w", "COS w", "G(w - 1)", "H^2(z)"
        ),
        *cases(parse_model, ParseError, "statistic of s", "S_s(z) = 1; S_v(z) = 2; S_x(z) = S_s + S_v"),
    ],
)
def test_it_is_refused(attempt, formula, error, says):
    with pytest.raises(error, match=says):
        attempt(formula)


@pytest.mark.parametrize(
    ("formula", "variance"),
    [
        ("2 w", 2 * w),
        ("w + q", w + q),
        ("1 + theta^2", 1 + theta**2),
        ("q/(1 + q)", q / (1 + q)),
        ("a^2/(2 pi)", a**2 / (2 * sp.pi)),
        ("S(z) = 2 + cos(a)", 2 + sp.cos(a)),
        ("S(lambda) = 2 + cos(lambda)", 2),
        ("q(1 + cos(w))", q),
    ],
)
def test_a_plain_parameter_stays_one(formula, variance):
    assert Process.from_spectrum(formula).variance == variance


@pytest.mark.parametrize("formula", ["1 - 2 r cos(w)/z + r^2/z^2", "(z - r e^(jw))(z - r e^(-jw))/z^2"])
def test_a_fixed_angle_may_be_called_w(formula):
    assert sp.expand(through(formula)) == 1 - 2 * r * sp.cos(w) / z + r**2 / z**2


def test_a_problems_own_parameter_is_not_suspected():
    s = Process.white("q")
    assert WienerProblem(s, s + Process.white("r")).mse_of("q/(q + r)") == q * r / (q + r)


@pytest.mark.parametrize("signal", ["u(pi/2 - |w|)", "1 - |w|/pi", "0.9^t", "2 + cos(x)"])
def test_the_command_line_refuses_it_too(run, signal):
    done = run("solve", "--signal", signal, "--noise", 1)
    assert (done.status, done.out) == (2, "")
    assert "parameter" in done.err


def test_whatever_is_printed_lists_the_parameters(run):
    s = Process.white("q").filter("1 + a/z")
    problem = WienerProblem(s, s + Process.white())
    for shown in (s, problem, problem.fir(1), spectral_factor(s), z_transform("q a^n u(n)")):
        assert "Parameters: a, q." in repr(shown)
    assert "We assume q > 0" in repr(problem.fir(1).derivation)
    assert "Parameters" not in repr(Process.white(2))
    done = run("solve", "--signal", "q a^|k|", "--noise", 1, "--filter", "fir", "--format", "json")
    assert json.loads(done.out)["fir"]["parameters"] == ["a", "q"]
