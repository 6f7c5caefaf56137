"""Starting states that are given as arrays. Faults are TypeError or ValueError."""

from collections.abc import Mapping
from typing import Any

from ._errors import BadInput
from ._values import index_of, items, number_text

_LONGEST_DOMAIN = 2**16


def spins_of(value: object) -> tuple[str, int]:
    """As one word, and the number of the array's dimensions."""
    import numpy

    sites: list[Any] | None = index_of(value)
    if sites is not None and sites != sorted(sites):
        raise BadInput(
            "initial has its sites out of order; take its .sort_index(), or its"
            " .to_numpy() to keep this order"
        )
    array = numpy.asarray(value)
    if array.dtype == object:
        # As the types of pandas that can hold a missing value give it.
        array = numpy.array(array.tolist())
    if array.dtype.kind not in "biuf" or len(set(array.shape)) != 1:
        raise TypeError
    if numpy.ma.is_masked(value) or not ((array == 0) | (array == 1)).all():
        raise ValueError
    return (array.astype(numpy.uint8) + ord("0")).tobytes().decode(), array.ndim


def distribution_of(value: Any) -> list[float]:
    """P(1), P(2), ... The keys of a mapping and the index of a Series are d."""
    if isinstance(value, set | frozenset):
        raise TypeError
    if hasattr(value, "columns") and {"d", "P"} <= set(value.columns):
        return _by_length(items(value["d"]), items(value["P"]))
    if isinstance(value, Mapping):
        return _by_length(list(value), list(value.values()))
    shares = items(value)
    lengths = index_of(value)
    return _by_length(lengths or list(range(1, len(shares) + 1)), shares)


def _by_length(lengths: list[object], shares: list[object]) -> list[float]:
    by_length = {
        float(number_text(d)): float(number_text(p))
        for d, p in zip(lengths, shares, strict=True)
    }
    if len(by_length) != len(lengths) or not all(
        d.is_integer() and 1 <= d <= _LONGEST_DOMAIN for d in by_length
    ):
        raise BadInput(f"initial takes each length d once, from 1 to {_LONGEST_DOMAIN}")
    return [by_length.get(d, 0.0) for d in range(1, int(max(by_length)) + 1)]
