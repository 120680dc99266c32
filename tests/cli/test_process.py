"""What shows only in a real process: consoles, pipes, signals, and caps on memory and time."""

import io
import os
import select
import signal
import subprocess
import sys
import textwrap
import threading

import pytest

from wiener_sym._progress import announce
from wiener_sym._spinner import showing_progress

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs terminals and resource limits")
COMMAND = [sys.executable, "-m", "wiener_sym"]
SOLVE = [*COMMAND, "solve", "--signal", "0.95^|k|", "--noise", "2"]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_a_console_that_is_not_utf8(encoding, tmp_path):
    done = subprocess.run(SOLVE, capture_output=True, cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": encoding})
    assert (done.returncode, done.stderr) == (0, b"")
    assert "0.330217" in done.stdout.decode(encoding)


@pytest.mark.parametrize("form", ["latex", "markdown"])
def test_documents_are_utf8_on_any_console(form, tmp_path):
    sheet = tmp_path / "sheet.toml"
    sheet.write_text('title = "Übung 3"\n[[part]]\nfind = "factor"\nof = "5 + 4 cos(w)"', encoding="utf-8")
    words = [*COMMAND, "solve", sheet, "--format", form]
    outputs = {
        subprocess.run(words, capture_output=True, check=True, env=os.environ | {"PYTHONIOENCODING": encoding}).stdout
        for encoding in ("utf-8", "cp1252", "ascii")
    }
    (output,) = outputs
    assert "bung 3" in output.decode("utf-8")


def test_the_spinner_needs_no_thread_and_leaves_the_programs_output_alone(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", Terminal())
    before = (sys.stdout, sys.stderr, threading.active_count())
    with showing_progress():
        announce("Factoring", slow=True)
        assert (sys.stdout, sys.stderr, threading.active_count()) == before
    assert "Factoring ..." in sys.stderr.getvalue()


@posix_only
def test_a_closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(SOLVE, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@posix_only
def test_a_long_run_shows_progress_and_ends_cleanly_on_ctrl_c(tmp_path):
    screen, terminal = os.openpty()
    words = [*SOLVE, "--filter", "causal", "--smooth", "2000", "--steps", "--verify", "-o", str(tmp_path / "a.txt")]

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    def read_until(mark):
        seen = b""
        while mark not in seen:
            assert select.select([screen], [], [], 120)[0], seen
            seen += os.read(screen, 4096)
        return seen

    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(words, stderr=terminal, env=environment, preexec_fn=as_in_a_terminal) as child:
        read_until(b" ...")
        child.send_signal(signal.SIGINT)
        assert b"Traceback" not in read_until(b"interrupted")
    os.close(screen)
    os.close(terminal)
    assert child.returncode == 130
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_limits_come_before_the_work():
    """The work that each would start needs far more than the caps allow."""
    script = """
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
        import itertools
        from wiener_sym import *

        s = Process.from_autocorrelation("0.95^|k|")
        problem = WienerProblem(s, s + Process.white(2))
        letters = Process.white("q").filter("1/(1 - a/z)")
        for attempt in (
            lambda: Process.white("9^9^9^9"),
            lambda: Process.white("1e999999999"),
            lambda: Process.white("1" * 50_000),
            lambda: Process.white("1+" * 10**6 + "1"),
            lambda: Process.from_spectrum("(" * 5000 + "1" + ")" * 5000),
            lambda: Process.from_spectrum("3 + z^(10^9) + z^-(10^9)"),
            lambda: Process.from_spectrum("(3 + z + 1/z)^9000"),
            lambda: Process.from_autocorrelation("delta(k - 10^9)"),
            lambda: spectral_factor("9 + z + 1/z + z^1000 + z^-1000"),
            lambda: spectral_factor("|1 + a/z + b/z^50|^2 + r"),
            lambda: s.advance(10**9),
            lambda: problem.fir(10**9),
            lambda: problem.fir(itertools.count()),
            lambda: problem.causal().tap(10**12),
            lambda: problem.causal().verify(10**9),
            lambda: WienerProblem(letters, letters + Process.white("r")).fir(500),
        ):
            try:
                attempt()
                print("accepted")
            except LimitError:
                print("limit")
    """
    done = subprocess.run([sys.executable, "-c", textwrap.dedent(script)], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["limit"] * 16, "")
