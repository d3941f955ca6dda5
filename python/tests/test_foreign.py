"""For a format that is not read, the error has a command, and that gives the graph."""

import json
import shutil
import subprocess

import networkx as nx
import pandas as pd
import pytest

import pyvizing as vz

PATH = nx.path_graph(["a b", "c", "d"])
EDGES = [{"source": u, "target": v} for u, v in PATH.edges]
TEXTS = {
    "node-link": json.dumps({"nodes": [{"id": v} for v in PATH], "links": EDGES}),
    "Cytoscape": json.dumps(nx.cytoscape_data(PATH)),
    "records": json.dumps([{"from": u, "to": v} for u, v in PATH.edges]),
    "lines": "\n".join(map(json.dumps, EDGES)),
    "pandas": pd.DataFrame(EDGES).to_json(),
    "columns": json.dumps(pd.DataFrame(EDGES).to_dict("list")),
    "pairs": json.dumps(list(PATH.edges)),
    "lists": json.dumps(nx.to_dict_of_lists(PATH)),
    "GEXF": "\n".join(nx.generate_gexf(PATH)),
    "DOT": 'graph { "a b" -- c; subgraph x { c -- d } }',
}


@pytest.mark.parametrize("name", TEXTS)
def test_the_advice_works(name, tmp_path):
    if name == "DOT" and not shutil.which("gvpr"):
        pytest.skip("needs Graphviz")
    (tmp_path / "FILE").write_text(TEXTS[name])
    with pytest.raises(vz.InputError) as refusal:
        vz.read(tmp_path / "FILE")
    command = str(refusal.value).split("`")[1].replace("| vizing …", "> edges")
    subprocess.run(command, shell=True, check=True, cwd=tmp_path)
    assert vz.read(tmp_path / "edges").edges() == [("a b", "c"), ("c", "d")]
