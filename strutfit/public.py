"""What stands between a user and each public function: its arguments are checked, and read."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from strutfit.results.registry import RESULTS
from wallspec.core.arguments import Accepted, check_arguments, instance_of, is_path


def _wall(given: Any) -> Any:
    from wallspec.wall.reading import make_wall, read_wall

    return make_wall(given) if isinstance(given, Mapping) else read_wall(given)


def _wall_or_building(given: Any) -> Any:
    from wallspec.building.reading import make_building, read_building
    from wallspec.core.kinds import document_kinds, require_kind

    if isinstance(given, Mapping):
        kinds = all(isinstance(key, str) for key in given) and document_kinds(dict(given))
        return make_building(given) if kinds == ["building"] else _wall(given)
    is_wall = require_kind(Path(given), "wall", "building") == "wall"
    return _wall(given) if is_wall else read_building(given)


def _is_dict(given: object) -> bool:
    return isinstance(given, Mapping)


_WALL, _BUILDING = instance_of("Wall", "a wall"), instance_of("Building", "a building")
_CLASSES = {
    **{name: [instance_of(name, f"a result of strutfit.{by}")] for name, by in RESULTS.items()},
    "Axes": [instance_of("Axes", "matplotlib's axes")],
    "Building": [_BUILDING],
    "Model": [
        _WALL,
        _BUILDING,
        Accepted("the path of the file of either", is_path, _wall_or_building),
        Accepted("a dict of its tables", _is_dict, _wall_or_building),
    ],
    "Result": [instance_of("Displayed", "a result")],
    "Wall": [
        _WALL,
        Accepted("the path of a wall file", is_path, _wall),
        Accepted("a dict of its tables", _is_dict, _wall),
    ],
}


@cache
def public(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    """It takes its public name, by which a process pool finds it again."""
    checked = check_arguments(function, _CLASSES)
    checked.__module__, checked.__name__, checked.__qualname__ = "strutfit", name, name
    return checked
