"""Characters, formulas and tables that the usual results never show."""

import re

import pytest
import sympy as sp

from wiener_sym._algebra.named.wrappers import RealPart
from wiener_sym._algebra.sided.positivity import AxisMinimum
from wiener_sym._printing.definitions import define
from wiener_sym._printing.document import Document, Table
from wiener_sym._printing.escaping import encodable, latex_text
from wiener_sym._printing.formats import file_text
from wiener_sym._printing.labels import Annulus, Band, Label
from wiener_sym._printing.long_numbers import printable
from wiener_sym._printing.unworked import at
from wiener_sym._symbols import s


@pytest.mark.parametrize(
    ("text", "latex"),
    [("ΑΩ", r"A$\Omega$"), ("ǎ", r"\v{a}"), ("漢", "{[}U+6F22{]}"), ("a\u2003b", "a b"), ("a--b", "a-{}-b")],
)
def test_characters_outside_latin_1_in_latex(text, latex):
    assert latex_text(text) == latex


def test_a_console_in_ascii_gets_the_signs_spelled_out():
    assert encodable("σ² ≈ Λ⁻¹, é", "ascii") == r"sigma^2 ~ Lambda^-1, \xe9"


def test_sympy_prints_our_own_nodes():
    R = Label("R_x(k)", "R_{x}(k)")
    assert (str(Annulus(sp.S.One, sp.oo)), str(Band(-sp.oo, sp.S.One))) == ("1 < |z| < oo", "-oo < Re(s) < 1")
    assert sp.latex(Band(sp.S.Zero, sp.oo)) == r"0 < \operatorname{Re}(s) < \infty"
    assert sp.latex(R + at(R, 2) ** 2) == r"R_{x}(k) + R_{x}\left(2\right)^{2}"


def test_a_long_fraction_prints_and_stays_equal():
    value = sp.Rational(-1, 10**5000)
    assert sp.latex(printable(value)) == r"- \frac{1}{1" + "0" * 5000 + "}" and printable(value) in {value}


def test_a_table_too_wide_for_the_page_is_wrapped_to_fit():
    table = Table(("name", "remark"), (("first", "a word " * 40),))
    narrow, wide = map(
        float, re.findall(r"\\parbox\[t\]\{([\d.]+)\\linewidth", file_text(Document((table,)), "latex", 6))[:2]
    )
    assert narrow < 0.1 and 0.9 < narrow + wide < 1


def test_a_definition_mentions_what_the_rows_stand_for():
    def subject(constant):
        return define(constant, Label("c", "c"), lambda formula: formula)[2]

    assert subject(RealPart.named(0, [sp.exp(sp.I)])) == sp.exp(sp.I)
    # On the circle the row is 3 + 2 cos(theta), and omega = tan(theta/2) has cos(theta) = (1 + s^2)/(1 - s^2).
    minimum = AxisMinimum.named(0, list(map(sp.Integer, (1, 3, 1))))
    assert sp.cancel(subject(minimum) - 3 - 2 * (1 + s**2) / (1 - s**2)) == 0
