"""From Python's values to the command line's own parser."""

import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from reprlib import repr as brief

from . import _core
from ._core import Kind, Parameter
from ._errors import BadInput, UnknownKeyword, keyword_of, translated
from ._graphs import graph_of
from ._starts import distribution_of, spins_of
from ._values import index_of, items, number_text, plain


def settings_of(
    command: _core.Command, keywords: Mapping[str, object]
) -> _core.Settings:
    parameters = {keyword_of(p.name): p for p in command.parameters}
    texts: dict[str, bytes] = {}
    words: dict[str, str] = {}
    distributions: dict[str, list[float]] = {}
    axes = 1
    for keyword, value in keywords.items():
        if keyword not in parameters:
            raise _unknown(command, keyword)
        if value is None:
            continue
        parameter = parameters[keyword]
        is_content = not isinstance(value, str | bytes | os.PathLike)
        texts[parameter.name] = b""
        try:
            if is_content and parameter.kind == Kind.spins:
                words[parameter.name], axes = spins_of(value)
            elif is_content and parameter.kind == Kind.graph:
                words[parameter.name] = graph_of(value)
            elif is_content and parameter.kind == Kind.distribution:
                distributions[parameter.name] = distribution_of(value)
            else:
                texts[parameter.name] = _text(parameter, value)
        except BadInput:
            raise
        except (TypeError, ValueError, OverflowError):
            raise BadInput(
                f"{keyword} takes {accepts(parameter)}; got {_shown(value)}"
            ) from None
    with translated():
        settings = _core.parse(command.name, texts, words, distributions)
    _check_shape(settings, axes)
    for keyword, value in keywords.items():
        if parameters[keyword].per_point:
            _check_index(settings, keyword, value)
    return settings


def _unknown(command: _core.Command, keyword: str) -> UnknownKeyword:
    typed = keyword.encode(errors="backslashreplace").decode()
    meant = _core.flag_meant(typed, [p.name for p in command.parameters])
    name = command.name.replace(" ", ".")
    hint = (
        f"did you mean {keyword_of(meant)!r}?"
        if meant
        else f"help(eastsim.{name}) lists them"
    )
    return UnknownKeyword(f"{name} has no keyword {keyword!r}; {hint}")


def _check_shape(settings: _core.Settings, axes: int) -> None:
    dimension = settings.dimension()
    if axes != 1 and settings.has("graph"):
        raise BadInput(
            "initial takes a flat array on a graph, with a spin for each site"
        )
    if axes not in (1, dimension):
        raise BadInput(
            f"initial has {axes} dimensions, and dimension is {dimension}; make them"
            " agree, or give a flat array"
        )


def _check_index(settings: _core.Settings, keyword: str, value: object) -> None:
    """Values for each point go by position, which their own labels must not belie."""
    labels = index_of(value) or []
    for flag in ("eps", "temperature", "rates"):
        sweep = settings.numbers(flag)
        if labels != sweep and set(labels) == set(sweep):
            raise BadInput(
                f"{keyword} has the values of {flag} as its index, in another order;"
                f" take its .loc[{flag}]"
            )


def accepts(parameter: Parameter) -> str:
    return {
        Kind.toggle: "True or False",
        Kind.spins: "an array or a file of 0s and 1s",
        Kind.distribution: "an array of P(1), P(2), ..., or a mapping or a file of d and P",
        Kind.graph: '"regular:K", a file or an array of edges, or a networkx graph',
        Kind.sweep: 'a dict of lists by keyword, such as {"softness": [1e-4, 1e-3]}',
    }.get(parameter.kind, parameter.accepts)


def path_of(keyword: str, value: object) -> str:
    """Absolute, so that it outlasts a change of the working folder."""
    if isinstance(value, str | bytes | os.PathLike):
        path = os.fsdecode(value)
        if path and "\0" not in path:
            return os.path.join(os.getcwd(), os.path.expanduser(path))
    raise BadInput(f"{keyword} takes a path; got {_shown(value)}")


def whole_number(keyword: str, value: object) -> int:
    number = plain(value)
    if isinstance(number, int) and 0 <= number < 2**64:
        return number
    raise BadInput(f"{keyword} takes a whole number from 0 on; got {_shown(value)}")


def _shown(value: object) -> str:
    try:
        return " ".join(brief(value).split())
    except ValueError:
        return "a number with too many digits"


def _sweep_entries(sweep: object) -> list[str]:
    """Returns a text NAME=LIST for each flag that is swept."""
    if not isinstance(sweep, Mapping):
        return [str(entry) for entry in items(sweep)]
    entries = []
    for name, given in sweep.items():
        values = plain(given)
        if not isinstance(values, str):
            numbers = items(values) if isinstance(values, Iterable) else [given]
            values = ",".join(map(number_text, numbers))
        entries.append(f"{name}={values}")
    return entries


def _text(parameter: Parameter, value: object) -> bytes:
    if isinstance(plain(value), str):
        value = plain(value)
    if isinstance(value, str | bytes | os.PathLike) and parameter.kind != Kind.toggle:
        text = os.fsencode(value)
        if b"\0" in text:
            raise ValueError
        return os.path.expanduser(text)
    if parameter.kind == Kind.toggle:
        if not isinstance(plain(value), int) or value not in (False, True):
            raise TypeError
        return b"true" if value else b"false"
    if parameter.kind == Kind.sweep:
        return "\n".join(_sweep_entries(value)).encode()
    if parameter.kind in (Kind.numbers, Kind.counts) and isinstance(
        plain(value), Iterable
    ):
        # A set has no order, and these lists go by theirs.
        if isinstance(value, set | frozenset) and (
            parameter.per_point or parameter.name.startswith("stage-")
        ):
            raise TypeError
        return ",".join(map(number_text, items(value))).encode()
    placeholder = parameter.words[0] if parameter.kind == Kind.text else None
    if placeholder == "TIME" and isinstance(value, timedelta):
        return number_text(value.total_seconds()).encode()
    if placeholder == "I/N":
        return "/".join(map(number_text, items(value))).encode()
    if placeholder in ("DIR", "FILE", "TEXT") or parameter.kind == Kind.choice:
        raise TypeError
    return number_text(value).encode()
