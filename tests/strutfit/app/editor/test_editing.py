"""An edit changes its own keys, and leaves the rest of the file as it was typed."""

import random
import re
import tomllib

import pytest
from page import text_of
from support import ROOT, SAMPLES

import strutfit
from strutfit.app.asks import Draft, Edit
from strutfit.app.editor.editing import edited
from strutfit.app.editor.starting import starters

STARTER = (ROOT / "strutfit/starters/wall.toml").read_text(encoding="utf-8")
WALLS = [path.stem for path in sorted(SAMPLES.glob("*.toml")) if "[wall]" in text_of(path.stem)]
DOOR = {"openings.1.kind": "door", "openings.1.width": "0.5 m", "openings.1.height": "2000"}
LAYOUTS = {
    "capitals": '[WALL]\nSpan = "3 m" # axes\n[[Openings]]\nKIND = "Window"\nLeft = 5\n',
    "dotted": 'wall.span = "3 m" # axes\nwall.height = 3\nopenings = [{kind = "door", left = 5}]',
    "inline": 'wall = {span = "3 m"} # axes\nopenings = [\n  {kind = "door", left = 5},\n]\n',
    "apart": (
        '[columns.left]\ndepth = 1\n[[openings]]\nleft = 5\n[wall]\nspan = "3 m" # axes\n'
        "[columns]\nwidth = 2\n[[openings]]\nleft = 6\n[beam]\n"
    ),
    "nested": (
        '[wall]\nspan = "3 m" # axes\n\n[columns]\nwidth = 2\n\n[columns.left]\ndepth = 1\n\n'
        "# Holes\n[[openings]]\nleft = 5 # to the jamb\n\n# The end\n"
    ),
}


def change(text, **edit):
    return edited(Edit(draft=Draft(text=text), **edit))


def lost(before, after):
    return [line for line in before.splitlines() if line not in after.splitlines()]


@pytest.mark.parametrize("name", WALLS)
def test_a_sample_changes_by_one_line(name):
    text = text_of(name)
    assert change(text) == text
    after = change(text, typed={"wall.span": "4.2 m"})
    assert after == re.sub(r"(?m)^span = [^#\n]*[^#\s]", 'span = "4.2 m"', text) != text


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("wall.span", " 3500 ", 3500),
        ("wall.span", "3\u00a0m", "3 m"),
        ("wall.span", '"3 m"', "3 m"),
        ("wall.span", "9'-6\"", "9'-6\""),
        ("wall.span", "3,5", "3,5"),
        ("wall.name", "007", "007"),
        ("wall.name", "none", "none"),
        ("wall.name", '<b>"a" \\ # é\n[x]', '<b>"a" \\ # é\n[x]'),
        ("beam.bars", "4#5", "4#5"),
        ("load.self_weight", "true", True),
        ("strut.backbone", "[[1, 1], [5, 0.3]]", [[1, 1], [5, 0.3]]),
    ],
)
def test_values_are_typed_as_in_the_file_but_need_no_quotes(key, typed, value):
    table, name = key.split(".")
    assert tomllib.loads(change(STARTER, typed={key: typed}))[table][name] == value


def test_a_remark_outlives_its_value_and_its_key():
    assert re.search(r'span = "4 m" +# between', change(STARTER, typed={"wall.span": "4 m"}))
    assert re.search(r"\n# fm = 2.5 +# prism strength\n", change(STARTER, typed={"masonry.fm": ""}))


def test_openings_come_and_go_without_the_remarks_on_the_next_table():
    text = STARTER.replace("[load]", "# As tested\n[load]")
    two = change(text, added="openings", typed=DOOR)
    assert lost(text, two) == [] and "\n# As tested\n[load]" in two
    assert change(two, typed={"openings.1": ""}) == text
    door = change(two, typed={"openings.0": ""})
    assert tomllib.loads(door)["openings"] == [{"kind": "door", "width": "0.5 m", "height": 2000}]
    none = change(door, typed={"openings.0": ""})
    assert "openings" not in tomllib.loads(none) and "\n\n# As tested\n[load]" in none


def test_a_part_that_is_emptied_goes():
    text = change(STARTER, typed={"plinth.depth": "300", "columns.left.shape.web": "8"})
    assert tomllib.loads(text)["columns"]["left"] == {"shape": {"web": 8}}
    emptied = change(text, typed={"plinth.depth": "", "columns.left.shape.web": ""})
    assert tomllib.loads(emptied) == tomllib.loads(STARTER)


def test_a_drag_keeps_the_unit_and_replaces_an_area_or_a_position():
    text = '[[openings]]\narea_percent = 20\nposition = 0.2\nsill = "0.9 m"\n'
    moved = change(text, dragged={"openings.0.left": 250.0, "openings.0.sill": 1050.0})
    assert tomllib.loads(moved)["openings"] == [{"area_percent": 20, "left": 250, "sill": "1.05 m"}]
    sized = change(moved, dragged={"openings.0.width": 800.0, "openings.0.height": 612.5})
    assert "area_percent" not in sized and "width = 800\nheight = 612.5\n" in sized


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_takes_any_run_of_edits(layout):
    """`edited` itself refuses a text that does not read back as the wall that was meant."""
    keys = "wall.height columns.depth columns.left.depth columns.right.shape.web plinth.depth"
    keys = [*keys.split(), "openings.0.left", "openings.0.sill"]
    text, chance = change(LAYOUTS[layout], typed={"wall.span": "4 m"}), random.Random(1)
    for step in range(40):
        key = chance.choice(keys)
        edit = chance.choice(
            [{"typed": {key: f"{step} cm"}}] * 3
            + [{"typed": {key: ""}}, {"typed": {"openings.0": ""}}, {"added": "openings"}]
        )
        text = change(text, **edit)
        assert edit != {"typed": {key: f"{step} cm"}} or f'"{step} cm"' in text
    assert '"4 m"' in text and "# axes" in text and text.casefold().count("span") == 1


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        ({"typed": {"wall.spam": "1"}}, "no such key"),
        ({"typed": {"wall": "1"}}, "takes no value"),
        ({"typed": {"openings.5.left": "1"}}, "which of the 1 openings"),
        ({"dragged": {"masonry.fm": 1.0}}, "not a length"),
        ({"added": "wall"}, "only one"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(edit, said):
    with pytest.raises(strutfit.InputError, match=said):
        change(STARTER, **edit)


def test_the_starters_are_solid_walls():
    walls = [strutfit.load(tomllib.loads(text)) for text in starters().values()]
    assert [(wall.system, wall.openings) for wall in walls] == [("confined", ()), ("infilled", ())]
