"""From a wall's load-sway curve to the strut that gives it, by statics alone.

The strut is in parallel with the bare frame's bending, and in series with its members' stretch.
In N and mm, with the wall's stiffness K:

    Kf      the bare frame's stiffness, f Em T
    c       the sway that its stretch adds for each N of the strut's thrust, g / (Em T)
    F(s)    its load at a sway s: Kf s, up to its mechanism's Vf = 2 (Mc + min(Mc, Mb)) / H
    S       the strut's thrust: the wall's load less F

1. The strut's own flexibility is 1 / (K - Kf) - c, which gives width x axial factor.
2. The greatest S gives the width.
3. Each corner of the wall's curve, and the frame's yield, gives a point of the backbone.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import hypot

import numpy as np

from wallspec.core.errors import NoAnswerError
from wallspec.wall.tables.strut_options import Points

# Beside cracking and the peak, a formula's curve has corners at these multiples of the peak's sway.
BEFORE_PEAK, AFTER_PEAK = 1 / 3, 3.0
# A wall counts as cracked once its secant is under this fraction of its elastic stiffness.
CRACKED = 0.7

# Of the sway beyond the bare frame's. With less left to it, a strut's width runs off to infinity.
LEAST_IN_STRUT = 0.1
# The frame's hinges gain this fraction of Vf for each radian: 0.01 Es / fy, with fy = 400 MPa.
_HARDENING = 5.0
# Of the strut's elastic slope. At 1 the frame would snap back.
_STEEPEST = 0.75


@dataclass(frozen=True)
class WallCurve:
    """`corners` are (sway, load) in mm and N. The first ends the elastic line."""

    stiffness: float  # N/mm
    corners: Sequence[tuple[float, float]]

    @property
    def peak(self) -> float:
        return max(load for _, load in self.corners)


@dataclass(frozen=True)
class CurveStrut:
    """`backbone` is as in the [strut] table. Both factors are 1 for most walls."""

    curve: WallCurve
    width: float
    axial_factor: float
    backbone: Points
    frame_area_factor: float  # on the area of columns and beam, for stiffness alone
    column_tension_factor: float  # on the strength of the column that it pulls
    too_soft: bool  # it cannot take its share of the peak by the peak's sway


def curve_strut(curve: WallCurve, symbols: Mapping[str, float]) -> CurveStrut:
    """`symbols` are the wall's, with its bars."""
    span, height, thickness = symbols["span"], symbols["height"], symbols["thickness"]
    sheet, force = symbols["Em"] * thickness, symbols["fm"] * thickness * span
    bare = symbols["frame_bending_ratio"] * sheet
    if (added := curve.stiffness - bare) <= 0:
        raise NoAnswerError(
            "the bare frame, with its whole moduli, is already stiffer than the wall."
        )
    stretch = symbols["frame_axial_compliance"] / sheet
    area_factor = max(stretch * added / (1 - LEAST_IN_STRUT), 1.0)
    own = 1 / added - stretch / area_factor

    column, beam = symbols["column_moment_ratio"], symbols["beam_moment_ratio"]
    strength_factor = symbols["frame_strength_factor"]
    mechanism = 2 * (column + min(column, beam)) * force * strength_factor
    hinge = _hinge(curve, bare, mechanism, height)
    thrust = max(each for _, each in hinge)
    backbone = tuple(((each + flow / own) / thrust, each / thrust) for flow, each in hinge)

    diagonal = hypot(span, height)
    width = thrust * diagonal / (span * symbols["strut_strength"] * thickness)
    stiffness_width = diagonal**3 / (span**2 * sheet * own)
    gravity = (symbols["beam_load_ratio"] + symbols["column_load_ratio"]) / 2
    pull = (curve.peak / force * height / span - gravity) / symbols["column_yield_ratio"]
    sway, peak = max(curve.corners, key=lambda corner: corner[1])
    too_soft = added * sway + _frame_load(sway, bare, mechanism, height) < 0.95 * peak
    factors = area_factor, max(pull / strength_factor, 1.0)
    return CurveStrut(curve, width, stiffness_width / width, backbone, *factors, too_soft)


def _frame_load(sway: float, bare: float, mechanism: float, height: float) -> float:
    beyond = sway - mechanism / bare
    return mechanism * (1 + _HARDENING * beyond / height) if beyond > 0 else bare * sway


def _hinge(
    curve: WallCurve, bare: float, mechanism: float, height: float
) -> list[tuple[float, float]]:
    """The sway that the strut's hinge has taken up at each corner, and the strut's thrust there."""
    sways, loads = np.transpose(curve.corners)
    added, yields = curve.stiffness - bare, mechanism / bare
    later = []
    for sway in sorted({*sways[1:].tolist(), *[yields] * bool(sways[0] < yields < sways[-1])}):
        frame = _frame_load(sway, bare, mechanism, height)
        thrust = max(float(np.interp(sway, sways, loads)) - frame, 0.0)
        later.append((sway - thrust / added, thrust, sway))
    hinge = [(0.0, added * float(sways[0]))]
    top = max(later, key=lambda corner: corner[1], default=(0.0, 0.0, 0.0))
    rises = top[1] > hinge[0][1]
    for flow, thrust, sway in later:
        # A hinge cannot flow back, so no earlier corner may stand in the way of the strongest.
        if rises and sway < top[2] and (flow >= top[0] or not thrust):
            continue
        last_flow, last_thrust = hinge[-1]
        flow = max(flow, last_flow + (last_thrust - thrust) / (_STEEPEST * added))
        least = last_flow + 1e-3 * sway
        if flow > least or (rises and sway == top[2]):
            hinge.append((max(flow, least), thrust))
    return hinge
