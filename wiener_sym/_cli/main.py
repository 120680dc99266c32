"""The entry point. Whatever happens, it ends with a message and an exit status, never a traceback."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from typing import TextIO

from wiener_sym._cli.arguments import parse_arguments
from wiener_sym._errors import WienerError
from wiener_sym._printing.escaping import encodable, terminal_text
from wiener_sym._sheets.messages import message_for

_REFUSED, _INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    most_digits = sys.get_int_max_str_digits()
    try:
        text, complaints, status = _run(sys.argv[1:] if argv is None else argv)
        _write(sys.stdout, text)
        for complaint in complaints:
            _complain(complaint)
        return status
    except KeyboardInterrupt:
        _write(sys.stderr, "wiener-sym: interrupted\n")
        return _INTERRUPTED
    except Exception as error:  # noqa: BLE001
        _complain(message_for(error))
    finally:
        sys.set_int_max_str_digits(most_digits)
    return _REFUSED


def _run(argv: Sequence[str]) -> tuple[str, list[str], int]:
    try:
        with redirect_stdout(io.StringIO()) as help_or_version:
            arguments = parse_arguments(argv)
    except SystemExit:
        return help_or_version.getvalue(), [], 0
    from wiener_sym._cli.output import deliver

    # The limits on input bound every integer that can be printed.
    sys.set_int_max_str_digits(0)
    if arguments.format in ("latex", "markdown") and isinstance(sys.stdout, io.TextIOWrapper):
        # These are the contents of a file, whatever the console can show.
        sys.stdout.reconfigure(encoding="utf-8")
    return deliver(arguments)


def _complain(message: str) -> None:
    _write(sys.stderr, f"wiener-sym: error: {terminal_text(message)}\n")


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(encodable(text, stream.encoding))
        stream.flush()
    except OSError as error:
        # Python flushes again on exit, which must not fail a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError) and stream is sys.stdout:
            raise WienerError(f"Cannot write the output: {error.strerror}.") from None
