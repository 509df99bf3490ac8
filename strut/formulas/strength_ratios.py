"""A wall's strengths and gravity loads, as the dimensionless numbers that formulas are made of."""

from strut.formulas.moments import plastic_moment
from wallspec.wall.tables.sections import Section
from wallspec.wall.wall import Wall


def crushing_load(wall: Wall) -> float:
    """fm T L in N, on the span: the unit of force in every ratio here."""
    return wall.require_masonry("a strut").fm * wall.thickness * wall.span


def strength_ratios(wall: Wall) -> dict[str, float]:
    """Those of the frame are missing if it has no bars. Moments are over fm T L H.

    Unequal columns give their means. A column's moment is under half of all the gravity.
    """
    masonry, force, load = wall.require_masonry("a strut"), crushing_load(wall), wall.load
    on_beam, on_columns = load.on_beam * wall.span, 2000 * load.on_columns
    ratios = {
        "shear_strength_ratio": masonry.fv / masonry.fm,
        "tensile_strength_ratio": masonry.ft / masonry.fm,
        "modulus_strength_ratio": masonry.E / masonry.fm,
        "beam_load_ratio": on_beam / force,
        "column_load_ratio": on_columns / force,
    }
    if wall.missing_reinforcement or not (steel := wall.steel):
        return ratios

    def yielding(section: Section) -> float:
        return steel.fy * (section.area if section.plates else section.reinforcement.area) / force

    def bending(section: Section, axial: float = 0.0, sagging: bool = False) -> float:
        moment = plastic_moment(section, wall.material(section), steel, axial, sagging)
        return moment / (force * wall.height)

    tied = any(opening.confinement != "none" for opening in wall.openings)
    gravity = -(on_beam + on_columns) / 2
    return ratios | {
        "column_yield_ratio": sum(map(yielding, wall.column_pair)) / 2,
        "tie_yield_ratio": yielding(wall.ties) if wall.ties and tied else 0.0,
        "column_moment_ratio": sum(bending(each, gravity) for each in wall.column_pair) / 2,
        "beam_moment_ratio": (bending(wall.beam) + bending(wall.beam, sagging=True)) / 2,
    }
