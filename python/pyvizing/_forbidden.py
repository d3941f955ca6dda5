"""Forbidden colors, from the caller's objects to the library's rows."""

import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Number
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from . import _checks, _native
from ._columns import Column, column_of, is_missing, labeled, of_objects
from ._edges import Edges
from ._frames import Frame, frame_of, frame_of_named_rows, frame_of_rows, is_a
from ._rows import RowReader, colors_as_text

Forbidden = Mapping[Any, Any] | Iterable[Any] | os.PathLike[str]


def forbidden_rows(forbid: Any, reader: RowReader) -> list[_native.Rows]:
    edges = reader.edges
    if isinstance(forbid, os.PathLike):
        return [reader.read_file("forbid", forbid)]
    if (frame := frame_of_rows(forbid)) is not None:
        return _of_frame(frame, reader)
    if isinstance(forbid, str | bytes) or not isinstance(forbid, Iterable):
        raise TypeError(f"forbid= takes data such as rows or a dict, not {forbid!r:.80}")
    if isinstance(forbid, np.ndarray) and forbid.ndim == 2 and forbid.shape[1] in (2, 3):
        *ends, colors = map(column_of, forbid.T)
        return [_of_columns(ends, np.full(colors.size, len(ends) == 1), colors, reader)]

    listed = forbid if isinstance(forbid, np.ndarray) else list(forbid)
    rows: list[Sequence[Any]]
    if _is_keyed(forbid):
        rows = [
            (*_ends_of(key, edges), colors)
            for key, colors in cast(Mapping[Any, Any], forbid).items()
        ]
    elif (frame := frame_of(listed) or frame_of_named_rows(listed)) is not None:
        return _of_frame(frame, reader)
    else:
        rows = [_with_one_cell_of_colors(row, edges) for row in listed]
    ends = [of_objects([row[0] for row in rows]), of_objects([row[-2] for row in rows])]
    is_lone = np.array([len(row) == 2 for row in rows], bool)
    colors = of_objects([_checked_text(row[-1]) for row in rows])
    return [_of_columns(ends, is_lone, colors, reader)]


def _is_keyed(forbid: Any) -> bool:
    """A mapping, or a pandas Series whose values are colors and not rows."""
    if is_a(forbid, "pandas", "Series"):
        return not isinstance(next(iter(forbid), None), tuple)
    return isinstance(forbid, Mapping)


def _ends_of(key: Any, edges: Edges) -> Sequence[Any]:
    is_an_edge = isinstance(key, tuple) and len(key) == 2 and not edges.has_node(key)
    return key if is_an_edge and any(map(edges.has_node, key)) else [key]


def _with_one_cell_of_colors(row: Any, edges: Edges) -> Sequence[Any]:
    """As in a file, a vertex or an edge may be followed by several colors."""
    if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
        raise ValueError(f"forbid= takes (vertex, colors) or (u, v, colors), not {row!r:.80}")
    first, second, *others = row
    if not others:
        return *_ends_of(first, edges), second
    if not isinstance(second, Number | range) or is_missing(second):
        return first, second, others
    if not isinstance(first, Number) and not edges.has_node(second):
        return first, [second, *others]
    if len(others) > 1:
        raise ValueError(
            f"in {row!r:.80}, {second!r} may be a vertex or a color; "
            "forbid= takes several colors as a list or a range"
        )
    return first, second, others


def _checked_text(colors: Any) -> str:
    for color in colors if isinstance(colors, list | tuple | set) else [colors]:
        if not isinstance(color, Iterable):
            _checks.countable("forbid", color)
    return colors_as_text(colors)


def _of_frame(frame: Frame, reader: RowReader) -> list[_native.Rows]:
    if not frame.names:
        return []
    roles = reader.roles("forbid", frame)
    ends = list(map(frame.column, roles.ends))
    size = ends[0].size
    is_lone = np.full(size, len(ends) == 1 and roles.id_space is None)
    if roles.id_space is not None:
        ends.insert(1 - roles.id_space, Column(np.zeros(size, np.int64), [None]))
    return [_of_columns(ends, is_lone, frame.column(place), reader) for place in roles.colors]


def _of_columns(
    ends: list[Column], is_lone: NDArray[np.bool_], colors: Column, reader: RowReader
) -> _native.Rows:
    places, values = colors.factorized()
    texts = ["" if is_missing(value) else colors_as_text(value).strip() for value in values]
    has_colors = np.array(list(map(bool, texts)), bool)[places]
    edges = reader.edges
    first = edges.side(ends[0].take(has_colors), 0, may_be_empty=True)
    second = edges.side(ends[-1].take(has_colors), 1, may_be_empty=True)
    cells = labeled(places[has_colors], texts)
    return _native.forbidden_rows(
        edges.graph, (first, second), is_lone[has_colors], cells, reader.keywords()
    )
