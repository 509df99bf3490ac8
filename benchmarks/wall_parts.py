"""The drawings and figures of docs/real-walls.md.

python benchmarks/wall_parts.py [drawings] [answers] [ties] [times] [fits] [pushovers]

`answers` prints each wall's stiffness, error and error estimate, beside the converged value of an
independent finite-element model: `ANSWERS` in tests/helpers/real_walls.py.
"""

import re
import sys
import timeit
from collections import Counter
from functools import partial
from pathlib import Path

from calibrate.fitting.bearing import IdlePanelError
from calibrate.fitting.fit import fit
from calibrate.fitting.pushover import pushover
from fem.analysis.reference import solve
from strutfit.figures.elevations.wall import wall_figure
from wallspec.core.errors import NoAnswerError
from wallspec.wall.reading import read_wall

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests" / "helpers"))

from real_walls import ANSWERS, BARS, PARTS, WINDOW, mixed_wall, real_wall  # noqa: E402


def draw():
    folder = ROOT / "docs" / "images" / "parts"
    for name, part in PARTS.items():
        wall_figure(real_wall(BARS, part)).savefig(folder / f"{name}.png", dpi=80)


def beside_the_answers():
    for name, (answer, changes) in ANSWERS.items():
        found = solve(real_wall(changes))
        error = f"{100 * (found.stiffness / answer - 1):+.3f} %"
        estimate = f"{found.error_estimate_percent:.3f} %"
        print(f"| {name} | {answer:.2f} | {found.stiffness:.2f} | {error} | {estimate} |")


def ties():
    """Stiffness, stiffness width and peak of the papers' window wall, over those with no ties."""
    section = {"depth": 100, "width": 100, "bars": "4D8", "stirrups": "D8@150"}
    plain = None
    for kind in ("none", "lintel", "jambs", "ring", "band", "extended"):
        found = []
        for factor, drift in ((0.1, 5), (1, 2)):
            changes = {"ties": section, "openings.0.confinement": kind}
            changes |= {"fem.modulus_factor": factor, "fem.drift_percent": drift}
            wall = read_wall(ROOT / "meshes" / "window-reinforced.toml", changes)
            found += [solve(wall).stiffness, pushover(wall).peak]
            found += [fit(wall).strut.stiffness_width] if factor < 1 else []
        plain = plain or found
        print(kind, *(f"{a / b:.2f}" for a, b in zip(found, plain, strict=True)), sep=" | ")


def times():
    """Each part's time for each unknown, over the plain window wall's."""
    plain = None
    for name, part in ({"plain": {}} | PARTS).items():
        wall, found = real_wall(BARS, WINDOW, part, {"fem.drift_percent": 0.3}), []
        for job in (solve, pushover):
            unknowns = 2 * len(job(wall).model.mesh.points)
            seconds = min(timeit.repeat(partial(job, wall), number=1, repeat=3))
            found.append(seconds / unknowns)
        plain = plain or found
        print(name, *(f"{a / b:.2f}" for a, b in zip(found, plain, strict=True)), sep=" | ")


def fitted(wall):
    return "fitted both ways" if fit(wall).reverse else "fitted one way"


def pushed(wall):
    result = pushover(wall)
    return f"{result.stopped}, {'no peak' if result.peak is None else 'with a peak'}"


def count(job, walls):
    endings = Counter()
    for seed in range(walls):
        try:
            ending = job(mixed_wall(seed))
        except IdlePanelError:
            ending = "the panel bears on nothing"
        except NoAnswerError as error:
            ending = re.sub(r"\d[\d.]*", "#", str(error))[:110]
        endings[ending] += 1
        print(seed, ending, file=sys.stderr)
    for ending, times in endings.most_common():
        print(times, ending)


if __name__ == "__main__":
    jobs = {
        "drawings": draw,
        "answers": beside_the_answers,
        "ties": ties,
        "times": times,
        "fits": partial(count, fitted, 200),
        "pushovers": partial(count, pushed, 40),
    }
    for name in sys.argv[1:] or jobs:
        jobs[name]()
