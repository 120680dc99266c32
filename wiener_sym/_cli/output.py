"""Runs a command, and sends what it found to the terminal or a file in the format asked for."""

import json
import os
from argparse import Namespace
from pathlib import Path

from wiener_sym._cli.checking import check_files, matching_files
from wiener_sym._cli.commands import COMMANDS
from wiener_sym._cli.progress import showing_progress
from wiener_sym._cli.sheet import Outcome
from wiener_sym._errors import WienerError, at
from wiener_sym._files import compile_pdf, require_writable, tex_command, write_whole
from wiener_sym._interface.inputs import conditions_for
from wiener_sym._limits import checked_digits
from wiener_sym._printing.rendering import terminal_width, to_latex, to_markdown, to_text
from wiener_sym._progress import announce

_FORMATS = {".txt": "text", ".tex": "latex", ".pdf": "latex", ".md": "markdown", ".json": "json"}
_WIDEST = 110


def deliver(arguments: Namespace) -> tuple[str, list[str], int]:
    """The text for standard output, the messages for standard error, and the exit status."""
    with at("--digits"):
        digits = checked_digits(arguments.digits)
    with at("--assume"):
        conditions_for(arguments.assume)
    if arguments.command == "check":
        arguments.exercises = matching_files(arguments.exercises)
    target = None if arguments.output in (None, "-") else Path(arguments.output)
    picture = None if getattr(arguments, "plot", None) is None else Path(arguments.plot)
    _require_ready(target, picture, arguments)
    form = _format_for(target, arguments.format)
    files: list[tuple[Path, bytes]] = []
    with showing_progress():
        outcome = (COMMANDS | {"check": check_files})[arguments.command](arguments)
        if not outcome.entries() and (target is not None or form != "json"):
            return "", outcome.complaints(), outcome.status()
        announce("Writing the result")
        text = _rendered(outcome, form, digits, to_file=target is not None)
        if picture is not None:
            from wiener_sym._plots.figures import render

            announce("Drawing")
            files.append((picture, render(outcome.plottable(), picture.suffix)))
        if target is not None:
            files.append((target, compile_pdf(text) if _is_pdf(target) else text.encode()))
    for path, content in files:
        write_whole(path, content)
    return text if target is None else "", outcome.complaints(), outcome.status()


def _is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def _format_for(target: Path | None, asked: str | None) -> str:
    implied = None if target is None else _FORMATS.get(target.suffix.lower())
    if target is not None and implied is None and asked is None:
        raise WienerError(
            f"Cannot tell the format of {target}. End its name in {', '.join(_FORMATS)}, or pass --format."
        )
    if target is not None and asked and implied not in (None, "text", asked):
        raise WienerError(f"--format {asked} does not go with the file name {target}. Leave --format out.")
    return asked or implied or "text"


def _require_ready(target: Path | None, picture: Path | None, arguments: Namespace) -> None:
    """Before the work, and not after it."""
    sources = [getattr(arguments, "exercise", None), *getattr(arguments, "exercises", ())]
    taken = [os.path.realpath(source) for source in sources if source]
    for path in filter(None, (target, picture)):
        require_writable(path)
        if os.path.realpath(path) in taken:
            raise WienerError(f"Cannot write {path}: this run already uses that file.")
        taken.append(os.path.realpath(path))
    if target is not None and _is_pdf(target):
        tex_command()
    if picture is not None:
        from wiener_sym._plots.figures import check_format

        check_format(picture.suffix)


def _rendered(outcome: Outcome, form: str, digits: int, *, to_file: bool) -> str:
    if form == "json":
        return json.dumps(outcome.data(digits), indent=2) + "\n"
    document = outcome.document()
    if form == "text":
        return to_text(document, digits) if to_file else to_text(document, digits, terminal_width(_WIDEST))
    return to_markdown(document, digits) if form == "markdown" else to_latex(document, digits, standalone=True)
