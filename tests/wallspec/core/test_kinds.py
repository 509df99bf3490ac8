"""The wrong kind of file for a command names the right command."""

import shutil

import pytest
from support import ROOT, SAMPLES

from strutfit.cli import COMMANDS

WALL = SAMPLES / "window.toml"
FILES = {
    "wall": (WALL, "`strutfit fit`"),
    "building": (SAMPLES / "infilled-3-storeys.toml", "`strutfit building`"),
    "study": (SAMPLES / "confined-study.toml", "`strutfit sweep`"),
    "study of buildings": (SAMPLES / "wall-density-study.toml", "`strutfit sweep`"),
    "paper": (SAMPLES / "own-equation.toml", "`strutfit verify`"),
    "mesh": (SAMPLES / "arch.msh", "mesh.file in a wall file. `strutfit mesh`"),
    "geometry": (SAMPLES / "arch.geo", "gmsh -2"),
    "table": (ROOT / "tests/calibrate/laboratory/specimens.csv", "`strutfit specimens`"),
}
# A command's words, with None for the file, and the kinds that it takes there.
PLACES = [
    *(([name, None], "wall") for name in ("solve", "fit", "pushover", "view")),
    *(([name, None], "wall") for name in ("formulas", "widths", "app")),
    (["tune", None, "curve.csv"], "wall"),
    (["tune", WALL, None], "table"),
    (["mesh", None], "wall mesh"),
    (["export", None, "--to", "tcl"], "wall building"),
    (["report", None], "wall building"),
    (["building", None], "building"),
    (["sweep", None, "--out", "out"], "study"),
    (["verify", None], "paper"),
    (["derive", None, "--y", "a", "--x", "b"], "table"),
    (["specimens", None], "table"),
]


def test_every_command_that_takes_a_file_is_tried():
    assert {words[0] for words, _ in PLACES} == set(COMMANDS) - {"new"}


@pytest.mark.parametrize(("words", "taken"), PLACES, ids=[words[0] for words, _ in PLACES])
def test_every_pair(run, tmp_path, monkeypatch, words, taken):
    monkeypatch.chdir(tmp_path)
    for kind, (path, fix) in FILES.items():
        if kind.split()[0] not in taken.split():
            ran = run(*(word or path for word in words))
            assert (ran.code, ran.out) == (2, "")
            assert f"{path}: is a {kind.split()[0]}" in ran.err and fix in ran.err


@pytest.mark.parametrize(
    ("content", "kind"),
    [("sway load\n0 0\n1.5 20\n3 35\n", "table"), ("*Heading\n*NODE\n1, 0, 0\n", "mesh")],
)
def test_a_file_whose_name_says_nothing(run, tmp_path, content, kind):
    (tmp_path / "a.txt").write_text(content)
    assert f"is a {kind}" in run("fit", tmp_path / "a.txt").err


def test_content_comes_before_the_name(run, tmp_path):
    assert run("solve", shutil.copy(WALL, tmp_path / "wall.csv")).code == 0


def test_files_that_other_files_name(run, tmp_path):
    ran = run("solve", WALL, "--set", "mesh.file=solid.toml")
    assert "solid.toml: is a wall file, not a mesh file" in ran.err
    study = tmp_path / "study.toml"
    study.write_text(f'wall = "{FILES["building"][0].as_posix()}"\nvary.floor.dead = [3, 4]')
    assert "Write building = for wall =" in run("sweep", study, "--out", tmp_path).err
