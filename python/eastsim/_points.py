"""Finds a point by its name, such as eps=0.3,down=6, or by the values in it."""

import math
from collections.abc import Mapping, Sequence

from ._errors import BadInput
from ._values import items, number_text, plain

# The keywords of a run that a point's name has otherwise.
_IN_NAMES = {"temperature": "eps", "T": "eps", "rates": "rate"}


def _has(point: str, keyword: str, value: object) -> bool:
    parts = dict(part.partition("=")[::2] for part in point.split(","))
    part = parts.get(_IN_NAMES.get(keyword, keyword))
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


def select(
    points: Sequence[str], name: str | None, values: Mapping[str, object]
) -> str:
    found = [
        point
        for point in points
        if name in (None, point) and all(_has(point, *item) for item in values.items())
    ]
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


def select_in_sweep(
    points: Sequence[str], name: str | None, values: Mapping[str, object]
) -> str:
    """The part of a name that all points of one value of the sweep share."""
    return select(list(dict.fromkeys(p.split(",")[0] for p in points)), name, values)
