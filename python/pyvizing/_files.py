"""Graphs in files."""

import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypedDict

from . import _checks, _native
from ._edges import Edges, Origin
from ._errors import ReadWarning, Told, warn
from ._naming import Naming
from ._progress import running

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    # Python 3.10 lacks it, and at run time a hint need only resolve.
    from typing import Optional as Unpack  # noqa: F401

Path = str | os.PathLike[str]


class ReadKeywords(TypedDict, total=False):
    """The keywords of `read` that `color` and `verify` only pass on."""

    format: str | None
    delimiter: str | None
    header: bool | None
    encoding: str | None
    pick: int | str | None
    multigraph: bool
    strict: bool
    ignore_counts: bool
    temp_dir: Path | None
    mmap: bool


class Graph:
    """A graph that `read` took from a file.

    Attributes:
        vertex_count: The number of vertices, isolated ones included.
        edge_count: The number of edges.
        max_degree: The most edges at one vertex.
        self_loops: How many loops were dropped.
        duplicates: How many repeats were merged.
        read_as: The format, and for a table its header, columns and first edge.
        notes: The reader's notes and warnings.
    """

    def __init__(self, graph: _native.Graph, origin: Origin) -> None:
        self.vertex_count = graph.vertex_count
        self.edge_count = graph.edge_count
        self.max_degree = graph.max_degree
        self.self_loops = graph.self_loops
        self.duplicates = graph.duplicates
        self.read_as = graph.read_as
        self.notes = Told(*graph.told()).notes
        self._edges = Edges(
            graph, None, Naming(), graph.is_directed, notes=self.notes, origin=origin
        )

    def edges(self) -> list[tuple[int | str, int | str]]:
        """The two labels of each edge, in the order of a result's colors: sorted by label."""
        return list(self._edges.given)

    def __repr__(self) -> str:
        return f"<Graph of {self.vertex_count:,} vertices and {self.edge_count:,} edges>"


def read(
    path: Path,
    *,
    format: str | None = None,
    columns: Sequence[int | str] | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    pick: int | str | None = None,
    multigraph: bool = False,
    directed: bool = False,
    count: int | str | None = None,
    bipartite: bool | None = None,
    no_guess: bool = False,
    strict: bool = False,
    ignore_counts: bool = False,
    memory: int | str | None = None,
    temp_dir: Path | None = None,
    mmap: bool = True,
    threads: int | None = None,
    progress: bool = False,
) -> Graph:
    """Read any file that the `vizing` command reads, recognizing it by content.

    The keywords are the command's flags; `format` is `--from`, and `columns` are names or count
    from 1. As there, loops are dropped, and repeats are merged unless `multigraph` or `directed`.
    A CSR file is mapped, so another program that shortens it ends your process; `mmap=False` copies
    it instead.

    Each guess that may be wrong brings a `ReadWarning`, or with `no_guess` an `InputError`.

    >>> import pathlib, pyvizing as vz, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "games.csv")
    ...     _ = path.write_text("week,home,away\\n1,Ajax,Bury\\n2,Cork,Ajax\\n")
    ...     graph = vz.read(path)
    >>> graph.edges()
    [('Ajax', 'Bury'), ('Ajax', 'Cork')]
    """
    keywords = {
        "format": _checks.text("format", format),
        "columns": None
        if columns is None
        else tuple(_checks.column("columns", one) for one in _checks.two_columns(columns)),
        "delimiter": _checks.text("delimiter", delimiter),
        "header": None if header is None else bool(header),
        "encoding": _checks.text("encoding", encoding),
        "pick": None if isinstance(pick, str) else _checks.whole("pick", pick, least=1),
        "pick_name": pick if isinstance(pick, str) else None,
        "multigraph": bool(multigraph),
        "directed": bool(directed),
        "count": _checks.column("count", count),
        "bipartite": None if bipartite is None else bool(bipartite),
        "no_guess": bool(no_guess),
        "strict": bool(strict),
        "ignore_counts": bool(ignore_counts),
        "memory": _checks.size(memory),
        "temp_dir": None if temp_dir is None else os.fsdecode(temp_dir),
        "mmap": bool(mmap),
    }
    with running(threads, progress) as run:
        graph = _native.read(os.fsdecode(path), keywords, run)
    for message, cure in Told(*graph.told()).doubts:
        warn(ReadWarning(f"{os.fsdecode(path)}: {message}", cure))
    of_the_table = {name: keywords[name] for name in ("columns", "count", "delimiter", "encoding")}
    return Graph(graph, Origin(keywords=of_the_table, column_names=graph.column_names))
