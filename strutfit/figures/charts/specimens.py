"""Predicted against measured peak load."""

from itertools import cycle
from math import ceil
from textwrap import fill
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from calibrate.laboratory.specimens import Specimens
from strutfit.figures.style import COLOURS, TEXT, legend_below, literal, moduli, one_panel, titled
from strutfit.output.units import FORCE

_BAND = 0.15
# Each can be filled or hollow: plain shapes, stars by their points, a bow tie and an hourglass.
_MARKERS = [
    *"os^Dv<>PXhpd",
    *((points, 1, angle) for points, angle in ((5, 0), (4, 0), (6, 0), (4, 45), (9, 0), (5, 180))),
    [(-1, 0.7), (-1, -0.7), (1, 0.7), (1, -0.7), (-1, 0.7)],
    [(-0.7, 1), (0.7, 1), (-0.7, -1), (0.7, -1), (-0.7, 1)],
]


def specimens_figure(result: Specimens) -> Figure:
    """Of the specimens that have both loads. Bare frames are hollow."""
    points = [
        (p.specimen.programme, FORCE.of(p.specimen.measured_peak), FORCE.of(p.peak), p.infilled)
        for p in result.predictions
        if p.peak and p.specimen.measured_peak
    ]
    programmes = dict.fromkeys(point[0] for point in points)
    figure, axes = one_panel(6.5, 4.7 + 0.17 * ceil((len(programmes) + 2) / 3))
    loads = [load for point in points for load in point[1:3]]
    ends = (min(loads) / 1.25, max(loads) * 1.25)
    low, high = ([end * (1 + sign * _BAND) for end in ends] for sign in (-1, 1))
    band = axes.fill_between(ends, low, high, color="0.92", label=f"Within {100 * _BAND:g} %")
    axes.plot(ends, ends, color="0.3", linewidth=0.8)
    keys: list[Artist] = []
    for programme, colour, marker in zip(programmes, cycle(COLOURS), cycle(_MARKERS)):
        look: dict[str, Any] = {"marker": marker, "color": colour, "ls": ""}
        look["ms"] = 6 if isinstance(marker, str) else 8
        keys.append(Line2D([], [], label=literal(fill(programme or "Specimens", 30)), **look))
        for infilled in (True, False):
            own = [point[1:3] for point in points if (point[0], point[3]) == (programme, infilled)]
            if own:
                axes.plot(*zip(*own, strict=True), fillstyle="full" if infilled else "none", **look)
    if not all(point[3] for point in points):
        keys.append(Line2D([], [], marker="o", c="0.3", mfc="none", ls="", label="Hollow: bare"))
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends)
    axes.set(
        xlabel=FORCE.heading("Measured peak load"), ylabel=FORCE.heading("Predicted peak load")
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(
            LogLocator(subs=(1, 2, 5) if ends[1] > 10 * ends[0] else (1, 1.5, 2, 3, 5, 7))
        )
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    legend_below(figure, handles=[*keys, band], ncols=3, fontsize=TEXT)
    factors = (p.wall.modulus_factor for p in result.predictions if p.wall and p.ratio)
    score = result.score
    scored = score and f"median error {score.median_error:.1f} % on {score.count} infilled frames"
    title = f"Predicted and measured peak loads of {len(points)} laboratory tests"
    return titled(figure, title, moduli(*factors), scored or "")
