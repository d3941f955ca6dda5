"""Auditing anyone's coloring."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _checks
from ._edges import Edges, is_missing
from ._files import ReadKeywords
from ._inputs import edges_of
from ._limits import Forbidden, Pins, limits_of
from ._progress import Run
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_SHOWN = 10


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
        unknown: The keys of a mapping that are no edge of the graph.
        breaches: The first few limits that are broken, in words, once every edge has a color.
        smallest_gap: With `spread`, the least difference between the colors of parallel edges.
    """

    color_count: int
    clashes: list[Clash]
    uncolored: list[Any]
    unknown: list[Any]
    breaches: list[str] = field(default_factory=list)
    smallest_gap: int | None = None

    @property
    def valid(self) -> bool:
        """Whether exactly the graph's edges have colors, none clash, and all limits are kept."""
        return not (self.clashes or self.uncolored or self.unknown or self.breaches)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if self.valid:
            return f"valid, with {self.color_count} colors"
        problems = [str(clash) for clash in self.clashes[:_MOST_SHOWN]]
        problems += [f"the edge {edge!r} has no color" for edge in self.uncolored[:_MOST_SHOWN]]
        problems += [f"{key!r} is no edge of the graph" for key in self.unknown[:_MOST_SHOWN]]
        problems += self.breaches
        count = sum(map(len, (self.clashes, self.uncolored, self.unknown, self.breaches)))
        if count > len(problems):
            problems.append(f"and {count - len(problems):,} more")
        return "not valid: " + "; ".join(problems)


def verify(
    graph: Any,
    colors: Result | Mapping[Any, Hashable] | Iterable[Hashable],
    *,
    max_class_size: int | None = None,
    pin: Pins | None = None,
    forbid: Forbidden | None = None,
    count: Any = None,
    spread: bool = False,
    columns: Sequence[Any] | None = None,
    bipartite: bool | None = None,
    **reading: Unpack[ReadKeywords],
) -> Verification:
    """Audit anyone's coloring of a graph, and name the clashes.

    `graph` and the keywords are as for `color`. `colors` has one color for each edge in order, or
    is keyed like `Result.as_dict`; the ends of an undirected edge may be in either order. A color
    is any hashable thing, and None or NaN is no color. With limits, colors are whole numbers.

    >>> import pyvizing as vz
    >>> print(vz.verify([("a", "b"), ("b", "c")], ["red", "red"]))
    not valid: the edges [('a', 'b'), ('b', 'c')] have color 'red' at vertex 'b'
    """
    edges = edges_of(graph, columns, bipartite, reading, Run(), count=count)
    unknown: list[Any] = []
    listed: Any = colors.colors if isinstance(colors, Result) else colors
    if isinstance(listed, Mapping):
        listed, unknown = _in_order(edges, listed)
    palette, places = _numbered(listed)
    if len(places) != edges.graph.edge_count:
        raise ValueError(f"there are {len(places)} colors for {edges.graph.edge_count} edges")

    missing = [place for place, color in enumerate(palette) if is_missing(color)]
    uncolored = np.flatnonzero(np.isin(places, missing)).tolist()
    found = edges.graph.clashes(places)
    found = [clash for clash in found if not is_missing(palette[clash[1]])]
    vertices = edges.nodes([vertex for vertex, _, _ in found])
    clashes = [
        Clash(vertex, palette[place], [edges.given[edge] for edge in numbers])
        for vertex, (_, place, numbers) in zip(vertices, found, strict=True)
    ]
    color_count = len(palette) - len(missing)

    breaches = []
    smallest_gap = None
    has_limits = spread or any(limit is not None for limit in (max_class_size, pin, forbid))
    if has_limits and not missing:
        rounds = np.array([_checks.countable("colors", color) for color in palette], np.uint32)
        limits = limits_of(edges, max_class_size, pin, forbid)
        breaches = edges.graph.breaches(rounds[places], limits)
        smallest_gap = _smallest_gap(edges, rounds[places]) if spread else None
    without_color = [edges.given[edge] for edge in uncolored]
    return Verification(color_count, clashes, without_color, unknown, breaches, smallest_gap)


def _smallest_gap(edges: Edges, colors: NDArray[np.uint32]) -> int | None:
    ends = np.sort(edges.graph.ends().reshape(-1, 2))
    order = np.lexsort((colors, ends[:, 1], ends[:, 0]))
    ends = ends[order]
    are_parallel = (ends[1:] == ends[:-1]).all(axis=1) & (ends[1:, 0] != ends[1:, 1])
    gaps = np.diff(colors[order])[are_parallel]
    return int(gaps.min()) if len(gaps) else None


def _in_order(edges: Edges, colors: Mapping[Any, Hashable]) -> tuple[list[Hashable], list[Any]]:
    """Each edge's color or None, and the keys that are left over."""
    keys = edges.keys()
    exact = set(keys)
    if len(exact) < len(keys):
        raise ValueError("some edges repeat, so pass their colors in order, not as a mapping")
    left = dict(colors.items())
    listed = []
    for key in keys:
        if key not in left and edges.reversible and isinstance(key, tuple):
            mirrored = (key[1], key[0], *key[2:])
            listed.append(None if mirrored in exact else left.pop(mirrored, None))
        else:
            listed.append(left.pop(key, None))
    return listed, list(left)


def _numbered(colors: Iterable[Hashable]) -> tuple[list[Any], NDArray[np.uint32]]:
    """The distinct colors, and each edge's place among them."""
    if hasattr(colors, "__array__"):
        array = np.asarray(colors)
        if array.ndim != 1:
            raise ValueError(f"the colors must be one row, not of the shape {array.shape}")
        if array.dtype.kind in "iu" and not np.ma.is_masked(colors):
            palette, places = np.unique(array, return_inverse=True)
            return palette.tolist(), places.astype(np.uint32)
        colors = np.asanyarray(colors).tolist()
    known: dict[Hashable, int] = {}
    numbered = [known.setdefault(color, len(known)) for color in colors]
    return list(known), np.array(numbered, np.uint32)
