"""Brings the many ways to give a value to each edge into two: by the edge's place, or by its ends.

Whatever names edges is matched by edge, and only a bare row of values goes by position.
"""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import Column, column_of, of_objects
from ._edges import Edges
from ._frames import Frame, frame_of, frame_of_named_rows, frame_of_rows, is_a, is_sparse
from ._matrices import colored_entries
from ._result import Result
from ._rows import UNKNOWN, ByEnds, ByPlace, RowReader

Assignment = ByPlace | ByEnds | _native.Rows


def is_a_name(data: Any) -> bool:
    """Whether `data` says where the values are, and is not the values themselves."""
    return isinstance(data, str) or not isinstance(data, Iterable)


def is_keyed(data: Any) -> bool:
    """A mapping, or a pandas Series that was made from one whose keys are edges."""
    if not is_a(data, "pandas", "Series"):
        return isinstance(data, Mapping)
    return len(data) > 0 and isinstance(data.index[0], tuple)


def assignment_of(keyword: str, data: Any, reader: RowReader) -> Assignment:
    """`keyword` is the argument that `data` was given as."""
    edges = reader.edges
    if isinstance(data, os.PathLike):
        return reader.read_file(keyword, data)
    if isinstance(data, Result):
        return _of_result(data, reader)
    if is_sparse(data):
        rows, columns, colors = colored_entries(data, edges, reader.first_color)
        return ByEnds(rows, columns, colors, edges.is_directed)
    if (frame := frame_of_rows(data)) is not None:
        return _of_frame(keyword, frame, reader)
    if is_a(data, "pandas", "Series"):
        return _of_series(keyword, data, reader)
    if isinstance(data, Mapping):
        return by_keys(list(data), of_objects(list(data.values())), edges)
    if isinstance(data, bytes) or is_a_name(data):
        return _of_name(keyword, data, reader)
    return _of_items(keyword, data, reader)


def _of_name(keyword: str, name: Any, reader: RowReader) -> Assignment:
    edges = reader.edges
    if edges.origin.column_names:
        return reader.read_own_column(keyword, name)
    if edges.origin.values_named is None:
        raise TypeError(
            f"{keyword}= takes data such as rows or a dict, and this graph has nothing named "
            f"{name!r:.80}; give a file as a pathlib.Path"
        )
    values = edges.origin.values_named(keyword, name)
    if edges.counts is None:
        return _in_order(keyword, values, edges)
    # The value of a row with a count goes to the first of its edges.
    has_edges = edges.counts > 0
    first_places = np.cumsum(edges.counts) - edges.counts
    return ByPlace(first_places[has_edges], values.take(has_edges))


def _in_order(keyword: str, values: Column, edges: Edges) -> ByPlace:
    if values.size != edges.given_count:
        raise ValueError(
            f"{keyword}= has {values.size} colors for {edges.given_count} edges; "
            "give None for an edge without one, or rows of (u, v, color)"
        )
    return ByPlace(np.arange(values.size), values)


def _of_frame(keyword: str, frame: Frame, reader: RowReader) -> Assignment:
    if not frame.names:
        return _of_rows(keyword, [], reader.edges)
    roles = reader.roles(keyword, frame)
    first, second = map(frame.column, roles.ends)
    return _of_columns(keyword, first, second, frame.column(roles.colors[0]), reader.edges)


def _of_columns(
    keyword: str, first: Column, second: Column, values: Column, edges: Edges
) -> ByEnds:
    # A row of pins has always been able to name an arc from either end.
    return ByEnds(first, second, values, edges.is_directed and keyword != "pin")


def _of_series(keyword: str, series: Any, reader: RowReader) -> Assignment:
    edges = reader.edges
    index = series.index
    values = column_of(series)
    frame_index = edges.origin.index if edges.counts is None else None
    is_numbered = index.nlevels == 1 and np.array_equal(index, np.arange(edges.given_count))
    if is_numbered or (frame_index is not None and index.equals(frame_index)):
        return _in_order(keyword, values, edges)
    if frame_index is not None and frame_index.is_unique and frame_index.nlevels == index.nlevels:
        places = frame_index.get_indexer(index)
        if (places != UNKNOWN).all():
            return ByPlace(places, values)
    if index.nlevels == 2 and all(isinstance(name, str) for name in index.names):
        table = series.rename("color").reset_index(allow_duplicates=True)
        return assignment_of(keyword, table, reader._replace(color_column=None))
    if is_keyed(series) or (edges.indices is not None and index.isin(edges.indices).any()):
        return by_keys(index.tolist(), values, edges)
    return _in_order(keyword, values, edges)


