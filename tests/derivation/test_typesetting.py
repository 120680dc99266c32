import re

import pytest
from continuous_examples import CONTINUOUS_EXAMPLES
from examples import EXAMPLES, autoregressive, in_noise
from typesetting_check import compile_cleanly

from wiener_sym import UnsupportedError
from wiener_sym._cli.main import main

AWKWARD = r"100% of R_x & #1 \input{secret} $x$ ~ ^ Müller, Łódź, ω"


@pytest.mark.parametrize("name", EXAMPLES | CONTINUOUS_EXAMPLES)
def test_nothing_runs_off_the_page(name, tex, tmp_path):
    compile_cleanly((EXAMPLES | CONTINUOUS_EXAMPLES)[name]().derivation.latex(standalone=True), tmp_path)


LENGTHS = {
    "causal": (EXAMPLES["causal"], 2),
    "in letters": (EXAMPLES["symbolic causal"], 2),
    "horizon": (EXAMPLES["symbolic horizon"], 2),
    "smoothing in letters": (lambda: in_noise("a^|k|", "N_0", -2).causal(), 2),
    "fir": (EXAMPLES["fir"], 2),
    "first order in s": (CONTINUOUS_EXAMPLES["predictor in letters"], 2),
    "fixed lag": (CONTINUOUS_EXAMPLES["fixed lag"], 3),
    "second order in s": (CONTINUOUS_EXAMPLES["resonant"], 3),
    "second order": (lambda: autoregressive([1, -0.9, 0.5]).causal(), 3),
    "second order in letters": (lambda: autoregressive([1, "a_1", "a_2"]).causal(), 3),
}


@pytest.mark.parametrize("name", LENGTHS)
def test_first_order_takes_two_pages_and_second_order_three(name, tex, tmp_path):
    solve, most = LENGTHS[name]
    compile_cleanly(solve().derivation.latex(standalone=True), tmp_path)
    log = (tmp_path / "page.log").read_text(encoding="latin-1")
    assert int(re.search(r"page\.pdf \((\d+) page", log)[1]) <= most


def test_an_overfull_line_would_be_noticed(tex, tmp_path):
    with pytest.raises(AssertionError, match="Overfull"):
        compile_cleanly(r"\documentclass{article}\begin{document}\mbox{" + "w" * 200 + r"}\end{document}", tmp_path)


@pytest.mark.parametrize("command", ["solve", "check"])
def test_an_awkward_title_stays_text(command, tex, tmp_path):
    sheet = tmp_path / "a_b&c.toml"
    part = "[[part]]\nfind = 'factor'\nof = '5 - 4 cos(w)'\nanswers = { innovation_variance = 4 }"
    sheet.write_text(f"title = '{AWKWARD}'\n{part}", encoding="utf-8")
    assert main([command, str(sheet), "--steps", "--verify", "-o", str(tmp_path / "out.tex")]) == 0
    source = (tmp_path / "out.tex").read_text(encoding="utf-8")
    assert r"\input" not in source
    assert r"100\%" in source
    compile_cleanly(source, tmp_path)


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_no_latin_letter_is_dropped(engine, luatex, tmp_path):
    letters = " ".join(chr(code) for code in range(0xA1, 0x180))
    sheet = tmp_path / "sheet.toml"
    sheet.write_text(f"title = '{AWKWARD} {letters}'\n[[part]]\nfind = 'factor'\nof = '2'", encoding="utf-8")
    assert main(["solve", str(sheet), "-o", str(tmp_path / "out.tex")]) == 0
    source = (tmp_path / "out.tex").read_text(encoding="utf-8")
    assert "Ł" in source and "ő" in source
    compile_cleanly(source, tmp_path, engine)


def test_a_pdf_is_written(tex, tmp_path):
    EXAMPLES["fir"]().derivation.save(tmp_path / "page.pdf")
    assert (tmp_path / "page.pdf").read_bytes().startswith(b"%PDF")


def test_without_tex_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(UnsupportedError, match="texlive-latex-recommended"):
        EXAMPLES["fir"]().derivation.save(tmp_path / "page.pdf")
    assert list(tmp_path.iterdir()) == []
