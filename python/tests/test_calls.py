"""Options, audits, files, interruptions and the command."""

import doctest
import gzip
import importlib
import os
import pickle
import pkgutil
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import pyvizing as vz

ROOT = Path(__file__).parents[2]
TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]
COMMAND = Path(sys.executable).with_name("vizing")


def test_options_reach_the_engine():
    graph = nx.gnm_random_graph(60, 700, seed=1)
    fewest = vz.color(graph)
    assert vz.color(graph, algorithm="greedy").color_count > fewest.color_count
    paper = vz.color(graph, epsilon=0.5, seed=3, threads=1)
    assert (
        paper.colors == vz.color(graph, algorithm="near_vizing", epsilon=0.5, seed=3).colors
    ).all()
    assert (paper.colors != vz.color(graph, epsilon=0.5, seed=np.int8(4)).colors).any()
    assert (paper.colors != vz.color(graph, epsilon=0.5, seed=3, warm_start=True).colors).any()
    assert np.ptp(np.bincount(vz.color(graph, balance=True).colors)) <= 1
    assert vz.color(nx.petersen_graph()).proof.kind == "exhaustive"
    assert not vz.color(nx.petersen_graph(), effort=0).optimal


def test_too_many_colors_says_whether_that_is_proven():
    with pytest.raises(vz.TooManyColorsError, match="overfull") as raised:
        vz.color(TRIANGLE, max_colors=2)
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.limit, copy.impossible, str(copy)) == (2, True, str(raised.value))


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"algorithm": "best"}, ValueError, "one of auto, vizing"),
        ({"epsilon": 2}, ValueError, "epsilon= must be"),
        ({"epsilon": 0.1, "effort": 2}, ValueError, "effort= does not apply"),
        ({"seed": -1}, ValueError, "seed="),
        ({"threads": 0}, ValueError, "threads="),
        ({"effort": 1.5}, TypeError, "whole number"),
        ({"memory": "lots"}, ValueError, "memory="),
        ({"multigraph": True}, TypeError, "only to a path"),
        ({"columns": (0, 1)}, TypeError, "columns="),
        ({"colour": 1}, TypeError, "unexpected keyword"),
    ],
)
def test_bad_options_are_named_as_keywords(keywords, error, words):
    with pytest.raises(error, match=words):
        vz.color(TRIANGLE, **keywords)


def test_verify_names_every_fault():
    assert vz.verify(TRIANGLE, vz.color(TRIANGLE)).color_count == 3
    assert vz.verify(TRIANGLE, np.array([-5, 2**40, 0]))
    assert vz.verify(TRIANGLE, np.array([7, 7, 1])).clashes == [vz.Clash("b", 7, TRIANGLE[:2])]
    assert not vz.verify([(1, 1), (1, 2)], [0, 0])

    found = vz.verify(TRIANGLE, {("b", "a"): 0, ("x", "y"): 1})
    assert (found.valid, found.clashes, found.color_count) == (False, [], 1)
    assert (found.uncolored, found.unknown) == (TRIANGLE[1:], [("x", "y")])
    assert vz.verify(TRIANGLE, np.array([0, np.nan, 1])).uncolored == [("b", "c")]
    assert not vz.verify(nx.DiGraph([(1, 2)]), {(2, 1): 0})
    with pytest.raises(ValueError, match="2 colors for 3 edges"):
        vz.verify(TRIANGLE, [0, 1])


def test_a_doubt_is_a_warning_whose_cure_works(tmp_path):
    path = tmp_path / "calls"
    path.write_text("20 al bo\n40 bo cy\n40 cy al\n")
    with pytest.warns(vz.ReadWarning, match=re.escape("columns=(2, 3)")) as caught:
        vz.color(path)
    assert caught[0].filename == __file__
    assert vz.read(path, **caught[0].message.cure).vertex_count == 3


def test_refusals_are_typed(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        vz.read(tmp_path / "absent")
    (tmp_path / "cut.col").write_text("p edge 3 5\ne 1 2\n")
    with pytest.raises(vz.InputError, match="ignore_counts=True") as raised:
        vz.read(tmp_path / "cut.col")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.fault, error.line, error.cures) == ("damaged", 1, [{"ignore_counts": True}])


def test_what_is_written_passes_the_commands_audit(tmp_path):
    result = vz.color([*TRIANGLE, (1, "1")])
    for name in ("out.colors", "out.csv", "out.colors.gz"):
        result.write(tmp_path / name)
        assert b"4 edges in 3 colors" in subprocess.check_output(
            [COMMAND, "verify", tmp_path / name]
        )
    result.write(tmp_path / "rounds.gz", to="classes")
    assert len(gzip.decompress((tmp_path / "rounds.gz").read_bytes()).splitlines()) == 3


def test_a_refused_write_loses_nothing(tmp_path):
    path = tmp_path / "graph.txt"
    path.write_text("1 2\n")
    with pytest.raises(ValueError, match="same file"):
        vz.color(path).write(path)
    with pytest.raises(ValueError, match="loops"):
        vz.color([(1, 1)]).write(path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["1 2\n"]


def test_only_a_small_result_draws_itself():
    assert "<svg" in vz.color(TRIANGLE)._repr_svg_()
    assert vz.color(nx.path_graph(1000))._repr_svg_() is None


def test_progress_goes_to_stderr(capsys):
    vz.color(TRIANGLE)
    assert capsys.readouterr() == ("", "")
    vz.color(TRIANGLE, progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.fixture
def ctrl_c_interrupts():
    """A shell's background job starts with SIGINT ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
@pytest.mark.usefixtures("ctrl_c_interrupts")
def test_other_threads_run_and_ctrl_c_ends_an_endless_call(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)

    def feed():
        # Opening returns once the call has begun, and only if it let go of the GIL.
        with open(pipe, "wb", buffering=0) as file, pytest.raises(BrokenPipeError):
            os.kill(os.getpid(), signal.SIGINT)
            while True:
                file.write(b"1 2\n" * 1000)

    feeder = threading.Thread(target=feed, daemon=True)
    feeder.start()
    with pytest.raises(KeyboardInterrupt):
        vz.color(pipe)
    feeder.join()


def test_nothing_is_imported_that_the_caller_did_not():
    script = """
import sys, pyvizing as vz
assert "numpy" not in sys.modules
vz.color([(1, 2)]).classes()
assert not {"networkx", "rustworkx", "igraph", "scipy", "pandas", "polars"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_command_has_the_same_version_and_exit_codes():
    assert f'\nversion = "{vz.__version__}"' in (ROOT / "Cargo.toml").read_text()
    colored = subprocess.run(
        [COMMAND, "color"], input=b"1 2\n2 3\n", capture_output=True, check=True
    )
    assert b"2 colors: optimal" in colored.stderr
    clash = subprocess.run([COMMAND, "verify"], input=b"1 2 0\n2 3 0\n", capture_output=True)
    assert clash.returncode == 1


def test_the_docstrings_examples():
    names = [f"pyvizing.{module.name}" for module in pkgutil.iter_modules(vz.__path__)]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in ["pyvizing", *names]]
    assert sum(outcome.failed for outcome in outcomes) == 0
    assert sum(outcome.attempted for outcome in outcomes) > 10


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/recipes.md"])
def test_the_manuals_recipes(page, tmp_path, monkeypatch):
    text = (ROOT / page).read_text()
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}")
    assert "```python" in text
    names = {}
    for language, code in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(code, names)
        elif language == "sh" and page != "README.md":
            subprocess.run(["bash", "-ec", code], check=True)
