"""Directions, the time limit and phases."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pytest

import pyvizing as vz

GAMES = list(itertools.permutations("abcdef", 2))


def test_a_forbidden_color_holds_for_one_direction():
    legs = [("b", "a"), ("a", "b")]
    for graph in (legs, nx.DiGraph(legs)):
        result = vz.color(graph, forbid=[("b", "a", 0)], directed=True)
        assert result.as_dict() == {("b", "a"): 1, ("a", "b"): 0}
        assert vz.verify(graph, result, forbid=[("b", "a", 0)], directed=True)
        assert not vz.verify(graph, result, forbid=[("a", "b", 0)], directed=True)
    both_ways = vz.color(legs, forbid=[("b", "a", 0)])
    assert both_ways.color_count == 3
    assert "directed=True" in both_ways.notes[0]


def test_directions_survive_files_counts_and_pickles(tmp_path):
    path = tmp_path / "games.csv"
    path.write_text("home,away,n\nb,a,2\na,b,1\n")
    result = vz.color(path, count="n", pin=[("a", "b", 1)], directed=True)
    assert result.classes() == [[("b", "a")], [("a", "b")], [("b", "a")]]
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.classes(), copy.longest_run) == (result.classes(), 1)
    copy.write(tmp_path / "out.csv")
    assert "b,a,2" in (tmp_path / "out.csv").read_text()
    assert vz.verify([("a", "b"), ("b", "a"), ("b", "a")], tmp_path / "out.csv", directed=True)
    assert not vz.verify([("a", "b"), ("a", "b"), ("b", "a")], tmp_path / "out.csv", directed=True)


def test_directions_that_are_not_there_are_refused():
    with pytest.raises(TypeError, match="undirected"):
        vz.color(nx.path_graph(3), directed=True)
    with pytest.raises(TypeError, match="merge_parallel"):
        vz.color(GAMES, directed=True, merge_parallel=True)


def test_home_and_away_alternate():
    result = vz.color(GAMES, directed=True, spread=True)
    assert vz.verify(GAMES, result, directed=True, spread=True).longest_run == result.longest_run
    assert result.longest_run <= 3
    assert vz.color(GAMES, spread=True).longest_run is None


def test_a_time_limit_ends_the_search():
    petersen = nx.petersen_graph()
    assert [vz.color(petersen, time_limit=seconds).optimal for seconds in (0, 600)] == [False, True]
    with pytest.raises(ValueError, match="time_limit"):
        vz.color(petersen, time_limit=float("nan"))


@pytest.mark.parametrize("keywords", [{}, {"format": "matrix"}])
def test_the_phases_of_a_dense_matrix_add_up_to_it(keywords):
    traffic = np.random.default_rng(1).integers(0, 50, (5, 7))
    result = vz.color(traffic.astype(float), count="value", group=True, **keywords)
    served = np.zeros_like(traffic)
    for length, edges in result.phases():
        served[tuple(zip(*edges, strict=True))] += length
    assert (served == traffic).all()
    assert sum(length for length, _ in result.phases()) == traffic.sum(axis=1).max()
    assert len(result.phases()) < traffic.size
    assert pickle.loads(pickle.dumps(result)).phases() == result.phases()


def test_a_dense_matrix_is_not_guessed():
    assert vz.color(np.array([[0, 1], [np.nan, 0]]), format="matrix", bipartite=True).edges() == [
        (0, 1)
    ]
    with pytest.raises(ValueError, match="not symmetric"):
        vz.color(np.array([[1, 2], [3, 4]]), count="value")
    with pytest.raises(ValueError, match='format="matrix"'):
        vz.color(np.ones((3, 3)))
    with pytest.raises(ValueError, match="group"):
        vz.color(GAMES, group=True, spread=True)


def test_phases_keep_the_order_of_the_ends():
    result = vz.color([("a", "b"), ("b", "a")], count=[3, 2], group=True)
    assert result.phases() == [(3, [("a", "b")]), (2, [("b", "a")])]
