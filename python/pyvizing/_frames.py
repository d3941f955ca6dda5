"""Tables with named columns, whichever library holds them."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._columns import Column, column_of


class Frame(NamedTuple):
    names: list[Any]
    #: The library's own column in some place, cut to so many rows if that is not None.
    series: Callable[[int, int | None], Any]
    #: That of pandas.
    labels_of_rows: Any = None

    def column(self, place: int, rows: int | None = None) -> Column:
        return column_of(self.series(place, rows))

    def column_named(self, keyword: str, name: Any) -> Column:
        if self.names.count(name) != 1:
            raise ValueError(f"{keyword}= asks for one {name!r}, but the frame has {self.names}")
        return self.column(self.names.index(name))


def class_in(module: str, name: str) -> tuple[type, ...]:
    """That class, or none. Whoever holds its objects has imported it, so this never needs to."""
    kind = getattr(sys.modules.get(module), name, None)
    return (kind,) if isinstance(kind, type) else ()


def is_a(value: Any, module: str, name: str) -> bool:
    return isinstance(value, class_in(module, name))


def is_sparse(value: Any) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def frame_of(data: Any) -> Frame | None:
    """For a frame of pandas or Polars, a table of Arrow, or a list of records."""
    if is_a(data, "pandas", "DataFrame"):
        return Frame(list(data.columns), lambda place, rows: data.iloc[:rows, place], data.index)
    if is_a(data, "polars", "DataFrame"):
        return Frame(list(data.columns), lambda place, rows: data.to_series(place)[:rows])
    if is_a(data, "pyarrow", "Table") or is_a(data, "pyarrow", "RecordBatch"):
        return Frame(list(data.schema.names), lambda place, rows: data.column(place)[:rows])
    if isinstance(data, list | tuple) and data and isinstance(data[0], Mapping):
        return _of_records(data)
    return None


def frame_of_rows(data: Any) -> Frame | None:
    """The same for colored rows, whose ends may be in a named index of pandas."""
    if is_a(data, "pandas", "DataFrame") and len(data.columns) == 1 and all(data.index.names):
        return frame_of(data.reset_index(allow_duplicates=True))
    return frame_of(data)


def frame_of_named_rows(data: Any) -> Frame | None:
    """For a structured array, or named tuples such as `itertuples` gives."""
    if isinstance(data, np.ndarray) and data.dtype.names:
        names = list(data.dtype.names)
        return Frame(names, lambda place, rows: data[names[place]][:rows])
    if isinstance(data, list) and data and hasattr(data[0], "_fields"):
        return Frame(list(data[0]._fields), lambda place, rows: [row[place] for row in data[:rows]])
    return None


def _of_records(records: Sequence[Any]) -> Frame:
    for place, record in enumerate(records):
        if not isinstance(record, Mapping):
            raise TypeError(f"row {place} is {record!r:.80}, but the first row is a mapping")
    names = list(dict.fromkeys(name for record in records for name in record))
    return Frame(names, lambda place, rows: [record.get(names[place]) for record in records[:rows]])
