"""The limits of a schedule, from the caller's vertices and edges to their numbers."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, cast

from . import _checks
from ._edges import Edges, is_missing
from ._errors import LimitWarning, warn
from ._result import Result

Pins = Result | Mapping[Any, int] | Iterable[Any]
Forbidden = Mapping[Any, Iterable[int]] | Iterable[Sequence[Any]]

_MOST_NAMED = 10


class _Pin(NamedTuple):
    #: What its edge is looked up by, and what the caller called it.
    key: Hashable
    name: Any
    color: Any


def limits_of(
    edges: Edges,
    max_class_size: int | None,
    pin: Pins | None,
    forbid: Forbidden | None,
    spread: bool = False,
) -> dict[str, object]:
    """The limits as the compiled part takes them. It warns of those that name nothing."""
    finder = _Finder(edges)
    at_vertices, between = finder.forbidden(() if forbid is None else forbid)
    keywords: dict[str, object] = {
        "max_class_size": _checks.whole("max_class_size", max_class_size, least=1, bits=64),
        "spread": bool(spread),
        "pins": [] if pin is None else finder.pins(pin),
        "forbidden_at": at_vertices,
        "forbidden_between": between,
    }
    _warn_of("vertex", finder.unknown)
    _warn_of("edge", finder.gone)
    return keywords


def _warn_of(kind: str, names: list[Any]) -> None:
    shown = list(dict.fromkeys(map(repr, names)))
    if shown:
        listed = ", ".join(shown[:_MOST_NAMED]) + (", …" if len(shown) > _MOST_NAMED else "")
        warn(LimitWarning(f"the graph has no {kind} {listed}; such limits were left out"))


class _Finder:
    def __init__(self, edges: Edges) -> None:
        self._edges = edges
        self._has_one_space = edges.graph.row_count is None
        self.unknown: list[Any] = []
        self.gone: list[Any] = []

    def pins(self, pin: Pins) -> list[tuple[int, int]]:
        if isinstance(pin, Result):
            return self._pins_by_key(zip(pin._edges.keys(), pin.colors.tolist(), strict=True))
        if isinstance(pin, Mapping) or _is_keyed_by_edges(pin):
            return self._pins_by_key(cast(Mapping[Any, int], pin).items())
        listed = _rows("pin", pin)
        if all(isinstance(row, tuple | list) for row in listed):
            return self._pins_by_ends(listed)
        if len(listed) != self._edges.graph.edge_count:
            raise ValueError(
                f"pin= has {len(listed)} colors for {self._edges.graph.edge_count} edges; "
                "give None for an edge that is free, or rows of (u, v, color)"
            )
        pinned = ((edge, color) for edge, color in enumerate(listed) if not is_missing(color))
        return [(edge, _checks.countable("pin", color)) for edge, color in pinned]

    def forbidden(
        self, forbid: Forbidden
    ) -> tuple[list[tuple[int, int]], list[tuple[int, int, int]]]:
        """The pairs of vertex and color, and the triples of two vertices and a color."""
        at_vertices = []
        between = []
        for *nodes, value in _forbidden_rows(forbid):
            color = _checks.countable("forbid", value)
            if len(nodes) == 1 or any(map(is_missing, nodes)):
                vertex = self._lone_vertex(nodes)
                if vertex is not None:
                    at_vertices.append((vertex, color))
            elif (ends := self._ends(*nodes)) is not None:
                if ends in self._pairs or ends[::-1] in self._pairs:
                    between.append((*ends, color))
                else:
                    self.gone.append(tuple(nodes))
        return at_vertices, between

    def _pins_by_key(self, items: Iterable[tuple[Any, Any]]) -> list[tuple[int, int]]:
        def mirrored(key: Any) -> Hashable:
            has_ends = self._edges.reversible and isinstance(key, tuple) and len(key) > 1
            return (key[1], key[0], *key[2:]) if has_ends else key

        pins = [_Pin(key, key, color) for key, color in items]
        keys = self._edges.keys()
        found, left = _match(keys, pins, mirrored)
        edge_of = {key: edge for edge, key in enumerate(keys)} if left else {}
        for pin in left:
            edge = edge_of.get(pin.key, edge_of.get(mirrored(pin.key)))
            if edge is None or len(edge_of) < len(keys):
                self.gone.append(pin.name)
            else:
                # It repeats another pin or contradicts it, and the library tells which.
                found.append((edge, _checks.countable("pin", pin.color)))
        return found

    def _pins_by_ends(self, rows: list[Any]) -> list[tuple[int, int]]:
        pins = []
        for row in rows:
            if len(row) != 3:
                raise ValueError(f"pin= takes rows of (u, v, color), not {row!r:.80}")
            if (ends := self._ends(row[0], row[1])) is not None:
                pins.append(_Pin(ends, tuple(row[:2]), row[2]))
        found, left = _match(self._pair_list, pins, lambda ends: ends[::-1])
        for pin in left:
            edge = self._only_edge(pin.key)
            if edge is None:
                self.gone.append(pin.name)
            else:
                # It repeats another pin or contradicts it, and the library tells which.
                found.append((edge, _checks.countable("pin", pin.color)))
        return found

    def _only_edge(self, ends: Any) -> int | None:
        """The edge between two vertices, in a graph without parallel edges."""
        if self._edges.graph.is_multigraph:
            return None
        return self._pairs.get(ends, self._pairs.get(ends[::-1]))

    def _ends(self, first: Any, second: Any) -> tuple[int, int] | None:
        u = self._vertices[0].get(first)
        v = self._vertices[1].get(second)
        if u is None or v is None:
            self.unknown.append(first if u is None else second)
            return None
        return u, v

    def _lone_vertex(self, nodes: list[Any]) -> int | None:
        """For `[vertex]`, `[row, None]` or `[None, column]`."""
        places = nodes * 2 if len(nodes) == 1 else nodes
        found = {space.get(node) for space, node in zip(self._vertices, places, strict=True)}
        found.discard(None)
        if len(found) > 1:
            raise ValueError(
                f"{nodes[0]!r} is both a row and a column; "
                "forbid= takes (row, None, color) and (None, column, color)"
            )
        if not found:
            self.unknown.append(nodes[-1] if is_missing(nodes[0]) else nodes[0])
            return None
        return found.pop()

    @cached_property
    def _vertices(self) -> tuple[dict[Any, int], dict[Any, int]]:
        """The number of each node at the first end of an edge, and at the second."""
        graph = self._edges.graph
        numbered = list(enumerate(self._edges.nodes(list(range(graph.vertex_count)))))
        rows = {node: vertex for vertex, node in numbered[: graph.row_count]}
        if self._has_one_space:
            return rows, rows
        return rows, {node: vertex for vertex, node in numbered[graph.row_count :]}

    @cached_property
    def _pair_list(self) -> list[tuple[int, int]]:
        ends = self._edges.graph.ends().tolist()
        return list(zip(ends[::2], ends[1::2], strict=True))

    @cached_property
    def _pairs(self) -> dict[tuple[int, int], int]:
        return {pair: edge for edge, pair in enumerate(self._pair_list)}


def _match(
    keys: Iterable[Hashable], pins: list[_Pin], mirrored: Callable[[Any], Hashable]
) -> tuple[list[tuple[int, int]], list[_Pin]]:
    """Gives each pin an edge of its own. Returns the edges with their colors, and the pins left.

    An edge whose ends are in the pin's order is taken first, so a game is told from its rematch.
    """
    free: defaultdict[Hashable, deque[int]] = defaultdict(deque)
    for edge, key in enumerate(keys):
        free[key].append(edge)
    found = []
    left = [pin for pin in pins if not is_missing(pin.color)]
    for is_mirrored in (False, True):
        waiting = left
        left = []
        for pin in waiting:
            edges = free.get(mirrored(pin.key) if is_mirrored else pin.key)
            if edges:
                found.append((edges.popleft(), _checks.countable("pin", pin.color)))
            else:
                left.append(pin)
    return found, left


def _forbidden_rows(forbid: Forbidden) -> list[Any]:
    if isinstance(forbid, Mapping):
        return [
            (node, color)
            for node, colors in forbid.items()
            for color in (colors if isinstance(colors, Iterable) else [colors])
        ]
    rows = _rows("forbid", forbid)
    for row in rows:
        if not isinstance(row, tuple | list) or len(row) not in (2, 3):
            raise ValueError(f"forbid= takes (vertex, color) or (u, v, color), not {row!r:.80}")
    return rows


def _is_keyed_by_edges(pin: Any) -> bool:
    """A pandas Series made from a dict of edges."""
    return getattr(pin, "ndim", 0) == 1 and getattr(getattr(pin, "index", None), "nlevels", 1) > 1


def _with_color_last(frame: Any) -> Any:
    """Named columns are in any order, but rows are taken by position."""
    places = {"source": 0, "color": 3, "colour": 3, "round": 3}
    return frame[sorted(frame.columns, key=lambda name: places.get(str(name).lower(), 1))]


def _rows(name: str, table: Any) -> list[Any]:
    """The rows of a data frame, an array or any other iterable."""
    if isinstance(table, str | bytes) or not isinstance(table, Iterable):
        raise TypeError(f"{name}= takes data such as rows or a dict, not {table!r:.80}")
    if hasattr(table, "itertuples"):
        return list(_with_color_last(table).itertuples(index=False))
    if hasattr(table, "iter_rows"):
        return list(_with_color_last(table).iter_rows())
    return list(table.tolist() if hasattr(table, "tolist") else table)
