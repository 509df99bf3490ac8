"""Where an infill bears on its frame: pressure along each side, beside the strut that forms."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem.post.contact_lengths import SideContact
from fem.post.summary import Stresses
from strutfit.figures.elevations.contours import captioned, draw_stress
from strutfit.figures.elevations.drawing import (
    draw_outline,
    elevation_figure,
    fill_parts,
    plain_axes,
)
from strutfit.figures.style import COLOURS, TEXT
from strutfit.output.units import FORCE, LENGTH, STRESS
from wallspec.core.arrays import Floats

_PRESSURE = COLOURS[0]


def contact_figure(summary: Stresses) -> Figure:
    model = summary.state.model
    figure = elevation_figure(model, 2, extra=1.1)
    left, right = (
        part.add_subplot()
        for part in figure.subfigures(1, 2, squeeze=False, width_ratios=(1.2, 1))[0]
    )
    _draw_pressures(left, summary)
    draw_stress(right, summary, "SMin", list(summary.peaks)[:1])
    return captioned(figure, summary, "contact between the infill and its frame")


def _draw_pressures(axes: Axes, summary: Stresses) -> None:
    model, panel = summary.state.model, summary.wall.panel
    points = model.mesh.points
    fill_parts(axes, model, points)
    draw_outline(axes, model, points)
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    reach = 0.16 * max(right - left, top)
    # The raw pressure at a corner is unbounded, so the diagrams stop at twice the averaged peak.
    limit = min(
        max(side.raw_pressure for side in summary.contact),
        2 * max(side.pressure for side in summary.contact),
    )
    bases = {"bottom": (bottom, -1), "right": (right, 1), "top": (top, 1), "left": (left, -1)}
    faces = {"bottom": panel.bottom, "right": panel.right, "top": panel.top, "left": panel.left}
    drawn: list[tuple[float, ...]] = []
    for side in summary.contact:
        (base, outward), upright = bases[side.side], side.side in ("left", "right")
        order = -1 if upright else 1
        base += outward * 0.08 * reach
        along, pressure = _steps(side)
        out = base + outward * reach * np.minimum(pressure / (limit or 1), 1)
        axes.fill(*(along, out)[::order], color=_PRESSURE, alpha=0.45, lw=0)
        axes.plot(*(along, out)[::order], color=_PRESSURE, lw=0.6)
        for span in side.spans:
            line = (span, [faces[side.side]] * 2)[::order]
            axes.plot(*line, color=_PRESSURE, lw=2.2, solid_capstyle="butt")
        text = f"{LENGTH.fixed(side.length)} {LENGTH.unit}, {FORCE.text(side.force, 3)}"
        text += f"\npeak {STRESS.text(side.pressure, 3)}"
        # The label takes the part of the side that bears least, and stands clear of the diagram.
        places = along[0] + np.ptp(along) * np.array([0.5, 0.3, 0.7])
        heights = [
            np.abs(out - base)[np.abs(along - at) < 2 * reach].max(initial=0) for at in places
        ]
        lowest = int(np.argmin(heights))
        clear = base + outward * (heights[lowest] + 0.4 * reach)
        text, (x, y) = text if side.length else "open", (places[lowest], clear)[::order]
        axes.text(x, y, text, fontsize=TEXT - 1, ha="center", va="center", rotation=90 * upright)
        drawn += [(places[lowest], clear + outward * 0.3 * reach)[::order]]
        drawn += zip(*(along, out)[::order], strict=True)
    plain_axes(axes, np.vstack([points, drawn]))
    axes.set_title("Contact lengths and pressures", fontsize=TEXT + 1)
    axes.set_anchor("N")


def _steps(side: SideContact) -> tuple[Floats, Floats]:
    """The outline of the pressure diagram. It falls to zero at the ends and across a door."""
    starts, ends, pressure = side.profile.T
    joined = np.abs(starts[1:] - ends[:-1]) < 1e-6
    before, after = pressure * np.append(False, joined), pressure * np.append(joined, False)
    along = np.column_stack([starts, starts, ends, ends]).ravel()
    return along, np.column_stack([before, pressure, pressure, after]).ravel()
