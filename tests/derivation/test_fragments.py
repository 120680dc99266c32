"""LaTeX for an author's own document."""

import re

import pytest
from continuous_examples import CONTINUOUS_EXAMPLES
from examples import EXAMPLES, in_noise
from typesetting_check import compile_cleanly

from wiener_sym import WienerError
from wiener_sym._cli.main import main

CAUSAL = ["solve", "--signal", "0.8^|k|", "--noise", "1", "--filter", "causal", "--steps"]


def compile_in_article(body, folder, preamble=""):
    source = rf"\documentclass[11pt]{{article}}\usepackage{{amsmath}}{preamble}\begin{{document}}{body}\end{{document}}"
    for _ in range(2):
        compile_cleanly(source, folder)
    log = (folder / "page.log").read_text(encoding="latin-1")
    assert "multiply defined" not in log and "undefined" not in log


@pytest.mark.parametrize(("width", "preamble"), [(None, ""), ("108mm", r"\setlength{\textwidth}{108mm}")])
def test_fragments_share_a_document_with_no_collision_and_no_overfull_line(width, preamble, tex, tmp_path):
    fragments = (solve().derivation.latex(width=width) for solve in (EXAMPLES | CONTINUOUS_EXAMPLES).values())
    compile_in_article("\n".join(dict.fromkeys(fragments)), tmp_path, preamble)


def test_latex_numbers_the_equations_in_plain_environments():
    latex = in_noise().causal().derivation.latex(label="kalman")
    assert set(re.findall(r"\\begin\{(\w+\*?)\}", latex)) == {"equation", "align"}
    labels, cited = (re.findall(rf"\\{command}\{{(.*?)\}}", latex) for command in ("label", "eqref"))
    assert cited and set(cited) < set(labels) and all(label.startswith("kalman:") for label in labels)
    assert r"\tag" not in latex and latex.count(r"\,") <= 2


def test_picked_steps_stand_alone(tex, tmp_path):
    derivation = in_noise().causal().derivation
    latex = derivation.latex(steps=["causal part", "Method"])
    assert re.findall(r"\\textbf\{(.*?)\.\}", latex) == ["Method", "Causal part"]
    assert "the equations for $S_{x}^{+}(z)$" in latex
    compile_in_article(latex + derivation.latex(steps="Answer"), tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"steps": ["Spectrum"]}, "The steps are: Problem, Method, Spectra"),
        ({"width": r"\linewidth"}, "108mm"),
        ({"width": "2cm"}, "from 70mm"),
        ({"label": r"a}\input{b"}, "letters, digits"),
    ],
)
def test_a_bad_option_is_refused(options, message):
    with pytest.raises(WienerError, match=message):
        in_noise().causal().derivation.latex(**options)


def test_a_fragment_from_the_command_line_has_no_preamble(capsys, tmp_path):
    assert main([*CAUSAL, "--fragment", "--label", "ex1", "--width", "10cm"]) == 0
    latex = capsys.readouterr().out
    assert r"\label{ex1:1}" in latex and r"\documentclass" not in latex
    for arguments in (["--fragment", "-o", str(tmp_path / "page.pdf")], ["--width", "10cm"]):
        assert main([*CAUSAL, *arguments]) == 2
    assert list(tmp_path.iterdir()) == []


def test_the_files_of_one_report_have_labels_of_their_own(tmp_path):
    sheet = tmp_path / "sheet.toml"
    sheet.write_text("[[part]]\nfind = 'factor'\nof = '5 - 4 cos(w)'\nanswers = { innovation_variance = 4 }")
    assert main(["check", str(sheet), str(sheet), "--steps", "-o", str(tmp_path / "out.tex")]) == 0
    labels = re.findall(r"\\label\{(.*?)\}", (tmp_path / "out.tex").read_text(encoding="utf-8"))
    assert len(set(labels)) == len(labels) > 6


def test_the_plot_is_in_the_pdf_and_in_the_latex(tex, tmp_path):
    for name in ("bare", "drawn"):
        plot = ["--plot", str(tmp_path / "a b.svg")] * (name == "drawn")
        assert main([*CAUSAL, *plot, "-o", str(tmp_path / f"{name}.pdf")]) == 0
    assert [b"/Subtype /Form" in (tmp_path / f"{name}.pdf").read_bytes() for name in ("bare", "drawn")] == [False, True]
    assert main([*CAUSAL, "--plot", str(tmp_path / "plot.png"), "-o", str(tmp_path / "out.tex")]) == 0
    source = (tmp_path / "out.tex").read_text(encoding="utf-8")
    assert "]{plot.png}" in source
    compile_cleanly(source, tmp_path)


@pytest.mark.parametrize(("line", "blames_package"), [(r"\usepackage{absent}", True), (r"\unknown", False)])
def test_a_failure_of_tex_blames_a_package_only_if_one_is_missing(line, blames_package, tex, tmp_path, monkeypatch):
    monkeypatch.setattr("wiener_sym._printing.writers.as_latex._PREAMBLE", rf"\documentclass{{article}}{line}")
    with pytest.raises(WienerError) as refusal:
        in_noise().fir(1).derivation.save(tmp_path / "page.pdf")
    assert ("texlive" in str(refusal.value)) == blames_package
