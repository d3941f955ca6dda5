"""Every kind of graph, against a checker that shares nothing with the package."""

import itertools
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx
import scipy.sparse as sp

import pyvizing as vz

SEEDS = range(8)


def random_pairs(seed, vertices=9, edges=30):
    """With loops and repeats."""
    dice = random.Random(seed)
    return [(dice.randrange(vertices), dice.randrange(vertices)) for _ in range(edges)]


def check(result, ends, keys=None):
    """`ends` has the two vertices of each edge, and `keys` what the caller calls it."""
    keys = ends if keys is None else keys
    colors = result.colors.tolist()
    taken = [(end, color) for pair, color in zip(ends, colors, strict=True) for end in set(pair)]
    assert len(taken) == len(set(taken))
    assert set(colors) == set(range(result.color_count))
    degrees = [sum(vertex in pair for pair in ends) for vertex in set(itertools.chain(*ends))]
    assert max(degrees, default=0) <= result.lower_bound <= result.color_count
    assert result.optimal

    colored = list(zip(keys, colors, strict=True))
    assert result.edges() == keys
    assert result.classes() == [
        [key for key, color in colored if color == wanted] for wanted in range(result.color_count)
    ]
    if len(set(keys)) == len(keys):
        assert result.as_dict() == dict(colored)
    else:
        with pytest.raises(ValueError, match="`colors`"):
            result.as_dict()


def two_sides(pairs):
    return [(("row", u), ("column", v)) for u, v in pairs]


class Opaque:
    def __repr__(self):
        return "all alike"


@pytest.mark.parametrize("seed", SEEDS)
def test_pairs_of_anything(seed):
    things = [1, "1", (1,), frozenset([1]), 1.5, "", "a\0\ud800", Opaque(), Opaque()]
    pairs = [(things[u], things[v]) for u, v in random_pairs(seed)]
    check(vz.color(pairs), pairs)
    check(vz.color(iter(pairs)), pairs)
    check(vz.color(pairs, bipartite=True), two_sides(pairs), pairs)


def test_each_edge_comes_back_as_it_was_given():
    edges = [[1, 2], frozenset("ab"), iter("xy")]
    result = vz.color(edges)
    assert result.classes() == [[[1, 2], frozenset("ab"), ("x", "y")]]
    assert result.as_dict() == {(1, 2): 0, frozenset("ab"): 0, ("x", "y"): 0}


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", ">u2", "i4", "u4", "i8", ">i8", "u8"])
def test_integer_arrays_of_any_type_sign_and_stride(dtype):
    least, most = np.iinfo(dtype).min, np.iinfo(dtype).max
    ids = [least, least + 1, most - 1, most, 3, 4, 5, 6, 7]
    pairs = [(ids[u], ids[v]) for u, v in random_pairs(1)]
    array = np.array(pairs, dtype)
    wide = np.repeat(array, 2, axis=1)
    for view in (array, np.asfortranarray(array), wide[:, ::2], array[::-1].copy()[::-1]):
        check(vz.color(view), pairs)
    result = vz.color(array)
    assert set(result.proof.vertices) <= set(ids)
    array[:] = 0
    check(result, pairs)


def test_other_arrays():
    check(vz.color(np.array([[1.0, 2.0], [2.0, -3.0]])), [(1, 2), (2, -3)])
    check(vz.color(np.array([["a", "b"], ["b", "c"]])), [("a", "b"), ("b", "c")])
    for empty in (
        [],
        np.empty((0, 2), int),
        np.array([]),
        nx.Graph(),
        rx.PyGraph(),
        igraph.Graph(3),
    ):
        check(vz.color(empty), [])


@pytest.mark.parametrize("library", [pd, pl])
@pytest.mark.parametrize("name", [int, str, lambda vertex: -vertex])
def test_frames(library, name):
    pairs = [(name(u), name(v)) for u, v in random_pairs(2)]
    first, second = map(list, zip(*pairs, strict=True))
    check(vz.color(library.DataFrame({"a": first, "b": second})), pairs)
    check(vz.color(library.DataFrame({"w": first, "Source": first, "Target": second})), pairs)
    frame = library.DataFrame({"w": [0.5] * len(pairs), "b": second, "a": first})
    check(vz.color(frame, columns=["a", "b"]), pairs)
    check(vz.color(frame, columns=("a", "b"), bipartite=True), two_sides(pairs), pairs)
    with pytest.raises(ValueError, match="columns="):
        vz.color(frame)


def test_columns_of_different_types_keep_their_values():
    frame = pd.DataFrame({"a": np.array([2**64 - 1, 1], "u8"), "b": np.array([-1, 1], "i8")})
    check(vz.color(frame), [(2**64 - 1, -1), (1, 1)])
    assert vz.color(frame).color_count == 1
    assert vz.color(pd.DataFrame({"a": [1, 2], "b": ["2", "1"]})).color_count == 1
    assert vz.color(pd.DataFrame({"a": [1, 2], "b": [2, 3]}, dtype="Int64")).color_count == 2


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx(kind, seed):
    graph = kind([((u, "x"), (v, "x")) for u, v in random_pairs(seed)])
    graph.add_node("alone")
    keys = list(graph.edges)
    result = vz.color(graph)
    check(result, [key[:2] for key in keys], keys)
    assert all(vertex in graph for vertex in result.proof.vertices)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", [rx.PyGraph, rx.PyDiGraph])
