"""A confined wall's curve, with the coefficients that `meshes/confined-strength.sh` gives."""

from math import exp, sqrt

from strut.formulas.derived.ratios import Corners, Ratios
from strut.formulas.equation import Limits

# What the study covers: in all its walls, in those with an opening, and in those with jambs.
RANGES: dict[str, Limits] = {
    "modulus_factor": (0.1, 1),
    "aspect_ratio": (0.59, 2.3),
    "fm": (2, 10),
    "shear_strength_ratio": (0.025, 0.3),
    "modulus_strength_ratio": (400, 900),
    "column_depth_ratio": (0.041, 0.12),
    "column_axial_ratio": (0.14, 5.6),
    "column_yield_ratio": (0.0078, 0.55),
    "column_moment_ratio": (0.00023, 0.021),
    "beam_moment_ratio": (0.00019, 0.015),
    "beam_load_ratio": (0, 0.22),
    "column_load_ratio": (0, 0.25),
    "tensile_strength_ratio": (0.017, 0.21),
    "beam_bending_ratio": (2.3e-05, 0.0057),
}
OPENING_RANGES: dict[str, Limits] = {
    "opening_percent": (3, 35),
    "opening_width_ratio": (0.083, 0.76),
    "opening_height_ratio": (0.22, 0.89),
    "opening_offset": (-0.36, 0.37),
    "opening_rise": (-0.2, 0.19),
}
TIE_RANGES: dict[str, Limits] = {
    "tie_yield_ratio": (0.0046, 0.33),
    "tie_axial_ratio": (0.1, 2.7),
}


def stiffness(w: Ratios) -> float:
    """K / (Em T). The solid wall's shear and overturning, in series with the piers."""
    r, u, v, t = w.r, w.u, w.v, w.t * w.R
    solid = 2.374 / (r + 1.879 * w.q) + 6.49 / (r**2 * (r + 9.826 * w.n))
    piers = r * (1 - u) + 3.73 * w.q + 0.394 * t * (1 + 0.9226 * w.X)
    opening = 13.5 * u * v / piers**1.5 + 4.237 * v**3 / ((1 + 9.469 * t) * piers**2.5)
    opening *= exp(1.972 * w.y - 1.42 * w.e**2 - 0.3231 * w.A * u - 0.1172 * w.B - 2.498 * w.qb)
    return float(w.m / (solid + opening))


def cracked_peak(w: Ratios) -> float:
    """V / (fm T L). Three mechanisms, whose reciprocals add, so that the weakest governs most."""
    r, e, ties = w.r, w.e, w.wt * w.j
    # The beam, its load and the jambs clamp the bed joints.
    sliding = 3.707 * (w.s * w.mb) ** 0.4 * w.Q**0.25 * exp(0.3103 * w.B)
    sliding /= r**0.75 * w.m**0.1219 * w.fm**0.1615
    sliding += 0.6316 * w.pb * sqrt(w.P) * exp(0.4865 * w.v)
    sliding += 0.6248 * ties * exp(0.9276 * w.X - 10.97 * e**2) / w.m**0.25
    # The piers' struts bear on a length of column that grows with the root of its moment.
    crushing = 2.008 * w.P * sqrt(w.mc) * w.E**0.25 * exp(0.3762 * w.R - 1.249 * w.pb)
    crushing *= exp(4.616 * e**2 - 1.866 * w.v - 0.4782 * w.u * r - 1.199 * w.y)
    rocking = 3.787 * r * (w.wc + ties + (w.pb + w.pc) / 2)
    rocking *= (w.mc / w.mb) ** (1 / 3) * exp(-1.221 * e)
    return float(1 / (1 / sliding + 1 / crushing + 1 / rocking))


def uncracked_peak(w: Ratios) -> float:
    """V / (fm T L) that cracks a solid wall's diagonal. An opening's corners crack too early."""
    return 0.0 if w.u else float(5.473 * w.z * sqrt(w.r * w.mc) / (w.m**0.2 * w.wc**0.2337))


def corners(w: Ratios) -> Corners:
    return Corners(
        stiffness=stiffness(w),
        peak=cracked_peak(w),
        uncracked=uncracked_peak(w),
        drift_percent=0.4963 * exp(1.344 * w.u * w.v) / (w.m**0.687 * w.P**0.4247),
        cracking=0.7076 * exp(-1.123 * w.u),
        rising=0.6974 / w.s**0.06209,
        falling=0.389 * exp(1.299 * w.wt * w.j - 1.625 * w.pb) / w.s**0.2631,
    )
