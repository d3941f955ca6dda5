"""The graphs of NetworkX, rustworkx and igraph."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import Column, Side, is_missing, of_objects
from ._edges import Edges, Origin, between_objects
from ._naming import Numbers
from ._progress import Run

_NUMBERS = Numbers()


def of_networkx(graph: Any, run: Run) -> Edges:
    given = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges())
    first = of_objects(list(map(itemgetter(0), given)), known=graph)
    second = of_objects(list(map(itemgetter(1), given)))
    edges = between_objects(first, second, given.copy, False, run)
    edges.is_directed = graph.is_directed()
    edges.has_keys = graph.is_multigraph()
    edges.origin = Origin(partial(_attribute, _in_networkx, graph))
    return edges


def of_rustworkx(graph: Any, run: Run) -> Edges:
    # `np.asarray` would first try other ways, which takes longer than the conversion.
    native = _between_numbers(graph.edge_list().__array__(), graph.node_indices().__array__(), run)
    indices = graph.edge_indices()
    is_directed = hasattr(graph, "in_degree")
    origin = Origin(partial(_attribute, _in_rustworkx, graph))
    return Edges(native, partial(list, indices), _NUMBERS, is_directed, indices, origin=origin)


def of_igraph(graph: Any, run: Run) -> Edges:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint64)
    native = _between_numbers(ends, np.arange(graph.vcount()), run)
    indices = range(graph.ecount())
    origin = Origin(partial(_attribute, _in_igraph, graph))
    return Edges(
        native, partial(list, indices), _NUMBERS, graph.is_directed(), indices, origin=origin
    )


def _between_numbers(ends: NDArray[Any], vertices: NDArray[Any], run: Run) -> _native.Graph:
    ends = ends.astype(np.uint64, copy=False).ravel()
    first = Side(ends[::2], vertices.astype(np.uint64, copy=False))
    return _native.build(first, Side(ends[1::2]), False, run)


def _attribute(
    read: Callable[[Any, Any], list[Any]], graph: Any, keyword: str, name: Any
) -> Column:
    values = read(graph, name)
    if values and all(map(is_missing, values)):
        raise ValueError(f"{keyword}= asks for {name!r}, but no edge has that attribute")
    return of_objects(values)


def _in_networkx(graph: Any, name: Any) -> list[Any]:
    return [edge[-1] for edge in graph.edges(data=name)]


def _in_rustworkx(graph: Any, name: Any) -> list[Any]:
    return [data.get(name) if isinstance(data, Mapping) else None for data in graph.edges()]


def _in_igraph(graph: Any, name: Any) -> list[Any]:
    return graph.es[name] if name in graph.es.attributes() else [None] * graph.ecount()
