import re
from dataclasses import replace

import pytest
import sympy as sp
from examples import EXAMPLES, in_noise

from wiener_sym import Process, UnsupportedError, WienerProblem, parse_model, z
from wiener_sym._errors import WorkingDisagrees

PAST_THE_LIMITS = {"order twenty"}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_step_has_a_reason_and_holds(name):
    derivation = EXAMPLES[name]().derivation
    report = derivation.verify()
    assert report.ok, report
    assert all(step.title and step.reason.endswith(".") and step.equations for step in derivation.steps)
    assert any(step.is_outline for step in derivation.steps) == (name in PAST_THE_LIMITS)


@pytest.mark.parametrize("kind", ["causal", "noncausal"])
def test_working_that_disagrees_with_the_solver_is_an_error(kind):
    result = getattr(in_noise(), kind)()
    vars(result._solved.branches[0])["transfer"] = 2 * result.transfer
    with pytest.raises(WorkingDisagrees, match="does not arrive"):
        result.derivation.text()


def test_a_step_is_called_proved_only_where_algebra_settles_it():
    # Normal equations in letters are an identity of polynomials. Roots of order twenty are only evaluated.
    methods = {row.name: row.method for row in EXAMPLES["symbolic sinusoid"]().derivation.verify()}
    assert methods["3. Wiener-Hopf equations"] == "proof"
    (error,) = [row for row in EXAMPLES["order twenty"]().derivation.verify() if "error" in row.name.lower()][:1]
    assert error.method == "numerical" and error.digits >= 20


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("fir", [0.2203, 0.1919, 0.1738, 0.9025, 0.4406, 6.5701]),
        ("noncausal", [2.3955, 0.7931, 1.2608, 0.1097, 0.2195]),
        ("causal", [1.5477, 0.7931, 0.2555, 0.1651, 0.3302]),
        ("factor", [0.3, 0.6, 0.8, 2 / 3, 3 * 3.2**0.5]),
    ],
)
def test_the_values_that_the_chapter_prints_are_shown(name, printed):
    text = EXAMPLES[name]().derivation.text(digits=8)
    shown = [float(number) for number in re.findall(r"-?\d+\.\d+", text)]
    assert [value for value in printed if not any(abs(value - other) <= 5e-5 for other in shown)] == []


def test_the_split_shows_the_quotient_and_the_partial_fractions():
    values = [equation.rhs for step in EXAMPLES["split"]().derivation.steps for equation in step.equations]
    for wanted in (2 - 5 / z + 1 / (1 - 1 / (2 * z)), 3 * z**2 + 1 / (1 - 4 / z) ** 2):
        assert any(isinstance(value, sp.Expr) and sp.cancel(value - wanted) == 0 for value in values)


@pytest.mark.parametrize("name", ["fir", "noncausal", "factor", "split", "causal", "symbolic causal"])
def test_a_slightly_corrupted_step_is_caught(name):
    derivation = EXAMPLES[name]().derivation
    missed = []
    for place, step in enumerate(derivation.steps):
        which = max((i for i, e in enumerate(step.equations) if isinstance(e.rhs, sp.Expr)), default=None)
        if which is None or step.equations[which].rhs.is_Matrix:
            continue
        left, right = step.equations[which].args
        equations = list(step.equations)
        equations[which] = sp.Eq(left, (right or 1) * sp.Rational(1_000_001, 1_000_000), evaluate=False)
        steps = list(derivation.steps)
        steps[place] = replace(step, equations=tuple(equations))
        if replace(derivation, steps=tuple(steps)).verify().ok:
            missed.append(step.title)
    assert missed == []


def test_a_model_is_shown_as_difference_equations():
    text = EXAMPLES["chained recursions"]().derivation.text()
    assert "s(n) = 0.5 s(n - 1) + w(n)" in text


def test_a_process_made_from_a_model_is_defined_under_a_free_name():
    model = parse_model("R_d(k) = 0.5^|k|; var(v) = 1; x(n) = d(n) + v(n)")
    step = WienerProblem(model["d"].advance(1), model["x"].delay(2)).fir(2).derivation.steps[0]
    assert "estimate of s(n) from y(n) and y(n - 1)" in step.reason
    assert {str(equation) for equation in step.equations} > {"Eq(y(n), x(n - 2))", "Eq(s(n), d(n + 1))"}


def test_a_model_that_does_not_tell_the_whole_story_is_written_anew():
    one, another = (parse_model("R_s(k) = 0.5^|k|") for _ in range(2))
    for observed in (one["s"] + Process.white(1), one["s"] + another["s"]):
        derivation = WienerProblem(one["s"], observed).causal().derivation
        assert "x(n) = s(n) + v(n)" in derivation.text().replace("d(n)", "s(n)")
        assert derivation.verify().ok


def test_the_users_own_names_are_used():
    model = parse_model("R_u(k) = 0.8^|k|\nvar(e) = 1\ny(n) = u(n) + e(n)")
    text = WienerProblem(model["u"], model["y"]).causal().derivation.text()
    assert "S_uy(z)" in text
    assert "S_x" not in text


@pytest.mark.parametrize("name", EXAMPLES)
def test_text_keeps_to_its_width(name):
    """An exact integer is never cut, however long."""
    lines = EXAMPLES[name]().derivation.text().splitlines()
    assert [line for line in lines if len(line) > 100 and not re.search(r"\d{40}", line)] == []


def test_everything_is_typeset_in_jupyter():
    result = in_noise().causal()
    for shown in (Process.white(2), in_noise(), result, result.derivation):
        markdown = shown._repr_markdown_()
        assert markdown.count("$$") > 0 == markdown.count("$$") % 2
    assert "| mse | 0.33 | rounded |" in result.check(mse="0.33")._repr_markdown_()
    assert "| MSE | ok |" in result.verify()._repr_markdown_()


def test_save_takes_the_format_from_the_name(tmp_path):
    derivation = EXAMPLES["fir"]().derivation
    for suffix, mark in ((".txt", "h(0) = "), (".md", "$$"), (".tex", r"\documentclass")):
        derivation.save(tmp_path / f"page{suffix}")
        assert mark in (tmp_path / f"page{suffix}").read_text(encoding="utf-8")
    assert r"\documentclass" not in derivation.latex()
    with pytest.raises(UnsupportedError, match=r"\.tex"):
        derivation.save(tmp_path / "page.docx")


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_name_is_both_defined_and_used(name):
    result = EXAMPLES[name]()
    for text in (repr(result), result.derivation.text()):
        named = re.findall(r"\b(?:alpha|beta|gamma|eta|chi|Delta|Gamma|Lambda|Xi|[DNPF]_[1-9]\d*)\b", text)
        for word in set(named):
            assert re.search(rf"(?m)(^|  ){word}(\([a-z]\))? [=≈]", text), word
            assert named.count(word) > 1, word


@pytest.mark.parametrize(
    ("pole", "channel"), [("cos(pi/5)", "1 + 1/(sqrt(3) z)"), ("exp(-1/2)", "1 - sqrt(2)/z")], ids=["roots", "exp"]
)
def test_steps_hold_for_poles_in_deeply_nested_roots(pole, channel):
    s = Process.white().filter(f"1/(1 - {pole}/z)")
    observed = s.filter(channel) + Process.white("0.1").filter("1/(1 - 0.3/z)")
    assert WienerProblem(s.advance(2), observed).noncausal().derivation.verify().ok
