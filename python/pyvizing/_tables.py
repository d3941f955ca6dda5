"""Graphs that are two columns of ends: pairs, arrays and data frames."""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from . import _checks, _native
from ._columns import Column, column_of, numbers, of_objects
from ._edges import Edges, Origin, between_objects
from ._errors import GraphWarning, warn
from ._frames import Frame
from ._naming import Numbers
from ._progress import Run

#: Past this, a float no longer holds every whole number.
_MAX_EXACT_FLOAT = 2**53


def of_pairs(pairs: Iterable[Any], bipartite: bool, run: Run) -> Edges:
    given = list(pairs)
    ends = given
    if not (set(map(type, given)) <= {tuple, list} and set(map(len, given)) <= {2}):
        ends = [_ends_of(pair, place) for place, pair in enumerate(given)]
        # An iterator is spent by now.
        given = [own if iter(pair) is pair else pair for pair, own in zip(given, ends, strict=True)]
    first, second = (of_objects(list(map(itemgetter(end), ends))) for end in (0, 1))
    return between_objects(first, second, given.copy, bipartite, run)


def _ends_of(pair: Any, place: int) -> tuple[Any, Any]:
    # Two letters would unpack, and so would two keys, but they are no pair.
    if not isinstance(pair, str | bytes | Mapping):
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
            'as `array.T`, and a matrix with format="matrix"'
        )
    if table.dtype.kind in "bc":
        raise TypeError(f"the ends of edges cannot be of the type {table.dtype}")
    return _of_columns(column_of(table[:, 0]), column_of(table[:, 1]), bipartite, run)


def of_frame(
    frame: Frame, columns: Sequence[Any] | None, count_name: Any, bipartite: bool, run: Run
) -> Edges:
    if columns is None:
        columns = [name for name in frame.names if count_name is None or name != count_name]
        columns = columns if len(columns) == 2 else _named_ends(columns)
    columns = _checks.two_columns(columns)
    first, second = (frame.column_named("columns", name) for name in columns)
    edges = _of_columns(first, second, bipartite, run)
    keywords = {
        "columns": tuple(map(str, columns)),
        "count": None if count_name is None else str(count_name),
    }
    edges.origin = Origin(frame.column_named, keywords, frame.labels_of_rows)
    return edges


def _named_ends(names: list[Any]) -> list[Any]:
    ends = _native.named_ends(list(map(str, names)))
    if ends is None:
        raise ValueError(f"say with columns= which two of {names} hold the ends")
    return [names[end] for end in ends]


def _of_columns(first: Column, second: Column, bipartite: bool, run: Run) -> Edges:
    first = _with_whole_numbers(first)
    second = _with_whole_numbers(second)
    if first.is_integers and second.is_integers:
        graph = _native.build(numbers(first.cells), numbers(second.cells), bipartite, run)
        return Edges(graph, None, Numbers())
    first, second = Column(*first.factorized()), Column(*second.factorized())
    edges = between_objects(first, second, None, bipartite, run)
    if not bipartite:
        _warn_of_numbers_as_text((first.values or []) + (second.values or []))
    return edges


def _warn_of_numbers_as_text(nodes: list[Any]) -> None:
    """One word in a column of a CSV file makes text of all its numbers, but not of the other's."""
    if set(map(type, nodes)) <= {str}:
        return
    texts = {node for node in nodes if isinstance(node, str)}
    for node in nodes:
        is_whole = isinstance(node, int) or (isinstance(node, float) and node.is_integer())
        if is_whole and str(int(node)) in texts:
            message = (
                f"the number {node!r} and the text {str(int(node))!r} are different vertices; "
                "if they mean one, give both columns one type, such as str"
            )
            warn(GraphWarning(message))
            return


def _with_whole_numbers(column: Column) -> Column:
    """Floats must be whole, and become integers."""
    cells = column.cells
    if cells.dtype.kind != "f":
        return column
    exact_up_to = min(_MAX_EXACT_FLOAT, 2 ** (np.finfo(cells.dtype).nmant + 1))
    for faulty, fault in (
        (np.isnan(cells), "is missing (NaN or None)"),
        (np.abs(cells) > exact_up_to, "is too large for a float to hold exactly"),
        (cells != np.floor(cells), "is a fraction, not a whole number"),
    ):
        if faulty.any():
            row = int(faulty.argmax())
            raise ValueError(f"an end of edge {row}, {cells[row]}, {fault}")
    return Column(cells.astype(np.int64))
