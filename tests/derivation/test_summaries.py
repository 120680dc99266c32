"""A printed result leads with the answer, fits the terminal, and gives each value one letter."""

import re
from pathlib import Path

import pytest
import sympy as sp
from examples import autoregressive, in_noise
from hypothesis import given
from hypothesis import strategies as st

from wiener_sym import Process, WienerProblem
from wiener_sym._cli.main import main
from wiener_sym._summaries.gathering import gathered

SHEET = str(Path(__file__).parents[2] / "docs" / "exercises" / "5-causal.toml")
LONG = {
    "fitted": lambda: autoregressive([1, "-0.91234567890123456", "0.51234567890123457"]).causal(),
    "order four": lambda: autoregressive([1, -1.1, 0.5, -0.1, 0.05]).noncausal(),
    "lag 200": lambda: in_noise(advance=-200).causal(),
}


def printed(capsys, *arguments):
    assert main(list(arguments)) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("name", LONG)
@pytest.mark.parametrize("width", [60, 100])
def test_a_long_value_is_rounded_and_its_place_is_named(name, width, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(width))
    text = repr(LONG[name]())
    assert len(text) < 1200 and max(map(len, text.splitlines())) <= width
    assert text.splitlines()[3].lstrip().startswith("H(z)") and "--format json" in " ".join(text.split())


def test_a_short_result_has_no_remark_on_what_is_left_out():
    assert "too long" not in repr(in_noise().causal())


@pytest.mark.parametrize("signal", ["0.95^|k|", "exp(-|k|)"])
def test_one_pole_has_one_letter_and_each_section_defines_it(signal, capsys):
    text = printed(capsys, "solve", "--signal", signal, "--noise", "1")
    noncausal, causal = text.partition("Noncausal Wiener")[2].split("Causal Wiener")
    for section in (noncausal, causal):
        assert section.count("H(z) =") == 1 and "1 - alpha z^-1" in section
        assert re.search(r"(?m)^ +alpha = ", section)
    assert "beta" not in text


def test_the_error_is_never_hidden_behind_a_name():
    assert not re.search(r"MSE = c_\d+\n", repr(in_noise("a^|k|", "r", "m").causal()))


def test_a_sheet_states_its_model_once_and_cites_its_earlier_parts(capsys):
    first, second = printed(capsys, "solve", SHEET, "--steps", "--verify").split("Part 2")
    assert "The model is\n" in first and "The model is that of (1)." in " ".join(second.split())
    assert "alpha =" in first and "alpha =" not in second
    factor = re.search(r"(?s)S_x\^\+\(z\) = .*? (\(\d+\))\n", first)[1]
    assert f"and {factor}," in " ".join(second.split())


m = sp.Symbol("m")
terms = st.sampled_from([m, m**2, 2**-m, sp.cos(m), sp.sqrt(2), sp.Rational(1, 3), 1 + sp.sqrt(5)])
formulas = st.recursive(terms, lambda own: st.builds(sp.Add, own, own) | st.builds(sp.Mul, own, own), max_leaves=8)


@given(formulas)
def test_gathering_numbers_keeps_the_value(formula):
    assert sp.expand(gathered(formula, {m}) - formula) == 0


def test_a_reduction_is_printed_only_for_a_signal_in_noise():
    assert "reduction = 10 log10(8/3)" in str(in_noise("0.8^|k|", 1).causal())
    assert "reduction" not in str(in_noise("0.8^|k|", 1).fir([1, 2]))
    symbols = Process.white(1)
    received = symbols.filter("0.5 + z^-1") + Process.white(0.1)
    useless = WienerProblem(symbols.delay(5), received).fir(2)
    assert useless.transfer == 0 and useless.reduction_db > 3
    for text in (str(useless), useless.derivation.text()):
        assert "reduction" not in text.lower() and "3.71" not in text
    # One tap on the stronger path leaves 1 - 1/1.35 of the power 1.
    assert "desired power over MSE = 10 log10(27/7)" in str(WienerProblem(symbols.delay(1), received).fir(1))
