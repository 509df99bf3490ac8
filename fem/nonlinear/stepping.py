"""Gravity first, then displacement control of the sway in steps that are fixed beforehand.

Steps that adapt to the path would let the least change in a wall choose other steps, and so other
cracks. These depend on the sway alone, and not on the target.

With local softening and adaptive steps, `door-and-window` at whole moduli peaks at 160.1, 160.7 and
154.0 kN for fm times 1, 1.001 and 1.002. Fixed steps alone make that 153.8, 153.8 and 153.9; a
tolerance ten times tighter does not help.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fem.model.layered import Model
from fem.nonlinear.assembly import NonlinearModel, Snapshot
from fem.nonlinear.equilibrium import Equilibrium
from wallspec.core.arrays import Floats
from wallspec.core.errors import NoAnswerError

# Strengths follow the strains with a delay of this fraction of the sway: their rate is
# (due - now) / (DELAY x sway). So a crack that would snap opens over some steps.
DELAY = 0.04

# A step over the sway so far. It must not exceed the delay.
GROWTH = 0.04

# A wall that moves by this fraction of its height under gravity has collapsed.
_COLLAPSE = 0.1
_MOST_SETTLINGS = 300
_SETTLED = 1e-4


@dataclass(frozen=True, eq=False)
class CurvePoint:
    sway: float  # mm
    load: float  # kN
    reached: tuple[str, ...]
    snapshot: Snapshot


def _settle(nonlinear: NonlinearModel, gravity: Floats) -> Floats:
    """The displacements under gravity, once the strengths that lag have stopped changing."""
    displacements = np.zeros_like(gravity)
    if not gravity.any():
        return displacements
    sagged = _COLLAPSE * nonlinear.model.mesh.points[:, 1].max()
    equilibrium = Equilibrium(nonlinear, gravity, None)
    for _ in range(_MOST_SETTLINGS):
        found = equilibrium.solve(displacements, 0.01 * np.abs(gravity).sum())
        if found is None or np.abs(found.displacements).max() > sagged:
            break
        moved, displacements = found.displacements - displacements, found.displacements
        nonlinear.commit(moved)
        if np.abs(moved).max() <= _SETTLED * np.abs(displacements).max():
            return displacements
        nonlinear.relax(0.5)
    raise NoAnswerError(
        "the wall does not stand under gravity alone. Check load.on_beam and load.on_columns "
        "against the strength of the beam and columns."
    )


def push(
    model: Model, gravity: Floats, pattern: Floats, target: float, early: float, largest: float
) -> Iterator[CurvePoint]:
    """Each point of the curve in turn. It ends early if no equilibrium can be found.

    `gravity` is (nodes, 2) in N, and `pattern` the same for 1 N of lateral load. The sway is
    conjugate to it. The `target` and the `largest` step are in mm. Up to the sway `early`, steps
    and the delay are as they are there.
    """
    nonlinear = NonlinearModel(model)
    displacements = _settle(nonlinear, gravity)
    equilibrium = Equilibrium(nonlinear, gravity, pattern)
    yield CurvePoint(0.0, 0.0, nonlinear.events(), nonlinear.snapshot(gravity, displacements))

    sway, greatest, predictor = 0.0, 0.01 * np.abs(gravity).sum(), equilibrium.unit_sway()
    while sway < target:
        step = min(GROWTH * max(sway, early), largest)
        end = target if sway + 1.001 * step >= target else sway + step
        step = end - sway
        nonlinear.relax(min(step / (DELAY * max(sway, early)), 1.0))
        found = equilibrium.solve(displacements + step * predictor, greatest)
        if found is None:
            return
        moved = found.displacements - displacements
        nonlinear.commit(moved)
        displacements, sway, predictor = found.displacements, end, moved / step
        greatest = max(greatest, found.load)
        snapshot = nonlinear.snapshot(gravity + found.load * pattern, displacements)
        yield CurvePoint(sway, found.load / 1000, nonlinear.events(), snapshot)
