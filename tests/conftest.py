import os
import shutil
import subprocess
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from wiener_sym._cli.main import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def tex():
    """Skip where TeX is missing, unless the environment demands it."""
    _require(shutil.which("pdflatex"), "pdflatex")


@pytest.fixture
def luatex(tex):
    _require(subprocess.run(["kpsewhich", "luaotfload.sty"], capture_output=True).returncode == 0, "lualatex")


def _require(is_there, engine):
    if not is_there:
        (pytest.fail if os.environ.get("WIENER_SYM_REQUIRE_TEX") else pytest.skip)(f"{engine} is not installed")


@pytest.fixture
def run(capsys):
    """The command line, in this process."""

    def command(*words):
        status = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return command