def by_keys(keys: list[Any], values: Column, edges: Edges) -> ByPlace | ByEnds:
    """For keys like those of `Result.as_dict`, or pairs of ends."""
    is_a_pair = [isinstance(key, tuple | frozenset) and len(key) == 2 for key in keys]
    if edges.indices is not None and not all(is_a_pair):
        return ByPlace(_places_of_indices(keys, edges.indices), values, keys)
    if edges.has_keys and not all(is_a_pair):
        return ByPlace(_places_of_keys(keys, edges), values, keys)
    pairs = [tuple(key) for key, is_one in zip(keys, is_a_pair, strict=True) if is_one]
    strays = [key for key, is_one in zip(keys, is_a_pair, strict=True) if not is_one]
    first, second = (of_objects([pair[end] for pair in pairs]) for end in (0, 1))
    return ByEnds(first, second, values.take(np.array(is_a_pair, bool)), edges.is_directed, strays)


def _places_of_indices(keys: list[Any], indices: Sequence[int]) -> NDArray[np.int64]:
    def is_an_index(key: Any) -> bool:
        return hasattr(key, "__index__") and 0 <= key < 2**63

    wanted = np.array([key if is_an_index(key) else UNKNOWN for key in keys], np.int64)
    known = np.asarray(indices, np.int64)
    return np.where(np.isin(wanted, known), np.searchsorted(known, wanted), UNKNOWN)


def _places_of_keys(keys: list[Any], edges: Edges) -> NDArray[np.int64]:
    """For the (u, v, key) of a NetworkX multigraph."""
    places: dict[Any, int] = {}
    for place, (u, v, key) in enumerate(edges.given):
        places.setdefault((u, v, key), place)
        if not edges.is_directed:
            places.setdefault((v, u, key), place)
    return np.array([places.get(key, UNKNOWN) for key in keys], np.int64)


def _of_result(result: Result, reader: RowReader) -> Assignment:
    edges = reader.edges
    earlier = result._edges
    colors = result.colors[earlier.places] - result.first_color + reader.first_color
    # Ends cannot tell parallel edges apart, but keys can.
    if edges.graph.is_multigraph and (by_key := _by_own_keys(earlier, Column(colors), edges)):
        return by_key
    first, second = earlier.end_columns()
    rows = ByEnds(first, second, Column(colors), edges.is_directed and earlier.is_directed)
    # An edge whose index has passed to another was replaced, and no pin is meant for it.
    are_indices_reused = (
        earlier.indices is not None
        and edges.indices is not None
        and bool(np.isin(earlier.indices, edges.indices).all())
    )
    return rows._replace(should_all_match=not are_indices_reused)


def _by_own_keys(earlier: Edges, colors: Column, edges: Edges) -> ByPlace | None:
    """`None` unless the keys of the `earlier` edges still mean what they did."""
    if any(one.counts is not None or one.merged_into is not None for one in (earlier, edges)):
        return None
    keys = list(earlier.given) if earlier.has_keys or earlier.indices is not None else []
    if earlier.has_keys and edges.has_keys:
        return ByPlace(_places_of_keys(keys, edges), colors, keys)
    if earlier.indices is None or edges.indices is None:
        return None
    places = _places_of_indices(keys, edges.indices)
    is_kept = places != UNKNOWN
    for before, now in zip(earlier.end_columns(), edges.end_columns(), strict=True):
        if before.take(is_kept).tolist() != now.take(places[is_kept]).tolist():
            return None
    return ByPlace(places, colors, keys)


