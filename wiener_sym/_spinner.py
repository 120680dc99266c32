"""Shows on a terminal's standard error what a long call is doing."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from wiener_sym._progress import is_heard, listening

if TYPE_CHECKING:
    from rich.live import Live


_QUIET_SECONDS = 1.0


class _Spinner:
    def __init__(self) -> None:
        self._activity = "Working"
        self._live: Live | None = None
        self._lock = threading.Lock()
        self._ended = False

    def hear(self, activity: str, slow: bool) -> None:
        self._activity = activity
        if slow:
            self.show()

    def show(self) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        spinner = Spinner("line")

        def frame() -> Spinner:
            spinner.update(text=Text(f"{self._activity} ..."))
            return spinner

        with self._lock:
            if self._ended:
                return
            if self._live is None:
                self._live = Live(console=Console(stderr=True), get_renderable=frame, transient=True)
                self._live.start()
            self._live.refresh()

    def end(self) -> None:
        with self._lock:
            self._ended = True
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
    timer = threading.Timer(_QUIET_SECONDS, spinner.show)
    timer.daemon = True
    timer.start()
    try:
        with listening(spinner.hear):
            yield
    finally:
        timer.cancel()
        spinner.end()
