"""The report, the figures and the exports, each as one file for the browser to save."""

from base64 import b64encode
from io import BytesIO
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import strutfit
from calibrate.fitting.result import Fit
from fem.analysis.curve import Pushover
from strut.export.formats import FILE_NAMES
from strutfit.app.asks import Ask
from strutfit.app.jobs.derivation import progress_to
from strutfit.app.jobs.desk import Desk
from strutfit.exporting.models import exported
from strutfit.output.files import write_files
from strutfit.output.ownership import Run
from strutfit.results.registry import RESULTS, part
from wallspec.core.progress import Progress
from wallspec.wall.wall import Wall

_File = tuple[str, bytes, list[str]]  # its name, its content, and what to tell of it


def download(ask: Ask, desk: Desk) -> None:
    """Of the strut that the page has derived if there is one, or else as the commands give it."""
    derived = desk.derivation(ask) if ask.derivation else None
    fit, pushed = (derived.fit, derived.pushover) if derived else (None, None)
    wall, progress = desk.wall(ask), progress_to(desk)
    if ask.download == "report":
        name, content, notes = _report(fit or wall, bool(pushed), progress)
    elif ask.download == "figures":
        name, content, notes = _figures(fit or wall, pushed, progress)
    else:
        name, content, notes = _export(fit or strutfit.fit(wall, progress), ask)
    desk.say({"file": {"name": name, "content": b64encode(content).decode(), "notes": notes}})


def _report(shown: Wall | Fit, pushover: bool, progress: Progress) -> _File:
    with TemporaryDirectory() as folder:
        path = Path(folder, "report.html")
        strutfit.report(shown, path, pushover=pushover, progress=progress)
        return path.name, path.read_bytes(), []


def _figures(shown: Wall | Fit, pushed: Pushover | None, progress: Progress) -> _File:
    """With the numbers behind them, as --out has."""
    notes = []
    if isinstance(shown, Wall) and shown.masonry:
        try:
            shown = strutfit.fit(shown, progress)
        except strutfit.NoAnswerError as error:
            notes.append(f"There is no strut: {error}")
    results = [strutfit.solve(shown) if isinstance(shown, Wall) else shown, *filter(None, [pushed])]
    summaries = [
        (f"{RESULTS[type(each).__name__]}.json", part(each, "to_json")) for each in results
    ]
    files = chain(summaries, *(part(each, "files") for each in results))
    archive = BytesIO()
    with TemporaryDirectory() as folder, ZipFile(archive, "w", ZIP_DEFLATED) as zipped:
        write_files(Path(folder), files, Run(), ("png", "svg"))
        for path in sorted(Path(folder).glob("[!.]*")):
            zipped.write(path, path.name)
    return "figures.zip", archive.getvalue(), notes


def _export(fit: Fit, ask: Ask) -> _File:
    model = exported(fit, ask.download, ask.linear, ask.decimal_comma and ask.download == "sap2000")
    name = FILE_NAMES[ask.download].replace(".", "_linear." if ask.linear else ".")
    own = [text for text in model.warnings if text not in fit.warnings]
    which = f'Its strut is {fit.strut.width:.4g} mm wide, with match = "{fit.wall.strut.match}".'
    return name, model.text.encode(errors="replace"), [which, model.suits, *own]
