"""Finds out what kind of graph the caller holds."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._counts import is_a_name, repeated
from ._edges import Edges
from ._files import Graph, ReadKeywords, read
from ._libraries import of_igraph, of_networkx, of_rustworkx
from ._matrices import of_sparse
from ._progress import Run
from ._tables import of_array, of_frame, of_pairs

_GRAPH_CLASSES = (
    ("networkx", "Graph", of_networkx),
    ("rustworkx", "PyGraph", of_rustworkx),
    ("rustworkx", "PyDiGraph", of_rustworkx),
    ("igraph", "Graph", of_igraph),
)


def edges_of(
    graph: Any,
    columns: Sequence[Any] | None,
    bipartite: bool | None,
    reading: ReadKeywords,
    run: Run,
    memory: int | str | None = None,
    count: Any = None,
) -> Edges:
    for keyword in reading:
        if keyword not in ReadKeywords.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {keyword!r}")
    count_name = count if is_a_name(count) else None
    if isinstance(graph, str | bytes | os.PathLike):
        edges = read(
            os.fsdecode(graph),
            columns=columns,
            bipartite=bipartite,
            count=count_name,
            memory=memory,
            threads=run.threads,
            progress=run.show is not None,
            **reading,
        )._edges
        if count_name is not None:
            return edges
    elif reading:
        raise TypeError(f"{next(iter(reading))}= applies only to a path")
    elif _is_a(graph, "pandas", "DataFrame") or _is_a(graph, "polars", "DataFrame"):
        edges = of_frame(graph, columns, count_name, bool(bipartite), run)
    elif columns is not None:
        raise TypeError("columns= applies only to a data frame or a path")
    else:
        edges = _of_graph(graph, bipartite, run) or _of_collection(graph, bipartite, run)
    return edges if count is None else repeated(edges, count, run)


def _of_graph(graph: Any, bipartite: bool | None, run: Run) -> Edges | None:
    """For the objects that know their own vertices."""
    converters = [convert for module, name, convert in _GRAPH_CLASSES if _is_a(graph, module, name)]
    if not converters and not isinstance(graph, Graph):
        return None
    if bipartite:
        raise TypeError(
            f"bipartite= does not apply to a {type(graph).__name__}, whose vertices are set"
        )
    return graph._edges if isinstance(graph, Graph) else converters[0](graph, run)


def _of_collection(graph: Any, bipartite: bool | None, run: Run) -> Edges:
    sparse = sys.modules.get("scipy.sparse")
    if sparse is not None and sparse.issparse(graph):
        return of_sparse(graph, None if bipartite is None else bool(bipartite), run)
    if hasattr(graph, "__array__"):
        return of_array(graph, bool(bipartite), run)
    if _is_an_adjacency_mapping(graph):
        raise TypeError("a mapping of neighbors is not read; pass its pairs, or a NetworkX graph")
    if isinstance(graph, Iterable):
        return of_pairs(graph, bool(bipartite), run)
    raise TypeError(
        f"cannot take a {type(graph).__name__} for a graph; pass pairs, an array, a data frame, "
        "a sparse matrix, a path, or a graph of NetworkX, rustworkx or igraph"
    )


def _is_an_adjacency_mapping(graph: Any) -> bool:
    """Its keys may be pairs too, as in a grid, and would pass for edges."""
    return isinstance(graph, dict) and any(
        isinstance(value, list | set)
        or (isinstance(value, Mapping) and any(key in graph for key in value))
        for value in graph.values()
    )


def _is_a(value: Any, module: str, name: str) -> bool:
    """Whoever holds such an object has imported its library, so this never needs to."""
    kind = getattr(sys.modules.get(module), name, None)
    return isinstance(kind, type) and isinstance(value, kind)
