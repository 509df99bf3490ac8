"""A wall line as a plane frame, in the building's strut model."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from strut.building.columns import PanelColumns, column_areas
from strut.building.cracking import cracked
from strut.frame.division import with_shared_stretch
from strut.frame.plane_frame import Frame, Joint, JointLoad, Member
from strut.models.bay import StrutBay, StrutProperties, bay_of
from strut.models.bay_frame import frame_member
from strut.models.bracing import braced
from strut.models.diagonal import GROSS
from strut.models.hinges import hinged_member
from strut.models.registry import strut_model
from wallspec.building.building import Building, Line
from wallspec.building.weights import LineLoads
from wallspec.core.arrays import Floats


@dataclass(frozen=True, kw_only=True)
class PanelStrut(StrutProperties):
    source: str  # "fit", "given" or the name of a published formula
    columns: PanelColumns | None = None  # where they were fitted with it
    column_area_factor: float = 1.0  # that a formula's strut needs
    factored: bool = False  # it stands for a reference with the wall's modulus factor


# By storey and bay: the strut for a push along the line, and that for a push back.
LineStruts = Mapping[tuple[int, int], tuple[PanelStrut, PanelStrut]]


def line_frame(building: Building, line: Line, struts: LineStruts, hinges: bool = False) -> Frame:
    """Joints go floor by floor from the base, and members storey by storey: columns, then beams.

    The joints and pieces of columns that struts bear on follow all those. A panel that is not in
    `struts` is left out. `hinges` is for the struts; see `with_member_hinges` for the rest.
    """
    base, across = strut_model(building.strut).base_dofs, len(line.axis.stations)
    joints = tuple(
        Joint(f"{line.name} floor {floor} joint {index + 1}", x, y, (False,) * 3 if floor else base)
        for floor, y in enumerate(line.levels)
        for index, x in enumerate(line.axis.stations)
    )
    members: list[Member] = []
    walled: dict[tuple[int, int], StrutBay] = {}
    for storey, (columns, panels) in enumerate(zip(line.columns, line.panels, strict=True)):
        bays = {
            index: replace(bay_of(panel.wall), columns=(columns[index], columns[index + 1]))
            for index, panel in enumerate(panels)
            if panel and (storey, index) in struts
        }
        members += _members(building, line, storey, bays, struts)
        walled |= {(storey, index): bay for index, bay in bays.items()}
    frame = Frame(joints, tuple(members))
    for (storey, index), bay in walled.items():
        pair = [one if hinges else replace(one, backbone=()) for one in struts[storey, index]]
        left, name = storey * (2 * across - 1) + index, f"storey {storey + 1} bay {index + 1}"
        frame = braced(frame, bay, (left, left + 1), pair, f"{line.name} {name} ", (storey, index))
    return frame


def _members(
    building: Building, line: Line, storey: int, bays: Mapping[int, StrutBay], struts: LineStruts
) -> Iterator[Member]:
    """Those round a wall are stiffened as in its own frame; between two, as by the stiffer."""
    columns, beam, E = line.columns[storey], line.beams[storey], building.concrete.E
    name, foot = f"{line.name} storey {storey + 1}", storey * len(columns)
    head, model = foot + len(columns), strut_model(building.strut)
    depths = line.beams[storey - 1].depth if storey else 0.0, beam.depth
    column_factor, beam_factor = building.seismic.inertia_factors
    fitted = {
        bay: [panel.wall.modulus_factor]
        for bay, panel in enumerate(line.panels[storey])
        if panel and bay in bays and (building.fit_in_place or struts[storey, bay][0].factored)
    }
    with_columns = {bay: own for bay in bays if (own := struts[storey, bay][0].columns)}
    areas = column_areas(line, storey, with_columns)
    for index, column in enumerate(columns):
        place = f"{name} column {index + 1}", foot + index, head + index
        beside = [(bays[index - side], side) for side in (1, 0) if index - side in bays]
        choices = [strut_model(bay.options).column_factors(bay, side) for bay, side in beside]
        found = (frame_member(model, place, column, E, depths, each) for each in choices or [GROSS])
        stiffest = max(found, key=lambda each: each.inertia)
        if index in areas:
            stiffest = replace(stiffest, area_factor=areas[index] / column.area)
        elif near := [struts[storey, bay][0] for bay in (index - 1, index) if bay in bays]:
            needed = max(strut.column_area_factor for strut in near)
            stiffest = replace(stiffest, area_factor=needed * stiffest.area_factor)
        yield cracked(stiffest, column_factor, fitted.get(index - 1, []) + fitted.get(index, []))
    for index, (left, right) in enumerate(pairwise(columns)):
        place, bay = (f"{name} beam {index + 1}", head + index, head + index + 1), bays.get(index)
        modulus = E * struts[storey, index][0].beam_modulus_factor if bay else E
        factors = strut_model(bay.options).beam_factors(bay) if bay else GROSS
        member = frame_member(model, place, beam, modulus, (left.depth, right.depth), factors)
        yield cracked(member, beam_factor, fitted.get(index, []))


def one_diagonal(frame: Frame, sense: int) -> Frame:
    """A linear frame: in each panel only the struts that a push in this sense compresses."""
    acting = (diagonal for diagonal in frame.diagonals if diagonal.sense == sense)
    return replace(frame, diagonals=tuple(replace(d, compression_only=False) for d in acting))


def with_gravity(frame: Frame, loads: LineLoads) -> Frame:
    across = loads.on_joints.shape[1]
    on_members = np.hstack([np.zeros_like(loads.on_joints), loads.on_beams]).ravel().tolist()
    pieces = zip(frame.members, frame.wholes, strict=True)
    members = (replace(member, load=on_members[whole]) for member, whole in pieces)
    on_joints = enumerate(loads.on_joints.ravel().tolist(), across)
    gravity = tuple(JointLoad(joint, y=-1000 * load) for joint, load in on_joints)
    return replace(frame, members=tuple(members), gravity=gravity)


def with_member_hinges(
    building: Building, line: Line, frame: Frame, weights: Floats, carried: Floats
) -> Frame:
    """Hinges for the gravity load in each column.

    `weights` is the kN that comes down at each (storey, column), of which the column bears
    `carried` and bonded walls the rest. The frame takes it all, so that rest adds to the column's
    squash load.
    """
    sections = [
        section
        for columns, beam in zip(line.columns, line.beams, strict=True)
        for section in (*columns, *[beam] * len(line.axis.spans))
    ]
    materials = building.concrete, building.require_bars()
    members, across, factor = [], len(line.axis.stations), building.strut.frame_strength_factor
    for member, index in zip(frame.members, frame.wholes, strict=True):
        storey, place = divmod(index, 2 * across - 1)
        column, section = place < across, sections[index]
        whole, own = (1000 * float(n[storey, place]) if column else 0.0 for n in (weights, carried))
        hinged = hinged_member(member, section, *materials, -round(own), column, factor)
        squash = tuple((flow, strength + whole - own) for flow, strength in hinged.compression)
        members.append(replace(hinged, compression=squash))
    return with_shared_stretch(replace(frame, members=tuple(members)))
