"""A building's analysis: its modes, storeys, members, struts, wall lines and pushovers.

`data` has its JSON and CSV, and `tables` its listings.
"""

import re
from functools import partial

from calibrate.building.analysis import BuildingAnalysis
from strutfit.output.files import Files, Plots, drawn
from strutfit.results.building.data import csv_files, to_json
from strutfit.results.building.tables import listings

__all__ = ["figures", "files", "listings", "plots", "to_json"]


def line_name(name: str) -> str:
    """Of a line's figure: safe for a file."""
    return "line-" + re.sub(r"\W", "_", name)[:40]


def plots(result: BuildingAnalysis) -> Plots:
    from strutfit.figures import building

    yield "drifts", partial(building.drift_figure, result)
    yield "plan", partial(building.plan_figure, result)
    taken: set[str] = set()
    for comparison in result.comparisons:
        name = line_name(comparison.line.name)
        while name.casefold() in taken:
            name += "_"
        taken.add(name.casefold())
        yield name, partial(building.line_figure, result, comparison)
        yield f"{name}-deformed", partial(building.deformed_figure, result, comparison)
    if result.pushovers:
        yield "capacity", partial(building.capacity_figure, result)


figures = drawn(plots)


def files(result: BuildingAnalysis) -> Files:
    yield from csv_files(result)
    yield from figures(result)
