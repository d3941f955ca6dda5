"""SciPy's sparse matrices. Each stored entry is an edge, whatever its value."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._edges import Edges, numbers
from ._progress import Run


def of_sparse(matrix: Any, bipartite: bool | None, run: Run) -> Edges:
    if matrix.ndim != 2:
        raise ValueError(f"a sparse matrix has two dimensions, not the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    if matrix.format == "bsr":
        # Its blocks are filled up with zeros that nobody stored.
        entries.eliminate_zeros()
    height, width = entries.shape
    if height != width and bipartite is False:
        raise ValueError(f"a {height}×{width} matrix is bipartite, which bipartite=False denies")
    mirrored = height == width and not bipartite and _is_symmetric(entries)
    if height == width and not mirrored and bipartite is None:
        raise ValueError(
            "this square matrix is not symmetric; pass bipartite=True if rows and columns are "
            "different things, or bipartite=False if each entry is an edge between two vertices"
        )

    # An entry and its mirror image are one edge.
    kept = entries.row <= entries.col if mirrored else slice(None)
    rows = entries.row[kept]
    columns = entries.col[kept]
    two_spaces = height != width or bool(bipartite)
    row_side = numbers(rows, np.arange(height))
    graph = _native.build(row_side, numbers(columns, np.arange(width)), two_spaces, run)
    coo_type = type(entries)

    def to_matrix(values: NDArray[np.int64]) -> Any:
        result = coo_type((values, (rows, columns)), shape=(height, width)).tocsr()
        if result.nnz < len(values):
            raise ValueError(
                "some entries repeat, and a matrix has one cell for them; use `colors`"
            )
        return result.maximum(result.T) if mirrored else result

    def given() -> list[tuple[int, int]]:
        return list(zip(rows.tolist(), columns.tolist(), strict=True))

    def values_named(name: Any) -> Any:
        if name != "value":
            raise ValueError(f'the only count that a matrix has is count="value", not {name!r}')
        return entries.data[kept].tolist()

    return Edges(graph, given, reversible=mirrored, to_matrix=to_matrix, values_named=values_named)


def _is_symmetric(entries: Any) -> bool:
    """In its values, and in what is stored, zeros and repeats included."""
    counts = type(entries)(
        (np.ones(entries.nnz, np.int64), (entries.row, entries.col)), entries.shape
    )
    return all((matrix != matrix.T).nnz == 0 for matrix in (counts.tocsr(), entries.tocsr()))
