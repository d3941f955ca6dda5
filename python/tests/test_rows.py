"""Colors for edges in every form, and what may silently mean something else."""

import copy
import io
import pickle
import typing

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx as rx
import scipy.sparse as sp

import pyvizing as vz

pytestmark = pytest.mark.filterwarnings("error")

PATH = [("a", "b"), ("b", "c"), ("c", "d")]
SIDES = ("home", "away")
FIXTURES = pd.DataFrame(PATH, columns=list(SIDES)).assign(city="X", round=[5, None, None])


def test_attributes_and_columns_go_by_name(tmp_path):
    graph = nx.cycle_graph(5)
    nx.set_edge_attributes(graph, 0, "color")
    assert len(vz.verify(graph, "color").clashes) == 5
    assert len(vz.verify(graph, graph.edges(data="color")).clashes) == 5
    with pytest.raises(ValueError, match="no edge has that attribute"):
        vz.color(graph, pin="colour")

    FIXTURES.to_csv(tmp_path / "games.csv", index=False)
    for source in (FIXTURES, pa.table(FIXTURES), tmp_path / "games.csv"):
        assert vz.color(source, columns=SIDES, pin="round").colors[0] == 5
        with pytest.raises(ValueError, match="asks for"):
            vz.color(source, columns=SIDES, pin="rond")
    lessons = FIXTURES.assign(n=[2, 1, 1], round=[None, 5, None])
    assert vz.color(lessons, columns=SIDES, count="n", pin="round").colors[2] == 5


def test_results_are_matched_by_edge():
    assert vz.verify(PATH, vz.color([PATH[0], PATH[2], PATH[1]]))
    assert not vz.verify(PATH, vz.color([(1, 2), (2, 3), (3, 4)]))
    checks = sp.csr_array([[1, 1, 0, 1], [0, 1, 1, 1]])
    for matrix in (checks, checks.T @ checks):
        result = vz.color(matrix, first_color=1)
        assert vz.verify(matrix, result) and vz.verify(matrix, result.to_sparse())
        assert vz.verify(matrix, matrix.astype(bool).astype(int)).clashes


def test_pins_follow_edges_whose_indices_change():
    graph = igraph.Graph([(0, 1), (1, 2), (2, 3)])
    old = vz.color(graph, pin=[4, 5, 6])
    graph.delete_edges([0])
    graph.add_edge(0, 3)
    new = vz.color(graph, pin=old)
    assert new.colors.tolist() == [5, 6, 0] and "no edge 0–1" in new.notes[0]


def test_pins_keep_to_their_parallel_edges():
    graph = rx.PyGraph()
    graph.extend_from_edge_list([(0, 1)] * 3)
    old = vz.color(graph, pin=[4, 5, 6])
    graph.remove_edge_from_index(0)
    with pytest.warns(vz.LimitWarning, match="no edge 0"):
        assert vz.color(graph, pin=old).as_dict() == {1: 5, 2: 6}


def test_a_series_is_aligned_by_its_index():
    frame = FIXTURES.assign(round=[0, 1, 0])
    assert vz.verify(frame, frame["round"].sort_values(), columns=SIDES)
    assert vz.verify(frame, frame.set_index(["away", "home"])["round"].sort_values(), columns=SIDES)
    assert not vz.verify(PATH, pd.Series({PATH[0]: 0, PATH[2]: 1, PATH[1]: 0}))


def test_tuples_are_colors_only_where_they_cannot_be_rows():
    assert vz.verify(PATH, [("Mon", 1), ("Mon", 2), ("Tue", 1)])
    assert vz.verify(PATH, [(255, 0, 0), (255, 0, 0), (0, 0, 255)]).clashes
    assert vz.verify(PATH, dict.fromkeys(PATH, 0).items()).clashes
    for rows in ([(u.upper(), v.upper(), 0) for u, v in PATH], PATH):
        with pytest.raises(ValueError, match=r"row.? of \(u, v, color\)"):
            vz.verify(PATH, rows)
    with pytest.raises(ValueError, match="cannot tell"):
        vz.verify(rx.generators.path_graph(4), [(10, 0), (11, 0), (12, 0)])


