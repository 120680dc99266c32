"""What type checkers, help(), tracebacks, editors and GitHub make of the package."""

import doctest
import html
import inspect
import pickle
import pydoc
import re
import subprocess
import sys
import traceback
from pathlib import Path

import cmarkgfm
import pytest
import sympy as sp

import wiener_sym
from wiener_sym import Process, WienerError, WienerProblem, causal_split, parse_model

NAMED = [name for name in wiener_sym.__all__ if not isinstance(getattr(wiener_sym, name), sp.Symbol)]


def in_noise(transfer, noise=1):
    s = Process.white().filter(transfer)
    return WienerProblem(s, s + Process.white(noise))


def test_mypy_rejects_a_misspelt_name_and_knows_a_right_one(tmp_path):
    program = "from wiener_sym import Proces\nfrom wiener_sym import Process\nProcess.whit(1)\nProcess.white(1)"
    program += """
import wiener_sym
f = wiener_sym.WienerProblem(Process.white(1), Process.white(1)).causal()
b, a = f.to_ba()
print(b.size, f.roc.inner, f.samples([0])[0] + 1.0, wiener_sym.continuous.causal_split("1/(s + 1)").roc.left)
"""
    (tmp_path / "program.py").write_text(program)
    options = ["--cache-dir", tmp_path, "--follow-imports", "silent", tmp_path / "program.py"]
    run = subprocess.run(
        [sys.executable, "-m", "mypy", *options], cwd=Path(__file__).parents[2], capture_output=True, text=True
    )
    assert re.findall(r':(\d): error: .* has no attribute "(\w+)"', run.stdout) == [("1", "Proces"), ("3", "whit")]
    assert run.stdout.count("error:") == 2


@pytest.mark.parametrize("name", NAMED)
def test_help_shows_only_public_names_and_the_source_is_found(name):
    thing = getattr(wiener_sym, name)
    _heading, page = pydoc.render_doc(thing, renderer=pydoc.plaintext).split("\n", 1)
    assert "wiener_sym._" not in page
    assert re.search(rf"^(class|def) {name}\b", inspect.getsource(thing), re.MULTILINE)
    assert b"wiener_sym._" not in pickle.dumps(thing) and pickle.loads(pickle.dumps(thing)) is thing


def test_continuous_time_needs_no_import_of_its_own():
    program = "import wiener_sym; print(wiener_sym.continuous.Process.white(2).spectrum)"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "2\n"


def test_the_examples_that_help_shows_are_true():
    """pytest looks for them module by module, and so misses names that go by the package's."""
    runner, scope = doctest.DocTestRunner(), {name: getattr(wiener_sym, name) for name in wiener_sym.__all__}
    for name in NAMED:
        for example in doctest.DocTestFinder().find(scope[name], name, module=False, globs=scope):
            runner.run(example)
    assert runner.tries > 15
    assert runner.failures == 0


@pytest.mark.parametrize(
    ("attempt", "shown"),
    [
        (lambda: Process.white(-1), "ModelError"),
        (lambda: parse_model("var(v) = 1")["x"], "ModelError"),
        (lambda: in_noise("1").causal().taps, "UnsupportedError"),
        (lambda: Process.from_spectrum("1/((1 - 0.5z-1)(1 - 0.5z))"), "ParseError"),
    ],
)
def test_a_traceback_names_the_public_error_which_can_cross_processes(attempt, shown):
    with pytest.raises(WienerError) as caught:
        attempt()
    assert traceback.format_exception_only(caught.value)[0].startswith(f"wiener_sym.{shown}: ")
    twin = pickle.loads(pickle.dumps(caught.value))
    assert (type(twin), str(twin)) == (type(caught.value), str(caught.value))


def test_editors_are_offered_no_page_as_one_formula():
    f = in_noise("1/(1 - 0.5/z)").causal()
    for shown in (Process.white(), f, f.derivation, f.verify(), f.check(mse=1)):
        assert not hasattr(shown, "_repr_latex_")


@pytest.mark.parametrize(
    "result",
    [
        lambda: in_noise("1/(1 - 0.9/z + 0.5/z^2 - 0.1/z^3)").causal(),
        lambda: in_noise("1/(1 - a1/z)", "sigma_v^2").noncausal(),
        lambda: in_noise("1/(1 - 0.123456789/z)").fir(9),
        lambda: causal_split("z^2/((z - 0.5)(z - 4))"),
        lambda: in_noise("1/(1 - 0.5j/z)").causal(),
        lambda: WienerProblem(s := Process.white(1), [s.filter("1 + 0.5j/z"), s + Process.white(2)]).noncausal(),
    ],
    ids=["named constants", "subscripts", "matrices", "causal parts", "conjugates", "channels"],
)
def test_githubs_parser_leaves_the_mathematics_as_it_is(result):
    for source in (result()._repr_markdown_(), result().derivation.markdown()):
        rendered = cmarkgfm.github_flavored_markdown_to_html(source)
        written, survived = (re.findall(r"(?s)\$\$.+?\$\$|\$.+?\$", page) for page in (source, rendered))
        assert written
        assert list(map(html.unescape, survived)) == written
