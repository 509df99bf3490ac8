"""Our own formula for confined walls at 0.1 E. docs/deriving.md derives it and names its ratios."""

from collections.abc import Iterator

from strut.formulas.derived.ratios import frame_warnings
from strut.formulas.equation import outside, published
from wallspec.wall.wall import Wall


@published(
    "Derived with strutfit",
    "mm",
    aspect_ratio=(0.5, 2),
    opening_width_ratio=(0, 0.87),
    opening_offset=(-0.38, 0.38),
    column_axial_ratio=(0.1, 2.8),
    column_bending_ratio=(1.4e-5, 0.0027),
    tie_axial_ratio=(0, 0.58),
    frame_bending_ratio=(0.00027, 0.013),
    frame_axial_compliance=(0.73, 31),
)
def strutfit_confined(
    axis_diagonal: float,
    aspect_ratio: float,
    opening_width_ratio: float,
    opening_height_ratio: float,
    opening_offset: float,
    door: float,
    extended: float,
    column_axial_ratio: float,
    column_bending_ratio: float,
    tie_axial_ratio: float,
    frame_bending_ratio: float,
    frame_axial_compliance: float,
) -> float:
    """w = D (1 + 1 / r^2) / (1 / (0.1 / (S + O) - f) - g)

    `door` and `extended` are 1 or 0.
    """
    r, u, v = aspect_ratio, opening_width_ratio, opening_height_ratio
    q, t = column_bending_ratio ** (1 / 3), tie_axial_ratio
    solid = 2.363 / (r + 1.811 * q) + 6.911 / (r**2 * (r + 11.34 * column_axial_ratio))
    piers = r * (1 - u) + 3.699 * q + 0.6998 * t * (1 + 0.5284 * extended)
    opening = 9.823 * u * v / piers**1.5 + 6.502 * v**3 / ((1 + 3.501 * t) * piers**2.5)
    opening *= (1 - 0.3131 * door) * (1 - 1.636 * opening_offset**2)
    beyond_frame = 0.1 / (solid + opening) - frame_bending_ratio
    return float(axis_diagonal * (1 + 1 / r**2) / (1 / beyond_frame - frame_axial_compliance))


def study_warnings(wall: Wall) -> Iterator[str]:
    """How a wall differs from those of the study, other than in the formula's ratios."""
    yield from frame_warnings(wall)
    for opening in wall.openings:
        height = opening.box.height / wall.infill.height
        yield from outside({"opening_height_ratio": (0.24, 0.84)}, {"opening_height_ratio": height})
        off_middle = abs(opening.box.bottom / wall.infill.height + height / 2 - 0.5)
        if opening.kind == "window" and off_middle > 0.05:
            yield "made for windows at mid-height."