def test_an_uncertain_column_is_warned_of_or_refused():
    table = pd.DataFrame(PATH, columns=list(SIDES)).assign(xq=[4, 5, 6], yq=[0, 1, 2])
    with pytest.warns(vz.LimitWarning, match="color_column=3") as caught:
        vz.color(PATH, pin=table)
    assert vz.color(PATH, pin=table, **caught[0].message.cure).colors.tolist() == [4, 5, 6]
    with pytest.raises(vz.InputError, match="no_guess"):
        vz.color(PATH, pin=table, no_guess=True)
    with pytest.raises(vz.InputError, match="which column"):
        vz.verify(PATH, table)
    assert vz.verify(PATH, table, color_column="xq")


def test_a_frame_of_pins_has_its_ends_as_the_graph_does():
    games = pd.DataFrame({"target": ["b", "a"], "source": ["a", "b"]})
    pins = games.assign(color=[0, 5])[["color", "source", "target"]]
    assert vz.color(games, pin=pins).colors.tolist() == [0, 5]


@pytest.mark.parametrize(
    "forbid",
    [
        [("a", 0, 1, 2)],
        [("a", "0-2")],
        {"a": range(3)},
        {("b", "a"): [0, range(1, 3)]},
        pd.Series({"a": [0, 1, 2]}),
        pd.DataFrame({"period": [0, 1, 2], "teacher": "a"}),
        pl.DataFrame({"team": ["a", "b"], "rounds": ["0, 1-2", None]}),
        [("*", range(3))],
    ],
)
def test_forbidden_colors_come_in_any_form(forbid):
    assert vz.color(PATH[:1], forbid=forbid).colors.tolist() == [3]


def test_a_stranger_is_never_taken_for_a_vertex():
    with pytest.warns(vz.LimitWarning, match="did you mean 'Birch'"):
        vz.color([("Ash", "Birch")], forbid={"brich": 0})
    for graph, node in [([("1", "2")], 1), (np.array([[1, 2]]), "1")]:
        with pytest.warns(vz.LimitWarning, match="no vertex"):
            assert vz.color(graph, forbid={node: 0}).color_count == 1


def test_colors_may_count_from_one(tmp_path):
    result = vz.color(PATH, first_color=1, pin={("c", "b"): 1}, forbid={"a": 2})
    assert result.colors.tolist() == [3, 1, 2] and result.classes()[0] == [("b", "c")]
    assert vz.color(PATH, pin=result, first_color=0).colors.tolist() == [2, 0, 1]
    result.write(tmp_path / "rounds.csv")
    assert "a,b,3" in (tmp_path / "rounds.csv").read_text()
    with pytest.raises(ValueError, match="below 1"):
        vz.verify(PATH, [0, 1, 0], first_color=1)
    assert "first_color=1" in vz.color(PATH, pin=[("a", "b", 1), ("b", "c", 2)]).notes[0]


def test_counts_may_be_keyed():
    assert len(vz.color(rx.generators.path_graph(3), count={1: 3, 0: 1}).colors) == 4
    assert vz.color(PATH[:2], count={("c", "b"): 2, ("a", "b"): 0}).edges() == [("b", "c")] * 2
    assert vz.color(igraph.Graph([(0, 1)], edge_attrs={"n": [2]}), count="n").color_count == 2
    with pytest.raises(ValueError, match="none for edge 1"):
        vz.color(PATH[:2], count={("a", "b"): 2})


def test_arcs_in_both_directions_can_be_merged():
    arcs = nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 1)])
    result = vz.color(arcs, merge_parallel=True, pin={(2, 1): 0})
    assert result.as_dict() == {(0, 1): 1, (1, 0): 1, (1, 2): 0, (2, 1): 0}
    assert result.classes() == [[(1, 2)], [(0, 1)]]
    for colors in (result, result.colors, result.as_dict()):
        assert vz.verify(arcs, colors, merge_parallel=True) and not vz.verify(arcs, colors)
    assert vz.verify(arcs, [0, 2, 1, 1], merge_parallel=True).unknown == [(1, 0)]


def test_data_that_may_mean_another_graph_is_warned_of():
    text = "u,v\n1,2\n2,3\n3,X\n"
    for frame in (pd.read_csv(io.StringIO(text)), pl.read_csv(text.encode())):
        with pytest.warns(vz.GraphWarning, match="number 2 and the text '2'"):
            vz.color(frame)
    with pytest.warns(vz.GraphWarning, match="eliminate_zeros"):
        vz.color(sp.coo_array(([1, 0], ([0, 0], [0, 1])), shape=(1, 2)))


