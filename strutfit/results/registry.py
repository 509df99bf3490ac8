"""Which module shows each result, for the commands, the report and notebooks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wallspec.building.building import Building
    from wallspec.core.display import Displayed
    from wallspec.wall.wall import Wall

    # For public functions' annotations: `public` knows what may stand for each.
    Model = Wall | Building
    Result = Displayed

# By the name of the result's class, so that nothing loads until it is shown.
RESULTS = {
    "BuildingAnalysis": "building",
    "Comparison": "formulas",
    "Derivation": "derive",
    "Fit": "fit",
    "Pushover": "pushover",
    "Reference": "solve",
    "Specimens": "specimens",
    "Stresses": "stresses",
    "StressField": "field",
    "Sweep": "sweep",
    "Tuning": "tune",
    "Verification": "verify",
    "Wall": "wall",
    "Widths": "widths",
}


def part(result: object, *names: str) -> Any:
    """What the first of these functions that the result's module has gives; () if it has none."""
    module = import_module(f"strutfit.results.{RESULTS[type(result).__name__]}")
    return next((getattr(module, name)(result) for name in names if hasattr(module, name)), ())
