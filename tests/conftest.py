import os
import shutil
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
    if shutil.which("pdflatex") is None:
        if os.environ.get("WIENER_SYM_REQUIRE_TEX"):
            pytest.fail("pdflatex is required but is not on PATH")
        pytest.skip("pdflatex is not installed")


@pytest.fixture
def run(capsys):
    """The command line, in this process."""

    def command(*words):
        status = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return command
