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

# Text wraps at the terminal's width. The stored outputs have the width that holds where there is no terminal.
os.environ["COLUMNS"] = "100"


@pytest.fixture
def tex():
    """Skip where TeX is missing, unless the environment demands it."""
    _require(shutil.which("pdflatex"), "pdflatex")


@pytest.fixture
def luatex(tex):
    _require(subprocess.run(["kpsewhich", "luaotfload.sty"], capture_output=True).returncode == 0, "lualatex")


@pytest.fixture(scope="module")
def chromium():
    """For a module at a time, because Playwright's event loop would be in the notebooks' way."""
    program = shutil.which("chromium")
    _require(program, "chromium", "WIENER_SYM_REQUIRE_CHROMIUM")
    from playwright.sync_api import sync_playwright

    # Chromium refuses to start its sandbox as root.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, chromium_sandbox=not is_root, args=["--disable-quic"])


@pytest.fixture
def page(chromium):
    with chromium.new_context(offline=True) as context:
        yield context.new_page()


def _require(is_there, program, demand="WIENER_SYM_REQUIRE_TEX"):
    if not is_there:
        (pytest.fail if os.environ.get(demand) else pytest.skip)(f"{program} is not installed")


@pytest.fixture
def run(capsys):
    """The command line, in this process."""

    def command(*words):
        status = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return command
