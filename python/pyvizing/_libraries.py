"""The graphs of NetworkX, rustworkx and igraph."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._edges import Edges, numbers, of_objects
from ._progress import Run


def of_networkx(graph: Any, run: Run) -> Edges:
    given = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges())
    ends = ([edge[0] for edge in given], [edge[1] for edge in given])
    edges = of_objects(ends, lambda: given, False, run, known=graph)
    edges.reversible = not graph.is_directed()
    edges.values_named = lambda name: [edge[-1] for edge in graph.edges(data=name)]
    return edges


def of_rustworkx(graph: Any, run: Run) -> Edges:
    indices = graph.edge_indices()
    vertices = np.asarray(graph.node_indices())
    return _of_indices(graph.edge_list(), vertices, lambda: list(indices), run)


def of_igraph(graph: Any, run: Run) -> Edges:
    indices = range(graph.ecount())
    return _of_indices(graph.get_edgelist(), np.arange(graph.vcount()), lambda: indices, run)


def _of_indices(
    pairs: Any, vertices: NDArray[Any], indices: Callable[[], Sequence[int]], run: Run
) -> Edges:
    ends = np.asarray(pairs).astype(np.uint64, copy=False).reshape(-1, 2)
    graph = _native.build(numbers(ends[:, 0], vertices), numbers(ends[:, 1]), False, run)
    return Edges(graph, indices)
