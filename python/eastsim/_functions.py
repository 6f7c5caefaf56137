"""A function for a command, made from the description that `--help` is made from."""

import inspect
import textwrap
from collections.abc import Callable

from . import _core
from ._core import Kind
from ._errors import in_keywords, keyword_of
from ._keywords import accepts, settings_of

_TYPES = {
    Kind.number: "Number",
    Kind.count: "Number",
    Kind.numbers: "Numbers",
    Kind.counts: "Numbers",
    Kind.toggle: "bool",
    Kind.spins: "Path | ArrayLike",
    Kind.distribution: "Path | ArrayLike",
    Kind.graph: "Path | ArrayLike | Iterable[Any]",
    Kind.sweep: "Mapping[str, Numbers] | str | Iterable[str]",
}
# The types of the flags that take text, by the placeholder that the help shows.
_TEXT_TYPES = {
    "DIR": "Path",
    "FILE": "Path",
    "TIME": "Number | timedelta",
    "I/N": "str | tuple[int, int]",
    "N": "Number",
    "TEXT": "str",
}


def _type_of(parameter: _core.Parameter) -> str:
    if parameter.kind == Kind.choice:
        return f"Literal{parameter.words}"
    if parameter.kind == Kind.text:
        return _TEXT_TYPES[parameter.words[0]]
    return _TYPES[parameter.kind]


class _Source(str):
    """Shown in a signature as it would be written."""

    def __repr__(self) -> str:
        return str(self)


def _signature(command: _core.Command, returns: str) -> inspect.Signature:
    keywords = [
        inspect.Parameter(
            keyword_of(p.name),
            inspect.Parameter.KEYWORD_ONLY,
            default=False if p.kind == Kind.toggle else None,
            annotation=_Source(
                _type_of(p) + ("" if p.kind == Kind.toggle else " | None")
            ),
        )
        for p in command.parameters
    ]
    return inspect.Signature(keywords, return_annotation=_Source(returns))


def _docstring(command: _core.Command, returns: str, meaning: str) -> str:
    lines = [f"{command.description}.", "", "Parameters", "----------"]
    for parameter in command.parameters:
        lines.append(f"{keyword_of(parameter.name)} : {accepts(parameter)}")
        lines.append(f"    {in_keywords(parameter.description)}.")
    lines += ["", "Returns", "-------", returns, textwrap.indent(meaning, "    ")]
    return "\n".join(lines)


def function_of(
    command: _core.Command,
    call: Callable[[str, _core.Settings], object],
    module: str,
    returns: str,
    meaning: str,
) -> Callable[..., object]:
    """`module` is where pickle can find it again."""
    name = command.name.split()[-1]

    def function(**keywords: object) -> object:
        return call(name, settings_of(command, keywords))

    function.__name__ = function.__qualname__ = name
    function.__module__ = module
    function.__doc__ = _docstring(command, returns, meaning)
    function.__dict__["__signature__"] = _signature(command, returns)
    return function
