"""A function for each experiment. The build writes their stubs."""

from . import _core
from ._functions import function_of
from ._run import simulate

_MEANING = """Its tables, figures and tallies. Without `out` it has a temporary folder. With
`dry_run` it has no folder, and one table: "plan"."""

_FUNCTIONS = {
    command.name: function_of(command, simulate, "eastsim", "Run", _MEANING)
    for command in _core.simulation_commands()
}
globals().update(_FUNCTIONS)
__all__ = list(_FUNCTIONS)
