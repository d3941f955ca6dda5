"""Coloring in one call."""

from collections.abc import Sequence
from typing import Any

from . import _native
from ._constraints import Pins, constraints_of
from ._files import ReadKeywords, Unpack
from ._forbidden import Forbidden
from ._inputs import GraphKeywords, edges_of
from ._method import method_keywords
from ._progress import running
from ._result import Result, first_color_of
from ._rows import reader_of


def color(
    graph: Any,
    *,
    algorithm: str | None = None,
    epsilon: float | None = None,
    seed: int = 0,
    effort: int | None = None,
    time_limit: float | None = None,
    balance: bool = False,
    group: bool = False,
    max_colors: int | None = None,
    max_class_size: int | None = None,
    pin: Pins | None = None,
    forbid: Forbidden | None = None,
    count: Any = None,
    spread: bool = False,
    first_color: int | None = None,
    color_column: int | str | None = None,
    kappa: int | None = None,
    ell: int | None = None,
    paper_constants: bool = False,
    warm_start: bool = False,
    columns: Sequence[Any] | None = None,
    bipartite: bool | None = None,
    merge_parallel: bool = False,
    directed: bool = False,
    no_guess: bool = False,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    **reading: Unpack[ReadKeywords],
) -> Result:
    """Color the edges so that no two at a vertex share a color, and audit the result.

    In memory every edge gets a color, parallel edges and loops too.

    Args:
        graph: Pairs of hashable things, an m×2 array, a table of pandas, Polars or Arrow, a
            list of records, a graph of NetworkX, rustworkx or igraph, a SciPy sparse matrix, a
            dense one with format="matrix" or count="value", a path, or what `read` returned.
        algorithm: "auto" (the fewest colors; the default), "vizing" (the quickest way to Δ + 1),
            "near-vizing" (Dhawan's, the default with `epsilon`) or "greedy".
        epsilon: ε for "near-vizing" and "greedy", above 0 and at most 1.
        seed: The same graph, options and seed give the same colors.
        effort: Scales the search of "auto" for fewer colors; 0 turns it off.
        time_limit: Search until a proof or for this many seconds, then take the best coloring,
            which can depend on the machine.
        balance: Make the color classes differ in size by at most one edge.
        group: Make `Result.phases` few, without using more colors.
        max_colors: Raise `TooManyColorsError` rather than use more.
        max_class_size: The most edges to a color.
        pin: Colors that must stay, in any form that `verify` takes for its `colors`. An edge
            without a color is free.
        forbid: Colors that must not occur: rows of (vertex, colors) or (u, v, colors), a dict from
            vertices to their colors, a table or a `pathlib.Path`. Colors are a number, a list, a
            range or text such as "3-5", and "*" is every vertex. With `pin` or `forbid`, a color
            may stay empty.
        count: How many parallel edges each edge stands for: a number for each, a dict like
            `Result.as_dict`, the name of a column or an attribute, or "value" for a matrix. The
            result has every copy.
        spread: Give parallel edges colors far apart, without using more. With `directed`, home and
            away alternate too.
        first_color: The number from which colors count, in `pin`, `forbid` and the result.
            By default 0, or that of a `Result` given as `pin`.
        color_column: The column that holds the color in a table of `pin` or `forbid`: its name,
            or its place from 1.
        kappa: κ for "near-vizing", the most colors sampled for one edge.
        ell: ℓ for "near-vizing", the length at which paths are cut.
        paper_constants: Take κ and ℓ from the paper's theorem.
        warm_start: Start "near-vizing" with a quick first pass, which is several times as fast.
        columns: The two columns of a frame or file that hold the ends.
        bipartite: Whether first and second ends are different things, so that (1, 1) is no loop.
        merge_parallel: Give all edges between two vertices one color, as for arcs in both
            directions.
        directed: The order of an edge's ends matters, as for home and away: a pin or a forbidden
            color for (a, b) does not hold for (b, a).
        no_guess: Raise `InputError` where a file, a pin or a forbidden color would bring a warning.
        memory: Bytes to stay within, or a size such as "4G".
        threads: The most threads to use; results never depend on it.
        progress: Show a bar.
        **reading: For a path, the other keywords of `read`.

    >>> import itertools, pyvizing as vz
    >>> league = vz.color(itertools.combinations("ABCDEF", 2))
    >>> league.color_count, [len(games) for games in league.classes()]
    (5, [3, 3, 3, 3, 3])
    """
    method = method_keywords(
        algorithm=algorithm,
        epsilon=epsilon,
        seed=seed,
        effort=effort,
        time_limit=time_limit,
        balance=balance,
        group=group,
        max_colors=max_colors,
        kappa=kappa,
        ell=ell,
        paper_constants=paper_constants,
        warm_start=warm_start,
        memory=memory,
    )
    keywords = GraphKeywords(
        columns, bipartite, count, merge_parallel, directed, no_guess, reading, memory
    )
    with running(threads, progress) as run:
        edges = edges_of(graph, keywords, run)
        reader = reader_of(edges, first_color_of(first_color, pin), color_column, no_guess)
        constraints, notes = constraints_of(reader, max_class_size, pin, forbid, spread)
        solution = _native.solve(edges.graph, method, constraints, run)
        return Result(edges, solution, reader.first_color, notes)
