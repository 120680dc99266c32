"""The docs say what the package does."""

import re
import shlex
import shutil
from pathlib import Path

import closed_forms
import pytest
import quantities

import wiener_sym
from wiener_sym import _limits, continuous
from wiener_sym._cli.main import main

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text(encoding="utf-8")


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_closed_forms_are_current_and_verify():
    found = closed_forms.results()
    assert doc("closed-forms.md") == closed_forms.page(found)
    assert [title for title, result in found.items() if not result.verify(15).ok] == []


def test_the_table_of_attributes_is_current():
    assert doc("reference.md") == quantities.page()


def test_the_table_of_limits_is_the_codes():
    rows = re.findall(r"(?m)^\| (.+) \| ([\d,]+) \|$", doc("limits.md"))
    limits = [value for value in vars(_limits).values() if isinstance(value, _limits.Limit)]
    assert dict(rows) == {limit.what: f"{limit.most:,}" for limit in limits}


def test_the_reference_names_every_public_member():
    public = [getattr(wiener_sym, name) for name in wiener_sym.__all__]
    classes = [item for item in public if isinstance(item, type) and not issubclass(item, Exception | str | tuple)]
    members = {name for item in classes for name in dir(item) if not name.startswith("_")}
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`[^`]+`", doc("reference.md")))))
    assert members.union(wiener_sym.__all__, continuous.__all__) - words - {"get", "items", "keys", "values"} == set()


@pytest.mark.parametrize("command", ["solve", "predictor", "factor", "split", "check"])
def test_the_reference_names_every_option(command, capsys):
    assert main([command, "--help"]) == 0
    options = set(re.findall(r"--[a-z]+", capsys.readouterr().out))
    assert len(options) > 5
    assert options <= set(re.findall(r"--[a-z]+", doc("reference.md")))


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|\$\$.*?\$\$|`[^`]*`", "", page.read_text(encoding="utf-8"))
    for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.+)$", target.read_text(encoding="utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_readmes_first_command_ends_as_shown(capsys):
    assert main(shlex.split(re.search(r"\.venv/bin/wiener-sym (.+)", README)[1])) == 0
    shown = re.search(r"(?s)```text\n(.*?)```", README)[1]
    assert capsys.readouterr().out.split()[-len(shown.split()) :] == shown.split()


@pytest.mark.parametrize("command", re.findall(r"(?m)^wiener-sym (.+)", README))
def test_the_readmes_other_commands_succeed(command, tmp_path, monkeypatch, request):
    if command.endswith(".pdf"):
        request.getfixturevalue("tex")
    shutil.copytree(ROOT / "docs" / "exercises", tmp_path / "docs" / "exercises")
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)) == 0


def test_ci_runs_the_readmes_test_command():
    command = re.search(r"(?m)^python3 .*pytest.*$", README)[0]
    assert command in (ROOT / ".ci" / "run").read_text(encoding="utf-8")
