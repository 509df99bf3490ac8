"""A first look at a sweep."""

from matplotlib.figure import Figure

from calibrate.sweeping.store import read_manifest
from calibrate.sweeping.sweep import Sweep
from strutfit.figures.style import COLOURS, literal, moduli, new_figure, one_panel, titled
from wallspec.spreadsheets.tables import read_table
from wallspec.study.study import is_label


def sweep_figure(result: Sweep) -> Figure:
    """The main result against each of the first varied keys, in the units of their columns."""
    table = read_table(result.table, ["status", "reason", "case"])
    y = next(
        name
        for name in ("stiffness_width_mm", "R", "period_s")
        if name in table.names and any(table.numbers(name))
    )
    keys = [name for name in table.names if not is_label(name)][:3]
    if len(keys) == 1:
        figure, *grid = one_panel(6.5, 3.2)
    else:
        figure = new_figure(6.5, 3.2)
        grid = list(figure.subplots(1, len(keys), sharey=True))
    for axes, key in zip(grid, keys, strict=True):
        values = table.values(key)
        if any(isinstance(value, str) for value in values):
            values = [text and literal(text) for text in table.texts(key)]
        pairs = [pair for pair in zip(values, table.numbers(y), strict=True) if None not in pair]
        axes.plot(*zip(*pairs, strict=True), "o", color=COLOURS[0], markersize=3, alpha=0.7)
        axes.set_xlabel(literal(key))
    grid[0].set_ylabel(y)
    factors = table.numbers("modulus_factor") if "modulus_factor" in table.names else []
    count = sum(value is not None for value in table.numbers(y))
    study = (read_manifest(result.table) or {}).get("study", "a study")
    title = f"Sweep of {study}: {count} of {result.cases} cases"
    return titled(figure, title, moduli(*filter(None, factors)))
