"""Exact results, each as a pandas DataFrame."""

from . import _core
from ._functions import function_of as _function_of
from ._job import watched as _watched
from ._tables import frame_of as _frame_of


def _exact(name: str, settings: _core.Settings) -> object:
    return _frame_of(_watched(lambda job: job.exact(name, settings)))


_FUNCTIONS = {
    command.name.split()[-1]: _function_of(
        command, _exact, __name__, "DataFrame", "The table that the command prints."
    )
    for command in _core.theory_commands()
}
globals().update(_FUNCTIONS)
__all__ = list(_FUNCTIONS)
