"""Published peaks, and the interval from tests, on a pushover's curve."""

import numpy as np
from matplotlib.axes import Axes

from calibrate.fitting.peak_estimates import BASES, REGRESSED
from fem.analysis.curve import Pushover
from strutfit.figures.style import COLOURS, INK, TEXT
from strutfit.output.units import FORCE

_LABEL_PITCH = 0.055  # of the axes' height


def draw_peaks(axes: Axes, pushed: Pushover) -> None:
    """Each estimate is a tick and a name in the right margin. Regressions also cross the plot."""
    interval = list(map(FORCE.of, pushed.peak_interval or ()))
    if pushed.peak_interval:
        low, high = pushed.peak_interval
        label = f"90 % of tests: {FORCE.plain(low, 4)} to {FORCE.given(high, count=4)}"
        axes.axhspan(*interval, color=COLOURS[0], alpha=0.12, linewidth=0, label=label)
    estimates = sorted(pushed.peak_estimates.items(), key=lambda item: item[1])
    highest = max([*map(FORCE.of, pushed.peak_estimates.values()), *interval], default=0.0)
    bottom, top = axes.get_ylim()
    top = max(top, 1.05 * highest)
    axes.set_ylim(bottom, top)
    if not estimates:
        return

    levels = [(FORCE.of(load) - bottom) / (top - bottom) for _, load in estimates]
    for (name, load), place in zip(estimates, spread(levels), strict=True):
        start, style = (0.0, ":") if BASES[name] == REGRESSED else (0.96, "-")
        axes.axhline(FORCE.of(load), start, 1, color="0.35", ls=style, lw=0.9, zorder=1.8)
        leader = {"arrowstyle": "-", "color": "0.35", "linewidth": 0.6, "relpos": (0, 0.5)}
        axes.annotate(
            f"{name}: {FORCE.fixed(load)}",
            (1, FORCE.of(load)),  # so that it keeps to its line if the limits are changed
            (1.035, place),
            xycoords=axes.get_yaxis_transform(),
            textcoords="axes fraction",
            arrowprops=leader | {"shrinkA": 1, "shrinkB": 0, "patchA": None},
            va="center",
            color=INK,
            fontsize=TEXT,
        )
    heading = f"Published, {FORCE.unit}"
    axes.text(1.035, 1.02, heading, transform=axes.transAxes, fontsize=TEXT, weight="bold")


def spread(levels: list[float], pitch: float = _LABEL_PITCH) -> list[float]:
    """Places for labels near these rising levels, `pitch` apart and between 0 and 1.

    >>> [round(place, 2) for place in spread([0.2, 0.5, 0.5, 0.99], 0.1)]
    [0.2, 0.45, 0.55, 0.95]
    """
    steps = pitch * np.arange(len(levels))
    lowered = np.array(levels) - steps
    pushed_up = np.maximum.accumulate(lowered)
    pushed_down = np.minimum.accumulate(lowered[::-1])[::-1]
    middle = np.clip((pushed_up + pushed_down) / 2, pitch / 2, 1 - pitch / 2 - steps[-1])
    return [float(place) for place in middle + steps]
