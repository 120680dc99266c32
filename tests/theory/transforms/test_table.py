"""A table of z-transform pairs, as books print it. Each side must come out equal to the other, and about as short."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import at_lags

from wiener_sym import causal_split, inverse_z_transform, n, z, z_transform

a, b, r, w, p, T = sp.symbols("a b r w0 p T")
NAMES = {"a": a, "b": b, "r": r, "w0": w, "p": p, "T": T, "n": n, "z": z}
NAMES |= {"u": lambda lag: sp.Heaviside(lag, 1), "delta": lambda lag: sp.KroneckerDelta(lag, 0)}
POINT = dict(zip((a, b, r, w, p, T), map(sp.Rational, ("2/5", "3/2", "7/10", "9/7", "5/11", "1/3")), strict=True))
LAGS = range(-5, 11)

PAIRS = [
    ("delta(n - 3)", "z^-3"),
    ("u(n)", "1/(1 - 1/z)"),
    ("-u(-n - 1)", "1/(1 - 1/z)"),
    ("a^n*u(n)", "1/(1 - a/z)"),
    ("-a^n*u(-n - 1)", "1/(1 - a/z)"),
    ("u(-n)", "1/(1 - z)"),
    ("2^n*u(-n)", "1/(1 - z/2)"),
    ("a^(-n)*u(-n)", "1/(1 - a*z)"),
    ("a^(n - 1)*u(n - 1)", "1/z/(1 - a/z)"),
    ("0.5^n*u(n - 1)", "0.5/z/(1 - 0.5/z)"),
    ("a^(n + 2)*u(n + 2)", "z^2/(1 - a/z)"),
    ("n*u(n)", "1/z/(1 - 1/z)^2"),
    ("n^2*u(n)", "(1 + 1/z)/z/(1 - 1/z)^3"),
    ("n^3*u(n)", "(1 + 4/z + 1/z^2)/z/(1 - 1/z)^4"),
    ("(n - 2)^2*u(n - 2)", "(1 + 1/z)/z^3/(1 - 1/z)^3"),
    ("n*a^n*u(n)", "a/z/(1 - a/z)^2"),
    ("-n*a^n*u(-n - 1)", "a/z/(1 - a/z)^2"),
    ("n^2*a^n*u(n)", "a*(1 + a/z)/z/(1 - a/z)^3"),
    ("n^2*0.5^n*u(n)", "0.5*(1 + 0.5/z)/z/(1 - 0.5/z)^3"),
    ("(n + 1)*a^n*u(n)", "1/(1 - a/z)^2"),
    ("(n + 1)*(n + 2)*(n + 3)/6*a^n*u(n)", "1/(1 - a/z)^4"),
    ("n*(n - 1)/2*u(n)", "1/z^2/(1 - 1/z)^3"),
    ("(1 - a^n)*u(n)", "(1 - a)/z/((1 - 1/z)*(1 - a/z))"),
    ("(a^(n + 1) - b^(n + 1))/(a - b)*u(n)", "1/((1 - a/z)*(1 - b/z))"),
    ("exp(-a*n)*u(n)", "1/(1 - exp(-a)/z)"),
    ("n*T*exp(-a*n*T)*u(n)", "T*exp(-a*T)/z/(1 - exp(-a*T)/z)^2"),
    ("(1 - exp(-n/10))*u(n)", "(1 - exp(-1/10))/z/((1 - 1/z)*(1 - exp(-1/10)/z))"),
    ("(exp(-a*n) - exp(-b*n))*u(n)", "(exp(-a) - exp(-b))/z/((1 - exp(-a)/z)*(1 - exp(-b)/z))"),
    ("(1 - cos(w0*n))*u(n)", "(1 - cos(w0))*(1 + 1/z)/z/((1 - 1/z)*(1 - 2*cos(w0)/z + 1/z^2))"),
    ("r^n*cosh(a*n)*u(n)", "(1 - r*cosh(a)/z)/(1 - 2*r*cosh(a)/z + r^2/z^2)"),
    ("cosh(n/2)*u(n)", "(1 - cosh(1/2)/z)/(1 - 2*cosh(1/2)/z + 1/z^2)"),
    ("sinh(a*n)*u(n)", "sinh(a)/z/(1 - 2*cosh(a)/z + 1/z^2)"),
    ("cos(w0*n)*u(n)", "(1 - cos(w0)/z)/(1 - 2*cos(w0)/z + 1/z^2)"),
    ("sin(w0*n)*u(n)", "sin(w0)/z/(1 - 2*cos(w0)/z + 1/z^2)"),
    ("-sin(w0*n)*u(-n - 1)", "sin(w0)/z/(1 - 2*cos(w0)/z + 1/z^2)"),
    ("sin(w0*(n - 2))*u(n - 2)", "sin(w0)/z^3/(1 - 2*cos(w0)/z + 1/z^2)"),
    ("sin(pi*n/5)*u(n)", "sin(pi/5)/z/(1 - 2*cos(pi/5)/z + 1/z^2)"),
    ("cos(pi*n/8)*u(n)", "(1 - cos(pi/8)/z)/(1 - 2*cos(pi/8)/z + 1/z^2)"),
    ("r^n*cos(w0*n)*u(n)", "(1 - r*cos(w0)/z)/(1 - 2*r*cos(w0)/z + r^2/z^2)"),
    ("r^n*sin(w0*n)*u(n)", "r*sin(w0)/z/(1 - 2*r*cos(w0)/z + r^2/z^2)"),
    ("r^n*sin(w0*(n + 1))/sin(w0)*u(n)", "1/(1 - 2*r*cos(w0)/z + r^2/z^2)"),
    ("exp(-a*n)*sin(w0*n)*u(n)", "exp(-a)*sin(w0)/z/(1 - 2*exp(-a)*cos(w0)/z + exp(-2*a)/z^2)"),
    ("r^n*cos(w0*n + p)*u(n)", "(cos(p) - r*cos(w0 - p)/z)/(1 - 2*r*cos(w0)/z + r^2/z^2)"),
    ("sin(w0*n + p)*u(n)", "(sin(p) + sin(w0 - p)/z)/(1 - 2*cos(w0)/z + 1/z^2)"),
    ("0.8^n*sin(0.3*n + 0.5)*u(n)", "(sin(0.5) - 0.8*sin(0.2)/z)/(1 - 1.6*cos(0.3)/z + 0.64/z^2)"),
    ("0.7^n*cos(0.41*n - 0.15)*u(n)", "(cos(0.15) - 0.7*cos(0.56)/z)/(1 - 1.4*cos(0.41)/z + 0.49/z^2)"),
    ("cos(1.23*n + 0.25)*u(n)", "(cos(0.25) - cos(0.98)/z)/(1 - 2*cos(1.23)/z + 1/z^2)"),
    ("n*cos(w0*n)*u(n)", "(cos(w0) - 2/z + cos(w0)/z^2)/z/(1 - 2*cos(w0)/z + 1/z^2)^2"),
    ("n*r^n*sin(w0*n)*u(n)", "r*sin(w0)*(1 - r^2/z^2)/z/(1 - 2*r*cos(w0)/z + r^2/z^2)^2"),
    ("a^n*u(n) + b^n*u(-n - 1)", "(a - b)/z/((1 - a/z)*(1 - b/z))"),
    ("a^abs(n)", "(1 - a^2)/((1 - a/z)*(1 - a*z))"),
    ("exp(-abs(n - 2))", "(1 - exp(-2))/z^2/((1 - exp(-1)/z)*(1 - exp(-1)*z))"),
    ("abs(n)*a^abs(n)", "a*((1 + a^2)*(z + 1/z) - 4*a)/((1 - a/z)^2*(1 - a*z)^2)"),
    ("n*a^abs(n)", "a*(1 - a^2)*(1/z - z)/((1 - a/z)^2*(1 - a*z)^2)"),
    (
        "a^abs(n)*cos(w0*n)",
        "(1 - a^2)*(1 + a^2 - a*cos(w0)*z - a*cos(w0)/z)/((1 - 2*a*cos(w0)/z + a^2/z^2)*(1 - 2*a*cos(w0)*z + a^2*z^2))",
    ),
    # The table's (1 - z^-N)/(1 - 1/z) is 0/0 at z = 1, which lies in the region.
    ("u(n) - u(n - 6)", "1 + 1/z + 1/z^2 + 1/z^3 + 1/z^4 + 1/z^5"),
    ("a^n*(u(n) - u(n - 5))", "1 + a/z + a^2/z^2 + a^3/z^3 + a^4/z^4"),
]


def formula(text):
    return sp.sympify(text, NAMES, rational=True)


def value(expr, **where):
    return complex(expr.subs({NAMES[name]: place for name, place in where.items()}).subs(POINT).evalf(30))


@pytest.mark.parametrize(("sequence", "transform"), PAIRS)
def test_both_directions_are_as_short_as_the_table(sequence, transform):
    x, X = formula(sequence), formula(transform)
    found = z_transform(x)
    assert value(found.expr, z=2 + sp.I) == pytest.approx(value(X, z=2 + sp.I))
    assert sp.count_ops(found.expr) <= sp.count_ops(X) + 4
    back = inverse_z_transform(X, found.roc)
    assert [value(back, n=lag) for lag in LAGS] == pytest.approx([value(x, n=lag) for lag in LAGS])
    assert sp.count_ops(back) <= sp.count_ops(x) + 1


@pytest.mark.parametrize(("assume", "edge"), [(None, sp.Max(1, sp.exp(-a))), ("a > 0", 1), ("a < 0", sp.exp(-a))])
def test_the_edge_of_a_region_is_a_maximum_only_if_the_conditions_leave_it_open(assume, edge):
    found = z_transform("(1 - exp(-a n)) u(n)", assume=assume)
    assert found.roc.inner == edge
    parts = causal_split(found.expr, found.roc, assume=assume)
    assert parts.anticausal == 0
    assert not sp.Tuple(*parts.conditions).has(sp.Max)


@pytest.mark.parametrize(
    ("transform", "samples"),
    [("1/z/(1 - a/z)^2", [0, 1, 0, 0]), ("1/z^2/(1 - a/z)^3", [0, 0, 1, 0]), ("(1 + a/z)/z/(1 - a/z)^3", [0, 1, 0, 0])],
)
def test_an_earlier_start_never_divides_by_a_pole(transform, samples):
    parts = causal_split(transform, "|z| > |a|")
    assert not parts.sequence.has(sp.Heaviside(n, 1))
    if all(condition.subs(a, 0) for condition in parts.conditions):
        assert [parts.sequence.subs(n, lag).subs(a, 0) for lag in range(4)] == samples


@settings(max_examples=20, derandomize=True, deadline=None)
@given(
    roots=st.lists(st.integers(-2, 2), max_size=2),
    radius=st.sampled_from(["1", "1/2", "-2/3", "3"]),
    wave=st.sampled_from(["1", "sin(n/2)", "cos(3*n/10 + 1/5)", "sin(pi*n/3)", "cosh(n/3)"]),
    step=st.sampled_from(["n", "n - 1", "n + 2", "-n", "-n - 1", "2 - n"]),
)
def test_a_product_of_table_entries_comes_back(roots, radius, wave, step):
    x = sp.Mul(*(n - root for root in roots)) * formula(f"({radius})^n*{wave}*u({step})")
    found = z_transform(x)
    assert at_lags(inverse_z_transform(found.expr, found.roc), LAGS) == pytest.approx(at_lags(x, LAGS), abs=1e-12)
