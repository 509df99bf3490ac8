"""The form holds every key of the wall file, in the unit that the file reads it in."""

import pytest
from pydantic import BaseModel, TypeAdapter

from strutfit.app.editor.form import form, node_at
from wallspec.core.schema import check_key
from wallspec.wall.wallfile import WallFile


def nodes(node, prefix=""):
    for child in node.children:
        yield prefix + child.key, child
        yield from nodes(child, f"{prefix}{child.key}.")


def schema(annotation, prefix=""):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield prefix + name, field
            yield from schema(field.annotation, f"{prefix}{name}.")
    for inner in getattr(annotation, "__args__", ()):
        yield from schema(inner, prefix)


NODES, SCHEMA = dict(nodes(form())), dict(schema(WallFile))


def test_it_has_every_key_of_the_schema_and_a_label_for_each():
    assert set(NODES) == set(SCHEMA)
    assert [key for key, node in NODES.items() if node.label == node.key] == []
    for key in NODES:
        check_key(WallFile, key.split("."))


@pytest.mark.parametrize(
    ("key", "unit"),
    [
        ("wall.span", "mm"),
        ("openings.3.area_percent", "%"),
        ("masonry.E", "MPa"),
        ("ties.E", "MPa"),
        ("masonry.nu", ""),
        ("columns.left.shape.web", "mm"),
        ("load.on_beam", "kN/m"),
        ("interface.normal_stiffness", "N/mm3"),
    ],
)
def test_units(key, unit):
    assert node_at(key.split(".")).unit == unit


def test_a_number_is_shown_without_a_unit_only_if_it_takes_none():
    plain = [key for key, node in NODES.items() if node.kind == "number" and not node.unit]
    assert "fem.modulus_factor" in plain
    for key in set(plain) - {"strut.backbone"}:
        with pytest.raises(ValueError, match="plain number"):
            TypeAdapter(SCHEMA[key].rebuild_annotation()).validate_python("1 mm")


def test_every_choice_that_is_offered_is_taken():
    for key, node in NODES.items():
        adapter = node.choices and TypeAdapter(SCHEMA[key].rebuild_annotation())
        taken = [str(adapter.validate_python(choice)).lower() for choice in node.choices]
        assert taken == list(node.choices), key


def test_the_common_tables_come_first():
    assert [node.key for node in form().children[:3]] == ["wall", "openings", "masonry"]
    assert NODES["masonry.fm"].common and not (NODES["masonry.Gt"].common or NODES["coats"].common)
