"""Between the caller's vertices, which are called nodes here, and the library's labels."""

import numbers
import re
from collections.abc import Hashable
from functools import cached_property
from typing import Any

from ._columns import is_missing

_MAX_LABEL_LEN = 1000
_WHOLE_NUMBER = re.compile(r"-?[0-9]+")


class Naming:
    """Nodes that are their own labels, as those of a file are."""

    #: Whether a node that is a whole number has that number as its label.
    keeps_numbers = True

    def node(self, label: int | str, space: int) -> Any:
        """The node that has a label in id space 0 or 1."""
        return label

    def label(self, node: Any, space: int) -> str:
        """The label of a node. One that the graph lacks gets a label that the graph lacks too."""
        return str(int(node)) if _is_whole(node) else _label_of_stranger(node)


class Numbers(Naming):
    """Nodes that are whole numbers, as in an array, a matrix, rustworkx and igraph."""

    def node(self, label: int | str, space: int) -> int:
        return int(label)

    def label(self, node: Any, space: int) -> str:
        label = super().label(node, space)
        return _with_type(node) if _WHOLE_NUMBER.fullmatch(label) and not _is_whole(node) else label


class Nodes:
    """The nodes of one id space, which may be listed more than once, and their labels."""

    def __init__(self, nodes: list[Any]) -> None:
        self._nodes = nodes
        self._are_own_labels = set(map(type, nodes)) == {str} and _are_storable(nodes)

    def labels(self, nodes: list[Any]) -> list[str]:
        return nodes if self._are_own_labels else list(map(self.label_of.__getitem__, nodes))

    @cached_property
    def label_of(self) -> dict[Hashable, str]:
        try:
            nodes = list(dict.fromkeys(self._nodes))
        except TypeError as error:
            raise TypeError(f"the ends of an edge must be hashable: {error}") from None
        return dict(zip(nodes, _labels(nodes), strict=True))

    @cached_property
    def node_of(self) -> dict[str, Hashable]:
        return dict(zip(self.label_of.values(), self.label_of, strict=True))


class Objects(Naming):
    """Nodes that are any hashable things, so that `1` is not `"1"`."""

    keeps_numbers = False

    def __init__(self, rows: Nodes, columns: Nodes) -> None:
        self._spaces = (rows, columns)

    def node(self, label: int | str, space: int) -> Hashable:
        return self._spaces[space].node_of[str(label)]

    def label(self, node: Any, space: int) -> str:
        own = self._spaces[space]
        other = self._spaces[1 - space]
        try:
            if node in own.label_of:
                return own.label_of[node]
            if node in other.label_of and other.label_of[node] not in own.node_of:
                return other.label_of[node]
        except TypeError:
            return _with_type(node)
        label = _label_of_stranger(node)
        return _with_type(node) if label in own.node_of or label in other.node_of else label


def _is_whole(node: Any) -> bool:
    is_a_float = isinstance(node, float) and node.is_integer()
    return is_a_float or isinstance(node, numbers.Integral)


def _label_of_stranger(node: Any) -> str:
    label = str(node)
    return label if _are_storable([label]) else _with_type(node)


def _with_type(node: Any) -> str:
    return f"{ascii(node)[:_MAX_LABEL_LEN]} ({type(node).__name__})"


def _labels(nodes: list[Hashable]) -> list[str]:
    """The names for messages and files: each node's `str`, if those tell the nodes apart."""
    if not set(map(type, nodes)) <= {str, int, tuple}:
        for node in filter(is_missing, nodes):
            raise ValueError(f"{node!r} cannot be the end of an edge; drop or fill it in")
    for name in (str, repr):
        labels = list(map(name, nodes))
        if len(set(labels)) == len(nodes) and _are_storable(labels):
            return labels
    return [f"{place}:{ascii(node)[:_MAX_LABEL_LEN]!a}" for place, node in enumerate(nodes)]


def _are_storable(labels: list[str]) -> bool:
    try:
        # UTF-8 has no place for a lone surrogate.
        text = "".join(labels).encode()
    except UnicodeEncodeError:
        return False
    longest = max(map(len, labels), default=0)
    return all(labels) and longest <= _MAX_LABEL_LEN and b"\0" not in text
