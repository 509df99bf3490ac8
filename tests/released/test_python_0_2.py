"""A program that uses what release 0.2 added to its page on Python."""

import pickle

import pytest
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from support import ROOT, SAMPLES

import strutfit

STORED = ROOT / "tests/stored/0.2"


@pytest.fixture(scope="module")
def fit():
    changes = {"strut.match": "curve", "fem.mesh_size": 300, "openings.0.left": 300}
    return strutfit.fit(strutfit.load(SAMPLES / "window-reinforced.toml", changes))


def test_a_fit(fit):
    assert 0 < fit.curve_error_percent.rms < fit.curve_error_percent.max
    assert min(fit.column_shear.reference, fit.column_shear.strut) > 0
    assert fit.strut.column_area_factor == 1 and fit.reverse.strut.width != fit.strut.width
    assert fit.pushover.peak_estimates == {} and fit.pushover.peak_interval is None
    assert pickle.loads(pickle.dumps(fit)).strut == fit.strut


def test_other_libraries(fit):
    basis, u = fit.pushover.to_skfem(at="cracking")
    assert len(u) == basis.N and "masonry_S12" in fit.reference.to_pyvista().point_data
    assert len(fit.reference.to_meshio().points)


def test_figures_and_units(fit):
    own = Figure().add_subplot()
    assert isinstance(strutfit.plot(fit, "moment", units="tf"), Axes)
    assert strutfit.plot(fit, "curves", own) is own
    try:
        strutfit.set_units("kip")
        assert "kip" in strutfit.plot(fit, "curves").get_ylabel()
    finally:
        strutfit.set_units("kN")


def test_paths_dicts_and_options(fit, tmp_path):
    assert strutfit.solve(fit.wall.document()).stiffness > 0
    table = STORED / "results" / "results.csv"
    found = strutfit.derive(table, "peak_ratio", "opening_percent", holdout_where="case=4")
    assert found.formula.equation(opening_percent=15) > 0
    strutfit.report(strutfit.building(STORED / "building.toml"), tmp_path / "building.html")
    assert (tmp_path / "building.html").stat().st_size
