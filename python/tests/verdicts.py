"""The Python side of `tests/all/audit/agreement.rs`: audits each case in every form."""

import json
import sys
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import rustworkx as rx
from scipy.sparse import coo_array

import pyvizing as vz


def node(label):
    return int(label) if label.isdigit() else label


def triples(rows):
    return [(node(u), node(v), color) for u, v, color in rows]


def saved(name, text):
    Path(name).write_text(text)
    return Path(name)


def graphs(edges):
    frame = pd.DataFrame(edges, columns=["home", "away"])
    forms = {
        "pairs": edges,
        "array": np.array(edges),
        "pandas": frame,
        "arrow": pa.table(frame),
        "networkx": nx.MultiGraph(edges),
    }
    if isinstance(edges[0][0], int):
        forms["igraph"] = igraph.Graph(edges)
        forms["rustworkx"] = rx.PyGraph()
        forms["rustworkx"].extend_from_edge_list(edges)
    return forms


def colored(rows, first_color):
    """Some rows in every form that can hold them."""
    wide = pd.DataFrame(rows, columns=["home", "away", "Round Number"]).assign(pitch=1)
    wide = wide[["Round Number", "away", "pitch", "home"]]
    forms = {
        "rows": rows,
        "array": np.array(rows, object),
        "pandas": wide,
        "polars": pl.from_pandas(wide),
        "arrow": pa.table(wide),
        "records": wide.to_dict("records"),
        "series": pd.Series([row[2] for row in rows], index=[row[:2] for row in rows]),
    }
    by_ends = {(u, v): color for u, v, color in rows}
    if len(by_ends) == len(rows):
        forms["dict"] = by_ends
    u, v, colors = map(np.array, zip(*rows, strict=True))
    if u.dtype.kind == "i":
        # In one triangle, no entry passes for the mirror image of another.
        cells = np.minimum(u, v), np.maximum(u, v)
        forms["sparse"] = coo_array((colors - first_color + 1, cells))
    return forms


def forbidden(case):
    rows = [(node(vertex), colors) for vertex, colors in case["absences"]] + triples(case["bans"])
    table = [(row[0], row[1] if len(row) == 3 else None, str(row[-1])) for row in rows]
    return [
        rows,
        {row[0] if len(row) == 2 else row[:2]: row[-1] for row in rows},
        pd.DataFrame(table, columns=["home", "away", "round"]),
        saved("forbidden", case["forbidden_file"]),
    ]


def verdicts(case):
    first_color = case["first_color"]
    edges = [tuple(map(node, edge)) for edge in case["edges"]]
    colorings = colored(triples(case["rows"]), first_color)
    pins = list(colored(triples(case["pins"]), first_color).values())
    for number, (coloring, pin) in enumerate(case["files"]):
        colorings[f"file {number}"] = saved(f"coloring{number}", coloring)
        pins.append(saved(f"pins{number}", pin))
    forbids = forbidden(case)

    found = {}
    for turn, (kind, graph) in enumerate(graphs(edges).items()):
        for step, (form, coloring) in enumerate(colorings.items(), turn):
            limits = {"pin": pins[step % len(pins)], "forbid": forbids[step % len(forbids)]}
            verdict = vz.verify(graph, coloring, first_color=first_color, no_guess=True, **limits)
            found[f"{form} on {kind}"] = verdict.valid
    return found


if __name__ == "__main__":
    warnings.simplefilter("error")
    json.dump([verdicts(case) for case in json.load(sys.stdin)], sys.stdout)
