"""Choose masonry's defaults with each test programme left out in turn, and score that programme.

python benchmarks/left_out.py infill-tests-more.csv

The tests are the table's sound infills with a measured fm, and three of Alwashali et al. Every
candidate is run on a coarse mesh. The best on the other programmes then predicts the one left out,
at default settings. It takes about half an hour of one core.

The programmes chose a friction of 0.5 (without Cavaleri, Mehrabi or Schwarz), 0.3 with Gs = 6
(without Fiorato), or else 0.4. The inputs do not explain every test: Kakaletsis' weak infill
(fm = 2.6) carried more than the strong one (15.2).

These laws miss the aims even when fitted to all the tests, on coarse meshes. Their median errors:

    bond between panel and frame              12.4 %; 5 beyond 25 %, drift off by a factor of 1.75
    concrete that keeps 0.3 of its tension    11.4 %; 9 beyond 25 %
    fv from the mortar's strength             14.2 %
    a gain under biaxial compression          14.7 %
    other constants for hollow units          14.6 to 15.9 %
"""

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np
from scipy import stats

import strutfit
from calibrate.laboratory.scores import Prediction, score, scores_by
from calibrate.published.verification.paper import paper_paths, read_paper
from fem.analysis.pushover import pushover
from fem.materials import bed_joints
from wallspec.laboratory.specimens import Specimen, read_specimens

CHOICES = {
    "friction": (0.3, 0.4, 0.5),
    "Gs": (1.5, 3, 6),
    "peak strain": (5 / 3, 3),
    "by unit": (False, True),
}
CANDIDATES = list(product(*CHOICES.values()))

# An error of 12 % in the peak counts as much as a factor of 1.5 in its drift.
DRIFT_WEIGHT = np.log(1.12) / np.log(1.5)


def alwashali():
    """The paper puts all three peaks at about 0.8 % drift."""
    paper = read_paper(paper_paths("alwashali")[0])
    for row in paper.tables["tests"]:
        if (cells := row.cells)["name"] in ("F-0.6", "WB", "WM"):
            wall = paper.wall("reinforced", lambda formula, cells=cells: _cell(formula, cells))
            peak = (cells["positive"] + cells["negative"]) / 2
            document = wall.document() | {"fem": {}}
            yield Specimen(cells["name"], "Alwashali", document, peak, None, 0.8)


def _cell(formula, cells):
    return cells[formula.name] if formula.name in cells else formula.evaluate(cells)


def peak_of(case):
    """kN, and the drift there in per cent."""
    document, (friction, Gs, peak_strain, by_unit), coarse = json.loads(case)
    changes = {"masonry.friction": friction, "masonry.Gs": Gs}
    if not by_unit:
        for key in ("unit", "fm_horizontal"):
            document["masonry"].pop(key, None)
    if coarse:
        size = (document["wall"]["span"] * document["wall"]["height"]) ** 0.5
        changes |= {"fem.mesh_size": size / 14, "fem.drift_percent": 2.5}
    wall = strutfit.load(document, changes)
    with patch.object(bed_joints, "PEAK_STRAIN", peak_strain):
        pushed = pushover(wall)
    return pushed.peak, 100 * pushed.curve[pushed.events["peak"], 0] / wall.height


def predict(pool, pairs, coarse):
    cases = [json.dumps([test.document, candidate, coarse]) for test, candidate in pairs]
    distinct = list(dict.fromkeys(cases))
    found = dict(zip(distinct, pool.map(peak_of, distinct), strict=True))
    return [
        Prediction(test, strutfit.load(test.document), *found[case])
        for (test, _), case in zip(pairs, cases, strict=True)
    ]


def loss(prediction):
    return abs(np.log(prediction.ratio)) + DRIFT_WEIGHT * abs(np.log(prediction.drift_ratio))


def main(table):
    rows = read_specimens(Path(table))[0]
    tests = [row for row in rows if Prediction(row, None).sound] + list(alwashali())
    programmes = np.array([test.programme for test in tests])
    with ProcessPoolExecutor() as pool:
        losses = []
        for candidate in CANDIDATES:
            tried = predict(pool, [(test, candidate) for test in tests], coarse=True)
            losses.append([loss(prediction) for prediction in tried])
            print(candidate, f"{np.mean(losses[-1]):.3f}", score(tried[:-3]), flush=True)
        losses = np.array(losses)
        best = {
            name: CANDIDATES[losses[:, programmes != name].mean(axis=1).argmin()]
            for name in ("none", *programmes)
        }
        left_out = predict(pool, [(test, best[test.programme]) for test in tests], coarse=False)

    print("\nChosen on all:", dict(zip(CHOICES, best["none"], strict=True)))
    for name in dict.fromkeys(programmes):
        own = [p for p in left_out if p.specimen.programme == name]
        ratios = ", ".join(f"{p.specimen.name} {p.ratio:.2f}" for p in own)
        print(f"| {name} | {best[name]} | {ratios} | {score(own).drift_factor:.2f} |")
    print("Left out, the table's:", score(left_out[:-3]))
    print(*scores_by(left_out[:-3], lambda p: p.unit).items(), sep="\n")
    # Tests of one programme err together, so the programmes give the degrees of freedom.
    logs, count = -np.log([p.ratio for p in left_out]), len(set(programmes))
    reach = stats.t.ppf(0.95, count - 1) * logs.std(ddof=1) * (1 + 1 / count) ** 0.5
    print("90 % of measured over predicted:", np.exp(logs.mean() + np.array([-reach, reach])))


if __name__ == "__main__":
    main(sys.argv[1])
