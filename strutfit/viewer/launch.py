"""Show stress contours in a window, or save their picture."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from calibrate.fitting.result import Fit
from fem.analysis.curve import Pushover
from fem.analysis.reference import Reference
from fem.post.recovery import component_name, material_name
from fem.post.summary import Stresses
from strutfit.figures.elevations.scene import scene
from strutfit.output.listing import spoken
from strutfit.output.units import shown_in
from strutfit.results.stresses import stresses_of
from wallspec.core.errors import NoAnswerError
from wallspec.wall.wall import Wall

_PICTURE_SECONDS = 300


def view(
    shown: Wall | Reference | Pushover | Fit | Stresses,
    component: str = "S12",
    material: str | None = None,
    screenshot: str | os.PathLike[str] | None = None,
    *,
    units: str | None = None,
) -> None:
    """Open the contours, and return when the window is closed; or save its picture as a PNG.

    Raises NoAnswerError if this machine cannot show them.
    """
    with shown_in(units):
        summary = stresses_of(shown)
        contours = json.dumps(scene(summary))
    choice = [component_name(component), spoken(material_name(summary.state.model, material))]
    headless = sys.platform not in ("win32", "darwin") and not os.environ.get("DISPLAY")
    if headless and screenshot is None:
        raise NoAnswerError("The window cannot open: there is no display (DISPLAY is not set).")
    with tempfile.TemporaryDirectory(prefix="strutfit-") as folder:
        file = Path(folder) / "scene.json"
        file.write_text(contours, encoding="utf-8")
        # -P keeps this package's own modules from hiding those of other packages.
        script = [sys.executable, "-P", str(Path(__file__).with_name("window.py"))]
        picture = [] if screenshot is None else [os.path.abspath(screenshot)]
        _run([*script, str(file), *choice, *picture], _PICTURE_SECONDS if picture else None)


def _run(command: list[str], seconds: float | None) -> None:
    try:
        child = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        raise NoAnswerError("The viewer's OpenGL driver did not answer.") from None
    if child.returncode:
        said = child.stdout.decode(errors="replace").strip().splitlines()
        cause = said[-1] if child.returncode == 1 and said else "there is no working OpenGL."
        raise NoAnswerError(f"The viewer cannot draw: {cause}")
