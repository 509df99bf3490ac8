"""One component of stress in one material: its extremes, and its contours."""

from collections.abc import Iterator
from functools import partial

from fem.post.recovery import StressField
from strutfit.figures.elevations.contours import field_figure
from strutfit.output.files import Plots, drawn
from strutfit.output.listing import Listing, spoken
from strutfit.output.units import LENGTH, STRESS


def plots(field: StressField) -> Plots:
    yield field.component, partial(field_figure, field)


figures = drawn(plots)


def listings(field: StressField) -> Iterator[Listing]:
    rows = [
        (name, STRESS.number(field.values[node]), *map(LENGTH.fixed, field.points[node]))
        for name, node in (("Least", field.values.argmin()), ("Greatest", field.values.argmax()))
    ]
    note = "These are raw values, which vary with the mesh. strutfit.stresses gives averaged ones."
    title = f"{field.component} in {spoken(field.material)}"
    yield Listing(title, rows, ("", STRESS.unit, *map(LENGTH.heading, "xy")), [note])
