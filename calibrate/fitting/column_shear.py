"""The columns' shear in the reference and in the strut frame, and what a user must hear of it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calibrate.fitting.searches.lines import place_struts
from calibrate.fitting.searches.secant import match_secant
from calibrate.fitting.searches.stiffness import match_stiffness
from calibrate.fitting.targets import FitTarget
from fem.analysis.reference import Reference
from fem.post.column_shear import ColumnForces, column_forces
from fem.post.summary import averaging_length
from strut.formulas.columns import column_shear_strength, web_shear_strength
from strut.formulas.moments import plastic_moment
from strut.frame.plane_frame import Frame
from strut.models.bay import StrutBay
from strut.models.bay_frame import bay_stiffness, column_shears
from strut.models.registry import strut_model
from wallspec.wall.tables.sections import Section
from wallspec.wall.wall import Wall

# Of the reference's shear: the error that placed struts may have, and what is much too little.
_MISS, _MUCH_TOO_LOW = 0.15, 2 / 3
# Of its strength: under this, a bonded wall's tie column is of no concern.
_SLIGHT = 0.5

SIDES = "left", "right"
OVERLOADED = "over its shear strength"


@dataclass(frozen=True)
class ColumnShear:
    """kN in the elastic models, under gravity and `load.lateral`. Pairs are left and right.

    `strengths` are under each column's axial force in the reference, where its shear is greatest.
    `on_one_cut` is the reference's greatest with no averaging. `at_hinging` is, for the columns
    above a short infill and with bars, the shear 2 M / h that hinges both ends of that length.
    """

    in_reference: tuple[float, ...]
    in_strut_frame: tuple[float, ...]
    strengths: tuple[float, ...]
    on_one_cut: float
    at_hinging: tuple[float, ...] = ()

    @property
    def reference(self) -> float:
        return max(self.in_reference)

    @property
    def strut(self) -> float:
        return max(self.in_strut_frame)

    def mirrored(self) -> "ColumnShear":
        """For the opposite push of a symmetric wall."""
        pairs = {key: value[::-1] for key, value in vars(self).items() if key != "on_one_cut"}
        return replace(self, **pairs)


def _reference_columns(reference: Reference) -> list[ColumnForces]:
    return column_forces(reference.state, reference.wall.panel, averaging_length(reference.wall))


def column_shear(reference: Reference, frame: Frame) -> ColumnShear:
    wall, columns = reference.wall, _reference_columns(reference)
    return ColumnShear(
        in_reference=tuple(column.shear for column in columns),
        in_strut_frame=tuple(column_shears(frame, wall.load.lateral)),
        strengths=tuple(
            _strength(wall, section, column.compression)
            for section, column in zip(wall.column_pair, columns, strict=True)
        ),
        on_one_cut=max(column.on_one_cut for column in columns),
        at_hinging=_at_hinging(wall, columns),
    )


def _at_hinging(wall: Wall, columns: list[ColumnForces]) -> tuple[float, ...]:
    hinging = all(each.bars or each.plates for each in wall.column_pair)
    if not (wall.short_column and wall.steel and hinging):
        return ()
    moments = (
        plastic_moment(
            section, wall.material(section), wall.steel, -1000 * max(column.compression, 0.0)
        )
        for section, column in zip(wall.column_pair, columns, strict=True)
    )
    return tuple(2 * moment / wall.short_column / 1000 for moment in moments)


def _strength(wall: Wall, section: Section, compression: float) -> float:
    fy = wall.steel.fy if wall.steel else 0.0
    if shape := section.plates:
        depth = section.depth - 2 * shape.flange * (shape.kind == "box")
        return web_shear_strength.as_printed(fy, shape.webs * depth)
    assert wall.concrete is not None
    d = section.depth - (section.reinforcement.inset or 0.2 * section.depth)
    stress = 1000 * compression / section.area
    return column_shear_strength.as_printed(
        wall.concrete.fc, section.width, d, stress, section.stirrup_area, fy
    )


def with_struts_placed(target: FitTarget, bay: StrutBay) -> StrutBay:
    """For a model whose struts bear on the columns. The first push also settles the beam."""
    options, stiffness = bay.options, target.stiffness
    if not bay.load.lateral:
        return bay
    columns, first = _reference_columns(target.reference), not bay.lines
    if options.width and options.axial_factor:
        return place_struts(bay, columns, options.width * options.axial_factor, None, first)
    if target.sway and options.match == "both":  # the elastic frame is stiffer than that secant
        width, _ = match_secant(bay, target.curve, target.sway, stiffness)
        stiffness = bay_stiffness(bay, width)
    else:
        width, _ = match_stiffness(bay, stiffness, target.wall.modulus_factor)
    return place_struts(bay, columns, width, stiffness, first)


def shear_warnings(wall: Wall, shear: ColumnShear) -> Iterator[str]:
    load = f"At load.lateral = {wall.load.lateral:g} kN"
    sides = zip(SIDES, wall.column_pair, shear.in_reference, shear.strengths, strict=True)
    # A tie column's stirrups are often left out of a file, and then its strength is not known.
    judged = [each for each in sides if wall.contact or each[1].stirrups or each[1].plates]
    for side, section, demand, strength in judged:
        if demand > max(strength, 1e-6):
            alone = ", of the concrete alone: columns.stirrups is not given"
            source = (web_shear_strength if section.plates else column_shear_strength).source
            yield (
                f"{load} the reference's {side} column carries {demand:.3g} kN, {OVERLOADED} of "
                f"{strength:.3g} kN ({source}"
                f"{alone * (not (section.stirrups or section.plates))}). The strut frame never "
                "fails in shear."
            )
    for side, hinging, strength in zip(SIDES, shear.at_hinging, shear.strengths, strict=False):
        if hinging > strength and side == SIDES[wall.load.direction < 0]:
            yield (
                f"The infill leaves a short column of {wall.short_column:g} mm. On the {side} it "
                f"needs {hinging:.3g} kN to hinge at both ends, so it would first fail in shear, "
                f"at {strength:.3g} kN. The strut frame does not show that."
            )
    both = (
        f"{load} the strut frame's columns carry {shear.strut:.3g} kN of shear, and the "
        f"reference's {shear.reference:.3g} kN."
    )
    if not wall.load.lateral:
        return
    if strut_model(wall.strut).bears_on_columns:
        if abs(shear.strut - shear.reference) > _MISS * shear.reference:
            yield f"{both} No placing of the struts came nearer, so rely on the reference's."
    elif shear.strut < _MUCH_TOO_LOW * shear.reference:
        loaded = any(demand > _SLIGHT * strength for *_, demand, strength in judged)
        if wall.contact or loaded:
            yield f'{both} Struts that meet at the joints miss it: set strut.model = "multi".'
