"""A pushover's curve as the few numbers that a formula for its corners is fitted to."""

import numpy as np

from strut.formulas.derived.curve_strut import AFTER_PEAK, BEFORE_PEAK, CRACKED
from wallspec.core.arrays import Floats


def curve_shape(curve: Floats, stiffness: float, collapsed: bool) -> dict[str, float | None]:
    """`curve` is (points, 2) in mm and kN, and `stiffness` in kN/mm. Loads are over the peak.

    A curve that ends too soon has no `falling_ratio`, unless the wall has `collapsed`.
    """
    sways, loads = curve.T
    at_peak, peak = curve[loads.argmax()]
    soft = np.append(loads[:-1] < CRACKED * stiffness * sways[:-1], True)
    rising, falling = np.interp([BEFORE_PEAK * at_peak, AFTER_PEAK * at_peak], sways, loads / peak)
    return {
        "ductility_at_peak": at_peak * stiffness / peak,
        "cracking_ratio": loads[: soft.argmax() + 1].max() / peak,
        "rising_ratio": rising,
        "falling_ratio": falling if collapsed or sways[-1] >= AFTER_PEAK * at_peak else None,
    }