def _of_items(keyword: str, data: Any, reader: RowReader) -> Assignment:
    """For a list, an array or the like, whose items are values or rows."""
    edges = reader.edges
    is_an_array = hasattr(data, "__array__") and not isinstance(data, Set)
    items = data if is_an_array else list(data)
    if (frame := frame_of(items) or frame_of_named_rows(items)) is not None:
        return _of_frame(keyword, frame, reader)
    if is_an_array and getattr(items, "ndim", 1) == 2:
        table = np.asanyarray(items)
        if table.shape[1] != 3:
            raise ValueError(f"{keyword}= takes rows of (u, v, color), not the shape {table.shape}")
        first, second, values = map(column_of, table.T)
        return _of_columns(keyword, first, second, values, edges)

    column = column_of(items)
    are_rows = [isinstance(value, tuple | list | np.ndarray) for value in column.values or ()]
    if column.size == 0 or (are_rows and all(are_rows)):
        rows = [tuple(row) for row in column.tolist()]
        if keyword == "pin" or not _are_colors(rows, edges):
            return _of_rows(keyword, rows, edges)
        column = of_objects(rows)
    elif any(are_rows) and any(_names_an_edge(value, edges) for value in column.values or ()):
        raise ValueError(f"{keyword}= has both rows and bare colors; give one or the other")
    if isinstance(data, Set):
        raise TypeError(f"{keyword}= has no order in a set; give a list")
    return _in_order(keyword, column, edges)


def _of_rows(keyword: str, rows: list[tuple[Any, ...]], edges: Edges) -> Assignment:
    lengths = set(map(len, rows))
    values = of_objects([row[-1] for row in rows if row])
    if lengths <= {3}:
        first, second = (of_objects([row[end] for row in rows]) for end in (0, 1))
        return _of_columns(keyword, first, second, values, edges)
    if lengths == {4} and edges.has_keys:
        return by_keys([row[:3] for row in rows], values, edges)
    if lengths == {2} and all(_is_an_item(row, edges) for row in rows):
        return by_keys([row[0] for row in rows], values, edges)
    odd = next(row for row in rows if len(row) != 3)
    raise ValueError(
        f"{keyword}= takes rows of (u, v, color), not {odd!r:.80}; "
        "give other columns as a frame, and pairs of an edge index and a color as a dict"
    )


def _is_an_item(row: tuple[Any, ...], edges: Edges) -> bool:
    """Whether it is an edge and its value, as from the `items` of a dict."""
    return isinstance(row[0], tuple | frozenset) and not edges.has_node(row[0])


def _names_an_edge(row: Any, edges: Edges) -> bool:
    if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
        return False
    return _is_an_item(tuple(row), edges) or (edges.has_node(row[0]) and edges.has_node(row[1]))


def _are_colors(rows: list[tuple[Any, ...]], edges: Edges) -> bool:
    """Whether some tuples are colors such as (day, hour), and no rows that name edges.

    Rows all differ, so as colors they would pass any audit. Where that may be so, this raises.
    """
    if not rows or len(rows) != edges.given_count:
        return False
    distinct = of_objects(rows).values or []
    has_repeats = len(distinct) < len(rows)
    if any(_names_an_edge(row, edges) for row in distinct):
        if 2 * len(distinct) > len(rows) or all(_names_an_edge(row, edges) for row in distinct):
            return False
    elif has_repeats or (all(_is_no_row(row, edges) for row in rows) and not _are_numbered(rows)):
        return True
    raise ValueError(
        f"cannot tell whether {rows[0]!r:.80} is a color or a row of (u, v, color); give rows "
        "with the graph's own vertices, and colors that are tuples in a dict keyed by edge"
    )


def _are_numbered(rows: list[tuple[Any, ...]]) -> bool:
    """Whether they may come from `enumerate`, or from the `items` of a Series."""
    numbers = {row[0] for row in rows if len(row) == 2 and isinstance(row[0], int | np.integer)}
    return len(numbers) == len(rows) > 1


def _is_no_row(row: tuple[Any, ...], edges: Edges) -> bool:
    may_be_indexed = edges.indices is not None and len(row) == 2 and hasattr(row[0], "__index__")
    return len(row) < 3 and not may_be_indexed and not any(map(edges.has_node, row))
