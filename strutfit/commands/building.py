"""Frames of many bays and storeys."""

from pathlib import Path
from typing import Annotated

import strutfit
from strutfit.console.flags import Argument, Option
from strutfit.console.options import FigureOutput, Lines, Settings, Units
from strutfit.console.terminal import progress


def building(
    file: Annotated[Path, Argument("A building file.", "FILE")],
    settings: Settings,
    units: Units,
    output: FigureOutput,
    lines: Lines = None,
    pushover: Annotated[bool, Option("Push the building over, and find its factor R.")] = False,
) -> None:
    """Analyse a building: periods, drifts, soft storeys and R."""
    building = settings.building(file)
    with progress("Building") as advance:
        result = strutfit.building(building, lines=lines or (), pushover=pushover, progress=advance)
    output.present(result, "Figures, tables and building.json")
