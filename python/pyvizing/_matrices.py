"""Matrices. Each stored entry of a sparse one is an edge, and each nonzero one of a dense one."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import MISSING, Column, column_of, numbers, pairs_of
from ._edges import Edges, Origin
from ._errors import GraphWarning, warn
from ._naming import Numbers
from ._progress import Run


class _Entries(NamedTuple):
    rows: NDArray[Any]
    columns: NDArray[Any]
    values: NDArray[Any]
    shape: tuple[int, int]

    def upper_triangle(self) -> "_Entries":
        kept = self.rows <= self.columns
        return _Entries(self.rows[kept], self.columns[kept], self.values[kept], self.shape)


def of_sparse(
    matrix: Any, bipartite: bool | None, directed: bool, has_counts: bool, run: Run
) -> Edges:
    stored = _entries(matrix)
    entries = _Entries(stored.row, stored.col, stored.data, stored.shape)
    mirrored = _is_mirrored(entries, bipartite, directed, partial(_is_symmetric, stored))
    if mirrored:
        entries = entries.upper_triangle()
    if not has_counts:
        _warn_of_zeros(entries.values)
    edges = _of_entries(entries, bipartite, mirrored, run)
    cells = (entries.rows, entries.columns)
    edges.to_matrix = partial(_to_matrix, type(stored), entries.shape, cells, mirrored)
    return edges


def of_dense(matrix: Any, bipartite: bool | None, directed: bool, run: Run) -> Edges:
    table = np.ma.filled(np.ma.asarray(matrix), 0).view(np.ndarray)
    if table.ndim != 2:
        raise ValueError(f"a matrix has two dimensions, not the shape {table.shape}")
    if table.dtype.kind not in "biuf":
        raise TypeError(f"the entries of a matrix cannot be of the type {table.dtype}")
    # As in a file, NaN stands for an empty cell, and infinity for no link.
    table = np.where(np.isfinite(table), table, 0)
    rows, columns = table.nonzero()
    height, width = table.shape
    entries = _Entries(rows, columns, table[rows, columns], (height, width))
    mirrored = _is_mirrored(entries, bipartite, directed, partial(np.array_equal, table, table.T))
    return _of_entries(entries.upper_triangle() if mirrored else entries, bipartite, mirrored, run)


def _is_mirrored(
    entries: _Entries, bipartite: bool | None, directed: bool, is_symmetric: Callable[[], bool]
) -> bool:
    """Whether an entry and its mirror image are one edge."""
    height, width = entries.shape
    if height != width and bipartite is False:
        raise ValueError(f"a {height}×{width} matrix is bipartite, which bipartite=False denies")
    if height != width or bipartite or directed:
        return False
    if is_symmetric():
        return True
    if bipartite is None:
        raise ValueError(
            "this square matrix is not symmetric; pass bipartite=True if rows and columns are "
            "different things, or bipartite=False if each entry is an edge between two vertices"
        )
    return False


def _of_entries(entries: _Entries, bipartite: bool | None, mirrored: bool, run: Run) -> Edges:
    rows, columns, values, (height, width) = entries
    two_spaces = height != width or bool(bipartite)
    row_side = numbers(rows, np.arange(height))
    graph = _native.build(row_side, numbers(columns, np.arange(width)), two_spaces, run)

    def values_named(keyword: str, name: Any) -> Column:
        if keyword != "count" or name != "value":
            raise ValueError(
                f'all that a matrix has by name is count="value", not {keyword}={name!r}'
            )
        return column_of(values)

    return Edges(
        graph,
        partial(pairs_of, Column(rows), Column(columns)),
        Numbers(),
        is_directed=not mirrored,
        origin=Origin(values_named),
    )


def _entries(matrix: Any) -> Any:
    if matrix.ndim != 2:
        raise ValueError(f"a sparse matrix has two dimensions, not the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    if matrix.format == "bsr":
        # Its blocks are filled up with zeros that nobody stored.
        entries.eliminate_zeros()
    return entries


def _warn_of_zeros(values: NDArray[Any]) -> None:
    if zeros := len(values) - np.count_nonzero(values):
        message = (
            f"{zeros:,} of the matrix's stored entries are zeros, and each was taken for an edge; "
            "if they are none, call eliminate_zeros() first"
        )
        warn(GraphWarning(message))


def _to_matrix(
    coo_type: Any, shape: tuple[int, int], cells: Any, mirrored: bool, values: NDArray[np.int64]
) -> Any:
    result = coo_type((values, cells), shape=shape).tocsr()
    if result.nnz < len(values):
        raise ValueError("some entries repeat, and a matrix has one cell for them; use `colors`")
    return result.maximum(result.T) if mirrored else result


def colored_entries(matrix: Any, edges: Edges, first_color: int) -> tuple[Column, Column, Column]:
    """The rows, columns and colors of a matrix like that of `Result.to_sparse`."""
    entries = _entries(matrix)
    entries.eliminate_zeros()
    height, width = entries.shape
    is_undirected = not edges.is_directed and edges.graph.row_count is None
    is_mirrored = is_undirected and height == width and _is_symmetric(entries)
    values = column_of(entries.data).whole_numbers("colors")
    kept = (values != MISSING) & ((entries.row <= entries.col) | (not is_mirrored))
    colors = values[kept] - 1 + first_color
    return Column(entries.row[kept]), Column(entries.col[kept]), Column(colors)


def _is_symmetric(entries: Any) -> bool:
    """In its values, and in what is stored, zeros and repeats included."""
    counts = type(entries)(
        (np.ones(entries.nnz, np.int64), (entries.row, entries.col)), entries.shape
    )
    return all((matrix != matrix.T).nnz == 0 for matrix in (counts.tocsr(), entries.tocsr()))
