"""A worker process: it does one job at a time, and ends when the server does."""

import json
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING, BinaryIO

from strutfit.app.frames import HEADER, Kind, frame

if TYPE_CHECKING:
    from strutfit.app.jobs.desk import Desk

_Inbox = SimpleQueue[tuple[int, bytes]]


def serve(launched: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    asks, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, a library that loads would wait for ever on a standard input that is being read.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a library prints must not pass for an answer
    inbox: _Inbox = SimpleQueue()
    threading.Thread(target=_listen, args=(asks, inbox), daemon=True).start()

    def send(kind: Kind, content: bytes = b"") -> None:
        try:
            answers.write(frame(kind, content))
            answers.flush()
        except OSError:
            os._exit(0)

    desk = _warm_desk(Path(launched) if launched else None, send)
    send(Kind.READY)
    while True:
        kind, content = inbox.get()
        if kind == Kind.DERIVED:
            desk.derived = pickle.loads(content)
        else:
            name, _, ask = content.decode().partition(" ")
            run_job(name, ask, desk)
            send(Kind.READY)


def _listen(asks: BinaryIO, inbox: _Inbox) -> None:
    """In a thread, so that even in mid-analysis a worker does not outlive a killed server."""
    with suppress(OSError):
        while len(header := asks.read(HEADER.size)) == HEADER.size:
            kind, length = HEADER.unpack(header)
            inbox.put((kind, asks.read(length)))
    os._exit(0)


def _warm_desk(launched: Path | None, send: Callable[[Kind, bytes], None]) -> "Desk":
    """With the libraries loaded that a first fit, and a first value with a unit, would wait for."""
    from strutfit.app.asks import Ask, Draft
    from strutfit.app.editor.starting import starters
    from strutfit.app.jobs.desk import Desk
    from strutfit.app.jobs.elastic import fit
    from wallspec.core.units import conversion

    conversion("m", "mm")
    fit(Ask(draft=Draft(text=starters()["wall"])), Desk(None, lambda _: None, lambda _: None))
    return Desk(
        launched,
        lambda said: send(Kind.SAID, json.dumps(said, allow_nan=False, default=float).encode()),
        lambda derived: send(Kind.DERIVED, derived),
    )


def run_job(name: str, ask: str, desk: "Desk") -> None:
    """Any failure is said to the page, as a `fault`."""
    from strutfit.app.asks import Ask
    from strutfit.app.editor.faults import fault
    from strutfit.app.jobs import derivation, downloads, elastic
    from wallspec.core.errors import InputError, NoAnswerError
    from wallspec.core.progress import attended

    def hear(work: str, long: bool) -> None:
        if long:
            desk.say({"stage": work})

    jobs = elastic.fit, elastic.peaks, derivation.derive, derivation.state, downloads.download
    try:
        with attended(hear):
            next(job for job in jobs if job.__name__ == name)(Ask.model_validate_json(ask), desk)
    except InputError as error:
        desk.say({"fault": fault(error)})
    except NoAnswerError as error:
        desk.say({"fault": {"key": "", "message": f"No answer: {error}"}})
    except Exception as error:  # the page must hear of it, and the next wall may be fine
        traceback.print_exc(file=sys.stderr)
        message = f"The analysis failed with {type(error).__name__}: {error}"
        desk.say({"fault": {"key": "", "message": message}})
