"""Compile a document with TeX, and fail when anything runs off the page."""

import subprocess


def compile_cleanly(source, folder, engine="pdflatex"):
    (folder / "page.tex").write_text(source, encoding="utf-8")
    command = [engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = (folder / "page.log").read_text(encoding="latin-1")
    assert run.returncode == 0, log[-1500:]
    faults = [line for line in log.splitlines() if line.startswith(("Overfull", "Missing character"))]
    assert not faults, faults
    return folder / "page.pdf"
