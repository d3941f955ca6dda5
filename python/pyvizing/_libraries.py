"""The graphs of NetworkX, rustworkx and igraph."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

import numpy as np

from . import _native
from ._columns import Column, Side, is_missing, of_objects
from ._edges import Edges, Origin, between_objects
from ._naming import Numbers
from ._progress import Run


def of_networkx(graph: Any, run: Run) -> Edges:
    given = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges())
    first = of_objects(list(map(itemgetter(0), given)), known=graph)
    second = of_objects(list(map(itemgetter(1), given)))
    edges = between_objects(first, second, given.copy, False, run)
    edges.is_directed = graph.is_directed()
    edges.has_keys = graph.is_multigraph()
    edges.origin = _with_attributes(lambda name: [edge[-1] for edge in graph.edges(data=name)])
    return edges


def of_rustworkx(graph: Any, run: Run) -> Edges:
    def attribute(name: Any) -> list[Any]:
        return [data.get(name) if isinstance(data, Mapping) else None for data in graph.edges()]

    is_directed = hasattr(graph, "in_degree")
    ends = graph.edge_list()
    return _of_indices(
        ends, graph.node_indices(), graph.edge_indices(), is_directed, attribute, run
    )


def of_igraph(graph: Any, run: Run) -> Edges:
    def attribute(name: Any) -> list[Any]:
        return graph.es[name] if name in graph.es.attributes() else [None] * graph.ecount()

    vertices = np.arange(graph.vcount())
    indices = range(graph.ecount())
    return _of_indices(graph.get_edgelist(), vertices, indices, graph.is_directed(), attribute, run)


def _of_indices(
    pairs: Any,
    vertices: Any,
    indices: Sequence[int],
    is_directed: bool,
    attribute: Callable[[Any], list[Any]],
    run: Run,
) -> Edges:
    ends = np.asarray(pairs, np.uint64).reshape(-1, 2)
    first = Side(ends[:, 0], np.asarray(vertices, np.uint64))
    graph = _native.build(first, Side(ends[:, 1]), False, run)
    origin = _with_attributes(attribute)
    return Edges(graph, partial(list, indices), Numbers(), is_directed, indices, origin=origin)


def _with_attributes(attribute: Callable[[Any], list[Any]]) -> Origin:
    def values_named(keyword: str, name: Any) -> Column:
        values = attribute(name)
        if values and all(map(is_missing, values)):
            raise ValueError(f"{keyword}= asks for {name!r}, but no edge has that attribute")
        return of_objects(values)

    return Origin(values_named)
