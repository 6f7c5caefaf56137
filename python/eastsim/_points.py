"""Finds a point by its name, such as eps=0.3,down=6, or by the values in it."""

import math
import re
from collections.abc import Mapping, Sequence

from ._errors import BadInput
from ._values import items, number_text, plain

# The keywords of a run that a point's name has otherwise.
_IN_NAMES = {"temperature": "eps", "T": "eps", "rates": "rate"}


def _parts(point: str) -> dict[str, str]:
    return dict(part.partition("=")[::2] for part in point.split(","))


def _has(point: str, keyword: str, value: object) -> bool:
    part = _parts(point).get(_IN_NAMES.get(keyword, keyword))
    if part is None:
        return False
    try:
        if getattr(value, "shape", None) == (1,):
            value = items(value)[0]
        if part == "":
            return plain(value) is True
        number = float(number_text(value))
        if keyword in ("temperature", "T"):
            number = math.exp(-1 / float(f"{number:.12g}")) if number else 0
    except (TypeError, OverflowError):
        return False
    # A name has 12 digits.
    return math.isclose(float(part), number, rel_tol=1e-11)


def _fitting(
    points: Sequence[str], name: str | None, values: Mapping[str, object]
) -> list[str]:
    return [
        point
        for point in points
        if name in (None, point) and all(_has(point, *item) for item in values.items())
    ]


def select(
    points: Sequence[str], name: str | None, values: Mapping[str, object]
) -> str:
    """Returns the one point that has this name and these values."""
    found = _fitting(points, name, values)
    if len(found) == 1:
        return found[0]
    asked = [f"{keyword}={value!r}" for keyword, value in values.items()]
    if name is not None:
        asked.insert(0, f"point={name!r}")
    listed = found or points
    raise BadInput(
        f"{', '.join(asked) or 'point=None'} fits {len(found) or 'none'} of the run's points;"
        f" take one of {'; '.join(listed[:12])}{'; ...' * (len(listed) > 12)}"
    )


def select_rows(
    points: Sequence[str], name: str | None, values: Mapping[str, object]
) -> dict[str, str]:
    """Returns, by column, the values of the rows that a figure of some points shows."""
    # The flips of a passage are drawn together.
    drawn = list(dict.fromkeys(re.sub(r",(up|down).*", "", point) for point in points))
    point = (_fitting(drawn, name, values) or [select(drawn, name, values)])[0]
    asked = {_IN_NAMES.get(keyword, keyword) for keyword in values}
    return {
        column: value
        for column, value in _parts(point).items()
        if value and (name is not None or column in asked)
    }
