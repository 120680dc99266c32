"""Writes a file whole or not at all, and turns LaTeX into PDF."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from wiener_sym._errors import UnsupportedError, WienerError
from wiener_sym._progress import announce

# Each engine with its own way to turn shell escape off.
_ENGINES = {
    "pdflatex": ("-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"),
    "lualatex": ("--no-shell-escape", "--interaction=nonstopmode", "--halt-on-error"),
    "xelatex": ("-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"),
    "tectonic": ("--untrusted",),
}
_MAX_SECONDS = 300


def require_writable(path: Path) -> None:
    with _writing(path):
        is_there = _is_there(path)
        folder = Path(os.path.realpath(path)).parent
        if is_there and path.is_dir():
            raise OSError("it is a folder")
        if not is_there and not folder.is_dir():
            raise OSError("its folder does not exist")
        if not os.access(path if is_there else folder, os.W_OK):
            raise OSError(f"{'it' if is_there else 'its folder'} is read-only")


def write_whole(path: Path, content: bytes) -> None:
    """A failure, or Ctrl-C, leaves an existing file as it was."""
    require_writable(path)
    with _writing(path):
        # A pipe or a device is written to, and never replaced.
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{uuid4().hex}.part")
        try:
            draft.write_bytes(content)
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)


def _is_there(path: Path) -> bool:
    """Unlike Path.exists, this does not hide a name that is too long or a link to itself."""
    try:
        path.stat()
    except FileNotFoundError:
        return False
    return True


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise WienerError(f"Cannot write {path}: {getattr(error, 'strerror', None) or error}.") from None


def tex_command() -> list[str]:
    for engine, flags in _ENGINES.items():
        if found := shutil.which(engine):
            return [found, *flags]
    raise UnsupportedError(
        "A PDF needs a TeX engine, and none of pdflatex, lualatex, xelatex and tectonic is on PATH. Install TeX Live "
        "(on Debian or Ubuntu: apt install texlive-latex-recommended), MacTeX or MiKTeX, or write a .tex file."
    )


def compile_pdf(source: str, pictures: Mapping[str, bytes]) -> bytes:
    command = tex_command()
    announce("Running TeX")
    with tempfile.TemporaryDirectory() as folder:
        for name, content in {"sheet.tex": source.encode(), **pictures}.items():
            Path(folder, name).write_bytes(content)
        # The first run finds the numbers that the second cites.
        for _ in range(2 if r"\eqref" in source else 1):
            _run_tex([*command, "sheet.tex"], folder)
        if not (pdf := Path(folder, "sheet.pdf")).exists():
            raise WienerError("TeX wrote no PDF.")
        return pdf.read_bytes()


def _run_tex(command: list[str], folder: str) -> None:
    try:
        run = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=_MAX_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise WienerError(f"TeX did not finish: {error}") from None
    if run.returncode != 0:
        lines = (run.stdout + run.stderr).decode(errors="replace").splitlines()
        cause = next((line for line in lines if line.startswith(("!", "error"))), "it gave no reason").strip("!. ")
        if "not found" in cause:
            raise WienerError(
                f"TeX failed: {cause}. The document needs Debian's texlive-latex-recommended, or the like."
            )
        raise WienerError(f"TeX failed: {cause}. Write a .tex file to see where, and please report it.")
