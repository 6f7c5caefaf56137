"""Finds a point by its name, such as eps=0.3,down=6, or by the values in it."""

import math
import numbers
from collections.abc import Mapping, Sequence

from ._errors import BadInput


def _has(point: str, keyword: str, value: object) -> bool:
    parts = dict(part.partition("=")[::2] for part in point.split(","))
    if keyword not in parts:
        return False
    if parts[keyword] == "":
        return value is True
    if not isinstance(value, numbers.Real):
        return False
    # A name has 12 digits, and a float32 fewer.
    digits = float(str(value) if hasattr(value, "dtype") else value)
    return math.isclose(float(parts[keyword]), digits, rel_tol=1e-11)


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
