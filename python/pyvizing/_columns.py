"""Columns of values, held so that Python works on each distinct value only once."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _checks

#: Stands for a missing value among whole numbers.
MISSING = -1


class Side(NamedTuple):
    """A column of labels, as the compiled part takes it.

    A cell is an index into `labels`, if there are any. Else it is the label itself, whose bits are
    an int64's if `signed`. In a graph, each of `labels` and `vertices` is a vertex, even without
    an edge.
    """

    cells: NDArray[np.uint64]
    vertices: NDArray[np.uint64] | None = None
    signed: bool = False
    labels: list[str] | None = None


class Column(NamedTuple):
    """The values `values[cells]`, or without `values` the numbers in `cells` themselves."""

    cells: NDArray[Any]
    values: list[Any] | None = None

    @property
    def size(self) -> int:
        return len(self.cells)

    @property
    def is_integers(self) -> bool:
        return self.values is None and self.cells.dtype.kind in "iu"

    def tolist(self) -> list[Any]:
        cells: list[Any] = self.cells.tolist()
        return cells if self.values is None else list(map(self.values.__getitem__, cells))

    def take(self, rows: Any) -> "Column":
        return Column(self.cells[rows], self.values)

    def factorized(self) -> tuple[NDArray[Any], list[Any]]:
        """The place of each row's value among the distinct values, and those."""
        if self.values is not None:
            return self.cells, self.values
        values, places = np.unique(self.cells, return_inverse=True)
        return places, values.tolist()

    def is_filled(self) -> NDArray[np.bool_]:
        if self.values is None:
            return np.asarray(self.cells == self.cells)
        return np.take(np.array([not is_missing(value) for value in self.values], bool), self.cells)

    def whole_numbers(self, keyword: str) -> NDArray[np.int64]:
        """Colors or counts, with `MISSING` for None and NaN."""
        if self.values is not None:
            numbers = [_whole_number(keyword, value) for value in self.values]
            return np.take(np.array(numbers, np.int64), self.cells)
        cells = self.cells
        is_filled = self.is_filled()
        is_faulty = is_filled & ((cells < 0) | (cells >= 2.0**32) | (cells != np.floor(cells)))
        if is_faulty.any():
            _checks.countable(keyword, cells[is_faulty.argmax()].item())
        numbers_or_zeros = np.where(is_filled, cells, 0).astype(np.int64)
        return np.where(is_filled, numbers_or_zeros, MISSING)


def _whole_number(keyword: str, value: Any) -> int:
    # A frame that was read as text has its numbers so.
    if isinstance(value, str) and value.strip().isdecimal():
        value = int(value)
    is_empty = is_missing(value) or (isinstance(value, str) and not value.strip())
    return MISSING if is_empty else _checks.countable(keyword, value)


def is_missing(value: Any) -> bool:
    """None, or what equals nothing: NaN, NaT and pandas' NA."""
    if isinstance(value, np.ndarray):
        return False
    try:
        return value is None or bool(value != value)
    except TypeError:
        return True


def pairs_of(first: Column, second: Column) -> list[tuple[Any, Any]]:
    return list(zip(first.tolist(), second.tolist(), strict=True))


def numbers(cells: NDArray[np.integer[Any]], vertices: NDArray[Any] | None = None) -> Side:
    signed = cells.dtype.kind == "i"
    bits = np.asarray(cells, np.int64 if signed else np.uint64).view(np.uint64)
    return Side(bits, None if vertices is None else np.asarray(vertices, np.uint64), signed)


def labeled(places: NDArray[Any], labels: list[str]) -> Side:
    return Side(numbers(places).cells, labels=labels)


def column_of(data: Iterable[Any]) -> Column:
    """Any row of values. Those of NumPy, pandas, Polars and Arrow take no Python work for each."""
    library = type(data).__module__.partition(".")[0]
    if library == "pandas" and hasattr(data, "factorize"):
        return _of_pandas(data)
    if library == "polars":
        return _of_polars(data)
    if library == "pyarrow":
        return _of_arrow(data)
    if not hasattr(data, "__array__"):
        return of_objects(list(data))
    array = np.asanyarray(data)
    if array.ndim != 1:
        raise ValueError(f"expected one row of values, not an array of the shape {array.shape}")
    if array.dtype.kind in "iuf" and not np.ma.is_masked(array):
        return Column(np.asarray(array))
    return of_objects(array.tolist())


def of_objects(objects: list[Any], known: Iterable[Any] = ()) -> Column:
    """`known` values come first, even if no row has them."""
    try:
        values = list(dict.fromkeys(known) | dict.fromkeys(objects))
    except TypeError:
        # Whoever needs them to be hashable will say so.
        return Column(np.arange(len(objects)), objects)
    places = dict(zip(values, range(len(values)), strict=True))
    return Column(np.fromiter(map(places.__getitem__, objects), np.int64, len(objects)), values)


def _of_pandas(series: Any) -> Column:
    if series.dtype.kind in "iuf" and (cells := series.to_numpy()).dtype.kind in "iuf":
        return Column(cells)
    try:
        places, distinct = series.factorize(use_na_sentinel=False)
    except (TypeError, UnicodeError):
        return of_objects(series.tolist())
    values = distinct.tolist()
    if getattr(series.dtype, "storage", None) != "pyarrow" and _may_be_merged(
        series, places, values
    ):
        return of_objects(series.tolist())
    return Column(places, values)


def _may_be_merged(series: Any, places: NDArray[Any], values: list[Any]) -> bool:
    """pandas compares Python's strings only up to a NUL."""
    is_text = set(map(type, values)) == {str} and series.dtype.name != "category"
    return is_text and not (np.array(values, object)[places] == np.asarray(series, object)).all()


def _of_polars(series: Any) -> Column:
    if series.dtype.is_integer() or series.dtype.is_float():
        return Column(series.to_numpy())
    if str(series.dtype).partition("(")[0] not in ("String", "Categorical", "Enum"):
        return of_objects(series.to_list())
    import polars

    text = series.cast(polars.String)
    distinct = text.drop_nulls().unique(maintain_order=True)
    places = text.cast(polars.Enum(distinct)).to_physical().cast(polars.Int64)
    values = distinct.to_list() + [None] * bool(text.null_count())
    return Column(places.fill_null(len(distinct)).to_numpy(), values)


def _of_arrow(array: Any) -> Column:
    import pyarrow

    kinds = pyarrow.types
    if kinds.is_dictionary(array.type):
        array = array.cast(array.type.value_type)
    if kinds.is_integer(array.type) or kinds.is_floating(array.type):
        return Column(np.asarray(array))
    if not (kinds.is_string(array.type) or kinds.is_large_string(array.type)):
        return of_objects(array.to_pylist())
    encoded = array.dictionary_encode(null_encoding="encode")
    if isinstance(encoded, pyarrow.ChunkedArray):
        encoded = encoded.combine_chunks()
    return Column(encoded.indices.to_numpy(), encoded.dictionary.to_pylist())
