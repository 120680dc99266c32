"""A request is plain data, and is answered with no command line."""

import pickle
import subprocess
import sys

import pytest

from wiener_sym import WienerError
from wiener_sym._cli.arguments import parse_arguments
from wiener_sym._cli.requests import options_request
from wiener_sym._printing.rendering import to_text
from wiener_sym._results.request import Extras, Layout, Part, Request
from wiener_sym._sheets.files.schema import read_exercise
from wiener_sym._sheets.marking import checked_files
from wiener_sym._sheets.outcomes import outcome_of
from wiener_sym._symbols import DISCRETE

MODEL = "R_s(k) = 0.8^|k|; var(v) = 1; x(n) = s(n) + v(n)"
CAUSAL = Part("causal", {"estimate": "s", "from": "x"}, DISCRETE, answers={"mse": "0.375"})


def test_a_request_gives_documents_data_and_marks():
    request = Request((CAUSAL,), DISCRETE, model=MODEL)
    assert pickle.loads(pickle.dumps(request)) == request
    outcome = outcome_of(request, Extras(verify=True))
    (part,) = outcome.data(6)["parts"]
    assert part["mse"]["exact"] == "3/8" and part["verification"]["ok"]
    assert "MSE = 0.375" in to_text(outcome.document(), 6)
    assert checked_files(["sheet"], lambda _: request, Extras()).data(6)["summary"] == {"exact": 1}


def test_options_and_a_file_make_the_same_part(tmp_path):
    (tmp_path / "a.toml").write_text(f'model = "{MODEL}"\n[[part]]\nfind = "causal"\nestimate = "s"\nfrom = "x"\n')
    words = ["solve", "--model", MODEL, "--estimate", "s", "--from", "x", "--filter", "causal"]
    requests = options_request(parse_arguments(words)), read_exercise(tmp_path / "a.toml", None)
    assert [request.layout for request in requests] == [Layout.COMPARISON, Layout.SHEET]
    for request in requests:
        (part,) = request.parts
        assert (request.model, part.find, part.settings) == (MODEL, "causal", CAUSAL.settings)


def test_the_layer_loads_no_argparse():
    script = "import sys, wiener_sym._sheets.outcomes, wiener_sym._sheets.marking; print('argparse' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@pytest.mark.parametrize("line", ["x(n) = s(n) + ) v(n)", "x(n) = s(n) + u(n)", "R_sv(k) = 9 delta(k)"])
def test_a_fault_in_the_model_is_put_down_to_its_line_of_the_file(tmp_path, line):
    lines = ["title = 't'", "model = '''", "R_s(k) = 0.8^|k|", "var(v) = 1", line, "'''"]
    (tmp_path / "a.toml").write_text("\n".join([*lines, "[[part]]", "find = 'statistics'", "of = 's'"]))
    with pytest.raises(WienerError, match=r"^model \(line 5\)"):
        outcome_of(read_exercise(tmp_path / "a.toml", None), Extras())


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("format = 2\n[[part]]\nfind = 'split'\nof = '1'", "reads format 1"),
        ("title = 'Empty'", "has no part"),
        ("[[part]]\nof = '1'", "needs the key find"),
        ("[[part]]\nfind = 'split'\nof = '1'\nanswers = 3", "answers must be a table"),
        ("[[part]]\nfind = 'causal'\nestimate = 1\nfrom = 'x'", "estimate must be one process in quotes"),
        ("[[part]]\nfind = 'split'\nof = '1'\nOF = '2'", "key of is given twice"),
        ("model = 3\n[[part]]\nfind = 'split'\nof = '1'", "must be text in quotes"),
        ("[[part]]\nfind = 'split'\nfind = 'factor'\n", "only once"),
        ("[[part]]\nfind = 'split'\nanswers = { mse = 1,\n}", "takes one line"),
        ("[[part]]\nfind = 'split\nof = '1'\n", "Close the quote"),
        ("[[part]]\nfind = 'fir'\nR = [2, 1]\np = [1, 1]\ntaps = '[0, 1'", "do not match"),
        ("[[part]]\nfind = 'fir'\nR = [2, 1]\np = [1, 1]\ntaps = 'two'", "Give a whole number"),
        ("[[part]]\nfind = 'fir'\nR = [2, 1]\np = [1, 1]\nof = 'x'", "R and p, which take R, p, power, taps"),
    ],
)
def test_a_file_that_is_refused_says_why(tmp_path, text, says):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(WienerError, match=says):
        outcome_of(read_exercise(tmp_path / "a.toml", None), Extras())
