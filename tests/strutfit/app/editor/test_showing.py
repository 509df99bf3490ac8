"""Opening a wall file, and what the page shows of it before any analysis."""

import pytest
from page import text_of
from support import SAMPLES

import strutfit
from strutfit.app.asks import Draft, Edit
from strutfit.app.editor.drafts import uploaded, wall_of
from strutfit.app.editor.editing import edited
from strutfit.app.editor.showing import shown
from strutfit.app.editor.starting import starters

WINDOW = "# Façade Ø\n" + text_of("window")


def after(typed, text=WINDOW):
    return shown(Draft(text=edited(Edit(draft=Draft(text=text), typed=typed))), None)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_opens(encoding):
    found = uploaded(WINDOW.replace("\n", "\r\n").encode(encoding))
    assert (found["text"], found["crlf"]) == (WINDOW, True)
    assert bool(found["notes"]) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ((SAMPLES / "confined-building.toml").read_bytes(), "is a building file"),
        (b"\x89PNG\r\n\x1a\n\0\0\x81", "not a text file"),
        (b"#" * (2**20 + 1), "over the limit of 1 MB"),
    ],
    ids=["building", "picture", "large"],
)
def test_what_is_no_wall_file_is_refused(content, said):
    with pytest.raises(strutfit.InputError, match=said):
        uploaded(content)


def test_values_are_as_typed_under_the_schemas_keys_and_defaults_follow_them():
    text = starters()["wall"].replace("span = 3000", 'SPAN = "3.2 m"').replace("[wall]", "[Wall]")
    found = shown(Draft(text=text, file="Bay 1.toml"), None)
    assert found["values"]["wall.span"] == "3.2 m" and "masonry.E" not in found["values"]
    wall = found["wall"]
    assert (wall["name"], wall["span"], wall["modulus_factor"]) == ("Bay 1", 3200, 0.1)
    assert wall["defaults"]["masonry.E"] == "1875"  # 750 fm
    assert wall["infill"] == (75, 0, 3125, 2925)


@pytest.mark.parametrize(
    ("typed", "keys"),
    [
        ({"wall.span": "3"}, ["wall.span"]),
        ({"wall.span": "", "masonry.fm": "2,5"}, ["wall.span", "masonry.fm"]),
        ({"wall.thickness": ""}, ["wall.thickness"]),
        ({"wall.height": "nan"}, ["wall.height"]),
        ({"wall.height": "2024-01-01"}, ["wall.height"]),
        ({"masonry.ft": "50"}, ["masonry.ft"]),
        ({"columns.depth": "2900"}, ["columns.depth"]),
        ({"columns.left.bars": "many"}, ["columns.left.bars"]),
        ({"openings.0.left": "2900"}, ["openings.0"]),
        ({"plinth.depth": "300"}, ["plinth.width"]),
    ],
)
def test_each_fault_is_at_its_field(typed, keys):
    found = after(typed)
    assert found["wall"] is None and [fault["key"] for fault in found["faults"]] == keys


def test_an_unknown_key_is_a_fault_of_its_table_and_stays_in_the_text():
    found = after({"wall.span": "4 m"}, WINDOW.replace("[masonry]", "[masonry]\ncolour = 1"))
    assert [fault["key"] for fault in found["faults"]] == ["masonry"]
    assert "colour = 1" in found["text"]


def test_broken_toml_names_its_line():
    found = shown(Draft(text="[wall]\nspan = 3 m\n"), None)
    assert found["values"] is None
    assert found["faults"][0]["message"].startswith("line 2, `span = 3 m`: Put a value with a unit")


def test_the_mesh_of_the_command_lines_wall_is_read():
    arch = SAMPLES / "arch.toml"
    wall = wall_of(Draft(text=text_of("arch"), launched=True), arch)
    assert wall.opening_percent == strutfit.load(arch).opening_percent and wall.imported


@pytest.mark.parametrize(
    ("mesh", "launched", "path"),
    [
        ('[mesh]\nfile = "arch.msh"', True, None),
        ('[mesh]\nfile = "arch.msh"', True, "window.toml"),
        ('[mesh]\nfile = "arch.msh"', False, "arch.toml"),  # from another folder, for all we know
        ('[mesh]\nfile = "../meshes/arch.msh"', True, "arch.toml"),
        (f"[' MESH ']\n' File' = '{SAMPLES / 'arch.msh'}'", True, "arch.toml"),
    ],
)
def test_no_other_mesh_is(monkeypatch, mesh, launched, path):
    monkeypatch.chdir(SAMPLES)
    text = text_of("arch").partition("[mesh]")[0] + mesh
    (fault,) = shown(Draft(text=text, launched=launched), path and SAMPLES / path)["faults"]
    assert fault["key"] == "mesh.file" and "reads no mesh but" in fault["message"]
