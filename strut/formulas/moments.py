"""The bending strength of a section, in N, mm and MPa."""

from functools import lru_cache

import numpy as np

from wallspec.wall.tables.materials import Concrete, Steel
from wallspec.wall.tables.sections import Section

_CRUSHING_STRAIN = 0.003


@lru_cache(maxsize=2048)
def moment_capacity(
    section: Section, fc: float, fy: float, Es: float, axial: float = 0, sagging: bool = False
) -> float:
    """N mm about mid-depth, under `axial` N of tension, by ACI 318-14, 22.2.

    1. Put the bars in six layers at depths d: the two face rows, and four between them.
    2. For each of 3000 depths c of the neutral axis, the compressed face is at a strain of 0.003.
       Plane sections give the bars' stresses Es 0.003 (1 - d / c), (3000, 6), within +-fy.
    3. The concrete carries 0.85 fc over a depth beta_1 c, with beta_1 from 0.85 down to 0.65.
       A flange is at the compressed face if the member is `sagging`, and else at the other.
    4. The sums of the forces and of their moments trace the interaction curve. Read it at `axial`.
    """
    bars, depth = section.reinforcement, section.depth
    between = np.linspace(bars.inset, depth - bars.inset, 6)[1:-1]
    places = np.array([bars.inset, depth - bars.inset, *between])
    areas = np.array([bars.face_area] * 2 + [bars.side_area / 4] * 4)
    beta_1 = min(0.85, max(0.65, 0.85 - 0.05 * (fc - 28) / 7))

    neutral = depth * np.geomspace(1e-4, 1e2, 3000)[:, None]
    block = np.minimum(beta_1 * neutral, depth)
    stress = np.clip(Es * _CRUSHING_STRAIN * (1 - places / neutral), -fy, fy)
    steel, concrete = stress * areas, 0.85 * fc * section.width * block
    compression = steel.sum(axis=1) + concrete[:, 0]
    moment = steel @ (depth / 2 - places) + (concrete * (depth - block) / 2)[:, 0]
    flange_width, thickness = section.flange
    start = 0.0 if sagging else depth - thickness
    reached = np.clip(block[:, 0] - start, 0, thickness)
    wings = 0.85 * fc * (flange_width - section.width) * reached
    compression, moment = compression + wings, moment + wings * ((depth - reached) / 2 - start)
    return max(float(np.interp(-axial, compression, moment, left=0, right=0)), 0.0)


def plastic_moment(
    section: Section,
    material: Concrete | Steel,
    steel: Steel,
    axial: float = 0,
    sagging: bool = False,
    hardened: bool = False,
) -> float:
    """N mm of a concrete or a steel member under `axial` N of tension, with its steel at fy or fu.

    A steel section is fully plastic, and the part nearest to its axis carries the axial force.
    """
    stress = steel.fu if hardened else steel.fy
    if isinstance(material, Concrete):
        return moment_capacity(section, material.fc, stress, steel.E, axial, sagging)
    assert section.plates is not None
    return stress * section.plates.plastic_modulus(
        section.depth, section.width, abs(axial) / stress
    )
