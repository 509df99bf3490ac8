"""The plane frame of one bay, in its strut model."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from strut.frame.division import with_shared_stretch
from strut.frame.elastic import lateral_stiffness, solve_frame
from strut.frame.plane_frame import Frame, Joint, JointLoad, Member
from strut.frame.pushover import FramePushover, push_frame
from strut.models.bay import StrutBay, StrutProperties
from strut.models.bracing import braced
from strut.models.diagonal import GROSS, SectionFactors, StrutModel
from strut.models.hinges import hinged_member
from strut.models.registry import strut_model
from wallspec.core.errors import NoAnswerError
from wallspec.wall.tables.materials import Concrete, Steel
from wallspec.wall.tables.sections import Section

# Each tie column adds its base and its top, then itself and the beam to its right. Where struts
# bear on a column, these are its lowest piece; further joints and pieces come last.
BASE_LEFT, BASE_RIGHT, TOP_LEFT, TOP_RIGHT = range(4)
LEFT_COLUMN, RIGHT_COLUMN, BEAM = range(3)
COLUMNS = LEFT_COLUMN, RIGHT_COLUMN


def frame_member(
    model: StrutModel,
    place: tuple[str, int, int],
    section: Section,
    E: float,
    joint_depths: tuple[float, float],
    factors: SectionFactors,
) -> Member:
    """`place` is its name and its two joints, where it meets members of `joint_depths`."""
    pinned, zone = (model.pinned, model.pinned), model.rigid_zone_factor / 2
    rigid = zone * joint_depths[0], zone * joint_depths[1]
    sizes = section.depth, section.width
    return Member(
        *place, E, *sizes, *factors, pinned, rigid, flange=section.flange, plates=section.plates
    )


def _pair(bay: StrutBay, strut: StrutProperties) -> tuple[StrutProperties, ...]:
    """The struts for a push to the right and for one to the left."""
    return (strut, bay.opposite or strut)[:: int(bay.load.direction)]


def uprights(bay: StrutBay) -> list[int]:
    """The members that are its columns and tie columns, from the left."""
    return [LEFT_COLUMN, *(beam - 1 for beam in beams(bay)[1:]), RIGHT_COLUMN]


def beams(bay: StrutBay) -> list[int]:
    """The members that make up its beam: one over each panel."""
    return [BEAM + 2 * panel for panel in range(len(bay.tie_columns) + 1)]


def pulled_columns(bay: StrutBay) -> list[int]:
    """Those that the bay's push puts in tension: all but the leeward one."""
    return uprights(bay)[:: int(bay.load.direction)][:-1]


def _tops(bay: StrutBay) -> list[int]:
    """The joints along the beam, from the left."""
    return [TOP_LEFT, *(TOP_RIGHT + 2 * n for n in range(1, len(bay.tie_columns) + 1)), TOP_RIGHT]


def _joints(bay: StrutBay, model: StrutModel) -> Iterator[Joint]:
    yield Joint("base left", 0.0, 0.0, model.base_dofs)
    yield Joint("base right", bay.span, 0.0, model.base_dofs)
    yield Joint("top left", 0.0, bay.height)
    yield Joint("top right", bay.span, bay.height)
    for number, tie in enumerate(bay.tie_columns, 1):
        yield Joint(f"base of tie column {number}", tie.at, 0.0, model.base_dofs)
        yield Joint(f"top of tie column {number}", tie.at, bay.height)


def _upright_sections(bay: StrutBay) -> list[tuple[Section, Concrete | Steel]]:
    left, right = ((column, bay.material(column)) for column in bay.columns)
    return [left, *((tie.section, tie.concrete) for tie in bay.tie_columns), right]


def _members(bay: StrutBay, model: StrutModel, beam_modulus_factor: float) -> tuple[Member, ...]:
    load, tops, sections = bay.load, _tops(bay), _upright_sections(bay)

    def weight(section: Section, material: Concrete | Steel) -> float:
        return load.self_weight * 1e-6 * material.unit_weight * section.area

    members = {}
    for count, (index, top) in enumerate(zip(uprights(bay), tops, strict=True)):
        section, material = sections[count]
        if index in COLUMNS:
            place = f"{('left', 'right')[index]} column", index, top
            factors = model.column_factors(bay, index)
        else:
            place, factors = (f"tie column {count}", top - 1, top), GROSS
        column = frame_member(model, place, section, material.E, (0.0, bay.beam.depth), factors)
        area = column.area_factor * bay.column_area_factor
        members[index] = replace(column, area_factor=area, load=weight(section, material))
    material = bay.material(bay.beam)
    E, on_beam = material.E * beam_modulus_factor, weight(bay.beam, material) + load.on_beam
    for panel, index in enumerate(beams(bay)):
        place = "beam" + f" {panel + 1}" * bool(bay.tie_columns), tops[panel], tops[panel + 1]
        depths = sections[panel][0].depth, sections[panel + 1][0].depth
        beam = frame_member(model, place, bay.beam, E, depths, model.beam_factors(bay))
        area = beam.area_factor * bay.beam_area_factor
        members[index] = replace(beam, area_factor=area, load=on_beam)
    return tuple(members[index] for index in sorted(members))


