"""Fit an equivalent diagonal strut to a finite-element model of a masonry wall.

The names in `__all__` are the public API. They load on first use, to keep start-up short, and
`public` checks each function's arguments against its annotations.
"""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from strutfit.version import __version__ as __version__

if TYPE_CHECKING:
    from calibrate.building.analysis import analyse
    from calibrate.fitting.fit import fit as fit
    from calibrate.fitting.pushover import pushover as pushover
    from calibrate.laboratory.specimens import specimens as specimens
    from calibrate.laboratory.tune import tune as tune
    from calibrate.published.comparison import formulas as formulas
    from calibrate.published.two_widths import widths as widths
    from calibrate.published.verification.verify import verify as verify
    from calibrate.regression.derive import derive as derive
    from calibrate.sweeping.sweep import sweep as sweep
    from fem.analysis.reference import solve as solve
    from strutfit.exporting.meshes import write_mesh as write_mesh
    from strutfit.exporting.models import export as export
    from strutfit.output.units import set_units as set_units
    from strutfit.reporting.page import report as report
    from strutfit.results.stresses import stresses as stresses
    from strutfit.viewer.launch import view as view
    from strutfit.viewer.plotting import plot as plot
    from wallspec.core.errors import InputError as InputError
    from wallspec.core.errors import NoAnswerError as NoAnswerError
    from wallspec.wall.reading import change_wall, load_wall

    building, change, load = analyse, change_wall, load_wall

_PUBLIC = {
    "InputError": "wallspec.core.errors:InputError",
    "NoAnswerError": "wallspec.core.errors:NoAnswerError",
    "building": "calibrate.building.analysis:analyse",
    "change": "wallspec.wall.reading:change_wall",
    "derive": "calibrate.regression.derive:derive",
    "export": "strutfit.exporting.models:export",
    "fit": "calibrate.fitting.fit:fit",
    "formulas": "calibrate.published.comparison:formulas",
    "load": "wallspec.wall.reading:load_wall",
    "plot": "strutfit.viewer.plotting:plot",
    "pushover": "calibrate.fitting.pushover:pushover",
    "report": "strutfit.reporting.page:report",
    "set_units": "strutfit.output.units:set_units",
    "solve": "fem.analysis.reference:solve",
    "specimens": "calibrate.laboratory.specimens:specimens",
    "stresses": "strutfit.results.stresses:stresses",
    "sweep": "calibrate.sweeping.sweep:sweep",
    "tune": "calibrate.laboratory.tune:tune",
    "verify": "calibrate.published.verification.verify:verify",
    "view": "strutfit.viewer.launch:view",
    "widths": "calibrate.published.two_widths:widths",
    "write_mesh": "strutfit.exporting.meshes:write_mesh",
}
__all__ = list(_PUBLIC)


def _check_not_shadowed() -> None:
    home = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    for package in ("wallspec", "fem", "strut", "calibrate"):
        spec = find_spec(package)
        found = os.path.realpath(spec.origin) if spec and spec.origin else None
        if found and found != os.path.join(home, package, "__init__.py"):
            raise ImportError(f'{found} hides strutfit\'s own package "{package}". Rename it.')


def _render(shown: object) -> str | None:
    from strutfit.reporting.notebook import render

    return render(shown)


def _start() -> None:
    _check_not_shadowed()
    from wallspec.core.display import Displayed

    Displayed.renderer = _render


_start()


def __getattr__(name: str) -> Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module 'strutfit' has no attribute {name!r}")
    module, attribute = _PUBLIC[name].split(":")
    found = getattr(import_module(module), attribute)
    if isinstance(found, type):
        return found
    return import_module("strutfit.public").public(found, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
