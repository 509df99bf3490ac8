"""A fitted strut's stiffness in a bay that shares a column with the next fitted panel."""

from dataclasses import replace
from functools import lru_cache

from scipy.optimize import brentq

from strut.building.frames import PanelStrut
from strut.frame.elastic import lateral_stiffness
from strut.frame.plane_frame import Frame
from strut.models.bay import StrutBay
from strut.models.bay_frame import bay_frame
from wallspec.wall.tables.strut_options import Points

# On the area of a beam under a rigid floor.
RIGID_FLOOR = 1e5

_MOST_STIFFENING = 100.0


def rescaled_backbone(backbone: Points, times: float) -> Points:
    """For a strut this many times as stiff, whose hinge must take up the same mm as before."""
    return tuple((y + times * (x - y), y) for x, y in backbone)


@lru_cache(maxsize=256)
def with_shared_columns(
    bay: StrutBay, strut: PanelStrut, modulus_factor: float, shared: tuple[int, ...]
) -> PanelStrut:
    """`shared` holds 0 for the left column and 1 for the right.

    The frame's column, f I, is stiffer in bending than the reference's, m I, and the strut was
    fitted the softer for it. Two panels have that surplus once between them, so the strut is
    stiffened until the bay is as stiff with (f + m) I / 2 in each shared column.
    """
    floored = replace(bay, beam_area_factor=RIGID_FLOOR)

    def frame(times: float) -> Frame:
        return bay_frame(floored, replace(strut, axial_factor=times * strut.axial_factor))

    target = lateral_stiffness(frame(1.0))

    def excess(times: float) -> float:
        own = frame(times)
        members = list(own.members)
        for piece in (piece for side in shared for piece in own.pieces(side)):
            whole = members[piece].inertia_factor
            members[piece] = replace(members[piece], inertia_factor=(whole + modulus_factor) / 2)
        return lateral_stiffness(replace(own, members=tuple(members))) / target - 1

    if excess(1.0) >= 0:
        return strut
    times = _MOST_STIFFENING
    if excess(times) > 0:
        times = float(brentq(excess, 1.0, times, rtol=1e-7))
    if bay.options.axial_factor and not bay.options.hinged:  # the factor is given, so it stays
        return replace(strut, width=times * strut.width)
    hinge = rescaled_backbone(strut.backbone, times) if bay.options.hinged else strut.backbone
    return replace(strut, axial_factor=times * strut.axial_factor, backbone=hinge)
