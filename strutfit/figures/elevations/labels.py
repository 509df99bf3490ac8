"""Put numbers beside points of a drawing, clear of each other."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from strutfit.figures.style import TEXT
from wallspec.core.arrays import Floats

# Where to try in turn: in the label's own half sizes along its member, and away from it.
_SHIFTS = [(0, 0), (1, 0), (2, 0), (0, 2), (2, 2), (4, 0), (4, 2), (0, 4), (6, 0)]


class Label(NamedTuple):
    """`away` and `inwards` are unit vectors, or zero. The weightiest takes its place first."""

    text: str
    point: Floats
    away: Floats
    inwards: Floats
    weight: float
    border: str = "none"


def place_labels(axes: Axes, labels: Iterable[Label]) -> None:
    """The axes' limits must be set. One that has to move far gets a line to its point."""
    spans = np.ptp([axes.get_xlim(), axes.get_ylim()], axis=1)
    per_point = (spans / axes.bbox.size).max() * axes.figure.dpi / 72
    taken: list[tuple[Label, Floats, Floats]] = []
    for label in sorted(labels, key=lambda each: -each.weight):
        if any(
            label.text == other.text and np.allclose(label.point, other.point)
            for other, *_ in taken
        ):
            continue
        half = per_point * np.array([0.31 * TEXT * len(label.text) + 1.5, 0.55 * TEXT + 1])
        inwards, away = (way * (np.abs(way) @ half) for way in (label.inwards, label.away))
        first = label.point + 1.1 * away + 0.8 * inwards * label.away.any()
        places = [first + along * inwards + out * away for along, out in _SHIFTS]
        free = (
            tried
            for tried, place in enumerate(places)
            if all((np.abs(place - centre) >= half + size).any() for _, centre, size in taken)
        )
        tried = next(free, len(places) - 1)
        taken.append((label, places[tried], half))
        box = {"boxstyle": "round,pad=0.12", "fc": "white", "ec": label.border, "alpha": 0.85}
        x, y = places[tried]
        axes.text(x, y, label.text, size=TEXT, ha="center", va="center", bbox=box)
        if tried > 1 and label.away.any():
            axes.plot(*np.array([label.point, places[tried]]).T, color="0.35", lw=0.4)
