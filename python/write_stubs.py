"""Writes the type stubs of the functions that the package makes as it is imported.

Usage: write_stubs.py PACKAGE_FOLDER
"""

import importlib
import inspect
import sys
import textwrap
from pathlib import Path

HEADER = """# Written by the build, from the descriptions of the flags.
from collections.abc import Iterable, Mapping
from datetime import timedelta
from os import PathLike
from typing import Any, Literal, TypeAlias

import numpy
from numpy.typing import ArrayLike
from pandas import DataFrame

from ._run import Run

Number: TypeAlias = float | numpy.floating[Any] | numpy.integer[Any] | str
Numbers: TypeAlias = Number | Iterable[float] | ArrayLike
Path: TypeAlias = str | PathLike[str]
"""


def stub_of(name: str) -> str:
    module = importlib.import_module(f"eastsim.{name}")
    parts = [HEADER, f"__all__ = {module.__all__}\n"]
    for function in (getattr(module, member) for member in module.__all__):
        docstring = textwrap.indent(f'r"""{function.__doc__}\n"""', "    ")
        parts.append(
            f"def {function.__name__}{inspect.signature(function)}:\n{docstring}\n"
        )
    return "\n".join(parts)


if __name__ == "__main__":
    package = Path(sys.argv[1])
    sys.path.insert(0, str(package.parent))
    for name in ("_experiments", "theory"):
        (package / f"{name}.pyi").write_text(stub_of(name), encoding="utf-8")
