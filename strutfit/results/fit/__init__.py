"""A fitted strut, with its reference and the history of the search.

`data` has its JSON, and `tables` its listings.
"""

from functools import partial

from calibrate.fitting.result import Fit
from strutfit.output.files import Files, Plots, curve_csv, drawn
from strutfit.results import solve, stresses
from strutfit.results.fit.data import pushes, to_json, under_gravity
from strutfit.results.fit.tables import listings, notebook_listings

__all__ = ["figures", "files", "listings", "more_plots", "notebook_listings", "plots", "to_json"]


def plots(fit: Fit) -> Plots:
    from strutfit.figures.charts.fit import fitted_curves_figure, gravity_figure, history_figure
    from strutfit.figures.elevations.diagrams import DIAGRAMS, diagram_figure
    from strutfit.figures.elevations.strut import strut_figure

    if fit.pushover:
        yield "curves", partial(fitted_curves_figure, fit)
    yield "strut", partial(strut_figure, fit)
    for suffix, one in pushes(fit).items():
        yield from ((name + suffix, partial(diagram_figure, one, name)) for name in DIAGRAMS)
    if fit.history:
        yield "history", partial(history_figure, fit)
    if fit.wall.load.has_gravity:
        yield "gravity", lambda: gravity_figure(fit.wall, under_gravity(fit))


figures = drawn(plots)


def more_plots(fit: Fit) -> Plots:
    yield from stresses.every_plot(fit.reference)
    if fit.pushover and fit.pushover.peak:
        yield from stresses.every_plot(stresses.stresses(fit.pushover, "peak"), "-peak", False)


def files(fit: Fit) -> Files:
    yield from solve.files(fit.reference)
    yield from figures(fit)
    for suffix, one in pushes(fit).items():
        for name, pushed in (("reference", one.pushover), ("strut", one.strut_pushover)):
            if pushed:
                yield f"{name}-curve{suffix}.csv", curve_csv(pushed.curve)
    if fit.pushover and fit.target_peak:
        yield from stresses.files(stresses.stresses(fit.pushover, "peak"), "-peak", drawings=False)