def test_mappings_are_read_rightly_or_refused():
    records = [{"source": "a", "target": "b"}, {"target": "d", "source": "c"}]
    assert vz.color(records).edges() == [("a", "b"), ("c", "d")]
    grid = nx.grid_2d_graph(3, 3)
    for edges in (grid.edges, dict.fromkeys(grid.edges, 0.5), dict(grid.edges)):
        assert vz.color(edges).edges() == list(grid.edges)
    neighbors = {node: tuple(grid[node]) for node in grid}
    for nodes in (grid.adj, grid.nodes, nx.to_dict_of_dicts(grid), neighbors):
        with pytest.raises(TypeError, match="neighbors"):
            vz.color(nodes)


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_text_columns_keep_their_labels_apart(dtype):
    pairs = [("a\0b", "c"), ("a\0d", "e")]
    frame = pd.DataFrame(pairs, dtype="string[pyarrow]").astype(dtype)
    for table in (frame, pa.table(frame), pl.from_pandas(frame)):
        result = vz.color(table)
        assert result.edges() == pairs and result.color_count == 1


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))]
)
def test_results_and_graphs_survive_a_copy(clone, tmp_path):
    (tmp_path / "graph.txt").write_text("a b\nb 7\n")
    graph = vz.read(tmp_path / "graph.txt")
    assert clone(graph).edges() == graph.edges()
    for result in [
        vz.color(clone(graph), pin=[3, None], first_color=1),
        vz.color(FIXTURES, columns=SIDES, count=[2, 0, 1], bipartite=True),
        vz.color(rx.generators.cycle_graph(5)),
        vz.color(nx.DiGraph([(1, "1"), ("1", 1)]), merge_parallel=True),
        vz.color(sp.csr_array([[1, 1, 0]])),
    ]:
        twin = clone(result)
        assert (twin.classes(), twin.proof, repr(twin)) == (
            result.classes(),
            result.proof,
            repr(result),
        )
        assert twin._repr_svg_() == result._repr_svg_() and not twin.colors.flags.writeable
    assert twin.to_sparse().toarray().tolist() == result.to_sparse().toarray().tolist()
    with pytest.raises(ValueError, match="same file"):
        clone(vz.color(graph)).write(tmp_path / "graph.txt")


def test_type_hints_resolve():
    for function in (vz.color, vz.verify, vz.read):
        assert "return" in typing.get_type_hints(function)


def test_constraint_warnings_keep_their_older_name():
    with pytest.warns(vz.LimitWarning) as caught:
        vz.color(PATH, pin={("a", "z"): 0})
    assert caught[0].category is vz.ConstraintWarning


def test_steps_add_up_and_survive_a_copy():
    result = vz.color([(u, v) for u in range(7) for v in range(u)], forbid={0: [1]})
    steps = result.steps
    assert (steps[0].name, steps[0].uncolored_before, steps[-1].uncolored_after) == ("sweep", 21, 0)
    assert steps[-1].name == "evictions" and steps[-1].colors == result.color_count
    assert pickle.loads(pickle.dumps(result)).steps == steps


def test_numbered_colors_are_not_taken_for_tuples():
    with pytest.raises(ValueError, match="cannot tell"):
        vz.verify(PATH, list(enumerate([0, 0, 0])))


def test_a_result_keeps_its_first_color():
    result = vz.color(PATH, first_color=1)
    assert not vz.verify(PATH, result, forbid={"a": [int(result.colors[0])]})
    assert vz.color(PATH, pin=result).colors.tolist() == result.colors.tolist()


def test_frames_may_be_empty_or_have_their_ends_in_the_index():
    assert vz.color(PATH, pin=pd.DataFrame(), forbid=pd.DataFrame()).color_count == 2
    rows = pd.DataFrame(PATH, columns=["source", "target"]).assign(color=[0, 0, 1])
    assert vz.verify(PATH, rows.set_index(["source", "target"])).clashes


def test_the_items_of_a_dict_forbid_as_it_does():
    assert vz.color(PATH, forbid=[(("a", "b"), [0, 1])]).colors[0] == 2
