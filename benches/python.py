"""Times pyvizing beside rustworkx on the same PyGraph, conversion included.

Run it with a release build installed: pip install . rustworkx networkx && python benches/python.py
"""

import statistics
import time
from collections.abc import Callable

import networkx as nx
import rustworkx as rx

import pyvizing as vz

# The degree, the number of edges, and how often to time each graph.
SIZES = [(4, 1_000, 101), (16, 200_000, 3)]
SEEDS = range(3)


def seconds(color: Callable[[rx.PyGraph], object], graph: rx.PyGraph) -> float:
    start = time.perf_counter()
    color(graph)
    return time.perf_counter() - start


def regular_graph(degree: int, edges: int, seed: int) -> rx.PyGraph:
    graph = rx.PyGraph()
    pairs = nx.random_regular_graph(degree, 2 * edges // degree, seed).edges()
    graph.extend_from_edge_list(list(pairs))
    return graph


def main() -> None:
    print("| Graph | pyvizing | rustworkx | Times as fast |\n| --- | --- | --- | --- |")
    for degree, edges, rounds in SIZES:
        ours = []
        theirs = []
        our_colors = their_colors = 0
        for seed in SEEDS:
            graph = regular_graph(degree, edges, seed)
            our_colors = max(our_colors, vz.color(graph).color_count)
            their_colors = max(
                their_colors, 1 + max(rx.graph_misra_gries_edge_color(graph).values())
            )
            for _ in range(rounds):
                ours.append(seconds(vz.color, graph))
                theirs.append(seconds(rx.graph_misra_gries_edge_color, graph))
        ratio = statistics.median(slow / fast for fast, slow in zip(ours, theirs, strict=True))
        print(
            f"| {degree}-regular, {edges:,} edges "
            f"| {1000 * statistics.median(ours):.2f} ms, {our_colors} colors "
            f"| {1000 * statistics.median(theirs):.2f} ms, {their_colors} colors | {ratio:.1f} |"
        )


if __name__ == "__main__":
    main()
