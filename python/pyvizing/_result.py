"""What `color` returns."""

import os
import warnings
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks, _native
from ._edges import Edges, Origin
from ._files import Path
from ._method import method_keywords
from ._progress import Run


@dataclass(frozen=True)
class Proof:
    """Why no coloring has fewer colors than the lower bound.

    Attributes:
        kind: "degree": one vertex has that many edges. "overfull": a color can take only one edge
            for each two of these vertices, and they have too many between them. "bridge": a regular
            component has a bridge between these two. "exhaustive": every way to color this
            component was tried; the audit recounts all kinds but this. Or "no_edges".
            With constraints also "class_size": a color may take too few edges. "pinned": the edge
            between these two has the highest color. "blocked": too few colors are open to the edges
            from the first vertex to the others. "attendance": too many vertices are absent.
        vertices: The vertices, as the caller knows them.
        edge_count: The edges that were counted, where the proof counts any.
    """

    kind: str
    vertices: list[Any]
    edge_count: int | None


@dataclass(frozen=True)
class Step:
    """One step that the algorithm took, as the command's `--verbose` prints it.

    Attributes:
        name: Such as "sweep" or "random walk". Later versions may take other steps.
        colors: The number of colors that it could use.
        uncolored_before: The edges of the whole graph that had no color before it.
        uncolored_after: The same after it.
        work: Its work in the units that budgets count, about one cache miss each.
        seconds: Wall-clock time.
    """

    name: str
    colors: int
    uncolored_before: int
    uncolored_after: int
    work: int
    seconds: float


