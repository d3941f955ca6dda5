"""The one form that every kind of graph is brought into."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import Column, Side, is_missing, labeled, numbers, pairs_of
from ._naming import Naming, Nodes, Objects
from ._progress import Run


@dataclass
class Origin:
    """What the caller's object has beside its edges. A pickled result does without it."""

    #: Each edge's value in the column or attribute of some name, which a keyword asks for.
    values_named: Callable[[str, Any], Column] | None = None
    #: How its table was read: `columns`, `count`, `delimiter` and `encoding`.
    keywords: dict[str, Any] = field(default_factory=dict)
    #: The index of a pandas frame.
    index: Any = None
    #: The names in the header of a file.
    column_names: list[str] = field(default_factory=list)


@dataclass
class Edges:
    """A graph, and the way back from its numbers to the caller's objects.

    The *given* edges are those that the caller knows, and each has its place among the colors.
    """

    graph: _native.Graph
    #: Makes the list of the given edges. Large arrays seldom need it. It must pickle.
    #: Without it, they are the pairs of nodes in `graph`.
    list_edges: Callable[[], Sequence[Any]] | None
    naming: Naming
    #: Whether the edge (u, v) cannot be called (v, u).
    is_directed: bool = False
    #: In rustworkx and igraph, the ascending index of each given edge.
    indices: Sequence[int] | None = None
    #: Whether the given edges are NetworkX's (u, v, key).
    has_keys: bool = False
    #: Puts one value for each given edge into a matrix like the caller's. It must pickle.
    to_matrix: Callable[[NDArray[np.int64]], Any] | None = None
    #: With `count`, how many of the given edges each of the caller's own stands for.
    counts: NDArray[np.int64] | None = None
    #: With `merge_parallel`, the number in `graph` of each given edge.
    merged_into: NDArray[np.uint32] | None = None
    #: The notes and warnings from reading its file.
    notes: Sequence[str] = ()
    origin: Origin = field(default_factory=Origin)

    @cached_property
    def given(self) -> Sequence[Any]:
        return pairs_of(*self.end_columns()) if self.list_edges is None else self.list_edges()

    @property
    def given_count(self) -> int:
        return self.graph.edge_count if self.merged_into is None else len(self.merged_into)

    @cached_property
    def places(self) -> NDArray[np.intp]:
        """For each edge of `graph`, its first place among the given edges."""
        if self.merged_into is None:
            return np.arange(self.given_count)
        return np.unique(self.merged_into, return_index=True)[1]

    def numbers_of(self, places: NDArray[Any]) -> NDArray[Any]:
        """The numbers in `graph` of the given edges in these places."""
        return places if self.merged_into is None else self.merged_into[places]

    def named(self, edges: Sequence[int]) -> list[Any]:
        """Edges of `graph` as the caller knows them."""
        return [self.given[self.places[edge]] for edge in edges]

    def keys(self) -> list[Hashable]:
        return [edge if _is_hashable(edge) else tuple(edge) for edge in self.given]

    def nodes(self, vertices: Sequence[int]) -> list[Any]:
        rows = self.graph.row_count
        spaces = [int(rows is not None and vertex >= rows) for vertex in vertices]
        return list(map(self.naming.node, self.graph.labels(vertices), spaces))

    def has_node(self, node: Any) -> bool:
        return any(self.graph.has_vertex(self.naming.label(node, space)) for space in (0, 1))

    def end_columns(self) -> tuple[Column, Column]:
        """The two nodes of each edge of `graph`."""
        nodes = self.nodes(range(self.graph.vertex_count))
        ends = self.graph.ends()
        return Column(ends[::2], nodes), Column(ends[1::2], nodes)

    def side(self, nodes: Column, space: int, *, may_be_empty: bool = False) -> Side:
        """The labels of some nodes. Where they `may_be_empty`, None and NaN get the empty label."""
        if nodes.is_integers and self.naming.keeps_numbers:
            return numbers(nodes.cells)
        places, values = nodes.factorized()
        labels = [
            "" if may_be_empty and is_missing(node) else self.naming.label(node, space)
            for node in values
        ]
        return labeled(places, labels)

    def __getstate__(self) -> dict[str, Any]:
        graph = self.graph
        state = {name: getattr(self, name) for name in self.__dataclass_fields__}
        is_as_read = graph.source is not None and self.counts is None and self.merged_into is None
        if is_as_read and not graph.is_directed:
            state["graph"] = (_native.from_csr, graph.to_csr(), graph.source)
        else:
            labels = list(map(str, graph.labels(range(graph.vertex_count))))
            state["graph"] = (_rebuild, labels, graph.row_count, graph.ends(), graph.is_directed)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore, *arguments = state["graph"]
        vars(self).update(state, graph=restore(*arguments))


def _rebuild(
    labels: list[str], row_count: int | None, ends: NDArray[np.uint32], is_directed: bool = False
) -> _native.Graph:
    if row_count is None:
        graph = _native.build(labeled(ends[::2], labels), labeled(ends[1::2], labels), False, Run())
        return graph.directed(Run()) if is_directed else graph
    rows = labeled(ends[::2], labels[:row_count])
    columns = labeled(ends[1::2] - row_count, labels[row_count:])
    return _native.build(rows, columns, True, Run())


def _is_hashable(value: object) -> bool:
    return type(value).__hash__ is not None


def between_objects(
    first: Column,
    second: Column,
    given: Callable[[], Sequence[Any]] | None,
    bipartite: bool,
    run: Run,
) -> Edges:
    """The graph between any hashable things. Each of a column's values is a vertex."""
    first_places, first_values = first.factorized()
    second_places, second_values = second.factorized()
    if bipartite:
        rows, columns = Nodes(first_values), Nodes(second_values)
    else:
        rows = columns = Nodes(first_values + second_values)
    first_side = labeled(first_places, rows.labels(first_values))
    second_side = labeled(second_places, columns.labels(second_values))
    graph = _native.build(first_side, second_side, bipartite, run)
    return Edges(graph, given, Objects(rows, columns))
