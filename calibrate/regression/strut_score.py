"""How near a formula's strut frames come to the reference."""

import math
from dataclasses import dataclass, field

import numpy as np

from wallspec.core.arrays import Floats


def within(errors: Floats, percent: float) -> float:
    return float(np.mean(np.abs(errors) <= percent)) if len(errors) else math.nan


def quantile(errors: Floats, fraction: float) -> float:
    return float(np.quantile(errors, fraction)) if len(errors) else math.nan


@dataclass(frozen=True, eq=False)
class StrutScore:
    """For the walls in a formula's range, in per cent. `errors_percent` are in stiffness.

    The other two are empty unless the sweep pushed its walls over. A curve's error is the root
    mean square over the reference's peak.

    A formula for strength alone leaves the stiffness as the sweep found it, and gets no credit.
    """

    name: str
    errors_percent: Floats
    note: str = ""
    peak_errors_percent: Floats = field(default_factory=lambda: np.zeros(0))
    curve_errors_percent: Floats = field(default_factory=lambda: np.zeros(0))
    strength_alone: bool = False

    @property
    def stiffness_errors(self) -> Floats:
        return np.zeros(0) if self.strength_alone else self.errors_percent

    @property
    def within_10_percent(self) -> float:
        return within(self.stiffness_errors, 10)

    @property
    def median_percent(self) -> float:
        return quantile(self.stiffness_errors, 0.5)

    @property
    def p95_percent(self) -> float:
        return quantile(np.abs(self.stiffness_errors), 0.95)

    @property
    def peak_within_15_percent(self) -> float:
        return within(self.peak_errors_percent, 15)

    @property
    def median_peak_percent(self) -> float:
        return quantile(self.peak_errors_percent, 0.5)

    @property
    def median_curve_percent(self) -> float:
        return quantile(self.curve_errors_percent, 0.5)

    @property
    def both_within(self) -> float:
        """The fraction with the stiffness within 10 % and the peak within 15 %."""
        if not len(peaks := self.peak_errors_percent) or self.strength_alone:
            return math.nan
        return within(np.maximum(np.abs(self.errors_percent) / 10, np.abs(peaks) / 15), 1)