class Result:
    """An audited coloring. It can be pickled and copied.

    Attributes:
        colors: A color for each edge, in the order of the input's edges. It is read-only.
        first_color: The number from which those count.
        color_count: The number of colors: the highest plus one, if they count from 0.
        lower_bound: It is proven that no coloring has fewer colors than this.
        optimal: Whether those two are equal.
        reason: Whether the coloring is optimal and why, in plain words.
        notes: The notes and warnings about the graph's file and the constraints.

    >>> import pyvizing as vz
    >>> result = vz.color([("a", "b"), ("b", "c"), ("c", "a")])
    >>> result.color_count, result.proof
    (3, Proof(kind='overfull', vertices=['a', 'b', 'c'], edge_count=3))
    """

    def __init__(
        self, edges: Edges, solution: _native.Solution, first_color: int, notes: list[str]
    ) -> None:
        self.colors: NDArray[np.int64] = solution.colors()
        if edges.merged_into is not None:
            self.colors = self.colors[edges.merged_into]
        self.colors.setflags(write=False)
        self.first_color = first_color
        self.color_count = solution.color_count
        self.lower_bound = solution.lower_bound
        self.optimal = self.color_count == self.lower_bound
        self.reason = solution.reason
        self.notes = [*edges.notes, *notes]
        self._edges = edges
        vars(self)["_solution"] = solution

    def __getstate__(self) -> dict[str, Any]:
        edges = replace(self._edges, origin=Origin())
        state = vars(self) | {"proof": self.proof, "steps": self.steps, "_edges": edges}
        state.pop("_solution", None)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.colors.setflags(write=False)

    @cached_property
    def _solution(self) -> _native.Solution:
        """Only an audited coloring can be written, so a copy solves again with all edges pinned."""
        colors = self.colors[self._edges.places].astype(np.uint32)
        constraints = _native.Constraints(None, False, self.first_color)
        constraints.pin(np.arange(len(colors), dtype=np.uint32), colors)
        return _native.solve(self._edges.graph, method_keywords(effort=0), constraints, Run())

    @cached_property
    def proof(self) -> Proof:
        """Why `lower_bound` holds."""
        kind, vertices, edge_count = self._solution.proof()
        return Proof(kind, self._edges.nodes(vertices), edge_count)

    @cached_property
    def steps(self) -> list[Step]:
        """The steps that led to the coloring, in order.

        >>> import pyvizing as vz
        >>> [(step.name, step.uncolored_after) for step in vz.color([(1, 2), (2, 3)]).steps]
        [('sweep', 0)]
        """
        return [Step(*fields) for fields in self._solution.steps()]

    @cached_property
    def longest_run(self) -> int | None:
        """With `directed`, the most home or away games that a team has in a row.

        >>> import itertools, pyvizing as vz
        >>> vz.color(itertools.permutations("ABCDEF", 2), directed=True, spread=True).longest_run
        2
        """
        return self._edges.graph.longest_run(self.colors[self._edges.places].astype(np.uint32))

    def edges(self) -> list[Any]:
        """The edges as they were given, in the order of `colors`."""
        return list(self._edges.given)

    def classes(self) -> list[list[Any]]:
        """The schedule: for each color its edges, as they were given.

        Of edges that `merge_parallel` merged, only the first is listed.

        >>> import pyvizing as vz
        >>> sorted(vz.color([(1, 2), (2, 3), (4, 3)]).classes())
        [[(1, 2), (4, 3)], [(2, 3)]]
        """
        classes: list[list[Any]] = [[] for _ in range(self.color_count)]
        given = self._edges.given
        places = self._edges.places
        colors = self.colors[places] - self.first_color
        for place, color in zip(places.tolist(), colors.tolist(), strict=True):
            classes[color].append(given[place])
        return classes

    def phases(self) -> list[tuple[int, list[Any]]]:
        """The runs of consecutive colors with the same edges, each as its length and those edges.

        >>> import pyvizing as vz
        >>> vz.color([(1, 2), (2, 3), (3, 4)], count=[5, 2, 5], group=True).phases()
        [(5, [(1, 2), (3, 4)]), (2, [(2, 3)])]
        """
        return [(length, self._edges.named(edges)) for length, edges in self._solution.phases()]

    def as_dict(self) -> dict[Any, int]:
        """The color of each edge, keyed as the graph's own library keys its edges.

        >>> import pyvizing as vz
        >>> vz.color([("a", "b"), ("c", "d")]).as_dict()
        {('a', 'b'): 0, ('c', 'd'): 0}
        """
        keys = self._edges.keys()
        colors = dict(zip(keys, self.colors.tolist(), strict=True))
        if len(colors) < len(keys) and self._edges.merged_into is None:
            [(edge, count)] = Counter(keys).most_common(1)
            raise ValueError(
                f"the edge {edge!r} occurs {count} times, and a dict has one place for it; "
                "use `colors`, which has a color for each edge in order"
            )
        return colors

    def to_sparse(self) -> Any:
        """For a sparse matrix, one like it in CSR form whose entries are the colors from 1."""
        if self._edges.to_matrix is None:
            raise TypeError("to_sparse() needs a graph that was given as a sparse matrix")
        return self._edges.to_matrix(self.colors - self.first_color + 1)

    def write(self, path: Path, *, to: str | None = None) -> None:
        """Store the coloring in the form that `to` or the extension names, as the command does.

        The forms are edges, csv, json, dimacs, mtx, classes, phases, binary, parquet, dot and svg.
        A name that ends in .gz is compressed. The file appears only once it is whole. None holds
        loops.
        """
        for note in self._solution.write(os.fsdecode(path), _checks.text("to", to)):
            warnings.warn(note, stacklevel=2)

    def __repr__(self) -> str:
        return (
            f"<Result of {len(self.colors):,} edges in {self.color_count:,} colors: {self.reason}>"
        )

    def _repr_svg_(self) -> str | None:
        return self._solution.svg()


def first_color_of(given: int | None, *colorings: Any) -> int:
    """Unless the caller says otherwise, colors count as in the first `Result` of the call."""
    if given is not None:
        return given
    return next((one.first_color for one in colorings if isinstance(one, Result)), 0)
