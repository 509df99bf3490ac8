"""The server's worker processes. To cancel a job is to kill its worker."""

import asyncio
import json
import os
import secrets
import subprocess
import sys
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from strutfit.app.asks import Ask
from strutfit.app.frames import HEADER, Kind, frame

MOST_WORKERS = 4
_MOST_KEPT = 3  # derivations, for as many open pages

# A fresh interpreter, on every system: it never imports the caller's script.
_SERVE = (
    "import sys; sys.path[:] = sys.argv[2:]; import strutfit.app.worker as w; w.serve(sys.argv[1])"
)
_DIED = "The analysis stopped without an answer, perhaps out of memory. Try a larger fem.mesh_size."
_FORGOTTEN = "That pushover is no longer in memory. Run it again."

Say = Callable[[bytes], Awaitable[None]]


class _Worker:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self.process = process
        self.holds: str | None = None  # the token of the derivation that it has loaded
        self._killed = False
        self.started = asyncio.create_task(self._start())

    async def _start(self) -> None:
        with suppress(asyncio.IncompleteReadError):  # its first job finds that it is dead
            await self.read()

    async def read(self) -> tuple[int, bytes]:
        assert self.process.stdout
        kind, length = HEADER.unpack(await self.process.stdout.readexactly(HEADER.size))
        return kind, await self.process.stdout.readexactly(length)

    async def write(self, kind: Kind, content: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(frame(kind, content))
        await self.process.stdin.drain()

    def kill(self) -> None:
        """Once, and not if it has died: asyncio complains of a process that another has reaped."""
        assert self.process.stdout
        if not (self._killed or self.process.stdout.at_eof()):
            self._killed = True
            with suppress(ProcessLookupError):
                self.process.kill()


class Pool:
    """Keeps a spare worker, so that the job after a cancelled one need not wait for a start."""

    def __init__(self, launched: Path | None) -> None:
        self._launched = launched
        self._idle: list[_Worker] = []  # the last is the one used last
        self._all: list[_Worker] = []
        self._places = asyncio.Semaphore(MOST_WORKERS)
        self._taking = asyncio.Lock()
        self._kept: dict[str, bytes] = {}
        self._closed = False
        # A worker that is killed cannot remove its own temporary files.
        self._scratch = TemporaryDirectory(prefix="strutfit-", ignore_cleanup_errors=True)

    async def add_worker(self) -> None:
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-c", _SERVE, str(self._launched or ""), *map(str, sys.path)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            limit=2**22,
            env=os.environ | {"TMPDIR": self._scratch.name},
            # Ctrl-C is the server's to hear.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._all.append(worker := _Worker(process))
        self._idle.insert(0, worker)

    async def run(self, job: str, ask: Ask, say: Say) -> None:
        """Pass on each line of JSON that the job says. Cancel this task to end the job."""
        derived = self._kept.get(ask.derivation or "")
        if ask.derivation and not derived:
            return await say(_fault(_FORGOTTEN))
        async with self._places:
            if self._closed:
                return None
            worker, free = await self._take(ask.derivation), True
            try:
                await asyncio.shield(worker.started)
                free = False
                if derived and worker.holds != ask.derivation:
                    await worker.write(Kind.DERIVED, derived)
                    worker.holds = ask.derivation
                await worker.write(Kind.JOB, f"{job} {ask.model_dump_json()}".encode())
                await self._relay(worker, say)
                free = True
            except (asyncio.IncompleteReadError, ConnectionError):
                if not self._closed:
                    await say(_fault(_DIED))
            finally:
                if free:
                    self._idle.append(worker)
                else:
                    worker.kill()

    async def _take(self, derivation: str | None) -> _Worker:
        async with self._taking:
            self._all = [each for each in self._all if each.process.returncode is None]
            self._idle = [each for each in self._idle if each in self._all]
            while not self._idle or (len(self._idle) < 2 and len(self._all) < MOST_WORKERS):
                await self.add_worker()
            holders = [each for each in self._idle if derivation and each.holds == derivation]
            self._idle.remove(worker := (holders or self._idle)[-1])
            return worker

    async def _relay(self, worker: _Worker, say: Say) -> None:
        while (said := await worker.read())[0] != Kind.READY:
            kind, content = said
            if kind == Kind.DERIVED:
                worker.holds = token = secrets.token_hex(8)
                self._kept = dict([*self._kept.items(), (token, content)][-_MOST_KEPT:])
                content = json.dumps({"token": token}).encode()
            await say(content)

    async def close(self) -> None:
        self._closed = True
        async with self._taking:
            for worker in self._all:
                worker.kill()
            await asyncio.gather(*(worker.process.wait() for worker in self._all))
        self._scratch.cleanup()


def _fault(message: str) -> bytes:
    return json.dumps({"fault": {"key": "", "message": message}}).encode()
