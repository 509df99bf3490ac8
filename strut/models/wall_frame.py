"""A wall's strut frame, for callers that have the whole wall."""

from dataclasses import replace

from strut.formulas import alwashali
from strut.formulas.catalogue import PublishedWidth
from strut.formulas.derived.curve_strut import CurveStrut
from strut.formulas.moments import plastic_moment
from strut.frame.elastic import lateral_stiffness
from strut.frame.plane_frame import Diagonal, Frame
from strut.models.bay import StrutBay, StrutProperties, bay_of
from strut.models.bay_frame import (
    BEAM,
    LEFT_COLUMN,
    RIGHT_COLUMN,
    bay_frame,
    bay_stiffness,
    push_bay,
    uprights,
)
from strut.models.registry import strut_model
from wallspec.core.arrays import Floats
from wallspec.core.errors import NoAnswerError
from wallspec.wall.wall import Wall

_TWO = "two compression-only diagonals"


def wall_frame(wall: Wall, width: float, axial_factor: float = 1.0) -> Frame:
    """The elastic frame that the wall's [strut] table names. A width of 0 leaves it bare."""
    return bay_frame(bay_of(wall, bool(width)), StrutProperties(width, axial_factor))


def wall_stiffness(wall: Wall, stiffness_width: float) -> float:
    """kN/mm of the wall's frame with a strut of this width times axial factor; 0 is bare."""
    return bay_stiffness(bay_of(wall, bool(stiffness_width)), stiffness_width)


def bare_frame_strength(wall: Wall) -> float:
    """kN, with four hinges as weak as the weaker of column and beam. Columns carry the gravity."""
    steel, beam = wall.require_bars("the frame's strength"), wall.beam
    gravity = 1000 * wall.load.on_columns + wall.load.on_beam * wall.span / 2
    columns = [
        plastic_moment(each, wall.material(each), steel, -gravity) for each in wall.column_pair
    ]
    if not all(columns):
        raise NoAnswerError("gravity alone crushes the columns. Check load.on_columns, in kN.")
    # The beam sags at the windward joint.
    ends = (plastic_moment(beam, wall.material(beam), steel, 0, sags) for sags in (True, False))
    moment = sum(map(min, columns[:: int(wall.load.direction)], ends)) / 2
    return alwashali.bare_frame_strength(moment / 1e6, wall.panel.height)


def undivided(wall: Wall) -> Wall:
    """With one strut for the whole bay, as every published width has."""
    return replace(wall, strut=wall.strut.model_copy(update={"divide": False}))


def formula_bay(wall: Wall, found: CurveStrut) -> tuple[StrutBay, StrutProperties]:
    """The wall's frame as this strut needs it, and the strut."""
    stiffer = found.frame_area_factor
    bay = replace(bay_of(wall), column_area_factor=stiffer, beam_area_factor=stiffer)
    sizes = found.width, found.axial_factor, found.backbone
    return bay, StrutProperties(*sizes, column_tension_factor=found.column_tension_factor)


def published_bay(wall: Wall, formula: PublishedWidth) -> tuple[StrutBay, StrutProperties]:
    """With any stiffer beam that goes with the formula. A width alone has `strut.backbone`."""
    sizes = formula.require_width(), formula.axial_factor
    if formula.hinged:
        return formula_bay(undivided(wall), formula.hinged)
    strut = StrutProperties(*sizes, wall.strut.backbone, formula.beam_modulus_factor)
    return bay_of(undivided(wall)), strut


def frame_stiffness(bay: StrutBay, strut: StrutProperties) -> float:
    """kN/mm, with the strut elastic."""
    return lateral_stiffness(bay_frame(bay, replace(strut, backbone=()))) / 1000


def published_stiffness(wall: Wall, formula: PublishedWidth) -> float:
    return frame_stiffness(*published_bay(wall, formula))


def frame_curve(bay: StrutBay, strut: StrutProperties, drift_percent: float) -> Floats:
    """(points, 2) in mm and kN: the hinged frame's pushover."""
    return push_bay(bay, strut, drift_percent)[1].curve


def describe_strut(frame: Frame, strut: Diagonal) -> str:
    """One of several for a direction, with its ends in mm from the left column's foot."""
    own = [each for each in frame.diagonals if each.sense == strut.sense]
    total = max(sum(each.width for each in own if each.panel == one.panel) for one in own)
    start, end = (f"({x:g}, {y:g})" for x, y in frame.ends(strut))
    return f"{strut.width / total:.3g} of the width from {start} to {end}"


def describe_frame(wall: Wall, bay: StrutBay | None = None) -> str:
    """The frame that a strut is fitted in, the only one it holds in, with its `bay` as fitted."""
    model = strut_model(wall.strut)
    parts = [f"{wall.span:g} x {wall.height:g} mm on the axes"]
    rigid = f"rigid joints and {wall.strut.base} bases"
    parts.append("every joint pinned" if model.pinned else rigid)
    parts += ["bases on top of the plinth, which is no member"] * bool(wall.plinth)
    bay = bay or bay_of(wall, bool(wall.masonry))
    frame = bay_frame(bay, StrutProperties(1.0 if wall.masonry else 0.0))
    ties = [frame.members[index] for index in uprights(bay)[1:-1]]
    Ec = wall.concrete.E if wall.concrete else None
    members = frame.members[: BEAM + 1]
    left, right = members[LEFT_COLUMN], members[RIGHT_COLUMN]
    alike = wall.equal_columns and left.inertia == right.inertia
    columns = [replace(left, name="columns")] if alike else [left, right]
    for member in (*columns, *ties, replace(members[BEAM], name="beam")):
        factors = {"A": member.area_factor, "I": member.inertia_factor}
        raised = " and ".join(f"{by:.5g} {name}" for name, by in factors.items() if by != 1)
        size = f"{member.name} {member.size}"
        if member in ties:
            size += f" at x = {frame.joints[member.start].x:g} mm"
            size += f" (E = {member.E:.6g} MPa)" * (Ec != member.E)
        parts.append(f"{size} with {raised}" if raised else size)
    if model.rigid_zone_factor:
        parts.append(f"end zones {100 * model.rigid_zone_factor:g} % rigid")
    gross = bay.column_area_factor == bay.beam_area_factor == bay.beam_inertia_factor == 1
    sections = "gross sections" if gross else "otherwise gross sections"
    moduli = {"Ec": Ec, "Es": wall.steel.E if wall.steel and wall.steel_frame else None}
    given = " and ".join(f"{name} = {E:.6g} MPa" for name, E in moduli.items() if E)
    parts.append(f"{sections} with {given}")
    named = model.bears_on_columns or ties or bay.infill_height  # not just the two diagonals
    if wall.masonry:
        struts = "compression-only struts" if named else _TWO
        parts.append(f"{struts} {wall.thickness:g} mm thick with Em = {wall.masonry.E:.6g} MPa")
    for sense, way in {1: "right", -1: "left"}.items() if wall.masonry and named else ():
        own = (describe_strut(frame, each) for each in frame.diagonals if each.sense == sense)
        parts.append(f"for a push to the {way}, {', '.join(own)}")
    if len(wall.inner_ties) > len(ties):
        parts.append(f"no member for {'the other' if ties else 'any'} inner ties")
    along = "the top joints, by their lengths of beam" if ties else "both top joints"
    where = along if wall.load.at == "beam" else f"the {wall.load.at} joint"
    if wall.lever:
        where += (
            f", with a couple on the top corners for a shear span of {wall.load.shear_span:g} mm"
        )
    return f"{model.name} model, {'; '.join(parts)}; load at {where}"
