"""Auditing anyone's coloring."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._assignments import assignment_of
from ._columns import Column
from ._constraints import Pins, constraints_of
from ._edges import Edges
from ._files import ReadKeywords, Unpack
from ._forbidden import Forbidden
from ._inputs import GraphKeywords, edges_of
from ._progress import Run
from ._result import first_color_of
from ._rows import reader_of

_MAX_SHOWN = 10


@dataclass(frozen=True)
class Clash:
    """Two or more `edges` that meet at `vertex` and have the same `color`."""

    vertex: Any
    color: Any
    edges: list[Any]

    def __str__(self) -> str:
        return f"the edges {self.edges} have color {self.color!r} at vertex {self.vertex!r}"


@dataclass(frozen=True)
class Verification:
    """What an audit found. It is true if the coloring is valid.

    Attributes:
        color_count: The number of distinct colors.
        clashes: Every clash.
        uncolored: The edges without a color.
        unknown: The keys or rows that name no edge of the graph, or one that has its color.
        breaches: The first few constraints that are broken, in words, once every edge has a color.
        smallest_gap: With `spread`, the least difference between the colors of parallel edges.
        longest_run: With `spread` and `directed`, the most home or away games in a row.
    """

    color_count: int
    clashes: list[Clash]
    uncolored: list[Any]
    unknown: list[Any]
    breaches: list[str] = field(default_factory=list)
    smallest_gap: int | None = None
    longest_run: int | None = None

    @property
    def valid(self) -> bool:
        """Whether exactly the graph's edges have colors, none clash, and all constraints hold."""
        return not (self.clashes or self.uncolored or self.unknown or self.breaches)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if self.valid:
            return f"valid, with {self.color_count} colors"
        problems = [str(clash) for clash in self.clashes[:_MAX_SHOWN]]
        problems += [f"the edge {edge!r} has no color" for edge in self.uncolored[:_MAX_SHOWN]]
        problems += [
            f"{key!r} is no edge of the graph, or is repeated" for key in self.unknown[:_MAX_SHOWN]
        ]
        problems += self.breaches
        count = sum(map(len, (self.clashes, self.uncolored, self.unknown, self.breaches)))
        if count > len(problems):
            problems.append(f"and {count - len(problems):,} more")
        return "not valid: " + "; ".join(problems)


def verify(
    graph: Any,
    colors: Pins,
    *,
    max_class_size: int | None = None,
    pin: Pins | None = None,
    forbid: Forbidden | None = None,
    count: Any = None,
    spread: bool = False,
    first_color: int | None = None,
    color_column: int | str | None = None,
    columns: Sequence[Any] | None = None,
    bipartite: bool | None = None,
    merge_parallel: bool = False,
    directed: bool = False,
    no_guess: bool = False,
    **reading: Unpack[ReadKeywords],
) -> Verification:
    """Audit anyone's coloring of a graph, and name the clashes.

    `graph` and the keywords are as for `color`. `colors` may be

    - a color for each edge, in order;
    - rows of (u, v, color), or a table or `pathlib.Path` with such columns;
    - a dict or a pandas Series, keyed like `Result.as_dict` or by pairs of ends;
    - a `Result`, or its `to_sparse()`;
    - the name of a column or an attribute of the graph.

    All but the first are matched by edge, and the ends of an undirected edge may be in either
    order. A color is any hashable thing, and None or NaN is no color. With constraints, colors are
    whole numbers. Tuples that could be colors as well as rows raise `ValueError`.

    >>> import pyvizing as vz
    >>> print(vz.verify([("a", "b"), ("b", "c")], ["red", "red"]))
    not valid: the edges [('a', 'b'), ('b', 'c')] have color 'red' at vertex 'b'
    """
    keywords = GraphKeywords(columns, bipartite, count, merge_parallel, directed, no_guess, reading)
    edges = edges_of(graph, keywords, Run())
    reader = reader_of(edges, first_color_of(first_color, colors, pin), color_column, no_guess)
    by_edge, unknown = reader.per_edge(assignment_of("colors", colors, reader))
    is_colored = by_edge.is_filled()
    uncolored = edges.named(np.flatnonzero(~is_colored).tolist())
    color_count = np.count_nonzero(np.bincount(by_edge.cells[is_colored]))

    breaches = []
    smallest_gap = longest_run = None
    has_constraints = spread or any(one is not None for one in (max_class_size, pin, forbid))
    if (has_constraints or reader.first_color) and not uncolored:
        rounds = _from_zero(by_edge, reader.first_color)
        constraints, _ = constraints_of(reader, max_class_size, pin, forbid)
        breaches = edges.graph.breaches(rounds, constraints)
        if spread:
            smallest_gap = _smallest_gap(edges, rounds)
            longest_run = edges.graph.longest_run(rounds)
    clashes = _clashes(edges, by_edge)
    return Verification(
        int(color_count), clashes, uncolored, unknown, breaches, smallest_gap, longest_run
    )


def _clashes(edges: Edges, colors: Column) -> list[Clash]:
    places, palette = colors.factorized()
    try:
        hash(tuple(palette))
    except TypeError as error:
        raise TypeError(
            f"colors must be hashable: {error}; for an attribute of the edges, give its name"
        ) from None
    found = edges.graph.clashes(places.astype(np.uint32))
    found = [clash for clash in found if palette[clash[1]] is not None]
    vertices = edges.nodes([vertex for vertex, _, _ in found])
    return [
        Clash(vertex, palette[place], edges.named(numbers))
        for vertex, (_, place, numbers) in zip(vertices, found, strict=True)
    ]


def _from_zero(colors: Column, first_color: int) -> NDArray[np.uint32]:
    rounds = colors.whole_numbers("colors") - first_color
    if (rounds < 0).any():
        raise ValueError(f"a color is below {first_color}, from which the colors count")
    return rounds.astype(np.uint32)


def _smallest_gap(edges: Edges, colors: NDArray[np.uint32]) -> int | None:
    ends = np.sort(edges.graph.ends().reshape(-1, 2))
    order = np.lexsort((colors, ends[:, 1], ends[:, 0]))
    ends = ends[order]
    are_parallel = (ends[1:] == ends[:-1]).all(axis=1) & (ends[1:, 0] != ends[1:, 1])
    gaps = np.diff(colors[order])[are_parallel]
    return int(gaps.min()) if len(gaps) else None
