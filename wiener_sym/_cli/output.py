"""Runs a command, and sends what it found to the terminal or a file in the format asked for."""

import json
import os
import re
from argparse import Namespace
from contextlib import suppress
from functools import partial
from pathlib import Path

from wiener_sym._cli.letters import with_letters_set
from wiener_sym._cli.requests import file_request, matching_files, options_request, refuse_problem_beside_file, time_of
from wiener_sym._errors import WienerError, at
from wiener_sym._files import require_writable, tex_command, write_whole
from wiener_sym._interface.inputs import conditions_for
from wiener_sym._limits import checked_digits
from wiener_sym._printing.formats import FORMAT_OF_SUFFIX, file_content, file_text, is_pdf
from wiener_sym._printing.rendering import terminal_width, to_text
from wiener_sym._printing.writers.as_html import PICTURE_TYPES, Picture
from wiener_sym._printing.writers.as_latex import Setting
from wiener_sym._progress import announce
from wiener_sym._results.request import Extras
from wiener_sym._sheets.entries import Outcome, require_method, require_shown
from wiener_sym._sheets.outcomes import outcome_of
from wiener_sym._spinner import showing_progress
from wiener_sym._symbols import CONTINUOUS

_FORMATS = FORMAT_OF_SUFFIX | {".json": "json"}
_WIDEST = 110


def deliver(arguments: Namespace) -> tuple[str, list[str], int]:
    """Give the text for standard output, the messages for standard error, and the exit status."""
    with at("--digits"):
        digits = checked_digits(arguments.digits)
    with at("--assume"):
        _require_readable(arguments)
    if arguments.command == "check":
        arguments.exercises = matching_files(arguments.exercises)
    target = None if arguments.output in (None, "-") else Path(arguments.output)
    picture = None if getattr(arguments, "plot", None) is None else Path(arguments.plot)
    _require_ready(target, picture, arguments)
    form = _format_for(target, arguments.format or ("latex" if arguments.fragment and target is None else None))
    setting = _setting(arguments, form, target)
    files: list[tuple[Path, bytes]] = []
    with showing_progress():
        extras = Extras(
            bool(arguments.steps or arguments.detail or arguments.method),
            arguments.verify,
            digits,
            (*" ".join(arguments.show).replace(",", " ").split(),),
        )
        outcome = with_letters_set(arguments.set, time_of(arguments), partial(_outcome, arguments, extras))
        require_shown(outcome.entries(), extras)
        require_method(outcome.entries(), arguments.method)
        if not outcome.entries() and (target is not None or form != "json"):
            return "", outcome.complaints(), outcome.status()
        drawn = None
        if picture is not None:
            drawn = _drawn(outcome, picture.name)
            files.append((picture, drawn.content))
            drawn = _for_document(outcome, drawn, picture, form, target)
        announce("Writing the result")
        text = _rendered(outcome, form, digits, drawn, setting, to_file=target is not None)
        if target is not None:
            files.append((target, file_content(text, target, drawn)))
    for path, content in files:
        write_whole(path, content)
    return text if target is None else "", outcome.complaints(), outcome.status()


def _outcome(arguments: Namespace, extras: Extras) -> Outcome:
    if arguments.command == "check":
        from wiener_sym._sheets.marking import checked_files

        return checked_files(arguments.exercises, partial(file_request, arguments=arguments), extras)
    if getattr(arguments, "exercise", None) is None:
        return outcome_of(options_request(arguments), extras)
    refuse_problem_beside_file(arguments)
    with at(arguments.exercise):
        return outcome_of(file_request(arguments.exercise, arguments), extras)


def _require_readable(arguments: Namespace) -> None:
    """Read the assumptions. A file names its own time, in which k or n may be a parameter."""
    if arguments.command == "check" or getattr(arguments, "exercise", None) is not None:
        with suppress(WienerError):
            conditions_for(arguments.assume, given=CONTINUOUS)
            return
    conditions_for(arguments.assume, given=time_of(arguments))


def _drawn(outcome: Outcome, name: str) -> Picture:
    from wiener_sym._plots.drawing import render

    announce("Drawing")
    return Picture(render(outcome.subjects(), Path(name).suffix), name)


def _for_document(outcome: Outcome, drawn: Picture, path: Path, form: str, target: Path | None) -> Picture | None:
    """Give the figure in a format that the document can hold. LaTeX can name only some files."""
    suffix = path.suffix.lower()
    if form == "html":
        return drawn if suffix in PICTURE_TYPES else _drawn(outcome, "figure.svg")
    if target is not None and is_pdf(target):
        return drawn._replace(name="figure.pdf") if suffix == ".pdf" else _drawn(outcome, "figure.pdf")
    name = Path(os.path.relpath(path.absolute(), (target or path.cwd() / "-").absolute().parent)).as_posix()
    return drawn._replace(name=name) if suffix != ".svg" and re.fullmatch(r"[\w./-]+", name, re.ASCII) else None


def _setting(arguments: Namespace, form: str, target: Path | None) -> Setting:
    setting = Setting(not arguments.fragment, arguments.label, arguments.width)
    if setting != Setting() and form != "latex":
        raise WienerError("--fragment, --label and --width are for LaTeX. Add --format latex, or -o with a .tex file.")
    if arguments.fragment and target is not None and is_pdf(target):
        raise WienerError("A fragment is no whole document, so it makes no PDF. Write it to a .tex file.")
    setting.check()
    return setting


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
    """Refuse before the work what would fail after it."""
    sources = [getattr(arguments, "exercise", None), *getattr(arguments, "exercises", ())]
    taken = [os.path.realpath(source) for source in sources if source]
    for path in filter(None, (target, picture)):
        require_writable(path)
        if os.path.realpath(path) in taken:
            raise WienerError(f"Cannot write {path}: this run already uses that file.")
        taken.append(os.path.realpath(path))
    if target is not None and is_pdf(target):
        tex_command()
    if picture is not None:
        from wiener_sym._plots.drawing import check_format

        check_format(picture.suffix)


def _rendered(
    outcome: Outcome, form: str, digits: int, picture: Picture | None, setting: Setting, *, to_file: bool
) -> str:
    if form == "json":
        return json.dumps(outcome.data(digits), indent=2) + "\n"
    if form == "text" and not to_file:
        return to_text(outcome.document(), digits, terminal_width(_WIDEST))
    return file_text(outcome.document(), form, digits, picture, setting)
