"""Any figure, as matplotlib axes."""

import re
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem.post.recovery import COMPONENTS
from strutfit.figures.style import for_user
from strutfit.output.unheard import warn_in_python
from strutfit.output.units import shown_in
from strutfit.results.registry import part
from wallspec.building.building import Building
from wallspec.core.errors import InputError, suggest
from wallspec.wall.wall import Wall

if TYPE_CHECKING:
    from strutfit.results.registry import Model, Result

_OF_THE_REFERENCE = {"mesh", "contact", *map(str.casefold, COMPONENTS)}
_OF_A_PUSHOVER = re.compile(r"curve|cracks|\w+-(cracking|yield|peak|end)")
_OF_A_FIT = ("strut", "axial", "shear", "moment", "history", "gravity", "curves")


def plot(
    shown: "Result | Model",
    name: str | None = None,
    ax: Axes | None = None,
    *,
    material: str | None = None,
    units: str | None = None,
) -> Axes | list[Axes]:
    """Draw the figure that --out saves under `name`, or the main one, in a figure of pyplot's.

    It gives the axes, or a list if there are several panels. One panel can go into your own `ax`,
    and so can the contours of one `material`. A wall or a building is first analysed as the figure
    needs. `units` are "kN", "tf", "kgf" or "kip".
    """
    wanted = (name or "").strip().casefold().removesuffix(".png")
    with shown_in(units):
        draw = _drawing(_analysed(shown, wanted), wanted, name or "")
        if material is not None:
            from strutfit.figures.elevations.contours import stress_figure

            if not (isinstance(draw, partial) and draw.func is stress_figure):
                raise InputError("`material` is for the contours of a result, such as S12.")
            draw = partial(draw, material=material)
        with for_user(ax):
            figure = draw()
    warn_in_python(getattr(figure, "warnings", ()))
    panels = [ax] if ax else [each for each in figure.axes if each.get_label() != "<colorbar>"]
    return panels[0] if len(panels) == 1 else panels


def _drawing(result: object, wanted: str, typed: str) -> Callable[[], Figure]:
    names = []
    for name, draw in chain(part(result, "plots"), part(result, "more_plots")):
        if wanted in ("", name.casefold()):
            found: Callable[[], Figure] = draw
            return found
        names.append(name)
    if (wall := getattr(result, "wall", None)) and "wall" not in names:
        if wanted == "wall" or not (wanted or names):
            return _drawing(wall, "wall", typed)
        names.append("wall")
    if not names:
        raise InputError("this result has nothing to draw.")
    raise InputError(f'this result has no figure "{typed}". {suggest(typed, names)}')


def _analysed(shown: "Result | Model", wanted: str) -> object:
    if not isinstance(shown, Wall | Building):
        return shown
    result = _of_wall(shown, wanted) if isinstance(shown, Wall) else _of_building(shown, wanted)
    warn_in_python([*shown.warnings, *getattr(result, "warnings", ())])
    return result


def _of_wall(wall: Wall, wanted: str) -> object:
    from calibrate.fitting.fit import fit
    from calibrate.fitting.pushover import pushover
    from calibrate.published.comparison import formulas
    from fem.analysis.reference import solve

    if wanted in ("", "wall"):
        return wall
    if wanted in _OF_THE_REFERENCE:
        return solve(wall)
    if _OF_A_PUSHOVER.fullmatch(wanted):
        return pushover(wall)
    if wanted == "formulas":
        return formulas(wall)
    if wanted.removesuffix("-reverse") in _OF_A_FIT:
        return fit(wall)
    names = ["wall", "mesh", *COMPONENTS, "contact", "curve", "cracks", "formulas"]
    raise InputError(f'a wall has no figure "{wanted}". {suggest(wanted, [*names, *_OF_A_FIT])}')


def _of_building(building: Building, wanted: str) -> object:
    from calibrate.building.analysis import analyse
    from strutfit.results.building import line_name

    named = wanted, wanted.removesuffix("-deformed")
    lines = [line.name for line in building.lines if line_name(line.name).casefold() in named]
    return analyse(building, lines=lines, pushover=wanted == "capacity")
