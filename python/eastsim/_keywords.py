"""From Python's values to the command line's own parser."""

import numbers
import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from reprlib import repr as brief

from . import _core
from ._core import Kind, Parameter
from ._errors import BadInput, UnknownKeyword, keyword_of, translated

# One more than the library accepts, so that an endless iterator is refused too.
_LONGEST_LIST = 100_001


def settings_of(
    command: _core.Command, keywords: Mapping[str, object]
) -> _core.Settings:
    parameters = {keyword_of(p.name): p for p in command.parameters}
    texts: dict[str, bytes] = {}
    spins: dict[str, str] = {}
    distributions: dict[str, list[float]] = {}
    for keyword, value in keywords.items():
        if keyword not in parameters:
            meant = _core.nearest(ascii(keyword)[1:-1], list(parameters))
            name = command.name.replace(" ", ".")
            raise UnknownKeyword(
                f"{name} has no keyword {keyword!r}; did you mean {meant!r}?"
            )
        if value is None:
            continue
        parameter = parameters[keyword]
        is_content = not isinstance(value, str | bytes | os.PathLike)
        texts[parameter.name] = b""
        try:
            if is_content and parameter.kind == Kind.spins:
                spins[parameter.name] = _spins(value)
            elif is_content and parameter.kind == Kind.distribution:
                distributions[parameter.name] = [
                    float(_number(p)) for p in _items(value)
                ]
            else:
                texts[parameter.name] = _text(parameter, value)
        except (TypeError, ValueError, OverflowError):
            raise BadInput(
                f"{keyword} takes {accepts(parameter)}; got {_shown(value)}"
            ) from None
    with translated():
        return _core.parse(command.name, texts, spins, distributions)


def accepts(parameter: Parameter) -> str:
    return {
        Kind.toggle: "True or False",
        Kind.spins: "an array or a file of 0s and 1s",
        Kind.distribution: "an array of P(1), P(2), ..., or a file of d and P",
    }.get(parameter.kind, parameter.accepts)


def path_of(keyword: str, value: object) -> str:
    """Absolute, so that it outlasts a change of the working folder."""
    if isinstance(value, str | bytes | os.PathLike):
        path = os.fsdecode(value)
        if path and "\0" not in path:
            return os.path.join(os.getcwd(), os.path.expanduser(path))
    raise BadInput(f"{keyword} takes a path; got {_shown(value)}")


def _shown(value: object) -> str:
    try:
        return " ".join(brief(value).split())
    except ValueError:
        return "a number with too many digits"


def _text(parameter: Parameter, value: object) -> bytes:
    if isinstance(value, str | bytes | os.PathLike) and parameter.kind != Kind.toggle:
        text = os.fsencode(value)
        if b"\0" in text:
            raise ValueError
        return os.path.expanduser(text)
    if parameter.kind == Kind.toggle:
        if not isinstance(_plain(value), int) or value not in (False, True):
            raise TypeError
        return b"true" if value else b"false"
    if parameter.kind in (Kind.numbers, Kind.counts) and isinstance(
        _plain(value), Iterable
    ):
        return ",".join(map(_number, _items(value))).encode()
    placeholder = parameter.words[0] if parameter.kind == Kind.text else None
    if placeholder == "TIME" and isinstance(value, timedelta):
        return _number(value.total_seconds()).encode()
    if placeholder == "I/N":
        return "/".join(map(_number, _items(value))).encode()
    if placeholder in ("DIR", "FILE") or parameter.kind == Kind.choice:
        raise TypeError
    return _number(value).encode()


def _plain(value: object) -> object:
    """Python's own value for a NumPy scalar, or for an array of no dimensions."""
    is_scalar = getattr(value, "ndim", None) == 0
    return value.item() if is_scalar and hasattr(value, "item") else value


def _items(value: object) -> list[object]:
    if (
        not isinstance(value, Iterable)
        or isinstance(value, Mapping)
        or getattr(value, "ndim", 1) != 1
    ):
        raise TypeError
    return [item for item, _ in zip(value, range(_LONGEST_LIST))]


def _number(value: object) -> str:
    plain = _plain(value)
    if isinstance(plain, bool) or not isinstance(plain, numbers.Real):
        raise TypeError
    if isinstance(plain, numbers.Integral):
        return str(int(plain))
    # By way of its own digits, so that a float32 0.1 is 0.1.
    return repr(float(str(value) if hasattr(value, "dtype") else plain))


def _spins(value: object) -> str:
    import numpy

    array = numpy.asarray(value)
    if array.dtype.kind not in "biuf" or len(set(array.shape)) != 1:
        raise TypeError
    if not ((array == 0) | (array == 1)).all():
        raise ValueError
    return (array.astype(numpy.uint8) + ord("0")).tobytes().decode()
