"""Describe the public API as plain data. Run this with a FILE to freeze a release in it."""

import contextlib
import csv
import inspect
import io
import json
import shlex
import shutil
import sys
import tempfile
from pathlib import Path
from unittest import mock

import strutfit
from strutfit.cli import COMMANDS, main

ROOT = Path(__file__).resolve().parents[2]
COARSE = "--set fem.mesh_size=300"
# Each is run with --json in a copy of meshes/. Together they reach every documented JSON key.
RUNS = [
    "new wall --out out",
    "solve window-reinforced.toml --draw SMin --out out",
    "solve infill.toml",
    "fit window.toml --format svg --out out",
    "fit infill.toml",
    "fit msc-window.toml --out out",
    f"fit window-reinforced.toml {COARSE} --set strut.match=both --out out",
    f"fit window-reinforced.toml {COARSE} --set strut.secant_drift_percent=0.2",
    "fit window.toml --set fem.modulus_factor=0.001",
    f"pushover window-reinforced.toml {COARSE} --step 1 --at cracking --at 20 --at peak --out out",
    "tune window-reinforced.toml test.csv --method elastic --up-to 50 --out out",
    "view window.toml --component S22 --material concrete --no-window",
    "report window.toml --out out",
    "mesh window.toml --order 1 --out out",
    "mesh arch.msh",
    "export window.toml --to openseespy --out out",
    "export window.toml --to sap2000 --linear --decimal-comma --out out",
    "export confined-building.toml --to tcl --out out",
    "formulas window.toml --out out",
    "sweep study.toml --jobs 1 --out out",
    "derive table.csv --y y --x x --form linear --form power --group kind --holdout 25 --out out",
    "derive swept/results.csv --y stiffness_width_ratio --x opening_percent --as-strut --out out",
    "verify bhandari --out out",
    "verify own-equation.toml",
    "widths infill.toml --stiffness 80 --peak 300 --out out",
    f"specimens specimens.csv {COARSE} --set fem.drift_percent=0.3 --jobs 1 --out out",
    "building confined-building.toml --set building.storeys=2 --line X1 --pushover --out out",
    "new paper --out out",
    f"fit window-reinforced.toml {COARSE} --set strut.match=curve --set openings.0.left=300 "
    "--units tf --out out",
    "fit 0.2/parts-infill.toml",
    "formulas window-reinforced.toml --set openings.0.left=300",
    "derive 0.2/results/results.csv --y peak_ratio --x opening_percent --as-strut "
    "--holdout-where case=4 --out out",
    "report 0.2/building.toml --out out",
]


def lay_out_inputs(folder):
    shutil.copytree(ROOT / "meshes", folder, dirs_exist_ok=True)
    shutil.copytree(ROOT / "tests/stored/0.1", folder, dirs_exist_ok=True)
    (folder / "results").rename(folder / "swept")
    shutil.copytree(ROOT / "tests/stored/0.2", folder / "0.2")
    shutil.copy(next((ROOT / "tests").rglob("specimens.csv")), folder)
    points = "".join(f"{x},{4 * x - 0.04 * x * x}\n" for x in range(40))
    (folder / "test.csv").write_text(f"Displacement (mm),Load (kN)\n{points}")
    rows = "".join(f"{x},{3 * x + x % 3},{'ab'[x % 2]}\n" for x in range(1, 25))
    (folder / "table.csv").write_text(f"x,y,kind\n{rows}")


def call(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            main(arguments)
        except SystemExit as stop:
            return stop.code or 0, printed.getvalue()
    raise AssertionError("the command line always exits")


def shape(*values):
    """The keys and types that these JSON values have between them. "[]" stands for any item."""
    found = {}
    for value in values:
        items = value.items() if isinstance(value, dict) else ()
        for key, item in [("[]", each) for each in value] if isinstance(value, list) else items:
            found.setdefault(key, []).append(item)
    kinds = {bool: "flag", int: "number", float: "number", str: "text"}
    plain = sorted({kinds[type(value)] for value in values if type(value) in kinds})
    return {key: shape(*items) for key, items in found.items()} or " ".join(plain)


def paths(described, start=""):
    """Each key of a description by its whole path, and each word that stands under it."""
    if isinstance(described, dict):
        return {start}.union(*(paths(item, f"{start}/{key}") for key, item in described.items()))
    return {start, *(f"{start}: {word}" for word in described.split())}


def outputs(line):
    """The exit code, JSON keys, files and CSV columns of a run in the current folder."""

    def skip_drawing(_, path, **__):
        path.write(b"") if hasattr(path, "write") else Path(path).touch()

    def columns(file):
        lines = file.read_text(encoding="utf-8").splitlines() if file.suffix == ".csv" else [""]
        return " ".join(next(csv.reader(lines)))

    with mock.patch("matplotlib.figure.Figure.savefig", skip_drawing):
        code, printed = call([*shlex.split(line), "--json"])
    files = {file.name: columns(file) for file in sorted(Path("out").glob("[!.]*"))}
    return {"exit": str(code), "json": shape(json.loads(printed)), "files": files}


def flags(command):
    words = call([command, "--help"])[1].split("Options:")[1].splitlines()
    starts = [line.replace(",", " ").split() for line in words if line.startswith("  -")]
    return {word for start in starts for word in start[:2] if word.startswith("-")}


def arguments(name):
    """Each argument of a public function: its name, whether it has a place, and its default."""
    parameters = inspect.signature(getattr(strutfit, name)).parameters.values()
    return [
        [each.name, each.kind != each.KEYWORD_ONLY, repr(each.default)]
        if each.default is not each.empty
        else [each.name, each.kind != each.KEYWORD_ONLY]
        for each in parameters
    ]


def freeze(path):
    runs = {}
    for line in RUNS:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            lay_out_inputs(Path(folder))
            runs[line] = outputs(line)
    described = {
        "arguments": {name: arguments(name) for name in strutfit.__all__},
        "flags": {command: sorted(flags(command)) for command in COMMANDS},
        "runs": runs,
    }
    sections = (
        f'"{title}": {{\n' + ",\n".join(json.dumps({k: v})[1:-1] for k, v in rows.items()) + "\n}"
        for title, rows in described.items()
    )
    Path(path).write_text("{" + ",\n".join(sections) + "}\n", encoding="utf-8")


if __name__ == "__main__":
    freeze(sys.argv[1])
