"""Published widths and papers, beside ours."""

from typing import Annotated

import strutfit
from strutfit.console.flags import Argument, Option
from strutfit.console.options import FigureOutput, Output, Settings, Units, WallPath
from strutfit.console.terminal import progress
from strutfit.output.units import FORCE, STIFFNESS

_STRENGTH = "The bare frame's strength; from its bars by default."
_PAPER = 'A paper file, or part of a shipped name ("2025"). All by default.'


def formulas(path: WallPath, settings: Settings, units: Units, output: FigureOutput) -> None:
    """Set every published strut width beside the fitted one."""
    output.present(strutfit.formulas(settings.wall(path)))


def widths(
    path: WallPath,
    settings: Settings,
    units: Units,
    output: Output,
    stiffness: Annotated[str | None, Option("A test's initial stiffness.", "KN/MM")] = None,
    peak: Annotated[str | None, Option("A test's peak load.", "KN")] = None,
    frame_strength: Annotated[str | None, Option(_STRENGTH, "KN")] = None,
) -> None:
    """Find the widths at initial stiffness and at peak strength. A test's will do too."""
    stiffness = units.unmistakable("stiffness", stiffness, STIFFNESS)
    peak = units.unmistakable("peak", peak, FORCE)
    frame_strength = units.unmistakable("frame_strength", frame_strength, FORCE)
    wall = settings.wall(path)
    with progress("Pushover") as advance:
        result = strutfit.widths(wall, stiffness, peak, frame_strength, advance)
    output.present(result)


def verify(
    output: FigureOutput,
    paper: Annotated[str | None, Argument(_PAPER, "[PAPER]")] = None,
    pushover: Annotated[bool, Option("Also run the checks that need one; takes minutes.")] = False,
) -> None:
    """Check a paper against its own tables and a fresh derivation."""
    with progress("Verify") as advance:
        result = strutfit.verify(paper, pushover, advance)
    output.present(result)
