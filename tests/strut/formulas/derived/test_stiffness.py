"""The formula of docs/deriving.md, and the commands that repeat it."""

import re
import shlex
from dataclasses import replace

import pytest
from support import ROOT, SAMPLES

from calibrate.sweeping import wall_case
from strut.models.wall_frame import wall_stiffness
from wallspec.expressions.expression import parse
from wallspec.study.study import Sample, read_study
from wallspec.wall.reading import make_wall

PAGE = (ROOT / "docs" / "deriving.md").read_text(encoding="utf-8")
SWEEP, DERIVE = (
    shlex.split(command.replace("\\\n", ""))
    for command in re.search(r"strutfit (sweep meshes.*?)strutfit (.*?)```", PAGE, re.S).groups()
)
PRINTED = re.findall(r"(?<![{\d.])\d+\.\d{2,}|(?<={)\d+\.\d{3}", PAGE.split("{aligned}")[1])
COEFFICIENTS = {f"c{index}": float(text) for index, text in enumerate(PRINTED, 1)}


def printed_width_ratio(row):
    row = row | {
        "opening_kind=door": row["opening_kind"] == "door",
        "confinement=extended": row["confinement"] == "extended",
    }
    values = dict(COEFFICIENTS)
    for variable in DERIVE[DERIVE.index("--x") + 1 : DERIVE.index("--form")]:
        values[variable[0]] = parse(variable[2:]).evaluate(row)
    main, *definitions = (part.strip() for part in DERIVE[-1].split(";"))
    for definition in reversed(definitions):
        values[definition[0]] = parse(definition[4:]).evaluate(values)
    return float(parse(main).evaluate(values))


def test_the_printed_formula_holds_on_new_walls():
    study = replace(read_study(SAMPLES / "confined-study.toml"), sample=Sample(count=20, seed=99))
    errors = []
    for case in study.cases():
        given = study.document, study.changes(case), study.base
        row, wall = wall_case.run(*given), make_wall(*given)
        stiffness = wall_stiffness(wall, printed_width_ratio(row) * wall.diagonal)
        errors.append(abs(stiffness / row["stiffness_kN_per_mm"] - 1))
    assert sum(error <= 0.1 for error in errors) >= 18


@pytest.mark.slow
def test_the_commands_give_the_printed_formula(tmp_path, run, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(SWEEP[0], ROOT / SWEEP[1], *SWEEP[2:]).code == 0
    found = run(*DERIVE, "--json").json
    assert found["coefficients"] == pytest.approx(list(COEFFICIENTS.values()), rel=0.01)
    assert found["struts"][0]["walls"] == 500
    assert found["struts"][0]["share_within_10_percent"] >= 0.95
