"""What `color` returns."""

import os
import warnings
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks, _native
from ._edges import Edges
from ._files import Path


@dataclass(frozen=True)
class Proof:
    """Why no coloring has fewer colors than the lower bound.

    Attributes:
        kind: "degree": one vertex has that many edges. "overfull": a color can take only one edge
            for each two of these vertices, and they have too many between them. "bridge": a regular
            component has a bridge between these two. "exhaustive": every way to color this
            component was tried; the audit recounts all kinds but this. Or "no_edges".
            With limits also "class_size": a color may take too few edges. "pinned": the edge
            between these two has the highest color. "blocked": too few colors are open to the edges
            from the first vertex to the others. "attendance": too many vertices are absent.
        vertices: The vertices, as the caller knows them.
        edge_count: The edges that were counted, where the proof counts any.
    """

    kind: str
    vertices: list[Any]
    edge_count: int | None


class Result:
    """An audited coloring.

    Attributes:
        colors: A color from 0 for each edge, in the order of the input's edges. It is read-only.
        color_count: The number of colors: the highest plus one.
        lower_bound: It is proven that no coloring has fewer colors than this.
        optimal: Whether those two are equal.
        reason: Whether the coloring is optimal and why, in plain words.
        notes: What the reader assumed or doubted, if the graph came from a file.

    >>> import pyvizing as vz
    >>> result = vz.color([("a", "b"), ("b", "c"), ("c", "a")])
    >>> result.color_count, result.proof
    (3, Proof(kind='overfull', vertices=['a', 'b', 'c'], edge_count=3))
    """

    def __init__(self, edges: Edges, solution: _native.Solution) -> None:
        self.colors: NDArray[np.int64] = solution.colors()
        self.colors.flags.writeable = False
        self.color_count = solution.color_count
        self.lower_bound = solution.lower_bound
        self.optimal = self.color_count == self.lower_bound
        self.reason = solution.reason
        self.notes = edges.graph.notes
        self._edges = edges
        self._solution = solution

    @cached_property
    def proof(self) -> Proof:
        """Why `lower_bound` holds."""
        kind, vertices, edge_count = self._solution.proof()
        return Proof(kind, self._edges.nodes(vertices), edge_count)

    def edges(self) -> list[Any]:
        """The edges as they were given, in the order of `colors`."""
        return list(self._edges.given)

    def classes(self) -> list[list[Any]]:
        """The schedule: for each color its edges, as they were given.

        >>> import pyvizing as vz
        >>> sorted(vz.color([(1, 2), (2, 3), (4, 3)]).classes())
        [[(1, 2), (4, 3)], [(2, 3)]]
        """
        classes: list[list[Any]] = [[] for _ in range(self.color_count)]
        for edge, color in zip(self._edges.given, self.colors.tolist(), strict=True):
            classes[color].append(edge)
        return classes

    def as_dict(self) -> dict[Any, int]:
        """The color of each edge, keyed as the graph's own library keys its edges.

        >>> import pyvizing as vz
        >>> vz.color([("a", "b"), ("c", "d")]).as_dict()
        {('a', 'b'): 0, ('c', 'd'): 0}
        """
        keys = self._edges.keys()
        colors = dict(zip(keys, self.colors.tolist(), strict=True))
        if len(colors) < len(keys):
            [(edge, count)] = Counter(keys).most_common(1)
            raise ValueError(
                f"the edge {edge!r} occurs {count} times, and a dict has one place for it; "
                "use `colors`, which has a color for each edge in order"
            )
        return colors

    def to_sparse(self) -> Any:
        """For a sparse matrix, one like it in CSR form whose entries are color + 1."""
        if self._edges.to_matrix is None:
            raise TypeError("to_sparse() needs a graph that was given as a sparse matrix")
        return self._edges.to_matrix(self.colors + 1)

    def write(self, path: Path, *, to: str | None = None) -> None:
        """Store the coloring in the form that `to` or the extension names, as the command does.

        The forms are edges, csv, json, dimacs, mtx, classes, binary, dot and svg. A name that ends
        in .gz is compressed. The file appears only once it is whole. No form can hold loops.
        """
        for note in self._solution.write(os.fsdecode(path), _checks.text("to", to)):
            warnings.warn(note, stacklevel=2)

    def __repr__(self) -> str:
        return (
            f"<Result of {len(self.colors):,} edges in {self.color_count:,} colors: {self.reason}>"
        )

    def _repr_svg_(self) -> str | None:
        return self._solution.svg()
