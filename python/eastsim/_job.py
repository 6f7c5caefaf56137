"""Runs a call on a thread of its own, so that the caller's thread stays Python's."""

import os
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from types import FrameType
from typing import TypeVar

from . import _core
from ._errors import EastsimWarning, in_keywords, translated
from ._progress import Progress

T = TypeVar("T")
_PAUSE_SECONDS = 0.1


def watched(call: Callable[[_core.Job], T]) -> T:
    """On any exception here, KeyboardInterrupt too, the job first saves what it has."""
    job = _core.Job()
    result: Future[T] = Future()

    def work() -> None:
        if not result.set_running_or_notify_cancel():
            return
        try:
            with translated():
                result.set_result(call(job))
        except BaseException as error:  # noqa: BLE001 - the caller's thread raises it
            result.set_exception(error)

    # The interpreter must not end while the library is at work, even for a daemon.
    thread = threading.Thread(target=work, name="eastsim", daemon=False)
    progress = Progress(job)
    try:
        thread.start()
        while wait([result], _PAUSE_SECONDS).not_done:
            if (
                threading.current_thread().daemon
                and not threading.main_thread().is_alive()
            ):
                raise SystemExit
            _pass_on_warnings(job, progress)
            progress.show()
    finally:
        job.stop()
        if not result.cancel():
            thread.join()
        progress.clear()
    _pass_on_warnings(job, progress)
    return result.result()


def warn(text: str) -> None:
    """On behalf of the first caller outside the package."""
    package = os.path.dirname(__file__) + os.sep
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame = frame.f_back
        level += 1
    warnings.warn(text, EastsimWarning, stacklevel=level)


def _pass_on_warnings(job: _core.Job, progress: Progress) -> None:
    for text in job.take_warnings():
        progress.clear()
        warn(in_keywords(text))
