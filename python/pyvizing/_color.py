"""Coloring in one call."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _checks, _native
from ._files import ReadKeywords
from ._inputs import edges_of
from ._limits import Forbidden, Pins, limits_of
from ._progress import running
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


def color(
    graph: Any,
    *,
    algorithm: str | None = None,
    epsilon: float | None = None,
    seed: int = 0,
    effort: int | None = None,
    balance: bool = False,
    max_colors: int | None = None,
    max_class_size: int | None = None,
    pin: Pins | None = None,
    forbid: Forbidden | None = None,
    count: Any = None,
    spread: bool = False,
    kappa: int | None = None,
    ell: int | None = None,
    paper_constants: bool = False,
    warm_start: bool = False,
    columns: Sequence[Any] | None = None,
    bipartite: bool | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    **reading: Unpack[ReadKeywords],
) -> Result:
    """Color the edges so that no two at a vertex share a color, and audit the result.

    In memory every edge gets a color, parallel edges and loops too. Directions are ignored.

    Args:
        graph: Pairs of hashable things, an m×2 array, a pandas or Polars frame, a graph of
            NetworkX, rustworkx or igraph, a SciPy sparse matrix, a path, or what `read` returned.
        algorithm: "auto" (the fewest colors; the default), "vizing" (the quickest way to Δ + 1),
            "near-vizing" (Dhawan's, the default with `epsilon`) or "greedy".
        epsilon: ε for "near-vizing" and "greedy", above 0 and at most 1.
        seed: The same graph, options and seed give the same colors.
        effort: Scales the search of "auto" for fewer colors; 0 turns it off.
        balance: Make the color classes differ in size by at most one edge.
        max_colors: Raise `TooManyColorsError` rather than use more.
        max_class_size: The most edges to a color.
        pin: Colors that must stay: rows of (u, v, color), a dict like `Result.as_dict`, an earlier
            `Result`, or a color or None for each edge in order.
        forbid: Colors that must not occur: rows of (vertex, color) or (u, v, color), or a dict from
            vertices to their colors. With `pin` or `forbid`, a color may stay empty.
        count: How many parallel edges each edge stands for: a number for each, or the name of a
            column, of a NetworkX attribute, or "value" for a matrix. The result has every copy.
        spread: Give parallel edges colors far apart, without using more.
        kappa: κ for "near-vizing", the most colors sampled for one edge.
        ell: ℓ for "near-vizing", the length at which paths are cut.
        paper_constants: Take κ and ℓ from the paper's theorem.
        warm_start: Start "near-vizing" with a quick first pass, which is several times as fast.
        columns: The two columns of a frame or file that hold the ends.
        bipartite: Whether first and second ends are different things, so that (1, 1) is no loop.
        memory: Bytes to stay within, or a size such as "4G".
        threads: The most threads to use; results never depend on it.
        progress: Show a bar.
        **reading: For a path, the other keywords of `read`.

    >>> import itertools, pyvizing as vz
    >>> league = vz.color(itertools.combinations("ABCDEF", 2))
    >>> league.color_count, [len(games) for games in league.classes()]
    (5, [3, 3, 3, 3, 3])
    """
    keywords = {
        "algorithm": _checks.text("algorithm", algorithm),
        "seed": _checks.whole("seed", seed, bits=64) or 0,
        "max_colors": _checks.whole("max_colors", max_colors),
        "balance": bool(balance),
        "effort": _checks.whole("effort", effort),
        "epsilon": None if epsilon is None else float(epsilon),
        "kappa": _checks.whole("kappa", kappa, bits=64),
        "ell": _checks.whole("ell", ell, bits=64),
        "paper_constants": bool(paper_constants),
        "warm_start": bool(warm_start),
        "memory": _checks.size(memory),
    }
    with running(threads, progress) as run:
        edges = edges_of(graph, columns, bipartite, reading, run, memory, count)
        limits = limits_of(edges, max_class_size, pin, forbid, spread)
        return Result(edges, _native.solve(edges.graph, keywords, limits, run))
