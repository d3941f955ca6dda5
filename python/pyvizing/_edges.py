"""The one form that every kind of graph is brought into."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._progress import Run

_LONGEST_LABEL = 1000


class Side(NamedTuple):
    """One end of every edge, as the compiled part takes it.

    A value is an index into `labels`, if there are any. Else it is the vertex's number, whose bits
    are an int64's if `signed`. With one id space, the first side's labels serve both.
    """

    ends: NDArray[np.uint64]
    vertices: NDArray[np.uint64] | None = None
    signed: bool = False
    labels: list[str] | None = None


@dataclass
class Edges:
    """A graph, and the way back from its numbers to the caller's objects."""

    graph: _native.Graph
    #: Makes the list of the edges as the caller knows them. Large arrays seldom need it.
    list_edges: Callable[[], Sequence[Any]]
    #: The caller's vertex for a label, in id space 0 or 1.
    node_of: Callable[[int | str, int], Any] = lambda label, _: label
    #: Whether the edge (u, v) may as well be called (v, u).
    reversible: bool = False
    #: Puts one value for each edge into a matrix like the caller's.
    to_matrix: Callable[[NDArray[np.int64]], Any] | None = None
    #: Each edge's value in the column or attribute of some name, if the graph has such things.
    values_named: Callable[[Any], Iterable[Any]] | None = None

    @cached_property
    def given(self) -> Sequence[Any]:
        return self.list_edges()

    def keys(self) -> list[Hashable]:
        return [edge if _is_hashable(edge) else tuple(edge) for edge in self.given]

    def nodes(self, vertices: list[int]) -> list[Any]:
        rows = self.graph.row_count
        spaces = [int(rows is not None and vertex >= rows) for vertex in vertices]
        return list(map(self.node_of, self.graph.labels(vertices), spaces))


def _is_hashable(value: object) -> bool:
    return type(value).__hash__ is not None


def numbers(ends: NDArray[np.integer[Any]], vertices: NDArray[Any] | None = None) -> Side:
    signed = ends.dtype.kind == "i"
    bits = np.ascontiguousarray(ends, np.int64 if signed else np.uint64).view(np.uint64)
    return Side(bits, None if vertices is None else vertices.astype(np.uint64), signed)


class Nodes:
    """Numbers any hashable things in the order in which they appear."""

    def __init__(self, known: Iterable[Hashable] = ()) -> None:
        self._numbers = {node: number for number, node in enumerate(known)}

    def number(self, nodes: Sequence[Hashable]) -> NDArray[np.uint64]:
        known = self._numbers
        try:
            found = [known.setdefault(node, len(known)) for node in nodes]
        except TypeError as error:
            raise TypeError(f"the ends of an edge must be hashable: {error}") from None
        return np.array(found, np.uint64)

    def side(self, ends: NDArray[np.uint64]) -> Side:
        """Call it when all nodes are numbered."""
        return Side(ends, np.arange(len(self._numbers), dtype=np.uint64), labels=self._labels)

    def node_of(self, label: int | str) -> Hashable:
        return self._by_label[str(label)]

    @cached_property
    def _by_label(self) -> dict[str, Hashable]:
        return dict(zip(self._labels, self._numbers, strict=True))

    @cached_property
    def _labels(self) -> list[str]:
        """The names for messages and files: each node's `str`, if those tell the nodes apart."""
        nodes = list(self._numbers)
        for node in nodes:
            if is_missing(node):
                raise ValueError(f"{node!r} cannot be the end of an edge; drop or fill it in")
        for name in (str, repr):
            labels = list(map(name, nodes))
            if len(set(labels)) == len(nodes) and all(map(_is_storable, labels)):
                return labels
        return [f"{place}:{ascii(node)[:_LONGEST_LABEL]!a}" for place, node in enumerate(nodes)]


def is_missing(value: Any) -> bool:
    """None, or what equals nothing: NaN, NaT and pandas' NA."""
    try:
        return value is None or bool(value != value)
    except TypeError:
        return True


def _is_storable(label: str) -> bool:
    if not 0 < len(label) <= _LONGEST_LABEL or "\0" in label:
        return False
    # UTF-8 has no place for a lone surrogate.
    return label.isascii() or not any("\ud800" <= letter <= "\udfff" for letter in label)


def of_objects(
    ends: tuple[Sequence[Hashable], Sequence[Hashable]],
    given: Callable[[], Sequence[Any]],
    bipartite: bool,
    run: Run,
    known: Iterable[Hashable] = (),
) -> Edges:
    """The graph between any hashable things. `known` are nodes that may have no edge."""
    first_nodes = Nodes(known)
    second_nodes = Nodes() if bipartite else first_nodes
    first = first_nodes.number(ends[0])
    second = second_nodes.number(ends[1])
    second_side = second_nodes.side(second) if bipartite else Side(second)
    graph = _native.build(first_nodes.side(first), second_side, bipartite, run)
    spaces = (first_nodes, second_nodes)
    return Edges(graph, given, lambda label, space: spaces[space].node_of(label), not bipartite)
