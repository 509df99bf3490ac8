"""The reference beside laboratory tests."""

from pathlib import Path
from typing import Annotated

import strutfit
from strutfit.console.flags import Argument, Option, Texts
from strutfit.console.options import FigureOutput, Jobs, Settings, TableOptions, Units, WallPath
from strutfit.console.terminal import progress
from strutfit.results.registry import part
from wallspec.core.errors import NoAnswerError

_Column = Annotated[str | None, Option("Its name or number.", "COL")]


def tune(
    path: WallPath,
    curve: Annotated[Path, Argument("The test, as CSV or xlsx.", "CURVE")],
    sheet: TableOptions,
    settings: Settings,
    units: Units,
    output: FigureOutput,
    method: Annotated[str, Option("The model to match.", "auto|elastic|pushover")] = "auto",
    up_to: Annotated[float, Option("Of the peak: the part to match.", "PERCENT")] = 40,
    displacement: _Column = None,
    load: _Column = None,
) -> None:
    """Find the modulus factor that matches a test's rising curve."""
    wall = settings.wall(path)
    columns = {"displacement": displacement, "load": load, **vars(sheet)}
    with progress("Pushover") as advance:
        result = strutfit.tune(wall, curve, method, up_to, progress=advance, **columns)
    output.present(result, keys={"warnings": [*wall.warnings, *result.warnings]})


def specimens(
    table: Annotated[Path, Argument("The tests, as CSV or xlsx.", "TABLE")],
    sheet: TableOptions,
    settings: Settings,
    units: Units,
    output: FigureOutput,
    only: Annotated[Texts, Option("A specimen or programme; repeatable.", "NAME")] = None,
    jobs: Jobs = None,
) -> None:
    """Set predicted peak loads beside a table of laboratory tests."""
    with progress("Specimens") as advance:
        result = strutfit.specimens(
            table, settings.changes, only or (), jobs, progress=advance, **vars(sheet)
        )
    if not any(prediction.peak for prediction in result.predictions):
        reason = result.predictions[0].reason
        raise NoAnswerError(f"no specimen has a peak. {reason}", part(result, "to_json"))
    output.present(result)
