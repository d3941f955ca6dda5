"""Hands colored rows to the library, which gives columns their roles and matches rows to edges."""

import os
from collections.abc import Iterable, Sequence
from itertools import compress
from numbers import Number
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _checks, _native
from ._columns import MISSING, Column, is_missing, pairs_of
from ._edges import Edges
from ._errors import Told
from ._frames import Frame

#: The place of an edge that the graph lacks.
UNKNOWN = -1
#: The roles of a frame's columns go by so many rows.
_ROWS_TO_JUDGE = 200


class ByPlace(NamedTuple):
    """Values for the given edges in some `places`."""

    places: NDArray[Any]
    values: Column
    #: What the caller called each edge, if it was named.
    keys: Sequence[Any] | None = None

    def take(self, rows: NDArray[np.bool_]) -> "ByPlace":
        keys = None if self.keys is None else list(compress(self.keys, rows))
        return ByPlace(self.places[rows], self.values.take(rows), keys)


class ByEnds(NamedTuple):
    """Values for the edges between some nodes."""

    first: Column
    second: Column
    values: Column
    is_order_required: bool
    #: The keys of a mapping that are no pairs.
    strays: Sequence[Any] = ()
    #: Whether a row for an edge that the graph lacks is worth a warning, or only a note.
    should_all_match: bool = True

    def take(self, rows: Any) -> "ByEnds":
        first, second, values = (column.take(rows) for column in self[:3])
        return self._replace(first=first, second=second, values=values)


class Roles(NamedTuple):
    ends: list[int]
    colors: list[int]
    #: That of a lone vertex, if the name of its column tells.
    id_space: int | None


class RowReader(NamedTuple):
    """Reads rows about one graph."""

    edges: Edges
    first_color: int = 0
    color_column: int | str | None = None
    no_guess: bool = False

    def keywords(self) -> dict[str, Any]:
        of_the_graph = dict.fromkeys(("columns", "count", "delimiter", "encoding"))
        return (
            of_the_graph
            | self.edges.origin.keywords
            | {
                "first_color": self.first_color,
                "color_column": self.color_column,
                "no_guess": self.no_guess,
            }
        )

    def roles(self, keyword: str, frame: Frame) -> Roles:
        places = range(len(frame.names))
        columns = [frame.column(place, _ROWS_TO_JUDGE).tolist() for place in places]
        rows = [list(map(self._cell, row)) for row in zip(*columns, strict=True)]
        names = list(map(str, frame.names))
        ends, colors, id_space, told = _native.roles(
            self.edges.graph, names, rows, keyword, self.keywords()
        )
        Told(*told).warn_of_constraints()
        return Roles(ends, colors, id_space)

    def _cell(self, value: Any) -> str:
        """A value as a file would have it."""
        if is_missing(value):
            return ""
        if isinstance(value, Number):
            return str(value)
        if isinstance(value, list | set | range | np.ndarray):
            return colors_as_text(value)
        return self.edges.naming.label(value, 0) if self.edges.has_node(value) else _text(value)

    def read_file(self, keyword: str, path: "os.PathLike[str] | str") -> _native.Rows:
        return _native.read_rows(self.edges.graph, os.fsdecode(path), keyword, self.keywords())

    def read_own_column(self, keyword: str, name: Any) -> _native.Rows:
        """For a graph that was read from a table."""
        names = self.edges.origin.column_names
        source = self.edges.graph.source
        if source is None or str(name).lower() not in map(str.lower, names):
            raise ValueError(f"{keyword}= asks for {name!r}, but the graph's file has {names}")
        return self._replace(color_column=str(name)).read_file(keyword, source)

    def colored_rows(self, rows: ByEnds, colors: NDArray[Any]) -> _native.Rows:
        ends = (self.edges.side(rows.first, 0), self.edges.side(rows.second, 1))
        return _native.colored_rows(
            self.edges.graph,
            ends,
            colors.astype(np.uint32),
            rows.is_order_required,
            self.keywords(),
        )

    def per_edge(self, rows: ByPlace | ByEnds | _native.Rows) -> tuple[Column, list[Any]]:
        """The value of each edge of the graph, or None, and what the other rows were called."""
        graph = self.edges.graph
        if isinstance(rows, _native.Rows):
            colors, unmatched = rows.match_edges(graph)
            places, values = Column(colors).factorized()
            values = [None if color == MISSING else color + self.first_color for color in values]
            return Column(places, values), [f"row {row + 1}" for row in unmatched]

        rows = rows.take(rows.values.is_filled())
        places, values = rows.values.factorized()
        if isinstance(rows, ByPlace):
            found, unknown = self._by_place(rows, places)
        else:
            # The rows hold the places of the values, which count from 0 whatever the colors do.
            native = self._replace(first_color=0).colored_rows(rows, places)
            found, unmatched = native.match_edges(graph)
            left = rows.take(unmatched)
            unknown = [*pairs_of(left.first, left.second), *rows.strays]
        return Column(np.where(found == MISSING, len(values), found), [*values, None]), unknown

    def _by_place(self, rows: ByPlace, values: NDArray[Any]) -> tuple[NDArray[np.int64], list[Any]]:
        is_known = rows.places != UNKNOWN
        numbers = self.edges.numbers_of(rows.places[is_known])
        found = np.full(self.edges.graph.edge_count, MISSING, np.int64)
        # Backwards, so that of two rows for one edge the first counts.
        found[numbers[::-1]] = values[is_known][::-1]
        is_kept = is_known.copy()
        is_kept[is_known] = found[numbers] == values[is_known]
        left = np.flatnonzero(~is_kept).tolist()
        if rows.keys is None:
            return found, [self.edges.given[rows.places[row]] for row in left]
        return found, [rows.keys[row] for row in left]


def reader_of(edges: Edges, first_color: Any, color_column: Any, no_guess: Any) -> RowReader:
    """From the caller's keywords."""
    first_color = _checks.whole("first_color", first_color) or 0
    return RowReader(
        edges, first_color, _checks.column("color_column", color_column), bool(no_guess)
    )


def colors_as_text(colors: Any) -> str:
    """A color, or any number of colors and ranges, as a file of forbidden colors has them."""
    if isinstance(colors, str):
        return _text(colors)
    if isinstance(colors, range) and colors.step == 1 and colors and colors.start >= 0:
        return f"{colors.start}-{colors[-1]}"
    if isinstance(colors, Iterable) and not isinstance(colors, bytes):
        return ",".join(filter(None, map(colors_as_text, colors)))
    return str(int(colors)) if isinstance(colors, float) and colors.is_integer() else _text(colors)


def _text(value: Any) -> str:
    return str(value).encode(errors="replace").decode()
