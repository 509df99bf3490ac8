"""An infilled frame's curve, with the coefficients that `meshes/infill-strength.sh` gives."""

from math import exp, sqrt

from strut.formulas.derived.ratios import Corners, Ratios
from strut.formulas.equation import Limits

# What the study covers: in all its walls, in those with an opening, and in those with jambs.
RANGES: dict[str, Limits] = {
    "modulus_factor": (0.1, 1),
    "height": (2800, 3600),
    "aspect_ratio": (0.74, 2.3),
    "fm": (2, 12),
    "shear_strength_ratio": (0.021, 0.3),
    "modulus_strength_ratio": (400, 900),
    "column_depth_ratio": (0.064, 0.18),
    "column_axial_ratio": (0.33, 20),
    "column_yield_ratio": (0.018, 1.4),
    "column_moment_ratio": (0.00092, 0.071),
    "beam_moment_ratio": (0.00099, 0.064),
    "beam_load_ratio": (0, 0.1),
    "column_load_ratio": (0, 1.1),
    "frame_bending_ratio": (0.0024, 0.24),
}
OPENING_RANGES: dict[str, Limits] = {
    "opening_percent": (3, 32),
    "opening_width_ratio": (0.087, 0.79),
    "opening_height_ratio": (0.21, 0.88),
    "opening_offset": (-0.32, 0.32),
    "opening_rise": (-0.21, 0.17),
}
TIE_RANGES: dict[str, Limits] = {
    "tie_yield_ratio": (0.0048, 0.13),
    "tie_axial_ratio": (0.087, 2.4),
}


def stiffness(w: Ratios) -> float:
    """K / (Em T), at 0.1 % drift. The frame, beside the panel in series with its opening."""
    # Gravity's strain in the panel and in the columns, over that drift: it closes the contact.
    beam, columns = (1000 * load * w.r / (w.m * w.E) for load in (w.pb, w.pc / w.n))
    clamped = 0.4844 * sqrt(columns + 2.262 * beam)
    shape = 0.6809 * w.u * w.R - 1.052 * w.u * w.v + 2.771 * w.e**2 + 0.6114 * w.e
    compliance = (4.686 + 6.026 / w.P**1.5) / (w.n**0.2027 * exp(clamped + shape))
    if w.u:
        arch = 4.214 * w.n * (1 - w.v) ** 2 * exp(8.15 * w.y - 6.859 * w.e)
        compliance += 1 / (arch + 1.394 * beam * w.P + 0.2785 * columns)
    return float(1.007 * w.f * w.m**0.7 + w.m / compliance)


def peak(w: Ratios) -> float:
    """V / (fm T L). The frame's hinges, beside a panel whose two mechanisms' reciprocals add."""
    frame = 3.297 * w.mc**0.6236 * w.mb**0.3337
    sliding = 1.804 * sqrt(w.s * w.Q) * w.mb ** (1 / 3) * exp(0.3087 * w.R - 0.8641 * w.u * w.v)
    sliding = sliding / (w.r**0.8325 * w.m**0.1592) + 0.5501 * w.pb
    crushing = 0.7825 * w.mc * w.P**1.82 * exp(-2.017 * w.v) / (w.Q * sqrt(w.mb * w.a))
    return float(frame + 1 / (1 / sliding + 1 / crushing))


def corners(w: Ratios) -> Corners:
    return Corners(
        stiffness=stiffness(w),
        peak=peak(w),
        drift_percent=1.278 * exp(1.791 * w.u * w.v) * w.mc**0.1443 / w.m**0.7829,
        gradual=True,
        cracking=0.6208 * exp(-0.3828 * w.u),
        rising=0.6778 / w.s**0.06614,
        falling=0.7226 / w.s**0.04585,
    )
