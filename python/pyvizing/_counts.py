"""Edges that stand for several parallel ones each."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from . import _checks
from ._edges import Edges
from ._progress import Run


def is_a_name(count: Any) -> bool:
    """Whether `count` says where the counts are, and is not the counts themselves."""
    return isinstance(count, str) or not isinstance(count, Iterable)


def repeated(edges: Edges, count: Any, run: Run) -> Edges:
    """The graph that has each of the `edges` as often as its count says, side by side."""
    if is_a_name(count):
        if edges.values_named is None:
            raise TypeError(f"this graph has nothing named {count!r}; give count= a number an edge")
        count = edges.values_named(count)
    counts = [_checks.countable("count", value) for value in count]

    def list_edges() -> list[Any]:
        return [edge for edge, times in zip(edges.given, counts, strict=True) for _ in range(times)]

    graph = edges.graph.repeated(np.array(counts, np.uint32), run)
    return replace(edges, graph=graph, list_edges=list_edges, to_matrix=None)
