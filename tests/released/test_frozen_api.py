"""What a release offered is still there. Add a file for a new release; never edit an old one."""

import json
from pathlib import Path

import pytest
from released_api import arguments, flags, lay_out_inputs, outputs, paths

RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*.json"))
}


def promised(section):
    return [
        pytest.param(name, value, id=f"{release} {name}")
        for release, api in RELEASES.items()
        for name, value in api[section].items()
    ]


@pytest.mark.parametrize(("name", "released"), promised("arguments"))
def test_arguments_keep_their_names_places_and_defaults(name, released):
    now = arguments(name)
    by_place = [argument for argument in released if argument[1]]
    assert [argument[0] for argument in now[: len(by_place)]] == [a[0] for a in by_place]
    current = {argument[0]: argument for argument in now}
    for key, has_place, *default in released:
        assert current[key][1] >= has_place and current.pop(key)[2:][: len(default)] == default
    assert all(len(added) == 3 for added in current.values()), "a new argument needs a default"


@pytest.mark.parametrize(("command", "released"), promised("flags"))
def test_commands_keep_their_flags(command, released):
    assert set(released) <= flags(command)


@pytest.mark.parametrize(
    "line", sorted({line for api in RELEASES.values() for line in api["runs"]})
)
def test_commands_keep_their_json_keys_files_and_columns(line, tmp_path, monkeypatch):
    lay_out_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    released = [paths(api["runs"][line]) for api in RELEASES.values() if line in api["runs"]]
    assert set().union(*released) - paths(outputs(line)) == set()
