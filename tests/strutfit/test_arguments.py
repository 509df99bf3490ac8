"""A wrong argument gets an InputError that says what was expected."""

import tomllib
from inspect import signature

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import SAMPLES, sample

import strutfit
from strutfit import InputError

WINDOW = SAMPLES / "window.toml"
FUNCTIONS = [name for name in strutfit.__all__ if not name.endswith("Error")]
# Each is wrong for every argument.
NEVER = [
    object(),
    b"wall.toml",
    [None],
    {1: 2}.items(),
    float("nan"),
    1j,
    np.ones((2, 2)),
    lambda: 0,
]


@pytest.fixture(scope="module")
def fit():
    return strutfit.fit(sample("window"))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_argument_of_every_function_is_checked(name, fit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = getattr(strutfit, name)
    parameters = signature(function).parameters
    sound = {"wall": fit.wall, "shown": fit, "result": fit, "changes": {}, "units": "kN"}
    needed = {key: sound.get(key, "a") for key, p in parameters.items() if p.default is p.empty}
    for key in parameters:
        for wrong in [*NEVER, *[None] * (parameters[key].default is not None)]:
            with pytest.raises(InputError, match=f"^`{key}` must be .+, not "):
                function(**needed | {key: wrong})
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("export(fit.reference, 'tcl')", "a result of strutfit.building, a wall, a building, the"),
        ("export('absent.toml', 'tcl')", "absent.toml: there is no such file"),
        ("export(fit, 'tcl', linear='no')", "True or False"),
        ("stresses(fit.strut)", "a result of strutfit.solve"),
        ("fit(fit)", "a wall, the path of a wall file or a dict of its tables, not a Fit"),
        ("fit('absent.toml')", "absent.toml: there is no such file"),
        ("fit({'wall.span': 3000})", "unknown key"),
        ("fit(wall, True)", "a function of (fraction, status) or None, not True"),
        ("fit(wall, lambda fraction: None)", "a function of (fraction, status)"),
        ("change(wall, ['wall.span=4000'])", "a dict from names to values, not the list"),
        ("change(wall, {0: 4000})", "a dict from names"),
        ("solve(wall, '0.5')", "a finite number or None, not the text '0.5'"),
        ("solve(wall, -1)", "above zero"),
        ("write_mesh(wall, 'out', True)", "a whole number"),
        ("sweep('study.toml', 'out', jobs=1.5)", "a whole number"),
        ("load('a\\0b')", "a path"),
        ("derive('a.csv', 'y', 'x', start={'a': 'one'})", "names to a finite number"),
        ("formulas(change(wall, {'wall.span': 4000}), fit)", "of another wall"),
        ("stresses(fit).cut('1500')", "`y` must be a finite number"),
        ("fit.reference.stress('S12').at((500, 1400), None)", "`x` must be a finite number"),
        ("fit.reference.to_meshio([50])", "`at` must be"),
    ],
)
def test_the_message_says_what_was_expected(call, said, fit):
    names = {name: getattr(strutfit, name) for name in FUNCTIONS}
    names |= {"wall": fit.wall, "fit": fit, "fitting": strutfit.fit}
    with pytest.raises(InputError) as caught:
        eval(call.replace("fit(", "fitting(", call.startswith("fit(")), names)
    assert said in str(caught.value)


def test_a_path_or_a_dict_stands_for_a_wall(fit, tmp_path):
    tables = tomllib.loads(WINDOW.read_text(encoding="utf-8"))
    for given in (WINDOW, str(WINDOW), tables, fit.wall):
        assert strutfit.fit(given).strut == fit.strut
        assert strutfit.load(given, {"wall.span": 4000}).span == 4000
        assert strutfit.change(given, {"wall.span": 4000}).span == 4000
    assert tables == tomllib.loads(WINDOW.read_text(encoding="utf-8"))
    assert strutfit.write_mesh(tables, tmp_path, 1).files[0].exists()


@pytest.mark.parametrize("as_dict", [False, True])
def test_so_it_does_in_every_function(as_dict, fit, tmp_path, monkeypatch):
    given = tomllib.loads(WINDOW.read_text(encoding="utf-8")) if as_dict else str(WINDOW)
    takers = {
        name
        for name in FUNCTIONS
        if next(iter(signature(getattr(strutfit, name)).parameters)) in ("wall", "shown", "result")
    }
    assert takers == {
        *("change", "export", "fit", "formulas", "plot", "pushover", "report", "solve"),
        *("stresses", "tune", "view", "widths", "write_mesh"),
    }
    assert strutfit.solve(given).stiffness == fit.reference.stiffness
    assert strutfit.stresses(given, 20).cuts[0].shear == pytest.approx(20)
    assert f"a strut {fit.strut.width:.6g} mm wide" in strutfit.export(given, "tcl")
    assert strutfit.widths(given, 5).stiffness == 5
    assert strutfit.plot(given, "wall", Figure().add_subplot()).texts
    (curve := tmp_path / "test.csv").write_text(
        "Sway (mm),Load (kN)\n0,0\n1,2\n2,4\n3,6\n4,8\n9,20\n"
    )
    assert strutfit.tune(given, curve).measured_stiffness == pytest.approx(2)
    # These get as far as the wall's own content.
    with pytest.raises(InputError, match=r"columns\.bars"):
        strutfit.pushover(given)
    with pytest.raises(InputError, match=r"columns\.bars"):
        strutfit.report(given, tmp_path / "report.html", pushover=True)
    with pytest.raises(InputError, match='no material "steel"'):
        strutfit.view(given, material="steel")
    with pytest.raises(InputError, match="of another wall"):
        strutfit.formulas(given, strutfit.fit(sample("solid", {"fem.tolerance_percent": 3})))


def test_a_building_to_export_or_draw_may_be_a_path_or_a_dict():
    tables = tomllib.loads((SAMPLES / "confined-building.toml").read_text(encoding="utf-8"))
    tables["building"]["storeys"] = 1
    with pytest.warns(UserWarning, match="outside its range"):  # there is no result to hold them
        assert strutfit.export(tables, "tcl", True) == strutfit.export(
            strutfit.building(tables), "tcl", True
        )
    with pytest.warns(UserWarning, match="outside its range"):
        axes = strutfit.plot(SAMPLES / "confined-building.toml", "plan", Figure().add_subplot())
    assert "confined-building: plan" in axes.get_title()


def test_a_building_may_be_a_dict_and_its_methods_check_too():
    path, changes = SAMPLES / "confined-building.toml", {"building.storeys": 1}
    result = strutfit.building(tomllib.loads(path.read_text(encoding="utf-8")), changes)
    assert result.periods == strutfit.building(path, changes).periods
    assert strutfit.building(result.building, {"building.storeys": 2}).building.storeys == 2
    with pytest.raises(InputError, match='"x" or "y"'):
        result.soft_storeys("z")


def test_numpy_values_serve_as_their_plain_kinds(fit, tmp_path):
    assert strutfit.stresses(fit, np.float32(20)).lateral == pytest.approx(20)
    assert strutfit.export(fit, "tcl", np.True_) == strutfit.export(fit, "tcl", True)
    table = tmp_path / "table.csv"
    table.write_text("x,y\n1,3\n2,5\n3,7\n4,9\n")
    equation = strutfit.derive(table, "y", np.array(["x"]), seed=np.int64(1)).formula.equation
    assert equation(x=2.5) == pytest.approx(6)
    for wrong in ("wide", None):
        with pytest.raises(InputError, match="x must be a number"):
            equation(x=wrong)
