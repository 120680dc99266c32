"""The entry point. Whatever happens, it ends with a message and an exit status, never a traceback."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import TextIO

from wiener_sym._cli.arguments import parse
from wiener_sym._errors import WienerError
from wiener_sym._notation.escaping import encodable, terminal_text

_REFUSED, _INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    most_digits = sys.get_int_max_str_digits()
    try:
        arguments = parse(sys.argv[1:] if argv is None else argv)
        from wiener_sym._cli.output import deliver

        # The limits on input bound every integer that can be printed.
        sys.set_int_max_str_digits(0)
        text, complaints, status = deliver(arguments)
        _write(sys.stdout, text)
        for complaint in complaints:
            _complain(complaint)
        return status
    except KeyboardInterrupt:
        _write(sys.stderr, "wiener-sym: interrupted\n")
        return _INTERRUPTED
    except WienerError as error:
        _complain(str(error))
    except MemoryError:
        _complain("This problem needs more memory than there is. Try a lower order or fewer parameters.")
    except Exception as error:  # noqa: BLE001
        _complain(f"A fault in wiener_sym stopped this run ({type(error).__name__}: {error}). Please report it.")
    finally:
        sys.set_int_max_str_digits(most_digits)
    return _REFUSED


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
