"""Set the default stiffness and its error estimate against much finer solutions.

`python benchmarks/error_estimate.py [samples|hard|solid|contact]`; all but the first take minutes.

The samples' converged stiffnesses are from a separate program's graded meshes, refined until they
moved by under 0.05 %.
"""

import sys
from pathlib import Path

import numpy as np

from fem.analysis.reference import solve

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "helpers"))
from hard_walls import CONVERGED, converged_stiffness, hard_wall
from random_walls import random_wall
from support import sample


def samples() -> None:
    print("| Wall | Converged (kN/mm) | strutfit | Error (%) | Estimate (%) | Unknowns |")
    print("|---|---|---|---|---|---|")
    for name, answer in CONVERGED.items():
        found = solve(sample(name))
        error = 100 * (found.stiffness / answer - 1)
        print(
            f"| `{name}` | {answer} | {found.stiffness:.4f} | {error:+.2f} | "
            f"{found.error_estimate_percent:.2f} | {found.dofs:,} |"
        )


def measure(walls, unknowns: int) -> None:
    rows = []
    for seed, wall in enumerate(walls):
        found = solve(wall)
        error = 100 * (found.stiffness / converged_stiffness(wall, unknowns) - 1)
        estimate = found.error_estimate_percent
        rows.append((abs(error), abs(error) / estimate, found.dofs))
        print(f"{seed}: error {error:+.3f} %, estimate {estimate:.3f} %, {found.dofs}", flush=True)
    print(f"{len(rows)} walls: error (%), error over estimate, unknowns")
    for name, values in (("median", np.median(rows, axis=0)), ("greatest", np.max(rows, axis=0))):
        print(f"{name}: {values[0]:.2f}, {values[1]:.2f}, {values[2]:,.0f}")


if __name__ == "__main__":
    {
        "samples": samples,
        "hard": lambda: measure(map(hard_wall, range(90)), 90_000),
        "solid": lambda: measure((hard_wall(s, {"openings": None}) for s in range(200)), 25_000),
        "contact": lambda: measure((random_wall(s, system="infilled") for s in range(12)), 60_000),
    }[sys.argv[1] if sys.argv[1:] else "samples"]()
