"""Numbers and lists as NumPy and pandas hold them, without importing either."""

import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal

# One more than the library accepts, so that an endless iterator is refused too.
_LONGEST_LIST = 100_001


def plain(value: object) -> object:
    """Python's own value for a NumPy scalar, or for an array of no dimensions."""
    is_scalar = getattr(value, "ndim", None) == 0
    return value.item() if is_scalar and hasattr(value, "item") else value


def items(value: object) -> list[object]:
    """Raises TypeError for anything but a flat list."""
    if (
        not isinstance(value, Iterable)
        or isinstance(value, Mapping)
        or getattr(value, "ndim", 1) != 1
    ):
        raise TypeError
    # A Series would widen its float32s as it is iterated.
    values: Iterable[object] = value.to_numpy() if hasattr(value, "to_numpy") else value
    return [item for item, _ in zip(values, range(_LONGEST_LIST))]


def number_text(value: object) -> str:
    """Raises TypeError for anything but a real number."""
    own = plain(value)
    if isinstance(own, bool) or not isinstance(own, numbers.Real | Decimal):
        raise TypeError
    if isinstance(own, numbers.Integral):
        return str(int(own))
    # By way of its own digits, so that a float32 0.1 is 0.1.
    return repr(float(str(value) if hasattr(value, "dtype") else own))


def index_of(value: object) -> list[object] | None:
    """That of a Series, unless it is just 0, 1, 2, ..."""
    if not hasattr(value, "iloc") or not hasattr(value, "index"):
        return None
    labels = list(value.index)
    return None if labels == list(range(len(labels))) else labels
