"""Graphs that are given as objects. Other faults are TypeError or ValueError."""

import re
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

from ._errors import BadInput
from ._values import plain


def graph_of(value: Any) -> str:
    """Returns the text "N sites: 0-1 0-2 ..." in which settings hold a graph.

    The sites are numbered in the order of their labels, as those of a file are.
    """
    if hasattr(value, "nodes") and hasattr(value, "edges"):
        if value.is_directed():
            raise BadInput("graph takes no directed graph; give its .to_undirected()")
        edges = _checked(value.edges(data="weight", default=1))
        labels = set(value.nodes)
    else:
        edges = _checked(_rows_of(value))
        labels = {label for edge in edges for label in edge}
    site_of = {
        label: site for site, label in enumerate(sorted(labels, key=_sorting_key))
    }
    pairs = "".join(f" {site_of[first]}-{site_of[second]}" for first, second in edges)
    return f"{len(labels)} sites:{pairs}"


def _rows_of(value: Any) -> Iterable[Any]:
    if hasattr(value, "columns"):
        ends = ["source", "target"]
        if set(ends) <= set(value.columns):
            value = value[ends + ["weight"] * ("weight" in value.columns)]
        value = value.to_numpy()
    if hasattr(value, "tocoo") or isinstance(value, Mapping):
        raise TypeError
    rows: Iterable[Any] = value.tolist() if hasattr(value, "tolist") else value
    return rows


def _checked(rows: Iterable[Any]) -> list[tuple[Hashable, Hashable]]:
    edges = []
    for number, row in enumerate(rows):
        if isinstance(row, str | bytes):
            raise TypeError
        if len(row) not in (2, 3):
            raise BadInput(
                f"graph takes a row of two sites for each edge, and row {number} has"
                f" {len(row)} values"
            )
        first, second, *rest = map(plain, row)
        weight = rest[0] if rest else 1
        if isinstance(weight, Mapping):
            weight = weight.get("weight", 1)
        if weight != 1:
            raise BadInput(
                f"graph has the weight {weight!r} on the edge from {first!r} to"
                f" {second!r}, but every neighbour has the weight 1"
            )
        if not (_is_label(first) and _is_label(second)):
            raise BadInput(
                f"graph has the edge from {first!r} to {second!r} in row {number}, but a"
                " site is a whole number or a name"
            )
        if first == second:
            raise BadInput(
                f"graph has a loop from {first!r} to itself in row {number}, and a spin"
                " cannot help itself to flip"
            )
        edges.append((first, second))
    return edges


def _is_label(label: object) -> bool:
    return label.is_integer() if isinstance(label, float) else label is not None


def _sorting_key(label: object) -> tuple[Any, ...]:
    """Numbers go by their size, in names too, so that n9 comes before n10."""
    if isinstance(label, Real):
        return 0, label
    if isinstance(label, tuple):
        return 1, [_sorting_key(part) for part in label]
    parts = re.split("([0-9]+)", str(label))
    return 2, [int(part) if i % 2 else part for i, part in enumerate(parts)], str(label)
