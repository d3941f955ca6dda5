"""Finds out what kind of graph the caller holds."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ._assignments import is_a_name
from ._counts import merged, repeated
from ._edges import Edges
from ._files import Graph, ReadKeywords, read
from ._frames import class_in, frame_of, is_a, is_sparse
from ._libraries import of_igraph, of_networkx, of_rustworkx
from ._matrices import of_dense, of_sparse
from ._progress import Run
from ._tables import of_array, of_frame, of_pairs

Converter = Callable[[Any, Run], Edges]

_GRAPH_CLASSES = (
    ("networkx", "Graph", of_networkx),
    ("rustworkx", "PyGraph", of_rustworkx),
    ("rustworkx", "PyDiGraph", of_rustworkx),
    ("igraph", "Graph", of_igraph),
)


_AS_MATRIX: ReadKeywords = {"format": "matrix"}


class GraphKeywords(NamedTuple):
    """The keywords of `color` and `verify` that say what the graph is."""

    columns: Sequence[Any] | None
    bipartite: bool | None
    count: Any
    merge_parallel: bool
    directed: bool
    no_guess: bool
    reading: ReadKeywords
    memory: int | str | None = None


def edges_of(graph: Any, keywords: GraphKeywords, run: Run) -> Edges:
    count = keywords.count
    for keyword in keywords.reading:
        if keyword not in ReadKeywords.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {keyword!r}")
    if keywords.merge_parallel and count is not None:
        raise TypeError("count= makes the parallel edges that merge_parallel=True would merge")
    if keywords.merge_parallel and keywords.directed:
        raise TypeError("directed=True keeps apart the edges that merge_parallel=True would merge")
    count_name = count if count is None or is_a_name(count) else None

    convert = _converter_for(graph.__class__)
    if convert is None and isinstance(graph, str | bytes | os.PathLike):
        edges = _of_file(os.fsdecode(graph), keywords, count_name, run)
        if count_name is not None:
            return edges
    elif keywords.reading and not (convert is None and keywords.reading == _AS_MATRIX):
        raise TypeError(f"{next(iter(keywords.reading))}= applies only to a path")
    elif convert is None:
        edges = _of_data(graph, keywords, count_name, run)
    else:
        edges = _of_graph(graph, convert, keywords, run)
    if keywords.merge_parallel:
        return merged(edges, run)
    if keywords.directed:
        edges = replace(edges, graph=edges.graph.directed(run), is_directed=True)
    return edges if count is None else repeated(edges, count, run)


def _of_file(path: str, keywords: GraphKeywords, count_name: Any, run: Run) -> Edges:
    return read(
        path,
        columns=keywords.columns,
        bipartite=keywords.bipartite,
        directed=keywords.directed,
        count=count_name,
        no_guess=keywords.no_guess,
        memory=keywords.memory,
        threads=run.threads,
        progress=run.show is not None,
        **keywords.reading,
    )._edges


def _of_graph(graph: Any, convert: Converter, keywords: GraphKeywords, run: Run) -> Edges:
    _refuse_columns(keywords)
    if keywords.bipartite:
        raise TypeError(
            f"bipartite= does not apply to a {type(graph).__name__}, whose vertices are set"
        )
    edges = convert(graph, run)
    if keywords.directed and not edges.is_directed and edges.graph.row_count is None:
        raise TypeError(f"directed=True does not apply to an undirected {type(graph).__name__}")
    return edges


#: Finding a converter takes a good part of a small call, so it is done once for each class.
_CONVERTERS: WeakKeyDictionary[type, Converter | None] = WeakKeyDictionary()


def _converter_for(kind: type) -> Converter | None:
    """For the classes whose objects know their own vertices."""
    if kind not in _CONVERTERS:
        _CONVERTERS[kind] = _find_converter(kind)
    return _CONVERTERS[kind]


def _find_converter(kind: type) -> Converter | None:
    if issubclass(kind, Graph):
        return lambda graph, _: graph._edges
    for module, name, convert in _GRAPH_CLASSES:
        if issubclass(kind, class_in(module, name)):
            return convert
    return None


def _of_data(graph: Any, keywords: GraphKeywords, count_name: Any, run: Run) -> Edges:
    bipartite = None if keywords.bipartite is None else bool(keywords.bipartite)
    if isinstance(graph, Iterator):
        graph = list(graph)
    is_a_matrix = keywords.reading == _AS_MATRIX
    if (frame := frame_of(graph)) is not None:
        if is_a_matrix:
            raise TypeError('format="matrix" takes an array; pass the frame\'s to_numpy()')
        return of_frame(frame, keywords.columns, count_name, bool(bipartite), run)
    _refuse_columns(keywords)
    if is_sparse(graph):
        return of_sparse(graph, bipartite, keywords.directed, keywords.count is not None, run)
    if is_a_matrix or (count_name == "value" and hasattr(graph, "__array__")):
        return of_dense(graph, bipartite, keywords.directed, run)
    if hasattr(graph, "__array__"):
        return of_array(graph, bool(bipartite), run)
    if isinstance(graph, Mapping) and _is_keyed_by_vertices(graph):
        raise TypeError(
            "a mapping of neighbors or of columns is not read; "
            "pass its pairs, a data frame or a NetworkX graph"
        )
    if isinstance(graph, Iterable):
        return of_pairs(graph, bool(bipartite), run)
    raise TypeError(
        f"cannot take a {type(graph).__name__} for a graph; pass pairs, an array, a data frame, "
        "a sparse matrix, a path, or a graph of NetworkX, rustworkx or igraph"
    )


def _refuse_columns(keywords: GraphKeywords) -> None:
    if keywords.columns is not None:
        raise TypeError("columns= applies only to a data frame or a path")


def _is_keyed_by_vertices(graph: Mapping[Any, Any]) -> bool:
    """Such keys may be pairs too, as in a grid, and would pass for edges."""
    if is_a(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return False
    if type(graph).__module__.startswith("networkx."):
        return True
    return any(_may_be_neighbors(value, graph) for value in graph.values())


def _may_be_neighbors(value: Any, graph: Mapping[Any, Any]) -> bool:
    """What stands beside an edge is a weight, a name, or a dict or tuple of those."""
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return False
    if not isinstance(value, Mapping | tuple):
        return True
    try:
        is_a_key = isinstance(value, tuple) and value in graph
    except TypeError:
        is_a_key = False
    return is_a_key or any(isinstance(item, tuple) for item in value)