def test_rustworkx_with_gaps(kind, seed):
    graph = kind()
    graph.extend_from_edge_list(random_pairs(seed))
    graph.remove_node(2)
    graph.remove_edge_from_index(graph.edge_indices()[3])
    keys = list(graph.edge_indices())
    ends = [graph.get_edge_endpoints_by_index(index) for index in keys]
    result = vz.color(graph)
    graph.clear()
    check(result, ends, keys)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("directed", [False, True])
def test_igraph(directed, seed):
    graph = igraph.Graph(random_pairs(seed), directed=directed)
    check(vz.color(graph), [edge.tuple for edge in graph.es], [edge.index for edge in graph.es])


def entries(matrix):
    coo = matrix.tocoo()
    return list(zip(coo.row.tolist(), coo.col.tolist(), strict=True))


def check_cells(result, matrix, mirrored):
    colored = result.to_sparse()
    assert sp.isspmatrix(colored) == sp.isspmatrix(matrix)
    expected = np.zeros(matrix.shape, int)
    for (row, column), color in result.as_dict().items():
        expected[row, column] = color + 1
    assert (colored.toarray() == (np.maximum(expected, expected.T) if mirrored else expected)).all()


@pytest.mark.parametrize(
    "kind", [sp.csr_array, sp.csc_matrix, sp.coo_array, sp.lil_array, sp.dok_array]
)
def test_sparse_matrices(kind):
    dense = np.random.default_rng(1).integers(0, 2, (8, 8))
    wide = kind(dense[:5])
    check(vz.color(wide), two_sides(entries(wide)), entries(wide))
    check_cells(vz.color(wide), wide, mirrored=False)

    symmetric = kind(dense + dense.T)
    check(vz.color(symmetric), [(u, v) for u, v in entries(symmetric) if u <= v])
    check_cells(vz.color(symmetric), symmetric, mirrored=True)
    check(vz.color(symmetric, bipartite=True), two_sides(entries(symmetric)), entries(symmetric))

    square = kind(dense)
    with pytest.raises(ValueError, match="bipartite=True"):
        vz.color(square)
    check(vz.color(square, bipartite=False), entries(square))
    check_cells(vz.color(square, bipartite=True), square, mirrored=False)


def test_every_stored_entry_is_an_edge():
    matrix = sp.coo_array(([1, 1, 0], ([0, 0, 0], [1, 1, 2])), shape=(1, 3))
    result = vz.color(matrix)
    check(result, two_sides(entries(matrix)), [(0, 1), (0, 1), (0, 2)])
    with pytest.raises(ValueError, match="`colors`"):
        result.to_sparse()
    assert len(vz.color(sp.bsr_array(np.eye(2, 4), blocksize=(2, 2))).colors) == 2


def test_files(tmp_path):
    path = tmp_path / "graph.txt"
    path.write_text("b 7\n7 b\nc b\nc c\n")
    graph = vz.read(path)
    assert (graph.vertex_count, graph.edge_count, graph.self_loops, graph.duplicates) == (
        3,
        2,
        1,
        1,
    )
    for given in (path, str(path), graph):
        check(vz.color(given), [(7, "b"), ("b", "c")])
    check(vz.color(path, multigraph=True), [(7, "b"), (7, "b"), ("b", "c")])


@pytest.mark.parametrize(
    ("graph", "error", "words"),
    [
        ([(1, None)], ValueError, "None cannot be"),
        ([(float("nan"), 1)], ValueError, "nan cannot be"),
        ([(1, 2, 3)], ValueError, "edge 0 .* not a pair"),
        (["ab"], ValueError, "not a pair"),
        ([(1, 2), 3], ValueError, "edge 1"),
        ([([1], 2)], TypeError, "hashable"),
        (np.array([[1, 2.5]]), ValueError, "fraction"),
        (np.array([[1, 2], [np.nan, 2]]), ValueError, "edge 1.*missing"),
        (np.array([[1, np.inf]]), ValueError, "too large"),
        (np.array([[1, 2**25]], "f4"), ValueError, "too large"),
        (np.array([[True, False]]), TypeError, "bool"),
        (np.zeros((2, 5), int), ValueError, r"\(m, 2\)"),
        (np.arange(4), ValueError, "shape"),
        (np.ma.masked_equal([[1, 2]], 2), ValueError, "masked"),
        (pd.DataFrame({"a": ["x", None], "b": ["y", "z"]}), ValueError, "cannot be the end"),
        (pd.DataFrame({"a": [1, None], "b": [2, 3]}, dtype="Int64"), ValueError, "missing|NA"),
        (pl.DataFrame({"a": [1, None], "b": [2, 3]}), ValueError, "missing"),
        (pl.DataFrame({"a": ["x", None], "b": ["y", "z"]}), ValueError, "None"),
        ({(0, 0): [(0, 1)]}, TypeError, "neighbors"),
        (7, TypeError, "int for a graph"),
        (None, TypeError, "NoneType"),
    ],
)
def test_bad_graphs_are_named(graph, error, words):
    with pytest.raises(error, match=words):
        vz.color(graph)
