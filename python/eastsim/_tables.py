"""Tables as DataFrames. pandas is slow to import, so it waits until one is wanted."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core

if TYPE_CHECKING:
    from pandas import DataFrame


class _Text(NamedTuple):
    """A table as it travels in a pickle."""

    csv: str
    text_columns: list[str]


def _text_of(table: _core.Table | _Text) -> _Text:
    if isinstance(table, _Text):
        return table
    return _Text(table.csv(), table.text_columns())


def frame_of(table: _core.Table | _Text) -> DataFrame:
    """The very numbers of the command's CSV file, with NaN where that is empty."""
    import pandas

    # Later releases always round correctly, and are dropping the option.
    is_old = tuple(map(int, pandas.__version__.split(".")[:2])) < (3, 1)
    exactly: dict[str, Any] = {"float_precision": "round_trip"} if is_old else {}
    text = _text_of(table)
    frame: DataFrame = pandas.read_csv(
        io.StringIO(text.csv),
        dtype=dict.fromkeys(text.text_columns, str),
        keep_default_na=False,
        na_values=[""],
        **exactly,
    )
    return frame


class Tables(Mapping[str, "DataFrame"]):
    def __init__(self, tables: Iterable[_core.Table]) -> None:
        self._tables: dict[str, _core.Table | _Text] = {t.name: t for t in tables}
        self._frames: dict[str, DataFrame] = {}

    def __getitem__(self, name: str) -> DataFrame:
        if name not in self._tables:
            raise KeyError(f"there is no table {name!r}; the run has {', '.join(self)}")
        if name not in self._frames:
            self._frames[name] = frame_of(self._tables[name])
        return self._frames[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __getstate__(self) -> dict[str, object]:
        texts = {name: _text_of(table) for name, table in self._tables.items()}
        return {"_tables": texts, "_frames": self._frames}

    def __repr__(self) -> str:
        return f"<tables: {', '.join(self)}>"
