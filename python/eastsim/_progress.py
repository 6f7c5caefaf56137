"""The command's own progress line, in a terminal, a notebook or a log."""

import sys
import time
from typing import Any

from . import _core

_QUIET_SECONDS = 0.5


def _notebook_display() -> Any:
    """IPython's display module, if this is a kernel."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    return sys.modules.get("IPython.display") if hasattr(shell, "kernel") else None


class Progress:
    def __init__(self, job: _core.Job) -> None:
        self._job = job
        self._start = time.monotonic()
        self._logged_at: float | None = None
        self._has_bar = False
        self._output: Any = None

    def show(self) -> None:
        seconds = time.monotonic() - self._start
        if seconds < _QUIET_SECONDS or sys.stderr is None:
            return
        notebook = _notebook_display()
        is_live = notebook is not None or sys.stderr.isatty()
        lines = self._job.progress(is_live)
        if lines is None:
            return
        heading, line = lines
        if notebook is not None:
            bundle = {"text/plain": f"{heading}\n{line}"}
            if self._output is None:
                self._output = notebook.display(bundle, raw=True, display_id=True)
            else:
                self._output.update(bundle, raw=True)
            return
        if self._logged_at is None:
            self._write(heading + "\n")
            self._logged_at = 0
        if is_live:
            self._has_bar = True
            self._write(f"\r{line}\x1b[K")
        # Ever more rarely, so that the log of a week stays short.
        elif seconds >= 5 + 1.25 * self._logged_at:
            self._logged_at = seconds
            self._write(line + "\n")

    def clear(self) -> None:
        if self._output is not None:
            self._output.update({"text/plain": ""}, raw=True)
        if self._has_bar:
            self._write("\r\x1b[K")
        self._has_bar = False

    @staticmethod
    def _write(text: str) -> None:
        try:
            print(text, end="", file=sys.stderr, flush=True)
        except OSError:
            # A log that has gone is no reason to stop the run.
            pass