def _lateral(bay: StrutBay) -> tuple[JointLoad, ...]:
    """A load along the beam goes to each joint by the length of beam that is nearest to it."""
    load, xs = bay.load, (0.0, *bay.stations, bay.span)
    if load.at != "beam":
        return (JointLoad(TOP_LEFT if load.at == "left" else TOP_RIGHT, x=load.direction),)
    return tuple(
        JointLoad(top, x=load.direction * (after - before) / (2 * bay.span))
        for top, before, after in zip(_tops(bay), xs, xs[2:], strict=False)
    )


def overturning_couple(moment: float, span: float) -> tuple[JointLoad, ...]:
    """Forces on the two top corners, for a clockwise moment in N mm."""
    couple = JointLoad(TOP_LEFT, y=moment / span), JointLoad(TOP_RIGHT, y=-moment / span)
    return couple if moment else ()


def bay_frame(bay: StrutBay, strut: StrutProperties) -> Frame:
    """With elastic members, and this strut for the bay's push. A width of 0 leaves it bare."""
    model, on_columns = strut_model(bay.options), 1000 * bay.load.on_columns
    members = _members(bay, model, strut.beam_modulus_factor)
    gravity = tuple(JointLoad(top, y=-on_columns) for top in (TOP_LEFT, TOP_RIGHT) if on_columns)
    couple = overturning_couple(bay.load.lever(bay.height), bay.span)
    frame = Frame(tuple(_joints(bay, model)), members, (), gravity, _lateral(bay), couple)
    panels = zip(pairwise(uprights(bay)), bay.panel_fractions, strict=True)
    for panel, (sides, fraction) in enumerate(panels):
        if fraction * strut.width:
            pair = [replace(each, width=fraction * each.width) for each in _pair(bay, strut)]
            prefix = f"panel {panel + 1} " * bool(bay.tie_columns)
            frame = braced(frame, bay, sides, pair, prefix, (0, panel))
    return frame


def hinged_bay_frame(bay: StrutBay, strut: StrutProperties, strength_factor: float) -> Frame:
    """The same with hinges in its members, each for its axial force under gravity."""
    assert bay.steel, "callers first require the wall's bars"
    frame, columns = (
        bay_frame(bay, strut),
        dict(zip(uprights(bay), _upright_sections(bay), strict=True)),
    )
    axial = solve_frame(frame).axial.tolist() if frame.has_gravity else [0.0] * len(frame.members)
    credits = [puller.column_tension_factor for puller in _pair(bay, strut)]
    members = []
    for member, i, force in zip(frame.members, frame.wholes, axial, strict=True):
        made_of = *columns.get(i, (bay.beam, bay.material(bay.beam))), bay.steel
        hinged = hinged_member(member, *made_of, force, i in columns, strength_factor)
        credit = credits[i] if i in COLUMNS else max(credits)  # both pushes pull a tie column
        tension = tuple((flow, credit * strength) for flow, strength in hinged.tension)
        members.append(replace(hinged, tension=tension))
    return with_shared_stretch(replace(frame, members=tuple(members)))


def push_bay(
    bay: StrutBay,
    strut: StrutProperties,
    drift_percent: float,
    strength_factor: float | None = None,
) -> tuple[Frame, FramePushover, float]:
    """The hinged frame, its pushover, and the peak in kN that it must have reached."""
    frame = hinged_bay_frame(bay, strut, strength_factor or bay.options.frame_strength_factor)
    pushed = push_frame(frame, drift_percent / 100 * bay.height)
    if pushed.stopped == "interrupted":
        raise KeyboardInterrupt
    if pushed.peak is None:
        raise NoAnswerError(
            f"the strut frame's pushover did not converge before its peak, with a width of "
            f"{strut.width:.4g} mm."
        )
    return frame, pushed, pushed.peak


def column_shears(frame: Frame, lateral: float) -> list[float]:
    """The greatest kN in the left column and in the right, under gravity and `lateral` kN."""
    shears = abs(solve_frame(frame, 1000 * lateral).shears)
    return [float(shears[frame.pieces(column)].max()) / 1000 for column in COLUMNS]


def bay_stiffness(bay: StrutBay, stiffness_width: float) -> float:
    """kN/mm of the frame with a strut of this width times axial factor; 0 is bare."""
    if not stiffness_width and strut_model(bay.options).pinned:
        return 0.0
    return lateral_stiffness(bay_frame(bay, StrutProperties(stiffness_width))) / 1000
