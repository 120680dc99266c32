"""Shows on a terminal's standard error what a long call is doing. The work moves it on, with no thread."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING

from wiener_sym._progress import is_heard, listening

if TYPE_CHECKING:
    from rich.live import Live

_QUIET_SECONDS, _SECONDS_PER_FRAME = 1.0, 0.12


class _Spinner:
    def __init__(self) -> None:
        self._activity = "Working"
        self._live: Live | None = None
        self._next_frame = monotonic() + _QUIET_SECONDS

    def hear(self, activity: str | None, slow: bool) -> None:
        self._activity = activity or self._activity
        if slow or monotonic() >= self._next_frame:
            self._draw()
            self._next_frame = monotonic() + _SECONDS_PER_FRAME

    def _draw(self) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        if self._live is None:
            self._frames = Spinner("line")
            console = Console(stderr=True)
            self._live = Live(
                self._frames,
                console=console,
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start()
        self._frames.update(text=Text(f"{self._activity} ..."))
        self._live.refresh()

    def end(self) -> None:
        if self._live is not None:
            self._live.stop()


def _is_a_terminal() -> bool:
    with suppress(AttributeError, ValueError):
        return sys.stderr.isatty()
    return False


@contextmanager
def showing_progress() -> Iterator[None]:
    if is_heard() or not _is_a_terminal():
        yield
        return
    spinner = _Spinner()
    try:
        with listening(spinner.hear):
            yield
    finally:
        spinner.end()
