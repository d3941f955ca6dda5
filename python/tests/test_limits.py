"""The limits of a schedule."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from scipy.sparse import coo_array

import pyvizing as vz

LEAGUE = list(itertools.combinations("ABCDEFGH", 2))
PATH = [("a", "b"), ("b", "c")]


def test_a_cap_on_classes_comes_with_its_proof():
    result = vz.color(LEAGUE, max_class_size=2)
    assert [len(games) for games in result.classes()] == [2] * 14
    assert result.optimal and result.proof == vz.Proof("class_size", [], 28)
    assert vz.verify(LEAGUE, result, max_class_size=2)
    assert "more than max_class_size=1" in str(vz.verify(LEAGUE, result, max_class_size=1))


@pytest.mark.parametrize(
    "pin",
    [
        [("c", "b", 7)],
        {("c", "b"): 7},
        [None, 7],
        np.array([np.nan, 7.0]),
        pd.DataFrame({"u": ["b"], "v": ["c"], "round": [7]}),
        pd.Series([pd.NA, 7], dtype="Int64"),
    ],
)
def test_pins_come_in_any_form(pin):
    result = vz.color(PATH, pin=pin)
    assert result.colors[1] == 7 and result.color_count == 8
    assert result.proof == vz.Proof("pinned", ["b", "c"], None)
    assert sum(not edges for edges in result.classes()) == 6
    assert vz.verify(PATH, result, pin=pin)
    assert vz.verify(PATH, [0, 1], pin=pin).breaches


def test_a_pin_tells_a_game_from_its_rematch_and_reaches_loops():
    games = [("a", "b"), ("b", "a"), ("a", "a")]
    assert vz.color(games, pin=[("b", "a", 0), ("a", "a", 1)]).colors.tolist() == [2, 0, 1]
    assert vz.color(games, pin=[("a", "b", 0), ("a", "b", 1)]).colors.tolist() == [0, 1, 2]
    assert vz.color(games, forbid=[("a", "a", 0), ("a", "a", 2)]).colors[2] == 1


def test_an_earlier_result_is_extended():
    graph = nx.gnm_random_graph(50, 300, seed=1)
    old = vz.color(graph)
    gone = next(iter(graph.edges))
    graph.remove_edge(*gone)
    graph.add_edges_from((50, node) for node in range(5))
    with pytest.warns(vz.LimitWarning, match="no edge") as caught:
        new = vz.color(graph, pin=old).as_dict()
    assert caught[0].filename == __file__
    assert all(new[edge] == color for edge, color in old.as_dict().items() if edge != gone)

    chip = rx.generators.path_graph(4)
    assert vz.color(chip, pin={1: 0}).as_dict() == {0: 1, 1: 0, 2: 1}


def test_forbidden_colors_are_avoided():
    result = vz.color(PATH, forbid={"b": [0, 1], "a": 2})
    assert result.colors.tolist() == [3, 2] and result.optimal
    assert vz.color(PATH, forbid=[("b", "a", 0)]).colors.tolist() == [1, 0]
    assert not vz.verify(PATH, [0, 1], forbid=[("a", 0)])
    with pytest.warns(vz.LimitWarning, match="no vertex 'B'"):
        vz.color(PATH, forbid=[("B", 0)])

    ports = [(1, 1), (2, 1)]
    assert vz.color(ports, bipartite=True, forbid=[(1, None, 0)]).colors.tolist() == [1, 0]
    assert vz.color(ports, bipartite=True, forbid=[(None, 1, 0)]).color_count == 3
    with pytest.raises(ValueError, match="both a row and a column"):
        vz.color(ports, bipartite=True, forbid=[(1, 0)])


def test_counts_multiply_the_edges(tmp_path):
    lessons = pd.DataFrame({"n": [2, 0, 3], "teacher": ["L", "L", "R"], "class": ["x", "y", "x"]})
    lessons.to_csv(tmp_path / "lessons.csv", index=False)
    graph = nx.from_pandas_edgelist(lessons, "teacher", "class", "n")
    pairs = list(zip(lessons["teacher"], lessons["class"], strict=True))
    for source, count in [
        (lessons, "n"),
        (tmp_path / "lessons.csv", "n"),
        (graph, "n"),
        (pairs, lessons["n"]),
    ]:
        result = vz.color(source, count=count)
        assert Counter(map(frozenset, result.edges())) == {frozenset("Lx"): 2, frozenset("Rx"): 3}
        assert result.color_count == 5 and vz.verify(source, result, count=count)
    assert vz.color(coo_array([[2, 1, 0], [0, 4, 1]]), count="value").color_count == 5


def test_rematches_are_spread():
    result = vz.color(LEAGUE * 2, spread=True)
    assert (result.colors[28:] - result.colors[:28] == 7).all()
    assert vz.verify(LEAGUE * 2, result, spread=True).smallest_gap == 7


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"max_class_size": 0}, ValueError, "max_class_size="),
        ({"pin": [0, 0]}, ValueError, "meet at vertex `b`"),
        ({"pin": [("a", "b", 0), ("b", "a", 1)]}, ValueError, "also to color 0"),
        ({"pin": [0, None], "forbid": {"a": [0]}}, ValueError, "forbidden at vertex `a`"),
        ({"pin": [0]}, ValueError, "1 colors for 2 edges"),
        ({"pin": [-1, None]}, ValueError, "pin="),
        ({"pin": [0.5, None]}, ValueError, "whole numbers"),
        ({"pin": [10**9, None]}, ValueError, "too high"),
        ({"pin": "pins.csv"}, TypeError, "takes data"),
        ({"pin": [0, None], "balance": True}, ValueError, "balance=True"),
        ({"pin": [5, None], "max_colors": 5}, vz.TooManyColorsError, "pinned"),
        ({"forbid": ["a"]}, ValueError, "forbid= takes"),
        ({"count": [1]}, ValueError, "1 counts for 2 edges"),
        ({"count": [1, -1]}, ValueError, "count="),
        ({"count": [1, 10**9]}, ValueError, "limit"),
        ({"count": "n"}, TypeError, "nothing named"),
    ],
)
def test_limits_that_cannot_hold_are_refused(keywords, error, words):
    with pytest.raises(error, match=words):
        vz.color(PATH, **keywords)


def test_pins_in_pandas_go_by_their_names():
    path = [(1, 2), (2, 3), (3, 4)]
    frame = pd.DataFrame({"color": [1], "source": [2], "target": [3]})
    assert vz.color(path, pin=frame).colors.tolist() == [0, 1, 0]
    series = pd.Series({(1, 2): 5, (3, 4): 6, (2, 3): 7})
    assert vz.color(path, pin=series).colors.tolist() == [5, 7, 6]


def test_two_keys_for_one_edge_must_agree():
    with pytest.raises(vz.InputError):
        vz.color([("a", "b")], pin={("a", "b"): 0, ("b", "a"): 3})
