"""Edges that stand for several parallel ones each, and parallel ones that stand for one."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._assignments import by_keys, is_a_name, is_keyed
from ._columns import MISSING, Column, column_of, of_objects
from ._edges import Edges
from ._progress import Run
from ._rows import RowReader


def repeated(edges: Edges, count: Any, run: Run) -> Edges:
    """The graph that has each of the `edges` as often as its count says, side by side."""
    counts = _column_of_counts(edges, count).whole_numbers("count")
    if (is_missing := counts == MISSING).any():
        raise ValueError(f"count= takes whole numbers, but has none for edge {is_missing.argmax()}")
    return replace(
        edges,
        graph=edges.graph.repeated(counts.astype(np.uint32), run),
        list_edges=None if edges.list_edges is None else partial(_repeat, edges.list_edges, counts),
        indices=None if edges.indices is None else np.repeat(edges.indices, counts).tolist(),
        to_matrix=None,
        counts=counts,
    )


def _column_of_counts(edges: Edges, count: Any) -> Column:
    if is_a_name(count):
        if edges.origin.values_named is None:
            raise TypeError(f"this graph has nothing named {count!r}; give count= a number an edge")
        return edges.origin.values_named("count", count)
    is_aligned = edges.origin.index is not None and edges.origin.index.equals(
        getattr(count, "index", None)
    )
    if is_aligned or not is_keyed(count):
        return column_of(count)
    items = list(count.items())
    keyed = by_keys([key for key, _ in items], of_objects([value for _, value in items]), edges)
    counts, unknown = RowReader(edges).per_edge(keyed)
    if unknown:
        raise ValueError(f"count= has the key {unknown[0]!r}, which is no edge of the graph")
    return counts


def _repeat(list_edges: Any, counts: NDArray[np.int64]) -> list[Any]:
    pairs = zip(list_edges(), counts.tolist(), strict=True)
    return [edge for edge, times in pairs for _ in range(times)]


def merged(edges: Edges, run: Run) -> Edges:
    """The graph that has one edge for all those between two vertices, in either direction."""
    graph, numbers = edges.graph.merged(run)
    list_edges = edges.list_edges or partial(list, edges.given)
    return replace(
        edges, graph=graph, list_edges=list_edges, merged_into=numbers, is_directed=False
    )
