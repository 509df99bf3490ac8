"""What every elevation of a wall shares: its outline, its parts, and a scale for movement."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from fem.mesh.topology import SIDES, neighbours
from fem.model.layered import Model
from fem.model.state import State
from fem.post.recovery import SOLIDS
from strutfit.figures.style import INK, PART_COLOURS, new_figure, one_panel
from wallspec.core.arrays import Flags, Floats

_COLOURS = {name: PART_COLOURS.get(name, PART_COLOURS["columns"]) for name in SOLIDS}


def _tall(model: Model, panels: int) -> float:
    width, height = np.ptp(model.mesh.points, axis=0)
    return float(np.clip(6.1 / panels * height / width, 1.0, 4.6))


def elevation_figure(model: Model, panels: int, extra: float, rows: int = 1) -> Figure:
    """As tall as `rows` of `panels` elevations need, with `extra` inches for each row."""
    figure = new_figure(6.5, rows * (extra + _tall(model, panels)))
    figure.set_layout_engine("constrained", h_pad=0.07)
    return figure


def elevation_panel(model: Model, extra: float) -> tuple[Figure, Axes]:
    """The same for one elevation."""
    return one_panel(6.5, extra + _tall(model, 1))


def plain_axes(axes: Axes, points: Floats, margin: float = 0.03) -> None:
    """True to scale round these points, with no frame or ticks."""
    room = margin * np.ptp(points, axis=0).max()
    (left, bottom), (right, top) = points.min(axis=0) - room, points.max(axis=0) + room
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    axes.set_axis_off()


def round_step(value: float, up: bool = True) -> float:
    """The next of 1, 2, 2.5, 5, 10 and so on.

    >>> round_step(0.034), round_step(34, up=False)
    (0.05, 25.0)
    """
    steps = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10(value))
    return float(f"{steps[steps >= value][0] if up else steps[steps <= value][-1]:.3g}")


def magnification(state: State) -> float:
    """A round factor that makes the largest displacement about 4 % of the wall."""
    largest = np.abs(state.displacements).max()
    size = np.ptp(state.model.mesh.points, axis=0).max()
    return round_step(max(0.05 * size / largest, 1.0), up=False) if largest > 1e-9 else 1.0


def deformed(state: State) -> tuple[float, Floats]:
    """The magnification, and the nodes (nodes, 2) moved by that times their displacements."""
    scale = magnification(state)
    return scale, state.model.mesh.points + scale * state.displacements


def outline(model: Model, points: Floats) -> Floats:
    """(sides, nodes, 2): free edges, and those between materials."""
    mesh = model.mesh
    material = np.select([model.cells_of(name) for name in SOLIDS], range(len(SOLIDS)))
    first, second = neighbours(mesh)
    drawn = np.ones(4 * len(mesh.cells), dtype=bool)
    drawn[first], drawn[second] = material[first // 4] != material[second // 4], False
    return points[mesh.cells[:, SIDES[mesh.cell_nodes]].reshape(len(drawn), -1)[drawn]]


def draw_outline(axes: Axes, model: Model, points: Floats, colour: str = INK) -> None:
    lines = list(outline(model, points))
    axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.6, capstyle="round"))


def cell_shapes(model: Model, points: Floats, cells: Flags) -> list[Floats]:
    ring = SIDES[model.mesh.cell_nodes][:, :-1].ravel()
    return list(points[model.mesh.cells[cells][:, ring]])


def fill_parts(
    axes: Axes, model: Model, points: Floats, colours: Mapping[str, str] = _COLOURS
) -> None:
    for material, colour in colours.items():
        shapes = cell_shapes(model, points, model.cells_of(material))
        # An edge of the same colour hides the seams that a PDF reader shows between cells.
        axes.add_collection(PolyCollection(shapes, color=colour, linewidths=0.3, zorder=0.5))


def draw_ground(axes: Axes, left: float, right: float, depth: float, y: float = 0.0) -> None:
    corner, width = (left - depth, y - depth), right - left + 2 * depth
    axes.add_patch(Rectangle(corner, width, depth, fill=False, hatch="/////", lw=0, ec="#777777"))
    axes.plot([left - depth, right + depth], [y, y], color=INK, lw=0.9)
