"""What a job has to work with."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from calibrate.fitting.result import Fit
from fem.analysis.curve import Pushover
from fem.analysis.reference import Reference
from strutfit.app.asks import Ask, Draft
from strutfit.app.editor.drafts import wall_of
from strutfit.output.files import Json
from wallspec.core.errors import InputError
from wallspec.wall.wall import Wall


@dataclass(frozen=True)
class Derived:
    """A pushover, and the strut that was fitted to it if any could be."""

    draft: Draft
    pushover: Pushover
    fit: Fit | None


@dataclass
class Desk:
    launched: Path | None
    say: Callable[[Json], None]  # to the page
    store: Callable[[bytes], None]  # with the server, since this worker may be killed
    derived: Derived | None = None
    solved: tuple[Draft, Reference] | None = None

    def wall(self, ask: Ask) -> Wall:
        return wall_of(ask.draft, self.launched)

    def keep(self, derived: Derived) -> None:
        self.derived = derived
        self.store(pickle.dumps(derived))

    def derivation(self, ask: Ask) -> Derived:
        if not (ask.derivation and self.derived and self.derived.draft == ask.draft):
            raise InputError("That pushover is of another wall. Run it again.")
        return self.derived
