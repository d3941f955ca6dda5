"""Graphs that are two columns of ends: pairs, arrays and data frames."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks, _native
from ._edges import Edges, numbers, of_objects
from ._progress import Run

#: Past this, a float no longer holds every whole number.
_LARGEST_EXACT_FLOAT = 2**53


def of_pairs(pairs: Iterable[Any], bipartite: bool, run: Run) -> Edges:
    given = list(pairs)
    firsts = []
    seconds = []
    for place, pair in enumerate(given):
        first, second = _ends_of(pair, place)
        firsts.append(first)
        seconds.append(second)
        if iter(pair) is pair:
            # An iterator is spent by now.
            given[place] = (first, second)
    return of_objects((firsts, seconds), lambda: given, bipartite, run)


def _ends_of(pair: Any, place: int) -> tuple[Any, Any]:
    # Two letters would unpack, but are no pair.
    if not isinstance(pair, str | bytes):
        try:
            first, second = pair
            return first, second
        except (TypeError, ValueError):
            pass
    raise ValueError(f"edge {place} is {pair!r:.80}, which is not a pair of ends")


def of_array(array: Any, bipartite: bool, run: Run) -> Edges:
    if np.ma.is_masked(array):
        raise ValueError("the array has masked ends; drop those rows")
    table = np.asarray(array)
    if table.shape == (0,):
        table = np.empty((0, 2), np.int64)
    if table.ndim == 1 and table.dtype.kind in "OV":
        return of_pairs(table.tolist(), bipartite, run)
    if table.ndim != 2 or table.shape[1] != 2:
        raise ValueError(
            f"an array of edges has the shape (m, 2), not {table.shape}; pass two rows of ends "
            "as `array.T`, and an adjacency matrix as `scipy.sparse.coo_array(array)`"
        )
    return _of_columns(table[:, 0], table[:, 1], bipartite, run)


def of_frame(
    frame: Any, columns: Sequence[Any] | None, count_name: Any, bipartite: bool, run: Run
) -> Edges:
    """pandas and Polars agree on all that this needs."""
    names = list(frame.columns)

    def column(keyword: str, name: Any) -> Any:
        if names.count(name) != 1:
            raise ValueError(f"{keyword}= asks for one {name!r}, but the frame has {names}")
        return frame[name]

    if columns is None:
        others = [name for name in names if count_name is None or name != count_name]
        columns = others if len(others) == 2 else _standard_columns(others)
    first, second = (_values(column("columns", name)) for name in _checks.two_columns(columns))
    edges = _of_columns(first, second, bipartite, run)
    edges.values_named = lambda name: column("count", name).to_list()
    return edges


def _standard_columns(names: list[Any]) -> list[Any]:
    by_lower_case = {str(name).lower(): name for name in names}
    if "source" not in by_lower_case or "target" not in by_lower_case:
        raise ValueError(f"say with columns= which two of {names} hold the ends")
    return [by_lower_case["source"], by_lower_case["target"]]


def _values(series: Any) -> NDArray[Any]:
    values: NDArray[Any] = series.to_numpy()
    if values.dtype.kind in "iuf" and values.ndim == 1:
        return values
    return np.fromiter(series.to_list(), object, len(series))


def _of_columns(first: NDArray[Any], second: NDArray[Any], bipartite: bool, run: Run) -> Edges:
    # Both are copies, so the result stays true if the caller's array changes.
    first = _as_ends(first)
    second = _as_ends(second)

    def given() -> list[tuple[Any, Any]]:
        return list(zip(first.tolist(), second.tolist(), strict=True))

    if first.dtype.kind not in "iu" or second.dtype.kind not in "iu":
        return of_objects((first.tolist(), second.tolist()), given, bipartite, run)
    graph = _native.build(numbers(first), numbers(second), bipartite, run)
    return Edges(graph, given, lambda label, _: int(label), reversible=not bipartite)


def _as_ends(column: NDArray[Any]) -> NDArray[Any]:
    """A copy, in which floats that are whole numbers have become integers."""
    if column.dtype.kind in "bc":
        raise TypeError(f"the ends of edges cannot be of the type {column.dtype}")
    if column.dtype.kind != "f":
        return column.copy()
    exact_up_to = min(_LARGEST_EXACT_FLOAT, 2 ** (np.finfo(column.dtype).nmant + 1))
    for faulty, fault in (
        (np.isnan(column), "is missing (NaN or None)"),
        (np.abs(column) > exact_up_to, "is too large for a float to hold exactly"),
        (column != np.floor(column), "is a fraction, not a whole number"),
    ):
        if faulty.any():
            row = int(faulty.argmax())
            raise ValueError(f"an end of edge {row}, {column[row]}, {fault}")
    return column.astype(np.int64)
