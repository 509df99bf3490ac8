"""Push a strut in its hinged frame, and measure its curve against the reference's."""

from dataclasses import dataclass

import numpy as np

from strut.frame.plane_frame import Frame
from strut.frame.pushover import FramePushover
from strut.models.bay import StrutBay, StrutProperties
from strut.models.bay_frame import push_bay
from strut.models.registry import strut_model
from wallspec.core.arrays import Floats

ERROR_STEPS = 400


@dataclass(frozen=True, eq=False)
class TargetCurve:
    """The reference's pushover, which was to go to `drift_percent`."""

    curve: Floats  # (points, 2), in mm and kN
    peak_point: int
    drift_percent: float
    modulus_factor: float

    @property
    def peak(self) -> float:
        return float(self.curve[self.peak_point, 1])


@dataclass(frozen=True, eq=False)
class PushedStrut:
    """A strut in its frame with hinges, and their pushover."""

    strut: StrutProperties
    frame: Frame
    pushover: FramePushover
    peak: float  # kN


@dataclass(frozen=True)
class CurveError:
    """The strut frame's load less the reference's, in percent of the reference's peak.

    It is taken at even steps of sway up to the reference's last. `max` is the greatest size.
    """

    rms: float
    max: float
    max_at: float  # mm of sway

    @property
    def small(self) -> bool:
        return self.rms <= 4 and self.max <= 15


def push_strut(
    bay: StrutBay, strut: StrutProperties, target: TargetCurve, strength_factor: float | None = None
) -> PushedStrut:
    return PushedStrut(strut, *push_bay(bay, strut, target.drift_percent, strength_factor))


def bare_curve(bay: StrutBay, target: TargetCurve) -> Floats:
    """(points, 2): the hinged frame's curve with no strut."""
    if strut_model(bay.options).pinned:
        return np.zeros((1, 2))
    return push_strut(bay, StrutProperties(0.0), target).pushover.curve


def loads_at(curve: Floats, sways: Floats) -> Floats:
    """kN. A curve that was cut short stays at its last load."""
    return np.interp(sways, np.maximum.accumulate(curve[:, 0]), curve[:, 1])


def curve_error(strut_curve: Floats, reference_curve: Floats) -> CurveError:
    sways = np.linspace(0, reference_curve[-1, 0], ERROR_STEPS + 1)
    misses = loads_at(strut_curve, sways) - loads_at(reference_curve, sways)
    sizes = 100 * np.abs(misses) / reference_curve[:, 1].max()
    worst = sizes.argmax()
    return CurveError(float(np.sqrt(np.mean(sizes**2))), float(sizes[worst]), float(sways[worst]))
