"""Exact simulation and theory of the East model.

Every experiment of the `eastsim` command is a function here, every exact result is one
in `eastsim.theory`, and every flag is a keyword with _ for -.

>>> run = eastsim.equilibrium(eps=[0.3, 0.1], sites=4096, replicas=64)
>>> run.tables["summary"]
>>> run.plot("relaxation")
"""

from . import _core, _experiments, theory
from ._errors import BadInput, EastsimWarning, UnknownKeyword, Unresolved
from ._experiments import *
from ._run import Flips, Run, load, merge

__version__: str = _core.version
__all__ = [
    "BadInput",
    "EastsimWarning",
    "Flips",
    "Run",
    "UnknownKeyword",
    "Unresolved",
    "load",
    "merge",
    "theory",
]
__all__ += _experiments.__all__
