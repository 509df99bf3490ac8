"""The formulas that give a strut its strength and backbone, and the walls that they cover."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from strut.formulas.derived import confined, infill
from strut.formulas.derived.curve_strut import CurveStrut, curve_strut
from strut.formulas.derived.ratios import Corners, Ratios, study_warnings
from strut.formulas.equation import Limits
from strut.formulas.scope import Scope
from wallspec.core.errors import NoAnswerError
from wallspec.wall.tables.openings import Confinement
from wallspec.wall.wall import Wall

_TIES: tuple[Confinement, ...] = ("none", "lintel", "ring", "band", "extended")


@dataclass(frozen=True)
class StrengthFormula:
    corners: Callable[[Ratios], Corners]
    scope: Scope
    opening_ranges: Mapping[str, Limits]
    tie_ranges: Mapping[str, Limits]
    source: str = "Derived with strutfit"

    def strut(self, symbols: Mapping[str, float]) -> CurveStrut:
        """Far outside its range, a formula may have no value."""
        if not symbols["column_moment_ratio"]:
            raise NoAnswerError("gravity alone crushes the columns. Check the loads, in kN.")
        try:
            corners = self.corners(Ratios.of(symbols))
        except (ArithmeticError, ValueError):
            corners = None
        if not corners or not all(
            isinstance(value, float) and value > 0
            for value in (corners.stiffness, corners.peak, corners.drift_percent)
        ):
            raise NoAnswerError("it has no value for this wall's proportions and loads.")
        return curve_strut(corners.curve(symbols), symbols)

    def range_warnings(self, wall: Wall, symbols: Mapping[str, float]) -> Iterator[str]:
        yield from self.scope.range_warnings(wall, symbols)
        yield from study_warnings(wall, symbols, self.opening_ranges, self.tie_ranges)


STRENGTH_FORMULAS = {
    "strutfit-confined": StrengthFormula(
        confined.corners,
        Scope("confined", _TIES, single=True, model="diagonal", ranges=confined.RANGES),
        confined.OPENING_RANGES,
        confined.TIE_RANGES,
    ),
    "strutfit-infill": StrengthFormula(
        infill.corners,
        Scope("infilled", _TIES, single=True, model="diagonal", ranges=infill.RANGES),
        infill.OPENING_RANGES,
        infill.TIE_RANGES,
    ),
}
