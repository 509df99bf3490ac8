"""A confined wall's curve, with the coefficients that `meshes/confined-strength.sh` gives."""

from math import exp, sqrt

from strut.formulas.derived.ratios import Corners, Ratios
from strut.formulas.equation import Limits

# What the study covers: in all its walls, in those with an opening, and in those with jambs.
RANGES: dict[str, Limits] = {
    "modulus_factor": (0.1, 1),
    "height": (2650, 3400),
    "aspect_ratio": (0.58, 2.3),
    "fm": (2, 10),
    "shear_strength_ratio": (0.025, 0.3),
    "modulus_strength_ratio": (400, 900),
    "column_depth_ratio": (0.041, 0.12),
    "column_axial_ratio": (0.13, 5.3),
    "column_yield_ratio": (0.0087, 0.52),
    "column_moment_ratio": (0.00023, 0.021),
    "beam_moment_ratio": (0.00023, 0.014),
    "beam_load_ratio": (0, 0.22),
    "column_load_ratio": (0, 0.24),
    "tensile_strength_ratio": (0.018, 0.21),
    "beam_bending_ratio": (3e-05, 0.005),
}
OPENING_RANGES: dict[str, Limits] = {
    "opening_percent": (3.1, 35),
    "opening_width_ratio": (0.083, 0.75),
    "opening_height_ratio": (0.21, 0.91),
    "opening_offset": (-0.35, 0.35),
    "opening_rise": (-0.2, 0.18),
}
TIE_RANGES: dict[str, Limits] = {
    "tie_yield_ratio": (0.0053, 0.32),
    "tie_axial_ratio": (0.1, 2.4),
}


def stiffness(w: Ratios) -> float:
    """K / (Em T). The solid wall's shear and overturning, in series with the piers."""
    r, u, v, t = w.r, w.u, w.v, w.t * w.R
    solid = 2.353 / (r + 1.752 * w.q) + 6.501 / (r**2 * (r + 9.674 * w.n))
    piers = r * (1 - u) + 4.044 * w.q + 0.4395 * t * (1 + 0.5895 * w.X)
    opening = 13.98 * u * v / piers**1.5 + 4.261 * v**3 / ((1 + 11.36 * t) * piers**2.5)
    opening *= exp(1.865 * w.y - 1.509 * w.e**2 - 0.2885 * w.A * u - 0.122 * w.B - 2.511 * w.qb)
    return float(w.m / (solid + opening))


def cracked_peak(w: Ratios) -> float:
    """V / (fm T L). Three mechanisms, whose reciprocals add, so that the weakest governs most."""
    r, e, ties = w.r, w.e, w.wt * w.j
    # The beam, its load and the jambs clamp the bed joints.
    sliding = 3.7 * (w.s * w.mb) ** 0.4 * w.Q**0.25 * exp(0.2753 * w.B)
    sliding /= r**0.75 * w.m**0.1307 * w.fm**0.155
    sliding += 0.6496 * w.pb * sqrt(w.P) * exp(0.2938 * w.v)
    sliding += 0.4975 * ties * exp(0.948 * w.X - 8.696 * e**2) / w.m**0.25
    # The piers' struts bear on a length of column that grows with the root of its moment.
    crushing = 1.987 * w.P * sqrt(w.mc) * w.E**0.25 * exp(0.4701 * w.R - 1.363 * w.pb)
    crushing *= exp(3.632 * e**2 - 1.75 * w.v - 0.6251 * w.u * r - 0.977 * w.y)
    rocking = 3.739 * r * (w.wc + ties + (w.pb + w.pc) / 2)
    rocking *= (w.mc / w.mb) ** (1 / 3) * exp(-1.451 * e)
    return float(1 / (1 / sliding + 1 / crushing + 1 / rocking))


def uncracked_peak(w: Ratios) -> float:
    """V / (fm T L) that cracks a solid wall's diagonal. An opening's corners crack too early."""
    return 0.0 if w.u else float(4.47 * w.z * sqrt(w.r * w.mc) / (w.m**0.2 * w.wc**0.2738))


def corners(w: Ratios) -> Corners:
    return Corners(
        stiffness=stiffness(w),
        peak=cracked_peak(w),
        uncracked=uncracked_peak(w),
        drift_percent=0.5358 * exp(0.996 * w.u * w.v) / (w.m**0.6561 * w.P**0.3904),
        cracking=0.7067 * exp(-1.118 * w.u),
        rising=0.6829 / w.s**0.07021,
        falling=0.4098 * exp(0.5772 * w.wt * w.j - 1.876 * w.pb) / w.s**0.2542,
    )
