"""A wall as the dimensionless numbers that formulas are made of."""

from wallspec.wall.tables.sections import Section
from wallspec.wall.wall import Wall


def opening_ratios(wall: Wall) -> dict[str, float | str]:
    """Of the largest opening, over the clear panel. All are 0 for a solid wall."""
    panel = wall.infill
    if not wall.openings:
        sizes = ["opening_width_ratio", "opening_height_ratio", "opening_offset", "opening_rise"]
        sizes += ["sill_ratio", "jamb_ratio"]
        return {"opening_kind": "solid", "confinement": "none", **dict.fromkeys(sizes, 0.0)}
    largest = max(wall.openings, key=lambda opening: opening.box.area)
    box = largest.box
    offset = (box.left + box.right - panel.left - panel.right) / 2 / panel.width
    jambs = largest.confinement in ("ring", "band") or "jambs" in largest.confinement
    jamb = panel.height if largest.confinement == "extended" else box.height * jambs
    return {
        "opening_kind": largest.kind,
        "confinement": largest.confinement,
        "opening_width_ratio": box.width / panel.width,
        "opening_height_ratio": box.height / panel.height,
        "opening_offset": round(offset * wall.load.direction, 12) + 0.0,
        "opening_rise": round((box.bottom + box.top) / 2 / panel.height - 0.5, 12) + 0.0,
        "sill_ratio": box.bottom / panel.height,
        "jamb_ratio": jamb / panel.height,
    }


def stiffness_ratios(wall: Wall) -> dict[str, float]:
    """Frame over masonry. The two of the whole frame have gross sections, as the strut model has.

    Those of a member count its bars as the reference does, with their modulus not reduced.
    Unequal columns give their mean rigidities.
    """
    sheet = wall.require_masonry("a strut").E * wall.thickness
    Ec, span, height = wall.frame_modulus, wall.span, wall.height
    left, right = wall.column_pair
    both = zip(
        *(_rigidities(wall, own, wall.material(own).E) for own in (left, right)), strict=True
    )
    column_EA, column_EI = (sum(pair) / 2 for pair in both)
    (A_left, I_left), (A_right, I_right), (Ab, Ib) = map(wall.transformed, (left, right, wall.beam))
    Ic, windward = (I_left + I_right) / 2, A_left if wall.load.direction > 0 else A_right
    beam_EA, beam_EI = _rigidities(wall, wall.beam, wall.material(wall.beam).E)
    tie_EA = tie_EI = 0.0
    if (
        wall.ties
        and wall.tie_concrete
        and any(opening.confinement != "none" for opening in wall.openings)
    ):
        tie_EA, tie_EI = _rigidities(wall, wall.ties, wall.tie_concrete.E)
    rho = Ib / span / (2 * Ic / height)
    portal = 24 * Ec * Ic / height**3 * (12 * rho + 1) / (12 * rho + 4)
    # One column takes the overturning, and the beam carries half the load to the strut.
    stretch = height**3 / (span**2 * windward) + span / (4 * Ab)
    return {
        "modulus_factor": wall.modulus_factor,
        "modular_ratio": Ec * wall.thickness / sheet,
        "frame_bending_ratio": portal / sheet,
        "frame_axial_compliance": sheet / Ec * stretch,
        "column_axial_ratio": column_EA / (sheet * height),
        "beam_axial_ratio": beam_EA / (sheet * height),
        "tie_axial_ratio": tie_EA / (sheet * height),
        "column_bending_ratio": column_EI / (sheet * height**3),
        "beam_bending_ratio": beam_EI / (sheet * height**3),
        "tie_bending_ratio": tie_EI / (sheet * height**3),
        "aspect_ratio": span / height,
        "column_depth_ratio": (left.depth + right.depth) / 2 / height,
    }


def _rigidities(wall: Wall, section: Section, E: float) -> tuple[float, float]:
    bars = section.reinforcement
    Es = wall.steel.E / wall.modulus_factor if wall.steel else 0.0
    if section.plates:
        return Es * section.area, Es * section.inertia
    arm = section.depth / 2 - bars.inset
    concrete, steel = E * section.area, Es * bars.area
    # A flange lifts the concrete's centroid above that of the bars.
    apart = (section.centroid - section.depth / 2) ** 2 * concrete * steel / (concrete + steel)
    return concrete + steel, E * section.inertia + Es * 2 * bars.face_area * arm**2 + apart
