"""Files as pandas, NumPy and openpyxl write them."""

import datetime
import subprocess
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import pyvizing as vz

PATH = [("a", "b"), ("b", "c")]
ADJACENCY = [[0, 1, 0], [1, 0, 1], [0, 1, 0]]


def save_sheet(path, rows):
    workbook = openpyxl.Workbook()
    workbook.active.title = "Games"
    for row in rows:
        workbook.active.append(row)
    workbook.save(path)
    return path


def command(*arguments):
    return subprocess.run(["vizing", *arguments], capture_output=True, text=True)


@pytest.mark.parametrize("index", [True, False])
def test_a_matrix_in_parquet_is_a_matrix(index, tmp_path):
    frame = pd.DataFrame(ADJACENCY, index=list("abc"), columns=list("abc"))
    frame.to_parquet(tmp_path / "file", index=index)
    assert vz.read(tmp_path / "file", no_guess=True).edges() == PATH
    assert vz.read(tmp_path / "file", format="matrix").edges() == PATH


@pytest.mark.parametrize(
    ("above", "header"),
    [
        ([["Season", "Spring"], [], ["Home", "Away"]], None),
        ([["League"], ["Updated", "May"], [], ["source", "target"]], None),
        ([["League"], [], ["Player", "Opponent"]], True),
        ([["League"]], False),
    ],
)
def test_a_sheet_may_have_titles_above_words(above, header, tmp_path):
    path = save_sheet(tmp_path / "file.xlsx", [*above, *PATH])
    assert vz.read(path, header=header, no_guess=True).edges() == PATH


def test_pick_reaches_an_array_by_its_name_and_a_sheet_in_an_archive(tmp_path):
    np.savez(tmp_path / "file.npz", x=np.ones((3, 5)), edge_index=[[0, 1, 2], [1, 2, 3]])
    assert vz.read(tmp_path / "file.npz", pick="edge_index").edges() == [(0, 1), (1, 2), (2, 3)]
    with zipfile.ZipFile(tmp_path / "file.zip", "w") as archive:
        archive.write(save_sheet(tmp_path / "file.xlsx", PATH), "file.xlsx")
    assert vz.read(tmp_path / "file.zip", pick="Games").edges() == PATH


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_an_array_holds_any_number_of_pins(count, tmp_path):
    star = [(0, leaf) for leaf in range(1, count + 1)]
    np.save(tmp_path / "pins.npy", [(0, leaf, count - leaf) for _, leaf in star])
    colors = vz.color(star, pin=tmp_path / "pins.npy").as_dict()
    assert colors == {(0, leaf): count - leaf for _, leaf in star}


def test_lists_of_forbidden_colors_are_not_dropped(tmp_path):
    pd.DataFrame({"vertex": ["a"], "colors": [[0, 1]]}).to_parquet(tmp_path / "file")
    with pytest.raises(vz.InputError, match="`colors` holds lists"):
        vz.color(PATH, forbid=tmp_path / "file")


def test_annotating_keeps_a_time_of_day(tmp_path):
    frame = pd.DataFrame({"source": ["a"], "target": ["b"], "at": [datetime.time(10, 30)]})
    frame.to_parquet(tmp_path / "file")
    assert command("color", tmp_path / "file", "--annotate").stdout.split()[1] == "a,b,10:30:00,0"
