"""A paper's published points, with its equations and ours drawn over them."""

from itertools import cycle
from math import ceil

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from calibrate.published.verification.plots import Plot
from calibrate.published.verification.verify import Verified
from strutfit.figures.style import COLOURS, literal, moduli, new_figure, one_panel, titled
from strutfit.output.wrapping import wrapped

_LEGEND = 36  # letters: the width of a panel


def paper_figure(paper: Verified) -> Figure:
    count = len(paper.plots)
    columns = 2 if count == 4 else min(count, 3)
    rows = ceil(count / columns)
    if count == 1:
        figure, *panels = one_panel(5.0, 4.1)
    else:
        figure = new_figure(3.4 * columns, 4.3 * rows)
        panels = [figure.add_subplot(rows, columns, 1 + place) for place in range(count)]
    every = (series for plot in paper.plots for series in plot.series)
    labels = dict.fromkeys(series.label for series in every if series.style != "published")
    looks = dict(zip(labels, zip(cycle(COLOURS[:-1]), cycle("s^Dov")), strict=False))
    for axes, plot in zip(panels, paper.plots, strict=True):
        _draw(axes, plot, looks)
    factors = moduli(*paper.modulus_factors)
    return titled(
        figure, paper.name, paper.citation.removesuffix("."), factors and f"walls at {factors}"
    )


def _draw(axes: Axes, plot: Plot, looks: dict[str, tuple[str, str]]) -> None:
    """Series with one label share a colour and a key, such as points and their trend line."""
    keys: dict[str, list[Artist]] = {}
    for series in plot.series:
        if not series.points:
            continue
        colour, marker = looks.get(series.label, ("black", "o"))
        x, y = zip(*series.points, strict=True)
        if series.style == "published":
            drawn = axes.plot(x, y, "o", color="black", markersize=4.5, zorder=3)
        elif series.style == "points":
            drawn = axes.plot(x, y, marker, color=colour, markerfacecolor="white", markersize=5)
        else:
            drawn = axes.plot(x, y, "-" if series.style == "line" else "--", color=colour, zorder=1)
        label = f"{series.label} (inputs chosen to agree)" if series.chosen else series.label
        keys.setdefault(label, []).extend(drawn)
    low, high = axes.get_ylim()
    if low < 0 < high:
        axes.axhline(0, color="black", linewidth=0.6, zorder=0)
    axes.set_xlabel(literal(plot.x_label), fontsize=9)
    axes.set_ylabel(literal(plot.y_label), fontsize=9)
    axes.tick_params(labelsize=8)
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    if keys:
        handles = [tuple(drawn) for drawn in keys.values()]
        labels = [literal("\n".join(wrapped(label, _LEGEND))) for label in keys]
        axes.legend(
            handles, labels, loc="upper left", bbox_to_anchor=(0, -0.17), frameon=False, fontsize=8
        )
